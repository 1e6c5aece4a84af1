"""Which inputs and steps lead to a box, and what the box would hold if one of them had another value."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache

from cribwright.answers.kinds import kind_of
from cribwright.errors import CribwrightError
from cribwright.marker.follow_through.runs import Overrides, Reworking, expected_in, value_of
from cribwright.variants.rerun import Reworked
from cribwright.working.api.problem import Problem
from cribwright.working.data.input_sources import Chosen, Rejected
from cribwright.working.data.ranges import plain
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.traverse import leaves, opened
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value, mapped, same, scaled, size
from cribwright.working.run.ledger import FORMULA_SUFFIX, Ledger, RunOptions

_PROBING_FACTORS = (1.1, 0.3, 3)  # the wide ones find branches
_MOST_DRAWS = 50

Links = Mapping[str, set[str]]  # the names of inputs and steps, by the name of a box


class Reach:
    """One script's working, in which each answered box holds the candidate's `own` value.

    A box is worked out from its formulae, which is some fifty times quicker than running the problem again.
    But a root, a chart, a table or a branch leaves no trace in a formula. `hidden` lists those links, and
    for them the problem is run.
    """

    def __init__(self, reworking: Reworking, own: Overrides, hidden: Links) -> None:
        self._reworking, self._own, self._hidden = reworking, own, hidden
        self._run = reworking.run(own)
        self._formulae: dict[str, Expr | None] = {}
        self._suspects: dict[str, dict[str, bool]] = {}

    def suspects(self, name: str) -> dict[str, bool]:
        """What reaches this box or step without passing an answered box, and whether its link is hidden."""
        if name not in self._suspects:
            found = self._suspects[name] = {}
            fixed, formula = {*self._own, *self._variables(name)}, self._formula(name)
            waiting = [] if formula is None else leaves(formula)
            hidden, seen = set(self._hidden.get(name, ())), set()
            while waiting:
                leaf = waiting.pop()
                if id(leaf) not in seen and leaf.name not in fixed and not leaf.typed:
                    seen.add(id(leaf))
                    waiting += [] if leaf.definition is None else leaves(leaf.definition)
                    if leaf.name:
                        found[leaf.name] = False
                        hidden.update(self._hidden.get(leaf.name, ()))  # of a box that was left blank
            for other in sorted(hidden - fixed):
                if other + FORMULA_SUFFIX not in fixed:
                    found.update((x, True) for x in (other, *self.suspects(other)) if x not in fixed)
        return self._suspects[name]
        return self._suspects[name]

    def outcome(self, name: str, slip: Overrides) -> Value:
        """What the box would hold after the slip. A formula is taken at its key's samples, in SI units."""
        if any(map(self.suspects(name).get, slip)) or (not slip and name in self._run.expected):
            return self.by_running(name, slip)
        return self._evaluated(name, self._formula(name), slip)

    def by_running(self, name: str, slip: Overrides) -> Value:
        run = self._reworking.run({**self._own, **slip})
        if (asked := run.ledger.asked.get(name)) is None:
            return math.nan
        if kind_of(asked).is_formula:
            return self._evaluated(name, _formula_in(run, name), slip)
        return asked.accepted[0]

    def formula_after(self, key: Key, slip: Overrides) -> tuple[Value, ...]:
        return expected_in(self._reworking.run({**self._own, **slip}), key)

    def _evaluated(self, name: str, formula: Expr | None, slip: Overrides) -> Value:
        asked = self._reworking.exact.ledger.asked[name]
        if formula is None or asked.quantity is None:
            return self._run.expected.get(name, (math.nan,))[0]
        value = value_of(formula, {**self._own, **slip, **self._variables(name)})
        return value if kind_of(asked).is_formula else mapped(value, asked.quantity.unit.from_si)

    def _variables(self, name: str) -> dict[str, Value]:
        """A formula's variables stay symbols, whatever the candidate took them to be."""
        asked = self._reworking.exact.ledger.asked.get(name)
        return {x.name: plain(x.magnitude) for x in asked.variables if x.name} if asked else {}

    def _formula(self, name: str) -> Expr | None:
        if name not in self._formulae:
            ledger = self._run.ledger
            run = self._run if name in ledger.named or name in ledger.asked else self._reworking.exact
            is_own = name + FORMULA_SUFFIX in self._own
            self._formulae[name] = None if is_own else _formula_in(run, name)
        return self._formulae[name]


def _formula_in(run: Reworked, name: str) -> Expr | None:
    asked = run.ledger.asked.get(name)
    step = asked.quantity if asked else run.ledger.named.get(name)
    if not isinstance(step, Quantity) or step.definition is None:
        return None
    if asked and kind_of(asked).is_formula:
        return opened(step.definition, asked.variables, keep_typed=True)
    return step.definition


def suspect_named(name: str, ledger: Ledger) -> Quantity | None:
    """The step, or the input that the paper gives, if it has a number other than zero."""
    quantity = ledger.named.get(name)
    if (
        not isinstance(quantity, Quantity)
        or quantity.free
        or not abs(quantity.value)
        or name in ledger.hidden
    ):
        return None
    return quantity if name in ledger.inputs or quantity.definition is not None else None


def hidden_links(problem: Problem, answered: Collection[str]) -> Links:
    """The inputs and steps that move each box in a way that its formulae do not show.

    They are found once for a problem, by changing each value in turn. That is done on the reference variant
    and not on a candidate's, so that no mark depends on who was marked first. An answered box is no
    suspect, so its own links are not looked for.
    """
    found: dict[str, set[str]] = defaultdict(set)
    if reference := _reference(problem):
        for suspect in reference.exact.ledger.named.keys() - answered:
            for name in _moved_unseen(problem, suspect):
                found[name].add(suspect)
    return found


@lru_cache(maxsize=256)
def _reference(problem: Problem) -> Reworking | None:
    inputs = next(_workable_inputs(problem), None)
    return None if inputs is None else Reworking(problem, inputs, ())


@lru_cache(maxsize=8192)
def _moved_unseen(problem: Problem, suspect: str) -> frozenset[str]:
    """The boxes that have a hidden link to this suspect."""
    reference = _reference(problem)
    if reference is None or (quantity := suspect_named(suspect, reference.exact.ledger)) is None:
        return frozenset()
    ledger = reference.exact.ledger
    reach = Reach(reference, {name: values[0] for name, values in reference.exact.expected.items()}, {})
    slips = [{suspect: scaled(plain(quantity.magnitude), factor)} for factor in _PROBING_FACTORS]

    def is_hidden(name: str) -> bool:
        idle = None if suspect in reach.suspects(name) else reach.outcome(name, {})
        return any(
            outcome != idle and not same(outcome, reach.outcome(name, slip), 1e-6)
            for slip in slips
            if math.isfinite(size(outcome := reach.by_running(name, slip)))
        )

    boxes = (name for name, asked in ledger.asked.items() if kind_of(asked).is_automatic and name != suspect)
    return frozenset(filter(is_hidden, boxes))


def _workable_inputs(problem: Problem) -> Iterator[Mapping[str, float | str]]:
    """The reference inputs, and then some drawn ones in case those break a requirement."""
    for source in (Chosen({}), *(Chosen({}, b"links", attempt) for attempt in range(_MOST_DRAWS))):
        try:
            yield problem.run(source, RunOptions("required", printable=False)).inputs
        except (Rejected, CribwrightError):
            continue

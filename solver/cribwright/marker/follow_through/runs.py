"""One variant's working, run again with other values in its boxes. Each run is made once."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from cribwright.answers.comparing.equivalence import key_formula
from cribwright.answers.kinds import kind_of
from cribwright.errors import CribwrightError
from cribwright.variants.rerun import Reworked, rework
from cribwright.variants.routes import route_results
from cribwright.working.api.problem import Problem
from cribwright.working.data.ranges import plain
from cribwright.working.expr.arrays import each
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.operations import calculate
from cribwright.working.expr.traverse import behind
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value, mapped, same
from cribwright.working.run.ledger import FORMULA_SUFFIX, Override, TypedFormula

Overrides = Mapping[str, Override]
Values = tuple[Value, ...]


def expected_in(run: Reworked, key: Key) -> Values:
    """What the box should hold in this run. Empty if the working stopped before it."""
    if not kind_of(key.box).is_formula:
        return run.expected.get(key.box.name, ())
    formula = run.expected_formula(key.box.name)
    return (formula,) if formula and _can_be_read(formula, key) else ()


def routes_in(run: Reworked, key: Key) -> tuple[Values, str | None]:
    """What the box should hold by each of its other routes, and why any of them fails."""
    asked = run.ledger.asked.get(key.box.name)
    results, failure = route_results(asked) if asked and asked.routes else ([], None)
    return tuple(x for x in results if not kind_of(key.box).is_formula or _can_be_read(str(x), key)), failure


class Reworking:
    def __init__(self, problem: Problem, inputs: Mapping[str, float | str], keys: Sequence[Key]) -> None:
        self.problem = problem
        self._inputs = inputs
        self._keys = [key for key in keys if kind_of(key.box).is_automatic]
        self._runs: dict[frozenset[tuple[str, Override]], Reworked] = {}
        self._ancestry: dict[str, list[Quantity]] = {}

    def run(self, overrides: Overrides) -> Reworked:
        signature = frozenset(overrides.items())
        if signature not in self._runs:
            self._runs[signature] = rework(self.problem, self._inputs_with(overrides), overrides)
        return self._runs[signature]

    def _inputs_with(self, overrides: Overrides) -> Mapping[str, float | str]:
        """An inferred slip may give an input another value."""
        inputs = self._inputs
        for name in overrides.keys() & inputs.keys():
            given, value = self.exact.ledger.named[name], overrides[name]
            if isinstance(given, Quantity) and isinstance(value, float):
                inputs = {**inputs, name: given.unit.to_si(value)}
        return inputs

    def careful_runs(self, overrides: Overrides) -> Iterator[Reworked]:
        """With every result cut to three figures, and with the charts read high and low."""
        readings = self.exact.ledger.readings
        for sign in (1, -1) if readings else (0,):
            yield rework(
                self.problem,
                self._inputs_with(overrides),
                overrides,
                rounding=True,
                misreading=dict.fromkeys(readings, sign),
            )

    @cached_property
    def exact(self) -> Reworked:
        return self.run({})

    @cached_property
    def reproduces_keys(self) -> bool:
        return all(_is_key(expected_in(self.exact, key), key) for key in self._keys)

    @cached_property
    def order(self) -> dict[str, int]:
        """Each box's place in the working, which may differ from its place on the paper."""
        names = (x for name in self.exact.ledger.named for x in (name + FORMULA_SUFFIX, name))
        return {name: place for place, name in enumerate(names)}

    def step(self, name: str) -> Quantity | None:
        ledger = self.exact.ledger
        found = ledger.asked[name].quantity if name in ledger.asked else ledger.named[name]
        return found if isinstance(found, Quantity) else None

    def ancestry(self, name: str) -> list[Quantity]:
        """The inputs and steps that the box's formula uses, near or far."""
        if name not in self._ancestry:
            step = self.step(name)
            used = [] if step is None else behind(step)
            self._ancestry[name] = [quantity for quantity in used if quantity.name and quantity is not step]
        return self._ancestry[name]

    def estimate(self, name: str, changes: Overrides, run: Reworked | None = None) -> Value:
        """The box's number from its formulae alone, with named quantities changed, each in its own unit.

        The formulae are those of `run`, or the key's. It is far quicker than a run, but blind to branches.
        """
        step = (run or self.exact).ledger.asked[name].quantity
        if step is None or step.definition is None:
            return math.nan
        typed = changes.get(name + FORMULA_SUFFIX)
        value = typed.value if isinstance(typed, TypedFormula) else value_of(step.definition, changes)
        return mapped(value, lambda number: (number - step.unit.offset) / step.unit.factor)

    def is_unbranched(self, name: str, run: Reworked) -> bool:
        """Whether the run's formulae for the box still lead to its key, so that only their numbers differ."""
        step = self.step(name)
        return step is not None and same(self.estimate(name, {}, run), self.exact.ledger.worked[step.name])

    def depends(self, key: Key, earlier: Key) -> bool:
        """Whether another answer in the earlier box could change this one. In doubt, it could."""
        if earlier.box.name in self.exact.inputs_of(key.box.name):
            return True
        usual, is_reached = expected_in(self.exact, key), False
        for probe in kind_of(earlier.box).probes(earlier, self.step(earlier.box.name)):
            if outcome := expected_in(run := self.run({earlier.box.name: probe}), key):
                if not same(outcome[0], usual[0]) or routes_in(run, key) != routes_in(self.exact, key):
                    return True
                is_reached = True
        return not is_reached


def value_of(formula: Expr, changes: Overrides) -> Value:
    """The formula's SI value with named quantities changed, each in its own unit."""
    value = _value_of(formula, changes, {})
    return plain(value) if isinstance(value, tuple) else value


def _value_of(expr: Expr, changes: Overrides, known: dict[int, float]) -> float:
    if expr.args:
        return calculate(expr.op, *[_value_of(arg, changes, known) for arg in expr.args])
    if not isinstance(expr, Quantity):
        return expr.value
    if isinstance(changed := changes.get(expr.name), float):
        return expr.unit.to_si(changed)
    if changed is not None and not isinstance(changed, str | TypedFormula):
        return expr.unit.to_si(each(lambda number: number, changed))
    if expr.definition is None:
        return expr.value
    if isinstance(typed := changes.get(expr.name + FORMULA_SUFFIX), TypedFormula):
        return typed.value
    if id(expr) not in known:
        known[id(expr)] = _value_of(expr.definition, changes, known)
    return known[id(expr)]


def _can_be_read(formula: str, key: Key) -> bool:
    """A candidate's earlier formula can bring in a symbol that this box does not have."""
    try:
        return formula == key.value or bool(key_formula(formula, key))
    except CribwrightError:
        return False


def _is_key(expected: Values, key: Key) -> bool:
    return bool(expected) and kind_of(key.box).reproduces(expected[0], key)

"""Finding the one wrong value that explains several wrong answers, and weighing the chance of coincidence."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cribwright.answers.kinds import kind_of
from cribwright.marker.follow_through.carried_values import CarriedAnswer
from cribwright.marker.follow_through.runs import Reworking
from cribwright.marker.follow_through.slips.causes import Cause, general_causes, particular_causes
from cribwright.marker.follow_through.slips.fitting import fitted
from cribwright.marker.follow_through.slips.reach import Reach, hidden_links, suspect_named
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.model.values import Value, distance, real, size
from cribwright.working.run.ledger import TypedFormula
from cribwright.working.units.number_format import round_figures

# The chance of so good a fit among unrelated wrong numbers
CONVINCING = 0.04  # at most this, and later boxes are carried
WORTH_A_LOOK = 0.35  # at most this, and they go to review

_FINEST = 0.001  # no agreement counts as closer than this, however many figures are typed
_ROUNDING = 0.006  # how far apart two routes to one value can be, with three figures on the way
_LOOSEST = 0.03  # an answer may miss by this or by its tolerance, and still count as some evidence
_AGAINST = 8  # the chance is raised by this factor for each right answer that the slip would have spoiled
_LIKELY_OPTIONS = 3  # wrong choices crowd on a few options, however many are offered
_OWN_MISTAKE = 0.1  # the chance that a box shows one given mistake of those declared for it
# An author's function may take for ever on an absurd value, such as a million teeth. These are the factors
# by which a value may be out when the problem is run on it. The first is for pure numbers in a search.
_WIDEST_PURE, _WIDEST = 12, 1100
_ANY_PREFIX = 1e13  # a missed prefix can be beyond those, so formulae are searched this far


class Fit(NamedTuple):
    """A wrong value of one input or step, with the wrong answers that it explains."""

    quantity: Quantity  # as the exact working has it
    value: float  # in its own unit
    boxes: tuple[str, ...]  # by name, in the order of the working
    chance: float
    cause: Cause | None = None


class _Answer(NamedTuple):
    own: CarriedAnswer
    value: Value  # a formula is taken at its key's samples
    usual: Value  # what the candidate's earlier answers lead to, with no slip
    blur: float  # half a unit in its last figure, as a share of it


def inferred(
    reworking: Reworking, own: Sequence[CarriedAnswer], unexplained: Sequence[str]
) -> list[list[Fit]]:
    """The slips that explain two or more of these boxes each. A slip is a list of equally good fits.

    `own` are all the candidate's answers, in the order of the working, but for those left blank.
    """
    overrides = {x.key.box.name: x.values[0] for x in own if x.values}
    reach = Reach(reworking, overrides, hidden_links(reworking.problem))
    search = _Search(reworking, reach, own, unexplained)
    fits = sorted(search.fits(), key=lambda fit: fit.chance)
    slips, explained = [], set[str]()
    for best in fits:
        if best.chance <= WORTH_A_LOOK and explained.isdisjoint(best.boxes):
            explained.update(best.boxes)
            slips.append(search.likeliest([fit for fit in fits if fit.boxes == best.boxes]))
    return slips


class _Search:
    def __init__(
        self, reworking: Reworking, reach: Reach, own: Sequence[CarriedAnswer], unexplained: Sequence[str]
    ) -> None:
        self._reworking, self._reach, self._unexplained = reworking, reach, unexplained
        self._own = {x.key.box.name: x for x in own if x.values}
        self._answers: dict[str, _Answer] = {}
        # For each box, the different values that have been tried against it. Each was a chance to fit.
        self._tried: dict[str, set[str]] = defaultdict(set)

    def fits(self) -> Iterator[Fit]:
        reached: dict[str, list[str]] = defaultdict(list)
        for name in self._unexplained:
            for suspect in self._reach.suspects(name):
                reached[suspect].append(name)
        found: list[Fit] = []
        for suspect, names in reached.items():
            quantity = suspect_named(suspect, self._reworking.exact.ledger)
            if len(names) > 1 and quantity is not None:
                found += self._fits_of(quantity, names)
        explained = {name for fit in found if fit.chance < CONVINCING**2 for name in fit.boxes}
        for fit in found:
            # A value that has a known cause was not picked from among many to suit the answers.
            tries = 1 if fit.cause else max(1, *(len(self._tried[name]) for name in fit.boxes))
            # The more errors a script has that nothing explains, the likelier it is that these are two more.
            others = len({*self._unexplained} - explained - {*fit.boxes})
            yield fit._replace(chance=fit.chance * tries * (1 + others) * self._objections(fit))

    def likeliest(self, rivals: list[Fit]) -> list[Fit]:
        """Of the fits to the same boxes, which come best first, those that are worth naming."""
        chance, ledger = rivals[0].chance, self._reworking.exact.ledger
        particular = {x.quantity.name: list(self._particular(x.quantity)) for x in rivals}

        def rank(fit: Fit) -> tuple[bool, ...]:
            name = fit.quantity.name
            is_read = name in ledger.read_off or name in ledger.readings
            is_near = abs(fit.value / fit.quantity.magnitude - 1) < 0.2
            return fit.cause in particular[name], fit.cause is not None, is_read and is_near

        close = [fit for fit in rivals if fit.chance <= 4 * chance]
        top = max(map(rank, close))
        best = {fit.quantity.name: fit for fit in reversed(close) if rank(fit) == top}
        # A slip in what a step is made from is also a wrong value of that step, so the step says it all.
        covered = set() if top[0] else {x for name in best for x in self._reach.suspects(name)}
        return [best[name]._replace(chance=chance) for name in ledger.named if name in best.keys() - covered]

    def _fits_of(self, quantity: Quantity, names: list[str]) -> Iterator[Fit]:
        solved: list[Fit] = []
        for pivot in names:
            # If the formula has two roots, a value that fits other boxes is the better start.
            start = min(solved, key=lambda fit: fit.chance).value if solved else quantity.magnitude
            value = self._solved(quantity, pivot, start)
            if value is not None and (fit := self._fit(quantity, value, names, pivot)):
                solved.append(fit)
        if solved:
            best = min(solved, key=lambda fit: fit.chance)
            for pivot in names[: names.index(best.boxes[0])]:
                value = self._solved(quantity, pivot, best.value)
                if value is not None and (fit := self._fit(quantity, value, names, pivot)):
                    solved.append(fit)
        yield from map(self._with_cause, solved)
        yield from solved
        # A search from the right value cannot find sin(30 rad), nor cross the steps of a catalogue.
        for cause in () if solved else self._particular(quantity):
            if cause.kind in ("degrees", "declared") and (fit := self._fit(quantity, cause.value, names)):
                yield fit._replace(cause=cause)

    def _solved(self, quantity: Quantity, name: str, start: float) -> float | None:
        """The value of the quantity that would give the answer in this box."""
        answer = self._answer(name)
        if not (isinstance(answer.value, float) and answer.value and isinstance(answer.usual, float)):
            return None
        own = quantity.unit

        def outcome(si: float) -> float:
            return real(self._reach.outcome(name, {quantity.name: own.from_si(si)}))

        is_hidden = self._reach.suspects(name)[quantity.name]
        widest = _ANY_PREFIX if not is_hidden else _WIDEST if own.text else _WIDEST_PURE
        first = answer.usual if start == quantity.magnitude else outcome(own.to_si(start))
        found = fitted(outcome, (own.to_si(start), first), answer.value, widest)
        if found is None:
            return None
        value = own.from_si(found)
        is_known = (math.isclose(x.value, value, rel_tol=_LOOSEST) for x in self._particular(quantity))
        return value if 1 / _WIDEST <= abs(found / quantity.value) <= _WIDEST or any(is_known) else None

    def _fit(self, quantity: Quantity, value: float, names: list[str], pivot: str = "") -> Fit | None:
        """The `pivot` is the box that the value was worked back from, which is therefore no evidence."""
        # A wrong one of two options can only be the other, so it is no evidence either.
        either_or = [name for name in names if len(self._own[name].key.box.options) == 2]
        chances = {
            x: 1 if x == pivot else self._chance(x, quantity, value) for x in names if x not in either_or
        }
        fitting = {name: chance for name, chance in chances.items() if chance is not None}
        if len(fitting) < 2:
            return None
        # With no pivot the first box is still left out, since one box can show a common slip by itself.
        chance = math.prod(list(fitting.values())[0 if pivot else 1 :])
        boxes = (x for x in names if x in fitting or (x in either_or and self._chance(x, quantity, value)))
        return Fit(quantity, value, tuple(boxes), chance)

    def _chance(self, name: str, quantity: Quantity, value: float) -> float | None:
        """That an unrelated wrong answer would agree as well as this one does. None if it does not agree."""
        answer = self._answer(name)
        key = answer.own.key
        outcome = self._reach.outcome(name, {quantity.name: value})
        if isinstance(outcome, str) or key.box.options:
            return (
                1 / min(max(len(key.box.options) - 1, 1), _LIKELY_OPTIONS)
                if outcome == answer.value
                else None
            )
        if not (0 < size(outcome) < math.inf and size(answer.value)):
            return None
        self._tried[name].add(f"{math.log(size(outcome)):.2f}")
        misfit = distance(answer.value, outcome) / size(outcome)
        if misfit > max(key.rel_tol, _LOOSEST, key.abs_tol / size(outcome)):
            return None
        # Wrong numbers crowd near the right one, so a fit there is likelier by chance than one far away.
        error = distance(answer.value, answer.usual) / max(size(answer.value), size(answer.usual))
        density = 0.25 + 0.12 / (0.03 + (1 if math.isnan(error) else error))
        # A true slip fits to within rounding. A looser fit is not only likelier by chance, but unlike a slip.
        looseness = max(misfit / (answer.blur + _ROUNDING / 2), 1)
        return min(2 * max(misfit, answer.blur, _FINEST) * density * looseness, 1)

    def _objections(self, fit: Fit) -> float:
        """By how much the rest of the script tells against it."""
        factor, slip = 1.0, {fit.quantity.name: fit.value}
        for name, own in self._own.items():
            if own.is_right and kind_of(own.key.box).is_measured and slip.keys() & self._reach.suspects(name):
                answer, key = self._answer(name), own.key
                allowed = max(key.abs_tol, (key.rel_tol + _ROUNDING) * size(answer.value))
                if not distance(answer.value, self._reach.outcome(name, slip)) <= allowed:
                    factor *= _AGAINST
        # Two boxes can each show a mistake of their own, which together look like one slip.
        first, *later = map(self._declared, fit.boxes)
        if len(later) == 1 and first and later[0] and first.isdisjoint(later[0]):
            return max(factor, _OWN_MISTAKE / fit.chance)
        return factor

    def _declared(self, name: str) -> set[str]:
        answer = self._answer(name)
        near = (answer.blur + _ROUNDING) * size(answer.value)
        return {x.advice for x in answer.own.key.mistakes if distance(answer.value, x.value) <= near}

    def _with_cause(self, fit: Fit) -> Fit:
        """With the value that a known slip gives, if that fits as well. Otherwise as round as will fit."""

        def suits(value: float, allowed: float) -> bool:
            slip, own = {fit.quantity.name: value}, {fit.quantity.name: fit.value}
            return abs(value - fit.value) <= 0.1 * abs(value) and all(
                distance(answer.value, self._reach.outcome(name, slip))
                <= distance(answer.value, self._reach.outcome(name, own))
                + (answer.blur + allowed) * size(answer.value)
                for name, answer in zip(fit.boxes, map(self._answer, fit.boxes), strict=True)
            )

        for cause in (*self._particular(fit.quantity), *general_causes(fit.quantity, fit.value)):
            if suits(cause.value, _ROUNDING / 2):
                return fit._replace(value=cause.value, cause=cause)
        rounded = round_figures(fit.value, 2)
        return fit._replace(value=rounded) if fit.quantity.role == "given" and suits(rounded, 0) else fit

    def _particular(self, quantity: Quantity) -> Iterator[Cause]:
        for step, wrong in self._reworking.exact.ledger.slips:
            if step is quantity and isinstance(wrong.value, Expr) and math.isfinite(wrong.value.value):
                yield Cause("declared", quantity.unit.from_si(wrong.value.value), wrong.advice)
        yield from particular_causes(quantity)

    def _answer(self, name: str) -> _Answer:
        if name not in self._answers:
            own = self._own[name]
            # A formula's last value is the one with the right numbers for its symbols.
            typed = own.values[-1] if isinstance(own.values[0], TypedFormula) else own.values[0]
            value = typed.value if isinstance(typed, TypedFormula) else typed
            blur = own.slack / size(value) if size(value) else 0
            if isinstance(value, float) and value and value.is_integer() and not own.key.rel_tol:
                blur = 0.5 / abs(value)
            self._answers[name] = _Answer(own, value, self._reach.outcome(name, {}), blur)
        return self._answers[name]

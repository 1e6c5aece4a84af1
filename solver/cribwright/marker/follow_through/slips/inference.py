"""Finding the one wrong value that explains several wrong answers, and weighing the chance of coincidence."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cribwright.marker.follow_through.carried_values import CarriedAnswer
from cribwright.marker.follow_through.runs import Reworking
from cribwright.marker.follow_through.slips.causes import Cause, general_causes, particular_causes
from cribwright.marker.follow_through.slips.evidence import LOOSEST, ROUNDING, Evidence
from cribwright.marker.follow_through.slips.fitting import fitted
from cribwright.marker.follow_through.slips.reach import Reach, hidden_links, suspect_named
from cribwright.working.data.ranges import plain
from cribwright.working.expr.nodes import Quantity
from cribwright.working.model.values import Value, mapped, same, size
from cribwright.working.units.number_format import round_figures

# The chance of so good a fit among unrelated wrong numbers
CONVINCING = 0.04  # at most this, and later boxes are carried
WORTH_A_LOOK = 0.35  # at most this, and they go to review

_AGAINST = 8  # the chance is raised by this factor for each right answer that the slip would have spoiled
_OWN_MISTAKE = 0.1  # the chance that a box shows one given mistake of those declared for it
_RIVAL = 4  # a fit whose chance is within this factor of the best is as good
_MISREAD = 0.2  # the most by which a figure or a chart is likely to be misread
# An author's function may take for ever on an absurd value, such as a million teeth. These are the factors
# by which a value may be out when the problem is run on it. The first is for pure numbers in a search.
_WIDEST_PURE, _WIDEST = 12, 1100
_ANY_PREFIX = 1e13  # a missed prefix can be beyond those, so formulae are searched this far


class Fit(NamedTuple):
    """A wrong value of one input or step, with the wrong answers that it explains."""

    quantity: Quantity  # as the exact working has it
    value: Value  # in its own unit
    boxes: tuple[str, ...]  # by name, in the order of the working
    chance: float
    cause: Cause | None = None


def inferred(
    reworking: Reworking, own: Sequence[CarriedAnswer], unexplained: Sequence[str]
) -> list[list[Fit]]:
    """The slips that explain two or more of the unexplained boxes each. A slip is a list of equal fits.

    `own` are all the candidate's answers. They and the boxes' names are in the order of the working.
    """
    search = _Search(reworking, own, unexplained)
    fits = sorted(search.fits(), key=lambda fit: fit.chance)
    slips, explained = [], set[str]()
    for best in fits:
        if best.chance <= WORTH_A_LOOK and explained.isdisjoint(best.boxes):
            explained.update(best.boxes)
            slips.append(search.likeliest([fit for fit in fits if fit.boxes == best.boxes]))
    return slips


class _Search:
    def __init__(
        self, reworking: Reworking, own: Sequence[CarriedAnswer], unexplained: Sequence[str]
    ) -> None:
        overrides = {x.key.box.name: x.values[0] for x in own if x.values}
        self._ledger, self._unexplained = reworking.exact.ledger, unexplained
        self._reach = Reach(reworking, overrides, hidden_links(reworking.problem, overrides.keys()))
        self._evidence = Evidence(self._reach, own)

    def fits(self) -> Iterator[Fit]:
        """Every fit, with its chance given the whole script and all that was tried."""
        reached: dict[str, list[str]] = defaultdict(list)
        for name in self._unexplained:
            for suspect in self._reach.suspects(name):
                reached[suspect].append(name)
        found: list[Fit] = []
        for suspect, names in reached.items():
            if len(names) > 1 and (quantity := suspect_named(suspect, self._ledger)) is not None:
                found += self._fits_of(quantity, names)
        evidence = self._evidence
        explained = {name for fit in found if fit.chance < CONVINCING**2 for name in fit.boxes}
        for fit in found:
            # A value that has a known cause was not picked from among many to suit the answers.
            chance = fit.chance * (1 if fit.cause else evidence.tries(fit.boxes))
            # The more errors a script has that nothing explains, the likelier it is that these are two more.
            chance *= 1 + len({*self._unexplained} - explained - {*fit.boxes})
            chance *= _AGAINST ** evidence.spoiled({fit.quantity.name: fit.value})
            if len(fit.boxes) == 2 and evidence.are_separate_mistakes(*fit.boxes):
                chance = max(chance, _OWN_MISTAKE)
            yield fit._replace(chance=chance)

    def likeliest(self, rivals: list[Fit]) -> list[Fit]:
        """Of the fits to the same boxes, which come best first, those that are worth naming."""
        chance, ledger = rivals[0].chance, self._ledger

        def rank(fit: Fit) -> tuple[bool, ...]:
            quantity = fit.quantity
            is_read = quantity.name in ledger.read_off or quantity.name in ledger.readings
            is_misread = is_read and same(fit.value, plain(quantity.magnitude), _MISREAD)
            return fit.cause in list(particular_causes(quantity, ledger)), fit.cause is not None, is_misread

        close = [fit for fit in rivals if fit.chance <= _RIVAL * chance]
        top = max(map(rank, close))
        best = {fit.quantity.name: fit for fit in reversed(close) if rank(fit) == top}
        # A slip in what a step is made from is also a wrong value of that step, so the step says it all.
        covered = set() if top[0] else {x for name in best for x in self._reach.suspects(name)}
        named = best.keys() - covered or best.keys()
        return [best[name]._replace(chance=chance) for name in ledger.named if name in named]

    def _fits_of(self, quantity: Quantity, names: list[str]) -> list[Fit]:
        """The value is worked back from each box in turn, since the most sensitive one fixes it best."""
        fits: list[Fit] = []

        def work_back_from(pivot: str) -> None:
            # If the formula has two roots, a value that fits other boxes is the better start.
            start = min(fits, key=lambda fit: fit.chance).value if fits else None
            tried = (self._fit(quantity, x, names, pivot) for x in self._solved(quantity, pivot, start))
            fits.extend(filter(None, tried))

        for pivot in names:
            work_back_from(pivot)
        if fits:
            for pivot in names[: names.index(min(fits, key=lambda fit: fit.chance).boxes[0])]:
                work_back_from(pivot)
            return list(map(self._with_cause, fits))
        # A search from the right value cannot find sin(30 rad), nor cross the steps of a catalogue.
        return [
            fit._replace(cause=cause)
            for cause in particular_causes(quantity, self._ledger)
            if cause.kind in ("degrees", "declared") and (fit := self._fit(quantity, cause.value, names))
        ]

    def _solved(self, quantity: Quantity, name: str, start: Value | None) -> Iterator[Value]:
        """Values of the quantity that would give the answer in this box. The search is in SI units."""
        own, right = quantity.unit, plain(quantity.value)
        if self._evidence.is_chosen(name) or not size((answer := self._evidence.answer(name)).value):
            return

        def outcome(value: Value) -> Value:
            return self._reach.outcome(name, {quantity.name: mapped(value, own.from_si)})

        is_hidden = self._reach.suspects(name)[quantity.name]
        widest = _ANY_PREFIX if not is_hidden else _WIDEST if own.text else _WIDEST_PURE
        begin = right if start is None else mapped(start, own.to_si)
        first = answer.usual if start is None else outcome(begin)
        for found in fitted(outcome, begin, first, answer.value, widest):
            value = mapped(found, own.from_si)
            is_known = (same(x.value, value, LOOSEST) for x in particular_causes(quantity, self._ledger))
            if 1 / _WIDEST <= size(found) / size(right) <= _WIDEST or any(is_known):
                yield value

    def _fit(self, quantity: Quantity, value: Value, names: list[str], pivot: str = "") -> Fit | None:
        """The `pivot` is the box that the value was worked back from, which is therefore no evidence."""
        evidence, slip = self._evidence, {quantity.name: value}
        is_whole = pivot and isinstance(evidence.answer(pivot).value, float)
        if pivot and not is_whole and evidence.chance(pivot, slip) is None:
            return None
        chances = {name: 1 if name == pivot else evidence.chance(name, slip) for name in names}
        fitting = {name: chance for name, chance in chances.items() if chance is not None}
        numbers = [chance for name, chance in fitting.items() if not evidence.is_chosen(name)]
        if len(fitting) < 2 or not numbers:
            return None
        # Choices tend to turn together, so they count once. With no pivot the first number is still left
        # out, since one box can show a common slip by itself.
        choices = {chance for name, chance in fitting.items() if evidence.is_chosen(name)}
        chance = math.prod([*numbers[0 if pivot else 1 :], *choices])
        return Fit(quantity, value, tuple(fitting), chance)

    def _with_cause(self, fit: Fit) -> Fit:
        """With the value that a known slip gives, if that fits as well. Otherwise as round as will fit."""
        quantity, reach = fit.quantity, self._reach

        def suits(value: Value, allowed: float) -> bool:
            return same(value, fit.value, 0.1) and all(
                answer.miss(reach.outcome(name, {quantity.name: value}))
                <= answer.miss(reach.outcome(name, {quantity.name: fit.value})) + answer.blur + allowed
                for name, answer in zip(fit.boxes, map(self._evidence.answer, fit.boxes), strict=True)
            )

        for cause in (*particular_causes(quantity, self._ledger), *general_causes(quantity, fit.value)):
            if suits(cause.value, ROUNDING):
                return fit._replace(value=cause.value, cause=cause)
        if quantity.role == "given" and isinstance(fit.value, float):
            rounded = round_figures(fit.value, 2)
            return fit._replace(value=rounded) if suits(rounded, 0) else fit
        return fit

"""How much a candidate's answers say for a slip, and against it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cribwright.answers.judge import matches, read
from cribwright.answers.kinds import kind_of
from cribwright.marker.follow_through.carried_values import CarriedAnswer
from cribwright.marker.follow_through.runs import Overrides
from cribwright.marker.follow_through.slips.reach import Reach
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value, distance, size
from cribwright.working.run.ledger import TypedFormula

LOOSEST = 0.03  # an answer may miss by this or by its tolerance, and still count as some evidence
ROUNDING = 0.003  # how far the figures dropped along the way can move an answer, beyond its own last one
_FINEST = 0.001  # no agreement counts as closer than this, however many figures are typed
_COEFFICIENT = 0.01  # the chance that a wrong formula has the expected form, and its coefficients too
_TURNED = 1 / 3  # the chance that a wrong value turns a choice to the option that was taken


class Answer(NamedTuple):
    key: Key
    value: Value  # a formula is taken at its key's samples
    usual: Value  # what the candidate's earlier answers lead to, with no slip
    blur: float  # half a unit in its last figure, as a share of it

    def miss(self, outcome: Value) -> float:
        """How far it is from the outcome, as a share of that."""
        kind, scale = kind_of(self.key.box), size(outcome)
        if not 0 < scale < math.inf:
            return 0 if outcome == self.value else math.inf
        gap = kind.gap(self.value, outcome, self.key) if kind.is_measured else distance(self.value, outcome)
        return gap / scale


class Evidence:
    def __init__(self, reach: Reach, own: Sequence[CarriedAnswer]) -> None:
        self._reach = reach
        self._own = {x.key.box.name: x for x in own if x.values}
        self._answers: dict[str, Answer] = {}
        self._tried: dict[str, set[str]] = defaultdict(set)

    def answer(self, name: str) -> Answer:
        if name not in self._answers:
            own, usual = self._own[name], self._reach.outcome(name, {})
            value = _comparable(own, usual)
            blur = own.slack / size(value) if size(value) else 0
            if isinstance(value, float) and value and value.is_integer() and not own.key.rel_tol:
                blur = 0.5 / abs(value)
            self._answers[name] = Answer(own.key, value, usual, blur)
        return self._answers[name]

    def is_chosen(self, name: str) -> bool:
        """Whether the box holds options or a word, from which no value can be worked back."""
        kind = kind_of(self._own[name].key.box)
        return not (kind.is_measured or kind.is_formula)

    def chance(self, name: str, slip: Overrides) -> float | None:
        """That an unrelated wrong answer would fit the slip as well as this one. None if it does not fit."""
        answer, outcome = self.answer(name), self._reach.outcome(name, slip)
        key, miss = answer.key, answer.miss(outcome)
        if self.is_chosen(name):
            return None if miss else _TURNED
        if kind_of(key.box).is_family:
            return self._of_a_family(name, slip)
        if not (0 < size(outcome) < math.inf and size(answer.value)):
            return None
        self._tried[name].add(f"{math.log(size(outcome)):.2f}")
        if not miss <= max(key.rel_tol, LOOSEST, key.abs_tol / size(outcome)):
            return None
        # The chance is the width of the band that fits so well, times how thickly wrong answers lie there.
        # They crowd near the right one: 1% of them lie in a band of 1% when it is 13% out, and 0.4% far away.
        error = answer.miss(answer.usual)
        density = 0.25 + 0.12 / (0.03 + (error if error < 1 else 1))
        # A true slip fits to within rounding. A looser fit is not only likelier by chance, but unlike a slip.
        looseness = max(miss / (answer.blur + ROUNDING), 1)
        return min(2 * max(miss, answer.blur, _FINEST) * density * looseness, 1)

    def _of_a_family(self, name: str, slip: Overrides) -> float | None:
        """An equation or a general solution has no one value, so it can only be judged to fit or not."""
        key, typed = self._own[name].key, self._own[name].values[-1]
        expected = self._reach.formula_after(key, slip)
        self._tried[name].update(map(str, expected))
        if not (expected and isinstance(typed, TypedFormula)):
            return None
        reading = read(kind_of(key.box).text(typed.text, key.box, 0), key.box)
        return _COEFFICIENT if matches(reading, key, expected[0]) else None

    def tries(self, names: Sequence[str]) -> int:
        """How many different values have been set against one of these boxes. Each was a chance to fit."""
        return max(1, *(len(self._tried[name]) for name in names))

    def spoiled(self, slip: Overrides) -> int:
        """How many right answers would have been wrong, had the slip been made throughout."""
        count = 0
        for name, own in self._own.items():
            if own.is_right and kind_of(own.key.box).is_measured and slip.keys() & self._reach.suspects(name):
                key, outcome = own.key, self._reach.outcome(name, slip)
                allowed = max(key.rel_tol + 2 * ROUNDING, key.abs_tol / (size(outcome) or 1))
                count += not self.answer(name).miss(outcome) <= allowed
        return count

    def are_separate_mistakes(self, first: str, second: str) -> bool:
        """Whether each box shows a declared mistake of its own. Together those can look like one slip."""
        ours, theirs = self._declared(first), self._declared(second)
        return bool(ours and theirs) and ours.isdisjoint(theirs)

    def _declared(self, name: str) -> set[str]:
        answer = self.answer(name)
        return {x.advice for x in answer.key.mistakes if answer.miss(x.value) <= answer.blur + 2 * ROUNDING}


def _comparable(own: CarriedAnswer, usual: Value) -> Value:
    """The answer at the scale, or in the turn, in which the working would give it."""
    values = [x.value if isinstance(x, TypedFormula) else x for x in own.values]
    if kind_of(own.key.box).is_formula:
        return values[-1]  # which has the right numbers for its symbols
    value, period = values[0], own.key.period
    if period and isinstance(value, float) and isinstance(usual, float) and math.isfinite(usual):
        return value + period * round((usual - value) / period)
    return min(values, key=lambda x: distance(x, usual)) if isinstance(value, tuple) else value

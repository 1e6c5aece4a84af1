"""Wrong answers that fit the keys of somebody else's paper, and how likely that is by chance."""

import cmath
import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from cribwright.answers.kinds import kind_of
from cribwright.marker.results import CandidateResult, Resemblance, Ruling
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value, entries, scaled, size

FLAGGED_BELOW = 0.01
_WINDOW = 0.01  # how near to another's key an answer must be
_FEWEST_MATCHES = 3
_LEAST_CHANCE = 0.004  # of one match, however widely the keys are spread
_SUSPECTS_TRIED = 3
_WRONG_BUT_UNMARKED = (Ruling.REWORK_FAILED, Ruling.AWAITS_EARLIER)
_SAMPLE = 1000  # papers enough to show how the keys vary together


class _Problem:
    """The numerical keys of one problem, on every paper that has it."""

    def __init__(self) -> None:
        self.keys: dict[int, dict[str, float]] = {}  # by the candidate's place in the class, then label
        self._columns: dict[str, tuple[list[float], list[int]]] = {}
        self._deviations: dict[str, list[float]] = {}
        self._factors: dict[tuple[str, ...], list[float]] = {}
        self._shared: dict[str, float] = {}

    def holders(self, label: str, value: float) -> list[int]:
        """Those whose key is this value."""
        if label not in self._columns:
            pairs = sorted((keys[label], place) for place, keys in self.keys.items() if label in keys)
            self._columns[label] = [key for key, _ in pairs], [place for _, place in pairs]
        keys, places = self._columns[label]
        margin = _WINDOW * abs(value)
        return places[bisect_left(keys, value - margin) : bisect_right(keys, value + margin)]

    def chances(self, labels: tuple[str, ...]) -> list[float]:
        """That a paper fits a typical answer in each of these boxes, given that it fits those before.

        The logarithms of the keys are taken as jointly normal, so each box counts only for the spread
        that the boxes before it leave unexplained. One that follows from them counts for nothing.
        """
        if labels not in self._factors:
            factors, explained = [], list[list[float]]()
            for label in labels:
                rest = self._spread(label)
                for axis in explained:
                    along = _dot(rest, axis)
                    rest = [x - along * y for x, y in zip(rest, axis, strict=True)]
                length = math.sqrt(_dot(rest, rest))
                deviation = length / math.sqrt(max(len(rest) - 1, 1))
                if deviation > _WINDOW:
                    explained.append([x / length for x in rest])
                smooth = 2 * _WINDOW / (deviation * math.sqrt(2 * math.pi)) if deviation > _WINDOW else 1
                factors.append(max(smooth, self._crowding(label), _LEAST_CHANCE))
            self._factors[labels] = factors
        return self._factors[labels]

    def _crowding(self, label: str) -> float:
        """How often two papers share a key. Round inputs crowd keys on to a few values."""
        if label not in self._shared:
            others = [len(self.holders(label, keys[label])) - 1 for keys in self._sample if label in keys]
            self._shared[label] = sum(others) / len(others) / max(len(self.keys) - 1, 1)
        return self._shared[label]

    @cached_property
    def _sample(self) -> list[dict[str, float]]:
        return list(self.keys.values())[:_SAMPLE]

    def _spread(self, label: str) -> list[float]:
        if label not in self._deviations:
            logs = [math.log(abs(keys.get(label) or 1)) for keys in self._sample]
            mean = sum(logs) / len(logs)
            self._deviations[label] = [x - mean for x in logs]
        return self._deviations[label]


class _Stray(NamedTuple):
    """A wrong number, with those for whom it would be right."""

    problem: _Problem
    label: str
    value: float
    holders: list[int]


def resemblances(candidates: Sequence[CandidateResult]) -> tuple[Resemblance, ...]:
    problems: dict[tuple[int, str], _Problem] = defaultdict(_Problem)
    for place, candidate in enumerate(candidates):
        for question in candidate.questions:
            problems[question.number, question.problem_id].keys[place] = {
                box.label: number
                for box in question.boxes
                if (number := _number_for(box.key.value, box.key)) is not None
            }
    pairs = sum(not candidate.absent for candidate in candidates) * (len(candidates) - 1)
    found = []
    for place, candidate in enumerate(candidates):
        strays = list(_strays(candidate, problems))
        tally: Counter[int] = Counter()
        for stray in strays:
            tally.update(stray.holders)
        del tally[place]
        flags = [
            _weighed(candidate, candidates[other].id, other, strays, pairs)
            for other, count in tally.most_common(_SUSPECTS_TRIED)
            if count >= _FEWEST_MATCHES and pairs * _LEAST_CHANCE**count < FLAGGED_BELOW
        ]
        if flags and (flag := min(flags, key=lambda flag: flag.chance)).chance < FLAGGED_BELOW:
            found.append(flag)
    return tuple(found)


def _strays(candidate: CandidateResult, problems: dict[tuple[int, str], _Problem]) -> Iterator[_Stray]:
    """Carried answers are left out, as they only repeat an earlier one.

    Those carried from an inferred slip stay in, since a neighbour's paper may differ in just that value.
    """
    for question in candidate.questions:
        problem = problems[question.number, question.problem_id]
        for box in question.boxes:
            is_wrong = box.verdict == "incorrect" or box.code in _WRONG_BUT_UNMARKED or box.slip
            if not (is_wrong and (value := _number_for(box.value, box.key))):
                continue
            own = _number_for(box.key.value, box.key) or 0
            if abs(value - own) > max(box.key.rel_tol, 2 * _WINDOW) * abs(value):
                yield _Stray(problem, box.label, value, problem.holders(box.label, value))


def _number_for(value: Value | None, key: Key) -> float | None:
    """One number that stands for a measured answer, in whatever order, scale or turn it is given.

    Several numbers count for no more than one, so the odds that are stated err on the candidate's side.
    """
    if isinstance(value, float):
        return value % key.period if key.period else value
    kind = kind_of(key.box)
    if value is None or not kind.is_measured:
        return None
    sizes = [abs(number) for number in entries(value) if cmath.isfinite(number)]
    length = math.hypot(*sizes)
    has_any_scale = kind.gap(scaled(key.value, 2), key.value, key) < _WINDOW * size(key.value)
    return length / sizes[0] if has_any_scale and sizes and sizes[0] else length


def _weighed(
    candidate: CandidateResult, other_id: str, other: int, strays: list[_Stray], pairs: int
) -> Resemblance:
    by_problem: dict[_Problem, list[_Stray]] = defaultdict(list)
    for stray in strays:
        key = stray.problem.keys.get(other, {}).get(stray.label, math.inf)
        if abs(key - stray.value) <= _WINDOW * abs(stray.value):
            by_problem[stray.problem].append(stray)
    labels = tuple(stray.label for matched in by_problem.values() for stray in matched)
    # Any two people could have matched, in any of the wrong answers.
    chance = float(pairs * math.comb(len(strays), len(labels)))
    for problem, matched in by_problem.items():
        typical = problem.chances(tuple(stray.label for stray in matched))
        # These very answers may fit more papers than most do, one at a time or all together.
        singly = ((len(stray.holders) - 1) / len(problem.keys) for stray in matched)
        alike = set(matched[0].holders).intersection(*(stray.holders for stray in matched[1:]))
        chance *= max(math.prod(map(max, typical, singly)), (len(alike) - 1) / len(problem.keys))
    return Resemblance(candidate.id, other_id, labels, min(chance, 1))


def _dot(first: Sequence[float], second: Sequence[float]) -> float:
    return sum(map(float.__mul__, first, second))

"""Marking a sample twice, blind, and comparing the markers. A second mark changes no result."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from cribwright.errors import InputError
from cribwright.exam.store.decisions import Decision, standing
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import Results, total
from cribwright.marker.review.queue import Case, marked_cases
from cribwright.marker.review.record_decisions import Award, decision_for, keys_of, latest_on
from cribwright.marker.review.team import EXAMINER


class Pair(NamedTuple):
    """Two people's marks for one answer."""

    candidate: str
    label: str
    out_of: float
    first_by: str
    first: float
    second_by: str
    second: float
    stands: float  # the mark that counts, which may have been changed since

    @property
    def difference(self) -> float:
        return total([self.second, -self.first])


class Mean(NamedTuple):
    """Of one marker's marks for one box."""

    label: str
    problem_id: str
    by: str
    answers: int
    marks: float
    out_of: float


def sample(results: Results, log: Sequence[Decision], percentage: int) -> list[tuple[Case, Decision]]:
    """The marked cases that are still to be marked again: in each box, enough to make up the percentage."""
    done = {(pair.candidate, pair.label) for pair in pairs(results, log)}
    by_box: dict[tuple[str, str], list[tuple[Case, Decision]]] = defaultdict(list)
    for case, decision in marked_cases(results, log):
        if decision.action == "mark":
            by_box[case.box.label, case.problem_id].append((case, decision))
    chosen = []
    for (label, _), cases in by_box.items():
        left = [x for x in cases if not any((one, label) in done for one in x[0].candidates)]
        wanted = math.ceil(len(cases) * percentage / 100) - (len(cases) - len(left))
        # A digest gives an order that is the same at every look, and owes nothing to marks or the roster.
        left.sort(key=lambda x: hashlib.sha256(f"{label} {x[0].candidates[0]}".encode()).digest())
        chosen += left[: max(0, wanted)]
    return chosen


def mark_again(sitting: Sitting, award: Award, by: str) -> Decision:
    """The first mark is kept with the second, so that settling a difference does not hide it."""
    with sitting.transaction():
        first = latest_on(sitting, award.candidate, award.label)
        if first is None or first.typed != award.typed or first.by == by:
            raise InputError("This answer has no mark of somebody else's to compare yours with.")
        second = decision_for(award, keys_of(sitting, award.candidate), by)
        details = second.details | {"first": first.marks, "first_by": first.by}
        return sitting.decisions.record(replace(second, action="second", details=details))[0]


def pairs(results: Results, log: Sequence[Decision]) -> list[Pair]:
    """For the answers that are marked now, in the order of the roster."""
    relevant = [x for x in log if x.action in ("second", "reissue")]
    seconds: dict[object, dict[str, Decision]] = defaultdict(dict)
    for label in {x.box for x in relevant if x.box}:
        for x in standing(relevant, label, ["second"]):
            seconds[x.candidate, label, x.typed][x.by] = x
    found = []
    for candidate in results.candidates if seconds else ():
        for box in candidate.boxes():
            for second in seconds.get((candidate.id, box.label, box.typed), {}).values():
                first = second.details["first_by"] or EXAMINER, second.details["first"]
                again = second.by or EXAMINER, second.marks or 0
                found.append(Pair(candidate.id, box.label, box.out_of, *first, *again, box.marks))
    return found


def means(results: Results, log: Sequence[Decision]) -> list[Mean]:
    """Of the marks that stand, other than overrides, in the order of the paper."""
    given: dict[tuple[str, str, str, float], list[float]] = defaultdict(list)
    for (box, problem_id, candidates), decision in marked_cases(results, log):
        if decision.action == "mark":
            given[box.label, problem_id, decision.by or EXAMINER, box.out_of] += [box.marks] * len(candidates)
    return [Mean(*key[:3], len(marks), fmean(marks), key[3]) for key, marks in given.items()]

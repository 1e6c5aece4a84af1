"""What waits for a person and what a person has marked, with identical cases together."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from cribwright.exam.attachments import attached
from cribwright.exam.store.decisions import Decision
from cribwright.marker.results import BoxResult, Results, Ruling


class Case(NamedTuple):
    """One decision will do for all its candidates."""

    box: BoxResult
    problem_id: str
    candidates: tuple[str, ...]


def review_queue(results: Results) -> list[Case]:
    """In the order of the paper. Those that wait on another decision come last, as it may settle them.

    A scanned box whose reading is in doubt is not here, since it is confirmed and then marked as usual.
    """
    return _cases(results, lambda _, box: box.verdict == "review" and box.code is not Ruling.UNCONFIRMED)


def marked_cases(results: Results, log: Sequence[Decision]) -> list[tuple[Case, Decision]]:
    """In the order of the paper, each with the decision that stands on it."""
    made: dict[tuple[str, str], list[Decision]] = defaultdict(list)
    for decision in log:
        if decision.action in ("mark", "override"):
            made[decision.candidate, decision.box].append(decision)

    def decision_on(candidate: str, box: BoxResult) -> Decision | None:
        theirs = made.get((candidate, box.label), []) if box.code is Ruling.DECIDED else []
        return next((x for x in reversed(theirs) if x.typed in (None, box.typed)), None)

    def trait(candidate: str, box: BoxResult) -> Hashable:
        decision = decision_on(candidate, box)
        return decision and (decision.action, decision.by, decision.points)

    cases = ((case, decision_on(case.candidates[0], case.box)) for case in _cases(results, trait))
    return [(case, decision) for case, decision in cases if decision]


def _cases(results: Results, trait: Callable[[str, BoxResult], Hashable]) -> list[Case]:
    """Of the boxes for which `trait` gives anything true. Those in one case have the same trait."""
    cases: dict[object, tuple[tuple[bool, int, str, int], BoxResult]] = {}
    members: dict[object, list[str]] = defaultdict(list)
    for candidate in results.candidates:
        for question in candidate.questions:
            for place, box in enumerate(question.boxes):
                if shared := trait(candidate.id, box):
                    key, waits = box.key, box.code is Ruling.AWAITS_EARLIER
                    rank = waits, question.number, question.problem_id, place
                    whose = "" if _speaks_for_itself(box) else candidate.id
                    likeness = rank, whose, shared, box.typed, box.reason, key.value, key.also, key.scheme
                    cases.setdefault(likeness, (rank, box))
                    members[likeness].append(candidate.id)
    ranked = sorted(cases.items(), key=lambda case: case[1][0])
    return [Case(box, rank[2], tuple(members[likeness])) for likeness, (rank, box) in ranked]


def _speaks_for_itself(box: BoxResult) -> bool:
    """Not if it is judged by the rest of its own script, or by what is on a sheet of paper."""
    is_ruled = isinstance(box.code, Ruling) and not (box.code is Ruling.DECIDED and box.key.scheme)
    return not is_ruled and not attached(box.typed).on_paper

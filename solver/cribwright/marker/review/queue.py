"""What waits for the examiner, with identical cases together."""

from collections import defaultdict
from typing import NamedTuple

from cribwright.marker.results import BoxResult, Results, Ruling


class Case(NamedTuple):
    """One decision will do for all its candidates."""

    box: BoxResult
    problem_id: str
    candidates: tuple[str, ...]


def review_queue(results: Results) -> list[Case]:
    """In the order of the paper. Those that wait on another decision come last, as it may settle them."""
    cases: dict[object, tuple[tuple[bool, int, str, int], BoxResult]] = {}
    members: dict[object, list[str]] = defaultdict(list)
    for candidate in results.candidates:
        for question in candidate.questions:
            for place, box in enumerate(question.boxes):
                if box.verdict == "review":
                    key, waits = box.key, box.code is Ruling.AWAITS_EARLIER
                    rank = waits, question.number, question.problem_id, place
                    # Such an answer is judged by the rest of its own script.
                    whose = candidate.id if isinstance(box.code, Ruling) else ""
                    likeness = rank, whose, box.typed, box.reason, key.value, key.also, key.scheme
                    cases.setdefault(likeness, (rank, box))
                    members[likeness].append(candidate.id)
    ranked = sorted(cases.items(), key=lambda case: case[1][0])
    return [Case(box, rank[2], tuple(members[likeness])) for likeness, (rank, box) in ranked]

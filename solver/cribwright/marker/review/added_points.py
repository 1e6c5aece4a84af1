"""Points and deductions that are added to a box's mark scheme while it is being marked."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cribwright.errors import InputError
from cribwright.exam.store.decisions import Decision, standing
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import total
from cribwright.working.model.keys import Key

_LONGEST = 300
_MOST = 40


class AddedPoint(NamedTuple):
    id: int  # that of its entry in the log, so marks with lower ids were given without it
    text: str  # plain text, which the candidate sees if it is ticked
    marks: float  # negative for a deduction


def added_points(log: Sequence[Decision], label: str, problem_id: str) -> list[AddedPoint]:
    entries = (x for x in standing(log, label, ["point"]) if x.problem == problem_id)
    return [AddedPoint(x.id, x.note, x.marks or 0) for x in entries]


def ticked_in(decision: Decision) -> list[AddedPoint]:
    return [AddedPoint(*point) for point in decision.details.get("added", ())]


def add_point(
    sitting: Sitting, label: str, problem_id: str, out_of: float, text: str, marks: float, by: str = ""
) -> AddedPoint:
    """It changes no mark that has been given."""
    text = " ".join(text.split())
    if not 0 < len(text) <= _LONGEST:
        raise InputError(f"Say what the point is, in up to {_LONGEST} characters.")
    if not 0 < abs(marks) <= out_of:
        raise InputError(f"A point of {label} is worth more than 0 and up to {out_of:g}, as is a deduction.")
    with sitting.transaction():
        known = added_points(sitting.decisions.having("point", "reissue"), label, problem_id)
        if same := [point for point in known if (point.text, point.marks) == (text, marks)]:
            return same[0]
        if len(known) >= _MOST:
            raise InputError(f"{label} has {_MOST} added points, which is the limit. Use a note.")
        point = Decision("point", box=label, marks=marks, problem=problem_id, note=text, by=by)
        return AddedPoint(sitting.decisions.record(point)[0].id, text, marks)


def marks_for(key: Key, points: Iterable[int], added: Sequence[AddedPoint]) -> float:
    """The ticked points, up to the box's marks, less the deductions.

    In a box that has no scheme, deductions alone are taken from full marks.
    """
    gains = [*(key.scheme[point].marks for point in points), *(x.marks for x in added if x.marks > 0)]
    losses = [x.marks for x in added if x.marks < 0]
    start = key.box.marks if losses and not gains and not key.scheme else min(total(gains), key.box.marks)
    return max(0, total([start, *losses]))

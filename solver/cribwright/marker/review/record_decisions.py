"""Checking the examiner's decisions, and logging them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from cribwright.english import listing
from cribwright.errors import InputError, nearest_hint
from cribwright.exam.store.decisions import Action, Decision, standing
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.review.added_points import AddedPoint, marks_for
from cribwright.marker.review.team import EXAMINER
from cribwright.working.model.keys import Key


@dataclass(frozen=True, slots=True)
class Award:
    """Marks for the text `typed`, and for no other. With no `marks`, the ticked points are added up."""

    candidate: str
    label: str
    typed: str
    marks: float | None = None
    points: tuple[int, ...] = ()  # lines of the mark scheme, from 0
    note: str = ""  # the candidate sees it
    place: str = ""  # where it was entered, for messages
    added: tuple[AddedPoint, ...] = ()  # the ticked points that were added to the scheme


class Unseen(InputError):
    """A box was given other marks after the page that would change it was made."""

    def __init__(self, decision: Decision) -> None:
        what = "withdrew its marks" if decision.marks is None else f"gave it {decision.marks:g}"
        who = decision.by or EXAMINER
        note = f" Their note: {decision.note}" if decision.note else ""
        super().__init__(f"Since you loaded {decision.box}, {who} {what}.{note}")
        self.decision = decision


def latest_on(sitting: Sitting, candidate: str, label: str) -> Decision | None:
    """The last decision on the marks of that candidate's box, since its question was last drawn."""
    log = sitting.decisions.having("mark", "override", "clear", "reissue", about=candidate)
    return next(reversed(standing(log, label)), None)


def check_seen(sitting: Sitting, candidate: str, label: str, seen: int) -> None:
    """`seen` is the last entry of the log that the decider knows of. Call it within their transaction."""
    latest = latest_on(sitting, candidate, label)
    if latest and latest.id > seen:
        raise Unseen(latest)


def decide(sitting: Sitting, awards: Iterable[Award], by: str = "") -> int:
    """Log all the awards, or none if any is at fault. Give how many were new."""
    decisions, faults = [], []
    papers: dict[str, dict[str, Key]] = {}
    for award in awards:
        try:
            if award.candidate not in papers:
                papers[award.candidate] = keys_of(sitting, award.candidate)
            decisions.append(decision_for(award, papers[award.candidate], by))
        except InputError as fault:
            faults.append(f"{award.place}: {fault}" if award.place else str(fault))
    refuse(faults)
    return len(sitting.decisions.record(*decisions))


def award_fault(award: Award, keys: dict[str, Key]) -> str | None:
    """Why `decide` would refuse it, given the keys of the candidate's paper by label."""
    try:
        decision_for(award, keys, "")
    except InputError as fault:
        return str(fault)
    return None


def refuse(faults: list[str]) -> None:
    """Raise one error for all the faults in a set of decisions, if there are any."""
    if faults:
        more = [f"There are {len(faults) - 20} more faults."] if len(faults) > 20 else []
        raise InputError("\n".join([*faults[:20], *more, "No decision was recorded."]))


def override(sitting: Sitting, candidate: str, label: str, marks: float, note: str = "", by: str = "") -> str:
    """Set a box's marks, whatever is typed in it now or later. Give its label as the paper has it."""
    keys = keys_of(sitting, candidate)
    label = _label(label, keys)
    _check_marks(marks, label, keys[label])
    sitting.decisions.record(Decision("override", candidate, label, marks=marks, note=note, by=by))
    return label


def clear(sitting: Sitting, candidate: str, label: str, by: str = "") -> str:
    """Withdraw the marks given by hand for a candidate's box."""
    label = _label(label, keys_of(sitting, candidate))
    on_box = [x.action for x in standing(sitting.decisions.of(candidate), label) if x.candidate]
    if on_box[-1:] in ([], ["clear"]):
        raise InputError(f"You have given {candidate} no marks for {label}, so there is nothing to undo.")
    sitting.decisions.record(Decision("clear", candidate, label, by=by))
    return label


def void(
    sitting: Sitting, label: str, problem: str = "", note: str = "", by: str = "", undo: bool = False
) -> str:
    """Give a box's marks to everybody present. In a pool, `problem` says whose box it is."""
    label = _label(label, sitting.papers.labels())
    number = question_of(label)
    pool = [source.problem_id for source in sitting.papers.sources() if source.question == number]
    if problem and problem not in pool:
        raise InputError(f"Question {number} has no problem '{problem}'. {nearest_hint(problem, pool)}")
    if len(pool) > 1:
        if not problem:
            raise InputError(
                f"Question {number} is drawn from a pool, so {label} differs between papers. "
                f"Name one with --problem: {', '.join(pool)}."
            )
        questions = (x for _, paper in sitting.papers.all() for x in paper if x.number == number)
        drawn = next((x for x in questions if x.problem_id == problem), None)
        if drawn is None or label not in drawn.labelled():
            raise InputError(f"No paper has a box {label} in {problem}. See key.csv for its boxes.")
    action: Action = "unvoid" if undo else "void"
    problem = problem or pool[0]
    on_box = [x.action for x in standing(sitting.decisions.all(), label) if x.problem == problem]
    if undo and on_box[-1:] != ["void"]:
        raise InputError(f"{label} is not void, so there is nothing to undo.")
    sitting.decisions.record(Decision(action, box=label, problem=problem, note=note, by=by))
    return label


def keys_of(sitting: Sitting, candidate: str) -> dict[str, Key]:
    return {label: key for x in sitting.papers.of(candidate) for label, key in x.labelled().items()}


def _label(text: str, labels: Iterable[str]) -> str:
    """Brackets and the Q may be left out, as a shell makes brackets awkward: 2b.1 is Q2(b).1."""
    known = list(labels)
    if text in known:
        return text

    def bare(label: str) -> str:
        return re.sub(r"[()\s]", "", label).casefold().removeprefix("q")

    found = [label for label in known if bare(label) == bare(text)]
    if len(found) != 1:
        raise InputError(f"There is no box '{text}'. {_hint(text, found or known)}")
    return found[0]


def _hint(text: str, labels: list[str]) -> str:
    """Never another question's box, however alike the labels are: taking that hint would change its marks."""
    named = re.match(r"\s*[Qq]?\s*0*([0-9]{1,9})", text)
    if not named:
        return "Give its label with the question's number, such as 'Q2(b).1' or 2b.1."
    own = [label for label in labels if question_of(label) == int(named[1])]
    if not own:
        return f"The questions are {listing(sorted(set(map(question_of, labels))))}."
    return f"Question {named[1]} has {listing(own)}."


def question_of(label: str) -> int:
    return int(re.split(r"\D", label[1:])[0])


def decision_for(award: Award, keys: dict[str, Key], by: str) -> Decision:
    """Checked against the keys of the candidate's paper, by label."""
    label = _label(award.label, keys)
    key, points = keys[label], tuple(sorted(set(award.points)))
    if not set(points) <= set(range(len(key.scheme))):
        raise InputError(f"The mark scheme of {label} has {len(key.scheme)} points. Tick only those.")
    marks = marks_for(key, points, award.added) if award.marks is None else award.marks
    _check_marks(marks, label, key)
    details = {"added": [list(point) for point in award.added]} if award.added else {}
    return Decision(
        "mark", award.candidate, label, award.typed, marks, points, note=award.note, by=by, details=details
    )


def _check_marks(marks: float, label: str, key: Key) -> None:
    if not 0 <= marks <= key.box.marks:
        raise InputError(f"{label} cannot have {marks:g} marks. Give a number from 0 to {key.box.marks:g}.")

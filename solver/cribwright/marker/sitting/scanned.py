"""Which of the machine's readings are accepted unaided. No mark is ever lost on one.

A reading is tried as if it had been typed, and is kept only if it is confident and earns the whole of its
box's marks, by the key or by follow-through. Any other waits for a person, even one that would earn some.

That is not quite enough. Suppose 4.78 is written in (a), misread as the right answer 4.73, and used correctly
in (b). Then (b) seems to follow from nothing, and loses its marks. So once a box has lost marks, each reading
that it depends on waits for a person too, and the box waits behind them.

All this is settled afresh at each marking. A corrected key or a stricter setting therefore sends a reading
that was accepted back to a person, and never marks it wrong.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

from cribwright.answers.codes import Code
from cribwright.answers.interchangeable import are_interchangeable
from cribwright.answers.judge import judge_key
from cribwright.answers.kinds import kind_of
from cribwright.answers.reading.cleaning import is_blank
from cribwright.english import joined
from cribwright.exam.config.model import Marking
from cribwright.exam.scans.scripts import ScannedBox, ScannedScript
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.marker.follow_through.runs import Reworking
from cribwright.marker.results import BoxResult, QuestionResult
from cribwright.marker.review.apply_decisions import ExaminerDecisions
from cribwright.working.api.problem import Problem

Answers = Mapping[str, str]

_EARNS_LESS = "The machine's reading earns less than full marks."


def mark_scanned(
    problem: Problem | None,
    question: IssuedQuestion,
    scanned: ScannedScript,
    typed: Answers,
    marking: Marking,
    decisions_on: Callable[[IssuedQuestion, Answers], ExaminerDecisions],
    mark: Callable[[IssuedQuestion, Answers, ExaminerDecisions], QuestionResult],
) -> QuestionResult:
    """The scan fills the boxes in which nothing was typed."""
    keys, answers, waiting = question.labelled(), dict(typed), {}
    on_paper = {label: key for label, key in keys.items() if is_blank(typed.get(label, ""))}
    unaided: set[str] = set()
    for label, key in on_paper.items():
        box = scanned.box(label)
        if not kind_of(key.box).is_automatic and box.state in ("doubtful", "empty"):
            # The examiner reads it in Review. The text ties their marks to this very sheet.
            if box.state == "doubtful" or scanned.is_continued or marking.scan_confirm_all:
                answers[label] = handwritten(box)
        elif cause := _doubt(box, scanned, marking):
            waiting[label] = cause
        else:
            answers[label] = box.text
            if box.state == "read":
                unaided.add(label)

    # Until a person has given some answer, there is nothing to follow through from, so the keys decide.
    if not any(
        answers.get(label) for label in keys.keys() - unaided if kind_of(keys[label].box).is_automatic
    ):
        for label in [
            x for x in unaided if judge_key(answers[x], keys[x], marking.rules).verdict != "correct"
        ]:
            unaided.remove(label)
            answers[label], waiting[label] = "", _EARNS_LESS

    reworking = Reworking(problem, question.inputs, question.keys) if problem else None
    needed: set[str] = set()
    while True:
        decisions = decisions_on(question, answers)
        # A box that is needed waits even if it was voided or overridden, or nobody would be asked to read it.
        decisions = replace(
            decisions,
            decided={label: x for label, x in decisions.decided.items() if label not in needed},
            voided={label: x for label, x in decisions.voided.items() if label not in needed},
            redrawn=decisions.redrawn | (scanned.redrawn & on_paper.keys() - waiting.keys()),
            waiting=waiting,
        )
        result = mark(question, answers, decisions)
        ruled = decisions.decided.keys() | decisions.voided.keys()
        held = {
            box.label: _EARNS_LESS
            for box in result.boxes
            if box.label in unaided - ruled and (box.verdict == "review" or box.marks < box.out_of)
        }
        if not held and marking.follow_through:
            held = _behind_lost_marks(result, unaided | (waiting.keys() & ruled), set(ruled), reworking)
            needed |= held.keys()
        if not held:
            boxes = (_tied(x, scanned.box(x.label)) if x.label in on_paper else x for x in result.boxes)
            return replace(result, boxes=tuple(boxes))
        waiting |= held
        unaided -= held.keys()
        answers |= dict.fromkeys(held, "")


def _tied(result: BoxResult, box: ScannedBox) -> BoxResult:
    """Review takes boxes that are alike as one case, but each illegible one must be judged by its picture."""
    if result.verdict == "review" and "illegible" in result.typed.casefold():
        return result._replace(reason=f"{result.reason} See scan {box.side}.")
    return result


def handwritten(box: ScannedBox) -> str:
    """What stands as the text of a written answer or a sketch."""
    return f"Handwritten (scan {box.side})"


def scanned_texts(scanned: ScannedScript | None) -> dict[str, str]:
    """The text of each scanned box that could come before an examiner in Review."""
    boxes = scanned.boxes if scanned else {}
    return {
        label: x.text if x.state in ("confirmed", "read") else handwritten(x) for label, x in boxes.items()
    }


def _doubt(box: ScannedBox, scanned: ScannedScript, marking: Marking) -> str:
    """Why the box waits, whatever its key."""
    if box.state == "confirmed":
        return ""
    if box.state == "disputed":
        return (
            f"Page {joined(map(str, scanned.disputed))} of this paper was scanned twice with different "
            "writing, so two people may have sat it."
        )
    if box.reading is None:
        return "Its page has not been scanned."
    if box.state == "doubtful":
        return box.reading.doubt
    if marking.scan_confirm_all:
        return "The exam file asks for every box to be confirmed."
    if box.state == "read" and box.reading.confidence < marking.scan_confidence:
        return "The machine is not sure of its reading."
    return ""


def _behind_lost_marks(
    result: QuestionResult, unseen: set[str], ruled: set[str], reworking: Reworking | None
) -> dict[str, str]:
    """Of the boxes that no person has read, those from which an answer that lost marks might follow."""

    def may_follow(later: BoxResult, earlier: BoxResult) -> bool:
        is_repeat = later.code is Code.REPEATED_VALUE and are_interchangeable(later.key, earlier.key)
        if is_repeat or not (reworking and reworking.reproduces_keys):
            return True
        order = reworking.order
        is_later = order[later.key.box.name] > order[earlier.key.box.name]
        return is_later and reworking.depends(later.key, earlier.key)

    automatic = [box for box in result.boxes if kind_of(box.key.box).is_automatic]
    losing = [x for x in automatic if x.verdict == "incorrect" and x.label not in ruled]
    causes = {}
    for box in (x for x in automatic if x.label in unseen):
        if later := next((x.label for x in losing if may_follow(x, box)), None):
            causes[box.label] = f"{later} may follow from this."
    return causes

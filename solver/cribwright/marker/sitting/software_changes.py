"""An upgrade never changes a mark unseen.

Marks are worked out afresh each time, so a better marker would alter them in silence. The store therefore
keeps the marks last given, with their grounds: the rules, submissions and decisions that they rested on.

When a fresh mark differs from the one given, the script is marked once more on those old grounds. If that
gives the old mark, a new answer or decision made the difference. If it gives the fresh one, the software did.

Such a change stays on record until `mark` has listed it. Once results are released, the mark given stands
until the examiner runs `remark`. A void or an override only hides it, since either can be undone.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import cast

from cribwright.english import counted
from cribwright.exam.config.model import Exam, Marking
from cribwright.exam.store.marks.from_format_1 import UNREADABLE
from cribwright.exam.store.marks.given import Grounds, Mark, read_record, write_record
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import (
    BoxResult,
    CandidateResult,
    QuestionResult,
    Results,
    Ruling,
    SoftwareChange,
    Verdict,
)
from cribwright.marker.sitting.scripts import Script, grounds_of, script_of

_BY_THE_EXAMINER = (Ruling.DECIDED, Ruling.VOID)


def software_changes(
    exam: Exam, script: Script, fresh: CandidateResult, mark: Callable[[Exam, Script], CandidateResult]
) -> tuple[SoftwareChange, ...]:
    if script.given is None:
        return ()
    grounds, given = read_record(script.given)
    changes = [
        SoftwareChange(question.number, label, was, now)
        for question in fresh.questions
        for label, was in given.get(question.number, {}).items()
        if (now := _mark_of(question, label)) and not now.agrees(was)
        if not _has_other_keys(script, grounds, question.number)
    ]
    ruled = _ruled(fresh) if script.is_released else set()
    if not (changes or ruled) or grounds == grounds_of(exam, script):
        return tuple(changes)
    submissions = [x for x in script.submissions if x.id in grounds.submissions]
    if len(submissions) < len(grounds.submissions):
        return ()  # the answers that were marked are no longer theirs
    scanned = script.scanned.as_at(grounds.scans) if script.scanned else None
    if grounds.scans and scanned is None:
        return ()  # pages have come or gone since
    then = Script(
        script.candidate,
        submissions,
        [x for x in script.log if x.id <= grounds.last_decision],
        scanned,
    )
    old_rules = exam.model_copy(update={"marking": Marking.model_validate_json(grounds.marking)})
    replay = mark(old_rules, then)
    replayed = {question.number: question for question in replay.questions}
    retyped = {x.label for x, old in zip(fresh.boxes(), replay.boxes(), strict=True) if x.typed != old.typed}
    changes = [
        x for x in changes if (on_old := _mark_of(replayed[x.question], x.label)) and on_old.agrees(x.now)
    ]
    hidden = [
        SoftwareChange(number, label, was, on_old)
        for number, question in replayed.items()
        for label, was in given.get(number, {}).items()
        if label in ruled and (on_old := _mark_of(question, label)) and not on_old.agrees(was)
        if not _has_other_keys(script, grounds, number)
    ]
    return tuple(x for x in (*changes, *hidden) if x.label not in retyped)


def as_released(
    questions: Iterable[QuestionResult], changes: Sequence[SoftwareChange]
) -> list[QuestionResult]:
    """With the marks that were given in place of those that the software has changed."""
    given = {(change.question, change.label): change.given for change in changes}
    return [
        replace(
            question,
            boxes=tuple(_held(box, given.get((question.number, box.label))) for box in question.boxes),
            as_released=whole.marks if (whole := given.get((question.number, ""))) else None,
        )
        for question in questions
    ]


def remember(
    sitting: Sitting, scripts: Iterable[Script], results: Iterable[CandidateResult], seen: bool = False
) -> None:
    """Store these as the marks last given. Changes stay on record, unless they are `seen` before release."""
    exam, records = sitting.exam, {}
    for script, result in zip(scripts, results, strict=True):
        if result.absent and script.given is None:
            continue
        if len(_in_effect(result)) < len(result.changes):
            continue  # only the old grounds can show the hidden change again
        marks: dict[int, dict[str, tuple[str, float]]] = {
            question.number: {box.label: (box.verdict, box.marks) for box in question.boxes}
            for question in result.questions
        }
        for number, label, given, _ in () if seen and not script.is_released else result.changes:
            marks[number] = marks[number] | {label: given} if label else {"": given}
        if (record := write_record(grounds_of(exam, script), marks)) != script.given:
            records[result.id] = record
    sitting.marks_given.keep(records)


def announce_changes(sitting: Sitting, results: Results) -> list[str]:
    """What the examiner must be told. Before release, that is all that a change needs to take effect."""
    lines = []
    if sitting.facts.get("migrated") == UNREADABLE:
        sitting.facts.set(migrated="yes")
        lines.append(
            f"Warning: {sitting.folder / 'marks.csv'} could not be read, so any marks that this version of "
            "Cribwright has changed cannot be listed. Compare the new marks with your own copy."
        )
    if changed := [one for one in results.candidates if _in_effect(one)]:
        theirs, listed = [script_of(sitting, one.id) for one in changed], list(change_lines(changed))
        remember(sitting, theirs, changed, seen=True)
        if theirs[0].is_released:
            outcome = "The marks that were released stand. `cribwright remark` accepts the new ones."
        else:
            outcome = "The results have not been released, so the new marks are used."
        lead = f"This version of Cribwright changes {counted(len(listed), 'mark')}"
        lines.append("\n".join([f"{lead}, with no new answer or decision:", *listed, outcome]))
    return lines


def change_lines(candidates: Iterable[CandidateResult]) -> Iterator[str]:
    for one in candidates:
        for number, label, *marks in _in_effect(one):
            was, now = (f"{mark.verdict} {mark.marks:g}".strip() for mark in marks)
            yield f"  {one.id} {label or f'Q{number}'}: {was} -> {now}"


def _ruled(result: CandidateResult) -> set[str]:
    return {box.label for box in result.boxes() if box.code in _BY_THE_EXAMINER}


def _in_effect(result: CandidateResult) -> list[SoftwareChange]:
    """Without the changes that lie hidden under the examiner's own marks."""
    ruled = _ruled(result) if result.changes else set()
    return [change for change in result.changes if change.label not in ruled]


def _mark_of(question: QuestionResult, label: str) -> Mark | None:
    """None for a box that the examiner has decided, which no upgrade touches."""
    if not label:
        return Mark("", question.marks)
    box = next((box for box in question.boxes if box.label == label), None)
    return Mark(box.verdict, box.marks) if box and box.code not in _BY_THE_EXAMINER else None


def _has_other_keys(script: Script, grounds: Grounds, number: int) -> bool:
    """Whether the marks given were for keys that have been replaced, or have been accepted as outdated."""
    return any(
        x.action == "remark" or x.action in ("spare", "unspare") or x.redraws(f"Q{number}")
        for x in script.log
        if x.id > grounds.last_decision
    )


def _held(box: BoxResult, given: Mark | None) -> BoxResult:
    if given is None or box.code in _BY_THE_EXAMINER:
        return box
    return box._replace(
        verdict=cast(Verdict, given.verdict),
        code=Ruling.AS_RELEASED,
        marks=given.marks,
        reason=(
            f"This stands as it was released. This version of Cribwright would give {box.verdict} "
            f"{box.marks:g}, which `cribwright remark` accepts. {box.reason}"
        ),
        feedback="This mark stands as it was released.",
        diagnosis=None,
        began=(),
        expected=None,
    )

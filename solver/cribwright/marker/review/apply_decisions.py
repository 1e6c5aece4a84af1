"""The examiner's decisions on one candidate's boxes: which stand, and what they do to the marks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from cribwright.exam.store.decisions import Decision
from cribwright.marker.results import BoxResult, Ruling, Verdict
from cribwright.marker.review.added_points import ticked_in

_BEFORE = "(Before that: "
_PERHAPS_CARRIED = (Ruling.TRIVIAL, Ruling.REWORK_FAILED, Ruling.MAY_FOLLOW, Ruling.MAY_SHARE_SLIP)


@dataclass(frozen=True, slots=True)
class ExaminerDecisions:
    """What stands for one question of one candidate. Each field is keyed by a box's label, such as Q1(a)."""

    decided: Mapping[str, Decision] = field(default_factory=dict)  # marks given by hand
    voided: Mapping[str, Decision] = field(default_factory=dict)
    redrawn: frozenset[str] = frozenset()  # typed for numbers that have since been replaced
    waiting: Mapping[str, str] = field(default_factory=dict)  # why a scanned box cannot be marked yet

    def accepts(self, result: BoxResult) -> bool | None:
        """Whether the examiner gave the box its full marks. None if they have not ruled on it."""
        if result.label in self.voided:
            return True
        decision = self.decided.get(result.label)
        return None if decision is None else (decision.marks or 0) >= result.out_of

    def applied(self, result: BoxResult) -> BoxResult:
        if decision := self.voided.get(result.label):
            text = f"This box was voided, so everybody has its marks. {decision.note}".strip()
            return result._replace(
                verdict="correct",
                code=Ruling.VOID,
                marks=result.out_of,
                reason=text,
                feedback=text,
                diagnosis=None,
                began=(),
                expected=None,
                slip=None,
            )
        if not (decision := self.decided.get(result.label)):
            return result
        marks = min(decision.marks or 0, result.out_of)  # a remark may have lowered the box's marks
        verdict = _verdict(result, marks)
        added = (f"{x.text.rstrip('.')} ({x.marks:+g}).".replace("(-", "(−") for x in ticked_in(decision))
        given = " ".join([f"The examiner gave {marks:g} of {result.out_of:g}.", *added])
        return result._replace(
            verdict=verdict,
            code=Ruling.DECIDED,
            marks=marks,
            reason=" ".join(filter(None, [given, decision.note, f"{_BEFORE}{result.reason})"])),
            feedback=f"{given} {decision.note}".strip(),
            diagnosis=result.diagnosis if verdict == "incorrect" else None,
            points=decision.points,
        )


NO_DECISIONS = ExaminerDecisions()


def standing_decisions(
    log: Iterable[Decision], problem_id: str, answers: Mapping[str, str], redrawn: frozenset[str]
) -> ExaminerDecisions:
    """What stands for these answers to a question. The log is the candidate's, oldest first."""
    decided: dict[str, Decision] = {}
    voided: dict[str, Decision] = {}
    for decision in log:
        action, label = decision.action, decision.box
        if decision.problem not in ("", problem_id):
            continue
        if action == "override" or (action == "mark" and decision.typed == answers.get(label, "")):
            decided[label] = decision
        elif action == "clear":
            decided.pop(label, None)
        elif action == "void":
            voided[label] = decision
        elif action == "unvoid":
            voided.pop(label, None)
    return ExaminerDecisions(decided, voided, redrawn)


def reason_undecided(result: BoxResult) -> str:
    """Why the box needed a person, with nothing of what they decided."""
    if result.code is not Ruling.DECIDED:
        return result.reason
    return result.reason.rpartition(_BEFORE)[2].removesuffix(")")


def _verdict(result: BoxResult, marks: float) -> Verdict:
    if marks == result.out_of:
        return "carried" if result.verdict == "carried" or result.code in _PERHAPS_CARRIED else "correct"
    if result.verdict == "carried" and marks:
        return "carried"
    return "blank" if result.verdict == "blank" and not marks else "incorrect"

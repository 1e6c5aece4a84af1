"""What marking gives: a result for each box, question and candidate. Plain data."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from math import fsum
from typing import Literal, NamedTuple

from cribwright.answers.codes import Code
from cribwright.exam.store.marks.given import Mark
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value

Verdict = Literal["correct", "carried", "incorrect", "blank", "review"]


class Ruling(StrEnum):
    """Outcomes that take more than one typed answer to reach. The values are exported, so never change."""

    CARRIED = "carried"
    DECLARED_MISTAKE = "declared_mistake"
    DECIDED = "decided"
    VOID = "void"
    AS_RELEASED = "as_released"

    # For review
    TRIVIAL = "trivial"
    REWORK_FAILED = "rework_failed"
    MAY_FOLLOW = "may_follow"
    AWAITS_EARLIER = "awaits_earlier"
    KEY_NOT_REPRODUCED = "key_not_reproduced"
    REDRAWN = "redrawn"
    UNCONFIRMED = "unconfirmed"
    MAY_SHARE_SLIP = "may_share_slip"


class Diagnosis(NamedTuple):
    """A mistake that a wrong answer is consistent with."""

    kind: str  # "declared", or the name of a common slip
    advice: str  # Markdown, for the student; the same for everyone who made this mistake


class Slip(NamedTuple):
    """A wrong value of an input, a chart reading or a step that has no box, inferred from the answers."""

    names: tuple[str, ...]  # of that input or step, and of any others that would explain them as well
    words: str  # plain text: "ω = 41.7 rad/s: convert rpm with 2π/60"


class BoxResult(NamedTuple):
    label: str
    key: Key
    typed: str
    reading: str  # "47.3 kN"; empty unless it was read
    value: Value | None  # in the box's unit
    verdict: Verdict
    code: Code | Ruling
    marks: float  # 0 while under review
    reason: str  # plain text, for the examiner
    feedback: str  # plain text, for the student
    diagnosis: Diagnosis | None = None
    began: tuple[str, ...] = ()  # the earlier boxes in which an error that reaches this one began
    expected: Value | None = None  # what the candidate's own earlier answers lead to, if not the key
    points: tuple[int, ...] = ()  # the lines of the mark scheme that the examiner ticked
    slip: Slip | None = None  # on the box that is charged for it, and on those that follow directly from it

    @property
    def out_of(self) -> float:
        return self.key.box.marks

    @property
    def pending(self) -> float:
        return self.out_of if self.verdict == "review" else 0


@dataclass(frozen=True, slots=True)
class QuestionResult:
    number: int
    problem_id: str
    boxes: tuple[BoxResult, ...]
    counted: bool = True  # False if the candidate has enough better questions
    as_released: float | None = None  # a total that stands although its boxes' marks were not kept

    @property
    def marks(self) -> float:
        return total([box.marks for box in self.boxes]) if self.as_released is None else self.as_released

    @property
    def out_of(self) -> float:
        return total([box.key.box.marks for box in self.boxes])

    @property
    def pending(self) -> float:
        """The marks of the boxes under review."""
        return total([box.key.box.marks for box in self.boxes if box.verdict == "review"])

    @property
    def attempted(self) -> bool:
        return any(
            box.typed.strip() if box.code is Ruling.VOID else box.verdict != "blank" for box in self.boxes
        )


class SoftwareChange(NamedTuple):
    """A mark that differs from the one last given, although nothing that it rests on has changed."""

    question: int
    label: str  # empty where only the question's total was kept
    given: Mark
    now: Mark


@dataclass(frozen=True, slots=True)
class CandidateResult:
    id: str
    name: str
    questions: tuple[QuestionResult, ...]
    total: float  # of the questions that count
    out_of: float
    pending: float  # the most by which decisions still to be made could raise the total
    absent: bool  # nothing was handed in, and the examiner has given no mark
    attempt: int = 0  # which one was marked, from 1
    attempts: int = 0
    changes: tuple[SoftwareChange, ...] = ()  # once results are released, the marks above are without these
    overtaken: tuple[str, ...] = ()  # boxes whose override stands over an answer that arrived after it

    def boxes(self) -> Iterator[BoxResult]:
        return (box for question in self.questions for box in question.boxes)


@dataclass(frozen=True, slots=True)
class Resemblance:
    """Wrong answers that fit the keys of another candidate's paper. For the examiner alone."""

    candidate: str
    other: str
    labels: tuple[str, ...]
    chance: float  # that a class of this size shows so strong a match anywhere with no copying


@dataclass(frozen=True, slots=True)
class Results:
    candidates: tuple[CandidateResult, ...]  # in the roster's order, absentees too
    resemblances: tuple[Resemblance, ...] = ()


def total(marks: Iterable[float]) -> float:
    """A sum of marks, free of binary rounding. A third is left whole, so that three of them make one."""
    exact = fsum(marks)
    rounded = round(exact, 6)
    return rounded if abs(rounded - exact) < 1e-10 else exact

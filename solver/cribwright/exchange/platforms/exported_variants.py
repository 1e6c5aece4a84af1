"""The variants that an export holds."""

import hmac
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from cribwright.answers.rules import Rules
from cribwright.errors import InputError
from cribwright.exam.config.load import ExamFile
from cribwright.exam.config.model import Exam
from cribwright.exam.config.seeds import draw_question, new_secret
from cribwright.variants.variant import Variant
from cribwright.working.api.problem import Problem
from cribwright.working.model.keys import Box

MOST_VARIANTS = 500
_SPARE_DRAWS = 20


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """Different variants of one problem. They all have the same boxes."""

    number: int  # of the question
    variants: tuple[Variant, ...]

    @property
    def problem(self) -> Problem:
        return self.variants[0].problem

    @property
    def boxes(self) -> tuple[Box, ...]:
        return tuple(key.box for key in self.variants[0].keys)

    @property
    def name(self) -> str:
        return f"Q{self.number} {self.problem.title}"


@dataclass(frozen=True, slots=True)
class ExportedVariants:
    exam: Exam
    questions: tuple[tuple[Series, ...], ...]  # several series are a pool
    count: int  # the variants asked for
    identity: str  # the same for the same exam, count and seed

    @property
    def rules(self) -> Rules:
        return self.exam.marking.rules

    def series(self) -> Iterator[Series]:
        for pool in self.questions:
            yield from pool

    def keeping(self, wanted: Callable[[Series], bool]) -> "ExportedVariants":
        return replace(self, questions=tuple(tuple(filter(wanted, pool)) for pool in self.questions))


@dataclass(frozen=True, slots=True)
class Export:
    content: bytes
    summary: tuple[str, ...]  # what the file holds, and how to use it
    limits: tuple[str, ...]  # what the platform cannot carry


def draw_exported(exam_file: ExamFile, count: int, seed: int | None = None) -> ExportedVariants:
    """Random, unless a seed is given. A sitting that has the same seed draws other variants."""
    if not 1 <= count <= MOST_VARIANTS:
        raise InputError(f"--variants is {count}. Give a number from 1 to {MOST_VARIANTS}.")
    exam = exam_file.exam
    secret = hmac.digest(new_secret(seed), b"export", "sha256")
    questions = tuple(
        tuple(_series(exam, number, problem, count, secret) for problem in pool)
        for number, pool in enumerate(exam_file.problems, 1)
    )
    identity = hmac.digest(secret, f"{count} {exam.model_dump_json()}".encode(), "sha256").hex()[:16]
    return ExportedVariants(exam, questions, count, identity)


def _series(exam: Exam, number: int, problem: Problem, count: int, secret: bytes) -> Series:
    """Fewer than `count` where the problem keeps giving the same inputs."""
    found: dict[tuple[object, ...], Variant] = {}
    for attempt in range(1 if exam.at_reference(number) else 3 * count + _SPARE_DRAWS):
        seed = hmac.digest(secret, f"{number}\n{problem.id}\n{attempt}".encode(), "sha256")
        variant = draw_question(exam, number, problem, seed)
        found.setdefault(tuple(variant.inputs.items()), variant)
        if len(found) == count:
            break
    return Series(number, tuple(found.values()))

"""A problem's text, which a sitting keeps so that editing the file changes nothing that was issued."""

from dataclasses import dataclass, field, replace

from cribwright.working.api.loading import problem_from_source
from cribwright.working.api.problem import Problem
from cribwright.working.pictures.files import Files


@dataclass(frozen=True, slots=True)
class ProblemSource:
    """A problem as one question uses it."""

    question: int
    problem_id: str
    title: str
    filename: str
    text: str = field(repr=False)
    origin: str = field(compare=False)  # the bank id, or the path where the file was last found
    tolerance: float  # the least relative tolerance of the keys made from it
    files: Files = field(default=(), repr=False)

    @property
    def content(self) -> tuple[str, Files]:
        return self.text, self.files

    def corrected_by(self, problem: Problem) -> "ProblemSource":
        return replace(self, text=problem.source, files=problem.files or ())

    def problem(self) -> Problem:
        return problem_from_source(self.text, self.filename, self.files)

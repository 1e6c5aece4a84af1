"""Reading an exam file, with the problems and the house style that it names."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import ValidationError

from cribwright.errors import CribwrightError, InputError
from cribwright.exam.config.model import ENGINES, Exam
from cribwright.exam.config.problem_source import ProblemSource
from cribwright.exam.config.seeds import draw_question, pick
from cribwright.exam.config.toml_text import TomlText
from cribwright.exam.config.validation_messages import validation_messages
from cribwright.working.api.loading import is_path, load_problem

if TYPE_CHECKING:
    from cribwright.variants.variant import Variant
    from cribwright.working.api.problem import Problem

LOGO_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg")
LARGEST_STYLE = 50_000_000  # bytes


@dataclass(frozen=True, slots=True)
class ExamFile:
    text: TomlText
    exam: Exam
    problems: tuple[tuple[Problem, ...], ...]  # for each question; several are a pool
    marks: tuple[float, ...]  # for each question

    @property
    def path(self) -> Path:
        return self.text.path

    def variant(self, number: int, secret: bytes, candidate_id: str) -> Variant:
        """What `build` draws for that question, counted from 1."""
        problem, seed = pick(self.exam, number, self.problems[number - 1], secret, candidate_id)
        return draw_question(self.exam, number, problem, seed)

    def sources(self, number: int) -> tuple[ProblemSource, ...]:
        """The problems of a question, counted from 1, as a sitting stores them."""
        named = zip(self.exam.questions[number - 1].choices, self.problems[number - 1], strict=True)
        return tuple(
            ProblemSource(
                question=number,
                problem_id=problem.id,
                title=problem.title,
                filename=Path(problem.filename).name,
                text=problem.source,
                origin=str(self._beside(name).resolve()) if is_path(name) else name,
                tolerance=self.exam.marking.tolerance,
                files=problem.files or (),
            )
            for name, problem in named
        )

    def style_files(self) -> dict[str, bytes]:
        """The logo and the templates, by the paths that they have in a sitting's `style` folder."""
        paths = self._logo() | self._templates()
        try:
            if sum(path.stat().st_size for path in paths.values()) > LARGEST_STYLE:
                raise InputError(
                    f"{self.text.place(['style'])}: the logo and templates come to over "
                    f"{LARGEST_STYLE:,} bytes. Keep the templates in a folder of their own."
                )
            return {name: path.read_bytes() for name, path in paths.items()}
        except OSError as error:
            raise InputError(
                f"{error.filename}: cannot be read ({error.strerror}). Check its permissions."
            ) from error

    def _logo(self) -> dict[str, Path]:
        if not self.exam.style.logo:
            return {}
        logo = self._beside(self.exam.style.logo)
        place = self.text.place(["style", "logo"])
        if not logo.is_file():
            raise InputError(f"{place}: there is no file {logo}. Give its path from the exam file's folder.")
        if logo.suffix.lower() not in LOGO_SUFFIXES:
            raise InputError(f"{place}: the logo must be one of {', '.join(LOGO_SUFFIXES)}.")
        return {f"logo{logo.suffix.lower()}": logo}

    def _templates(self) -> dict[str, Path]:
        if not self.exam.style.templates:
            return {}
        folder = self._beside(self.exam.style.templates)
        paths = {
            f"templates/{path.relative_to(folder).as_posix()}": path
            for engine in ENGINES
            for path in sorted((folder / engine).rglob("*"))
            if path.is_file() and not path.name.startswith(".")
        }
        if not paths:
            raise InputError(
                f"{self.text.place(['style', 'templates'])}: there are no templates in {folder}. "
                f"Put them in a folder inside it that is named for their engine: {', '.join(ENGINES)}."
            )
        return paths

    def _beside(self, name: str) -> Path:
        return self.path.parent / _portable(name)


def read_exam(text: TomlText) -> Exam:
    """The settings alone, with no problem loaded."""
    try:
        return Exam.model_validate(text.parse())
    except ValidationError as error:
        raise InputError(validation_messages(error, text)) from error


def load_exam(path: Path | str) -> ExamFile:
    text = TomlText.read(Path(path))
    exam = read_exam(text)
    questions = [_load_question(text, exam, index) for index in range(len(exam.questions))]
    return ExamFile(text, exam, tuple(pool for pool, _ in questions), tuple(marks for _, marks in questions))


def _load_question(text: TomlText, exam: Exam, index: int) -> tuple[tuple[Problem, ...], float]:
    entry = exam.questions[index]
    place = text.place(["question", index, "problem" if entry.problem else "pool"])
    with _blamed_on(place):
        pool = tuple(load_problem(_portable(name), text.path.parent) for name in entry.choices)
    if len({problem.id for problem in pool}) < len(pool):
        raise InputError(f"{place}: two problems of the pool have the same id. List each problem once.")
    with _blamed_on(text.place(["question", index, "set"])):
        marks = {problem.id: draw_question(exam, index + 1, problem, b"trial").marks for problem in pool}
    if len({round(total, 6) for total in marks.values()}) > 1:
        totals = ", ".join(f"{name} has {total:g}" for name, total in marks.items())
        raise InputError(
            f"{place}: the problems of a pool must carry equal marks, but {totals}. "
            "Change their marks, or set them as separate questions."
        )
    return pool, marks[pool[0].id]


def _portable(name: str) -> str:
    """A path written on Windows serves on every system."""
    return name.replace("\\", "/")


@contextmanager
def _blamed_on(place: str) -> Iterator[None]:
    try:
        yield
    except CribwrightError as error:
        raise type(error)(f"{place}: {error}") from error

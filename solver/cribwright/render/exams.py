"""What an exam file's settings mean for its documents."""

from dataclasses import replace
from pathlib import Path

from cribwright.exam.exam_file import ExamFile
from cribwright.exam.roster import Candidate
from cribwright.exam.settings import Exam
from cribwright.exam.sitting import Sitting
from cribwright.exam.variants import new_secret, variant_for
from cribwright.render.covers import Front
from cribwright.render.document import Document
from cribwright.render.papers import answers_sheet, crib, examples_sheet, paper
from cribwright.render.style import LARGE_PRINT, Style
from cribwright.working.content import Question


def front_of(sitting: Sitting, candidate: Candidate | None = None) -> Front:
    front = _front(sitting.exam)
    if candidate is None:
        return front
    link = sitting.link(candidate.id)
    return replace(front, candidate=candidate.id, name=candidate.name, link=link, spare=candidate.spare)


def style_of(sitting: Sitting, candidate: Candidate | None = None) -> Style:
    style = _style(sitting.exam, sitting.logo, sitting.templates)
    large = candidate is not None and candidate.id in sitting.exam.style.large_print
    return replace(style, font_size=LARGE_PRINT) if large else style


def paper_of(sitting: Sitting, candidate: Candidate) -> Document:
    """As it was issued, whatever has been corrected since."""
    issued = sitting.papers.of(candidate.id, issued=True)
    questions = [question.variant().question(question.number) for question in issued]
    return paper(front_of(sitting, candidate), questions, style_of(sitting, candidate))


def crib_of(sitting: Sitting, candidate: Candidate) -> Document:
    """With the keys that the candidate is marked against."""
    return crib(front_of(sitting, candidate), _solutions(sitting, candidate), style_of(sitting, candidate))


def common_answers_of(sitting: Sitting, anybody: Candidate) -> Document:
    return answers_sheet(front_of(sitting), _solutions(sitting, anybody), style_of(sitting))


def examples_of(exam_file: ExamFile, seed: int) -> Document:
    exam, folder = exam_file.exam, exam_file.path.parent
    # Not the secret of a sitting built with the same seed, or the sheet would give away its common paper.
    secret = new_secret(seed) + b"examples"
    numbers = range(1, len(exam.questions) + 1)
    solutions = [variant_for(exam_file, number, secret, "").solution(number) for number in numbers]
    logo, templates = (folder / name if name else None for name in (exam.style.logo, exam.style.templates))
    return examples_sheet(replace(_front(exam), date=""), solutions, _style(exam, logo, templates))


def _solutions(sitting: Sitting, candidate: Candidate) -> list[Question]:
    return [question.variant().solution(question.number) for question in sitting.papers.of(candidate.id)]


def _front(exam: Exam) -> Front:
    return Front(
        exam.title, exam.institution, exam.course, exam.date, exam.duration, exam.rubric, exam.choose
    )


def _style(exam: Exam, logo: Path | None, templates: Path | None) -> Style:
    size = exam.style.paper_size
    return Style(
        "letter" if size == "Letter" else "a4", language=exam.language, logo=logo, templates=templates
    )

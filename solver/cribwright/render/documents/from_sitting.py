"""What an exam file's settings mean for its documents."""

from dataclasses import replace
from pathlib import Path

from cribwright.answers.kinds import kind_of
from cribwright.errors import InputError
from cribwright.exam.config.load import ExamFile
from cribwright.exam.config.model import Exam
from cribwright.exam.config.roster import Candidate
from cribwright.exam.config.seeds import new_secret
from cribwright.exam.issue.page_codes import PageCode, paper_code, sitting_number
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.sitting import Sitting
from cribwright.render.document import Document
from cribwright.render.documents.answer_sheets import answer_sheets, continuation_sheets
from cribwright.render.documents.covers import Front
from cribwright.render.documents.papers import answers_sheet, crib, examples_sheet, paper
from cribwright.render.documents.rules import marking_rules
from cribwright.render.style import LARGE_PRINT, Style
from cribwright.working.model.blocks import Question
from cribwright.working.model.keys import Key

_MOST_CONTINUATIONS = 60
_RULES = ("significant_figures", "unit_required", "ignore_sign")


def front_of(sitting: Sitting, candidate: Candidate | None = None) -> Front:
    front = _front(sitting.exam)
    if candidate is None:
        return front
    link = sitting.link(candidate.id)
    return replace(front, candidate=candidate.id, name=candidate.name, link=link, spare=candidate.spare)


def style_of(sitting: Sitting, candidate: Candidate | None = None) -> Style:
    style = _style(sitting.exam, sitting.logo, sitting.templates)
    large = candidate is not None and candidate.id in sitting.exam.style.large_print
    return replace(style, font_size=LARGE_PRINT, margin_left=18, margin_right=22) if large else style


def paper_of(sitting: Sitting, candidate: Candidate) -> Document:
    """As it was issued, whatever has been corrected since."""
    layout = sitting.exam.style.layout
    front, questions = _as_issued(sitting, candidate, typed=False)
    if layout == "booklet" and sitting.engine != "typst":
        front = replace(front, code=None)
    return paper(front, questions, style_of(sitting, candidate), layout)


def screen_paper_of(sitting: Sitting, candidate: Candidate) -> Document:
    """For a web page: every box whatever the layout, no room for working, and rules for a keyboard."""
    front, questions = _as_issued(sitting, candidate, typed=True)
    return paper(replace(front, code=None), questions, style_of(sitting), "screen")


def answer_sheets_of(sitting: Sitting, candidate: Candidate) -> Document:
    return answer_sheets(*_as_issued(sitting, candidate, typed=False), style_of(sitting, candidate))


def continuation_of(sitting: Sitting, _: Candidate) -> Document:
    count = min(_MOST_CONTINUATIONS, 1 + len(sitting.roster.every_id()) // 5)
    code = PageCode(sitting_number(sitting), paper=0, issue=0)
    return continuation_sheets(replace(front_of(sitting), code=code), count, style_of(sitting))


def _as_issued(sitting: Sitting, candidate: Candidate, typed: bool) -> tuple[Front, list[Question]]:
    issued = ruled_questions(sitting, candidate, issued=True)
    keys = {label: key for question in issued for label, key in question.labelled().items()}
    front = replace(
        front_of(sitting, candidate),
        number_rules=marking_rules(keys, sitting.exam.marking.decimal_comma, typed),
        code=paper_code(sitting, candidate.id),
    )
    return front, [_asked(sitting, candidate, question) for question in issued]


def _asked(sitting: Sitting, candidate: Candidate, question: IssuedQuestion) -> Question:
    """The very run that is printed must give the stored keys: those first issued, or those in force."""
    variant = question.variant()
    if not variant.gives(question.keys) and not any(
        variant.gives(one.keys) for one in sitting.papers.of(candidate.id) if one.number == question.number
    ):
        raise InputError(
            f"Question {question.number} ({question.problem_id}) does not give the keys stored for "
            f"{candidate.id}, so their paper is not printed. If its working draws numbers of its own, "
            "make them inputs and build with --reissue. If an upgrade has changed a result, "
            "run `cribwright remark`."
        )
    return variant.question(question.number)


def crib_of(sitting: Sitting, candidate: Candidate) -> Document:
    """With the keys that the candidate is marked against."""
    front, style = front_of(sitting, candidate), style_of(sitting, candidate)
    return crib(front, _solutions(sitting, candidate), style, sitting.exam.style.marking_notes == "crib")


def common_answers_of(sitting: Sitting, anybody: Candidate) -> Document:
    return answers_sheet(front_of(sitting), _solutions(sitting, anybody), style_of(sitting))


def examples_of(exam_file: ExamFile, seed: int) -> Document:
    exam, folder = exam_file.exam, exam_file.path.parent
    # Not the secret of a sitting built with the same seed, or the sheet would give away its common paper.
    secret = new_secret(seed) + b"examples"
    numbers = range(1, len(exam.questions) + 1)
    solutions = [exam_file.variant(number, secret, "").solution(number) for number in numbers]
    logo, templates = (folder / name if name else None for name in (exam.style.logo, exam.style.templates))
    return examples_sheet(replace(_front(exam), date=""), solutions, _style(exam, logo, templates))


def _solutions(sitting: Sitting, candidate: Candidate) -> list[Question]:
    return [question.variant().solution(question.number) for question in ruled_questions(sitting, candidate)]


def ruled_questions(sitting: Sitting, candidate: Candidate, issued: bool = False) -> list[IssuedQuestion]:
    """With the exam's rules written into each key that leaves them open."""
    marking = sitting.exam.marking

    def ruled(key: Key) -> Key:
        if not kind_of(key.box).is_measured:
            return key
        rules = {name: getattr(marking, name) for name in _RULES if getattr(key, name) is None}
        return replace(key, abs_tol=max(key.abs_tol, marking.absolute_tolerance), **rules)

    questions = sitting.papers.of(candidate.id, issued=issued)
    return [replace(question, keys=tuple(map(ruled, question.keys))) for question in questions]


def _front(exam: Exam) -> Front:
    return Front(
        exam.title, exam.institution, exam.course, exam.date, exam.duration, exam.rubric, exam.choose
    )


def _style(exam: Exam, logo: Path | None, templates: Path | None) -> Style:
    size = exam.style.paper_size
    return Style(
        "letter" if size == "Letter" else "a4", language=exam.language, logo=logo, templates=templates
    )

"""One guide for marking any paper of a sitting: tolerances, mark schemes and usual mistakes."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from cribwright.answers.kinds import kind_of
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.sitting import Sitting
from cribwright.render.document import Block, Document, Heading, Items, Maths, Paragraph, Text, plain
from cribwright.render.documents.answers import (
    accepted,
    listed,
    margin_marks,
    marks_in_words,
    scheme_items,
    value_text,
)
from cribwright.render.documents.covers import titled_document
from cribwright.render.documents.from_sitting import front_of, ruled_questions, style_of
from cribwright.render.documents.questions import answers_in
from cribwright.render.markdown import inline
from cribwright.working.model import blocks as content
from cribwright.working.model.keys import Key, Mistake
from cribwright.working.units.number_format import number_text

_NUMBER = re.compile(r"[\d.]+")
_PREFACE = (
    "This guide serves for every paper. Each candidate's own answers are in their crib and in key.csv. "
    "Where the papers differ, a usual mistake is given as a multiple of the right answer if it always is "
    "one, and otherwise by an example. Any other numbers in a question's notes are from the paper named "
    "under its heading."
)


@dataclass(slots=True)
class _Slip:
    """One usual mistake, over all the papers that have it."""

    paper: str
    key: Key
    mistake: Mistake
    is_constant: bool = True
    is_multiple: bool = True

    def add(self, key: Key, mistake: Mistake) -> None:
        self.is_constant &= mistake.value == self.mistake.value
        first, ratio = _ratio(self.key, self.mistake), _ratio(key, mistake)
        self.is_multiple &= (
            first is not None and ratio is not None and math.isclose(first, ratio, rel_tol=1e-3)
        )


@dataclass(slots=True)
class _Spread:
    """One box, over all the papers that have it."""

    tightest: Key
    loosest: Key
    is_common: bool = True
    slips: dict[str, _Slip] = field(default_factory=dict)  # by their advice, whatever its numbers

    def add(self, paper: str, key: Key) -> None:
        self.is_common &= (key.value, key.also) == (self.tightest.value, self.tightest.also)
        self.tightest = min(self.tightest, key, key=lambda one: one.rel_tol)
        self.loosest = max(self.loosest, key, key=lambda one: one.rel_tol)
        seen: list[str] = []
        for mistake in key.mistakes:
            seen.append(advice := _NUMBER.sub("", mistake.advice))
            name = f"{advice}{seen.count(advice)}"
            self.slips.setdefault(name, _Slip(paper, key, mistake)).add(key, mistake)


@dataclass(slots=True)
class _Survey:
    """One problem, as one question of the sitting."""

    paper: str  # the first that has it
    example: IssuedQuestion
    papers: int = 0
    boxes: dict[str, _Spread] = field(default_factory=dict)


def _surveys(sitting: Sitting) -> list[_Survey]:
    surveys: dict[tuple[int, str], _Survey] = {}
    for candidate in sitting.roster.all():
        for question in ruled_questions(sitting, candidate):
            survey = surveys.setdefault(
                (question.number, question.problem_id), _Survey(candidate.id, question)
            )
            survey.papers += 1
            for label, key in question.labelled().items():
                survey.boxes.setdefault(label, _Spread(key, key)).add(candidate.id, key)
    return [surveys[place] for place in sorted(surveys)]


def _ratio(key: Key, mistake: Mistake) -> float | None:
    if isinstance(key.value, int | float) and isinstance(mistake.value, int | float) and key.value:
        return mistake.value / key.value
    return None


def guide_of(sitting: Sitting, _: Candidate | None = None) -> Document:
    blocks = [Paragraph(plain(_PREFACE), small=True)]
    questions = (block for survey in _surveys(sitting) for block in _question(survey))
    style = style_of(sitting).compact()
    return titled_document("guide", "Marking guide", front_of(sitting), [*blocks, *questions], style)


def _question(survey: _Survey) -> Iterator[Block]:
    solution = survey.example.variant().solution(survey.example.number)
    yield Heading(
        plain(f"Question {solution.number}: {solution.title}"), aside=marks_in_words(solution.marks)
    )
    yield Paragraph(
        plain(f"Examples are from paper {survey.paper}.", italic=True), small=True, keep_with_next=True
    )
    prompts = dict(_prompts(solution.blocks))
    for answer in answers_in(solution.blocks):
        assert answer.key is not None
        box, spread = answer.box, survey.boxes[answer.label]
        title = plain(answer.label, bold=True) + plain("\N{EN SPACE}") + inline(box.caption)
        stop = " " if box.caption.endswith(("?", ":", ".")) else ": " * bool(box.caption)
        if not (kind_of(box).is_automatic or box.caption):
            title += inline(prompts.get(answer.label, "").rpartition("\n\n")[2])
        if kind_of(box).is_automatic:
            title += plain(stop) + _accepted(spread)
        elif sum(point.marks for point in answer.key.scheme) > box.marks + 1e-9:
            title += plain(f" (at most {marks_in_words(box.marks)} from these)", italic=True)
        lists: list[Block] = [scheme_items(answer.key)] if answer.key.scheme else []
        if spread.slips:
            lists.append(Paragraph(plain("Usual mistakes", italic=True), small=True, keep_with_next=True))
            lists.append(Items(tuple((Paragraph(_slip(x, survey.paper)),) for x in spread.slips.values())))
        yield Paragraph(title, margin_marks(box.marks), keep_with_next=bool(lists))
        yield from lists


def _prompts(blocks: Sequence[content.Block], prompt: str = "") -> Iterator[tuple[str, str]]:
    for block in blocks:
        if isinstance(block, content.Part):
            yield from _prompts(block.blocks, block.prompt or prompt)
        elif isinstance(block, content.Answer):
            yield block.label, prompt


def _accepted(spread: _Spread) -> Text:
    key, kind = spread.tightest, kind_of(spread.tightest.box)
    if spread.is_common:
        text = accepted(key)
    else:
        text = listed([plain("the paper's own answer"), *map(inline, kind.conditions(key))], ", ")
    if spread.loosest.rel_tol > key.rel_tol:
        text += plain(f" (up to {number_text(100 * spread.loosest.rel_tol, 3)}% on some papers)")
    return text


def _slip(slip: _Slip, example_paper: str) -> Text:
    mistake, box = slip.mistake, slip.key.box
    ratio = _ratio(slip.key, mistake)
    if slip.is_constant:
        sign = value_text(mistake.value, box)
    elif slip.is_multiple and ratio:
        sign = (Maths(rf"{float(f'{ratio:.3g}'):.12g} \times {{}}"), *plain("the answer"))
    else:
        where = "" if slip.paper == example_paper else f" on paper {slip.paper}"
        wrong, right = value_text(mistake.value, box), value_text(slip.key.value, box)
        sign = plain("Such as ") + wrong + plain(" for ") + right + plain(where)
    credit = f" ({marks_in_words(mistake.marks)})" if mistake.marks else ""
    return sign + plain(credit, italic=True) + plain(": ") + inline(mistake.advice)


def common_key_note(sitting: Sitting) -> list[str]:
    """How much of the exam one candidate could give to another. Nothing, if there is only one paper."""
    surveys, papers = _surveys(sitting), len(sitting.roster.all())
    if papers < 2:
        return []
    total = sum({survey.example.number: survey.example.marks for survey in surveys}.values())
    common = [
        spread.tightest.box
        for survey in surveys
        if survey.papers == papers
        for spread in survey.boxes.values()
        if spread.is_common
    ]
    marks = sum(box.marks for box in common)
    written = sum(box.marks for box in common if not kind_of(box).is_automatic)
    which = f", of which {written:g} are for written answers" if written else ""
    return [f"The same key for everybody: {marks:g} of {total:g} marks ({marks / total:.0%}){which}."]

"""The front of a document: its titles, whose it is and, on a paper, the rubric."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from cribwright.exam.issue.page_codes import PageCode
from cribwright.render.document import Block, Cover, Document, Heading, Image, Items, Paragraph, Span, plain
from cribwright.render.documents.answers import marks_in_words
from cribwright.render.documents.rules import BARE_NUMBERS
from cribwright.render.layout.blocks import prose
from cribwright.render.layout.measure import Measure
from cribwright.render.style import Style
from cribwright.working.model.blocks import Question

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_QR_SIZE = 28  # mm

# A booklet is written on, a sheet has separate answer sheets, and a screen is typed into.
Layout = Literal["booklet", "sheet", "screen"]
_WHERE_TO_WRITE = {
    "booklet": (
        "Write in this booklet, in dark ink. Put one answer in each box, and your working in the spaces "
        "marked ‘Working’. Ask for a continuation sheet if you need more room."
    ),
    "sheet": (
        "Write only on your answer sheets, in dark ink. Numbers, ticks and formulae go in the boxes on the "
        "first sheet, and written answers and working on the sheets after it. Ask for a continuation sheet "
        "if you need more room."
    ),
    "screen": "Type one answer in each box.",
}
_CORRECTIONS = "To change an answer, cross it out and write again. Do not write on the codes in the corners."


@dataclass(frozen=True, slots=True)
class Front:
    """Plain text, but for the rubric, which is Markdown."""

    title: str
    institution: str = ""
    course: str = ""
    date: str = ""
    duration: str = ""
    rubric: str = ""
    answer_any: int | None = None
    candidate: str = ""
    name: str = ""
    link: str = ""  # where the candidate types their answers
    number_rules: tuple[str, ...] = (BARE_NUMBERS,)  # how answers must be written to earn their marks
    spare: bool = False  # it has lines on which a walk-in writes who they are
    code: PageCode | None = None  # for the pages that are written on

    @property
    def owner(self) -> str:
        """For the foot of every page."""
        if not self.candidate:
            return ""
        return f"{'Paper' if self.spare else 'Candidate'} {self.candidate}"

    @property
    def running_title(self) -> str:
        return " · ".join(filter(None, [self.course, self.title]))


def titled_document(
    kind: str, subtitle: str, front: Front, blocks: Sequence[Block], style: Style
) -> Document:
    """With its titles at the top of the first page, and no cover page."""
    whose = ", ".join(filter(None, [front.owner, front.name]))
    cover = Cover(
        front.title, front.institution, front.course, subtitle, tuple(filter(None, [front.date, whose]))
    )
    title, header = f"{front.title}: {subtitle.lower()}", f"{front.running_title} · {subtitle}"
    return Document(kind, title, tuple(blocks), style, cover, header, front.owner)


def cover_page(front: Front, questions: Sequence[Question], measure: Measure, layout: Layout) -> Cover:
    details = [front.date, front.duration and f"Time allowed: {front.duration}"]
    fields = (
        [("Paper", front.candidate), ("Candidate", "")] if front.spare else [("Candidate", front.candidate)]
    )
    rules = Items(tuple((rule,) for rule in _rules(front, questions, layout)))
    blocks = (
        Heading(plain("Instructions"), level=3),
        rules,
        *prose(front.rubric, measure),
        *_link(front.link),
    )
    return Cover(
        front.title,
        front.institution,
        front.course,
        details=tuple(filter(None, details)),
        fields=(*fields, ("Name", front.name)),
        blocks=blocks,
        whole_page=True,
    )


def _in_words(number: int) -> str:
    return _NUMBERS[number] if number < len(_NUMBERS) else str(number)


def _rules(front: Front, questions: Sequence[Question], layout: Layout) -> list[Paragraph]:
    count, marks = len(questions), [question.marks for question in questions]
    if front.answer_any and front.answer_any < count:
        chosen = _in_words(front.answer_any)
        counted = "answer counts" if front.answer_any == 1 else f"{chosen} count"
        rest = f" of the {_in_words(count)} questions. If you answer more, your best {counted}."
        choice = (Span("Answer any "), Span(chosen, bold=True), Span(rest))
        total = f"Each question carries {marks_in_words(marks[0])}. " if len(set(marks)) == 1 else ""
    else:
        several = (Span("Answer "), Span("both" if count == 2 else "all", bold=True))
        rest = " questions." if count == 2 else f" {_in_words(count)} questions."
        choice = (
            (*several, Span(rest))
            if count > 1
            else (Span("Answer "), Span("all", bold=True), Span(" parts of the question."))
        )
        total = f"The paper carries {marks_in_words(sum(marks))}. "
    sentences = [
        f"{total}The marks for each part are shown in the right margin.",
        _WHERE_TO_WRITE[layout],
        *front.number_rules,
        _CORRECTIONS if front.code else "",
    ]
    if any(question.data for question in questions):
        sentences.append("A data sheet follows the last question.")
    return [Paragraph(choice), *(Paragraph(plain(sentence)) for sentence in sentences if sentence)]


def _link(address: str) -> tuple[Block, ...]:
    if not address:
        return ()
    import segno

    code = segno.make(address, error="m", micro=False)
    side = len(code.matrix) + 8  # with the quiet border that a scanner needs
    squares = "".join(
        f"M{x + 4} {y + 4}h1v1h-1z" for y, row in enumerate(code.matrix) for x, dark in enumerate(row) if dark
    )
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_QR_SIZE}mm" height="{_QR_SIZE}mm" '
        f'viewBox="0 0 {side} {side}"><path d="{squares}"/></svg>'
    )
    return (
        Image(svg, _QR_SIZE, _QR_SIZE, "QR code of your own address for entering answers"),
        Paragraph(
            plain("Enter your answers at this address, and keep it to yourself:"), centred=True, small=True
        ),
        Paragraph((Span(address, code=True),), centred=True, small=True),
    )

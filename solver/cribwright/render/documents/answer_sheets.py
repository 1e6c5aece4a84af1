"""The sheets that are written on when the question paper is not, and spare continuation sheets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cribwright.answers.kinds import kind_of
from cribwright.latex import width_of
from cribwright.render.document import (
    AnswerBox,
    Block,
    Columns,
    Document,
    Heading,
    Maths,
    PageBreak,
    Paragraph,
    WorkingSpace,
    plain,
)
from cribwright.render.documents.answers import answer_box, marks_in_words
from cribwright.render.documents.covers import Front
from cribwright.render.documents.questions import answers_in
from cribwright.render.layout.measure import Measure, word_widths
from cribwright.render.layout.writing_room import MORE_WORKING, WORKING, with_spare_space, working_space
from cribwright.render.style import COMPACT_PRINT, NORMAL_PRINT, Style
from cribwright.working.model.blocks import Answer, Question

_COLUMNS = 6  # of a grid, in which a number takes two, and a formula three
_BOX_HEIGHT, _ROW_HEIGHT = 10.0, 19.5  # mm, at normal size
_DOTS = "\N{EN SPACE}" + "." * 44


def answer_sheets(front: Front, questions: Sequence[Question], style: Style) -> Document:
    """Numbers, ticks and formulae come first, on sheets of their own, and then words and working."""
    style = _sheet_style(style)
    measure = Measure.of(style)
    short = _short_answers(questions, measure)
    written = [block for question in questions for block in _written_answers(question, measure)]
    blocks: list[Block] = []
    if short:
        advice = "Write one final answer in each box, and nothing outside the boxes."
        blocks += [*_top("Answer sheet", advice, front), *short]
    if written:
        advice = "Write each answer in its box, and your working in the spaces marked for it."
        blocks += [PageBreak(MORE_WORKING), *_top("Written answers and working", advice, front)]
        blocks += with_spare_space(written, None)
    title = f"{front.title}: answer sheets"
    return _coded("answer-sheets", title, blocks, front, style)


def continuation_sheets(front: Front, count: int, style: Style) -> Document:
    """Two-sided sheets, each of which belongs to nobody until a candidate writes their id on it."""
    side = (
        Heading(plain("Continuation sheet")),
        Paragraph(plain(f"Candidate{_DOTS}\N{EM SPACE}Question and part{_DOTS}")),
        Paragraph(plain("Say in the answer's own box that it continues here."), small=True),
        WorkingSpace(WORKING, None),
    )
    title = f"{front.title}: continuation sheets"
    return _coded("continuation", title, (*side, PageBreak()) * 2 * count, front, _sheet_style(style))


def _sheet_style(style: Style) -> Style:
    """With no house templates, so that nothing can move a box out of the scanner's reach."""
    size = COMPACT_PRINT if style.font_size == NORMAL_PRINT else style.font_size
    return replace(
        style, font_size=size, templates=None, margin_left=14, margin_right=14, tight=size == COMPACT_PRINT
    )


def _coded(kind: str, title: str, blocks: Sequence[Block], front: Front, style: Style) -> Document:
    header, owner = front.running_title, ", ".join(filter(None, [front.owner, front.name]))
    return Document(kind, title, tuple(blocks), style, None, header, owner, front.code, filler=MORE_WORKING)


def _top(title: str, advice: str, front: Front) -> Iterator[Block]:
    """The name is only in the foot of the page, which is hidden from those who mark."""
    yield Heading(plain(title), aside=f"Your candidate id{_DOTS}" if front.spare else "")
    yield Paragraph(plain(advice), small=True, keep_with_next=True)


def _short_answers(questions: Sequence[Question], measure: Measure) -> list[Block]:
    """To stay on one sheet they give up first their headings, and then a little of their order."""
    answers = {
        question.number: [x for x in answers_in(question.blocks) if kind_of(x.box).is_automatic]
        for question in questions
    }
    headed: list[Block] = []
    for number, own in answers.items():
        headed += [Heading(plain(f"Question {number}"), level=3), *_rows(own, measure)] if own else []
    room = 1.85 * measure.style.text_height
    if sum(_ROW_HEIGHT if isinstance(block, Columns) else 7 for block in headed) < room:
        return headed
    every = [answer for own in answers.values() for answer in own]
    in_order: list[Block] = [*_rows(every, measure)]
    return in_order if len(in_order) * _ROW_HEIGHT < room else [*_rows(every, measure, open_rows=2)]


def _rows(answers: Sequence[Answer], measure: Measure, open_rows: int = 1) -> Iterator[Columns]:
    """Each box goes in the first of the last `open_rows` rows that has room for it."""
    rows: list[list[tuple[AnswerBox, int]]] = []
    for answer in answers:
        box, span = _cell(answer, measure)
        roomy = [row for row in rows[-open_rows:] if sum(taken for _, taken in row) + span <= _COLUMNS]
        if roomy:
            roomy[0].append((box, span))
        else:
            rows.append([(box, span)])
    for row in rows:
        columns: list[tuple[Block, ...]] = [(box,) for box, _ in row]
        shares = [float(span) for _, span in row]
        # What is left goes to the widest cell, but one number's box is as wide as another's.
        if (left := _COLUMNS - sum(shares)) and max(shares) > 2:
            shares[shares.index(max(shares))] += left
        elif left:
            columns, shares = [*columns, ()], [*shares, left]
        yield Columns(tuple(columns), tuple(shares), level="bottom")


def _cell(answer: Answer, measure: Measure) -> tuple[AnswerBox, int]:
    """The symbol joins the caption, so that the box has the whole width of its cell."""
    box = answer_box(answer, measure, typed=False)
    column = measure.ems / _COLUMNS
    if box.options:
        needed = sum(3.6 + sum(word_widths(option)) for option in box.options) + 1.5
        needed = min(needed, max(4 * column, 0.6 * needed))  # many options take two lines
    else:
        symbol = (Maths(answer.box.symbol),) if answer.box.symbol else ()
        caption = symbol + plain(": " if symbol and box.caption else "") + box.caption
        height = box.clear or _BOX_HEIGHT * (measure.style.font_size / COMPACT_PRINT) ** 0.5
        box = replace(box, caption=caption, symbol="", clear=round(height, 1), wide=False)
        needed = 13 + width_of(box.unit) if kind_of(answer.box).control == "number" else 24
    return box, next((span for span in (2, 3, 4) if needed <= span * column), _COLUMNS)


def _written_answers(question: Question, measure: Measure) -> Iterator[Block]:
    answers = list(answers_in(question.blocks))
    blocks: list[Block] = [
        answer_box(answer, measure, share=marks_in_words(answer.box.marks), typed=False)
        for answer in answers
        if not kind_of(answer.box).is_automatic
    ]
    caption = f"Working for question {question.number}"
    blocks += working_space([answer.box for answer in answers], question.number, measure, caption)
    if blocks:
        yield from (Heading(plain(f"Question {question.number}"), level=2), *blocks)

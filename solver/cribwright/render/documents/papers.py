"""The documents that are made from questions: papers, cribs and sheets for teaching."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from cribwright.latex import to_plain
from cribwright.parallel import in_batches
from cribwright.render.document import (
    Block,
    Columns,
    Cover,
    DisplayMaths,
    Document,
    Heading,
    Maths,
    PageBreak,
    Paragraph,
    PrintedTable,
    plain,
)
from cribwright.render.documents.answers import marks_in_words
from cribwright.render.documents.covers import Front, Layout, cover_page, titled_document
from cribwright.render.documents.data_sheet import (
    answer_rows,
    answer_table,
    answers_in_brief,
    closing_answers,
    data_sheet,
)
from cribwright.render.documents.questions import answers_in, crib_blocks, paper_blocks
from cribwright.render.layout.heights import height_of
from cribwright.render.layout.measure import Measure
from cribwright.render.layout.page_breaks import kept_with_next
from cribwright.render.layout.writing_room import MORE_WORKING, held_together, with_spare_space, with_working
from cribwright.render.markdown import text_to_plain
from cribwright.render.style import COMPACT_PRINT, NORMAL_PRINT, SMALLEST_PRINT, Style
from cribwright.working.model.blocks import Question

if TYPE_CHECKING:
    from cribwright.variants.variant import Variant

__all__ = ["Front", "answers_sheet", "crib", "examples_sheet", "paper", "problem_document", "small_print"]

_TITLES_HEIGHT = 62  # mm, with a logo and every line
_MOST_AT_FULL_SIZE = 5.7  # pages of text, which page breaks spread over the seven after the cover
_LONG_CRIB = 2.3  # pages for each question
_ANSWER_ROW = 1.65  # ems


def paper(front: Front, questions: Sequence[Question], style: Style, layout: Layout = "booklet") -> Document:
    if layout != "sheet":
        return _paper(front, questions, style, layout)
    # A long paper takes smaller type, sooner than a fifth sheet.
    document = _paper(front, questions, style := style.uncoded(), layout)
    pages = height_of(document.blocks, Measure.of(style)) / style.text_height
    if style.font_size == NORMAL_PRINT and pages > _MOST_AT_FULL_SIZE:
        return _paper(front, questions, replace(style, font_size=COMPACT_PRINT), layout)
    return document


def _paper(front: Front, questions: Sequence[Question], style: Style, layout: Layout) -> Document:
    measure = Measure.of(style)
    blocks: list[Block] = []
    for question in questions:
        # A problem's title is for the examiner, and may give away the method.
        asked = (
            _heading(question, titled=False),
            *paper_blocks(question, measure, boxes=layout != "sheet", typed=layout == "screen"),
        )
        if layout == "booklet":
            boxes = {answer.label: answer.box for answer in answers_in(question.blocks)}
            asked = (PageBreak(), *with_working(asked, boxes, question.number, measure))
        elif layout == "sheet":
            asked = held_together(asked, measure)
        if question is questions[-1]:
            ending = Paragraph(plain("END OF PAPER", bold=True), centred=True)
            asked = (*asked[:-1], kept_with_next(asked[-1]), ending)
        blocks += with_spare_space(asked, question.number) if layout == "booklet" else asked
    data = data_sheet(questions, measure)
    blocks += (PageBreak(), *data) if data and layout == "booklet" else data
    cover = cover_page(front, questions, measure, layout)
    document = Document("paper", front.title, tuple(blocks), style, cover, front.running_title, front.owner)
    if layout == "booklet" and front.code:
        return replace(document, code=front.code, filler=MORE_WORKING)
    return document


def crib(front: Front, solutions: Sequence[Question], style: Style, notes: bool = False) -> Document:
    """`notes` gives each answer its tolerance, mark scheme and usual mistakes."""
    style = style.compact()
    measure = Measure.of(style)
    blocks: list[Block] = []
    for question in solutions:
        # The first question starts a page, so its opening figures have room where they are.
        blocks += [_heading(question), *crib_blocks(question, measure, notes, "below" if blocks else "")]
    # The list only repeats what is underlined, so a crib that is long already goes without.
    pages = height_of(blocks, measure) / style.text_height
    if notes or not style.tight or pages < _LONG_CRIB * max(4, len(solutions)):
        blocks += answers_in_brief(solutions, measure)
    return titled_document("crib", "Crib", front, blocks, style)


def examples_sheet(front: Front, solutions: Sequence[Question], style: Style) -> Document:
    """The questions without boxes, their data, and the answers at the end."""
    measure = Measure.of(style)
    blocks: list[Block] = []
    for question in solutions:
        blocks += [_heading(question), *paper_blocks(question, measure, boxes=False)]
    blocks += [*data_sheet(solutions, measure), *closing_answers(solutions, measure)]
    return titled_document("examples", "Examples sheet", front, blocks, style)


def answers_sheet(front: Front, solutions: Sequence[Question], style: Style) -> Document:
    """On one page: in smaller type, and then in more columns, as the answers grow in number."""
    rows = answer_rows(solutions)
    # A fraction takes the height of two rows.
    height = len(rows) + sum(
        isinstance(answer[0], Maths) and r"\frac" in answer[0].latex for *_, answer in rows
    )
    for columns, size in [(1, 11), (1, 10), (1, 9), (2, 11), (2, 10), (2, 9), (2, 8), (3, 9), (3, 8)]:
        style = replace(style, font_size=size)
        if (height / columns + 2) * _ANSWER_ROW * style.em <= style.text_height - _TITLES_HEIGHT:
            break
    measure, depth = Measure.of(style), math.ceil(len(rows) / columns)
    block: Block
    if not rows:
        block = Paragraph(plain("Every answer in this paper is a written one. See the crib."), centred=True)
    elif columns == 1:
        block = answer_table(rows, measure)
    else:
        shares = in_batches(rows, depth)
        block = Columns(
            tuple((answer_table(share, measure.column(columns), captions=False),) for share in shares)
        )
    return titled_document("answers", "Numerical answers", front, [block], style)


def problem_document(variant: Variant) -> Document:
    """One variant for its author: the question as a candidate sees it, and then its crib."""
    style = Style()
    measure, question, solution = Measure.of(style), variant.question(), variant.solution()
    blocks = (
        _heading(question, titled=False),
        *paper_blocks(question, measure),
        *data_sheet([question], measure),
        PageBreak(),
        Heading(plain("Crib"), aside=marks_in_words(solution.marks)),
        *crib_blocks(solution, measure),
        *closing_answers([solution], measure),
    )
    cover = Cover(question.title)
    return Document("problem", question.title, blocks, style, cover, question.title, variant.problem.id)


def small_print(variant: Variant) -> list[str]:
    """Warnings for an author, about whatever is too wide for the crib or the paper to print as it stands."""
    found: dict[str, None] = {}
    solution, floor = variant.solution(), f"{SMALLEST_PRINT:g} pt"
    for document in (crib(Front(""), [solution], Style()), paper(Front(""), [solution], Style())):
        for block in document.walk():
            if isinstance(block, DisplayMaths) and block.rows:
                start = to_plain(block.rows[0].left or block.rows[0].right)
                name, remedy = f"the line for {start[:30]}", "Split it into shorter steps."
            elif isinstance(block, PrintedTable):
                start = text_to_plain((block.headings or block.rows[0])[0])
                name, remedy = f"the table headed {start[:30]}", "Shorten its cells."
            else:
                continue
            if block.scale * document.style.font_size < SMALLEST_PRINT - 0.01:
                found[f"{name} cannot be made to fit the page at {floor}. {remedy}"] = None
            elif isinstance(block, DisplayMaths) and block.has_named_parts:
                found[f"{name} would print below {floor}, so its parts are given letters. {remedy}"] = None
    return list(found)


def _heading(question: Question, titled: bool = True) -> Heading:
    title = f": {question.title}" if titled and question.title else ""
    return Heading(plain(f"Question {question.number}{title}"), aside=marks_in_words(question.marks))

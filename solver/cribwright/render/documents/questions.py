"""One question's blocks, for a paper or for a crib."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from itertools import groupby, takewhile, zip_longest

from cribwright.answers.kinds import kind_of
from cribwright.render.document import (
    AnswerBox,
    Block,
    Callout,
    DisplayMaths,
    Floats,
    Items,
    Paragraph,
    Part,
    PrintedTable,
    Text,
    plain,
)
from cribwright.render.documents.answers import (
    answer_box,
    key_text,
    margin_marks,
    marking_note,
    marks_in_words,
    stated_answer,
)
from cribwright.render.layout.blocks import image, prose, run_in, table, working
from cribwright.render.layout.figure_places import Piece, Role, in_order, placed
from cribwright.render.layout.measure import Measure
from cribwright.render.markdown import inline
from cribwright.render.style import INDENT, INSET
from cribwright.working.model import blocks as content

Plain = content.Prose | content.Line | content.Figure | content.Grid
_Boxes = Callable[[content.Answer, Measure, str, str], AnswerBox] | None  # None leaves them out

_SHORT_REMARK = re.compile(r"\w(?:(?!\$\$).){1,90}")
_SPACING = re.compile(r"\s|\\,")
_SMALLEST_TABLE = 0.9
_FEWEST_ROWS_FOLDED = 12


def content_blocks(block: Plain, measure: Measure) -> tuple[Block, ...]:
    match block:
        case content.Prose():
            return prose(block.text, measure)
        case content.Line():
            line = working(block, measure)
            return (run_in(line, measure) if measure.style.tight else line,)
        case content.Figure():
            return (image(block.picture.svg(), block.description, measure, _caption(block)),)
        case content.Grid():
            return _tables(block, measure)


@lru_cache(maxsize=256)
def _tables(grid: content.Grid, measure: Measure) -> tuple[PrintedTable, ...]:
    """A table that would have to shrink much is set in sections, each repeating its first column."""
    lines = [[inline(cell) for cell in line] for line in (grid.headings, *grid.rows)]
    if folded := _folded(grid, lines, measure):
        return (folded,)
    others = max(1, max(map(len, lines)) - 1)
    for count in range(1, others + 1):
        size = math.ceil(others / count)
        sections = [[line[:1] + line[i : i + size] for line in lines] for i in range(1, others + 1, size)]
        tables = [table(head, rows, measure, marked_row=grid.marked_row) for head, *rows in sections]
        if all(section.scale >= _SMALLEST_TABLE for section in tables):
            break
    return (replace(tables[0], caption=_caption(grid)), *tables[1:])


def _folded(grid: content.Grid, lines: list[list[Text]], measure: Measure) -> PrintedTable | None:
    """A tall, narrow table as two halves side by side, with an empty column between them."""
    head, *rows = lines
    if len(rows) < _FEWEST_ROWS_FOLDED or grid.marked_row is not None:
        return None
    whole = table(head, rows, measure, _caption(grid))
    gap, depth = 2 * measure.style.em, math.ceil(len(rows) / 2)
    if 2 * sum(whole.widths) + gap > measure.width:
        return None
    halves = zip_longest(whole.rows[:depth], whole.rows[depth:], fillvalue=((),) * len(whole.widths))
    return replace(
        whole,
        headings=whole.headings and (*whole.headings, (), *whole.headings),
        rows=tuple((*left, (), *right) for left, right in halves),
        aligns=(*whole.aligns, "left", *whole.aligns),
        widths=(*whole.widths, round(gap, 2), *whole.widths),
    )


def _caption(block: content.Figure | content.Grid) -> Text:
    gap = "\N{EN SPACE}" if block.label and block.caption else ""
    return plain(block.label, bold=True) + plain(gap) + inline(block.caption)


def answers_in(blocks: Iterable[content.Block]) -> Iterator[content.Answer]:
    for block in blocks:
        if isinstance(block, content.Answer):
            yield block
        elif isinstance(block, content.Part):
            yield from answers_in(block.blocks)


def paper_blocks(
    question: content.Question, measure: Measure, boxes: bool = True, typed: bool = True
) -> tuple[Block, ...]:
    """What a candidate sees. Working and keys are left out even if the question holds them."""
    return tuple(_asked(question.blocks, measure, partial(answer_box, typed=typed) if boxes else None, False))


def _asked(
    blocks: Sequence[content.Block], measure: Measure, boxes: _Boxes, marks_shown: bool
) -> Iterator[Block]:
    several = sum(isinstance(block, content.Answer) for block in blocks) > 1
    for block in blocks:
        if isinstance(block, content.Part):
            yield _asked_part(block, measure.less(INDENT), boxes)
        elif isinstance(block, content.Answer):
            if boxes:
                marks = "" if marks_shown else margin_marks(block.box.marks)
                share = marks_in_words(block.box.marks) if marks_shown and several else ""
                yield boxes(block, measure, marks, share)
        elif not isinstance(block, content.Line) and not block.solution:
            yield from content_blocks(block, measure)


def _asked_part(part: content.Part, measure: Measure, boxes: _Boxes) -> Part:
    """The marks of a part that has no sub-parts stand beside the last words before its first box."""
    opening = list(takewhile(lambda block: not isinstance(block, content.Answer | content.Part), part.blocks))
    rest = part.blocks[len(opening) :]
    asked = [*prose(part.prompt, measure), *_asked(opening, measure, boxes, marks_shown=False)]
    paragraphs = [(index, block) for index, block in enumerate(asked) if isinstance(block, Paragraph)]
    marks_shown = bool(paragraphs and rest) and not any(isinstance(block, content.Part) for block in rest)
    following = list(_asked(rest, measure, boxes, marks_shown))
    if paragraphs:
        index, last = paragraphs[-1]
        after = [*asked[index + 1 :], *following]
        sticky = last.keep_with_next or bool(after)
        asked[index] = replace(
            last, marks=margin_marks(part.marks) if marks_shown else "", keep_with_next=sticky
        )
    return Part(part.label, (*asked, *following))


def crib_blocks(
    question: content.Question, measure: Measure, notes: bool = True, floats: Floats | None = None
) -> tuple[Block, ...]:
    """The question's text, set off by a rule, among its working, answers and marks.

    With `notes`, each answer has a panel of its tolerance, scheme and usual mistakes; without, just its
    marks in the margin. On pages, figures stand beside the text or float: `floats` says where to, for
    those that come before the first answer and so might rise above the question's heading.
    """
    blocks = _Crib(notes, floats, {answer.box.name for answer in answers_in(question.blocks)}).blocks(
        question.blocks, measure
    )
    return blocks if floats is None else in_order(blocks, measure)


@dataclass(slots=True)
class _Crib:
    notes: bool
    floats: Floats | None
    boxes: set[str]  # their names
    underlined: set[str] = field(default_factory=set)  # the names of steps

    def blocks(
        self, blocks: Sequence[content.Block], measure: Measure, prompt: Sequence[Piece] = ()
    ) -> tuple[Block, ...]:
        floats = self.floats
        pieces = [*prompt, *self._pieces(blocks, measure)]
        if floats is not None:
            return tuple(placed(pieces, measure, floats))
        return tuple(block for piece in pieces for block in piece.blocks(measure))

    def _pieces(self, blocks: Sequence[content.Block], measure: Measure) -> list[Piece]:
        pieces: list[Piece] = []
        ends: dict[str, int] = {}  # where each underlined step is among them
        previous = None
        for is_question, run in groupby(blocks, lambda b: isinstance(b, content.Prose) and not b.solution):
            if is_question:
                text = "\n\n".join(block.text for block in run if isinstance(block, content.Prose))
                pieces.append(Piece(partial(_quoted, text), "question"))
                previous = None
                continue
            for block in run:
                if isinstance(block, content.Part):
                    pieces.append(_fixed(self._part(block, measure.less(INDENT))))
                elif isinstance(block, content.Answer):
                    self._answer(block, previous, pieces, ends)
                else:
                    if isinstance(block, content.Line) and block.final:
                        self.underlined.add(block.name)
                        ends[block.name] = len(pieces)
                    pieces.append(_piece(block))
                previous = block
        return pieces

    def _part(self, part: content.Part, measure: Measure) -> Part:
        prompt = Piece(partial(_quoted, part.prompt, leads_on=bool(part.blocks)), "question")
        return Part(part.label, self.blocks(part.blocks, measure, [prompt] if part.prompt.strip() else []))

    def _answer(
        self,
        answer: content.Answer,
        previous: content.Block | None,
        pieces: list[Piece],
        ends: dict[str, int],
    ) -> None:
        """Add the answer if the working has not given it, and then its note or its marks."""
        if (key := answer.key) is None:
            return
        self.floats = None if self.floats is None else "anywhere"
        name, is_automatic = answer.box.name, kind_of(answer.box).is_automatic
        if isinstance(previous, content.Line) and not previous.final and _says(previous, key.latex):
            pieces[-1] = _piece(previous := replace(previous, final=True))
        # An underlined line just above is this answer too, unless it is the value of some other box.
        is_above = (
            isinstance(previous, content.Line)
            and previous.final
            and bool(key.latex)
            and (kind_of(answer.box).is_formula or previous.name not in self.boxes - {name})
        )
        is_given = name in self.underlined or is_above
        if answer.model:
            pieces.append(_piece(content.Prose(answer.model, solution=True)))
        elif not is_given and (line := stated_answer(key)):
            # A short remark becomes its reason, so that the two can share a line.
            remark = previous.text if isinstance(previous, content.Prose) and previous.solution else ""
            if _SHORT_REMARK.fullmatch(remark):
                pieces[-1:], line = [], replace(line, why=remark)
            pieces.append(_piece(line))
        elif not self.notes and is_automatic and name not in ends and not is_above:
            pieces.append(_fixed(Paragraph(plain("Answer: ") + key_text(key)), role="working"))
        elif not self.notes and not is_automatic and not _is_explanation(previous):
            points = Items(tuple((Paragraph(inline(point.text)),) for point in key.scheme))
            pieces.append(_fixed(points if key.scheme else Paragraph(()), role="working"))
        if self.notes:
            pieces.append(_fixed(marking_note(answer.label, key)))
        else:
            place = ends.get(name, len(pieces) - 1)
            pieces[place] = pieces[place]._replace(blocks=partial(_marked, pieces[place], answer.box.marks))


def _says(line: content.Line, latex: str) -> bool:
    """Whether the line is this very equation, so that underlining it will do for the answer."""
    written = line.relation.join("".join(side) for side in line.sides)
    return bool(latex) and _SPACING.sub("", written) == _SPACING.sub("", latex)


def _is_explanation(block: content.Block | None) -> bool:
    return isinstance(block, content.Line) or (isinstance(block, content.Prose) and block.solution)


def _piece(block: Plain) -> Piece:
    role: Role = (
        "figure"
        if isinstance(block, content.Figure)
        else "other"
        if isinstance(block, content.Grid)
        else "working"
    )
    return Piece(partial(content_blocks, block), role)


def _fixed(block: Block, role: Role = "other") -> Piece:
    return Piece(lambda _: (block,), role)


def _marked(piece: Piece, marks: float, measure: Measure) -> tuple[Block, ...]:
    return _with_marks(piece.blocks(measure), marks)


def _with_marks(blocks: tuple[Block, ...], marks: float) -> tuple[Block, ...]:
    """Beside the last line. A line that answers two boxes has the marks of both, as in [2+1]."""
    last = blocks[-1] if blocks else None
    if isinstance(last, Paragraph | DisplayMaths):
        shown = f"{last.marks[:-1]}+{marks:g}]" if last.marks else margin_marks(marks)
        return (*blocks[:-1], replace(last, marks=shown))
    if isinstance(last, Items):
        return (*blocks[:-1], replace(last, items=(*last.items[:-1], _with_marks(last.items[-1], marks))))
    return (*blocks, Paragraph((), margin_marks(marks)))


def _quoted(markdown: str, measure: Measure, leads_on: bool = False) -> tuple[Callout]:
    blocks = list(prose(markdown, measure.less(INSET)))
    if measure.style.tight:
        blocks = [replace(block, small=True) if isinstance(block, Paragraph) else block for block in blocks]
    if leads_on and blocks and isinstance(last := blocks[-1], Paragraph):
        blocks[-1] = replace(last, keep_with_next=True)
    return (Callout(tuple(blocks), "question"),)

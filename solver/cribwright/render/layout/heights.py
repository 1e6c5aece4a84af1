"""Roughly how tall blocks are, for deciding what can share a page. The engines make the page breaks."""

import math
from collections.abc import Iterable

from cribwright.render.document import (
    AnswerBox,
    Block,
    Callout,
    Columns,
    DisplayMaths,
    Image,
    Items,
    Paragraph,
    Part,
    PrintedTable,
    Text,
    WorkingSpace,
)
from cribwright.render.layout.measure import Measure, word_widths
from cribwright.render.style import INDENT, INSET, RULING, SMALL

_LINE = 1.32  # ems
_GAP = 0.5  # between blocks, beyond that between lines


def height_of(blocks: Iterable[Block], measure: Measure) -> float:
    """In mm."""
    return sum(_height(block, measure) for block in blocks)


def _height(block: Block, measure: Measure) -> float:
    em = measure.style.em
    match block:
        case Paragraph(text):
            return _lines(text, measure) * (SMALL**2 if block.small else 1) + _GAP * em
        case DisplayMaths(rows, reason):
            ems = sum(2.9 if r"\frac" in row.left + row.right + row.answer else 1.6 for row in rows)
            return _lines(reason, measure) + (ems + _GAP) * em
        case Image():
            return block.height + _lines(block.caption, measure) + 2 * em
        case PrintedTable():
            return (1.6 * (len(block.rows) + 1) + 2) * em + _lines(block.caption, measure)
        case Items(items):
            return sum(height_of(item, measure.less(INDENT)) for item in items)
        case Callout() | Part():
            return height_of(block.blocks, measure.less(INDENT if isinstance(block, Part) else INSET))
        case Columns(columns):
            return max(height_of(column, measure.column(len(columns))) for column in columns)
        case WorkingSpace():
            return block.height + em
        case AnswerBox():
            ems = {"short": 4.2, "written": RULING * block.lines + 3.5, "sketch": 2.5}.get(block.shape, 6)
            return block.clear + ems * em
    return 3 * em


def _lines(text: Text, measure: Measure) -> float:
    return math.ceil(1.04 * sum(word_widths(text)) / measure.ems) * _LINE * measure.style.em

"""Where the figures of a worked solution go, so that they leave no page a third empty."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from cribwright.render.document import Block, Columns, DisplayMaths, Floats, Image, Part, walk
from cribwright.render.layout.heights import height_of
from cribwright.render.layout.measure import COLUMN_GAP, Measure
from cribwright.render.layout.page_breaks import kept_with_next

_WIDEST_BESIDE = 0.56  # of the line
_NARROWEST_BESIDE = 42  # mm, which a caption needs
_LEAST_FILLED = 0.12  # of the figure's height, by the text beside it
_TALLEST_FIXED, _TALLEST_BESIDE = 0.2, 0.29  # of the page's text
_DRIFT = 0.4  # likewise: how far a float commonly moves down the text

Role = Literal["figure", "question", "working", "other"]


class Piece(NamedTuple):
    """Something to be set, once it is known how wide a column it has."""

    blocks: Callable[[Measure], tuple[Block, ...]]
    role: Role


def placed(pieces: Sequence[Piece], measure: Measure, floats: Floats) -> Iterator[Block]:
    """A narrow figure goes to the left of the working after it, or to the right of the question before it.

    Any other figure floats, unless it is too short to leave much of a gap.
    """
    place = 0
    while place < len(pieces):
        piece, rest = pieces[place], pieces[place + 1 :]
        columns, taken = None, 0
        if piece.role == "figure":
            columns, taken = _beside(piece, rest, "working", measure)
        elif piece.role == "question" and rest and rest[0].role == "figure":
            has_working, _ = _beside(rest[0], rest[1:], "working", measure)
            columns, taken = (None, 0) if has_working else _beside(rest[0], [piece], "question", measure)
        blocks = (columns,) if columns else piece.blocks(measure)
        if not columns and _floats(piece, measure):
            blocks = tuple(replace(image, floats=floats) for image in blocks if isinstance(image, Image))
        elif floats and not columns and blocks and rest and _floats(rest[0], measure):
            # Were these words to move to the next page with what follows, the figure would be left behind.
            blocks = (*blocks[:-1], kept_with_next(blocks[-1], False))
        yield from blocks
        place += 1 + taken


def in_order(blocks: Sequence[Block], measure: Measure) -> tuple[Block, ...]:
    """A figure that comes soon after a floating one floats below it, so that their numbers stay in order."""
    since = math.inf  # mm of text since the last float

    def ordered(block: Block) -> Block:
        nonlocal since
        if isinstance(block, Part):
            return replace(block, blocks=tuple(map(ordered, block.blocks)))
        if isinstance(block, Image) and block.caption and since < _DRIFT * measure.style.text_height:
            block = replace(block, floats="below")
        since = 0 if isinstance(block, Image) and block.floats else since + height_of([block], measure)
        return block

    return tuple(map(ordered, blocks))


def _beside(
    figure: Piece, pieces: Sequence[Piece], role: Role, measure: Measure
) -> tuple[Columns | None, int]:
    """The figure beside as many of the pieces as it has the height for, and how many those are."""
    (image,) = figure.blocks(measure)
    assert isinstance(image, Image)
    width = max(image.width + 0.5, _NARROWEST_BESIDE)
    if width > _WIDEST_BESIDE * measure.width or image.height > _TALLEST_BESIDE * measure.style.text_height:
        return None, 0
    column = replace(measure, width=round(measure.less(COLUMN_GAP).width - width, 1))
    height = height_of([image], replace(measure, width=width))
    text: list[Block] = []
    taken = 0
    for piece in pieces:
        if piece.role != role or height_of(text, column) > 0.9 * height:
            break
        blocks = piece.blocks(column)
        if _rows(blocks) > _rows(piece.blocks(measure)) + 3 or height_of(blocks, column) > 1.3 * height:
            break
        text, taken = [*text, *blocks], taken + 1
    if height_of(text, column) < _LEAST_FILLED * height:
        return None, 0
    if role == "question":
        return Columns((tuple(text), (image,)), (column.width, width)), taken
    return Columns(((image,), tuple(text)), (width, column.width)), taken


def _rows(blocks: Sequence[Block]) -> float:
    """A formula that had to be shrunk, or to have its parts named, counts as too many."""
    return sum(
        len(block.rows) + bool(block.reason) + 100 * (block.scale < 1 or block.has_named_parts)
        if isinstance(block, DisplayMaths)
        else 1
        for block in walk(blocks)
    )


def _floats(piece: Piece, measure: Measure) -> bool:
    image = piece.blocks(measure)[0] if piece.role == "figure" else None
    tallest = _TALLEST_FIXED * measure.style.text_height
    return isinstance(image, Image) and bool(image.caption) and image.height > tallest

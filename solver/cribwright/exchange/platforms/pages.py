"""A variant's question, data and crib as blocks for a platform's page."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeGuard

from cribwright.render.document import (
    AnswerBox,
    Block,
    Callout,
    Heading,
    Image,
    Paragraph,
    Part,
    plain,
    walk,
)
from cribwright.render.documents.data_sheet import data_sheet
from cribwright.render.documents.questions import crib_blocks, paper_blocks
from cribwright.render.layout.measure import Measure
from cribwright.render.style import Style
from cribwright.variants.variant import Variant
from cribwright.working.model.keys import Key

MEASURE = Measure.of(Style())
_UNITS_IN_WORKING = "The working puts numbers into formulae in SI units, except where it names others."

Blocks = tuple[Block, ...]


@dataclass(frozen=True, slots=True)
class Page:
    question: Blocks
    data: Blocks
    crib: Blocks  # less the question's figures, since a platform shows the question above it
    keys: dict[str, Key]  # by label, in paper order

    def by_box(self) -> Iterator[tuple[str, Blocks, Blocks]]:
        """Each box's label, with the stretches of the question and of the crib that lead up to it."""
        asked = _stretches(self.question, lambda block: isinstance(block, AnswerBox))
        return zip(self.keys, asked, _stretches(self.crib, self.is_answer), strict=True)

    def is_answer(self, block: Block) -> TypeGuard[Callout]:
        """Whether this block of the crib is the one that states a box's answer and marks."""
        return isinstance(block, Callout) and any(block.title[:1] == plain(x, bold=True) for x in self.keys)


def page_of(variant: Variant, number: int) -> Page:
    question = variant.question(number)
    asked = paper_blocks(question, MEASURE)
    shown = {block for block in walk(asked) if isinstance(block, Image)}
    crib = edited(
        crib_blocks(variant.solution(number), MEASURE),
        lambda block: () if isinstance(block, Image) and block in shown else (block,),
    )
    return Page(
        (Heading(plain(question.title)), *asked),
        data_sheet([question], MEASURE),
        (remark(_UNITS_IN_WORKING), *crib),
        {key.box.label(number): key for key in variant.keys},
    )


def remark(text: str) -> Paragraph:
    """Words of ours to the student, set apart from the author's."""
    return Paragraph(plain(text, italic=True))


def edited(blocks: Iterable[Block], edit: Callable[[Block], Blocks]) -> Blocks:
    """With every block, in parts too, replaced by what `edit` makes of it."""
    return tuple(
        new
        for block in blocks
        for new in (
            (replace(block, blocks=edited(block.blocks, edit)),) if isinstance(block, Part) else edit(block)
        )
    )


def _stretches(blocks: Blocks, is_end: Callable[[Block], bool]) -> list[Blocks]:
    *ended, rest = _cut(blocks, is_end)
    return [*ended[:-1], ended[-1] + rest] if ended else []


def _cut(blocks: Blocks, is_end: Callable[[Block], bool]) -> list[Blocks]:
    """Cut after each end, even inside a part. The last piece is what follows the last end."""
    pieces: list[Blocks] = [()]
    for block in blocks:
        if isinstance(block, Part):
            first, *others = [
                (replace(block, blocks=piece),) if piece else () for piece in _cut(block.blocks, is_end)
            ]
            pieces[-1] += first
            pieces += others
        else:
            pieces[-1] += (block,)
            if is_end(block):
                pieces.append(())
    return pieces

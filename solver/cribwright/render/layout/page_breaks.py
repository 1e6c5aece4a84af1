"""Where a page may not end. Every engine follows this."""

from dataclasses import replace

from cribwright.render.document import (
    AnswerBox,
    Block,
    Callout,
    Columns,
    DisplayMaths,
    Heading,
    Image,
    Paragraph,
    Part,
    PrintedTable,
    WorkingSpace,
)

_Keepable = Paragraph | AnswerBox | DisplayMaths | Image | PrintedTable | WorkingSpace | Columns


def stays_with(block: Block, following: Block | None) -> bool:
    """Whether `block` belongs on the same page as the start of whatever comes next."""
    match block:
        case Heading():
            return True
        case Paragraph(keep_with_next=False):  # which introduces a table that has no caption
            return isinstance(following, PrintedTable) and not following.caption
        case DisplayMaths(keep_with_next=False):  # an answer, and its marks
            return isinstance(following, Callout) and bool(following.marks)
        case Callout(blocks):
            return bool(blocks) and isinstance(blocks[-1], Paragraph) and blocks[-1].keep_with_next
    return isinstance(block, _Keepable) and block.keep_with_next


def kept_with_next(block: Block, kept: bool = True) -> Block:
    if isinstance(block, Part | Callout) and block.blocks:
        return replace(block, blocks=(*block.blocks[:-1], kept_with_next(block.blocks[-1], kept)))
    if isinstance(block, PrintedTable) and block.breakable:
        return block
    return replace(block, keep_with_next=kept) if isinstance(block, _Keepable) else block

"""Where a page may not end."""

from cribwright.render.document import (
    AnswerBox,
    Block,
    Callout,
    DisplayMaths,
    Heading,
    Paragraph,
    PrintedTable,
)


def stays_with(block: Block, following: Block | None) -> bool:
    """Whether `block` belongs on the same page as the start of whatever comes next."""
    match block:
        case Heading():
            return True
        case Paragraph(keep_with_next=False):  # which introduces a table that has no caption
            return isinstance(following, PrintedTable) and not following.caption
        case Paragraph() | AnswerBox():
            return block.keep_with_next
        case DisplayMaths():  # an answer, and its marks
            return isinstance(following, Callout) and bool(following.marks)
        case Callout(blocks):
            return bool(blocks) and isinstance(blocks[-1], Paragraph) and blocks[-1].keep_with_next
    return False

"""Pages that are written on: where the working goes, and what stays together around it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from cribwright.answers.kinds import kind_of
from cribwright.render.document import AnswerBox, Block, PageBreak, Paragraph, Part, WorkingSpace
from cribwright.render.layout.heights import height_of
from cribwright.render.layout.measure import Measure
from cribwright.render.layout.page_breaks import kept_with_next, stays_with
from cribwright.render.style import INDENT
from cribwright.working.model.keys import Box

WORKING = "Working"
MORE_WORKING = "Extra space for working. Say which question it is for."
_HEIGHT_PER_MARK = 7  # mm
_LEAST_HEIGHT = 16
_TALLEST_SPACE = 0.45  # of the page's text
_TALLEST_GROUP = 0.86  # likewise, which leaves room for a heading and the prompt of a parent part


def working_space(boxes: Sequence[Box], question: int, measure: Measure, caption: str) -> list[WorkingSpace]:
    """Room to work these boxes out. A written answer is its own working, and a lone tick needs none."""
    worked = [box for box in boxes if kind_of(box).is_automatic]
    marks = sum(box.marks for box in worked)
    if marks <= 1 and all(kind_of(box).control == "options" for box in worked):
        return []
    height = min(max(_LEAST_HEIGHT, _HEIGHT_PER_MARK * marks), _TALLEST_SPACE * measure.style.text_height)
    return [WorkingSpace(caption, question, round(height, 1), stretch=marks or 1)]


def with_working(
    blocks: Sequence[Block], boxes: Mapping[str, Box], question: int, measure: Measure
) -> tuple[Block, ...]:
    """Each part gets room for working above its boxes, and stays on one page if it can."""
    own = [boxes[block.label] for block in blocks if isinstance(block, AnswerBox)]
    space = working_space(own, question, measure, WORKING)
    roomy: list[Block] = []
    for block in blocks:
        if isinstance(block, Part):
            block = replace(block, blocks=with_working(block.blocks, boxes, question, measure.less(INDENT)))
        elif isinstance(block, AnswerBox) and kind_of(boxes[block.label]).is_automatic:
            roomy, space = [*roomy, *space], []
        roomy.append(block)
    return held_together(roomy, measure)


def held_together(blocks: Sequence[Block], measure: Measure) -> tuple[Block, ...]:
    """Words, figures and working stay with the boxes that follow them, as far as a page will hold."""
    held, below = list(blocks), 0.0
    for place in reversed(range(len(blocks))):
        block, following = blocks[place], blocks[place + 1] if place + 1 < len(blocks) else None
        height = height_of([block], measure)
        fits = below + height <= _TALLEST_GROUP * measure.style.text_height
        if following is None or isinstance(block, Part) or isinstance(following, Part):
            below = height
        elif isinstance(following, WorkingSpace) and isinstance(block, Paragraph) and not fits:
            # A prompt may be parted from its boxes, but not from its working as well.
            held[place : place + 2] = kept_with_next(block), kept_with_next(following, False)
            below = height + following.height
        else:
            held[place] = kept_with_next(block, fits)
            below = height + below * fits
    return tuple(held)


def with_spare_space(blocks: Sequence[Block], question: int | None) -> tuple[Block, ...]:
    """Wherever a page could end, a working space that appears only if the page does end there."""
    # Each stretches so much more than the one before, and so much less than the room for a part's
    # working, that whatever is left on a page goes to that room, or else to the last of these.
    stretches = (min(1e-3, 1e-120 * 30.0 ** min(rank, 80)) for rank in count())

    def spaced(blocks: Sequence[Block]) -> Iterator[Block]:
        has_room = False  # the run of blocks in hand has working space, which will take what is left
        for block, following in zip(blocks, [*blocks[1:], None], strict=False):
            if isinstance(block, Part):
                yield replace(block, blocks=tuple(spaced(block.blocks)))
                continue
            yield block
            has_room |= isinstance(block, PageBreak | WorkingSpace)
            if not stays_with(block, following):
                if not has_room:
                    yield WorkingSpace(WORKING, question, stretch=next(stretches))
                has_room = False

    return tuple(spaced(blocks))

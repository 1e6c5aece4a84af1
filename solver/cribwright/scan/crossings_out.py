"""Telling a number that has been struck out from one that stands.

The recogniser reads straight through a crossing-out, so this looks at the ink instead. Figures stand side by
side, taller than they are wide. Whatever strikes them out must join them, run across them or fill them.
"""

import cv2
import numpy as np

from cribwright.scan.cleaning import Pixels, blots, grown


def is_crossed_out(mask: Pixels, figures: int) -> bool:
    """`mask` is the writing, cut close, and `figures` is how many digits were read in it."""
    width = mask.shape[1]
    numbers, rows = blots(mask)
    widest = int(rows[:, 2].argmax())
    span, tall = rows[widest, 2], _figure_height(mask)
    # The share of the writing that one blot holds, counted in figures. Two may touch by chance.
    joined = figures * span / width
    stroke = _longest_stroke(grown(mask, 1)) - 2
    return bool(
        span > 2.4 * tall
        or joined > 2.7
        or stroke > 1.45 * tall
        or (stroke > 1.05 * tall and figures * stroke / width > 1.7)
        or (figures <= 2 and span > 0.9 * width and _is_overdrawn(numbers == widest, figures))
        or _is_blotted(mask, tall)
    )


def glyph_count(mask: Pixels) -> int:
    """How many marks of some size stand side by side, with clear paper between them."""
    columns = mask.sum(axis=0)
    edges = np.flatnonzero(np.diff(columns > 0, prepend=False, append=False))
    sizes = np.array([columns[start:end].sum() for start, end in zip(edges[::2], edges[1::2], strict=True)])
    return int((sizes > 0.15 * sizes.max()).sum())


def _figure_height(mask: Pixels) -> float:
    """Taken over short stretches, since a slanting line or a raised power makes the whole taller."""
    height = mask.shape[0]
    spread = cv2.dilate(mask.astype(np.uint8), np.ones((1, max(1, height // 3)), np.uint8))
    spans = height - spread[::-1].argmax(axis=0) - spread.argmax(axis=0)
    return float(np.percentile(spans[spread.any(axis=0)], 75))


def _longest_stroke(mask: Pixels) -> int:
    """How far to the right one can go within the ink, never climbing or falling more steeply than 1 in 1."""
    reach, longest = np.zeros(mask.shape[0] + 2, int), 0
    for column in mask.T:
        reach[1:-1] = (np.maximum(np.maximum(reach[:-2], reach[2:]), reach[1:-1]) + 1) * column
        longest = max(longest, int(reach.max()))
    return longest


def _is_overdrawn(blot: Pixels, figures: int) -> bool:
    """A line through one or two figures is short. But it joins two, and makes one wide or full of loops."""
    _, _, width, height = cv2.boundingRect(blot.astype(np.uint8))
    gaps = blots(np.pad(~blot, 1, constant_values=True))[1]
    loops = int((gaps[:, 4] > 3).sum()) - 1
    return figures == 2 or width > 0.95 * height or loops > 2


def _is_blotted(mask: Pixels, tall: float) -> bool:
    """Whether some patch, about the size of a figure, is nearly all ink."""
    side = max(3, round(0.65 * tall))
    cover = cv2.blur(mask.astype(np.float32), (side, side), borderType=cv2.BORDER_CONSTANT)
    return bool(cover.max() > 0.88)

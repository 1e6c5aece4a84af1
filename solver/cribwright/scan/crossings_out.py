"""Telling a number that has been struck out, or a tick that has been cancelled, from one that stands.

The recogniser reads straight through a crossing-out, so this looks at the ink instead. Figures may touch, but
a stroke cannot be followed through several of them, and they enclose only so many loops. A line that strikes
them out is such a stroke, and a scribble makes more loops or leaves a blot.
"""

import cv2
import numpy as np

from cribwright.scan.cleaning import Pixels, blots, grown

_LOOPS = {"0": 1, "4": 1, "6": 1, "8": 2, "9": 1, "e": 1}
_SLOPES = np.tan(np.radians(np.arange(-30, 31, 3)))


def is_crossed_out(shade: Pixels, number: str) -> bool:
    """`shade` is the writing at full contrast, and `number` is what was read in it."""
    # Figures that merely stand close are parted by keeping only the middle of each stroke.
    smooth = cv2.GaussianBlur(shade, (0, 0), 0.5)
    mask = smooth > 0.45
    if not mask.any():
        return False
    if _is_lightly_struck(smooth > 0.14, mask):
        return True
    x, y, width, height = cv2.boundingRect(mask.astype(np.uint8))
    mask = mask[y : y + height, x : x + width]
    tall = _figure_height(mask)
    spare_loops = _loops(mask) - sum(_LOOPS.get(character, 0) for character in number)
    joined = blots(mask)[1][:, 2].max() / width
    is_worth_tracing = joined * width > min(1.5 * tall, 0.75 * width)
    stroke, line = (_longest_stroke(mask), _longest_line(mask)) if is_worth_tracing else (0, 0)
    if line > 1.8 * tall or stroke > 2.4 * tall or spare_loops > 2 or _is_blotted(mask, tall):
        return True
    if len(number) == 1:
        return width > 0.95 * tall or spare_loops > 0
    return bool(joined > 0.93 or (joined > 0.8 and (spare_loops > 0 or stroke > 0.75 * width)))


def is_cancelled(mask: Pixels, filled: float) -> bool:
    """Whether the mark in a tick box is more than a tick or a cross. `filled` is the share that it covers."""
    # A line across a tick or a cross meets ink twice at most.
    crossings = (np.diff(x, axis=0, prepend=False).sum(axis=0) / 2 for x in (mask, mask.T))
    return filled > 0.6 or _loops(mask) > 0 or any((counts > 2).mean() > 0.12 for counts in crossings)


def _is_lightly_struck(light: Pixels, dark: Pixels) -> bool:
    """A quick line is fainter than the figures. It shows as light ink, clear of them, that joins them."""
    height, width = dark.shape
    clear_of_them = (light & ~grown(dark, 2)).sum()
    return bool(
        clear_of_them > 0.012 * height**2 + 0.08 * width and blots(light)[1][:, 2].max() > 0.85 * width
    )


def _loops(mask: Pixels) -> int:
    paper = blots(np.pad(~mask, 1, constant_values=True))[1]
    return int((paper[:, 4] > 2).sum()) - 1


def _is_blotted(mask: Pixels, tall: float) -> bool:
    """Whether some patch, about the size of a figure, is nearly all ink."""
    side = max(3, round(0.65 * tall))
    cover = cv2.blur(mask.astype(np.float32), (side, side), borderType=cv2.BORDER_CONSTANT)
    return bool(cover.max() > 0.88)


def _longest_line(mask: Pixels) -> int:
    """The width of the longest straight run of ink. Each slope is sheared level in turn."""
    height, width = mask.shape
    thick, longest = cv2.dilate(mask.astype(np.uint8), np.ones((3, 1), np.uint8)), 0
    for slope in _SLOPES[np.abs(_SLOPES) * width < 2.5 * height]:
        rise = abs(slope) * width
        shear = np.array([(1, 0, 0), (slope, 1, rise if slope < 0 else 0)])
        level = cv2.warpAffine(thick, shear, (width + 1, height + round(rise) + 1), flags=cv2.INTER_NEAREST)
        longest = max(longest, int(np.diff(np.flatnonzero(level == 0), prepend=-1).max()) - 1)
    return longest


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

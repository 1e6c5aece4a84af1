"""Taking out what the scanner or the camera put in: uneven light, the paper's colour, and streaks."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]

PAPER = 240  # the level of clean paper after `evenly_lit`. Below white, so that the noise can be measured

_SHRINK = 8
_WIDEST_INK = 13  # in shrunken pixels, each about a millimetre
_WIDEST_STREAK = 20  # pixels


def evenly_lit(image: Pixels) -> Pixels:
    """Divide by the brightness that the paper would have with nothing on it."""
    height, width = image.shape
    small = cv2.resize(image, (width // _SHRINK + 1, height // _SHRINK + 1), interpolation=cv2.INTER_LINEAR)
    paper = cv2.morphologyEx(cv2.medianBlur(small, 3), cv2.MORPH_CLOSE, square(_WIDEST_INK))
    # A blot that is too wide to close over must stay dark.
    paper = np.maximum(cv2.blur(paper, (3, 3)), max(1, int(0.35 * np.percentile(paper, 90))))
    return cv2.divide(image, cv2.resize(paper, (width, height)), scale=PAPER)


def without_streaks(image: Pixels) -> tuple[Pixels, Pixels | None]:
    """The image with any dark line that runs its whole length painted out, and a mask of the broad ones.

    Each pixel of a streak takes the lighter of its neighbours on the two sides, so a stroke that crosses the
    streak stays whole and one that only touches it does not spread.
    """
    cleaned, hidden = image, None
    for is_across in (False, True):
        for start, end in _streaks(image.T if is_across else image):
            cleaned = image.copy() if cleaned is image else cleaned
            view = cleaned.T if is_across else cleaned
            view[:, start:end] = np.minimum(PAPER, np.maximum(view[:, start - 1], view[:, end]))[:, None]
            if end - start > 10:
                hidden = np.zeros_like(image) if hidden is None else hidden
                (hidden.T if is_across else hidden)[:, start:end] = 255
    return cleaned, hidden


def _streaks(image: Pixels) -> list[tuple[int, int]]:
    """Ranges of columns. No printed line is as long, since a page has margins."""
    is_dark = (cv2.erode(np.ascontiguousarray(image[::16]), np.ones((1, 3), np.uint8)) < 0.92 * PAPER).mean(
        axis=0
    ) > 0.88
    edges = np.flatnonzero(np.diff(is_dark, prepend=False, append=False))
    return [
        (int(start) - 1, int(end) + 1)
        for start, end in zip(edges[::2], edges[1::2], strict=True)
        if start > 1 and end < len(is_dark) - 1 and end - start <= _WIDEST_STREAK
    ]


def darkness(image: Pixels) -> Pixels:
    """0 for paper and 1 for black."""
    return 1 - image.astype(np.float32) / PAPER


def square(side: int) -> Pixels:
    return np.ones((side, side), np.uint8)


def grown(mask: Pixels, pixels: int) -> Pixels:
    return cv2.dilate(mask.astype(np.uint8), square(2 * pixels + 1)).astype(bool)


def blots(mask: Pixels) -> tuple[Pixels, Pixels]:
    """Each pixel's blot, from 1, and a row of (x, y, width, height, area) for each. Row 0 is all zeros."""
    # Most of a box is bare paper, which it would take longer to count than the ink.
    x, y, width, height = cv2.boundingRect(ink := mask.astype(np.uint8))
    numbers, window = np.zeros(mask.shape, np.int32), np.s_[y : y + height + 1, x : x + width + 1]
    _, numbers[window], rows, _ = cv2.connectedComponentsWithStats(ink[window], connectivity=8)
    rows[:, :2] += (x, y)
    rows[0] = 0
    return numbers, rows


def cut(image: Pixels, x: int, y: int, width: int, height: int, fill: int = PAPER) -> Pixels:
    """A part of the image, which may reach over its edges."""
    part = np.full((height, width), fill, image.dtype)
    inside = image[max(y, 0) : max(y + height, 0), max(x, 0) : max(x + width, 0)]
    top, left = max(-y, 0), max(-x, 0)
    part[top : top + inside.shape[0], left : left + inside.shape[1]] = inside
    return part

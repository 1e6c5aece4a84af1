"""What a candidate has added in and around one box: the scan, less what was printed there."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from cribwright.exam.scans.pages import Area
from cribwright.scan.cleaning import Pixels, blots, cut, darkness, grown
from cribwright.scan.printed import SCALE

_MM2 = SCALE * SCALE
_SLACK = 3 * SCALE  # how far a curled page may move a box from where the codes put it
_SPECK = 0.35 * _MM2  # dust is smaller, and any stroke is larger
_STRAY = 0.6 * _MM2  # a minus sign in front of the box is larger
_OVERHANG = (1.5 * SCALE, 2.5 * SCALE)  # how far writing may run over the frame: sideways, and up or down
_TICKS_OVERHANG = (3.5 * SCALE, 3.5 * SCALE)


class Margins(NamedTuple):
    """How far from a box, in mm, ink is taken to be about it."""

    left: float
    right: float
    above: float
    below: float

    def around(self, area: Area) -> Area:
        x, y, width, height = area
        return Area(
            x - self.left, y - self.above, width + self.left + self.right, height + self.above + self.below
        )


class AlignedPage(NamedTuple):
    scan: Pixels
    blank: Pixels
    hidden: Pixels | None  # where a broad streak was painted out
    boxes: Sequence[Area]

    @property
    def size(self) -> tuple[float, float]:
        return self.blank.shape[1] / SCALE, self.blank.shape[0] / SCALE


@dataclass(frozen=True, slots=True)
class Ink:
    shade: Pixels  # the darkness of the writing, and 0 elsewhere
    mask: Pixels
    strength: float  # the darkness of its strokes; 0 if there are none
    has_traces: bool  # something is in the box, though it may be too faint or broken to be called writing
    is_outside: bool  # there is ink beside the box, or running out of it
    frame_seen: float  # the share of the printed frame that shows in the scan
    is_streaked: bool
    filled: float  # the share of the inside that is inked


def ink_at(page: AlignedPage, area: Area, margins: Margins) -> Ink:
    x, y, width, height = _pixels(margins.around(area))
    printed = cut(page.blank, x, y, width, height, 255) < 235
    dx, dy = _shift(page, area)
    shade = darkness(cut(page.scan, x + dx, y + dy, width, height))
    smooth = cv2.GaussianBlur(shade, (0, 0), 0.9)
    inside = _filled_in(printed.shape, [area], x, y, 0)
    rim = _filled_in(printed.shape, [area], x, y, 3) & ~_filled_in(printed.shape, [area], x, y, -3)
    # The box is where the scan was matched, so print further from it needs a wider berth.
    near_print = grown(printed, 6)
    unprinted = ~np.where(inside | rim, grown(printed, 3), near_print)
    clear = inside & unprinted

    paper = smooth[unprinted][::7]
    level, lighter = np.percentile(paper, (50, 16)) if paper.size else (0.0, 0.0)
    smooth = smooth - level
    faintest = max(0.05, 5 * float(level - lighter))
    seen = smooth > faintest
    # In a soft scan, print has a faint halo.
    unexplained = seen & (~near_print | (smooth > 0.25))
    traces, sizes = blots(unexplained & clear)
    strokes = smooth[_are_strokes(sizes).take(traces)]
    strength = float(np.percentile(strokes, 90)) if strokes.size else 0.0

    dark = smooth > max(faintest, min(0.4 * strength, 0.22) if strength > 0.2 else 0.12)
    added = dark & unprinted
    # A stroke that crosses the frame is still one stroke, though taking out the frame has cut it.
    numbers, rows = blots(dark & grown(added, 7))
    is_own = _touching(numbers, len(rows), added & inside)
    neighbours = _filled_in(printed.shape, [box for box in page.boxes if box != area], x, y, 0)
    is_large = np.bincount(numbers[added], minlength=len(rows)) >= _STRAY
    is_stray = is_large & ~is_own & ~_touching(numbers, len(rows), neighbours & added)
    mask = _writing(is_own.take(numbers) & _bridged(added))
    # Lighter strokes that touch the writing are kept with it, since they may strike it out.
    touched = _touching(traces, len(sizes), mask).take(traces)
    frame = printed & rim
    return Ink(
        np.where(grown(mask, 1) | touched, np.clip(shade - level, 0, 1), 0),
        mask,
        strength if mask.any() else 0,
        bool(strokes.size) or _is_speckled(unexplained, clear, unprinted & ~inside),
        bool(is_stray.any()) or _overhangs(mask, area, x, y),
        float(grown(seen, 2)[frame].mean()) if frame.any() else 0,
        page.hidden is not None and bool(cut(page.hidden, x + dx, y + dy, width, height, 0)[inside].any()),
        float((smooth[clear] > strength / 2).mean()) if strength else 0,
    )


def _pixels(area: Area) -> tuple[int, int, int, int]:
    x, y, width, height = (round(length * SCALE) for length in area)
    return x, y, width, height


def _shift(page: AlignedPage, area: Area) -> tuple[int, int]:
    """How far the box's frame, with the print beside it, lies from its printed place."""
    x, y, width, height = _pixels(Margins(6, 6, 2, 2).around(area))
    printed = 255 - cut(page.blank, x, y, width, height, 255)
    scan = 255 - cut(page.scan, x - _SLACK, y - _SLACK, width + 2 * _SLACK, height + 2 * _SLACK)
    # Heavy writing must not count for more than a thin frame does.
    scores = cv2.matchTemplate(np.minimum(scan, 110), printed, cv2.TM_CCOEFF)
    dx, dy = cv2.minMaxLoc(scores)[3]
    return dx - _SLACK, dy - _SLACK


def _filled_in(shape: tuple[int, ...], areas: Sequence[Area], left: int, top: int, grow: int) -> Pixels:
    mask = np.zeros(shape, bool)
    for x, y, width, height in map(_pixels, areas):
        rows = slice(max(0, y - top - grow), max(0, y - top + height + grow))
        mask[rows, max(0, x - left - grow) : max(0, x - left + width + grow)] = True
    return mask


def _bridged(added: Pixels) -> Pixels:
    """With the gaps closed that taking out the frame leaves in a stroke which crosses it."""
    upright, level = (
        cv2.morphologyEx(added.astype(np.uint8), cv2.MORPH_CLOSE, np.ones(shape, np.uint8)) > 0
        for shape in ((13, 1), (1, 13))
    )
    closed: Pixels = upright | level
    return closed


def _touching(numbers: Pixels, count: int, region: Pixels) -> Pixels:
    touches = np.bincount(numbers[region], minlength=count) > 0
    touches[0] = False
    return touches


def _are_strokes(rows: Pixels) -> Pixels:
    are: Pixels = (rows[:, 4] >= _SPECK) & (rows[:, 2:4].max(axis=1) > 1.4 * SCALE)
    return are


def _writing(ink: Pixels) -> Pixels:
    """Without the dust. A dot is kept only among the strokes, where it may be a decimal point."""
    numbers, rows = blots(ink)
    (left, top, width, height, size), is_stroke = rows.T, _are_strokes(rows)
    if not is_stroke.any():
        return np.zeros_like(ink)
    is_among = (
        (left > left[is_stroke].min() - 3 * SCALE)
        & (left < (left + width)[is_stroke].max())
        & (top + height > top[is_stroke].min())
        & (top < (top + height)[is_stroke].max() + SCALE)
    )
    kept: Pixels = (is_stroke | (is_among & (size >= 0.1 * _MM2))).take(numbers)
    return kept


def _is_speckled(dark: Pixels, inside: Pixels, outside: Pixels) -> bool:
    """Pencil that is scanned in black and white leaves only dots, but more than there are around the box."""
    within, without = (len(blots(dark & region)[1]) - 1 for region in (inside, outside))
    expected = without * inside.sum() / max(1, outside.sum())
    return bool(within > 2 + expected + 4 * np.sqrt(expected))


def _overhangs(mask: Pixels, area: Area, left: int, top: int) -> bool:
    x, y, width, height = _pixels(area)
    ink_x, ink_y, ink_width, ink_height = cv2.boundingRect(mask.astype(np.uint8))
    sideways = max(x - left - ink_x, ink_x + ink_width - (x - left + width))
    upright = max(y - top - ink_y, ink_y + ink_height - (y - top + height))
    limits = _OVERHANG if width > 10 * SCALE else _TICKS_OVERHANG
    return bool(ink_width) and (sideways > limits[0] or upright > limits[1])

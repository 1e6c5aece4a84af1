"""Whether two scans of a page are of the same sheet, or of two sheets that were printed alike."""

from pathlib import Path

import cv2
import numpy as np

from cribwright.exam.scans.images import opened_page
from cribwright.exam.scans.pages import ScannedPage, pages_printed_as
from cribwright.exam.store.sitting import Sitting
from cribwright.scan.cleaning import Pixels, blots, cut, grown
from cribwright.scan.printed import SCALE

_TILE = 30 * SCALE
_SLACK = 2 * SCALE
_MARGIN = 22 * SCALE  # where staples, torn corners and the scanner's shadows are
_MOST_IN_A_BOX = 1.2  # mm² of ink that only one scan has: less than one stroke of a figure
_MOST_ON_A_PAGE = 45  # less than a line of working


def earlier_scan(sitting: Sitting, page: ScannedPage) -> ScannedPage | None:
    """A scan of this very side, if the sitting has one: for choice, one that is in a script."""
    scans = sorted(pages_printed_as(sitting, page.paper, page.page), key=lambda x: x.state == "placed")
    sides = {x.side: x for x in scans}
    return next((x for x in sides.values() if _is_same_side(sitting.folder, x, page)), None)


def _is_same_side(folder: Path, first: ScannedPage, second: ScannedPage) -> bool:
    """In doubt they differ, since a person then compares them."""
    if not (first.aligned and second.aligned):
        return False
    if first.image == second.image:
        return True
    for pair in zip(first.readings, second.readings, strict=False):
        is_clear = all(not x.doubt and (x.confidence > 0.8 or not x.inked) for x in pair)
        if is_clear and pair[0].text != pair[1].text:
            return False
    one, other = (np.asarray(opened_page(folder / (x.unstreaked or x.image))) for x in (first, second))
    if one.shape != other.shape:
        return False
    for reading in first.readings:
        x, y, width, height = (round(length * SCALE) for length in reading.area)
        if _unshared(one, other, (x, y, width, height)) > _MOST_IN_A_BOX * max(
            1, width * height / _TILE**2 / 2
        ):
            return False
    rows, columns = (range(_MARGIN, side - _MARGIN - _TILE // 2, _TILE) for side in one.shape)
    return sum(_unshared(one, other, (x, y, _TILE, _TILE)) for x in columns for y in rows) <= _MOST_ON_A_PAGE


def _unshared(first: Pixels, second: Pixels, window: tuple[int, int, int, int]) -> float:
    """The area of the strokes, in mm², that are dark in one scan and have nothing near them in the other."""
    x, y, width, height = window
    one = 255 - cut(first, x, y, width, height, 255)
    around = 255 - cut(second, x - _SLACK, y - _SLACK, width + 2 * _SLACK, height + 2 * _SLACK, 255)
    dx, dy = cv2.minMaxLoc(cv2.matchTemplate(around, one, cv2.TM_CCOEFF))[3]
    other = around[dy : dy + height, dx : dx + width]
    only = ((one > 80) & ~grown(other > 40, 3)) | ((other > 80) & ~grown(one > 40, 3))
    sizes = blots(only[4:-4, 4:-4])[1][:, 4] / SCALE**2
    return float(sizes[sizes > 0.4].sum())

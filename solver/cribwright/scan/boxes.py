"""Reading the boxes of an aligned page, and saying why any of them needs a person."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from cribwright.answers.kinds import kind_of
from cribwright.exam.scans.pages import Area
from cribwright.scan.cleaning import Pixels
from cribwright.scan.crossings_out import glyph_count, is_crossed_out
from cribwright.scan.ink import AlignedPage, Ink, Margins, ink_at
from cribwright.scan.printed import Place
from cribwright.scan.recogniser import Recognised, recognise
from cribwright.working.model.keys import Box

_BESIDE_A_LINE = Margins(12, 22, 5, 5)  # on the right it reaches past the printed unit
_BESIDE_A_SPACE = Margins(5, 5, 4, 6)
_BESIDE_A_TICK = Margins(3, 25, 3, 3)  # it takes in the option's words, which may be ringed or struck out
_FAINT = 0.22
_SURE = 0.9  # a reading that is not worth a second look
_FULL_TICK = 0.68  # the share of a tick box that a tick or a cross can fill
_UNIT = re.compile(
    r"[-+]?[\d.,]*\d[\d.,]*(\s*[ex×]\s*[-+]?\d+)?(\s+[^\d\s.,]|\s*[ac-fhjkmnprtu-wyAC-FHJ-NPRT-Wµμ°%Ω])"
)

FAINT = "The writing is faint."
OUTSIDE = "There is ink outside the box."
CROSSED_OUT = "Something may be crossed out."


class Seen(NamedTuple):
    """The last four fields of a `BoxReading`."""

    inked: bool
    text: str = ""
    confidence: float = 0
    doubt: str = ""


def read_box(page: AlignedPage, box: Box, places: Sequence[Place], decimal_comma: bool) -> tuple[Area, Seen]:
    """What to show of the box, and what is in it. It has one place, or one for each option."""
    control = kind_of(box).control
    margins = {"options": _BESIDE_A_TICK, "text": _BESIDE_A_SPACE}.get(control, _BESIDE_A_LINE)
    inks = [ink_at(page, place.area, margins) for place in places]
    shown = _enclosing([margins.around(place.area) for place in places], page)
    if not any(ink.strength for ink in inks):
        doubt = next(filter(None, map(_doubt_of_emptiness, inks)), "")
        return shown, Seen(bool(doubt), doubt=doubt)
    if control == "text":
        return shown, Seen(True, doubt="It is a written answer.")
    if control == "options":
        return shown, _ticks(box, places, inks)
    if control == "line":
        # The recogniser knows nothing of fractions and indices, so its text would only mislead.
        text = "" if kind_of(box).is_formula else recognise(_close(inks[0])[0]).text
        return shown, Seen(True, text, doubt="Only a person can read this kind of answer.")
    seen = _number(inks[0])
    return shown, seen._replace(text=seen.text.replace(".", ",")) if decimal_comma else seen


def _doubt_of_emptiness(ink: Ink) -> str:
    if ink.has_traces:
        return "There are faint marks in the box."
    if ink.is_outside:
        return OUTSIDE
    if ink.is_streaked:
        return "A streak hides part of the box."
    # A scan too pale to show the frame would not show pencil either.
    return "The box's frame is unclear in the scan." if ink.frame_seen < 0.7 else ""


def _doubt_of_writing(ink: Ink) -> str:
    return FAINT if ink.strength < _FAINT else OUTSIDE if ink.is_outside else ""


def _number(ink: Ink) -> Seen:
    shade, mask = _close(ink)
    best = recognise(shade)
    if best.confidence < _SURE:
        best = _agreed(best, recognise(shade, stretch=1.3, border=0.3))
    if _UNIT.match(best.text) and best.confidence < _SURE:
        return Seen(True, best.text, doubt="A unit or a word may be written beside the number.")
    if not best.number:
        return Seen(True, doubt="No number could be read.")
    doubt = _doubt_of_writing(ink)
    if is_crossed_out(mask, sum(map(str.isdigit, best.number))):
        doubt = CROSSED_OUT
    elif glyph_count(mask) > len(best.number.replace("^", "")):
        doubt = doubt or "There is more in the box than was read."
    return Seen(True, best.number, round(best.confidence, 3), doubt)


def _agreed(first: Recognised, second: Recognised) -> Recognised:
    """Two looks at the same writing. If they differ, each counts against the other."""
    better, worse = sorted((first, second), key=lambda x: -x.confidence)
    if better.number == worse.number:
        return better
    return better._replace(confidence=better.confidence - worse.confidence / 2)


def _close(ink: Ink) -> tuple[Pixels, Pixels]:
    """The writing at full contrast, and its mask, with the empty paper cut away."""
    x, y, width, height = cv2.boundingRect(ink.mask.astype(np.uint8))
    window = slice(max(0, y - 1), y + height + 1), slice(max(0, x - 1), x + width + 1)
    return ink.shade[window] / ink.strength, ink.mask[y : y + height, x : x + width]


def _ticks(box: Box, places: Sequence[Place], inks: Sequence[Ink]) -> Seen:
    marked = [(place.option, ink) for place, ink in zip(places, inks, strict=True) if ink.strength]
    standing = [option for option, ink in marked if ink.filled < _FULL_TICK]
    doubts = [_doubt_of_writing(ink) if ink.strength else _doubt_of_emptiness(ink) for ink in inks]
    if len(standing) < len(marked):
        doubts.insert(0, "A tick may have been cancelled.")
    elif len(marked) > 1:
        return Seen(True, doubt="More than one option is marked.")
    return Seen(True, standing[0] if len(standing) == 1 else "", 1, next(filter(None, doubts), ""))


def _enclosing(areas: Sequence[Area], page: AlignedPage) -> Area:
    width, height = page.size
    left, top = max(0, min(a.x for a in areas)), max(0, min(a.y for a in areas))
    right = min(width, max(a.x + a.width for a in areas))
    bottom = min(height, max(a.y + a.height for a in areas))
    return Area(*(round(length, 1) for length in (left, top, right - left, bottom - top)))

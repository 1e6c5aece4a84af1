"""Reading the boxes of an aligned page, and saying why any of them needs a person."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from cribwright.answers.kinds import kind_of
from cribwright.exam.scans.pages import Area
from cribwright.scan.cleaning import Pixels
from cribwright.scan.crossings_out import is_cancelled, is_crossed_out
from cribwright.scan.ink import AlignedPage, Ink, Margins, ink_at
from cribwright.scan.printed import Place
from cribwright.scan.recogniser import SURE, looked_at_again, recognise
from cribwright.working.model.keys import Box

_BESIDE_A_LINE = Margins(12, 22, 5, 5)  # on the right it reaches past the printed unit
_BESIDE_A_SPACE = Margins(5, 5, 4, 6)
_BESIDE_A_TICK = Margins(4, 25, 4, 4)  # it takes in the option's words, which may be ringed or struck out
_WIDER_VIEW = 11  # mm above and below, which takes in a line of writing
_FAINT = 0.22
# A number and then letters. With no space before it, one that looks like a figure is taken for the figure.
_UNIT = re.compile(
    r"[-+]?[\d.,]*\d([ex×][-+\d]+)?(\s+[^\d\s.,]|[ac-fhjkmnprtu-wyAC-FHJ-NPRT-Wµμ°%Ω])\D*[23]?"
)
_OUTSIDE = "There is ink outside the box."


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
    if any(ink.is_outside for ink in inks):
        margins = margins._replace(above=_WIDER_VIEW, below=_WIDER_VIEW)
    shown = _enclosing([margins.around(place.area) for place in places], page)
    if not any(ink.strength for ink in inks):
        doubt = next(filter(None, map(_doubt_of_emptiness, inks)), "")
        # Ink beside an empty box may well be its answer, so a person is not offered "empty" to accept.
        return shown, Seen(bool(doubt), confidence={"": 1, _OUTSIDE: 0}.get(doubt, 0.5), doubt=doubt)
    if control == "text":
        return shown, Seen(True, doubt="It is a written answer.")
    if control == "options":
        return shown, _ticks(box, places, inks)
    if control == "line":
        # The recogniser knows nothing of fractions and indices, so its text would only mislead.
        text = "" if kind_of(box).is_formula else recognise(_close(inks[0])[0]).text
        return shown, Seen(True, text, doubt="Only a person reads this kind of answer.")
    seen = _number(inks[0])
    return shown, seen._replace(text=seen.text.replace(".", ",")) if decimal_comma else seen


def _doubt_of_emptiness(ink: Ink) -> str:
    if ink.is_outside:
        return _OUTSIDE
    if ink.has_traces:
        return "There are faint marks in the box."
    if ink.is_streaked:
        return "A streak hides part of the box."
    # A scan too pale to show the frame would not show pencil either.
    return "The box's frame is unclear in the scan." if ink.frame_seen < 0.7 else ""


def _doubt_of_writing(ink: Ink) -> str:
    return "The writing is faint." if ink.strength < _FAINT else _OUTSIDE if ink.is_outside else ""


def _number(ink: Ink) -> Seen:
    shade, mask = _close(ink)
    best = recognise(shade)
    if best.confidence < SURE and _UNIT.fullmatch(best.text):
        return Seen(True, best.text, doubt="A unit may be written too.")
    if is_crossed_out(shade, best.number or best.text):
        # The reading would run what was struck out together with what replaced it.
        return Seen(True, doubt="Something may be crossed out.")
    if best.confidence < SURE:
        best = looked_at_again(shade, best)
    if not best.number:
        return Seen(True, doubt="No number could be read.")
    are_dots = _dots_among_marks(mask)
    number, doubt = _with_missed_point(best.number, are_dots), _doubt_of_writing(ink)
    if are_dots.count(False) > len(number.replace("^", "")):
        doubt = doubt or "Not all of it was read."
    return Seen(True, number, round(best.confidence, 3), doubt)


def _dots_among_marks(mask: Pixels) -> list[bool]:
    """For each mark from the left that has clear paper on both sides, whether it is a dot or a comma."""
    edges, height = np.flatnonzero(np.diff(mask.any(axis=0), prepend=False, append=False)), len(mask)
    marks = [
        (end - start, np.flatnonzero(mask[:, start:end].any(axis=1))) for start, end in edges.reshape(-1, 2)
    ]
    return [
        bool(width < 0.25 * height and width < 1.8 * len(rows) < 0.7 * height and rows[-1] > 0.4 * height)
        for width, rows in marks
    ]


def _with_missed_point(number: str, are_dots: Sequence[bool]) -> str:
    """The recogniser often passes over a small point, though it stands clear between two figures."""
    dots = [place for place, is_dot in enumerate(are_dots) if is_dot]
    if re.fullmatch(r"-?\d+", number) and len(dots) == 1 and len(are_dots) == len(number) + 1:
        before, after = number[: dots[0]], number[dots[0] :]
        if before[-1:].isdigit() and after:
            return f"{before}.{after}"
    return number


def _close(ink: Ink) -> tuple[Pixels, Pixels]:
    """The writing at full contrast, and its mask, with the empty paper cut away."""
    x, y, width, height = cv2.boundingRect(ink.mask.astype(np.uint8))
    window = slice(max(0, y - 1), y + height + 1), slice(max(0, x - 1), x + width + 1)
    return ink.shade[window] / ink.strength, ink.mask[y : y + height, x : x + width]


def _ticks(box: Box, places: Sequence[Place], inks: Sequence[Ink]) -> Seen:
    kind = kind_of(box)
    marked = [(place.option, ink) for place, ink in zip(places, inks, strict=True) if ink.strength]
    standing = tuple(option for option, ink in marked if not is_cancelled(_close(ink)[1], ink.filled))
    doubts = [_doubt_of_writing(ink) if ink.strength else _doubt_of_emptiness(ink) for ink in inks]
    if len(standing) < len(marked):
        doubts.insert(0, "A tick may have been cancelled.")
    doubt = next(filter(None, doubts), "")
    if not standing or (len(standing) > 1 and not kind.several_ticks):
        return Seen(True, doubt="More than one option is marked." if standing else doubt)
    return Seen(True, kind.text(standing if kind.several_ticks else standing[0], box, 0), 1, doubt)


def _enclosing(areas: Sequence[Area], page: AlignedPage) -> Area:
    width, height = page.size
    left, top = max(0, min(a.x for a in areas)), max(0, min(a.y for a in areas))
    right = min(width, max(a.x + a.width for a in areas))
    bottom = min(height, max(a.y + a.height for a in areas))
    return Area(*(round(length, 1) for length in (left, top, right - left, bottom - top)))

"""One scanned page: whose it is, its upright image, and the readings of its boxes."""

import hashlib
from collections import defaultdict
from dataclasses import replace
from io import BytesIO
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from cribwright.errors import InputError
from cribwright.exam.issue.page_codes import PageCode, paper_code, paper_named, sitting_number
from cribwright.exam.scans.pages import (
    CONTINUATION,
    Area,
    BoxReading,
    ScannedFile,
    ScannedPage,
    State,
)
from cribwright.exam.scans.scripts import numbers_asked
from cribwright.exam.store.sitting import Sitting
from cribwright.files import write_whole
from cribwright.scan import aligning
from cribwright.scan.aligning import GOOD_FIT, Alignment, Corners
from cribwright.scan.boxes import Seen, read_box
from cribwright.scan.cleaning import PAPER, Pixels, blots, evenly_lit, grown, without_streaks
from cribwright.scan.files import open_page
from cribwright.scan.ink import AlignedPage
from cribwright.scan.printed import SCALE, Place, PrintedPage, printed_pages

_LEAST_WRITING = 200  # pixels of ink on a side that has been used: about one figure


class Sheet(NamedTuple):
    """A page as it came from the scanner, evenly lit."""

    image: Pixels
    cleaned: Pixels  # without streaks
    hidden: Pixels | None  # where broad streaks were
    code: PageCode | None
    corners: Corners
    pages_seen: int  # how many different pages its codes name


def open_sheet(sitting: Sitting, file: ScannedFile, number: int) -> Sheet:
    image = evenly_lit(open_page(sitting.folder / file.path, number))
    cleaned, hidden = without_streaks(image)
    found = aligning.find_codes(cleaned)
    # A photograph may catch a corner of the next sheet, or of the one beneath.
    named = [code for code, corners in found.items() if len(corners) >= 3 or len(found) == 1]
    code = named[0] if len(named) == 1 else None
    return Sheet(image, cleaned, hidden, code, found[code] if code else {}, len(found))


def read_page(sitting: Sitting, file: ScannedFile, number: int) -> ScannedPage:
    """Go by the page's codes alone. Its image is written, but nothing is recorded."""
    page = ScannedPage(file, number, "unplaced")
    try:
        sheet = open_sheet(sitting, file, number)
    except InputError:
        return replace(page, cause="Its image is damaged. Scan it again.")

    def unread(state: State, cause: str = "") -> ScannedPage:
        return _with_image(sitting, replace(page, state=state, cause=cause), sheet.image)

    code = sheet.code
    if code is None:
        if sheet.pages_seen:
            return unread("unplaced", "It shows the codes of more than one page. Scan each by itself.")
        return (
            unread("unplaced", "No code could be read on it.") if _has_ink(sheet.cleaned) else unread("empty")
        )
    if code.sitting != sitting_number(sitting):
        return unread("foreign", "Its codes are those of another sitting.")
    if not code.paper:
        page = replace(page, role=CONTINUATION, serial=(code.page + 1) // 2, page=code.page)
        return read_continuation(sitting, page, sheet)
    paper = paper_named(sitting, code)
    if paper is None:
        return unread("unplaced", "Its paper is not in this copy of the sitting.")
    page = replace(page, paper=paper, page=code.page)
    if code.issue != paper_code(sitting, paper).issue:
        return unread("superseded", f"It is page {code.page} of an earlier issue of the paper of {paper}.")
    printed = printed_pages(sitting.folder).get(paper, {}).get(code.page)
    if printed is None:
        return unread("unplaced", f"pages.csv has no page {code.page} for {paper}.")
    placed = read_as(sitting, replace(page, candidate=paper), sheet, printed)
    if not placed.aligned and len(sheet.corners) == 1:
        return unread(
            "unplaced", "Only one code could be read, and the page does not look like the one it names."
        )
    return placed


def read_as(sitting: Sitting, page: ScannedPage, sheet: Sheet, printed: PrintedPage) -> ScannedPage:
    """Take it for that page of the paper that `page` names."""
    blank = printed.blank()
    alignment = _aligned(sheet, blank)
    is_square = alignment.fit >= GOOD_FIT or len(sheet.corners) >= 3
    image = aligning.straightened(sheet.image, alignment.to_image, blank.shape) if is_square else sheet.image
    page = replace(page, state="placed", cause="", page=printed.page, role=printed.role, aligned=is_square)
    cleaned, hidden = _cleaned(sheet, alignment, image) if is_square else (image, None)
    page = replace(
        _with_image(sitting, page, image), unstreaked="" if cleaned is image else _saved(sitting, cleaned)
    )
    places: dict[str, list[Place]] = defaultdict(list)
    for place in printed.places:
        places[place.label].append(place)
    aligned = AlignedPage(cleaned, blank, hidden, [place.area for place in printed.places])
    asked, comma = numbers_asked(sitting, page.paper), bool(sitting.exam.marking.decimal_comma)
    # Only the boxes as the candidate saw them are passed on, and never their keys.
    boxes = [(x.number, key.box) for x in sitting.papers.of(page.paper, issued=True) for key in x.keys]
    readings = []
    for question, box in boxes:
        if (label := box.label(question)) not in places:
            continue
        if alignment.fit >= GOOD_FIT:
            area, seen = read_box(aligned, box, places[label], comma)
        else:
            area, seen = Area(0, 0, *page.size), Seen(True, doubt="The page does not match the printed one.")
        # A tick box is too small to bear a mark, so that goes in front of the first.
        first = places[label][0]
        corner = first.area.x + (-2 if first.option else first.area.width), first.area.y
        readings.append(BoxReading(label, question, asked[question], area, corner, *seen))
    return replace(page, readings=tuple(readings))


def read_continuation(sitting: Sitting, page: ScannedPage, sheet: Sheet) -> ScannedPage:
    """A spare sheet names nobody, so a person must say whose it is, unless it is unused."""
    page = replace(page, cause="It is a continuation sheet.")
    try:
        blank = PrintedPage(sitting.folder / "print" / "continuation.pdf", page.page, CONTINUATION).blank()
    except InputError:
        return _with_image(sitting, page, sheet.image)
    alignment = _aligned(sheet, blank)
    if alignment.fit < GOOD_FIT and len(sheet.corners) < 3:
        return _with_image(sitting, page, sheet.image)
    image = aligning.straightened(sheet.image, alignment.to_image, blank.shape)
    if not _has_ink(np.where(grown(blank < 235, 4), PAPER, _cleaned(sheet, alignment, image)[0])):
        page = replace(page, state="empty")
    return _with_image(sitting, replace(page, aligned=True), image)


def _aligned(sheet: Sheet, blank: Pixels) -> Alignment:
    if sheet.corners:
        return aligning.by_codes(sheet.cleaned, sheet.corners, blank)
    return aligning.by_print_alone(sheet.cleaned, blank)


def _cleaned(sheet: Sheet, alignment: Alignment, upright: Pixels) -> tuple[Pixels, Pixels | None]:
    """A scanner's streaks are square to the image, and a printer's to the page."""
    if sheet.cleaned is not sheet.image:
        upright = aligning.straightened(sheet.cleaned, alignment.to_image, upright.shape)
    cleaned, hidden = without_streaks(upright)
    if sheet.hidden is None:
        return cleaned, hidden
    scanners = aligning.straightened(sheet.hidden, alignment.to_image, upright.shape, 0)
    return cleaned, scanners if hidden is None else scanners | hidden


def _has_ink(image: Pixels) -> bool:
    """The very edges are left out, for their shadows and punched holes."""
    rows, columns = (slice(side // 14, side - side // 14) for side in image.shape)
    if not image[rows, columns].size or np.median(image[::8, ::8]) < PAPER / 2:
        return True
    sizes = blots(cv2.blur(image[rows, columns], (3, 3)) < 0.86 * PAPER)[1][:, 4]
    return bool(sizes[sizes > 40].sum() > _LEAST_WRITING)


def _with_image(sitting: Sitting, page: ScannedPage, image: Pixels) -> ScannedPage:
    """The image is kept with its streaks: a person should see what the scanner saw."""
    return replace(page, image=_saved(sitting, image), size=(image.shape[1] / SCALE, image.shape[0] / SCALE))


def _saved(sitting: Sitting, image: Pixels) -> str:
    jpeg = BytesIO()
    Image.fromarray(cv2.convertScaleAbs(image, alpha=258 / PAPER)).save(jpeg, "JPEG", quality=70)
    path = f"scans/pages/{hashlib.sha256(jpeg.getvalue()).hexdigest()[:20]}.jpg"
    if not (sitting.folder / path).exists():
        write_whole(sitting.folder / path, jpeg.getvalue())
    return path

"""What lets a scanned page be placed: the codes in its corners, and the record of where its boxes are."""

import json
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from cribwright.exam.issue.page_codes import (
    CODE_CLEARANCE,
    CODE_INSET,
    CODE_SIZE,
    CORNERS,
    PageCode,
    code_place,
)
from cribwright.latex.typst import string
from cribwright.render.document import Document
from cribwright.render.style import Style

LIBRARY = "cribwright-pages.typ"
PAPER_CODE = "cribwright-code.json"
BITMAPS = "cribwright-codes.bin"
CODES_REACH = CODE_INSET + CODE_SIZE + CODE_CLEARANCE  # mm from the edge of the sheet

_MODULES = 21
_PIXELS_PER_MODULE = 2  # so that a viewer which smooths pictures leaves the modules distinct


def preamble(style: Style) -> str:
    """Goes before the template. A house style with narrow margins gets no codes, which would overprint it."""
    places = (code_place(corner, style.page_width, style.page_height) for corner in CORNERS)
    corners = "".join(f"({x:g}mm, {y:g}mm), " for x, y in places)
    least = min(CODES_REACH, style.margin_left, style.margin_right) - 0.1
    codes = f'"/{BITMAPS}", {_MODULES * _PIXELS_PER_MODULE}, {CODE_SIZE:g}mm, ({corners})'
    return (
        f'#import "/{LIBRARY}" as cribwright-pages\n'
        f"#let has-codes() = cribwright-pages.leaves-margins({least:g}mm)\n"
        f"#set page(foreground: context if has-codes() {{ cribwright-pages.corner-codes({codes}) }})\n"
    )


def ending(document: Document) -> str:
    """Goes after the template. An even number of sides leaves no back of a sheet without its codes."""
    return (
        "\n#cribwright-pages.places-record(has-codes)\n"
        f"#cribwright-pages.even-ending({string(document.filler)})\n"
    )


def bitmaps(paper_code: bytes, sides: int) -> bytes:
    """Grey levels for each corner of that many sides. The code is a `PageCode` as JSON."""
    paper = PageCode(*json.loads(paper_code))
    codes = [
        _modules(paper._replace(page=page - page % 100)) ^ _flips(page % 100, corner)
        for page in range(1, sides + 1)
        for corner in CORNERS
    ]
    grey = np.where(codes, 0, 255).astype(np.uint8)
    return grey.repeat(_PIXELS_PER_MODULE, 1).repeat(_PIXELS_PER_MODULE, 2).tobytes()


@cache
def _flips(page: int, corner: int) -> NDArray[np.bool_]:
    """The modules in which the code of that page and corner differs from that of page 0, corner 0.

    Encoding a symbol takes a millisecond, and a paper has sixty. But a QR symbol stores each three digits
    as ten bits, and under a fixed mask each bit flips the same modules whatever the others are, error
    correction included. Within a hundred pages only the last three digits differ, so these flips serve all.
    """
    return _modules(PageCode(0, 0, 0, page, corner)) ^ _modules(PageCode(0, 0, 0))


@lru_cache(maxsize=4)
def _modules(code: PageCode) -> NDArray[np.bool_]:
    return np.array(code.modules())

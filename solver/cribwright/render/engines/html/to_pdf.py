"""Printing HTML with WeasyPrint, which cannot set maths and is slow to draw figures.

Typst measures every formula, WeasyPrint lays the pages out around gaps, and Typst fills the gaps.
Formulae stay real text, in the same faces as the default engine's.
"""

import logging
import re
import threading
import warnings
from base64 import b64decode
from functools import lru_cache
from hashlib import sha256
from html import unescape
from typing import Any

import weasyprint
from PIL import ImageFile
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from cribwright.render.document import LEAST_SPARE
from cribwright.render.engines.html.fragments import PIXELS_PER_MM
from cribwright.render.engines.html.media import FORMULA, data_address
from cribwright.render.engines.html.overlay import overlaid
from cribwright.render.engines.typst.pieces import (
    PlacedFormula,
    PlacedFrame,
    PlacedPicture,
    extents,
    overlay_pdf,
    warn_of_missing_glyphs,
)

_POINTS_PER_PIXEL = 0.75
_FIGURE = re.compile(
    r'<img src="data:image/svg\+xml;base64,([^"]*)"( alt="[^"]*" (width="\d+" height="\d+")[^>]*>)'
)
_FONT = re.compile(r"url\(data:font/\w+;base64,([^)]*)\)")
# When only the space at the end of a run of text overflows, WeasyPrint ends the line after its first word.
_LAST_SPACE = re.compile(r" (?<=[^\s>] )(?=</?(?:a|span|strong|em|code|br)\b)")
_ONE_AT_A_TIME = threading.Lock()


class _Failures(logging.Handler):
    """WeasyPrint only logs what it leaves out."""

    def emit(self, record: logging.LogRecord) -> None:
        words = (word if len(word) < 200 else f"{word[:30]}…" for word in record.getMessage().split())
        warnings.warn(
            f"WeasyPrint: {' '.join(words)}. It reads only what is in the page, so in a template use "
            'embed("name") for a picture or a font.',
            stacklevel=2,
        )


logging.getLogger("weasyprint").addHandler(_Failures(logging.ERROR))
# Importing WeasyPrint switches this on for the whole process, and half a scan would then pass for a page.
ImageFile.LOAD_TRUNCATED_IMAGES = False


class _PageOnly(URLFetcher):  # type: ignore[misc]
    """Reads nothing from the network or the disk. Fonts get short addresses, which are quick to parse."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols={"data"})
        self.fonts: dict[str, str] = {}

    def keep_font(self, found: re.Match[str]) -> str:
        address = f"font:{sha256(found[1].encode()).hexdigest()}"
        self.fonts[address] = found[1]
        return f"url({address})"

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url in self.fonts:
            return URLFetcherResponse(url, b64decode(self.fonts[url]))
        return super().fetch(url, headers)


class _Gaps:
    """A page with gaps for its formulae and figures. Each is a link, as WeasyPrint locates those."""

    def __init__(self, page: str) -> None:
        formulae = list(dict.fromkeys(map(unescape, FORMULA.findall(page))))
        self._formulae = list(zip(formulae, extents(formulae), strict=True))
        self._numbers = {latex: number for number, latex in enumerate(formulae)}
        self._figures: list[str] = []
        self.page = _FIGURE.sub(self._figure_gap, FORMULA.sub(self._formula_gap, page))

    def take(self, sheet: Any) -> list[PlacedFormula | PlacedPicture]:
        """What belongs in the gaps of a page that has been laid out. They cease to be links."""
        pieces: list[PlacedFormula | PlacedPicture] = []
        for link in list(sheet.links):
            _, target, corners, box = link
            kind, _, number = target.partition(":")
            left, top, right, bottom = (length * _POINTS_PER_PIXEL for length in corners)
            if kind in ("formula", "figure"):
                sheet.links.remove(link)
            if kind == "figure" and box.element_tag == "img":
                pieces.append(
                    PlacedPicture(self._figures[int(number)], left, top, right - left, bottom - top)
                )
            elif kind == "formula" and right > left and bottom > top:
                latex, (width, height, depth) = self._formulae[int(number)]
                # A gap that the line has squeezed takes smaller type, on the same baseline.
                size, baseline = (right - left) / width, bottom - depth * (bottom - top) / height
                colour = "".join(f"{round(255 * share):02x}" for share in box.style["color"].to("srgb")[:3])
                pieces.append(
                    PlacedFormula(latex, left, baseline - size * (height - depth), size, f"#{colour}")
                )
        return pieces

    def _formula_gap(self, found: re.Match[str]) -> str:
        number = self._numbers[unescape(found[1])]
        _, (width, height, depth) = self._formulae[number]
        size = f"width: {width:.4f}em; height: {height:.4f}em; vertical-align: {-depth:.4f}em"
        return f'<a class="formula" href="formula:{number}" style="{size}"></a>'

    def _figure_gap(self, found: re.Match[str]) -> str:
        svg, attributes, size = found.groups()
        self._figures.append(b64decode(svg).decode())
        blank = data_address(f'<svg xmlns="http://www.w3.org/2000/svg" {size}/>'.encode(), "image/svg+xml")
        return f'<a href="figure:{len(self._figures) - 1}"><img src="{blank}"{attributes}</a>'


def _spare_space(sheet: Any) -> list[PlacedFrame]:
    """CSS cannot stretch a box to the foot of its page, so the frame is drawn once the page is laid out."""
    page = sheet._page_box
    boxes = [box for box in page.children[0].descendants() if box.element is not None]
    captions = [caption for box in boxes if (caption := box.element.get("data-caption"))]
    if not captions:
        return []
    leaves = (box for box in boxes if not getattr(box, "children", ()) or box.element.get("style"))
    top = max(box.border_box_y() + box.border_height() for box in leaves) + 4 * PIXELS_PER_MM
    height = page.content_box_y() + page.height - top
    if height < LEAST_SPARE * PIXELS_PER_MM:
        return []
    lengths = (page.content_box_x(), top, page.width, height, boxes[0].style["font_size"])
    return [PlacedFrame(captions[0], *(length * _POINTS_PER_PIXEL for length in lengths))]


def printed(page: str) -> bytes:
    fetcher = _PageOnly()
    gaps = _Gaps(_FONT.sub(fetcher.keep_font, page))
    warn_of_missing_glyphs(gaps.page)
    # Marks hang in the margin, so a space before them could only push them on to a line of their own.
    page = _LAST_SPACE.sub(
        "<span> </span>", gaps.page.replace(' <span class="marks">', '<span class="marks">')
    )
    with _ONE_AT_A_TIME:
        source = weasyprint.HTML(string=page, url_fetcher=fetcher)
        laid_out = source.render(font_config=_font_configuration(tuple(fetcher.fonts)))
        overlay = [
            (
                sheet.width * _POINTS_PER_PIXEL,
                sheet.height * _POINTS_PER_PIXEL,
                [*gaps.take(sheet), *_spare_space(sheet)],
            )
            for sheet in laid_out.pages
        ]
        return overlaid(laid_out.write_pdf(), overlay_pdf(overlay))


@lru_cache(maxsize=2)
def _font_configuration(fonts: tuple[str, ...]) -> Any:
    """Documents with the same fonts share one, which loads them once."""
    return FontConfiguration()

"""Printing HTML with WeasyPrint, which cannot set maths.

Typst measures every formula, WeasyPrint lays the pages out around gaps of those sizes, and Typst's
formulae are laid over the gaps. They stay real text, in the same faces as the default engine's.
"""

import logging
import warnings
from collections.abc import Sequence
from html import unescape
from io import BytesIO
from typing import Any

import weasyprint
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher

from cribwright.render.engines.html_media import FORMULA
from cribwright.render.engines.typst_pieces import Extent, Placed, extents, formulae_pdf

_POINTS_PER_PIXEL = 0.75
_GAP = "formula:"  # each gap is a link, because WeasyPrint says where its links end up


class _Failures(logging.Handler):
    """WeasyPrint only logs what it leaves out."""

    def emit(self, record: logging.LogRecord) -> None:
        words = (word if len(word) < 100 else f"{word[:30]}…" for word in record.getMessage().split())
        warnings.warn(
            f"WeasyPrint: {' '.join(words)}. It reads only what is in the page, so in a template use "
            'embed("name") for a picture or a font.',
            stacklevel=2,
        )


logging.getLogger("weasyprint").addHandler(_Failures(logging.ERROR))


def printed(page: str) -> bytes:
    formulae = list(dict.fromkeys(map(unescape, FORMULA.findall(page))))
    sizes = extents(formulae)
    gaps = {latex: _gap(index, sizes[index]) for index, latex in enumerate(formulae)}
    laid_out = weasyprint.HTML(
        string=FORMULA.sub(lambda found: gaps[unescape(found[1])], page),
        url_fetcher=URLFetcher(allowed_protocols={"data"}),
    ).render(font_config=FontConfiguration())
    overlay = [
        (
            sheet.width * _POINTS_PER_PIXEL,
            sheet.height * _POINTS_PER_PIXEL,
            _take_gaps(sheet, formulae, sizes),
        )
        for sheet in laid_out.pages
    ]
    text: bytes = laid_out.write_pdf()
    return _overlaid(text, formulae_pdf(overlay)) if formulae else text


def _gap(index: int, extent: Extent) -> str:
    size = (
        f"width: {extent.width:.4f}em; height: {extent.height:.4f}em; vertical-align: {-extent.depth:.4f}em"
    )
    return f'<a class="formula" href="{_GAP}{index}" style="{size}"></a>'


def _take_gaps(sheet: Any, formulae: Sequence[str], sizes: Sequence[Extent]) -> list[Placed]:
    placed, links = [], []
    for link in sheet.links:
        _, target, corners, box = link
        if not target.startswith(_GAP):
            links.append(link)
            continue
        index = int(target.removeprefix(_GAP))
        width, height, depth = sizes[index]
        left, top, right, bottom = (length * _POINTS_PER_PIXEL for length in corners)
        if width > 0 and height > 0 and right > left:
            # A gap that the line has squeezed takes smaller type, on the same baseline.
            size, baseline = (right - left) / width, bottom - depth * (bottom - top) / height
            colour = "".join(f"{round(255 * share):02x}" for share in box.style["color"].to("srgb")[:3])
            placed.append(
                Placed(formulae[index], left, baseline - size * (height - depth), size, f"#{colour}")
            )
    sheet.links[:] = links
    return placed


def _overlaid(under: bytes, over: bytes) -> bytes:
    writer = PdfWriter(clone_from=BytesIO(under), keep_initial_header=True)
    for page, formulae in zip(writer.pages, PdfReader(BytesIO(over)).pages, strict=True):
        _lay_over(writer, page, formulae)
    writer.write(result := BytesIO())
    return result.getvalue()


def _lay_over(writer: PdfWriter, page: PageObject, formulae: PageObject) -> None:
    """As a form, since pypdf's own merging parses both pages and takes far longer."""
    form = _stream(_content(formulae))
    form[NameObject("/Subtype")] = NameObject("/Form")
    form[NameObject("/BBox")] = ArrayObject(formulae.mediabox)
    form[NameObject("/Resources")] = formulae["/Resources"].clone(writer)
    name = f"/Formulae{page.page_number}"  # WeasyPrint's pages share one set of resources
    resources: Any = page["/Resources"]
    forms = resources.setdefault(NameObject("/XObject"), DictionaryObject()).get_object()
    forms[NameObject(name)] = writer._add_object(form.flate_encode())
    page.replace_contents(_stream(b"q\n%b\nQ %b Do" % (_content(page), name.encode())).flate_encode())


def _content(page: PageObject) -> bytes:
    contents = page.get_contents()
    return b"" if contents is None else contents.get_data()


def _stream(content: bytes) -> DecodedStreamObject:
    stream = DecodedStreamObject()
    stream.set_data(content)
    return stream

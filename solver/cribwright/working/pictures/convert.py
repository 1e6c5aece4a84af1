"""Bitmaps, PDF pages and Matplotlib figures as SVG."""

import io
import sys
from base64 import b64encode
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pypdfium2
import typst
from PIL import Image, ImageOps

from cribwright.errors import ProblemError

_USUAL_DPI = 150  # for a bitmap that claims none, or only a screen's
_WIDEST_BITMAP = 140  # mm
_FINEST_DPI = 400  # more would only swell every candidate's PDF
_SEARCH_SCALE = 2  # pixels to a point, in the search for a page's margins
_PAGE = b'#set page(width: auto, height: auto, margin: 0pt, fill: none)\n#image("figure.pdf")'


def bitmap_svg(content: bytes, width: float | None) -> bytes:
    """The right way up, on white, and without the notes that cameras and editors leave in a file."""
    try:
        original = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
        bitmap = ImageOps.exif_transpose(original)
        if bitmap.mode.startswith("I"):  # sixteen bits of grey, which converting would clip to white
            bitmap = bitmap.point(lambda level: level / 256)
        bitmap = Image.alpha_composite(Image.new("RGBA", bitmap.size, "white"), bitmap.convert("RGBA"))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise ProblemError("It is damaged, too large, or not a PNG or JPEG. Save it again as one.") from error
    dpi = max(float(original.info.get("dpi", (0,))[0]), _USUAL_DPI)
    width = width or min(bitmap.width / dpi * 25.4, _WIDEST_BITMAP)
    height = width * bitmap.height / bitmap.width
    bitmap.thumbnail((max(1, width / 25.4 * _FINEST_DPI), bitmap.height), Image.Resampling.LANCZOS)
    form, saved = "png" if original.format == "PNG" else "jpeg", io.BytesIO()
    bitmap.convert("RGB").save(saved, form, quality=92)
    return _framed(saved.getvalue(), form, (width, height), (0, 0, width, height), "mm")


def pdf_svg(content: bytes) -> bytes:
    """Its one page, still as lines, and without its white margins."""
    try:
        with pypdfium2.PdfDocument(content) as document:
            if len(document) != 1:
                raise ProblemError(f"It has {len(document)} pages. Save the figure as a PDF of its own.")
            size = document[0].get_size()
            ink = ImageOps.invert(document[0].render(_SEARCH_SCALE).to_pil().convert("L")).getbbox()
        with TemporaryDirectory() as folder:
            Path(folder, "figure.pdf").write_bytes(content)
            (main := Path(folder, "main.typ")).write_bytes(_PAGE)
            page = typst.compile(main, format="svg", ignore_system_fonts=True)
    except (pypdfium2.PdfiumError, typst.TypstError) as error:
        raise ProblemError("It is damaged, or has a password. Save it again, or as SVG.") from error
    if not ink:
        raise ProblemError("Its page is blank. Save the figure again.")
    assert isinstance(page, bytes)
    left, top, right, bottom = (edge / _SEARCH_SCALE for edge in ink)
    return _framed(page, "svg+xml", size, (left - 1, top - 1, right - left + 2, bottom - top + 2), "pt")


def matplotlib_svg(figure: Any) -> bytes:
    """With its text as outlines, and the same bytes every time."""
    figure = getattr(figure, "figure", figure)  # an Axes will do
    if not hasattr(figure, "savefig"):
        raise ProblemError("A function that draws a figure must return a Matplotlib Figure.")
    saved = io.BytesIO()
    with sys.modules["matplotlib"].rc_context({"svg.fonttype": "path", "svg.hashsalt": "cribwright"}):
        figure.savefig(saved, format="svg", bbox_inches="tight", pad_inches=0.03)
    return saved.getvalue()


def _framed(
    content: bytes, form: str, size: tuple[float, float], view: tuple[float, ...], unit: str
) -> bytes:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{view[2]:.3f}{unit}" height="{view[3]:.3f}{unit}" '
        f'viewBox="{" ".join(f"{x:.3f}" for x in view)}"><image width="{size[0]:.3f}" height="{size[1]:.3f}" '
        f'preserveAspectRatio="none" href="data:image/{form};base64,{b64encode(content).decode()}"/></svg>'
    ).encode()

"""Small things that Typst sets for the other engines: pictures, words in any script, and formulae."""

import json
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import typst

from cribwright.latex import to_typst
from cribwright.latex.typst import string
from cribwright.render.engines.typst.engine import SYSTEM_FONTS, library, needs_system_fonts, pdf
from cribwright.render.engines.typst.page_marks import LIBRARY

_EM = 10  # points
# With these edges and no leading, a line is exactly as tall as the formula on it.
_SETTINGS = f"""#set document(date: none)
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#set text(font: "New Computer Modern", size: {_EM}pt, top-edge: "baseline", bottom-edge: "baseline")
#set par(leading: 0pt)
#show math.equation: set text(weight: 400)
"""
_MEASURE = """#let extent(formula) = context {
  let (width, height) = measure(formula)
  let depth = measure(box(height: 1000pt) + formula).height - 1000pt
  [#metadata((width.pt(), height.pt(), depth.pt())) <extent>]
}
"""


class Extent(NamedTuple):
    """In ems. The height includes the depth, which is what hangs below the baseline."""

    width: float
    height: float
    depth: float


class PlacedFormula(NamedTuple):
    """A formula with its top left corner and size of type, in points."""

    latex: str
    left: float
    top: float
    size: float
    colour: str  # as #rrggbb


class PlacedPicture(NamedTuple):
    svg: str
    left: float
    top: float
    width: float
    height: float


class PlacedFrame(NamedTuple):
    """Working space."""

    caption: str
    left: float
    top: float
    width: float
    height: float
    size: float


Placed = PlacedFormula | PlacedPicture | PlacedFrame


def warn_of_missing_glyphs(text: str) -> None:
    needs_system_fonts(text)


@lru_cache(maxsize=256)
def picture_pdf(picture: bytes) -> bytes:
    """An SVG, PNG or JPEG as a PDF of the same shape."""
    return pdf(
        {
            "main.typ": f'{_SETTINGS}#image(read("picture", encoding: none), width: 10cm)'.encode(),
            "picture": picture,
        }
    )


@lru_cache(maxsize=1024)
def words_pdf(words: str, bold: bool, italic: bool) -> bytes:
    """A page that reaches from 0.4 em below the baseline to 1.1 em above it."""
    face = f'weight: "{"bold" if bold else "regular"}", style: "{"italic" if italic else "normal"}"'
    return pdf({"main.typ": _source(f"#text(top-edge: 1.1em, bottom-edge: -0.4em, {face}, {string(words)})")})


def extents(formulae: Sequence[str]) -> list[Extent]:
    if not formulae:
        return []
    source = _source(_MEASURE + "\n".join(f"#extent(${to_typst(latex)}$)" for latex in formulae))
    found = typst.query(
        source, "<extent>", field="value", ignore_system_fonts=not source.startswith(SYSTEM_FONTS.encode())
    )
    return [Extent(*(length / _EM for length in lengths)) for lengths in json.loads(found)]


def overlay_pdf(pages: Sequence[tuple[float, float, Sequence[Placed]]]) -> bytes:
    """Clear pages of these widths and heights, with nothing on them but these pieces."""
    source = "\n".join(
        f"#page(width: {width}pt, height: {height}pt)[\n{''.join(map(_placed, pieces))}]"
        for width, height, pieces in pages
    )
    return pdf({"main.typ": _source(f'#import "{LIBRARY}": working-frame\n{source}'), LIBRARY: library()})


def _placed(piece: Placed) -> str:
    if isinstance(piece, PlacedPicture):
        size = f"width: {piece.width:.3f}pt, height: {piece.height:.3f}pt"
        body = f'image(bytes({string(piece.svg)}), {size}, fit: "contain")'
    elif isinstance(piece, PlacedFrame):
        frame = f"working-frame({string(piece.caption)}, {piece.height:.3f}pt)"
        body = f'block(width: {piece.width:.3f}pt, text({piece.size:.3f}pt, top-edge: "cap-height", {frame}))'
    else:
        face = f'size: {piece.size:.4f}pt, fill: rgb("{piece.colour}")'
        body = f"text({face}, block(width: 1000em, ${to_typst(piece.latex)}$))"
    return f"#place(dx: {piece.left:.3f}pt, dy: {piece.top:.3f}pt, {body})\n"


def _source(body: str) -> bytes:
    return ((SYSTEM_FONTS if needs_system_fonts(body) else "") + _SETTINGS + body).encode(errors="replace")

"""Outlines and measurements of the bundled Latin Modern glyphs. Lengths are in ems."""

from dataclasses import dataclass
from functools import cache
from threading import Lock
from typing import Any

from cribwright.errors import RenderError
from cribwright.files import bundled

UNITS_PER_EM = 1000
_FILES = {
    "math": "latinmodern-math.otf",
    "normal": "lmroman10-regular.otf",
    "italic": "lmroman10-italic.otf",
    "bold": "lmroman10-bold.otf",
    "bold-italic": "lmroman10-bolditalic.otf",
}


@dataclass(frozen=True, slots=True)
class Glyph:
    id: str  # one id always means one outline, so several figures can share an HTML page
    outline: str  # SVG path data in font units, y up
    advance: float
    left: float
    bottom: float
    right: float
    top: float
    lean: float  # the italic correction


class _Font:
    def __init__(self, face: str) -> None:
        from fontTools.ttLib import TTFont

        # Read whole, so that no file stays open and forked workers share no file position.
        with (bundled("templates") / "fonts" / _FILES[face]).open("rb") as file:
            font = TTFont(file)
        self.names: dict[int, str] = font.getBestCmap()
        self.shapes: Any = font.getGlyphSet()
        self.leans: dict[str, int] = {}
        if "MATH" in font:
            table = font["MATH"].table.MathGlyphInfo.MathItalicsCorrectionInfo
            values = (record.Value for record in table.ItalicsCorrection)
            self.leans = dict(zip(table.Coverage.glyphs, values, strict=True))


_font = cache(_Font)
_reading = Lock()  # fontTools unpacks a font as it is used, and the server draws on several threads


@cache
def glyph(character: str, face: str, small: bool = False) -> Glyph:
    """A character of that face, or else of another. `small` asks for the sturdier cut used in scripts."""
    with _reading:
        return _read(character, face, small)


def _read(character: str, face: str, small: bool) -> Glyph:
    from fontTools.pens.boundsPen import BoundsPen
    from fontTools.pens.svgPathPen import SVGPathPen
    from fontTools.pens.teePen import TeePen

    code = ord(character)
    found = next((each for each in (face, "math", "normal") if code in _font(each).names), None)
    if found is None:
        remedy = 'Write LaTeX in a raw string, r"...".' if code < 32 else "Use another character."
        raise RenderError(f"the figure font has no character {character!r} (U+{code:04X}). {remedy}")
    font = _font(found)
    name = font.names[code]
    small = small and f"{name}.st" in font.shapes
    name += ".st" * small
    shape = font.shapes[name]
    path, bounds = SVGPathPen(font.shapes, ntos=lambda value: str(round(value))), BoundsPen(font.shapes)
    shape.draw(TeePen(path, bounds))
    lengths = (shape.width, *(bounds.bounds or (0, 0, 0, 0)), font.leans.get(name, 0))
    return Glyph(
        f"lm{list(_FILES).index(found)}-{code:x}{'s' * small}",
        path.getCommands(),
        *(length / UNITS_PER_EM for length in lengths),
    )

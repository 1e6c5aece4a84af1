"""Turning a label, text with `$maths$`, into glyph outlines of known size."""

import re
from dataclasses import dataclass
from functools import lru_cache

from cribwright.errors import RenderError
from cribwright.figures._text.glyphs import UNITS_PER_EM, Glyph
from cribwright.figures._text.maths_layout import lay_out
from cribwright.figures._text.runs import Run, letters
from cribwright.latex.parser import parse

MM_PER_POINT = 25.4 / 72
_LEADING = 1.2


@dataclass(frozen=True, slots=True)
class Lettering:
    """A typeset label. Lengths are in mm, and measure its ink."""

    text: str
    svg: str  # in font units, y up, about the centre of the ink
    glyphs: tuple[Glyph, ...]
    em: float
    half_width: float
    half_height: float
    headroom: float  # from the ink up to the height of a capital, so that rows of labels share a baseline


@lru_cache(maxsize=4096)
def typeset(text: str, points: float) -> Lettering:
    try:
        lines = [_line(line) for line in text.split("\n")]
    except RenderError as error:
        reason = str(error).replace("In the formula", "in the formula", 1)
        raise RenderError(f"In the figure label '{text}', {reason}") from error
    block, baseline, depth = Run(), 0.0, None
    for line in lines:
        if depth is not None:
            baseline -= max(_LEADING, depth + line.height + 0.15)
        block.put(line, -line.advance / 2, baseline)
        depth = line.depth
    em = points * MM_PER_POINT
    if block.blank:
        return Lettering(text, "", (), em, 0, 0, 0)
    return Lettering(
        text,
        _svg(block),
        tuple(placed[0] for placed in block.glyphs),
        em,
        (block.right - block.left) / 2 * em,
        (block.top - block.bottom) / 2 * em,
        max(0.0, 0.68 - block.top) * em,
    )


def _line(text: str) -> Run:
    pieces = re.split(r"(?<!\\)\$", text)
    if len(pieces) % 2 == 0:
        raise RenderError(r"a $ is not closed on its line. Write \$ for a dollar sign.")
    run = Run()
    for place, piece in enumerate(pieces):
        if place % 2 and piece.strip():
            run.append(lay_out(parse(piece, label=True)))
        elif command := re.search(r"\\[A-Za-z]+", piece):
            raise RenderError(f"the command {command[0]} is outside maths. Put it between $ signs.")
        else:
            run.append(letters(piece.replace(r"\$", "$").replace("'", "’"), "normal"))
    return run


def _svg(block: Run) -> str:
    centre_x, centre_y = (block.left + block.right) / 2, (block.bottom + block.top) / 2

    def at(x: float, y: float) -> str:
        return f"{round((x - centre_x) * UNITS_PER_EM)} {round((y - centre_y) * UNITS_PER_EM)}"

    parts = [
        f'<use href="#{shape.id}" transform="matrix({across:.3g} 0 0 {up:.3g} {at(x, y)})"/>'
        for shape, x, y, across, up in block.glyphs
    ]
    for x, y, width, height in block.rules:
        across, up = round(width * UNITS_PER_EM), round(height * UNITS_PER_EM)
        parts.append(f'<path d="M{at(x, y)}h{across}v{up}h{-across}z"/>')
    return "".join(parts)

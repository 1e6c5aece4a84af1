"""LaTeX maths in the notations that engines, browsers and terminals need."""

import re
from functools import lru_cache
from itertools import count

from cribwright.errors import RenderError
from cribwright.latex import mathml, plain, typst
from cribwright.latex.parser import parse
from cribwright.latex.tokens import FIRST_MASK
from cribwright.latex.width import width

__all__ = ["to_mathml", "to_plain", "to_typst", "width_of"]

_DIGIT = re.compile("[0-9]")
_UNMASKABLE = re.compile("space|kern|skip|unicode|[\U000f0000-\U000fffff]")


def to_mathml(latex: str) -> str:
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML">{mathml.write(parse(latex))}</math>'


@lru_cache(maxsize=4096)
def to_plain(latex: str) -> str:
    return plain.write(parse(latex))


@lru_cache(maxsize=4096)
def to_typst(latex: str) -> str:
    """Variants differ mostly in their digits, so each shape of formula is converted once."""
    if not _UNMASKABLE.search(latex):
        masks = map(chr, count(FIRST_MASK))
        shape = _DIGIT.sub(lambda _: next(masks), latex)
        try:
            return _shape_to_typst(shape).translate(dict(enumerate(_DIGIT.findall(latex), FIRST_MASK)))
        except RenderError:
            pass  # the error below quotes the formula as it was written
    return typst.write(parse(latex))


@lru_cache(maxsize=8192)
def _shape_to_typst(shape: str) -> str:
    return typst.write(parse(shape))


@lru_cache(maxsize=8192)
def width_of(latex: str, display: bool = True) -> float:
    """In ems, estimated to within a few per cent and seldom under."""
    try:
        return _shape_width(latex if _UNMASKABLE.search(latex) else _DIGIT.sub("0", latex), display)
    except RenderError:
        return width(parse(latex))


@lru_cache(maxsize=8192)
def _shape_width(shape: str, display: bool) -> float:
    return width(parse(shape), 0 if display else 1)

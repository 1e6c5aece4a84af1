"""Whether what stands before an equals sign names the answer, or some other quantity such as twice it."""

import re
from collections.abc import Sequence
from functools import lru_cache

from cribwright.answers.codes import Code
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.model import UnreadableError
from cribwright.working.model.keys import Box

_NAME = r"[^\W\d](?:[\w'\u0300-\u036f]|(?<=_)\([^()]*\))*"
_FUNCTION = r"sqrt|log(?:_?10)?|ln|exp|(?:arc|a)?(?:sin|cos|tan)|twice"
_IDLE = re.compile(
    r"^(?:Q ?\d+|\d+(?=\(|[a-h]\)))[()a-z.\d]*\s|^\d+[.)] "  # the question's number
    r"|\[[^\]]*\]|(?<=[\w'] )\([^()]*\)$|,? in \S+$"  # a unit or a note
    r"|\^?\(\*\)|\^?\*(?= ?(?:[-+*/)]|$))|\^\(?[a-z]{3,}\)?"  # the marks of E* and F^max
    r"|(?<=\w)-(?=[a-z]{3})(?!(?:alpha|beta|gamma|delta|eta|theta|phi|omega)\b)"  # half-width
)
_ARGUMENTS = re.compile(rf"\b(?!(?:{_FUNCTION})\()({_NAME})\([^()]*\)")
_COEFFICIENT = re.compile(r"[\d.]+x")
_WORDS = re.compile(r"\d(?:st|nd|rd|th)\b|\d (?!x )\w+ \w")


def refuse_other_quantity(sides: Sequence[str], box: Box) -> None:
    """`2F = 4.4 kN` does not say that F is 4.4 kN. The sides are those before the answer."""
    if not sides or not _is_worked_on(sides[0]) or _is_arithmetic(sides[0], box):
        return
    own, shapes = _own_shapes(box.symbol, box.caption), [_shape(side) for side in sides]
    if any(shape in own for shape in shapes if shape != "x") or clean(box.symbol) in sides:
        return
    # With no symbol to go by, a ratio or product of names may be the very thing that was asked for.
    if box.symbol or not re.fullmatch(r"[x*/]+", shapes[0]):
        raise UnreadableError(
            Code.MALFORMED, f"It gives '{sides[0]}', which may not be what the box asks for. Give that alone."
        )


def _is_worked_on(side: str) -> bool:
    shape = _shape(side)
    has_coefficient = _COEFFICIENT.fullmatch(shape) and not _WORDS.search(side)
    return "x" in shape and bool(has_coefficient or re.search(r"[-+*/^f]", shape))


def _is_arithmetic(side: str, box: Box) -> bool:
    """Numbers with their units, as in `2200 N * 2`."""
    units = re.findall(rf"(?<=\d )({_NAME})", side)
    is_in_numbers = "x" not in _shape(re.sub(rf"(?<=\d ){_NAME}", "", side))
    return is_in_numbers and len(re.findall(r"[\d.]+", side)) > 1 and box.symbol not in units


@lru_cache(maxsize=1024)
def _own_shapes(symbol: str, caption: str) -> frozenset[str]:
    return frozenset(_shape(clean(latex)) for latex in (symbol, *re.findall(r"\$([^$]+)\$", caption)))


def _shape(text: str) -> str:
    """Its numbers and operators, with f for a function and x for a name or a product of names."""
    text = _ARGUMENTS.sub(r"\1", _IDLE.sub(" ", text.strip()).replace("√", " sqrt "))
    text = re.sub(r"(?<=\d) ?x ?(?=[\d(])| x (?=\w)|·", "*", text)
    text = re.sub(_NAME, lambda name: "f" if re.fullmatch(_FUNCTION, name[0]) else "x", text)
    text = re.sub(r"[\s()|]", "", text).removeprefix("+")
    return re.sub("x+", "x", re.sub(r"(?<=\d)\*(?=x)", "", text))

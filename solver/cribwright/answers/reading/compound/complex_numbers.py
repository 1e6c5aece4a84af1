"""Complex numbers as engineers write them: `3+4j`, `3 + j4 Ω`, `5∠53.1°`, `5e^(j0.927)`."""

import cmath
import math
import re
from collections.abc import Callable

from cribwright.answers.codes import Code
from cribwright.answers.reading.compound.members import combined, read_expression, read_real, unit_in
from cribwright.answers.reading.formula_tree import complex_at, in_radians, is_complex, written
from cribwright.answers.reading.framing import equated, several_values
from cribwright.answers.reading.left_sides import refuse_other_quantity
from cribwright.answers.reading.model import Meaning, Meanings, UnreadableError
from cribwright.answers.reading.tokens import IMAGINARY, with_trailing_j
from cribwright.working.expr.operations import TRIGONOMETRIC
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box
from cribwright.working.model.values import Value, real, same
from cribwright.working.units.number_format import number_text
from cribwright.working.units.parse import unit

# What stands for the angle sign on a keyboard that has none
_ANGLE_SIGN = re.compile(
    r"(?<=[^\s=]) ?(?:[∠∡∢∟⦟@<]|/_|,? ?(?:\b(?:at|with) )?(?:an? )?"
    r"(?<![a-z])(?:phase angle|angle|phase)(?: of| ?=)?"
    r"|(?<![a-z])(?:cis|at)(?![a-z])|(?<=[\d ])L(?= ?-?[\d.]+ ?(?:°|deg))) ?(?=[-+(]? ?-?(?:[\d.π]|pi))"
)
_ANGLE = re.compile(
    r"(?P<open>\()?(?P<number>[-+]? ?(?:[\d.,π*/]|pi|(?<=\d)e[-+]?\d)+)(?(open)\)?) ?"
    r"(?P<measure>°|deg(?:ree)?s?\b|rad(?:ian)?s?\b(?! ?/))?(?(open)\)?) ?"
    r"(?P<unit>.*?) ?\(?\)?"
)
# Wherever it stands, it belongs to the angle and not to the size.
_SENSE = re.compile(
    r",? ?\(?(?:(?:lag|lead)(?:g?ing)?|\b(?:(?:anti|counter)[- ]?)?clockwise|\b[ac]?cw)\b\)?", re.IGNORECASE
)
_HAS_J = re.compile(r"(?<![^\W\d])(?:j(?!oule)|i(?![a-z])|i(?=pi|sin))|(?<=[πe])[ij]\b|\b[ij]?pi ?[ij]\b")
_TWO_TERMS = re.compile(r"([-+]?[^-+()]+?) ?([-+]) ?([^-+()]+)")
_RESTATED = re.compile(r"(.*[∠ij].*?)(?:,? or (.*)|(?<![-+*/^∠]) \((?:or |= ?)?([^()]*[∠ij][^()]*)\))")
_ROOT_OF_NEGATIVE = re.compile(r"(?:sqrt|√) ?\( ?-([\d.]+) ?\)")
_DEGREES = Box("", "", 1, "", "", unit="deg")


def read_complex(text: str, box: Box, decimal_comma: bool | None) -> Meanings:
    """Every meaning of a number that may be real or complex. One that is given twice must agree."""
    marked = _ANGLE_SIGN.sub("∠", _ROOT_OF_NEGATIVE.sub(r"(j sqrt(\1))", text))
    marked = re.sub(r", (?=-?[\d.]+°$)", "∠", re.sub(r"\+ -(?=[\d.j])", "- ", marked))
    if unit(box.unit).dimension is not unit("J").dimension:
        marked = re.sub(r"(?<=[-+\d ])J(?![A-Za-z/])", "j", marked)
    if "∠" not in marked and not _HAS_J.search(marked.rpartition("=")[2]):
        return read_real(text, box, decimal_comma)
    *earlier, last = equated(marked)
    if again := _RESTATED.fullmatch(last):
        last = again[1]
        earlier.append(again[2] or again[3])
    meanings, slips = _one_form(last, box, decimal_comma)
    for place, side in enumerate(earlier):
        try:
            other = _one_form(side, box, decimal_comma)[0][0]
        except UnreadableError:
            if again and place == len(earlier) - 1:
                raise several_values() from None
            refuse_other_quantity([] if place else earlier, box)
            continue
        first = meanings[0]
        if other.value is not None and first.value is not None and (other.has_unit or not first.has_unit):
            is_rounding = same(other.value, first.value, 0.02)
            (slips if is_rounding else meanings).append(other._replace(cause=Code.SEVERAL_VALUES))
    return meanings, slips


def _one_form(text: str, box: Box, decimal_comma: bool | None) -> Meanings:
    text = re.sub(r"^\(([^()]*∠[^()]*)\)", r"\1", text)
    if "∠" in text:
        return _polar(text, box, decimal_comma)
    if not _HAS_J.search(text):
        return read_real(text, box, decimal_comma)
    text = re.sub(r"(?<=\d) ?deg(?:ree)?s?\b", "°", text)
    terms = _TWO_TERMS.fullmatch(text)
    if terms and unit_in(terms[1], box):
        return _term_by_term(terms, box, decimal_comma)
    meanings, slips = _arithmetic(text, box, decimal_comma)
    # In 300 + j4k the prefix may belong to one term or to both.
    if terms and re.search(r"[\dj] ?[kKMmuμ]$|\d[kMmμ]Ω$", text):
        try:
            others, _ = _term_by_term(terms, box, decimal_comma)
        except UnreadableError:
            return meanings, slips
        meanings += [other._replace(cause=Code.AMBIGUOUS_UNIT) for other in others]
    return meanings, slips


def _arithmetic(text: str, box: Box, decimal_comma: bool | None) -> Meanings:
    def value_of(tree: Node) -> tuple[Value, str] | None:
        value = complex_at(tree, {})
        if value is None:
            return None
        is_plain = not re.search(r"[/^a-hk-z]", written(tree))
        return complex(value), complex_text(value, lambda part: number_text(part, 9 if is_plain else 4))

    def in_degrees(tree: Node) -> tuple[Value, str] | None:
        return value_of(_with_degrees(tree))

    text = with_trailing_j(text)
    meanings, slips = read_expression(text, (IMAGINARY,), value_of, box, decimal_comma)
    if "°" not in text and re.search(r"e ?\^|exp|sin|cos", text):
        others, _ = read_expression(text, (IMAGINARY,), in_degrees, box, decimal_comma)
        slips += [other._replace(cause=Code.AMBIGUOUS_UNIT) for other in others]
    return meanings, slips


def _with_degrees(node: Node) -> Node:
    """With each angle taken in degrees: that of a sine or cosine, and an imaginary exponent."""
    is_exponential = node.op == "exp" or (node.op == "^" and node.args[0].op == "e")
    if node.op in TRIGONOMETRIC or (is_exponential and is_complex(node.args[-1])):
        return node._replace(args=(*node.args[:-1], in_radians(node.args[-1])))
    return node._replace(args=tuple(map(_with_degrees, node.args)))


def _term_by_term(terms: re.Match[str], box: Box, decimal_comma: bool | None) -> Meanings:
    """Each term has a unit of its own: `1 kΩ - j500 Ω`."""
    parts = [terms[1], terms[2] + terms[3]]
    parts.sort(key=lambda part: bool(_HAS_J.search(part)))
    if _HAS_J.search(parts[0]):
        raise UnreadableError(Code.MALFORMED, "It has two imaginary parts. Add them up.")
    parts[1] = re.sub(r" ?[*·]? ?j ?[*·]? ?|i(?![a-z])", " ", parts[1], count=1).strip()
    return combined(
        [read_real(re.sub(r"^([-+]) ", r"\1", part), box, decimal_comma) for part in parts],
        lambda values: complex(*map(real, values)),
        lambda texts: f"{texts[0]} {'-' if texts[1][0] == '-' else '+'} j{texts[1].lstrip('+-')}",
    )


def _polar(text: str, box: Box, decimal_comma: bool | None) -> Meanings:
    text, senses = _SENSE.subn("", text)
    size, _, after = text.partition("∠")
    angle = _ANGLE.fullmatch(after)
    if not angle or _HAS_J.search(size):
        raise UnreadableError(Code.MALFORMED, "Give one size and one angle, such as 5∠53.1°.")
    if re.match(r"[-+,;]|(?:or|and)\b", angle["unit"]):
        raise several_values()
    size = re.sub(r"(?<=\w) ?rms\b|^(?:magnitude|modulus|amplitude) ", "", size).strip(" ,")
    sizes = read_real(f"{size} {angle['unit']}".strip(), box, decimal_comma)
    usual, slips = combined(
        [sizes, _angles(angle, decimal_comma, has_sense=bool(senses))],
        lambda values: cmath.rect(real(values[0]), math.radians(real(values[1]))),
        "∠".join,
    )
    return [x._replace(is_polar=True) for x in usual], [x._replace(is_polar=True) for x in slips]


def _angles(angle: re.Match[str], decimal_comma: bool | None, *, has_sense: bool) -> Meanings:
    """In degrees. With no sign of its measure an angle is in degrees, unless it holds π."""
    number = angle["number"].replace(" ", "").rstrip(".,")

    def taken(measure: str) -> list[Meaning]:
        return [
            x._replace(has_unit=False) for x in read_real(f"{number} {measure}", _DEGREES, decimal_comma)[0]
        ]

    usual, other = ("rad", "deg") if re.search("π|pi", number) else ("deg", "rad")
    meanings = taken(angle["measure"] or usual)
    slips = [] if angle["measure"] else [x._replace(cause=Code.AMBIGUOUS_UNIT) for x in taken(other)]
    if has_sense and number[0] not in "+-":
        opposites = [
            x._replace(text=f"-{x.text}", value=-real(x.value), cause=Code.SIGN_IN_WORDS) for x in meanings
        ]
        # A lagging current has a negative angle, but a lagging load's impedance and power have positive ones.
        meanings += opposites
    return meanings, slips


def complex_text(value: complex, numeral: Callable[[float], str]) -> str:
    """`3 - 4j`, with a part left out if it is zero."""
    noise = 1e-12 * abs(value)
    across, up = (0 if abs(part) < noise else part for part in (value.real, value.imag))
    if not (across and up):
        return f"{numeral(up)}j" if up else numeral(across)
    return f"{numeral(across)} {'-' if up < 0 else '+'} {numeral(abs(up))}j"

"""Reading a typed formula."""

import re

from cribwright.answers.codes import Code
from cribwright.answers.reading.formula_tree import in_radians, is_constant, written
from cribwright.answers.reading.framing import equated, several_values
from cribwright.answers.reading.left_sides import refuse_other_quantity
from cribwright.answers.reading.model import Meaning, Meanings, UnreadableError
from cribwright.answers.reading.numbers.numerals import decimal_spellings
from cribwright.answers.reading.parser import parse
from cribwright.working.expr.operations import TRIGONOMETRIC
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box
from cribwright.working.units.parse import unit


def read_formula(text: str, names: tuple[str, ...], box: Box, decimal_comma: bool | None) -> Meanings:
    """Every meaning of a formula in these names. A label such as `T_o/T_s =` is passed over."""
    *earlier, last = equated(text)
    if re.search(r";|, | (?:or|and) ", last):
        raise several_values()
    try:
        meanings, slips = _meanings(last, names, decimal_comma)
    except UnreadableError:
        unitless = last.removesuffix(f" {box.unit}").removesuffix(f" {unit(box.unit).plain}")
        if unitless == last:
            raise
        meanings, slips = _meanings(unitless, names, decimal_comma)
    if earlier and not _is_formula(earlier[0], names):
        refuse_other_quantity(earlier, box)
    # In `2/3 m V^2 = 40 J` or `-0.95/alpha = -2.85`, the formula comes before its value.
    if earlier and meanings[0].formula and is_constant(meanings[0].formula):
        try:
            slips += [m._replace(cause=Code.SEVERAL_VALUES) for m in _meanings(earlier[-1], names, None)[0]]
        except UnreadableError:
            return meanings, slips
    return meanings, slips


def read_equation(text: str, names: tuple[str, ...], decimal_comma: bool | None) -> Meanings:
    """Every meaning of an equation. Its formula is the left side less the right."""
    sides = equated(re.sub(r"^[^\W\d][\w ]*: ?", "", text).replace("==", "="))
    if any(re.search(r";|, | (?:or|and) ", side) for side in sides) or len(sides) > 2:
        raise UnreadableError(Code.SEVERAL_VALUES, "It gives more than one equation. Give one.")
    if len(sides) < 2:
        raise UnreadableError(Code.MALFORMED, "It has no equals sign. Give an equation.")
    for side in sides:
        _meanings(side, names, decimal_comma)  # each must stand by itself, with its own brackets

    def as_equation(meaning: Meaning) -> Meaning:
        assert meaning.formula
        return meaning._replace(text=" = ".join(map(written, meaning.formula.args)).replace("*", "·"))

    usual, slips = _meanings("({}) - ({})".format(*sides), names, decimal_comma)
    return list(map(as_equation, usual)), list(map(as_equation, slips))


def _is_formula(text: str, names: tuple[str, ...]) -> bool:
    """Whether it is in the box's own names, and so an earlier form of the answer."""
    try:
        return bool(parse(text, names))
    except UnreadableError:
        return False


def _meanings(text: str, names: tuple[str, ...], decimal_comma: bool | None) -> Meanings:
    meanings: list[Meaning] = []
    slips: list[Meaning] = []
    for spelling in decimal_spellings(text, decimal_comma):
        for tree, is_usual in parse(spelling.text, names):
            is_slip = spelling.is_slip or not is_usual
            (slips if is_slip else meanings).append(_meaning(tree, spelling.cause or Code.AMBIGUOUS_GROUPING))
            if (angled := _with_degrees(tree)) != tree:
                slips.append(_meaning(angled, Code.AMBIGUOUS_UNIT))
    return meanings, slips


def _with_degrees(node: Node, *, is_angle: bool = False) -> Node:
    """The large numbers in an angle may be degrees: sin(180/N), cos(90 - α)."""
    if node.op == "number":
        return in_radians(node) if is_angle and float(node.text) >= 10 else node
    is_angle = is_angle or node.op in TRIGONOMETRIC
    return node._replace(args=tuple(_with_degrees(part, is_angle=is_angle) for part in node.args))


def _meaning(tree: Node, cause: Code) -> Meaning:
    text = written(tree)
    return Meaning(text.replace("*", "·"), text, cause, formula=tree)

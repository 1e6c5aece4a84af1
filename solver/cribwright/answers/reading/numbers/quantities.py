"""The grammar of a typed quantity: a number or closed arithmetic, then a unit."""

import math
import re
from fractions import Fraction
from itertools import pairwise

from cribwright.answers.codes import Code
from cribwright.answers.reading.formula_tree import decimal, exact_value, out_of_range, written
from cribwright.answers.reading.framing import several_values, statement
from cribwright.answers.reading.left_sides import refuse_other_quantity
from cribwright.answers.reading.model import Meaning, Meanings, UnreadableError
from cribwright.answers.reading.numbers.conversions import Conversion, conversions
from cribwright.answers.reading.numbers.levels import across_levels
from cribwright.answers.reading.numbers.numerals import may_be_grouped, significant_figures, spellings
from cribwright.answers.reading.parser import parse
from cribwright.answers.reading.tokens import NUMERAL
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box
from cribwright.working.units.dimension import DIMENSIONLESS
from cribwright.working.units.number_format import with_unit_text
from cribwright.working.units.parse import unit

_PLAIN = re.compile(rf"([-+]?{NUMERAL}) ?((?:[^\W\d]|[%°])[^=,]*)?")
_ARITHMETIC = re.compile(
    rf"\s*(?:{NUMERAL}|\*\*|[-+*·/^()\[\]√∛π]|[xX](?= ?[\d(.√πp])|e(?=\^)"
    r"|(?i:pi|sqrt|root|cbrt|exp|ln|log10|abs)(?![a-oq-z]{2})|log_?\d+(?=\())"
)
_SCIENTIFIC = re.compile(rf"([-+]?) ?({NUMERAL})(?:\*10 ?(?:\^|\*\*) ?(?:([-+]?\d+)|\(([-+]?\d+)\)))?")
_BOUND = rf"-?{NUMERAL}(?:/\d+)?(?:\*10\^\(?-?\d+\)?)?"
_RANGE = re.compile(rf"{_BOUND} ?((?:[^\W\d]|[%°])[^\d\s^-]*|) ?(?:(?<![eE/])-|to) ?{_BOUND} ?(\D*)")
_RATIO = re.compile(rf"(-?{NUMERAL}) ?(:|in|out of|to(?= 1$)) ?(-?{NUMERAL})")
_MIXED_UNITS = re.compile(
    rf"(-?)(\d+) ?([^\d\s./^(-]+)[ -]?(?:(\d+) ?([^\d\s./^(-]+) ?)?({NUMERAL}) ?([^\d\s]+)"
)
_LETTER_FOR_POINT = re.compile(r"(\d+)([RkKMμunpV])(\d+) ?(Ω|[oO]hms?|F|H)?")
_TIE_OR_STRUT = re.compile(r"(?<=[\w)]) ?[(\[]([TCtc])[)\]]$|(?<=\d) ?([TC])$")
_MOST_BITS = 830  # about 1e250
_ELECTRICAL = {((name, 1),) for name in ("ohm", "F", "H", "V")}
_MULTIPLES = {"hundred": 2, "thousand": 3, "million": 6, "billion": 9, "bn": 9}
_MULTIPLE = re.compile(rf"({'|'.join(_MULTIPLES)})s?\b(?: of\b)? ?", re.IGNORECASE | re.ASCII)


def read_plain_quantity(text: str, box: Box, decimal_comma: bool | None) -> Meanings | None:
    """The quick way with the usual answer: one numeral, and a unit that suits the box or none."""
    plain = _PLAIN.fullmatch(text)
    if not plain or may_be_grouped(plain[1], decimal_comma):
        return None
    ways = conversions(plain[2] or "", box.unit, _context(box))
    if not ways or ways[0].factor is None:
        return None
    return _converted(plain[1], decimal(plain[1]), significant_figures(plain[1]), ways)


def _context(box: Box) -> str:
    return "" if unit(box.unit).terms else f"{box.caption} {box.symbol}"


def read_quantity(text: str, box: Box, decimal_comma: bool | None) -> Meanings:
    """Every meaning of a typed quantity."""
    said = statement(_with_member_force_named(text, box), box.caption)
    meanings, slips = _spelt(said.value, box, decimal_comma)
    if said.restatements and not _is_quantity(said.restatements[0], box, decimal_comma):
        refuse_other_quantity(said.restatements, box)
    if said.label_unit and not meanings[0].has_unit:
        ways = across_levels(Fraction(1), said.label_unit, box.unit) or conversions(said.label_unit, box.unit)
        if ways and ways[0].factor and ways[0].is_unit:
            meanings, slips = _spelt(f"{said.value} {said.label_unit}", box, decimal_comma)
    if said.alternative:
        others, _ = _spelt(said.alternative, box, decimal_comma)
        if {meaning.exact for meaning in others} != {meaning.exact for meaning in meanings}:
            raise several_values()
    for again in said.restatements:
        for other in _restated(again, meanings[0], box, decimal_comma, is_label=text.startswith(again)):
            (slips if _is_rounding(meanings[0], other) else meanings).append(other)
    if said.direction:
        opposites = [_negated(meaning, Code.SIGN_IN_WORDS) for meaning in meanings]
        # Tension is positive everywhere, and a typed sign speaks for itself.
        is_settled = said.direction == "tension" or said.value.startswith(("-", "+"))
        (slips if is_settled else meanings).extend(opposites)
    elif re.match(rf"\({NUMERAL}\)[^\d(]*$", said.value):
        slips += [_negated(meaning, Code.AMBIGUOUS_NUMBER) for meaning in meanings]  # as in accounts
    return meanings, slips


def _with_member_force_named(text: str, box: Box) -> str:
    """After a force or a stress, T and C are tension and compression, and not teslas and coulombs."""
    found = _TIE_OR_STRUT.search(text)
    if not found:
        return text
    is_load = any(unit(box.unit).dimension is unit(load).dimension for load in ("N", "Pa", "N/m"))
    if not (is_load or (found[1] and not box.unit)):
        return text
    return f"{text[: found.start()]} {'tension' if (found[1] or found[2]) in 'Tt' else 'compression'}"


def _is_quantity(text: str, box: Box, decimal_comma: bool | None) -> bool:
    """Whether it is a value that the box could hold, or the arithmetic that leads to one."""
    try:
        return _spelt(text, box, decimal_comma)[0][0].exact is not None
    except UnreadableError:
        return False


def _restated(
    text: str, first: Meaning, box: Box, decimal_comma: bool | None, *, is_label: bool
) -> list[Meaning]:
    """A value that is given twice must be right both times. Labels and working are passed over."""
    try:
        meanings, _ = _spelt(text, box, decimal_comma)
    except UnreadableError:
        if is_label or not re.match(r"-?[\d.,]+(?: |$)", text):
            return []
        raise several_values() from None
    # Working without a unit, as in 2*23650 = 47.3 kN, need not be in the box's unit.
    stated = [m for m in meanings if m.exact is not None and (m.has_unit or m.figures)]
    return [
        meaning._replace(cause=Code.SEVERAL_VALUES, figures=first.figures, has_unit=first.has_unit)
        for meaning in stated
        if meaning.exact != first.exact and (meaning.has_unit or meaning.figure != first.figure)
    ]


def _is_rounding(final: Meaning, earlier: Meaning) -> bool:
    return bool(final.exact and earlier.exact and abs(final.exact / earlier.exact - 1) <= Fraction(1, 200))


def _negated(meaning: Meaning, cause: Code) -> Meaning:
    if meaning.exact is None:
        return meaning
    text = meaning.text[1:] if meaning.text.startswith("-") else f"-{meaning.text.lstrip('+')}"
    return meaning._replace(text=text, value=-float(meaning.exact), exact=-meaning.exact, cause=cause)


def _spelt(text: str, box: Box, decimal_comma: bool | None) -> Meanings:
    meanings: list[Meaning] = []
    slips: list[Meaning] = []
    for spelling in spellings(_with_point_for_letter(text, box), decimal_comma):
        try:
            usual, unusual = _quantity(spelling.text, box)
        except UnreadableError:
            if spelling.is_slip:
                continue
            raise
        (slips if spelling.is_slip else meanings).extend(
            m._replace(cause=spelling.cause or m.cause) for m in usual
        )
        slips += unusual
    return meanings, slips


def _with_point_for_letter(text: str, box: Box) -> str:
    """Component values: 4k7 is 4.7k, and 4R7 is 4.7 Ω."""
    terms = unit(box.unit).terms
    if len(terms) != 1 or terms[0][0].coherent not in _ELECTRICAL:
        return re.sub(r"^(\d+)k(\d+)$", r"\1.\2k", text)
    if coded := _LETTER_FOR_POINT.fullmatch(text):
        text = f"{coded[1]}.{coded[3]} {coded[2]}{coded[4] or ''}"
    return re.sub(r"(?<=\d) ?RΩ?$", " Ω", text)


def _quantity(text: str, box: Box) -> Meanings:
    if text[:1] + text[-1:] in ("()", "[]", '""') and not re.search(r"[()\[\]]", text[1:-1]):
        text = text[1:-1].strip()
    if re.match(r"[-+] ?[-+]", text):
        raise UnreadableError(Code.MALFORMED, "It starts with two signs.")
    if found := _ratio(text, box) or _in_mixed_units(text, box):
        return found
    if (ranged := _RANGE.fullmatch(text)) and ranged[1] in ("", ranged[2]):
        raise several_values()
    number, trees, rest = _split(text)
    scientific = _SCIENTIFIC.fullmatch(number)
    power = 0
    if multiple := _MULTIPLE.match(rest):
        power, rest = _MULTIPLES[multiple[1].lower()], rest[multiple.end() :]
    ways = conversions(rest, box.unit, _context(box))
    if not ways:
        raise _leftover(rest)
    if not rest and (power or not scientific):
        ways = _with_whole_number(ways, box, is_multiple=bool(power))
        if unit(box.unit).plain == "°" and re.search("π|pi", number, re.IGNORECASE):
            ways += (conversions("rad", box.unit)[0]._replace(is_slip=True),)
    meanings: list[Meaning] = []
    slips: list[Meaning] = []
    for tree, is_usual in trees:
        shown = written(tree).replace("*", " × ")
        shown = (f"({shown})" if tree.op in "+-" else shown) + (f" × 10^{power}" if power else "")
        figures = _figures(tree)
        figure = exact_value(tree) * 10**power
        across = across_levels(figure, rest, box.unit) if ways[0].factor is None else ()
        usual, unusual = _converted(shown, figure, figures, across or ways)
        if len(trees) > 1:
            usual = [meaning._replace(cause=Code.AMBIGUOUS_GROUPING) for meaning in usual]
        (meanings if is_usual else slips).extend(usual)
        slips += unusual
    if pair := re.fullmatch(r"(-?\d+\.\d+) ?[/+] ?(\d+\.\d+)", number):  # 14.6/15.8 may be two answers
        for part in pair.groups():
            either, _ = _converted(part, decimal(part), significant_figures(part), ways)
            slips += [meaning._replace(cause=Code.SEVERAL_VALUES) for meaning in either]
    return meanings, slips


def _figures(tree: Node) -> range:
    """Those of a numeral with a sign and power of ten, however bracketed. Other arithmetic has none."""
    if tree.op == "neg" or (tree.op in "*/" and _is_power_of_ten(tree.args[1])):
        return _figures(tree.args[0])
    return significant_figures(tree.text) if tree.op == "number" else range(0)


def _is_power_of_ten(tree: Node) -> bool:
    return tree.op == "^" and tree.args[0].text == "10" and exact_value(tree.args[1]).denominator == 1


def _with_whole_number(
    ways: tuple[Conversion, ...], box: Box, *, is_multiple: bool
) -> tuple[Conversion, ...]:
    """`210 million` beside a box in millions is the whole count, and `5/8` beside one in per cent may be."""
    target = unit(box.unit)
    if target.dimension is not DIMENSIONLESS or not target.is_decimal or target.factor == 1:
        return ways
    whole = Conversion(target.coherent.plain, 1 / target.exact_factor, is_unit=False)
    first, second = (whole, ways[0]) if is_multiple else (ways[0], whole)
    return first, second._replace(cause=Code.AMBIGUOUS_UNIT, is_slip=True)


def _split(text: str) -> tuple[str, tuple[tuple[Node, bool], ...], str]:
    """The longest opening that is arithmetic, its readings, and the rest."""
    ends = [0]
    while piece := _ARITHMETIC.match(text, ends[-1]):
        ends.append(piece.end())
    # A unit can start with few of the marks of arithmetic, as in 24 1/s or 5 (N m).
    for end in reversed(ends[1:][-5:]):
        try:
            return text[:end].strip(), parse(re.sub("(?<![eE])[xX]", "*", text[:end])), text[end:].strip()
        except UnreadableError as fault:
            if fault.code == Code.BEYOND_LIMITS:
                raise
    if re.search(r"\d", text):
        raise UnreadableError(Code.MALFORMED, "It does not start with a number or simple arithmetic.")
    raise UnreadableError(Code.NO_NUMBER, "It holds no number.")


def _leftover(rest: str) -> UnreadableError:
    if re.search(r"(?:^|[ ,;&/])[-+(]?\d", rest):
        return several_values()
    if rest[0].isalpha() and rest not in ("e", "E"):
        return UnreadableError(Code.UNKNOWN_UNIT, f"'{rest}' is not recognised as a unit.")
    return UnreadableError(Code.MALFORMED, f"'{rest}' is left over after the number.")


def _converted(shown: str, figure: Fraction, figures: range, ways: tuple[Conversion, ...]) -> Meanings:
    meanings: list[Meaning] = []
    slips: list[Meaning] = []
    if abs(figure.numerator.bit_length() - figure.denominator.bit_length()) > _MOST_BITS:
        raise out_of_range()
    for plain, factor, shift, cause, is_slip, is_unit in ways:
        exact = None if factor is None else figure if factor == 1 else figure * factor
        if exact is not None and shift:
            exact += shift
        try:
            value = None if exact is None else exact.numerator / exact.denominator
        except OverflowError:
            raise out_of_range() from None
        text = with_unit_text(shown, plain)
        (slips if is_slip else meanings).append(Meaning(text, value, cause, exact, figure, figures, is_unit))
    return meanings, slips


def _ratio(text: str, box: Box) -> Meanings | None:
    """`3:1` and `1 in 43`. Beside a box for an angle, it is a gradient, and so is `2.3%`."""
    target = unit(box.unit)
    is_angle = target.coherent.plain == "rad"
    found = _RATIO.fullmatch(re.sub(" ?%$", " in 100", text) if is_angle else text)
    if not found or target.dimension is not DIMENSIONLESS:
        return None
    first, second = decimal(found[1]), decimal(found[3])
    if not first or not second:
        return None

    def meanings(ratio: Fraction, shown: str) -> list[Meaning]:
        if is_angle:
            angle = math.atan(ratio) if abs(ratio) < 1e100 else math.pi / 2
            ratio, shown = Fraction(angle), f"a gradient of {shown}"
        way = Conversion("", 1 / target.exact_factor, cause=Code.AMBIGUOUS_NUMBER)
        return _converted(shown, ratio, range(0), (way,))[0]

    # People write a ratio in either order, but "1 in 43" has one sense.
    inverse = meanings(second / first, f"{found[3]}/{found[1]}") if found[2] in (":", "to") else []
    return meanings(first / second, f"{found[1]}/{found[3]}"), inverse


def _in_mixed_units(text: str, box: Box) -> Meanings | None:
    """`5 ft 6 in`, `36° 54'` and `1 h 30 min`: each part is less than one of the unit before it."""
    # Any other quantities that are joined by "and" may be two answers.
    is_time = unit(box.unit).dimension is unit("s").dimension
    found = _MIXED_UNITS.fullmatch(text.replace(" and ", " ") if is_time else text)
    if not found:
        return None
    parts = []
    for number, name in (found.group(2, 3), found.group(4, 5), found.group(6, 7)):
        if number:
            ways = conversions(name, box.unit)
            if not ways or not ways[0].factor or ways[0].shift:
                return None
            parts.append((decimal(number) * ways[0].factor, ways[0].factor))
    if any(size >= before or amount >= before for (_, before), (amount, size) in pairwise(parts)):
        return None
    total = sum((amount for amount, _ in parts), Fraction(0))
    return _converted(text, -total if found[1] else total, range(0), (Conversion("", Fraction(1)),))

"""From a typed unit to the box's unit. The box's dimension settles spellings such as Nm and ms^-1."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from cribwright.answers.codes import Code
from cribwright.answers.reading.numbers.lexicon import RECASED, is_symbol, trade_symbols, with_symbols
from cribwright.answers.reading.numbers.unit_grammar import TypedUnit, unit_readings
from cribwright.working.units.dimension import DIMENSIONLESS
from cribwright.working.units.parse import Terms, Unit, plain_text, unit
from cribwright.working.units.table import PI, PREFIXES, Symbol, everyday_symbols

_ONE = Fraction(1)
_KINDS = {"": "ratio", "dB": "level", "dBm": "level", "rad": "angle", "rev": "angle"}
ABOVE_A_MILLIWATT = {"dBm": Fraction(0), "dBW": Fraction(30)}  # the zero of each level of power, in decibels
_SUFFIXES = {letter: power for letter, _, power in PREFIXES if power % 3 == 0} | {"u": -6, "K": 3, "meg": 6}
# Revolutions to some and radians to others, though r/min is always revolutions.
_R_PER_SECOND = re.compile(r"r((?: ?/ ?| per |[ .·*](?=s\w*\^?\(?-))s(?:ec(?:ond)?)?(?![a-z]).*)")
_COUNTED = re.compile(
    r"tooth|teeth|times|x|(?:module|ball|roller|planet|pair|bolt|coil|stage|start|pole|blade|unit|item)s?"
    r"|\(?(?:no units?|dimensionless|unitless|non-?dimensional)\)?|[(\[]-[)\]]|pu",
    re.IGNORECASE,
)


class Conversion(NamedTuple):
    """Value in the box's unit = figure * factor + shift. The factor is None for another dimension."""

    plain: str
    factor: Fraction | None
    shift: Fraction = Fraction(0)
    cause: Code | None = None
    is_slip: bool = False
    is_unit: bool = True


class _Scale(NamedTuple):
    """A unit's size, with a turn counted as 1 and angles kept in view."""

    factor: Fraction
    turns: Fraction
    radians: Fraction
    kind: str  # of a pure number: "angle", "ratio", "level" or ""


@lru_cache(maxsize=8192)
def conversions(text: str, box_unit: str, context: str = "") -> tuple[Conversion, ...]:
    """Each way to take a typed unit; none if it is unknown. `context` is the box's caption and symbol."""
    target = unit(box_unit)
    if not text:
        return (Conversion(target.plain, _ONE, is_unit=False),)
    if target.dimension is DIMENSIONLESS and _is_counted(text, target, context):
        return (Conversion(text, _ONE, is_unit=False),)
    if rate := _R_PER_SECOND.fullmatch(text):
        turns, radians = (conversions(name + rate[1], box_unit) for name in ("rev", "rad"))
        return tuple(way._replace(cause=Code.AMBIGUOUS_UNIT) for way in (*turns, *radians))
    text = with_symbols(text)
    if re.fullmatch(r"(?i)°|deg(?:ree)?s?", text) and target.plain in ("°C", "°F", "°R", "K"):
        # Beside a box in kelvins, plain degrees may be on either scale.
        if target.plain == "K":
            return (*conversions("K", box_unit), *_as_slips(conversions("°C", box_unit)))
        text = target.plain
    if target.dimension is unit("Pa").dimension:
        text = re.sub(r"^kg(?= ?/ ?[cm]m)", "kgf", text)
    if re.search(r"[\w%] ?[°%]$", text):
        return ()
    own = trade_symbols(target.dimension) | _own_symbols(target)
    readings = unit_readings(text, own)
    if _is_algebra(text, readings, target):
        return ()
    found = _fitting(text, readings, target)
    if not found and (parted := re.match(r"([kKMGµunpm])[ -](?=[^\W\d])", text)):
        joined = parted[1] + text[parted.end() :]
        found = _fitting(joined, unit_readings(joined, own), target)
    if not found and text.strip("()") in _SUFFIXES:
        found = _suffixed(text.strip("()"), target)
    if any(not conversion.is_slip for conversion in found):
        return tuple(found)
    literal = next((reading for reading in readings if reading.is_literal), None)
    # A lone letter in the wrong case is too little to call a unit wrong.
    if literal is None or (literal.cost >= RECASED and sum(map(str.isalpha, text)) == 1):
        return ()
    return (Conversion(plain_text(literal.terms), None), *found, *_not_units(text, target, context))


def _is_counted(text: str, target: Unit, context: str) -> bool:
    """Whether the text names what a pure number counts: 15 teeth."""
    if target.terms or (text == "x" and re.search(r"\bx\b", context)):
        return False
    words = re.findall("[a-z]{4,}", context.lower())
    is_in_caption = text.lower() in words or text.lower().removesuffix("s") in words
    is_module = text == "m" and ("module" in words or "modules" in words)
    return bool(_COUNTED.fullmatch(text)) or is_module or (is_in_caption and not is_symbol(text.lower()))


def _is_algebra(text: str, readings: list[TypedUnit], target: Unit) -> bool:
    """Whether lone letters would fit the box only by vanishing, as in `2/R`, `0.5 r` and `3 h/H`.

    A revolution has no dimension, and nor has a letter over itself in the other case. Such text is far more
    likely to be a formula in the question's symbols.
    """
    best = next((reading for reading in readings if reading.dimension is target.dimension), None)
    letters = re.findall(r"[^\W\d_]+", text)
    if best is None:
        return False
    if {"r", "R"} & set(letters) and any(symbol.plain == "rev" for symbol, _ in best.terms):
        wanted = _scale(target.terms)
        return not (wanted.turns or wanted.radians or target.dimension is unit("Hz").dimension)
    return (
        target.dimension is DIMENSIONLESS and best.cost >= RECASED and max(map(len, letters), default=0) == 1
    )


def _own_symbols(target: Unit) -> dict[str, Symbol]:
    names = re.findall(r"[^\W\d]{2,}", target.text)
    unusual = {
        name: symbol
        for name in names
        if name.isascii() and name not in everyday_symbols()
        for symbol, _ in unit(name).terms
    }
    return {symbol.plain: symbol for symbol in unusual.values() if not is_symbol(symbol.plain)} | unusual


def _fitting(text: str, readings: list[TypedUnit], target: Unit) -> list[Conversion]:
    """The readings that have the box's dimension. All but the likeliest are slips."""
    fits = [reading for reading in readings if reading.dimension is target.dimension]
    if not fits:
        return []
    # Nm and nm are both units, so to take one for the other is to guess.
    literal, best = readings[0], fits[0]
    is_reparted = best.cost >= RECASED and len(best.terms) > len(literal.terms)
    is_as_typed = literal.is_literal and literal.cost < min(RECASED, best.cost)
    is_overruled = is_as_typed and (text.isalpha() or is_reparted)
    found: dict[tuple[Fraction | None, Fraction], Conversion] = {}
    for reading in fits:
        is_recased = reading.cost >= RECASED
        is_slip = is_overruled or reading.cost > fits[0].cost
        if reading.cost > fits[0].cost and not is_recased:
            continue
        for conversion in _converted(reading.terms, target):
            cause = conversion.cause or (Code.LETTER_CASE if is_recased else Code.AMBIGUOUS_UNIT)
            found.setdefault(
                (conversion.factor, conversion.shift),
                conversion._replace(cause=cause, is_slip=is_slip or conversion.is_slip),
            )
    # Beside a box in US gallons, a gallon is not the imperial one.
    own = found.get((_ONE, Fraction(0)))
    if own and not own.is_slip and not target.is_decimal:
        return [own, *(way._replace(is_slip=True) for way in found.values() if way is not own)]
    return list(found.values())


def _scale(terms: Terms) -> _Scale:
    factor, turns, radians, kinds = _ONE, Fraction(0), Fraction(0), set()
    for symbol, power in terms:
        base = symbol.coherent[0][0] if symbol.coherent else ""
        is_rpm = symbol.plain.endswith("rpm")
        factor *= Fraction((symbol.scale / (2 * PI) if is_rpm else symbol.scale) ** power)
        if is_rpm or base in ("rev", "Hz"):
            turns += power
        elif base == "rad":
            radians += power
        kinds.add(_KINDS.get(base, ""))
    return _Scale(factor, turns, radians, kinds.pop() if len(kinds) == 1 else "")


def _converted(terms: Terms, target: Unit) -> list[Conversion]:
    plain, given, wanted = plain_text(terms), _scale(terms), _scale(target.terms)
    factor = given.factor / wanted.factor
    if given.kind != wanted.kind and ((given.kind and wanted.kind) or "level" in (given.kind, wanted.kind)):
        return []
    if given.kind == "level" and plain != target.plain and {plain, target.plain} & ABOVE_A_MILLIWATT.keys():
        if plain in ABOVE_A_MILLIWATT and target.plain == "dBm":
            return [Conversion(plain, _ONE, ABOVE_A_MILLIWATT[plain])]
        # A gain is not a power, but dB is often said for dBm.
        return [Conversion(plain, _ONE, is_slip=True)]
    if len(terms) == len(target.terms) == 1 and terms[0][1] == target.terms[0][1] == 1:
        zero, box_zero = terms[0][0].offset, target.terms[0][0].offset
        if (zero or box_zero) and not target.text.startswith("delta_"):
            absolute = Conversion(plain, factor, (zero - box_zero) / wanted.factor)
            difference = Conversion(
                f"a difference of {plain}", factor, cause=Code.TEMPERATURE_KIND, is_slip=True
            )
            # A box in kelvins does not say whether it holds a temperature or a difference.
            return [absolute] if box_zero else [absolute, difference]
    turns, radians = given.turns - wanted.turns, given.radians - wanted.radians
    if turns == -radians:
        return [Conversion(plain, factor * Fraction((2 * PI) ** turns))]
    # One side does not say whether it counts turns or radians, or is a pure number that may be in degrees.
    other = _ONE if target.dimension is DIMENSIONLESS else factor * Fraction((2 * PI) ** (turns or -radians))
    return [Conversion(plain, factor), Conversion(plain, other, is_slip=True)]


def _suffixed(suffix: str, target: Unit) -> list[Conversion]:
    """A prefix with no unit: 6.8k is 6.8 kΩ beside a box in ohms or in kilohms."""
    scale = Fraction(10) ** _SUFFIXES[suffix]
    is_slip = is_symbol(suffix) and not (suffix == "K" and target.plain.endswith("Ω"))
    multiple = Conversion(
        f"× 10^{_SUFFIXES[suffix]} {target.plain}".strip(),
        scale,
        Fraction(0),
        Code.AMBIGUOUS_UNIT,
        is_slip,
        False,
    )
    if target.factor == 1 or not target.is_decimal or len(target.terms) != 1:
        return [multiple]
    prefixed = multiple._replace(
        plain=suffix.replace("u", "µ") + target.coherent.plain, factor=scale / target.exact_factor
    )
    return [prefixed, multiple._replace(is_slip=True)]


def _not_units(text: str, target: Unit, context: str) -> list[Conversion]:
    """A wrong unit may be a symbol of the question, or hold a note: C for compression, (g) for gauge."""
    if not target.terms and text in re.findall(r"[^\W\d_]+", context):
        return [Conversion(f"times {text}", _ONE, cause=Code.AMBIGUOUS_UNIT, is_slip=True)]
    if note := re.search(r"(?<=[\w)])(?: [CTNSW]| ?\([A-Za-z]+\))$", text):
        return _as_slips(conversions(text[: note.start()], target.text))
    return []


def _as_slips(found: tuple[Conversion, ...]) -> list[Conversion]:
    return [way._replace(cause=Code.AMBIGUOUS_UNIT, is_slip=True) for way in found if way.factor]

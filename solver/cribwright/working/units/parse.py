"""Units as authors write them: read strictly, and printed as an engineer would."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from cribwright.errors import UnitError
from cribwright.working.units.dimension import DIMENSIONLESS, Dimension, dimension
from cribwright.working.units.table import PI, Symbol, everyday_symbols

Terms = tuple[tuple[Symbol, Fraction], ...]

_TOKEN = re.compile(
    r"\s*(?:(?P<name>(?!dimensionless\b)°?[^\W\d]+(?:2O)?|[%°])"
    r"|(?:\^|\*\*)\s*(?P<power>[-+]?\d{1,2}(?:\.\d+)?|\(\s*[-+]?\d{1,2}(?:\.\d+|/[1-9])?\s*\))"
    r"|(?P<mark>[*·/()1]|dimensionless))"
)
_FROM_SUPERSCRIPT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TO_SUPERSCRIPT = str.maketrans("0123456789-./", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻˙ᐟ")
_LATEX = str.maketrans(
    {"µ": r"\mu ", "Ω": r"\Omega ", "°": r"{}^{\circ}", "%": r"\%", "_": r"\_", " ": r"\,"}
)
_PINT_DIMENSIONS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[substance]": "mol",
    "[luminosity]": "cd",
}


@dataclass(frozen=True, eq=False, slots=True)
class Unit:
    """A unit: SI value = value * factor + offset. Make one with `unit`."""

    text: str
    factor: float
    offset: float
    dimension: Dimension
    latex: str
    plain: str
    is_decimal: bool  # the factor is a power of ten, and there is no offset
    terms: Terms
    exact_factor: Fraction

    @property
    def coherent(self) -> Unit:
        """The SI unit that an engineer would name: rad/s for rpm, N/m for kN/m."""
        return _coherent(self.text)

    def to_si(self, magnitude: float) -> float:
        if self.offset and isinstance(magnitude, tuple):  # each of several temperatures has the offset
            return type(magnitude)(map(self.to_si, magnitude))
        return magnitude * self.factor + self.offset

    def from_si(self, value: float) -> float:
        if self.offset and isinstance(value, tuple):
            return type(value)(map(self.from_si, value))
        above_zero = value - self.offset
        # Binary rounding would leave 0 °F a hair away from its zero.
        return 0.0 if abs(above_zero) < 1e-13 * self.offset else above_zero / self.factor

    def __reduce__(self) -> tuple[object, ...]:
        return unit, (self.text,)


@cache
def unit(text: str) -> Unit:
    """Read a unit such as `N m`, `mm^2/s` or `J/(kg K)`. An empty text is a pure number."""
    terms = _Parser(text).whole()
    factor, measured = Fraction(1), DIMENSIONLESS
    for symbol, power in terms:
        factor *= Fraction(symbol.scale**power)
        measured *= symbol.dimension**power
    # A revolution is a count, as in a bearing's life, but in a speed it is an angle.
    if measured in (dimension(s=-1), dimension(s=-2)):
        factor *= (2 * PI) ** sum(int(power) for symbol, power in terms if symbol.coherent == (("rev", 1),))
    # Within a compound unit, a degree Celsius is a difference.
    offset = terms[0][0].offset if len(terms) == 1 and terms[0][1] == 1 else 0
    is_decimal = not offset and f"{float(factor):.12e}".startswith("1.000000000000e")
    plain = plain_text(terms)
    return Unit(text, float(factor), float(offset), measured, _latex(terms), plain, is_decimal, terms, factor)


def plain_text(terms: Terms) -> str:
    """A unit in Unicode, such as `mm²/s`."""
    return _laid_out(terms, lambda power: power.translate(_TO_SUPERSCRIPT)).replace("Mrev", "10⁶ rev")


def _latex(terms: Terms) -> str:
    text = _laid_out(terms, lambda power: f"^{{{power}}}").replace("Mrev", "10^{6} rev")
    if text in ("", "°", "%"):
        return {"": "", "°": r"^{\circ}", "%": r"\%"}[text]
    return rf"\mathrm{{{text.translate(_LATEX).strip()}}}"


def _power_text(power: Fraction) -> str:
    """A decimal where that is exact, and otherwise a fraction, as in Manning's s/m^(1/3)."""
    return f"{float(power):g}" if (100 * power).denominator == 1 else str(power)


def _laid_out(terms: Terms, raised: Callable[[str], str]) -> str:
    def product(part: list[tuple[Symbol, Fraction]]) -> str:
        return " ".join(s.plain + ("" if n == 1 else raised(_power_text(n))) for s, n in part)

    above = [(symbol, power) for symbol, power in terms if power > 0]
    below = [(symbol, -power) for symbol, power in terms if power < 0]
    if not above or not below:
        return product(list(terms))
    return f"{product(above)}/{product(below)}" if len(below) == 1 else f"{product(above)}/({product(below)})"


@cache
def _coherent(text: str) -> Unit:
    given = unit(text)
    powers: dict[str, Fraction] = {}
    for symbol, power in given.terms:
        for name, count in symbol.coherent:
            is_angle = name == "rev" and given.dimension in (dimension(s=-1), dimension(s=-2))
            powers["rad" if is_angle else name] = powers.get(name, Fraction(0)) + count * power
    if given.exact_factor == 1 and not given.offset and not text.startswith("delta_"):
        return given
    return unit(" ".join(name if n == 1 else f"{name}^({n})" for name, n in powers.items() if n))


class _Parser:
    """Products, quotients, powers and brackets of unit names."""

    def __init__(self, text: str) -> None:
        self.text = text
        spelt = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda found: "^" + found[0].translate(_FROM_SUPERSCRIPT), text)
        spelt = spelt.replace("\u03bc", "µ").replace("\u2126", "Ω").strip()
        self.tokens: list[tuple[str, str]] = []
        position = 0
        while position < len(spelt):
            found = _TOKEN.match(spelt, position)
            if not found or not found.lastgroup:
                raise self.error(f"'{spelt[position:].strip()}' is out of place")
            self.tokens.append((found.lastgroup, found[found.lastgroup]))
            position = found.end()

    def error(self, fault: str) -> UnitError:
        return UnitError(
            f"Cannot read the unit '{self.text}': {fault}. Write it like 'N m', 'mm^2/s' or 'J/(kg K)'."
        )

    def take(self, *marks: str) -> bool:
        if self.tokens and self.tokens[0][0] == "mark" and self.tokens[0][1] in marks:
            del self.tokens[0]
            return True
        return False

    def whole(self) -> Terms:
        terms = self.quotient() if self.tokens else ()
        if self.tokens:
            raise self.error("a bracket is not matched")
        return terms

    def quotient(self) -> Terms:
        terms, divided = self.power(), False
        while self.tokens and self.tokens[0][1] != ")":
            if self.take("/"):
                terms += tuple((symbol, -power) for symbol, power in self.power())
                divided = True
            elif divided:
                raise self.error("a product after '/' can be read in two ways, so it needs brackets")
            else:
                self.take("*", "·")
                terms += self.power()
        return terms

    def power(self) -> Terms:
        terms: Terms
        if self.take("("):
            terms = self.quotient()
            if not self.take(")"):
                raise self.error("a bracket is not closed")
        elif self.take("1", "dimensionless"):
            terms = ()
        elif self.tokens and self.tokens[0][0] == "name":
            terms = ((self.symbol(self.tokens.pop(0)[1]), Fraction(1)),)
        else:
            raise self.error("a unit's name is missing")
        if self.tokens and self.tokens[0][0] == "power":
            raised = Fraction(self.tokens.pop(0)[1].strip("() "))
            terms = tuple((symbol, power * raised) for symbol, power in terms)
        return terms

    def symbol(self, name: str) -> Symbol:
        table = everyday_symbols()
        if name in table:
            return table[name]
        # Pint takes Nm for a yarn count and Pas for the plural of Pa.
        for cut in () if name.startswith("dB") else range(1, len(name)):
            if name[:cut] in table and name[cut:] in table and len(name[cut:]) <= 2 and len(name[:cut]) <= 3:
                raise self.error(f"'{name}' is not one unit, so put a space in '{name[:cut]} {name[cut:]}'")
        found = _from_pint(name)
        if found is None:
            raise self.error(f"'{name}' is not a known unit with a linear scale")
        return found


@cache
def _pint_registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _from_pint(name: str) -> Symbol | None:
    from pint.errors import PintError

    registry = _pint_registry()
    try:
        canonical = registry.get_name(name)
        zero, one, two = (registry.Quantity(n, canonical).to_base_units() for n in (0.0, 1.0, 2.0))
        powers = {_PINT_DIMENSIONS[base]: Fraction(n) for base, n in one.dimensionality.items()}
        plain = registry.get_symbol(name).replace("\u03bc", "µ")
    except (PintError, KeyError):
        return None
    if zero.magnitude or abs(two.magnitude / one.magnitude - 2) > 1e-9:
        return None
    coherent = tuple((base, int(n)) for base, n in powers.items())
    if any(n.denominator != 1 for n in powers.values()):
        return None
    return Symbol(plain, Fraction(f"{one.magnitude:.15g}"), dimension(**powers), coherent)

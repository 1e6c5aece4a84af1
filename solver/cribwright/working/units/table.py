"""The everyday units, with exact factors. Pint takes half a second to load, so it serves only the rest."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from cribwright.working.units.dimension import DIMENSIONLESS, Dimension, dimension

# Thirty figures, so that its error never shows in a float. It cancels exactly between two angular units.
PI = Fraction("3.14159265358979323846264338328")


@dataclass(frozen=True, slots=True)
class Symbol:
    """One named unit, with any prefix applied."""

    plain: str  # as it is printed
    scale: Fraction
    dimension: Dimension
    coherent: tuple[tuple[str, int], ...]  # the SI unit that an engineer would use in its place
    offset: Fraction = Fraction(0)


# symbol, name, power of ten
PREFIXES = (
    ("f", "femto", -15),
    ("p", "pico", -12),
    ("n", "nano", -9),
    ("µ", "micro", -6),
    ("m", "milli", -3),
    ("c", "centi", -2),
    ("d", "deci", -1),
    ("da", "deca", 1),
    ("h", "hecto", 2),
    ("k", "kilo", 3),
    ("M", "mega", 6),
    ("G", "giga", 9),
    ("T", "tera", 12),
)

_SI_DIMENSIONS = {
    "kg": dimension(kg=1),
    "m": dimension(m=1),
    "s": dimension(s=1),
    "A": dimension(A=1),
    "K": dimension(K=1),
    "mol": dimension(mol=1),
    "cd": dimension(cd=1),
    "rad": DIMENSIONLESS,
    "rev": DIMENSIONLESS,
    "dB": DIMENSIONLESS,
    "dBm": DIMENSIONLESS,
    "Hz": dimension(s=-1),
    "N": dimension(kg=1, m=1, s=-2),
    "Pa": dimension(kg=1, m=-1, s=-2),
    "J": dimension(kg=1, m=2, s=-2),
    "W": dimension(kg=1, m=2, s=-3),
    "C": dimension(A=1, s=1),
    "V": dimension(kg=1, m=2, s=-3, A=-1),
    "ohm": dimension(kg=1, m=2, s=-3, A=-2),
    "S": dimension(kg=-1, m=-2, s=3, A=2),
    "F": dimension(kg=-1, m=-2, s=4, A=2),
    "H": dimension(kg=1, m=2, s=-2, A=-2),
    "Wb": dimension(kg=1, m=2, s=-2, A=-1),
    "T": dimension(kg=1, s=-2, A=-1),
}

_INCH = Fraction("0.0254")
_POUND = Fraction("0.45359237")
_GRAVITY = Fraction("9.80665")
_POUND_FORCE = _POUND * _GRAVITY
_USUAL = "f p n µ m k M G T"

# printed symbol, other spellings, factor, SI unit, the prefixes that it takes
_ROWS: tuple[tuple[str, str, Fraction | int | str, str, str], ...] = (
    ("m", "metre meter", 1, "m", "f p n µ m c d k M"),
    ("g", "gram gramme", "1e-3", "kg", "n µ m k M"),
    ("s", "sec second", 1, "s", "f p n µ m k M"),
    ("A", "amp ampere", 1, "A", "f p n µ m k M"),
    ("K", "kelvin", 1, "K", "µ m"),
    ("mol", "mole", 1, "mol", "n µ m k"),
    ("cd", "candela", 1, "cd", ""),
    ("rad", "radian", 1, "rad", "µ m k M"),
    ("rev", "revolution turn", 1, "rev", "k M"),
    ("cycle", "", 1, "rev", ""),
    ("Hz", "hertz", 1, "Hz", "m k M G T"),
    ("N", "newton", 1, "N", "p n µ m da k M G"),
    ("Pa", "pascal", 1, "Pa", "µ m h k M G T"),
    ("J", "joule", 1, "J", _USUAL),
    ("W", "watt", 1, "W", _USUAL),
    ("C", "coulomb", 1, "C", "f p n µ m k M"),
    ("V", "volt", 1, "V", "p n µ m k M G"),
    ("Ω", "ohm", 1, "ohm", "n µ m k M G T"),
    ("S", "siemens", 1, "S", "n µ m k M"),
    ("F", "farad", 1, "F", "f p n µ m M"),
    ("H", "henry", 1, "H", "p n µ m M"),
    ("Wb", "weber", 1, "Wb", "n µ m M"),
    ("T", "tesla", 1, "T", "n µ m M"),
    ("VA", "volt_ampere", 1, "W", "m k M G"),
    ("var", "VAr VAR", 1, "W", "k M"),
    ("Wh", "watt_hour", 3600, "J", "m k M G T"),
    ("Ah", "ampere_hour", 3600, "C", "m k"),
    ("eV", "electron_volt electronvolt", "1.602176634e-19", "J", "m k M G T"),
    ("cal", "calorie", "4.184", "J", "k"),
    ("L", "l litre liter", "1e-3", "m^3", "n µ m c d k M"),
    ("t", "tonne", 1000, "kg", "k M"),
    ("bar", "", 100_000, "Pa", "m k M"),
    ("P", "poise", "0.1", "Pa s", "c"),
    ("St", "stokes", "1e-4", "m^2 s^-1", "c"),
    ("min", "minute", 60, "s", ""),
    ("h", "hr hour", 3600, "s", ""),
    ("day", "", 86_400, "s", ""),
    ("week", "", 604_800, "s", ""),
    ("month", "", 2_629_800, "s", ""),
    ("year", "yr", 31_557_600, "s", ""),
    ("°", "deg degree", PI / 180, "rad", ""),
    ("rpm", "", PI / 30, "rad s^-1", "k"),
    ("%", "percent", "0.01", "", ""),
    ("dB", "decibel", 1, "dB", ""),  # a label only: it converts to nothing else
    ("dBm", "", 1, "dBm", ""),  # a label too, so dBW is left out: a working would take one for the other
    ("ppm", "", "1e-6", "", ""),
    ("atm", "atmosphere", 101_325, "Pa", ""),
    ("mmHg", "", "133.322387415", "Pa", ""),
    ("Torr", "torr", Fraction(101_325, 760), "Pa", "m"),
    ("ha", "hectare", 10_000, "m^2", ""),
    ("kgf", "", _GRAVITY, "N", ""),
    ("in", "inch", _INCH, "m", ""),
    ("thou", "", _INCH / 1000, "m", ""),
    ("ft", "foot feet", 12 * _INCH, "m", ""),
    ("yd", "yard", 36 * _INCH, "m", ""),
    ("mi", "mile", 63_360 * _INCH, "m", ""),
    ("mph", "", 63_360 * _INCH / 3600, "m s^-1", ""),
    ("knot", "", Fraction(1852, 3600), "m s^-1", ""),
    ("lb", "pound", _POUND, "kg", ""),
    ("oz", "ounce", _POUND / 16, "kg", ""),
    ("slug", "", _POUND_FORCE / (12 * _INCH), "kg", ""),
    ("lbf", "pound_force", _POUND_FORCE, "N", ""),
    ("kip", "", 1000 * _POUND_FORCE, "N", ""),
    ("psi", "", _POUND_FORCE / _INCH**2, "Pa", "k M"),
    ("ksi", "", 1000 * _POUND_FORCE / _INCH**2, "Pa", ""),
    ("hp", "horsepower", 550 * 12 * _INCH * _POUND_FORCE, "W", ""),
    ("Btu", "BTU", "1055.056", "J", ""),
)

# printed symbol, spellings, kelvins to a degree, kelvins at the scale's zero
_TEMPERATURES = (
    ("°C", "degC celsius degree_Celsius", Fraction(1), Fraction("273.15")),
    ("°F", "degF fahrenheit degree_Fahrenheit", Fraction(5, 9), Fraction("459.67") * 5 / 9),
    ("°R", "degR rankine", Fraction(5, 9), Fraction(0)),
)


def si_symbol(plain: str, scale: Fraction, si_unit: str) -> Symbol:
    """A unit that is `scale` times a product of SI units, such as `m s^-1`."""
    parts = (term.partition("^") for term in si_unit.split())
    coherent = tuple((name, int(power or 1)) for name, _, power in parts)
    measured = DIMENSIONLESS
    for name, power in coherent:
        measured *= _SI_DIMENSIONS[name] ** power
    return Symbol(plain, scale, measured, coherent)


@cache
def everyday_symbols() -> dict[str, Symbol]:
    """Every spelling of an everyday unit that an author may use."""
    table: dict[str, Symbol] = {}
    for plain, others, factor, si_unit, prefixes in _ROWS:
        base = si_symbol(plain, Fraction(factor), si_unit)
        spellings = [plain, *others.split()]
        table.update(dict.fromkeys(spellings, base))
        for letter, word, power in PREFIXES:
            if letter not in prefixes.split():
                continue
            scaled = Symbol(letter + plain, base.scale * Fraction(10) ** power, base.dimension, base.coherent)
            for name in spellings:
                is_short = name in (plain, "l", "ohm", "sec", "VAr", "VAR")
                if is_short:
                    table[letter + name] = table[letter.replace("µ", "u") + name] = scaled
                if len(name) > 2:
                    table[word + name] = scaled
    for plain, others, scale, offset in _TEMPERATURES:
        step = si_symbol(plain, scale, "K")
        table.update(dict.fromkeys([plain, *others.split()], replace(step, offset=offset)))
        if offset:
            table["delta_" + others.split()[0]] = step
    table["micron"] = table["µm"]
    return table

"""The words and symbols that candidates use for units."""

import re
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from cribwright.answers.reading.numbers.alphabets import in_latin
from cribwright.working.units.dimension import Dimension
from cribwright.working.units.table import PI, PREFIXES, Symbol, everyday_symbols, si_symbol

# The cost of a reading ranks it: fewer pieces first, then letters in the case that they were typed in.
RECASED = 100
_PREFIX_RECASED = 200
_RARE_RECASED = 400
_RARE = {"Mm", "Mg", "Mrad", "Mt", "MS", "ML", "Mpsi", "Ms", "MC", "MF", "MH", "MWb", "MT", "Mbar"}
# Pure numbers that are run together with other units before a negative power: rads^-1, Nmrad^-1, dBm^-1
_JOINING = {"rad", "rev", "cycle", "°", "dB"}

# A candidate's spelling, and the author's. Where a spelling has another sense, the box's dimension decides.
_SYNONYMS = {
    "kg": "kgs kilo kilos",
    "g": "gm gms",
    "m": "mtr mtrs",
    "km": "kms",
    "cm": "cms",
    "mm": "mms",
    "L": "ltr ltrs lt",
    "day": "d",
    "lb": "lbs lbm",
    "lbf": "lb lbs pound pounds",
    "in": 'inches ins "',
    "thou": "mil mils",
    "ft": "'",
    "yd": "yds",
    "h": "hrs",
    "year": "yrs",
    "knot": "kt kts",
    "rev": "r rotation rotations cyc",
    "Mrev": "Mrevs",
    "rpm": "rpms",
    "%": "pc pct",
    "°C": "C centigrade celcius",
    "°F": "F",
    "°R": "R",
    "K": "deg degree degrees",
    "H": "henries",
    "kΩ": "kilohm kilohms",
    "MΩ": "megohm megohms",
    "S": "mho mhos",
    "hp": "bhp",
    "psi": "psia",
    "cSt": "centistoke",
    "St": "stoke",
}
_US_GALLON, _UK_GALLON = Fraction("3.785411784e-3"), Fraction("4.54609e-3")
_FOOT, _POUND_FORCE = Fraction("0.3048"), Fraction("4.4482216152605")

# printed symbol, spellings, factor, SI unit
_EXTRAS: tuple[tuple[str, str, Fraction | int | str, str], ...] = (
    ("km/h", "kph kmph kmh", Fraction(5, 18), "m s^-1"),
    ("m/s", "mps", 1, "m s^-1"),
    ("ft/s", "fps", _FOOT, "m s^-1"),
    ("ft/min", "fpm", _FOOT / 60, "m s^-1"),
    ("rev/s", "rps cps", 1, "Hz"),
    ("cm³", "cc", "1e-6", "m^3"),
    ("L/min", "lpm", Fraction(1, 60_000), "m^3 s^-1"),
    ("L/s", "lps", "1e-3", "m^3 s^-1"),
    ("ft³/min", "cfm", _FOOT**3 / 60, "m^3 s^-1"),
    ("ft³/s", "cfs", _FOOT**3, "m^3 s^-1"),
    ("m³/s", "cumec", 1, "m^3 s^-1"),
    ("t/h", "tph", Fraction(5, 18), "kg s^-1"),
    ("lb/ft³", "pcf", Fraction("0.45359237") / _FOOT**3, "kg m^-3"),
    ("mH₂O", "mwc", "9806.65", "Pa"),
    ("US gal", "gal gallon USgal", _US_GALLON, "m^3"),
    ("UK gal", "gal gallon UKgal", _UK_GALLON, "m^3"),
    ("US gal/min", "gpm", _US_GALLON / 60, "m^3 s^-1"),
    ("UK gal/min", "gpm", _UK_GALLON / 60, "m^3 s^-1"),
    ("t", "ton", 1000, "kg"),
    ("short ton", "ton", "907.18474", "kg"),
    ("long ton", "ton", "1016.0469088", "kg"),
    ("lbf/ft²", "psf", _POUND_FORCE / _FOOT**2, "Pa"),
    ("kip/ft²", "ksf", 1000 * _POUND_FORCE / _FOOT**2, "Pa"),
    ("inHg", "inHg", "3386.388640341", "Pa"),
    ("g", "g", "9.80665", "m s^-2"),
    ("PS", "PS", "735.49875", "W"),
    ("Å", "Å angstrom", "1e-10", "m"),
    ("dyn", "dyn dyne", "1e-5", "N"),
    ("erg", "erg", "1e-7", "J"),
    ("gauss", "gauss", "1e-4", "T"),
    ("acre", "acre", 43_560 * _FOOT**2, "m^2"),
    ("′", "' arcmin arcminute", PI / 10_800, "rad"),
    ("′", "min", PI / 10_800, "rad"),
    ("″", '" arcsec arcsecond', PI / 648_000, "rad"),
    ("‰", "permille", "1e-3", ""),
    ("gon", "gon grad gradian", PI / 200, "rad"),
    ("dBW", "dBW", 1, "dBm"),
    ("strain", "strain", 1, ""),
    ("µε", "µε ue microstrain µstrain ustrain", "1e-6", ""),
)

# Spellings that have this sense only beside a box of their own dimension: 5 M is otherwise five metres.
_TRADE_SPELLINGS: tuple[tuple[str, str, Fraction | int | str, str], ...] = (
    ("mol/L", "M molar", 1000, "mol m^-3"),
    ("mmol/L", "mM millimolar", 1, "mol m^-3"),
    ("µmol/L", "µM uM micromolar", "1e-3", "mol m^-3"),
    ("nmol/L", "nM nanomolar", "1e-6", "mol m^-3"),
    ("knot", "kn", Fraction(1852, 3600), "m s^-1"),
    ("cP", "cps cPs", "1e-3", "Pa s"),
    ("kgf m", "kgm", "9.80665", "N m"),
    ("t", "te", 1000, "kg"),
)

_PREFIX_WORDS = "|".join(word for _, word, _ in PREFIXES)
_DEGREES = r"(?:°|deg(?:ree)?s?\.?)"
_PHRASES = tuple(
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in (
        (r"\bper[ -]?cent(?:age)?\b|^p\.c\b\.?", "%"),
        (r"^'(?=[CF]$)", "°"),
        (r"(?<=[a-z])'s$", ""),
        (r"^c/s(?:ec)?$", "Hz"),
        (r"^(?:U|tr|tours?|giri|obr|omw)(?= ?/ ?(?:min|s)\b)", "rev"),
        (r"^dB ?\(?(?:(m)W?|(W))\)?$", r"dB\1\2"),
        (r"\bm ?H_?2 ?O\b", "mwc"),
        (rf"(?:{_DEGREES}[ _]?|\b(?-i:o))(?:celsius|celcius|centigrade|c)\b", "°C"),
        (rf"(?:{_DEGREES}[ _]?|\b(?-i:o))(?:fahrenheit|f)\b", "°F"),
        (rf"{_DEGREES} ?(?:kelvins?|k)\b", " K"),
        (rf"{_DEGREES} ?(?:rankine|r)\b", "°R"),
        (r"\b([CF]) ?°$", r"°\1"),
        (r"(?<=[a-z]{3})\(s\)$", ""),
        (r"‰|\bper mille?\b", "permille"),
        (r"\bdelta[ _]?(?=°)|Δ(?=°)", ""),
        (r"\b([rmk])\.p\.([mhs])\b\.?", r"\1p\2"),
        (r"\bp\.s\.i\b\.?", "psi"),
        (r"\bh\.p\b\.?|\bhorse[ -]power\b", "hp"),
        (r"\b(?:pounds?|lbs?)[ _-](?:force|f)\b", "lbf"),
        (r"\b(?:kilograms?|kg)[ _-]force\b", "kgf"),
        (r"electron[ _-]volt", "electronvolt"),
        (r"\bmetric ton(?:ne)?", "tonne"),
        (r"\b(US|UK) gal(?:lon)?s?\b", r"\1gal"),
        (r"(?<=[a-z]{3})_(?=[a-z]{3})", " "),
        (r"\bmm Hg\b", "mmHg"),
        (rf"\b({_PREFIX_WORDS})[ -](?!per\b|of\b)(?=[a-z]{{3}})", r"\1"),
        (r"\bmicro[ -]?(?=(?-i:[mgsAVFHWNCLT])\b)", "µ"),
        (r"\bkilo[ -]?(?=(?-i:[NWVJΩ]|Pa|Hz)\b)", "k"),
        (r"\b(?:square[ -]|sq(?:\. ?| |(?=[cmk]?m\b|ft|in)))([^\W\d]+)", r"\1^2"),
        (r"\b(?:cubic[ -]|cu[. ] ?)([^\W\d]+)", r"\1^3"),
        (r" ?(?:squared|square$|sq$)", "^2"),
        (r" ?cubed", "^3"),
        (r"(?:√|sqrt) ?\(?([a-z]+)\)?", r" \1^0.5"),
        (r"\bper\b|\ban(?= hour)|(?<=s )a(?= (?:second|minute|day))", "/"),
        (r" x ", " "),
    )
)


class Word(NamedTuple):
    """One reading of a run of letters."""

    symbols: tuple[Symbol, ...]
    cost: int


def with_symbols(text: str) -> str:
    """Turn phrases such as `per square metre` and `degrees Celsius` into symbols and operators."""
    text = in_latin(text).replace("\u03bc", "µ")
    for pattern, plain in _PHRASES:
        text = pattern.sub(plain, text)
    return text.strip()


@cache
def _lexicon() -> tuple[dict[str, list[Symbol]], dict[str, list[tuple[str, Symbol]]]]:
    """Symbols by their spelling, and by their spelling in lower case."""
    table = everyday_symbols()
    entries = list(table.items())
    for plain, spellings, factor, si_unit in _EXTRAS:
        entries += [(name, si_symbol(plain, Fraction(factor), si_unit)) for name in spellings.split()]
    # Names take a plural, but Pas and Ns are products.
    entries += [
        (f"{name}s", s)
        for name, s in entries
        if len(name) > 2 and name[-3:].islower() and name[-3:].isalpha()
    ]
    entries += [(name, table[known]) for known, names in _SYNONYMS.items() for name in names.split()]
    exact: dict[str, list[Symbol]] = {}
    lowered: dict[str, list[tuple[str, Symbol]]] = {}
    for name, symbol in dict.fromkeys(entries):
        exact.setdefault(name, []).append(symbol)
        lowered.setdefault(name.lower(), []).append((name, symbol))
    return exact, lowered


@cache
def trade_symbols(measured: Dimension) -> dict[str, Symbol]:
    """The spellings that a box of this dimension gives a sense of their own."""
    return {
        name: symbol
        for plain, names, factor, si_unit in _TRADE_SPELLINGS
        if (symbol := si_symbol(plain, Fraction(factor), si_unit)).dimension is measured
        for name in names.split()
    }


def is_symbol(word: str) -> bool:
    return word in _lexicon()[0]


def _pieces(part: str) -> list[tuple[Symbol, int]]:
    found = []
    for name, symbol in _lexicon()[1].get(part.lower(), ()):
        if name == part:
            cost = 0
        elif symbol.plain in _RARE:
            cost = _RARE_RECASED
        else:
            cost = RECASED + (_PREFIX_RECASED if name[0] != part[0] and name[0] in "mM" else 0)
        found.append((symbol, cost))
    return found


@lru_cache(maxsize=4096)
def word_readings(word: str, has_negative_power: bool = False) -> tuple[Word, ...]:
    """Every way to read a run of letters as up to four units, the likeliest first."""
    found = [Word((symbol,), cost) for symbol, cost in _pieces(word)]
    for cut in range(1, len(word) if len(word) <= 24 else 0):
        # A leading K is kilo, so Kg is never kelvin grams.
        for first, cost in _pieces(word[:cut]) if word[:cut] not in "kK" else ():
            for rest in word_readings(word[cut:], has_negative_power):
                symbols = (first, *rest.symbols)
                # mm is never m times m, and a prefix usually leads: mms-1 is mm/s, not m/ms.
                # A lone r is too little to be a revolution here.
                may_join = has_negative_power and (cut > 1 or first.plain not in _JOINING)
                dimensions = {
                    symbol.dimension
                    for symbol in symbols
                    if symbol.dimension.base_units or (may_join and symbol.plain in _JOINING)
                }
                if len(dimensions) == len(symbols) <= 4:
                    found.append(Word(symbols, cost + rest.cost + 4 + (rest.symbols[0].scale != 1)))
    cheapest: dict[tuple[Symbol, ...], Word] = {}
    for reading in sorted(found, key=lambda reading: reading.cost):
        cheapest.setdefault(reading.symbols, reading)
    return tuple(cheapest.values())[:24]

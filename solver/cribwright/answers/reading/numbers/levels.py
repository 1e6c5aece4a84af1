"""Between a power and its level in decibels, which no one factor converts."""

from decimal import Context
from fractions import Fraction

from cribwright.answers.reading.formula_tree import out_of_range
from cribwright.answers.reading.numbers.conversions import ABOVE_A_MILLIWATT, Conversion, conversions
from cribwright.working.units.parse import unit

_DECIMALS = Context(prec=40)  # decimal, so that 100 mW is exactly 20 dBm
_HIGHEST_LEVEL = 2500


def across_levels(figure: Fraction, text: str, box_unit: str) -> tuple[Conversion, ...]:
    """The conversions of this figure alone, from a power to dBm or back; none for other units."""
    target, milliwatt = unit(box_unit), unit("mW")
    values: list[tuple[Conversion, Fraction]] = []
    if target.plain == "dBm" and figure > 0:
        values = [(way, _level(figure * way.factor)) for way in conversions(text, "mW") if way.factor]
    elif target.dimension is milliwatt.dimension:
        scale = milliwatt.exact_factor / target.exact_factor
        levels = (way for way in conversions(text, "dBm") if way.plain in ABOVE_A_MILLIWATT)
        values = [(way, _milliwatts(figure + way.shift) * scale) for way in levels]
    if all(way.is_slip for way, _ in values):
        return ()
    return tuple(way._replace(factor=Fraction(1), shift=value - figure) for way, value in values)


def _level(milliwatts: Fraction) -> Fraction:
    return 10 * Fraction(_DECIMALS.log10(_DECIMALS.divide(milliwatts.numerator, milliwatts.denominator)))


def _milliwatts(level: Fraction) -> Fraction:
    if abs(level) > _HIGHEST_LEVEL:
        raise out_of_range()
    return Fraction(_DECIMALS.power(10, _DECIMALS.divide(level.numerator, 10 * level.denominator)))

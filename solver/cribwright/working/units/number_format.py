"""Numbers as an engineer writes them: four figures, and powers of ten in threes."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from cribwright.working.units.parse import Unit

FIGURES = 4
ALL_FIGURES = 9  # enough for any stated value, and too few to show binary rounding


def round_figures(value: float, figures: int) -> float:
    """Round to significant figures, a half going away from zero as it does by hand.

    In binary 3 * 1.15 is a little less than 3.45, so the value is nudged past that error first. Where so
    many figures are wanted that the nudge could show, its shortest decimal is rounded instead.
    """
    if figures > ALL_FIGURES:
        return float(Context(figures, ROUND_HALF_UP).create_decimal(repr(float(value))))
    return float(f"{value * (1 + 1e-13):.{figures - 1}e}")


def round_step(least: float) -> float:
    """The smallest step of 1, 2 or 5 times a power of ten that is at least this, for an axis or a band."""
    decade = 10.0 ** math.floor(math.log10(least))
    return next(decade * digit for digit in (1, 2, 5, 10) if decade * digit >= least * (1 - 1e-9))


def is_exact(value: float, figures: int) -> bool:
    """Whether that many figures say all that there is to say."""
    return math.isclose(value, round_figures(value, figures), rel_tol=1e-11)


@lru_cache(maxsize=1024)
def simple_fraction(value: float) -> Fraction | None:
    """The small fraction, such as 2/3, that this float stands for."""
    fraction = Fraction(value).limit_denominator(99)
    is_small = fraction.denominator > 1 and abs(fraction.numerator) < 10_000
    return fraction if is_small and math.isclose(fraction, value, rel_tol=1e-9) else None


def _split(
    value: float, figures: int, smallest_plain: float, rounded_already: bool = False
) -> tuple[str, int]:
    """Digits and a power of ten. Trailing zeros stay only where they are significant."""
    if value == 0:
        return "0", 0
    rounded = Decimal(f"{round_figures(value, figures):.{figures - 1}e}")
    power = 0 if smallest_plain <= abs(float(rounded)) < 1e5 else 3 * (rounded.adjusted() // 3)
    digits = rounded.scaleb(-power)
    if figures >= ALL_FIGURES or (is_exact(value, figures) and not rounded_already):
        digits = digits.normalize()
    return f"{digits:f}", power


@lru_cache(maxsize=4096)
def number_latex(
    value: float, figures: int = FIGURES, *, smallest_plain: float = 1e-3, rounded_already: bool = False
) -> str:
    digits, power = _split(value, figures, smallest_plain, rounded_already)
    if power:
        return rf"{digits} \times 10^{{{power}}}"
    whole, point, decimals = digits.partition(".")
    if len(whole.lstrip("-")) > 4:
        whole = rf"{whole[:-3]}\,{whole[-3:]}"
    return whole + point + decimals


def column_latex(column: Sequence[float], figures: int = FIGURES, rounded: bool = False) -> list[str]:
    """A table's column, with the trailing zeros that match each number to the others.

    If it is `rounded` or any of it needs rounding, all show their figures. Exact numbers show one number
    of decimals, as in 0.30 and 0.35, unless that would add more than two zeros.
    """
    rounded = rounded or not all(is_exact(x, figures) for x in column)
    printed = [number_latex(x, figures, rounded_already=rounded) for x in column]
    parts = [text.partition(".") for text in printed]
    decimals = [len(fraction) for *_, fraction in parts] or [0]
    if rounded or any("times" in text for text in printed) or not 0 < max(decimals) - min(decimals) <= 2:
        return printed
    return [f"{whole}.{fraction.ljust(max(decimals), '0')}" for whole, _, fraction in parts]


def number_text(value: float, figures: int = FIGURES) -> str:
    """A number as it would be typed: `213.4e6`."""
    if not math.isfinite(value):
        return str(value)
    digits, power = _split(value, figures, 1e-3)
    return f"{digits}e{power}" if power else digits


def with_unit_text(number: str, plain_unit: str) -> str:
    gap = "" if plain_unit in ("", "°", "%") else " × " if plain_unit.startswith("10") else " "
    return number + gap + plain_unit


def with_unit_latex(number: str, unit: Unit) -> str:
    if not unit.latex or unit.latex == r"\%" or unit.latex == r"^{\circ}":
        return (f"({number})" if "^" in number and unit.latex else number) + unit.latex
    return number + (r" \times " if unit.plain.startswith("10") else r"\,") + unit.latex

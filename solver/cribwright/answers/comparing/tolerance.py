"""Whether a number lies within a key's limits. The limits are inclusive and free of binary rounding."""

import math
from fractions import Fraction


def is_within(exact: Fraction, target: float, rel_tol: float, abs_tol: float) -> bool:
    """The key and tolerances mean their shortest decimals, so 0.707 is within 1% of 0.7."""
    value = exact.numerator / exact.denominator
    excess = abs(value - target) - max(rel_tol * abs(target), abs_tol)
    # Floats decide only where their rounding cannot matter.
    if abs(excess) > 1e-12 * (abs(value) + abs(target)):
        return excess < 0
    if not math.isfinite(target):
        return False
    key = _shortest(target)
    if abs(exact - key) <= max(_shortest(rel_tol) * abs(key), _shortest(abs_tol)):
        return True
    # A third has no decimal, so the nearest float is the only way to give it as a key.
    return value == target and pow(10, 1000, exact.denominator) != 0


def _shortest(number: float) -> Fraction:
    return Fraction(repr(float(number)))

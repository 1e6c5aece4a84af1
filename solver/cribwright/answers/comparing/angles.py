"""Values that wrap round, such as directions."""

import math
from fractions import Fraction


def nearest_turn(target: float, value: float, period: float) -> float:
    """The target, moved by as many whole periods as bring it nearest to the value."""
    turns = (value - target) / period
    if not math.isfinite(turns):
        return target
    # As decimals, so that 350.1 less 360 is -9.9.
    return float(Fraction(repr(float(target))) + round(turns) * Fraction(repr(float(period))))

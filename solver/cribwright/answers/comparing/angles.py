"""Values that wrap round, such as directions."""

from fractions import Fraction

_MOST_TURNS = 1e6  # far beyond this, a float cannot tell one part of a turn from another


def nearest_turn(target: float, value: float, period: float) -> float:
    """The target, moved by as many whole periods as bring it nearest to the value."""
    turns = (value - target) / period
    if not abs(turns) <= _MOST_TURNS:
        return target
    # As decimals, so that 350.1 less 360 is -9.9.
    return float(Fraction(repr(float(target))) + round(turns) * Fraction(repr(float(period))))

"""Friction in a circular Hertz contact that slips and spins.

The surfaces turn, one relative to the other, about a pole at e from the centre of a patch of radius a.
"""

import math
from functools import lru_cache

from cribwright.errors import ProblemError
from cribwright.mechanics._arguments import in_si
from cribwright.working.calculus.numerics import root_between

__all__ = ["moment_integral", "pole_offset"]

_FURTHEST_POLE = 50


def force_integral(offset: float) -> float:
    """The traction force over μN, for a pole at `offset` = e/a."""
    span, second, fourth = _sine_integrals(offset)
    return 3 / 4 * offset * (span - (1 + offset**2) * second + offset**2 * fourth)


@in_si(offset="")
def moment_integral(offset: float) -> float:
    """The moment about the centre of the patch over μNa, for a pole at `offset` = e/a."""
    span, second, fourth = _sine_integrals(offset)
    return 3 / 16 * (span - 2 * offset**2 * second + offset**4 * fourth)


@in_si(force_fraction="")
@lru_cache(maxsize=256)
def pole_offset(force_fraction: float) -> float:
    """The e/a at which the traction force is this fraction of μN."""
    if not 0 <= force_fraction < force_integral(_FURTHEST_POLE):
        raise ProblemError(f"A contact that spins cannot carry {force_fraction:g} of its limiting friction.")
    return root_between(lambda offset: force_integral(offset) - force_fraction, 0, _FURTHEST_POLE)


def _sine_integrals(offset: float) -> tuple[float, float, float]:
    """The integrals of 1, sin²φ and sin⁴φ over the lines through the pole that cross the patch.

    Friction is at right angles to each such line, and the pressure along it is a semi-ellipse, so the
    integral over the patch comes down to these.
    """
    edge = math.asin(1 / max(1, abs(offset)))
    second = edge - math.sin(2 * edge) / 2
    return 2 * edge, second, 3 / 4 * second - math.sin(edge) ** 3 * math.cos(edge) / 2

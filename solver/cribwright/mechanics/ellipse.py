"""Elliptical Hertz contact: the usual approximation, and the exact solution."""

import math
from dataclasses import dataclass
from functools import lru_cache

from cribwright.mechanics._arguments import in_si
from cribwright.working.calculus.numerics import root_between
from cribwright.working.data.datasheet import formula
from cribwright.working.expr.functions import sqrt
from cribwright.working.expr.nodes import Expr

__all__ = ["axis_ratio", "equivalent_radius", "exact"]

_TOPIC = "Hertz elliptical contact"
_RADII = {"larger": ("R'", "m"), "smaller": ("R''", "m")}


@formula(_TOPIC, "Long axis over short, roughly, for principal reduced radii $R' > R''$", "q", **_RADII)
def axis_ratio(larger: Expr, smaller: Expr) -> Expr:
    return (larger / smaller) ** (2 / 3)


@formula(
    _TOPIC,
    "Equivalent radius of curvature. Used as $R$ in the formulae for a circular contact, it gives about the "
    "right area and peak pressure",
    "R_e",
    **_RADII,
)
def equivalent_radius(larger: Expr, smaller: Expr) -> Expr:
    return sqrt(larger * smaller)


@dataclass(frozen=True)
class Ellipse:
    """A contact patch, in SI. Its long axis lies in the plane of the larger reduced radius."""

    semi_major: float
    semi_minor: float
    peak_pressure: float


@in_si(load="N", radius_1="m", radius_2="m", modulus="Pa")
def exact(load: float, radius_1: float, radius_2: float, modulus: float) -> Ellipse:
    """Hertz's solution, from the two principal reduced radii in either order and the contact modulus."""
    smaller, larger = sorted((radius_1, radius_2))
    aspect, integral = _shape(larger / smaller)
    major = math.cbrt(load * larger * integral / (math.pi * modulus))
    return Ellipse(major, aspect * major, 1.5 * load / (math.pi * aspect * major**2))


@lru_cache(maxsize=256)
def _shape(radius_ratio: float) -> tuple[float, float]:
    """The short axis over the long, and 3(K - E)/m. Carlson's form of that stays finite for a circle."""
    from scipy.special import elliprd

    def excess(aspect: float) -> float:
        return float(elliprd(0, 1, aspect**2) / elliprd(0, aspect**2, 1)) - radius_ratio

    aspect = root_between(excess, 0.5 / radius_ratio, 1)
    return aspect, float(elliprd(0, aspect**2, 1))

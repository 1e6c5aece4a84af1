"""Hertz contact between smooth elastic bodies."""

import math
from functools import lru_cache

from cribwright.mechanics._arguments import in_si
from cribwright.working.calculus.numerics import peak_between
from cribwright.working.data.datasheet import formula
from cribwright.working.expr.functions import atan, pi, sqrt
from cribwright.working.expr.nodes import Expr

__all__ = [
    "circle_approach",
    "circle_mean_pressure",
    "circle_peak_shear",
    "circle_pressure",
    "circle_radius",
    "contact_modulus",
    "line_half_width",
    "line_pressure",
    "reduced_radius",
]

_LINE = "Hertz line contact"
_CIRCLE = "Hertz circular contact"
_POINT_LOAD = {"load": ("P", "N"), "radius": ("R", "m"), "modulus": ("E^*", "Pa")}
_LINE_LOAD = {"line_load": ("P'", "N/m"), "radius": ("R", "m"), "modulus": ("E^*", "Pa")}


@formula(
    "Contact geometry", "Reduced radius, with a concave radius negative", "R", a=("R_1", "m"), b=("R_2", "m")
)
def reduced_radius(a: Expr, b: Expr) -> Expr:
    return a * b / (a + b)


@formula(_LINE, "Half-width, for a load $P'$ per unit length", "b", **_LINE_LOAD)
def line_half_width(line_load: Expr, radius: Expr, modulus: Expr) -> Expr:
    return 2 * sqrt(line_load * radius / (pi * modulus))


@formula(_LINE, "Peak pressure, for a load $P'$ per unit length", "p_0", **_LINE_LOAD)
def line_pressure(line_load: Expr, radius: Expr, modulus: Expr) -> Expr:
    return sqrt(line_load * modulus / (pi * radius))


@formula(
    "Contact geometry",
    "Contact modulus",
    "E^*",
    modulus_1=("E_1", "Pa"),
    poisson_1=(r"\nu_1", ""),
    modulus_2=("E_2", "Pa"),
    poisson_2=(r"\nu_2", ""),
)
def contact_modulus(modulus_1: Expr, poisson_1: Expr, modulus_2: Expr, poisson_2: Expr) -> Expr:
    return 1 / ((1 - poisson_1**2) / modulus_1 + (1 - poisson_2**2) / modulus_2)


@formula(_CIRCLE, "Contact radius, for a load $P$", "a", **_POINT_LOAD)
def circle_radius(load: Expr, radius: Expr, modulus: Expr) -> Expr:
    return (3 * load * radius / (4 * modulus)) ** (1 / 3)


@formula(_CIRCLE, "Peak pressure, for a load $P$", "p_0", **_POINT_LOAD)
def circle_pressure(load: Expr, radius: Expr, modulus: Expr) -> Expr:
    return 1 / pi * (6 * load * modulus**2 / radius**2) ** (1 / 3)


@formula(
    _CIRCLE, "Mean pressure, which is two thirds of the peak", r"\bar p", load=("P", "N"), patch=("a", "m")
)
def circle_mean_pressure(load: Expr, patch: Expr) -> Expr:
    return load / (pi * patch**2)


@formula(_CIRCLE, "Approach of the two bodies", r"\delta", patch=("a", "m"), radius=("R", "m"))
def circle_approach(patch: Expr, radius: Expr) -> Expr:
    return patch**2 / radius


@formula(
    _CIRCLE,
    r"Greatest shear stress on the axis, at a depth $\zeta a$",
    r"\tau/p_0",
    depth=(r"\zeta", ""),
    poisson=(r"\nu", ""),
)
def circle_shear(depth: Expr, poisson: Expr) -> Expr:
    """The principal shear stress over the peak pressure. `depth` is in contact radii, and above zero."""
    return 3 / (4 * (1 + depth**2)) - (1 + poisson) / 2 * (1 - depth * atan(1 / depth))


@in_si(poisson="")
@lru_cache(maxsize=256)
def circle_peak_shear(poisson: float) -> tuple[float, float]:
    """The depth, in contact radii, at which `circle_shear` is greatest, and its value there."""

    def shear(depth: float) -> float:
        return float(circle_shear.unlisted(depth, poisson))

    depth = peak_between(shear, 0.1, 1)
    return depth, shear(depth)


def circle_surface_stresses(position: float, poisson: float) -> tuple[float, float, float]:
    """The radial, hoop and normal stresses over the peak pressure, with tension positive.

    `position` is the distance from the centre of a frictionless contact, in contact radii.
    """
    pressure = math.sqrt(max(0, 1 - position**2))
    # Inside the contact this is (1 - pressure**3) / position**2, in a form that holds at the centre.
    enclosed = pressure + 1 / (1 + pressure) if pressure else 1 / position**2
    spreading = (1 - 2 * poisson) / 3 * enclosed
    return spreading - pressure, -spreading - 2 * poisson * pressure, -pressure

"""Hertz contact between smooth elastic bodies."""

from cribwright.working.datasheet import formula
from cribwright.working.expression import Expr
from cribwright.working.functions import pi, sqrt

LINE = "Hertz line contact"
_LINE_LOAD = {"line_load": ("P'", "N/m"), "radius": ("R", "m"), "modulus": ("E^*", "Pa")}


@formula(
    "Contact geometry", "Reduced radius, with a concave radius negative", "R", a=("R_1", "m"), b=("R_2", "m")
)
def reduced_radius(a: Expr, b: Expr) -> Expr:
    return a * b / (a + b)


@formula(LINE, "Half-width, for a load $P'$ per unit length", "b", **_LINE_LOAD)
def line_half_width(line_load: Expr, radius: Expr, modulus: Expr) -> Expr:
    return 2 * sqrt(line_load * radius / (pi * modulus))


@formula(LINE, "Peak pressure, for a load $P'$ per unit length", "p_0", **_LINE_LOAD)
def line_pressure(line_load: Expr, radius: Expr, modulus: Expr) -> Expr:
    return sqrt(line_load * modulus / (pi * radius))

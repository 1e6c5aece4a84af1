"""Involute spur gears with an addendum of one module. A length is in modules unless it has a unit."""

import math
from functools import lru_cache

from cribwright.mechanics._arguments import in_si
from cribwright.working.data.datasheet import data_note, formula
from cribwright.working.expr.functions import cos, pi, sin, sqrt
from cribwright.working.expr.nodes import Expr, Quantity, quantity

__all__ = [
    "PREFERRED_MODULES",
    "PROPORTIONS",
    "TOPIC",
    "base_pitch",
    "bending_stress",
    "geometry_factor",
    "module_above",
    "module_below",
    "path_to_tip",
]

TOPIC = "Spur gears"
_ANGLE = (r"\phi", "rad")
_DEDENDUM = 1.25
_CUTTER_TIP_RADIUS = 0.25
_TURNS = 40  # each about halves the error
_MODULES = (0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25)  # mm

PREFERRED_MODULES = data_note(TOPIC, "Preferred modules", ", ".join(map(str, _MODULES)) + " mm")
PROPORTIONS = data_note(
    TOPIC,
    "Proportions",
    r"""A gear with $N$ teeth, module $m$ and pressure angle $\phi$ has a pitch radius $r = mN/2$, a base
    radius $r\cos\phi$ and an addendum $m$.""",
)


@formula(TOPIC, "Base pitch, in modules", "p_b", pressure_angle=_ANGLE)
def base_pitch(pressure_angle: Expr) -> Expr:
    """The spacing of the teeth along the line of action."""
    return pi * cos(pressure_angle)


@formula(
    TOPIC,
    "Length of the line of action from the pitch point to a gear's tip circle, in modules",
    "l",
    teeth=("N", ""),
    pressure_angle=_ANGLE,
)
def path_to_tip(teeth: Expr, pressure_angle: Expr) -> Expr:
    """The path of approach for the driven gear's teeth, and the path of recess for the driver's."""
    return sqrt((teeth / 2 + 1) ** 2 - (teeth / 2 * cos(pressure_angle)) ** 2) - teeth / 2 * sin(
        pressure_angle
    )


@formula(
    TOPIC,
    "Root bending stress, for a tangential load $P'_t$ per unit width",
    r"\sigma_b",
    tangential_load=("P'_t", "N/m"),
    factor=("J", ""),
    module=("m", "m"),
)
def bending_stress(tangential_load: Expr, factor: Expr, module: Expr) -> Expr:
    """`factor` is the `geometry_factor`."""
    return tangential_load / (factor * module)


def module_above(least: Expr) -> Quantity:
    """The smallest preferred module that is no less than this. Not a number beyond the end of the list."""
    return quantity(min((m for m in _MODULES if m >= float(least.in_("mm"))), default=math.nan), "mm")


def module_below(least: Expr) -> Quantity:
    """The largest preferred module that is less than this. Not a number before the start of the list."""
    return quantity(max((m for m in _MODULES if m < float(least.in_("mm"))), default=math.nan), "mm")


@in_si(teeth="", mating_teeth="", pressure_angle="rad")
@lru_cache(maxsize=4096)
def geometry_factor(teeth: float, mating_teeth: float, pressure_angle: float) -> float:
    """The bending factor J by the AGMA construction, with the load at the highest point of single contact.

    The teeth are cut by a rack with a tip radius of 0.25 to a dedendum of 1.25. The angle is in radians.
    """
    phi, pitch = pressure_angle, teeth / 2
    base = pitch * math.cos(phi)
    roll = pitch * math.sin(phi) + float(base_pitch.unlisted(phi) - path_to_tip.unlisted(mating_teeth, phi))
    load_angle = roll / base - math.pi / (2 * teeth) - (math.tan(phi) - phi)
    # The centre of the cutter's tip lies `depth` below its pitch line, `offset` from the middle of the tooth.
    depth = _DEDENDUM - _CUTTER_TIP_RADIUS
    offset = math.pi / 4 + depth * math.tan(phi) + _CUTTER_TIP_RADIUS / math.cos(phi)

    # The weakest section is where Lewis's parabola touches the fillet. Each guess at the angle of the
    # cutter's normal there gives a section, and the slope of the parabola through it gives a better guess.
    normal = math.pi / 4
    for _ in range(_TURNS):
        reach = depth / math.sin(normal) + _CUTTER_TIP_RADIUS
        x, y = -reach * math.cos(normal), pitch - reach * math.sin(normal)
        turn = (offset + depth / math.tan(normal)) / pitch
        thickness = 2 * (x * math.cos(turn) + y * math.sin(turn))
        lever = base / math.cos(load_angle) - (y * math.cos(turn) - x * math.sin(turn))
        normal = (normal + turn + math.atan(thickness / (4 * lever))) / 2
    stress = math.cos(load_angle) * (6 * lever / thickness**2 - math.tan(load_angle) / thickness)
    fillet = _CUTTER_TIP_RADIUS + depth**2 / (pitch + depth)
    # Dolan and Broghamer's fit to photoelastic tests.
    notch = math.pow(thickness / fillet, 0.324 - 0.492 * phi) * math.pow(
        thickness / lever, 0.261 + 0.545 * phi
    )
    return math.cos(phi) / (stress * (0.331 - 0.436 * phi + notch))

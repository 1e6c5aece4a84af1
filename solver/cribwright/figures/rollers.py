"""Cylindrical roller bearings from the end, loaded downwards through one roller.

Lengths are in radii of the outer track.
"""

import math

from cribwright.figures import Drawing, Sketch, drawing, part_way, polar
from cribwright.mechanics.load_sharing import loaded_places

__all__ = ["full_bearing", "roller_bearing", "roller_loads", "roller_springs", "touching_rollers"]

_AXIS = (0, 0)


def _angles(rollers: float) -> list[float]:
    return [360 * place / rollers - 90 for place in range(round(rollers))]


def _largest_radius(rollers: float) -> float:
    return 1 / (1 + 1 / math.sin(math.pi / rollers))


def _end_view(rollers: float, radius: float) -> Sketch:
    s = Sketch(62, 62)
    s.circle(_AXIS, 1.13, bore=1, fill="hatch")
    s.circle(_AXIS, 1 - 2 * radius)
    for angle in _angles(rollers):
        s.circle(polar(1 - radius, angle), radius, fill="light")
    s.dot(_AXIS)
    s.arrow(_AXIS, (0, -0.85 * (1 - 2 * radius)), style="heavy")
    s.label((0, -0.45 * (1 - 2 * radius)), "$W$", "e", gap=1.6)
    return s


@drawing
def roller_bearing(rollers: float, size: float) -> Drawing:
    """A bearing with its diameters marked. `size` is a roller's diameter over the inner track's."""
    radius = size / (1 + 2 * size)
    s = _end_view(rollers, radius)
    inner = 1 - 2 * radius
    s.line(polar(inner, 160), polar(inner, -20), style="thin", heads="both", label="$d_i$", at=0.25)
    angle = _angles(rollers)[round(rollers / 3)]
    s.leader(polar(1 - radius, angle), "roller, diameter $d$", angle, length=13, tip="dot")
    return s


@drawing
def full_bearing(rollers: float) -> Drawing:
    """A bearing whose rollers touch each other, with the radii marked."""
    radius = _largest_radius(rollers)
    s = _end_view(rollers, radius)
    angles = _angles(rollers)
    s.radius(_AXIS, 1 - 2 * radius, 170, "$R_i$")
    s.radius(_AXIS, 1, angles[round(rollers / 3)], "$R_o$")
    s.leader(polar(1 - radius, angles[1]), "roller, radius $r$", angles[1], length=13, tip="dot")
    return s


@drawing
def roller_loads(rollers: float, greatest: str = "F_0") -> Drawing:
    """The forces on the inner ring, which vary as the cosine. `greatest` is the symbol of the largest."""
    s = Sketch(70, 46)
    s.circle(_AXIS, 1, fill="light")
    for place in loaded_places(rollers):
        angle = 360 * place / rollers - 90
        tail = polar(1 + 1.1 * math.cos(math.radians(angle + 90)), angle)
        s.arrow(tail, polar(1, angle))
        if place == 0:
            s.label(tail, f"${greatest}$", "s")
        elif place == 1:
            s.label(tail, rf"${greatest}\cos\beta$", "se")
            s.line(_AXIS, polar(1, angle), style="thin")
            s.line(_AXIS, (0, -1), style="thin")
            s.angle(_AXIS, -90, angle, r"$\beta$", radius=8 if rollers < 12 else 11)
    s.force(_AXIS, -90, "$W$", side="e w", length=9)
    s.dot(_AXIS)
    return s


@drawing
def touching_rollers(rollers: float) -> Drawing:
    """The triangle that fixes the radius of the largest rollers that will fit."""
    radius, half = _largest_radius(rollers), 180 / rollers
    s = Sketch(80, 64)
    upper, lower = polar(1 - radius, half), polar(1 - radius, -half)
    touch = part_way(upper, lower)
    for centre in (upper, lower):
        s.circle(centre, radius, fill="light")
    s.arc(_AXIS, 1, -1.7 * half, 1.7 * half)
    s.label(polar(1, half), "outer track", "e", gap=3)
    s.line(_AXIS, touch, style="thin")
    s.line(_AXIS, upper, label="$R_o - r$", at=0.7 if rollers < 8 else 0.4, sloped=True)
    s.line(upper, touch)
    s.label(part_way(upper, touch), "$r$", "e")
    s.right_angle(touch, 90)
    s.angle(_AXIS, 0, half, r"$\pi/N$", radius=2 * rollers - 3)
    s.dot(_AXIS, "axis", "w")
    s.dot(upper)
    s.dot(lower)
    return s


@drawing
def roller_springs(rollers: float) -> Drawing:
    """The rollers as springs, which act in compression only, between two rigid rings."""
    s = Sketch(50, 50)
    shifted_axis = (0, -0.1)
    s.circle(_AXIS, 1.1, bore=1, fill="hatch")
    s.circle(shifted_axis, 0.45, fill="light")
    s.circle(_AXIS, 0.45, style="hidden")
    loaded = {place % round(rollers) for place in loaded_places(rollers)}
    for place, angle in enumerate(_angles(rollers)):
        start = polar(0.45, angle, shifted_axis if place in loaded else _AXIS)
        s.spring(start, polar(1, angle), coils=3, width=2.4)
    s.arrow((0, 0), (0, -0.3))
    s.label((0, 0), r"shift $\delta$", "n", gap=0.5)
    return s

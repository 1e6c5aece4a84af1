"""Cams and their followers. Angles are in radians, as quantities arrive from a problem."""

import math
from collections.abc import Sequence

from cribwright.figures import (
    Axis,
    Chart,
    Drawing,
    Point,
    Sketch,
    arc_points,
    direction,
    drawing,
    panels,
    polar,
    rotated,
    spaced,
)
from cribwright.mechanics.cams import HarmonicCam

__all__ = [
    "cam_construction",
    "cam_pressures",
    "flat_follower_cam",
    "lift_diagram",
    "roller_follower",
    "slotted_crank",
]

_SHAFT = (0, 0)


def _guide(s: Sketch, half_width: float, bottom: float, top: float) -> None:
    """Fixed walls on both sides of a vertical stem."""
    gap = 1.3 * half_width
    s.ground((gap, bottom), (gap, top))
    s.ground((-gap, top), (-gap, bottom))


def _sprung_stem(s: Sketch, foot: float, guide: float, size: float, ceiling: float) -> None:
    """A stem that rises from `foot`, through a guide at the height `guide`, to a spring."""
    head = foot + 1.5 * size
    s.rectangle((-0.11 * size, foot), (0.11 * size, head), fill="grey")
    _guide(s, 0.11 * size, guide, guide + 0.35 * size)
    s.spring((0, head), (0, ceiling), "spring", coils=4)
    s.ground((0.4 * size, ceiling), (-0.4 * size, ceiling))


def _arc_cam_outline(base: float, tip: float, offset: float) -> list[tuple[float, float]]:
    """With its tip upwards. The flanks are arcs that touch both circles."""
    flank = 2.5 * (offset + tip)
    height = ((flank - base) ** 2 - (flank - tip) ** 2 + offset**2) / (2 * offset)
    centre = (-math.sqrt((flank - base) ** 2 - height**2), height)
    leaves, meets = direction(centre, _SHAFT), direction(centre, (0, offset))
    side = arc_points(_SHAFT, base, -90, leaves) + arc_points(centre, flank, leaves, meets)[1:]
    side += arc_points((0, offset), tip, meets, 90)[1:]
    return side + [(-x, y) for x, y in side[-2:0:-1]]


@drawing
def flat_follower_cam(base_radius: float, tip_radius: float, tip_offset: float) -> Drawing:
    """A circular-arc cam under a flat follower, on its base circle and at full lift."""
    tip, offset = tip_radius / base_radius, tip_offset / base_radius
    reach = offset + tip
    views = []
    for turn, face in ((-90, 1.0), (0, reach)):
        s = Sketch(70, 74)
        s.polygon(rotated(_arc_cam_outline(1, tip, offset), turn), fill="light")
        centre = polar(offset, 90 + turn)
        s.circle(_SHAFT, 1, style="hidden")
        s.circle(centre, tip, style="hidden")
        s.centre_mark(_SHAFT)
        s.centre_mark(centre)
        _sprung_stem(s, face + 0.14, reach + 0.25, 1.25 + 0.6 * (reach - 1.75), 2 * reach + 1.4)
        s.rectangle((-1.3, face), (1.3, face + 0.14), fill="grey")
        s.rotation(_SHAFT, 130, 250, r"$\omega$", radius=4)
        if turn:
            s.radius(_SHAFT, 1, -55, "$r_b$")
            s.radius(centre, tip, -35, "$r_t$", outside=True)
            s.leader((-1, face + 0.14), "follower", "n", length=5)
        else:
            s.dimension(_SHAFT, centre, "$d$", offset=-20)
            s.leader(polar(0.8, 270), "cam", 200, length=14, tip="dot")
        views.append(s)
    return panels(*views, captions=["(a) On the base circle", "(b) At full lift"], gap=14)


@drawing
def slotted_crank() -> Drawing:
    """The mechanism that moves as a flat follower does while it rides on the tip of a cam."""
    tip, turn = 0.3, 35
    pin = polar(1, 90 + turn)
    level = pin[1]
    s = Sketch(80, 50)
    s.rectangle((-0.06, level), (0.06, level + tip + 0.65), fill="grey")
    _guide(s, 0.06, level + tip + 0.25, level + tip + 0.5)
    s.rectangle((-1.15, level - 0.15), (0.75, level + 0.15), fill="grey")
    s.rectangle((-1.08, level - 0.07), (0.68, level + 0.07), fill="white")
    s.circle(pin, tip, style="hidden")
    s.line((-1.15, level + tip), (-0.2, level + tip), style="hidden")
    s.leader((-1, level + tip), "face of the real follower", 110, length=7)
    s.line(_SHAFT, pin, style="heavy", label="$d$", at=0.4)
    s.circle(pin, 0.07, fill="white")
    s.dot(pin)
    s.line(_SHAFT, (0, level - 0.15), style="centre")
    s.angle(_SHAFT, 90, 90 + turn, r"$\theta$", radius=11)
    s.pin_support(_SHAFT)
    s.dimension(_SHAFT, (0.75, level), r"$d\cos\theta$", offset=8, along="y")
    s.leader(polar(0.07, 235, pin), "centre of the tip", 215, length=15)
    return s


def _degrees_axis(rise_angle: float, start: float = 0) -> Axis:
    beta = math.degrees(rise_angle)
    ticks = {0: "0", beta: r"$\beta$", 180: r"$\pi$", 180 + beta: r"$\pi + \beta$", 360: r"$2\pi$"}
    return Axis(r"$\theta$", start, 360, ticks=ticks)


@drawing
def lift_diagram(cam: HarmonicCam, *, acceleration: bool = False) -> Drawing:
    """The follower's lift through one turn, or else its acceleration. Neither axis has numbers.

    On the lift, A and B mark the two sides of the start of the rise.
    """
    beta = math.degrees(cam.rise_angle)
    if acceleration:
        y = Axis(r"$\ddot x$", -1.15, 1.15, ticks={1: "$a$", -1: "$-a$"})
        chart = Chart(_degrees_axis(cam.rise_angle), y, width=100, height=32, schematic=True)
        points: list[Point] = []
        for start, sign in ((0.0, 1), (180.0, -1)):
            wave = [(start + beta * part, sign * math.cos(math.pi * part)) for part in spaced(0, 1, 30)]
            points += [(start, 0), *wave, (start + beta, 0)]
        chart.curve([*points, (360, 0)], style="heavy")
        return chart
    y = Axis("$x$", 0, 1.25, ticks={1: "$L$"})
    chart = Chart(_degrees_axis(cam.rise_angle, -25), y, width=80, height=32, schematic=True)
    chart.curve(lambda angle: cam.displacement(math.radians(angle)) / cam.lift, style="heavy")
    for name, start, end in (
        ("rise", 0, beta),
        ("dwell", beta, 180),
        ("return", 180, 180 + beta),
        ("dwell", 180 + beta, 360),
    ):
        chart.line((end, 0), (end, 1.25), style="hidden")
        chart.label(((start + end) / 2, 1.15), name, "c")
    chart.dot((-7, 0), "A", "nw")
    rising = (7, cam.displacement(math.radians(7)) / cam.lift)
    chart.dot(rising)
    chart.leader(rising, "B", 25, length=6, tip="none")
    return chart


@drawing
def roller_follower(cam: HarmonicCam) -> Drawing:
    """A roller follower on its base circle, beside the lift diagram. The profile is left to be found."""
    roller = cam.roller_radius / cam.base_radius
    s = Sketch(40, 58)
    s.circle(_SHAFT, 1, style="dashed", fill="light")
    s.centre_mark(_SHAFT)
    s.circle((0, 1 + roller), roller, fill="white")
    _sprung_stem(s, 1 + roller, 1.2 + 2 * roller, 0.55 + roller, 2.9 + 2.5 * roller)
    s.dot((0, 1 + roller), hollow=True)
    s.radius(_SHAFT, 1, -40, "$r_b$")
    s.radius((0, 1 + roller), roller, 170, "$r_f$", outside=True)
    s.rotation(_SHAFT, 110, 230, r"$\omega$", radius=4.5)
    s.force((0.9, 1 + roller), 90, "$x$", length=9, pull=True, style="thin")
    return panels(s, lift_diagram(cam), captions=["(a) Follower and base circle", "(b) Lift diagram"])


@drawing
def cam_construction(cam: HarmonicCam) -> Drawing:
    """The cam as the inner envelope of the roller, whose centre is swung round the pitch curve."""
    beta = math.degrees(cam.rise_angle)

    # The cam turns anticlockwise, so the follower goes clockwise round it from the top.
    def pitch(angle: float) -> Point:
        return polar(cam.base_radius + cam.roller_radius + cam.displacement(math.radians(angle)), 90 - angle)

    def contact(angle: float) -> Point:
        normal = 90 - angle + math.degrees(cam.pressure_angle(math.radians(angle)))
        return polar(-cam.roller_radius, normal, pitch(angle))

    turn = spaced(0, 360, 181)[:-1]
    s = Sketch(95, 84)
    s.polygon([contact(angle) for angle in turn], style="heavy", fill="light")
    s.polygon([pitch(angle) for angle in turn], style="chain")
    for start, label in ((0, r"$\theta = 0$"), (180, r"$\pi$")):
        for angle in spaced(start, start + beta, 5):
            s.circle(pitch(angle), cam.roller_radius, style="thin")
            s.dot(pitch(angle))
        for angle, text in ((start, label), (start + beta, r"$\pi + \beta$" if start else r"$\beta$")):
            end = polar(1.25 * cam.roller_radius, 90 - angle, pitch(angle))
            s.line(_SHAFT, end, style="centre")
            s.label(end, text, 90 - angle)
    top, base = 90 + beta / 2, 270 + beta / 2
    s.radius(_SHAFT, cam.base_radius, 90 - base, "$r_b$")
    s.radius(_SHAFT, cam.base_radius + cam.lift, 90 - top, "$r_b + L$")
    s.leader(pitch(base), "pitch curve", 90 - base, length=8)
    s.label(polar(0.65 * cam.base_radius, 270 - beta / 2), "cam", "c")
    s.rotation(_SHAFT, 100 - beta, 80, r"$\omega$", radius=7)
    return s


@drawing
def cam_pressures(pressures: Sequence[tuple[float, float]]) -> Drawing:
    """What `HarmonicCam.pressures` gives. A is on the base dwell, and B at the very start of the rise."""
    points = [(math.degrees(angle), pressure / 1e6) for angle, pressure in pressures]
    (_, base), (end, top) = points[0], points[-1]
    chart = Chart(
        Axis(r"Cam angle, $\theta$ (degrees)", -30, end + 30, step=30, minor=1),
        Axis("$p_0$ (MPa)", 0, 1.2 * max(pressure for _, pressure in points), minor=1),
        width=95,
        height=42,
    )
    chart.curve([(-30, base), *points, (end + 30, top)], style="heavy")
    chart.point((-15, base), "A")
    chart.point(points[1], "B")
    return chart

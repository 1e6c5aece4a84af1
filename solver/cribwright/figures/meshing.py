"""The path of contact of a spur pair, and the strength of its teeth. Pressure angles are in radians."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cribwright.figures import (
    Axis,
    Chart,
    Drawing,
    Point,
    Sketch,
    arc_points,
    direction,
    drawing,
    part_way,
    polar,
    shifted,
    spaced,
)
from cribwright.figures._toolkit.paths import Bounds, clip_path, clip_region
from cribwright.figures.gears import involute_outline
from cribwright.mechanics import gears

__all__ = [
    "first_contact",
    "geometry_factor_chart",
    "interference_limit",
    "path_of_contact",
    "pressure_along_path",
]

_REACH = 2.3  # how far the teeth are shown on each side of the line of action, in modules


class _Path(NamedTuple):
    """Distances along the line of action from the pinion's base circle, in modules."""

    start: float
    single_from: float
    pitch_point: float
    single_to: float
    end: float
    length: float  # to the wheel's base circle

    @property
    def stations(self) -> dict[float, str]:
        return dict(zip(self, "ABPCD", strict=False))


def _path(pinion: float, wheel: float, phi: float) -> _Path:
    middle, pitch = pinion / 2 * math.sin(phi), float(gears.base_pitch(phi))
    start, end = middle - float(gears.path_to_tip(wheel, phi)), middle + float(gears.path_to_tip(pinion, phi))
    return _Path(start, end - pitch, middle, start + pitch, end, (pinion + wheel) / 2 * math.sin(phi))


def _teeth_meeting(pinion: float, wheel: float, phi: float, path: _Path) -> Sketch:
    """The teeth at first contact, with the line of action level."""
    left, right = -1.3, path.end + 1.8
    frame = Bounds(left, -_REACH, right, _REACH)
    s = Sketch(10 * (right - left), 100)

    def framed(points: Sequence[Point], style: str) -> list[Point]:
        """Draw what lies in the frame, and give that. A window would also cut what is drawn beneath."""
        pieces = [_plain(piece) for piece in clip_path([complex(*point) for point in points], frame)]
        for piece in pieces:
            s.line(*piece, style=style)
        return [point for piece in pieces for point in piece]

    base = pinion / 2 * math.cos(phi)
    o1, o2 = (0.0, -base), (path.length, base * wheel / pinion)
    for teeth, centre, unwound, tangent, fill in (
        (pinion, o1, path.start, 90, "grey"),
        (wheel, o2, path.length - path.start, 270, "light"),
    ):
        half_tooth = math.pi / (2 * teeth) + math.tan(phi) - phi
        middle = tangent + math.degrees(half_tooth - unwound / abs(centre[1]))
        rim = involute_outline(round(teeth), phi, centre=centre, tooth_at=middle, either_side=4)
        body = clip_region([complex(*point) for point in (*rim, centre)], frame)
        s.polygon(_plain(body), fill=fill, style="none")
        framed(rim, "outline")
    s.label(framed(arc_points(o1, base, 20, 120), "hidden")[-1], "pinion's\nbase circle", "sw")
    s.label(framed(arc_points(o1, pinion / 2 + 1, 10, 120), "centre")[0], "pinion's\ntip circle", "e")
    s.label(framed(arc_points(o2, wheel / 2 + 1, 190, 300), "centre")[0], "wheel's\ntip circle", "w")
    s.line((left, 0), (right, 0), style="thin")
    s.line((path.start, 0), (path.end, 0), style="heavy")
    s.label((right, 0), "line of action", "e")
    for centre, name, place, arrow_from, way in (
        (o1, "pinion", (left + 0.65, 0.4 - _REACH), (left + 0.15, 0.85 - _REACH), -1),
        (o2, "wheel", (right - 0.9, _REACH - 0.4), (right - 1.4, _REACH - 0.85), 1),
    ):
        s.label(place, name, "c")
        radius, start = math.dist(centre, arrow_from), direction(centre, arrow_from)
        s.arc(centre, radius, start, start + way * math.degrees(1 / radius), heads="end")
    return s


def _plain(points: Sequence[complex]) -> list[Point]:
    return [(point.real, point.imag) for point in points]


@drawing
def path_of_contact(pinion_teeth: float, wheel_teeth: float, pressure_angle: float) -> Drawing:
    """The teeth at first contact, above a bar that shows where one pair and two pairs are in contact."""
    path = _path(pinion_teeth, wheel_teeth, pressure_angle)
    s = _teeth_meeting(pinion_teeth, wheel_teeth, pressure_angle, path)
    top, bottom = -_REACH - 0.3, -_REACH - 0.9
    for x, name in {0: "T$_1$", **path.stations}.items():
        level = _REACH + 0.3 if name == "P" else bottom - 0.1  # P can lie very close to C
        s.dot((x, 0))
        s.line((x, 0), (x, level), style="thin")
        words, side = {"P": ("pitch point, P", "n"), "T$_1$": (name, "sw")}.get(name, (name, "s"))
        s.label((x, level), words, side)
    for start, end, words, fill in (
        (path.start, path.single_from, "two pairs", "light"),
        (path.single_from, path.single_to, "one", "white"),
        (path.single_to, path.end, "two pairs", "light"),
    ):
        s.rectangle((start, bottom), (end, top), fill=fill)
        s.label(part_way((start, bottom), (end, top)), words, "c")
    return s


@drawing
def first_contact(pinion_teeth: float, wheel_teeth: float, pressure_angle: float) -> Drawing:
    """The point A of first contact, with its distances from the pitch point and from the base circle."""
    path = _path(pinion_teeth, wheel_teeth, pressure_angle)
    s = _teeth_meeting(pinion_teeth, wheel_teeth, pressure_angle, path)
    level = -_REACH - 0.6
    for x, name, side in ((0, "T$_1$", "sw"), (path.start, "A", "se"), (path.pitch_point, "P", "se")):
        s.dot((x, 0))
        s.line((x, 0), (x, level - 0.3), style="thin")
        s.label((x, level - 0.3), name, side, gap=0.3)
    s.dimension((path.start, level), (path.pitch_point, level), "$l$", offset=0)
    s.arrow((-0.8, level), (0, level), style="thin")
    s.line((0, level), (path.start, level), style="thin")
    s.label((-0.5, level), r"$\rho$", "n")
    return s


@drawing
def pressure_along_path(pinion_teeth: float, wheel_teeth: float, pressure_angle: float) -> Drawing:
    """The Hertz pressure along the path of contact, when two pairs in contact share the load equally."""
    path = _path(pinion_teeth, wheel_teeth, pressure_angle)
    zones = [
        (path.start, path.single_from, 0.5),
        (path.single_from, path.single_to, 1),
        (path.single_to, path.end, 0.5),
    ]
    curve = [
        (x, math.sqrt(share / (x * (path.length - x))))
        for start, end, share in zones
        for x in spaced(start, end, 25)
    ]
    worst = max(curve, key=lambda point: point[1])
    ticks = {x: name for x, name in path.stations.items() if name != "P"}
    chart = Chart(
        Axis(r"Distance from T$_1$, $\rho$", 0, path.end + 0.5, ticks=ticks),
        Axis("Pressure, $p_0$", 0, 1.25 * worst[1]),
        width=90,
        height=34,
        schematic=True,
    )
    chart.shade(curve[25:50])
    chart.curve([(path.start, 0), *curve, (path.end, 0)], style="heavy")
    chart.point(worst, "highest", "n")
    return chart


@drawing
def interference_limit(ratio: float, pressure_angle: float) -> Drawing:
    """A wheel whose tip circle passes through the point where the line of action leaves the pinion."""
    phi, sin, cos = math.degrees(pressure_angle), math.sin(pressure_angle), math.cos(pressure_angle)
    # Lengths are in pitch radii of the pinion, and the line of action is upright.
    o1, t1, pitch_point = (-cos, 0.0), (0.0, 0.0), (0.0, sin)
    t2 = (0.0, (1 + ratio) * sin)
    o2 = (ratio * cos, t2[1])
    tip, towards = math.hypot(*o2), 180 + direction(t1, o2)
    spread = 22 / math.sqrt(ratio)
    s = Sketch(110, 62)
    s.polygon([t1, t2, o2], fill="light", style="none")
    s.arc(o1, cos, -28, 38, style="hidden")
    s.arc(o2, ratio * cos, 180 - spread * 0.6, 180 + spread * 0.7, style="hidden")
    s.arc(o2, tip, towards - 0.5 * spread, towards + spread)
    s.centre_line(o1, o2, overrun=0)
    s.line(o1, t1, style="thin")
    s.line(t1, t2, style="heavy")
    s.line(t2, o2)
    s.line(t1, o2)
    s.label(part_way(t2, o2, 0.4), r"$Gr\cos\phi$", "n")
    s.label(part_way(t1, o2), "$Gr + m$", "se")
    beyond = o1[0] - 0.12 * (1 + ratio)
    s.dimension((beyond, 0), (beyond, t2[1]), r"$(1 + G)r\sin\phi$", offset=0)
    for end in (o1, t2):
        s.line(shifted((beyond, end[1]), right=-1.5), end, style="thin")
    s.right_angle(t2, 270)
    s.angle(o2, 180, 180 + phi, r"$\phi$", radius=18)
    for point, name, side in (
        (o1, "O$_1$", "s"),
        (o2, "O$_2$", "e"),
        (t1, "T$_1$", "auto"),
        (t2, "T$_2$", "nw"),
    ):
        s.dot(point, name, side)
    s.dot(pitch_point, "P")
    s.label(polar(tip, towards + spread, o2), "wheel's tip circle", "e")
    s.label(polar(cos, -28, o1), "base circle", "sw")
    return s


@drawing
def geometry_factor_chart(pressure_angle: float) -> Drawing:
    """The bending factor J against a gear's teeth, with a curve for each of several mates."""
    mates = (18, 25, 35, 50, 80, 150)
    counts = spaced(16, 50, 18)
    curves = {mate: [(n, gears.geometry_factor(n, mate, pressure_angle)) for n in counts] for mate in mates}
    chart = Chart(
        Axis("Teeth on the gear", 16, 50, step=2, minor=2),
        Axis(rf"$J$, for $\phi = {math.degrees(pressure_angle):g}^\circ$", step=0.02, minor=2),
        width=115,
        height=72,
    )
    for mate, curve in curves.items():
        chart.curve(curve, style="outline", smooth=True)
        chart.label(curve[-1], f"{mate}", "e")
    chart.label(curves[mates[-1]][-1], "Teeth on\nthe mate", "ne", gap=3.5)
    return chart

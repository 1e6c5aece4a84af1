"""Spur gears. Pressure angles are in radians, as quantities arrive from a problem."""

import math

from cribwright.figures import Drawing, Point, Sketch, drawing, panels, polar, rotated, spaced

__all__ = ["gear_mesh", "involute_outline", "pitch_point_cylinders"]

_STANDARD_ANGLE = math.radians(20)
_PITCH_POINT = (0, 0)


def involute_outline(
    teeth: int,
    pressure_angle: float = _STANDARD_ANGLE,
    *,
    module: float = 1,
    centre: Point = (0, 0),
    tooth_at: float = 0,
    either_side: int | None = None,
    addendum: float = 1,
    dedendum: float = 1.25,
) -> list[tuple[float, float]]:
    """The outline of a gear with no backlash, anticlockwise, with a tooth centred on `tooth_at` degrees.

    With `either_side`, only that many more teeth are given on each side. `addendum` and `dedendum` are in
    modules. Inside the base circle the flanks are radial.
    """
    pitch = teeth / 2
    base, root, tip = pitch * math.cos(pressure_angle), pitch - dedendum, pitch + addendum
    half_at_base = math.pi / (2 * teeth) + math.tan(pressure_angle) - pressure_angle
    fillet = 0.2

    def roll(radius: float) -> float:
        return math.sqrt(max(0, (radius / base) ** 2 - 1))

    # Each pair is a radius, and the angle from there to the middle of the tooth.
    flank = [
        (base * math.hypot(1, turn), max(0, half_at_base - turn + math.atan(turn)))
        for turn in spaced(roll(root + fillet), roll(tip), 9)
    ]
    foot = flank[0][1]
    corner = (polar(fillet, angle) for angle in (90, 60, 30, 0))
    flank[:0] = [(root + fillet - down, foot + (fillet - across) / root) for across, down in corner]
    sides = [(radius, -half) for radius, half in flank] + flank[::-1]
    tooth = [polar(module * radius, math.degrees(angle), centre) for radius, angle in sides]
    places = range(teeth) if either_side is None else range(-either_side, either_side + 1)
    return [point for place in places for point in rotated(tooth, tooth_at + 360 * place / teeth, centre)]


@drawing
def gear_mesh(pinion_teeth: float, wheel_teeth: float, pressure_angle: float = _STANDARD_ANGLE) -> Drawing:
    """A pinion that drives a wheel, beside a close view of the teeth that touch at the pitch point."""
    return panels(
        _pitch_circles(wheel_teeth / pinion_teeth, pressure_angle),
        _teeth_in_mesh(round(pinion_teeth), round(wheel_teeth), pressure_angle),
        captions=["(a) The gear pair", "(b) The teeth at the pitch point, P"],
        gap=6,
    )


@drawing
def _pitch_circles(ratio: float, pressure_angle: float) -> Drawing:
    """Lengths are in pitch radii of the pinion."""
    phi, cos = math.degrees(pressure_angle), math.cos(pressure_angle)
    pinion, wheel = (-1, 0), (ratio, 0)
    # A large wheel is cut off just beyond its centre, and just beyond where the line of action touches it.
    half_height = max(1.3, 0.75 + 0.35 * ratio)
    right = 2.02 * ratio if ratio < half_height else 1.1 * ratio
    s = Sketch(82, 52, window=((-2.02, -half_height), (right, half_height)))
    for centre, radius in ((pinion, 1), (wheel, ratio)):
        s.circle(centre, radius)
        s.circle(centre, radius * cos, style="hidden")
    s.centre_line(pinion, wheel)
    s.line((0, -half_height), (0, 0.7 * half_height), style="thin")
    s.line(polar(-1.1 * half_height, 90 - phi), polar(1.1 * half_height, 90 - phi), style="thin")
    s.angle(_PITCH_POINT, 270 - phi, 270, r"$\phi$", radius=23)
    s.radius(pinion, 1, 70, "$r_1$")
    s.radius(wheel, ratio, 180 - min(60, 85 / ratio), "$r_2$")
    s.rotation(pinion, 130, 310, "$T$", radius=4)
    s.dot(pinion)
    s.dot(wheel)
    s.dot(_PITCH_POINT)
    s.leader(_PITCH_POINT, "P", -30, length=6, tip="none")
    s.leader(polar(1, 100, pinion), "pitch circle", "n", length=4)
    # Below the line of centres the wheel's base circle is well clear of the line of action.
    s.leader(polar(ratio * cos, 180 + min(42, 70 / ratio), wheel), "base circle", 10, length=5)
    return s


def _teeth_in_mesh(pinion_teeth: int, wheel_teeth: int, pressure_angle: float) -> Drawing:
    """Lengths are in modules. The pinion's teeth move upwards."""
    reach = 5.7  # takes in three whole teeth of each gear
    s = Sketch(56, 56, window=((-reach, -reach), (reach, reach)))
    for teeth, side, fill in ((pinion_teeth, -1, "grey"), (wheel_teeth, 1, "light")):
        centre, facing = (side * teeth / 2, 0), 90 + 90 * side
        # A quarter of a pitch from the line of centres puts one flank on the pitch point.
        middle = facing - 90 / teeth
        first, last = (polar(teeth / 2 - 1.25, middle + way * 560 / teeth, centre) for way in (-1, 1))
        rim = [
            first,
            *involute_outline(teeth, pressure_angle, centre=centre, tooth_at=middle, either_side=1),
            last,
        ]
        s.polygon([*rim, centre], style="none", fill=fill)
        s.line(*rim)
    for teeth, side in ((pinion_teeth, -1), (wheel_teeth, 1)):
        facing, sweep = 90 + 90 * side, math.degrees(math.asin(min(1, 10 / teeth)))
        s.arc((side * teeth / 2, 0), teeth / 2, facing - sweep, facing + sweep, style="centre")
    slope = 90 - math.degrees(pressure_angle)
    s.line(polar(-6, slope), polar(6, slope), style="thin")
    s.label((reach / math.tan(math.radians(slope)), reach), "line of action", "n")
    s.dot(_PITCH_POINT, "P")
    s.label((-3.5, 0), "pinion", "c")
    s.label((3.5, 0), "wheel", "c")
    return s


@drawing
def pitch_point_cylinders(
    pinion_teeth: float, wheel_teeth: float, pressure_angle: float = _STANDARD_ANGLE
) -> Drawing:
    """The two cylinders that have the curvature of the tooth flanks at the pitch point."""
    ratio, phi = wheel_teeth / pinion_teeth, math.degrees(pressure_angle)
    sin, cos = math.sin(pressure_angle), math.cos(pressure_angle)
    s = Sketch(110, 48 + 6 * ratio)
    gears = [(1, -1.0, 0), (2, ratio, 180)]
    for _, x, _ in gears:
        s.circle(polar(x * sin, 90 - phi), abs(x) * sin, fill="light")
    for number, x, facing in gears:
        centre, radius, tangent = (x, 0), abs(x), polar(x * sin, 90 - phi)
        s.arc(centre, radius * cos, facing - phi - 12, facing + 25 / radius, style="hidden")
        s.line(centre, _PITCH_POINT, style="centre", label=f"$r_{number}$", at=0.55)
        s.line(centre, tangent, style="thin")
        s.right_angle(tangent, facing + 90 - phi)
        s.angle(centre, facing - phi, facing, r"$\phi$", radius=9 if radius == 1 and ratio > 2 else 19)
        s.radius(tangent, radius * sin, facing - 35, rf"$r_{number}\sin\phi$", outside=True)
        s.dot(centre, f"O$_{number}$", "w" if x < 0 else "e")
        s.dot(tangent)
    top = polar((2 * ratio + 0.4) * sin, 90 - phi)
    s.line(polar(-2.4 * sin, 90 - phi), top, style="thin")
    s.label(top, "line of action", "n")
    s.leader(polar(ratio * cos, 180 + 16 / ratio, (ratio, 0)), "base circle", -10, length=10)
    s.dot(_PITCH_POINT, "P")
    return s

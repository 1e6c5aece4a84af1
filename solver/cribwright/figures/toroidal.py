"""A toroidal traction drive at a ratio of 1:1. Angles are in radians, and lengths in cavity radii."""

import math

from cribwright.figures import Axis, Chart, Drawing, Sketch, arc_points, drawing, part_way, polar
from cribwright.mechanics.traction import force_integral, moment_integral

__all__ = ["spin_chart", "spin_vectors", "toroidal_section"]

_CAVITY = (0, 1)
_CROWN = 0.45  # the same for every drive, since a question may ask for the true value


@drawing
def toroidal_section(contact_angle: float) -> Drawing:
    """Half of an axial section. `contact_angle` lies between the contact normal and the roller's axis."""
    alpha = math.degrees(contact_angle)
    s = Sketch(122, 70)
    disc = [*arc_points(_CAVITY, 1, -68, 8), (1.3, polar(1, 8, _CAVITY)[1]), (1.3, 0.14), (1.42, 0.14)]
    disc += [(1.42, 0), (disc[0][0], 0)]
    crown_centre = polar(1 - _CROWN, alpha - 90, _CAVITY)
    crown = arc_points(crown_centre, _CROWN, alpha - 120, alpha - 60)
    s.polygon([*crown, *((-x, y) for x, y in reversed(crown))], fill="light")
    for hand, name, fill in ((-1, "input disc", "hatch"), (1, "output disc", "back-hatch")):
        s.polygon([(hand * x, y) for x, y in disc], fill=fill)
        s.label((hand * 1.15, 1.14), name, "n")
    left, right = (polar(1, hand * alpha - 90, _CAVITY) for hand in (-1, 1))
    s.centre_line((-1.7, 0), (1.6, 0))
    s.label((0.9, 0), "main axis", "s")
    s.centre_line((0, 0.05), (0, 1.35))
    turn = arc_points((0, 0), 0.17, 125, 415)
    s.line(*((x, 1.27 + 0.35 * y) for x, y in turn), heads="end")
    s.label((0.17, 1.27), r"$\omega$", "e", gap=2)
    s.line(*((0.35 * y - 1.6, -x) for x, y in turn), heads="end")
    s.label((-1.6, 0.17), r"$\Omega$", "n")
    s.line(_CAVITY, right, style="thin")
    s.angle(_CAVITY, 270, 270 + alpha, r"$\alpha$", radius=6)
    s.radius(_CAVITY, 1, 183, "$r_d$")
    s.radius(crown_centre, _CROWN, alpha - 114, "$r_i$")
    s.line(right, (1.58, right[1]), style="thin")
    s.line((1.53, 0), (1.53, right[1]), style="thin", heads="both")
    s.label((1.53, right[1] / 2), "$r_c$", "e")
    s.label((-0.25, (crown[0][1] + crown[-1][1]) / 2), "roller", "c")
    s.dot(_CAVITY, "O", "ne")
    for point in (left, right, crown_centre):
        s.dot(point)
    return s


@drawing
def spin_vectors(contact_angle: float) -> Drawing:
    """The angular velocities of the input disc and a roller, and their components along the normal."""
    normal = 90 - math.degrees(contact_angle)
    contact, disc, roller = (0, 0), (1, 0), (0, math.tan(contact_angle / 2))
    disc_part = polar(math.sin(contact_angle), normal)
    roller_part = polar(roller[1] * math.cos(contact_angle), normal)
    s = Sketch(95, 42)
    s.line(contact, polar(1.15, normal), style="centre")
    s.label(polar(1.15, normal), "normal, to O", "e")
    s.line(roller_part, disc_part, style="heavy")
    for tip, foot, label, side in (
        (disc, disc_part, r"$\Omega$", "e"),
        (roller, roller_part, r"$\omega$", "n"),
    ):
        s.arrow(contact, tip, style="heavy")
        s.label(tip, label, side)
        s.line(tip, foot, style="hidden")
    s.right_angle(disc_part, normal - 90)
    s.right_angle(roller_part, normal + 90)
    s.angle(contact, normal, 90, r"$\alpha$", radius=7)
    s.label(part_way(roller_part, disc_part), r"$\omega_z$", normal + 90)
    s.leader(disc_part, r"$\Omega\sin\alpha$", normal + 90, length=6, tip="dot")
    s.leader(roller_part, r"$\omega\cos\alpha$", -8, length=9, tip="dot")
    s.dot(contact)
    s.label(contact, "contact", "s")
    return s


@drawing
def spin_chart() -> Drawing:
    """The force and moment factors of a circular Hertz contact, against the offset of the spin pole."""
    chart = Chart(
        Axis("Offset of the spin pole, $e/a$", 0, 2, step=0.2, minor=4),
        Axis("$I_F$ and $I_M$", 0, 1, step=0.1, minor=5),
        width=130,
        height=85,
    )
    chart.curve(force_integral, "$I_F$", over=(0, 2), style="outline", at=0.8)
    chart.curve(moment_integral, "$I_M$", over=(0, 2), style="outline", at=0.8)
    return chart

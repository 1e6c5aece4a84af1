"""Fixed thrust pads. The film is drawn many times its true thickness."""

from collections.abc import Sequence

from cribwright.figures import Axis, Chart, Drawing, Point, Sketch, drawing, panels, spaced
from cribwright.mechanics import pads

__all__ = ["film_element", "plane_pad", "taper_land_pad", "taper_land_pressure"]


def _section(face: Sequence[Point], inlet: str) -> Sketch:
    """A pad whose face passes through these points, over a runner. The units are mm of paper."""
    (_, high), (length, low) = face[0], face[-1]
    s = Sketch(length + 20, 200)
    s.polygon([(0, 0), *face, (length, 0)], style="none", fill="light")
    s.polygon([*face, (length, high + 5), (0, high + 5)], fill="hatch")
    s.rectangle((-10, -4), (length + 10, 0), fill="grey")
    s.dimension((0, 0), (0, high), inlet, offset=6)
    s.dimension((length, 0), (length, low), "$h_0$", offset=-6)
    s.force((length / 2 - 7, -7.5), 0, "$U$", "e", length=14, pull=True, style="outline")
    s.label((length + 3, -4), "runner", "s")
    s.axes((0, 0), "", "$z$", length=0.6 * high)
    s.force((0, -7.5), 0, "$x$", "e", length=10, pull=True, style="thin")
    s.line((0, 0), (0, -9.5), style="thin")
    return s


@drawing
def taper_land_pad(film_ratio: float, taper_fraction: float) -> Drawing:
    """A pad with a taper and then a parallel land, in section."""
    length, high = 90, max(16, 8 * min(film_ratio, 4))
    junction, top = (taper_fraction * length, high / film_ratio), high + 5
    s = _section([(0, high), junction, (length, junction[1])], "$Hh_0$")
    s.line(junction, (junction[0], top), style="thin")
    s.dimension((0, top), (junction[0], top), "$fB$", offset=5)
    s.dimension((0, top), (length, top), "$B$", offset=11)
    s.leader((0.85 * length, top - 2), "fixed pad", 20, length=19, tip="dot")
    return s


@drawing
def taper_land_pressure(film_ratio: float, taper_fraction: float) -> Drawing:
    """The pressure along a wide taper-land pad, in units of ηUB/h₀²."""
    places = [*spaced(0, taper_fraction, 161), 1]
    points = [(x, pads.taper_land_pressure(film_ratio, taper_fraction, x)) for x in places]
    peak = max(points, key=lambda point: point[1])
    chart = Chart(
        Axis("$x$", 0, 1, ticks={taper_fraction: "$fB$", 1: "$B$"}),
        Axis("$p$", 0, 1.12 * peak[1]),
        width=90,
        height=36,
        schematic=True,
    )
    chart.shade(points)
    chart.curve(points, style="heavy")
    chart.line((taper_fraction, 0), points[-2], style="hidden")
    chart.point(peak, "peak, where $h = h^*$", "n")
    chart.leader(((1 + taper_fraction) / 2, points[-2][1] / 2), "straight along the land", 30, length=7)
    return chart


@drawing
def plane_pad(aspect: float) -> Drawing:
    """A plane inclined pad in section, beside its plan. `aspect` is its width over its length."""
    length, high = 50, 15
    section = _section([(0, high), (length, 7)], "$h_1$")
    section.force((0.56 * length, high + 5), -90, "$W$", length=9)

    side = min(32, 40 / aspect)
    width = side * aspect
    plan = Sketch(side + 4.5, width + 4.5)
    plan.rectangle((0, 0), (side, width), fill="light")
    plan.dimension((0, width), (side, width), "$B$", offset=5)
    plan.dimension((side, 0), (side, width), "$L$", offset=-5)
    plan.force((0, -3), 0, "$x$", "e", length=9, pull=True, style="thin")
    plan.force((-3, 0), 90, "$y$", "n", length=9, pull=True, style="thin")
    plan.line((-4.5, 0), (0, 0), (0, -4.5), style="thin")
    plan.arrow((side / 2 - 5, width / 2), (side / 2 + 5, width / 2), "$U$")
    return panels(section, plan, captions=["(a) Section", "(b) Plan"])


@drawing
def film_element() -> Drawing:
    """An element of a thin film, with the pressures and shear stresses that act along the film."""
    length, height = 34, 18
    s = Sketch(length, height + 5)
    s.rectangle((0, 0), (length, height), fill="light")
    s.label((length / 2, height / 2), r"$\delta x$ by $\delta z$", "c")
    s.force((0, height / 2), 0, "$p$", "w", style="outline")
    ahead = r"$p + \frac{\mathrm{d}p}{\mathrm{d}x}\,\delta x$"
    s.force((length, height / 2), 180, ahead, "e", style="outline")
    above = r"$\tau + \frac{\partial\tau}{\partial z}\,\delta z$"
    s.line((7, height + 2.5), (length - 7, height + 2.5), heads="end")
    s.label((length / 2, height + 3), above, "n")
    s.line((length - 7, -2.5), (7, -2.5), heads="end")
    s.label((length / 2, -3), r"$\tau$", "s")
    return s

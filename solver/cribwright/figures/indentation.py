"""A ball pressed into a surface, from first touch to full plasticity."""

import math

from cribwright.figures import Axis, Chart, Drawing, Sketch, arc_points, direction, drawing, spaced
from cribwright.mechanics import hertz

__all__ = ["curved_bodies", "indentation_curve", "shear_below_contact"]


@drawing
def curved_bodies() -> Drawing:
    """Two spheres that touch at a point, and the gap between them."""
    s = Sketch(80, 40)
    half_width, place = 3.2, 2.5
    surfaces = []
    for number, radius, way, fill in ((1, 4.0, 1, "light"), (2, 7.5, -1, "grey")):
        centre, facing = (0, way * radius), -90 * way
        spread = math.degrees(math.asin(half_width / radius))
        arc = arc_points(centre, radius, facing - spread, facing + spread)
        back = 2.1 if way > 0 else -1.6
        s.polygon([*arc, (arc[-1][0], back), (arc[0][0], back)], style="none", fill=fill)
        s.line(*arc)
        foot = (-1.5, way * (radius - math.sqrt(radius**2 - 1.5**2)))
        s.force(foot, direction(centre, foot), f"$R_{number}$", length=8, style="thin")
        s.label((1.3, 0.72 * back), rf"$E_{number}$, $\nu_{number}$", "c")
        surfaces.append((place, way * (radius - math.sqrt(radius**2 - place**2))))
    s.centre_line((0, -1.6), (0, 2.1))
    s.arrow((0, 0), (4, 0), style="thin")
    s.label((4, 0), "$r$", "e")
    s.line(*surfaces, style="thin", heads="both")
    s.label((place, 0.4), "$h$", "e")
    return s


@drawing
def shear_below_contact(poisson: float) -> Drawing:
    """The principal shear stress on the axis of a circular Hertz contact, against depth."""
    chart = Chart(
        Axis("Depth, $z/a$", 0, 2, step=0.5, minor=5),
        Axis(r"$\tau/p_0$", 0, 0.4, step=0.05, minor=5),
        width=90,
        height=60,
    )
    chart.curve([(z, float(hertz.circle_shear(z, poisson))) for z in spaced(1e-6, 2, 81)], style="heavy")
    return chart


@drawing
def indentation_curve(first_yield: float) -> Drawing:
    """Mean pressure against approach, with first yield at that many yield stresses. It is schematic."""
    plateau, end = 3, 26  # in yield stresses, and in approaches at first yield
    rise = plateau - first_yield

    def pressure(approach: float) -> float:
        if approach < 1:
            return first_yield * math.sqrt(approach)
        return first_yield + rise * math.tanh((math.sqrt(approach) - 1) * first_yield / rise)

    chart = Chart(
        Axis(r"Approach, $\delta$", 0, end),
        Axis(
            r"Mean pressure, $\bar p$", 0, 3.9, ticks={first_yield: f"${first_yield:.2f}Y$", plateau: "$3Y$"}
        ),
        width=95,
        height=42,
        schematic=True,
    )
    chart.curve([(x, first_yield * math.sqrt(x)) for x in spaced(1, 11, 30)], style="dashed")
    chart.line((0, plateau), (end, plateau), style="hidden")
    chart.curve([(x**2, pressure(x**2)) for x in spaced(0, math.sqrt(end), 90)], style="heavy")
    chart.point((1, first_yield), "first yield, below the surface", "e")
    chart.label((11, first_yield * math.sqrt(11)), r"if still elastic, $\bar p \propto \sqrt{\delta}$", "e")
    chart.label((4.5, pressure(4.5)), "contained plastic zone", "se")
    chart.label((22, plateau), "fully plastic", "s", gap=2)
    return chart

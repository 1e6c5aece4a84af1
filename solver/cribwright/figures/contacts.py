"""Hertz contacts: a wheel on its rail, the patches that they make, and the stresses in the surface."""

import math
from collections.abc import Mapping

from cribwright.figures import Axis, Chart, Drawing, Sketch, arc_points, drawing, panels, polar, spaced
from cribwright.mechanics.hertz import circle_surface_stresses

__all__ = ["contact_patches", "rail_sections", "surface_stresses"]

_WHEEL_CROWN = 2.6  # the wheel's radius as it is drawn across the rail, in half-widths of the head
_RAIL_SIDE = [(1, -0.85), (0.3, -1.15), (0.3, -2.1), (1.25, -2.4), (1.25, -2.6)]


@drawing
def rail_sections(crown_ratio: float) -> Drawing:
    """A wheel and three rails: one flat, and two crowned to its radius and to `crown_ratio` times it."""
    return panels(
        _wheel_on_rail(),
        _rail(None, "$L$"),
        _rail(_WHEEL_CROWN, "$r_w$"),
        _rail(max(1.2, _WHEEL_CROWN * crown_ratio**0.5), "$r_c$"),
        captions=["Side view", "Rail A", "Rail B", "Rail C"],
        gap=7,
    )


def _wheel_on_rail() -> Drawing:
    s = Sketch(38, 38)
    s.rectangle((-1.2, -1.35), (1.2, -1), fill="light")
    s.circle((0, 0), 1)
    s.dot((0, 0))
    s.force((0, 0), -90, "$P$", side="n e", length=9)
    s.radius((0, 0), 1, -35, "$r_w$")
    return s


def _rail(crown: float | None, label: str) -> Drawing:
    s = Sketch(28, 38)
    s.line((-1.4, 1.1), (-1.4, 0), (1.4, 0), (1.4, 1.1))
    s.break_line((-1.4, 1.1), (1.4, 1.1))
    head = [(-1.0, 0.0), (1.0, 0.0)]
    if crown:
        reach = math.degrees(math.asin(1 / crown))
        head = arc_points((0, -crown), crown, 90 + reach, 90 - reach)
    s.polygon([*head, *_RAIL_SIDE, *((-x, y) for x, y in reversed(_RAIL_SIDE))], fill="hatch")
    if crown:
        s.leader(polar(crown, 90 - 0.8 * reach, (0, -crown)), label, 90 - 0.8 * reach + 25, length=5)
    else:
        s.dimension((-1, 0), (1, 0), label, offset=4)
    return s


@drawing
def contact_patches(rail_width: float, patches: Mapping[str, tuple[float, float | None, float]]) -> Drawing:
    """Contacts on a rail from above, beside the pressure along the rail through the middle of each.

    A patch is its half-length along the rail, its half-width (None for a strip) and its peak pressure.
    """
    longest = max(along for along, _, _ in patches.values())
    spacing, edge = max(2.8 * longest, 0.4 * rail_width), rail_width / 2
    plan = Sketch(62, 48)
    ends = (-0.6 * spacing, (len(patches) - 0.4) * spacing)
    for y in (-edge, edge):
        plan.line((ends[0], y), (ends[1], y))
    for x in ends:
        plan.break_line((x, -edge), (x, edge))
    highest = max(peak for _, _, peak in patches.values())
    chart = Chart(
        Axis("Distance along the rail (mm)", -1150 * longest, 1150 * longest),
        Axis("Pressure (MPa)", 0, 1.2e-6 * highest),
        width=62,
        height=44,
        grid=False,
    )
    for index, (name, (along, across, peak)) in enumerate(patches.items()):
        x = index * spacing
        if across is None:
            plan.rectangle((x - along, -edge), (x + along, edge), fill="grey")
        else:
            plan.ellipse((x, 0), along, across, fill="grey")
        plan.label((x, edge), name, "n")
        profile = [(1e3 * along * u, 1e-6 * peak * v) for u, v in arc_points((0, 0), 1, 180, 0)]
        chart.curve(profile, name, at=0.5)
    return panels(plan, chart, captions=["(a) From above", "(b) Pressure"])


@drawing
def surface_stresses(materials: Mapping[str, float]) -> Drawing:
    """The stresses in and round a circular contact, for each material's name and Poisson's ratio."""
    positions = [math.sin(angle) for angle in spaced(0, math.pi / 2, 30)] + spaced(1.02, 2, 20)
    charts = []
    for poisson in materials.values():
        chart = Chart(
            Axis("$r/a$", 0, 2, step=0.5),
            Axis("Stress over $p_0$", -1.1, 0.3, ticks=[-1, -0.75, -0.5, -0.25, 0, 0.25]),
            width=56,
            height=46,
            grid=False,
        )
        chart.line((0, 0), (2, 0), style="thin")
        stresses = zip(*(circle_surface_stresses(position, poisson) for position in positions), strict=True)
        labels = {r"$\sigma_r$": 0.75, r"$\sigma_\theta$": 0.75, r"$\sigma_z$": 0.18}
        for (label, at), stress in zip(labels.items(), stresses, strict=True):
            chart.curve(list(zip(positions, stress, strict=True)), label, at=at)
        charts.append(chart)
    return panels(*charts, captions=[rf"{name}, $\nu = {poisson:g}$" for name, poisson in materials.items()])

"""Plain journal bearings. The clearance is drawn many times its true size."""

import math

from cribwright.figures import Axis, Chart, Drawing, Sketch, arc_points, drawing, panels, polar, spaced
from cribwright.mechanics import journal

__all__ = ["film_against_eccentricity", "half_bearing", "journal_geometry", "pressure_curves"]

_ORIGIN = (0, 0)
_BUSH = 1.2  # the outside of the bearing, in radii of its bore


@drawing
def half_bearing() -> Drawing:
    """A loaded journal, drawn concentric with its bearing of 180°, in end view and in section."""
    radius, scale = 0.84, 13.5
    end = Sketch(2 * _BUSH * scale, 60)
    end.polygon(arc_points(_ORIGIN, 1, 180, 360), style="none", fill="light")
    end.polygon([*arc_points(_ORIGIN, 1, 180, 360), *arc_points(_ORIGIN, _BUSH, 360, 180)], fill="hatch")
    end.circle(_ORIGIN, radius, fill="white")
    end.centre_mark(_ORIGIN)
    end.radius(_ORIGIN, radius, 150, "$R$")
    end.force(_ORIGIN, -90, "$W$", "e", length=8, pull=True)
    end.rotation(_ORIGIN, 15, 75, r"$\omega$", radius=14)
    end.leader(polar(0.92, 325), "oil", -25, length=8, tip="dot")
    end.leader(polar(1.1, 215), "bearing", 200, length=4, tip="dot")
    end.dimension((-1, 0), (-radius, 0), "$c$", offset=15.5, along="x")

    length, reach = 5.1, 0.35
    side = Sketch((length + 2 * reach) * scale, 60)
    side.rectangle((0, -1), (length, -radius), style="none", fill="light")
    side.rectangle((0, -_BUSH), (length, -1), fill="hatch")
    for height in (radius, -radius):
        side.line((-reach, height), (length + reach, height))
    for x in (-reach, length + reach):
        side.shaft_break((x, -radius), (x, radius))
    side.centre_line((-reach, 0), (length + reach, 0), overrun=3)
    side.dimension((0, -1), (length, -1), "$L$", offset=29)
    return panels(end, side, captions=["(a) End view", "(b) Side view"], gap=5)


@drawing
def journal_geometry() -> Drawing:
    """A journal that runs eccentrically in a complete bush, with e, the attitude angle and the least film."""
    radius, offset, attitude = 0.72, 0.19, 48
    line = attitude - 90
    centre = polar(offset, line)
    s = Sketch(66, 66)
    s.circle(_ORIGIN, _BUSH - 0.05, bore=1, fill="hatch")
    s.circle(_ORIGIN, 1, fill="light")
    s.circle(centre, radius, fill="white")
    s.centre_line(polar(-_BUSH, line), polar(offset + radius, line), overrun=0)
    s.centre_line((0, 0), (0, -_BUSH))
    s.force(polar(radius, 90, centre), -90, "$W$", "w", length=8)
    s.angle(_ORIGIN, -90, line, r"$\psi$", radius=15)
    s.dimension(_ORIGIN, centre, "$e$", offset=7)
    s.dot(_ORIGIN, "O", "w sw")
    s.dot(centre, "J", "s sw")
    s.force(polar(1, line), line + 180, r"$h_\min = c - e$", "se", length=10, style="thin")
    s.force(polar(offset + radius, line), line, length=5, style="thin")
    s.rotation(centre, 160, 215, r"$\omega$", radius=14)
    s.arc(_ORIGIN, 1.27, line + 180, line + 215, style="thin", heads="end", label=r"$\theta$")
    s.line(polar(_BUSH, line + 180), polar(1.36, line + 180), style="thin")
    return s


@drawing
def pressure_curves(eccentricity: float) -> Drawing:
    """The pressure round a long, complete bearing, by the two Sommerfeld conditions and by Reynolds's."""
    angles = spaced(0, 2 * math.pi, 121)
    full = [(angle, journal.sommerfeld_pressure(eccentricity, angle)) for angle in angles]
    half = [(angle, max(0, pressure)) for angle, pressure in full]
    reynolds = [(angle, journal.reynolds_pressure(eccentricity, angle)) for angle in angles]
    top, bottom = max(p for _, p in reynolds), min(p for _, p in full)
    charts = []
    for points in (full, half, reynolds):
        x = Axis(r"$\theta$", 0, 2 * math.pi, ticks={math.pi: r"$\pi$", 2 * math.pi: r"$2\pi$"})
        chart = Chart(x, Axis("$p$", bottom, top), width=34, height=34, schematic=True)
        chart.shade(points)
        chart.curve(points, style="heavy")
        charts.append(chart)
    return panels(*charts, captions=["(a) Full Sommerfeld", "(b) Half Sommerfeld", "(c) Reynolds"], gap=5)


@drawing
def film_against_eccentricity(eccentricity: float) -> Drawing:
    """How the least film of a 180° bearing varies as its clearance is changed, with one design marked."""
    table = journal.half_bearing_table()
    rows = zip(table.quantities("eccentricity"), table.quantities("load_number"), strict=True)
    points = [(float(ratio), (1 - float(ratio)) * math.sqrt(load)) for ratio, load in rows]
    chart = Chart(
        Axis(r"Eccentricity ratio, $\varepsilon$", 0, 1, step=0.2, minor=2),
        Axis(r"$(1 - \varepsilon)\sqrt{W^*}$", 0.3, 0.9, step=0.2, minor=2),
        width=85,
        height=42,
    )
    chart.curve(points, smooth=True)
    chart.point(max(points, key=lambda point: point[1]), "best", "n")
    film = (1 - eccentricity) * math.sqrt(journal.half_bearing(eccentricity).load_number)
    chart.point((eccentricity, film), "as made", "se" if eccentricity < 0.35 else "ne", hollow=True)
    return chart

"""Lubricant films."""

import math

from cribwright.figures import Axis, Chart, Drawing, drawing, panels, polar, spaced

__all__ = ["ehl_profiles"]


@drawing
def ehl_profiles() -> Drawing:
    """The typical pressure and film shape in an elastohydrodynamic line contact. It is a sketch, not a solution.

    Distance is in Hertz half-widths, pressure in Hertz peak pressures, and film in central thicknesses.
    """
    x = Axis("$x$", -1.9, 1.5, ticks={-1: "$-b$", 1: "$b$"})
    spike, narrowest, central = (0.7, 1.08), (0.86, 0.72), 1

    pressure = Chart(x, Axis("Pressure, $p$", 0, 1.12), width=100, height=33, schematic=True)
    pressure.curve([polar(1, angle) for angle in spaced(0, 180)], style="dashed")
    inlet = [(-1.9, 0.005), (-1.55, 0.03), (-1.25, 0.11), (-1.02, 0.29), (-0.8, 0.57)]
    middle = [(at, 0.98 * math.sqrt(1 - at**2)) for at in spaced(-0.6, 0.4, 6)]
    pressure.line(*inlet, *middle, (0.56, 0.84), (0.65, 0.87), spike, style="heavy", smooth=True)
    pressure.line(spike, (0.725, 0.6), (0.79, 0.3), (0.9, 0.06), (1.04, 0), style="heavy", smooth=True)
    pressure.leader(spike, "pressure spike", 15, length=6)
    pressure.leader(polar(1, 30), "Hertz (dry)", 25, length=6)
    pressure.leader(inlet[3], "lubricated", "nw")

    film = Chart(x, Axis("Film thickness, $h$", 0, 3), width=100, height=24, schematic=True)
    entry = [(-1.62, 3), (-1.35, 1.95), (-1.1, 1.27), (-0.85, 1.04), (-0.5, 1.005), (0, central)]
    outlet = [(0.5, 0.995), (0.7, 0.96), narrowest, (0.97, 0.92), (1.1, 1.65), (1.28, 3)]
    film.line(*entry, *outlet, style="heavy", smooth=True)
    film.dimension((-0.45, 0), (-0.45, central), "$h_c$", offset=0)
    film.dimension((narrowest[0], 0), narrowest, r"$h_\min$", offset=0)
    film.leader((0.78, 0.84), "constriction", 110, length=7)
    film.arrow((-1.85, 0.6), (-1.45, 0.6), r"$\bar u$")
    return panels(pressure, film, columns=1, gap=4)

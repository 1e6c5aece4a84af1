"""Lubricant films."""

import math

from cribwright.figures import Axis, Chart, Drawing, drawing, panels, polar, spaced

__all__ = ["ehl_profiles"]

# Distance is in Hertz half-widths, pressure in Hertz peak pressures, and film in central thicknesses.
_INLET, _SPIKE, _NARROWEST, _OUTLET = -1.9, 0.72, 0.87, 1.04


def _pressure(x: float) -> float:
    if x > _SPIKE:
        left = (_OUTLET - x) / (_OUTLET - _SPIKE)
        return _pressure(_SPIKE) * (0.6 * left**2 + 0.4 * left**14)
    # The Hertz ellipse, with its edge softened into the sweep of the inlet.
    ellipse = 0.97 * math.sqrt(0.2 * math.log1p(math.exp((1 - x**2) / 0.2)))
    return ellipse + 0.42 * math.exp((x - _SPIKE) / 0.03)


def _film(x: float) -> float:
    beyond = 0.07 * math.log1p(math.exp((abs(x) - (1 if x < 0 else 0.95)) / 0.07))
    gap = (3.4 if x < 0 else 7.5) * math.pow(beyond, 1.3)
    return 1 + gap - 0.42 * math.exp(-(((x - _NARROWEST - 0.03) / 0.125) ** 2))


@drawing
def ehl_profiles() -> Drawing:
    """Typical pressure and film shapes in an elastohydrodynamic line contact. They are not computed."""
    x = Axis("$x$", _INLET, 1.5, ticks={-1: "$-b$", 1: "$b$"})

    pressure = Chart(x, Axis("Pressure, $p$", 0, 1.12), width=100, height=33, schematic=True)
    pressure.curve([polar(1, angle) for angle in spaced(0, 180)], style="dashed")
    places = spaced(_INLET, 0.55, 60) + spaced(0.56, _SPIKE, 15) + spaced(_SPIKE, _OUTLET, 30)
    pressure.curve([(at, _pressure(at)) for at in places], style="heavy")
    pressure.leader((_SPIKE, _pressure(_SPIKE)), "pressure spike", 15, length=6)
    pressure.leader(polar(1, 30), "Hertz (dry)", 25, length=6)
    pressure.leader((-1.1, _pressure(-1.1)), "lubricated", "nw")

    film = Chart(x, Axis("Film thickness, $h$", 0, 2.4), width=100, height=26, schematic=True)
    film.curve(_film, style="heavy")
    film.dimension((-0.45, 0), (-0.45, _film(-0.45)), "$h_c$", offset=0)
    film.dimension((_NARROWEST, 0), (_NARROWEST, _film(_NARROWEST)), r"$h_\min$", offset=0)
    film.leader((0.84, _film(0.84)), "constriction", 120, length=9)
    film.arrow((-1.85, 0.6), (-1.45, 0.6), r"$\bar u$")
    return panels(pressure, film, columns=1, gap=4)

"""Lubricant films."""

import math
from collections.abc import Callable, Mapping
from functools import cache

from cribwright.figures import Axis, Chart, Drawing, Point, drawing, panels, polar, spaced
from cribwright.mechanics.ehl import REGIMES, film_parameter, regime_films

__all__ = ["ehl_profiles", "regime_map"]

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


_G1, _G3 = (0.1, 1000.0), (0.01, 100.0)
_CONTOURS = (7, 10, 15, 20, 30, 40, 50, 70, 100, 150)
_SLOPE = -6  # of the contours in the elastic-piezoviscous regime, in degrees on the paper


def _crossing(power_law: Callable[[float], float], level: float) -> float:
    """Where a power law reaches a level. It is straight on logarithmic axes, so two points fix it."""
    return math.exp(math.log(level / power_law(1)) / math.log(power_law(math.e) / power_law(1)))


def _edges(level: float) -> Point:
    """The g3 at which the elastic-isoviscous film reaches a level, and the g1 for the rigid-piezoviscous."""
    _, rigid, isoviscous, _ = REGIMES
    side = _crossing(lambda g3: regime_films(1, g3)[isoviscous], level)
    return side, _crossing(lambda g1: regime_films(g1, 1)[rigid], level)


def _full_film(g3: float, g1: float) -> float:
    return regime_films(g1, g3)[REGIMES[-1]]


@cache
def _contour(level: float) -> tuple[Point, Point, Point, Point]:
    """A line of constant h*, as (g3, g1). It is straight in each regime, so its corners are enough.

    The middle two coincide where it misses the elastic-piezoviscous regime.
    """
    side, top = _edges(level)
    bend = min(side, _crossing(lambda g3: _full_film(g3, top), level))
    shoulder = min(top, _crossing(lambda g1: _full_film(side, g1), level))
    return (_G3[0], top), (bend, top), (side, shoulder), (side, _G1[0])


@cache
def _borders() -> list[tuple[Point, ...]]:
    """Round the floor, then up both sides of the elastic-piezoviscous regime, and on from where they meet."""
    lowest = _contour(film_parameter(_G1[0], _G3[0]))
    meeting = _edges(_crossing(lambda level: _full_film(*_edges(level)) / level, 1))
    return [lowest, (lowest[1], meeting, lowest[2]), (meeting, _contour(_CONTOURS[-1])[1])]


@drawing
def regime_map(points: Mapping[str, tuple[float, float]] | None = None) -> Drawing:
    """Contours of the film parameter h* for a line contact. `points` maps labels to (g1, g3) to be marked."""
    chart = Chart(
        Axis("Elasticity parameter, $g_3$", *_G3, log=True),
        Axis("Viscosity parameter, $g_1$", *_G1, log=True),
        width=105 if points else 128,
        height=105 if points else 120,
        grid=not points,
        label_size=8 if points else 9,
    )
    for border in _borders():
        chart.line(*border, style="heavy")
    for level in _CONTOURS:
        (_, top), bend, shoulder, (side, _) = contour = _contour(level)
        chart.line(*contour, style="thin" if points else "outline")
        chart.label((0.025, top), f"$h^* = {level}$" if level == 100 else f"{level}", "c", backed=True)
        if side < _G3[1]:
            chart.label((side, 0.14), f"{level}", "c", rotate=90, backed=True)
        if not points and shoulder[0] > 2.5 * bend[0]:  # where there is room for a number
            middle = math.sqrt(bend[0] * shoulder[0]), math.sqrt(bend[1] * shoulder[1])
            chart.label(middle, f"{level}", "c", rotate=_SLOPE, backed=True)
    floor = f"{REGIMES[0]}\n$h^* = {film_parameter(_G1[0], _G3[0]):g}$ throughout"
    places = ((0.04, 1.45), (0.5, 640), (16, 0.7), (0.1, 5.35))
    for name, place, turn in zip((floor, *REGIMES[1:]), places, (0, 0, 0, _SLOPE), strict=True):
        chart.label(place, name, "c", rotate=turn, backed=name == REGIMES[2])
    for label, (g1, g3) in (points or {}).items():
        chart.point((g3, g1))
        chart.label((g3, g1), label, "e", gap=1.6, backed=True)
    return chart

"""Epicyclic gear trains: their speeds, and the tooth numbers with which they can be built."""

import math
from functools import lru_cache

from cribwright.mechanics._arguments import in_si
from cribwright.working.data.datasheet import formula
from cribwright.working.expr.nodes import Expr

__all__ = ["planet_count", "stepped_planet_count", "sun_speed", "teeth_for_ratio"]

_USUAL_PLANETS = 4
_FEWEST_TEETH = 18
_LARGEST_SUN = 200


@formula(
    "Epicyclic gears",
    "Sun speed, where $R$ is annulus teeth over sun teeth, $c$ is the carrier and $a$ the annulus",
    r"\omega_s",
    ratio=("R", ""),
    carrier=(r"\omega_c", "rad/s"),
    annulus=(r"\omega_a", "rad/s"),
)
def sun_speed(ratio: Expr, carrier: Expr, annulus: Expr) -> Expr:
    """The speed rule of a simple epicyclic, with every speed positive in the same sense."""
    return (1 + ratio) * carrier - ratio * annulus


@in_si(sun="", planet="")
def planet_count(sun: float, planet: float) -> int:
    """The most equally spaced planets, up to four, with which a simple epicyclic can be assembled."""
    return _most_planets(2 * (sun + planet), sun + planet, planet)


@in_si(sun="", planet="", second_planet="", second_sun="")
def stepped_planet_count(sun: float, planet: float, second_planet: float, second_sun: float) -> int:
    """The same for identical stepped planets between two external suns of one module."""
    mismatch = (sun * second_planet - planet * second_sun) // math.gcd(round(planet), round(second_planet))
    return _most_planets(mismatch, sun + planet, max(planet, second_planet))


def _most_planets(phasing: float, orbit: float, planet: float) -> int:
    """The count must divide `phasing`, and the tips must clear. Both diameters are in modules."""
    counts = range(2, _USUAL_PLANETS + 1)
    return max(
        (n for n in counts if phasing % n == 0 and orbit * math.sin(math.pi / n) > planet + 2), default=1
    )


@in_si(ratio="")
@lru_cache(maxsize=256)
def teeth_for_ratio(ratio: float) -> tuple[int, int, int] | None:
    """The sun, planet and annulus teeth of the smallest simple epicyclic with this annulus/sun ratio.

    Every gear has at least 18 teeth, and three or four planets fit. None if no sun of up to 200 teeth serves.
    """
    for sun in range(_FEWEST_TEETH, _LARGEST_SUN + 1):
        planet = round(sun * (ratio - 1) / 2)
        annulus = sun + 2 * planet
        exact = math.isclose(annulus, ratio * sun, rel_tol=1e-6)
        if exact and planet >= _FEWEST_TEETH and planet_count(sun, planet) >= 3:
            return sun, planet, annulus
    return None

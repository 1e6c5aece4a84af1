"""The infinitely long journal bearing, from the Reynolds equation.

An angle is measured from the widest gap, in the direction of rotation, so that the film is
h/c = 1 + ε cos θ. A pressure is in units of ηω(R/c)².
"""

import math
from functools import cache, lru_cache
from typing import NamedTuple

from cribwright.errors import ProblemError
from cribwright.working.data.tables import Column, Table

__all__ = ["half_bearing_table"]

_MOST_TURNS = 200
_SETTLED = 1e-10  # radians


class Equilibrium(NamedTuple):
    """How a journal carries a steady load."""

    load_number: float  # W* = (W/L)(c/R)² / (ηωD)
    attitude: float  # from the load line to the line of centres, in radians


def half_bearing(eccentricity: float) -> Equilibrium:
    """A centrally loaded arc of 180°. The film ends where p = dp/dθ = 0, or else at the trailing edge."""
    # The arc's place depends on the attitude, so each resultant gives the next guess.
    attitude = 1.0
    for _ in range(_MOST_TURNS):
        start = math.pi / 2 - attitude
        carried = _resultant(eccentricity, start, _film_end(eccentricity, start, start + math.pi))
        if abs(carried.attitude - attitude) < _SETTLED:
            break
        attitude = carried.attitude
    return carried


def sommerfeld_pressure(eccentricity: float, angle: float) -> float:
    """The pressure in a complete bush whose film never ruptures."""
    return _pressure(eccentricity, 0, 2 * math.pi, angle)


def reynolds_pressure(eccentricity: float, angle: float) -> float:
    """The pressure in a complete bush whose film ends where p = dp/dθ = 0."""
    end = _full_film_end(eccentricity)
    return _pressure(eccentricity, 0, end, angle) if angle < end else 0


@cache
def half_bearing_table() -> Table:
    """The columns `eccentricity`, `load_number` and `attitude`, for eccentricity ratios of 0.1 to 0.9."""
    states = {step / 20: half_bearing(step / 20) for step in range(2, 19)}
    return Table(
        "Journal bearings",
        "A long, centrally loaded 180° journal bearing",
        {
            "eccentricity": Column(r"\varepsilon"),
            "load_number": Column("W^*"),
            "attitude": Column(r"\psi", "deg", figures=3),
        },
        [(ratio, load, math.degrees(attitude)) for ratio, (load, attitude) in states.items()],
    )


def _integrals(e: float, start: float, end: float) -> tuple[float, float, float]:
    """The integrals of 1/H, 1/H² and 1/H³ between two angles, by Sommerfeld's substitution."""
    if not 0 < e < 1:
        raise ProblemError(f"An eccentricity ratio lies between 0 and 1, and {e:g} does not.")
    a, b = (
        2 * math.atan2(math.sqrt(1 - e) * math.sin(angle / 2), math.sqrt(1 + e) * math.cos(angle / 2))
        for angle in (start, end)
    )
    turn, sine, double = b - a, math.sin(b) - math.sin(a), math.sin(2 * b) - math.sin(2 * a)
    root = math.sqrt(1 - e * e)
    return (
        turn / root,
        (turn - e * sine) / root**3,
        (turn - 2 * e * sine + e * e * (turn / 2 + double / 4)) / root**5,
    )


def _peak_film(e: float, start: float, end: float) -> float:
    """H where the pressure peaks, in a film that is at ambient pressure at both ends."""
    _, second, third = _integrals(e, start, end)
    return second / third


def _film_end(e: float, start: float, edge: float) -> float:
    """Where H is back at its value under the peak, or the edge if that comes first.

    That value is stationary at the true end, so each turn doubles the figures that are right.
    """
    end = math.pi
    for _ in range(_MOST_TURNS):
        before, end = end, min(edge, 2 * math.pi - math.acos((_peak_film(e, start, end) - 1) / e))
        if abs(end - before) < _SETTLED:
            break
    return end


@lru_cache(maxsize=64)
def _full_film_end(e: float) -> float:
    return _film_end(e, 0, 2 * math.pi)


def _pressure(e: float, start: float, end: float, angle: float) -> float:
    _, second, third = _integrals(e, start, angle)
    return 6 * (second - _peak_film(e, start, end) * third)


def _resultant(e: float, start: float, end: float) -> Equilibrium:
    """Integrating by parts turns the force into integrals of dp/dθ = 6(H - H*)/H³ times sin θ and cos θ."""
    first, second, third = _integrals(e, start, end)
    peak = second / third
    inlet, outlet = 1 + e * math.cos(start), 1 + e * math.cos(end)
    radial = 6 / e * (1 / outlet - 1 / inlet - peak / 2 * (1 / outlet**2 - 1 / inlet**2))
    tangential = 6 / e * (first - peak * second)
    return Equilibrium(math.hypot(radial, tangential) / 2, math.atan2(tangential, radial))

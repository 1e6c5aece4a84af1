"""Fixed thrust pads, from the Reynolds equation.

A pad has length B along the motion and width L. Its film falls from H·h₀ at the inlet to h₀, where H is the
film ratio. A pressure is in units of ηUB/h₀², and the load number W* is its mean over the pad.
"""

import math
from functools import lru_cache

from cribwright.errors import ProblemError
from cribwright.mechanics._arguments import in_si
from cribwright.working.data.tables import Column, Table

__all__ = ["best_finite_pad", "finite_pad_table", "taper_land_load", "wide_pad_load"]

_FILM_RATIOS = (1.5, 2, 2.2, 2.5, 3, 3.5, 4, 5, 6)
_INTERVALS = 32
_HARMONICS = 16


@in_si(film_ratio="")
def wide_pad_load(film_ratio: float) -> float:
    """W* for a plane pad with no side leakage."""
    return taper_land_load(film_ratio, 1)


def finite_pad_load(film_ratio: float, aspect: float) -> float:
    """W* for a plane pad whose width is `aspect` times its length.

    The pressure is a sine series across the width. Each term is found along the length by central
    differences, on two grids whose errors are then cancelled by Richardson's rule.
    """
    _check(film_ratio)
    if not aspect > 0:
        raise ProblemError(f"A pad's width over its length must be above zero, and {aspect:g} is not.")
    total = 0.0
    # A wide pad needs more terms, since its pressure falls only near the sides.
    for order in range(1, 2 * math.ceil(_HARMONICS * max(1, math.sqrt(aspect))), 2):
        wave = order * math.pi
        coarse, fine = (_mean_term(film_ratio, wave / aspect, n) for n in (_INTERVALS, 2 * _INTERVALS))
        total += 8 / wave**2 * (4 * fine - coarse) / 3
    return total


@in_si(aspect="")
@lru_cache(maxsize=64)
def finite_pad_table(aspect: float) -> Table:
    """The columns `film_ratio` and `load_number`, for a plane pad of this width over length."""
    return Table(
        "Thrust pads",
        f"The load carried by a plane pad with $L/B = {aspect:g}$",
        {"film_ratio": Column("H"), "load_number": Column("W^*")},
        [(ratio, finite_pad_load(ratio, aspect)) for ratio in _FILM_RATIOS],
        across=True,
    )


@in_si(aspect="")
@lru_cache(maxsize=64)
def best_finite_pad(aspect: float) -> tuple[float, float]:
    """The film ratio that carries most load for a given outlet film, and its W*."""
    ratio, step = 2.3, 0.01
    for _ in range(4):  # Newton's method on the slope
        before, load, after = (finite_pad_load(ratio + side * step, aspect) for side in (-1, 0, 1))
        ratio -= step * (after - before) / (2 * (after - 2 * load + before))
    return ratio, finite_pad_load(ratio, aspect)


def taper_land_pressure(film_ratio: float, taper_fraction: float, position: float) -> float:
    """The pressure at x/B = `position` under a wide pad that tapers for this fraction of its length."""
    peak = _peak_film(film_ratio, taper_fraction)
    if position > taper_fraction:
        return 6 * (peak - 1) * (1 - position)
    run = taper_fraction / (film_ratio - 1)
    film = film_ratio - position / run
    return 6 * run * (1 / film - 1 / film_ratio - peak / 2 * (1 / film**2 - 1 / film_ratio**2))


@in_si(film_ratio="", taper_fraction="")
def taper_land_load(film_ratio: float, taper_fraction: float) -> float:
    """W* for a wide pad that tapers for this fraction of its length, and is then parallel."""
    peak = _peak_film(film_ratio, taper_fraction)
    run, fall = taper_fraction / (film_ratio - 1), 1 - 1 / film_ratio
    taper = 6 * run**2 * (math.log(film_ratio) - fall - peak * fall**2 / 2)
    return taper + 3 * (peak - 1) * (1 - taper_fraction) ** 2


def _check(film_ratio: float) -> None:
    if not film_ratio > 1:
        raise ProblemError(
            f"A pad's film must converge, so its film ratio must exceed 1. It is {film_ratio:g}."
        )


def _peak_film(film_ratio: float, taper_fraction: float) -> float:
    """h/h₀ where the pressure peaks: the integral of 1/h² over that of 1/h³."""
    _check(film_ratio)
    if not 0 < taper_fraction <= 1:
        raise ProblemError(f"A taper is between 0 and 1 of its pad's length, and {taper_fraction:g} is not.")
    land = 1 - taper_fraction
    second = taper_fraction / film_ratio + land
    return second / (taper_fraction * (film_ratio + 1) / (2 * film_ratio**2) + land)


def _mean_term(film_ratio: float, wave: float, intervals: int) -> float:
    """The mean of f, where (h³f')' - wave²h³f = -6(H - 1) and f is zero at both ends.

    The grid is even in s = ln h, so it crowds towards the outlet, where the pressure changes fastest.
    In s the equation is (h²f')' - (wave/(H - 1))²h⁴f = -6h/(H - 1).
    """
    rise, step = film_ratio - 1, math.log(film_ratio) / intervals
    growth, leakage = math.exp(step), (wave * step / rise) ** 2
    film, share, offset = 1.0, 0.0, 0.0
    sweep = []  # each node's f is its share of the next node's, plus its offset
    for _ in range(intervals - 1):
        film *= growth
        pivot = growth + (1 - share) / growth + leakage * film**2
        share, offset = growth / pivot, (6 * step**2 / (rise * film) + offset / growth) / pivot
        sweep.append((film, share, offset))
    value = total = 0.0
    for film, share, offset in reversed(sweep):
        value = share * value + offset
        total += value * film
    return total * step / rise

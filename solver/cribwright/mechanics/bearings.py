"""The life of rolling bearings.

The catalogue rows and the fit for the lubrication factor are teaching data. Do not design with them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from cribwright.mechanics._arguments import in_si
from cribwright.working.api.selection import shortlist
from cribwright.working.data.datasheet import formula
from cribwright.working.data.tables import Column, Table
from cribwright.working.expr.functions import with_unit
from cribwright.working.expr.nodes import Expr, Quantity, constant, quantity

__all__ = [
    "BALL_EXPONENT",
    "BORE",
    "CATALOGUE",
    "CATALOGUE_TABLE",
    "CONSTRUCTION",
    "RELIABILITY",
    "ROLLER_EXPONENT",
    "TOPIC",
    "Bearing",
    "Trial",
    "adjusted_life",
    "basic_life",
    "lubrication_factor",
    "required_viscosity",
    "smallest_lasting",
    "trial",
]

TOPIC = "Rolling bearings"
BALL_EXPONENT = Fraction(3)
ROLLER_EXPONENT = Fraction(10, 3)
_RATING, _LOAD, _EXPONENT = ("C", "N"), ("P", "N"), ("p", "")
_POWERS = "where $p = 3$ for a ball bearing and $10/3$ for a roller bearing"


@formula(
    TOPIC,
    f"Life that 90% of bearings reach, {_POWERS}",
    "L_{10}",
    rating=_RATING,
    load=_LOAD,
    exponent=_EXPONENT,
)
def basic_life(rating: Expr, load: Expr, exponent: Expr) -> Expr:
    """The life in revolutions, from the dynamic load rating and the equivalent load."""
    return with_unit((rating / load) ** exponent, "Mrev")


@formula(
    TOPIC,
    "Life at a dynamic rating $C$ and an equivalent load $P$, with a reliability factor $a_1$ and a "
    f"lubrication factor $a_{{23}}$, {_POWERS}",
    "L",
    rating=_RATING,
    load=_LOAD,
    exponent=_EXPONENT,
    a1=("a_1", ""),
    a23=("a_{23}", ""),
)
def adjusted_life(rating: Expr, load: Expr, exponent: Expr, a1: Expr, a23: Expr) -> Expr:
    """The basic life, adjusted for reliability by `a1` and for lubrication by `a23`."""
    return with_unit(a1 * a23 * (rating / load) ** exponent, "Mrev")


def _reliability_factor(survival: float) -> float:
    """a1 for the fraction of bearings that must survive: Weibull with a slope of 3/2, as in ISO 281:1990."""
    return math.pow(math.log(survival) / math.log(0.9), 2 / 3)


@in_si(speed="rad/s", mean_diameter="m")
def required_viscosity(speed: float, mean_diameter: float) -> float:
    """The viscosity (m²/s) that just gives an adequate film at a speed (rad/s) and diameter (m): ISO 281."""
    rpm, millimetres = round(speed * 30 / math.pi, 6), mean_diameter * 1e3
    speed_term = 45000 * math.pow(rpm, -0.83) if rpm < 1000 else 4500 / math.sqrt(rpm)
    return 1e-6 * speed_term / math.sqrt(millimetres)


@in_si(viscosity_ratio="")
def lubrication_factor(viscosity_ratio: float) -> float:
    """a23 for the oil's viscosity over that required. A fit for teaching, meant for ratios of 1 and above."""
    return math.pow(min(max(viscosity_ratio, 0), 4), 0.65)


RELIABILITY = Table(
    TOPIC,
    "Reliability factor",
    {"survival": Column("S", "%", "Survival"), "a1": Column("a_1", figures=3)},
    [(percent, _reliability_factor(percent / 100)) for percent in (90, 95, 96, 97, 98, 99)],
    across=True,
)


@dataclass(frozen=True, eq=False)
class Bearing:
    """A row of the catalogue."""

    designation: str
    kind: Literal["ball", "roller"]
    outside: Quantity
    rating: Quantity

    @property
    def exponent(self) -> Fraction:
        return BALL_EXPONENT if self.kind == "ball" else ROLLER_EXPONENT


BORE = constant("d", 45, "mm")  # of every bearing in the catalogue
_ROWS: list[tuple[str, Literal["ball", "roller"], float, float]] = [
    ("6009", "ball", 75, 20.8),
    ("6209", "ball", 85, 33.2),
    ("6309", "ball", 100, 52.7),
    ("6409", "ball", 120, 76.1),
    ("NU 1009 EC", "roller", 75, 44.6),
    ("NU 209 EC", "roller", 85, 60.5),
    ("NU 309 EC", "roller", 100, 99.0),
]
# By designation. Within each kind the smallest comes first.
CATALOGUE = {
    name: Bearing(name, kind, constant("D", outside, "mm"), constant("C", rating, "kN"))
    for name, kind, outside, rating in _ROWS
}
_TYPES = {"ball": "deep groove ball", "roller": "cylindrical roller"}
CATALOGUE_TABLE = Table(
    TOPIC,
    f"Bearings of {BORE:g} mm bore (teaching data, not for design)",
    {
        "designation": Column(heading="Bearing"),
        "kind": Column(heading="Type"),
        "outside": Column("D", "mm", "Outside diameter"),
        "rating": Column("C", "kN", "Dynamic rating", figures=3),
    },
    [(name, _TYPES[kind], outside, rating) for name, kind, outside, rating in _ROWS],
)
CONSTRUCTION = (
    "The balls of a deep groove bearing run in a groove in each ring. The rollers of an NU bearing are "
    "guided by two ribs on the outer ring, and run on an inner ring that is a plain cylinder."
)


class Trial(NamedTuple):
    """A bearing of the catalogue, tried for a duty."""

    bearing: Bearing
    mean_diameter: Expr
    required_viscosity: Expr
    viscosity_ratio: Expr
    a23: float
    life: Expr


def trial(bearing: Bearing, load: Expr, speed: Expr, viscosity: Expr, a1: Expr) -> Trial:
    """The life of a bearing, with each value on the way to it."""
    mean = (BORE + bearing.outside) / 2
    required = quantity(required_viscosity(speed, mean), "m^2/s")
    ratio = viscosity / required
    a23 = lubrication_factor(ratio)
    return Trial(
        bearing, mean, required, ratio, a23, adjusted_life(bearing.rating, load, bearing.exponent, a1, a23)
    )


def smallest_lasting(trials: Sequence[Trial], life: Expr, margin: float = 0) -> list[Trial]:
    """The trial of least outside diameter that reaches the life, then any that has as good a claim.

    Those are its equals in size, and any that would win if lives were out by the fraction `margin`.
    If none lasts, the first is the longest lived.
    """
    sizes = [float(tried.bearing.outside) for tried in trials]
    spares = [float(tried.life / life) - 1 for tried in trials]
    return [trials[place] for place in shortlist(sizes, spares, margin)]

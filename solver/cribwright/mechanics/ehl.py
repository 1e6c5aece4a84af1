"""The oil film in a line contact, and its four regimes."""

from cribwright.mechanics._arguments import in_si
from cribwright.working.data.datasheet import formula
from cribwright.working.expr.functions import sqrt
from cribwright.working.expr.nodes import Expr

__all__ = [
    "REGIMES",
    "TOPIC",
    "elasticity_parameter",
    "film_from_parameter",
    "film_parameter",
    "least_film",
    "regime_films",
    "regimes_at",
    "viscosity_parameter",
]

TOPIC = "Lubricated line contact"
REGIMES = ("rigid-isoviscous", "rigid-piezoviscous", "elastic-isoviscous", "elastic-piezoviscous")
_BORDERLINE = 0.96
_LOAD, _SPEED, _VISCOSITY = ("P'", "N/m"), (r"\bar u", "m/s"), (r"\eta_0", "Pa s")
_RADIUS, _MODULUS, _ALPHA = ("R", "m"), ("E^*", "Pa"), (r"\alpha", "1/Pa")


@formula(
    TOPIC,
    "Viscosity parameter",
    "g_1",
    load=_LOAD,
    radius=_RADIUS,
    speed=_SPEED,
    viscosity=_VISCOSITY,
    alpha=_ALPHA,
)
def viscosity_parameter(load: Expr, radius: Expr, speed: Expr, viscosity: Expr, alpha: Expr) -> Expr:
    """How much the pressure thickens the oil."""
    return sqrt(alpha**2 * load**3 / (viscosity * speed * radius**2))


@formula(
    TOPIC,
    "Elasticity parameter",
    "g_3",
    load=_LOAD,
    radius=_RADIUS,
    speed=_SPEED,
    viscosity=_VISCOSITY,
    modulus=_MODULUS,
)
def elasticity_parameter(load: Expr, radius: Expr, speed: Expr, viscosity: Expr, modulus: Expr) -> Expr:
    """How much the pressure flattens the surfaces."""
    return load / sqrt(2 * viscosity * speed * radius * modulus)


@in_si(g1="", g3="")
def regime_films(g1: float, g3: float) -> dict[str, float]:
    """The dimensionless film h* that each regime would give. The largest applies."""
    films = 4.9, 1.66 * g1 ** (2 / 3), 3.01 * g3**0.8, 2.65 * g1**0.54 * g3**0.06
    return dict(zip(REGIMES, films, strict=True))


@in_si(g1="", g3="")
def film_parameter(g1: float, g3: float) -> float:
    """The dimensionless film h*, as the regime map shows it."""
    return max(regime_films(g1, g3).values())


@in_si(g1="", g3="")
def regimes_at(g1: float, g3: float) -> list[str]:
    """The regime that applies, and then any whose border is too near to tell apart on the map."""
    films = regime_films(g1, g3)
    least = _BORDERLINE * max(films.values())
    near = [name for name in films if films[name] >= least]
    return sorted(near, key=films.__getitem__, reverse=True)


@formula(
    TOPIC,
    "Least film, from the film parameter $h^*$ of the regime map",
    "h",
    parameter=("h^*", ""),
    load=_LOAD,
    radius=_RADIUS,
    speed=_SPEED,
    viscosity=_VISCOSITY,
)
def film_from_parameter(parameter: Expr, load: Expr, radius: Expr, speed: Expr, viscosity: Expr) -> Expr:
    """The film in any regime."""
    return parameter * viscosity * speed * radius / load


@formula(
    TOPIC,
    r"Least elastohydrodynamic film, where $\bar u$ is the mean of the two surface speeds",
    r"h_{\min}",
    load=_LOAD,
    radius=_RADIUS,
    speed=_SPEED,
    viscosity=_VISCOSITY,
    alpha=_ALPHA,
    modulus=_MODULUS,
)
def least_film(load: Expr, radius: Expr, speed: Expr, viscosity: Expr, alpha: Expr, modulus: Expr) -> Expr:
    """Dowson and Higginson's fit, in the form that takes the mean speed."""
    materials = 2 * alpha * modulus
    motion = speed * viscosity / (2 * modulus * radius)
    loading = load / (2 * modulus * radius)
    return 2.65 * radius * materials**0.54 * motion**0.7 * loading**-0.13

"""The oil film in a line contact, and its four regimes."""

from cribwright.working.datasheet import formula
from cribwright.working.expression import Expr
from cribwright.working.functions import sqrt

TOPIC = "Lubricated line contact"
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
    return load / sqrt(2 * viscosity * speed * radius * modulus)


def regime_films(g1: float, g3: float) -> dict[str, float]:
    """The dimensionless film h* that each regime would give. The largest applies."""
    return {
        "rigid-isoviscous": 4.9,
        "rigid-piezoviscous": 1.66 * g1 ** (2 / 3),
        "elastic-isoviscous": 3.01 * g3**0.8,
        "elastic-piezoviscous": 2.65 * g1**0.54 * g3**0.06,
    }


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

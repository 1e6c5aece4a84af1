import math

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from cribwright import quantity
from cribwright.mechanics import ehl

CONTACT = quantity(46841, "N/m"), quantity(5, "mm"), quantity(2.618, "m/s"), quantity(0.1, "Pa s")
ALPHA, MODULUS = quantity(20, "GPa^-1"), quantity(115, "GPa")


def groups():
    return float(ehl.viscosity_parameter(*CONTACT, ALPHA)), float(ehl.elasticity_parameter(*CONTACT, MODULUS))


def test_the_tip_of_a_cam_has_its_recomputed_place_on_the_map():
    assert groups() == pytest.approx((79.252, 2.6995), rel=1e-4)
    assert ehl.film_parameter(*groups()) == pytest.approx(30.628, rel=1e-4)


def test_the_film_formula_is_the_maps_elastic_piezoviscous_term():
    parameter = ehl.regime_films(*groups())["elastic-piezoviscous"]
    film = ehl.film_from_parameter(parameter, *CONTACT)
    assert float(film) == pytest.approx(float(ehl.least_film(*CONTACT, ALPHA, MODULUS)))


def test_the_rigid_regimes_follow_from_the_reynolds_equation():
    # A rigid cylinder has h = h0 (1 + x^2), with x in units of sqrt(2 R h0). The film breaks at x = end.
    def gradient(x, end):
        return (x**2 - end**2) / (1 + x**2) ** 3

    end = brentq(lambda end: quad(gradient, -math.inf, end, args=end)[0], 0.1, 1)
    load = -24 * quad(lambda x: x * gradient(x, end), -math.inf, end)[0]
    assert ehl.film_parameter(0.1, 0.01) == pytest.approx(load, rel=2e-3)

    # A piezoviscous film is thinnest when the isoviscous pressure would reach 1 / alpha.
    peak = 12 * math.sqrt(2) * quad(gradient, -math.inf, -end, args=end)[0]
    assert ehl.film_parameter(1000, 0.01) == pytest.approx((peak * 1000) ** (2 / 3), rel=5e-3)


@pytest.mark.parametrize(
    ("g1", "g3", "regimes"),
    [
        (0.77, 0.16, ["rigid-isoviscous"]),
        (500, 0.1, ["rigid-piezoviscous"]),
        (1, 20, ["elastic-isoviscous"]),
        (15, 2, ["elastic-piezoviscous"]),
        (79.25, 2.7, ["rigid-piezoviscous", "elastic-piezoviscous"]),
    ],
)
def test_a_point_near_a_border_has_both_names(g1, g3, regimes):
    assert ehl.regimes_at(g1, g3) == regimes

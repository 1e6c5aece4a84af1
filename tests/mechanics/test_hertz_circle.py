"""Circular contact, against the results in Johnson's Contact Mechanics and against equilibrium."""

import math

import pytest
from scipy.integrate import quad

from cribwright import quantity
from cribwright.mechanics import hertz


def test_steel_on_steel_has_the_usual_contact_modulus():
    steel = quantity(210, "GPa"), 0.3
    assert float(hertz.contact_modulus(*steel, *steel)) == pytest.approx(115.4e9, rel=1e-3)


def test_the_pressure_carries_the_load_and_the_approach_obeys_the_three_halves_law():
    load, radius, modulus = quantity(800, "N"), quantity(12, "mm"), quantity(90, "GPa")
    a = hertz.circle_radius(load, radius, modulus)
    peak = float(hertz.circle_pressure(load, radius, modulus))
    carried, _ = quad(lambda r: 2 * math.pi * r * peak * math.sqrt(1 - (r / float(a)) ** 2), 0, float(a))
    assert carried == pytest.approx(800)
    assert float(hertz.circle_mean_pressure(load, a)) == pytest.approx(2 / 3 * peak)
    assert 4 / 3 * 90e9 * 0.012**0.5 * float(hertz.circle_approach(a, radius)) ** 1.5 == pytest.approx(800)


def test_the_greatest_shear_lies_below_the_surface():
    assert hertz.circle_peak_shear(0.3) == pytest.approx((0.48, 0.31), abs=1e-3)


@pytest.mark.parametrize("nu", [0.2, 0.33])
def test_surface_stresses_at_the_centre_at_the_rim_and_outside(nu):
    centre, rim = -(1 + 2 * nu) / 2, (1 - 2 * nu) / 3
    assert hertz.circle_surface_stresses(0, nu) == pytest.approx((centre, centre, -1))
    assert hertz.circle_surface_stresses(1 - 1e-12, nu) == pytest.approx((rim, -rim, 0), abs=1e-5)
    assert hertz.circle_surface_stresses(2, nu) == pytest.approx((rim / 4, -rim / 4, 0))
    spreading = rim / 0.36 * (1 - 0.8**3)
    assert hertz.circle_surface_stresses(0.6, nu) == pytest.approx(
        (spreading - 0.8, -spreading - 1.6 * nu, -0.8)
    )

import math

import pytest
from tests.mechanics.teeth import contact_limits

from cribwright import draw, load_problem, reference
from cribwright.variants.rerun import rework

PROBLEM = load_problem("epicyclic-efficiency")


@pytest.mark.parametrize("seed", range(10))
def test_the_fewest_teeth_are_the_first_that_do_not_interfere(seed):
    variant = draw(PROBLEM, seed)
    ratio, limit = variant.inputs["gear_ratio"], variant.values["teeth_limit"]

    def clearance(teeth):
        return contact_limits(teeth, ratio * teeth, variant.inputs["phi"])[0]

    assert clearance(limit) == pytest.approx(0, abs=1e-9)
    assert variant.values["fewest_teeth"] == next(n for n in range(5, 50) if clearance(n) > 0)
    assert abs(limit - round(limit)) > 0.01


@pytest.mark.parametrize("seed", range(10))
def test_the_epicyclic_follows_from_its_tooth_forces(seed):
    variant = draw(PROBLEM, seed)
    sun, planet, k, eta = map(
        variant.inputs.get, ("sun_teeth", "planet_teeth", "annulus_speed", "efficiency")
    )
    ring, orbit, force = sun + 2 * planet, sun + planet, 1 / sun
    carrier_speed = (sun + k * ring) / (2 * orbit)
    drag = (1 - eta) / carrier_speed
    expected = {
        "annulus_teeth": ring,
        "annulus_torque_ratio": force * ring,
        "carrier_torque_ratio": -2 * force * orbit,
        "speed_ratio": 1 / carrier_speed,
        "annulus_power_ratio": force * ring * k,
        "lossy_carrier_torque_ratio": drag - 2 * force * orbit,
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
    free = variant.values["lossy_carrier_torque_ratio_free_casing"]
    assert free * carrier_speed - (1 + free) * k == pytest.approx(-eta)

    n = variant.values["planets"]
    assert n >= 3
    assert (sun + ring) % n == 0
    assert orbit * math.sin(math.pi / n) > planet + 2
    assert 0 < -k * ring / sun < eta
    assert variant.marks == 20


def test_a_wrong_annulus_is_followed_through():
    expected = rework(PROBLEM, reference(PROBLEM).inputs, {"annulus_teeth": 45.0}).expected
    assert expected["lossy_carrier_torque_ratio"] == pytest.approx((-0.5 * 3.25 / 0.55,))

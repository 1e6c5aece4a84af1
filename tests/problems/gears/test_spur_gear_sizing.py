import math

import numpy as np
import pytest
from tests.mechanics.teeth import contact_limits, hobbed_geometry_factor

from cribwright import draw, load_problem, reference
from cribwright.variants.rerun import rework

PROBLEM = load_problem("spur-gear-sizing")
SIZES = np.array([0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10]) / 1000


@pytest.mark.parametrize("seed", range(10))
def test_each_module_brings_its_stress_to_the_limit(seed):
    variant = draw(PROBLEM, seed)
    given, found = variant.inputs, variant.values
    pinion, wheel, phi = given["pinion_teeth"], given["wheel_teeth"], given["phi"]
    start, end, length = contact_limits(pinion, wheel, phi)
    pitch = math.pi * math.cos(phi)
    assert pinion >= 18
    assert wheel % 1 == 0
    assert start > 0
    assert 1 < (end - start) / pitch < 2

    def line_load(module):
        diameter = module * pinion
        return (
            given["power"]
            / (given["speed"] * diameter / 2)
            / math.cos(phi)
            / (given["width_ratio"] * diameter)
        )

    places = np.linspace(start, end, 50_000)
    pairs = 1 + (places + pitch <= end) + (places - pitch >= start)
    radii = 1 / (1 / places + 1 / (length - places))
    m = found["module_contact"]
    pressures = np.sqrt(line_load(m) / pairs * given["e_star"] / (math.pi * radii * m))
    assert pressures.max() == pytest.approx(given["contact_limit"], rel=1e-4)
    assert found["critical_contact"] == {1: "single", 2: "double"}[pairs[pressures.argmax()]]
    assert found["radius_single"] == pytest.approx(radii[pairs == 1].min(), rel=1e-4)
    assert found["radius_double"] == pytest.approx(radii[pairs == 2].min())
    assert found["line_load_coefficient"] == pytest.approx(line_load(1))

    j, m = hobbed_geometry_factor(pinion, wheel, phi), found["module_bending"]
    assert found["j_factor"] == pytest.approx(j, rel=5e-4)
    assert line_load(m) * math.cos(phi) / (j * m) == pytest.approx(given["bending_limit"], rel=5e-4)

    least = max(m, found["module_contact"])
    assert found["module"] == pytest.approx(SIZES[least < SIZES].min())
    assert abs(SIZES / least - 1).min() > 0.02
    assert variant.marks == 20


def test_verdicts_go_both_ways():
    results = [draw(PROBLEM, seed).values for seed in range(25)]
    assert {values["critical_contact"] for values in results} == {"single", "double"}
    assert {values["deciding_limit"] for values in results} == {"contact", "bending"}


def test_the_wrong_critical_point_is_followed_through():
    expected = rework(PROBLEM, reference(PROBLEM).inputs, {"critical_contact": "single"}).expected
    assert expected["module_contact"] + expected["module"] == pytest.approx((1.213, 1.25), rel=1e-3)

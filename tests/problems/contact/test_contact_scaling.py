import math

import numpy as np
import pytest
from tests.mechanics.teeth import contact_limits

from cribwright import draw, load_problem

PROBLEM = load_problem("contact-scaling")


@pytest.mark.parametrize("seed", range(10))
def test_answers_follow_from_the_stresses(seed):
    variant = draw(PROBLEM, seed)
    given, phi = variant.inputs, variant.inputs["phi"]
    z = np.linspace(0.01, 2, 5000)
    axial = -1 / (1 + z**2)
    radial = -(1 + given["poisson"]) * (1 - z * np.arctan(1 / z)) + 0.5 / (1 + z**2)
    tresca = (radial - axial).max()
    patch = 0.75 ** (1 / 3)  # for unit load, radius and modulus

    paths, flanks, radii, torques = [], [], [], []
    for pinion in (given["small_pinion"], given["large_pinion"]):
        wheel = pinion * given["gear_ratio"]
        start, end, length = contact_limits(pinion, wheel, phi)
        assert pinion % 1 == wheel % 1 == 0
        assert start > 0.2
        places = np.linspace(start, end, 200)
        paths.append(pinion / 2 * math.sin(phi) - start)
        flanks.append(start)
        radii.append(1 / (1 / places + 1 / (length - places)).max())
        torques.append(radii[-1] * pinion * pinion / 2 * math.cos(phi))

    expected = {
        "indentation_coefficient": patch**2 * (math.pi * patch**2) ** 2,
        "peak_shear_ratio": tresca / 2,
        "yield_pressure_ratio": 2 / 3 / tresca,
        "scale_factor": math.cbrt(given["torque_factor"]),
        "path_small": paths[0],
        "path_large": paths[1],
        "curvature_small": flanks[0],
        "curvature_large": flanks[1],
        "radius_ratio": radii[1] / radii[0],
        "torque_ratio": torques[1] / torques[0],
        "strong_enough": "yes" if torques[1] > given["torque_factor"] * torques[0] else "no",
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
    assert flanks[1] > 1.1 * flanks[0]
    assert 0.75 < expected["torque_ratio"] / given["torque_factor"] < 1.33
    assert variant.marks == 20


def test_the_verdict_goes_both_ways():
    assert {draw(PROBLEM, seed).values["strong_enough"] for seed in range(20)} == {"yes", "no"}

import math

import numpy as np
import pytest

from cribwright import CribwrightError, draw, load_problem, reference
from cribwright.variants.rerun import rework

PROBLEM = load_problem("compound-epicyclic")


@pytest.mark.parametrize("seed", range(10))
def test_answers_follow_from_pitch_line_speeds_and_tooth_forces(seed):
    variant = draw(PROBLEM, seed)
    a, b, d, e = (variant.inputs[f"teeth_{gear}"] for gear in "abde")
    k, eta = variant.inputs["carrier_ratio"], variant.inputs["efficiency"]

    def output_speed(carrier):
        pin = carrier * (a + b)
        spin = (pin - a) / b
        return (pin - spin * d) / e

    def lossy_torques(carrier):
        return np.linalg.solve([[1, 1], [eta * carrier, output_speed(carrier)]], [-1, -eta])

    torque = -(1 / a) * (b / d) * e  # tooth force at A, moments about the pin, radius of E
    expected = {
        "alpha": output_speed(0),
        "speed_ratio_fixed": output_speed(0),
        "torque_ratio": torque,
        "power_ratio_fixed": -1,
        "speed_ratio_driven": output_speed(k),
        "power_ratio_driven": 1 / (torque * output_speed(k)),
        "lossy_torque_ratio_fixed": lossy_torques(0)[1],
        "lossy_torque_ratio_driven": lossy_torques(k)[1],
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
    assert variant.marks == 20

    n = variant.values["planets"]
    assert a + b == d + e
    assert min(a, b, d, e) >= 18
    assert n >= 3
    assert (a * d - b * e) % (n * math.gcd(int(b), int(d))) == 0
    assert (a + b) * math.sin(math.pi / n) > max(b, d) + 2
    assert lossy_torques(k)[0] > 0


def test_a_wrong_alpha_is_followed_through():
    expected = rework(PROBLEM, reference(PROBLEM).inputs, {"alpha": 3.0}).expected
    assert expected["power_ratio_driven"] == pytest.approx((-1.5,))
    assert expected["lossy_torque_ratio_driven"] == pytest.approx((-0.95 / 3.05,))


def test_a_carrier_that_would_be_an_output_is_refused():
    with pytest.raises(CribwrightError, match="carrier must be an input"):
        reference(PROBLEM, settings={"efficiency": "0.6"})

import math

import pytest

from cribwright import draw, load_problem


def coefficient(rollers):
    s = math.sin(math.pi / rollers)
    return math.sqrt(4 * (1 + s) / (math.pi * rollers * s * (1 - s)))


@pytest.mark.parametrize("seed", range(10))
def test_the_answers_follow_from_the_inputs(seed):
    variant = draw(load_problem("roller-load-sharing"), seed)
    given = variant.inputs
    N = given["rollers"]
    s = math.sin(math.pi / N)
    scale = math.sqrt(given["load"] * given["e_star"] / (given["outer_radius"] * given["length"]))
    expected = {
        "peak_load_fraction": 4 / N,
        "reduced_radius_ratio": s * (1 - s) / (1 + s),
        "pressure_coefficient": coefficient(N),
        "peak_pressure": coefficient(N) * scale,
        "many_roller_coefficient": coefficient(1e9),
        "many_roller_pressure_ratio": coefficient(1e9) / coefficient(N),
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
    # Contacts that stiffen with load throw a little more of it on to the middle roller.
    assert 4 / N < variant.values["nonlinear_load_fraction"] < 1.04 * 4 / N
    assert expected["peak_pressure"] <= 4e9
    assert variant.marks == 20

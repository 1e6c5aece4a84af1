import math

import numpy as np
import pytest

from cribwright import draw, load_problem


@pytest.mark.parametrize("seed", range(10))
def test_the_answers_follow_from_the_inputs(seed):
    variant = draw(load_problem("toroidal-drive"), seed)
    given = variant.inputs
    alpha, r_d, I_F, n = (given[x] for x in ("angle", "cavity_radius", "traction_fraction", "rollers"))
    r_c, r_s = r_d * (1 - math.cos(alpha)), r_d * math.sin(alpha)
    spin = np.dot([1, -r_c / r_s], [math.sin(alpha), math.cos(alpha)])
    offset = min(x.real for x in np.roots([-1, 0, 4, -32 * I_F / (3 * math.pi)]) if x.real > 0)
    I_M = 3 * math.pi / 128 * (8 - 8 * offset**2 + 3 * offset**4)
    rolling_curvature = 1 / r_d + math.cos(alpha) / r_c
    r_i = 1 / (rolling_curvature + 1 / r_d)
    traction = given["torque"] / (n * r_c)
    N = traction / (given["friction"] * I_F)
    a = (0.75 * N / (rolling_curvature * given["e_star"])) ** (1 / 3)
    loss = 2 * n * spin * (traction * offset * a + given["friction"] * N * a * I_M) / given["torque"]
    expected = {
        "roller_speed_ratio": r_c / r_s,
        "spin_ratio": spin,
        "loss_prefactor": 2 * spin * r_d / r_c,
        "pole_offset": offset,
        "moment_integral": I_M,
        "loss_coefficient": loss * r_d / a,
        "crown_radius_ratio": r_i / r_d,
        "normal_force": N,
        "contact_radius": a,
        "peak_pressure": 1.5 * N / (math.pi * a**2),
        "loss_fraction": loss,
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
    assert expected["peak_pressure"] < 3e9
    assert a < r_i / 10
    assert math.atan(r_s / r_c) < math.pi / n, "neighbouring rollers would collide"
    assert variant.marks == 20

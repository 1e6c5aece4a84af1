import math

import numpy as np
import pytest

from cribwright import draw, load_problem, reference
from cribwright.variants.rerun import rework

PROBLEM = load_problem("coupled-epicyclics")


@pytest.mark.parametrize("seed", range(10))
def test_answers_follow_from_the_teeth(seed):
    variant = draw(PROBLEM, seed)
    (s1, a1), (s2, a2), (s3, a3) = teeth = [
        [variant.values[f"{gear}{stage}_teeth"] for gear in ("sun", "annulus")] for stage in "123"
    ]
    assert [a / s for s, a in teeth] == pytest.approx([variant.inputs[f"r{stage}"] for stage in "123"])
    for s, a in teeth:
        assert (a - s) % 2 == 0
        assert any((s + a) % n == 0 and (s + a) * math.sin(math.pi / n) > a - s + 4 for n in (3, 4))

    # A pin moves at the mean of the speeds of the two pitch points. The unknowns are C1, A1 and C3.
    pins = [[s1 + a1, -a1, 0], [-a2, s2 + a2, 0], [0, -a3, s3 + a3]]
    _, drum, output = np.linalg.solve(pins, [0, s2, s3])
    # The two tooth forces on a planet are equal, so power divides as the pitch-line speeds do.
    share = s3 / (s3 + a3 * drum)
    expected = {
        "link_ratio": drum,
        "speed_ratio": 1 / output,
        "sun3_torque_fraction": s3 / (s3 + a3),
        "sun3_power_fraction": share,
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
    assert abs(share - 0.5) > 0.04
    assert variant.marks == 20


def test_a_wrong_link_speed_is_followed_through():
    expected = rework(PROBLEM, reference(PROBLEM).inputs, {"link_ratio": 1 / 3}).expected
    assert expected["speed_ratio"] + expected["sun3_power_fraction"] == pytest.approx((2, 0.5))

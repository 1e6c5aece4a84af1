import numpy as np
import pytest

from cribwright import CribwrightError, draw, load_problem, reference

PROBLEM = load_problem("cutter-power-matching")


@pytest.mark.parametrize("seed", range(1, 11))
def test_a_variant_agrees_with_a_scan_of_the_depth_that_each_speed_needs(seed):
    variant = draw(PROBLEM, seed)
    given = variant.inputs
    speeds = np.geomspace(5, 2000, 100001)
    depths = (given["power"] / speeds + given["droop"] * speeds) / given["torque_per_depth"]
    held_back = speeds[depths < given["depth"]]
    expected = {
        "speed": held_back[0],
        "torque": given["torque_per_depth"] * given["depth"] - given["droop"] * held_back[0],
        "unstable_speed": held_back[-1],
        "critical_depth": depths.min(),
        "critical_speed": speeds[depths.argmin()],
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected, rel=1e-4)
    assert given["depth"] >= 1.1499 * depths.min()
    assert variant.marks == 20


def test_a_cut_near_the_critical_depth_is_refused():
    with pytest.raises(CribwrightError, match="critical depth"):
        reference(PROBLEM, settings={"depth": "14"})

import numpy as np
import pytest

from cribwright import CribwrightError
from cribwright.mechanics.traction import force_integral, moment_integral, pole_offset


@pytest.mark.parametrize("offset", [0, 0.3, 0.74, 1, 1.2, 2, 10])
def test_the_closed_forms_agree_with_a_sum_over_the_patch(offset):
    x, y = np.meshgrid(*2 * [(np.arange(400) + 0.5) / 200 - 1])
    force = 3 / (2 * np.pi) * np.sqrt(np.maximum(0, 1 - x**2 - y**2)) / 200**2
    per_distance = force / np.hypot(x + offset, y)
    assert force_integral(offset) == pytest.approx(np.sum(per_distance * (x + offset)), abs=2e-4)
    assert moment_integral(offset) == pytest.approx(
        np.sum(per_distance * (x * (x + offset) + y**2)), abs=2e-4
    )


@pytest.mark.parametrize(("fraction", "offset"), [(0, 0), (0.75, 0.7365), (0.8836, 1), (0.9743, 2)])
def test_the_pole_is_found_from_the_force(fraction, offset):
    assert pole_offset(fraction) == pytest.approx(offset, rel=2e-3)


@pytest.mark.parametrize("fraction", [-0.1, 1, 1.5])
def test_an_impossible_force_is_refused(fraction):
    with pytest.raises(CribwrightError, match="limiting friction"):
        pole_offset(fraction)

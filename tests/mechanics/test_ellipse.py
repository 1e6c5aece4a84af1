import math

import pytest
from scipy.special import ellipe, ellipk

from cribwright.mechanics import ellipse


def test_equal_radii_give_a_circle():
    patch = ellipse.exact(1000, 0.02, 0.02, 1e11)
    radius = (0.75 * 1000 * 0.02 / 1e11) ** (1 / 3)
    assert (patch.semi_major, patch.semi_minor) == pytest.approx((radius, radius))


@pytest.mark.parametrize("ratio", [1.01, 3, 40, 2000])
def test_the_patch_satisfies_hertzs_equations_in_legendres_form(ratio):
    patch = ellipse.exact(5e4, 0.1, 0.1 * ratio, 1e11)
    m = 1 - (patch.semi_minor / patch.semi_major) ** 2
    K, E = ellipk(m), ellipe(m)
    assert (E / (1 - m) - K) / (K - E) == pytest.approx(ratio)
    assert patch.semi_major**3 == pytest.approx(
        3 * 5e4 * 0.1 * ratio * (K - E) / (math.pi * 1e11 * m), abs=0, rel=1e-6
    )
    assert 2 / 3 * math.pi * patch.semi_major * patch.semi_minor * patch.peak_pressure == pytest.approx(5e4)
    assert ellipse.exact(5e4, 0.1 * ratio, 0.1, 1e11) == patch

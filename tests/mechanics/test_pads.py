import math

import pytest
from scipy.integrate import quad

from cribwright import CribwrightError
from cribwright.mechanics import pads


def test_the_square_pad_matches_a_solution_on_a_square_grid():
    loads = [float(load) for load in pads.finite_pad_table(1).quantities("load_number")]
    expected = [0.05597, 0.06928, 0.07052, 0.07039, 0.06752, 0.06340, 0.05904, 0.05093]
    assert loads[:8] == pytest.approx(expected, rel=2e-4)
    assert pads.best_finite_pad(1) == pytest.approx((2.322, 0.070695), rel=3e-4)


@pytest.mark.parametrize("H", [1.5, 2.2, 5])
def test_a_pad_tends_to_the_wide_and_narrow_closed_forms(H):
    wide = 6 / (H - 1) ** 2 * (math.log(H) - 2 * (H - 1) / (H + 1))
    assert pads.wide_pad_load(H) == pytest.approx(wide)
    assert pads.finite_pad_load(H, 1000) == pytest.approx(wide, rel=2e-3)
    assert pads.finite_pad_load(H, 0.01) == pytest.approx(0.01**2 * (1 - 1 / H**2) / 4, rel=0.04)


def test_the_taper_land_pressure_is_continuous_and_sums_to_the_load():
    assert pads.taper_land_pressure(2, 0.5, 0.5) == pytest.approx(3 / 11)
    assert pads.taper_land_load(2, 0.5) == pytest.approx(0.15336, rel=1e-4)

    def pressure(x):
        return pads.taper_land_pressure(3, 0.8, x)

    assert (pressure(0), pressure(1)) == pytest.approx((0, 0))
    assert pressure(0.8) == pytest.approx(pressure(0.8 + 1e-12))
    assert quad(pressure, 0, 1, points=[0.8])[0] == pytest.approx(pads.taper_land_load(3, 0.8))


@pytest.mark.parametrize("load", [pads.finite_pad_load, pads.taper_land_load])
@pytest.mark.parametrize("shape", [(1, 0.5), (0.5, 0.5), (2, 0)])
def test_an_impossible_pad_is_refused(load, shape):
    with pytest.raises(CribwrightError):
        load(*shape)

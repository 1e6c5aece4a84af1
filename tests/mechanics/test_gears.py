import math

import pytest
from tests.mechanics.teeth import contact_limits, hobbed_geometry_factor

from cribwright import quantity
from cribwright.mechanics import gears

PHI = math.radians(20)


@pytest.mark.parametrize(("pinion", "wheel", "degrees"), [(17, 51, 20), (40, 40, 14.5), (14, 150, 25)])
def test_approach_and_recess_span_the_path_between_the_tip_circles(pinion, wheel, degrees):
    phi = math.radians(degrees)
    start, end, _ = contact_limits(pinion, wheel, phi)
    assert float(gears.path_to_tip(wheel, phi) + gears.path_to_tip(pinion, phi)) == pytest.approx(end - start)


def test_two_racks_have_the_greatest_contact_ratio():
    assert float(2 * gears.path_to_tip(1e7, PHI) / gears.base_pitch(PHI)) == pytest.approx(1.9808, abs=1e-4)


def test_geometry_factor_has_its_check_value():
    assert gears.geometry_factor(20, 80, PHI) == pytest.approx(0.3549, abs=5e-5)


@pytest.mark.parametrize(
    ("teeth", "mate", "degrees"), [(16, 18, 20), (30, 150, 20), (50, 25, 20), (20, 60, 25)]
)
def test_geometry_factor_agrees_with_a_tooth_cut_point_by_point(teeth, mate, degrees):
    phi = math.radians(degrees)
    expected = hobbed_geometry_factor(teeth, mate, phi)
    assert gears.geometry_factor(teeth, mate, phi) == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize(
    ("least", "below", "above"), [(1.438, 1.25, 1.5), (2, 1.5, 2), (0.1, math.nan, 0.5), (26, 25, math.nan)]
)
def test_preferred_modules_lie_on_each_side(least, below, above):
    found = [find(quantity(least, "mm")).magnitude for find in (gears.module_below, gears.module_above)]
    assert found == pytest.approx([below, above], nan_ok=True)

import math

import pytest

from cribwright import CribwrightError, quantity
from cribwright.mechanics import bearings, epicyclics
from cribwright.mechanics.cams import HarmonicCam


def test_a_routine_takes_quantities_in_any_unit():
    # ISO 281 gives 4500 / sqrt(1600 * 100) mm²/s.
    speed, diameter = quantity(1600, "rpm"), quantity(100, "mm")
    assert bearings.required_viscosity(speed, mean_diameter=diameter) == pytest.approx(11.25e-6)
    assert epicyclics.stepped_planet_count(*map(quantity, (24, 36, 20, 40))) == 4
    cam = HarmonicCam(quantity(20, "mm"), quantity(1, "cm"), 0.01, quantity(90, "deg"))
    assert cam == pytest.approx((0.02, 0.01, 0.01, math.pi / 2))


def test_quantities_in_the_wrong_order_are_refused():
    with pytest.raises(CribwrightError, match=r"'speed' of required_viscosity\(\) must be"):
        bearings.required_viscosity(quantity(100, "mm"), quantity(1600, "rpm"))

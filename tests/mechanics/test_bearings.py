import math

import pytest

from cribwright import quantity
from cribwright.mechanics import bearings
from cribwright.mechanics.bearings import CATALOGUE

RPM = math.pi / 30


def test_halving_the_load_multiplies_the_life_by_a_power_of_two():
    rating, load = quantity(50, "kN"), quantity(25, "kN")
    assert float(bearings.basic_life(rating, rating, bearings.BALL_EXPONENT)) == pytest.approx(1e6)
    assert float(bearings.basic_life(rating, load, bearings.BALL_EXPONENT)) == pytest.approx(8e6)
    assert float(bearings.basic_life(rating, load, bearings.ROLLER_EXPONENT)) == pytest.approx(
        10.0794e6, 1e-5
    )


def test_the_reliability_factors_are_those_of_the_standard_table():
    factors = [round(float(a1), 2) for a1 in bearings.RELIABILITY.quantities("a1")]
    assert factors == [1, 0.62, 0.53, 0.44, 0.33, 0.21]


def test_the_required_viscosity_has_a_law_on_each_side_of_1000_rpm():
    assert bearings.required_viscosity(350 * RPM, 0.0725) == pytest.approx(40.876e-6, rel=1e-4)
    assert bearings.required_viscosity(1000 * RPM, 0.09) == pytest.approx(15e-6)
    assert bearings.required_viscosity(2500 * RPM, 0.081) == pytest.approx(10e-6)


def test_the_lubrication_factor_passes_through_the_readings_that_it_was_fitted_to():
    assert bearings.lubrication_factor(1) == 1
    for required, reading in ((45, 1.7), (40, 1.8), (35, 2)):
        assert bearings.lubrication_factor(100 / required) == pytest.approx(reading, rel=0.012)
    assert bearings.lubrication_factor(9) == bearings.lubrication_factor(4)


@pytest.mark.parametrize(
    ("life", "margin", "expected"),
    [
        (210, 0.1, ["6309"]),
        (270, 0.1, ["6309", "6409"]),
        (280, 0.1, ["6409", "6309"]),
        (280, 0, ["6409"]),
        (1e6, 0.1, ["6409"]),
    ],
)
def test_a_bearing_that_is_too_close_to_call_is_a_rival(life, margin, expected):
    duty = quantity(8381, "N"), quantity(350, "rpm"), quantity(100, "mm^2/s"), quantity(0.619)
    trials = [bearings.trial(CATALOGUE[name], *duty) for name in ("6409", "6209", "6309")]
    assert float(trials[-1].life) == pytest.approx(275.2e6, rel=1e-3)
    found = bearings.smallest_lasting(trials, quantity(life, "Mrev"), margin)
    assert [tried.bearing.designation for tried in found] == expected

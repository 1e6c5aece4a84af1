import math

import pytest

from cribwright import CribwrightError
from cribwright.mechanics import journal

# The eccentricity ratio; W* and the attitude in degrees for 180°; and W* for 360°.
CHECK_VALUES = [
    (0.1, 0.4584, 72.56, 0.6591),
    (0.2, 0.8819, 61.18, 1.286),
    (0.3, 1.304, 54.29, 1.900),
    (0.4, 1.767, 49.98, 2.531),
    (0.5, 2.318, 46.76, 3.228),
    (0.7, 4.165, 38.80, 5.318),
    (0.9, 12.47, 25.51, 13.83),
]


@pytest.mark.parametrize(("ratio", "half", "attitude", "full"), CHECK_VALUES)
def test_loads_and_attitudes_match_independent_values(ratio, half, attitude, full):
    assert journal.half_bearing(ratio) == pytest.approx((half, math.radians(attitude)), rel=5e-4)
    bush = journal._resultant(ratio, 0, journal._full_film_end(ratio))
    assert bush.load_number == pytest.approx(full, rel=5e-4)


@pytest.mark.parametrize("angle", [0, 1, 2.5, math.pi, 4, 2 * math.pi])
def test_the_unruptured_film_has_sommerfelds_closed_form(angle):
    e, film = 0.6, 1 + 0.6 * math.cos(angle)
    expected = 6 * e * math.sin(angle) * (1 + film) / ((2 + e**2) * film**2)
    assert journal.sommerfeld_pressure(e, angle) == pytest.approx(expected, abs=1e-9)


def test_the_reynolds_film_ends_smoothly_beyond_the_narrowest_gap():
    pressures = [journal.reynolds_pressure(0.6, math.radians(angle)) for angle in range(1, 360)]
    wetted = [pressure for pressure in pressures if pressure]
    assert 180 < len(wetted) < 270
    assert min(wetted) > 0
    assert wetted[-2] < 1e-3 * max(wetted)


@pytest.mark.parametrize("ratio", [0, 1, -0.2, math.nan])
def test_an_impossible_eccentricity_is_refused(ratio):
    with pytest.raises(CribwrightError, match="between 0 and 1"):
        journal.half_bearing(ratio)

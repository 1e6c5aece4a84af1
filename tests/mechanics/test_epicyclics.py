import math

import pytest

from cribwright import quantity
from cribwright.mechanics import epicyclics


@pytest.mark.parametrize(("carrier", "annulus", "sun"), [(5, 5, 5), (0, 2, -7), (2, 0, 9)])
def test_speed_rule_when_locked_and_with_each_member_held(carrier, annulus, sun):
    assert float(epicyclics.sun_speed(3.5, quantity(carrier, "rad/s"), quantity(annulus, "rad/s"))) == sun


@pytest.mark.parametrize(("sun", "planet", "count"), [(20, 25, 3), (24, 18, 4), (20, 21, 2), (18, 48, 3)])
def test_planets_must_both_mesh_and_clear_each_other(sun, planet, count):
    assert epicyclics.planet_count(sun, planet) == count


def test_stepped_planets_fit_where_some_turn_of_the_planet_suits_both_suns():
    def fits(a, b, d, e, n):
        # Carried round by 1/n of a turn, a planet meets A again if it spins by (a/n + whole)/b turns.
        meshes = any((d * (a + n * whole) - b * e) % (n * b) == 0 for whole in range(b))
        return meshes and (a + b) * math.sin(math.pi / n) > b + 2

    seen = set()
    for a in range(18, 30):
        for b in range(24, 50):
            count = max([n for n in (2, 3, 4) if fits(a, b, 20, a + b - 20, n)], default=1)
            assert epicyclics.stepped_planet_count(a, b, 20, a + b - 20) == count
            seen.add(count)
    assert seen == {1, 2, 3, 4}


def test_every_ratio_in_tenths_has_a_train_of_whole_teeth():
    for tenths in range(20, 46):
        sun, planet, annulus = epicyclics.teeth_for_ratio(tenths / 10)
        assert 10 * annulus == tenths * sun
        assert annulus == sun + 2 * planet
        assert min(sun, planet) >= 18
    assert epicyclics.teeth_for_ratio(3.5) == (20, 25, 70)
    assert epicyclics.teeth_for_ratio(math.e) is None
    assert epicyclics.teeth_for_ratio(0.5) is None

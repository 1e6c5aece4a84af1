import math

import pytest

from cribwright import CribwrightError, number, pi
from cribwright.mechanics.load_sharing import cosine_sum, loaded_places, roller_forces


@pytest.mark.parametrize(("rollers", "loaded"), [(4, 1), (5, 3), (8, 3), (9, 5), (12, 5), (14, 7)])
def test_a_roller_at_a_right_angle_to_the_load_is_not_loaded(rollers, loaded):
    assert len(loaded_places(rollers)) == loaded


@pytest.mark.parametrize("rollers", [2, 6.5])
def test_an_impossible_count_is_refused(rollers):
    with pytest.raises(CribwrightError, match="whole number"):
        loaded_places(rollers)


@pytest.mark.parametrize("rollers", range(4, 22, 2))
def test_the_squares_sum_to_a_quarter_of_an_even_count(rollers):
    assert float(cosine_sum(number(rollers), 2 * pi / rollers, 2)) == pytest.approx(rollers / 4)


def test_the_true_forces_balance_the_load_and_fit_one_shift_of_the_ring():
    def approach(force):
        total = 0
        for track, reduced in ((0.02, 0.005 * 0.02 / 0.025), (0.03, 0.005 * 0.03 / 0.025)):
            b = 2 * math.sqrt(force / 0.01 * reduced / (math.pi * 115e9))
            total += force * (math.log(4 * 0.005 / b) + math.log(4 * track / b) - 1)
        return total

    forces = roller_forces(14, 2e4, radius=0.005, inner_radius=0.02, length=0.01, modulus=115e9)
    cosines = [math.cos(2 * math.pi * place / 14) for place in range(4)]
    assert 2 * math.fsum(f * c for f, c in zip(forces, cosines, strict=True)) - forces[0] == pytest.approx(
        2e4
    )
    assert [approach(force) / approach(forces[0]) for force in forces] == pytest.approx(cosines)

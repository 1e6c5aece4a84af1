import numpy as np
import pytest

from cribwright.mechanics.drives import AssistedRider


def test_the_summed_torque_fits_the_past_papers_readings():
    bicycle = AssistedRider(54, 15, 30, 300)
    assert [bicycle.torque(speed) for speed in (0, 5, 10, 15, 20)] == pytest.approx([84, 66, 48, 20, 15])


@pytest.mark.parametrize(("motor_power", "expected"), [(150, 7.5), (300, 10), (420, 35 / 3)])
def test_the_best_speed_is_the_peak_of_a_fine_scan(motor_power, expected):
    speeds = np.linspace(0, 20, 20001)
    powers = np.maximum(0, 54 - 3.6 * speeds) * speeds + np.minimum(30 * speeds, motor_power)
    assert speeds[powers.argmax()] == pytest.approx(expected, abs=1e-3)
    assert AssistedRider(54, 15, 30, motor_power).best_speed() == pytest.approx(expected)

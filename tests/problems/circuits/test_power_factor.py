import numpy as np
import pytest

from cribwright import draw, load_problem


@pytest.mark.parametrize("seed", range(5))
def test_the_currents_of_three_lines_give_the_target(seed):
    variant = draw(load_problem("power-factor"), seed)
    given, values = variant.inputs, variant.values
    phases = given["voltage"] / np.sqrt(3) * np.exp(-2j * np.pi * np.arange(3) / 3)
    lag = np.arccos(given["motor_factor"])
    motors = given["motor_power"] / np.cos(lag) * np.exp(-1j * lag)
    load = (motors + given["heater_power"]) / (3 * phases[0])
    assert values["line_current"] == pytest.approx(load)
    # The first line also feeds one capacitor to each of the other two.
    susceptance = 2 * np.pi * given["frequency"] * values["capacitance"]
    capacitors = 1j * susceptance * (2 * phases[0] - phases[1] - phases[2])
    target = np.arccos(given["target"])
    assert np.angle(load + capacitors) == pytest.approx(-target)
    assert np.angle(load + capacitors * values["most"] / values["reactive_power"]) == pytest.approx(target)

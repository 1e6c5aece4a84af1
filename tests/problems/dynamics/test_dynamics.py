import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import eigh

from cribwright import draw, load_problem

SEEDS = range(5)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_margins_agree_with_a_frequency_sweep_and_the_closed_loop_poles(seed):
    variant = draw(load_problem("stability-margins"), seed)
    T1, T2, K = map(variant.inputs.get, ("slow_lag", "fast_lag", "gain"))
    omega = np.geomspace(0.01, 200, 20001)
    loop = K / np.polyval([T1 * T2, T1 + T2, 1, 0], 1j * omega)
    lag, loss = -np.unwrap(np.angle(loop)), -20 * np.log10(abs(loop))
    expected = {
        "phase_crossover": np.interp(np.pi, lag, omega),
        "gain_margin": np.interp(np.pi, lag, loss),
        "gain_crossover": np.interp(0, loss, omega),
        "phase_margin": np.pi - np.interp(0, loss, lag),
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected, rel=1e-5)
    least, most = variant.values["stable_gains"]
    gains = (least - 1e-3, least + 1e-3, 0.999 * most, 1.001 * most)
    stable = [np.roots([T1 * T2, T1 + T2, 1, gain]).real.max() < 0 for gain in gains]
    assert stable == [False, True, True, False]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_modes_agree_with_those_of_the_energies(seed):
    variant = draw(load_problem("two-mass-vibration"), seed)
    m1, m2, k1, k2 = map(variant.inputs.get, ("first_mass", "second_mass", "first_spring", "second_spring"))
    stretches = np.array([[1, 0], [-1, 1]])
    stiffness = stretches.T @ np.diag([k1, k2]) @ stretches
    squares, modes = eigh(stiffness, np.diag([m1, m2]))
    assert np.array(variant.values["stiffness"]) == pytest.approx(stiffness)
    assert variant.values["frequencies"] == pytest.approx(np.sqrt(squares) / (2 * np.pi))
    for name, (x1, x2) in zip(("lower_mode", "higher_mode"), modes.T, strict=True):
        assert variant.values[name][1] / variant.values[name][0] == pytest.approx(x2 / x1)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_buffer_agrees_with_a_numerical_integration(seed):
    variant = draw(load_problem("wagon-buffer"), seed)
    m, c, k, v = map(variant.inputs.get, ("mass", "damping", "stiffness", "speed"))
    run = solve_ivp(
        lambda t, y: (y[1], -(c * y[1] + k * y[0]) / m),
        (0, 1),
        (0, v),
        events=lambda t, y: y[1],
        rtol=1e-9,
        atol=1e-12,
    )
    assert variant.values["stopping_time"] == pytest.approx(run.t_events[0][0])
    assert variant.values["greatest_compression"] == pytest.approx(run.y_events[0][0][0])
    assert np.poly(variant.values["compression_roots"]) == pytest.approx([1, c / m, k / m])

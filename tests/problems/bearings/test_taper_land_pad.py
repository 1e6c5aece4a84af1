import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, trapezoid

from cribwright import draw, load_problem

PROBLEM = load_problem("taper-land-pad")


@pytest.mark.parametrize("seed", range(10))
def test_a_variant_agrees_with_the_reynolds_equation_integrated_numerically(seed):
    variant = draw(PROBLEM, seed)
    names = ("film_ratio", "taper_fraction", "outlet_film", "breadth", "speed", "viscosity")
    H, f, h0, B, U, eta = (variant.inputs[name] for name in names)
    x = np.linspace(0, B, 12001)
    h = np.interp(x, [0, f * B], [H * h0, h0])
    peak_film = trapezoid(h**-2, x) / trapezoid(h**-3, x)
    p = cumulative_trapezoid(6 * eta * U * (h - peak_film) / h**3, x, initial=0)
    expected = {
        "h_star_ratio": peak_film / h0,
        "flow_coefficient": peak_film / h0 / 2,
        "flow_per_width": U * peak_film / 2,
        "peak_position": x[p.argmax()] / B,
        "peak_pressure": p.max(),
        "junction_pressure_coefficient": np.interp(f * B, x, p) * h0**2 / (eta * U * B),
        "load_per_width": trapezoid(p, x),
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected, rel=2e-4)
    assert H > 1 and 0 < f < 1
    assert variant.marks == 20

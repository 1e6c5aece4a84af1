import math

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, trapezoid
from scipy.optimize import brentq

from cribwright import draw, load_problem

PROBLEM = load_problem("journal-bearing")


def load_number(ratio):
    """By quadrature. The Reynolds condition takes the greatest h* that keeps p from going negative."""
    attitude = 1.0
    for _ in range(12):
        angle = np.linspace(0, math.pi, 600) + math.pi / 2 - attitude
        film = 1 + ratio * np.cos(angle)
        second, third = (cumulative_trapezoid(film**-power, angle, initial=0) for power in (2, 3))
        end = 1 + np.argmin(second[1:] / third[1:])
        pressure = 6 * (second - second[end] / third[end] * third) * (angle <= angle[end])
        radial, across = (trapezoid(pressure * part, angle) for part in (-np.cos(angle), np.sin(angle)))
        attitude = math.atan2(across, radial)
    return math.hypot(radial, across) / 2


@pytest.mark.parametrize("seed", range(10))
def test_a_variant_agrees_with_a_plain_recomputation(seed):
    variant = draw(PROBLEM, seed)
    names = ("load", "length", "radius", "clearance", "viscosity", "speed")
    W, L, R, c, eta, omega = (variant.inputs[name] for name in names)
    number = W / L * (c / R) ** 2 / (eta * omega * 2 * R)
    ratio = brentq(lambda e: load_number(e) - number, 0.15, 0.8, xtol=1e-5)
    best = max(np.arange(0.32, 0.37, 0.002), key=lambda e: (1 - e) * load_number(e) ** 0.5)
    best_clearance = c * math.sqrt(load_number(best) / number)
    expected = {
        "w_star": number,
        "eccentricity": ratio,
        "least_film": c * (1 - ratio),
        "best_film": best_clearance * (1 - best),
        "petrov_power": 2 * math.pi * eta * L * R**3 * omega**2 / c,
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected, rel=5e-3)
    assert variant.values["best_clearance"] == pytest.approx(best_clearance, rel=0.015)
    assert abs(ratio - best) >= 0.05
    assert L / R > 5.999 and c * (1 - ratio) > 5e-6
    assert variant.marks == 20


def test_the_clearance_must_sometimes_grow_and_sometimes_shrink():
    variants = [draw(PROBLEM, seed) for seed in range(15)]
    assert {x.values["best_clearance"] > x.inputs["clearance"] for x in variants} == {True, False}

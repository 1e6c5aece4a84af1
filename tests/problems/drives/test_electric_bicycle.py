import math

import numpy as np
import pytest

from cribwright import CribwrightError, draw, load_problem, reference
from cribwright.variants.rerun import rework

PROBLEM = load_problem("electric-bicycle")


def read_from_a_fine_chart(given):
    k, R, G, V = (given[name] for name in ("drag", "wheel_radius", "gear", "cruise_speed"))
    speeds = np.linspace(0, given["free_speed"], 40001)
    rider = np.linspace(given["stall_torque"], 0, 40001)
    load = k * (G * R * speeds) ** 2 * G * R
    top = speeds[np.abs(rider - load).argmin()]
    drag, effort = (np.interp(V, G * R * speeds, curve) for curve in (load, rider))
    alone = rider * speeds
    together = alone + np.minimum(given["motor_torque"] * speeds, given["motor_power"])
    fastest = np.cbrt(together.max() / k)
    return {
        "load_coefficient": load[-1] / speeds[-1] ** 2,
        "top_crank_speed": top,
        "top_speed": top * G * R,
        "cruise_crank_speed": V / R / G,
        "cruise_torque": drag,
        "spare_torque": effort - drag,
        "slope": math.asin((effort / G / R - k * V**2) / (given["mass"] * given["gravity"])),
        "cruise_power": k * V**3,
        "least_effort": k * V**3 / alone.max(),
        "least_effort_gear": V / R / speeds[alone.argmax()],
        "effort_in_gear": drag / effort,
        "assisted_power": together.max(),
        "assisted_speed": fastest,
        "assisted_gear": fastest / R / speeds[together.argmax()],
    }


def test_variants_agree_with_a_fine_chart_wherever_the_power_peaks():
    sides = set()
    for seed in range(1, 25):
        variant = draw(PROBLEM, seed)
        given, values = variant.inputs, variant.values
        expected = read_from_a_fine_chart(given)
        assert {name: values[name] for name in expected} == pytest.approx(expected, rel=2e-4)
        corner = given["motor_power"] / given["motor_torque"]
        assert corner < given["free_speed"]
        assert given["cruise_speed"] < expected["top_speed"]
        assert max(key.rel_tol for key in variant.keys if key.box.kind == "numeric") <= 0.1
        assert variant.marks == 20
        sides.add(np.sign(round(values["assisted_crank_speed"] - corner, 6)))
    assert sides == {-1, 0, 1}


def test_a_wrong_load_line_is_followed_to_its_own_crossing():
    # 0.36 w^2 = 54 - 3.6 w
    reworked = rework(PROBLEM, reference(PROBLEM).inputs, {"load_coefficient": 0.36})
    assert reworked.expected["top_crank_speed"][0] == pytest.approx(math.sqrt(175) - 5)


def test_a_cruise_beyond_the_top_speed_is_refused():
    with pytest.raises(CribwrightError, match="able to cruise"):
        reference(PROBLEM, settings={"cruise_speed": "8"})

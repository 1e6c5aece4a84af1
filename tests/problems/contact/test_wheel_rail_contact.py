import math

import pytest

from cribwright import draw, load_problem


def strip(load, given):
    """The half-width on a flat rail, and the approach."""
    line_load, r = load / given["length"], given["wheel_radius"]
    b = math.sqrt(4 * line_load * r / (math.pi * given["e_star"]))
    return b, 2 * (2 * line_load / math.pi) / (2 * given["e_star"]) * (math.log(4 * r / b) - 0.5)


def circle(load, radius, modulus):
    a = (0.75 * load * radius / modulus) ** (1 / 3)
    return a, 1.5 * load / (math.pi * a**2)


def test_the_answers_follow_from_the_inputs_and_the_ellipse_lies_both_ways():
    ways = set()
    for seed in range(10):
        variant = draw(load_problem("wheel-rail-contact"), seed)
        given = variant.inputs
        r, E, ratio = given["wheel_radius"], given["e_star"], given["radius_ratio"]
        P = given["mass"] * 9.81 / given["wheels"]
        b, _ = strip(P, given)
        a, p0 = circle(P, r, E)
        softer = 1 / (0.5 / E + (1 - given["other_rail_poisson"] ** 2) / given["other_rail_modulus"])
        stiffness = 2 / (strip(P + 1, given)[1] - strip(P - 1, given)[1])
        expected = {
            "wheel_load": P,
            "line_half_width": b,
            "line_pressure": 2 * P / (math.pi * b * given["length"]),
            "circle_radius": a,
            "circle_pressure": p0,
            "ellipse_ratio": max(ratio, 1 / ratio) ** (2 / 3),
            "ellipse_radius_ratio": math.sqrt(ratio),
            "ellipse_pressure": circle(P, r * math.sqrt(ratio), E)[1],
            "other_rail_radius_ratio": circle(P, r, softer)[0] / a,
            "other_rail_pressure_ratio": circle(P, r, softer)[1] / p0,
            "compliance": 1 / stiffness,
            "stiffness": stiffness,
        }
        assert {name: variant.values[name] for name in expected} == pytest.approx(expected, rel=1e-6, abs=0)
        assert variant.values["ellipse_ratio_exact"] == pytest.approx(expected["ellipse_ratio"], rel=0.02)
        assert 1 < variant.values["ellipse_pressure_exact"] / expected["ellipse_pressure"] < 1.08
        assert expected["line_pressure"] < min(p0, expected["ellipse_pressure"])
        assert expected["ellipse_pressure"] < 1.5e9
        if given["other_rail_modulus"] == 70e9:
            assert circle(P, r, softer)[1] < 0.7 * 1.6 * 500e6
        assert b < given["length"] / 10
        assert variant.marks == 20
        assert variant.values["long_axis"] == ("across the rail" if ratio > 1 else "along the rail")
        ways.add(variant.values["long_axis"])
    assert len(ways) == 2

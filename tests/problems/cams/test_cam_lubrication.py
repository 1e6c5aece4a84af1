import math

import pytest

from cribwright import CribwrightError, draw, load_problem, reference

PROBLEM = load_problem("cam-lubrication")


def contact(given, height, bend, spring_force):
    """From the flat follower's height above the shaft, and its second derivative with cam angle."""
    omega, eta, modulus = given["speed"], given["viscosity"], given["e_star"]
    load = (spring_force + given["mass"] * omega**2 * bend) / given["width"]
    radius, speed = height + bend, omega * abs(height + 2 * bend) / 2
    half_width = math.sqrt(4 * load * radius / (math.pi * modulus))
    scale = eta * speed * radius / load
    g1 = given["pressure_coefficient"] * load / math.sqrt(scale * radius)
    g3 = math.sqrt(load / (2 * modulus * scale))
    h_star = max(4.9, 1.66 * g1 ** (2 / 3), 3.01 * g3**0.8, 2.65 * g1**0.54 * g3**0.06)
    return {
        "line_load": load,
        "pressure": 2 * load / (math.pi * half_width),
        "entraining_speed": speed,
        "g1": g1,
        "g3": g3,
        "h_star": h_star,
        "film": h_star * scale,
        "lambda": h_star * scale / given["roughness"],
        "separated": "yes" if h_star * scale > 3 * given["roughness"] else "no",
    }


def test_variants_agree_with_the_general_theory_of_a_flat_follower():
    verdicts = set()
    for seed in range(1, 17):
        variant = draw(PROBLEM, seed)
        given = variant.inputs
        rb, rt, d = given["base_radius"], given["tip_radius"], given["tip_offset"]
        base, tip = (
            contact(given, rb, 0, given["base_force"]),
            contact(given, rt + d, -d, given["tip_spring_force"]),
        )
        for at, expected in (("base", base), ("tip", tip)):
            assert {name: variant.values[f"{at}_{name}"] for name in expected} == pytest.approx(expected)
            verdicts.add((at, expected["separated"]))
        assert variant.values["tip_force"] == pytest.approx(tip["line_load"] * given["width"])
        assert tip["line_load"] > 0
        assert rt < rb < d + rt
        assert d > 2 * rt
        assert variant.marks == 20
    assert len(verdicts) == 4


def test_either_piezoviscous_regime_is_accepted_for_the_reference_tip():
    key = next(key for key in reference(PROBLEM).keys if key.box.name == "tip_regime")
    assert {key.text, *key.also} == {"rigid-piezoviscous", "elastic-piezoviscous"}


def test_a_follower_that_would_jump_is_refused():
    with pytest.raises(CribwrightError, match="stay on the cam"):
        reference(PROBLEM, settings={"speed": "5000 rpm"})

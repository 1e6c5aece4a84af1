import math

import pytest

from cribwright import draw, load_problem, reference
from cribwright.variants.rerun import rework

PROBLEM = load_problem("bearing-selection")
BALL = {"6009": (75, 20800), "6209": (85, 33200), "6309": (100, 52700), "6409": (120, 76100)}
ROLLER = {"NU 1009 EC": (75, 44600), "NU 209 EC": (85, 60500), "NU 309 EC": (100, 99000)}
ROWS = BALL | ROLLER


@pytest.fixture(scope="module")
def variants():
    return [draw(PROBLEM, seed) for seed in range(20)]


def life_of(name, load, given):
    outside, rating = ROWS[name]
    rpm = given["speed"] * 30 / math.pi
    needed = (45000 * rpm**-0.83 if rpm < 1000 else 4500 / rpm**0.5) / ((45 + outside) / 2) ** 0.5
    kappa = given["viscosity"] * 1e6 / needed
    assert 1 <= kappa <= 4
    a1 = (math.log(given["reliability"]) / math.log(0.9)) ** (2 / 3)
    return 1e6 * a1 * kappa**0.65 * (rating / load) ** (3 if name in BALL else 10 / 3)


def test_variants_agree_with_a_plain_recomputation(variants):
    for variant in variants:
        given, values = variant.inputs, variant.values
        at_b = (given["load_1"] * given["position_1"] + given["load_2"] * given["position_2"]) / given["span"]
        at_a = given["load_1"] + given["load_2"] - at_b
        needed = given["speed"] * given["duration"] / (2 * math.pi)
        expected = {"reaction_a": abs(at_a), "reaction_b": abs(at_b), "required_life": needed}
        combined = given["combined_load"]
        for case, load, among in (
            ("radial", at_a, BALL),
            ("combined", combined, BALL),
            ("roller", at_b, ROWS),
        ):
            lives = {name: life_of(name, abs(load), given) for name in among}
            best = min((name for name in among if lives[name] >= needed), key=ROWS.get)
            assert lives[best] > 1.1 * needed
            assert all(lives[x] < 0.9 * needed for x in among if x != best and ROWS[x][0] <= ROWS[best][0])
            assert values[f"{case}_choice"] == best
            expected[f"{case}_life"] = lives[best]
        expected["radial_choice_combined_life"] = life_of(values["radial_choice"], combined, given)
        assert {name: values[name] for name in expected} == pytest.approx(expected, rel=2e-3)
        assert combined > at_a
        overhang = given["position_2"] - given["span"]
        moment = max(abs(at_a) * given["position_1"], abs(given["load_2"]) * overhang)
        assert 32 * moment / (math.pi * 0.045**3) < 120e6
        assert values["combined_choice"] != values["radial_choice"]
        assert values["roller_choice"] in ROLLER
        assert variant.marks == 20


@pytest.mark.parametrize("choice", ["radial_choice", "combined_choice", "roller_choice"])
def test_every_choice_varies(variants, choice):
    assert len({variant.values[choice] for variant in variants}) > 1


def test_a_wrong_reaction_leads_to_its_own_bearing_and_a_wrong_bearing_to_its_own_life():
    given = reference(PROBLEM).inputs
    assert rework(PROBLEM, given, {"reaction_a": 4.5}).expected["radial_choice"] == ("6209",)
    [life] = rework(PROBLEM, given, {"roller_choice": "6309"}).expected["roller_life"]
    assert life * 1e6 == pytest.approx(life_of("6309", 6381, given), rel=2e-3)


def test_either_bearing_follows_through_from_a_load_that_is_too_close_to_call():
    expected = rework(PROBLEM, reference(PROBLEM).inputs, {"reaction_a": 9.1}).expected
    assert set(expected["radial_choice"]) == {"6309", "6409"}

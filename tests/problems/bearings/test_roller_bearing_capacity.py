import math

import pytest

from cribwright import draw, load_problem


def test_the_answers_follow_from_the_inputs_and_the_verdict_goes_both_ways():
    verdicts = set()
    for seed in range(12):
        variant = draw(load_problem("roller-bearing-capacity"), seed)
        given = variant.inputs
        Z, d, d_i = round(given["rollers"]), given["roller_diameter"], given["track_diameter"]
        sharing = sum(max(0, math.cos(2 * math.pi * i / Z)) ** 2 for i in range(Z))
        R = 1 / (2 / d + 2 / d_i)
        half_width = 2 * R * given["pressure_limit"] / given["e_star"]
        line_load = math.pi / 2 * half_width * given["pressure_limit"]
        P = given["dynamic_rating"] * (1e6 / given["life"]) ** 0.3
        expected = {
            "sharing_factor": sharing,
            "reduced_radius": R,
            "line_load": line_load,
            "roller_load": line_load * given["roller_length"],
            "static_capacity": sharing * line_load * given["roller_length"],
            "load_for_life": P,
            "overloaded": "yes" if given["static_rating"] < P else "no",
        }
        assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
        assert (d_i + d) * math.sin(math.pi / Z) > d
        assert given["static_rating"] < expected["static_capacity"]
        assert ("plastic set" in str(variant.keys[-1].scheme)) == (expected["overloaded"] == "yes")
        assert (given["life"] < 1e6) == (given["dynamic_rating"] < given["static_rating"])
        assert variant.marks == 20
        verdicts.add(expected["overloaded"])
    assert verdicts == {"yes", "no"}

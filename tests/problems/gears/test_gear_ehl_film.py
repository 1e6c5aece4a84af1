import math

import pytest

from cribwright import CribwrightError, draw, load_problem, reference

PROBLEM = load_problem("gear-ehl-film")


def test_variants_agree_with_the_film_formula_in_its_dimensional_form():
    verdicts = set()
    for seed in range(1, 13):
        variant = draw(PROBLEM, seed)
        given = variant.inputs
        bases = [
            given["module"] * given[teeth] * math.cos(given["phi"]) / 2
            for teeth in ("pinion_teeth", "wheel_teeth")
        ]
        force = given["torque"] / bases[0]
        load, modulus = force / given["width"], 2 * given["e_star"]
        radius = math.tan(given["phi"]) / sum(1 / base for base in bases)
        half_width = math.sqrt(8 * load * radius / (math.pi * modulus))
        drag, alpha = given["viscosity"] * given["entraining_speed"], given["pressure_coefficient"]
        film = 2.65 * alpha**0.54 * drag**0.7 * radius**0.43 / (modulus**0.03 * load**0.13)
        expected = {
            "force": force,
            "line_load": load,
            "reduced_radius": radius,
            "peak_pressure": 2 * load / (math.pi * half_width),
            "film": film,
            "separated": "yes" if film > 3 * given["roughness"] else "no",
        }
        assert {name: variant.values[name] for name in expected} == pytest.approx(expected)

        rigid = 4.9 * drag * radius / load
        piezoviscous = 1.66 * (alpha * drag) ** (2 / 3) * radius ** (1 / 3)
        elastic = 3.01 * (drag * radius) ** 0.6 / (modulus**0.4 * load**0.2)
        assert film >= 0.9 * max(rigid, piezoviscous, elastic)
        assert expected["peak_pressure"] < 1.5e9
        assert 18 <= given["pinion_teeth"] <= given["wheel_teeth"] <= 4 * given["pinion_teeth"]
        assert variant.marks == 20
        verdicts.add(expected["separated"])
    assert verdicts == {"yes", "no"}


def test_a_torque_that_would_crush_the_teeth_is_refused():
    with pytest.raises(CribwrightError, match="bear the pressure"):
        reference(PROBLEM, settings={"torque": "300"})

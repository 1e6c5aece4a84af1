"""The rules that docs/reference/bank.md states for the whole bank."""

from functools import cache

import pytest
from tests.problems.test_other_routes import marked
from tests.working.support import flattened

from cribwright import draw, load_problem, reference
from cribwright.working.api.loading import bank
from cribwright.working.model.blocks import Answer, Figure, Part

BANK = [problem.id for problem in bank()]


@cache
def variants(id):
    return [draw(load_problem(id), seed) for seed in range(4)]


@pytest.mark.parametrize("id", BANK)
def test_part_marks_are_half_of_a_box_worth_two_or_more(id):
    for key in (key for variant in variants(id) for key in variant.keys):
        allowed = {0, key.box.marks / 2} if key.box.marks >= 2 else {0}
        assert {mistake.marks for mistake in key.mistakes} <= allowed, key.box.name


def test_a_factor_of_two_costs_the_same_in_any_problem():
    cam = marked("roller-follower-cam", {"peak_acceleration_formula": "L*(pi*omega/beta)^2"})
    flywheel = marked("flywheel-hybrid", {"specific_energy_formula": "sigma/(2*k*rho)"})
    assert cam["peak_acceleration_formula"].marks == flywheel["specific_energy_formula"].marks == 1.5


@pytest.mark.parametrize("id", BANK)
def test_tolerances_are_within_5_per_cent_but_for_lives_and_the_regime_map(id):
    for key in (key for variant in variants(id) for key in variant.keys):
        name = key.box.name
        widest = 0.2 if name in ("base_film", "tip_film") else 0.1 if name.endswith("_life") else 0.05
        assert key.rel_tol <= widest, name


@pytest.mark.parametrize("id", BANK)
def test_each_written_part_has_a_model_answer_and_each_sketch_a_model_sketch(id):
    for part in flattened(variants(id)[0].solution().blocks):
        for block in part.blocks if isinstance(part, Part) else ():
            if isinstance(block, Answer) and block.box.kind == "written":
                assert len(block.model.split()) >= 8, block.box.name
                sketches = [x for x in part.blocks if isinstance(x, Figure) and x.solution]
                assert sketches or not block.box.sketch, block.box.name


# With 19 teeth, the curves for mates of 25, 35, 50, 80 and 150 teeth give 0.330, 0.336, 0.342, 0.348, 0.353.
@pytest.mark.parametrize(
    ("reading", "marks"), [(0.33, 0), (0.336, 1), (0.34, 1), (0.342, 1), (0.348, 0), (0.353, 0)]
)
def test_only_the_curves_beside_the_wheel_give_its_geometry_factor(reading, marks):
    gears = {"pinion_teeth": 19, "wheel_teeth": 43}
    assert marked("spur-gear-sizing", {"j_factor": reading}, gears)["j_factor"].marks == marks


def test_a_film_on_the_floor_of_the_map_is_not_read_by_eye():
    keys = reference(load_problem("cam-lubrication")).keys
    tolerances = {key.box.name: key.rel_tol for key in keys}
    assert (tolerances["base_film"], tolerances["tip_film"]) == (0.01, 0.2)


def test_one_number_cannot_be_both_the_flow_and_the_place_of_the_peak():
    for seed in range(40):
        values = draw(load_problem("taper-land-pad"), seed).values
        assert abs(values["flow_coefficient"] / values["peak_position"] - 1) > 0.02

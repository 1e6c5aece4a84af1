"""Honest working by hand keeps its marks, though it rounds elsewhere than the crib or takes another route."""

import pytest
from tests.problems.test_other_routes import marked

PAD_INPUTS = ("film_ratio", "taper_fraction", "outlet_film", "breadth", "speed", "viscosity")
PAD = dict(zip(PAD_INPUTS, (2, 0.8, 30, 75, 6, 0.03), strict=True))
SHALLOW_PAD = dict(zip(PAD_INPUTS, ("1.5", "2/3", "35", "100", "5", "0.02"), strict=True))
CUTTER = {"power": "3.2", "torque_per_depth": "3.5", "droop": "0.4", "depth": "33"}
# A problem, its inputs in the paper's units, what was typed, and the verdict on the last of those boxes.
SAT = [
    # 72 MPa times (0.333 - 0.267), where the exact pressure is 4.8 MPa.
    ("taper-land-pad", PAD, {"peak_pressure": "4.75"}, "correct"),
    ("taper-land-pad", PAD, {"flow_formula": "U*h - G*h^3/(12*eta)", "peak_pressure": "9.5"}, "carried"),
    ("taper-land-pad", PAD, {"peak_pressure": "4.6"}, "incorrect"),
    # 65.3 MPa times (0.226 - 0.196), where the exact pressure is 2.046 MPa.
    ("taper-land-pad", SHALLOW_PAD, {"peak_pressure": "1.96"}, "correct"),
    # The root is 31.04 rad/s. By hand it is (116 - 91.5)/0.8.
    ("cutter-power-matching", CUTTER, {"speed": "30.6"}, "correct"),
    # This is P/(ch), which leaves out the droop.
    ("cutter-power-matching", CUTTER, {"speed": "27.7"}, "incorrect"),
    # The loads come to 2 kN downwards. Either reaction may be found by resolving, from the other.
    ("bearing-selection", {}, {"reaction_a": "3.62", "reaction_b": "1.62"}, "carried"),
    ("bearing-selection", {}, {"reaction_a": "3.62", "reaction_b": "2.2"}, "incorrect"),
]


@pytest.mark.parametrize(("id", "inputs", "answers", "verdict"), SAT)
def test_working_by_hand_gets_the_verdict_of_a_fair_examiner(id, inputs, answers, verdict):
    last = marked(id, answers, inputs)[list(answers)[-1]]
    assert last.verdict == verdict, last.reason

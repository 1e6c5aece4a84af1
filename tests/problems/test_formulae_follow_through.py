"""A wrong formula costs its own marks, and not those of the answers that rightly follow from it."""

import math

import pytest

from cribwright import load_problem, reference
from cribwright.marker.sitting.mark_question import mark_question

# A problem, its reference variant's wrong first answer, and what follows from that, worked by hand.
SCRIPTS = [
    (
        "taper-land-pad",
        {"flow_formula": "U*h - G*h^3/(12*eta)"},
        {"flow_coefficient": 12 / 11, "flow_per_width": 1200 / 11, "peak_pressure": 2 * 8.878},
    ),
    (
        "finite-thrust-pad",
        {"pressure_scale_formula": "12*eta*U*B/h_0^2"},
        {"load_number_formula": "W*h_0^2/(12*eta*U*L*B^2)", "breadth": 15.95 / 12},
    ),
    ("finite-thrust-pad", {"load_number_formula": "2*W*h_0^2/(eta*U*L*B^2)"}, {"breadth": 2 * 15.95}),
    (
        "flywheel-hybrid",
        {"specific_energy_formula": "sigma/(2*k*rho)"},
        {"specific_energy": 64.1, "flywheel_mass": 3.51, "energy_density_formula": "sigma/(2*k)"},
    ),
    (
        "roller-load-sharing",
        {"many_roller_force_formula": "2*W/n"},
        {
            "many_roller_pressure_formula": "sqrt(2*W*E_star/(R_o*L))/pi",
            "many_roller_pressure_ratio": 1 / math.sqrt(2 * math.pi),
        },
    ),
    (
        "compound-epicyclic",
        {"speed_ratio_driven_formula": "alpha + k"},
        {
            "speed_ratio_driven": 5 / 6,
            "power_ratio_driven": -0.4,
            "lossy_torque_ratio_driven_formula": "-eta*(1 - k)/(alpha + k - eta*k)",
            "lossy_torque_ratio_driven": -0.475 / (5 / 6 - 0.475),
        },
    ),
    (
        "toroidal-drive",
        {"spin_ratio_formula": "sin(alpha)"},
        {"spin_ratio": 0.866, "loss_prefactor": 3.464, "loss_coefficient": 1.5 * 2.731},
    ),
]


def test_a_right_formula_may_be_evaluated_with_the_candidates_own_constant():
    variant = reference(load_problem("compound-epicyclic"))
    labels = {key.box.name: key.box.label(1) for key in variant.keys}
    # With alpha = 3, -alpha/(alpha + (1 - alpha)/2) is -1.5, whatever was put in the two boxes between.
    answers = {"alpha": "3", "torque_ratio": "-7", "speed_ratio_driven": "0.9", "power_ratio_driven": "-1.5"}
    typed = {labels[name]: text for name, text in answers.items()}
    boxes = mark_question(variant.problem, variant.inputs, variant.keys, typed).boxes
    [power] = [box for box in boxes if box.key.box.name == "power_ratio_driven"]
    assert (power.verdict, power.began) == ("carried", (labels["alpha"],))


@pytest.mark.parametrize(("id", "wrong", "following"), SCRIPTS)
def test_later_answers_keep_their_marks(id, wrong, following):
    variant = reference(load_problem(id))
    labels = {key.box.name: key.box.label(1) for key in variant.keys}
    typed = {labels[name]: x if isinstance(x, str) else f"{x:.4g}" for name, x in (wrong | following).items()}
    boxes = mark_question(variant.problem, variant.inputs, variant.keys, typed).boxes
    assert {box.key.box.name for box in boxes if box.marks == box.out_of} == set(following)

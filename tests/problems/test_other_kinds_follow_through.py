"""A wrong vector, phasor, matrix, root or range costs its own marks, and not those that follow from it."""

import pytest
from tests.problems.test_other_routes import marked

# A problem, a wrong answer to its reference variant, and what follows from that, worked by hand.
SCRIPTS = [
    # AB is (2, -6, 3)/7, and the arm is (0, 6, 0).
    ("boom-and-cables", {"direction": "(-0.286, 0.857, -0.429)"}, {"moment": "(-2.57, 0, 1.71)"}),
    # With P left out the reaction is 20 kN. The diagonals slope at 4 in 3.
    (
        "warren-truss",
        {"reaction": "20"},
        {"top_force": "-30", "left_force": "-12.5", "inner_force": "12.5"},
    ),
    ("warren-truss", {"left_force": "18.75"}, {"inner_force": "-18.75", "struts": "BD; CE; DE"}),
    # 230 V across 50 ohms.
    ("ac-network", {"impedance": "30 - j40"}, {"current": "4.6∠53.1°", "power": "635", "leads": "yes"}),
    ("summing-amplifier", {"linear_range": "-4 < v_1 < 4"}, {"state": "linear"}),
    # 20 log(12/2)
    ("stability-margins", {"stable_gains": "0 < K < 12"}, {"gain_margin": "15.6"}),
    # With masses of 2 and 1 kg, 2λ² - 400λ + 10000 = 0.
    (
        "two-mass-vibration",
        {"stiffness": "[200 -100; -100 100]"},
        {"frequencies": "2.08, 0.861", "lower_mode": "(1, 1.41)", "higher_mode": "(-1, 1.41)"},
    ),
    # It starts at 2 m/s, and stops at atan(5/2)/5.
    (
        "wagon-buffer",
        {"compression_roots": "-2 ± 5j"},
        {
            "compression_general_formula": "exp(-2t)(A cos(5t) + B sin(5t))",
            "compression_formula": "0.4 exp(-2t) sin(5t)",
            "stopping_time": "0.238",
            "greatest_compression": "231",
        },
    ),
    # The velocity head is 0.1859 m, and L/D is 1000.
    ("reservoir-pipeline", {"friction_factor": "0.025"}, {"head": "4.93"}),
    # The inlet has 3393.8 kJ/kg, and the ideal exit 191.8 + 0.9 × 2392.
    ("rankine-cycle", {"dryness": "0.9"}, {"turbine_work": "892", "efficiency": "27.7"}),
    # The means are 22.5 min and 120.875 µm.
    ("tool-wear", {"line_slope": "4.5"}, {"line_intercept": "19.6"}),
]


@pytest.mark.parametrize(("id", "wrong", "following"), SCRIPTS)
def test_later_answers_keep_their_marks(id, wrong, following):
    boxes = marked(id, wrong | following)
    assert [boxes[name].verdict for name in wrong] == ["incorrect"]
    lost = {name: boxes[name].reason for name in following if boxes[name].marks < boxes[name].out_of}
    assert lost == {}

"""A slip outside any box is charged once. The expected values are worked by hand."""

from random import Random

import pytest
from tests.marker.scripts import marked

from cribwright import load_problem, reference
from cribwright.marker.results import Ruling
from cribwright.marker.review.apply_decisions import ExaminerDecisions
from cribwright.marker.sitting.mark_question import mark_question

# ω = 157.1 rad/s, so rim 47.12 m/s, power 5.812 kW, pull 7402 m/s² and strain 0.6169 from an unboxed 12.34
ROTOR = """
    n, r = w.given("speed", r"\\omega", 1500, "rpm"), w.given("radius", "r", 300, "mm")
    T, m = w.given("torque", "T", 37, "N m"), w.given("mass", "m", 7, "kg")
    w.answer(w.step("rim", "v", n * r, "m/s"), marks=1)
    w.answer(w.step("power", "P", T * n, "kW"), marks=2)
    a = w.step("pull", "a", n**2 * r, "m/s^2")
    w.answer(a, marks=2)
    w.answer(w.step("force", "F", m * a, "kN"), marks=1)
"""
# An area of 78.54 mm² that has no box: stress 152.8 MPa, 0.6165 kg/m, and a capacity of 19.63 kN
ROD = """
    d, F = w.given("size", "d", 10, "mm"), w.given("load", "F", 12, "kN")
    rho, Y = w.given("density", "p", 7850, "kg/m^3"), w.given("strength", "Y", 250, "MPa")
    A = w.step("area", "A", pi * d**2 / 4, "mm^2", mistakes={"Halve the diameter.": (pi * d**2, 1)})
    w.answer(w.step("stress", "s", F / A, "MPa"), marks=2)
    w.answer(w.step("mass", "m", rho * A, "kg/m"), marks=2)
    C = w.step("capacity", "C", Y * A, "kN")
    w.answer(C, marks=2)
"""
# Neither box has a formula in k: the first is a root, x = 2.646, and the second goes through a float, 1.946.
HIDDEN = """
    import math
    k = w.given("gain", "k", 7.0)
    w.answer(w.root("x", "x", lambda x: (x**2, k), (0, 100)), marks=1)
    w.answer(w.step("y", "y", math.log(float(k))), marks=1)
"""


def verdicts(boxes):
    return [box.verdict for box in boxes.values()]


def from_the_bank(id, settings, answers):
    variant = reference(load_problem(id), settings=settings)
    boxes = mark_question(variant.problem, variant.inputs, variant.keys, answers).boxes
    return [box for box in boxes if box.typed]


def test_revolutions_taken_for_radians_in_the_cam():
    settings = {"speed": "2500 rpm", "base_radius": "19 mm", "tip_radius": "7 mm", "tip_offset": "25 mm"}
    answers = {"Q1(a).2": "43.5", "Q1(c).1": "0.396", "Q1(c).2": "0.375"}
    first, *later = from_the_bank("cam-lubrication", settings, answers)
    assert (first.verdict, first.marks, first.began, first.slip.names) == ("incorrect", 0, (), ("speed",))
    assert "Your answers fit ω = 41.7 rad/s: convert rpm with 2π/60." in first.feedback
    assert [(x.verdict, x.marks, x.began) for x in later] == [
        ("carried", x.out_of, ("Q1(a).2",)) for x in later
    ]


def test_a_misread_intercept_in_the_bicycle():
    settings = {
        "stall_torque": "68 N m",
        "free_speed": "15 rad/s",
        "drag": "0.3 N s^2/m^2",
        "gear": 2.4,
        "wheel_radius": "0.33 m",
        "cruise_speed": "4 m/s",
    }
    first, later = from_the_bank("electric-bicycle", settings, {"Q1(b).1": "38.7", "Q1(c).1": "8.0"})
    assert (first.verdict, later.verdict, later.marks) == ("incorrect", "carried", later.out_of)
    assert "T₀ = 64 N m: the figure gives 68 N m" in first.feedback


def test_a_miscopied_input_is_charged_to_the_first_box_and_followed_through_the_rest():
    boxes = marked(ROTOR, {"rim": 56.5, "power": 6.97, "pull": 10700, "force": 74.9})  # 1800 rpm
    assert verdicts(boxes) == ["incorrect", "carried", "carried", "carried"]
    assert {box.began for box in boxes.values()} == {(), ("Q1.1",)}
    assert boxes["rim"].slip.words == "ω = 1800 rpm: the question gives 1500 rpm"


def test_it_can_be_turned_off():
    boxes = marked(ROTOR, {"rim": 56.5, "power": 6.97, "pull": 10700, "force": 74.9}, infer_slips=False)
    assert verdicts(boxes) == ["incorrect", "incorrect", "incorrect", "carried"]
    assert not any(box.slip for box in boxes.values())


def test_the_share_for_follow_through_applies():
    assert marked(ROTOR, {"rim": 56.5, "power": 6.97}, credit=0.25)["power"].marks == 0.5


def test_one_wrong_box_proves_nothing():
    box = marked(ROTOR, {"rim": 56.5})["rim"]
    assert (box.verdict, box.marks, box.slip) == ("incorrect", 0, None)


def test_an_error_of_its_own_is_still_charged():
    boxes = marked(ROD, {"stress": 127, "mass": 0.74, "capacity": 31})  # A = 94.3 mm², so C = 23.6 kN
    assert verdicts(boxes) == ["incorrect", "carried", "incorrect"]


def test_a_slip_is_found_after_an_unrelated_error():
    boxes = marked(ROD, {"stress": 500, "mass": 0.74, "capacity": 23.6})
    assert verdicts(boxes) == ["incorrect", "incorrect", "carried"]
    assert boxes["capacity"].began == ("Q1.2",)


def test_a_step_is_named_and_not_the_inputs_behind_it():
    assert marked(ROD, {"stress": 127, "mass": 0.74})["stress"].slip.names == ("area",)


def test_a_mistake_declared_on_a_step_earns_its_part_marks_once_and_is_then_carried():
    boxes = marked(ROD, {"stress": 38.2, "mass": 2.47, "capacity": 78.5})
    assert [box.marks for box in boxes.values()] == [1, 2, 2]
    assert boxes["stress"].diagnosis.advice == "Halve the diameter."


@pytest.mark.parametrize(
    ("answers", "words", "kind"),
    [
        ({"rim": 450, "power": 55.5}, "ω = 1500 rad/s: convert rpm with 2π/60", "rpm"),
        ({"rim": 47100, "pull": 7.4e6}, "r = 300 m: convert mm to m", "power_of_ten"),
        (
            {"rim": 94.2, "pull": 14800},
            "r = 600 mm: that is the diameter, and this needs the radius",
            "diameter",
        ),
        ({"rim": -47.1, "power": -5.81}, "ω = -1500 rpm: check its sign", "sign"),
    ],
)
def test_the_likely_cause_is_named_and_has_the_credit_for_a_slip(answers, words, kind):
    box = marked(ROTOR, answers, slip_credit=0.5)["rim"]
    assert (box.slip.words, box.diagnosis.kind, box.marks) == (words, kind, 0.5)


def test_an_angle_in_degrees_taken_for_radians():
    body = """
    F, q = w.given("force", "F", 70, "N"), w.given("slope", "q", 40, "deg")
    w.answer(w.step("along", "X", F * cos(q), "N"), marks=1)
    w.answer(w.step("across", "Y", F * sin(q), "N"), marks=1)
"""
    boxes = marked(body, {"along": -46.7, "across": 52.2})
    assert boxes["across"].verdict == "carried"
    assert boxes["along"].diagnosis.kind == "degrees"


def test_inputs_that_cannot_be_told_apart_are_both_named():
    body = """
    a, b = w.given("a", "a", 3.0), w.given("b", "b", 7.0)
    w.answer(w.step("x", "x", a * b * 1.1), marks=1)
    w.answer(w.step("y", "y", sqrt(a * b)), marks=1)
"""
    assert marked(body, {"x": 30.8, "y": 5.29})["x"].slip.words == "a = 4 or b = 9.33"


def test_a_slip_is_followed_through_a_root_and_through_plain_python():
    assert verdicts(marked(HIDDEN, {"x": 3.61, "y": 2.56})) == ["incorrect", "carried"]  # k = 13


def test_the_problem_is_never_run_on_an_absurd_value():
    body = HIDDEN + '    if k > 1000:\n        raise SystemExit("This might never have ended.")\n'
    assert verdicts(marked(body, {"x": 90, "y": 30})) == ["incorrect", "incorrect"]


def test_a_formula_can_show_the_slip():
    body = """
    k, x = w.given("rate", "k", 3.7), w.symbol("x")
    w.symbolic(w.step("f", "f", k**2 * x), in_terms_of=[x], marks=1)
    w.answer(w.step("y", "y", 5 / k), marks=1)
"""
    assert verdicts(marked(body, {"f_formula": "22.1x", "y": 1.06})) == ["incorrect", "carried"]  # k = 4.7


def test_a_choice_that_the_slip_turns_is_carried_but_is_weak_evidence_by_itself():
    body = ROD + '    w.choice("thin", "yes" if A < quantity(90, "mm^2") else "no", ["yes", "no"], marks=1)'
    assert marked(body, {"stress": 127, "mass": 0.74, "thin": "no"})["thin"].verdict == "carried"
    assert marked(body, {"stress": 127, "thin": "no"})["thin"].code is Ruling.MAY_SHARE_SLIP
    assert marked(body, {"stress": 170, "thin": "no"})["thin"].verdict == "incorrect"


def test_a_rough_fit_goes_to_review_and_holds_nothing_up():
    boxes = marked(ROTOR, {"rim": 50.0, "pull": 7800, "force": 54.6})  # r = 318 mm would give 7850 m/s²
    assert [boxes[name].verdict for name in ("rim", "pull", "force")] == ["incorrect", "review", "carried"]
    assert (boxes["pull"].code, boxes["pull"].marks) == (Ruling.MAY_SHARE_SLIP, 0)
    assert "may be a coincidence" in boxes["pull"].reason and "may fit" in boxes["rim"].feedback


def test_a_right_answer_that_the_slip_would_have_spoiled_tells_against_it():
    answers = {"rim": 51.8, "power": 6.37}  # 1650 rpm
    assert marked(ROTOR, answers)["power"].verdict == "carried"
    assert marked(ROTOR, answers | {"pull": 7400})["power"].verdict == "review"


def test_two_known_mistakes_that_look_like_one_slip_go_to_review():
    body = """
    k = w.given("k", "k", 3.7)
    w.answer(w.step("x", "x", 5 * k), marks=1, mistakes={"One side only.": 10 * k})
    w.answer(w.step("y", "y", 7 / k), marks=1, mistakes={"Take the mean.": 3.5 / k})
"""
    assert marked(body, {"x": 37, "y": 0.946})["y"].code is Ruling.MAY_SHARE_SLIP


def test_zeros_are_no_evidence():
    assert set(verdicts(marked(ROD, {"stress": 0, "mass": 0, "capacity": 0}))) == {"incorrect"}


def test_nothing_is_inferred_from_a_box_that_waits_for_a_person():
    waiting = ExaminerDecisions(waiting={"Q1.1": "The handwriting is unclear."})
    assert marked(ROTOR, {"rim": 56.5, "power": 6.97}, decisions=waiting)["power"].marks == 0


def test_unrelated_numbers_seldom_gain_a_mark():
    chance, right = Random(1), {"stress": 152.8, "mass": 0.6165, "capacity": 19.63}
    scripts = [
        {name: f"{x * 3 ** chance.uniform(-1, 1):.3g}" for name, x in right.items()} for _ in range(200)
    ]
    assert sum(verdicts(marked(ROD, script)).count("carried") for script in scripts) <= 6

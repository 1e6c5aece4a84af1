import pytest
from tests.marker.scripts import LEVER, SHAFT, TIE, marked


@pytest.mark.parametrize(
    ("body", "name", "typed", "kind"),
    [
        (SHAFT, "power", 6000, "rpm"),
        (SHAFT, "power", 6283, "power_of_ten"),
        (SHAFT, "power", "628.3 kW", "power_of_ten"),
        (SHAFT, "power", -628, "sign"),
        (SHAFT, "rise", -1.976, "degrees"),  # 2 sin(30 rad)
        (SHAFT, "area", 1257, "diameter"),
        (SHAFT, "ratio", 0.4, "reciprocal"),
        (LEVER, "gain_formula", "-1 - a/b", "sign"),
        (LEVER, "gain_formula", "b/(a + b)", "reciprocal"),
    ],
    ids=lambda value: str(value)[:16].strip(),
)
def test_a_common_slip_is_named_and_earns_nothing(body, name, typed, kind):
    box = marked(body, {name: typed})[name]
    assert (box.verdict, box.marks, box.diagnosis.kind) == ("incorrect", 0, kind)
    assert "consistent with" in box.reason and "consistent with" in box.diagnosis.advice


@pytest.mark.parametrize("factor", [9.549, 57.3, 4, 2, 1 / 200**2, 1.3])
def test_a_slip_that_the_problem_has_no_room_for_is_not_suggested(factor):
    assert marked(TIE, {"force": 200 * factor})["force"].diagnosis is None


def test_a_declared_mistake_gets_its_sentence_and_part_marks():
    box = marked(TIE, {"stress": 2})["stress"]
    assert (box.verdict, box.marks) == ("incorrect", 1)
    assert box.diagnosis == ("declared", "Only one bar takes the load.")


def test_a_declared_mistake_is_found_on_top_of_an_earlier_error():
    box = marked(TIE, {"force": 300, "stress": 3}, credit=0.5)["stress"]
    assert (box.marks, box.diagnosis.kind, len(box.began)) == (0.5, "declared", 1)


def test_an_answer_that_is_both_carried_and_a_mistake_gets_the_higher_mark():
    assert marked(TIE, {"force": 100, "stress": 2})["stress"].marks == 2
    assert marked(TIE, {"force": 100, "stress": 2}, credit=0.25)["stress"].marks == 1


@pytest.mark.parametrize(
    ("value", "unit", "typed", "kind"),
    [(10, "Hz", 62.8, "hertz"), (150.8, "rad/s", 24, "hertz"), (16.6, "degC", 289.8, "kelvin")],
)
def test_a_slip_between_scales_is_named(value, unit, typed, kind):
    body = f'    w.answer(w.step("y", "y", w.given("x", "x", {value}, "{unit}"), "{unit}"), marks=1)'
    assert marked(body, {"y": typed})["y"].diagnosis.kind == kind


# 1.34, with a mistake that gives 1.31 and two that give 2.68
ROUGH = """
    x = w.step("x", "x", 2 * w.given("a", "a", 0.67), "")
    w.answer(x, marks=4, mistakes={"Drag.": (x - 0.03, 1), "Twice.": 2 * x, "Both ends.": (x + x, 2)})
"""


def test_over_rounding_is_not_blamed_on_a_mistake_that_lies_near():
    box = marked(ROUGH, {"x": "1.3"})["x"]
    assert (box.marks, box.diagnosis.kind) == (0, "rounding")
    assert marked(ROUGH, {"x": "1.31"})["x"].diagnosis.advice == "Drag."
    assert marked(ROUGH, {"x": "1.30"})["x"].diagnosis.advice == "Drag."


def test_over_rounding_is_seen_in_another_unit_and_on_top_of_an_error():
    assert marked(SHAFT, {"power": "0.6 kW"})["power"].diagnosis.kind == "rounding"
    assert marked(TIE, {"force": 67, "stress": "1.3"})["stress"].diagnosis.kind == "rounding"


def test_a_mistake_that_gives_the_rounded_number_itself_is_named_as_well():
    box = marked(ROUGH.replace("0.03", "0.04"), {"x": "1.3"})["x"]
    assert (box.marks, box.diagnosis.advice) == (1, "Drag.") and "too few figures" in box.feedback


def test_two_mistakes_that_give_one_number_are_both_named():
    box = marked(ROUGH, {"x": 2.68})["x"]
    assert box.marks == 2 and "Twice." in box.diagnosis.advice and "Both ends." in box.diagnosis.advice


def test_of_two_mistakes_within_a_wide_tolerance_the_one_that_was_made_is_named():
    body = ROUGH.replace("x + x", "2.1 * x").replace("marks=4", "marks=4, tolerance=0.08")
    box = marked(body.replace("0.03", "0.5"), {"x": 2.68})["x"]
    assert (box.marks, box.diagnosis.advice) == (0, "Twice.")


def test_two_common_slips_that_give_one_number_are_both_named():
    body = '    w.answer(w.step("r", "r", w.given("z", "z", 20) / 2), marks=1)'
    advice = marked(body, {"r": 0.1})["r"].diagnosis.advice
    assert "upside down" in advice and "power of ten" in advice


@pytest.mark.parametrize(
    ("typed", "marks"), [("-1.34", 1), ("1340", 1), ("1.3", 1), ("2.68", 2), ("1.7", 0), ("1", 0)]
)
def test_a_recognised_slip_earns_the_credit_that_the_exam_sets(typed, marks):
    assert marked(ROUGH, {"x": typed}, slip_credit=0.25)["x"].marks == marks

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

"""Boxes that want an exact number, and marks that are no round decimal."""

import pytest
from tests.marker.scripts import marked, variant_of

from cribwright.marker.results import total
from cribwright.marker.sitting.mark_question import mark_question

ROOTS = """
    r = w.step("r", "r", sqrt(w.given("a", "a", 16)))
    w.answer(r, marks=1, tolerance=0)
    w.answer(w.step("s", "s", sqrt(r)), marks=1, tolerance=0)
    w.answer(w.step("n", "n", 247 * r), marks=1, tolerance=0)
"""


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("2.236", "carried"),
        ("2.24", "carried"),
        ("sqrt(5)", "carried"),
        ("2.2", "incorrect"),
        ("2.25", "incorrect"),
    ],
)
def test_a_surd_that_follows_from_an_error_may_be_rounded_to_three_figures(typed, verdict):
    assert marked(ROOTS, {"r": 5, "s": typed})["s"].verdict == verdict


def test_the_key_and_a_whole_number_must_still_be_exact():
    assert marked(ROOTS, {"r": 4, "s": 2.001})["s"].verdict == "incorrect"
    assert marked(ROOTS, {"r": 5, "n": 1235})["n"].verdict == "carried"
    assert marked(ROOTS, {"r": 5, "n": 1240})["n"].verdict == "incorrect"


def test_thirds_of_a_mark_add_up():
    variant = variant_of("""
    a = w.given("a", "a", 4)
    for i, marks in enumerate([0.1, 0.2, 0.7, 1 / 3, 1 / 3, 1 / 3]):
        w.answer(w.step(f"c{i}", "c", a * (i + 2)), marks=marks)
""")
    answers = {key.box.label(1): key.text for key in variant.keys}
    result = mark_question(variant.problem, variant.inputs, variant.keys, answers)
    assert result.marks == result.out_of == 2
    assert all(box.marks == box.out_of for box in result.boxes)


def test_thirds_add_up_across_questions():
    assert total([total([1 / 3, 1])] * 3) == 4

import pytest
from tests.marker.scripts import marked

from cribwright.working.units.number_format import round_figures, round_step

TRIPLE = """
    a = w.step("a", "a", 2 * w.given("x", "x", 1))
    w.answer(a, marks=1)
    w.answer(w.step("b", "b", 3 * a), marks=1, significant_figures=2)
"""


@pytest.mark.parametrize(("typed", "verdict"), [("3.5", "carried"), ("3.4", "incorrect")])
def test_a_carried_half_rounds_up(typed, verdict):
    assert marked(TRIPLE, {"a": "1.15", "b": typed})["b"].verdict == verdict


@pytest.mark.parametrize(
    ("value", "figures", "rounded"),
    [(3 * 1.15, 2, 3.5), (-2.675, 3, -2.68), (0.125, 2, 0.13), (12345678.125, 10, 12345678.13)],
)
def test_a_half_goes_away_from_zero(value, figures, rounded):
    assert round_figures(value, figures) == rounded


def test_a_converted_answer_prints_as_a_key_does():
    body = '    w.answer(w.step("p", "p", 2 * w.given("q", "q", 106.7, "MPa"), "Pa"), marks=1)'
    assert "= 213.4e6 Pa" in repr(marked(body, {"p": "213.4 MPa"})["p"])


def test_round_steps():
    assert [round_step(x) for x in (0.03, 1, 1.01, 2, 7, 120)] == [0.05, 1, 2, 2, 10, 200]

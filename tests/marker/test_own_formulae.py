"""A candidate's wrong formula is followed through substitution and calculus, and by declared routes."""

import math

import pytest
from tests.marker.scripts import marked, variant_of

from cribwright.errors import ProblemError

MOTION = """
    c, t = w.given("rate", "c", 5), w.symbol("t", near=0.6)
    x = w.step("x", "x", c * t**2)
    w.symbolic(x, in_terms_of=[c, t], marks=1)
    w.answer(w.step("later", "y", at(x, t, 0.5)), marks=1)
    v = w.differentiate("v", "v", x, t, tidy=2 * c * t)
    w.symbolic(v, in_terms_of=[c, t], marks=1)
    w.answer(w.step("speed", "u", at(v, t, 0.5)), marks=1)
    w.symbolic(w.integrate("s", "s", x, t, (0, t)), in_terms_of=[c, t], marks=1)
    w.answer(w.integrate("area", "A", x, t, (0.5, 2)), marks=1)
    w.answer(w.root("when", "T", lambda time: (at(x, t, time), 40), (0.1, 9)), marks=1)
    w.answer(w.solve("reached", t, w.equation(x, 45), root="largest"), marks=1)
"""
SQUARE = """
    d = w.given("side", "d", 3)
    A, P = w.step("area", "A", d**2), w.step("perimeter", "P", 4 * d)
    w.answer(A, marks=1)
    w.answer(P, marks=1)
    w.answer(w.step("volume", "V", A * d), marks=1, routes=lambda: [(P / 4) ** 3])
"""


@pytest.mark.parametrize(
    ("formula", "name", "answer"),
    [
        ("c*t^3", "later", 0.625),
        ("c*t^3", "v_formula", "3*c*t^2"),
        ("5*t^3", "speed", 3.75),
        ("c*t^3", "s_formula", "c*t^4/4"),
        ("c*t^3", "area", 19.92),
        ("c*t^3", "when", 2),
        ("c*sin(t)", "s_formula", "c*(1 - cos(t))"),
        ("c*exp(-t)", "area", 5 * (math.exp(-0.5) - math.exp(-2))),
        ("t*ln(t) - c/t", "v_formula", "ln(t) + 1 + c/t^2"),
        ("c^t + sqrt(t)*cos(t)", "v_formula", "c^t*ln(c) + cos(t)/(2*sqrt(t)) - sqrt(t)*sin(t)"),
        ("asin(t) - 2*acos(t) + atan(t)", "speed", 3 / math.sqrt(0.75) + 0.8),
        ("tan(t) + sec(t)", "speed", 1 / (1 - math.sin(0.5))),
        ("sinh(t) + cosh(t) + tanh(t)", "speed", math.exp(0.5) + 1 - math.tanh(0.5) ** 2),
        ("abs(t - c) + 3*log10(t) + cbrt(t)", "speed", -1 + 6 / math.log(10) + 4 ** (1 / 3) / 3),
    ],
)
def test_a_formula_is_followed(formula, name, answer):
    box = marked(MOTION, {"x_formula": formula, name: answer})[name]
    assert box.verdict == "carried", box.reason


@pytest.mark.parametrize(("name", "answer"), [("v_formula", "3*c*t"), ("s_formula", "c*t^4/3"), ("area", 25)])
def test_what_does_not_follow_from_it_is_incorrect(name, answer):
    assert marked(MOTION, {"x_formula": "c*t^3", name: answer})[name].verdict == "incorrect"


@pytest.mark.parametrize(
    ("formula", "name"),
    [("c*t^3", "reached"), ("c/(t - 1)^2", "area"), ("+".join(["c*t"] * 40), "speed")],
)
def test_what_cannot_be_followed_goes_to_review(formula, name):
    box = marked(MOTION, {"x_formula": formula, name: 77})[name]
    assert (box.verdict, box.code) == ("review", "rework_failed")


def test_a_number_in_a_formula_is_not_taken_for_a_constant():
    body = """
    c, d = w.given("rate", "c", 5), w.given("side", "d", 3)
    x = w.step("x", "x", c * d)
    w.symbolic(x, in_terms_of=[d], marks=1)
    w.answer(w.step("y", "y", at(x, c, 7)), marks=1)
"""
    assert marked(body, {"x_formula": "5*d^2", "y": 63})["y"].verdict == "review"


def test_a_route_names_only_the_answer_that_it_uses():
    boxes = marked(SQUARE, {"area": 11, "perimeter": 16, "volume": 64})
    assert (boxes["volume"].verdict, boxes["volume"].began) == ("carried", (boxes["perimeter"].label,))


def test_a_route_allows_for_figures_kept_in_the_calculator():
    # 16.4 and 16.9 would give 68.9 and 75.4, but only the first is written 16.
    verdicts = [marked(SQUARE, {"perimeter": 16, "volume": x})["volume"].verdict for x in (68.9, 75.4)]
    assert verdicts == ["carried", "incorrect"]


def test_a_fault_in_a_route_sends_the_answer_to_review():
    box = marked(SQUARE.replace("(P / 4) ** 3", "[P][int(P)]"), {"area": 11, "volume": 50})["volume"]
    assert (box.verdict, "IndexError" in box.reason) == ("review", True)


def test_a_route_from_an_accepted_answer_earns_full_marks():
    box = marked(SQUARE, {"perimeter": 12.1, "volume": 27.68}, credit=0.5)["volume"]
    assert (box.verdict, box.marks) == ("carried", 1)


@pytest.mark.parametrize("body", [SQUARE.replace("P / 4", "P / 3"), SQUARE + "    P = 2 * P\n"])
def test_a_route_that_misses_the_key_is_a_fault(body):
    with pytest.raises(ProblemError, match="Route 1 to 'volume' does not give the key"):
        variant_of(body).check_routes()


def test_a_formula_that_fits_an_earlier_wrong_number_goes_to_review():
    body = """
    d = w.given("side", "d", 3)
    A = w.step("area", "A", d**2)
    w.answer(A, marks=1)
    w.symbolic(w.step("volume", "V", A * d), in_terms_of=[d], marks=1)
"""
    boxes = marked(body, {"area": 18, "volume_formula": "2*d^3"})
    box = boxes["volume_formula"]
    assert (box.verdict, box.code, box.began) == ("review", "may_follow", (boxes["area"].label,))
    for area in (9, 12):
        assert (
            marked(body, {"area": area, "volume_formula": "2*d^3"})["volume_formula"].verdict == "incorrect"
        )

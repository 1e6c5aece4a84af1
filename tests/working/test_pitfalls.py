"""Slips that a new author makes, each of which once gave a wrong key or paper in silence."""

import pytest
from tests.working.support import FIRST_LINE, HEAD, sample, sides_of

from cribwright import draw, reference
from cribwright.errors import ProblemError
from cribwright.working.api.loading import problem_from_source

GIVENS = r"""m, k, f = w.given("m", "m", 2, "kg"), w.given("k", "k", 800, "N/m"), w.given("f", "f", 5, "Hz")
T1, T2 = w.given("T1", "T_1", -5, "degC"), w.given("T2", "T_2", 80, "degC")
a, e, N = w.given("a", "a", 30, "deg"), w.given("e", "e", 80, "%"), w.given("N", "N", 1500, "rpm")
w.written("why", ["a point"])
"""
SLIP_LINE = FIRST_LINE + GIVENS.count("\n")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('w.step("y", "y", T2 - T1, "degC")', "is a difference"),
        ('w.given("rise", "r", 10, "degC")', "is a difference"),
        ('w.step("y", "y", T1, "delta_degC")', "not a difference"),
        ("w.require(T1 < 0)", "absolute zero"),
        ('w.step("y", "y", T1 + 273.15, "K")', "leave the 273 out"),
        ('w.step("y", "y", T1 + quantity(273.15, "K"), "K")', "a second time"),
        ('w.step("y", "y", sqrt(k / m), "Hz")', "Divide by 2"),
        ('w.step("y", "y", N, "Hz")', "Divide by 2"),
        ('w.step("y", "y", f, "rpm")', "Multiply by 2"),
        ('w.step("y", "y", 2 * pi * N / 60, "rad/s")', "convert rpm a second time"),
        ('w.step("y", "y", atan(e) * 180 / pi, "deg")', "convert degrees"),
        ('w.step("y", "y", sin(a * pi / 180))', "convert degrees"),
        ('w.step("y", "y", 100 * (1 - T1 / T2), "%")', "convert per cent"),
        ('w.step("y", "y", m * e / 100, "kg")', "convert per cent"),
        ('w.step("y", "\\theta", e)', "Put r before"),
        ('w.step("y", "$y$", e)', "Leave out its dollars"),
        ('w.step("y", "y", m * k / m)', "such as 'N/m'"),
        ('w.step("y", "y", T1, "C")', "write degC"),
        ('w.step("y", "y", log(e))', "Import ln"),
        ('w.step("y", "y", round(m, 1), "kg")', "floor() or ceil()"),
        ('w.given("y", between(1, 5), "y", "m")', "The order is"),
        ('w.step("y", m, "y", "kg")', "The order is"),
        ('w.part("Find y.")', "with w.part"),
        (
            'y = w.step("y", "y", 2 * m, "kg"); w.text(f"It is {y}."); w.answer(y, marks=1)',
            "prints the answer",
        ),
        ('w.text(r"It is \\SI{3}{m}.")', r"\SI means nothing"),
        ('w.text("It costs $5.")', "never closed"),
        ('w.text(f"It is {{ m }}.")', "no f before it"),
    ],
)
def test_a_slip_is_an_error_at_its_line(line, words):
    with pytest.raises(ProblemError) as caught:
        reference(sample(GIVENS + line)).solution()
    assert f"sample.py, line {SLIP_LINE}: " in str(caught.value)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("formula", "unit", "value"),
    [
        ("T2 - T1", "K", 85),
        ("(T1 + T2) / 2", "degC", 310.65),
        ("1 - T1 / T2", "%", 1 - 268.15 / 353.15),
        ("sqrt(k / m) / (2 * pi)", "Hz", 3.18310),
        ('with_unit(sqrt(k / m).in_("1/s"), "Hz")', "Hz", 20),
        ("2 * pi * f", "rpm", 31.4159),
        ("with_unit(N.in_('rpm') / 60, 'Hz')", "Hz", 25),
        ("cos(3 * a)", "", 0),
    ],
)
def test_the_right_forms_pass(formula, unit, value):
    variant = reference(sample(f'{GIVENS}w.step("y", "y", {formula}, "{unit}")'))
    assert variant.values["y"] == pytest.approx(value, rel=1e-5, abs=0)


@pytest.mark.parametrize("call", ["math.sin(math.radians(a))", "root(2 * m)"])
def test_the_math_module_is_kept_from_quantities(call):
    head = HEAD.replace("from fractions import Fraction", "import math; from math import sqrt as root")
    body = "".join(f"    {line}\n" for line in (*GIVENS.splitlines(), f'w.step("y", "y", {call})'))
    with pytest.raises(ProblemError, match=f"line {SLIP_LINE}: .* would drop the unit"):
        problem_from_source(head + body, "sample.py")
    assert problem_from_source(
        head + body.replace("(a)", "(float(a))").replace("* m", "* float(m)"), "sample.py"
    )


def test_temperatures_are_worked_in_celsius_where_a_lecturer_would():
    variant = reference(
        sample(
            GIVENS
            + """gap = w.step("gap", "g", (T2 - T1) / 17, "K")
w.answer(w.step("warm", "T", T1 + gap, "degC"), marks=1)
w.step("ratio", "r", T2 / T1)"""
        )
    )
    assert sides_of(variant, "gap")[2] == r"\frac{80 - (-5)}{17}"
    assert sides_of(variant, "warm")[2:] == ["-5 + 5", r"0\,\mathrm{{}^{\circ}C}"]
    assert sides_of(variant, "ratio")[2] == r"\frac{353.15}{268.15}"
    assert variant.keys[-1].abs_tol == 0.2


@pytest.mark.parametrize(("margin", "barred"), [("", {20}), (', margin=quantity(1.5, "K")', {19, 20, 21})])
def test_a_near_tie_of_temperatures_is_a_degree_or_so(margin, barred):
    problem = sample(f"""
        T = w.given("T", "T", between(17, 23), "degC")
        w.compare(T, quantity(20, "degC"), above="a", below="b"{margin})
        w.written("why", ["a point"])""")
    assert {round(draw(problem, seed).inputs["T"] - 273.15) for seed in range(60)} == set(
        range(17, 24)
    ) - barred

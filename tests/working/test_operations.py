"""Each row of the table of functions, through everything that consults it."""

import pytest
import sympy
from tests.marker.scripts import marked

from cribwright import constant
from cribwright.answers.reading.formula_latex import formula_latex
from cribwright.answers.reading.parser import parse
from cribwright.latex import to_plain
from cribwright.working.calculus.candidate_calculus import derivative
from cribwright.working.expr.functions import apply
from cribwright.working.expr.operations import FUNCTIONS, TYPED_FUNCTIONS


@pytest.mark.parametrize("name", TYPED_FUNCTIONS)
def test_a_row_agrees_with_itself(name):
    point = 1.4 if name == "acosh" else 0.4
    row, x = FUNCTIONS[name], constant("x", point)
    expr = apply(name, x)
    chord = (row.value(point + 1e-6) - row.value(point - 1e-6)) / 2e-6
    assert derivative(expr, x, expr.dimension).value == pytest.approx(chord)
    if row.sympy:
        assert float(getattr(sympy, row.sympy)(point)) == pytest.approx(expr.value)
    assert {parse(f"{typed}(x)", ("x",))[0][0].op for typed in row.typed.split()} == {name}
    assert "x" in to_plain(formula_latex(f"{name}(x)"))


@pytest.mark.parametrize(
    ("name", "typed"),
    [("sinh", "(e^x - e^(-x))/2"), ("cosh", "(e^x + e^(-x))/2"), ("tanh", "sinh(x)/cosh(x)")],
)
def test_a_symbolic_answer_may_be_hyperbolic(name, typed):
    body = f"""
    x = w.given("x", "x", 0.7)
    w.symbolic(w.step("y", "y", {name}(x)), in_terms_of=[x], marks=1)
"""
    assert marked(body, {"y_formula": typed})["y_formula"].verdict == "correct"
    assert marked(body, {"y_formula": "sin(x)"})["y_formula"].verdict == "incorrect"


def test_a_number_in_a_formula_prints_as_any_other():
    assert formula_latex("213400000*x") == r"213.4 \times 10^{6} x"

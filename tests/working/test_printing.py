import math
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from tests.working.support import Calculator, lines_of, sample, sides_of

from cribwright import Column, Table, constant, cos, ln, pi, quantity, reference, sin, sqrt
from cribwright.working.expr.nodes import Quantity, as_expr
from cribwright.working.expr.to_latex import formula_latex
from cribwright.working.expr.to_latex_values import substituted
from cribwright.working.expr.to_typed import typed_formula, typed_name
from cribwright.working.units.number_format import number_latex, number_text, round_figures, with_unit_text
from cribwright.working.units.parse import unit

a, b, c = (constant(symbol, value) for symbol, value in [("a", 2), ("b", 3), ("c", 5)])


@pytest.mark.parametrize(
    ("value", "latex"),
    [
        (106.4178, "106.4"),
        (3.09004, "3.090"),
        (62.5, "62.5"),
        (70, "70"),
        (12566.4, r"12\,570"),
        (-0.0123456, "-0.01235"),
        (2.13445e8, r"213.4 \times 10^{6}"),
        (3.2363e-10, r"323.6 \times 10^{-12}"),
        (999_999.0, r"1.000 \times 10^{6}"),
        (0, "0"),
    ],
)
def test_numbers_read_as_an_engineer_writes_them(value, latex):
    assert number_latex(value) == latex


def test_a_half_rounds_up_as_it_does_by_hand():
    assert [round_figures(x, 3) for x in (2.675, 13.25, -1.005)] == [2.68, 13.3, -1.01]
    assert number_text(2.13445e8) == "213.4e6"


@pytest.mark.parametrize(
    ("expr", "latex"),
    [
        (sqrt(a * b / (pi * c)), r"\sqrt{\frac{a\,b}{\pi\,c}}"),
        (c - (a - b), "c - (a - b)"),
        (c + -a * b, r"c - a\,b"),
        ((a + b) * c, r"(a + b)\,c"),
        (-(a + b), "-(a + b)"),
        (a / b * c / (a / (b * c)), r"\frac{(a/b)\,c}{a/(b\,c)}"),
        (cos(a) / b / c, r"\frac{(\cos a)/b}{c}"),
        (-a / b, r"-\frac{a}{b}"),
        ((-a) ** 2, "(-a)^{2}"),
        ((a / b) ** (2 / 3), r"\left(\frac{a}{b}\right)^{2/3}"),
        ((a**2) ** 3, "(a^{2})^{3}"),
        (a**0.54, "a^{0.54}"),
        (a * 2, r"a \times 2"),
        (2 * (a / b), r"2 \times \frac{a}{b}"),
        (Fraction(2, 3) * a, r"\frac{2}{3}\,a"),
        (cos(a) * b, r"\cos a \times b"),
        (sin(a) ** 2 * cos(a), r"\sin^{2} a\,\cos a"),
        (ln(a * b), r"\ln(a\,b)"),
        (constant("E^*", 1) ** 2, "{E^*}^{2}"),
        (constant("T_o/T_s", 1) * a, r"(T_o/T_s)\,a"),
    ],
)
def test_a_formula_prints_in_the_authors_order(expr, latex):
    assert formula_latex(expr) == latex


def leaf(value):
    return Quantity("step", "x", value, unit(""))


sizes = st.floats(1e-7, 1e7)
trees = st.recursive(
    sizes.map(leaf) | sizes.map(lambda x: leaf(-x)) | st.sampled_from([2, 0.5, 1 / 3, -3]).map(as_expr),
    lambda x: st.one_of(
        *(st.builds(f, x, x) for f in (lambda p, q: p + q, lambda p, q: p - q, lambda p, q: p * q)),
        st.builds(lambda p, q: p / q, x, x),
        st.builds(lambda p, n: p**n, x, st.sampled_from([2, -1, 1 / 3, 0.54])),
        *(x.map(f) for f in (sqrt, ln, abs, lambda p: -p, lambda p: 2 * pi * p)),
    ),
    max_leaves=7,
)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(trees)
def test_keying_in_the_substitution_gives_the_result(expr):
    assume(math.isfinite(expr.value) and expr.value)
    printed, numbers = substituted(expr)
    assume(numbers.figures < 8)
    keyed_in = Calculator(printed.latex).whole()
    assert keyed_in == pytest.approx(expr.value, rel=1.3e-3)


def test_a_small_difference_gets_more_figures():
    variant = reference(
        sample("""
        x = w.step("x", "x", sqrt(number(2)))
        w.answer(w.step("gap", "g", x - 1.41), marks=1)""")
    )
    assert sides_of(variant, "gap") == ["g", "x - 1.41", "1.414214 - 1.41", "0.004214"]


def test_units_never_mislead():
    variant = reference(
        sample(r"""
        n = w.given("speed", r"\omega", 3000, "rpm")
        r = w.given("radius", "r", 50, "mm")
        angle = w.given("angle", r"\theta", 60, "deg")
        v = w.step("v", "v", n * r * cos(angle), "km/h")
        w.step("arc", "s", r * angle, "mm")
        w.step("rest", "b", quantity(90, "deg") - angle, "deg")
        w.step("nu", "u", with_unit(4500 / sqrt(n.in_("rpm") * r.in_("mm")), "mm^2/s"), "mm^2/s")
        w.answer(v, marks=1)""")
    )
    conversion = lines_of(variant)[0].sides
    assert conversion == ((r"\omega",), (r"3000\,\mathrm{rpm}",), (r"314.2\,\mathrm{rad/s}",))
    assert sides_of(variant, "v")[2:] == [
        r"314.2 \times 0.05 \times \cos 60^{\circ}",
        r"7.854\,\mathrm{m/s}",
        r"28.27\,\mathrm{km/h}",
    ]
    assert sides_of(variant, "arc")[2] == r"0.05 \times 1.047"
    assert sides_of(variant, "rest")[2:] == [r"90^{\circ} - 60^{\circ}", r"30^{\circ}"]
    assert sides_of(variant, "nu")[2:] == [r"\frac{4500}{\sqrt{3000 \times 50}}", r"11.62\,\mathrm{mm^{2}/s}"]
    assert r"$\omega$ in $\mathrm{rpm}$" in lines_of(variant)[-1].why
    assert variant.values["nu"] == pytest.approx(11.619e-6, rel=1e-4)


@pytest.mark.parametrize(
    ("symbol", "name"),
    [
        (r"\omega_s", "omega_s"),
        ("E^*", "E_star"),
        ("P'", "P_prime"),
        (r"\bar p", "p_bar"),
        (r"h_{\min}", "h_min"),
        (r"\varepsilon", "epsilon"),
        ("a/b", None),
    ],
)
def test_symbols_have_typed_names(symbol, name):
    assert typed_name(symbol) == name


def test_a_typed_formula_keeps_its_brackets():
    assert typed_formula(-a / (b * c) - (a - b) ** (1 / 3), [a, b]) == "-a/(b*5) - (a - b)^(1/3)"
    assert typed_formula(a / (-b * a), [a, b]) == "a/(-b*a)"


def test_powers_of_ten_in_units_and_formulae():
    assert quantity(210, "Mrev").value_latex().startswith(r"210 \times ")
    assert with_unit_text("210", unit("Mrev").plain) == "210 × 10⁶ rev"
    assert formula_latex(a / 10**6) == r"\frac{a}{10^{6}}"


def test_a_rounded_column_keeps_its_significant_zeros():
    table = Table("T", "T", {"x": Column("x"), "y": Column("y")}, [(0.25, 1.09004), (0.3, 1.30431)])
    assert table.grid().rows == (("$0.25$", "$1.090$"), ("$0.30$", "$1.304$"))


def test_a_symbol_that_is_its_own_formula_is_printed_once():
    problem = sample("""
        p, q = w.given("p", "p_1", 6), w.given("q", "p_0", 3)
        w.answer(w.step("ratio", "p_1/p_0", p / q), marks=1)
    """)
    assert sides_of(reference(problem), "ratio") == ["p_1/p_0", r"\frac{6}{3}", "2"]

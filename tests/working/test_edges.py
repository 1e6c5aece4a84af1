"""Places where binary rounding, a temperature scale or a loose root could spoil a key."""

import math

import pytest
from tests.working.support import Calculator, sample, sides_of

from cribwright import CribwrightError, between, constant, draw, greatest, ln, quantity, reference
from cribwright.answers.judge import judge_key
from cribwright.variants.rerun import rework
from cribwright.working.expr.to_latex import formula_latex
from cribwright.working.expr.to_typed import typed_formula
from cribwright.working.model.blocks import Grid
from cribwright.working.units.parse import unit


def test_an_input_at_its_limit_is_neither_above_nor_below_it():
    problem = sample("""
        d = w.given("d", "d", between(1, 99), "mm")
        limit = quantity(round(d.magnitude), "mm")
        w.keep("order", str([d < limit, d <= limit, d >= limit, d > limit]))
        w.answer(w.step("r", "r", d / 2, "mm"), marks=1)
    """)
    orders = {reference(problem, settings={"d": str(d)}).values["order"] for d in range(1, 100)}
    assert orders == {"[False, True, True, False]"}


def test_a_quantity_is_not_silently_missing_from_a_set():
    problem = sample('w.given("teeth", "N", 20) in {20, 25}')
    with pytest.raises(CribwrightError, match=r"int\(x\)"):
        reference(problem)


@pytest.mark.parametrize("allowed", ["0.5", "quantity(0.5, 'K')", "quantity(0.5, 'degC')"])
def test_an_absolute_tolerance_is_a_difference_of_temperature(allowed):
    problem = sample(f"""
        T = w.given("T", "T", 20, "degC")
        w.answer(w.step("hot", "T_1", T + quantity(5, "K"), "degC"), marks=1, abs_tolerance={allowed})
    """)
    assert reference(problem).keys[0].abs_tol == pytest.approx(0.5)


def test_a_temperature_is_misread_by_a_share_of_its_reading():
    problem = sample('w.answer(w.read("T", "T", 50, "degC", accuracy=0.02), marks=1)')
    assert reference(problem).keys[0].rel_tol in (0.025, 0.03)  # 1.25 times 2%, rounded up


def test_zero_fahrenheit_prints_as_zero():
    problem = sample("""
        T = w.given("T", "T", 0, "degF")
        w.answer(w.step("absolute", "T_a", T, "K"), marks=1)
    """)
    assert reference(problem).stated_inputs() == {"T": "0"}


def test_a_difference_set_in_degrees_stays_a_difference():
    problem = sample("""
        rise = w.given("rise", "r", 10, "delta_degC")
        w.answer(w.step("twice", "t", 2 * rise, "K"), marks=1)
    """)
    assert reference(problem, settings={"rise": "20 degC"}).inputs["rise"] == 20


def test_an_empirical_formula_in_celsius_is_shown_turning_into_kelvin():
    problem = sample("""
        x = w.given("x", "x", 10)
        w.answer(w.step("T", "T", with_unit(2 * x, "degC"), "K"), marks=1)
    """)
    assert Calculator(sides_of(reference(problem), "T")[2]).whole() == pytest.approx(293.15)


def test_a_root_that_squaring_brings_in_is_not_taken():
    problem = sample("""
        a, x = w.given("a", "a", 2), w.symbol("x")
        w.answer(w.solve("x", x, w.equation(sqrt(x + a), x), root="smallest"), marks=1)
    """)
    assert reference(problem).values["x"] == pytest.approx(2)


def test_an_equation_that_only_its_square_satisfies_has_no_solution():
    problem = sample("""
        a, x = w.given("a", "a", -3), w.symbol("x")
        w.answer(w.solve("x", x, w.equation(sqrt(x), a)), marks=1)
    """)
    with pytest.raises(CribwrightError, match="no real solution"):
        reference(problem)


def test_a_variable_is_not_taken_as_positive_below_zero():
    problem = sample("""
        a, x = w.given("a", "a", 3), w.symbol("x")
        w.answer(w.integrate("area", "A", abs(x), x, (-a, a)), marks=1)
    """)
    with pytest.raises(CribwrightError, match="Split the algebra"):  # and not a key of 0 for 9
        reference(problem)


def test_a_pole_is_not_a_root():
    problem = sample('w.answer(w.root("x", "x", lambda x: (tan(x), x), (1, 2)), marks=1)')
    with pytest.raises(CribwrightError, match="jump"):
        reference(problem)


def test_an_impossible_mistake_on_the_last_step_is_left_out():
    problem = sample("""
        a = w.given("a", "a", between(2, 9))
        w.answer(w.step("r", "r", sqrt(a), mistakes={"Wrong sign.": sqrt(-a)}), marks=1)
    """)
    assert draw(problem, 1).keys[0].mistakes == ()


def test_a_stated_range_starts_at_its_low_end():
    values = between(0.5, 2.5, step=1).values(unit(""))
    assert [values[n] for n in range(len(values))] == [0.5, 1.5, 2.5]


def test_a_negative_angle_is_bracketed():
    problem = sample("""
        a, b = w.given("a", "a", 20, "deg"), w.given("b", "b", -30, "deg")
        w.answer(w.step("c", "c", cos(a - b)), marks=1)
    """)
    assert sides_of(reference(problem), "c")[2] == r"\cos(20^{\circ} - (-30^{\circ}))"


def test_an_angle_in_degrees_has_the_figures_that_a_calculator_needs():
    problem = sample("""
        angle = w.step("angle", "a", w.given("whole", "b", 600, "deg") / 7, "deg")
        w.answer(w.step("slope", "s", tan(angle)), marks=1)
    """)
    for whole in range(560, 625):
        numbers = sides_of(reference(problem, settings={"whole": str(whole)}), "slope")[2]
        slope = math.tan(math.radians(whole / 7))
        last_place = 10 ** (math.floor(math.log10(slope)) - 3)
        assert abs(Calculator(numbers).whole() - slope) <= 1.2 * last_place


def test_a_function_in_a_power_does_not_swallow_the_divisor():
    a, b = constant("a", 2), constant("b", 3)
    assert formula_latex(a ** (ln(b) / 2)) == r"a^{(\ln b)/2}"


def test_a_large_number_is_not_taken_for_a_fraction():
    assert typed_formula(quantity(213456789.123), []) == "213.4567891e6"


def test_a_zero_does_not_excuse_unlike_candidates():
    with pytest.raises(CribwrightError, match="Cannot compare"):
        greatest(0, quantity(1, "m"), quantity(1, "s"))


def test_an_integral_across_a_pole_is_refused():
    problem = sample("""
        a, x = w.given("a", "a", 3), w.symbol("x")
        w.answer(w.integrate("area", "A", 1 / x**2, x, (-a, a)), marks=1)
    """)
    with pytest.raises(CribwrightError, match="not finite"):
        reference(problem)


def test_a_difference_added_to_a_mean_is_a_temperature():
    problem = sample("""
        a, b, c = (w.given(name, name, value, "degC") for name, value in zip("abc", (80, 20, 40)))
        w.answer(w.step("T", "T", a - b + (b + c) / 2, "degC"), marks=1)
    """)
    assert reference(problem).keys[0].value == pytest.approx(90)


def test_a_large_count_can_be_asked_for_exactly():
    problem = sample(
        'w.answer(w.step("n", "n", 7 * w.given("k", "k", one_of(177, 179))), marks=1, tolerance=0)'
    )
    assert draw(problem, 1).keys[0].value in (1239, 1253)


def test_a_sample_in_celsius_prints_as_it_was_read():
    variant = reference(
        sample("""
        T = w.given("T", "T", [-5, 0, 20], "degC")
        w.table("readings", [T], "Readings")
        w.answer(w.step("mean", "m", T.mean(), "degC"), marks=1)
    """)
    )
    [grid] = [block for block in variant.question().blocks if isinstance(block, Grid)]
    assert grid.rows[0][1:] == ("$-5$", "$0$", "$20$")
    assert variant.keys[0].value == pytest.approx(5)


@pytest.mark.parametrize("formula", ["T.deviation()", "2 * T.deviation() / sqrt(3)"])
def test_a_deviation_is_no_temperature(formula):
    body = f"""
        T = w.given("T", "T", [10, 20, 30], "degC")
        w.answer(w.step("s", "s", {formula}, "degC"), marks=1)
    """
    with pytest.raises(CribwrightError, match="'s' is a difference"):
        reference(sample(body))


def test_a_range_may_be_in_celsius():
    problem = sample("""
        T, d = w.given("T", "T", 20, "degC"), w.given("d", "d", 30, "K")
        low, high = w.step("low", "L", T - d, "degC"), w.step("high", "H", T + d, "degC")
        w.answer([low, high], name="limits", symbol="T", form="range", marks=2)
        w.answer(w.step("trip", "U", high + d, "degC"), marks=1)
    """)
    variant = reference(problem)
    typed = ["-10 < T < 50", "263.15 K < T < 323.15 K", "14 °F < T < 122 °F", "-10 < T < 55"]
    assert [judge_key(x, variant.keys[0]).verdict for x in typed] == ["correct"] * 3 + ["incorrect"]
    carried = rework(problem, variant.inputs, {"limits": (-10.0, 55.0)})
    assert carried.ledger.worked["trip"] == pytest.approx(85)


LOOKUP = """
    table = Table("Oil", "Oil", {{"T": Column("T", "degC"), "k": Column("k", "")}}, [(-20, 3), (40, 9)])
    T = w.given("T", "T", {}, "degC")
    w.answer(w.lookup("k", table, find="k", where="T", equals=T), marks=1)
"""


def test_an_input_on_the_edge_of_a_table_can_be_drawn():
    assert draw(sample(LOOKUP.format(-20)), 1).keys[0].value == 3


def test_a_value_outside_a_table_is_named_in_its_unit():
    with pytest.raises(CribwrightError, match="T = 50 °C lies outside"):
        reference(sample(LOOKUP.format(50)))

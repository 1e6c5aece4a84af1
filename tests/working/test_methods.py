"""The standard methods, against SciPy, NumPy, printed tables and sums done by hand."""

import math

import numpy as np
import pytest
from scipy import integrate, linalg, optimize, stats
from tests.marker.scripts import marked
from tests.working.support import crib_of, followed, sample, sides_of, worked

from cribwright import CribwrightError, draw, reference
from cribwright.variants.draw import restore

THREE = """
    x, y, z = (w.symbol(s, "kN") for s in "xyz")
    P = w.given("p", "P", 1, "kN")
    sides = [(2*x + y - z, 8*P), (2*z - y, 3*x - 11*P), (y + 2*z, 2*x - 3*P)]
    equations = [w.equation(*each) for each in sides]
    for step in w.simultaneous({"x": x, "y": y, "z": z}, equations):
        w.answer(step, marks=1)
"""


def test_simultaneous_equations():
    variant = reference(sample(THREE))
    assert [key.value for key in variant.keys] == pytest.approx([2, 3, -1])
    assert "Eliminate $z$" in crib_of(variant)
    variant.check_routes()


@pytest.mark.parametrize(("z", "marks"), [("1", 1), ("2", 1), ("3", 1), ("7", 0)])
def test_the_last_unknown_follows_through_from_any_equation(z, marks):
    boxes = marked(THREE, {"x": "4", "y": "3", "z": z})  # the equations give z = 3, 2 and 1 in turn
    assert boxes["z"].marks == marks


def test_vector_and_complex_equations():
    variant = worked("""
        a, b = w.symbol("a"), w.symbol("b")
        both = w.equation(a * vector(1, 1, 0) + b * vector(1, -1, 0), vector(5, 1, 0))
        w.simultaneous({"a": a, "b": b}, [both])
        w.simultaneous({"c": a, "d": b}, [w.equation(a + 1j * b, 1), w.equation((2 - 1j) * a, b - 3)])
    """)
    assert (variant.values["a"], variant.values["b"]) == (3, 2)
    assert [variant.values[x] for x in "cd"] == pytest.approx(linalg.solve([[1, 1j], [2 - 1j, -1]], [1, -3]))
    crib_of(variant)


@pytest.mark.parametrize(
    ("second", "fault"),
    [
        ("w.equation(a * b, 1)", "not linear"),
        ("w.equation(2 * a + 2 * b, 4)", r"do not fix \$a\$"),
        ("", "2 unknowns, but 1"),
        ("w.equation(a, 1), w.equation(b, 5)", "No values satisfy"),
    ],
)
def test_equations_that_cannot_be_solved(second, fault):
    with pytest.raises(CribwrightError, match=fault):
        worked(
            'a, b = w.symbol("a"), w.symbol("b")\n'
            f'w.simultaneous({{"a": a, "b": b}}, [w.equation(a + b, 2), {second}])'
        )


def test_a_symbol_that_has_been_solved_for_is_put_in():
    body = """
    a, b = w.symbol("a"), w.symbol("b")
    first, second = w.equation(a + b, 5), w.equation(a - b, 1)
    w.answer(w.solve("a", a, w.eliminate(b, using=first, into=second)), marks=1)
    w.answer(w.solve("b", b, first), marks=1)
    """
    variant = reference(sample(body))
    assert [key.value for key in variant.keys] == [3, 2]
    assert followed(variant, a=4.0)["b"] == 1


def test_eigenvalues_and_mode_shapes():
    k, m = [[3, -1, 0], [-1, 2, -1], [0, -1, 3]], [[1, 0, 0], [0, 2, 0], [0, 0, 1]]
    variant = worked(f"""
        K, M = w.given("k", "K", {k}, "kN/m"), w.given("m", "M", {m}, "kg")
        values = w.eigenvalues("values", r"\\lambda", K, "1/s^2", mass=M)
        for n, value in enumerate(values):
            w.mode_shape(f"mode{{n}}", "x", K, value, mass=M)
    """)
    values, modes = linalg.eigh(1000 * np.array(k), m)
    assert variant.values["values"] == pytest.approx(values)
    for n in range(3):
        assert variant.values[f"mode{n}"] == pytest.approx(modes[:, n] / modes[0, n], abs=1e-9)
    crib_of(variant)


def test_a_mode_shape_follows_from_a_wrong_eigenvalue():
    body = 'A = w.given("a", "A", [[2, 1], [1, 2]])\nw.mode_shape("mode", "x", A, w.step("value", "l", {}))'
    assert followed(worked(body.format(3)), value=5.0)["mode"] == (1, 3)
    with pytest.raises(CribwrightError, match="not an eigenvalue"):
        worked(body.format(4))


def test_all_roots():
    variant = worked('s = w.symbol("s")\nw.solve("poles", s, w.equation(s * (s + 2), -5), root="all")')
    assert variant.values["poles"] == pytest.approx((-1 - 2j, -1 + 2j))
    assert r"\pm" in crib_of(variant)


def test_an_iteration_settles_on_the_root():
    variant = worked("""
        Re = w.step("re", "Re", 1e5)
        w.iterate("f", "f", lambda f: (2 * log10(0.001 / 3.7 + 2.51 / (Re * sqrt(f)))) ** -2, 0.02)
    """)

    def colebrook(re):
        return optimize.brentq(
            lambda f: f**-0.5 + 2 * math.log10(0.001 / 3.7 + 2.51 / re / f**0.5), 0.01, 0.1
        )

    assert variant.values["f"] == pytest.approx(colebrook(1e5))
    assert followed(variant, re=1e4)["f"] == pytest.approx(colebrook(1e4))
    assert "| $0.02$ | $0.02229$ | $0.02217$ | $0.02217$ |" in crib_of(variant)


def test_an_iteration_for_so_many_turns_and_one_that_runs_away():
    assert worked('w.iterate("x", "x", lambda x: (x + 2 / x) / 2, 1, times=2)').values["x"] == pytest.approx(
        17 / 12
    )
    with pytest.raises(CribwrightError, match="does not converge"):
        worked('w.iterate("x", "x", lambda x: 3 - x, 1)')


@pytest.mark.parametrize(
    ("coefficients", "forcing"),
    [
        ([1, 5, 6], "4 + 2 * t - exp(-t)"),
        ([1, 5, 6], "3 * exp(-2 * t)"),
        ([2, 4, 2], "exp(-t) + sin(3 * t)"),
        ([1, 2, 10], "2 * cos(t) - 3 * sin(2 * t)"),
        ([1, 0, 4], "cos(2 * t) + 5 * sin(2 * t)"),
        ([1, 3, 0], "2 + t"),
        ([2, 0, 0], "2 + t"),
        ([2, 3], "6 + cos(2 * t) + t"),
        ([2, -1], "0"),
    ],
)
def test_an_ode_agrees_with_numerical_integration(coefficients, forcing):
    initial = [1, -2][: len(coefficients) - 1]
    variant = worked(f"""
        t = w.symbol("t")
        y = w.ode("y", "y", t, {coefficients}, {forcing}, initial={initial})
        w.step("later", "y_1", at(y.solution, t, 0.8))
        w.symbolic(y.solution, in_terms_of=[t], marks=1)
    """)

    def rates(t, state):
        push = eval(forcing, {**vars(math), "t": t})
        return [*state[1:], (push - np.dot(coefficients[:0:-1], state)) / coefficients[0]]

    expected = integrate.solve_ivp(rates, (0, 0.8), initial, rtol=1e-9, atol=1e-11).y[0, -1]
    assert variant.values["later"] == pytest.approx(expected)
    assert eval(variant.keys[0].text.replace("^", "**"), {**vars(math), "t": 0.8}) == pytest.approx(expected)
    assert "+ -" not in crib_of(variant)


ODE = """
    t, R = w.symbol("t"), w.given("r", "R", 5)
    y = w.ode("y", "y", t, [1, R, 6], through=[(0, 0), (1, 1)])
    w.step("later", "y_1", at(y.solution, t, 2))
"""


def test_an_ode_follows_from_wrong_roots():
    assert worked(ODE).values["later"] == pytest.approx(math.exp(-2) + math.exp(-3))
    assert followed(worked(ODE), y_roots=(2.0, 3.0))["later"] == pytest.approx(math.exp(2) + math.exp(3))


def test_what_an_ode_refuses():
    with pytest.raises(CribwrightError, match=r"no formula in \$R\$"):
        worked(ODE + "    w.symbolic(y.solution, in_terms_of=[t, R], marks=1)")
    with pytest.raises(CribwrightError, match="The forcing may be"):
        worked('t = w.symbol("t")\nw.ode("y", "y", t, [1, 2], t * sin(t))')
    with pytest.raises(CribwrightError, match="Cannot add"):
        worked('t = w.symbol("t", "s")\nw.ode("y", "y", t, [1, 2])')


DATA = """
    x = w.given("x", "x", [10, 20, 30, 40, 50, 60], "kN")
    y = w.sample("y", "y", [each * quantity(0.1, "mm/kN") for each in x], "mm", scatter=0.3, step=0.01)
    w.table("data", [x, y], "Readings")
    w.answer(w.step("mean", "m", y.mean(), "mm"), marks=1)
    w.step("deviation", "s", y.deviation(), "mm")
    w.answer(w.regression("line", x, y).slope, marks=1)
"""


def test_a_sample_is_printed_restored_and_fitted():
    problem = sample(DATA)
    variant = draw(problem, 1)
    [table] = [block for block in variant.question().blocks if hasattr(block, "rows")]
    x, y = ([float(cell.strip("$")) for cell in row[1:]] for row in table.rows)
    line, results = stats.linregress(x, y), followed(variant)
    assert (results["line_slope"], results["line_intercept"]) == pytest.approx((line.slope, line.intercept))
    assert (results["mean"], results["deviation"]) == pytest.approx((np.mean(y), np.std(y, ddof=1)))
    assert restore(problem, variant.inputs).values == variant.values != draw(problem, 2).values
    assert r"\Sigma y" in crib_of(variant)


def test_a_sample_has_its_mean_and_scatter():
    variant = worked('w.sample("y", "y", 50, "mm", scatter=2, step=0.1, size=400)')
    readings = 1000 * np.array(list(variant.inputs.values()))
    assert (readings.mean(), readings.std()) == pytest.approx((50, 2), abs=0.3)


def test_the_distributions_agree_with_printed_tables():
    variant = worked("""
        w.normal("a", "P", below=1.96), w.normal("b", "P", below=-1), w.normal("c", "P", above=-0.5)
        w.normal("d", "P", above=2), w.normal("z", "z", probability=0.95)
        w.student_t("t", "t", 8, tail=0.025)
    """)
    assert list(variant.values.values()) == pytest.approx(
        [0.975, 0.1587, 0.6915, 0.0228, 1.6449, 2.306], abs=5e-5
    )
    normal, student = (datum.body for datum in variant.question().data)
    assert (normal.rows[12][4], student.rows[9][:4]) == ("0.8907", ("10", "1.372", "1.812", "2.228"))


def test_the_nearest_entry_of_the_normal_table_earns_the_marks():
    body = '\n    w.answer(w.normal("p", "P", above=w.given("z", "z", 2.7349)), marks=1)'
    assert marked(body, {"p": "0.0032"})["p"].marks == 1  # 1 - 0.9968, where the exact value is 0.00312


STEAM = """
    columns = {"p": Column("p", "MPa"), "T": Column("T", "degC"), "h": Column("h", "kJ/kg")}
    rows = [(1, 300, 3050), (1, 400, 3260), (2, 300, 3020), (2, 400, 3250)]
    steam = Table("Steam", "Superheated", columns, rows, two_way=True)
    p, T = w.given("p", "p", {}, "MPa"), w.given("t", "T", 320, "degC")
    w.lookup("h", steam, find="h", where=("p", "T"), equals=(p, T))
"""


def test_double_interpolation():
    variant = worked(STEAM.replace("{}", "1.5"))
    assert [followed(variant)[x] for x in ("h_low", "h_high", "h")] == pytest.approx([3092, 3066, 3079])
    assert sides_of(variant, "h")[2].replace(" ", "") == r"3092+\frac{1.5-1}{2-1}\times(3066-3092)"
    assert variant.question().data[0].body.rows[1][2:] == ("$3020$", "$3250$")
    assert followed(worked(STEAM.replace("{}", "2"))) == {"h": pytest.approx(3066)}
    with pytest.raises(CribwrightError, match="outside the table"):
        worked(STEAM.replace("{}", "3"))


def test_temperatures_are_summed_as_they_are_read():
    variant = worked("""
        T = w.given("t", "T", [20.5, 21, 23], "degC")
        w.step("mean", "m", T.mean(), "degC")
        w.answer(w.step("deviation", "s", T.deviation(), "K"), marks=1)
    """)
    assert sides_of(variant, "mean")[2:] == [r"\frac{64.5}{3}", r"21.5\,\mathrm{{}^{\circ}C}"]
    assert (variant.keys[0].value, variant.keys[0].rel_tol) == (pytest.approx(1.75**0.5), 0.01)

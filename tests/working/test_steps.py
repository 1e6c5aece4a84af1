import math

import pytest
from tests.working.support import FIRST_LINE, flattened, lines_of, sample, sides_of

from cribwright import reference
from cribwright.errors import DimensionError, ProblemError
from cribwright.variants.draw import draw
from cribwright.working.calculus import sympy_bridge
from cribwright.working.model.blocks import Answer, Figure, Grid, Line, Part, Prose

GIVENS = """F = w.given("force", "F", 2, "kN"); L = w.given("length", "L", 50, "mm")\n"""


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('w.step("x", "x", F + L, "N")', "Cannot add a force and a length"),
        (
            'w.step("p", "p", F / L**2, "mm")',
            "'p' works out as a pressure or stress, but 'mm' is for a length",
        ),
        ('w.step("p", "p", F / L)', "it has no unit"),
        ('w.step("x", "x", ln(L))', "needs a pure number"),
        ("w.require(L < 5)", "Give the number its unit"),
        ('w.step("x", "x", L.in_("kg"))', "cannot be given in 'kg'"),
        ('w.given("x", "x", between(F, 2 * F, step=1), "mm")', "This is a force"),
    ],
)
def test_a_wrong_dimension_is_an_error_at_the_authors_line(line, words):
    with pytest.raises(DimensionError) as caught:
        reference(sample(GIVENS + line))
    assert f"sample.py, line {FIRST_LINE + 1}: " in str(caught.value)
    assert words in str(caught.value)
    assert line in str(caught.value)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('w.step("force", "x", F, "N")', "used twice"),
        ('w.step("x", "x", sqrt(-F / F))', "no finite value"),
        ('w.step("x", "x", L ^ 2, "m^2")', "Write a power as x**2"),
        ('w.step("x", "x", Lenght, "m")', "NameError"),
        ('w.step("x", "x", L, "furlongz")', "furlongz"),
        ('w.step("x", "x", 2 * L, "m", tidy=3 * L)', "not the same formula"),
        ('w.given("x", "x", between(L, 2 * L), "mm")', "needs its step"),
        ("w.answer(2 * L, marks=1)", "result of a step"),
        ('w.choice("c", "maybe", ["yes", "no"], marks=1)', "not among the options"),
        ('w.written("t", ["one point"], marks=2)', "cannot be earned"),
        ('w.text("{{ lenght }}"); w.written("t", ["a"])', "Did you mean 'length'?"),
        ('w.answer(w.step("x", "x", L, "m"), marks=1); w.text("It is {{ x }}.")', "print an answer"),
        ('w.text("\\omega")', "Put r before"),
        ('w.root("x", "x", lambda x: (x**2, -1), (0, 1))', "do not cross"),
        (
            'x = w.step("x", "x", L * w.symbol("k")); w.symbolic(x, in_terms_of=[L], marks=1)',
            "still holds $k$",
        ),
    ],
)
def test_an_authors_error_says_where_and_what_to_do(line, words):
    with pytest.raises(ProblemError) as caught:
        reference(sample(GIVENS + line)).solution()
    assert f"sample.py, line {FIRST_LINE + 1}: " in str(caught.value)
    assert words in str(caught.value)


def test_fractional_powers_keep_their_dimensions():
    variant = reference(
        sample("""
        P, R, E = w.given("P", "P", 1, "kN"), w.given("R", "R", 10, "mm"), w.given("E", "E", 100, "GPa")
        w.step("odd", "x", R**0.54 * R**0.46, "mm")
        w.answer(w.step("a", "a", (3 * P * R / (4 * E)) ** (1 / 3), "mm"), marks=1)""")
    )
    assert variant.values == pytest.approx({"odd": 0.01, "a": 7.5e-11 ** (1 / 3)})


LOOKUP = """
rows = [(0.2, 0.88191), (0.3, 1.3044), (0.4, 1.767)]
table = Table("T", "Load", {"e": Column("e"), "w": Column("W", figures=3)}, rows)
W = w.given("load", "W", 1.25)
w.answer(w.lookup("e", table, find="e", where="w", equals=W), marks=1)
"""


def test_a_lookup_interpolates_between_the_rows_as_printed():
    variant = reference(sample(LOOKUP))
    assert variant.values["e"] == pytest.approx(0.2 + 0.1 * (1.25 - 0.882) / (1.30 - 0.882))
    assert sides_of(variant, "e")[2] == r"0.2 + \frac{1.25 - 0.882}{1.3 - 0.882} \times (0.3 - 0.2)"
    [datum] = variant.question().data
    assert datum.body.rows[0] == ("$0.2$", "$0.882$")


def test_a_lookup_takes_an_exact_row_and_refuses_to_extrapolate():
    assert reference(sample(LOOKUP), settings={"load": "1.3"}).values["e"] == 0.3
    with pytest.raises(ProblemError, match="lies outside the table"):
        reference(sample(LOOKUP), settings={"load": "2"})


def test_roots_and_optima():
    variant = reference(
        sample("""
        L = w.given("length", "L", 90, "mm")
        w.root("fixed_point", "x", lambda x: (cos(x), x), (0, 1))
        w.optimum("end", "x", lambda x: x, (2, 5), seek="least")
        w.optimum("higher_peak", "x", lambda x: x * sin(x), (0, 9))
        w.answer(w.optimum("cut", "x", lambda x: x * (L - 2 * x) ** 2, (0, L / 2), "mm"), marks=1)""")
    )
    expected = {"fixed_point": 0.7390851332, "end": 2, "higher_peak": 7.9786657, "cut": 0.015}
    assert variant.values == pytest.approx(expected, rel=1e-6)


DERIVATION = r"""
k = w.given("k", "k", between(2, 9), reference=3)
g = w.given("g", "g", 9.81, "m/s^2")
T, S, t = w.symbol("T", "N"), w.symbol("S", "N"), w.symbol("t", "s")
U = w.symbol("U", "N")
balance = w.equation(T + S + U, 0)
lever = w.equation(U, k * S)
ratio = w.solve("ratio", T / S, w.eliminate(U, using=lever, into=balance))
w.symbolic(ratio, in_terms_of=[k], marks=1, mistakes={"sign": 1 + k, "the same": -k - 1})
drop = w.step("drop", "x", g * t**2 / 2)
speed = w.differentiate("speed", "v", drop, t)
w.step("speed_at_2", "v", at(speed, t, quantity(2, "s")), "m/s")
w.integrate("drop_by_2", "x", speed, t, (0, quantity(2, "s")), "m")
x = w.symbol("x")
quadratic = w.equation(x**2 + 2 * k**2, 3 * k * x)
w.solve("low", x, quadratic, root="smallest")
w.solve("high", x, quadratic, root="largest")
"""


def test_a_derivation_is_shown_line_by_line():
    variant = reference(sample(DERIVATION))
    expected = {"ratio": -4, "speed_at_2": 19.62, "drop_by_2": 19.62, "low": 3, "high": 6}
    assert variant.values == pytest.approx(expected)
    tagged = [(line.tag, " = ".join(" ".join(side) for side in line.sides)) for line in lines_of(variant)[:3]]
    assert tagged == [("(1)", "T + S + U = 0"), ("(2)", r"U = k\,S"), ("(3)", r"T + S + k\,S = 0")]
    [key] = variant.keys
    assert (key.value, key.samples, key.box.variables) == ("-1 - k", {"k": 3}, ("k",))
    assert [mistake.advice for mistake in key.mistakes] == ["sign"]


def test_sympy_runs_once_a_problem(monkeypatch):
    problem = sample(DERIVATION)
    reference(problem)
    monkeypatch.setattr(sympy_bridge, "work", None)
    variants = [draw(problem, seed) for seed in range(5)]
    assert [x.values["ratio"] for x in variants] == [-1 - x.inputs["k"] for x in variants]


@pytest.mark.parametrize(("load", "relation", "verdict"), [("9", ">", "It yields."), ("2", "<", "It holds.")])
def test_a_comparisons_wording_follows_the_numbers(load, relation, verdict):
    problem = sample("""
        F = w.given("load", "F", 1, "kN")
        w.compare(F, quantity(5, "kN"), above="It yields.", below="It holds.")
        w.written("why", ["a"])""")
    line, prose, _ = reference(problem, settings={"load": load}).solution().blocks
    assert (line.relation, prose.text) == (relation, verdict)


WHOLE = """
class Blank:
    def svg(self): return "<svg/>"
@formula("Sections", "Area", "A", d=("d", "m"))
def area(d): return pi * d**2 / 4
D = w.given("bore", "D", 20, "mm")
w.text("A bore of {{ bore }}, or ${{ bore= }}$: see {{ second }}.")
w.sketch("hint", Blank(), "Hint")
w.figure("second", Blank(), "The bore")
with w.part("First"):
    A = w.step("area", "A", area(D), "mm^2")
    w.answer(A, marks=2)
    w.trials({"Size": "mm", "Fits": ""}, [[D, "yes"]], chosen=0)
with w.part():
    with w.part("Second"):
        w.choice("fit", "tight", ["tight", "loose"], marks=1)
        w.written("reason", ["It is {{ area }}.", ("More", 2)])
"""


def test_parts_nest_and_add_up_their_marks():
    question = reference(sample(WHOLE)).question(3)
    blocks = list(flattened(question.blocks))
    assert [(x.label, x.marks) for x in blocks if isinstance(x, Part)] == [("(a)", 2), ("(b)", 4), ("(i)", 4)]
    assert [x.label for x in blocks if isinstance(x, Answer)] == ["Q3(a)", "Q3(b)(i).1", "Q3(b)(i).2"]
    assert question.marks == 6
    assert blocks[0].text == "A bore of $20\\,\\mathrm{mm}$, or $D = 20\\,\\mathrm{mm}$: see Fig.\u00a03.1."


def test_a_question_holds_nothing_of_its_solution():
    variant = reference(sample(WHOLE))
    blocks = list(flattened(variant.question().blocks))
    assert {type(block) for block in blocks} == {Prose, Figure, Part, Answer}
    assert "314" not in repr(variant.question())
    solution = list(flattened(variant.solution().blocks))
    assert {Line, Grid} <= {type(block) for block in solution}
    assert solution[-1].key.scheme[0].text == f"It is ${100 * math.pi:.1f}\\,\\mathrm{{mm^{{2}}}}$."


def test_a_formula_prints_with_the_callers_symbols_and_joins_the_data_sheet():
    variant = reference(sample(WHOLE))
    assert sides_of(variant, "area")[1] == r"\frac{\pi\,D^{2}}{4}"
    assert [x.body.sides for x in variant.question().data] == [(("A",), (r"\frac{\pi\,d^{2}}{4}",))]
    assert reference(sample(WHOLE.replace("area(D)", "area.unlisted(D)"))).question().data == ()


def test_a_table_interpolates_for_a_formula_without_joining_the_data_sheet():
    body = LOOKUP.replace('w.lookup("e", table, ', 'w.step("e", "e", table.interpolate(').replace(
        "=W)", "=W))"
    )
    variant = reference(sample(body))
    assert variant.values["e"] == pytest.approx(0.2 + 0.1 * (1.25 - 0.882) / (1.30 - 0.882))
    assert variant.question().data == ()

"""A paper and its key come from the same working, and its draw is fair."""

import pytest
from tests.marker.scripts import marked
from tests.working.support import HEAD, crib_of, sample, sides_of

from cribwright import CribwrightError, draw, reference
from cribwright.variants.check import check
from cribwright.variants.draw import restore
from cribwright.variants.repeatable import check_repeats_elsewhere
from cribwright.working.api.loading import problem_from_source

ASK = '    w.text(f"Double {x}.")\n    w.answer(w.step("m", "m", 2 * number(x)), marks=1)\n'


def findings(body, variants=3):
    return check(sample(body), variants, lambda variant: None)


@pytest.mark.parametrize(
    ("top", "line"),
    [
        ("import random", "x = random.randint(1, 10**6)"),
        ("import random\nrandom.seed(1)", "x = random.randint(1, 10**6)"),
        ("import random\nX = random.randint(1, 10**6)", "x = X"),
        ("seen = []", "x = seen.append(1) or len(seen)"),
    ],
)
def test_a_working_whose_runs_differ_is_refused(top, line):
    problem = problem_from_source(f"{top}\n{HEAD}    {line}\n{ASK}", "sample.py")
    with pytest.raises(CribwrightError, match=r"w\.sample\(\), never with random"):
        draw(problem, 1)


def test_one_that_differs_only_in_a_new_process_is_refused():
    steady = problem_from_source(
        f"import random\n{HEAD}    x = random.Random(1).randint(1, 99)\n{ASK}", "a.py"
    )
    unsteady = problem_from_source(f"{HEAD}    x = hash('word') % 99991 + 1\n{ASK}", "b.py")
    with pytest.raises(CribwrightError, match=r"b\.py: .* in a new process"):
        check_repeats_elsewhere([steady, unsteady])


def test_a_run_knows_whether_it_gives_the_stored_keys():
    problem = sample("""
        a, x = w.given("a", "a", between(2, 999)), w.symbol("x")
        w.symbolic(w.step("y", "y", a * x), in_terms_of=[x], marks=1)
        w.written("why", ["A point."])
    """)
    first, second = draw(problem, 1), draw(problem, 2)
    assert restore(problem, first.inputs).gives(first.keys)
    assert not restore(problem, first.inputs).gives(second.keys)


ROOTS = """
    x = w.symbol("x", "{unit}")
    one = quantity(1, "{unit}")
    w.answer(w.solve("root", x, w.equation(x**2 + x * one, 6 * one**2), "{unit}", root={root}), marks=1)
"""


@pytest.mark.parametrize(
    ("unit", "root", "marks", "warned"),
    [("", None, 1, True), ("m", None, 0, True), ("", "'positive'", 0, False)],
)
def test_no_root_is_dropped_in_silence(unit, root, marks, warned):
    body = ROOTS.format(unit=unit, root=root)
    assert marked(body, {"root": "-3"})["root"].marks == marks
    assert any("another root" in x for x in findings(body).warnings) == warned
    assert ("Another root, $-3" in crib_of(reference(sample(body)))) == warned


def test_two_boxes_of_a_part_never_accept_one_number_by_chance():
    problem = sample("""
        a, b = w.given("a", "a", between(1, 3)), w.given("b", "b", between(1, 3))
        for name, formula in {"p": 2 * a, "q": 2 * b, "always": 2.001 * a}.items():
            w.answer(w.step(name, "x", formula), marks=1)
    """)
    pairs = {tuple(draw(problem, seed).inputs.values()) for seed in range(40)}
    assert pairs == {(a, b) for a in (1, 2, 3) for b in (1, 2, 3) if a != b}


def test_the_box_for_a_reading_refuses_the_wrong_curve():
    problem = sample("""
        gap = w.given("gap", "g", one_of(0.04, 0.2))
        J = w.read("j", "J", 1, accuracy=0.03)
        w.mistake("That is the next curve.", 1 + gap)
        w.answer(J, marks=1)
        w.answer(w.step("later", "k", 5 * J**9), marks=1, tolerance=0.305)
    """)
    assert {draw(problem, seed).inputs["gap"] for seed in range(10)} == {0.2}


HIDDEN = """
    p = w.given("p", "p", between(2, 9), hidden={})
    a = w.given("a", "a", p**2)
    w.text("Find the root of {{{{ a }}}}.")
    w.answer(w.step("root", "r", {}), marks=1, tolerance=0)
"""


def test_an_input_need_not_be_printed_if_it_is_hidden_or_only_sets_others():
    assert not findings(HIDDEN.format(False, "sqrt(a)")).failures
    assert not findings(HIDDEN.format(True, "p")).failures
    assert "never gives the input 'p'" in str(findings(HIDDEN.format(False, "float(p)")).failures)
    with pytest.raises(CribwrightError, match="hidden input"):
        reference(sample(HIDDEN.format(True, "p") + '    w.text("{{ p }}")'))


def test_a_question_that_asks_for_six_figures_is_worked_at_six():
    body = """
    a = w.given("a", "a", between(2, 99), reference=2)
    w.text("{{ a }}")
    x = w.step("x1", "x_1", (7 + a / 7) / 2)
    w.answer(w.step("x2", "x_2", (x + a / x) / 2), marks=1, tolerance=0.00001, significant_figures=6)
    """
    assert findings(body, 10).rejection_rate == 0
    variant = reference(sample(body))
    assert (sides_of(variant, "x1")[-1], sides_of(variant, "x2")[-1]) == ("3.64286", "2.09594")


def test_figures_that_a_part_keeps_narrow_its_tolerances():
    body = """
    with w.part("", figures={}):
        a, b = w.step("a", "a", number(12.34)), w.step("b", "b", number(10.56))
        w.answer(w.step("d", "d", a - b), marks=1)
    """
    assert [reference(sample(body.format(n))).keys[0].rel_tol for n in (0, 5)] == [0.06, 0.01]

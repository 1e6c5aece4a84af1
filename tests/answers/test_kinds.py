"""Each kind of answer, from the author's call to the marks. Expected values are worked by hand."""

from functools import cache
from pathlib import Path

import pytest

from cribwright import judge
from cribwright.answers.judge import judge_key
from cribwright.answers.kinds import KINDS, kind_of
from cribwright.answers.rules import Rules
from cribwright.errors import InputError, ProblemError
from cribwright.exam.store.key_json import read_frame, read_keys, write_keys
from cribwright.marker.sitting.mark_question import mark_question
from cribwright.variants.check import check
from cribwright.variants.draw import reference
from cribwright.working.api.loading import load_problem, problem_from_source

RIGHT = {
    "impedance": "3+j4",
    "current": "1.2-1.6j",
    "lag": "-306.9",
    "series_formula": "R - j/(wC)",
    "matrix": "[800 -400; -400 400]",
    "mode": "(3, 4)",
    "load": "(-4, 8)",
    "frequencies": "30, 10",
    "spacing": "20",
    "safe": "4 < M < 16",
    "under": "W < 5",
    "motion_formula": "ma + kx = 0",
    "acceleration_formula": "-kx/m",
    "free_formula": "C sin(10t + phi)",
    "energy_formula": "200x^2 + C",
    "nature": "stable; linear",
    "response": "Sinusoidal",
}


@cache
def variant(name):
    return reference(load_problem(Path(__file__).parent / "problems" / f"{name}.py"))


def marked(name, **typed):
    made = variant(name)
    answers = {key.box.label(1): typed.get(key.box.name, "") for key in made.keys}
    boxes = mark_question(made.problem, made.inputs, made.keys, answers).boxes
    return {box.key.box.name: box for box in boxes}


def outcomes(name, **typed):
    return [(box.verdict, box.marks) for x, box in marked(name, **typed).items() if x in typed]


def written(body):
    source = (
        "from cribwright import *\n@problem('p', title='p')\ndef working(w):\n"
        "    a = w.given('a', 'a', between(2, 9), '', reference=3)\n    w.text('{{ a }}')\n"
        f"    s, x = w.step('s', 's', 2 * a), w.symbol('x')\n    {body}\n"
    )
    return problem_from_source(source, "p.py")


def test_a_right_script_earns_everything():
    assert {name: box.verdict for name, box in marked("every_kind", **RIGHT).items()} == dict.fromkeys(
        RIGHT, "correct"
    )


def test_the_sample_has_every_new_kind():
    assert KINDS.keys() - {key.box.kind for key in variant("every_kind").keys} == {"choice", "written"}


def test_keys_read_back_from_the_store():
    keys = variant("every_kind").keys
    text, frames = write_keys(keys)
    assert read_keys(text, lambda name: read_frame(frames[name])) == keys


@pytest.mark.parametrize(
    "rules",
    [
        Rules(),
        Rules(decimal_comma=True),
        Rules(decimal_comma=False),
        Rules(significant_figures=2, unit_required=True),
    ],
)
def test_the_text_of_each_key_earns_its_marks(rules):
    for key in variant("every_kind").keys:
        found = judge_key(kind_of(key.box).earning_text(key, rules), key, rules)
        assert found.verdict == "correct", found.reason


def test_hints_for_a_pen_name_no_keys_to_press():
    for key in variant("every_kind").keys:
        assert not any("`" in hint for hint in kind_of(key.box).hints(key.box, typed=False))


def test_it_passes_check():
    assert not check(variant("every_kind").problem, 4, lambda made: None).failures


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ({"impedance": "6+8j", "current": "1∠-53.1°"}, [("incorrect", 0), ("carried", 2)]),
        ({"impedance": "3-4j", "current": "2∠53.1°"}, [("incorrect", 1), ("carried", 2)]),
        ({"impedance": "6+8j", "current": "3∠-53.1°"}, [("incorrect", 0), ("incorrect", 0)]),
        ({"matrix": "[800 400; 400 400]", "load": "20i + 16j"}, [("incorrect", 0), ("carried", 2)]),
        ({"frequencies": "35, 10", "spacing": "25"}, [("incorrect", 1), ("carried", 1)]),
        (
            {"frequencies": "30 and 8", "safe": "4<M<25", "under": "<4"},
            [("incorrect", 1), ("carried", 2), ("carried", 1)],
        ),
        ({"frequencies": "8, 30", "free_formula": "P sin 8t + Q cos 8t"}, [("incorrect", 1), ("carried", 2)]),
        ({"motion_formula": "a = kx/m", "acceleration_formula": "kx/m"}, [("incorrect", 1), ("carried", 1)]),
        ({"nature": "linear, damped, stable", "response": "decaying"}, [("incorrect", 1.5), ("carried", 1)]),
        ({"frequencies": "100, 900", "spacing": "800"}, [("incorrect", 0), ("carried", 1)]),
        ({"frequencies": "30, 50", "spacing": "-20"}, [("incorrect", 1), ("carried", 1)]),
        ({"nature": "linear", "response": "decaying"}, [("incorrect", 1), ("incorrect", 0)]),
    ],
)
def test_an_error_costs_once(typed, wanted):
    assert outcomes("every_kind", **typed) == wanted


def test_common_slips_are_named():
    assert marked("every_kind", current="2∠53.1°")["current"].diagnosis.kind == "conjugate"
    assert marked("every_kind", load="(4, -8)")["load"].diagnosis.kind == "sign"


def test_one_frequency_typed_twice_earns_one_box():
    assert outcomes("unordered_pair", one_frequency="2", other_frequency="1") == [("correct", 2)] * 2
    assert outcomes("unordered_pair", one_frequency="1", other_frequency="1.00") == [
        ("correct", 2),
        ("incorrect", 0),
    ]
    assert outcomes("unordered_pair", one_frequency="2", other_frequency="2") == [
        ("incorrect", 0),
        ("correct", 2),
    ]
    assert outcomes("unordered_pair", one_frequency="3", other_frequency="3") == [("incorrect", 0)] * 2


def test_a_word_cannot_hedge_with_its_caption():
    (key,) = reference(written("w.choice('flow', 'laminar', marks=1, caption='Laminar or turbulent')")).keys
    assert [judge_key(x, key).verdict for x in ("laminar", "laminar, turbulent")] == ["correct", "review"]


def test_a_direction_wraps_round():
    assert [outcomes("angle", direction=x) for x in ("-10", "10")] == [[("correct", 1)], [("incorrect", 0)]]


@pytest.mark.parametrize(("period", "verdict"), [("None", "review"), ("0", "incorrect"), ("360", "correct")])
def test_any_other_angle_wraps_only_if_its_author_says(period, verdict):
    (key,) = reference(
        written(f"w.answer(w.step('twist', 't', quantity(70, 'deg') * a, 'deg'), marks=1, period={period})")
    ).keys
    assert judge_key("-150", key).verdict == verdict


@pytest.mark.parametrize(
    ("box", "typed", "verdict"),
    [
        ("general_formula", "Ae^(-3t) + Be^(-8t)", "correct"),
        ("general_formula", "C1 e^(-8t) + C2 e^(-3t)", "correct"),
        ("general_formula", "Ae^(3t) + Be^(8t)", "incorrect"),
        ("solution_formula", "1.4(e^(-8t) - e^(-3t))", "correct"),
        ("solution_formula", "-1.4e^(-3t)", "incorrect"),
        ("solution_formula", "A(e^(r1 t) - e^(r2 t))", "review"),
    ],
)
def test_a_general_solution_and_a_particular_one(box, typed, verdict):
    assert marked("ode_constants", **{box: typed})[box].verdict == verdict


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("12(1-e^(-500t))", "correct"),
        ("V(1-e^(-t/tau))", "correct"),
        ("12", "incorrect"),
        ("12(1+e^(-500t))", "incorrect"),
    ],
)
def test_a_fast_transient(typed, verdict):
    assert marked("rc_transient", charge_formula=typed)["charge_formula"].verdict == verdict


def test_check_fails_a_key_with_a_term_that_never_shows():
    assert not check(variant("rc_transient").problem, 3, lambda made: None).failures
    hidden = written("w.symbolic(w.step('y', 'y', a + 1e-30 * sin(x)), in_terms_of=[x], marks=1)")
    assert any("cannot be told from" in fault for fault in check(hidden, 2, lambda made: None).failures)


@pytest.mark.parametrize(
    ("body", "remedy"),
    [
        ("w.answer([s, a], marks=1)", "needs a name"),
        ("w.answer(s, marks=1, form='any scale')", "is for a vector"),
        ("w.answer(s, marks=1, form='unordered')", "'any order'"),
        ("w.answer([s, a], name='r', marks=1, form='range')", "lower end first"),
        ("w.answer([None, None], name='r', marks=1, form='range')", "One of its ends"),
        ("w.answer([s, a], name='r', marks=1, period=360)", "one real number"),
        ("w.symbolic(w.equation(x, a), in_terms_of=[x], marks=1)", "needs a name"),
        ("w.symbolic(s, in_terms_of=[x], arbitrary=[a], marks=1)", "w.symbol"),
        ("w.choice('c', [], ['p', 'q'], marks=1)", "none of these"),
        ("w.choice('c', ['r'], ['p', 'q'], marks=1)", "not among the options"),
    ],
)
def test_a_wrong_call_names_the_remedy(body, remedy):
    with pytest.raises(ProblemError, match=remedy):
        reference(written(body))


def test_the_keys_that_judge_takes():
    assert judge("3, 2", {2, 3}).verdict == judge("[1 2]", [1, 2]).verdict == "correct"
    assert judge("3, 2", (2, 3)).verdict == "incorrect"
    assert judge("[1 2; 3 4]", [[1, 2], [3, 4]]).value == ((1, 2), (3, 4))
    assert judge("-10", 350, "deg").verdict == "incorrect"
    assert judge("1", 13, "h", period=12).verdict == "correct"
    assert judge("x + y = 1", "y = 1 - x").verdict == "correct"
    for key in ([[1, 2], [3]], (1, "a"), (), {float("nan")}):
        with pytest.raises(InputError):
            judge("1", key)


@pytest.mark.parametrize(
    "typed", ["4.73*(10^4)", "(4.73)(10^4)", "(4.73e4)", "-(-4.73)*10^(4)", "4.73/10^-4"]
)
def test_brackets_do_not_hide_the_figures(typed):
    assert judge(typed, 47300, significant_figures=3).verdict == "correct"
    assert judge(typed, 47300, significant_figures=4).code == "wrong_precision"


@pytest.mark.parametrize("typed", ["1e20", "1e30", "-1e200"])
def test_a_huge_angle_does_not_fit_every_direction(typed):
    """Each power of ten from 1000 up is 280° past a whole turn."""
    assert {judge(typed, key, "deg", period=360).verdict for key in (10, 135, 200)} == {"incorrect"}


@pytest.mark.parametrize(
    "typed", ["10 A lagging at 30°", "10∠30° lagging A", "10∠30° A Lagging", "10∠30° clockwise"]
)
def test_a_word_of_sense_may_turn_the_angle_of_a_phasor_but_not_its_size(typed):
    assert judge(typed, 8.66 - 5j, "A").verdict == "review"
    assert judge(typed, -8.66 - 5j, "A").verdict == "incorrect"


@pytest.mark.parametrize(
    ("typed", "key", "verdict"),
    [
        ("5 N at 53.1°", (3, 4), "review"),
        ("5∠53.1°", (3, 4, 0), "review"),
        ("5∠53.1°", (3, 4, 2), "incorrect"),
        ("5∠36.9°", (3, 4), "incorrect"),
        ("5", (5, 0), "incorrect"),
        ("0", (0, 0, 0), "review"),
        ("0", (3, 4), "incorrect"),
    ],
)
def test_a_vector_that_is_right_in_another_form_goes_to_review(typed, key, verdict):
    assert judge(typed, key, "N").verdict == verdict


@pytest.mark.parametrize(("typed", "key"), [("1 ± 3/2", {2.5, -0.5}), ("2e3 ± 1e3", {1000, 3000})])
def test_a_fraction_or_a_power_of_ten_may_follow_plus_or_minus(typed, key):
    assert judge(typed, key).verdict == "correct"


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [("3x + 6 = 0", "review"), ("x = -s/3", "review"), ("3x = 6", "incorrect"), ("x + 6 = 0", "incorrect")],
)
def test_an_equation_with_the_values_put_in_goes_to_review(typed, verdict):
    problem = written("w.symbolic(w.equation(a * x + s, 0), name='e', in_terms_of=[a, s, x], marks=1)")
    assert judge_key(typed, reference(problem).keys[0]).verdict == verdict


@pytest.mark.parametrize(
    ("typed", "key", "verdict"),
    [
        # (s + 1)(s² + 2s + 3) for (s + 1)(s² + s + 4)
        ("s^3 + 3s^2 + 5s + 3 = 0", "s^3 + 2*s^2 + 5*s + 4 = 0", "review"),
        ("s = -1", "s^3 + 2*s^2 + 5*s + 4 = 0", "review"),
        ("1 + 4/(s(s^2 + 2s + 5)) = 0", "s^3 + 2*s^2 + 5*s + 4 = 0", "correct"),
        ("(s + 2)(s + 3) = 0", "s^3 + 5*s^2 + 6*s = 0", "review"),
        ("-x(x - 5)/2 = 0", "x = 5", "review"),
        ("(x - 1)(x - 0.429) = 0", "7*x^2 - 10*x + 3 = 0", "correct"),
        ("x = 0.333", "3*x = 1", "correct"),
    ],
)
def test_every_root_of_a_polynomial_counts(typed, key, verdict):
    assert judge(typed, key).verdict == verdict

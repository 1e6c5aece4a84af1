import csv
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from cribwright.answers.judge import judge, judge_key, matches, read
from cribwright.working.model.keys import Box, Key

# key: the answers that are correct, incorrect, and for review
CASES = {
    "2/3*m*V^2": (
        [
            "2/3 m V^2",
            "2/3mV^2",
            "⅔mV²",
            "0.667 m V^2",
            "E = 2mV**2/3",
            r"\frac{2}{3}mV^{2}",
            "2/3 x m x V^2",
            "mV^2/1,5",
        ],
        ["1/2 m V^2", "0.7mV^2", "2/3 m V", "2/3 (mV)^2", "-2/3mV^2", "0"],
        [
            "2/3 m u^2",
            "2/3mV2",
            "2/3 m V^",
            "mV^2 or 2/3mV^2",
            "9^9^9^9",
            "__import__('os')",
            "#NAME?",
            "2/3mV^2 = 40",
        ],
    ),
    "A*D/(B*E)": (
        ["AD/(BE)", "(A/B)(D/E)", "AD/B/E", "DA(BE)^-1"],
        ["AB/DE", "BE/(AD)"],
        ["AD/BE", "AD/(BC)"],
    ),
    "-0.95/(alpha + 0.05)": (
        [
            "-0.95/(alpha+0.05)",
            "T_o/T_s = −0.95/(0.05+α)",
            "-19/(20Alpha+1)",
            "-0.95/[𝛼+0.05]",
            r"-\frac{0.95}{\alpha+0.05}",
        ],
        ["-0.95/alpha", "-0.95/alpha+0.05", "0.95/(α+0.05)"],
        ["-0.95/(a+0.05)", "±0.95/(α+0.05)"],
    ),
    "sqrt(F*E_star/(pi*R))": (
        [
            "√(FE*/(πR))",
            "(FE^*/(πR))^0.5",
            "sqrt(E*F/(pi R))",
            "0.564 sqrt(F Estar/R)",
            r"\sqrt{\frac{FE^{*}}{\pi R}}",
        ],
        ["FE*/(πR)", "sqrt(-F E*/(pi R))"],
        ["sqrt(FE/(pi R))", "√(FE*/πR)", "(FE*/(πR))^1/2"],
    ),
    "h_0*omega_s*sin(alpha)^2/T_o": (
        ["h0 ws sin^2 α/To", "h₀ωₛsin²α/T_0", "h_0 omega_s (1-cos^2 alpha)/T_o", "h0 ws (1-cos 2α)/(2To)"],
        ["h0 ws sin 2α/To", "h0 ws cos^2 α/To"],
        ["h0 ws sin α^2/To", "h1 ws sin^2 α/To"],
    ),
    "Omega/omega": (["Ω/ω", "Omega/w"], ["ω/Ω"], []),
    "sqrt(3)*R": (["√3 R", "R√3", "1.73R", "sqrt3 R"], ["sqrt(3R)"], []),
    "a*sin(theta)": (["asinθ", "a sin θ"], ["a cos θ"], ["asin(θ)"]),
    "atan(mu)": (["tan^-1 μ", "arctan(µ)", "tan⁻¹(mu)"], ["1/tan(mu)"], []),
    "exp(mu*theta)": (["e^(μθ)", "exp(mu theta)"], ["e^-μ"], ["e^μθ"]),
    "ln(x)": (["ln x", "-ln(1/x)", "2.303 log10(x)"], ["log10 x"], ["log(x)"]),
    "abs(x - y)": (["|y-x|", "sqrt((x-y)^2)"], ["x+y"], []),
}


@pytest.mark.parametrize(
    ("key", "typed", "verdict"),
    [
        (key, typed, verdict)
        for key, groups in CASES.items()
        for verdict, answers in zip(("correct", "incorrect", "review"), groups, strict=True)
        for typed in answers
    ],
)
def test_model_labelled_formulae(key, typed, verdict):
    found = judge(typed, key)
    assert found.verdict == verdict, found.reason


def symbolic(formula, **samples):
    box = Box("f", "symbolic", 1, "", "", variables=tuple(samples))
    return Key(box, formula, formula, rel_tol=0.01, samples=samples)


def labelled_rows():
    path = Path(__file__).parents[1] / "data" / "typed-formulae-and-choices.csv"
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("row", labelled_rows(), ids=lambda row: row["typed"])
def test_model_labelled_answers_to_exam_questions(row):
    if row["options"]:
        box = Box("c", "choice", 1, "", "", row["caption"], options=tuple(row["options"].split("|")))
        key = Key(box, row["key"], row["key"])
    else:
        pairs = (pair.split("=") for pair in row["samples"].split())
        key = symbolic(row["key"], **{name: float(value) for name, value in pairs})
    found = judge_key(row["typed"], key)
    assert found.verdict == row["verdict"], found.reason


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("1/(1 - 0.667x)", "correct"),
        ("1/(1 - 0.67x)", "review"),  # fairly rounded, but 3% out at x = 1.3
        ("1/(1 - 0.7x)", "incorrect"),
    ],
)
def test_rounding_that_cancellation_magnifies(typed, verdict):
    assert judge_key(typed, symbolic("1/(1 - 2/3*x)", x=1.3)).verdict == verdict


def test_loose_decimals_cannot_stand_for_any_coefficient():
    assert judge_key("(0.6 + 100(1.00 - 1.00))x", symbolic("2/3*x", x=1.3)).verdict == "review"


def test_the_tolerance_does_not_hide_a_dropped_term():
    key = symbolic("0.95/(alpha + 0.05)", alpha=20)
    assert judge_key("0.95/alpha", key).code == "partly_equivalent"
    assert judge_key("1/(1.053 alpha + 0.0526)", key).verdict == "correct"


def test_agreement_over_part_of_the_range_goes_to_review():
    assert judge_key("a - b", symbolic("abs(a - b)", a=1.1, b=1)).code == "partly_equivalent"


def test_a_key_is_compared_only_where_it_is_defined():
    assert judge_key("sqrt((a-b)(a+b))", symbolic("sqrt(a^2 - b^2)", a=1.1, b=1)).verdict == "correct"
    assert judge_key("a", symbolic("sqrt(-a)", a=1)).code == "unusable_key"


def test_tiny_values_are_not_all_equal():
    key = symbolic("h^3/eta", h=1e-7, eta=0.05)
    assert [judge_key(typed, key).verdict for typed in ("h³/η", "2h³/η", "0")] == [
        "correct",
        "incorrect",
        "incorrect",
    ]


def test_an_input_may_be_named_or_given_its_value():
    key = replace(symbolic("0.3*W", W=100), constants={"mu": 0.3})
    assert [judge_key(typed, key).verdict for typed in ("μW", "0.3W", "W/μ")] == [
        "correct",
        "correct",
        "incorrect",
    ]


def test_other_formulae_for_the_same_box():
    key = symbolic("-1/alpha", alpha=0.3)
    assert matches(read("1/α", key.box), key, "1/alpha")
    assert not matches(read("1/α", key.box), key, "alpha")
    assert judge_key("1/α", replace(key, ignore_sign=True)).verdict == "correct"
    assert judge_key("α", replace(key, also=("alpha",))).verdict == "correct"
    assert judge_key("-1/α N m", replace(key, box=replace(key.box, unit="N m"))).verdict == "correct"


@pytest.mark.parametrize("seed", range(8))
def test_transients_at_any_time_scale(seed):
    """Rounded to three figures they are right, and with a rate that is a fifth out they are not."""
    chance = Random(seed)
    rate, size = 10 ** chance.uniform(-2, 4), 10 ** chance.uniform(-4, 4)
    exact = {"a": rate * chance.uniform(0.5, 2), "b": rate * chance.uniform(2.5, 9), "p": size}
    rounded = {name: f"{value:.3g}" for name, value in exact.items()}
    spoilt = rounded | {"a": f"{1.2 * exact['a']:.3g}"}
    for form, arbitrary in [
        ("{p}*exp(-{a}*t)*sin({b}*t)", ()),
        ("{p}*exp(-{b}*t) - {p}*exp(-{a}*t)", ()),
        ("A*exp(-{a}*t)*cos({b}*t) + B*exp(-{a}*t)*sin({b}*t)", ("A", "B")),
    ]:
        key = symbolic(form.format(**exact), t=1.7, **dict.fromkeys(arbitrary, 1.4))
        if arbitrary:
            key = replace(key, box=replace(key.box, kind="general_solution", arbitrary=arbitrary))
        verdicts = [judge_key(form.format(**numbers), key).verdict for numbers in (rounded, spoilt)]
        assert verdicts == ["correct", "incorrect"], form


@pytest.mark.parametrize(
    ("key", "right", "wrong"),
    [
        ("5*(1 - exp(-(t - 0.01)/0.0002))", "5 - 5e^(50 - 5000t)", ["5", "5(1 + e^(-5000(t - 0.01)))"]),
        ("2 + 3*exp(-(t - 0.1)/0.001)", "2 + 3e^(1000(0.1 - t))", ["2", "2 + 3e^(-1000t)"]),
        ("exp(-(x - 50)^2)", "1/e^((50 - x)^2)", ["0", "e^(-(x + 50)^2)", "e^(-(x - 50)^2/2)"]),
        ("20 + 5*exp(-(x - 300)^2/8)", "5(4 + e^(-0.125(x - 300)^2))", ["20", "20 - 5e^(-(x - 300)^2/8)"]),
    ],
)
def test_a_delay_or_a_narrow_peak_is_compared_where_it_acts(key, right, wrong):
    assert judge(right, key).verdict == "correct"
    assert {judge(typed, key).verdict for typed in wrong} == {"incorrect"}

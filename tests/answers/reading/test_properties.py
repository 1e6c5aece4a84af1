from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cribwright.answers.judge import judge, judge_key, read
from cribwright.answers.reading.formula_tree import value_at, written
from cribwright.answers.reading.parser import parse
from cribwright.answers.rules import Rules
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box, Key
from cribwright.working.units.parse import unit
from cribwright.working.units.table import everyday_symbols

seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)

UNITS = ("", "N", "kN m", "deg", "%", "degC", "kiloohm", "rpm", "Mrev", "W/(m^2 K)")
KEYS = [
    *(Key(Box("n", "numeric", 1, "", "", unit=text), 2.5, "2.5", rel_tol=0.01) for text in UNITS),
    Key(Box("s", "symbolic", 1, "", "", variables=("a", "E_star", "omega_s")), "a/E_star", "", rel_tol=0.01),
    Key(Box("c", "choice", 1, "", "", options=("6309", "1.5", "yes")), "yes", "yes"),
]
WORDS = r"10 999 e300 sqrt sin log rad Hz per million up \frac \sqrt"
PIECES = [*"0129.,-+*/^()[]{}|=:;'\"%°~$#_ ½²⁻√π±×·\\eExkKmNsaC", " in ", " or ", *WORDS.split()]
texts = st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
decimals = st.builds(
    lambda digits, power: Decimal(digits).scaleb(power), st.integers(1, 99999), st.integers(-15, 12)
)


@settings(seeded, max_examples=1500)
@given(texts, st.sampled_from(KEYS), st.sampled_from([None, True, False]))
def test_any_text_gets_a_verdict_and_is_kept(typed, key, decimal_comma):
    found = judge_key(typed, key, Rules(decimal_comma=decimal_comma))
    assert found.typed == typed
    assert found.reason.endswith(".")
    assert (found.verdict == "correct") == (found.credit == 1)


@seeded
@given(decimals, st.sampled_from(["{:f}", "{:e}", "{:E} N", "{:f}N", "F = {:f} newtons", "≈ {:e} N."]))
def test_a_printed_number_reads_back_exactly(number, form):
    assert judge(form.format(number), float(number), "N", rel_tol=0).verdict == "correct"


@seeded
@given(decimals, st.sampled_from(["0.01", "0.02", "0.005", "0.1"]), st.sampled_from([1, -1]))
def test_limits_are_inclusive_and_exact(key, tolerance, side):
    limit = key * (1 + side * Decimal(tolerance))
    beyond = limit + side * key * Decimal("1e-18")
    verdicts = [
        judge(f"{x.scaleb(-3):e} kN", float(key), "N", float(tolerance)).verdict for x in (limit, beyond)
    ]
    assert verdicts == ["correct", "incorrect"]


def test_every_unit_reads_back_as_it_is_written_and_printed():
    for name in [*everyday_symbols(), "W/(m^2 K)", "GPa^-1", "N s^2/m^2", "MPa m^0.5", "rev/min", "lux"]:
        box = Box("n", "numeric", 1, "", "", unit=name)
        for spelt in (name, unit(name).plain, f"${unit(name).latex}$"):
            assert read(f"2.5 {spelt}", box).value == 2.5, (name, spelt)


leaves = st.sampled_from(
    [Node("name", text="a"), Node("name", text="T_o"), Node("number", text="1.5"), Node("pi")]
)
trees = st.recursive(
    leaves,
    lambda inner: (
        st.builds(Node, st.sampled_from("+-*/"), st.tuples(inner, inner), st.just(""))
        | st.builds(Node, st.just("^"), st.tuples(inner, st.just(Node("number", text="2"))), st.just(""))
        | st.builds(Node, st.sampled_from(["neg", "cos", "abs"]), st.tuples(inner), st.just(""))
    ),
    max_leaves=8,
).filter(lambda tree: value_at(tree, {"a": 0.7, "T_o": 1.9}) is not None)


@seeded
@given(trees)
def test_a_printed_formula_reads_back_in_one_way(tree):
    text = written(tree)
    assert [found for found, is_usual in parse(text, ("a", "T_o")) if is_usual] == [tree]


@pytest.mark.parametrize(
    ("typed", "key"), [("3^2/2^2", 2.25), ("5^2/10^3", 0.025), ("d^2/2^2", "d^2/4"), ("d²/10³", "d^2/1000")]
)
def test_a_power_may_be_divided_by_the_power_of_a_number(typed, key):
    assert judge(typed, key).verdict == "correct"


@pytest.mark.parametrize(
    ("typed", "shown", "message"),
    [
        ("47,3KN", "47.3 kN", ""),
        ("235 kg", "235 kg", ""),
        ("2.7 mN", "2.7 mN", ""),
        ("5 Nq", "", "'Nq' is not recognised as a unit."),
    ],
)
def test_what_a_candidate_is_shown(typed, shown, message):
    reading = read(typed, KEYS[1].box)
    assert (reading.text, reading.message) == (shown, message)

import csv
from dataclasses import replace
from pathlib import Path

import pytest

from cribwright.answers.judge import judge, judge_key, judge_reading, matches, read
from cribwright.answers.rules import Rules
from cribwright.errors import InputError, UnitError
from cribwright.working.model.keys import Box, Key

FORCE = Key(
    Box("force", "numeric", 2, "(a)", "(a)", "Tooth force", unit="N"), 47300.0, "47300 N", rel_tol=0.01
)


def table(name):
    with (Path(__file__).parents[1] / "data" / name).open(encoding="utf-8", newline="") as file:
        return [pytest.param(row, id=f"{name}:{n}") for n, row in enumerate(csv.DictReader(file), 2)]


@pytest.mark.parametrize(
    "row", table("typed-answers.csv") + table("more-typed-answers.csv") + table("everyday-typed-answers.csv")
)
def test_model_labelled_answers(row):
    found = judge(row["typed"], float(row["key_value"]), row["key_unit"], float(row["rel_tol"]))
    assert found.verdict == row["verdict"], (
        f"{row['typed']!r} ({row.get('why', row['kind'])}): {found.reason}"
    )
    assert found.typed == row["typed"]


@pytest.mark.parametrize("typed", ["2026-08-03", "03/08/26", "03.08.2026", "03:01:00", "Err:511"])
def test_a_date_in_a_formula_box_is_not_marked(typed):
    assert judge(typed, key="3/8", variables=["m"]).code == "spreadsheet_damage"


def test_a_product_that_spells_a_month_is_a_formula():
    assert judge("2mar", key="2*m*a*r").verdict == "correct"


@pytest.mark.parametrize(
    ("typed", "options", "verdict", "code", "credit"),
    [
        ("47900", {"abs_tol": 600}, "correct", "correct", 1),
        ("47900.001", {"abs_tol": 600}, "incorrect", "wrong_value", 0),
        ("-47.3 kN", {"ignore_sign": True}, "correct", "correct", 1),
        ("47.3 kN downwards", {"ignore_sign": True}, "correct", "correct", 1),
        ("47300", {"unit_required": True}, "incorrect", "missing_unit", 0),
        ("47.3k", {"unit_required": True, "missing_unit_credit": 0.5}, "incorrect", "missing_unit", 0.5),
        ("12", {"unit_required": True, "missing_unit_credit": 0.5}, "incorrect", "wrong_value", 0),
        ("47.3 kN", {"unit_required": True}, "correct", "correct", 1),
        ("47300 kg", {"wrong_unit_credit": 0.25}, "incorrect", "wrong_dimension", 0.25),
        ("12 kg", {"wrong_unit_credit": 0.25}, "incorrect", "wrong_dimension", 0),
        ("47300", {"significant_figures": 3}, "correct", "correct", 1),
        ("4.730e4", {"significant_figures": 4}, "correct", "correct", 1),
        ("0.0473 MN", {"significant_figures": 3}, "correct", "correct", 1),
        ("50 kN", {"significant_figures": 1}, "correct", "correct", 1),
        ("47312", {"significant_figures": 3, "precision_credit": 0.8}, "incorrect", "wrong_precision", 0.8),
        ("47 kN", {"significant_figures": 3}, "incorrect", "wrong_precision", 0),
        ("49665", {"near_tol": 0.05, "near_credit": 0.5}, "incorrect", "near_miss", 0.5),
        ("49666", {"near_tol": 0.05, "near_credit": 0.5}, "incorrect", "wrong_value", 0),
        (
            "49000",
            {"near_tol": 0.05, "near_credit": 0.5, "unit_required": True, "missing_unit_credit": 0.5},
            "incorrect",
            "missing_unit",
            0.25,
        ),
        ("47,300", {}, "review", "ambiguous_number", 0),
        ("47,300", {"decimal_comma": False}, "correct", "correct", 1),
        ("47,300", {"decimal_comma": True}, "incorrect", "wrong_value", 0),
        ("47.312 kN", {"decimal_comma": True}, "correct", "correct", 1),
        ("47.3 kN", {"decimal_comma": True}, "correct", "correct", 1),
        ("47.312 kN", {"decimal_comma": True}, "correct", "correct", 1),
        ("47.312", {"decimal_comma": True}, "review", "ambiguous_number", 0),
        ("47,3 kN", {"decimal_comma": False}, "review", "malformed", 0),
        ("9^9^9^9", {}, "review", "beyond_limits", 0),
        ("9^(9^(9^9))", {}, "review", "beyond_limits", 0),
        ("10^-999", {}, "review", "beyond_limits", 0),
        ("(" * 20 + "47300" + ")" * 20, {}, "correct", "correct", 1),
        ("(" * 21 + "47300" + ")" * 21, {}, "review", "beyond_limits", 0),
        pytest.param("9" * 2**20, {}, "review", "beyond_limits", 0, id="megabyte"),
        ("03-Aug", {}, "review", "spreadsheet_damage", 0),
        ("Fehler:511", {}, "review", "spreadsheet_damage", 0),
        ("03.08.26", {}, "review", "spreadsheet_damage", 0),
        ("47.3 kNq", {}, "review", "unknown_unit", 0),
        (None, {}, "blank", "blank", 0),
        (47300.0, {}, "correct", "correct", 1),
    ],
)
def test_options_and_codes(typed, options, verdict, code, credit):
    found = judge(typed, key=47300, unit="N", rel_tol=0.01, **options)
    assert (found.verdict, found.code, found.credit) == (verdict, code, credit)


def test_no_tolerance_means_none():
    assert judge("1/3", 1 / 3, rel_tol=0).verdict == "correct"
    assert judge("2.30000000000000000001", 2.3, rel_tol=0).verdict == "incorrect"
    assert judge("1440 rpm", 24, "Hz", rel_tol=0).verdict == "correct"
    assert judge("0.25 rev", 90, "deg", rel_tol=0).verdict == "correct"


def test_the_reason_says_how_it_was_read():
    found = judge("approx 52,1KN", 47300, "N")
    assert (str(found.reading), found.value) == ("52.1 kN", 52100)
    assert found.reason == "Read as 52.1 kN = 52100 N: not within 1% of the key."


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"rel_tol": -1}, InputError, "rel_tol"),
        ({"key": float("nan")}, InputError, "finite"),
        ({"key": "2*(m"}, InputError, "brackets"),
        ({"key": "c", "options": ["a", "b"]}, InputError, "not an option"),
        ({"unit": "Nm"}, UnitError, "N m"),
        ({"unit_requird": True}, InputError, "unit_required"),
        ({"near_tol": 0.1}, InputError, "pair"),
        ({"precision_credit": 2}, InputError, "from 0 to 1"),
        ({"significant_figures": 0}, InputError, "1 to 15"),
        ({"decimal_comma": "yes"}, InputError, "true or false"),
    ],
)
def test_a_bad_call_is_explained(arguments, error, words):
    with pytest.raises(error, match=words):
        judge("1", **{"key": 1, **arguments})


def test_a_keys_own_rules_and_alternatives():
    strict = Rules(unit_required=True)
    assert judge_key("47300", FORCE, strict).verdict == "incorrect"
    assert judge_key("47300", replace(FORCE, unit_required=False), strict).verdict == "correct"
    assert judge_key("-47300", replace(FORCE, ignore_sign=True)).verdict == "correct"
    assert judge_key("50 kN", replace(FORCE, also=(50000.0,))).verdict == "correct"
    assert judge_key("50 kN", replace(FORCE, abs_tol=2700)).verdict == "correct"
    assert judge_key("tooth force 47.3 kN", FORCE).verdict == "correct"


def test_a_reading_is_tested_against_other_values():
    reading = read("20.1 kN", FORCE.box)
    assert matches(reading, FORCE, 20000)
    assert not matches(reading, FORCE, 47300)
    assert judge_reading(reading, FORCE, values=[5, 20000]).verdict == "correct"
    assert judge_reading(reading, FORCE, values=[float("nan")]).code == "unusable_key"
    ambiguous = read("20,100", FORCE.box)
    assert (ambiguous.value, ambiguous.values) == (None, (20.1, 20100))
    assert not matches(ambiguous, FORCE, 20000)
    assert judge_reading(ambiguous, FORCE, values=[20000]).verdict == "review"
    assert not matches(read("20000 kg", FORCE.box), FORCE, 20000)


def test_a_written_answer_waits_for_the_examiner():
    key = Key(Box("why", "written", 3, "", ""), "", "")
    assert judge_key("The film is thicker than the roughness. " * 20, key).code == "written"
    assert judge_key(" \n", key).verdict == "blank"


def test_a_dimensionless_box_needs_no_unit():
    assert judge("0.5", 0.5, "dimensionless", unit_required=True).verdict == "correct"

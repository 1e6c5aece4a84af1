"""The bank against the recomputed answers of the past papers, and every crib against a calculator."""

import csv
import json
import re
from pathlib import Path

import pytest
from tests.working.support import Calculator, lines_of
from typer.testing import CliRunner

from cribwright import draw, load_problem, reference
from cribwright.answers.judge import judge_key
from cribwright.cli.app import app
from cribwright.variants.check import check
from cribwright.working.api.loading import bank


def rows_of(name):
    with (Path(__file__).parents[1] / "data" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


GREEK = (
    r"(?i)\\(var)?(alpha|beta|gamma|delta|epsilon|eta|theta|kappa|lambda|mu|nu|rho|sigma|tau|phi|psi|omega)"
)
UNIT = r"(?:\\,| \\times )\\mathrm"
INPUTS, ANSWERS = rows_of("reference-inputs.csv"), rows_of("reference-answers.csv")
PAST_PROBLEMS = list(dict.fromkeys(row["problem"] for row in ANSWERS))
IN_OWN_UNITS = ("rankine-cycle", "tool-wear")
FILES = sorted((Path(__file__).parents[2] / "problems").glob("*/*.py"))
BANK = [path.stem.replace("_", "-") for path in FILES]


def test_every_problem_is_found_by_its_own_id():
    assert [problem.id for problem in bank()] == BANK
    assert len(PAST_PROBLEMS) == 19
    assert set(PAST_PROBLEMS) <= set(BANK)


@pytest.mark.parametrize("id", PAST_PROBLEMS)
def test_the_reference_variant_gives_the_reference_answers(id):
    solved = json.loads(
        CliRunner().invoke(app, ["solve", id, "--reference", "--json"], catch_exceptions=False).stdout
    )
    assert solved["problem"] == id
    inputs = {row["input"]: float(row["value_si"]) for row in INPUTS if row["problem"] == id}
    assert {name: solved["inputs"].get(name) for name in inputs} == pytest.approx(inputs, rel=1e-8)
    expected = {
        row["quantity"]: pytest.approx(float(row["value"]), rel=float(row["rel_tol"]), abs=0)
        if row["unit"]
        else row["value"]
        for row in ANSWERS
        if row["problem"] == id and (row["part"] != "extra" or row["quantity"] in solved["values"])
    }
    assert {name: solved["values"].get(name) for name in expected} == expected


@pytest.mark.parametrize("id", BANK)
def test_every_problem_passes_check(id):
    findings = check(load_problem(id), 12, lambda variant: None)
    assert dict(findings.failures) == {}
    assert findings.distinct >= 11


@pytest.mark.parametrize("id", BANK)
def test_a_key_earns_its_marks_and_a_mistake_does_not(id):
    for seed in (1, 2):
        for key in draw(load_problem(id), seed).keys:
            if key.box.kind != "written":
                assert judge_key(key.text, key).verdict == "correct", key
            for mistake in key.mistakes:
                assert judge_key(str(mistake.value), key).verdict == "incorrect", (key.box.name, mistake)


@pytest.mark.parametrize("id", BANK)
def test_keying_in_each_substitution_gives_its_result(id):
    problem = load_problem(id)
    checked = 0
    for variant in (reference(problem), draw(problem, 1), draw(problem, 2)):
        for line in lines_of(variant):
            sides = [" ".join(side) for side in line.sides[1:-1]]
            numeric = [
                x for x in sides if not re.search(r"[A-Za-z]", re.sub(r"\\mathrm\{rad\}|\\[a-z]+", "", x))
            ]
            is_real = isinstance(variant.values.get(line.name), float)
            if is_real and numeric and not re.search(rf"{GREEK}|\\angle", numeric[-1]):
                keyed_in = Calculator(numeric[-1]).whole()
                in_si_or_stated_unit = [variant.values[line.name]]
                if id in IN_OWN_UNITS or "its result in" in line.why or r"\circ}C" in line.sides[-1][0]:
                    in_si_or_stated_unit.append(Calculator(re.split(UNIT, line.sides[-1][0])[0]).whole())
                assert any(keyed_in == pytest.approx(x, rel=1.3e-3) for x in in_si_or_stated_unit), line
                checked += 1
    assert checked >= 3

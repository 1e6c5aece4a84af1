"""Model-labelled answers of the kinds that hold more than one number, option or formula."""

import csv
from ast import literal_eval
from pathlib import Path

import pytest

from cribwright.answers.judge import judge, judge_key
from cribwright.working.model.keys import Box, Key, Mistake
from cribwright.working.model.values import shape


def rows():
    path = Path(__file__).parents[1] / "data" / "typed-compound-answers.csv"
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def judged(kind, key, context, typed):
    """The context is the unit, the options, the known wrong words, or the variables and any constants."""
    if kind in ("general_solution", "integral", "equation"):
        variables, _, constants = (tuple(names.split()) for names in context.partition("|"))
        box = Box("y", kind, 1, "", "", variables=variables + constants, arbitrary=constants)
        return judge_key(typed, Key(box, key, key, rel_tol=0.01))
    if kind == "formula":
        return judge(typed, key, variables=context.split())
    value = literal_eval(key)
    if kind == "tick_all":
        return judge(typed, value, options=context.split("|"))
    if kind == "word":
        wrong = tuple(Mistake("", word) for word in context.split("|"))
        box = Box("flow", kind, 1, "", "", "Kind of flow")
        return judge_key(typed, Key(box, value[0], value[0], also=value[1:], mistakes=wrong))
    if kind in ("complex", "vector", "matrix", "angle", "number"):
        return judge(typed, value, context, period=360 if kind == "angle" else 0)
    form = "below" if kind == "below" else ""
    box = Box("x", "range" if form else kind, 1, "", "", unit=context, form=form, shape=shape(value))
    return judge_key(typed, Key(box, value, "", rel_tol=0.01))


@pytest.mark.parametrize("row", rows(), ids=lambda row: f"{row['key']} {row['typed']}")
def test_model_labelled_answers(row):
    found = judged(row["kind"], row["key"], row["context"], row["typed"])
    wanted = {"correct": ("correct", 1), "half": ("incorrect", 0.5)}.get(row["verdict"], (row["verdict"], 0))
    assert (found.verdict, found.credit) == wanted, found.reason

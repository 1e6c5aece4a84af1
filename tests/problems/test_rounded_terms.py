"""A candidate also rounds the terms inside a formula, which matters where they nearly cancel."""

import math

import pytest

from cribwright import Expr, draw
from cribwright.variants.rerun import rework
from cribwright.working.api import steps
from cribwright.working.api.loading import bank
from cribwright.working.expr.operations import calculate

SUMS = ("+", "-", "neg")
# Their papers ask for this many figures in the working.
FIGURES = {
    "contact-scaling": 5,
    "cutter-power-matching": 4,
    "epicyclic-efficiency": 4,
    "hydraulic-jump": 4,
    "rankine-cycle": 4,
    "spur-gear-sizing": 5,
    "tool-wear": 6,
}


def by_hand(expr, figures, parent=""):
    if not expr.args or not all(isinstance(arg.value, float) for arg in expr.args):
        return expr.value
    value = calculate(expr.op, *(by_hand(arg, figures, expr.op) for arg in expr.args))
    is_term = parent in SUMS and expr.op not in SUMS and not value.is_integer()
    return float(f"{value:.{figures}g}") if is_term else value


@pytest.mark.parametrize("problem", bank(), ids=lambda problem: problem.id)
def test_rounded_terms_keep_their_marks(problem, monkeypatch):
    variants = [draw(problem, seed) for seed in range(25)]
    keys = [[key for key in variant.keys if key.box.kind == "numeric"] for variant in variants]
    figures, step = FIGURES.get(problem.id, 3), steps.add_step

    def rounded_step(ledger, name, symbol, expr, *args, **options):
        if (
            expr.args
            and not expr.free
            and isinstance(expr.value, float)
            and math.isfinite(value := by_hand(expr, figures))
        ):
            expr = Expr(expr.op, expr.args, value, expr.dimension)
        return step(ledger, name, symbol, expr, *args, **options)

    monkeypatch.setattr(steps, "add_step", rounded_step)
    missed = []
    for seed, (variant, its_keys) in enumerate(zip(variants, keys, strict=True)):
        answers = rework(problem, variant.inputs, {}, rounding=figures == 3).expected
        for key in its_keys:
            answer = answers[key.box.name][0]
            if all(abs(answer - x) > max(key.rel_tol * abs(x), key.abs_tol) for x in (key.value, *key.also)):
                missed.append((seed, key.box.name, answer, key.value, key.rel_tol))
    assert missed == []

"""The mistakes that an author declares, on a step or on a box."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cribwright.errors import ProblemError
from cribwright.working.api.boxes.numbers import as_one_value
from cribwright.working.api.boxes.options import held_option, in_words
from cribwright.working.expr.nodes import Expr, Quantity, as_expr, node
from cribwright.working.run.asked import Asked, Wrong
from cribwright.working.run.ledger import Ledger


def add_mistakes(ledger: Ledger, mistakes: Mapping[str, Any] | None) -> None:
    """Declare the `mistakes=` of the latest box. Each is a wrong answer, or that and its part marks."""
    for advice, wrong in mistakes.items() if mistakes else ():
        is_pair = isinstance(wrong, tuple) and len(wrong) == 2 and not isinstance(wrong[1], str)
        add_mistake(ledger, advice, *(wrong if is_pair else (wrong, 0)))


def add_mistake(ledger: Ledger, advice: str, wrong: Any, marks: float) -> None:
    """Declare a mistake of the latest step, or of the latest boxes, whose first takes the part marks."""
    latest = ledger.latest
    if not isinstance(advice, str):
        raise ProblemError('The sentence comes first: w.mistake("You left out the 2.", F / A).')
    if isinstance(latest, Quantity):
        ledger.slips.append((latest, Wrong(advice, as_expr(wrong), marks)))
        return
    if latest is None or latest[0].scheme:
        raise ProblemError("A mistake comes straight after its step, or after a box that has a key.")
    if not 0 <= marks <= latest[0].marks:
        raise ProblemError("A mistake's part marks must lie between zero and the marks of its box.")
    for asked in latest:
        asked.wrongs.append(Wrong(advice, _wrong_value(asked, wrong), marks if asked is latest[0] else 0))


def _wrong_value(asked: Asked, wrong: Any) -> Expr | str:
    if asked.quantity is None:
        return in_words(held_option(asked, wrong))
    if not (asked.variables and isinstance(wrong, list)):
        return as_one_value(wrong)
    if len(wrong) != 2:
        raise ProblemError("A mistake in an equation is the list of its two sides: [m * a, -k * x].")
    left, right = map(as_expr, wrong)
    return node("-", (left, right), left.dimension)


def share_mistakes(ledger: Ledger, formula: Asked, number: Asked) -> None:
    """Give both boxes of a step its mistakes. Part marks go to the formula alone."""
    number.wrongs = [replace(wrong, marks=0) for wrong in formula.wrongs]
    declared = []
    for place, (step, wrong) in enumerate(ledger.slips):
        if step is formula.quantity:
            declared.append(replace(wrong, marks=min(wrong.marks, formula.marks)))
            ledger.slips[place] = (step, replace(wrong, marks=0))
    formula.wrongs[:0] = declared
    ledger.latest = [formula, number]

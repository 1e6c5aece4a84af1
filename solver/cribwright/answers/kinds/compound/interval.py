"""A range of values, such as the gains for which a loop is stable.

The step holds the two ends. If one end is open it holds the other alone, and the box's form says which.
A typed range always has two, of which an open one is infinite.
"""

import math
from collections.abc import Iterable

from cribwright.answers.comparing.components import error
from cribwright.answers.kinds.base import Grade
from cribwright.answers.kinds.compound.base import UNSURE, WRONG, Compound, Numeral, with_box_unit
from cribwright.answers.reading.compound.ranges import read_range
from cribwright.answers.reading.model import Meaning, Meanings
from cribwright.answers.rules import Rules
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, entries
from cribwright.working.units.number_format import FIGURES, number_latex, with_unit_latex
from cribwright.working.units.parse import unit


class Interval(Compound):
    name = "range"
    is_statement = True

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        """A range that is open at the same end as the box's is held as the step holds it."""

        def held(meaning: Meaning) -> Meaning:
            if meaning.value is None:
                return meaning
            low, high = entries(meaning.value)
            ends = {"below": (high,) if low == -math.inf else (), "above": (low,) if high == math.inf else ()}
            return meaning._replace(value=ends.get(box.form) or meaning.value)

        usual, slips = read_range(typed, box, rules.decimal_comma)
        return list(map(held, usual)), list(map(held, slips))

    def error(self, value: Value, right: Value, abs_tol: float) -> float:
        """That of the worse end, since each has a tolerance of its own."""
        given, wanted = entries(value), entries(right)
        if len(given) != len(wanted) or not all(math.isfinite(end.real) for end in given):
            return math.inf
        return max(error([ours], [theirs], abs_tol) for ours, theirs in zip(given, wanted, strict=True))

    def shortfall(self, value: Value, right: Value, key: Key, abs_tol: float) -> Grade:
        """Whether a lower end of zero goes without saying, as for a mass, is for the examiner to say."""
        given, wanted = _ends(value, key.box), _ends(right, key.box)
        is_implied = {given[0], wanted[0]} == {0, -math.inf}
        return UNSURE if is_implied and self.error(given[1], wanted[1], abs_tol) <= key.rel_tol else WRONG

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        name = _name(box)
        return [
            f"a range, such as `2 < {name} < 5` or `{name} > 2`"
            if typed
            else f"a range of ${box.symbol or name}$"
        ]

    def written(self, value: Value, box: Box, numeral: Numeral) -> str:
        return _inequality(
            value, box, _name(box), lambda end: with_box_unit(numeral(end), box) if end else "0"
        )

    def latex(self, value: Value, box: Box, figures: int = FIGURES) -> str:
        return _inequality(
            value,
            box,
            box.symbol or "x",
            lambda end: with_unit_latex(number_latex(end, figures), unit(box.unit)) if end else "0",
        )


def _name(box: Box) -> str:
    return typed_name(box.symbol) or "x"


def _ends(value: Value, box: Box) -> list[float]:
    ends = [end.real for end in entries(value)]
    if len(ends) == 1:
        return [-math.inf, *ends] if box.form == "below" else [*ends, math.inf]
    return ends


def _inequality(value: Value, box: Box, name: str, shown: Numeral) -> str:
    low, high = _ends(value, box)
    if math.isinf(low) != math.isinf(high):
        return f"{name} < {shown(high)}" if math.isinf(low) else f"{name} > {shown(low)}"
    return f"{shown(low)} < {name} < {shown(high)}" if math.isfinite(low) else f"any {name}"

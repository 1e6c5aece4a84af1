"""Several values in any order, such as the roots of an equation. Each earns its share of the marks."""

import math
from collections.abc import Iterable, Mapping, Set

from cribwright.answers.codes import Code
from cribwright.answers.comparing.components import overall_error, paired
from cribwright.answers.kinds.base import Grade
from cribwright.answers.kinds.compound.base import (
    UNSURE,
    WRONG,
    Compound,
    Numeral,
    given_key,
    given_number,
    members_text,
    with_box_unit,
)
from cribwright.answers.reading.compound.lists import in_order, read_several
from cribwright.answers.reading.model import Meanings, Reading
from cribwright.answers.rules import Rules
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, entries, same, scaled
from cribwright.working.run.ledger import Override, TypedFormula
from cribwright.working.units.number_format import FIGURES
from cribwright.working.units.parse import unit


class AnyOrder(Compound):
    name = "any_order"

    def key_for(self, value: object, box: Box) -> Key | None:
        if not (isinstance(value, Set) and value):
            return None
        return given_key(self, in_order([given_number(member) for member in value]), box)

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        return read_several(typed, box, rules.decimal_comma)

    def aligned(self, value: Value, right: Value) -> Value:
        given, wanted = _with_repeats(entries(value), entries(right)), entries(right)
        if len(given) != len(wanted):
            return value
        return tuple(given[place] for _, (place, _) in sorted(paired(given, wanted, 0).items()))

    def error(self, value: Value, right: Value, abs_tol: float) -> float:
        """That of the worst, since each value has a tolerance of its own."""
        given, wanted = _with_repeats(entries(value), entries(right)), entries(right)
        if len(given) != len(wanted):
            return math.inf
        return max(miss for _, miss in paired(given, wanted, abs_tol).values())

    def shortfall(self, value: Value, right: Value, key: Key, abs_tol: float) -> Grade:
        """A value beyond the number wanted cancels a right one, so a long list of guesses earns nothing."""
        given, wanted = entries(value), entries(right)
        hits = 0
        for theirs, (ours, miss) in paired(given, wanted, abs_tol).items():
            if miss <= key.rel_tol * (1 + 1e-9):
                hits += 1
            elif overall_error([given[ours]], [wanted[theirs]], abs_tol) <= key.rel_tol:
                return UNSURE
        earned = hits - max(0, len(given) - len(wanted))
        return Grade(earned / len(wanted), Code.PARTLY_RIGHT) if earned > 0 else WRONG

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        """Wrong values do not say which is which, so they are paired by rank, and then by nearness."""
        nearest = super().carry(reading, key, rules, is_right, earlier)
        if is_right:
            return nearest
        wanted = entries(key.value)
        places = sorted(range(len(wanted)), key=lambda place: (wanted[place].real, wanted[place].imag))
        ascending = [entries(in_order([value])) for value in nearest if not isinstance(value, TypedFormula)]
        ranked = [tuple(x[places.index(place)] for place in range(len(x))) for x in ascending]
        return tuple(dict.fromkeys([*ranked, *nearest, *(value[::-1] for value in ranked)]))

    def slips(self, key: Key) -> Mapping[str, Value]:
        return {"sign": scaled(key.value, -1)}

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        return ["all the values, in any order, with commas between"]

    def conditions(self, key: Key) -> list[str]:
        return ["in any order, each for its share of the marks", *super().conditions(key)]

    def latex(self, value: Value, box: Box, figures: int = FIGURES) -> str:
        return r",\;\; ".join(Compound.latex(self, number, box, figures) for number in entries(value))

    def written(self, value: Value, box: Box, numeral: Numeral) -> str:
        text = members_text(value, numeral)
        return with_box_unit(f"({text})" if "j" in text and unit(box.unit).plain else text, box)


def _with_repeats(given: list[complex], wanted: list[complex]) -> list[complex]:
    """A repeated root need be given only once."""
    repeats = [x for place, x in enumerate(wanted) if any(same(x, other) for other in wanted[:place])]
    if not given or len(given) + len(repeats) != len(wanted):
        return given
    return given + [min(given, key=lambda number: abs(number - repeat)) for repeat in repeats]

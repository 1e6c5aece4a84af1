"""Vectors, mode shapes and matrices."""

from collections.abc import Iterable, Mapping
from typing import Any

from cribwright.answers.comparing.components import best_scale
from cribwright.answers.kinds.base import Grade
from cribwright.answers.kinds.compound.base import (
    UNSURE,
    Compound,
    Numeral,
    given_key,
    given_number,
    members_text,
    with_box_unit,
)
from cribwright.answers.reading.compound.lists import read_array
from cribwright.answers.reading.model import Meanings, Reading
from cribwright.answers.rules import Rules
from cribwright.errors import InputError
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, entries, scaled, shape
from cribwright.working.run.ledger import Override


class Vector(Compound):
    name = "vector"

    def key_for(self, value: object, box: Box) -> Key | None:
        members = _listed(value)
        return given_key(self, tuple(map(given_number, members)), box) if members else None

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        return read_array(typed, box, rules.decimal_comma)

    def shortfall(self, value: Value, right: Value, key: Key, abs_tol: float) -> Grade:
        """A last zero left out, a size with an angle, and a lone 0 are for the examiner to judge."""
        given = entries(value)
        if shape(value) == (1,) and (given[0].imag or not given[0]):
            given = [given[0].real, given[0].imag]
        if len(given) == 2 and shape(value) != shape(right) and shape(right) in ((2,), (3,)):
            padded = (*given, 0.0)[: shape(right)[0]]
            if self.error(padded, right, abs_tol) <= key.rel_tol:
                return UNSURE
        return super().shortfall(value, right, key, abs_tol)

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        example = ", ".join(map(str, range(1, box.shape[0] + 1)))
        return [f"{box.shape[0]} components" + (f", such as `({example})`" if typed else "")]

    def written(self, value: Value, box: Box, numeral: Numeral) -> str:
        return with_box_unit(f"({members_text(value, numeral)})", box)


class ModeShape(Vector):
    """A vector of which only the ratios matter."""

    name = "mode"

    def key_for(self, value: object, box: Box) -> None:
        return None

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        return read_array(typed, box, rules.decimal_comma, is_ratio=True)

    def aligned(self, value: Value, right: Value) -> Value:
        return (
            scaled(value, best_scale(entries(value), entries(right)))
            if shape(value) == shape(right)
            else value
        )

    def slips(self, key: Key) -> Mapping[str, Value]:
        numbers = entries(key.value)
        return (
            {"reciprocal": (numbers[1], numbers[0]), "sign": (numbers[0], -numbers[1])}
            if len(numbers) == 2
            else {}
        )

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        """At the candidate's own scale, and then with the key's entry of 1, as a later part may ask."""
        own = [value for value in reading.values if shape(value) == shape(key.value)]
        place = next((place for place, number in enumerate(entries(key.value)) if number == 1), None)
        if place is not None and not is_right:
            own += [scaled(value, 1 / entries(value)[place]) for value in own if entries(value)[place]]
        return tuple(dict.fromkeys(own))

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        return [*super().hints(box, typed), "at any scale"]

    def conditions(self, key: Key) -> list[str]:
        return ["or any multiple", *super().conditions(key)]


class Matrix(Compound):
    name = "matrix"

    def key_for(self, value: object, box: Box) -> Key | None:
        rows = [_listed(row) for row in _listed(value)]
        if not any(rows):
            return None
        if len({len(row) for row in rows}) > 1:
            raise InputError("The rows of the key differ in length. Give a matrix as a list of equal lists.")
        return given_key(self, tuple(tuple(map(given_number, row)) for row in rows), box)

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        return read_array(typed, box, rules.decimal_comma)

    def slips(self, key: Key) -> Mapping[str, Value]:
        numbers, width = entries(key.value), key.box.shape[1]
        return {**super().slips(key), "transpose": tuple(tuple(numbers[x::width]) for x in range(width))}

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        size = f"a ${box.shape[0]} \\times {box.shape[1]}$ matrix"
        return [f"{size}, row by row as in `[2 0; 3 4]`" if typed else size]

    def rows(self, box: Box) -> int:
        return box.shape[0]

    def written(self, value: Value, box: Box, numeral: Numeral) -> str:
        """With no semicolons, after which a CSV file must guard a minus sign against spreadsheets."""
        rows = (f"[{members_text(row, numeral)}]" for row in (value if isinstance(value, tuple) else ()))
        return with_box_unit(f"[{', '.join(rows)}]", box)


def _listed(value: Any) -> list[Any]:
    """The members of a tuple, a list or a NumPy array, and none for anything else."""
    is_array = isinstance(value, tuple | list) or bool(getattr(value, "ndim", None))
    return list(value) if is_array else []

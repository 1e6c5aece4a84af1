"""Tick all that apply. Its value is the ticked options, in the order of the box's."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from typing import Any

from cribwright.answers.codes import Code
from cribwright.answers.kinds.base import CORRECT, Allowance, Grade, Kind, OptionGap
from cribwright.answers.reading.choices import read_choices
from cribwright.answers.reading.model import Meaning, Meanings, Reading
from cribwright.answers.rules import Rules
from cribwright.errors import InputError, nearest_hint
from cribwright.working.expr.nodes import Operand, Quantity
from cribwright.working.model.keys import Box, Key, Mistake
from cribwright.working.model.values import Value
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Override


class TickAll(Kind):
    name = "tick_all"
    control = "options"
    several_ticks = True
    is_exportable = True
    longest = 2000

    def key(self, asked: Asked, box: Box, allowance: Allowance) -> Key:
        right, *also = asked.accepted
        slips = [
            Mistake(x.advice, ticks, x.marks)
            for x in asked.wrongs
            if (ticks := read_choices(str(x.value), box)) not in asked.accepted
        ]
        return Key(box, right, self.text(right, box, 0), also=tuple(also), mistakes=tuple(slips))

    def key_for(self, value: object, box: Box) -> Key | None:
        if not (box.options and isinstance(value, Set | list | tuple) and value) or str(value) in box.options:
            return None
        named = set(map(str, value))
        for stranger in sorted(named - set(box.options)):
            raise InputError(f"The key '{stranger}' is not an option. {nearest_hint(stranger, box.options)}")
        right = tuple(option for option in box.options if option in named)
        return Key(replace(box, kind=self.name), right, self.text(right, box, 0))

    def by_route(self, asked: Asked, route: Operand | str) -> Value:
        return tuple(option for option in asked.options if option in _ticked(route))

    def route_fits(self, asked: Asked, route: Operand | str, key: Key) -> bool:
        return self.by_route(asked, route) in asked.accepted

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        ticked = read_choices(typed, box)
        return [Meaning(self.text(ticked, box, 0), ticked)], []

    def grade(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> Grade:
        """The share of the right options that are ticked, less that of the wrong ones."""
        ticked, right = _ticked(meaning.value), _ticked(value)
        if ticked == right:
            return CORRECT
        wrong = len(key.box.options) - len(right)
        credit = len(ticked & right) / (len(right) or 1) - len(ticked - right) / (wrong or 1)
        return Grade(credit, Code.PARTLY_RIGHT) if credit > 1e-9 else Grade(0, Code.WRONG_CHOICE)

    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        if grade.code == Code.PARTLY_RIGHT:
            return f"partly right, for {grade.credit:.0%} of the marks"
        return "the right options" if grade.credit else "not the right options"

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        return reading.values

    def probes(self, key: Key, step: Quantity | None) -> list[Override]:
        """The key with each tick changed in turn."""
        options, right = key.box.options, _ticked(key.value)
        changed = (tuple(x for x in options if (x in right) != (x == option)) for option in options)
        return [ticks for ticks in changed if ticks]

    def from_json(self, stored: Any) -> Any:
        return tuple(stored)

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        return [
            "tick all that apply",
            "the right options share the marks and the wrong ones an equal penalty, with no total below zero",
        ]

    def text(self, value: Value, box: Box, figures: int) -> str:
        return "; ".join(option for option in box.options if option in _ticked(value))

    def spread(self, values: Sequence[Value], box: Box) -> str:
        counts = Counter(option for value in values for option in _ticked(value))
        return ", ".join(f"{option} {counts[option] / len(values):.0%}" for option in box.options)

    def export(self, key: Key, rules: Rules) -> OptionGap:
        return OptionGap(tuple(option for option in key.box.options if option in _ticked(key.value)), True)


def _ticked(value: object) -> set[object]:
    return set(value) if isinstance(value, tuple | list) else {value}

"""One of several options."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar, Literal

from cribwright.answers.codes import Code
from cribwright.answers.kinds.base import CORRECT, Allowance, Grade, Kind, OptionGap
from cribwright.answers.reading.choices import read_choice
from cribwright.answers.reading.model import Meaning, Meanings, Reading
from cribwright.answers.rules import Rules
from cribwright.errors import InputError, nearest_hint
from cribwright.working.expr.nodes import Quantity
from cribwright.working.model.keys import Box, Key, Mistake
from cribwright.working.model.values import Value
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Override


class Choice(Kind):
    name = "choice"
    control: ClassVar[Literal["options", "line"]] = "options"
    is_exportable = True

    def key(self, asked: Asked, box: Box, allowance: Allowance) -> Key:
        right, *also = map(str, asked.accepted)
        slips = [
            Mistake(x.advice, str(x.value), x.marks) for x in asked.wrongs if x.value not in asked.accepted
        ]
        return Key(box, right, right, also=tuple(also), mistakes=tuple(slips))

    def key_for(self, value: object, box: Box) -> Key | None:
        if not box.options:
            return None
        if str(value) not in box.options:
            raise InputError(f"The key '{value}' is not an option. {nearest_hint(str(value), box.options)}")
        return Key(replace(box, kind=self.name), str(value), str(value))

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        return [read_choice(typed, box)], []

    def grade(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> Grade:
        return CORRECT if meaning.value == value else Grade(0, Code.WRONG_CHOICE)

    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        return "the right option" if grade.credit else "not the right option"

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        return reading.values

    def probes(self, key: Key, step: Quantity | None) -> list[Override]:
        return [option for option in key.box.options if option != key.value]

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        return ["tick one"]

    def spread(self, values: Sequence[Value], box: Box) -> str:
        return ", ".join(f"{x} {values.count(x) / len(values):.0%}" for x in sorted(set(map(str, values))))

    def export(self, key: Key, rules: Rules) -> OptionGap | None:
        return OptionGap(tuple(option for option in key.box.options if option in (key.value, *key.also)))

"""Words or a sketch, which a person marks from a scheme."""

from collections.abc import Iterable, Mapping, Sequence

from cribwright.answers.codes import Code
from cribwright.answers.kinds.base import Allowance, Grade, Kind
from cribwright.answers.reading.model import LONGEST_WRITTEN, Meaning, Meanings, Reading
from cribwright.answers.rules import Rules
from cribwright.working.expr.nodes import Quantity
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Override


class Written(Kind):
    name = "written"
    control = "text"
    longest = LONGEST_WRITTEN
    is_automatic = False

    def key(self, asked: Asked, box: Box, allowance: Allowance) -> Key:
        return Key(box, "", "", scheme=asked.scheme)

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        return [Meaning(typed.strip(), None)], []

    def grade(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> Grade:
        return Grade(0, Code.WRITTEN)

    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        return "A written answer waits for the examiner."

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        return ()

    def probes(self, key: Key, step: Quantity | None) -> list[Override]:
        return []

    def spread(self, values: Sequence[Value], box: Box) -> str:
        return "written"

"""What a candidate would have taken forward from each of their answers."""

from typing import NamedTuple

from cribwright.answers.judge import Judgement, matches
from cribwright.answers.kinds import kind_of
from cribwright.answers.rules import Rules
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.model.keys import Key
from cribwright.working.run.ledger import Override
from cribwright.working.units.parse import unit


class CarriedAnswer(NamedTuple):
    """A candidate's answer as the later working would take it."""

    key: Key
    values: tuple[Override, ...]  # the likeliest first; none if it is blank or tells nothing
    is_right: bool
    slack: float = 0  # how far the number in their calculator may be from the one that they wrote

    @property
    def is_wrong(self) -> bool:
        return bool(self.values) and not self.is_right

    @property
    def is_right_but_inexact(self) -> bool:
        return self.is_right and bool(self.values) and self.values[0] != self.key.value


def carried_answer(
    key: Key, judgement: Judgement, rules: Rules, accepted: bool | None, before: list[CarriedAnswer]
) -> CarriedAnswer:
    """`accepted` is whether the examiner gave it full marks, if they have ruled on it."""
    kind, reading = kind_of(key.box), judgement.reading
    is_unclear = judgement.verdict == "review"
    if judgement.verdict == "blank" or (is_unclear and accepted is None):
        return CarriedAnswer(key, (), False)
    if is_unclear and accepted:
        return CarriedAnswer(key, right_values(key), True)
    is_right = judgement.verdict == "correct" or (
        kind.is_measured and matches(reading, key, key.value, rules)
    )
    values = kind.carry(reading, key, rules, is_right, _by_symbol(before) if kind.is_formula else {})
    return CarriedAnswer(key, values, is_right, kind.slack(reading, key, values[0]) if values else 0)


def right_values(key: Key) -> tuple[Override, ...]:
    """What a right answer puts into the working. A right formula leaves it as it is."""
    return () if kind_of(key.box).is_formula else (key.value,)


def _by_symbol(answers: list[CarriedAnswer]) -> dict[str, float]:
    """The SI values of the wrong numbers, by the typed names of their symbols."""
    found = {}
    for key, values, is_right, _ in answers:
        if not is_right and values and isinstance(values[0], float) and (name := typed_name(key.box.symbol)):
            found[name] = values[0] * unit(key.box.unit).factor + unit(key.box.unit).offset
    return found

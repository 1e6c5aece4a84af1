"""What a candidate would have taken forward from each of their answers."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cribwright.answers.comparing.equivalence import key_formula
from cribwright.answers.grading import ignores_sign
from cribwright.answers.judge import Judgement, matches
from cribwright.answers.reading import LONGEST_ANSWER, Reading
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.formula_tree import value_at
from cribwright.answers.reading.model import Node, UnreadableError
from cribwright.answers.reading.parser import parse
from cribwright.answers.rules import Rules
from cribwright.errors import ProblemError
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.model.keys import Key
from cribwright.working.run.ledger import Override, TypedFormula
from cribwright.working.units.parse import unit

_NUMERAL = re.compile(r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")
_MOST_VALUES = 4
_NOISE = 1e-12  # a formula this much smaller than the key's has cancelled to zero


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


def own_value(
    key: Key, judgement: Judgement, rules: Rules, accepted: bool | None, before: list[CarriedAnswer]
) -> CarriedAnswer:
    """`accepted` is whether the examiner gave it full marks, if they have ruled on it."""
    reading = judgement.reading
    is_unclear = judgement.verdict == "review"
    if judgement.verdict == "blank" or key.box.kind == "written" or (is_unclear and accepted is None):
        return CarriedAnswer(key, (), False)
    if is_unclear and accepted:
        return CarriedAnswer(key, () if key.box.kind == "symbolic" else (key.value,), True)
    is_right = judgement.verdict == "correct" or (
        key.box.kind == "numeric" and matches(reading, key, key.value, rules)
    )
    if key.box.kind == "choice":
        return CarriedAnswer(key, reading.values, is_right)
    if key.box.kind == "symbolic":
        return CarriedAnswer(
            key, () if is_right else tuple(dict.fromkeys(_formulae(reading, key, before))), is_right
        )
    numbers = list(_numbers(reading, key))
    if ignores_sign(key, rules):
        numbers = [math.copysign(number, float(key.value)) for number in numbers] + numbers
    values = tuple(dict.fromkeys(filter(math.isfinite, numbers)))[: 1 if is_right else _MOST_VALUES]
    return CarriedAnswer(key, values, is_right, _slack(reading, values[0]) if values and key.rel_tol else 0)


def _numbers(reading: Reading, key: Key) -> Iterator[float]:
    """The value as read, and then the bare figure, in case only its unit was the slip."""
    yield from map(float, reading.values)
    box_unit = unit(key.box.unit)
    for meaning in reading.meanings:
        if meaning.figure is not None and abs(meaning.figure) < 1e300:
            yield float(meaning.figure)
            if meaning.value is None:
                yield (float(meaning.figure) - box_unit.offset) / box_unit.factor
    if not reading.meanings:
        yield from map(float, _NUMERAL.findall(reading.typed[:LONGEST_ANSWER]))


def _slack(reading: Reading, value: float) -> float:
    """Half a unit in the last figure. Nobody is taken to have rounded to fewer than two."""
    if not (value and reading.meanings and (possible := reading.meanings[0].figures)):
        return 0
    figures = 3 if 3 in possible else max(possible[0], 2)
    written = abs(float(reading.meanings[0].figure or value))
    return abs(value) / written * 10.0 ** (math.floor(math.log10(written)) - figures + 1) / 2


def _formulae(reading: Reading, key: Key, before: list[CarriedAnswer]) -> Iterator[TypedFormula]:
    """With the candidate's own numbers for its symbols, and with the right ones."""
    right = {**key.constants, **key.samples}
    for point in (right | _by_symbol(before, right), right):
        for meaning in reading.meanings:
            if meaning.formula and (value := value_at(meaning.formula, point)) is not None:
                if abs(value) < _NOISE * abs(value_at(key_formula(str(key.value), key), right) or 0):
                    value = 0.0
                yield TypedFormula(value, _with_numbers(str(meaning.value), key, point), _parsed)


def _parsed(formula: str, names: tuple[str, ...]) -> Node:
    try:
        return parse(clean(formula), names)[0][0]
    except UnreadableError as fault:
        raise ProblemError(str(fault)) from None


def _by_symbol(answers: list[CarriedAnswer], symbols: Mapping[str, float]) -> dict[str, float]:
    found = {}
    for key, values, is_right, _ in answers:
        name = typed_name(key.box.symbol) or ""
        if name in symbols and not is_right and values and isinstance(values[0], float):
            found[name] = values[0] * unit(key.box.unit).factor + unit(key.box.unit).offset
    return found


def _with_numbers(formula: str, key: Key, point: Mapping[str, float]) -> str:
    """A later box need not know the constants that this one allows."""
    return re.sub(
        r"(?<![\w.])[A-Za-z]\w*",
        lambda name: f"({point[name[0]]!r})" if name[0] in key.constants else name[0],
        formula,
    )

"""One real number in the box's unit."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import SupportsFloat

from cribwright.answers.accepted_ranges import all_ranges, right_ranges
from cribwright.answers.codes import Code
from cribwright.answers.comparing.angles import nearest_turn
from cribwright.answers.comparing.tolerance import is_within
from cribwright.answers.kinds.base import CORRECT, Grade, NumberGap
from cribwright.answers.kinds.measured import (
    KEY_FIGURES,
    Measured,
    text_figures,
    to_figures,
    with_presentation,
)
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.framing import refuse_spreadsheet_damage, with_plain_heading
from cribwright.answers.reading.model import LONGEST_ANSWER, Meaning, Meanings, Reading
from cribwright.answers.reading.numbers.quantities import read_plain_quantity, read_quantity
from cribwright.answers.rules import Rules, ignores_sign, required_figures, requires_unit
from cribwright.errors import InputError
from cribwright.working.expr.nodes import Quantity
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, distance, real
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Override
from cribwright.working.units.dimension import DIMENSIONLESS
from cribwright.working.units.number_format import (
    number_latex,
    number_text,
    round_figures,
    with_unit_latex,
    with_unit_text,
)
from cribwright.working.units.parse import Unit, unit

_MOST_CARRIED = 4
_NUMERAL = re.compile(r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")


class Numeric(Measured):
    name = "numeric"
    control = "number"
    is_exportable = True

    def key_text(self, key: Key) -> str:
        if key.significant_figures:
            text = to_figures(real(key.value), key.significant_figures)
        else:
            text = number_text(real(key.value), text_figures(key))
        return f"{text} {unit(key.box.unit).plain}".strip() if key.unit_required else text

    def key_for(self, value: object, box: Box) -> Key | None:
        if not isinstance(value, str | SupportsFloat):
            return None
        if isinstance(value, str) and box.variables:
            return None
        try:
            number = float(value)
        except ValueError:
            return None
        if not math.isfinite(number):
            raise InputError(f"The key is {value}. Give a finite number.")
        return Key(replace(box, kind=self.name), number, str(value))

    def gap(self, value: Value | None, right: Value, limits: Key | Asked) -> float:
        if not isinstance(value, float | int):
            return math.inf
        return min(
            distance(x, nearest_turn(real(right), x, limits.period) if limits.period else right)
            for x in ((value, -value) if limits.ignore_sign else (value,))
        )

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        text = clean(typed, may_have_unit=True)
        if not (found := read_plain_quantity(text, box, rules.decimal_comma)):
            text = with_plain_heading(text, box.caption)
            refuse_spreadsheet_damage(text, month_names=True)
            found = read_quantity(text, box, rules.decimal_comma)
        shown = unit(box.unit)
        if shown.dimension is DIMENSIONLESS and shown.is_decimal and shown.factor < 1:
            return found[0], [*found[1], *_as_fractions(found[0], shown)]
        return found

    def grade(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> Grade:
        if not math.isfinite(target := real(value)):
            return Grade(0, Code.UNUSABLE_KEY)
        if meaning.exact is None:
            has_figure = meaning.figure is not None and _is_right(meaning.figure, target, key, rules)
            return Grade(rules.wrong_unit_credit if has_figure else 0, Code.WRONG_DIMENSION)
        if not _is_right(meaning.exact, target, key, rules):
            if not (rules.near_tol and _is_right(meaning.exact, target, key, rules, rules.near_tol)):
                may_wrap = key.period is None and _is_turns_away(meaning.exact, target, key, rules)
                return Grade(0, Code.WHOLE_TURNS if may_wrap else Code.WRONG_VALUE)
            return with_presentation(Grade(rules.near_credit, Code.NEAR_MISS), meaning, key, rules)
        return with_presentation(CORRECT, meaning, key, rules)

    def has_value(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> bool:
        return meaning.exact is not None and _is_right(meaning.exact, real(value), key, rules)

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        numbers = list(_numbers(reading, key))
        if key.period and is_right:
            numbers = [nearest_turn(number, real(key.value), key.period) for number in numbers]
        if ignores_sign(key, rules):
            numbers = [math.copysign(number, real(key.value)) for number in numbers] + numbers
        return tuple(dict.fromkeys(filter(math.isfinite, numbers)))[: 1 if is_right else _MOST_CARRIED]

    def slack(self, reading: Reading, key: Key, carried: Override) -> float:
        """Half a unit in the last figure. Nobody is taken to have rounded to fewer than two."""
        possible = reading.meanings[0].figures if reading.meanings else ()
        if not (isinstance(carried, float) and carried and possible and key.rel_tol):
            return 0
        figures = 3 if 3 in possible else max(possible[0], 2)
        written = abs(float(reading.meanings[0].figure or carried))
        return abs(carried) / written * 10.0 ** (math.floor(math.log10(written)) - figures + 1) / 2

    def probes(self, key: Key, step: Quantity | None) -> list[Override]:
        return [(real(key.value) or 1) * factor for factor in self.probing_factors]

    def text(self, value: Value, box: Box, figures: int) -> str:
        return with_unit_text(number_text(real(value), figures), unit(box.unit).plain)

    def latex(self, value: Value, box: Box) -> str:
        return with_unit_latex(number_latex(real(value)), unit(box.unit))

    def earning_text(self, key: Key, rules: Rules) -> str:
        number, _, with_unit = key.text.partition(" ")
        if figures := required_figures(key, rules):
            number = to_figures(real(key.value), figures)
        if requires_unit(key, rules):
            with_unit = unit(key.box.unit).plain
        return f"{number.replace('.', ',') if rules.decimal_comma else number} {with_unit}".strip()

    def spread(self, values: Sequence[Value], box: Box) -> str:
        return f"{number_text(min(map(real, values)), 3)} to {self.text(max(map(real, values)), box, 3)}"

    def export(self, key: Key, rules: Rules) -> NumberGap:
        return NumberGap(all_ranges(key, rules), right_ranges(key, rules))


def _is_right(exact: Fraction, target: float, key: Key, rules: Rules, least_tol: float = 0) -> bool:
    if key.period:
        sides = (exact, -exact) if ignores_sign(key, rules) else (exact,)
        return any(_is_right_on_some_turn(x, target, key, rules, least_tol) for x in sides)
    if ignores_sign(key, rules):
        exact, target = abs(exact), abs(target)
    if is_within(exact, target, max(key.rel_tol, least_tol), max(key.abs_tol, rules.abs_tol)):
        return True
    # Rounding as the paper asks is never wrong, though it may be coarser than the tolerance.
    figures = required_figures(key, rules)
    return figures is not None and figures > 0 and is_within(exact, round_figures(target, figures), 0, 0)


def _is_right_on_some_turn(exact: Fraction, target: float, key: Key, rules: Rules, least_tol: float) -> bool:
    """The tolerance is the key's on every turn, but 350 must do for -10.4, being 349.6 to three figures."""
    assert key.period
    near = nearest_turn(target, float(exact), key.period)
    margin = round_figures(max(key.rel_tol, least_tol) * abs(target), KEY_FIGURES)
    if is_within(exact, near, 0, max(margin, key.abs_tol, rules.abs_tol)):
        return True
    figures = required_figures(key, rules) or (3 if key.rel_tol >= 0.005 else 0)
    return bool(figures) and abs(near) <= key.period and is_within(exact, round_figures(near, figures), 0, 0)


def _is_turns_away(exact: Fraction, target: float, key: Key, rules: Rules) -> bool:
    turn = round_figures(math.tau / unit(key.box.unit).factor, KEY_FIGURES)
    return abs(exact - Fraction(target)) < 1.5 * turn and _is_right(
        exact, target, replace(key, period=turn), rules
    )


def _as_fractions(meanings: list[Meaning], shown: Unit) -> Iterator[Meaning]:
    """A bare 0.075 beside a per cent sign may be the fraction, and mean 7.5%. So may a strain beside µε."""
    for meaning in meanings:
        if meaning.exact is not None and not meaning.has_unit:
            whole = meaning.exact / shown.exact_factor
            yield meaning._replace(
                text=f"{number_text(float(whole), 6)}{'' if shown.plain == '%' else ' '}{shown.plain}",
                value=float(whole),
                exact=whole,
                cause=Code.AMBIGUOUS_UNIT,
            )


def _numbers(reading: Reading, key: Key) -> Iterator[float]:
    """The value as read, and then the bare figure, in case only its unit was the slip."""
    yield from map(real, reading.values)
    box_unit = unit(key.box.unit)
    for meaning in reading.meanings:
        if meaning.figure is not None and abs(meaning.figure) < 1e300:
            yield float(meaning.figure)
            if meaning.value is None:
                yield (float(meaning.figure) - box_unit.offset) / box_unit.factor
    if not reading.meanings:
        yield from map(float, _NUMERAL.findall(reading.typed[:LONGEST_ANSWER]))

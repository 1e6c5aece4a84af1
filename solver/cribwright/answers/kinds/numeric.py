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
from cribwright.answers.kinds.base import CORRECT, Allowance, Grade, Kind, NumberGap
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.framing import refuse_spreadsheet_damage, with_plain_heading
from cribwright.answers.reading.model import LONGEST_ANSWER, Meaning, Meanings, Reading
from cribwright.answers.reading.numbers.quantities import read_plain_quantity, read_quantity
from cribwright.answers.rules import Rules, ignores_sign, required_figures, requires_unit
from cribwright.errors import InputError
from cribwright.working.expr.nodes import Operand, Quantity, as_expr
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, distance, real
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Override
from cribwright.working.units.number_format import (
    number_latex,
    number_text,
    round_figures,
    with_unit_latex,
    with_unit_text,
)
from cribwright.working.units.parse import unit

_KEY_FIGURES = 12  # drops binary rounding, so that an exact answer equals its key
_TEXT_FIGURES = 6
_PLATFORM_NOISE = 1e-6  # a numerical root may differ this much between machines
_MOST_CARRIED = 4
_NUMERAL = re.compile(r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")
_FINDINGS = {
    Code.CORRECT: "it agrees with the key",
    Code.MISSING_UNIT: "the unit had to be typed",
    Code.WHOLE_TURNS: "it differs from the key by a whole turn, which may or may not matter here",
    Code.NEAR_MISS: "near the key, but outside its tolerance",
}


class Numeric(Kind):
    name = "numeric"
    control = "number"
    is_measured = True
    is_exportable = True

    def key(self, asked: Asked, box: Box, allowance: Allowance) -> Key:
        assert asked.quantity is not None
        value, *also = (round_figures(real(x), _KEY_FIGURES) for x in asked.accepted)
        if asked.significant_figures:
            text = _to_figures(value, asked.significant_figures)
        else:
            text = number_text(value, _TEXT_FIGURES if allowance.rel_tol >= 1e-4 else _KEY_FIGURES)
        return Key(
            box,
            value,
            f"{text} {asked.quantity.unit.plain}".strip() if asked.unit_required else text,
            asked.quantity.value_latex(),
            tuple(also),
            allowance.rel_tol,
            asked.abs_tol,
            allowance.mistakes,
            significant_figures=asked.significant_figures,
            unit_required=asked.unit_required,
            ignore_sign=asked.ignore_sign,
            period=asked.period,
        )

    def key_for(self, value: object, box: Box) -> Key | None:
        if not isinstance(value, str | SupportsFloat):
            return None
        try:
            number = float(value)
        except ValueError:
            return None
        if not math.isfinite(number):
            raise InputError(f"The key is {value}. Give a finite number.")
        return Key(replace(box, kind=self.name), number, str(value))

    def by_route(self, asked: Asked, route: Operand | str) -> Value:
        assert asked.quantity is not None and not isinstance(route, str)
        return asked.quantity.unit.from_si(as_expr(route).value)

    def route_fits(self, asked: Asked, route: Operand | str, key: Key) -> bool:
        if isinstance(route, str) or asked.quantity is None:
            return False
        value = asked.quantity.unit.from_si(float(route))
        if key.period:
            value = nearest_turn(value, real(key.value), key.period)
        return math.isclose(value, real(key.value), rel_tol=key.rel_tol or 1e-9, abs_tol=key.abs_tol)

    def reproduces(self, value: Value, key: Key) -> bool:
        return abs(real(value) - real(key.value)) <= _PLATFORM_NOISE * max(abs(real(key.value)), key.abs_tol)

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
        return (found[0], [*found[1], *_as_fractions(found[0])]) if box.unit in ("%", "percent") else found

    def grade(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> Grade:
        if not math.isfinite(target := real(value)):
            return Grade(0, Code.UNUSABLE_KEY)
        if meaning.exact is None:
            has_figure = meaning.figure is not None and _is_right(meaning.figure, target, key, rules)
            return Grade(rules.wrong_unit_credit if has_figure else 0, Code.WRONG_DIMENSION)
        faults = []
        if not _is_right(meaning.exact, target, key, rules):
            if not (rules.near_tol and _is_right(meaning.exact, target, key, rules, rules.near_tol)):
                may_wrap = key.period is None and _is_turns_away(meaning.exact, target, key, rules)
                return Grade(0, Code.WHOLE_TURNS if may_wrap else Code.WRONG_VALUE)
            faults.append(Grade(rules.near_credit, Code.NEAR_MISS))
        if requires_unit(key, rules) and unit(key.box.unit).terms and not meaning.has_unit:
            faults.append(Grade(rules.missing_unit_credit, Code.MISSING_UNIT))
        figures = required_figures(key, rules)
        if figures and figures not in meaning.figures:
            faults.append(Grade(rules.precision_credit, Code.WRONG_PRECISION))
        return Grade(math.prod(fault.credit for fault in faults), min(faults).code) if faults else CORRECT

    def has_value(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> bool:
        return meaning.exact is not None and _is_right(meaning.exact, real(value), key, rules)

    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        if grade.code in _FINDINGS:
            return _FINDINGS[grade.code]
        if grade.code == Code.WRONG_PRECISION:
            return f"not given to {required_figures(key, rules)} significant figures"
        wanted = unit(key.box.unit).plain
        if grade.code == Code.WRONG_DIMENSION:
            return f"its unit cannot be converted to {wanted or 'a pure number'}"
        limits = [f"{number_text(100 * key.rel_tol, 3)}%"] if key.rel_tol else []
        if abs_tol := max(key.abs_tol, rules.abs_tol):
            limits.append(f"{number_text(abs_tol, 3)} {wanted}".strip())
        return f"not within {' or '.join(limits)} of the key" if limits else "not equal to the key"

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

    def conditions(self, key: Key) -> list[str]:
        limits = [f"{number_text(100 * key.rel_tol, 3)}%"] if key.rel_tol else []
        if key.abs_tol:
            limits.append(f"${self.latex(round_figures(key.abs_tol, 3), key.box).strip()}$")
        wanted = {
            f"within\N{NO-BREAK SPACE}{' or '.join(limits)}": limits,
            f"to {key.significant_figures} significant figures": key.significant_figures,
            "with its unit": key.unit_required and key.box.unit,
            "of either sign": key.ignore_sign,
            f"give or take any multiple of ${self.latex(key.period or 0, key.box).strip()}$": key.period,
        }
        return [words for words, applies in wanted.items() if applies]

    def earning_text(self, key: Key, rules: Rules) -> str:
        number, _, with_unit = key.text.partition(" ")
        if figures := required_figures(key, rules):
            number = _to_figures(real(key.value), figures)
        if requires_unit(key, rules):
            with_unit = unit(key.box.unit).plain
        return f"{number.replace('.', ',') if rules.decimal_comma else number} {with_unit}".strip()

    def spread(self, values: Sequence[Value], box: Box) -> str:
        return f"{number_text(min(map(real, values)), 3)} to {self.text(max(map(real, values)), box, 3)}"

    def export(self, key: Key, rules: Rules) -> NumberGap:
        return NumberGap(all_ranges(key, rules), right_ranges(key, rules))


def _to_figures(value: float, figures: int) -> str:
    """With a power of ten, so that trailing zeros count."""
    return f"{round_figures(value, figures):.{figures - 1}e}"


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
    margin = round_figures(max(key.rel_tol, least_tol) * abs(target), _KEY_FIGURES)
    if is_within(exact, near, 0, max(margin, key.abs_tol, rules.abs_tol)):
        return True
    figures = required_figures(key, rules) or (3 if key.rel_tol >= 0.005 else 0)
    return bool(figures) and abs(near) <= key.period and is_within(exact, round_figures(near, figures), 0, 0)


def _is_turns_away(exact: Fraction, target: float, key: Key, rules: Rules) -> bool:
    turn = round_figures(math.tau / unit(key.box.unit).factor, _KEY_FIGURES)
    return abs(exact - Fraction(target)) < 1.5 * turn and _is_right(
        exact, target, replace(key, period=turn), rules
    )


def _as_fractions(meanings: list[Meaning]) -> Iterator[Meaning]:
    """A bare 0.075 beside a per cent sign may be the fraction, and mean 7.5%."""
    for meaning in meanings:
        if meaning.exact is not None and not meaning.has_unit:
            whole = 100 * meaning.exact
            yield meaning._replace(
                text=f"{number_text(float(whole), 6)}%",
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

"""What is common to the kinds that hold their step's numbers, in the box's unit and within a tolerance."""

import math
from abc import abstractmethod
from dataclasses import replace

from cribwright.answers.codes import Code
from cribwright.answers.kinds.base import CORRECT, Allowance, Grade, Kind
from cribwright.answers.reading.model import Meaning
from cribwright.answers.rules import Rules, required_figures, requires_unit
from cribwright.working.data.ranges import plain
from cribwright.working.expr.nodes import Operand, as_expr
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, distance, size
from cribwright.working.run.asked import Asked
from cribwright.working.units.number_format import number_latex, number_text, round_figures, with_unit_latex
from cribwright.working.units.parse import unit
from cribwright.working.units.value_format import rounded

KEY_FIGURES = 12  # drops binary rounding, so that an exact answer equals its key
_PLATFORM_NOISE = 1e-6  # a numerical root may differ this much between machines
_FINDINGS = {
    Code.CORRECT: "it agrees with the key",
    Code.MISSING_UNIT: "the unit had to be typed",
    Code.WHOLE_TURNS: "it differs from the key by a whole turn, which may or may not matter here",
    Code.PARTLY_RIGHT: "only some of its values are right",
    Code.PARTLY_EQUIVALENT: "it is close to the key as a whole, but a small part of it is wrong or missing",
    Code.NEAR_MISS: "near the key, but outside its tolerance",
}


class Measured(Kind):
    is_measured = True

    def key(self, asked: Asked, box: Box, allowance: Allowance) -> Key:
        assert asked.quantity is not None
        value, *also = (rounded(x, KEY_FIGURES) for x in asked.accepted)
        key = Key(
            box,
            value,
            "",
            self.key_latex(asked, box),
            tuple(also),
            allowance.rel_tol,
            asked.abs_tol,
            allowance.mistakes,
            significant_figures=asked.significant_figures,
            unit_required=asked.unit_required,
            ignore_sign=asked.ignore_sign,
            period=asked.period,
        )
        return replace(key, text=self.key_text(key))

    @abstractmethod
    def key_text(self, key: Key) -> str: ...

    def key_latex(self, asked: Asked, box: Box) -> str:
        assert asked.quantity is not None
        return asked.quantity.value_latex()

    def by_route(self, asked: Asked, route: Operand | str) -> Value:
        assert asked.quantity is not None and not isinstance(route, str)
        return plain(asked.quantity.unit.from_si(as_expr(route).value))

    def route_fits(self, asked: Asked, route: Operand | str, key: Key) -> bool:
        if isinstance(route, str) or asked.quantity is None:
            return False
        allowed = max((key.rel_tol or 1e-9) * size(key.value), key.abs_tol)
        return self.gap(self.by_route(asked, route), key.value, key) <= allowed

    def reproduces(self, value: Value, key: Key) -> bool:
        return distance(value, key.value) <= _PLATFORM_NOISE * max(size(key.value), key.abs_tol)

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

    def conditions(self, key: Key) -> list[str]:
        limits = [f"{number_text(100 * key.rel_tol, 3)}%"] if key.rel_tol else []
        if key.abs_tol:
            limits.append(f"${_amount(round_figures(key.abs_tol, 3), key.box)}$")
        wanted = {
            f"within\N{NO-BREAK SPACE}{' or '.join(limits)}": limits,
            f"to {key.significant_figures} significant figures": key.significant_figures,
            "with its unit": key.unit_required and key.box.unit,
            "of either sign": key.ignore_sign,
            f"give or take any multiple of ${_amount(key.period or 0, key.box)}$": key.period,
        }
        return [words for words, applies in wanted.items() if applies]


def with_presentation(grade: Grade, meaning: Meaning, key: Key, rules: Rules) -> Grade:
    """The grade of its value, less what a missing unit or the wrong count of figures costs."""
    faults = [] if grade is CORRECT else [grade]
    if requires_unit(key, rules) and unit(key.box.unit).terms and not meaning.has_unit:
        faults.append(Grade(rules.missing_unit_credit, Code.MISSING_UNIT))
    figures = required_figures(key, rules)
    if figures and figures not in meaning.figures:
        faults.append(Grade(rules.precision_credit, Code.WRONG_PRECISION))
    return Grade(math.prod(fault.credit for fault in faults), min(faults).code) if faults else CORRECT


def text_figures(key: Key) -> int:
    """Enough for the key's text to lie well within its tolerance."""
    return 6 if key.rel_tol >= 1e-4 else KEY_FIGURES


def to_figures(value: float, figures: int) -> str:
    """With a power of ten, so that trailing zeros count."""
    return f"{round_figures(value, figures):.{figures - 1}e}"


def _amount(number: float, box: Box) -> str:
    return with_unit_latex(number_latex(number), unit(box.unit)).strip()

"""What one meaning of an answer earns against one expected value."""

import math
from fractions import Fraction
from typing import NamedTuple

from cribwright.answers.codes import Code
from cribwright.answers.comparing.equivalence import Agreement, agreement, is_same, key_formula
from cribwright.answers.comparing.tolerance import is_within, rounded
from cribwright.answers.reading.model import Meaning, Node
from cribwright.answers.rules import Rules
from cribwright.working.model.keys import Key
from cribwright.working.units.parse import unit


class Grade(NamedTuple):
    credit: float
    code: Code

    @property
    def is_undecided(self) -> bool:
        return self.code in (Code.PARTLY_EQUIVALENT, Code.UNUSABLE_KEY)


_CORRECT = Grade(1, Code.CORRECT)
_WRONG_VALUE = Grade(0, Code.WRONG_VALUE)
_FORMULA_GRADES = {
    Agreement.SAME: _CORRECT,
    Agreement.PARTLY: Grade(0, Code.PARTLY_EQUIVALENT),
    Agreement.UNDEFINED: Grade(0, Code.UNUSABLE_KEY),
    Agreement.DIFFERENT: Grade(0, Code.WRONG_FORMULA),
}


def best_grade(meaning: Meaning, key: Key, values: tuple[float | str, ...], rules: Rules) -> Grade:
    """The grade against whichever of the values suits the candidate best."""
    if len(values) == 1:
        return _grade(meaning, key, values[0], rules)
    grades = (_grade(meaning, key, value, rules) for value in values)
    return max(grades, key=lambda grade: (grade.credit, grade.is_undecided, grade.code != Code.WRONG_VALUE))


def has_value(meaning: Meaning, key: Key, value: float | str, rules: Rules) -> bool:
    """Whether it is this value, whatever its precision and whether or not its unit was typed."""
    if meaning.formula is not None and not ignores_sign(key, rules):
        return is_same(meaning.formula, key_formula(str(value), key), key)
    if key.box.kind != "numeric":
        return _grade(meaning, key, value, rules).code == Code.CORRECT
    return meaning.exact is not None and _is_right(meaning.exact, float(value), key, rules)


def required_figures(key: Key, rules: Rules) -> int | None:
    return rules.significant_figures if key.significant_figures is None else key.significant_figures


def requires_unit(key: Key, rules: Rules) -> bool:
    return rules.unit_required if key.unit_required is None else key.unit_required


def ignores_sign(key: Key, rules: Rules) -> bool:
    return rules.ignore_sign if key.ignore_sign is None else key.ignore_sign


def _grade(meaning: Meaning, key: Key, value: float | str, rules: Rules) -> Grade:
    if key.box.kind == "numeric":
        return _number_grade(meaning, key, float(value), rules)
    if meaning.formula is None:
        return _CORRECT if meaning.value == value else Grade(0, Code.WRONG_CHOICE)
    expected = key_formula(str(value), key)
    found = agreement(meaning.formula, expected, key)
    if found is not Agreement.SAME and ignores_sign(key, rules):
        opposite = agreement(Node("neg", (meaning.formula,)), expected, key)
        found = found if opposite is Agreement.DIFFERENT else opposite
    return _FORMULA_GRADES[found]


def _is_right(exact: Fraction, target: float, key: Key, rules: Rules, least_tol: float = 0) -> bool:
    if ignores_sign(key, rules):
        exact, target = abs(exact), abs(target)
    if is_within(exact, target, max(key.rel_tol, least_tol), max(key.abs_tol, rules.abs_tol)):
        return True
    # Rounding as the paper asks is never wrong, though it may be coarser than the tolerance.
    figures = required_figures(key, rules)
    return figures is not None and figures > 0 and is_within(exact, rounded(target, figures), 0, 0)


def _number_grade(meaning: Meaning, key: Key, target: float, rules: Rules) -> Grade:
    if not math.isfinite(target):
        return Grade(0, Code.UNUSABLE_KEY)
    if meaning.exact is None:
        has_figure = meaning.figure is not None and _is_right(meaning.figure, target, key, rules)
        return Grade(rules.wrong_unit_credit if has_figure else 0, Code.WRONG_DIMENSION)
    faults = []
    if not _is_right(meaning.exact, target, key, rules):
        if not (rules.near_tol and _is_right(meaning.exact, target, key, rules, rules.near_tol)):
            return _WRONG_VALUE
        faults.append(Grade(rules.near_credit, Code.NEAR_MISS))
    if requires_unit(key, rules) and unit(key.box.unit).terms and not meaning.has_unit:
        faults.append(Grade(rules.missing_unit_credit, Code.MISSING_UNIT))
    figures = required_figures(key, rules)
    if figures and figures not in meaning.figures:
        faults.append(Grade(rules.precision_credit, Code.WRONG_PRECISION))
    return Grade(math.prod(fault.credit for fault in faults), min(faults).code) if faults else _CORRECT

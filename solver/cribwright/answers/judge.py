"""The verdict on one typed answer. An answer whose readings would earn different marks goes to review."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, Literal

from cribwright.answers.codes import Code
from cribwright.answers.comparing.equivalence import key_formula
from cribwright.answers.grading import Grade, best_grade, has_value, required_figures
from cribwright.answers.reading import Reading, read
from cribwright.answers.reading.formula_tree import FUNCTIONS
from cribwright.answers.reading.model import Meaning
from cribwright.answers.rules import DEFAULT_RULES, Rules, check_number
from cribwright.errors import InputError, ProblemError, nearest_hint
from cribwright.working.model.keys import Box, Key
from cribwright.working.units.parse import unit as unit_named

__all__ = ["Judgement", "judge", "judge_key", "judge_reading", "matches"]
from cribwright.working.units.number_format import with_unit_text

_DOUBTS = {
    Code.AMBIGUOUS_NUMBER: "The number can be read in two ways",
    Code.AMBIGUOUS_UNIT: "The unit can be read in two ways",
    Code.AMBIGUOUS_GROUPING: "The notation can be read in two ways",
    Code.LETTER_CASE: "The case of a letter in the unit may be a slip",
    Code.LOST_POWER: "A power of ten may have been lost in typing",
    Code.SIGN_IN_WORDS: "The sign is given in words",
    Code.TEMPERATURE_KIND: "It may be a temperature or a difference",
    Code.SEVERAL_VALUES: "It gives values that differ",
}
_FINDINGS = {
    Code.WRONG_FORMULA: "not equivalent to the key",
    Code.WRONG_CHOICE: "not the right option",
    Code.MISSING_UNIT: "the unit had to be typed",
    Code.NEAR_MISS: "near the key, but outside its tolerance",
    Code.PARTLY_EQUIVALENT: "it agrees with the key near the question's values, but not everywhere",
    Code.UNUSABLE_KEY: "the key has no value to compare it with",
}


@dataclass(frozen=True, slots=True)
class Judgement:
    """A verdict, with its cause and how the answer was read."""

    verdict: Literal["correct", "incorrect", "blank", "review"]
    code: Code
    reason: str
    credit: float  # the fraction of the marks earned
    reading: Reading

    @property
    def typed(self) -> str:
        """The answer exactly as it was typed."""
        return self.reading.typed

    @property
    def value(self) -> float | str | None:
        """The number in the box's unit, the option or the formula, if it has exactly one."""
        return self.reading.value


def judge(
    typed: str | float | None,
    key: float | str,
    unit: str = "",
    rel_tol: float = 0.01,
    *,
    options: Iterable[str] = (),
    variables: Iterable[str] = (),
    rules: Rules = DEFAULT_RULES,
    **settings: Any,
) -> Judgement:
    """Judge a typed answer against a number in `unit`, a formula, or one of `options`.

    Any field of `Rules` may be given by name, such as `abs_tol=0.5` or `unit_required=True`.
    `variables` are symbols that a formula may use beside those in the key.
    """
    check_number("rel_tol", rel_tol)
    if settings:
        known = [field.name for field in fields(Rules)]
        for name in settings.keys() - known:
            raise InputError(f"judge has no option '{name}'. {nearest_hint(name, known)}")
        rules = replace(rules, **settings)
    unit_named(unit)
    whole = _key(key, Box("key", "numeric", 1, "", "", unit=unit, options=tuple(options)), tuple(variables))
    return judge_key("" if typed is None else str(typed), replace(whole, rel_tol=rel_tol), rules)


def _key(value: float | str, box: Box, variables: tuple[str, ...]) -> Key:
    if box.options:
        if str(value) not in box.options:
            raise InputError(f"The key '{value}' is not an option. {nearest_hint(str(value), box.options)}")
        return Key(replace(box, kind="choice"), str(value), str(value))
    try:
        number = float(value)
    except ValueError:
        named = set(re.findall(r"(?<![\w.])[^\W\d]\w*", str(value))) - {*FUNCTIONS, "pi", "π"}
        key = Key(
            replace(box, kind="symbolic", variables=tuple(sorted({*named, *variables}))), value, str(value)
        )
        try:
            key_formula(str(value), key)
        except ProblemError as fault:
            raise InputError(str(fault)) from None
        return key
    if not math.isfinite(number):
        raise InputError(f"The key is {value}. Give a finite number.")
    return Key(box, number, str(value))


def judge_key(typed: str, key: Key, rules: Rules = DEFAULT_RULES) -> Judgement:
    """Read and judge the answer typed in a key's box."""
    return judge_reading(read(typed, key.box, rules, key.constants), key, rules)


def judge_reading(
    reading: Reading, key: Key, rules: Rules = DEFAULT_RULES, values: Iterable[float | str] | None = None
) -> Judgement:
    """Judge an answer that has been read. `values` take the place of the key's value and its alternatives."""
    if reading.status == "blank":
        return Judgement("blank", Code.BLANK, "No answer was given.", 0, reading)
    if reading.status == "unreadable":
        return Judgement("review", reading.code or Code.MALFORMED, f"Not read. {reading.message}", 0, reading)
    if key.box.kind == "written":
        return Judgement("review", Code.WRITTEN, "A written answer waits for the examiner.", 0, reading)
    accepted = (key.value, *key.also) if values is None else tuple(values)
    first = reading.meanings[0]
    grade = best_grade(first, key, accepted, rules)
    for other in reading.meanings[1:]:
        rival = best_grade(other, key, accepted, rules)
        if (rival.credit, rival.is_undecided) != (grade.credit, grade.is_undecided):
            return _doubt(reading, first, other)
    if grade.credit < 1:
        for slip in reading.slips:
            if best_grade(slip, key, accepted, rules).credit > grade.credit:
                return _doubt(reading, first, slip)
    reason = f"Read as {_stated(reading, key.box)}: {_finding(grade, key, rules)}."
    if grade.is_undecided:
        return Judgement("review", grade.code, reason, 0, reading)
    return Judgement(
        "correct" if grade.credit == 1 else "incorrect", grade.code, reason, grade.credit, reading
    )


def matches(reading: Reading, key: Key, value: float | str, rules: Rules = DEFAULT_RULES) -> bool:
    """Whether an answer is this value of the key's box, within the key's tolerance, however it is read."""
    if reading.status != "read" or key.box.kind == "written":
        return False
    return all(has_value(meaning, key, value, rules) for meaning in reading.meanings)


def _stated(reading: Reading, box: Box) -> str:
    """The reading, with its value in the box's unit where that takes any working out."""
    first = reading.meanings[0]
    if len(reading.meanings) > 1 or first.exact is None or (first.figures and first.exact is first.figure):
        return reading.text
    return with_unit_text(f"{first.text} = {first.value:.6g}", unit_named(box.unit).plain)


def _doubt(reading: Reading, first: Meaning, other: Meaning) -> Judgement:
    code = other.cause or Code.AMBIGUOUS_UNIT
    senses = first.text if first.text == other.text else f"{first.text} or {other.text}"
    return Judgement(
        "review", code, f"{_DOUBTS[code]} ({senses}), and the marks depend on which.", 0, reading
    )


def _finding(grade: Grade, key: Key, rules: Rules) -> str:
    if grade.code in _FINDINGS:
        return _FINDINGS[grade.code]
    if grade.code == Code.WRONG_PRECISION:
        return f"not given to {required_figures(key, rules)} significant figures"
    if key.box.kind != "numeric":
        return "the right option" if key.box.kind == "choice" else "equivalent to the key"
    wanted = unit_named(key.box.unit)
    if grade.code == Code.WRONG_DIMENSION:
        return f"its unit cannot be converted to {wanted.plain or 'a pure number'}"
    if grade.code == Code.CORRECT:
        return "it agrees with the key"
    limits = [f"{key.rel_tol * 100:.3g}%"] if key.rel_tol else []
    if abs_tol := max(key.abs_tol, rules.abs_tol):
        limits.append(f"{abs_tol:.3g} {wanted.plain}".strip())
    return f"not within {' or '.join(limits)} of the key" if limits else "not equal to the key"

"""Reading and judging one typed answer. One whose readings would earn different marks goes to review."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, Literal

from cribwright.answers.codes import Code
from cribwright.answers.kinds import KINDS, kind_of
from cribwright.answers.kinds.base import Grade
from cribwright.answers.reading.cleaning import is_blank
from cribwright.answers.reading.model import Meaning, Reading, UnreadableError
from cribwright.answers.rules import DEFAULT_RULES, Rules, check_number
from cribwright.errors import InputError, nearest_hint
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, real
from cribwright.working.units.number_format import number_text, with_unit_text
from cribwright.working.units.parse import unit as unit_named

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
_REMEDIES = {
    Code.AMBIGUOUS_NUMBER: "Type the number without marks between its thousands, or with a power of ten.",
    Code.AMBIGUOUS_UNIT: "Use the unit that is printed beside the box.",
    Code.AMBIGUOUS_GROUPING: "Add brackets, and write ln or log10 for a logarithm.",
    Code.SIGN_IN_WORDS: "Give the direction as a sign.",
    Code.SEVERAL_VALUES: "Give one answer.",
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
    def value(self) -> Value | None:
        """The number or numbers in the box's unit, the option or the formula, if it has exactly one."""
        return self.reading.value


def judge(
    typed: str | complex | None,
    key: complex | str | Collection[Any],
    unit: str = "",
    rel_tol: float = 0.01,
    *,
    options: Iterable[str] = (),
    variables: Iterable[str] = (),
    period: float = 0,
    rules: Rules = DEFAULT_RULES,
    **settings: Any,
) -> Judgement:
    """Judge a typed answer against a number in `unit`, a formula, or one of `options`.

    The number may be complex. A tuple or list is a vector, a list of lists a matrix, and a set holds values
    in any order. With `options`, any of these three holds all the options to be ticked. A real number with
    a `period`, in `unit`, wraps round.

    Any field of `Rules` may be given by name, such as `abs_tol=0.5` or `unit_required=True`.
    `variables` are symbols that a formula may use beside those in the key.
    """
    check_number("rel_tol", rel_tol)
    check_number("period", period)
    if settings:
        known = [field.name for field in fields(Rules)]
        for name in settings.keys() - known:
            raise InputError(f"judge has no option '{name}'. {nearest_hint(name, known)}")
        rules = replace(rules, **settings)
    unit_named(unit)
    box = Box("key", "", 1, "", "", unit=unit, options=tuple(options), variables=tuple(variables))
    for kind in KINDS.values():
        if whole := kind.key_for(key, box):
            if period and kind.control != "number":
                raise InputError("Only a real number can have a period. Leave period out.")
            whole = replace(whole, rel_tol=rel_tol, period=period)
            return judge_key("" if typed is None else str(typed), whole, rules)
    raise InputError(
        f"{key!r} cannot be a key. Give a number, a vector, a matrix, a set, a formula or an option."
    )


def read(typed: str, box: Box, rules: Rules = DEFAULT_RULES, constants: Iterable[str] = ()) -> Reading:
    """Read the whole of a typed answer. `constants` are names that a formula may use beside the box's."""
    kind = kind_of(box)
    if len(typed) > kind.longest:
        message = f"It is longer than {kind.longest} characters."
        return Reading(typed, "unreadable", code=Code.BEYOND_LIMITS, message=message)
    if is_blank(typed):
        return Reading(typed, "blank")
    try:
        meanings, slips = kind.read(typed, box, rules, constants)
    except UnreadableError as fault:
        return Reading(typed, "unreadable", code=fault.code, message=str(fault))
    if len(meanings) == 1 or len({meaning.value for meaning in meanings}) == 1:
        return Reading(typed, "read", tuple(meanings), tuple(slips))
    cause = next((meaning.cause for meaning in meanings if meaning.cause), Code.SEVERAL_VALUES)
    message = f"It can be read in more than one way. {_REMEDIES.get(cause, '')}".strip()
    return Reading(typed, "read", tuple(meanings), tuple(slips), cause, message)


def judge_key(typed: str, key: Key, rules: Rules = DEFAULT_RULES) -> Judgement:
    """Read and judge the answer typed in a key's box."""
    return judge_reading(read(typed, key.box, rules, key.constants), key, rules)


def judge_reading(
    reading: Reading, key: Key, rules: Rules = DEFAULT_RULES, values: Iterable[Value] | None = None
) -> Judgement:
    """Judge an answer that has been read. `values` take the place of the key's value and its alternatives."""
    if reading.status == "blank":
        return Judgement("blank", Code.BLANK, "No answer was given.", 0, reading)
    if reading.status == "unreadable":
        return Judgement("review", reading.code or Code.MALFORMED, f"Not read. {reading.message}", 0, reading)
    kind = kind_of(key.box)
    if not kind.is_automatic:
        return Judgement("review", Code.WRITTEN, kind.finding(Grade(0, Code.WRITTEN), key, rules), 0, reading)
    accepted = (key.value, *key.also) if values is None else tuple(values)
    first = reading.meanings[0]
    grade = _best_grade(first, key, accepted, rules)
    for other in reading.meanings[1:]:
        rival = _best_grade(other, key, accepted, rules)
        if (rival.credit, rival.is_undecided) != (grade.credit, grade.is_undecided):
            return _doubt(reading, first, other)
    if grade.credit < 1:
        for slip in reading.slips:
            if _best_grade(slip, key, accepted, rules).credit > grade.credit:
                return _doubt(reading, first, slip)
    is_unusable = grade.code == Code.UNUSABLE_KEY
    finding = "the key has no value to compare it with" if is_unusable else kind.finding(grade, key, rules)
    reason = f"Read as {_stated(reading, key.box)}: {finding}."
    if grade.is_undecided:
        return Judgement("review", grade.code, reason, 0, reading)
    return Judgement(
        "correct" if grade.credit == 1 else "incorrect", grade.code, reason, grade.credit, reading
    )


def matches(reading: Reading, key: Key, value: Value, rules: Rules = DEFAULT_RULES) -> bool:
    """Whether an answer is this value of the key's box, within the key's tolerance, however it is read."""
    kind = kind_of(key.box)
    return reading.status == "read" and all(kind.has_value(x, key, value, rules) for x in reading.meanings)


def _best_grade(meaning: Meaning, key: Key, values: tuple[Value, ...], rules: Rules) -> Grade:
    """The grade against whichever of the values suits the candidate best."""
    kind = kind_of(key.box)
    if len(values) == 1:
        return kind.grade(meaning, key, values[0], rules)
    grades = (kind.grade(meaning, key, value, rules) for value in values)
    return max(grades, key=lambda grade: (grade.credit, grade.is_undecided, grade.code != Code.WRONG_VALUE))


def _stated(reading: Reading, box: Box) -> str:
    """The reading, with its value in the box's unit where that takes any working out."""
    first = reading.meanings[0]
    if len(reading.meanings) > 1 or first.exact is None or (first.figures and first.exact is first.figure):
        return reading.text
    value = real(first.value)
    number = f"{value:.6g}" if 1e-3 <= abs(value) < 1e5 else number_text(value, 6)  # the first is quicker
    return with_unit_text(f"{first.text} = {number}", unit_named(box.unit).plain)


def _doubt(reading: Reading, first: Meaning, other: Meaning) -> Judgement:
    code = other.cause or Code.AMBIGUOUS_UNIT
    senses = first.text if first.text == other.text else f"{first.text} or {other.text}"
    return Judgement(
        "review", code, f"{_DOUBTS[code]} ({senses}), and the marks depend on which.", 0, reading
    )

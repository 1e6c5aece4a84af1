"""The verbs that these kinds share. Each says how it is read and written, and how far it is from a key."""

import cmath
import itertools
import math
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from numbers import Complex, Real
from typing import Any

from cribwright.answers.codes import Code
from cribwright.answers.comparing.components import error, overall_error, parts
from cribwright.answers.kinds.base import CORRECT, Grade
from cribwright.answers.kinds.measured import Measured, text_figures, to_figures, with_presentation
from cribwright.answers.reading.compound.complex_numbers import complex_text
from cribwright.answers.reading.model import Meaning, Reading
from cribwright.answers.rules import Rules, required_figures
from cribwright.errors import InputError
from cribwright.working.expr.nodes import Quantity
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, entries, mapped, scaled, shape, size
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Override, TypedFormula
from cribwright.working.units.number_format import FIGURES, number_text, with_unit_text
from cribwright.working.units.parse import unit
from cribwright.working.units.value_format import rounded, value_latex

Numeral = Callable[[float], str]  # writes one real number

WRONG = Grade(0, Code.WRONG_VALUE)
UNSURE = Grade(0, Code.PARTLY_EQUIVALENT)
_INCLUSIVE = 1 + 1e-9  # so that binary rounding does not put a value on the limit outside it


class Compound(Measured):
    control = "line"

    @abstractmethod
    def written(self, value: Value, box: Box, numeral: Numeral) -> str:
        """As a candidate might type it, with the unit."""

    def aligned(self, value: Value, right: Value) -> Value:
        """The same answer, put in the order or at the scale of the right one."""
        return value

    def error(self, value: Value, right: Value, abs_tol: float) -> float:
        """The least relative tolerance at which the value is right."""
        if shape(value) != shape(right):
            return math.inf
        return error(entries(self.aligned(value, right)), entries(right), abs_tol)

    def shortfall(self, value: Value, right: Value, key: Key, abs_tol: float) -> Grade:
        """The grade of a value that is not within the tolerance."""
        if shape(value) != shape(right):
            return WRONG
        overall = overall_error(entries(self.aligned(value, right)), entries(right), abs_tol)
        return UNSURE if overall <= key.rel_tol else WRONG

    def key_text(self, key: Key) -> str:
        return self.earning_text(key, Rules())

    def gap(self, value: Value | None, right: Value, limits: Key | Asked) -> float:
        if value is None:
            return math.inf
        signs = (value, scaled(value, -1)) if limits.ignore_sign else (value,)
        if not size(right):
            return size(value)
        return min(self.error(x, right, limits.abs_tol) for x in signs) * size(right)

    def grade(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> Grade:
        grade = self._grade_of_value(meaning, key, value, rules)
        return with_presentation(grade, meaning, key, rules) if grade.credit else grade

    def has_value(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> bool:
        return self._grade_of_value(meaning, key, value, rules) is CORRECT

    def _grade_of_value(self, meaning: Meaning, key: Key, right: Value, rules: Rules) -> Grade:
        if not all(map(cmath.isfinite, entries(right))):
            return Grade(0, Code.UNUSABLE_KEY)
        if meaning.value is None:
            return Grade(0, Code.WRONG_DIMENSION)
        abs_tol = max(key.abs_tol, rules.abs_tol) * _INCLUSIVE
        # The exam's rule on signs is for magnitudes, so only the box's own rule counts here.
        values = (meaning.value, scaled(meaning.value, -1)) if key.ignore_sign else (meaning.value,)
        least = min(self.error(x, right, abs_tol) for x in values)
        if least <= key.rel_tol * _INCLUSIVE or self.is_right_as_written(meaning, right, key, rules):
            return CORRECT
        if least <= rules.near_tol:
            return Grade(rules.near_credit, Code.NEAR_MISS)
        grades = (self.shortfall(x, right, key, abs_tol) for x in values)
        return max(grades, key=lambda grade: (grade.credit, grade.is_undecided))

    def is_right_as_written(self, meaning: Meaning, right: Value, key: Key, rules: Rules) -> bool:
        """Rounding as the paper asks is never wrong, though it may be coarser than the tolerance."""
        figures = required_figures(key, rules)
        return bool(figures) and self.error(meaning.value or 0, rounded(right, figures or 0), 0) == 0

    def slips(self, key: Key) -> Mapping[str, Value]:
        found = {"sign": scaled(key.value, -1)}
        if any(number.imag for number in entries(key.value)):
            found["conjugate"] = mapped(key.value, lambda number: number.conjugate())
        return found

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        """Nothing of another shape, which the later working could not take."""
        values = (self.for_working(value, key) for value in reading.values)
        usable = [x for x in values if shape(x) == shape(key.value) and math.isfinite(size(x))]
        return tuple(dict.fromkeys(usable))[: 1 if is_right else None]

    def for_working(self, value: Value, key: Key) -> Value:
        """A typed value as the box's step would hold it."""
        return self.aligned(value, key.value)

    def slack(self, reading: Reading, key: Key, carried: Override) -> float:
        """Half a unit in the third figure of each number."""
        numbers = parts(entries(carried)) if key.rel_tol and not isinstance(carried, TypedFormula) else []
        return math.hypot(*(10.0 ** (math.floor(math.log10(abs(x))) - 2) / 2 for x in numbers if x))

    def probes(self, key: Key, step: Quantity | None) -> list[Override]:
        """Each number moves by its own factor, so that ratios and angles change too."""
        return [_skewed(key.value, factor) for factor in self.probing_factors]

    def to_json(self, value: Value) -> Any:
        if isinstance(value, tuple):
            return [self.to_json(member) for member in value]
        return {"real": value.real, "imag": value.imag} if isinstance(value, complex) else value

    def from_json(self, stored: Any) -> Any:
        if isinstance(stored, list):
            return tuple(map(self.from_json, stored))
        return complex(stored["real"], stored["imag"]) if isinstance(stored, dict) else stored

    def text(self, value: Value, box: Box, figures: int) -> str:
        return self.written(value, box, lambda number: number_text(number, figures))

    def key_latex(self, asked: Asked, box: Box) -> str:
        assert asked.quantity is not None
        return self.latex(asked.accepted[0], box, max(FIGURES, asked.quantity.style.figures))

    def latex(self, value: Value, box: Box, figures: int = FIGURES) -> str:
        return value_latex(value, unit(box.unit), figures, box.form == "polar")

    def earning_text(self, key: Key, rules: Rules) -> str:
        figures = required_figures(key, rules)

        def numeral(number: float) -> str:
            text = to_figures(number, figures) if figures else number_text(number, text_figures(key))
            return text.replace(".", ",") if rules.decimal_comma else text

        return self.written(key.value, key.box, numeral)

    def spread(self, values: Sequence[Value], box: Box) -> str:
        return f"{self.text(min(values, key=size), box, 3)} to {self.text(max(values, key=size), box, 3)}"


def members_text(value: Value, numeral: Numeral) -> str:
    return ", ".join(complex_text(number, numeral) for number in entries(value))


def with_box_unit(text: str, box: Box) -> str:
    return with_unit_text(text, unit(box.unit).plain)


def given_key(kind: Compound, value: Value, box: Box) -> Key:
    """The key that `judge` was given."""
    box = replace(box, kind=kind.name, shape=shape(value))
    return Key(box, value, kind.text(value, box, 6))


def given_number(number: object) -> complex:
    if not (isinstance(number, Complex) and cmath.isfinite(complex(number))):
        raise InputError(f"The key holds {number!r}. Give finite numbers.")
    return float(number) if isinstance(number, Real) else complex(number)


def _skewed(value: Value, factor: float) -> Value:
    factors = itertools.cycle((factor, math.sqrt(factor), 1 / factor))

    def moved(number: complex) -> complex:
        across = (number.real or 1) * next(factors)
        return complex(across, number.imag * next(factors)) if isinstance(number, complex) else across

    return mapped(value, moved)

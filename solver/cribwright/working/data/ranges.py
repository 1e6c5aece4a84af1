"""What an input may be: a stepped range or a list."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import NormalDist

from cribwright.errors import DimensionError, ProblemError
from cribwright.working.expr.arrays import each
from cribwright.working.expr.nodes import Expr, Operand, Quantity, Term, as_expr
from cribwright.working.model.values import Value
from cribwright.working.units.number_format import is_exact, round_figures
from cribwright.working.units.parse import Unit

_SLACK = 1e-9
_QUANTILES = 1000  # so that no reading lies more than 3.3 deviations out


def magnitude(operand: Operand, unit: Unit) -> float:
    """A plain number is already in the unit. A formula is converted to it."""
    if not isinstance(operand, Expr):
        return float(operand if type(operand) in (int, float) else as_expr(operand))
    if operand.dimension is not unit.dimension:
        raise DimensionError(f"This is {operand.dimension}, but '{unit.text}' is for {unit.dimension}.")
    return unit.from_si(float(operand)) if unit.offset else float(operand) / unit.factor


def held_in(operand: Term, unit: Unit) -> Value:
    """Like `magnitude`, for a value of any kind, and as plain data."""
    expr = as_expr(operand)
    if not isinstance(expr.value, complex | tuple):
        return magnitude(operand if isinstance(operand, Expr) else expr.value, unit)
    if not isinstance(operand, Expr):
        return expr.value
    magnitude(Expr("number", (), 1.0, expr.dimension, expr.free), unit)
    return plain(unit.from_si(expr.value))


def plain(value: object) -> Value:
    """With ordinary tuples for arrays."""
    data: Value = each(lambda x: x, value, tuple)
    return data


def difference(size: Expr) -> float:
    """The SI size of a tolerance or a margin, for which 2 °C means 2 K."""
    return size.value - (size.unit.offset if isinstance(size, Quantity) else 0)


@dataclass(slots=True)
class Steps:
    """Evenly spaced values, made only when one is asked for."""

    first: float
    step: float
    count: int

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> float:
        value = self.first + index * self.step
        return 0.0 if abs(value) < self.step * _SLACK else round_figures(value, 12)


@dataclass(slots=True)
class Between:
    low: Operand
    high: Operand
    step: float | None

    def values(self, unit: Unit) -> Steps:
        low, high = magnitude(self.low, unit), magnitude(self.high, unit)
        if not low <= high:
            return Steps(0, 1, 0)
        step = self.step or _natural_step(self.low, self.high, high - low)
        # A low end that looks worked out, and not written, gives way to the next multiple of the step.
        is_written = _has_no_more_decimals(low, step) or (self.step and is_exact(low, 3))
        if isinstance(self.low, Expr) or not is_written:
            low = math.ceil(low / step - _SLACK) * step
        return Steps(low, step, max(0, math.floor((high - low) / step + _SLACK) + 1))


@dataclass(slots=True)
class OneOf:
    options: tuple[Operand, ...]

    def values(self, unit: Unit) -> Sequence[float]:
        return [magnitude(option, unit) for option in self.options]


@dataclass(slots=True)
class Scattered:
    """A normal distribution, as its quantiles rounded to the step. All are in the input's unit."""

    mean: float
    deviation: float
    step: float

    def values(self, unit: Unit) -> Scattered:
        return self

    def __len__(self) -> int:
        return _QUANTILES

    def __getitem__(self, index: int) -> float:
        value = NormalDist(self.mean, self.deviation).inv_cdf((index + 0.5) / _QUANTILES)
        return round_figures(round(value / self.step) * self.step, 12)


Range = Between | OneOf | Scattered


def between(low: Operand, high: Operand, step: float | None = None) -> Range:
    """From `low` to `high` inclusive, in the input's unit.

    A bound may be a formula of earlier inputs; the values are then the multiples of `step` between them.
    """
    if isinstance(step, Expr):
        raise ProblemError("The step of between() is a plain number, in the input's unit.")
    if step is not None and not step > 0:
        raise ProblemError(f"The step of between() must be above zero, not {step}.")
    if step is None and (isinstance(low, Expr) or isinstance(high, Expr)):
        raise ProblemError("A range with a formula for a bound needs its step, such as step=1.")
    return Between(low, high, step and float(step))


def one_of(*options: Operand) -> Range:
    """Any one of these, in the input's unit. A `Fraction` prints as a fraction."""
    if not options or any(isinstance(x, str | list | tuple | range) for x in options):
        raise ProblemError(
            "one_of() takes numbers: one_of(2, 3, 5), or one_of(*sizes). For words, use w.pick()."
        )
    return OneOf(options)


def prints_as_fraction(values: Range | Operand) -> bool:
    options = values.options if isinstance(values, OneOf) else (values,)
    return any(type(option) is Fraction for option in options)


def _natural_step(low: Operand, high: Operand, span: float) -> float:
    if (isinstance(low, int) and isinstance(high, int)) or span == 0:
        return 1
    return 10.0 ** (math.floor(math.log10(span) + _SLACK) - 1)


def _has_no_more_decimals(value: float, step: float) -> bool:
    decimals = len(f"{step:.12f}".rstrip("0").partition(".")[2])
    return math.isclose(value, round(value, decimals), rel_tol=1e-12)

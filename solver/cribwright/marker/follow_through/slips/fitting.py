"""The values of a suspect that would give a candidate's answer."""

import cmath
import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial

from cribwright.working.model.values import Value, entries, mapped, scaled, shape, size

_MOST_TRIES = 9
_CLOSE_ENOUGH = 1e-4  # well within the rounding of any written answer
_FIRST_STEP = 1.02
_MOST_RETREATS = 3

Point = tuple[complex, complex]


def fitted(
    outcome: Callable[[Value], Value], start: Value, first: Value, answer: Value, widest: float
) -> Iterator[Value]:
    """Values for which `outcome` is the `answer`, within a factor `widest` of the `start`.

    `first` is the outcome of the start. Of an answer that has several numbers, only the one that is furthest
    out is fitted, and the caller must check the rest. A suspect that has several may be wrong in its scale
    or in any one of them, and a complex one in both its parts.
    """
    given, usual = entries(answer), entries(first)
    if not given or shape(answer) != shape(first):
        return
    place = max(range(len(given)), key=lambda x: abs(given[x] - usual[x]))
    gap = given[place] - usual[place]

    def whole(value: Value) -> complex:
        return entries(value)[place] if shape(value) == shape(answer) else math.nan

    def part(value: Value) -> complex:
        return whole(value).real if abs(gap.real) >= abs(gap.imag) else whole(value).imag

    def solved(change: Callable[[complex], Value], measure: Callable[[Value], complex]) -> Iterator[Value]:
        factor = _secant(lambda x: measure(outcome(change(x))), measure(first), measure(answer), widest)
        if factor is not None:
            yield change(factor)

    is_complex = isinstance(start, complex) and isinstance(given[place], complex)
    yield from solved(partial(scaled, start), whole if is_complex else part)
    if isinstance(start, tuple | complex) and not is_complex:
        for index, number in enumerate(entries(start)):
            for direction in (1, 1j) if isinstance(number, complex) else (1,):
                yield from solved(partial(_with_one_changed, start, index, direction), part)


def nudged(value: Value, amount: float) -> Iterator[Value]:
    """The value with each of its numbers in turn moved, which together are moved by the amount."""
    numbers = entries(value)
    for index, number in enumerate(numbers):
        for part in (number.real, 1j * number.imag) if isinstance(number, complex) else (number,):
            if part:
                yield _moved(value, index, part * amount / size(value))


def _with_one_changed(value: Value, index: int, direction: complex, factor: complex) -> Value:
    """With the real or the imaginary part of one entry scaled. One that is zero grows from nothing."""
    part = (entries(value)[index] / direction).real or size(value)
    return _moved(value, index, direction * part * (factor - 1))


def _moved(value: Value, index: int, amount: complex) -> Value:
    places = itertools.count()
    return mapped(value, lambda number: number + amount if next(places) == index else number)


def _secant(
    outcome: Callable[[complex], complex], first: complex, answer: complex, widest: float
) -> complex | None:
    """The factor whose outcome is the answer, given that `first` is the outcome of 1."""
    last: Point = (1.0, first)
    x: complex = _FIRST_STEP
    retreats = 0
    for _ in range(_MOST_TRIES):
        y = outcome(x)
        if not cmath.isfinite(y):  # off the end of a table, say
            retreats += 1
            x = (x + last[0]) / 2
        elif abs(y - answer) <= _CLOSE_ENOUGH * abs(answer or first):
            return x
        elif y == last[1]:
            return None
        else:
            last, x = (x, y), _next(last, (x, y), answer, math.log(widest))
        if retreats > _MOST_RETREATS or not 1 / widest <= abs(x) <= widest:
            return None
    return None


def _next(first: Point, second: Point, answer: complex, longest: float) -> complex:
    """Most formulae are products of powers. On logarithms those are straight lines, and take one step."""
    (x0, y0), (x1, y1) = first, second
    if y0 and y1 and y1 / y0 and answer / y1 and (rise := cmath.log(y1 / y0)):
        step = cmath.log(answer / y1) * cmath.log(x1 / x0) / rise
        # For real numbers an imaginary step means that a sign has changed, which logarithms cannot follow.
        if abs(step.real) <= longest and (isinstance(answer, complex) or not step.imag):
            return x1 * (cmath.exp(step) if step.imag else math.exp(step.real))
    return x1 + (answer - y1) * (x1 - x0) / (y1 - y0)

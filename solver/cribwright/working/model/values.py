"""What a box can hold, and how far apart two such things are."""

import math
from collections.abc import Callable
from typing import Any

# A number in the box's unit; an option, or a formula as it is typed; or several of these, such as a vector
Value = float | complex | str | tuple["Value", ...]


def real(value: Value | None) -> float:
    """The value if it is one real number. Otherwise NaN, which is near to nothing."""
    return value if isinstance(value, float | int) else math.nan


def size(value: Value) -> float:
    if isinstance(value, tuple):
        return math.hypot(*map(size, value))
    return 0 if isinstance(value, str) else abs(value)


def mapped(value: Value, change: Callable[[Any], Value]) -> Value:
    """With each of its numbers changed."""
    if isinstance(value, tuple):
        return tuple([mapped(member, change) for member in value])
    return value if isinstance(value, str) else change(value)


def scaled(value: Value, factor: complex) -> Value:
    return mapped(value, lambda number: number * factor)


def entries(value: Value) -> list[complex]:
    """Its numbers, row by row."""
    if isinstance(value, tuple):
        return [number for member in value for number in entries(member)]
    return [] if isinstance(value, str) else [value]


def shape(value: Value) -> tuple[int, ...]:
    """Empty for one number, the length of a vector, or the rows and columns of a matrix."""
    return (len(value), *(shape(value[0]) if value else ())) if isinstance(value, tuple) else ()


def distance(first: Value | None, second: Value) -> float:
    """Infinite between different words, and between values of different shapes."""
    if isinstance(first, tuple) and isinstance(second, tuple) and len(first) == len(second):
        return math.hypot(*map(distance, first, second))
    if first is None or isinstance(first, str | tuple) or isinstance(second, str | tuple):
        return 0 if first == second else math.inf
    return abs(first - second)


def same(first: Value, second: Value, rel_tol: float = 1e-9) -> bool:
    return first == second or distance(first, second) <= rel_tol * max(size(first), size(second)) < math.inf

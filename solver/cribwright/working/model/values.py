"""What a box can hold, and how far apart two such things are."""

import math

# A number in the box's unit; an option, or a formula as it is typed; or several of these, such as a vector
Value = float | complex | str | tuple["Value", ...]


def real(value: Value | None) -> float:
    """The value if it is one real number. Otherwise NaN, which is near to nothing."""
    return value if isinstance(value, float | int) else math.nan


def size(value: Value) -> float:
    if isinstance(value, tuple):
        return math.hypot(*map(size, value))
    return 0 if isinstance(value, str) else abs(value)


def distance(first: Value | None, second: Value) -> float:
    """Infinite between different words, and between values of different shapes."""
    if isinstance(first, tuple) and isinstance(second, tuple) and len(first) == len(second):
        return math.hypot(*map(distance, first, second))
    if first is None or isinstance(first, str | tuple) or isinstance(second, str | tuple):
        return 0 if first == second else math.inf
    return abs(first - second)


def same(first: Value, second: Value, rel_tol: float = 1e-9) -> bool:
    return first == second or distance(first, second) <= rel_tol * max(size(first), size(second)) < math.inf

"""The arithmetic behind each node of a formula. What has no real result gives NaN."""

import math
import operator
from collections.abc import Callable

NEARLY = 1e-9  # so that binary rounding does not tip ceil(3.0000000000000004) up to 4
NOISE = 1e-13  # a result this much smaller than its operand is a zero, blurred by binary rounding


def _crossing_zero(function: Callable[[float], float]) -> Callable[[float], float]:
    def snapped(angle: float) -> float:
        value = function(angle)
        return 0.0 if abs(value) < NOISE * abs(angle) else value

    return snapped


_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "abs": abs,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "sin": _crossing_zero(math.sin),
    "cos": _crossing_zero(math.cos),
    "tan": _crossing_zero(math.tan),
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "ceil": lambda x: float(math.ceil(x - NEARLY)),
    "floor": lambda x: float(math.floor(x + NEARLY)),
    "max": lambda *xs: math.nan if any(map(math.isnan, xs)) else max(xs),
    "min": lambda *xs: math.nan if any(map(math.isnan, xs)) else min(xs),
    # The second operand of these two is one of the unit, and the third is the unit's zero.
    "in": lambda x, one, zero: (x - zero) / one,
    "as": lambda x, one, zero: x * one + zero,
}


def calculate(op: str, *operands: float) -> float:
    try:
        return _OPERATIONS[op](*operands)
    except (ArithmeticError, ValueError):
        return math.nan

"""The value of a suspect that would give a candidate's answer."""

import math
from collections.abc import Callable

_MOST_TRIES = 9
_CLOSE_ENOUGH = 1e-4  # well within the rounding of any written answer
_FIRST_STEP = 1.02
_MOST_RETREATS = 3


def fitted(
    outcome: Callable[[float], float], start: tuple[float, float], answer: float, widest: float
) -> float | None:
    """The x for which `outcome(x)` is the `answer`. `start` is a first x, with its outcome.

    This is the secant method. Most formulae are products of powers, so it works on logarithms wherever the
    signs allow, and then needs one step. x is kept within a factor `widest` of the first.
    """
    last, x = start, start[0] * _FIRST_STEP
    retreats = 0
    for _ in range(_MOST_TRIES):
        y = outcome(x)
        if not math.isfinite(y):  # off the end of a table, say
            retreats += 1
            x = (x + last[0]) / 2
        elif abs(y - answer) <= _CLOSE_ENOUGH * abs(answer):
            return x
        elif y == last[1]:
            return None
        else:
            last, x = (x, y), _next(last, (x, y), answer, math.log(widest))
        if retreats > _MOST_RETREATS or not 1 / widest <= abs(x / start[0]) <= widest:
            return None
    return None


def _next(first: tuple[float, float], second: tuple[float, float], answer: float, longest: float) -> float:
    (x0, y0), (x1, y1) = first, second
    if x0 * x1 > 0 and y0 * y1 > 0 and y1 * answer > 0 and (rise := math.log(y1 / y0)):
        step = math.log(answer / y1) * math.log(x1 / x0) / rise
        if abs(step) <= longest:
            return x1 * math.exp(step)
    return x1 + (answer - y1) * (x1 - x0) / (y1 - y0)

"""A function of one variable between limits: its root, its optimum and the sign of its integral."""

import math
from collections.abc import Callable

from cribwright.errors import ProblemError

_SCAN_INTERVALS = 24


def root_between(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq

    at_low, at_high = function(low), function(high)
    if not at_low * at_high <= 0:
        raise ProblemError("The two sides do not cross between these limits. Choose limits round one root.")
    root = float(brentq(function, low, high, xtol=abs(high - low) * 1e-13))
    if not abs(function(root)) <= 1e-4 * max(abs(at_low), abs(at_high)):
        raise ProblemError("The two sides jump past each other here. Choose limits round one root.")
    return root


def peak_between(function: Callable[[float], float], low: float, high: float) -> float:
    """Where the function is greatest. A scan comes first, so that a lesser peak or an end is not mistaken."""
    from scipy.optimize import minimize_scalar

    def depth(x: float) -> float:
        height = function(x)
        return math.inf if math.isnan(height) else -height

    width = (high - low) / _SCAN_INTERVALS
    best = min((low + n * width for n in range(_SCAN_INTERVALS + 1)), key=depth)
    bounds = (max(low, best - width), min(high, best + width))
    refined = minimize_scalar(depth, bounds=bounds, method="bounded", options={"xatol": width * 1e-7})
    return min(best, float(refined.x), key=depth)


def check_sign_of_integral(function: Callable[[float], float], low: float, high: float, area: float) -> None:
    """Limits put into an antiderivative pass over a pole, and give 1/x² a negative area."""
    width = (high - low) / _SCAN_INTERVALS
    heights = (function(low + (n + 0.5) * width) for n in range(_SCAN_INTERVALS))
    if all(height * width * area < 0 for height in heights):
        raise ProblemError("The integrand is not finite all the way between these limits. Change them.")

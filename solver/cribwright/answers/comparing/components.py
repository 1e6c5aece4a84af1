"""How far apart two complex numbers, vectors or sets are: the least relative tolerance that joins them."""

import cmath
import math
from collections.abc import Sequence
from itertools import product

_SMALL_PARTS = (
    3  # a small component may be out by this many tolerances, since rounding the large ones moves it
)
_NEGLIGIBLE = 10  # or by this fraction of the whole's tolerance, if it keeps its sign and rough size
_NOISE = 1e-11


def parts(numbers: Sequence[complex]) -> list[float]:
    return [part for number in numbers for part in (number.real, number.imag)]


def overall_error(given: Sequence[complex], right: Sequence[complex], abs_tol: float) -> float:
    """The length of the difference over the length of the right value."""
    misses = [abs(a - b) for a, b in zip(parts(given), parts(right), strict=True)]
    return _share(math.hypot(*(miss for miss in misses if miss > abs_tol)), math.hypot(*parts(right)))


def error(given: Sequence[complex], right: Sequence[complex], abs_tol: float) -> float:
    """As `overall_error`, but a large component does not hide a small one that is wrong.

    Against (1000, 2), the answer (1000, -2) is out by only 0.4% overall. Here it is out by 67%.
    """
    whole = math.hypot(*parts(right))
    errors = [overall_error(given, right, abs_tol)]
    for typed, own in zip(parts(given), parts(right), strict=True):
        if (miss := abs(typed - own)) > max(abs_tol, _NOISE * whole):
            is_like = abs(own) < _NOISE * whole or miss < abs(own) / 2
            negligible = _share(_NEGLIGIBLE * miss, whole) if is_like else math.inf
            errors.append(min(_share(miss, _SMALL_PARTS * abs(own)), negligible))
    return max(errors)


def polar_error(given: complex, right: complex) -> float:
    """The greater of the relative error in size and the error of angle in radians."""
    if not (given and right):
        return 0 if given == right else math.inf
    return max(abs(abs(given) / abs(right) - 1), abs(cmath.phase(given / right)))


def best_scale(given: Sequence[complex], right: Sequence[complex]) -> complex:
    """The factor that brings the given vector nearest to the right one."""
    largest = max(map(abs, given))
    if not largest:
        return 1
    shrunk = [number / largest for number in given]
    factor = sum(a.conjugate() * b for a, b in zip(shrunk, right, strict=True)) / sum(
        abs(a) ** 2 for a in shrunk
    )
    return (factor if factor.imag else factor.real) / largest


def paired(
    given: Sequence[complex], right: Sequence[complex], abs_tol: float
) -> dict[int, tuple[int, float]]:
    """By the place of each right value, that of its given value and their error. The nearest pair first."""
    pairs = sorted(
        (error([given[ours]], [right[theirs]], abs_tol), abs(given[ours] - right[theirs]), theirs, ours)
        for ours, theirs in product(range(len(given)), range(len(right)))
    )
    found: dict[int, tuple[int, float]] = {}
    for miss, _, theirs, ours in pairs:
        if theirs not in found and all(ours != taken for taken, _ in found.values()):
            found[theirs] = (ours, miss)
    return found


def _share(miss: float, whole: float) -> float:
    return 0 if miss <= _NOISE * whole else miss / whole if whole else math.inf

"""Whether two formulae agree, by their values at fixed points round the question's own values."""

from enum import Enum
from functools import cache
from hashlib import sha256
from statistics import median

from cribwright.errors import ProblemError
from cribwright.marker.reading.cleaning import clean
from cribwright.marker.reading.expressions import numerals, value_at
from cribwright.marker.reading.model import Node, UnreadableError
from cribwright.marker.reading.parser import parse
from cribwright.working.keys import Key

# For each point, the most by which a variable is multiplied or divided
_CLOSE = (1.03,) * 3
_AROUND = (1.6,) * 10
_FAR = (30.0,) * 12
_SPREADS = _CLOSE + _AROUND + _FAR
_FLOAT_NOISE = 1e-9


class Agreement(Enum):
    SAME = "same"
    DIFFERENT = "different"
    PARTLY = "partly"
    UNDEFINED = "undefined"  # the key has no value to compare with


def key_formula(text: str, key: Key) -> Node:
    """Parse a formula that belongs to a key."""
    try:
        return parse(clean(text), (*key.box.variables, *key.constants))[0][0]
    except UnreadableError as fault:
        raise ProblemError(
            f"Cannot read the formula '{text}' of the answer '{key.box.name}'. {fault}"
        ) from None


def agreement(typed: Node, expected: Node, key: Key) -> Agreement:
    """Compare a typed formula with the key's, or with another formula for the same box."""
    tolerance = max(key.rel_tol, _FLOAT_NOISE)
    close = _pairs(typed, expected, key, 0, len(_CLOSE))
    if close and all(_error(*pair, 0) > 20 * tolerance for pair in close):
        return Agreement.DIFFERENT
    pairs = close + _pairs(typed, expected, key, len(_CLOSE), len(_AROUND))
    if len(pairs) < len(_CLOSE):
        return Agreement.UNDEFINED
    # Where the key passes through zero, a rounded coefficient is judged against the key's usual size.
    size = median(abs(wanted) for _, wanted in pairs)
    errors = [_error(*pair, size) for pair in pairs]
    if max(errors) <= _FLOAT_NOISE:
        return Agreement.SAME
    if max(errors) > tolerance:
        # Such as a - b for abs(a - b)
        is_local = close and max(errors[: len(close)]) <= _FLOAT_NOISE
        return Agreement.PARTLY if is_local else Agreement.DIFFERENT
    # The tolerance is for rounded coefficients. A small term that was dropped shows itself further out.
    far = _pairs(typed, expected, key, len(_CLOSE + _AROUND), len(_FAR))
    strays = sum(_error(*pair, 0) > 2 * tolerance for pair in far)
    is_rounded = key.constants or _may_be_rounding(numerals(typed), numerals(expected))
    return Agreement.SAME if is_rounded and strays <= len(far) // 8 else Agreement.PARTLY


def _may_be_rounding(typed: set[str], expected: set[str]) -> bool:
    """Whether the answer has numbers of its own, and a long one on either side has no twin on the other."""
    return bool(typed - expected) and any(len(numeral) > 2 for numeral in typed ^ expected)


def _error(given: float | None, wanted: float, least_size: float) -> float:
    if given is None:
        return float("inf")
    return abs(given - wanted) / (max(abs(wanted), least_size) or 1)


def _pairs(typed: Node, expected: Node, key: Key, first: int, count: int) -> list[tuple[float | None, float]]:
    """Both values at each of these points where the expected formula has one."""
    pairs = []
    point = dict(key.constants)
    for index in range(first, first + count):
        for name in key.box.variables:
            point[name] = (key.samples.get(name) or 0.4 + _share(name, -1) / 2) * _stretch(name, index)
        wanted = value_at(expected, point)
        if wanted is not None:
            pairs.append((value_at(typed, point), wanted))
    return pairs


@cache
def _share(name: str, index: int) -> float:
    """A number from 0 to 1 that is the same on every machine."""
    return int.from_bytes(sha256(f"{name} {index}".encode()).digest()[:4]) / 2**32


@cache
def _stretch(name: str, index: int) -> float:
    return float(_SPREADS[index] ** (2 * _share(name, index) - 1))

"""Whether two formulae agree, by their values at fixed points round the question's own values."""

import math
from collections.abc import Container
from enum import Enum
from functools import cache
from hashlib import sha256
from statistics import median

from cribwright.answers.comparing.rounded_coefficients import Target, has_rounded_decimals, is_rounding_of
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.formula_tree import names_in, value_at
from cribwright.answers.reading.model import UnreadableError
from cribwright.answers.reading.parser import parse
from cribwright.errors import ProblemError
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Key

# For each point, the most by which a variable is multiplied or divided
_CLOSE = (1.03,) * 3
_AROUND = (1.6,) * 10
_FAR = (30.0,) * 12
_SPREADS = _CLOSE + _AROUND + _FAR
_CLOSE_POINTS = range(len(_CLOSE))
_AROUND_POINTS = range(len(_CLOSE), len(_CLOSE + _AROUND))
_FAR_POINTS = range(len(_CLOSE + _AROUND), len(_SPREADS))
_FLOAT_NOISE = 1e-9
_FAR_OUT = 0.25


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
    close = _targets(expected, key, _CLOSE_POINTS)
    if typed == expected and len(close) == len(_CLOSE):
        return Agreement.SAME
    near = close + _targets(expected, key, _AROUND_POINTS)
    if len(near) < len(_CLOSE):
        return Agreement.UNDEFINED
    errors = _errors(typed, near)
    if max(errors) <= _FLOAT_NOISE:
        return Agreement.SAME
    # The tolerance is for rounded coefficients, and must not hide a small term that is wrong or missing.
    is_near = max(errors) <= tolerance
    if is_near or has_rounded_decimals(typed):
        everywhere = near + _targets(expected, key, _FAR_POINTS)
        if is_rounding_of(typed, everywhere, tolerance, only_decimals=not is_near):
            # Where terms cancel, rounding may exceed the tolerance at some points, but not at most.
            return Agreement.SAME if median(errors) <= tolerance else Agreement.PARTLY
    # Such as a - b for abs(a - b)
    is_local = close and max(errors[: len(close)]) <= _FLOAT_NOISE
    if is_near or is_local or _has_values_put_in(typed, expected, key, tolerance):
        return Agreement.PARTLY
    return Agreement.DIFFERENT


def is_same(typed: Node, expected: Node, key: Key) -> bool:
    """As `agreement`, but quick to dismiss a formula that is far out at the question's own values."""
    close = _targets(expected, key, _CLOSE_POINTS)
    if close and min(_errors(typed, close)) > _FAR_OUT:
        return False
    return agreement(typed, expected, key) is Agreement.SAME


def _has_values_put_in(typed: Node, expected: Node, key: Key, tolerance: float) -> bool:
    """Whether it is the key with the question's values for some, but not all, of the variables."""
    used = names_in(typed) & set(key.box.variables)
    absent = names_in(expected) & set(key.box.variables) - used
    if not used or not absent or not absent <= key.samples.keys():
        return False
    targets = _targets(expected, key, _AROUND_POINTS, held=absent)
    return bool(targets) and max(_errors(typed, targets)) <= tolerance


def _errors(typed: Node, targets: list[Target]) -> list[float]:
    # Where the key passes through zero, an error is judged against the key's usual size.
    size = median(abs(wanted) for _, wanted in targets)
    pairs = ((value_at(typed, point), wanted) for point, wanted in targets)
    return [
        math.inf if given is None else abs(given - wanted) / (max(abs(wanted), size) or 1)
        for given, wanted in pairs
    ]


def _targets(expected: Node, key: Key, indices: range, held: Container[str] = ()) -> list[Target]:
    """Each of these points where the expected formula has a value. `held` variables do not vary."""
    targets = []
    for index in indices:
        point = dict(key.constants)
        for name in key.box.variables:
            usual = key.samples.get(name) or 0.4 + _share(name, -1) / 2
            point[name] = key.samples[name] if name in held else usual * _stretch(name, index)
        wanted = value_at(expected, point)
        if wanted is not None:
            targets.append((point, wanted))
    return targets


@cache
def _share(name: str, index: int) -> float:
    """A number from 0 to 1 that is the same on every machine."""
    return int.from_bytes(sha256(f"{name} {index}".encode()).digest()[:4]) / 2**32


@cache
def _stretch(name: str, index: int) -> float:
    return float(_SPREADS[index] ** (2 * _share(name, index) - 1))

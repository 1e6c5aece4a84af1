"""Whether two formulae agree, by their values at the points that `sample_points` chooses."""

import math
from collections.abc import Iterable, Iterator
from enum import Enum
from statistics import median

from cribwright.answers.comparing.rounded_coefficients import Target, has_rounded_numbers, is_rounding_of
from cribwright.answers.comparing.sample_points import (
    AROUND,
    CLOSE,
    FAR,
    RUNNING,
    Places,
    Point,
    around,
    is_tame,
    places,
    turning_points,
)
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.formula_tree import complex_at, names_in
from cribwright.answers.reading.model import UnreadableError
from cribwright.answers.reading.parser import parse
from cribwright.answers.reading.tokens import IMAGINARY
from cribwright.errors import ProblemError
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box, Key

FLOAT_NOISE = 1e-9
_REMOTE_NOISE = 1e-5  # far from the centre, terms may cancel and lose many figures
_REMOTE_ROUNDING = 15  # and magnify the rounding of a coefficient this many times
_FAR_OUT = 0.25


class Agreement(Enum):
    SAME = "same"
    DIFFERENT = "different"
    PARTLY = "partly"
    UNDEFINED = "undefined"  # the key has no value to compare with


def names_of(box: Box, constants: Iterable[str]) -> tuple[str, ...]:
    """All that a formula in this box may name."""
    return (*box.variables, *constants, *([IMAGINARY] if box.form == "complex" else []))


def key_formula(text: str, key: Key) -> Node:
    """Parse a formula that belongs to a key. An equation becomes its left side less its right."""
    left, equals, right = text.partition("=")
    try:
        return parse(clean(f"({left}) - ({right})" if equals else text), names_of(key.box, key.constants))[0][
            0
        ]
    except UnreadableError as fault:
        raise ProblemError(
            f"Cannot read the formula '{text}' of the answer '{key.box.name}'. {fault}"
        ) from None


def agreement(typed: Node, expected: Node, key: Key) -> Agreement:
    """Compare a typed formula with the key's, or with another formula for the same box."""
    # Most answers are the key as it stands, and choosing sample points costs more than all the rest.
    if typed == expected and key.samples and complex_at(expected, key.constants | key.samples) is not None:
        return Agreement.SAME
    tolerance = max(key.rel_tol, FLOAT_NOISE)
    where = places(expected, key)
    close = _around(expected, where.centre, key, CLOSE)
    if typed == expected and len(close) == len(CLOSE):
        return Agreement.SAME
    near = _near(expected, where, close, key)
    if len(near) < len(CLOSE):
        return Agreement.UNDEFINED
    errors = _errors(typed, near)
    if max(errors) <= FLOAT_NOISE:
        return _remotely(typed, expected, where, key, _REMOTE_NOISE)
    # The tolerance is for rounded coefficients, and must not hide a small term that is wrong or missing.
    is_near = max(errors) <= tolerance
    if is_near or (has_rounded_numbers(typed) and min(errors) <= _FAR_OUT):
        far = (around(where.centre, key, index) for index in FAR)
        everywhere = near + targets(expected, (point for point in far if is_tame(expected, point)))
        if is_rounding_of(typed, everywhere, tolerance, only_rounding=not is_near):
            # Where terms cancel, rounding may exceed the tolerance at some points, but not at most.
            if median(errors) > tolerance:
                return Agreement.PARTLY
            return _remotely(typed, expected, where, key, _REMOTE_ROUNDING * tolerance)
    # Such as a - b for abs(a - b)
    is_local = close and not where.slow and max(errors[: len(close)]) <= FLOAT_NOISE
    if is_near or is_local or _has_values_put_in(typed, expected, where.centre, key, tolerance):
        return Agreement.PARTLY
    return Agreement.DIFFERENT


def is_same(typed: Node, expected: Node, key: Key) -> bool:
    """As `agreement`, but quick to dismiss a formula that is out at most points, which no fit could save."""
    where = places(expected, key)
    close = _around(expected, where.centre, key, CLOSE)
    if close and min(_errors(typed, close)) > _FAR_OUT:
        return False
    if typed != expected:
        near = _near(expected, where, close, key)
        if near and median(_errors(typed, near)) > max(key.rel_tol, FLOAT_NOISE):
            return False
    return agreement(typed, expected, key) is Agreement.SAME


def _remotely(typed: Node, expected: Node, where: Places, key: Key, allowed: float) -> Agreement:
    """For one that agrees round the centre. It need not have a value wherever the key has."""
    points = where.remote + turning_points(typed, where.centre, key.box.variables)
    for point, wanted in targets(expected, points):
        given = complex_at(typed, point)
        # A rounded coefficient is magnified where the key is near a zero or a pole, or is oscillating fast.
        if given is not None and abs(given - wanted) > allowed * max(
            abs(wanted), _swing(expected, point, key)
        ):
            return Agreement.PARTLY
    return Agreement.SAME


def _swing(formula: Node, point: Point, key: Key) -> float:
    """Ten times the most by which the formula changes when one variable moves by a hundredth."""
    here = complex_at(formula, point) or 0
    moved = (complex_at(formula, point | {name: point[name] * 1.01}) for name in key.box.variables)
    return 10 * max((abs(value - here) for value in moved if value is not None), default=0)


def _has_values_put_in(typed: Node, expected: Node, centre: Point, key: Key, tolerance: float) -> bool:
    """Whether it is the key with the question's values for some, but not all, of the variables."""
    used = names_in(typed) & set(key.box.variables)
    absent = names_in(expected) & set(key.box.variables) - used
    if not used or not absent or not absent <= key.samples.keys():
        return False
    held = {name: centre[name] if name in RUNNING else key.samples[name] for name in absent}
    found = targets(expected, (around(centre, key, index) | held for index in AROUND))
    return bool(found) and max(_errors(typed, found)) <= tolerance


def _errors(typed: Node, wanted_at: list[Target]) -> list[float]:
    # Where the key passes through zero, an error is judged against the key's usual size.
    size = median(abs(wanted) for _, wanted in wanted_at)
    pairs = ((complex_at(typed, point), wanted) for point, wanted in wanted_at)
    return [
        math.inf if given is None else abs(given - wanted) / (max(abs(wanted), size) or 1)
        for given, wanted in pairs
    ]


def _near(expected: Node, where: Places, close: list[Target], key: Key) -> list[Target]:
    return close + _around(expected, where.centre, key, AROUND) + targets(expected, where.slow)


def _around(expected: Node, centre: Point, key: Key, indices: range) -> list[Target]:
    return targets(expected, (around(centre, key, index) for index in indices))


def targets(expected: Node, points: Iterable[Point]) -> list[Target]:
    """Each of these points where the expected formula has a value."""
    return [(point, wanted) for point in points if (wanted := complex_at(expected, point)) is not None]


def mutations(formula: Node, centre: Point) -> Iterator[Node]:
    """The formula spoilt in each small way: a term dropped or negated, or a function's argument doubled.

    A part that holds no variable, or that is zero on this paper, is left alone.
    """
    if not names_in(formula) or _is_nothing(formula, centre):
        return
    op, args = formula.op, formula.args
    if op in ("+", "-"):
        first, second = args
        if not _is_nothing(second, centre):
            yield from (first, Node("-" if op == "+" else "+", args))
        if not _is_nothing(first, centre):
            yield second if op == "+" else Node("neg", (second,))
    elif len(args) == 1:
        yield formula._replace(args=(Node("*", (Node("number", text="2"), args[0])),))
    for place, part in enumerate(args):
        for spoilt in mutations(part, centre):
            yield formula._replace(args=(*args[:place], spoilt, *args[place + 1 :]))


def _is_nothing(node: Node, centre: Point) -> bool:
    """Whether it has a factor that is a written zero. An exponential that has merely died away has none."""
    if not names_in(node):
        return complex_at(node, centre) == 0
    factors = {"*": node.args, "/": node.args[:1], "neg": node.args, "sin": node.args}.get(node.op, ())
    return any(_is_nothing(part, centre) for part in factors)

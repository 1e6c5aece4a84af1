"""Whether two equations say the same thing. Each is held as its left side less its right.

Most rearrangements only multiply that by a number. For the rest, such as 1/f = 1/u + 1/v against
f = uv/(u + v), each is solved numerically for each variable in turn, at several values of the others.
They are the same if every solution of either satisfies the other, wherever the other has a value.
"""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from cribwright.answers.comparing.equivalence import FLOAT_NOISE, Agreement, agreement, targets
from cribwright.answers.comparing.rounded_coefficients import is_rounding_of
from cribwright.answers.comparing.sample_points import AROUND, Point, around, places
from cribwright.answers.reading.formula_tree import complex_at, names_in, value_at
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Key

_TRIALS = 4
_POWERS = sorted({way * x for x in (*(step / 4 for step in range(9)), *range(3, 16)) for way in (1, -1)})
_NEAREST = 2  # of the solutions on each side of zero, since a sine has no end of them
_NUDGE = 1e-4
_EXACT = 1e-7


def equation_agreement(typed: Node, expected: Node, key: Key) -> Agreement:
    centre = places(expected, key).centre
    points = [around(centre, key, index) for index in AROUND]
    if not (wanted := targets(expected, points)):
        return Agreement.UNDEFINED
    if _is_identity(typed, points):
        return Agreement.DIFFERENT
    ratios = [(value / given).real for point, value in wanted if (given := complex_at(typed, point))]
    if ratios and (ratio := median(ratios)):
        multiple = Node("*", (Node("number", text=f"{abs(ratio):.15e}"), typed))
        if agreement(multiple if ratio > 0 else Node("neg", (multiple,)), expected, key) is Agreement.SAME:
            return Agreement.SAME
    return _by_solutions(typed, expected, points[:_TRIALS], key)


def _is_identity(equation: Node, points: list[Point]) -> bool:
    if equation.op != "-":
        return False
    sides = [[complex_at(side, point) or 0 for side in equation.args] for point in points]
    return all(abs(left - right) <= FLOAT_NOISE * abs(left) for left, right in sides)


def _by_solutions(typed: Node, expected: Node, points: list[Point], key: Key) -> Agreement:
    names = sorted((names_in(typed) | names_in(expected)) & set(key.box.variables))
    theirs = [x for point in points for name in names for x in _solutions(expected, point, name)]
    mirrored = (point | {name: -point[name]} for point in theirs[:_TRIALS] for name in names)
    theirs += [x for x in mirrored if (miss := _miss(expected, x)) is not None and miss <= _EXACT]
    forward = [miss for x in theirs if (miss := _miss(typed, x)) is not None]
    if not forward:
        return Agreement.DIFFERENT if theirs else Agreement.PARTLY
    tolerance = max(key.rel_tol, _EXACT)
    if sum(miss <= tolerance for miss in forward) < len(forward) / 4:
        return Agreement.DIFFERENT
    ours = [x for point in points for name in names for x in _solutions(typed, point, name)]
    misses = forward + [miss for x in ours if (miss := _miss(expected, x)) is not None]
    if max(misses) <= _EXACT:
        return Agreement.SAME
    # Rounded coefficients must account for all of the miss, lest a small term be missing.
    scaled = Node("*", (typed, Node("name", text="#scale")))
    zeros = [(x | {"#scale": 1 / slope}, 0j) for x in theirs if (slope := _slope(typed, x))]
    is_near = median(misses) <= tolerance and max(misses) <= 10 * tolerance
    if is_near and is_rounding_of(scaled, zeros, tolerance, only_rounding=False):
        return Agreement.SAME
    return Agreement.PARTLY if is_near or min(forward) <= _EXACT else Agreement.DIFFERENT


def _slope(equation: Node, point: Point) -> float | None:
    """The sum of how much it changes with each variable, for a relative change of one."""
    if (here := value_at(equation, point)) is None:
        return None
    moved = (value_at(equation, point | {name: point[name] * (1 + _NUDGE)}) for name in names_in(equation))
    return sum(abs(value - here) for value in moved if value is not None) / _NUDGE


def _miss(equation: Node, point: Point) -> float | None:
    """Roughly the share by which the variables would have to move to satisfy it. None if it has no value."""
    here, slope = value_at(equation, point), _slope(equation, point)
    return None if here is None else abs(here) / slope if slope else float("inf") if here else 0


def _solutions(equation: Node, point: Point, name: str) -> Iterator[Point]:
    def level(x: float) -> float | None:
        return value_at(equation, point | {name: x})

    for sign in (1, -1) if name in names_in(equation) else ():
        along = {power: sign * point[name] * 10.0**power for power in _POWERS}
        grid = [(power, x, level(x)) for power, x in along.items()]
        changes = [(a, b) for a, b in pairwise(grid) if a[2] and b[2] and (a[2] < 0) != (b[2] < 0)]
        for (_, low, at_low), (_, high, _) in sorted(changes, key=lambda pair: abs(pair[0][0]))[:_NEAREST]:
            for _ in range(50):
                middle = (low + high) / 2
                low, high = (middle, high) if (level(middle) or 0) * (at_low or 0) > 0 else (low, middle)
            # The sign also changes across a pole, and in the noise where large terms cancel.
            if abs(level(low) or 0) < 1e-6 * min(abs(level(low * x) or 0) for x in (0.99, 1.01)):
                yield point | {name: low}

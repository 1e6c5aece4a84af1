"""Whether two equations say the same thing. Each is held as its left side less its right.

Most rearrangements only multiply that by a number. For the rest, such as 1/f = 1/u + 1/v against
f = uv/(u + v), each is solved numerically for each variable in turn, at several values of the others.
They are the same if every solution of either satisfies the other, wherever the other has a value.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise, product, zip_longest
from statistics import median

from cribwright.answers.comparing.equivalence import FLOAT_NOISE, Agreement, agreement, targets
from cribwright.answers.comparing.rounded_coefficients import is_rounding_of
from cribwright.answers.comparing.sample_points import AROUND, RUNNING, Point, around, places
from cribwright.answers.reading.formula_tree import complex_at, names_in, renamed, value_at
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Key

_TRIALS = 4
_POWERS = sorted({way * x for x in (*(step / 4 for step in range(9)), *range(3, 16)) for way in (1, -1)})
_NEAREST = 2  # of the solutions on each side of zero, since a sine has no end of them
_NUDGE = 1e-4
_EXACT = 1e-7
_MOST_DEGREE = 12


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
    found = _by_solutions(typed, expected, points[:_TRIALS], key)
    if found is Agreement.SAME and _are_other_polynomials(typed, expected, centre, key):
        return Agreement.PARTLY
    return found


def has_values_put_in(typed: Node, expected: Node, key: Key) -> bool:
    """Whether it is the key with the question's values for the variables that it lacks."""
    used = names_in(typed) & set(key.box.variables)
    absent = names_in(expected) & set(key.box.variables) - used
    if not used or not absent or not absent <= key.samples.keys() - RUNNING:
        return False
    held = renamed(expected, {name: Node("number", text=repr(key.samples[name])) for name in absent})
    return equation_agreement(typed, held, key) is Agreement.SAME


def _are_other_polynomials(typed: Node, expected: Node, centre: Point, key: Key) -> bool:
    """In one unknown, the complex roots and a root at zero count too, and the search sees neither."""
    names = (names_in(typed) | names_in(expected)) & set(key.box.variables)
    if len(names) != 1:
        return False
    ours, theirs = (_coefficients(x, min(names), centre) for x in (typed, expected))
    if not (ours and theirs):
        return False
    allowed = 4 * max(key.rel_tol, _EXACT)  # each ratio holds several rounded numbers
    return len(ours) != len(theirs) or any(
        abs(a / ours[-1] - b / theirs[-1]) > allowed * abs(b / theirs[-1])
        for a, b in zip(ours, theirs, strict=True)
    )


def _coefficients(node: Node, name: str, point: Point) -> list[float] | None:
    """From the constant term up, or None if it is no polynomial in that name."""
    if name not in names_in(node):
        return None if (value := value_at(node, point)) is None else [value]
    if not node.args:
        return [0, 1]
    first = _coefficients(node.args[0], name, point) if node.args[1:] else [0.0]
    last = _coefficients(node.args[-1], name, point)
    if not (first and last):
        return None
    if node.op in ("+", "-", "neg"):
        sign = 1 if node.op == "+" else -1
        pairs = zip_longest(first, last, fillvalue=0)
        found = [a + sign * b if abs(a + sign * b) > FLOAT_NOISE * abs(a) else 0 for a, b in pairs]
    elif node.op == "*":
        found = _product(first, last)
    elif node.op == "/" and len(last) == 1 and last[0]:
        found = [x / last[0] for x in first]
    elif node.op == "^" and len(last) == 1 and last[0] in range(1, _MOST_DEGREE + 1):
        found = reduce(_product, [first] * int(last[0]))
    else:
        return None
    while len(found) > 1 and not found[-1]:
        found = found[:-1]
    return found if len(found) <= _MOST_DEGREE + 1 and found[-1] else None


def _product(first: list[float], second: list[float]) -> list[float]:
    found = [0.0] * (len(first) + len(second) - 1)
    for (m, a), (n, b) in product(enumerate(first), enumerate(second)):
        found[m + n] += a * b
    return found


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

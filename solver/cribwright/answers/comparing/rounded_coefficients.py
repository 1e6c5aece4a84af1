"""Whether a formula differs from another only in how its numbers were rounded."""

import math
from collections.abc import Mapping
from decimal import Decimal
from statistics import median

from cribwright.answers.reading.formula_tree import complex_at, subtrees, value_at
from cribwright.working.expr.typed_tree import Node

Target = tuple[dict[str, float], complex]  # values of the names, and the value wanted there

_STEPS = 6
EXACT = 1e-8
_NUDGE = 1e-7


def _rounding(node: Node, value: float) -> float:
    """How far rounding may have moved a number: one in the last place of a decimal of two or more figures.

    Any number may be rounded to three figures, as 314 is, or 0.0800 that has dropped its zeros.
    """
    if node.op != "number" or not value:
        return 0
    third_figure = 10.0 ** (math.floor(math.log10(value)) - 2) / 2
    mantissa, _, power = node.text.lower().partition("e")
    if "." not in mantissa or len(Decimal(mantissa).as_tuple().digits) < 2:
        return third_figure
    return max(third_figure, float(f"1e{int(power or 0) - len(mantissa.partition('.')[2])}"))


def has_rounded_numbers(formula: Node) -> bool:
    """Whether it has a decimal, or a whole number of three figures."""
    return any(x.op == "number" and (not x.text.isdigit() or len(x.text) > 2) for x in subtrees(formula))


def is_rounding_of(
    formula: Node,
    targets: list[Target],
    tolerance: float,
    *,
    only_rounding: bool,
    free: Mapping[str, float] | None = None,
) -> bool:
    """Whether moving each of its numbers by no more than the tolerance makes it meet every target exactly.

    With `only_rounding`, no number may move further than rounding explains. `free` has names that may take
    any value, each with a good first guess.
    """
    free = free or {}
    defined = [target for target in targets if complex_at(formula, {**target[0], **free}) is not None]
    # Far from the question's values, a rounded coefficient may shift the edge of a root's domain.
    if len(defined) < 0.8 * len(targets):
        return False
    # A number that is written twice is most likely one number, and the fit is far surer if it moves as one.
    tried = 0
    for is_tied in (True, False):
        adjustable, numbers = _freed(formula, tolerance, only_rounding, is_tied)
        if len(numbers) > tried and _can_fit(adjustable, numbers, defined, free):
            return True
        tried = len(numbers)
    return False


def _freed(
    formula: Node, tolerance: float, only_rounding: bool, is_tied: bool
) -> tuple[Node, list[tuple[float, float]]]:
    """With names for its numbers, and each of those numbers with the most that it may move."""
    numbers: list[tuple[float, float]] = []

    def freed(node: Node) -> Node:
        if node.op == "^" and _is_whole(node.args[1]):
            return node._replace(args=(freed(node.args[0]), node.args[1]))
        if node.args or node.op in ("name", "j"):
            return node._replace(args=tuple(map(freed, node.args)))
        value = value_at(node, {}) or 0
        room = min(tolerance * value, _rounding(node, value)) if only_rounding else tolerance * value
        if not room:
            return node
        if is_tied and (value, room) in numbers:
            return Node("name", text=f"#{numbers.index((value, room))}")
        numbers.append((value, room))
        return Node("name", text=f"#{len(numbers) - 1}")

    return freed(formula), numbers


def _is_whole(node: Node) -> bool:
    return _is_whole(node.args[0]) if node.op == "neg" else node.op == "number" and node.text.isdigit()


def _can_fit(
    formula: Node, numbers: list[tuple[float, float]], targets: list[Target], free: Mapping[str, float]
) -> bool:
    """Gauss-Newton steps of least length, with each number's move measured in its own room."""
    import numpy as np
    from numpy.typing import NDArray

    names = [*(f"#{index}" for index in range(len(numbers))), *free]
    values, rooms = np.array([*numbers, *((value, abs(value) or 1) for value in free.values())]).T
    wanted = np.array([value for _, value in targets], dtype=complex)
    sizes = np.maximum(abs(wanted), median(abs(value) for _, value in targets) or 1)

    def misses(moves: NDArray[np.float64]) -> NDArray[np.float64]:
        moved = dict(zip(names, (values + moves * rooms).tolist(), strict=True))
        given = np.array([complex_at(formula, point | moved) for point, _ in targets], dtype=complex)
        return np.asarray((given - wanted) / sizes).view(float)

    moves = np.zeros(len(names))
    with np.errstate(all="ignore"):
        for _ in range(_STEPS):
            missed = misses(moves)
            if abs(missed).max() <= EXACT:
                return bool(abs(moves[: len(numbers)]).max() <= 1.001)
            nudges = np.diag(_NUDGE * np.maximum(abs(values), rooms) / rooms)
            slopes = np.array([(misses(moves + n) - misses(moves - n)) / (2 * n.sum()) for n in nudges]).T
            if not (np.isfinite(slopes).all() and np.isfinite(missed).all()):
                break
            moves -= np.linalg.lstsq(slopes, missed, rcond=1e-7)[0]
    return False

"""Whether a formula differs from another only in how its numbers were rounded."""

from collections.abc import Mapping
from decimal import Decimal
from statistics import median

from cribwright.answers.reading.formula_tree import complex_at, value_at
from cribwright.working.expr.typed_tree import Node

Target = tuple[dict[str, float], complex]  # values of the names, and the value wanted there

_STEPS = 6
EXACT = 1e-8
_NUDGE = 1e-7


def has_rounded_decimals(formula: Node) -> bool:
    return bool(_last_place(formula)) or any(map(has_rounded_decimals, formula.args))


def _last_place(node: Node) -> float:
    """One in the last place of a decimal of two or more figures, and 0 for anything else."""
    if node.op != "number" or "." not in node.text:
        return 0
    mantissa, _, power = node.text.lower().partition("e")
    if len(Decimal(mantissa).as_tuple().digits) < 2:
        return 0
    return float(f"1e{int(power or 0) - len(mantissa.partition('.')[2])}")


def is_rounding_of(
    formula: Node,
    targets: list[Target],
    tolerance: float,
    *,
    only_decimals: bool,
    free: Mapping[str, float] | None = None,
) -> bool:
    """Whether moving each of its numbers by no more than the tolerance makes it meet every target exactly.

    With `only_decimals`, only a decimal of two or more figures may move, and only by one in its last place.
    `free` has names that may take any value, each with a good first guess.
    """
    free = free or {}
    numbers: list[tuple[float, float]] = []  # each with the most that it may move

    def freed(node: Node) -> Node:
        if node.op == "^" and _is_whole(node.args[1]):
            return node._replace(args=(freed(node.args[0]), node.args[1]))
        if node.args or node.op in ("name", "j"):
            return node._replace(args=tuple(map(freed, node.args)))
        value = value_at(node, {}) or 0
        room = min(tolerance * value, _last_place(node)) if only_decimals else tolerance * value
        if not room:
            return node
        numbers.append((value, room))
        return Node("name", text=f"#{len(numbers) - 1}")

    adjustable = freed(formula)
    defined = [target for target in targets if complex_at(formula, {**target[0], **free}) is not None]
    # Far from the question's values, a rounded coefficient may shift the edge of a root's domain.
    if not numbers or len(defined) < 0.8 * len(targets):
        return False
    return _can_fit(adjustable, numbers, defined, free)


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

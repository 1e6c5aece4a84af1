"""Whether a formula differs from another only in how its numbers were rounded."""

from decimal import Decimal
from statistics import median

from cribwright.answers.reading.formula_tree import value_at
from cribwright.working.expr.typed_tree import Node

Target = tuple[dict[str, float], float]  # values of the names, and the value wanted there

_STEPS = 6
_EXACT = 1e-8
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


def is_rounding_of(formula: Node, targets: list[Target], tolerance: float, *, only_decimals: bool) -> bool:
    """Whether moving each of its numbers by no more than the tolerance makes it meet every target exactly.

    With `only_decimals`, only a decimal of two or more figures may move, and only by one in its last place.
    """
    numbers: list[tuple[float, float]] = []  # each with the most that it may move

    def freed(node: Node) -> Node:
        if node.op == "^" and _is_whole(node.args[1]):
            return node._replace(args=(freed(node.args[0]), node.args[1]))
        if node.args or node.op == "name":
            return node._replace(args=tuple(map(freed, node.args)))
        value = value_at(node, {}) or 0
        room = min(tolerance * value, _last_place(node)) if only_decimals else tolerance * value
        if not room:
            return node
        numbers.append((value, room))
        return Node("name", text=f"#{len(numbers) - 1}")

    adjustable = freed(formula)
    defined = [target for target in targets if value_at(formula, target[0]) is not None]
    # Far from the question's values, a rounded coefficient may shift the edge of a root's domain.
    if not numbers or len(defined) < 0.8 * len(targets):
        return False
    return _can_fit(adjustable, numbers, defined)


def _is_whole(node: Node) -> bool:
    return _is_whole(node.args[0]) if node.op == "neg" else node.op == "number" and node.text.isdigit()


def _can_fit(formula: Node, numbers: list[tuple[float, float]], targets: list[Target]) -> bool:
    """Gauss-Newton steps of least length, with each number's move measured in its own room."""
    import numpy as np
    from numpy.typing import NDArray

    values, rooms = np.array(numbers).T
    wanted = np.array([value for _, value in targets])
    sizes = np.maximum(abs(wanted), median(abs(value) for _, value in targets) or 1)

    def misses(moves: NDArray[np.float64]) -> NDArray[np.float64]:
        moved = {f"#{index}": value for index, value in enumerate((values + moves * rooms).tolist())}
        given = np.array([value_at(formula, point | moved) for point, _ in targets], dtype=float)
        return np.asarray((given - wanted) / sizes)

    moves = np.zeros(len(numbers))
    with np.errstate(all="ignore"):
        for _ in range(_STEPS):
            missed = misses(moves)
            if abs(missed).max() <= _EXACT:
                return bool(abs(moves).max() <= 1.001)
            nudges = np.diag(_NUDGE * values / rooms)
            slopes = np.array([(misses(moves + n) - misses(moves - n)) / (2 * n.sum()) for n in nudges]).T
            if not (np.isfinite(slopes).all() and np.isfinite(missed).all()):
                break
            moves -= np.linalg.lstsq(slopes, missed, rcond=1e-7)[0]
    return False

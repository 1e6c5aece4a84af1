"""Whether two formulae with arbitrary constants describe the same family of functions.

`A cos(2t) + B sin(2t)` and `C sin(2t + phi)` do. The test has two halves. The typed constants must be able to
match a typical member of the key's family, and there must be as many of them that truly matter. A constant
may depend on the parameters, so each trial holds those still and moves only the running variable.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from statistics import median

from cribwright.answers.comparing.equivalence import FLOAT_NOISE, Agreement, targets
from cribwright.answers.comparing.rounded_coefficients import EXACT, Target, is_rounding_of
from cribwright.answers.comparing.sample_points import AROUND, RUNNING, Point, around, places
from cribwright.answers.reading.formula_tree import complex_at, names_in, renamed
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Key

_TRIALS = AROUND[:2]
_STRETCHES = [0.1 * 1.27**step for step in range(15)]  # of the running variable
_GUESSES = ((1.1, 0.7, 1.4, 0.9), (-1.2, 2.3, 0.6, -0.8), (0.3, -2.1, -1.3, 1.7))
_MOST_CONSTANTS = 6
_ROUNDING = 10  # a fit this many tolerances out may still be mended by moving rounded coefficients
_OFFSET = "#offset"


def own_constants(typed: Node, key: Key) -> list[str]:
    """The names in it that stand for nothing in the question."""
    return sorted(names_in(typed) - (set(key.box.variables) - set(key.box.arbitrary)) - key.constants.keys())


def family_agreement(typed: Node, expected: Node, key: Key, *, add_constant: bool = False) -> Agreement:
    """With `add_constant`, each has a constant of integration added, whether or not it shows one."""
    constants = [f"#{name}" for name in own_constants(typed, key)]
    if len(constants) > _MOST_CONSTANTS:
        return Agreement.DIFFERENT
    where, theirs = places(expected, key), list(key.box.arbitrary)
    typed = renamed(typed, {name[1:]: Node("name", text=name) for name in constants})
    if add_constant:
        typed, expected = (Node("+", (x, Node("name", text=_OFFSET))) for x in (typed, expected))
        constants, theirs = [*constants, _OFFSET], [*theirs, _OFFSET]
    variables = [name for name in key.box.variables if name not in theirs]
    running = [name for name in variables if name in RUNNING] or variables[:1]
    for trial in _TRIALS:
        base = around(where.centre, key, trial) | {_OFFSET: 0.0}
        points = [base | {name: x[name] for name in running} for x in where.slow] + [
            base
            | {
                name: base[name] * _STRETCHES[step * (2**place) % len(_STRETCHES)]
                for place, name in enumerate(running)
            }
            for step in range(len(_STRETCHES))
        ]
        # In one trial the constants match the rest of the key in size, so that neither hides the other.
        rest = [
            abs(value) for _, value in targets(expected, (x | dict.fromkeys(theirs, 0.0) for x in points))
        ]
        scale = (median(rest) or 1) if rest and trial == _TRIALS[0] else 1
        wanted = targets(expected, (x | {name: x[name] * scale for name in theirs} for x in points))
        if len(wanted) < len(_STRETCHES) / 2:
            return Agreement.UNDEFINED
        if (found := _trial(typed, constants, expected, theirs, wanted, key)) is not Agreement.SAME:
            return found
    return Agreement.SAME


def _trial(
    typed: Node, constants: list[str], expected: Node, theirs: list[str], wanted: list[Target], key: Key
) -> Agreement:
    tolerance = max(key.rel_tol, FLOAT_NOISE)
    guess = dict.fromkeys(constants, 1.1)
    if all(complex_at(typed, point | guess) is None for point, _ in wanted):
        return Agreement.PARTLY  # such as ln(x - 3) for ln|x - 3|, where x is near 1
    miss, fitted = _fit(typed, constants, wanted)
    if miss > _ROUNDING * tolerance:
        return Agreement.DIFFERENT
    points = [point for point, _ in wanted]
    if _rank(typed, constants, [x | fitted for x in points]) != _rank(expected, theirs, points):
        return Agreement.DIFFERENT
    if miss <= EXACT or is_rounding_of(typed, wanted, tolerance, only_rounding=False, free=fitted):
        return Agreement.SAME
    # Free constants can mimic a wrong function to within a per cent or so, but seldom much closer.
    return Agreement.PARTLY if miss <= tolerance / 100 else Agreement.DIFFERENT


def _misses(
    formula: Node, names: list[str], wanted: list[Target]
) -> Callable[[Sequence[float]], list[float]]:
    usual = median(abs(value) for _, value in wanted) or 1

    def misses(values: Sequence[float]) -> list[float]:
        chosen = dict(zip(names, map(float, values), strict=True))
        found = []
        for point, value in wanted:
            given = complex_at(formula, point | chosen)
            miss = 1e6 if given is None else (given - value) / max(abs(value), usual)
            found += [max(-1e100, min(1e100, part)) for part in (miss.real, miss.imag)]
        return found

    return misses


def _fit(formula: Node, names: list[str], wanted: list[Target]) -> tuple[float, Point]:
    """The constants that bring it nearest to the targets, and the worst relative miss that remains."""
    from scipy.optimize import least_squares

    misses = _misses(formula, names, wanted)
    if not names:
        return max(map(abs, misses(()))), {}
    usual = median(abs(value) for _, value in wanted) or 1
    starts = [
        [x * (usual if big else 1) for x in (guess * 2)[: len(names)]] for guess in _GUESSES for big in (0, 1)
    ]
    best: tuple[float, list[float]] = (float("inf"), starts[0])
    fit = partial(least_squares, method="lm", x_scale="jac", xtol=1e-14, ftol=1e-10, max_nfev=60)
    is_linear = _is_linear(misses, starts[0], starts[2])
    # A pole between two targets would stop a search from passing it, but cannot lie among just one or two.
    few = [_misses(formula, names, part) for part in (wanted[: len(names)], wanted[-len(names) :])]
    seeded = (fit(local, start).x for start in starts[::2] for local in few)
    for start in starts[:2] if is_linear else chain(starts, seeded):
        found = fit(misses, start)
        best = min(best, (float(abs(found.fun).max()), found.x.tolist()))
        if best[0] <= EXACT:
            break
    return best[0], dict(zip(names, best[1], strict=True))


def _is_linear(
    misses: Callable[[Sequence[float]], list[float]], first: list[float], second: list[float]
) -> bool:
    """If so there is one best fit, and any start finds it."""
    halfway = misses([(a + b) / 2 for a, b in zip(first, second, strict=True)])
    ends = zip(misses(first), misses(second), halfway, strict=True)
    return all(abs(a + b - 2 * middle) <= FLOAT_NOISE * (1 + abs(a) + abs(b)) < 1e-4 for a, b, middle in ends)


def _rank(formula: Node, names: list[str], points: list[Point]) -> int:
    """How many of the constants change the function in ways that the others cannot."""
    import numpy as np

    def slope(name: str, point: Point) -> complex:
        if name == _OFFSET:
            return 1
        step = 1e-4 * max(abs(point[name]), 1e-2)
        ends = [complex_at(formula, point | {name: point[name] + way * step}) or 0 for way in (1, -1)]
        return (ends[0] - ends[1]) / step

    slopes = np.array([[slope(name, point) for name in names] for point in points], dtype=complex)
    if not names:
        return 0
    slopes /= np.maximum(abs(slopes).max(axis=0), 1e-300)
    return int(np.linalg.matrix_rank(slopes, tol=1e-5))

"""Where to compare formulae: at points where every term of the key matters.

The points start from the question's own values. Those may hide part of the key. With t near 1 s,
12(1 - exp(-t/0.002)) is 12 to every figure, and with x near 1, |x - 3| is 3 - x. So the key is searched for
three things, and a variable is moved, one at a time, to where each shows:

- An exponential or a sine whose argument is large. The centre moves, until the argument is about 1.
- An argument that is tiny, or a term that is lost beside its neighbour. Points are added where it counts.
- A modulus. Points are added on both sides of the place where what is inside it changes sign.

Everything here follows from the key's text and values, so it serves stored keys too.
"""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from hashlib import sha256
from itertools import chain
from typing import NamedTuple

from cribwright.answers.reading.formula_tree import complex_at, names_in, subtrees
from cribwright.working.expr.operations import TRIGONOMETRIC
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Key

Point = dict[str, float]

# For each point, the most by which a variable is multiplied or divided
_SPREADS = (1.03,) * 3 + (1.6,) * 10 + (30.0,) * 12
CLOSE, AROUND, FAR = range(3), range(3, 13), range(13, 25)
RUNNING = ("t", "x", "y", "z")  # the names that usually run over a range, while the others are parameters
_EXPONENTIAL = ("exp", "sinh", "cosh", "tanh")
_HUGE, _LARGE, _TINY = 8, 2, 0.1  # of an argument
_LOST = 1e4  # the ratio of two terms beyond which the smaller could hide in rounding
_EITHER_SIDE = (0.4, 0.8, 1.3, 2.5)
# The powers of ten by which a variable is moved in a search, finely at first
_DECADES = (*(step / 4 for step in range(1, 13)), *range(4, 19))
_ROUGHLY, _FINELY = 6, 30  # how often the step that crosses is then halved


class Places(NamedTuple):
    centre: Point
    slow: list[Point]  # where a slow exponential has had time to act; as much a part of the key as the centre
    remote: list[Point]  # where a small term counts, or a modulus turns; perhaps outside the question's range


def around(centre: Point, key: Key, index: int) -> Point:
    """The point of this number. It is the same on every machine."""
    return centre | {name: centre[name] * _stretch(name, index) for name in key.box.variables}


def places(formula: Node, key: Key) -> Places:
    usual = {name: key.samples.get(name) or 0.4 + _share(name, -1) / 2 for name in key.box.variables}
    moving = tuple(name for name in key.box.variables if name not in key.box.arbitrary)
    return _places(formula, tuple((key.constants | usual).items()), moving)


@lru_cache(maxsize=256)
def _places(formula: Node, start: tuple[tuple[str, float], ...], names: tuple[str, ...]) -> Places:
    exponents, angles, ratios = _sites(formula)
    centre = _defined(formula, dict(start), names)
    for argument in sorted((*exponents, *angles), key=lambda argument: -_size(argument, centre)):
        if _size(argument, centre) > _LARGE:
            narrow = _beside_zeros(argument, centre, names) if argument in exponents else ()
            moved = (point for point, _ in chain(_balanced(argument, centre, names), narrow))
            centre = next((point for point in moved if complex_at(formula, point) is not None), centre)

    def near(measures: list[Node]) -> list[Point]:
        return [
            x for measure in measures for found in _balanced(measure, centre, names) for x in _sides(*found)
        ]

    slow = near([x for x in exponents if _size(x, centre) < _TINY])
    small = [x for x in angles if _size(x, centre) < _TINY]
    lost = [x for x in ratios if not 1 / _LOST < _size(x, centre) < _LOST]
    remote = [
        *(x for x in slow if not is_tame(formula, x)),
        *(x for x in near(small + lost) if all(_size(angle, x) < _HUGE for angle in angles)),
        *turning_points(formula, centre, names),
    ]
    for inside in (part.args[0] for part in subtrees(formula) if part.op == "abs"):
        # Nobody takes the modulus of what must be positive, so a variable in it may be negative.
        if (complex_at(inside, centre) or 0).real > 0:
            mirrored = (centre | {name: -centre[name]} for name in names)
            remote += [x for x in mirrored if (complex_at(inside, x) or 0).real < 0 and not _has_sum(inside)]
    return Places(centre, [x for x in slow if is_tame(formula, x)], remote)


def is_tame(formula: Node, point: Point) -> bool:
    """Whether it has no huge growth or phase there, which would magnify any rounding of a coefficient."""
    exponents, angles, _ = _sites(formula)
    growths = (complex_at(exponent, point) or 0 for exponent in exponents)
    return all(max(x.real, abs(x.imag)) < _HUGE for x in growths) and all(
        _size(x, point) < _HUGE for x in angles
    )


def turning_points(formula: Node, centre: Point, names: tuple[str, ...]) -> list[Point]:
    """Either side of each change of sign within a modulus, or within a square under a root."""
    return [
        point
        for inside in _turning(formula)
        for found in _crossings(partial(_real, inside), inside, centre, names)
        for point in _sides(*found)
    ]


@lru_cache(maxsize=1024)
def _turning(formula: Node) -> list[Node]:
    found = []
    for part in subtrees(formula):
        if part.op == "abs":
            found.append(part.args[0])
        elif part.op == "sqrt" or (part.op == "^" and not part.args[1].text.isdigit()):
            found += [x.args[0] for x in _factors(part.args[0]) if x.op == "^" and x.args[1].text == "2"]
    return [
        inside for inside in found if _has_sum(inside) or any(x.op in TRIGONOMETRIC for x in subtrees(inside))
    ]


def _factors(node: Node) -> list[Node]:
    return [x for part in node.args for x in _factors(part)] if node.op in ("*", "/") else [node]


def _has_sum(node: Node) -> bool:
    return any(part.op in ("+", "-") for part in subtrees(node))


@lru_cache(maxsize=1024)
def _sites(formula: Node) -> tuple[list[Node], list[Node], list[Node]]:
    """The exponents, the angles, and the ratio of the terms of each sum. Each counts most where it is 1."""
    exponents, angles, ratios = [], [], []
    for part in subtrees(formula):
        if part.op in _EXPONENTIAL or (part.op == "^" and not names_in(part.args[0])):
            exponents.append(part.args[-1])
        elif part.op in TRIGONOMETRIC:
            angles.append(part.args[0])
        elif part.op in ("+", "-"):
            ratios.append(Node("/", part.args))
    return (
        [x for x in exponents if names_in(x)],
        [x for x in angles if names_in(x)],
        [x for x in ratios if names_in(x)],
    )


def _defined(formula: Node, start: Point, names: tuple[str, ...]) -> Point:
    """The start, or if the formula has no value there, the nearest power of ten away at which it has one."""
    if complex_at(formula, start) is not None:
        return start
    moved = (
        start | {x: start[x] * 10.0 ** (way * n)} for n in range(1, 13) for way in (1, -1) for x in names
    )
    return next((point for point in moved if complex_at(formula, point) is not None), start)


def _size(node: Node, point: Point) -> float:
    return abs(complex_at(node, point) or 0)


def _real(node: Node, point: Point) -> float | None:
    value = complex_at(node, point)
    return None if value is None else value.real


def _balanced(
    measure: Node, centre: Point, names: tuple[str, ...], halvings: int = _ROUGHLY
) -> Iterator[tuple[Point, str]]:
    def excess(point: Point) -> float | None:
        value = complex_at(measure, point)
        return None if value is None else abs(value) - 1

    return _crossings(excess, measure, centre, names, halvings)


def _beside_zeros(exponent: Node, centre: Point, names: tuple[str, ...]) -> Iterator[tuple[Point, str]]:
    """A delay or a peak, as in exp(-(t - 5)/0.01), acts in a window so narrow that a search steps over it."""
    for part in subtrees(exponent):
        if part.op in ("+", "-"):
            for zero, name in _crossings(partial(_real, part), part, centre, names, _FINELY):
                if _size(exponent, zero) < 1:
                    yield from _balanced(exponent, zero, (name,), _FINELY)


def _crossings(
    level: Callable[[Point], float | None],
    node: Node,
    centre: Point,
    names: tuple[str, ...],
    halvings: int = _ROUGHLY,
) -> Iterator[tuple[Point, str]]:
    """For each of the node's variables, the nearest point along it at which the level changes sign."""
    start = level(centre)
    for name in (
        sorted(names_in(node) & set(names), key=lambda name: (name not in RUNNING, name)) if start else ()
    ):

        def is_past(power: float, name: str = name) -> bool:
            return (level(centre | {name: centre[name] * 10.0**power}) or 0) * (start or 0) < 0

        steps = (
            (way * a, way * b) for a, b in zip((0, *_DECADES), _DECADES, strict=False) for way in (1, -1)
        )
        if found := next(((inner, outer) for inner, outer in steps if is_past(outer)), None):
            inner, outer = found
            for _ in range(halvings):
                middle = (inner + outer) / 2
                inner, outer = (inner, middle) if is_past(middle) else (middle, outer)
            yield centre | {name: centre[name] * 10.0**outer}, name


def _sides(point: Point, name: str) -> list[Point]:
    return [point | {name: point[name] * factor} for factor in _EITHER_SIDE]


@cache
def _share(name: str, index: int) -> float:
    """A number from 0 to 1 that is the same on every machine."""
    return int.from_bytes(sha256(f"{name} {index}".encode()).digest()[:4]) / 2**32


@cache
def _stretch(name: str, index: int) -> float:
    return float(_SPREADS[index] ** (2 * _share(name, index) - 1))

"""Geometry on the paper. A point is a complex number of millimetres, with y up."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

Path = list[complex]


class Bounds(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def holds(self, other: "Bounds") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.bottom <= other.bottom and other.top <= self.top

    def meets(self, other: "Bounds") -> bool:
        across = self.left <= other.right and other.left <= self.right
        return across and self.bottom <= other.top and other.bottom <= self.top

    def grown(self, margin: float) -> "Bounds":
        return Bounds(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def corners(self) -> Path:
        left, bottom, right, top = self
        return [complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top)]


def bounds(points: Sequence[complex]) -> Bounds:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return Bounds(min(xs), min(ys), max(xs), max(ys))


def heading(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def unit(vector: complex) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-9 else 1 + 0j


def arc(centre: complex, radius: float, start: float, end: float, error: float = 0.015) -> Path:
    """An arc, as chords that stray from it by no more than `error`."""
    first, sweep = math.radians(start), math.radians(end - start)
    steps = min(2000, max(2, math.ceil(abs(sweep) * math.sqrt(abs(radius) / (8 * error)))))
    return [centre + cmath.rect(radius, first + sweep * step / steps) for step in range(steps + 1)]


def smooth(points: Path, closed: bool) -> Path:
    """A fair curve through the points. Tangents are scaled by each span, so uneven spacing makes no loops."""
    points = points[:1] + [after for before, after in pairwise(points) if abs(after - before) > 1e-6]
    if closed and abs(points[0] - points[-1]) < 1e-6:
        points = points[:-1]
    if len(points) < 3:
        return points
    knots = [points[-1], *points, *points[:2]] if closed else points
    chords = [after - before for before, after in pairwise(knots)]
    slopes = [(unit(a) * abs(b) + unit(b) * abs(a)) / (abs(a) + abs(b)) for a, b in pairwise(chords)]
    if closed:
        knots = knots[1:-1]
    else:
        slopes = [2 * unit(chords[0]) - slopes[0], *slopes, 2 * unit(chords[-1]) - slopes[-1]]
    curve = [knots[0]]
    for (start, end), (leave, arrive) in zip(pairwise(knots), pairwise(slopes), strict=True):
        span = abs(end - start)
        b, c = start + leave * span / 3, end - arrive * span / 3
        bend = max(abs(start - 2 * b + c), abs(b - 2 * c + end))
        steps = max(1, math.ceil(math.sqrt(bend / 0.02)))
        for step in range(1, steps + 1):
            t, s = step / steps, 1 - step / steps
            curve.append(s**3 * start + 3 * s * t * (s * b + t * c) + t**3 * end)
    return curve


def length(points: Path) -> float:
    return sum(abs(after - before) for before, after in pairwise(points))


def along(points: Path, distance: float) -> tuple[complex, complex]:
    """The point at that distance along a path, and the direction there."""
    for before, after in pairwise(points):
        span = abs(after - before)
        if distance <= span and span:
            return before + (after - before) * distance / span, (after - before) / span
        distance -= span
    return points[-1], unit(points[-1] - points[0])


def shortened(points: Path, distance: float) -> Path:
    """The path without its first `distance` millimetres."""
    for index, (before, after) in enumerate(pairwise(points), 1):
        if distance < abs(after - before):
            return [before + unit(after - before) * distance, *points[index:]]
        distance -= abs(after - before)
    return points[-1:]


def clip_segment(start: complex, end: complex, box: Bounds) -> tuple[complex, complex] | None:
    enter, leave, step = 0.0, 1.0, end - start
    for origin, rate, low, high in (
        (start.real, step.real, box.left, box.right),
        (start.imag, step.imag, box.bottom, box.top),
    ):
        if rate:
            near, far = (low - origin) / rate, (high - origin) / rate
            if rate < 0:
                near, far = far, near
            enter, leave = max(enter, near), min(leave, far)
            if enter > leave:
                return None
        elif not low <= origin <= high:
            return None
    return start + step * enter, start + step * leave


def clip_path(points: Path, box: Bounds) -> list[Path]:
    left, bottom, right, top = box
    within = [left <= point.real <= right and bottom <= point.imag <= top for point in points]
    pieces: list[Path] = []
    for index, (start, end) in enumerate(pairwise(points)):
        part = (start, end) if within[index] and within[index + 1] else clip_segment(start, end, box)
        if part and pieces and within[index]:
            pieces[-1].append(part[1])
        elif part:
            pieces.append(list(part))
    return [piece for piece in pieces if len(piece) > 2 or abs(piece[1] - piece[0]) > 1e-3]


def clip_region(points: Path, box: Bounds) -> Path:
    for normal, limit in ((1, box.right), (-1, -box.left), (-1j, box.top), (1j, -box.bottom)):
        kept = []
        for start, end in pairwise(points + points[:1]):
            first, second = (start * normal).real - limit, (end * normal).real - limit
            if first <= 0:
                kept.append(start)
            if first * second < 0:
                kept.append(start + (end - start) * first / (first - second))
        points = kept
    return points


def _edges(rings: Sequence[Path]) -> Iterator[tuple[complex, complex]]:
    for ring in rings:
        yield from pairwise(ring + ring[:1])


def encloses(rings: Sequence[Path], point: complex) -> bool:
    x, y = point.real, point.imag
    crossings = sum(
        (a.imag > y) != (b.imag > y) and x < a.real + (y - a.imag) * (b.real - a.real) / (b.imag - a.imag)
        for a, b in _edges(rings)
    )
    return crossings % 2 == 1


def hatching(rings: Sequence[Path], angle: float, pitch: float, snap: float = 0) -> list[Path]:
    """Parallel lines that end on the outline. All regions share one grid, so neighbours join up.

    With `snap`, lines start on a staggered lattice of that spacing, ready to be drawn as dots.
    """
    turn = heading(angle) * pitch
    rows: defaultdict[int, list[float]] = defaultdict(list)
    for a, b in _edges([[point / turn for point in ring] for ring in rings]):
        if a.imag > b.imag:
            a, b = b, a
        for row in range(math.ceil(a.imag), math.ceil(b.imag)):
            rows[row].append(a.real + (row - a.imag) * (b.real - a.real) / (b.imag - a.imag))
    lines = []
    for row, crossings in sorted(rows.items()):
        crossings.sort()
        for start, end in zip(crossings[::2], crossings[1::2], strict=True):
            if snap:
                start += (row % 2 * snap / pitch / 2 - start) % (snap / pitch)
            if start < end:
                lines.append([complex(start, row) * turn, complex(end, row) * turn])
    return lines

"""Points in an author's own coordinates. Angles are in degrees, anticlockwise from the x axis."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

Point = Sequence[float]


class Shifted(NamedTuple):
    x: float
    y: float
    right: float
    up: float


def shifted(point: Point, right: float = 0, up: float = 0) -> Point:
    """`point`, moved by millimetres of paper whatever the scale of the drawing."""
    if isinstance(point, Shifted):
        return Shifted(point.x, point.y, point.right + right, point.up + up)
    return Shifted(point[0], point[1], right, up)


def polar(radius: float, angle: float, centre: Point = (0, 0)) -> tuple[float, float]:
    """The point at `radius` from `centre`, in the direction `angle`."""
    turn = math.radians(angle)
    return centre[0] + radius * math.cos(turn), centre[1] + radius * math.sin(turn)


def part_way(start: Point, end: Point, fraction: float = 0.5) -> tuple[float, float]:
    """The point that lies `fraction` of the way from `start` to `end`."""
    return start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1])


def direction(start: Point, end: Point) -> float:
    """The angle of the line from `start` to `end`."""
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def rotated(points: Iterable[Point], angle: float, centre: Point = (0, 0)) -> list[tuple[float, float]]:
    """`points`, turned about `centre`."""
    cos, sin = polar(1, angle)
    x, y = centre[0], centre[1]
    return [
        (x + (p[0] - x) * cos - (p[1] - y) * sin, y + (p[0] - x) * sin + (p[1] - y) * cos) for p in points
    ]


def spaced(start: float, end: float, count: int = 60) -> list[float]:
    """`count` evenly spaced numbers, with both ends."""
    return [start + (end - start) * step / (count - 1) for step in range(count - 1)] + [end]


def arc_points(centre: Point, radius: float, start: float, end: float) -> list[tuple[float, float]]:
    """Points along an arc, for building outlines. It runs clockwise if `end` is less than `start`."""
    count = max(24, math.ceil(abs(end - start) / 3)) + 1
    return [polar(radius, angle, centre) for angle in spaced(start, end, count)]

"""Where a label may go, and what it would collide with there."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from cribwright.errors import RenderError
from cribwright.figures._text.lettering import Lettering
from cribwright.figures._toolkit import paths
from cribwright.figures._toolkit.paths import Bounds, Path, heading, unit

Side = str | float
COMPASS = {"ne": 45, "nw": 135, "se": -45, "sw": -135, "n": 90, "s": -90, "e": 0, "w": 180}
_SEGMENTS_IN_CHUNK = 10


@dataclass(frozen=True, slots=True)
class Spot:
    """A place for a label, and the point that a leader joins it to, if it needs one."""

    words: Lettering
    centre: complex
    turn: complex = 1 + 0j
    leader: tuple[complex, complex] | None = None
    away: complex = 0j  # from the line that it names

    def local_box(self, margin: float) -> Bounds:
        across, up = self.words.half_width + margin, self.words.half_height + margin
        return Bounds(-across, -up, across, up)

    def corners(self, margin: float) -> Path:
        return [self.centre + corner * self.turn for corner in self.local_box(margin).corners()]

    def bounds(self, margin: float) -> Bounds:
        across, up = self.words.half_width + margin, self.words.half_height + margin
        cos, sin, x, y = abs(self.turn.real), abs(self.turn.imag), self.centre.real, self.centre.imag
        across, up = across * cos + up * sin, across * sin + up * cos
        return Bounds(x - across, y - up, x + across, y + up)

    def cut_by(self, start: complex, end: complex, margin: float) -> bool:
        ends = (start - self.centre) / self.turn, (end - self.centre) / self.turn
        return paths.clip_segment(*ends, self.local_box(margin)) is not None

    def overlaps(self, other: "Spot", margin: float) -> bool:
        mine, theirs = self.words, other.words
        reach = mine.half_width + mine.half_height + theirs.half_width + theirs.half_height + 2 * margin
        if abs(self.centre - other.centre) > reach or not self.bounds(margin).meets(other.bounds(0)):
            return False
        ring = other.corners(0)
        crossed = any(self.cut_by(start, end, margin) for start, end in pairwise(ring + ring[:1]))
        return crossed or other.cut_by(self.centre, self.centre, 0)


def touching(words: Lettering, point: complex, way: complex, gap: float, turn: complex = 1 + 0j) -> Spot:
    """The label with its nearest edge or corner at `gap` from a point, in the direction `way`."""
    local = way / turn
    across, up = (max(-1.0, min(1.0, 2.5 * part)) for part in (local.real, local.imag))
    reach = complex(across * words.half_width, up * words.half_height)
    if local.imag < -0.999:
        reach -= 1j * words.headroom
    return Spot(words, point + way * gap + reach * turn, turn)


def clear_of(words: Lettering, point: complex, normal: complex, gap: float, turn: complex = 1 + 0j) -> Spot:
    """The label at `gap` from a line through `point`, on the side that `normal` points to."""
    local = normal / turn
    reach = abs(local.real) * words.half_width + abs(local.imag) * words.half_height
    return Spot(words, point + normal * (gap + reach), turn, away=normal)


def ways(side: Side) -> list[complex]:
    """The directions that a `side` stands for, best first. The centre is zero."""
    if not isinstance(side, str):
        return [heading(side)]
    names = list(COMPASS) if side == "auto" else side.split()
    if not names or not set(names) <= {*COMPASS, "c"}:
        raise RenderError(f"'{side}' is not a side. Use auto, c, an angle, or any of {', '.join(COMPASS)}.")
    return [0j if name == "c" else heading(COMPASS[name]) for name in names]


def led(words: Lettering, point: complex, choices: list[complex], lengths: Iterable[float]) -> Iterator[Spot]:
    for length in lengths:
        for way in filter(None, choices):
            end = point + way * length
            level = way if abs(way.real) < 0.4 else unit(way.real)
            yield Spot(words, touching(words, end, level, 0.8).centre, leader=(point, end))


def around(
    words: Lettering, point: complex, side: Side, gap: float, turn: complex = 1 + 0j
) -> Iterator[Spot]:
    """Spots about a point. Only "auto" strays further when they are all taken."""
    choices = ways(side)
    yield from (touching(words, point, way, gap, turn) for way in choices)
    if side == "auto":
        finer = [heading(angle) for angle in range(15, 360, 30)]
        yield from (touching(words, point, way, gap + 1.4, turn) for way in choices + finer)
        yield from led(words, point, finer, (6, 10, 15))


def beside(
    words: Lettering, path: Path, at: float, gap: float, first: int, sloped: bool = False
) -> Iterator[Spot]:
    """Spots along a path, outwards from the fraction `at`. `first` is 1 to try its left first, or -1."""
    total = paths.length(path)
    nearby = (at + step * sign / 14 for step in range(1, 14) for sign in (1, -1))
    for fraction in (at, *(each for each in nearby if 0.04 < each < 0.96)):
        point, way = paths.along(path, fraction * total)
        upright = way if way.real > 1e-6 or way.imag > 0.999 else -way
        for hand in (first, -first):
            yield clear_of(words, point, way * 1j * hand, gap, upright if sloped else 1 + 0j)
    for fraction in (at, 0.3, 0.7):
        point, way = paths.along(path, fraction * total)
        choices = [way * heading(angle * first) for angle in (60, 120, -60, -120)]
        yield from led(words, point, choices, (5, 9, 14))


class Obstacles:
    """Drawn lines, and the opaque regions that hide the lines drawn before them."""

    def __init__(self, covers: list[tuple[Bounds, list[Path]]]) -> None:
        self._chunks: list[tuple[float, float, float, float, int, Path]] = []
        self._covers = covers

    def add(self, path: Path) -> None:
        for start in range(0, len(path) - 1, _SEGMENTS_IN_CHUNK):
            chunk = path[start : start + _SEGMENTS_IN_CHUNK + 1]
            xs, ys = [point.real for point in chunk], [point.imag for point in chunk]
            self._chunks.append((min(xs), min(ys), max(xs), max(ys), len(self._covers), chunk))

    def cross(self, spot: Spot, margin: float) -> bool:
        if not self._chunks:
            return False
        left, bottom, right, top = spot.bounds(margin)
        box, centre, turn = spot.local_box(margin), spot.centre, spot.turn
        for x0, y0, x1, y1, layer, chunk in self._chunks:
            if x0 <= right and x1 >= left and y0 <= top and y1 >= bottom:
                for start, end in pairwise([(point - centre) / turn for point in chunk]):
                    if part := paths.clip_segment(start, end, box):
                        samples = (*part, (part[0] + part[1]) / 2)
                        if not all(self._hidden(centre + point * turn, layer) for point in samples):
                            return True
        return False

    def _hidden(self, point: complex, layer: int) -> bool:
        x, y = point.real, point.imag
        return any(
            left <= x <= right and bottom <= y <= top and paths.encloses(rings, point)
            for (left, bottom, right, top), rings in self._covers[layer:]
        )

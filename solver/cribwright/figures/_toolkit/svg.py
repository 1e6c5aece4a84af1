"""Gathers lines, fills and labels, in millimetres, and writes them as SVG."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain, islice

from cribwright.errors import RenderError, nearest_hint
from cribwright.figures._text.glyphs import UNITS_PER_EM, Glyph
from cribwright.figures._toolkit import paths
from cribwright.figures._toolkit.paths import Bounds, Path, unit
from cribwright.figures._toolkit.placing import Obstacles, Spot

HEAD = 2.4  # the length of an arrowhead
_PER_MM = 100  # SVG units, so that whole numbers are fine enough
_PENS = {
    "outline": 'stroke-width="35"',
    "thin": 'stroke-width="18"',
    "heavy": 'stroke-width="60"',
    "dashed": 'stroke-width="30" stroke-dasharray="160 90"',
    "hidden": 'stroke-width="18" stroke-dasharray="110 70"',
    "centre": 'stroke-width="18" stroke-dasharray="450 80 70 80"',
    "chain": 'stroke-width="35" stroke-dasharray="300 80 50 80"',
    "dotted": 'stroke-width="45" stroke-dasharray="1 95" stroke-linecap="round"',
    "none": 'stroke="none"',
}
_TINTS = {"white": "#fff", "light": "#ebebeb", "grey": "#ccc", "dark": "#888", "black": "#000"}
_HATCHES = {"hatch": (45,), "back-hatch": (135,), "cross-hatch": (45, 135)}
_FINE = 'stroke-width="13"'
_STIPPLE = 'stroke-width="26" stroke-dasharray="1 109" stroke-linecap="round"'
_ROOM, _TOUCH = 0.5, 0.1  # the clearance that a label looks for, and the least that is not a fault
_WIDEST = 160


@dataclass(frozen=True, slots=True)
class Rendering:
    """A finished drawing."""

    body: str
    glyphs: dict[str, Glyph]
    box: Bounds
    labels: tuple[str, ...]
    warnings: tuple[str, ...]
    framed: bool = False  # a chart, whose frame starts at the origin

    def faults(self) -> list[str]:
        width = self.box.right - self.box.left
        wide = f"The figure is {width:.0f} mm wide, and a page has room for {_WIDEST} mm at most."
        return [*self.warnings, *[wide] * (width > _WIDEST)]

    def moved(self, by: complex) -> str:
        return f'<g transform="translate({_at(by)})">{self.body}</g>'

    def svg(self) -> str:
        left, bottom, right, top = self.box.grown(0.6)
        width, height = round((right - left) * _PER_MM), round((top - bottom) * _PER_MM)
        shapes = "".join(f'<path id="{name}" d="{shape.outline}"/>' for name, shape in self.glyphs.items())
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width / _PER_MM}mm" '
            f'height="{height / _PER_MM}mm" viewBox="0 0 {width} {height}">'
            f"<defs>{shapes}</defs>{self.moved(-complex(left, top))}</svg>"
        )


def _at(point: complex) -> str:
    return f"{round(point.real * _PER_MM)} {round(-point.imag * _PER_MM)}"


def _data(pieces: Iterable[Path], closed: bool = False) -> str:
    return "".join(
        f"M{_at(piece[0])}L{' '.join(map(_at, piece[1:]))}{'Z' * closed}" for piece in pieces if piece[1:]
    )


def _pen(style: str) -> str:
    if style not in _PENS:
        raise RenderError(f"'{style}' is not a line style. {nearest_hint(style, _PENS)}")
    return _PENS[style]


class SvgBuilder:
    """Marks lie in the order drawn. Labels are placed last, when all that they must avoid is known."""

    def __init__(self, window: Bounds | None = None) -> None:
        self.window = window  # shapes are cut off here; annotations are not
        self.label_room: Bounds | None = None  # labels with a choice stay inside this if they can
        self.warnings: list[str] = []
        self._marks: list[tuple[str, list[str]]] = []
        self._extent: Path = []
        self._covers: list[tuple[Bounds, list[Path]]] = []
        self._lines, self._shading = Obstacles(self._covers), Obstacles(self._covers)
        self._ruled: Bounds | None = None
        self._wanted: list[tuple[Iterable[Spot], bool, str]] = []

    def stroke(self, pieces: list[Path], style: str = "thin", closed: bool = False) -> None:
        pen = _pen(style)
        for piece in pieces:
            self._extent += paths.bounds(piece).corners()[::2]
            if style != "none":
                self._lines.add(piece + piece[:1] if closed else piece)
        if style != "none":
            self._mark(pen, _data(pieces, closed))

    def grid(self, lines: list[Path], major: bool) -> None:
        self._mark(
            'stroke="#666" stroke-width="14"' if major else 'stroke="#aaa" stroke-width="8"', _data(lines)
        )
        self._ruled = self.window

    def fill(self, rings: list[Path], fill: str) -> None:
        if fill not in (known := [*_TINTS, *_HATCHES, "stipple"]):
            raise RenderError(f"'{fill}' is not a fill. {nearest_hint(fill, known)}")
        if not (rings := [ring for ring in rings if len(ring) > 2]):
            return
        box = paths.bounds(list(chain(*rings)))
        self._extent += box.corners()[::2]
        self._covers.append((box, rings))
        # Each fill is a path of its own: joined up, overlapping ones would cancel out.
        paint = f'stroke="none" fill="{_TINTS.get(fill, "#fff")}" fill-rule="evenodd"'
        self._marks.append((paint, [_data(rings, closed=True)]))
        if fill == "stipple":
            self.shade(paths.hatching(rings, 0, 0.95, snap=1.1), _STIPPLE)
        for angle in _HATCHES.get(fill, ()):
            self.shade(paths.hatching(rings, angle, 1.3))
        if fill in ("dark", "black"):
            for line in paths.hatching(rings, 0, 2):
                self._shading.add(line)

    def shade(self, lines: list[Path], pen: str = _FINE) -> None:
        """Lines that a label may interrupt."""
        self._mark(pen, _data(lines))
        for line in lines:
            self._shading.add(line)

    def region(self, rings: list[Path], style: str, fill: str | None, cut: bool = False) -> None:
        """Closed outlines, of which any after the first are holes. `cut` confines them to the window."""
        if cut and self.window and not self.window.holds(paths.bounds(list(chain(*rings)))):
            if fill:
                self.fill([paths.clip_region(ring, self.window) for ring in rings], fill)
            self.stroke([piece for ring in rings for piece in self.visible(ring + ring[:1])], style)
            return
        if fill:
            self.fill(rings, fill)
        self.stroke(rings, style, closed=True)

    def visible(self, path: Path) -> list[Path]:
        return paths.clip_path(path, self.window.grown(1e-6)) if self.window else [path]

    def disc(self, centre: complex, radius: float, fill: str = "black") -> None:
        self.region([paths.arc(centre, radius, 0, 360)[:-1]], "thin" if fill == "black" else "outline", fill)

    def arrow(self, path: Path, style: str = "thin", heads: str = "end") -> None:
        """A line with a head at its "end", its "start", "both" or "none"."""
        if heads not in (known := ("end", "start", "both", "none")):
            raise RenderError(f"'{heads}' is not a place for arrowheads. {nearest_hint(heads, known)}")
        size = min(HEAD * {"heavy": 1.4, "outline": 1.1}.get(style, 1), 0.8 * paths.length(path))
        for end in ("end", "start"):
            path = path[::-1]
            if heads in (end, "both") and size > 0.1:
                tip = path[0]
                back = unit(paths.along(path, size)[0] - tip) * size
                head = [tip, tip + back * (1 + 0.19j), tip + back * (1 - 0.19j)]
                self._marks.append(('stroke="none" fill="#000"', [_data([head], closed=True)]))
                self._lines.add([*head, tip])
                self._extent += head
                path = paths.shortened(path, 0.8 * size)
        self.stroke([path], style)

    def label(self, spots: Iterable[Spot], backed: bool = False, tip: str = "none") -> None:
        """Ask for a label at the first free one of `spots`. `tip` is how a leader, if any, ends."""
        self._wanted.append((spots, backed, tip))

    def finish(self) -> Rendering:
        placed = self._place_labels()
        backings, lettering = [], []
        for index, (spot, backed) in enumerate(placed):
            name = f"The label '{spot.words.text}'"
            if not backed and self._lines.cross(spot, _TOUCH):
                self.warnings.append(f"{name} is crossed by a line.")
            self.warnings += [
                f"{name} overlaps the label '{other.words.text}'."
                for other, _ in placed[:index]
                if spot.overlaps(other, _TOUCH)
            ]
            if (
                backed
                or self._shading.cross(spot, 0.2)
                or (self._ruled and self._ruled.meets(spot.bounds(0)))
            ):
                backings.append(_data([spot.corners(0.35)], closed=True))
            scale = spot.turn * spot.words.em * _PER_MM / UNITS_PER_EM
            a, b = (round(part, 4) + 0.0 for part in (scale.real, -scale.imag))
            lettering.append(
                f'<g transform="matrix({a} {b} {b} {0 - a} {_at(spot.centre)})">{spot.words.svg}</g>'
            )
            self._extent += spot.corners(0)
        if not self._extent:
            raise RenderError("A figure is empty. Draw something in it, inside its window if it has one.")
        self._mark('stroke="none" fill="#fff"', "".join(backings))
        marks = "".join(f'<path {paint} d="{"".join(data)}"/>' for paint, data in self._marks)
        return Rendering(
            f'<g fill="none" stroke="#000" stroke-linejoin="round">{marks}</g>'
            f'<g fill="#000">{"".join(lettering)}</g>',
            {shape.id: shape for spot, _ in placed for shape in spot.words.glyphs},
            paths.bounds(self._extent),
            tuple(spot.words.text for spot, _ in placed),
            tuple(self.warnings),
        )

    def _mark(self, paint: str, data: str) -> None:
        if data and self._marks and self._marks[-1][0] == paint:
            self._marks[-1][1].append(data)
        elif data:
            self._marks.append((paint, [data]))

    def _place_labels(self) -> list[tuple[Spot, bool]]:
        queue = []
        for spots, backed, tip in self._wanted:
            rest = iter(spots)
            first = list(islice(rest, 5))
            if first and first[0].words.svg:
                queue.append((len(first), chain(first, rest), backed, tip))
        placed: list[tuple[Spot, bool]] = []
        # Labels with the least choice go first.
        for choices, options, backed, tip in sorted(queue, key=lambda request: request[0]):
            spot = (
                next(options) if choices == 1 else self._best(options, backed, [each for each, _ in placed])
            )
            placed.append((spot, backed))
            if spot.leader:
                self.arrow(list(spot.leader), heads="start" if tip == "arrow" else "none")
                if tip == "dot":
                    self.disc(spot.leader[0], 0.35)
        return placed

    def _best(self, spots: Iterable[Spot], backed: bool, others: list[Spot]) -> Spot:
        scored: list[tuple[float, int, Spot]] = []
        least = math.inf
        for rank, spot in enumerate(spots):
            cost = rank / 10
            if cost >= least:
                break
            if self.label_room and not self.label_room.holds(spot.bounds(0.3)):
                cost += 30
            if near := [other for other in others if spot.overlaps(other, 2 * _ROOM)]:
                cost += 200 if any(spot.overlaps(other, _TOUCH) for other in near) else 10
            if spot.leader and any(other.cut_by(*spot.leader, _ROOM) for other in others):
                cost += 100
            if cost < least and not backed:
                if self._lines.cross(spot, _ROOM):
                    cost += 100 if self._lines.cross(spot, _TOUCH) else 10
                elif spot.away and self._lines.cross(replace(spot, centre=spot.centre + 1.8 * spot.away), 0):
                    cost += 0.9  # between two lines, it could be taken to name either
                cost += 1.5 * self._shading.cross(spot, 0.2)
            scored.append((cost, rank, spot))
            least = min(least, cost)
        return min(scored)[2]

"""What sketches and charts have in common: lines, regions, arrows, labels and dimensions."""

import cmath
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from cribwright.errors import RenderError, nearest_hint
from cribwright.figures._text.lettering import Lettering, typeset
from cribwright.figures._toolkit import dimension_lines, paths
from cribwright.figures._toolkit.drawing import LABEL_SIZE, Drawing
from cribwright.figures._toolkit.geometry import Point, Shifted
from cribwright.figures._toolkit.paths import Path, heading, unit
from cribwright.figures._toolkit.placing import Side, Spot, around, beside, led, touching, ways
from cribwright.figures._toolkit.svg import Rendering, SvgBuilder

Step = Callable[[SvgBuilder, Path], object]
GAP = 1.1  # between a label and what it names


def _require(value: str, what: str, known: tuple[str, ...]) -> None:
    if value not in known:
        raise RenderError(f"'{value}' is not {what}. {nearest_hint(value, known)}")


class Canvas(Drawing):
    """Steps are recorded in the author's coordinates, and run once the scale is known."""

    def __init__(self, width: float, height: float, label_size: float = LABEL_SIZE) -> None:
        if not (0 < width <= 1000 and 0 < height <= 1000):
            raise RenderError(f"A figure cannot be {width} by {height} mm. Give its size on the paper.")
        self._width, self._height, self._label_size = width, height, label_size
        self._steps: list[tuple[Path, Path | None, Step]] = []
        self._done: Rendering | None = None

    @abstractmethod
    def _draw(self) -> Rendering: ...

    def _render(self) -> Rendering:
        self._done = self._done or self._draw()
        return self._done

    def _add(self, points: Iterable[Point], step: Step, least: int = 1) -> None:
        given = list(points)
        places = [complex(float(point[0]), float(point[1])) for point in given]
        if len(places) < least or not cmath.isfinite(sum(places)):
            raise RenderError(f"A part of a figure needs at least {least} points, and all must be finite.")
        shifts = None
        if Shifted in map(type, given):
            shifts = [complex(p.right, p.up) if isinstance(p, Shifted) else 0j for p in given]
        self._steps.append((places, shifts, step))
        self._done = None

    def _run(self, svg: SvgBuilder, to_paper: Callable[[complex], complex], which: slice) -> None:
        for places, shifts, step in self._steps[which]:
            points = list(map(to_paper, places))
            step(svg, [a + b for a, b in zip(points, shifts, strict=True)] if shifts else points)

    def _words(self, text: str, size: float | None = None) -> Lettering:
        return typeset(text, size or self._label_size)

    def line(
        self,
        *points: Point,
        style: str = "outline",
        label: str = "",
        at: float = 0.5,
        sloped: bool = False,
        heads: str = "none",
        smooth: bool = False,
    ) -> None:
        """A line through the points. Its label goes beside it, near the fraction `at` of its length."""
        self._add(points, self._line_step(style, label, at, sloped, heads, smooth), least=2)

    def _line_step(self, style: str, label: str, at: float, sloped: bool, heads: str, smooth: bool) -> Step:
        words = self._words(label)

        def step(svg: SvgBuilder, path: Path) -> None:
            pieces = svg.visible(paths.smooth(path, closed=False) if smooth else path)
            for piece in pieces:
                svg.arrow(piece, style, heads)
            if label and pieces:
                longest = max(pieces, key=paths.length)
                upper = 1 if longest[-1].real >= longest[0].real else -1
                svg.label(beside(words, longest, at, 0.9, upper, sloped))
            elif label:
                svg.warnings.append(f"The line labelled '{label}' lies wholly outside the figure.")

        return step

    def polygon(
        self,
        points: Iterable[Point],
        *,
        style: str = "outline",
        fill: str | None = None,
        holes: Iterable[Iterable[Point]] = (),
        smooth: bool = False,
    ) -> None:
        """A closed outline. Any fill hides what was drawn there before."""
        outlines = [list(points), *map(list, holes)]

        def step(svg: SvgBuilder, path: Path) -> None:
            source = iter(path)
            rings = [[next(source) for _ in outline] for outline in outlines if outline]
            svg.region([paths.smooth(r, closed=True) if smooth else r for r in rings], style, fill, cut=True)

        self._add(chain(*outlines), step, least=3)

    def rectangle(
        self, corner: Point, opposite: Point, *, style: str = "outline", fill: str | None = None
    ) -> None:
        self._add(
            [corner, opposite],
            lambda svg, p: svg.region([paths.bounds(p).corners()], style, fill, cut=True),
        )

    def label(
        self,
        point: Point,
        text: str,
        side: Side = "auto",
        *,
        gap: float = GAP,
        rotate: float = 0,
        size: float | None = None,
        backed: bool = False,
    ) -> None:
        """Text to one `side` of a point: "n", "se" and so on, "c" to centre it, an angle, or "auto".

        Of several sides, such as "n s", the first that is free is used. `backed` clears the paper behind.
        """
        words, turn = self._words(text, size), heading(rotate)
        self._add([point], lambda svg, p: svg.label(around(words, p[0], side, gap, turn), backed))

    def leader(
        self, point: Point, text: str, side: Side = "auto", *, length: float = 8, tip: str = "arrow"
    ) -> None:
        """Text joined to a point by a line, whose `tip` is an "arrow", a "dot" or "none"."""
        _require(tip, "a tip for a leader", ("arrow", "dot", "none"))
        words, choices = self._words(text), ways(side)
        if side == "auto":
            choices = choices[:4] + [heading(angle) for angle in (20, 160, -20, -160, 70, 110, -70, -110)]
        lengths = [length * stretch for stretch in (1, 1.4, 1.9, 2.5)]
        self._add([point], lambda svg, p: svg.label(led(words, p[0], choices, lengths), tip=tip))

    def dot(self, point: Point, label: str = "", side: Side = "auto", *, hollow: bool = False) -> None:
        self._add(
            [point],
            lambda svg, p: svg.disc(p[0], 0.7 if hollow else 0.55, "white" if hollow else "black"),
        )
        self.label(point, label, side, gap=GAP + 0.4)

    def arrow(
        self, start: Point, end: Point, label: str = "", side: Side = "auto", *, style: str = "outline"
    ) -> None:
        """An arrow between two points, such as a vector. `side` is taken from its tip."""
        words = self._words(label)

        def step(svg: SvgBuilder, path: Path) -> None:
            svg.arrow(path, style)
            svg.label(_at_end(words, path, side))

        self._add([start, end], step)

    def force(
        self,
        point: Point,
        angle: float,
        label: str = "",
        side: Side = "auto",
        *,
        length: float = 11,
        pull: bool = False,
        style: str = "heavy",
    ) -> None:
        """An arrow of `length` mm towards `angle`. It ends at the point, or starts there to `pull`."""
        words, reach = self._words(label), heading(angle) * (length if pull else -length)

        def step(svg: SvgBuilder, p: Path) -> None:
            path = [p[0], p[0] + reach]
            svg.arrow(path, style, "end" if pull else "start")
            svg.label(_at_end(words, path, side))

        self._add([point], step)

    def dimension(
        self, start: Point, end: Point, label: str, *, offset: float = 6, along: str = "line"
    ) -> None:
        """The distance between two points, `offset` mm to the left of the line from `start` to `end`.

        Along "x" it is horizontal and above them, and along "y" it is upright and to their right.
        A negative offset puts it on the other side.
        """
        _require(along, "a direction for a dimension", ("line", "x", "y"))
        words = self._words(label)
        self._add([start, end], lambda svg, p: dimension_lines.linear(svg, p[0], p[1], words, offset, along))


def _at_end(words: Lettering, path: Path, side: Side) -> Iterator[Spot]:
    if side != "auto":
        return around(words, path[1], side, GAP)
    way = unit(path[1] - path[0])
    return chain(
        [touching(words, path[1], way, GAP)], beside(words, path, 0.75, GAP, 1 if way.real >= 0 else -1)
    )

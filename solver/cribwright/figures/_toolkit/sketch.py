"""Line drawings to scale, in the problem's own coordinates."""

import math
from collections.abc import Callable

from cribwright.errors import RenderError
from cribwright.figures._toolkit import dimension_lines, paths, symbols
from cribwright.figures._toolkit.canvas import GAP, Canvas
from cribwright.figures._toolkit.drawing import LABEL_SIZE
from cribwright.figures._toolkit.geometry import Point, Shifted, polar, rotated, shifted, spaced
from cribwright.figures._toolkit.paths import Bounds, Path, heading
from cribwright.figures._toolkit.placing import beside
from cribwright.figures._toolkit.svg import Rendering, SvgBuilder


class Sketch(Canvas):
    """A drawing with y up and equal axes, scaled so that its points fit `width` by `height` mm.

    Labels, arrows and symbols keep their size on the paper, and the figure grows to hold them.
    A `window` (two opposite corners) is fitted instead, and shapes are cut off at its edges.
    Angles are in degrees, anticlockwise from the x axis.
    """

    def __init__(
        self,
        width: float = 100,
        height: float = 65,
        *,
        window: tuple[Point, Point] | None = None,
        label_size: float = LABEL_SIZE,
    ) -> None:
        super().__init__(width, height, label_size)
        self._window = [complex(float(point[0]), float(point[1])) for point in window or ()]
        self._scale = 1.0  # mm to the author's unit; settled just before the steps run

    def _draw(self) -> Rendering:
        points = self._window or [point for places, _, _ in self._steps for point in places] or [0j]
        left, bottom, right, top = paths.bounds(points)
        self._scale = scale = 1 / (max((right - left) / self._width, (top - bottom) / self._height) or 1)
        svg = SvgBuilder(
            Bounds(0, 0, (right - left) * scale, (top - bottom) * scale) if self._window else None
        )
        origin = complex(left, bottom)
        self._run(svg, lambda point: (point - origin) * scale, slice(None))
        return svg.finish()

    def _round(
        self,
        centre: Point,
        radius: float,
        start: float,
        end: float,
        step: Callable[[SvgBuilder, complex, float], object],
    ) -> None:
        """Record a step about a centre. Only the arc is fitted, so a distant centre costs no room."""
        radius = float(radius)
        if not radius >= 0:
            raise RenderError(f"A radius in a figure is {radius}. It must not be negative.")
        low, high = sorted((start, end))
        angles = [start, end, *(90 * quarter for quarter in range(math.ceil(low / 90), math.ceil(high / 90)))]
        right, up = centre[2:] if isinstance(centre, Shifted) else (0, 0)
        rim = [
            shifted(polar(radius, angle, (float(centre[0]), float(centre[1]))), right, up) for angle in angles
        ]
        self._add(
            rim,
            lambda svg, p: step(svg, p[0] - heading(start) * radius * self._scale, radius * self._scale),
        )

    def circle(
        self,
        centre: Point,
        radius: float,
        *,
        style: str = "outline",
        fill: str | None = None,
        bore: float = 0,
    ) -> None:
        """A circle, or a ring if it has a hole of radius `bore`."""

        def step(svg: SvgBuilder, middle: complex, size: float) -> None:
            radii = [size, bore * self._scale] if bore else [size]
            svg.region([paths.arc(middle, each, 0, 360)[:-1] for each in radii], style, fill, cut=True)

        self._round(centre, radius, 0, 360, step)

    def ellipse(
        self,
        centre: Point,
        a: float,
        b: float,
        *,
        angle: float = 0,
        style: str = "outline",
        fill: str | None = None,
    ) -> None:
        """An ellipse whose semi-axis `a` lies in the direction `angle`."""
        circle = (polar(1, turn) for turn in spaced(0, 360, 97)[:-1])
        outline = rotated([(centre[0] + a * x, centre[1] + b * y) for x, y in circle], angle, centre)
        self.polygon(outline, style=style, fill=fill)

    def arc(
        self,
        centre: Point,
        radius: float,
        start: float,
        end: float,
        *,
        style: str = "outline",
        label: str = "",
        at: float = 0.5,
        sloped: bool = False,
        heads: str = "none",
    ) -> None:
        """An arc from `start` to `end`, clockwise if `end` is the smaller. It is labelled like a line."""
        line = self._line_step(style, label, at, sloped, heads, smooth=False)
        self._round(centre, radius, start, end, lambda svg, c, r: line(svg, paths.arc(c, r, start, end)))

    def centre_line(self, start: Point, end: Point, *, overrun: float = 3) -> None:
        """A chain line that runs `overrun` mm past both points."""

        def step(svg: SvgBuilder, p: Path) -> None:
            extra = paths.unit(p[1] - p[0]) * overrun
            svg.stroke(svg.visible([p[0] - extra, p[1] + extra]), "centre")

        self._add([start, end], step)

    def centre_mark(self, point: Point) -> None:
        self._add([point], lambda svg, p: svg.stroke([[p[0] - arm, p[0] + arm] for arm in (1.5, 1.5j)]))

    def radius(
        self, centre: Point, radius: float, angle: float, label: str, *, outside: bool = False
    ) -> None:
        """A radius, from the centre in the direction `angle`; or a short arrow from `outside` the arc."""
        words = self._words(label)
        self._round(
            centre,
            radius,
            angle,
            angle,
            lambda svg, c, r: dimension_lines.radial(svg, c, r, angle, words, outside),
        )
        if not outside:
            self._add([centre], lambda svg, p: None)

    def diameter(self, centre: Point, radius: float, angle: float, label: str) -> None:
        """A dimension right across the circle of that `radius`, in the direction `angle`."""
        self.dimension(polar(-radius, angle, centre), polar(radius, angle, centre), label, offset=0)

    def angle(
        self, vertex: Point, start: float, end: float, label: str, *, radius: float = 12, arms: bool = False
    ) -> None:
        """The angle between two directions, on an arc of `radius` mm. `arms` also draws the directions."""
        words = self._words(label)

        def step(svg: SvgBuilder, p: Path) -> None:
            if arms:
                svg.stroke([[p[0], p[0] + heading(arm) * (radius + 2)] for arm in (start, end)])
            dimension_lines.angular(svg, p[0], start, end, words, radius)

        self._add([vertex], step)

    def right_angle(self, vertex: Point, start: float) -> None:
        """The small square between the directions `start` and `start` + 90."""
        arm = 2 * heading(start)
        self._add([vertex], lambda svg, p: svg.stroke([[p[0] + arm * each for each in (1, 1 + 1j, 1j)]]))

    def rotation(
        self,
        centre: Point,
        start: float,
        end: float,
        label: str = "",
        *,
        radius: float = 7,
        style: str = "outline",
    ) -> None:
        """A curved arrow of `radius` mm, for a torque or a speed. It is clockwise if `end` is the smaller."""
        words = self._words(label)

        def step(svg: SvgBuilder, p: Path) -> None:
            path = paths.arc(p[0], radius, start, end)
            svg.arrow(path, style)
            svg.label(beside(words, path, 0.5, GAP, 1 if end < start else -1))

        self._add([centre], step)

    def distributed_load(
        self, start: Point, end: Point, label: str = "", *, heights: tuple[float, float] = (7, 7)
    ) -> None:
        """Arrows that press on a line from its left. `heights` are their lengths in mm at each end."""
        words = self._words(label)

        def step(svg: SvgBuilder, p: Path) -> None:
            normal = 1j * paths.unit(p[1] - p[0])
            tails = symbols.distributed_load(svg, p[0], p[1], (normal * heights[0], normal * heights[1]))
            svg.label(beside(words, tails, 0.5, GAP, 1))

        self._add([start, end], step)

    def ground(self, *points: Point) -> None:
        """A fixed surface, hatched on its right: a floor runs left to right, and a ceiling right to left."""
        self._add(points, symbols.ground, least=2)

    def pin_support(self, point: Point, *, towards: float = -90) -> None:
        self._add([point], lambda svg, p: symbols.support(svg, p[0], heading(towards), rolling=False))

    def roller_support(self, point: Point, *, towards: float = -90) -> None:
        self._add([point], lambda svg, p: symbols.support(svg, p[0], heading(towards), rolling=True))

    def spring(
        self, start: Point, end: Point, label: str = "", *, coils: int = 5, width: float = 3.5
    ) -> None:
        words = self._words(label)

        def step(svg: SvgBuilder, p: Path) -> None:
            symbols.spring(svg, p[0], p[1], coils, width)
            svg.label(beside(words, p, 0.5, width / 2 + GAP, 1))

        self._add([start, end], step)

    def bearing(
        self, centre: Point, bore: float, outside: float, width: float, *, kind: str = "ball"
    ) -> None:
        """A rolling bearing in section on a horizontal shaft. `bore` and `outside` are diameters.

        It is a "ball" bearing, a "roller" bearing that can slide axially, or a "located-roller" bearing.
        """

        def step(svg: SvgBuilder, p: Path) -> None:
            scale = self._scale
            for way in (1j, -1j):
                middle = (p[0] + p[1]) / 2 + way * scale * (bore + outside) / 4
                symbols.bearing(svg, middle, width * scale, (outside - bore) / 2 * scale, way, kind)

        self._add([(centre[0] + side * width / 2, centre[1] + side * outside / 2) for side in (-1, 1)], step)

    def shaft_break(self, start: Point, end: Point) -> None:
        """The broken end of a round shaft, between the ends of its two edges."""
        self._add([start, end], lambda svg, p: symbols.shaft_break(svg, p[0], p[1]))

    def break_line(self, start: Point, end: Point) -> None:
        """A thin line with a zigzag, where a part carries on beyond the drawing."""
        self._add([start, end], lambda svg, p: symbols.break_line(svg, p[0], p[1]))

    def axes(
        self, origin: Point, x: str = "$x$", y: str = "$y$", *, length: float = 10, angle: float = 0
    ) -> None:
        """Coordinate arrows `length` mm long. An axis with no name is left out."""
        for name, turn in ((x, angle), (y, angle + 90)):
            if name:
                self.force(origin, turn, name, length=length, pull=True, style="thin")

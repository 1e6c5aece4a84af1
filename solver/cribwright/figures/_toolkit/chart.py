"""Graphs to read values from, and schematic graphs that show only a shape."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby

from cribwright.errors import RenderError
from cribwright.figures._toolkit.axis import Axis, Scale
from cribwright.figures._toolkit.canvas import Canvas
from cribwright.figures._toolkit.drawing import LABEL_SIZE
from cribwright.figures._toolkit.geometry import Point, spaced
from cribwright.figures._toolkit.paths import Bounds, Path, bounds
from cribwright.figures._toolkit.placing import Side, around, touching
from cribwright.figures._toolkit.svg import Rendering, SvgBuilder

Curve = Callable[[float], float] | Iterable[Point]
_STYLES = ("outline", "dashed", "chain", "dotted", "heavy")
_SAMPLES = 141
_TICK = 1.2  # mm


def _value(function: Callable[[float], float], x: float) -> float:
    try:
        return float(function(x))
    except (ZeroDivisionError, OverflowError, ValueError):  # a pole, or beyond the function's domain
        return math.nan


class Chart(Canvas):
    """A graph whose frame is `width` by `height` mm. A string stands for an axis with that label.

    A `schematic` chart has arrowed axes, with no grid and only the ticks that are asked for.
    """

    def __init__(
        self,
        x: Axis | str = "",
        y: Axis | str = "",
        *,
        width: float = 100,
        height: float = 65,
        grid: bool = True,
        schematic: bool = False,
        label_size: float = LABEL_SIZE,
    ) -> None:
        super().__init__(width, height, label_size)
        self._x, self._y = (Axis(axis) if isinstance(axis, str) else axis for axis in (x, y))
        self._grid, self._schematic = grid, schematic
        self._unstyled_curves = 0
        self._beneath = 0  # how many of the first steps go under the grid
        self._origin = 0j  # where the axes cross on the paper; settled just before the steps run

    def curve(
        self,
        curve: Curve,
        label: str = "",
        *,
        over: tuple[float, float] | None = None,
        style: str | None = None,
        at: float = 0.7,
        sloped: bool = False,
        smooth: bool = False,
    ) -> None:
        """A curve through points, or of a function `over` a range of x (the whole axis unless given).

        Curves take different styles in turn, unless given one. A value that cannot be plotted leaves a gap.
        The label goes beside the curve where there is room, near the fraction `at` of its length.
        """
        if style is None:
            style = _STYLES[self._unstyled_curves % len(_STYLES)]
            self._unstyled_curves += 1
        runs = [list(run) for kept, run in groupby(self._points(curve, over), self._plottable) if kept]
        longest: list[Point] = max(runs, key=len, default=[])
        if len(longest) < 2:
            raise RenderError(f"The curve '{label}' has no two neighbouring points that can be plotted.")
        for run in runs:
            if len(run) > 1:
                self.line(
                    *run, style=style, label=label * (run is longest), at=at, sloped=sloped, smooth=smooth
                )

    def shade(
        self,
        curve: Curve,
        base: Curve | float = 0,
        *,
        over: tuple[float, float] | None = None,
        fill: str = "light",
    ) -> None:
        """Fill between a curve and a level, or another curve. It goes beneath all the lines."""
        upper = list(filter(self._plottable, self._points(curve, over)))
        if not upper:
            raise RenderError("A shaded region has no points that can be plotted.")
        if isinstance(base, int | float):
            level = (self._y.low or min(p[1] for p in upper)) if self._y.log and base <= 0 else base
            base = [(upper[0][0], level), (upper[-1][0], level)]
        lower = list(filter(self._plottable, self._points(base, over or (upper[0][0], upper[-1][0]))))
        self.polygon(upper + lower[::-1], style="none", fill=fill)
        self._steps.insert(self._beneath, self._steps.pop())
        self._beneath += 1

    def point(
        self,
        point: Point,
        label: str = "",
        side: Side = "auto",
        *,
        guides: bool = False,
        hollow: bool = False,
    ) -> None:
        """A marked point. `guides` joins it to both axes with broken lines."""

        def step(svg: SvgBuilder, p: Path) -> None:
            if not Bounds(0, 0, self._width, self._height).grown(0.01).holds(bounds(p)):
                svg.warnings.append(f"The point ({point[0]:g}, {point[1]:g}) lies outside the chart.")
            if guides:
                feet = complex(p[0].real, self._origin.imag), complex(self._origin.real, p[0].imag)
                svg.stroke([[p[0], foot] for foot in feet], "dashed" if self._gridded else "hidden")

        self._add([point], step)
        self.dot(point, label, side, hollow=hollow)

    @property
    def _gridded(self) -> bool:
        return self._grid and not self._schematic

    def _plottable(self, point: Point) -> bool:
        x, y = point[0], point[1]
        return math.isfinite(x + y) and (x > 0 or not self._x.log) and (y > 0 or not self._y.log)

    def _points(self, curve: Curve, over: tuple[float, float] | None) -> list[Point]:
        if not callable(curve):
            return [(float(point[0]), float(point[1])) for point in curve]
        low, high = over or (self._x.low, self._x.high)
        if low is None or high is None:
            raise RenderError("To plot a function, give the x axis both ends, or give over=(low, high).")
        if self._x.log:
            places = [low * (high / low) ** part for part in spaced(0, 1, _SAMPLES)]
        else:
            places = spaced(low, high, _SAMPLES)
        return [(x, _value(curve, x)) for x in places]

    def _draw(self) -> Rendering:
        data = [point for places, _, _ in self._steps for point in places] + [0j] * self._schematic
        xs = [point.real for point in data if point or not self._x.log]
        ys = [point.imag for point in data if point or not self._y.log]
        x = Scale(self._x, xs, self._width, rounded=not self._schematic)
        y = Scale(self._y, ys, self._height, rounded=not self._schematic)
        frame = Bounds(0, 0, self._width, self._height)
        svg = SvgBuilder(frame)
        svg.label_room = frame.grown(5) if self._schematic else frame
        self._origin = complex(*(s.place(0) if self._schematic and s.shows(0) else 0 for s in (x, y)))

        def to_paper(point: complex) -> complex:
            return complex(x.place(point.real), y.place(point.imag))

        self._run(svg, to_paper, slice(self._beneath))
        if self._gridded:
            for major in (False, True):
                across, up = (
                    [s.place(v) for v in (s.major_lines() if major else s.minor_lines())] for s in (x, y)
                )
                lines = [[complex(u, 0), complex(u, frame.top)] for u in across]
                svg.grid(lines + [[complex(0, v), complex(frame.right, v)] for v in up], major)
        self._run(svg, to_paper, slice(self._beneath, None))
        if not self._schematic:
            svg.stroke([frame.corners()], "outline", closed=True)
        self._draw_axis(svg, x, 1, -1j, 1j * self._origin.imag)
        self._draw_axis(svg, y, 1j, -1, self._origin.real)
        return replace(svg.finish(), framed=True)

    def _draw_axis(self, svg: SvgBuilder, scale: Scale, way: complex, out: complex, start: complex) -> None:
        ticks = {} if self._schematic and scale.axis.ticks is None else scale.ticks()
        reach = 0.0
        for value, text in ticks.items():
            foot, words = start + way * scale.place(value), self._words(text, self._label_size - 0.5)
            svg.stroke([[foot, foot + out * _TICK]])
            if self._schematic:  # a curve or the other axis may be in the way
                svg.label(around(words, foot, "s sw se n" if way == 1 else "w nw sw e", _TICK + 0.8))
            else:
                svg.label([touching(words, foot, out, _TICK + 0.8)])
            reach = max(reach, 2 * (words.half_height if way == 1 else words.half_width))
        title = self._words(scale.axis.label)
        if self._schematic:
            tip = start + way * (scale.length + 5)
            svg.arrow([start, tip])
            svg.label([touching(title, tip, way, 1.2)])
        else:
            turn = way if title.half_width > 4 else 1
            svg.label([touching(title, way * scale.length / 2, out, _TICK + reach + 3, turn)])

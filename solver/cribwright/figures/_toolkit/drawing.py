"""What every figure can do, figures that wait to be drawn, and figures made of several others."""

import math
import numbers
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache, wraps
from typing import Any

from cribwright.errors import CribwrightError, RenderError
from cribwright.figures._text.lettering import typeset
from cribwright.figures._toolkit.paths import Bounds
from cribwright.figures._toolkit.placing import touching
from cribwright.figures._toolkit.svg import Rendering, SvgBuilder

LABEL_SIZE = 9.5  # points


class Drawing(ABC):
    """A figure that `w.figure` can print."""

    __slots__ = ()

    @abstractmethod
    def _render(self) -> Rendering: ...

    def svg(self) -> str:
        """Self-contained SVG, with its printed width and height in mm."""
        return self._render().svg()

    def faults(self) -> list[str]:
        """A sentence for each label that is crossed, overlapped or lost, and for other flaws of layout."""
        return self._render().faults()

    def labels(self) -> list[str]:
        """The text of every label, as it was written."""
        return list(self._render().labels)

    def _repr_svg_(self) -> str:
        return self.svg()


def drawing(function: Callable[..., Drawing]) -> Callable[..., Drawing]:
    """Put off a function's work until its figure is printed, and remember the result.

    Quantities among the arguments reach the function as plain floats in SI units.
    """

    @wraps(function)
    def deferred(*args: Any, **options: Any) -> Drawing:
        return _Deferred(function, args, options)

    return deferred


class _Deferred(Drawing):
    __slots__ = ("_args", "_done", "_function", "_options")

    def __init__(self, function: Callable[..., Drawing], args: tuple[Any, ...], options: dict[str, Any]):
        self._function, self._args, self._options = function, args, options
        self._done: Rendering | None = None

    def _render(self) -> Rendering:
        if self._done is None:
            args, options = _plain(self._args), _plain(self._options)
            try:
                slot = _remembered(self._function, _key((args, options)))
            except TypeError:  # an argument is not hashable
                slot = []
            if not slot:
                slot.append(_drawn(self._function, args, options))
            self._done = slot[0]
        return self._done


@lru_cache(maxsize=512)
def _remembered(function: Callable[..., Drawing], arguments: Hashable) -> list[Rendering]:
    """An empty list the first time, for the caller to keep the finished rendering in."""
    return []


def _drawn(function: Callable[..., Drawing], args: tuple[Any, ...], options: dict[str, Any]) -> Rendering:
    code = function.__code__
    try:
        figure = function(*args, **options)
        if not isinstance(figure, Drawing):
            raise RenderError("It must return a Sketch, a Chart or panels.")
        return figure._render()
    except Exception as error:
        frames = traceback.walk_tb(error.__traceback__)
        lines = [code.co_firstlineno, *(line for frame, line in frames if frame.f_code is code)]
        cause = str(error) if isinstance(error, CribwrightError) else f"{type(error).__name__}: {error}"
        place = f"{code.co_filename}, line {lines[-1]}"
        raise RenderError(f"{place}: the figure {function.__name__} cannot be drawn. {cause}") from error


def _plain(value: Any) -> Any:
    if isinstance(value, bool | str):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return getattr(type(value), "_make", type(value))(map(_plain, value))
    return float(value) if hasattr(value, "__float__") and not getattr(value, "shape", ()) else value


def _key(value: Any) -> Any:
    """Types are part of the key, since 20 and 20.0 are equal but make different labels."""
    if isinstance(value, dict):
        return dict, _key(list(value.items()))
    return type(value), tuple(map(_key, value)) if isinstance(value, tuple | list) else value


def panels(
    *figures: Drawing, captions: Sequence[str] = (), columns: int | None = None, gap: float = 8
) -> Drawing:
    """Several figures as one: side by side, or in rows of `columns`, each above its caption."""
    if not figures or len(captions) not in (0, len(figures)) or (columns is not None and columns < 1):
        raise RenderError(
            "Panels need at least one figure and one column, and a caption for all or for none."
        )
    return _Panels(figures, captions or [""] * len(figures), columns or len(figures), gap)


class _Panels(Drawing):
    def __init__(self, figures: Sequence[Drawing], captions: Sequence[str], columns: int, gap: float):
        self._figures, self._captions, self._columns, self._gap = figures, captions, columns, gap

    def _render(self) -> Rendering:
        renderings = [figure._render() for figure in self._figures]
        captions = [typeset(caption, LABEL_SIZE) for caption in self._captions]
        columns, gap = min(self._columns, len(renderings)), self._gap
        # Stacked panels keep their origins in line, so that charts share an axis.
        stacked = columns == 1 and all(rendering.framed for rendering in renderings)
        shared = (min(p.box.left for p in renderings), max(p.box.right for p in renderings))
        spans = [shared if stacked else (rendering.box.left, rendering.box.right) for rendering in renderings]
        needs = [
            max(right - left, 2 * c.half_width) for (left, right), c in zip(spans, captions, strict=True)
        ]
        widths = [max(needs[column::columns]) for column in range(columns)]
        svg, bodies, top = SvgBuilder(), [], 0.0
        for row in range(math.ceil(len(renderings) / columns)):
            members = range(row * columns, min((row + 1) * columns, len(renderings)))
            boxes = [renderings[index].box for index in members]
            level = all(renderings[index].framed for index in members)
            levels = [(min(b.bottom for b in boxes), max(b.top for b in boxes))] * len(boxes)
            levels = levels if level else [(box.bottom, box.top) for box in boxes]
            height = max(high - low for low, high in levels)
            for column, index in enumerate(members):
                centre = complex(sum(widths[:column]) + column * gap + widths[column] / 2, top - height / 2)
                bodies.append(
                    renderings[index].moved(centre - complex(sum(spans[index]), sum(levels[column])) / 2)
                )
                svg.label([touching(captions[index], centre - 0.5j * height, -1j, 3)])
            svg.stroke([Bounds(0, top - height, sum(widths) + (columns - 1) * gap, top).corners()], "none")
            tallest = max(2 * captions[index].half_height for index in members)
            top -= height + gap * 0.7 + (tallest + 3 if tallest else 0)
        renderings.append(frame := svg.finish())
        return Rendering(
            "".join(bodies) + frame.body,
            {name: shape for rendering in renderings for name, shape in rendering.glyphs.items()},
            frame.box,
            tuple(label for rendering in renderings for label in rendering.labels),
            tuple(warning for rendering in renderings for warning in rendering.warnings),
        )

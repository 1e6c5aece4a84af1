"""A picture from a file or from Matplotlib. Nothing is drawn until a document needs it."""

import re
import sys
from collections.abc import Callable
from functools import lru_cache
from os import PathLike, fspath
from typing import Any, Protocol, cast

from cribwright.errors import CribwrightError, ProblemError
from cribwright.working.model.blocks import Picture
from cribwright.working.pictures.files import Files, content_of
from cribwright.working.pictures.svg import prepared, with_values


class MatplotlibFigure(Protocol):
    def savefig(self, *args: Any, **options: Any) -> None: ...


AnyPicture = Picture | str | PathLike[str] | MatplotlibFigure | Callable[[], MatplotlibFigure]
Fill = Callable[[str], str]


class OwnPicture:
    """`names` are the values that its labels show. `filled` gives the picture for a variant's document."""

    def __init__(self, given: AnyPicture, width: float | None, files: Files | None) -> None:
        if width is not None and not (isinstance(width, int | float) and 5 <= width <= 300):
            raise ProblemError(f"A figure's width is in mm, such as width=80. {width!r} is not one.")
        self._given, self._width, self._labelled = given, width, ""
        self._svg: str | None = None
        if isinstance(given, str | PathLike):
            name = fspath(given)
            self._svg = _from_file(name, content_of(name, files), width)
            if "<text" in self._svg and re.search(r"\{|\$", self._svg):
                self._labelled = name
        elif not (callable(given) or hasattr(given, "svg") or hasattr(given, "figure")):
            raise ProblemError(
                "A figure takes its name, then a picture, then a caption. The picture is a drawing from "
                "cribwright.figures, a file's name or a Matplotlib figure."
            )

    @property
    def names(self) -> list[str]:
        words = re.sub(r"<[^>]*>", "", self._svg or "") if self._labelled else ""
        return re.findall(r"\{\{\s*([A-Za-z]\w*)", words)

    def filled(self, fill: Fill) -> Picture:
        if self._width is None and hasattr(self._given, "svg"):
            return cast(Picture, self._given)
        if not self._labelled:
            return self
        try:
            return _Ready(with_values(self.svg(), fill))
        except CribwrightError as error:
            raise ProblemError(f"In the figure '{self._labelled}': {error}") from error

    def svg(self) -> str:
        if self._svg is None:
            self._svg = prepared(_drawn(self._given), self._width)
        return self._svg


class _Ready:
    def __init__(self, svg: str) -> None:
        self._svg = svg

    def svg(self) -> str:
        return self._svg


def release(given: object) -> None:
    """pyplot keeps each figure until it is closed, and a working runs thousands of times."""
    if (pyplot := sys.modules.get("matplotlib.pyplot")) and hasattr(given, "figure"):
        pyplot.close(given.figure)


def _drawn(given: AnyPicture) -> bytes:
    if hasattr(given, "svg"):
        return cast(Picture, given).svg().encode()
    from cribwright.working.pictures.convert import matplotlib_svg

    try:
        figure = given() if callable(given) else given
        release(figure)
        return matplotlib_svg(figure)
    except CribwrightError:
        raise
    except Exception as error:
        code = getattr(given, "__code__", None)
        place = f"{code.co_filename}, line {code.co_firstlineno}: " if code else ""
        raise ProblemError(f"{place}the figure cannot be drawn. {type(error).__name__}: {error}") from error


@lru_cache(maxsize=64)
def _from_file(name: str, content: bytes, width: float | None) -> str:
    try:
        if not name.lower().endswith(".svg"):
            # Late, since Pillow and the PDF readers would slow the start of every command.
            from cribwright.working.pictures.convert import bitmap_svg, pdf_svg

            content = pdf_svg(content) if name.lower().endswith(".pdf") else bitmap_svg(content, width)
        return prepared(content, width)
    except ProblemError as error:
        raise ProblemError(f"The figure '{name}' cannot be used. {error}") from error

"""The page that a document is set on. Lengths are in mm unless they say otherwise."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

MM_PER_POINT = 25.4 / 72
NORMAL_PRINT = 11.0  # points
COMPACT_PRINT = 10.0
LARGE_PRINT = 18.0
SMALLEST_PRINT = 8.0

# In ems. Every engine sets these, since the model counts on them when it fits lines and tables.
INDENT = 2.0
INSET = 0.9
CELL_PADDING = 0.6  # on each side
SMALL = 0.9  # the size of small type
RULING = 2.0  # between the lines of a written answer

_SHEETS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}


@dataclass(frozen=True, slots=True)
class Style:
    paper: Literal["a4", "letter"] = "a4"
    font_size: float = NORMAL_PRINT
    language: str = "en-GB"
    logo: Path | None = None  # PNG, JPEG or SVG
    templates: Path | None = None  # holds a folder for each engine that it restyles

    margin_left: float = 24
    margin_right: float = 26  # the marks hang in it
    margin_top: float = 24
    margin_bottom: float = 24
    tight: bool = False  # less space between lines and blocks, and smaller figures

    def compact(self) -> Style:
        """For worked solutions and the like, which are read at leisure. Large print stays as it is."""
        if self.font_size != NORMAL_PRINT:
            return self
        small = replace(self, font_size=COMPACT_PRINT, tight=True)
        return replace(small, margin_left=16, margin_right=20, margin_top=18, margin_bottom=17)

    def uncoded(self) -> Style:
        """For pages that are not written on, and so have no codes in their corners."""
        return replace(
            self, margin_left=min(20, self.margin_left), margin_right=22, margin_top=20, margin_bottom=19
        )

    @property
    def figure_scale(self) -> float:
        """A figure's labels are drawn at 9.5 pt, so even the least of these leaves them at 8 pt."""
        return 0.85 if self.tight else self.font_size / NORMAL_PRINT

    @property
    def page_width(self) -> float:
        return _SHEETS[self.paper][0]

    @property
    def page_height(self) -> float:
        return _SHEETS[self.paper][1]

    @property
    def text_width(self) -> float:
        return self.page_width - self.margin_left - self.margin_right

    @property
    def text_height(self) -> float:
        return self.page_height - self.margin_top - self.margin_bottom

    @property
    def em(self) -> float:
        return self.font_size * MM_PER_POINT

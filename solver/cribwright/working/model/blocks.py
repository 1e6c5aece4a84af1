"""A variant set out for reading: what every engine, web page and export prints. Plain data.

Text is Markdown with `$LaTeX$` maths, its values and figure numbers already filled in.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from cribwright.working.model.keys import Box, Key


class Picture(Protocol):
    """Anything that can draw itself. Drawing waits until a document needs it."""

    def svg(self) -> str:
        """Self-contained SVG, with its printed `width` and `height` in mm."""


@dataclass(frozen=True, slots=True)
class Prose:
    text: str
    solution: bool = False  # part of the working, and not of the question


@dataclass(frozen=True, slots=True)
class Line:
    """A line of working: `sides` joined by `relation`, such as symbol = formula = numbers = result.

    Each side is LaTeX in pieces. A side that is too long may be broken between its pieces.
    """

    sides: tuple[tuple[str, ...], ...]
    why: str = ""  # the reasoning, printed before the line
    relation: str = "="  # LaTeX
    final: bool = False  # the last side is an answer, to be double-underlined
    name: str = ""  # of the step
    tag: str = ""  # an equation number that later lines refer to, such as "(1)"


@dataclass(frozen=True, slots=True)
class Figure:
    picture: Picture
    caption: str
    description: str  # plain text for a reader who cannot see it
    label: str = ""  # "Fig. 2.1"; empty on the data sheet
    solution: bool = False


@dataclass(frozen=True, slots=True)
class Grid:
    """A table. Every cell is Markdown."""

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    caption: str = ""
    label: str = ""  # "Table 2.1"; empty on the data sheet and for a trial table
    marked_row: int | None = None  # the trial that is chosen
    solution: bool = False


@dataclass(frozen=True, slots=True)
class Answer:
    """On a paper, an empty box. In a crib, the marks, mark scheme and usual mistakes after the working."""

    box: Box
    label: str  # "Q2(b).1"
    key: Key | None = None  # None on a paper
    model: str = ""  # a written answer in prose; empty on a paper


@dataclass(frozen=True, slots=True)
class Part:
    label: str  # "(b)" or "(i)"
    prompt: str  # may be empty, and may hold several paragraphs
    marks: float  # with those of its sub-parts
    blocks: tuple[Block, ...]


Block = Prose | Line | Figure | Grid | Answer | Part


@dataclass(frozen=True, slots=True)
class Datum:
    """An entry of the data sheet. Those of a paper are merged by topic and title."""

    topic: str  # the heading, such as "Hertz line contact"
    title: str  # Markdown, such as "Peak pressure"
    body: Prose | Line | Figure | Grid


@dataclass(frozen=True, slots=True)
class Question:
    """From `Variant.question`, with no trace of any answer, or from `Variant.solution`, with all."""

    number: int
    title: str
    marks: float
    blocks: tuple[Block, ...]
    data: tuple[Datum, ...]

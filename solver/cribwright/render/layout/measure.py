"""The room that a block has, and how much of it text needs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from cribwright.latex import width_of
from cribwright.latex.width import text_width
from cribwright.render.document import Maths, Span, Text
from cribwright.render.style import Style

COLUMN_GAP = 1.5  # ems
_CODE_WIDTH = 0.56


@dataclass(frozen=True, slots=True)
class Measure:
    style: Style
    width: float  # mm

    @classmethod
    def of(cls, style: Style) -> Measure:
        return cls(style, style.text_width)

    @property
    def ems(self) -> float:
        return self.width / self.style.em

    def less(self, ems: float) -> Measure:
        return replace(self, width=self.width - ems * self.style.em)

    def column(self, count: int) -> Measure:
        """One of that many `Columns`."""
        return replace(self, width=self.less((count - 1) * COLUMN_GAP).width / count)


@lru_cache(maxsize=4096)
def word_widths(text: Text, bold: bool = False) -> tuple[float, ...]:
    """In ems, for each stretch that cannot be broken, with the space after it."""
    widths = [0.0]
    for run in text:
        if isinstance(run, Maths):
            widths[-1] += width_of(run.latex, display=False)
        elif isinstance(run, Span):
            for index, word in enumerate(run.text.split(" ")):
                if index:
                    widths[-1] += text_width(" ", bold or run.bold)
                    widths.append(0)
                widths[-1] += _CODE_WIDTH * len(word) if run.code else text_width(word, bold or run.bold)
    return tuple(widths)

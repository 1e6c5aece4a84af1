"""Tables of data, which print and are looked up with the same rounded numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from cribwright.errors import ProblemError, nearest_hint
from cribwright.working.data.ranges import magnitude
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, constant, quantity
from cribwright.working.model.blocks import Datum, Grid
from cribwright.working.units.number_format import (
    FIGURES,
    column_latex,
    is_exact,
    round_figures,
)
from cribwright.working.units.parse import unit as read_unit


@dataclass(frozen=True)
class Column:
    """A column of numbers under a LaTeX `symbol`, or of words under a `heading`."""

    symbol: str = ""
    unit: str = ""
    heading: str = ""
    figures: int = FIGURES

    @property
    def title(self) -> str:
        name = ", ".join(filter(None, [self.heading, self.symbol and f"${self.symbol}$"]))
        return f"{name} (${read_unit(self.unit).latex}$)" if self.unit else name


def between_rows(x: Expr, x0: Expr, x1: Expr, y0: Expr, y1: Expr) -> Expr:
    return y0 + (x - x0) / (x1 - x0) * (y1 - y0)


class Table:
    """Printed data. Numbers are rounded as they print, so a key uses just what the candidate sees."""

    def __init__(
        self,
        topic: str,
        title: str,
        columns: Mapping[str, Column],
        rows: Iterable[Sequence[float | str]],
        *,
        across: bool = False,
        two_way: bool = False,
    ) -> None:
        self.topic, self.title, self.columns = topic, title, dict(columns)
        self._across, self._two_way = across, two_way
        self._blocks: dict[str, list[tuple[float, Table]]] = {}
        self._latex: dict[str, dict[float, str]] = {}
        self._quantities: dict[str, list[Quantity]] = {}
        rows = list(rows)
        if any(len(row) != len(self.columns) for row in rows) or (two_way and len(self.columns) < 3):
            raise ProblemError(
                "Each row of a Table has a cell for each column, and a two-way one has three or more."
            )
        # A column that had to be rounded, or that fills its figures, keeps its trailing zeros.
        self._rounded = {
            name
            for row in rows
            for (name, column), cell in zip(self.columns.items(), row, strict=True)
            if not isinstance(cell, str) and not is_exact(cell, max(1, column.figures - bool(cell % 1)))
        }
        self._rows = [
            {
                name: cell if isinstance(cell, str) else round_figures(cell, column.figures)
                for (name, column), cell in zip(self.columns.items(), row, strict=True)
            }
            for row in rows
        ]

    def __len__(self) -> int:
        return len(self._rows)

    def column(self, name: str) -> Column:
        if name not in self.columns:
            raise ProblemError(f"The table has no column '{name}'. {nearest_hint(name, self.columns)}")
        return self.columns[name]

    def quantities(self, name: str) -> list[Quantity]:
        """A column of numbers, each printing as the column's symbol."""
        if name not in self._quantities:
            column = self.column(name)
            self._quantities[name] = [
                constant(column.symbol, float(x[name]), column.unit) for x in self._rows
            ]
        return list(self._quantities[name])

    def words(self, name: str) -> list[str]:
        self.column(name)
        return [str(row[name]) for row in self._rows]

    def interpolate(self, *, find: str, where: str, equals: Operand) -> Expr:
        """The formula that `w.lookup` would use, with the table kept off the data sheet. NaN outside it."""
        fits = self.fits(find, where, as_expr(equals))
        return fits[0][0] if len(fits) == 1 else quantity(math.nan, self.column(find).unit)

    def fits(self, find: str, where: str, x: Expr) -> list[tuple[Expr, str]]:
        """Each row that has `x`, or pair of rows that straddles it: the result, and how it is reached."""
        known, wanted = self.column(where), self.column(find)
        unit = read_unit(known.unit)
        size = magnitude(x, unit)
        rows = [(float(row[where]), float(row[find])) for row in self._rows]
        found: list[tuple[Expr, str]] = [
            (
                quantity(y, wanted.unit),
                f"At ${known.symbol} = {quantity(at, known.unit).value_latex()}$:",
            )
            for at, y in rows
            if math.isclose(at, size, rel_tol=1e-12)
        ]
        for first, second in pairwise(rows):
            low, high = sorted((first[0], second[0]))
            if low + abs(low) * 1e-12 < size < high - abs(high) * 1e-12:
                x0, x1 = (quantity(row[0], known.unit) for row in (first, second))
                y0, y1 = (quantity(row[1], wanted.unit) for row in (first, second))
                how = f"Interpolate between ${known.symbol} = {x0.value_latex()}$ and {x1}:"
                found.append((between_rows(x, x0, x1, y0, y1), how))
        return found

    def blocks_round(self, where: str, x: Expr) -> list[tuple[float, Table]]:
        """The rows that have `x` in this column, or those of the value on each side of it, as tables."""
        size = magnitude(x, read_unit(self.column(where).unit))
        if where not in self._blocks:
            self._blocks[where] = [
                (
                    at,
                    Table(
                        "", "", self.columns, [list(row.values()) for row in self._rows if row[where] == at]
                    ),
                )
                for at in sorted({float(row[where]) for row in self._rows})
            ]
        blocks = self._blocks[where]
        exact = [block for block in blocks if math.isclose(block[0], size, rel_tol=1e-12)]
        return exact or next(([low, high] for low, high in pairwise(blocks) if low[0] < size < high[0]), [])

    def _two_way_lines(self) -> list[tuple[str, ...]]:
        """The first column runs down the side, and the second along the top."""
        side, top, *others = self.columns
        cells = {(row[side], row[top]): row for row in self._rows}
        downs, tops = (list(dict.fromkeys(row[name] for row in self._rows)) for name in (side, top))
        tops.sort(key=lambda x: 0 if isinstance(x, str) else x)
        lines = [
            (self.columns[side].title, f"{self.columns[top].title}:", *(self._printed(top, x) for x in tops))
        ]
        for down in downs:
            for name in others:
                found = (
                    self._printed(name, cells[down, x][name]) if (down, x) in cells else "–" for x in tops
                )
                lines.append(
                    (self._printed(side, down) if name == others[0] else "", self.columns[name].title, *found)
                )
        return lines

    def _printed(self, name: str, cell: float | str) -> str:
        if isinstance(cell, str):
            return cell
        return f"${self._cells(name)[cell]}$"

    def _cells(self, name: str) -> dict[float, str]:
        if name not in self._latex:
            column = [cell for row in self._rows if not isinstance(cell := row[name], str)]
            figures, rounded = self.columns[name].figures, name in self._rounded
            self._latex[name] = dict(zip(column, column_latex(column, figures, rounded), strict=True))
        return self._latex[name]

    def grid(self, caption: str = "", label: str = "") -> Grid:
        lines = [tuple(column.title for column in self.columns.values())]
        lines += [tuple(self._printed(name, cell) for name, cell in row.items()) for row in self._rows]
        if self._two_way:
            lines = self._two_way_lines()
        headings, *rows = zip(*lines, strict=True) if self._across else lines
        return Grid(tuple(headings), tuple(rows), caption, label)

    @cached_property
    def datum(self) -> Datum:
        return Datum(self.topic, self.title, self.grid())

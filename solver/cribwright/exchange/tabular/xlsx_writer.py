"""Writing XLSX files that are easy to read, fill in and print, and in which no cell can become a formula."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from cribwright.exchange.tabular.csv_writer import Value, as_text, starts_a_formula
from cribwright.exchange.tabular.sources import MAX_CELL_CHARACTERS

_CREATED = datetime(2000, 1, 1, tzinfo=UTC)  # fixed, so that the same table gives the same bytes
_A4 = 9
_LINE_POINTS, _TALLEST_POINTS = 15, 408
_FILTER_BUTTON = 3  # characters


@dataclass(frozen=True, slots=True)
class Column:
    heading: str
    width: float | None = None  # in characters; None fits the content
    wrap: bool = False
    as_typed: bool = False  # formatted as text, so that 3/8 does not become a date
    highlighted: bool = False
    bold: bool = False
    hidden: bool = False


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    columns: Sequence[Column | str]
    rows: Iterable[Sequence[Value]]
    freeze_columns: int = 0
    is_report: bool = False  # can be filtered, and prints one page wide


def xlsx_bytes(sheets: Sequence[Sheet]) -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": _CREATED})
        for sheet in sheets:
            _add_sheet(workbook, sheet)
    return buffer.getvalue()


def _add_sheet(workbook: Any, sheet: Sheet) -> None:
    worksheet = workbook.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", sheet.name)[:31])
    rows = list(sheet.rows)
    lines = [1] * len(rows)
    for index, entry in enumerate(sheet.columns):
        column = Column(entry) if isinstance(entry, str) else entry
        values = [row[index] if index < len(row) else None for row in rows]
        width = column.width or _fitted_width(column, values, sheet.is_report)
        _add_column(workbook, worksheet, index, column, width, values)
        if column.wrap:
            needed = {value: _lines(value, width) for value in set(values)}
            lines = [max(count, needed[value]) for count, value in zip(lines, values, strict=True)]
    # Calc does not fit a row to its wrapped text.
    for number, count in enumerate(lines, start=1):
        if count > 1:
            worksheet.set_row(number, min(3 + _LINE_POINTS * count, _TALLEST_POINTS))
    worksheet.freeze_panes(1, sheet.freeze_columns)
    worksheet.repeat_rows(0)
    worksheet.set_paper(_A4)
    worksheet.set_landscape()
    worksheet.hide_gridlines(0)  # which prints them
    if sheet.is_report:
        worksheet.autofilter(0, 0, len(rows), len(sheet.columns) - 1)
        worksheet.fit_to_pages(1, 0)


def _add_column(
    workbook: Any, worksheet: Any, index: int, column: Column, width: float, values: Sequence[Value]
) -> None:
    distinct = set(values)
    are_numbers = any(isinstance(value, int | float) for value in distinct)
    placed = {"align": "center" if are_numbers else "left"}
    look = placed | {"valign": "top", "text_wrap": column.wrap, "bold": column.bold}
    if column.as_typed:
        look |= {"num_format": "@"}
    worksheet.set_column(index, index, width, workbook.add_format(look), {"hidden": column.hidden})
    heading = workbook.add_format(placed | {"bold": True, "bg_color": "#E7E6E6", "bottom": 1})
    _write_cell(worksheet, 0, index, column.heading, heading)
    if column.highlighted:
        look |= {"bg_color": "#FFF6CC", "border": 1, "border_color": "#BFBFBF"}
    # The quote prefix keeps such text from turning into a formula when somebody edits the cell.
    usual, guarded = workbook.add_format(look), workbook.add_format(look | {"quote_prefix": True})
    risky = {value for value in distinct if isinstance(value, str) and starts_a_formula(value)}
    for number, value in enumerate(values, start=1):
        if value is not None and value != "":
            _write_cell(worksheet, number, index, value, guarded if value in risky else usual)
        elif column.highlighted:
            worksheet.write_blank(number, index, None, usual)


def _fitted_width(column: Column, values: Sequence[Value], has_filter: bool) -> float:
    longest = max((len(as_text(value)) for value in set(values)), default=0)
    heading = len(column.heading) + (2 * _FILTER_BUTTON if has_filter else 2)
    return min(max(longest + 2, heading, 14 if column.as_typed else 8), 50)


def _lines(value: Value, width: float) -> int:
    """Erring on the side of more, since lines break only between words."""
    return sum(math.ceil(len(line) / (width - 1)) or 1 for line in as_text(value).split("\n"))


def _write_cell(worksheet: Any, row: int, column: int, value: str | float, style: Any) -> None:
    if not isinstance(value, str) and math.isfinite(value):
        worksheet.write_number(row, column, value, style)
        return
    text = str(value)
    if not text.isascii():
        text = text.encode("utf-8", "replace").decode()
    if len(text) > MAX_CELL_CHARACTERS:
        text = text[: MAX_CELL_CHARACTERS - 1] + "…"
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy this into the file as its own rich-text XML, unescaped.
        worksheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        worksheet.write_string(row, column, text, style)

"""Writing CSV and XLSX files in which no cell can become a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from cribwright.exchange.sources import MAX_CELL_CHARACTERS
from cribwright.exchange.workbooks.cells import number_text
from cribwright.files import write_whole

Value = str | float | None

# Where the list separator is a semicolon, Excel also starts a cell after each one and after a line break.
# Apostrophes that are already there get one more, so that the guard can always be undone.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
_FORMULA = r"""(?=['" ]*+[-=+@－＝＋＠])"""
_UNGUARDED = re.compile(_CELL_START + _FORMULA)
_MAY_NEED_GUARD = re.compile(r"""^[-=+@－＝＋＠'" ]|[;\t\r\n]""")  # a quicker test, which most cells fail
_GUARD = re.compile(f"{_CELL_START}'{_FORMULA}")
_PLAIN_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_CREATED = datetime(2000, 1, 1, tzinfo=UTC)  # fixed, so that the same table gives the same bytes


@dataclass(frozen=True, slots=True)
class Column:
    heading: str
    width: float | None = None  # in characters; None fits the content
    wrap: bool = False
    fill_in: bool = False  # highlighted, and formatted as text so that 3/8 does not become a date
    hidden: bool = False


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    columns: Sequence[Column | str]
    rows: Iterable[Sequence[Value]]
    freeze_columns: int = 0


def guard(text: str) -> str:
    """The text with an apostrophe before anything that a spreadsheet would take for a formula."""
    return (
        text
        if not _MAY_NEED_GUARD.search(text) or _PLAIN_NUMBER.fullmatch(text)
        else _UNGUARDED.sub("'", text)
    )


def unguard(text: str) -> str:
    """The text that `guard` was given."""
    return _GUARD.sub("", text) if "'" in text else text


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Value]]) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs only if some of the text is not ASCII."""
    buffer = io.StringIO(newline="")
    writer = csv.writer(buffer)
    writer.writerow(map(guard, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    text = buffer.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
    write_whole(path, csv_bytes(header, rows))


def xlsx_bytes(sheets: Sequence[Sheet]) -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": _CREATED})
        for sheet in sheets:
            _add_sheet(workbook, sheet)
    return buffer.getvalue()


def _csv_cell(value: Value) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return guard(value)
    return number_text(value) if math.isfinite(value) else guard(str(value))


def _add_sheet(workbook: Any, sheet: Sheet) -> None:
    @cache
    def style(wrap: bool, fill_in: bool, looks_like_formula: bool) -> Any:
        # The quote prefix keeps such text from turning into a formula when somebody edits the cell.
        properties = {"valign": "top", "text_wrap": wrap, "quote_prefix": looks_like_formula}
        if fill_in:
            properties |= {"num_format": "@", "bg_color": "#FFF6CC", "border": 1, "border_color": "#BFBFBF"}
        return workbook.add_format(properties)

    worksheet = workbook.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", sheet.name)[:31])
    heading_style = workbook.add_format({"bold": True, "bg_color": "#E7E6E6", "bottom": 1, "text_wrap": True})
    rows = list(sheet.rows)
    for index, entry in enumerate(sheet.columns):
        column = Column(entry) if isinstance(entry, str) else entry
        values = [row[index] if index < len(row) else None for row in rows]
        width = column.width or _fitted_width(column, values)
        worksheet.set_column(index, index, width, None, {"hidden": column.hidden})
        _write_cell(worksheet, 0, index, column.heading, heading_style)
        usual, guarded = (style(column.wrap, column.fill_in, prefixed) for prefixed in (False, True))
        risky = {x for x in set(values) if isinstance(x, str) and _UNGUARDED.match(x)}
        for number, value in enumerate(values, start=1):
            _write_cell(worksheet, number, index, value, guarded if value in risky else usual)
    worksheet.freeze_panes(1, sheet.freeze_columns)
    worksheet.repeat_rows(0)


def _fitted_width(column: Column, values: Sequence[Value]) -> float:
    longest = max(len(_csv_cell(value)) for value in {column.heading, *values})
    return min(max(longest + 2, 14 if column.fill_in else 8), 50)


def _write_cell(worksheet: Any, row: int, column: int, value: Value, style: Any) -> None:
    if value is None or value == "":
        worksheet.write_blank(row, column, None, style)
    elif not isinstance(value, str) and math.isfinite(value):
        worksheet.write_number(row, column, value, style)
    else:
        text = str(value).encode("utf-8", "replace").decode()
        if len(text) > MAX_CELL_CHARACTERS:
            text = text[: MAX_CELL_CHARACTERS - 1] + "…"
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy this into the file as its own rich-text XML, unescaped.
            worksheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
        else:
            worksheet.write_string(row, column, text, style)

"""Excel 97-2003 workbooks, read with xlrd."""

import io
import struct
from collections.abc import Iterator

import xlrd
from xlrd.compdoc import CompDoc

from cribwright.exchange.tabular.sources import check_extent
from cribwright.exchange.tabular.workbooks.cells import (
    NumberStyle,
    Worksheet,
    cell_text,
    date_text,
    number_text,
)
from cribwright.exchange.tabular.workbooks.formulae import UNSEEN

_FORMULA, _END_OF_SHEET, _SHEET_ENTRY = 0x06, 0x0A, 0x85  # kinds of record


def read_xls(name: str, content: bytes) -> list[Worksheet]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    codes = {key: found.format_str or "" for key, found in book.format_map.items()}
    styles = [NumberStyle.from_code(codes.get(style.format_key, "")) for style in book.xf_list]

    def text(cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = styles[cell.xf_index]
            return style.text(cell.value) if style else number_text(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE:
            return date_text(cell.value, codes.get(book.xf_list[cell.xf_index].format_key, ""), book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return cell_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    worksheets = []
    for sheet in book.sheets():
        check_extent(name, sheet.nrows, sheet.ncols)
        rows = [[text(cell) for cell in row] for row in sheet.get_rows()]
        worksheets.append(Worksheet(sheet.name, rows, hidden=bool(sheet.visibility)))
    for sheet, row, column in _formula_cells(content):
        worksheets[sheet].doubt(UNSEEN, row, column)
    return worksheets


def _formula_cells(content: bytes) -> Iterator[tuple[int, int, int]]:
    """The worksheet, row and column of each formula. xlrd does not tell them from plain values."""
    document = CompDoc(content, logfile=io.StringIO())
    stream = document.get_named_stream("Workbook") or document.get_named_stream("Book")
    entries = (struct.unpack_from("<IxB", body) for kind, body in _records(stream, 0) if kind == _SHEET_ENTRY)
    for sheet, start in enumerate(start for start, is_chart_or_macro in entries if not is_chart_or_macro):
        for kind, body in _records(stream, start):
            if kind == _FORMULA:
                row, column = struct.unpack_from("<HH", body)
                yield sheet, row, column


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind == _END_OF_SHEET:
            return
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size

"""Excel 97-2003 workbooks, read with xlrd: calamine gives neither their number formats nor their errors."""

import io

import xlrd

from cribwright.exchange.sources import check_extent
from cribwright.exchange.workbooks.cells import NumberStyle, Worksheet, cell_text, number_text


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
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return cell_text(moment.time() if 0 <= cell.value < 1 else moment)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return cell_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    worksheets = []
    for sheet in book.sheets():
        check_extent(name, sheet.nrows, sheet.ncols)
        rows = [[text(cell) for cell in row] for row in sheet.get_rows()]
        worksheets.append(Worksheet(sheet.name, rows, hidden=bool(sheet.visibility)))
    return worksheets

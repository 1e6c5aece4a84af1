"""Small files for the tests of reading tables."""

import io
import zipfile

import openpyxl

from cribwright.exam.config.roster import Candidate
from cribwright.exchange.tabular.sources import Upload
from cribwright.exchange.tabular.tables import read_table

CLASS = [
    Candidate("00123", "Sample Zoë", "sz1@example.org"),
    Candidate("00124", "Sample Two", "st2@example.org"),
    Candidate("ab125", "Sample Three"),
]


def text_file(text, encoding="utf-8"):
    return Upload("sheet.csv", text.encode(encoding))


def saved(workbook):
    buffer = io.BytesIO()
    workbook.save(buffer)
    return Upload("sheet.xlsx", buffer.getvalue())


def workbook_of(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return workbook


def zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return Upload("sheet.zip", buffer.getvalue())


def table_of(source, **options):
    return read_table(source, lambda cells: "candidate" in cells, **options)


def cells_of(source, **options):
    return [list(row.cells) for row in table_of(source, **options).rows]


def said(result):
    return "\n".join(result.notices)

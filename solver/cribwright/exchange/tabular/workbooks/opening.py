"""Telling a file's format from its content, whatever its name says."""

import re

from cribwright.errors import InputError
from cribwright.exchange.tabular.sources import Upload
from cribwright.exchange.tabular.workbooks.archive import unpack
from cribwright.exchange.tabular.workbooks.cells import Worksheet

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_NOT_TABLES = {
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"\{\\rtf": "a word-processor document",
    rb"\x1f\x8b": "a compressed archive",
    rb"SQLite format": "a database",
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)": "a web page or XML",
}
_REMEDY = "Open the table in a spreadsheet program and save it as XLSX or CSV."


def open_workbook(file: Upload) -> list[Worksheet] | None:
    """The worksheets of a workbook, or None for what may be separated text."""
    for signature, kind in _NOT_TABLES.items():
        if re.match(signature, file.content):
            raise InputError(f"{file.name}: is {kind}, not a spreadsheet. {_REMEDY}")
    if not file.content.startswith((_ZIP, _COMPOUND_FILE)):
        return None
    try:
        return _read_zipped(file) if file.content.startswith(_ZIP) else _read_compound(file)
    except InputError:
        raise
    except Exception as error:  # The zip, XML and workbook libraries each fail in many ways on damage.
        raise InputError(
            f"{file.name}: cannot be read as a workbook; it is damaged, cut short or protected by a "
            f"password ({error}). {_REMEDY}"
        ) from error


def _read_zipped(file: Upload) -> list[Worksheet]:
    from cribwright.exchange.tabular.workbooks import ods, xlsx

    parts = unpack(file)
    if xlsx.WORKBOOK in parts:
        return xlsx.read_xlsx(file.name, parts)
    if ods.CONTENT in parts:
        return ods.read_ods(file.name, parts)
    raise InputError(
        f"{file.name}: is a zip archive or a document, not an XLSX or ODS workbook. "
        f"If it is an archive, unpack it and give the file inside. Otherwise: {_REMEDY}"
    )


def _read_compound(file: Upload) -> list[Worksheet]:
    from cribwright.exchange.tabular.workbooks.xls import read_xls

    if "EncryptedPackage".encode("utf-16-le") in file.content:
        raise InputError(f"{file.name}: is protected by a password. Save a copy without one.")
    return read_xls(file.name, file.content)

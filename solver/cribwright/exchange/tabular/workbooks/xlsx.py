"""XLSX, read from its XML in one pass.

No library will do. Calamine gives an error as a blank and 84.5% as 0.845. Openpyxl gives a formula or its
result but not both, refuses a workbook for a flaw in its styles, and silently drops cells out of order.
"""

import posixpath
import re
from collections.abc import Callable
from datetime import datetime
from functools import cache, partial

from cribwright.exchange.tabular.sources import check_extent
from cribwright.exchange.tabular.workbooks import cells
from cribwright.exchange.tabular.workbooks.archive import walk_xml
from cribwright.exchange.tabular.workbooks.formulae import note_capitals, typed_text

WORKBOOK = "xl/workbook.xml"

# The built-in number formats that change a cell's text. Any date or time is as good as another.
_FORMATS = {"9": "0%", "10": "0.00%", "46": "[h]"} | {str(n): "d" for n in (*range(14, 23), 45, 47)}
_ESCAPE = re.compile("_x(00[0-9A-Fa-f]{2})_")

Formats = dict[str, Callable[[float], str]]


def read_xlsx(name: str, parts: dict[str, bytes]) -> list[cells.Worksheet]:
    book = _elements(parts[WORKBOOK])
    flags = {key for _, found in book for key, value in found.items() if value in ("1", "true")}
    formats = _number_formats(parts.get("xl/styles.xml", b"<none/>"), "date1904" in flags)
    reader = _Reader(name, formats, uncalculated="fullCalcOnLoad" in flags)
    for path, content in parts.items():
        if path.lower() == "xl/sharedstrings.xml":
            reader.read(content)
    targets = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:]
        for tag, link in _elements(parts["xl/_rels/workbook.xml.rels"])
        if tag == "Relationship" and link["Type"].endswith("/worksheet")
    }
    for tag, sheet in book:
        if tag == "sheet" and sheet["id"] in targets:
            reader.sheets.append(
                cells.Worksheet(sheet["name"], [], sheet.get("state", "visible") != "visible")
            )
            reader.read(parts[targets[sheet["id"]]])
    return reader.sheets


@cache
def _local(name: str) -> str:
    return name.rpartition(":")[2]


@cache
def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters.upper()[::-1]))


def _elements(content: bytes) -> list[tuple[str, dict[str, str]]]:
    found: list[tuple[str, dict[str, str]]] = []
    walk_xml(
        content, lambda tag, pairs: found.append((_local(tag), {_local(k): v for k, v in pairs.items()}))
    )
    return found


def _number_formats(content: bytes, from_1904: bool) -> Formats:
    """How each special style writes a number, by the index that cells refer to it by."""
    codes, section, formats = dict(_FORMATS), "", Formats()
    used: list[str] = []
    for tag, attributes in _elements(content):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[attributes["numFmtId"]] = attributes["formatCode"]
        elif (section, tag) == ("cellXfs", "xf"):
            used.append(codes.get(attributes.get("numFmtId", ""), ""))
    for index, code in enumerate(used):
        if style := cells.NumberStyle.from_code(code):
            formats[str(index)] = style.text
        elif cells.is_date_format(code):
            formats[str(index)] = partial(cells.date_text, code=code, from_1904=from_1904)
    return formats


class _Reader:
    """Reads the strings that cells share, and then each worksheet into the last of `sheets`."""

    def __init__(self, name: str, formats: Formats, uncalculated: bool) -> None:
        self.sheets: list[cells.Worksheet] = []
        self._name, self._formats, self._uncalculated = name, formats, uncalculated
        self._strings: list[str] = []
        self._cell: dict[str, str] = {}
        self._content: dict[str, str] = {}  # by tag: v is the value, f the formula, t the text

    def read(self, part: bytes) -> None:
        self._row = self._column = self._width = 0
        self._tag, self._is_phonetic = "", False
        walk_xml(part, self._start, self._end, self._characters)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = self._tag = _local(name)
        if tag in ("c", "si"):
            self._cell, self._content, self._is_phonetic = attributes, {}, False
            if reference := attributes.get("r"):
                letters = reference.rstrip("0123456789")
                self._row, self._column = int(reference[len(letters) :]), _column_number(letters)
            else:
                self._column += 1
        elif tag in ("v", "f", "t"):
            self._content.setdefault(tag, "")
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag == "rPh":  # a guide to pronunciation, which follows the text
            self._is_phonetic = True

    def _characters(self, text: str) -> None:
        if self._tag in self._content and not self._is_phonetic:
            self._content[self._tag] += text

    def _end(self, name: str) -> None:
        tag, self._tag = _local(name), ""
        if tag == "si":
            self._strings.append(_unescaped(self._content.get("t", "")))
        elif tag == "c" and self._content and (text := self._text()):
            sheet, row, column = self.sheets[-1], self._row, self._column
            if min(row, column) < 1:
                raise ValueError("a cell lies outside its sheet")
            if row > len(sheet.rows) or column > self._width:
                self._width = max(self._width, column)
                check_extent(f"{self._name}, sheet '{sheet.name}'", max(row, len(sheet.rows)), self._width)
                sheet.rows.extend([] for _ in range(row - len(sheet.rows)))
            texts = sheet.rows[row - 1]
            texts += [""] * (column - len(texts))
            texts[column - 1] = text

    def _text(self) -> str:
        kind, value = self._cell.get("t", "n"), self._content.get("v", "").strip()
        if "f" in self._content:
            formula = self._content["f"].strip()
            if typed := typed_text(formula):
                note_capitals(self.sheets[-1], self._row - 1, self._column - 1, typed)
                return typed
            # Programs that cannot calculate store nothing, or 0, and ask Excel to work it out on opening.
            is_empty_text = kind == "str" and "v" in self._content
            if (not value and not is_empty_text) or (self._uncalculated and value == "0"):
                return f"={formula}"
        if not value or kind in ("str", "inlineStr", "e"):
            return _unescaped(self._content.get("t") or self._content.get("v", ""))
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return cells.cell_text(value not in ("0", "false"))
        try:
            if kind == "d":
                return cells.cell_text(datetime.fromisoformat(value).replace(tzinfo=None))
            return self._formats.get(self._cell.get("s", "0"), cells.number_text)(float(value))
        except ValueError:  # some programs leave text unmarked
            return value


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)

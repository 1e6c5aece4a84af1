"""ODS, read from its XML, which tells percentages and errors from plain values."""

import re
from datetime import datetime, timedelta

from cribwright.exchange.tabular.sources import MAX_CELL_CHARACTERS, check_extent
from cribwright.exchange.tabular.workbooks.archive import walk_xml
from cribwright.exchange.tabular.workbooks.cells import NumberStyle, Worksheet, cell_text, is_unit
from cribwright.exchange.tabular.workbooks.formulae import note_capitals, typed_text

CONTENT = "content.xml"

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:shapes", "table:dde-links")
_DURATION = re.compile(r"-?PT(\d+)H(\d+)M([\d.]+)S")
_REFERENCE = re.compile(r"\[\.([A-Z]+\d+)\]")
_SHOWN_NUMBER = re.compile(r"[-+−]?[\d.,\s]+(?:E[-+]?\d+)?(.*)")


def read_ods(name: str, parts: dict[str, bytes]) -> list[Worksheet]:
    reader = _Reader(name)
    walk_xml(parts[CONTENT], reader.start, reader.end, reader.characters)
    return reader.worksheets


class _Reader:
    """Runs of empty cells and rows are only counted, since they stretch to the edge of the sheet."""

    def __init__(self, name: str) -> None:
        self.worksheets: list[Worksheet] = []
        self._name = name
        self._hidden_styles: set[str] = set()
        self._style = ""
        self._asides = self._row = self._row_repeats = self._column = self._width = 0
        self._cells: list[str] = []
        self._cell: dict[str, str] = {}
        self._paragraphs: list[str] = []
        self._in_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _ASIDES:
            self._asides += 1
        elif self._asides:
            return
        elif tag in _CELLS:
            self._cell, self._paragraphs = attributes, []
        elif tag == "text:p":
            self._paragraphs.append("")
            self._in_paragraph = True
        elif tag == "text:s":
            self.characters(" " * min(int(attributes.get("text:c", 1)), MAX_CELL_CHARACTERS))
        elif tag in ("text:tab", "text:line-break"):
            self.characters("\t" if tag == "text:tab" else "\n")
        elif tag == "table:table-row":
            self._cells, self._column = [], 0
            self._row_repeats = int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self.worksheets.append(Worksheet(attributes.get("table:name", ""), [], hidden))
            self._row = self._width = 0
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def characters(self, text: str) -> None:
        if self._in_paragraph and not self._asides and len(self._paragraphs[-1]) <= MAX_CELL_CHARACTERS:
            self._paragraphs[-1] += text

    def end(self, tag: str) -> None:
        if tag in _ASIDES:
            self._asides -= 1
        elif self._asides:
            return
        elif tag == "text:p":
            self._in_paragraph = False
        elif tag in _CELLS:
            repeats = int(self._cell.get("table:number-columns-repeated", 1))
            if text := self._restored() or _cell_text(self._cell, "\n".join(self._paragraphs)):
                self._width = max(self._width, self._column + repeats)
                check_extent(self._name, self._row + self._row_repeats, self._width)
                self._cells += [""] * (self._column - len(self._cells)) + [text] * repeats
            self._column += repeats
        elif tag == "table:table-row":
            if self._cells:
                rows = self.worksheets[-1].rows
                rows += [[]] * (self._row - len(rows)) + [self._cells] * self._row_repeats
            self._row += self._row_repeats

    def _restored(self) -> str | None:
        formula = self._cell.get("table:formula", "").partition("=")[2]
        typed = typed_text(_REFERENCE.sub(r"\1", formula)) if formula else None
        if typed:
            note_capitals(self.worksheets[-1], self._row, self._column, typed)
        return typed


def _cell_text(cell: dict[str, str], shown: str) -> str:
    kind = cell.get("office:value-type")
    if cell.get("calcext:value-type") == "error" or (
        "table:formula" in cell and re.match("#[A-Z]|Err:", shown)
    ):
        return shown
    if kind in ("float", "percentage", "currency"):
        return _style_shown(kind, shown).text(float(cell["office:value"]))
    if kind == "date":
        return cell_text(datetime.fromisoformat(cell["office:date-value"]))
    if kind == "time" and (span := _DURATION.fullmatch(cell["office:time-value"])):
        return cell_text(timedelta(hours=int(span[1]), minutes=int(span[2]), seconds=float(span[3])))
    if kind == "boolean":
        return cell["office:boolean-value"].upper()
    if kind is None and not shown:
        return cell.get("table:formula", "").removeprefix("of:")
    return cell.get("office:string-value") or shown


def _style_shown(kind: str, shown: str) -> NumberStyle:
    if kind == "percentage":
        return NumberStyle(percent=True)
    if shown.isdigit():
        return NumberStyle(digits=len(shown) if shown.startswith("0") else 0)
    number = _SHOWN_NUMBER.fullmatch(shown)
    return NumberStyle(unit=number[1] if number and is_unit(number[1]) else "")

"""XLSX. Calamine reads the values, but gives an error as a blank and 84.5% as 0.845, so a survey of the
XML finds those cells."""

import posixpath
from functools import cache

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from cribwright.exchange.tabular.sources import check_extent
from cribwright.exchange.tabular.workbooks.archive import repack, walk_xml
from cribwright.exchange.tabular.workbooks.cells import NumberStyle, Worksheet, cell_text
from cribwright.exchange.tabular.workbooks.formulae import note_capitals, typed_text

WORKBOOK = "xl/workbook.xml"

_BUILT_IN_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}
_NO_CELL: dict[str, str] = {}


def read_xlsx(name: str, parts: dict[str, bytes]) -> list[Worksheet]:
    book = _elements(parts[WORKBOOK])
    targets = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:]
        for tag, link in _elements(parts["xl/_rels/workbook.xml.rels"])
        if tag == "Relationship" and link["Type"].endswith("/worksheet")
    }
    styles = _number_styles(parts.get("xl/styles.xml", b"<none/>"))
    uncalculated = any(
        tag == "calcPr" and found.get("fullCalcOnLoad") in ("1", "true") for tag, found in book
    )
    surveys = {}
    for tag, sheet in book:
        if tag == "sheet" and sheet["id"] in targets:
            survey = surveys[sheet["name"]] = _Survey(styles, uncalculated)
            walk_xml(parts[targets[sheet["id"]]], survey.start, characters=survey.characters)
            survey.finish_cell()
            check_extent(f"{name}, sheet '{sheet['name']}'", survey.height, survey.width)

    workbook = CalamineWorkbook.from_filelike(repack(parts))
    hidden = {sheet.name for sheet in workbook.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
    worksheets = []
    for title, survey in surveys.items():
        values = workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)
        rows = [[cell_text(value) for value in row] for row in values]
        for (row, column), text in survey.corrections.items():
            rows.extend([] for _ in range(row - len(rows)))
            cells = rows[row - 1]
            cells.extend([""] * (column - len(cells)))
            cells[column - 1] = text
        worksheets.append(Worksheet(title, rows, title in hidden))
        for row, column in survey.restored:
            note_capitals(worksheets[-1], row - 1, column - 1, survey.corrections[row, column])
    return worksheets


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


def _number_styles(content: bytes) -> dict[str, NumberStyle | None]:
    """The style of each cell format, by the index that cells refer to it by."""
    codes, section = dict(_BUILT_IN_PERCENT_FORMATS), ""
    styles: dict[str, NumberStyle | None] = {}
    for tag, attributes in _elements(content):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[attributes["numFmtId"]] = attributes["formatCode"]
        elif (section, tag) == ("cellXfs", "xf"):
            styles[str(len(styles))] = NumberStyle.from_code(codes.get(attributes.get("numFmtId", ""), ""))
    return styles


class _Survey:
    """One pass over a worksheet: how far its content reaches, and the cells that their value misstates."""

    def __init__(self, styles: dict[str, NumberStyle | None], uncalculated: bool) -> None:
        self.corrections: dict[tuple[int, int], str] = {}
        self.restored: list[tuple[int, int]] = []  # formulae that are read as the text typed
        self.height = self.width = 0
        self._styles = styles
        self._uncalculated = uncalculated
        self._row = self._column = 0
        self._tag = ""
        self._cell = _NO_CELL
        self._content: dict[str, str] = {}  # by tag: v is the value, f the formula, is an inline string

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = self._tag = _local(name)
        if tag == "c":
            self.finish_cell()
            self._cell = attributes
            if reference := attributes.get("r"):
                letters = reference.rstrip("0123456789")
                self._row, self._column = int(reference[len(letters) :]), _column_number(letters)
            else:
                self._column += 1
        elif tag in ("v", "f", "is"):
            if self._cell is not _NO_CELL:
                self._content[tag] = ""
        elif tag == "row":
            self.finish_cell()
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag == "extLst":  # its f elements belong to validation rules, not to the last cell
            self.finish_cell()

    def characters(self, text: str) -> None:
        if self._tag in self._content:
            self._content[self._tag] += text

    def finish_cell(self) -> None:
        if self._content:
            if self._row > self.height:
                self.height = self._row
            if self._column > self.width:
                self.width = self._column
            if "f" in self._content and (typed := typed_text(self._content["f"].strip())):
                self.corrections[self._row, self._column] = typed
                self.restored.append((self._row, self._column))
            elif text := self._correction():
                self.corrections[self._row, self._column] = text
            self._content = {}
        self._cell = _NO_CELL

    def _correction(self) -> str | None:
        kind, value = self._cell.get("t", "n"), self._content.get("v", "").strip()
        if "f" in self._content:
            # Programs that cannot calculate store nothing, or 0, and ask Excel to work it out on opening.
            is_empty_text = kind == "str" and "v" in self._content
            if (not value and not is_empty_text) or (self._uncalculated and value == "0"):
                return "=" + self._content["f"].strip()
        if kind == "e":
            return value
        if kind == "n" and value and (style := self._styles.get(self._cell.get("s", "0"))):
            return style.text(float(value))
        return None

"""Finding the table in a file as people save it: its worksheet, separator, header and rows."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from cribwright.english import listing
from cribwright.errors import InputError, nearest_hint
from cribwright.exchange.tabular import sources
from cribwright.exchange.tabular.decoding import decode
from cribwright.exchange.tabular.delimited import Delimited, possible_readings
from cribwright.exchange.tabular.sources import Source, Upload, column_letters, quoted, rows_named
from cribwright.exchange.tabular.workbooks.cells import Worksheet
from cribwright.exchange.tabular.workbooks.opening import open_workbook

HEADER_SEARCH_ROWS = 50

# True, or a score, for a row that could be the header. The first row with the best score is taken.
HeaderTest = Callable[[Sequence[str]], int]

_PADDING = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\0\x1a\u200b\ufeff"
_SPLIT_NUMBER = re.compile(r"(?:^|,)[^,.]*\d,\d+(?![\d.])")


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it
    cells: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ImportedTable:
    """Trimmed text under a header. Every row is as wide as the header, and none is empty."""

    name: str
    header: tuple[str, ...]
    header_row: int
    rows: tuple[Row, ...]
    notices: tuple[str, ...]
    text: Delimited | None = None  # None for a workbook

    def column(self, *names: str) -> int | None:
        """The column under the first of these headings that is there, in any case or spacing."""
        headings = [plain(heading) for heading in self.header]
        for name in names:
            found = [column for column, heading in enumerate(headings) if heading == plain(name)]
            if len(found) > 1 and len({tuple(row.cells[i] for row in self.rows) for i in found}) > 1:
                raise self.repeated_columns(found, f"are both headed {quoted(self.header[found[0]])}")
            if found:
                return found[0]
        return None

    def place(self, row: Row | int, column: int | None = None) -> str:
        return sources.place(self.name, row if isinstance(row, int) else row.number, column)

    def repeated_columns(self, columns: Sequence[int], fault: str) -> InputError:
        return InputError(
            f"{self.place(self.header_row)}: columns {column_letters(columns[0])} and "
            f"{column_letters(columns[1])} {fault}. Delete or rename one of them."
        )


@dataclass(frozen=True, slots=True)
class Opened(Upload):
    """A file that can be searched for one header after another, and is parsed only once."""

    worksheets: list[Worksheet] | None  # None for what may be separated text


def opened(source: Source) -> Opened:
    if isinstance(source, Opened):
        return source
    file = sources.load(source)
    return Opened(file.name, file.content, open_workbook(file))


def plain(heading: str) -> str:
    """A heading without its case, accents, spacing and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", heading[:300]).casefold()))


def read_table(
    source: Source, is_header: HeaderTest, *, encoding: str | None = None, sheet: str | None = None
) -> ImportedTable | None:
    """The table under the row that `is_header` recognises, or None if there is no such row."""
    file = opened(source)
    if file.worksheets is None:
        return _text_table(file, is_header, encoding)
    return _workbook_table(file.name, file.worksheets, is_header, sheet)


def _text_table(file: Upload, is_header: HeaderTest, encoding: str | None) -> ImportedTable | None:
    decoded = decode(file, encoding)
    found = [
        (header, text)
        for text in possible_readings(decoded)
        if (header := _find_header(file.name, text.records(), is_header))
    ]
    if not found:
        return None
    header, text = max(found, key=lambda pair: (is_header(pair[0].cells), len(pair[0].cells)))
    above, rows = _split_at(header, _rows(file.name, text.records()))
    notices = _check_widths(file.name, header, rows, text.separator)
    table = _table(file.name, above, header, rows)
    return replace(table, notices=(*decoded.notices, *table.notices, *notices), text=text)


def _workbook_table(
    name: str, worksheets: list[Worksheet], is_header: HeaderTest, wanted: str | None
) -> ImportedTable | None:
    used = [sheet for sheet in worksheets if any(map(any, sheet.rows))]
    if wanted is None:
        searched = [sheet for sheet in used if not sheet.hidden]
    elif not (searched := [sheet for sheet in worksheets if sheet.name.casefold() == wanted.casefold()]):
        hint = nearest_hint(wanted, [sheet.name for sheet in worksheets])
        raise InputError(f"{name}: has no worksheet {quoted(wanted)}. {hint}")

    tables = {}
    for sheet in searched:
        title = f"{name}, sheet {quoted(sheet.name)}" if len(used) > 1 else name
        if header := _find_header(title, sheet.rows, is_header):
            above, rows = _split_at(header, _rows(title, sheet.rows))
            table = _table(title, above, header, rows)
            doubts = [f"{title}: {remark}: {listing(cells)}." for remark, cells in sheet.doubts.items()]
            tables[sheet.name] = replace(table, notices=(*table.notices, *doubts))
    filled = [title for title, table in tables.items() if table.rows] or list(tables)[:1]
    if not filled:
        return None
    if len(filled) > 1:
        raise InputError(
            f"{name}: more than one worksheet could be meant: {listing(map(quoted, filled))}. "
            "Choose one with --sheet, or put them together on one worksheet."
        )
    table = tables[filled[0]]
    others = [quoted(sheet.name) for sheet in used if sheet.name != filled[0]]
    if others and wanted is None:
        return replace(table, notices=(f"{table.name}: was read, and not {listing(others)}.", *table.notices))
    return table


def _rows(name: str, records: Iterable[list[str]]) -> Iterator[Row]:
    width = 0
    for number, record in enumerate(records, start=1):
        cells = tuple([cell.strip(_PADDING) for cell in record])
        if not any(cells):
            continue
        width = max(width, len(cells))
        sources.check_extent(name, number, width)
        yield Row(number, cells)


def _find_header(name: str, records: Iterable[list[str]], is_header: HeaderTest) -> Row | None:
    top = islice(_rows(name, records), HEADER_SEARCH_ROWS)
    best = max(top, key=lambda row: is_header(row.cells), default=None)
    return best if best and is_header(best.cells) else None


def _split_at(header: Row, rows: Iterable[Row]) -> tuple[list[Row], list[Row]]:
    """The rows above the header and below it. Files that were joined end to end repeat the header."""
    is_list = len(header.cells) == 1  # whose first row may be no header, and its repeat a duplicate
    others = [row for row in rows if row.cells != header.cells or (is_list and row != header)]
    count_above = sum(row.number < header.number for row in others)
    return others[:count_above], others[count_above:]


def _check_widths(name: str, header: Row, rows: list[Row], separator: str) -> list[str]:
    """An unquoted separator inside a cell moves every later cell along, so a long row is never accepted."""
    headed = max(column for column, heading in enumerate(header.cells) if heading) + 1
    # Some programs end every row with a separator: harmless, unless each row could hold a split number.
    is_uniform = len(rows) > len({len(row.cells) for row in rows}) == 1 and not all(
        separator == "," and _SPLIT_NUMBER.search(",".join(row.cells)) for row in rows
    )
    for row in rows:
        if any(row.cells[headed:]) or (len(row.cells) > len(header.cells) and not is_uniform):
            example = ', such as "27,4",' if separator == "," else ""
            raise InputError(
                f"{sources.place(name, row.number)}: has {len(row.cells)} cells under {headed} headings, so "
                f"some may be in the wrong column. Put any cell that contains {separator!r}{example} in "
                "double quotes, or give the extra column a heading."
            )
    short = [row.number for row in rows if len(row.cells) < headed]
    if not short:
        return []
    return [
        f"{name}, {rows_named(short)}: fewer cells than the header has. The last columns were taken as "
        "blank; check that the others are in the right columns."
    ]


def _table(name: str, above: list[Row], header: Row, rows: list[Row]) -> ImportedTable:
    for row in rows:
        if len(longest := max(row.cells, key=len)) > sources.MAX_CELL_CHARACTERS:
            raise InputError(
                f"{sources.place(name, row.number, row.cells.index(longest))}: is longer than the limit of "
                f"{sources.MAX_CELL_CHARACTERS:,} characters for a cell. Shorten or clear it."
            )
    width = max(len(row.cells) for row in (header, *rows))
    headings, *body = (
        row if len(row.cells) == width else Row(row.number, row.cells + ("",) * (width - len(row.cells)))
        for row in (header, *rows)
    )
    notices = []
    if above:
        notices.append(
            f"{name}: row {header.number} was taken as the header, and the text above it "
            f"({quoted(next(filter(None, above[0].cells)))}) was not read."
        )
    for column, heading in enumerate(headings.cells):
        if not heading and (used := [row.number for row in body if row.cells[column]]):
            notices.append(
                f"{name}: column {column_letters(column)} has no heading and was not read "
                f"({rows_named(used)})."
            )
    return ImportedTable(name, headings.cells, header.number, tuple(body), tuple(notices))

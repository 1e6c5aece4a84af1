"""Separated text (CSV, TSV), split into records that remember where they lie.

The csv module will not serve here: it cannot say where a cell is in the text, which filling in a
gradebook needs, and a stray quote makes it swallow the rows that follow.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from cribwright.exchange.tabular.decoding import Decoded

SEPARATORS = ",;\t|"

_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)")
_DECLARATION = re.compile(r'"?sep=([^\r\n])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how exporters keep an id's leading zeros from Excel


def possible_readings(decoded: Decoded) -> list["Delimited"]:
    """The text under the separator that it declares, or else under each usual one."""
    if declared := _DECLARATION.match(decoded.text):
        return [Delimited(decoded, declared[1], declared.end())]
    return [Delimited(decoded, separator) for separator in SEPARATORS]


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    ends = rf"{re.escape(separator)}\r\n"
    return re.compile(rf' *"((?:[^"]++|"")*+)" *(?![^{ends}])|[^{ends}]*')


@dataclass(frozen=True, slots=True)
class Delimited:
    decoded: Decoded
    separator: str
    start: int = 0

    def records(self) -> Iterator[list[str]]:
        return (cells for _, cells in self._located_records())

    def with_column(self, column: int, texts: Mapping[int, str]) -> str:
        """The whole text, with one column's cells replaced in the given rows (counted from 1).

        A new column reaches every later row, since Moodle refuses a file whose rows differ in length.
        """
        text, pieces, copied, is_new = self.decoded.text, [], 0, False
        for number, (position, record) in enumerate(self._located_records(), start=1):
            is_short = is_new and len(record) <= column and record not in ([], [""])
            if number not in texts and not is_short:
                continue
            cells = self._cells_at(position)
            new = texts.get(number, "")
            exists = column < len(cells)
            is_new |= not exists
            if (exists and cells[column][1] is not None) or set(new) & {self.separator, '"', "\r", "\n"}:
                new = '"' + new.replace('"', '""') + '"'
            if exists:
                pieces += [text[copied : cells[column].start()], new]
                copied = cells[column].end()
            else:
                pieces += [text[copied : cells[-1].end()], self.separator * (column + 1 - len(cells)), new]
                copied = cells[-1].end()
        return "".join(pieces) + text[copied:]

    def _located_records(self) -> Iterator[tuple[int, list[str]]]:
        text, position = self.decoded.text, self.start
        while position < len(text) and (line := _LINE.match(text, position)):
            if '"' in line[1]:
                cells = self._cells_at(position)
                yield position, [_unquoted(cell) for cell in cells]
                end = cells[-1].end()
                position = end + (2 if text.startswith("\r\n", end) else 1)
            else:
                is_code_fence = line[1].startswith("```")
                yield position, [] if is_code_fence else line[1].split(self.separator)
                position = line.end()

    def _cells_at(self, position: int) -> list[re.Match[str]]:
        text, pattern, cells = self.decoded.text, _cell_pattern(self.separator), []
        while cell := pattern.match(text, position):
            cells.append(cell)
            position = cell.end() + 1
            if not text.startswith(self.separator, cell.end()):
                break
        return cells


def _unquoted(cell: re.Match[str]) -> str:
    text = cell[0] if cell[1] is None else cell[1].replace('""', '"').replace("\r\n", "\n")
    wrapped = text.startswith("=") and _TEXT_FORMULA.fullmatch(text)
    return wrapped[1] if wrapped else text

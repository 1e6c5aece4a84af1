"""A worksheet as text, and the text of each kind of cell."""

import re
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal

from cribwright.exchange.tabular.sources import column_letters

_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')
_DURATION = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)
_SUFFIX = re.compile(r'[0#?]((?:"[^"]*"|\\.| )+)$')


@dataclass(frozen=True, slots=True)
class Worksheet:
    name: str
    rows: list[list[str]]  # from cell A1
    hidden: bool = False
    doubts: dict[str, list[str]] = field(default_factory=dict)  # the cells that each remark is about

    def doubt(self, remark: str, row: int, column: int) -> None:
        """Note a cell, counted from 0, whose text may not be what was typed."""
        self.doubts.setdefault(remark, []).append(f"{column_letters(column)}{row + 1}")


@dataclass(frozen=True, slots=True)
class NumberStyle:
    """The parts of a number format that change what a reader takes the number to be."""

    percent: bool = False
    digits: int = 0  # padded with zeros to this length, as ids are
    unit: str = ""

    @classmethod
    def from_code(cls, code: str) -> "NumberStyle | None":
        """The style of an Excel format such as `0.0%`, `00000` or `0.0 "kN"`; None if it changes nothing."""
        positive = code.split(";")[0]
        if "%" in _LITERAL.sub("", positive):
            return cls(percent=True)
        if re.fullmatch("00+", positive):
            return cls(digits=len(positive))
        suffix = _SUFFIX.search(positive)
        unit = re.sub(r'["\\]', "", suffix[1]).strip() if suffix else ""
        return cls(unit=unit) if is_unit(unit) and not is_date_format(code) else None

    def text(self, value: float) -> str:
        plain = number_text(value)
        if self.percent:
            return f"{Decimal(plain).scaleb(2):f}%"
        if self.unit:
            return f"{plain} {self.unit}"
        return plain.zfill(self.digits) if plain.isdigit() else plain


def is_unit(suffix: str) -> bool:
    return any(character.isalpha() or character in "%°" for character in suffix)


def number_text(value: float) -> str:
    """Spreadsheets keep 15 figures of what is typed; any more are binary noise."""
    return f"{value + 0.0:.15g}"


def is_date_format(code: str) -> bool:
    return bool(_DURATION.search(code) or re.search("[dmyhs]", _LITERAL.sub("", code.split(";")[0]), re.I))


def date_text(days: float, code: str, from_1904: bool) -> str:
    """Excel keeps a date as a count of days, which includes a 29 February 1900 that never was."""
    if not 0 <= days < 2_900_000:  # beyond the calendar
        return number_text(days)
    if days < 1 or _DURATION.search(code):
        return cell_text(timedelta(days=days))
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if days < 60 else 30)
    return cell_text(start + timedelta(days=days))


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return number_text(value)
    if isinstance(value, datetime):
        moment = (value + timedelta(milliseconds=500)).replace(microsecond=0)
        return str(moment.date() if moment.time() == time() else moment)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)

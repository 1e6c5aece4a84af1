"""Writing CSV files in which no cell can become a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path

from cribwright.exchange.tabular.workbooks.cells import number_text
from cribwright.files import write_whole

Value = str | float | None

# Where the list separator is a semicolon, Excel also starts a cell after each one and after a line break.
# Apostrophes that are already there get one more, so that the guard can always be undone.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
_FORMULA = r"""(?=['" ]*+[-=+@－＝＋＠])"""
_UNGUARDED = re.compile(_CELL_START + _FORMULA)
_MAY_NEED_GUARD = re.compile(r"""^[-=+@－＝＋＠'" ]|[;\t\r\n]""")  # a quicker test, which most cells fail
_GUARD = re.compile(f"{_CELL_START}'{_FORMULA}")
_PLAIN_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


def starts_a_formula(text: str) -> bool:
    return bool(_UNGUARDED.match(text))


def guard(text: str) -> str:
    """The text with an apostrophe before anything that a spreadsheet would take for a formula."""
    return (
        text
        if not _MAY_NEED_GUARD.search(text) or _PLAIN_NUMBER.fullmatch(text)
        else _UNGUARDED.sub("'", text)
    )


def unguard(text: str) -> str:
    """The text that `guard` was given."""
    return _GUARD.sub("", text) if "'" in text else text


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Value]]) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs only if some of the text is not ASCII."""
    buffer = io.StringIO(newline="")
    writer = csv.writer(buffer)
    writer.writerow(map(guard, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    text = buffer.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Value]]) -> None:
    write_whole(path, csv_bytes(header, rows))


def as_text(value: Value) -> str:
    if value is None:
        return ""
    return number_text(value) if not isinstance(value, str) and math.isfinite(value) else str(value)


@lru_cache(maxsize=4096)  # most cells repeat a label, a verdict or a mark
def _csv_cell(value: Value) -> str:
    return guard(as_text(value))

"""Signs that a spreadsheet has changed answers as they were typed or saved."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from cribwright.english import listing
from cribwright.exchange.tabular.sources import quoted
from cribwright.exchange.tabular.tables import ImportedTable

_SIGNS = re.compile(
    r"(?P<date>\d{4}-\d\d-\d\d|\d\d([/.])\d\d\2\d\d(?:\d\d)?|\d+:\d\d:\d\d(?: [AP]M)?)"
    # Excel and Calc show two decimals of these, and a CSV file gets what is shown.
    r"|(?P<rounded>-?(?:\d[.,]\d\dE[-+]\d\d+|0[.,]\d\d\s?%))"
)
_REMARKS = {
    "date": "these look like the dates or times that a spreadsheet makes of 3/8, 3-4 or 3:1. "
    "Format the cells as text and type them again",
    "rounded": "a spreadsheet rounds numbers like these when it saves CSV. "
    "If more figures were typed, save the sheet as XLSX or ODS instead",
}


def damage_notices(table: ImportedTable, answers: Iterable[Mapping[str, str]]) -> list[str]:
    """`answers` holds each row's texts, by box."""
    places = defaultdict(list)
    for row, texts in zip(table.rows, answers, strict=True):
        for label, text in texts.items():
            if (sign := _SIGNS.fullmatch(text)) and (sign["date"] or table.text):
                places["date" if sign["date"] else "rounded"].append(
                    f"{quoted(text)} (row {row.number}, {label})"
                )
    return [f"{table.name}: {_REMARKS[kind]}: {listing(found)}." for kind, found in places.items()]

"""Answers that a spreadsheet took for formulae, because they begin with a sign."""

import re

from cribwright.exchange.tabular.workbooks.cells import Worksheet

_FUNCTION = re.compile(r"\b(?:SQRT|EXP|LN|LOG|LOG10|ABS|A?(?:SIN|COS|TAN)H?)\(|\bPI\(\)", re.IGNORECASE)
_ALGEBRA = re.compile(r"[-+][-+*/^(). \w]+")
_OTHER_FUNCTION = re.compile(r"\w\(")
_NAME = re.compile(r"(?<![\w.])[^\W\d]")
_NEGATED_POWER = re.compile(r"- *(?:[\d.]+|\(.*\)) *\^")  # -2^2 is 4 in a spreadsheet
_CELL_NAME = re.compile(r"\b[A-Z]{1,3}\d+\b")

_CAPITALISED = (
    "the spreadsheet took these for formulae about other cells, and they were read as text. It may have "
    "changed x1 to X1, so check their capitals"
)
UNSEEN = (
    "these hold formulae, of which an XLS file gives only the results. An answer typed as -x1 or -2^2 is "
    "such a formula. If there is one, save the file as XLSX or ODS"
)


def typed_text(formula: str) -> str | None:
    """The answer that was typed, where the result would misstate it. `formula` has no equals sign."""
    bare = _FUNCTION.sub("(", formula)
    if not _ALGEBRA.fullmatch(formula) or _OTHER_FUNCTION.search(bare):
        return None
    return formula.replace("PI()", "pi") if _NAME.search(bare) or _NEGATED_POWER.match(bare) else None


def note_capitals(sheet: Worksheet, row: int, column: int, typed: str) -> None:
    if _CELL_NAME.search(_FUNCTION.sub("(", typed)):
        sheet.doubt(_CAPITALISED, row, column)

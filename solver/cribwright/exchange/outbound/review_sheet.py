"""`review.xlsx`: what needs a person, and the marks that they write in it."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from cribwright.answers.kinds import kind_of
from cribwright.errors import CribwrightError
from cribwright.exchange.tabular.csv_writer import Value, unguard
from cribwright.exchange.tabular.sources import Source
from cribwright.exchange.tabular.tables import ImportedTable, plain, read_table
from cribwright.exchange.tabular.xlsx_writer import Column, Sheet, xlsx_bytes
from cribwright.marker.messages import shown
from cribwright.marker.results import BoxResult, Results
from cribwright.marker.review.queue import review_queue
from cribwright.working.model.keys import Key
from cribwright.working.units.number_format import number_text

COLUMNS = (
    Column("candidate"),
    Column("box"),
    Column("typed", width=40, wrap=True),
    Column("seal", width=8, hidden=True),  # between others, so that a selection takes it along
    Column("marks", width=9, as_typed=True, highlighted=True),
    Column("out_of"),
    Column("mark scheme", width=50, wrap=True),
    Column("key", width=16, wrap=True),
    Column("reading", width=16, wrap=True),
    Column("reason", width=34, wrap=True),
    Column("note to candidate", width=24, wrap=True, as_typed=True, highlighted=True),
)
_HEADINGS = {plain(column.heading) for column in COLUMNS}
_MARKS = re.compile(
    r"(?P<marks>-?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?)(?:\s*/\s*(?P<out_of>[0-9.]+))?"
)
_FRACTION = re.compile(r"(?P<whole>[0-9]*) ?(?P<part>[¼½¾])|(?P<spaced>[0-9]+) (?P<typed>1/4|1/2|3/4)")
_DATE = re.compile(r"\d+([-/.])\d+\1\d+")
_FRACTIONS = {"¼": "1/4", "½": "1/2", "¾": "3/4"}


class Entry(NamedTuple):
    """A row in which the examiner has written something."""

    place: str
    candidate: str
    label: str
    typed: str
    out_of: str
    written: str  # in the marks column
    note: str
    seal: str

    @property
    def marks(self) -> float | None:
        """None unless it is a number, such as `2`, `1,5`, `1½` or `2/3` in a box of 3 marks."""
        if found := _FRACTION.fullmatch(self.written):
            above, below = (found["typed"] or _FRACTIONS[found["part"]]).split("/")
            whole = float(found["whole"] or found["spaced"] or 0)
            return None if self._may_be_out_of else whole + int(above) / int(below)
        found = _MARKS.fullmatch(self.written)
        if not found or found["out_of"] not in (None, self.out_of):
            return None
        return float(found["marks"].replace(",", "."))

    @property
    def why_no_marks(self) -> str:
        if self._may_be_out_of:
            typed = _FRACTIONS[self.written]
            return f"may be part of a mark, or what a spreadsheet made of {typed}"
        if _DATE.fullmatch(self.written):
            return "is a date, which a spreadsheet makes of a mark such as 3/8"
        return "is not a mark"

    @property
    def _may_be_out_of(self) -> bool:
        """Calc turns 1/2 into ½ as it is typed, even in a cell that is formatted as text."""
        return self.written in _FRACTIONS and _FRACTIONS[self.written].endswith(f"/{self.out_of}")


def seal(sitting_id: str, candidate: str, label: str, typed: str, key: Key) -> str:
    """Ties a row to its exact text, which a cell may trim, and after the hyphen to the key that it shows."""
    return f"{answer_seal(sitting_id, candidate, label, typed)}-{_digest(key.text)}"


def answer_seal(sitting_id: str, candidate: str, label: str, typed: str) -> str:
    return _digest("\n".join([sitting_id, candidate, label, typed]))


def _digest(text: str) -> str:
    return "s" + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def review_xlsx(sitting_id: str, results: Results, notes: Mapping[str, str]) -> bytes:
    """`notes` are put back in their rows, by seal."""

    def rows() -> Iterator[Sequence[Value]]:
        for box, _, candidates in review_queue(results):
            shared = box.out_of, _scheme(box), _key_text(box.key), box.reading, box.reason
            for candidate in candidates:
                its_seal = seal(sitting_id, candidate, box.label, box.typed, box.key)
                yield candidate, box.label, box.typed, its_seal, None, *shared, notes.get(its_seal)

    return xlsx_bytes([Sheet("Review", COLUMNS, rows(), freeze_columns=2, is_report=True)])


def read_review(
    source: Source, *, encoding: str | None = None, sheet: str | None = None
) -> ImportedTable | None:
    """None if the file is not a review sheet."""

    def is_header(cells: Sequence[str]) -> bool:
        found = set(map(plain, cells))
        return {"candidate", "box", "marks"} <= found and bool({"markscheme", "seal", "reading"} & found)

    return read_table(source, is_header, encoding=encoding, sheet=sheet)


def entries(table: ImportedTable) -> list[Entry]:
    return [entry for entry in every_row(table) if entry.written or entry.note]


def every_row(table: ImportedTable) -> Iterator[Entry]:
    headings = "candidate", "box", "typed", "out_of", "marks", "note to candidate", "seal"
    columns = [table.column(heading) for heading in headings]
    return (
        Entry(table.place(row), *("" if column is None else unguard(row.cells[column]) for column in columns))
        for row in table.rows
    )


def added_columns(table: ImportedTable) -> list[str]:
    """The headings of the examiner's own columns, where those hold anything."""
    return [
        heading or "(no heading)"
        for column, heading in enumerate(table.header)
        if plain(heading) not in _HEADINGS and any(row.cells[column] for row in table.rows)
    ]


@cache
def plain_text(markdown: str) -> str:
    from cribwright.render.markdown import markdown_to_plain

    try:
        return markdown_to_plain(markdown)
    except CribwrightError:
        return markdown  # maths that will not typeset must not stop the marking


def _key_text(key: Key) -> str:
    values = " or ".join(shown(value, key) for value in (key.value, *key.also))
    has_share = kind_of(key.box).is_measured and key.rel_tol
    return f"{values} ± {number_text(key.rel_tol * 100, 3)}%" if has_share else values


def _scheme(box: BoxResult) -> str:
    key = box.key
    points = [f"[{point.marks:g}] {plain_text(point.text)}" for point in key.scheme]
    part_marks = [
        f"[{x.marks:g}] {shown(x.value, key)}: {plain_text(x.advice)}" for x in key.mistakes if x.marks
    ]
    return "\n".join(points + part_marks)

"""Reading a class list: one's own, or as Moodle or Canvas gives it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cribwright.english import listing
from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate, checked_roster
from cribwright.exchange.inbound import headings
from cribwright.exchange.tabular.csv_writer import unguard
from cribwright.exchange.tabular.sources import Source, Upload, load, quoted, rows_named
from cribwright.exchange.tabular.tables import ImportedTable, Row, plain, read_table

_ROUNDED_NUMBER = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_DATE = re.compile(r"(19|20)\d\d-[01]\d-[0-3]\d( [\d:]+)?")
_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])|=.+")
_ALSO_VALUES = ("student", "no")
_FOOTER = re.compile(
    r"(grand )?totals?([:\s]+(\d.*|students.*|candidates.*)?)?|count[:\s\d]*|\d+ (students|candidates|rows)",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Roster:
    candidates: tuple[Candidate, ...]
    notices: tuple[str, ...]


def read_roster(source: Source, *, encoding: str | None = None, sheet: str | None = None) -> Roster:
    """The candidates in a table, in its order, with notices of all that was assumed or left out."""
    file = load(source)
    table = read_table(file, _header_score, encoding=encoding, sheet=sheet) or _bare_list(
        file, encoding, sheet
    )
    rows, left_out = student_rows(table)
    if not rows:
        raise InputError(f"{table.name}: has no candidates under its header. List at least one.")
    columns = _id_sources(table, rows)
    ids, chosen = _ids(table, rows, columns)
    names, emails = headings.name_columns(table.header, columns[:1]), headings.email_columns(table.header)
    candidates = checked_roster(
        (table.place(row), Candidate(candidate_id, _joined(row, names), _joined(row, emails[:1])))
        for row, candidate_id in zip(rows, ids, strict=True)
    )
    return Roster(tuple(candidates), (*table.notices, *left_out, *chosen, *_staff_notices(table)))


def _staff_notices(table: ImportedTable) -> list[str]:
    if headings.platform(table.header) != "Moodle participants":
        return []
    return [
        f"{table.name}: Moodle's list of participants gives no roles, so any teacher on it gets a paper too. "
        "Before you download it, filter the participants by the role Student."
    ]


def student_rows(table: ImportedTable) -> tuple[list[Row], list[str]]:
    """The rows that are people, and a notice for Canvas's Test Student or a closing total."""
    rows, left_out = [row for row in table.rows if row.cells != table.header], []
    if headings.platform(table.header) == "Canvas gradebook":
        user, names = table.column("ID") or 0, headings.name_columns(table.header)
        # The rows for Points Possible and Manual Posting come first, and have no user.
        while rows and not rows[0].cells[user] and plain(_joined(rows[0], names)) in ("", "pointspossible"):
            del rows[0]
        left_out = [row for row in rows if plain(_joined(row, names)) in ("studenttest", "teststudent")]
    elif len(rows) > 1 and any(map(_FOOTER.fullmatch, rows[-1].cells[:2])):
        left_out = rows[-1:]
    notices = [
        f"{table.place(row)}: {quoted(next(filter(None, row.cells)))} is not a candidate and was left out."
        for row in left_out
    ]
    return [row for row in rows if row not in left_out], notices


def _header_score(cells: Sequence[str]) -> int:
    """A real header outscores a title that mentions ids, and a row whose role is "Student"."""
    ids = headings.id_columns(cells)
    if not (ids or headings.email_columns(cells)):
        return 0
    is_clear = any(
        len(cells[column].split()) < 3 and plain(cells[column]) not in _ALSO_VALUES for column in ids
    )
    return 1 + 2 * is_clear + bool(headings.email_columns(cells)) + len(headings.name_columns(cells, ids))


def _bare_list(file: Upload, encoding: str | None, sheet: str | None) -> ImportedTable:
    """One column with no heading, as a table of ids."""
    table = read_table(file, lambda cells: any(map(plain, cells)), encoding=encoding, sheet=sheet)
    if table is None:
        raise InputError(f"{file.name}: has no rows. List the candidates under the heading 'id'.")
    rows = (Row(table.header_row, table.header), *table.rows)
    used = {column for row in rows for column, cell in enumerate(row.cells) if cell}
    first, *others = (row.cells[min(used)] for row in rows)
    is_heading = headings.name_columns([first]) or (
        not re.search(r"[\d@]", first) and any(re.search(r"[\d@]", other) for other in others)
    )
    if len(used) > 1 or is_heading or (" " in first and not all(" " in other for other in others)):
        raise InputError(
            f"{table.place(table.header_row)}: no column of ids was found among "
            f"{listing(map(quoted, filter(None, table.header)))}. Head the candidates' ids 'id', "
            "and their names, if any, 'name'."
        )
    notice = f"{table.name}: has no header, so each row from {quoted(first)} on was taken as an id."
    ids = tuple(Row(row.number, (row.cells[min(used)],)) for row in rows)
    return replace(table, header=("id",), rows=ids, notices=(*table.notices, notice))


def _id_sources(table: ImportedTable, rows: list[Row]) -> list[int]:
    """The column of ids. A platform leaves some ids empty, so there others follow to stand in."""

    def is_last_resort(column: int) -> bool:
        # Moodle's "Participant 123" differs from one assignment to the next, and "Student" may be a name.
        heading = plain(table.header[column])
        if heading in ("candidate", "student"):
            return any(re.fullmatch(r"\D+ \D+", row.cells[column]) for row in rows)
        return heading == "no" or rows[0].cells[column].startswith("Participant ")

    columns = sorted(
        headings.id_columns(table.header) + headings.email_columns(table.header), key=is_last_resort
    )
    table.column(table.header[columns[0]])  # refuses two different columns under this heading
    return columns if headings.platform(table.header) else columns[:1]


def _ids(table: ImportedTable, rows: list[Row], columns: list[int]) -> tuple[list[str], list[str]]:
    ids = []
    taken: dict[int, list[int]] = {column: [] for column in columns}
    for row in rows:
        column = next((column for column in columns if row.cells[column]), columns[0])
        taken[column].append(row.number)
        ids.append(_sound_id(table, row, column))
    main, *others = (column for column in columns if taken[column])
    notices = [
        f"{table.name}, {rows_named(taken[column])}: no {quoted(table.header[main])} is given, "
        f"so {quoted(table.header[column])} is the id."
        for column in others
    ]
    is_evident = headings.id_columns(table.header) == [main] and plain(table.header[main]) not in _ALSO_VALUES
    if len(columns) > 1 or not is_evident:
        notices.insert(0, f"{table.name}: the ids were taken from {quoted(table.header[main])}.")
    return ids, notices


def _sound_id(table: ImportedTable, row: Row, column: int) -> str:
    text = unguard(row.cells[column])
    for pattern, fault in (
        (_ROUNDED_NUMBER, "a rounded number"),
        (_DATE, "a date"),
        (_ERROR, "a failed formula"),
    ):
        if pattern.fullmatch(text) and not row.cells[column].startswith("'"):
            raise InputError(
                f"{table.place(row, column)}: the id {quoted(text)} is {fault} that a spreadsheet made. "
                "Format the column as text and enter the ids again."
            )
    return re.sub(r"^'(\d+)$|^(\d+)\.0$", r"\1\2", text)


def _joined(row: Row, columns: Sequence[int]) -> str:
    return " ".join(unguard(row.cells[column]) for column in columns if row.cells[column])

"""Filling marks into the file that Moodle or Canvas gave, and changing nothing else in it."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from cribwright.english import listing
from cribwright.errors import InputError, nearest_hint
from cribwright.exam.config.roster import Candidate
from cribwright.exchange.inbound import headings
from cribwright.exchange.inbound.identities import Identity, identify
from cribwright.exchange.inbound.rosters import student_rows
from cribwright.exchange.tabular.csv_writer import guard
from cribwright.exchange.tabular.delimited import Delimited
from cribwright.exchange.tabular.sources import Source, load, quoted, rows_named
from cribwright.exchange.tabular.tables import ImportedTable, Row, plain, read_table
from cribwright.exchange.tabular.workbooks.cells import number_text

_CANVAS_ASSIGNMENT = re.compile(r"(.*) \(\d+\)", re.DOTALL)
_MOODLE_ITEM = re.compile(r"(?:[^:]+: )?(.*) \(Real\)", re.DOTALL)
_MOODLE_USER_FIELDS = ("Email address", "Username", "ID number")
_NO_GRADE = ("", "-")


@dataclass(frozen=True, slots=True)
class FilledGradebook:
    content: bytes
    platform: str
    column: str
    filled: tuple[str, ...]
    unfilled: tuple[str, ...]  # candidates who have a total that is not in `content`
    notices: tuple[str, ...]


def fill_gradebook(
    source: Source,
    candidates: Sequence[Candidate],
    totals: Mapping[str, float],
    out_of: float,
    *,
    column: str | None = None,
    maximum: float | None = None,
    encoding: str | None = None,
) -> FilledGradebook:
    """The gradebook with each total in its candidate's row, scaled to the column's maximum.

    `column` names the assignment where there are several, and `maximum` is for a file that states none.
    """
    table, platform, text = _open(source, encoding)
    target, heading = _target(table, platform, column)
    stated = _stated_maximum(table, platform, target)
    top = _maximum(table, heading, stated, maximum, out_of)
    rows, _ = student_rows(table)
    identities = identify(table, rows, candidates)
    rows_of = defaultdict(list)
    for row, identity in zip(rows, identities.rows, strict=True):
        if identity.candidate:
            rows_of[identity.candidate].append(row)

    notices = [*table.notices, _scale_notice(table, heading, out_of, top, bool(stated or maximum))]
    notices += [*identities.notices, *_lost_zeros(table, identities.rows)]
    samples = [stated, *(_cell(row, target) for row in rows)]
    decimal_mark = "," if any(re.fullmatch(r"[\d.]*\d,\d\d?", sample) for sample in samples) else "."
    cells = {table.header_row: guard(heading)} if target == len(table.header) else {}
    filled, unfilled, replaced = [], [], []
    for candidate, total in totals.items():
        if obstacle := _obstacle(table, rows_of[candidate], target):
            notices.append(f"{table.name}: the mark of {candidate} was not filled in: {obstacle}.")
            unfilled.append(candidate)
            continue
        row = rows_of[candidate][0]
        cells[row.number] = _scaled(total, out_of, top).replace(".", decimal_mark)
        filled.append(candidate)
        if (old := _cell(row, target)) not in _NO_GRADE and _number(old) != _number(cells[row.number]):
            replaced.append(f"{candidate} (was {quoted(old)})")
    if totals and not any(rows_of.values()):
        raise InputError(
            f"{table.name}: none of its rows is a candidate of this sitting. Download the file of the right "
            "course, with the ids or email addresses that the roster had."
        )
    if replaced:
        notices.append(f"{table.name}: an earlier grade was replaced for {listing(replaced)}.")
    if without := [candidate for candidate, theirs in rows_of.items() if theirs and candidate not in totals]:
        notices.append(f"{table.name}: there is no total for {listing(without)}, whose rows are unchanged.")
    notices += _how_to_upload(table, platform, heading)
    try:
        content = text.decoded.encode(text.with_column(target, cells))
    except UnicodeEncodeError as error:
        raise InputError(
            f"{table.name}: its encoding cannot hold {quoted(heading)}. Choose a plainer name with --column."
        ) from error
    return FilledGradebook(content, platform, heading, tuple(filled), tuple(unfilled), tuple(notices))


def _open(source: Source, encoding: str | None) -> tuple[ImportedTable, headings.Platform, Delimited]:
    file = load(source)
    table = read_table(file, lambda cells: headings.platform(cells) is not None, encoding=encoding)
    if table is None or (platform := headings.platform(table.header)) is None:
        raise InputError(
            f"{file.name}: is not a Canvas gradebook, or a Moodle grading worksheet, grade export or list of "
            "participants. Give the file as it was downloaded, with the platform's language set to English."
        )
    if table.text is None:
        raise InputError(f"{file.name}: is a workbook, but the platform imports CSV. Download it as CSV.")
    if table.text.decoded.encode(table.text.decoded.text) != file.content:
        raise InputError(f"{file.name}: cannot be written back unchanged in its encoding. Download it again.")
    return table, platform, table.text


def _target(table: ImportedTable, platform: headings.Platform, wanted: str | None) -> tuple[int, str]:
    """The column to fill, and its heading. A list of participants gets a new one."""
    if platform == "Moodle participants":
        heading = wanted or "Exam"
        existing = table.column(heading)
        if existing is not None and (
            existing in headings.id_columns(table.header)
            or any(_number(row.cells[existing] or "0") is None for row in table.rows)
        ):
            raise InputError(
                f"{table.name}: {quoted(heading)} does not hold marks. Name another with --column."
            )
        return (len(table.header) if existing is None else existing), heading

    titles = _assignments(table, platform)
    if not titles:
        raise InputError(f"{table.name}: has no assignment to fill. Create it, then download the file again.")
    if wanted is not None:
        chosen = [column for column in titles if table.header[column] == wanted] or [
            column
            for column, title in titles.items()
            if plain(wanted) in (plain(title), plain(table.header[column].rpartition(" (")[0]))
        ]
        if not chosen:
            hint = nearest_hint(wanted, [table.header[column] for column in titles])
            raise InputError(f"{table.name}: has no assignment {quoted(wanted)}. {hint}")
    else:
        rows, _ = student_rows(table)
        empty = [column for column in titles if all(row.cells[column] in (*_NO_GRADE, "N/A") for row in rows)]
        chosen = empty or list(titles)
    if len(chosen) > 1:
        choices = listing(quoted(table.header[column]) for column in chosen)
        raise InputError(
            f"{table.name}: the marks could go in any of {choices}. Name it in full with --column."
        )
    return chosen[0], table.header[chosen[0]]


def _assignments(table: ImportedTable, platform: headings.Platform) -> dict[int, str]:
    """The title of each column that takes grades."""
    if platform == "Moodle grading worksheet":
        if table.column("Maximum grade") is None:
            raise InputError(
                f"{table.name}: the assignment is graded on a scale. Set its grade type to 'Point', "
                "then download the worksheet again."
            )
        return {column: heading for column, heading in enumerate(table.header) if plain(heading) == "grade"}
    is_canvas = platform == "Canvas gradebook"
    found = map((_CANVAS_ASSIGNMENT if is_canvas else _MOODLE_ITEM).fullmatch, table.header)
    return {
        column: match[1]
        for column, match in enumerate(found)
        if match
        and "read only" not in _stated_maximum(table, platform, column)
        and (is_canvas or not re.fullmatch(r"[^:]* total \(Real\)", match[0]))
    }


def _stated_maximum(table: ImportedTable, platform: headings.Platform, target: int) -> str:
    if platform == "Canvas gradebook":
        stated = [row.cells[target] for row in table.rows[:3] if "pointspossible" in map(plain, row.cells)]
    else:
        column = table.column("Maximum grade")
        stated = [] if column is None else [row.cells[column] for row in table.rows]
    return next(filter(None, stated), "")


def _maximum(table: ImportedTable, heading: str, stated: str, given: float | None, out_of: float) -> float:
    if not all(0 < number < math.inf for number in (out_of, out_of if given is None else given)):
        raise InputError("Marks cannot be scaled unless the exam's total and --maximum are above zero.")
    if not stated:
        return given or out_of
    in_file = _number(stated)
    if in_file and given and in_file != given:
        raise InputError(
            f"{table.name}: says that {quoted(heading)} is out of {stated}. Leave out --maximum."
        )
    if not (top := in_file or given):
        raise InputError(
            f"{table.name}: {quoted(heading)} is out of {quoted(stated)}. Set its points on the platform and "
            "download the file again, or give --maximum."
        )
    return top


def _scale_notice(table: ImportedTable, heading: str, out_of: float, top: float, is_known: bool) -> str:
    start = f"{table.name}: the marks in {quoted(heading)} are"
    if top != out_of:
        return f"{start} scaled from a maximum of {out_of:g} to one of {top:g}."
    advice = "" if is_known else " The file states no maximum; if the platform has another, give --maximum."
    return f"{start} out of {out_of:g}, unscaled.{advice}"


def _how_to_upload(table: ImportedTable, platform: headings.Platform, heading: str) -> list[str]:
    if platform == "Canvas gradebook":
        return ["To upload it: in Grades choose Import, and check the changes that Canvas lists."]
    if platform == "Moodle grading worksheet":
        return ["To upload it: in the assignment's submissions choose 'Upload grading worksheet'."]
    # Moodle refuses the whole file if one row's student cannot be found by the column that is mapped.
    usable, warnings = [], []
    for name in _MOODLE_USER_FIELDS:
        if (column := table.column(name)) is None:
            continue
        values = Counter(row.cells[column].casefold() for row in table.rows)
        unfit = [
            x.number for x in table.rows if not x.cells[column] or values[x.cells[column].casefold()] > 1
        ]
        if unfit:
            warnings.append(
                f"Do not map by {quoted(name)}: it is empty or repeated in {rows_named(unfit)}, "
                "so Moodle would refuse the whole file."
            )
        else:
            usable.append(name)
    if not usable:
        remedy = "No column tells every student apart. Delete those rows, and enter their grades by hand."
        return [*warnings, remedy]
    return [
        f"To upload it: in Grades choose Import, then CSV file. Map from {quoted(usable[0])} to "
        f"{quoted(usable[0])}, and map {quoted(heading)} to the grade item.",
        *warnings,
    ]


def _lost_zeros(table: ImportedTable, identities: list[Identity]) -> list[str]:
    if not any(x.candidate and x.candidate != x.written == x.candidate.lstrip("0") for x in identities):
        return []
    return [
        f"{table.name}: its ids lack their leading zeros, as when a spreadsheet has saved it, so the "
        "platform may not know them. If so, download it again and fill it without opening it."
    ]


def _obstacle(table: ImportedTable, rows: list[Row], target: int) -> str | None:
    if not rows:
        return "the file has no row for them"
    if len(rows) > 1:
        return f"rows {listing(row.number for row in rows)} all fit them"
    changeable = table.column("Grade can be changed")
    if changeable is not None and rows[0].cells[changeable].casefold() == "no":
        return "their grade is locked"
    reasons = {"EX": "they are excused", "N/A": "the assignment is not open to them, or is anonymous"}
    return reasons.get(_cell(rows[0], target).upper())


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _number(text: str) -> float | None:
    """Platforms write grades with two decimals, in the user's own notation."""
    match = re.fullmatch(r"(\d+|\d{1,3}(?:[,.\s]\d{3})+(?=[.,]))(?:[.,](\d+))?", text)
    return float(re.sub(r"\D", "", match[1]) + "." + (match[2] or "0")) if match else None


def _scaled(total: float, out_of: float, top: float) -> str:
    mark, whole, maximum = (Decimal(number_text(number)) for number in (total, out_of, top))
    return str((mark * maximum / whole).quantize(Decimal("0.01"), ROUND_HALF_UP))

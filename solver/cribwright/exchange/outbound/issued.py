"""The sheets that come with a sitting: `key.csv`, and the blank `answers.csv` and `answers.xlsx`."""

from pathlib import Path

from cribwright.answers.kinds import kind_of
from cribwright.english import listing
from cribwright.errors import InputError
from cribwright.exam.config.roster import loosely
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.tabular.csv_writer import csv_bytes, unguard
from cribwright.exchange.tabular.tables import ImportedTable, plain, read_table
from cribwright.exchange.tabular.xlsx_writer import Column, Sheet, xlsx_bytes
from cribwright.files import write_whole

ANSWER_SHEETS = ("answers.csv", "answers.xlsx")
KEY_COLUMNS = ("candidate", "box", "problem", "name", "kind", "answer", "unit", "marks")


def write_key_sheet(sitting: Sitting) -> None:
    """The keys in force, one row for each box of each paper."""
    marking = sitting.exam.marking
    rows = (
        (
            candidate.id,
            label,
            question.problem_id,
            key.box.name,
            key.box.kind,
            kind_of(key.box).earning_text(key, marking.rules),
            key.box.unit,
            key.box.marks,
        )
        for candidate, paper in sitting.papers.all()
        for question in paper
        for label, key in question.labelled().items()
    )
    write_whole(sitting.folder / "key.csv", csv_bytes(KEY_COLUMNS, rows), private=True)


def write_answer_sheets(sitting: Sitting) -> list[str]:
    """Write the blank sheets, but never over one that has been typed in. Give what to tell the examiner."""
    labels = sitting.papers.labels()
    ids = [candidate.id for candidate in sitting.roster.all()]
    header, rows = ["candidate", *labels], [[candidate_id, *[""] * len(labels)] for candidate_id in ids]
    columns = [Column(heading, as_typed=True) for heading in header]
    blanks = csv_bytes(header, rows), xlsx_bytes([Sheet("Answers", columns, rows, freeze_columns=1)])
    notices = []
    for name, blank in zip(ANSWER_SHEETS, blanks, strict=True):
        path = sitting.folder / name
        if not path.exists():
            write_whole(path, blank)
        elif (table := _read(path)) is None:
            notices.append(f"{path} has been changed, so it is left as it is. Delete it to get a blank one.")
        elif _is_blank(table, sitting.roster.every_id()):
            write_whole(path, blank)
        else:
            notices += [f"{path} has been filled in, so it is left as it is.", *_lacking(table, ids, labels)]
    return notices


def _read(path: Path) -> ImportedTable | None:
    try:
        return read_table(path, lambda cells: plain(cells[0]) == "candidate")
    except InputError:
        return None


def _is_blank(table: ImportedTable, known: list[str]) -> bool:
    """Whether it holds nothing but what a build puts there."""
    return (
        table.header_row == 1
        and not table.notices  # such as of another worksheet
        and all(heading[:1] == "Q" and heading[1:2].isdigit() for heading in table.header[1:])
        and not any(any(row.cells[1:]) for row in table.rows)
        and {unguard(row.cells[0]) for row in table.rows} <= set(known)
    )


def _lacking(table: ImportedTable, ids: list[str], labels: list[str]) -> list[str]:
    present = {loosely(unguard(row.cells[0])) for row in table.rows}
    lacking = {
        "a row": [candidate_id for candidate_id in ids if loosely(candidate_id) not in present],
        "a column": [label for label in labels if label not in table.header],
    }
    return [f"Add {what} to it for: {listing(names)}." for what, names in lacking.items() if names]

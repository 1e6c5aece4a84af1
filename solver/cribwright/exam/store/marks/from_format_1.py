"""Format 1 stored no marks, so those last given are taken from the files that `mark` wrote."""

import csv
import json
import re
from collections import defaultdict
from datetime import UTC, datetime
from pathlib import Path

from cribwright.exam.store.database import Database, stored_time
from cribwright.exam.store.marks.given import Grounds, Mark, MarksGiven, write_record
from cribwright.exam.store.metadata import Metadata

UNREADABLE = "marks.csv unreadable"
_DUE = "marks to adopt"

_Questions = dict[int, dict[str, Mark]]


def adopt_written_marks(folder: Path, database: Database) -> None:
    """Once, when a migrated sitting is first opened. The fact `migrated` says how it went."""
    facts = Metadata(database)
    if facts.get("migrated") != _DUE:
        return
    with database.transaction():
        if facts.get("migrated") != _DUE:
            return  # another process got there first
        try:
            if (folder / "marks.csv").exists():
                MarksGiven(database).keep(_records(folder, database))
        except (OSError, ValueError, LookupError, csv.Error):
            facts.set(migrated=UNREADABLE)
        else:
            facts.set(migrated="yes")


def _records(folder: Path, database: Database) -> dict[str, str]:
    known = {row[0] for row in database.rows("SELECT id FROM candidates")}
    # An id that a spreadsheet would take for a formula was written behind an apostrophe.
    rows = {
        row["candidate"] if row["candidate"] in known else row["candidate"].removeprefix("'"): row
        for row in _rows(folder / "marks.csv")
    }
    present = {one: row for one, row in rows.items() if one in known and row["total"]}
    written = _written(folder / "marks.csv", database, set(present))
    marking = json.dumps(json.loads(Metadata(database).get("exam"))["marking"])
    last_decision = database.value("SELECT coalesce(max(id), 0) FROM decisions WHERE made <= ?", written)
    submissions = defaultdict(list)
    for holder, row in database.rows(
        """SELECT c.holder, s.id FROM submissions AS s JOIN candidates AS c ON c.id = s.candidate
        WHERE s.received <= ? ORDER BY s.id""",
        written,
    ):
        submissions[holder].append(row)
    boxes, records = _boxes(folder / "verdicts.csv"), {}
    for one, row in present.items():
        grounds = Grounds(marking, tuple(submissions[one]), last_decision, "")
        records[one] = write_record(grounds, _questions(row, boxes.get(row["candidate"], {})))
    return records


def _written(path: Path, database: Database, present: set[str]) -> str:
    """When the marks were written. Too early a date would pass the software's changes off as new answers."""
    seconds = path.stat().st_mtime
    if seconds.is_integer():
        seconds += 2  # tar drops the fraction, and ZIP counts in twos
    written = stored_time(datetime.fromtimestamp(seconds, UTC))
    heard_from = database.rows(
        """SELECT id, holder FROM candidates WHERE id IN (
            SELECT candidate FROM submissions WHERE received <= ?
            UNION SELECT candidate FROM decisions WHERE made <= ?
        )""",
        written,
        written,
    )
    # A total from before any answer shows that the date is wrong, as a ZIP's is in another time zone.
    return written if present <= {one for ids in heard_from for one in ids} else stored_time()


def _questions(row: dict[str, str], boxes: _Questions) -> _Questions:
    """Box by box where verdicts.csv adds up to marks.csv, and otherwise the bare total."""
    questions = {}
    for heading, text in row.items():
        if re.fullmatch(r"Q\d+", heading) and text:
            total, theirs = Mark("", _number(text)), boxes.get(int(heading[1:]), {})
            adds_up = theirs and total.agrees(Mark("", sum(mark.marks for mark in theirs.values())))
            questions[int(heading[1:])] = theirs if adds_up else {"": total}
    return questions


def _boxes(path: Path) -> dict[str, _Questions]:
    found: dict[str, _Questions] = defaultdict(lambda: defaultdict(dict))
    try:
        for row in _rows(path):
            number = int(re.findall(r"\d+", row["box"])[0])
            found[row["candidate"]][number][row["box"]] = Mark(row["verdict"], _number(row["marks"]))
    except (OSError, ValueError, LookupError, csv.Error):
        return {}
    return found


def _rows(path: Path) -> list[dict[str, str]]:
    """A spreadsheet may have saved the file again, with semicolons or in another encoding."""
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        separator = max(",;\t", key=file.readline().count)
        file.seek(0)
        return list(csv.DictReader(file, delimiter=separator, restkey="", restval=""))


def _number(text: str) -> float:
    return float(text.replace(",", "."))

"""Each candidate's marks as they were last given, with all that they rested on."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from cribwright.exam.store.database import Database
from cribwright.exam.store.key_json import compact

_NOISE = 1e-4  # marks.csv rounds its marks


class Mark(NamedTuple):
    verdict: str  # empty for the total of a question
    marks: float

    def agrees(self, other: "Mark") -> bool:
        """The same marks, and both settled or both waiting for review."""
        waiting = {self.verdict == "review", other.verdict == "review"}
        return abs(self.marks - other.marks) < _NOISE and len(waiting) == 1


class Grounds(NamedTuple):
    """With the keys, all that a candidate's marks depend on. The logs only grow, so ids are enough."""

    marking: str  # the exam's [marking] table, as JSON
    submissions: tuple[int, ...]
    last_decision: int
    scans: str  # a digest of their scanned pages and the confirmations of them


class Given(NamedTuple):
    grounds: Grounds
    questions: dict[int, dict[str, Mark]]  # by number, then by label; the label "" holds a bare total


class MarksGiven:
    """Records are handed out as text, so that a large class can be decoded in several processes."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def of(self, candidate_id: str) -> str | None:
        record: str | None = self._database.value(
            "SELECT record FROM marks_given WHERE candidate = ?", candidate_id
        )
        return record

    def all(self) -> dict[str, str]:
        return dict(self._database.rows("SELECT candidate, record FROM marks_given"))

    def keep(self, records: Mapping[str, str]) -> None:
        if records:
            self._database.write_many("INSERT OR REPLACE INTO marks_given VALUES (?, ?)", [*records.items()])


def write_record(grounds: Grounds, questions: Mapping[int, Mapping[str, tuple[str, float]]]) -> str:
    marking, submissions, last_decision, scans = grounds
    return compact(
        {
            "marking": marking,
            "submissions": submissions,
            "last_decision": last_decision,
            "scans": scans,
            "questions": questions,
        }
    )


def read_record(text: str) -> Given:
    stored = json.loads(text)
    return Given(
        Grounds(stored["marking"], tuple(stored["submissions"]), stored["last_decision"], stored["scans"]),
        {
            int(number): {label: Mark(*mark) for label, mark in boxes.items()}
            for number, boxes in stored["questions"].items()
        },
    )

"""The log of the examiner's decisions. It only grows: a later decision stands over an earlier one."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, Literal, get_args

from cribwright.exam.store.candidates import Candidates
from cribwright.exam.store.database import Database, stored_time
from cribwright.exam.store.key_json import compact

# Each of these stands until the next on its box, so to repeat one changes nothing.
_Ruling = Literal["mark", "override", "clear", "void", "unvoid", "release", "withhold"]
# The rest record that something happened, so two alike are two events.
_ChangeOfPaper = Literal["remark", "reissue", "spare", "unspare", "move"]
_Record = Literal["extend", "reopen", "relink", "team", "point", "second", "query", "reply"]
Action = _Ruling | _ChangeOfPaper | _Record
_RULINGS, _RECORDS = get_args(_Ruling), get_args(_Record)
_THEIRS = "d.candidate IN (SELECT id FROM candidates WHERE holder = ? UNION SELECT '')"
_LOG = """SELECT d.id, d.made, d.action, coalesce(c.holder, ''), d.box, d.content
    FROM decisions AS d LEFT JOIN candidates AS c ON c.id = d.candidate"""


@dataclass(frozen=True, slots=True)
class Decision:
    action: Action
    candidate: str = ""  # empty when it is about everybody
    box: str = ""  # a label
    typed: str | None = None  # the text that a "mark" was given for
    marks: float | None = None
    points: tuple[int, ...] = ()  # the ticked lines of the mark scheme, from 0
    problem: str = ""  # which problem of a pool has the box
    note: str = ""
    by: str = ""
    details: dict[str, Any] = field(default_factory=dict)
    id: int = field(default=0, compare=False)
    at: datetime | None = field(default=None, compare=False)

    @property
    def bears_on_marks(self) -> bool:
        return self.action not in _RECORDS

    def redraws(self, label: str) -> bool:
        """Whether it drew that box's question again, so that earlier decisions on the box have lapsed."""
        numbers = self.details["questions"] if self.action == "reissue" else ()
        return any(re.match(rf"Q{number}(?!\d)", label) for number in numbers)


class Decisions:
    def __init__(self, database: Database, roster: Candidates) -> None:
        self._database = database
        self._roster = roster

    def record(self, *decisions: Decision) -> list[Decision]:
        """Log them, and give those that were logged. One that repeats the latest on its box is not."""
        logged = []
        with self._database.transaction():
            for decision in decisions:
                if decision.candidate:
                    decision = replace(decision, candidate=self._roster.get(decision.candidate).id)
                if decision.action not in _RULINGS or not self._repeats(decision):
                    logged.append(self._append(decision))
        return logged

    def all(self) -> list[Decision]:
        """Oldest first."""
        return self._read("ORDER BY d.id")

    def of(self, candidate_id: str) -> list[Decision]:
        """Those about the candidate and those about everybody, oldest first."""
        return self._read(f"WHERE {_THEIRS} ORDER BY d.id", self._roster.get(candidate_id).id)

    def having(self, *actions: Action, about: str | None = None) -> list[Decision]:
        """Those with any of the actions, oldest first. `about` leaves out those about other candidates."""
        if about is None:
            return self._read(f"WHERE {_one_of(actions)} ORDER BY d.id")
        return self._read(f"WHERE {_one_of(actions)} AND {_THEIRS} ORDER BY d.id", about)

    def latest_id(self) -> int:
        return int(self._database.value("SELECT coalesce(max(id), 0) FROM decisions"))

    def released(self) -> bool:
        """Whether candidates may see their marks."""
        latest = self._database.value(
            """SELECT action FROM decisions WHERE candidate = '' AND box = ''
            AND action IN ('release', 'withhold') ORDER BY id DESC LIMIT 1"""
        )
        return bool(latest == "release")

    def _repeats(self, decision: Decision) -> bool:
        latest = self._read(
            f"WHERE d.candidate = ? AND d.box = ? AND NOT {_one_of(_RECORDS)} ORDER BY d.id DESC LIMIT 1",
            decision.candidate,
            decision.box,
        )
        if latest != [decision]:
            return False
        if decision.action == "override" and self._has_submitted_since(latest[0]):
            return False  # it confirms the marks for an answer that the earlier one had not seen
        reissues = self._read("WHERE d.candidate = '' AND d.box = '' AND d.id > ?", latest[0].id)
        return not any(later.redraws(decision.box) for later in reissues)

    def _has_submitted_since(self, decision: Decision) -> bool:
        found = self._database.value(
            """SELECT 1 FROM submissions AS s LEFT JOIN refilings AS m ON m.submission = s.id
            JOIN candidates AS c ON c.id = coalesce(m.candidate, s.candidate)
            WHERE c.holder = ? AND s.received > ?""",
            decision.candidate,
            stored_time(decision.at),
        )
        return bool(found)

    def _append(self, decision: Decision) -> Decision:
        content = {
            "typed": decision.typed,
            "marks": decision.marks,
            "points": decision.points,
            "problem": decision.problem,
            "note": decision.note,
            "by": decision.by,
            "details": decision.details,
        }
        made = stored_time()
        row = self._database.write(
            "INSERT INTO decisions (made, action, candidate, box, content) VALUES (?, ?, ?, ?, ?)",
            made,
            decision.action,
            decision.candidate,
            decision.box,
            compact(content),
        )
        return replace(decision, id=row, at=datetime.fromisoformat(made))

    def _read(self, clause: str, *values: object) -> list[Decision]:
        return [_decision(*row) for row in self._database.rows(f"{_LOG} {clause}", *values)]


def standing(log: Sequence[Decision], label: str, actions: Sequence[Action] = _RULINGS) -> list[Decision]:
    """The decisions on a box since its question was last drawn: by default, those that set its marks."""
    start = max((index for index, decision in enumerate(log) if decision.redraws(label)), default=0)
    return [decision for decision in log[start:] if decision.box == label and decision.action in actions]


def _one_of(actions: Sequence[Action]) -> str:
    return f"d.action IN ({', '.join(map(repr, actions))})"


def _decision(row: int, made: str, action: Action, candidate: str, box: str, content: str) -> Decision:
    stored = json.loads(content)
    return Decision(
        action,
        candidate,
        box,
        typed=stored["typed"],
        marks=stored["marks"],
        points=tuple(stored["points"]),
        problem=stored["problem"],
        note=stored["note"],
        by=stored["by"],
        details=stored["details"],
        id=row,
        at=datetime.fromisoformat(made),
    )

"""The problems' source text as issued, and as `remark` has corrected it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from hashlib import sha256

from cribwright.exam.config.problem_source import ProblemSource
from cribwright.exam.store.database import Database
from cribwright.exam.store.key_json import compact, digest


@dataclass(frozen=True, slots=True)
class Slot:
    """One problem of a question. The two sources differ after a remark."""

    issued: ProblemSource
    in_force: ProblemSource


class ProblemSources:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._read: dict[str, ProblemSource] = {}

    def get(self, source_id: str) -> ProblemSource:
        if source_id not in self._read:
            (row,) = self._database.rows(
                """SELECT question, problem, title, filename, text, origin, tolerance
                FROM sources WHERE id = ?""",
                source_id,
            )
            files = self._database.rows(
                "SELECT name, content FROM source_files WHERE source = ? ORDER BY name", source_id
            )
            self._read[source_id] = replace(ProblemSource(*row), files=tuple(files))
        return self._read[source_id]

    def keep(self, source: ProblemSource) -> str:
        """Store it if it is new, and give its id."""
        content = (source.question, source.problem_id, source.title, source.filename, source.text)
        files = [(name, sha256(picture).hexdigest()) for name, picture in source.files]
        source_id = digest(compact([*content, float(source.tolerance), *files]))
        self._database.write(
            """INSERT INTO sources VALUES (?, ?, ?, ?, ?, ?, ?, ?)
            ON CONFLICT (id) DO UPDATE SET origin = excluded.origin""",
            source_id,
            *content,
            source.origin,
            source.tolerance,
        )
        self._database.write_many(
            "INSERT OR IGNORE INTO source_files VALUES (?, ?, ?)", [(source_id, *x) for x in source.files]
        )
        self._read.pop(source_id, None)
        return source_id

    def slots(self) -> dict[int, tuple[Slot, ...]]:
        """By question number. A pool has several."""
        slots: dict[int, tuple[Slot, ...]] = {}
        for number, issued, in_force in self._database.rows(
            "SELECT question, issued, in_force FROM slots ORDER BY question, position"
        ):
            slots[number] = (*slots.get(number, ()), Slot(self.get(issued), self.get(in_force)))
        return slots

    def set_slots(self, slots: Mapping[int, Sequence[Slot]]) -> None:
        with self._database.transaction():
            rows = [
                (number, position, self.keep(slot.issued), self.keep(slot.in_force))
                for number, pool in slots.items()
                for position, slot in enumerate(pool)
            ]
            self._database.write("DELETE FROM slots")
            self._database.write_many("INSERT INTO slots VALUES (?, ?, ?, ?)", rows)

    def keep_all(self, sources: Iterable[ProblemSource]) -> dict[ProblemSource, str]:
        return {source: self.keep(source) for source in dict.fromkeys(sources)}

"""Each candidate's questions: the inputs as issued, and every set of keys made for them."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from cribwright.errors import InputError
from cribwright.exam.config.problem_source import ProblemSource
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.candidates import Candidates
from cribwright.exam.store.database import Database, stored_time
from cribwright.exam.store.decisions import Decision, Decisions
from cribwright.exam.store.key_json import Frame, compact, read_frame, read_keys, write_keys
from cribwright.exam.store.problem_sources import ProblemSources
from cribwright.working.model.keys import Box, Key

if TYPE_CHECKING:
    from cribwright.variants.variant import Variant


@dataclass(frozen=True, slots=True)
class IssuedQuestion:
    """One question on one candidate's paper."""

    source: ProblemSource
    inputs: dict[str, float | str]
    keys: tuple[Key, ...]

    @property
    def number(self) -> int:
        return self.source.question

    @property
    def problem_id(self) -> str:
        return self.source.problem_id

    @property
    def marks(self) -> float:
        return sum(key.box.marks for key in self.keys)

    def labelled(self) -> dict[str, Key]:
        return {key.box.label(self.number): key for key in self.keys}

    def variant(self) -> Variant:
        """The working, run again on the issued inputs, with these keys."""
        return _restored(self.source, tuple(self.inputs.items())).with_keys(self.keys)


@lru_cache(maxsize=16)  # a candidate's crib is printed just after their paper
def _restored(source: ProblemSource, inputs: tuple[tuple[str, float | str], ...]) -> Variant:
    from cribwright.variants.draw import restore

    return restore(source.problem(), dict(inputs), least_tolerance=source.tolerance)


class Outline(NamedTuple):
    source: ProblemSource  # as issued
    inputs: str  # as stored
    boxes: list[Box]  # those in force


class IssuedQuestions:
    """Reading gives the keys in force, or with `issued=True` those from before any remark."""

    def __init__(
        self, database: Database, roster: Candidates, sources: ProblemSources, log: Decisions
    ) -> None:
        self._database = database
        self._roster = roster
        self._sources = sources
        self._log = log
        self._frames: dict[str, Frame] = {}

    def of(self, candidate_id: str, *, issued: bool = False) -> tuple[IssuedQuestion, ...]:
        return self._paper(self._roster.get(candidate_id).id, issued)

    def all(self, *, issued: bool = False) -> Iterator[tuple[Candidate, tuple[IssuedQuestion, ...]]]:
        """Every paper, spares too, read one at a time."""
        for candidate in self._roster.all():
            yield candidate, self._paper(candidate.id, issued)

    def outline(self, candidate_id: str) -> list[Outline]:
        """What a candidate can see of each question, which is much quicker to read than its keys."""
        rows = self._database.rows(
            """SELECT (SELECT source FROM key_sets WHERE question = q.id ORDER BY id LIMIT 1), q.inputs,
                (SELECT keys FROM key_sets WHERE question = q.id ORDER BY id DESC LIMIT 1)
            FROM questions AS q WHERE q.candidate = ? AND q.withdrawn IS NULL ORDER BY q.number""",
            candidate_id,
        )
        return [
            Outline(
                self._sources.get(source), inputs, [self._frame(x["frame"]).box for x in json.loads(keys)]
            )
            for source, inputs, keys in rows
        ]

    def replaced(self, candidate_id: str, by: datetime) -> list[IssuedQuestion]:
        """Those of their questions that had been withdrawn by then, as they were issued, oldest first."""
        rows = self._database.rows(
            """SELECT k.source, q.inputs, k.keys FROM questions AS q JOIN key_sets AS k
            ON k.id = (SELECT min(id) FROM key_sets WHERE question = q.id)
            WHERE q.candidate = ? AND q.withdrawn <= ? ORDER BY q.id""",
            candidate_id,
            stored_time(by),
        )
        return list(self._questions(candidate_id, rows))

    def sources(self) -> list[ProblemSource]:
        """The source in force for each problem of each question."""
        return [slot.in_force for pool in self._sources.slots().values() for slot in pool]

    def labels(self) -> list[str]:
        """The label of every box that is on anybody's paper, in the order of the paper."""
        # All variants of a problem have the same boxes, so one of each will do.
        rows = self._database.rows(
            """SELECT keys, source FROM key_sets WHERE id IN (
                SELECT min(k.id) FROM questions AS q JOIN key_sets AS k ON k.question = q.id
                WHERE q.withdrawn IS NULL GROUP BY k.source) ORDER BY id"""
        )
        by_question: dict[int, list[str]] = {}
        for keys, source_id in rows:
            number = self._sources.get(source_id).question
            labels = [key.box.label(number) for key in self._keys(keys)]
            by_question[number] = _merged(by_question.get(number, []), labels)
        return [label for number in sorted(by_question) for label in by_question[number]]

    def revise(
        self,
        revisions: Iterable[tuple[ProblemSource, ProblemSource]],
        keys: Mapping[tuple[str, int], tuple[Key, ...]],
        note: str = "",
    ) -> None:
        """Put corrected sources (old, new) and keys (by candidate and question) in force, and log it."""
        corrected = dict(revisions)
        with self._database.transaction():
            revised = []
            for (candidate_id, number), new_keys in keys.items():
                row, source = self._in_force(candidate_id, number)
                revised.append((row, corrected.get(source, source), new_keys))
            self._add_keys(revised)
            self._sources.set_slots(
                {
                    number: [replace(s, in_force=corrected.get(s.in_force, s.in_force)) for s in pool]
                    for number, pool in self._sources.slots().items()
                }
            )
            problems = [{"question": old.question, "problem": old.problem_id} for old in corrected]
            details = {"problems": problems, "key_sets": len(revised)}
            self._log.record(Decision("remark", note=note, details=details))

    def add(self, questions: Iterable[tuple[str, Sequence[IssuedQuestion]]]) -> None:
        """Set each question for its candidate, withdrawing any that had its number.

        A question comes as its versions: as issued, and then as remarked if it has been.
        """
        with self._database.transaction():
            key_sets = []
            for candidate_id, versions in questions:
                self._database.write(
                    """UPDATE questions SET withdrawn = ?
                    WHERE candidate = ? AND number = ? AND withdrawn IS NULL""",
                    stored_time(),
                    candidate_id,
                    versions[0].number,
                )
                row = self._database.write(
                    "INSERT INTO questions (candidate, number, inputs) VALUES (?, ?, ?)",
                    candidate_id,
                    versions[0].number,
                    compact(versions[0].inputs),
                )
                key_sets += [(row, version.source, version.keys) for version in versions]
            self._add_keys(key_sets)

    def withdraw_after(self, last_number: int) -> None:
        """Take the later questions off every paper. Their inputs and keys stay on record."""
        self._database.write(
            "UPDATE questions SET withdrawn = ? WHERE number > ? AND withdrawn IS NULL",
            stored_time(),
            last_number,
        )

    def _paper(self, candidate_id: str, issued: bool) -> tuple[IssuedQuestion, ...]:
        rows = self._database.rows(
            f"""SELECT k.source, q.inputs, k.keys FROM questions AS q JOIN key_sets AS k
            ON k.id = (SELECT {"min" if issued else "max"}(id) FROM key_sets WHERE question = q.id)
            WHERE q.candidate = ? AND q.withdrawn IS NULL ORDER BY q.number""",
            candidate_id,
        )
        return self._questions(candidate_id, rows)

    def _questions(self, candidate_id: str, rows: Iterable[Sequence[str]]) -> tuple[IssuedQuestion, ...]:
        try:
            return tuple(
                IssuedQuestion(self._sources.get(source_id), json.loads(inputs), self._keys(keys))
                for source_id, inputs, keys in rows
            )
        except (ValueError, KeyError, TypeError) as error:
            raise self._database.damaged(f"the paper of {candidate_id} cannot be read") from error

    def _in_force(self, candidate_id: str, number: int) -> tuple[int, ProblemSource]:
        rows = self._database.rows(
            """SELECT q.id, k.source FROM questions AS q JOIN key_sets AS k ON k.question = q.id
            WHERE q.candidate = ? AND q.number = ? AND q.withdrawn IS NULL ORDER BY k.id DESC LIMIT 1""",
            candidate_id,
            number,
        )
        if not rows:
            raise InputError(f"{self._database.path.parent}: '{candidate_id}' has no question {number}.")
        return rows[0][0], self._sources.get(rows[0][1])

    def _keys(self, text: str) -> tuple[Key, ...]:
        return read_keys(text, self._frame)

    def _frame(self, frame_id: str) -> Frame:
        if frame_id not in self._frames:
            stored = self._database.value("SELECT frame FROM frames WHERE id = ?", frame_id)
            self._frames[frame_id] = read_frame(stored)
        return self._frames[frame_id]

    def _add_keys(self, key_sets: Sequence[tuple[int, ProblemSource, tuple[Key, ...]]]) -> None:
        source_ids = self._sources.keep_all(source for _, source, _ in key_sets)
        frames: dict[str, str] = {}
        rows = []
        for question_row, source, keys in key_sets:
            text, their_frames = write_keys(keys)
            frames |= their_frames
            rows.append((question_row, source_ids[source], stored_time(), text))
        self._database.write_many("INSERT OR IGNORE INTO frames VALUES (?, ?)", list(frames.items()))
        self._database.write_many(
            "INSERT INTO key_sets (question, source, made, keys) VALUES (?, ?, ?, ?)", rows
        )


def _merged(first: list[str], second: list[str]) -> list[str]:
    """Both lists of labels in one. Those only in the second go before the first later label."""
    merged = list(first)
    start = 0
    for label in second:
        if label not in merged:
            later = (index for index in range(start, len(merged)) if merged[index] > label)
            merged.insert(next(later, len(merged)), label)
        start = merged.index(label) + 1
    return merged

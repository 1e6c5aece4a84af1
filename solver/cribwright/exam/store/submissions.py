"""Every answer as it was typed: submissions, which are never changed, and drafts from the browser."""

import json
import secrets
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count
from typing import NamedTuple

from cribwright.errors import InputError
from cribwright.exam.store.candidates import Candidates
from cribwright.exam.store.database import Database, stored_time
from cribwright.exam.store.key_json import compact

_RECEIPT_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # none that is mistaken for another
_LARGEST_SEQUENCE = 2**63 - 1
# The submissions that came under a candidate's ids, and those that were moved to them.
_EITHER_WAY = """
    SELECT s.id FROM candidates AS c JOIN submissions AS s ON s.candidate = c.id WHERE c.holder = ?
    UNION SELECT submission FROM refilings JOIN candidates AS c ON c.id = candidate WHERE c.holder = ?"""


@dataclass(frozen=True, slots=True)
class Entry:
    """One candidate's answers on their way in, by label."""

    candidate: str
    answers: Mapping[str, str]
    at: datetime | None = None  # the time that the sheet itself gives
    once: str = ""  # chosen by the browser, so that a repeated post can be known


@dataclass(frozen=True, slots=True)
class Submission:
    id: int
    candidate: str
    attempt: int  # from 1, in order of arrival
    answers: dict[str, str]
    source: str
    stated: datetime | None
    received: datetime
    receipt: str
    once: str
    redrawn: frozenset[int]  # the questions that have been given other numbers since
    reopened: datetime | None = None  # when the examiner next reopened the paper
    filed_under: str = ""  # the id under which it came, if it has been moved since

    @property
    def at(self) -> datetime:
        return self.stated or self.received

    def repeated_by(self, entry: Entry) -> bool:
        return _content(self.answers, self.stated) == _content(entry.answers, entry.at)


class Arrival(NamedTuple):
    candidate: str
    source: str
    once: str
    received: datetime
    is_for_other_numbers: bool  # it was moved from the link of a paper that has them


@dataclass(frozen=True, slots=True)
class Draft:
    text: str
    sequence: int
    at: datetime


class Submissions:
    def __init__(self, database: Database, roster: Candidates) -> None:
        self._database = database
        self._roster = roster

    def record(self, entries: Iterable[Entry], source: str) -> list[tuple[Submission, bool]]:
        """Store the rows of one file, or one post. Give each one's submission, and whether it is new."""
        with self._database.transaction():
            holders = [(self._roster.get(entry.candidate).id, entry) for entry in entries]
            grouped: dict[str, list[Entry]] = {}
            for holder, entry in holders:
                grouped.setdefault(holder, []).append(entry)
            outcomes = {
                holder: iter(self._record_theirs(holder, theirs, source))
                for holder, theirs in grouped.items()
            }
        return [next(outcomes[holder]) for holder, _ in holders]

    def of(self, candidate_id: str) -> list[Submission]:
        """In order of arrival."""
        return self._theirs(self._roster.get(candidate_id).id)

    def all(self) -> dict[str, list[Submission]]:
        """By candidate, for those who have any."""
        return self._read("")

    def arrivals(self) -> list[Arrival]:
        """Every submission without its answers, in order. It is quick enough to watch a class with."""
        rows = self._database.rows(
            """SELECT c.holder, s.source, s.once, s.received, m.other_numbers != ''
            FROM submissions AS s LEFT JOIN refilings AS m ON m.submission = s.id
            JOIN candidates AS c ON c.id = coalesce(m.candidate, s.candidate) ORDER BY s.id"""
        )
        return [
            Arrival(holder, source, once, datetime.fromisoformat(received), bool(moved))
            for holder, source, once, received, moved in rows
        ]

    def latest_id(self) -> int:
        return int(self._database.value("SELECT coalesce(max(id), 0) FROM submissions"))

    def note_redrawn(self, questions: Iterable[tuple[str, int]]) -> None:
        """Record that what is on file for these candidates and questions answered other numbers."""
        latest = self.latest_id()
        rows = [(candidate_id, number, latest) for candidate_id, number in questions]
        self._database.write_many("INSERT OR REPLACE INTO redraws VALUES (?, ?, ?)", rows)

    def move(self, submission_id: int, candidate_id: str, other_numbers: Iterable[int] = ()) -> None:
        """Count it as that candidate's. It answered other numbers than theirs in the questions named."""
        numbers = ",".join(map(str, sorted(other_numbers)))
        self._database.write(
            "INSERT OR REPLACE INTO refilings VALUES (?, ?, ?)", submission_id, candidate_id, numbers
        )

    def _record_theirs(
        self, holder: str, entries: Sequence[Entry], source: str
    ) -> list[tuple[Submission, bool]]:
        known = self._filed_under(holder)
        from_source = [submission for submission in known if submission.source == source]
        # A source that has gone back to what it once said is saying something new.
        gone_back = bool(from_source) and not any(from_source[-1].repeated_by(entry) for entry in entries)
        alike: dict[object, list[Submission]] = defaultdict(list)
        for submission in known:
            alike[_content(submission.answers, submission.stated)].append(submission)
        outcomes, attempts = [], count(sum(x.candidate == holder for x in known) + 1)
        newest: Submission | None = None
        for entry in entries:
            same = alike[_content(entry.answers, entry.at)]
            retried = [submission for submission in same if entry.once and submission.once == entry.once]
            # From a browser, the same answers are news after a reopening or a move.
            is_news = entry.once and all(x.reopened or x.filed_under for x in same)
            # With no times, only the order of arrival can keep a file's last row after its others.
            is_behind = entry.at is None and newest is not None and newest not in same[-1:]
            if retried:
                outcomes.append((retried[-1], False))
            elif same and not is_news and not (entry is entries[-1] and (gone_back or is_behind)):
                outcomes.append((same[-1], False))
            else:
                [stored] = self._read("WHERE s.id = ?", self._append(holder, entry, source))[holder]
                newest = replace(stored, attempt=next(attempts))
                same.append(newest)
                outcomes.append((newest, True))
        return outcomes

    def _append(self, holder: str, entry: Entry, source: str) -> int:
        receipt = "-".join("".join(secrets.choice(_RECEIPT_LETTERS) for _ in range(4)) for _ in range(3))
        return self._database.write(
            """INSERT INTO submissions (candidate, source, stated, received, once, receipt, answers)
            VALUES (?, ?, ?, ?, ?, ?, ?)""",
            holder,
            _storable(source),
            stored_time(entry.at) if entry.at else None,
            stored_time(),
            _storable(entry.once),
            receipt,
            compact(dict(entry.answers)),
        )

    def _theirs(self, holder: str) -> list[Submission]:
        return self._read(f"WHERE s.id IN ({_EITHER_WAY})", holder, holder).get(holder, [])

    def _filed_under(self, holder: str) -> list[Submission]:
        """With any that have been moved away, so that reading a sheet again does not bring them back."""
        found = self._read(f"WHERE s.id IN ({_EITHER_WAY})", holder, holder).values()
        return sorted((submission for theirs in found for submission in theirs), key=lambda x: x.id)

    def _read(self, clause: str, *values: object) -> dict[str, list[Submission]]:
        rows = self._database.rows(
            f"""SELECT s.id, c.holder, s.answers, s.source, s.stated, s.received, s.receipt, s.once,
                coalesce(m.other_numbers, '') || ',' || coalesce((SELECT group_concat(number) FROM redraws
                    WHERE candidate IN (c.id, c.holder) AND last_submission >= s.id), ''),
                (SELECT min(made) FROM decisions WHERE candidate IN ('', c.id, c.holder) AND box = ''
                    AND action = 'reopen' AND made > s.received),
                CASE WHEN c.id = s.candidate THEN '' ELSE s.candidate END
            FROM submissions AS s LEFT JOIN refilings AS m ON m.submission = s.id
            JOIN candidates AS c ON c.id = coalesce(m.candidate, s.candidate) {clause} ORDER BY s.id""",
            *values,
        )
        found: dict[str, list[Submission]] = {}
        for row, holder, answers, source, stated, received, receipt, once, redrawn, reopened, filed in rows:
            theirs = found.setdefault(holder, [])
            theirs.append(
                Submission(
                    id=row,
                    candidate=holder,
                    attempt=len(theirs) + 1,
                    answers=json.loads(answers),
                    source=source,
                    stated=datetime.fromisoformat(stated) if stated else None,
                    received=datetime.fromisoformat(received),
                    receipt=receipt,
                    once=once,
                    redrawn=frozenset(map(int, filter(None, redrawn.split(",")))),
                    reopened=datetime.fromisoformat(reopened) if reopened else None,
                    filed_under=filed,
                )
            )
        return found


class Drafts:
    def __init__(self, database: Database, roster: Candidates) -> None:
        self._database = database
        self._roster = roster

    def save(
        self, candidate_id: str, answers: Mapping[str, str], sequence: int, at: datetime | None = None
    ) -> None:
        """Keep each text unless its box has one with this sequence number or a later one."""
        if not 0 <= sequence <= _LARGEST_SEQUENCE:
            raise InputError(f"A draft's sequence number must be from 0 to {_LARGEST_SEQUENCE}.")
        holder = self._roster.get(candidate_id).id
        self._database.write_many(
            """INSERT INTO drafts VALUES (?, ?, ?, ?, ?) ON CONFLICT (candidate, box) DO UPDATE
            SET text = excluded.text, sequence = excluded.sequence, saved = excluded.saved
            WHERE excluded.sequence > sequence""",
            [(holder, label, _storable(text), sequence, stored_time(at)) for label, text in answers.items()],
        )

    def replace(self, candidate_id: str, answers: Mapping[str, str]) -> None:
        """Make the boxes hold these texts and no others, in a way that an open page takes up."""
        drafts = self.of(candidate_id)
        sequence = 1 + max((draft.sequence for draft in drafts.values()), default=0)
        self.save(candidate_id, dict.fromkeys(drafts, "") | dict(answers), sequence)

    def of(self, candidate_id: str) -> dict[str, Draft]:
        holder = self._roster.get(candidate_id).id
        return self._read("WHERE c.holder = ?", holder).get(holder, {})

    def all(self) -> dict[str, dict[str, Draft]]:
        return self._read("")

    def savers_since(self, moment: datetime) -> int:
        sql = "SELECT count(DISTINCT candidate) FROM drafts WHERE saved > ?"
        return int(self._database.value(sql, stored_time(moment)))

    def progress(self) -> dict[str, tuple[int, datetime]]:
        """For each candidate who has saved: the boxes with something in them, and the last save."""
        rows = self._database.rows(
            """SELECT c.holder, count(DISTINCT CASE WHEN trim(d.text) != '' THEN d.box END), max(d.saved)
            FROM drafts AS d JOIN candidates AS c ON c.id = d.candidate GROUP BY c.holder"""
        )
        return {holder: (filled, datetime.fromisoformat(saved)) for holder, filled, saved in rows}

    def _read(self, clause: str, *values: object) -> dict[str, dict[str, Draft]]:
        # A walk-in may have drafts under a spare paper's id as well as their own: the later one stands.
        rows = self._database.rows(
            f"""SELECT c.holder, d.box, d.text, d.sequence, d.saved
            FROM drafts AS d JOIN candidates AS c ON c.id = d.candidate {clause} ORDER BY d.saved""",
            *values,
        )
        found: dict[str, dict[str, Draft]] = {}
        for holder, label, text, sequence, saved in rows:
            theirs = found.setdefault(holder, {})
            # The next save must outrank both.
            highest = max(sequence, theirs[label].sequence) if label in theirs else sequence
            theirs[label] = Draft(text, highest, datetime.fromisoformat(saved))
        return found


def _content(answers: Mapping[str, str], stated: datetime | None) -> object:
    """What two submissions share if one repeats the other."""
    return frozenset(answers.items()), stated and stored_time(stated)


def _storable(text: str) -> str:
    """Half of a surrogate pair, which a browser or a file name can hold, cannot be written as UTF-8."""
    return text.encode(errors="replace").decode()

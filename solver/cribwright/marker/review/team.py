"""The people who mark, each with a link of their own, and how the examiner has set them to work."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from cribwright.errors import InputError
from cribwright.exam.config.roster import folded
from cribwright.exam.store.candidates import new_token
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.sitting import Sitting

LONGEST_NAME = 60
EXAMINER = "the examiner"  # stands for one who gave no name


class Marker(NamedTuple):
    name: str  # goes into the log of decisions
    token: str  # empty once their link is revoked
    questions: tuple[int, ...]  # empty for all of them

    def marks(self, question: int) -> bool:
        return not self.questions or question in self.questions


class Team:
    def __init__(self, sitting: Sitting) -> None:
        self._sitting = sitting

    def markers(self) -> list[Marker]:
        return self._read("ORDER BY id")

    def by_token(self, token: str) -> Marker | None:
        return next(iter(self._read("WHERE token = ?", token)), None) if token.isascii() else None

    def named(self, name: str) -> Marker | None:
        return next((marker for marker in self.markers() if folded(marker.name) == folded(name)), None)

    def appoint(self, name: str, questions: Iterable[int] = (), by: str = "") -> Marker:
        """A marker who was revoked comes back with a new link, and with the marks that they gave."""
        name, numbers = " ".join(name.split()), sorted(set(questions))
        if not 0 < len(name) <= LONGEST_NAME or not name.isprintable():
            raise InputError(f"Give the marker a name of up to {LONGEST_NAME} characters.")
        if folded(name) in (folded(by), EXAMINER):
            raise InputError(f"'{name}' is your own name in the log. You mark from the Review page.")
        if not set(numbers) <= set(range(1, len(self._sitting.exam.questions) + 1)):
            raise InputError("The exam has no such question. Load the page again.")
        with self._sitting.transaction():
            known = self.named(name)
            if known and known.token:
                raise InputError(f"{known.name} has a link already. Revoke it first, or give another name.")
            marker = Marker(known.name if known else name, new_token(), tuple(numbers))
            self._sitting.database.write(
                """INSERT INTO markers (name, token, questions) VALUES (?, ?, ?)
                ON CONFLICT (name) DO UPDATE SET token = excluded.token, questions = excluded.questions""",
                marker.name,
                marker.token,
                json.dumps(numbers),
            )
            self._log(f"{marker.name} is given a link", by)
        return marker

    def revoke(self, name: str, by: str = "") -> None:
        with self._sitting.transaction():
            marker = self.named(name)
            if not marker or not marker.token:
                raise InputError(f"{name} has no link to revoke.")
            self._sitting.database.write("UPDATE markers SET token = NULL WHERE name = ?", marker.name)
            self._log(f"the link of {marker.name} is revoked", by)

    @property
    def is_anonymous(self) -> bool:
        return bool(self._sitting.facts.get("anonymous"))

    @property
    def second_marking(self) -> int:
        """The percentage of each box's cases that are marked twice."""
        return int(self._sitting.facts.get("second_marking") or 0)

    def arrange(self, *, anonymous: bool, second_marking: int, by: str = "") -> None:
        if not 0 <= second_marking <= 100:
            raise InputError("Give a whole percentage from 0 to 100 to be marked twice.")
        with self._sitting.transaction():
            if anonymous != self.is_anonymous:
                self._log(f"marking is {'' if anonymous else 'not '}anonymous", by)
            if second_marking != self.second_marking:
                self._log(f"{second_marking}% is marked twice", by)
            self._sitting.facts.set(anonymous="yes" if anonymous else "", second_marking=str(second_marking))

    def _log(self, change: str, by: str) -> None:
        self._sitting.decisions.record(Decision("team", by=by, details={"changes": [change]}))

    def _read(self, clause: str, *values: object) -> list[Marker]:
        rows = self._sitting.database.rows(f"SELECT name, token, questions FROM markers {clause}", *values)
        return [Marker(name, token or "", tuple(json.loads(questions))) for name, token, questions in rows]

"""The candidates of a sitting, and their personal link tokens."""

import re
import secrets
from typing import Any

from cribwright.errors import InputError, nearest_hint
from cribwright.exam.config.roster import Candidate, file_stem, loosely
from cribwright.exam.store.database import Database

_TOKEN = re.compile(r"[A-Za-z0-9_-]+")
# Everybody is their own holder, but for a spare paper that has been given to somebody.
_HOLDERS = """SELECT c.id, c.name, c.email, c.stem, c.spare, c.paper
    FROM candidates AS named JOIN candidates AS c ON c.id = named.holder"""
_MOST_TO_LIST = 12


def new_token() -> str:
    """For a personal link. It owes nothing to the sitting's secret, which --seed makes guessable."""
    return secrets.token_urlsafe(18)


def _candidate(row: Any) -> Candidate:
    identity, name, email, stem, spare, paper = row
    return Candidate(identity, name, email, stem, bool(spare), paper)


class Candidates:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self, *, spares: bool = True) -> list[Candidate]:
        """Candidates in the order that they were entered, and then the unused spare papers."""
        rows = self._database.rows(
            f"{_HOLDERS} WHERE named.id = c.id AND c.spare <= ? ORDER BY c.spare, c.position", spares
        )
        return [_candidate(row) for row in rows]

    def find(self, candidate_id: str) -> Candidate | None:
        """The id of a spare paper that has been given out finds its holder."""
        rows = self._database.rows(f"{_HOLDERS} WHERE named.id = ?", candidate_id)
        return _candidate(rows[0]) if rows else None

    def get(self, candidate_id: str) -> Candidate:
        if found := self.find(candidate_id):
            return found
        hint = unknown_id_hint(candidate_id, [candidate.id for candidate in self.all()])
        raise InputError(f"{self._database.path.parent}: has no candidate '{candidate_id}'. {hint}")

    def meant_by(self, typed: str) -> Candidate:
        """Spaces, capitals and leading zeros are forgiven, where only one id then fits."""
        typed = " ".join(typed.split())
        fitting = [one for one in self.every_id() if typed and loosely(one) == loosely(typed)]
        return self.get(fitting[0] if len(fitting) == 1 else typed)

    def every_id(self) -> list[str]:
        """With those of the spare papers that have been given out."""
        return [row[0] for row in self._database.rows("SELECT id FROM candidates ORDER BY position")]

    def token(self, candidate_id: str) -> str:
        return str(
            self._database.value("SELECT token FROM candidates WHERE id = ?", self.get(candidate_id).id)
        )

    def tokens(self) -> dict[str, str]:
        return dict(
            self._database.rows("SELECT id, token FROM candidates WHERE holder = id ORDER BY spare, position")
        )

    def by_token(self, token: str) -> Candidate | None:
        if not _TOKEN.fullmatch(token):
            return None
        rows = self._database.rows(f"{_HOLDERS} WHERE named.token = ?", token)
        return _candidate(rows[0]) if rows else None

    def add(self, candidate: Candidate) -> None:
        self._database.write(
            """INSERT INTO candidates (id, name, email, stem, spare, paper, token, holder)
            VALUES (?, ?, ?, ?, ?, '', ?, ?) ON CONFLICT (id) DO NOTHING""",
            candidate.id,
            candidate.name,
            candidate.email,
            file_stem(candidate.id),
            candidate.spare,
            new_token(),
            candidate.id,
        )

    def amend(self, candidate: Candidate) -> None:
        self._database.write(
            "UPDATE candidates SET name = ?, email = ? WHERE id = ?",
            candidate.name,
            candidate.email,
            candidate.id,
        )

    def hand_over(self, spare_id: str, candidate_id: str) -> None:
        """From now on the spare paper's id and link lead to the candidate."""
        with self._database.transaction():
            self._database.write("UPDATE candidates SET holder = ? WHERE id = ?", candidate_id, spare_id)
            self._database.write("UPDATE candidates SET paper = ? WHERE id = ?", spare_id, candidate_id)

    def take_back(self, spare_id: str) -> None:
        """The spare paper's id and link lead to itself again."""
        with self._database.transaction():
            self._database.write("UPDATE candidates SET holder = id WHERE id = ?", spare_id)
            self._database.write("UPDATE candidates SET paper = '' WHERE paper = ?", spare_id)

    def replace_token(self, candidate_id: str) -> None:
        """Also that of a spare paper which they hold, since it leads to them too."""
        with self._database.transaction():
            for (one,) in self._database.rows("SELECT id FROM candidates WHERE holder = ?", candidate_id):
                self._database.write("UPDATE candidates SET token = ? WHERE id = ?", new_token(), one)


def unknown_id_hint(candidate_id: str, known: list[str]) -> str:
    """The nearest id, but never a list of the whole class."""
    hint = nearest_hint(candidate_id, known)
    return "Check the id against the roster." if hint.count(",") >= _MOST_TO_LIST else hint

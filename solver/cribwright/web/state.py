"""All that the server of one sitting keeps in memory. Nothing in it is lost by a restart but sign-ins."""

import secrets

from flask import current_app

from cribwright.answers.rules import Rules
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.tabular.csv_writer import csv_bytes
from cribwright.web.candidate.paper_cache import PaperCache
from cribwright.web.examiner.marks_cache import Marks
from cribwright.web.examiner.sessions import Sessions
from cribwright.web.serving.rate_limits import RateLimit

_SECRET_LETTERS = "23456789abcdefghjkmnpqrstuvwxyz"  # none that is mistaken for another


class ServerState:
    def __init__(self, sitting: Sitting, address: str) -> None:
        self.sitting = sitting
        self.address = address
        self.secret = "-".join("".join(secrets.choice(_SECRET_LETTERS) for _ in range(5)) for _ in range(4))
        self.papers = PaperCache(sitting)
        self.marks = Marks(sitting)
        self.sessions = Sessions()
        self.candidates_limit = RateLimit(burst=200, per_second=5)
        # Only failures are counted by address, so a guesser cannot lock out the rest of the room.
        self.failures_limit = RateLimit(burst=60, per_second=1)

    @property
    def rules(self) -> Rules:
        return self.sitting.exam.marking.rules

    def link(self, token: str) -> str:
        return f"{self.address}/c/{token}"

    def links_csv(self) -> bytes:
        """For a mail merge."""
        tokens = self.sitting.roster.tokens()
        rows = [
            (x.id, x.name, x.email, self.link(tokens[x.id])) for x in self.sitting.roster.all(spares=False)
        ]
        return csv_bytes(("candidate", "name", "email", "link"), rows)


def current_state() -> ServerState:
    state: ServerState = current_app.extensions["state"]
    return state

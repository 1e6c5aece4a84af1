"""All that the server of one sitting keeps in memory. Nothing in it is lost by a restart but sign-ins."""

import secrets

from flask import current_app

from cribwright.exam.sitting import Sitting
from cribwright.exchange.writing import csv_bytes
from cribwright.marker.rules import Rules
from cribwright.web.limits import RateLimit
from cribwright.web.marks import Marks
from cribwright.web.papers import Papers
from cribwright.web.sessions import Sessions

_SECRET_LETTERS = "23456789abcdefghjkmnpqrstuvwxyz"  # none that is mistaken for another


class Hall:
    def __init__(self, sitting: Sitting, address: str) -> None:
        self.sitting = sitting
        self.address = address
        self.secret = "-".join("".join(secrets.choice(_SECRET_LETTERS) for _ in range(5)) for _ in range(4))
        self.papers = Papers(sitting)
        self.marks = Marks(sitting)
        self.sessions = Sessions()
        self.candidates_limit = RateLimit(burst=200, per_second=5)
        # Only failures are counted by address, so a guesser cannot lock out the rest of the room.
        self.failures_limit = RateLimit(burst=60, per_second=1)

    @property
    def rules(self) -> Rules:
        return Rules(**self.sitting.exam.marking.rules())

    def link(self, token: str) -> str:
        return f"{self.address}/c/{token}"

    def links_csv(self) -> bytes:
        """For a mail merge."""
        tokens = self.sitting.roster.tokens()
        rows = [
            (x.id, x.name, x.email, self.link(tokens[x.id])) for x in self.sitting.roster.all(spares=False)
        ]
        return csv_bytes(("candidate", "name", "email", "link"), rows)


def this_hall() -> Hall:
    hall: Hall = current_app.extensions["hall"]
    return hall

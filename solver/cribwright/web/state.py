"""All that the server of one sitting keeps in memory. Nothing in it is lost by a restart but sign-ins."""

import secrets
from datetime import datetime
from typing import NamedTuple

from flask import current_app

from cribwright.answers.rules import Rules
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.review.team import Team
from cribwright.web.candidate.commits import Commits
from cribwright.web.candidate.paper_cache import PaperCache
from cribwright.web.examiner.marks_cache import Marks
from cribwright.web.examiner.sessions import Sessions
from cribwright.web.review.aliases import Aliases
from cribwright.web.review.shares import Shares
from cribwright.web.serving.rate_limits import Places, RateLimit

_SECRET_LETTERS = "23456789abcdefghjkmnpqrstuvwxyz"  # none that is mistaken for another


class LastBackup(NamedTuple):
    at: datetime
    fault: str = ""


class ServerState:
    def __init__(self, sitting: Sitting, address: str) -> None:
        self.sitting = sitting
        self.address = address
        self.secret = "-".join("".join(secrets.choice(_SECRET_LETTERS) for _ in range(5)) for _ in range(4))
        self.papers = PaperCache(sitting)
        self.commits = Commits(sitting)
        self.marks = Marks(sitting)
        self.sessions = Sessions()
        self.team = Team(sitting)
        self.aliases = Aliases(sitting)
        self.shares = Shares()
        self.last_backup: LastBackup | None = None
        self.candidates_limit = RateLimit(burst=200, per_second=5)
        # Only failures are counted by address, so a guesser cannot lock out the rest of the room.
        self.failures_limit = RateLimit(burst=60, per_second=1)
        self.photographing = Places(2)  # decoding one takes a core, and up to 250 MB

    @property
    def rules(self) -> Rules:
        return self.sitting.exam.marking.rules

    def link(self, token: str) -> str:
        return f"{self.address}/c/{token}"


def current_state() -> ServerState:
    state: ServerState = current_app.extensions["state"]
    return state

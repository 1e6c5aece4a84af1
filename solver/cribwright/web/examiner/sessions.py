"""The examiner's sign-ins, which the server alone remembers."""

import secrets
import time
from dataclasses import dataclass, field

_LIFE = 12 * 3600  # seconds


@dataclass
class Session:
    name: str  # goes into the log of decisions
    form_token: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    expires: float = field(default_factory=lambda: time.time() + _LIFE)
    notices: list[tuple[str, list[str]]] = field(default_factory=list)  # a tone and its lines

    def take_notices(self) -> list[tuple[str, list[str]]]:
        notices, self.notices = self.notices, []
        return notices


class Sessions:
    def __init__(self) -> None:
        self._sessions: dict[str, Session] = {}

    def begin(self, name: str) -> str:
        """Gives the value for the cookie."""
        cookie = secrets.token_urlsafe(32)
        self._sessions[cookie] = Session(name)
        return cookie

    def find(self, cookie: str) -> Session | None:
        session = self._sessions.get(cookie)
        return session if session and session.expires > time.time() else None

    def end(self, cookie: str) -> None:
        self._sessions.pop(cookie, None)

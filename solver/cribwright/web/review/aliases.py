"""Names for candidates that tell a marker nothing. Each box has its own, so answers cannot be linked."""

import hmac
import secrets

from cribwright.exam.store.sitting import Sitting


class Aliases:
    def __init__(self, sitting: Sitting) -> None:
        self._sitting = sitting
        self._known: dict[str, dict[str, str]] = {}
        # Kept in the store, so that a page which is open across a restart can still be marked.
        with sitting.transaction():
            if not sitting.facts.get("aliases"):
                sitting.facts.set(aliases=secrets.token_hex(32))
        self._key = sitting.facts.get("aliases").encode()

    def of(self, candidate_id: str, label: str) -> str:
        message = f"{label}\n{candidate_id}".encode(errors="replace")
        return hmac.digest(self._key, message, "sha256").hex()[:24]

    def candidate(self, alias: str, label: str) -> str | None:
        if alias not in self._known.get(label, ()):
            everybody = {self.of(one, label): one for one in self._sitting.roster.every_id()}
            if alias not in everybody:
                return None
            self._known[label] = everybody
        return self._known[label][alias]

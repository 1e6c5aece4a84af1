"""Who is marking: the examiner, who has signed in, or a marker, whose link is their only credential."""

from typing import NamedTuple

from flask import abort, g, request

from cribwright.marker.review.record_decisions import question_of
from cribwright.marker.review.team import Marker
from cribwright.web.examiner.sign_in import session
from cribwright.web.state import current_state


class Reviewer(NamedTuple):
    name: str  # for the log
    identity: str  # tells apart two people who have signed in with the same name, or none
    marker: Marker | None  # None for the examiner

    def may_mark(self, label: str) -> bool:
        return self.marker is None or self.marker.marks(question_of(label))

    def candidate(self, alias: str, label: str) -> str:
        """Only Review gives out an alias, so a marker reaches no answer but those that they were shown."""
        state = current_state()
        found = state.aliases.candidate(alias, label)
        if found and self.may_mark(label):
            return found
        if self.marker is None and state.sitting.roster.find(alias):
            return alias
        abort(400, "That is not one of your cases. Load the page again.")


def identify(token: str | None) -> None:
    """`token` is that of a marker's link. With none, the path is under /examiner, which is guarded."""
    if token is None:
        g.reviewer = Reviewer(session().name, session().form_token, None)
    elif marker := current_state().team.by_token(token):
        g.reviewer = Reviewer(marker.name, token, marker)
    else:
        current_state().failures_limit.spend(request.remote_addr or "")
        abort(404, "This link is incomplete, or has been revoked. Ask the examiner for another.")


def reviewer() -> Reviewer:
    identified: Reviewer = g.reviewer
    return identified

"""Whose link a request has, and what they may do at present."""

from flask import abort, render_template, request

from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import (
    Window,
    closing,
    hand_in,
    has_used_attempt,
    phase,
    results_are_out,
    window,
)
from cribwright.exam.store.sitting import Sitting
from cribwright.web.state import current_state

# What a request takes from the candidate's allowance, beside the 1 of a save.
PAGE_COST = 4
DOCUMENT_COST = 20


def holder(token: str, cost: int = 1) -> Candidate:
    state = current_state()
    candidate = state.sitting.roster.by_token(token)
    if candidate is None:
        state.failures_limit.spend(request.remote_addr or "")
        abort(404, "Check that you have the whole of your latest link, exactly as it was given to you.")
    state.candidates_limit.spend(candidate.id, cost)
    return candidate


def may_answer(sitting: Sitting, candidate: Candidate) -> Window | None:
    """Gives their window, if they may."""
    theirs = window(sitting, candidate.id)
    return (
        theirs
        if theirs.phase == "open" and not has_used_attempt(sitting, theirs.exam, candidate.id)
        else None
    )


def has_results(sitting: Sitting, candidate: Candidate) -> bool:
    return results_are_out(sitting) and phase(sitting, candidate.id) == "closed"


def hand_in_if_closed(sitting: Sitting, candidate: Candidate) -> None:
    if phase(sitting, candidate.id) == "closed":
        hand_in(sitting, candidate.id)


def render(template: str, token: str, candidate: Candidate, **context: object) -> str:
    sitting = current_state().sitting
    closes = closing(sitting, candidate.id)
    return render_template(
        template, token=token, candidate=candidate, exam=sitting.exam, closes=closes, **context
    )

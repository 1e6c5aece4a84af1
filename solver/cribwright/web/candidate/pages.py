"""A candidate's pages. The token in the path is their only credential, and no cookie is used."""

import secrets
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from flask import Blueprint, abort, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import TooManyRequests

from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import (
    GRACE,
    HANDED_IN,
    hand_in,
    is_unsubmitted,
    last_closing,
    latest_online,
    outdated,
    phase,
)
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Submission
from cribwright.web import documents
from cribwright.web.candidate import saving
from cribwright.web.candidate.saving import Held
from cribwright.web.state import current_state

pages = Blueprint("candidate", __name__, url_prefix="/c")

# What a request takes from the candidate's allowance, beside the 1 of a save.
_PAGE_COST = 4
_DOCUMENT_COST = 20
_LONGEST_NONCE = 64
_TRY_AGAIN = range(3, 7)  # seconds, which differ so that a class does not come back at one instant
_NOT_READY = "Your paper is being prepared"


@pages.get("/<token>")
def page(token: str) -> ResponseReturnValue:
    candidate, sitting = _holder(token, _PAGE_COST), current_state().sitting
    if _may_answer(sitting, candidate):
        try:
            return _paper(token, candidate)
        except TooManyRequests:
            return _holding()
    if phase(sitting, candidate.id) == "waiting":
        opens = sitting.exam.online.opens
        return _render("candidate/waiting.html", token, candidate, opens=opens, seconds=_seconds_until(opens))
    _hand_in_if_closed(sitting, candidate)
    if _has_results(sitting, candidate):
        return _render(
            "candidate/results.html", token, candidate, **documents.results_page(sitting, candidate)
        )
    return _receipt(token, candidate)


@pages.post("/<token>")
def submit(token: str) -> ResponseReturnValue:
    """The plain form, which saves or submits without JavaScript."""
    candidate, sitting = _holder(token, _PAGE_COST), current_state().sitting
    once, submitting = request.form.get("once", "")[:_LONGEST_NONCE], request.form.get("do") == "submit"
    clashes: list[str] = []
    with sitting.transaction():
        # Only now, since what kept the transaction waiting may have been a reissue.
        fields, edition = current_state().papers.form(candidate)
        posted = saving.posted_boxes(request.form, fields)
        reissued = request.form.get("edition") != edition
        submission = saving.repeated(sitting, candidate.id, once, posted) if submitting else None
        accepted = submission is not None or _may_answer(sitting, candidate)
        if accepted and submission is None:
            _, clashes = saving.save(sitting, candidate.id, posted)
            if submitting and not clashes and not reissued:
                submission = saving.submit(sitting, candidate.id, once)
    if submission:
        return redirect(url_for(".receipt", token=token, code=submission.receipt), 303)
    if not accepted:
        if phase(sitting, candidate.id) == "waiting":
            abort(403, "The exam has not opened yet.")
        _hand_in_if_closed(sitting, candidate)
        return _receipt(token, candidate, refused=posted), 403
    if clashes or reissued:
        try:
            return _paper(token, candidate, {label: posted[label].text for label in clashes}, reissued), 409
        except TooManyRequests:
            text = "The examiner has changed it, and nothing has been submitted. Load this page again."
            return render_template("message.html", title=_NOT_READY, text=text), 503
    return redirect(url_for(".page", token=token, _anchor="finish"), 303)


@pages.post("/<token>/save")
def save(token: str) -> ResponseReturnValue:
    """Keeps the boxes that are posted, and tells the page of them and of any that changed elsewhere."""
    candidate, state = _holder(token), current_state()
    sitting, rules = state.sitting, state.rules
    fields, edition = state.papers.form(candidate)
    posted = saving.posted_boxes(request.form, fields)
    with sitting.transaction():
        if not _may_answer(sitting, candidate):
            abort(403, "Answers are not being accepted.")
        held, clashes = saving.save(sitting, candidate.id, posted)
    boxes = {}
    for label, field in fields.items():
        box = held.get(label, Held())
        if label in posted or box.sequence != saving.seen(request.form, label):
            note = field.note(box.text, rules)._asdict()
            boxes[label] = {**box._asdict(), "clash": label in clashes, "note": note}
    return jsonify(
        boxes=boxes,
        seconds=_seconds_until(sitting.exam.online.closes_for(candidate.id)),
        edition=edition,
    )


@pages.get("/<token>/receipt/<code>")
def receipt(token: str, code: str) -> ResponseReturnValue:
    candidate, sitting = _holder(token, _PAGE_COST), current_state().sitting
    _hand_in_if_closed(sitting, candidate)
    theirs = (submission for submission in sitting.submissions.of(candidate.id) if submission.receipt == code)
    return _receipt(token, candidate, next(theirs, None) or abort(404, "You have no such receipt."))


@pages.get("/<token>/<any(paper, crib, feedback):kind>.pdf")
def document(token: str, kind: str) -> ResponseReturnValue:
    candidate, sitting = _holder(token, _DOCUMENT_COST), current_state().sitting
    if not _has_results(sitting, candidate) and not (kind == "paper" and _may_answer(sitting, candidate)):
        abort(403, "That document is not available now.")
    _hand_in_if_closed(sitting, candidate)
    return documents.download(f"{kind}.pdf", documents.candidates_pdf(sitting, candidate, kind))


def _hand_in_if_closed(sitting: Sitting, candidate: Candidate) -> None:
    if phase(sitting, candidate.id) == "closed":
        hand_in(sitting, candidate.id)


def _holder(token: str, cost: int = 1) -> Candidate:
    state = current_state()
    candidate = state.sitting.roster.by_token(token)
    if candidate is None:
        state.failures_limit.spend(request.remote_addr or "")
        abort(404, "Check that you have the whole of your link, exactly as it was given to you.")
    state.candidates_limit.spend(candidate.id, cost)
    return candidate


def _may_answer(sitting: Sitting, candidate: Candidate) -> bool:
    """Where only the first submission counts, taking a second would mislead."""
    spent = sitting.exam.marking.attempt == "first" and sitting.submissions.of(candidate.id)
    return phase(sitting, candidate.id) == "open" and not spent


def _has_results(sitting: Sitting, candidate: Candidate) -> bool:
    """Not while anybody is still writing, as they are if their time was extended after the release."""
    closes = last_closing(sitting)
    is_over = closes is None or datetime.now(UTC) > closes + GRACE
    return is_over and sitting.decisions.released() and phase(sitting, candidate.id) == "closed"


def _seconds_until(moment: datetime | None) -> float | None:
    return None if moment is None else max(0, round((moment - datetime.now(UTC)).total_seconds(), 1))


def _render(template: str, token: str, candidate: Candidate, **context: object) -> str:
    exam = current_state().sitting.exam
    closes = exam.online.closes_for(candidate.id)
    return render_template(template, token=token, candidate=candidate, exam=exam, closes=closes, **context)


def _holding() -> ResponseReturnValue:
    text = "This page will load it by itself in a few seconds."
    wait = str(secrets.choice(_TRY_AGAIN))
    page = render_template("message.html", title=_NOT_READY, text=text)
    return page, 503, {"Refresh": wait, "Retry-After": wait}


def _paper(
    token: str, candidate: Candidate, clashing: Mapping[str, str] | None = None, reissued: bool = False
) -> str:
    """`clashing` holds texts that were posted but not kept, since their boxes had changed elsewhere."""
    state, clashing = current_state(), clashing or {}
    sitting, rules = state.sitting, state.rules
    paper, (fields, edition) = state.papers.with_form(candidate)
    drafts, submissions = sitting.drafts.of(candidate.id), sitting.submissions.of(candidate.id)

    def control(label: str) -> str:
        held = Held(drafts[label].text, drafts[label].sequence) if label in drafts else Held()
        return fields[label].control(clashing.get(label) or held.text, rules, held=held)

    return _render(
        "candidate/paper.html",
        token,
        candidate,
        instructions=paper.instructions,
        sections=[(section.title, section.filled(control)) for section in paper.sections],
        seconds=_seconds_until(sitting.exam.online.closes_for(candidate.id)),
        edition=edition,
        once=secrets.token_urlsafe(12),
        sitting_id=sitting.id,
        saved=max((draft.at for draft in drafts.values()), default=None),
        submission=latest_online(submissions),
        changed=is_unsubmitted(drafts, submissions),
        clashing=list(clashing),
        reissued=reissued,
        outdated=list(outdated(sitting, candidate.id, drafts)),
    )


def _receipt(
    token: str,
    candidate: Candidate,
    submission: Submission | None = None,
    refused: Mapping[str, Held] | None = None,
) -> str:
    """For that submission, or else for the latest."""
    state = current_state()
    sitting, rules = state.sitting, state.rules
    submissions = sitting.submissions.of(candidate.id)
    submission = submission or _latest(submissions)
    given = submission.answers if submission else {}
    return _render(
        "candidate/receipt.html",
        token,
        candidate,
        submission=submission,
        superseded=submission != _latest(submissions),
        handed_in=submission is not None and submission.once == HANDED_IN,
        rows=[
            (label, given[label], field.note(given[label], rules))
            for label, field in state.papers.form(candidate).fields.items()
            if label in given
        ],
        refused={x: box.text for x, box in (refused or {}).items() if box.text != given.get(x, "")},
        may_answer=_may_answer(sitting, candidate),
        has_results=_has_results(sitting, candidate),
        sitting_id=sitting.id,
    )


def _latest(submissions: Sequence[Submission]) -> Submission | None:
    return max(submissions, key=lambda submission: (submission.at, submission.id), default=None)

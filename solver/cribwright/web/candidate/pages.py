"""A candidate's pages. The token in the path is their only credential, and no cookie is used."""

import secrets
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import lru_cache

from flask import Blueprint, abort, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import TooManyRequests

from cribwright.answers.rules import Rules
from cribwright.english import counted
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import (
    HANDED_IN,
    Window,
    is_unsubmitted,
    latest_online,
    local_time,
    outdated,
    phase,
    window,
)
from cribwright.exam.store.submissions import Submission
from cribwright.web import documents
from cribwright.web.candidate import saving
from cribwright.web.candidate.access import (
    DOCUMENT_COST,
    PAGE_COST,
    hand_in_if_closed,
    has_results,
    holder,
    may_answer,
    render,
)
from cribwright.web.candidate.paper_cache import interleaved
from cribwright.web.candidate.photographs import own_pictures
from cribwright.web.candidate.results import results_page
from cribwright.web.candidate.saving import Held
from cribwright.web.controls import Field
from cribwright.web.state import current_state

pages = Blueprint("candidate", __name__, url_prefix="/c")

_ANY_TOKEN = b"~token~"
_LONGEST_NONCE = 64
_TRY_AGAIN = range(3, 7)  # seconds, which differ so that a class does not come back at one instant
_NOT_READY = "Your paper is being prepared"


@pages.get("/<token>")
def page(token: str) -> ResponseReturnValue:
    candidate, sitting = holder(token, PAGE_COST), current_state().sitting
    if may_answer(sitting, candidate):
        try:
            return _paper(token, candidate)
        except TooManyRequests:
            return _holding()
    if phase(sitting, candidate.id) == "waiting":
        opens = sitting.exam.online.opens
        return render("candidate/waiting.html", token, candidate, opens=opens, seconds=_seconds_until(opens))
    hand_in_if_closed(sitting, candidate)
    if has_results(sitting, candidate):
        return results_page(token, candidate)
    return _receipt(token, candidate)


@pages.post("/<token>")
def submit(token: str) -> ResponseReturnValue:
    """The plain form, which saves or submits without JavaScript."""
    candidate, sitting = holder(token, PAGE_COST), current_state().sitting
    once, submitting = request.form.get("once", "")[:_LONGEST_NONCE], request.form.get("do") == "submit"
    clashes: list[str] = []
    with sitting.transaction():
        # Only now, since what kept the transaction waiting may have been a reissue.
        fields, edition = current_state().papers.form(candidate)
        posted = saving.posted_boxes(request.form, fields)
        reissued = request.form.get("edition") != edition
        submission = saving.repeated(sitting, candidate.id, once, posted) if submitting else None
        accepted = submission or may_answer(sitting, candidate)
        if accepted and submission is None:
            _, clashes = saving.save(sitting, candidate.id, posted, reissued)
            if submitting and not clashes and not reissued:
                submission = saving.submit(sitting, candidate.id, once)
    if submission:
        return redirect(url_for(".receipt", token=token, code=submission.receipt), 303)
    if not accepted:
        if phase(sitting, candidate.id) == "waiting":
            abort(403, "The exam has not opened yet.")
        hand_in_if_closed(sitting, candidate)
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
    candidate, state = holder(token), current_state()
    sitting, form = state.sitting, request.form
    fields, edition = state.papers.form(candidate)
    posted, is_old_page = saving.posted_boxes(form, fields), form.get("edition", edition) != edition

    def keep() -> tuple[Window, dict[str, Held], list[str]] | None:
        theirs = may_answer(sitting, candidate)
        return theirs and (theirs, *saving.save(sitting, candidate.id, posted, is_old_page))

    theirs, held, clashes = state.commits.make(keep) or abort(403, "Answers are not being accepted.")
    boxes = {}
    for label in fields.keys() & {*held, *(name.removeprefix(saving.SEEN) for name in form)}:
        box = held.get(label, Held())
        if label in posted or box.sequence != saving.seen(form, label):
            note = fields[label].note(box.text, theirs.exam.marking.rules)._asdict()
            boxes[label] = {**box._asdict(), "clash": label in clashes, "note": note}
    return jsonify(boxes=boxes, edition=edition, **_time_allowed(theirs))


@pages.get("/<token>/receipt/<code>")
def receipt(token: str, code: str) -> ResponseReturnValue:
    candidate, sitting = holder(token, PAGE_COST), current_state().sitting
    hand_in_if_closed(sitting, candidate)
    theirs = (submission for submission in sitting.submissions.of(candidate.id) if submission.receipt == code)
    return _receipt(token, candidate, next(theirs, None) or abort(404, "You have no such receipt."))


@pages.get("/<token>/<any(paper, crib, feedback):kind>.pdf")
def document(token: str, kind: str) -> ResponseReturnValue:
    candidate, sitting = holder(token, DOCUMENT_COST), current_state().sitting
    if not has_results(sitting, candidate) and not (kind == "paper" and may_answer(sitting, candidate)):
        abort(403, "That document is not available now.")
    hand_in_if_closed(sitting, candidate)
    return documents.download(f"{kind}.pdf", documents.candidates_pdf(sitting, candidate, kind))


def _seconds_until(moment: datetime | None) -> float | None:
    return None if moment is None else max(0, round((moment - datetime.now(UTC)).total_seconds(), 1))


def _time_allowed(theirs: Window) -> dict[str, object]:
    """The seconds that they have left, and the instruction that says until when."""
    exam, closes, _ = theirs
    if closes is None or exam.online.closes is None:
        return {"seconds": None, "until": ""}
    more = round((closes - exam.online.closes).total_seconds() / 60)
    extra = f", which is {counted(more, 'minute')} after the usual time" if more > 0 else ""
    until = f"You may answer until {local_time(exam, closes, day=True)}{extra}."
    return {
        "seconds": _seconds_until(closes),
        "until": f"{until} Whatever is saved then is handed in for you.",
    }


def _holding() -> ResponseReturnValue:
    text = "This page will load it by itself in a few seconds."
    wait = str(secrets.choice(_TRY_AGAIN))
    page = render_template("message.html", title=_NOT_READY, text=text)
    return page, 503, {"Refresh": wait, "Retry-After": wait}


def _paper(
    token: str, candidate: Candidate, clashing: Mapping[str, str] | None = None, reissued: bool = False
) -> bytes:
    """`clashing` holds texts that were posted but not kept, since their boxes had changed elsewhere."""
    state, clashing = current_state(), clashing or {}
    sitting, rules = state.sitting, state.rules
    paper, (fields, edition) = state.papers.with_form(candidate)
    drafts, submissions = sitting.drafts.of(candidate.id), sitting.submissions.of(candidate.id)

    root = request.script_root

    def control(label: str) -> bytes:
        if label not in drafts:
            return _untouched(fields[label], rules, root).replace(_ANY_TOKEN, token.encode())
        held = Held(drafts[label].text, drafts[label].sequence)
        return fields[label].control(clashing.get(label) or held.text, rules, held=held, token=token).encode()

    page = render(
        "candidate/paper.html",
        token,
        candidate,
        instructions=paper.instructions,
        titles=[section.title for section in paper.sections],
        **_time_allowed(window(sitting, candidate.id)),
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
    return interleaved(page.encode().split(b"<gap></gap>"), (x.filled(control) for x in paper.sections))


@lru_cache(maxsize=1024)  # a class opens its papers at once, and they have the same boxes
def _untouched(field: Field, rules: Rules, _root: str) -> bytes:
    """`_root` is the start of the addresses in it."""
    return field.control("", rules, held=Held(), token=_ANY_TOKEN.decode()).encode()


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
    return render(
        "candidate/receipt.html",
        token,
        candidate,
        submission=submission,
        superseded=submission != _latest(submissions),
        handed_in=submission is not None and submission.once == HANDED_IN,
        rows=[
            (label, given[label], field.note(given[label], rules), own_pictures(token, given[label]))
            for label, field in state.papers.form(candidate).fields.items()
            if label in given
        ],
        refused={x: box.text for x, box in (refused or {}).items() if box.text != given.get(x, "")},
        may_answer=may_answer(sitting, candidate),
        has_results=has_results(sitting, candidate),
        sitting_id=sitting.id,
    )


def _latest(submissions: Sequence[Submission]) -> Submission | None:
    return max(submissions, key=lambda submission: (submission.at, submission.id), default=None)

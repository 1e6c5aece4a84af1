"""The queue of candidates' queries."""

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.marker.review.queries import LONGEST_QUERY, queries, reply
from cribwright.marker.review.record_decisions import check_seen, override
from cribwright.web.examiner.frame import current_results, marks_given, refusals_shown, render, tell
from cribwright.web.examiner.scripts import examiners_pictures, outcome_of_override
from cribwright.web.examiner.sign_in import session
from cribwright.web.state import current_state

pages = Blueprint("queries", __name__, url_prefix="/examiner/queries")

_MOST_SHOWN = 20


@pages.get("")
def queue() -> ResponseReturnValue:
    sitting = current_state().sitting
    seen, results, asked = sitting.decisions.latest_id(), current_results(), queries(sitting)
    boxes = {(one.id, box.label): box for one in results.candidates for box in one.boxes()}
    unanswered = [x.asked for x in asked if not x.reply]
    return render(
        "examiner/queries.html",
        results,
        unanswered=[(x, boxes.get((x.candidate, x.box))) for x in unanswered[:_MOST_SHOWN]],
        answered=[x for x in reversed(asked) if x.reply],
        pictures=examiners_pictures,
        seen=seen,
        longest_query=LONGEST_QUERY,
    )


@pages.post("")
def answer() -> ResponseReturnValue:
    """The reply and any new mark are recorded together, or neither is."""
    sitting, form, by = current_state().sitting, request.form, session().name
    with refusals_shown(form.get("reply", "")), sitting.transaction():
        asked = reply(sitting, form.get("query", 0, int), form.get("reply", ""), by)
        outcome = "The mark stands."
        if form.get("marks", "").strip():
            marks = marks_given(form["marks"])
            check_seen(sitting, asked.candidate, asked.box, form.get("seen", 0, int))
            outcome = f"It {outcome_of_override(asked.candidate, asked.box, marks)}"
            override(sitting, asked.candidate, asked.box, marks, "This answers your query.", by)
        tell(f"The query of {asked.candidate} on {asked.box} is answered. {outcome}")
    return redirect(url_for(".queue"), 303)

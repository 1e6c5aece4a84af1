"""A candidate's results, and their queries on them."""

from functools import partial

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.scans.scripts import scanned_script
from cribwright.marker.results import BoxResult
from cribwright.marker.review.queries import LONGEST_QUERY, ask, may_query, queries
from cribwright.render.documents.from_sitting import crib_of
from cribwright.render.engines.html.fragments import box_id, web_html
from cribwright.render.output.marked_scripts import can_be_returned, marked_script
from cribwright.web.candidate.access import DOCUMENT_COST, PAGE_COST, has_results, holder, render
from cribwright.web.documents import download
from cribwright.web.pictures import Shown, picture_asked_for, pictures_of, shown
from cribwright.web.state import current_state

pages = Blueprint("results", __name__, url_prefix="/c/<token>")


def results_page(token: str, candidate: Candidate) -> str:
    """Marking one candidate finds no resemblances, so none can reach their page."""
    state = current_state()
    sitting, asked = state.sitting, queries(state.sitting, candidate.id)

    def pictures(box: BoxResult) -> list[Shown]:
        url = partial(url_for, "results.picture", token=token, box=box.label)
        return [x for x in shown(pictures_of(sitting, candidate.id, box), url) if not x.whole_page]

    return render(
        "candidate/results.html",
        token,
        candidate,
        result=state.marks.of(candidate.id),
        crib=web_html(crib_of(sitting, candidate).blocks, top_heading=3),
        pictures=pictures,
        has_script=can_be_returned(scanned_script(sitting, candidate.id)),
        queries=asked,
        may_query=partial(may_query, asked),
        longest_query=LONGEST_QUERY,
    )


@pages.get("/picture")
def picture(token: str) -> ResponseReturnValue:
    return picture_asked_for(_with_results(token, 1).id)


@pages.get("/script.pdf")
def script(token: str) -> ResponseReturnValue:
    candidate, state = _with_results(token, DOCUMENT_COST), current_state()
    scanned = scanned_script(state.sitting, candidate.id)
    if not (scanned and can_be_returned(scanned)):
        abort(404, "There is no scanned script of yours.")
    return download("script.pdf", marked_script(state.sitting, scanned, state.marks.of(candidate.id)))


@pages.post("/query")
def query(token: str) -> ResponseReturnValue:
    candidate, state, label = _with_results(token, PAGE_COST), current_state(), request.form.get("label", "")
    if label not in state.papers.form(candidate).fields:
        abort(400, "Your paper has no such box.")
    try:
        ask(state.sitting, candidate.id, label, request.form.get("text", ""))
    except InputError as fault:
        abort(400, str(fault))
    return redirect(url_for("candidate.page", token=token, _anchor=box_id(label)), 303)


def _with_results(token: str, cost: int) -> Candidate:
    candidate = holder(token, cost)
    return (
        candidate if has_results(current_state().sitting, candidate) else abort(403, "Results are not out.")
    )

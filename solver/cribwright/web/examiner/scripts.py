"""The examiner's pages for one candidate's script, overriding its marks, and voiding a box."""

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import HANDED_IN, is_unsubmitted
from cribwright.marker.results import BoxResult
from cribwright.marker.review.record_decisions import clear, override, void
from cribwright.render.documents.from_sitting import crib_of
from cribwright.render.engines.html.fragments import web_html
from cribwright.web.examiner.frame import current_results, marks_given, refusals_shown, render, tell
from cribwright.web.examiner.sign_in import session
from cribwright.web.state import current_state

pages = Blueprint("scripts", __name__, url_prefix="/examiner")


@pages.get("/candidate")
def script() -> ResponseReturnValue:
    state, candidate, results = current_state(), _candidate(), current_results()
    sitting = state.sitting
    submissions, drafts = sitting.submissions.of(candidate.id), sitting.drafts.of(candidate.id)
    return render(
        "examiner/script.html",
        results,
        candidate=candidate,
        result=next((x for x in results.candidates if x.id == candidate.id), None) or abort(404),
        link=state.link(sitting.roster.token(candidate.id)),
        submissions=submissions,
        handed_in=HANDED_IN,
        drafts=drafts if is_unsubmitted(drafts, submissions) else {},
        crib=web_html(crib_of(sitting, candidate).blocks, top_heading=3),
    )


@pages.post("/candidate")
def override_mark() -> ResponseReturnValue:
    sitting, candidate, label, by = (
        current_state().sitting,
        _candidate(),
        request.form["label"],
        session().name,
    )
    with refusals_shown():
        if request.form.get("do") == "clear":
            tell(f"{clear(sitting, candidate.id, label, by)} is marked automatically again.")
        else:
            marks, note = marks_given(request.form.get("marks", "")), request.form.get("note", "").strip()
            tell(f"{override(sitting, candidate.id, label, marks, note, by)} now has {marks:g}.")
    return redirect(url_for(".script", id=candidate.id), 303)


def _candidate() -> Candidate:
    found = current_state().sitting.roster.find(request.args.get("id", ""))
    return found or abort(404, "There is no such candidate.")


@pages.get("/void")
def boxes() -> ResponseReturnValue:
    results = current_results()
    found: dict[tuple[int, str, str], BoxResult] = {}
    for question in (question for x in results.candidates for question in x.questions):
        for box in question.boxes:
            found.setdefault((question.number, question.problem_id, box.label), box)
    log = current_state().sitting.decisions.all()
    voided = {(x.problem, x.box): x.action == "void" for x in log if x.action in ("void", "unvoid")}
    rows = [(place[:2], box, voided.get(place[1:], False)) for place, box in found.items()]
    return render("examiner/void.html", results, rows=rows)


@pages.post("/void")
def void_box() -> ResponseReturnValue:
    form, undo = request.form, request.form.get("do") == "restore"
    with refusals_shown():
        note = form.get("note", "").strip()
        label = void(
            current_state().sitting, form["label"], form.get("problem", ""), note, session().name, undo
        )
        tell(f"{label} is marked again." if undo else f"{label} is void: everybody present has its marks.")
    return redirect(url_for(".boxes"), 303)

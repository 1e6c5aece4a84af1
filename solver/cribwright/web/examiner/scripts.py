"""The examiner's pages for one candidate's script, overriding its marks, and voiding a box."""

from functools import partial

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import HANDED_IN, closing, is_unsubmitted
from cribwright.marker.results import BoxResult, Ruling
from cribwright.marker.review.record_decisions import check_seen, clear, override, void
from cribwright.render.documents.from_sitting import crib_of
from cribwright.render.engines.html.fragments import box_id, web_html
from cribwright.web.examiner.frame import (
    ACCESS_CHANGES,
    current_results,
    marks_given,
    refusals_shown,
    render,
    results_unless_busy,
    tell,
)
from cribwright.web.examiner.sign_in import session
from cribwright.web.pictures import Shown, picture_asked_for, pictures_of, shown
from cribwright.web.state import current_state

pages = Blueprint("scripts", __name__, url_prefix="/examiner")


@pages.get("/candidate")
def script() -> ResponseReturnValue:
    state, candidate = current_state(), _candidate()
    sitting = state.sitting
    seen, results = sitting.decisions.latest_id(), results_unless_busy()
    submissions, drafts = sitting.submissions.of(candidate.id), sitting.drafts.of(candidate.id)
    return render(
        "examiner/script.html",
        results,
        candidate=candidate,
        result=state.marks.of(candidate.id),
        closes=closing(sitting, candidate.id),
        link=state.link(sitting.roster.token(candidate.id)),
        submissions=submissions,
        handed_in=HANDED_IN,
        drafts=drafts if is_unsubmitted(drafts, submissions) else {},
        pictures=examiners_pictures,
        log=[x for x in sitting.decisions.of(candidate.id) if x.candidate or x.action in ACCESS_CHANGES],
        seen=seen,
        crib=web_html(crib_of(sitting, candidate).blocks, top_heading=3),
    )


def examiners_pictures(candidate_id: str, box: BoxResult) -> list[Shown]:
    url = partial(url_for, "scripts.picture", id=candidate_id, box=box.label)
    return shown(pictures_of(current_state().sitting, candidate_id, box), url)


@pages.get("/picture")
def picture() -> ResponseReturnValue:
    return picture_asked_for(_candidate().id)


@pages.post("/candidate")
def override_mark() -> ResponseReturnValue:
    sitting, candidate, form, by = current_state().sitting, _candidate(), request.form, session().name
    label, note = form["label"], form.get("note", "").strip()
    with refusals_shown(note), sitting.transaction():
        if "seen" in form:
            check_seen(sitting, candidate.id, label, form.get("seen", 0, int))
        if form.get("do") == "clear":
            tell(f"{clear(sitting, candidate.id, label, by)} is marked automatically again.")
        else:
            marks = marks_given(form.get("marks", ""))
            outcome = outcome_of_override(candidate.id, label, marks)
            tell(f"{override(sitting, candidate.id, label, marks, note, by)} {outcome}")
    return redirect(url_for(".script", id=candidate.id, at=label, _anchor=box_id(label)), 303)


def outcome_of_override(candidate_id: str, label: str, marks: float) -> str:
    """Ask before recording it, so that no marks are cached from a transaction that may yet fail."""
    if any((x.label, x.code) == (label, Ruling.VOID) for x in current_state().marks.of(candidate_id).boxes()):
        return f"is void, so it keeps full marks. Your {marks:g} applies if the box is restored."
    return f"now has {marks:g}."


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
    place = form.get("problem", "") + form["label"]
    return redirect(url_for(".boxes", at=place, _anchor=box_id(place)), 303)

"""The examiner's pages for single answers: the review queue, overrides and voided boxes."""

import json
import re
from itertools import groupby

from flask import Blueprint, abort, jsonify, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import HANDED_IN, is_unsubmitted
from cribwright.marker.results import BoxResult, Ruling
from cribwright.marker.review.queue import Case, review_queue
from cribwright.marker.review.record_decisions import Award, clear, decide, override, void
from cribwright.render.documents.from_sitting import crib_of
from cribwright.render.engines.html.fragments import web_html
from cribwright.web.examiner import current_results, refusals_shown, render, tell
from cribwright.web.prompts import prompt_of
from cribwright.web.sign_in import session
from cribwright.web.state import current_state

pages = Blueprint("reviewing", __name__, url_prefix="/examiner")

_CASES_A_PAGE = 50


@pages.get("/review")
def queue() -> ResponseReturnValue:
    """One box at a time, since a decision on it may settle those that follow from it."""
    results = current_results()
    groups = [list(cases) for _, cases in groupby(review_queue(results), _box_of)]
    asked = request.args.get("box"), request.args.get("problem"), False
    chosen = next((cases for cases in groups if _box_of(cases[0]) == asked), groups[0] if groups else [])
    prompt = None
    if chosen:
        first = chosen[0]
        prompt = prompt_of(current_state().sitting.papers.of(first.candidates[0]), first.box.label)
    return render(
        "review.html", results, groups=groups, chosen=chosen, cases=chosen[:_CASES_A_PAGE], prompt=prompt
    )


def _box_of(case: Case) -> tuple[str, str, bool]:
    return case.box.label, case.problem_id, case.box.code is Ruling.AWAITS_EARLIER


@pages.post("/review")
def decide_case() -> ResponseReturnValue:
    if request.accept_mimetypes.best == "application/json":
        try:
            return jsonify(marks=_decide())
        except InputError as fault:
            abort(400, str(fault).splitlines()[0])
    with refusals_shown():
        _decide()
    return redirect(url_for(".queue", box=request.form["label"], problem=request.form.get("problem")), 303)


def _decide() -> float | None:
    """Gives the marks, as they were logged."""
    form, sitting = request.form, current_state().sitting
    try:
        # As JSON, because a form would change the new lines in the text that the marks are tied to.
        typed, candidates = str(json.loads(form["typed"])), [str(x) for x in json.loads(form["candidates"])]
        points = tuple(map(int, form.getlist("points")))
    except (ValueError, TypeError):
        abort(400, "The form was damaged. Load the page again.")
    given = form.get("give", form.get("marks", "")).strip()
    if not candidates or not (given or points):
        raise InputError("Tick a point or give a mark. For no marks, give 0.")
    marks, label = _marks(given) if given else None, form["label"]
    note, ticked = form.get("note", "").strip(), () if marks == 0 else points
    decide(sitting, [Award(x, label, typed, marks, ticked, note) for x in candidates], session().name)
    return next(
        x.marks for x in reversed(sitting.decisions.of(candidates[0])) if x.box == label and x.candidate
    )


def _marks(text: str) -> float:
    if not re.fullmatch(r"[0-9]{1,6}([.,][0-9]{0,2})?|[.,][0-9]{1,2}", text.strip()):
        raise InputError(f"'{text[:20]}' is not a mark. Give a number such as 2 or 1.5.")
    return float(text.replace(",", "."))


@pages.get("/candidate")
def script() -> ResponseReturnValue:
    state, candidate, results = current_state(), _candidate(), current_results()
    sitting = state.sitting
    submissions, drafts = sitting.submissions.of(candidate.id), sitting.drafts.of(candidate.id)
    return render(
        "script.html",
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
            marks, note = _marks(request.form.get("marks", "")), request.form.get("note", "").strip()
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
    return render("void.html", results, rows=rows)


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

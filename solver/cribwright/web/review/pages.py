"""The review queue."""

import json
from itertools import groupby

from flask import Blueprint, abort, jsonify, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.errors import InputError
from cribwright.marker.results import Ruling
from cribwright.marker.review.queue import Case, review_queue
from cribwright.marker.review.record_decisions import Award, decide
from cribwright.web.examiner.frame import current_results, marks_given, refusals_shown, render
from cribwright.web.examiner.sign_in import session
from cribwright.web.review.prompts import prompt_of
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
        "review/cases.html",
        results,
        groups=groups,
        chosen=chosen,
        cases=chosen[:_CASES_A_PAGE],
        prompt=prompt,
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
    marks, label = marks_given(given) if given else None, form["label"]
    note, ticked = form.get("note", "").strip(), () if marks == 0 else points
    decide(sitting, [Award(x, label, typed, marks, ticked, note) for x in candidates], session().name)
    return next(
        x.marks for x in reversed(sitting.decisions.of(candidates[0])) if x.box == label and x.candidate
    )

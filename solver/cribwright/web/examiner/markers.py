"""The examiner's page for the team: markers' links, anonymity, second marking and its differences."""

from collections import Counter

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.marker.review.second_marking import means, pairs
from cribwright.web.examiner.frame import current_results, refusals_shown, render, tell
from cribwright.web.examiner.sign_in import session
from cribwright.web.state import current_state

pages = Blueprint("markers", __name__, url_prefix="/examiner/markers")


@pages.get("")
def team() -> ResponseReturnValue:
    state, results = current_state(), current_results()
    log, marked = state.sitting.decisions.all(), Counter[str]()
    for mean in means(results, log):
        marked[mean.by] += mean.answers
    return render(
        "examiner/markers.html",
        results,
        team=state.team,
        address=state.address,
        marked=marked,
        twice=sorted(pairs(results, log), key=lambda pair: -abs(pair.difference)),
    )


@pages.post("")
def change_team() -> ResponseReturnValue:
    team, form, by = current_state().team, request.form, session().name
    with refusals_shown():
        if form.get("do") == "arrange":
            percentage = form.get("second_marking", -1, int)
            team.arrange(anonymous="anonymous" in form, second_marking=percentage, by=by)
            tell("Saved. It applies to each page of cases that is loaded from now on.")
        elif form.get("do") == "revoke":
            team.revoke(form["name"], by)
            tell(f"The link of {form['name']} no longer works. Their marks stand.")
        else:
            marker = team.appoint(form.get("name", ""), form.getlist("questions", int), by)
            tell(f"Send {marker.name} their link, which is below.")
    return redirect(url_for(".team"), 303)

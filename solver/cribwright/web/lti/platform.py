"""The examiner's page for the platform: its activity, its students, and the totals owed to its gradebook."""

from collections import Counter

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.errors import InputError
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.lti import activities, students, totals
from cribwright.exchange.lti.registration import stored_platform
from cribwright.web.examiner.frame import current_results, refusals_shown, render, tell
from cribwright.web.state import current_state

pages = Blueprint("platform", __name__, url_prefix="/examiner/platform")

_WORST_FIRST = ("failed", "unmatched", "pending", "to send", "sent", "absent")


@pages.app_template_global()
def platform_alerts() -> int | None:
    """How many things there need the examiner, for the bar of every page. None if there is no platform."""
    sitting = current_state().sitting
    if stored_platform(sitting) is None:
        return None
    return students.count_waiting(sitting) + totals.count_failed(sitting)


@pages.get("")
def page() -> ResponseReturnValue:
    results, sitting = current_results(), current_state().sitting
    standings = sorted(totals.standings(sitting, results), key=lambda x: _WORST_FIRST.index(x.state))
    return render(
        "lti/platform.html",
        results,
        platform=stored_platform(sitting) or abort(404, "No platform is registered. See `cribwright lti`."),
        opened=activities.opened_activities(sitting),
        linked=activities.linked_activity(sitting),
        unmatched=[student for student in students.all_students(sitting) if not student.candidate],
        newcomers=students.admits_newcomers(sitting),
        standings=standings,
        states=Counter(standing.state for standing in standings),
        sending=totals.may_send(sitting),
    )


@pages.post("")
def act() -> ResponseReturnValue:
    with refusals_shown():
        tell(*_done(current_state().sitting, request.form.get("do", "")))
    return redirect(url_for(".page"), 303)


def _done(sitting: Sitting, action: str) -> list[str]:
    user = request.form.get("user", "")
    match action:
        case "link":
            activity = activities.link(sitting, request.form.get("activity", 0, type=int))
            return [f"The exam is linked to {activity}."]
        case "fetch":
            return students.fetch_class(sitting)
        case "admit" | "bar":
            return [students.set_newcomers(sitting, action == "admit")]
        case "match":
            if not (candidate := request.form.get("candidate", "").strip()):
                raise InputError("Type the id of the candidate who this student is.")
            return [str(students.match_by_hand(sitting, user, candidate))]
        case "unmatch":
            return [str(students.match_by_hand(sitting, user, None))]
        case "issue":
            return [str(students.issue_by_hand(sitting, user))]
        case "retry":
            totals.hurry(sitting)
            return [
                "The failed totals are being sent again. Load this page in a moment to see how they fared."
            ]
    abort(400, "That cannot be done here.")

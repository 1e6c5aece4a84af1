"""The examiner's controls for the day: more time, reopening, new links, and moving a submission."""

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.errors import InputError
from cribwright.exam.amend.access import extend, meant_by, reopen, replace_link
from cribwright.exam.amend.moves import move_submission, submission_meant
from cribwright.exchange.outbound.links import write_links
from cribwright.web.examiner.frame import refusals_shown, tell
from cribwright.web.examiner.sign_in import session
from cribwright.web.state import current_state

pages = Blueprint("amending", __name__, url_prefix="/examiner")


@pages.post("/access")
def change_access() -> ResponseReturnValue:
    """From the Class page, or with `id` in the address from a candidate's own."""
    state, form, own = current_state(), request.form, request.args.get("id")
    sitting, action, note, by = state.sitting, form.get("do"), form.get("note", "").strip(), session().name
    with refusals_shown():
        whose = sitting.roster.get(own).id if own else meant_by(sitting, form.get("candidate", ""))
        if action in ("extend", "take-back"):
            tell(*extend(sitting, whose, _minutes(), note, by, undo=action == "take-back"))
        elif action == "reopen":
            tell(*reopen(sitting, whose, _minutes(), note, by))
        elif action != "relink":
            abort(400, "The form was damaged. Load the page again.")
        elif not form.get("sure"):
            raise InputError("Tick the box to say that the old link should stop working.")
        else:
            lines = replace_link(sitting, whose, note, by)
            tell(*lines, state.link(sitting.roster.token(whose)) if whose else "Download links.csv for them.")
            write_links(sitting)
    return redirect(url_for("scripts.script", id=own) if own else url_for("examiner.overview"), 303)


def _minutes() -> float:
    text = request.form.get("minutes", "").strip()
    try:
        return float(text or 0)
    except ValueError:
        raise InputError(f"'{text[:20]}' is not a number of minutes.") from None


@pages.post("/move")
def move() -> ResponseReturnValue:
    sitting, form = current_state().sitting, request.form
    with refusals_shown():
        submission, whose = (
            submission_meant(sitting, form["receipt"]),
            sitting.roster.meant_by(form["candidate"]),
        )
        tell(*move_submission(sitting, submission, whose.id, form.get("note", "").strip(), session().name))
    return redirect(url_for("scripts.script", id=request.args.get("id")), 303)

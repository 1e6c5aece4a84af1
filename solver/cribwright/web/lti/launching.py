"""The three public LTI routes. They alone take posts from another site."""

from __future__ import annotations

import threading
from typing import TYPE_CHECKING

from flask import (
    Blueprint,
    Response,
    abort,
    current_app,
    jsonify,
    make_response,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue

from cribwright.errors import CribwrightError
from cribwright.exchange.lti import LaunchError, PlatformError, require_extra
from cribwright.exchange.lti.activities import find_opened, note_opened
from cribwright.exchange.lti.messages import Activity, Member
from cribwright.exchange.lti.registration import Platform, Tool, stored_platform, stored_tool
from cribwright.exchange.lti.students import candidate_for
from cribwright.web.examiner import sign_in
from cribwright.web.state import current_state

if TYPE_CHECKING:
    from cribwright.exchange.lti.launches import Launches

pages = Blueprint("lti", __name__, url_prefix="/lti")

_LOGIN_FIELDS = ("iss", "login_hint", "lti_message_hint", "client_id", "lti_deployment_id")
# The one page that may be framed. It holds a link, and nothing about the exam.
_FRAMED_POLICY = "default-src 'none'; style-src 'self'; font-src 'self'; img-src 'self'; base-uri 'none'"
_making = threading.Lock()


@pages.get("/keys")
def keys() -> ResponseReturnValue:
    tool = _tool()
    from cribwright.exchange.lti.keys import public_jwk

    return jsonify(keys=[public_jwk(tool.private_key)])


@pages.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    tool, platform = _tool(), _platform()
    from cribwright.exchange.lti.launches import STATE_LIFE

    asked = {name: request.values[name] for name in _LOGIN_FIELDS if name in request.values}
    if request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame"):
        # Browsers withhold cookies in another site's frame, and no page of the exam may be framed.
        page = render_template("lti/framed.html", again=url_for(".login", **asked))  # type: ignore[arg-type]
        return page, {"Content-Security-Policy": _FRAMED_POLICY}
    state, onward = _launches().begin(tool, platform, asked)
    response = redirect(onward, 303)
    # The platform's post comes from another site, and only SameSite=None lets a cookie go with it.
    response.set_cookie(
        _cookie(state), "1", STATE_LIFE, path=url_for(".launch"), secure=True, httponly=True, samesite="None"
    )
    return response


@pages.post("/launch")
def launch() -> ResponseReturnValue:
    _tool()
    state = request.form.get("state", "")
    if "error" in request.form:
        reason = request.form.get("error_description") or request.form["error"]
        raise LaunchError(
            f"The platform would not sign you in ({reason[:200]}). Sign in there, and try again."
        )
    if "id_token" not in request.form:
        raise LaunchError("This is not an LTI 1.3 launch. The tool's LTI version must be set to 1.3.")
    if _cookie(state) not in request.cookies:
        raise LaunchError(
            "This launch has been used, has expired, or began in another browser. Go back to your course, "
            "and open the activity again. If this goes on, allow this site's cookies."
        )
    member, activity = _launches().finish(_platform(), state, request.form["id_token"])
    response = _for_teacher(member, activity) if member.role == "teacher" else _for_student(member, activity)
    response.delete_cookie(_cookie(state), path=url_for(".launch"), secure=True, samesite="None")
    return response


@pages.errorhandler(LaunchError)
def refused(error: LaunchError) -> ResponseReturnValue:
    return render_template("message.html", title="The exam was not opened", text=str(error)), 403


@pages.errorhandler(PlatformError)
def unchecked(error: PlatformError) -> ResponseReturnValue:
    text = f"{error} Open the activity again in a minute. If this goes on, tell the examiner."
    return render_template("message.html", title="The launch could not be checked", text=text), 502


def _for_student(member: Member, activity: Activity) -> Response:
    sitting = current_state().sitting
    opened = find_opened(sitting, activity)
    if not opened or not opened.is_linked:
        raise LaunchError("This activity, in this course, does not lead to the exam that is being held here.")
    if member.role != "student":
        raise LaunchError("Only the course's own students and teachers may open this exam.")
    if (candidate := candidate_for(sitting, member)) is None:
        raise LaunchError(
            "No paper has been matched to you yet. Tell the examiner, who now has your name on the Platform "
            "page, and then open the activity again."
        )
    return make_response(redirect(url_for("candidate.page", token=sitting.roster.token(candidate)), 303))


def _for_teacher(member: Member, activity: Activity) -> Response:
    opened = note_opened(current_state().sitting, activity, str(member))
    if not opened.is_linked:
        return make_response(render_template("lti/unlinked.html", opened=opened), 403)
    # Not a redirect: that would still count as the platform's request, and go without the examiner's cookie.
    onward = url_for("examiner.overview")
    response = make_response(
        render_template("lti/entering.html", onward=onward), {"Refresh": f"0; url={onward}"}
    )
    sign_in.admit(response, member.name or member.email or f"Teacher {member.user}")
    return response


def _cookie(state: str) -> str:
    return f"lti-{state}"


def _tool() -> Tool:
    tool = stored_tool(current_state().sitting) or abort(404, "This exam is not set up for LTI.")
    try:
        require_extra()
    except CribwrightError as error:
        abort(503, str(error))
    return tool


def _platform() -> Platform:
    return stored_platform(current_state().sitting) or abort(404, "The examiner has registered no platform.")


def _launches() -> Launches:
    from cribwright.exchange.lti.launches import Launches

    with _making:
        launches: Launches = current_app.extensions.get("launches") or Launches()
        current_app.extensions["launches"] = launches
    return launches

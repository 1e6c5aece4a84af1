"""Signing the examiner in and out, and keeping everybody else away from /examiner."""

import hmac
import re

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response

from cribwright.marker.review.team import LONGEST_NAME
from cribwright.web.examiner.sessions import Session
from cribwright.web.serving.rate_limits import LARGEST_UPLOAD
from cribwright.web.state import current_state

pages = Blueprint("sign_in", __name__, url_prefix="/examiner")


def check() -> ResponseReturnValue | None:
    """Runs before every request, so that a new page under /examiner cannot be left open by mistake."""
    if not request.path.startswith("/examiner") or request.endpoint in (None, "sign_in.sign_in"):
        return None
    g.session = current_state().sessions.find(request.cookies.get(_cookie_name(), ""))
    if g.session is None:
        if request.method != "POST" and request.accept_mimetypes.best != "application/json":
            return redirect(url_for("sign_in.sign_in"), 303)
        abort(403, "You are not signed in. Open the examiner's page, sign in, and try again.")
    if request.endpoint == "examiner.upload":
        request.max_content_length = LARGEST_UPLOAD
    if request.method == "POST" and not _same(request.form.get("form_token", ""), session().form_token):
        abort(403, "The form is out of date. Go back, load the page again, and try once more.")
    return None


def session() -> Session:
    signed_in: Session = g.session
    return signed_in


@pages.route("/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    state = current_state()
    if request.method != "POST":
        return render_template("examiner/sign_in.html", refused=False)
    if not _same(_letters(request.form.get("secret", "")), _letters(state.secret)):
        state.failures_limit.spend(request.remote_addr or "")
        return render_template("examiner/sign_in.html", refused=True), 403
    response = redirect(url_for("examiner.overview"), 303)
    admit(response, request.form.get("name", ""))
    return response


def admit(response: Response, name: str) -> None:
    """Sign the browser in as the examiner, with a name for the log."""
    response.set_cookie(
        _cookie_name(),
        current_state().sessions.begin(" ".join(name.split())[:LONGEST_NAME]),
        path=url_for("examiner.overview"),
        secure=_is_through_tls(),
        httponly=True,
        samesite="Strict",
    )


@pages.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    current_state().sessions.end(request.cookies[_cookie_name()])
    response = redirect(url_for("sign_in.sign_in"), 303)
    response.delete_cookie(_cookie_name(), path=url_for("examiner.overview"))
    return response


def _cookie_name() -> str:
    """A browser shares cookies among a machine's ports, and two sittings may be served at once."""
    return f"examiner-{_letters(current_state().sitting.id)[:12]}"


def _is_through_tls() -> bool:
    is_public = f"{current_state().address}/".startswith(f"https://{request.host}/")
    return is_public or request.headers.get("X-Forwarded-Proto") == "https"


def _letters(text: str) -> str:
    return re.sub(r"[\s-]", "", text.lower())


def _same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode())

"""What every request must pass and every response must carry."""

import ipaddress
import logging
import re
from collections.abc import Collection, Iterable
from typing import Any
from urllib.parse import urlsplit

from flask import Flask, Response, abort, jsonify, make_response, render_template, request
from werkzeug.exceptions import HTTPException, InternalServerError

from cribwright.web.serving.rate_limits import LARGEST_FORM

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": _POLICY,
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}
_TITLES = {
    403: "Not allowed",
    404: "There is no such page",
    413: "That is too large",
    429: "Too many requests",
    500: "The server could not do that",
}
_log = logging.getLogger(__name__)


def guard(app: Flask, address: str, names: Collection[str]) -> None:
    """`address` is the public one, if any. `names` are other names by which this machine may be called."""
    public = urlsplit(address)
    known = {name.lower() for name in ("localhost", public.hostname, *names) if name}
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_FORM, MAX_FORM_MEMORY_SIZE=LARGEST_FORM)
    app.wsgi_app = _under(public.path, app.wsgi_app)  # type: ignore[method-assign]

    @app.before_request
    def check_request() -> None:
        # A page elsewhere can point a name of its own at this machine, but not a bare IP address.
        host = _host_name(f"//{request.host}")
        if host not in known and not _is_ip_address(host):
            abort(400, "This server is not known by that name. Start it with --address to give it one.")
        # A learning platform posts its launches from its own site, and signs them.
        if request.method == "POST" and request.blueprint != "lti" and _is_from_elsewhere(public.netloc):
            abort(403, "The form came from another site.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        given = set(response.headers.keys())
        response.headers.extend([header for header in _HEADERS.items() if header[0] not in given])
        return response

    app.register_error_handler(Exception, _explain)


def _is_from_elsewhere(public_host: str) -> bool:
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    # Under our referrer policy, a browser gives the origin of our own forms as "null".
    origin = request.headers.get("Origin", "null")
    return origin != "null" and origin.partition("://")[2] not in (request.host, public_host.lower())


def _host_name(address: str) -> str:
    try:
        return (urlsplit(address).hostname or "").rstrip(".")
    except ValueError:
        return ""


def _is_ip_address(host: str) -> bool:
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return False
    return True


def _under(prefix: str, application: Any) -> Any:
    """For an address such as https://example.edu/exams, whose proxy passes the whole path on.

    A doubled slash is forgiven here, since a redirect might carry a candidate's link over plain http.
    """

    def mounted(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        path = environ["PATH_INFO"] = re.sub("//+", "/", environ.get("PATH_INFO", ""))
        if prefix and f"{path}/".startswith(f"{prefix}/"):
            environ.update(SCRIPT_NAME=prefix, PATH_INFO=path.removeprefix(prefix) or "/")
        body: Iterable[bytes] = application(environ, start_response)
        return body

    return mounted


def _explain(error: Exception) -> Response:
    if not isinstance(error, HTTPException):
        # The rule, and not the path, which holds a candidate's link.
        _log.error("%s %s failed", request.method, request.url_rule, exc_info=error)
        error = InternalServerError("Try again in a moment. If it goes on, tell the examiner.")
    status = error.code or 500
    if request.accept_mimetypes.best == "application/json":
        response = make_response(jsonify(error=error.description), status)
    else:
        title = _TITLES.get(status, error.name)
        response = make_response(render_template("message.html", title=title, text=error.description), status)
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response

"""The two applications: one for a sitting, and one for practice. Neither has the other's routes."""

from collections.abc import Collection, Sequence
from datetime import datetime
from pathlib import Path

import jinja2
from flask import Flask, Response, abort, render_template, send_file
from markupsafe import Markup

from cribwright.english import counted
from cribwright.exam.attachments import attached
from cribwright.exam.issue.deadlines import local_time
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.outbound.log import described
from cribwright.files import bundled
from cribwright.marker.messages import shown
from cribwright.render.documents.answers import key_text
from cribwright.render.engines.html.fragments import box_id, web_text
from cribwright.render.markdown import inline
from cribwright.web.candidate import pages as candidate
from cribwright.web.candidate import photographs, results
from cribwright.web.examiner import amending, markers, overview, queries, scripts, sign_in
from cribwright.web.lti import launching, platform
from cribwright.web.practice import pages as practice
from cribwright.web.practice.variants import Variants
from cribwright.web.review import pages as review
from cribwright.web.scans import confirming, placing
from cribwright.web.serving.guards import guard
from cribwright.web.state import ServerState

_FOR_CANDIDATES = (candidate, photographs, results, launching)
_FOR_THE_EXAMINER = (sign_in, overview, amending, scripts, markers, queries, platform, confirming, placing)
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".otf": "font/otf", ".svg": "image/svg+xml"}
_FONT_LIFE = 7 * 24 * 3600  # seconds


def sitting_app(state: ServerState, names: Collection[str] = ()) -> Flask:
    app = _app(state.address, names)
    app.extensions["state"] = state
    app.jinja_env.filters.update(clock=_clock, described=described)
    for module in (*_FOR_CANDIDATES, *_FOR_THE_EXAMINER):
        app.register_blueprint(module.pages)
    review.register(app)

    app.before_request(sign_in.check)

    @app.get("/")
    def front_door() -> str:
        return render_template("front_door.html")

    return app


@jinja2.pass_context
def _clock(page: jinja2.runtime.Context, moment: datetime, day: bool = False) -> str:
    return local_time(page["exam"], moment, day)


def practice_app(avoided: Sequence[Sitting] = (), address: str = "", names: Collection[str] = ()) -> Flask:
    app = _app(address, names)
    app.extensions["variants"] = Variants(avoided)
    app.extensions["limit"] = practice.new_limit()
    app.register_blueprint(practice.pages)
    return app


def _app(address: str, names: Collection[str]) -> Flask:
    templates = bundled("templates")
    app = Flask("cribwright.web", static_folder=None, template_folder=templates / "html" / "web")
    app.jinja_options = {"undefined": jinja2.StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.filters.update(
        anchor=box_id,
        attached=attached,
        counted=counted,
        marks=lambda marks: f"{marks:g}",
        markdown=lambda text: web_text(inline(text)),
        key=lambda key: web_text(key_text(key)),
        shown=shown,
        typeset=Markup,
    )
    guard(app, address, names)
    files = _assets(templates)

    @app.get("/static/<name>")
    def static(name: str) -> Response:
        path = files.get(name) or abort(404)
        return send_file(
            path, _MEDIA_TYPES[path.suffix], max_age=_FONT_LIFE if path.suffix == ".otf" else None
        )

    return app


def _assets(templates: Path) -> dict[str, Path]:
    """By name alone, so a script or style may lie beside the pages that use it."""
    own = (templates / "html" / "web").rglob("*")
    paths = (*own, templates / "html" / "blocks.css", *(templates / "fonts").iterdir())
    return {path.name: path for path in paths if path.suffix in _MEDIA_TYPES}

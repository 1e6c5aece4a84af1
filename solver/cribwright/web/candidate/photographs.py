"""Taking a candidate's photographs, and showing them back. A save then attaches each to its box."""

from flask import Blueprint, Response, abort, jsonify, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import RequestEntityTooLarge

from cribwright.exam.attachments import (
    LARGEST_PHOTOGRAPH,
    UnusablePhotograph,
    attached,
    keep_photograph,
    photograph_line,
    photograph_path,
)
from cribwright.web.candidate.access import DOCUMENT_COST, holder, may_answer
from cribwright.web.pictures import Shown
from cribwright.web.state import current_state

pages = Blueprint("photographs", __name__, url_prefix="/c/<token>/photograph")


@pages.post("")
def upload(token: str) -> ResponseReturnValue:
    candidate, state = holder(token, DOCUMENT_COST), current_state()
    if not may_answer(state.sitting, candidate):
        abort(403, "Answers are not being accepted.")
    request.max_content_length = LARGEST_PHOTOGRAPH
    try:
        file = request.files.get("photograph") or abort(400, "Choose a photograph.")
        with state.photographing.taken():
            name = keep_photograph(state.sitting, candidate.id, file.stream)
    except RequestEntityTooLarge:
        abort(413, f"That file is over {LARGEST_PHOTOGRAPH // 10**6} MB. Take a smaller picture.")
    except UnusablePhotograph as fault:
        abort(400, str(fault))
    return jsonify(line=photograph_line(name))


@pages.get("/<name>")
def photograph(token: str, name: str) -> ResponseReturnValue:
    holder(token)
    path = photograph_path(current_state().sitting, name) or abort(404)
    return Response(path.read_bytes(), mimetype="image/jpeg")


def own_pictures(token: str, typed: str) -> list[Shown]:
    return [
        Shown(url_for("photographs.photograph", token=token, name=name), f"Photograph {number}")
        for number, name in enumerate(attached(typed).photographs, start=1)
    ]

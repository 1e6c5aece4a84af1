"""Reports, feedback and other documents, as pages and as downloads."""

from collections.abc import Callable
from io import BytesIO
from pathlib import PurePath

from flask import Response, send_file
from markupsafe import Markup

from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import Results
from cribwright.marker.sitting.copying import resemblances
from cribwright.render.document import Document
from cribwright.render.documents.feedback import feedback_of
from cribwright.render.documents.from_sitting import crib_of, paper_of
from cribwright.render.documents.report import report_of
from cribwright.render.engines import to_pdf
from cribwright.render.engines.html.fragments import web_html
from cribwright.web.examiner.marks_cache import marked_afresh

_COMPOSERS: dict[str, Callable[[Sitting, Candidate], Document]] = {
    "paper": paper_of,
    "crib": crib_of,
    "feedback": feedback_of,
}
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(name: str, content: bytes) -> Response:
    response = send_file(BytesIO(content), _MEDIA_TYPES[PurePath(name).suffix], True, name)
    response.headers["Cache-Control"] = "no-store"
    return response


def candidates_pdf(sitting: Sitting, candidate: Candidate, kind: str) -> bytes:
    if kind == "paper" and (printed := sitting.paper_path(candidate)).is_file():
        return printed.read_bytes()
    return to_pdf(_COMPOSERS[kind](sitting, candidate), "typst")


def report_page(sitting: Sitting, kept: Results) -> Markup:
    """The marks that the server keeps lack only the resemblances."""
    results = Results(kept.candidates, resemblances(kept.candidates))
    return web_html(report_of(sitting, results).blocks)


def report_pdf(sitting: Sitting) -> bytes:
    return to_pdf(report_of(sitting, marked_afresh(sitting)), "typst")

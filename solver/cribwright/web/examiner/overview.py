"""The examiner's pages for the whole class: arrivals, uploads, the report, downloads and the release."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.errors import InputError
from cribwright.exam.issue.deadlines import (
    HANDED_IN,
    hand_in_saved,
    is_unsubmitted,
    last_closing,
    phase,
    release_results,
)
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.submissions import Draft, Submission
from cribwright.exchange.inbound.intake import take_in
from cribwright.exchange.outbound.marks import marks_csv, marks_xlsx, verdicts_csv
from cribwright.exchange.outbound.review_sheet import review_xlsx
from cribwright.exchange.tabular.sources import Upload
from cribwright.marker.results import CandidateResult, Results
from cribwright.web import documents
from cribwright.web.examiner.frame import current_results, refusals_shown, render, tell
from cribwright.web.examiner.marks_cache import marked_afresh
from cribwright.web.examiner.sign_in import session
from cribwright.web.state import current_state

pages = Blueprint("examiner", __name__, url_prefix="/examiner")

_MARK_SHEETS: dict[str, Callable[[Results], bytes]] = {
    "marks.csv": marks_csv,
    "marks.xlsx": marks_xlsx,
    "verdicts.csv": verdicts_csv,
    "review.xlsx": lambda results: review_xlsx(current_state().sitting.id, results, {}),
}
_ARRIVALS_SHOWN = 8


class Row(NamedTuple):
    result: CandidateResult
    latest: Submission | None
    saved: int  # boxes with something in them
    unsubmitted: bool

    @property
    def state(self) -> str:
        return "writing" if self.unsubmitted else "submitted" if self.latest else "nothing"


@pages.get("")
def overview() -> ResponseReturnValue:
    results, sitting = current_results(), current_state().sitting
    submissions, drafts = sitting.submissions.all(), sitting.drafts.all()
    rows = [
        _row(result, submissions.get(result.id, []), drafts.get(result.id, {}))
        for result in results.candidates
    ]
    arrivals = sorted((x for theirs in submissions.values() for x in theirs), key=lambda x: -x.id)
    return render(
        "examiner/overview.html",
        results,
        rows=rows,
        states=Counter(row.state for row in rows),
        arrivals=arrivals[:_ARRIVALS_SHOWN],
        handed_in=HANDED_IN,
        closes=last_closing(sitting),
        phases={phase(sitting, x) for x in (rows[0].result.id, *sitting.exam.online.extra_minutes)},
        released=sitting.decisions.released(),
        downloads=[*_MARK_SHEETS, "report.pdf", "links.csv"],
    )


def _row(result: CandidateResult, submissions: Sequence[Submission], drafts: Mapping[str, Draft]) -> Row:
    saved = sum(bool(draft.text.strip()) for draft in drafts.values())
    return Row(result, submissions[-1] if submissions else None, saved, is_unsubmitted(drafts, submissions))


@pages.post("/upload")
def upload() -> ResponseReturnValue:
    sitting = current_state().sitting
    files = [Upload(x.filename, x.read()) for x in request.files.getlist("sheets") if x.filename]
    encoding, sheet = (request.form.get(name, "").strip() or None for name in ("encoding", "sheet"))
    with refusals_shown():
        if not files:
            raise InputError("Choose a file to upload.")
        hand_in_saved(sitting)
        tell(*take_in(sitting, files, encoding=encoding, sheet=sheet, by=session().name))
    return redirect(url_for(".overview"), 303)


@pages.post("/results")
def change_results() -> ResponseReturnValue:
    """Release them, withhold them, or first hand in what is only saved."""
    sitting, action = current_state().sitting, request.form.get("do")
    with refusals_shown(), sitting.transaction():
        if action == "release":
            handed_in = release_results(sitting, session().name)
            tell("Results are released. Each link now shows marks, feedback and the crib.", *handed_in)
        elif action == "withhold":
            sitting.decisions.record(Decision("withhold", by=session().name))
            tell("Results are withheld. Candidates see only their receipts.")
        elif action == "hand-in" and sitting.exam.online.closes is None:
            tell(
                *hand_in_saved(sitting, early=True)
                or ["Nobody has answers that are saved but not submitted."]
            )
        else:
            abort(400, "That cannot be done to this sitting's results.")
    return redirect(url_for(".overview"), 303)


@pages.get("/report")
def report() -> ResponseReturnValue:
    results = current_results()
    return render(
        "examiner/report.html", results, report=documents.report_page(current_state().sitting, results)
    )


@pages.get("/download/<name>")
def download(name: str) -> ResponseReturnValue:
    state = current_state()
    if name in _MARK_SHEETS:
        hand_in_saved(state.sitting)
        return documents.download(name, _MARK_SHEETS[name](marked_afresh(state.sitting)))
    if name == "report.pdf":
        hand_in_saved(state.sitting)
        return documents.download(name, documents.report_pdf(state.sitting))
    return documents.download(name, state.links_csv()) if name == "links.csv" else abort(404)

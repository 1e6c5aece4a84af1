"""The examiner's pages for the whole class: arrivals, uploads, the report, downloads and the release."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.errors import InputError
from cribwright.exam.backup.location import location_warnings
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import (
    HANDED_IN,
    SOURCE,
    closings,
    hand_in_saved,
    is_unsubmitted,
    phase,
    release_results,
)
from cribwright.exam.scans.pages import placed_pages
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Arrival
from cribwright.exchange.inbound.intake import take_in
from cribwright.exchange.outbound.links import LINKS, links_csv
from cribwright.exchange.outbound.marks import marks_csv, marks_xlsx, verdicts_csv
from cribwright.exchange.outbound.review_sheet import review_xlsx
from cribwright.exchange.tabular.sources import Upload
from cribwright.marker.results import CandidateResult, Results
from cribwright.web import documents
from cribwright.web.examiner.frame import (
    ACCESS_CHANGES,
    current_results,
    refusals_shown,
    render,
    results_unless_busy,
    tell,
)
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
_LATEST_SHOWN = 8


class Row(NamedTuple):
    candidate: Candidate
    result: CandidateResult | None  # None while the class is too busy to be marked
    latest: Arrival | None
    saved: int  # boxes with something in them
    unsubmitted: bool
    is_scanned: bool

    @property
    def state(self) -> str:
        return "writing" if self.unsubmitted else "submitted" if self.latest or self.is_scanned else "nothing"


@pages.get("")
def overview() -> ResponseReturnValue:
    state, results = current_state(), results_unless_busy()
    sitting = state.sitting
    arrivals, closes = sitting.submissions.arrivals(), closings(sitting)
    rows = list(_rows(sitting, results, arrivals))
    # Nobody is open for longer than whoever closes last, and nobody closes before the class at large.
    phases = {phase(sitting, x) for x in ("", max(closes, key=closes.__getitem__, default=""))}
    return render(
        "examiner/overview.html",
        results,
        rows=rows,
        states=Counter(row.state for row in rows),
        arrivals=arrivals[::-1][:_LATEST_SHOWN],
        changes=sitting.decisions.having(*ACCESS_CHANGES)[::-1][:_LATEST_SHOWN],
        handed_in=HANDED_IN,
        closes=closes,
        phases=phases,
        released=sitting.decisions.released(),
        downloads=[*_MARK_SHEETS, "report.pdf", LINKS],
        warnings=location_warnings(sitting.folder),
        last_backup=state.last_backup,
    )


def _rows(sitting: Sitting, results: Results | None, arrivals: Sequence[Arrival]) -> Iterator[Row]:
    marked = {result.id: result for result in results.candidates} if results else {}
    latest, progress = {x.candidate: x for x in arrivals}, sitting.drafts.progress()
    online = {x.candidate: x.received for x in arrivals if x.source == SOURCE and not x.is_for_other_numbers}
    scanned = {page.candidate for page in placed_pages(sitting)}
    for one in sitting.roster.all():
        filled, saved = progress.get(one.id, (0, None))
        if saved and one.id in online:
            is_changed = saved > online[one.id]
            unsubmitted = is_changed and is_unsubmitted(
                sitting.drafts.of(one.id), sitting.submissions.of(one.id)
            )
        else:
            unsubmitted = filled > 0
        if not one.spare or filled or one.id in latest or one.id in marked:
            yield Row(one, marked.get(one.id), latest.get(one.id), filled, unsubmitted, one.id in scanned)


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
    if action == "release":
        current_results()  # marking stores the marks as they were released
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
    return documents.download(name, links_csv(state.sitting, state.address)) if name == LINKS else abort(404)

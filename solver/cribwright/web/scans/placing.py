"""How the scans stand, and the pages that a person must assign or set aside."""

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.errors import InputError
from cribwright.exam.scans.confirmations import Confirmation, audit_outcome, record_confirmations
from cribwright.exam.scans.images import box_image, page_image
from cribwright.exam.scans.pages import (
    NEEDS_A_PERSON,
    ScannedPage,
    all_pages,
    find_page,
    has_scans,
    pages_to_read,
)
from cribwright.exam.scans.scripts import ScannedBox
from cribwright.marker.results import Ruling
from cribwright.scan.account import account_of
from cribwright.scan.assigning import add_as_working, assign, put_aside
from cribwright.web.examiner.frame import current_results, refusals_shown, render, tell
from cribwright.web.examiner.sign_in import session
from cribwright.web.scans.cards import AUDIT_SAMPLE, waiting_columns
from cribwright.web.state import current_state

pages = Blueprint("scans", __name__, url_prefix="/examiner/scans")


@pages.app_template_global()
def is_scanned() -> bool:
    return has_scans(current_state().sitting)


@pages.get("")
def overview() -> ResponseReturnValue:
    results, sitting, account = current_results(), current_state().sitting, None
    with refusals_shown():
        account = account_of(sitting) if has_scans(sitting) else None
    columns = waiting_columns(results, account.scripts) if account else {}
    return render(
        "scans/overview.html",
        results,
        account=account,
        amiss=account.having(*NEEDS_A_PERSON) if account else [],
        columns={column: len(cards) for column, cards in columns.items() if cards},
        audit=audit_outcome(sitting),
        sample=AUDIT_SAMPLE,
        unread=len(pages_to_read(sitting)),
    )


@pages.get("/image/<int:row>")
def image(row: int) -> ResponseReturnValue:
    """The whole page, or with `box` the crop of that box."""
    sitting, page = current_state().sitting, _page(row)
    reading = next((x for x in page.readings if x.label == request.args.get("box")), None)
    picture = box_image(sitting, ScannedBox("read", "", page, reading)) or page_image(sitting, page)
    try:
        return Response(picture.read(), mimetype=picture.media_type)
    except InputError:
        abort(404, "That page has no image.")


@pages.get("/page/<int:row>")
def page(row: int) -> ResponseReturnValue:
    roster = current_state().sitting.roster.all()
    return render("scans/page.html", current_results(), page=_page(row), roster=roster)


@pages.post("/page/<int:row>")
def place(row: int) -> ResponseReturnValue:
    sitting, page, form, by = current_state().sitting, _page(row), request.form, session().name
    with refusals_shown():
        if form.get("do") == "set aside":
            put_aside(sitting, page, by)
            tell(f"{page.source} is set aside.")
        else:
            candidate, number = sitting.roster.meant_by(form.get("candidate", "")), form.get("page", 0, int)
            whose = f"{candidate.id} {candidate.name}".strip()
            if form.get("do") == "working":
                add_as_working(sitting, page, candidate, by)
                tell(f"{page.source} is a continuation sheet of {whose}.", *_marked_already(candidate.id))
            elif number > 0:
                assign(sitting, page, candidate, number, by, their_copy="their_copy" in form)
                tell(f"{page.source} is page {number} of the script of {whose}.")
            else:
                raise InputError(
                    "Give the number at the foot of the page, or add it as a continuation sheet."
                )
        onward = [x for x in all_pages(sitting) if x.state in NEEDS_A_PERSON and page.state in NEEDS_A_PERSON]
        return redirect(url_for(".page", row=onward[0].id) if onward else url_for(".overview"), 303)
    return redirect(url_for(".page", row=row), 303)


def _marked_already(candidate_id: str) -> list[str]:
    """A mark that has been given stands, so nothing else would bring a late sheet before a marker."""
    boxes = current_state().marks.of(candidate_id).boxes()
    labels = [box.label for box in boxes if box.key.scheme and box.code is Ruling.DECIDED]
    return [f"Marked without it: {', '.join(labels)}. Look again in Review."] if labels else []


@pages.post("/missing")
def not_handed_in() -> ResponseReturnValue:
    """Only a person can say that a missing page held no answers."""
    sitting, candidate = current_state().sitting, request.form.get("candidate", "")
    with refusals_shown():
        account, number = account_of(sitting), request.form.get("page", 0, int)
        for printed in (x for x in account.missing.get(candidate, []) if x.page == number):
            labels = {place.label for place in printed.places} - account.scripts[candidate].boxes.keys()
            record_confirmations(sitting, [Confirmation(candidate, x, 0, "") for x in labels], session().name)
            tell(f"The boxes on page {number} of {candidate} count as blank, unless it is scanned later.")
    return redirect(url_for(".overview"), 303)


def _page(row: int) -> ScannedPage:
    found = find_page(current_state().sitting, row) if row.bit_length() < 63 else None
    return found or abort(404, "That page has been moved. Go back to Scans.")

"""Screenfuls of crops, each with its reading, for a person to accept or correct."""

import json
from collections.abc import Sequence

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.english import counted
from cribwright.errors import InputError
from cribwright.exam.scans.confirmations import (
    Confirmation,
    audit_outcome,
    last_confirmed,
    record_confirmations,
)
from cribwright.exam.scans.scripts import scanned_script, scanned_scripts
from cribwright.marker.results import Results
from cribwright.web.examiner.frame import current_results, refusals_shown, render, tell
from cribwright.web.examiner.sign_in import session
from cribwright.web.scans.cards import (
    AUDIT_SAMPLE,
    SCREENFULS,
    Card,
    audit_order,
    every_card,
    next_screenful,
    waiting_columns,
)
from cribwright.web.state import current_state

pages = Blueprint("confirming", __name__, url_prefix="/examiner/scans")

_EMPTY = "-"  # what a person types for a box with no answer in it


@pages.get("/confirm")
def confirm() -> ResponseReturnValue:
    results = current_results()
    columns = waiting_columns(results, scanned_scripts(current_state().sitting))
    asked, skip = (
        (request.args.get("box", ""), request.args.get("problem", "")),
        request.args.get("skip", 0, int),
    )
    cards = next_screenful(columns, asked, max(0, skip))
    if not cards:
        tell("No box waits to be confirmed.")
        return redirect(url_for("scans.overview"), 303)
    column = cards[0].label, cards[0].problem_id
    return _screenful(
        "confirm",
        results,
        cards,
        here=len(columns[column]),
        left=sum(map(len, columns.values())),
        skip=columns[column].index(cards[0]),
    )


@pages.get("/audit")
def audit() -> ResponseReturnValue:
    results, sitting = current_results(), current_state().sitting
    cards = audit_order(results, scanned_scripts(sitting), sitting.id)
    if not cards:
        tell("Nothing that was accepted unaided is left to audit.")
        return redirect(url_for("scans.overview"), 303)
    audited, shown = audit_outcome(sitting)[0], cards[: SCREENFULS["number"]]
    sample = min(max(AUDIT_SAMPLE, audited + len(shown)), audited + len(cards))
    return _screenful("audit", results, shown, audited=audited, sample=sample)


@pages.get("/last")
def last() -> ResponseReturnValue:
    results, sitting = current_results(), current_state().sitting
    boxes = {x[:2] for x in last_confirmed(sitting, session().name)}
    cards = [x for x in every_card(results, scanned_scripts(sitting)) if (x.candidate, x.label) in boxes]
    return _screenful("last", results, cards) if cards else redirect(url_for(".confirm"), 303)


@pages.get("/script")
def script() -> ResponseReturnValue:
    """One candidate's pages, and every box that can be put right by typing."""
    results, sitting = current_results(), current_state().sitting
    candidate = sitting.roster.find(request.args.get("id", ""))
    scanned = candidate and scanned_script(sitting, candidate.id)
    if not (candidate and scanned):
        abort(404, "No page has been scanned for that candidate.")
    cards = every_card(results, {candidate.id: scanned})
    typeable = [card for card in cards if card.cause or not card.result.key.scheme]
    return _screenful("script", results, typeable, candidate=candidate, scanned=scanned)


def _screenful(view: str, results: Results, cards: Sequence[Card], **context: object) -> str:
    return render("scans/screenful.html", results, view=view, cards=cards, **context)


@pages.post("/confirm")
def record() -> ResponseReturnValue:
    form, sitting = request.form, current_state().sitting
    view, texts = form.get("view"), [text.strip() for text in form.getlist("text")]
    try:
        shown = zip(map(json.loads, form.getlist("card")), texts, strict=True)
        given = {
            (str(who), str(label), int(side)): (offered, text) for (who, label, side, offered), text in shown
        }
    except (ValueError, TypeError):
        abort(400, "The form was damaged. Load the page again.")
    scripts = {
        who: x for who, _, _ in given if sitting.roster.find(who) and (x := scanned_script(sitting, who))
    }
    cards = {(x.candidate, x.label, x.box.side): x for x in every_card(current_results(), scripts)}
    confirmations, overtaken, passed_over = [], [], 0
    for place, (offered, text) in given.items():
        if not (card := cards.get(place)):
            continue
        is_confirmed = card.box.state == "confirmed"
        if not text and (offered is None or card.must_be_typed):
            passed_over += not is_confirmed
        elif is_confirmed and text == card.box.text:
            continue
        elif is_confirmed and text == offered:
            # An older window must not undo a correction merely by being accepted.
            overtaken.append(f"{card.candidate} {card.label}")
        else:
            audited = card.box.text if view == "audit" and not is_confirmed else None
            confirmations.append(Confirmation(*place, "" if text == _EMPTY else text, audited))
    record_confirmations(sitting, confirmations, session().name)
    if overtaken:
        tell(f"Left as they are, having been confirmed otherwise since: {', '.join(overtaken)}.")
    with refusals_shown():
        if moved := len(given.keys() - cards.keys()):
            raise InputError(
                f"Not recorded, as the pages have been moved since: {counted(moved, 'reading')}."
            )
    if view == "script":
        tell(f"Recorded {counted(len(confirmations), 'reading')}.")
        return redirect(url_for("scans.overview"), 303)
    if view == "audit":
        is_enough = audit_outcome(sitting)[0] >= AUDIT_SAMPLE
        return redirect(url_for("scans.overview" if is_enough else ".audit"), 303)
    skip = form.get("skip", 0, int) + passed_over
    return redirect(
        url_for(".confirm", box=form.get("box"), problem=form.get("problem"), skip=skip or None), 303
    )

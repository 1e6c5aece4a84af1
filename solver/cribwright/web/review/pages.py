"""Review, where cases are marked. The same pages lie under /examiner/review and under a marker's link."""

import json
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

from flask import (
    Blueprint,
    Flask,
    abort,
    g,
    get_template_attribute,
    jsonify,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue

from cribwright.errors import InputError
from cribwright.exam.store.decisions import Decision, standing
from cribwright.marker.results import Ruling
from cribwright.marker.review.added_points import AddedPoint, add_point, added_points, marks_for, ticked_in
from cribwright.marker.review.apply_decisions import reason_undecided
from cribwright.marker.review.record_decisions import (
    Award,
    Unseen,
    check_seen,
    decide,
    decision_for,
    keys_of,
    latest_on,
)
from cribwright.marker.review.second_marking import mark_again
from cribwright.web.examiner.frame import current_results, marks_given, render
from cribwright.web.examiner.sign_in import session
from cribwright.web.pictures import picture_asked_for, pictures_of, shown
from cribwright.web.review.piles import Item, Pile, piles_for, share_name
from cribwright.web.review.prompts import prompt_of
from cribwright.web.review.reviewers import identify, reviewer
from cribwright.web.state import current_state

pages = Blueprint("reviewing", __name__)

_MOST_COMMENTS = 30
_LONGEST_NOTE = 1000
_DAMAGED = "The form was damaged. Load the page again."


def register(app: Flask) -> None:
    app.register_blueprint(pages, url_prefix="/examiner/review")
    app.register_blueprint(pages, url_prefix="/m/<token>", name="marking")


@pages.url_value_preprocessor
def _take_token(_: str | None, values: dict[str, Any] | None) -> None:
    g.marker_token = (values or {}).pop("token", None)


@pages.url_defaults
def _put_token(endpoint: str, values: dict[str, Any]) -> None:
    if endpoint.startswith("marking."):
        values.setdefault("token", g.get("marker_token"))


@pages.before_request
def _identify() -> None:
    identify(g.marker_token)


@pages.errorhandler(InputError)
def _refuse(fault: InputError) -> ResponseReturnValue:
    words, status = str(fault).splitlines()[0], 409 if isinstance(fault, Unseen) else 400
    if _wants_json():
        return jsonify(error=words, seen=fault.decision.id if isinstance(fault, Unseen) else None), status
    return render_template("message.html", title="Nothing was recorded", text=words), status


@pages.get("")
def queue() -> ResponseReturnValue:
    """One box at a time, since a decision on it may settle those that follow from it."""
    state, who = current_state(), reviewer()
    log = state.sitting.decisions.all()  # before the marks, so that the page shows all that it has `seen`
    results = current_results()
    piles, start = piles_for(who, results, log), max(0, request.args.get("start", 0, int))
    pile, items = _chosen(piles, start)
    context = {
        "who": who,
        "piles": piles,
        "pile": pile,
        "unconfirmed": sum(box.code is Ruling.UNCONFIRMED for x in results.candidates for box in x.boxes()),
        "anonymous": state.team.is_anonymous,
        "seen": log[-1].id if log else 0,
        "start": start if pile and pile.view == "marked" else 0,
        **(_to_mark(pile, items, log) if pile else {}),
    }
    if who.marker:
        return render_template("review/cases.html", exam=state.sitting.exam, form_token="", **context)
    return render("review/cases.html", results, **context)


def _chosen(piles: Sequence[Pile], start: int) -> tuple[Pile | None, list[Item]]:
    """The pile that is asked for, or else the first with a share for this person."""
    asked = request.args.get("view", "waiting"), request.args.get("box"), request.args.get("problem")
    for pile in sorted(piles, key=lambda pile: pile[:3] != asked):
        is_wanted = pile.view in ("waiting", "second") or (pile.view == "marked" and pile[:3] == asked)
        if is_wanted and (items := pile.page(reviewer(), start)):
            return pile, items
    return None, []


def _to_mark(pile: Pile, items: Sequence[Item], log: Sequence[Decision]) -> dict[str, object]:
    state, label = current_state(), pile.label
    sitting, is_anonymous = state.sitting, state.team.is_anonymous
    cases = []
    for (box, _, candidates), alias, decision in items:
        added = ticked_in(decision) if decision else []
        pictures = pictures_of(sitting, candidates[0], box, is_anonymous)
        ticked = [point for point in decision.points if point < len(box.key.scheme)] if decision else []
        is_summed = decision and (ticked or added) and marks_for(box.key, ticked, added) == box.marks
        cases.append(
            {
                "box": box,
                "aliases": [state.aliases.of(one, label) for one in candidates],
                "ids": () if is_anonymous else candidates,
                "pictures": shown(pictures, partial(url_for, ".picture", case=alias, box=label)),
                "reason": reason_undecided(box),
                "decision": decision,
                "ticked": ticked,
                "added": [point.id for point in added],
                "typed_mark": f"{box.marks:g}" if decision and not is_summed else "",
            }
        )
    # A first marker's notes would give their marks away.
    noted = [] if pile.view == "second" else standing(log, label, ["mark"])
    notes = Counter(x.note for x in noted if x.note)
    return {
        "cases": cases,
        "prompt": prompt_of(sitting.papers.of(items[0].case.candidates[0]), label),
        "added": added_points(log, label, pile.problem_id),
        "comments": [note for note, _ in notes.most_common(_MOST_COMMENTS)],
    }


@pages.post("")
def decide_case() -> ResponseReturnValue:
    awards, sitting, name = _awards(), current_state().sitting, reviewer().name
    with sitting.transaction():
        if request.form.get("view") == "second":
            marks = mark_again(sitting, awards[0], name).marks
        else:
            marks, *_ = map(_checked, awards)
            decide(sitting, awards, name)
        seen = sitting.decisions.latest_id()
    return jsonify(marks=marks, seen=seen) if _wants_json() else _back()


def _awards() -> list[Award]:
    form, label = request.form, request.form["label"]
    try:
        # As JSON, because a form would change the new lines in the text that the marks are tied to.
        typed, aliases = str(json.loads(form["typed"])), [str(x) for x in json.loads(form["candidates"])]
        points = tuple(map(int, form.getlist("points")))
        on_offer = {point.id: point for point in _added(form["label"], form.get("problem", ""))}
        added = tuple(on_offer[number] for number in sorted(set(map(int, form.getlist("added")))))
    except (ValueError, TypeError, KeyError):
        abort(400, _DAMAGED)
    given, note = form.get("give", form.get("marks", "")).strip(), form.get("note", "").strip()
    if not aliases or not (given or points or added):
        raise InputError("Tick a point or give a mark. For no marks, give 0.")
    if len(note) > _LONGEST_NOTE:
        raise InputError(f"Shorten the note to {_LONGEST_NOTE:,} characters.")
    marks = _marks(given, reviewer().candidate(aliases[0], label), label) if given else None
    if "give" in form:
        points, added = (), ()
    return [
        Award(
            reviewer().candidate(x, label),
            label,
            typed,
            marks,
            () if marks == 0 else points,
            note,
            added=added,
        )
        for x in aliases
    ]


def _marks(given: str, candidate_id: str, label: str) -> float:
    """Full marks come back as the page shows them, which for two thirds is rounded."""
    key = keys_of(current_state().sitting, candidate_id).get(label)
    return key.box.marks if key and given == f"{key.box.marks:g}" else marks_given(given)


def _checked(award: Award) -> float | None:
    """Refuse it if it would replace a mark that its marker has not seen, or may not change."""
    sitting, who = current_state().sitting, reviewer()
    mine = decision_for(award, keys_of(sitting, award.candidate), who.name)
    latest = latest_on(sitting, sitting.roster.get(award.candidate).id, mine.box)
    # The same decision comes twice when the reply to the first is lost.
    if latest and latest != mine:
        if who.marker and latest.action == "override":
            raise InputError("The examiner has overridden this box, and only they can change it.")
        if "seen" in request.form or latest.by != who.name:
            check_seen(sitting, latest.candidate, mine.box, request.form.get("seen", 0, int))
    return mine.marks


@pages.post("/point")
def new_point() -> ResponseReturnValue:
    form, sitting, label = request.form, current_state().sitting, request.form["label"]
    paper = sitting.papers.of(reviewer().candidate(form["case"], label))
    question = next((x for x in paper if label in x.labelled()), None) or abort(400, _DAMAGED)
    typed = form.get("marks", "").strip().replace("−", "-")
    marks = -marks_given(typed[1:]) if typed.startswith("-") else marks_given(typed.removeprefix("+"))
    out_of = question.labelled()[label].box.marks
    add_point(sitting, label, question.problem_id, out_of, form.get("text", ""), marks, reviewer().name)
    return jsonify(added=_added_html(label, question.problem_id)) if _wants_json() else _back()


@pages.get("/news")
def news() -> ResponseReturnValue:
    """What others have done to the cases on an open page. Asking keeps hold of them."""
    state, who, args = current_state(), reviewer(), request.args
    view, label = args.get("view", ""), args.get("box", "")
    cases = dict(zip(args.getlist("case"), args.getlist("seen", int), strict=False))
    changed = {}
    for alias, seen in cases.items():
        latest = latest_on(state.sitting, who.candidate(alias, label), label)
        if latest and latest.id > seen and view != "second":
            changed[alias] = {"error": str(Unseen(latest)), "seen": latest.id}
    names = {share_name(view, alias): alias for alias in cases if view != "marked"}
    return jsonify(
        changed=changed,
        taken=[names[name] for name in state.shares.keep(who.identity, names)],
        added=_added_html(label, args.get("problem", "")) if cases else {},
        form_token="" if who.marker else session().form_token,
    )


@pages.get("/picture")
def picture() -> ResponseReturnValue:
    candidate_id = reviewer().candidate(request.args.get("case", ""), request.args.get("box", ""))
    return picture_asked_for(candidate_id, current_state().team.is_anonymous)


def _added(label: str, problem_id: str) -> list[AddedPoint]:
    return added_points(current_state().sitting.decisions.having("point", "reissue"), label, problem_id)


def _added_html(label: str, problem_id: str) -> dict[int, str]:
    macro = get_template_attribute("review/points.html", "added_point")
    return {point.id: str(macro(point, place)) for place, point in enumerate(_added(label, problem_id))}


def _wants_json() -> bool:
    return request.accept_mimetypes.best == "application/json"


def _back() -> ResponseReturnValue:
    form = request.form
    return redirect(
        url_for(".queue", view=form.get("view"), box=form["label"], problem=form.get("problem")), 303
    )

"""Practice: any problem of the bank, marked at once. Nothing is stored, and nobody signs in."""

import re
import secrets

from flask import Blueprint, abort, current_app, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from cribwright.answers.rules import DEFAULT_RULES
from cribwright.errors import DrawError
from cribwright.marker.sitting.mark_question import mark_question
from cribwright.render.document import AnswerBox
from cribwright.render.documents.data_sheet import data_sheet
from cribwright.render.documents.questions import crib_blocks, paper_blocks
from cribwright.render.engines.html.fragments import web_html
from cribwright.render.layout.measure import Measure
from cribwright.render.style import Style
from cribwright.variants.variant import Variant
from cribwright.web.candidate.saving import posted_texts
from cribwright.web.controls import Field
from cribwright.web.practice.crib_steps import first_steps, step_count
from cribwright.web.practice.variants import Variants
from cribwright.web.serving.rate_limits import RateLimit
from cribwright.working.api.problem import Problem

pages = Blueprint("practice", __name__)

_CODE = re.compile(r"[0-9a-f]{10}")
_MEASURE = Measure.of(Style())


def new_limit() -> RateLimit:
    """For each address, behind which there may be a whole class."""
    return RateLimit(burst=3000, per_second=100)


@pages.before_request
def limit_rate() -> None:
    current_app.extensions["limit"].spend(request.remote_addr or "")


@pages.get("/")
def topics() -> ResponseReturnValue:
    by_topic: dict[str, list[Problem]] = {}
    for problem in sorted(_variants().on_offer().values(), key=lambda problem: problem.title):
        for topic in problem.topics or ("other",):
            by_topic.setdefault(topic, []).append(problem)
    return render_template("practice/topics.html", topics=sorted(by_topic.items()))


@pages.get("/practice/<problem_id>")
def fresh(problem_id: str) -> ResponseReturnValue:
    return redirect(url_for(".question", problem_id=_problem(problem_id).id, code=secrets.token_hex(5)), 303)


@pages.route("/practice/<problem_id>/<code>", methods=["GET", "POST"])
def question(problem_id: str, code: str) -> ResponseReturnValue:
    """The form carries all the state: the answers, whether they are marked, and how many steps are shown."""
    variant, form = _variant(problem_id, code), request.form
    fields, action = _fields(variant), form.get("do")
    typed = posted_texts(form, fields)
    result = None
    if action == "mark" or form.get("marked"):
        result = mark_question(variant.problem, variant.inputs, variant.keys, typed)
    verdicts = {box.label: box for box in result.boxes if box.verdict != "blank"} if result else {}

    def control(box: AnswerBox) -> str:
        ticked = form.getlist(f"points:{box.label}", type=int)
        text, verdict = typed.get(box.label, ""), verdicts.get(box.label)
        return fields[box.label].control(text, DEFAULT_RULES, result=verdict, ticked=ticked)

    asked, solution = variant.question(), variant.solution()
    steps = step_count(solution)
    shown = steps if action == "all" else max(0, min(steps, form.get("shown", 0, int) + (action == "step")))
    return render_template(
        "practice/question.html",
        problem=variant.problem,
        code=code,
        marks=variant.marks,
        question=web_html(paper_blocks(asked, _MEASURE), control=control),
        data=web_html(data_sheet([asked], _MEASURE)) if asked.data else None,
        result=result,
        action=action,
        crib=web_html(crib_blocks(first_steps(solution, shown), _MEASURE)),
        shown=shown,
        steps=steps,
    )


@pages.post("/practice/<problem_id>/<code>/read")
def read(problem_id: str, code: str) -> ResponseReturnValue:
    fields = _fields(_variant(problem_id, code))
    typed = posted_texts(request.form, fields)
    return jsonify(
        {label: fields[label].note(text, DEFAULT_RULES)._asdict() for label, text in typed.items()}
    )


def _variants() -> Variants:
    variants: Variants = current_app.extensions["variants"]
    return variants


def _problem(problem_id: str) -> Problem:
    """Only by looking it up: `load_problem` would take a path, and run the file."""
    return _variants().on_offer().get(problem_id) or abort(404, "There is no such problem for practice.")


def _variant(problem_id: str, code: str) -> Variant:
    problem = _problem(problem_id)
    if not _CODE.fullmatch(code):
        abort(404)
    try:
        return _variants().of(problem, code)
    except DrawError:
        abort(404, "This problem has no variant for practice now. Try another.")


def _fields(variant: Variant) -> dict[str, Field]:
    return {key.box.label(1): Field(key.box.label(1), key.box, tuple(key.constants)) for key in variant.keys}

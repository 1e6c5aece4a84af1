"""Boxes for numbers: one or several, real or complex. The kind follows from the value and the form."""

import math
import re
from collections.abc import Sequence
from typing import Any, Literal, cast

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.api.boxes.asking import ask, caption_of, check_is_step
from cribwright.working.api.equations import put_solutions_in
from cribwright.working.data.ranges import difference, held_in
from cribwright.working.expr.entries import vector
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, common_dimension
from cribwright.working.expr.traverse import behind
from cribwright.working.model.values import Value, shape
from cribwright.working.run.asked import Asked, Routes
from cribwright.working.run.ledger import Ledger
from cribwright.working.units.number_format import FIGURES
from cribwright.working.units.parse import unit as read_unit

Form = Literal["", "polar", "any order", "any scale", "range"]
Members = Sequence[Operand | None]  # several values, or the ends of a range

_LEAST_DEGREES = 0.2  # since a share of a temperature near 0 °C would allow nothing
_OF_A_VECTOR = {
    "": "vector",
    "polar": "vector",
    "any order": "any_order",
    "any scale": "mode",
    "range": "range",
}
_WRAPS = re.compile(r"\b(?:direction|heading|azimuth|argument|phase(?! margin))", re.IGNORECASE)


def measured(
    ledger: Ledger,
    step: Quantity | Members,
    name: str,
    symbol: str,
    form: Form,
    marks: float,
    caption: str,
    also: Sequence[Operand | Members],
    routes: Routes | None,
) -> Asked:
    """A box for a step's value, or for a list of values. Its kind follows from the value and the form."""
    if form not in _OF_A_VECTOR:
        raise ProblemError(f"form is 'polar', 'any order', 'any scale' or 'range', not {form!r}.")
    side = ""
    if isinstance(step, list | tuple):
        form, side = form or "any order", _open_side(step, form)
        step = _gathered(ledger, name, symbol, step)
    elif name or symbol:
        raise ProblemError("name= and symbol= are for a list of values. A step has its own.")
    step = check_is_step(step)
    if step.free:
        put_solutions_in(ledger, step)
    if offered := ledger.offered.get(step.name):
        form, also, routes = (
            form or cast(Form, offered.form),
            (*also, *offered.also),
            routes or offered.routes,
        )
    if step.free:
        raise ProblemError(f"'{step.name}' holds a symbol, so it has no number. Ask with w.symbolic().")
    value = ledger.worked[step.name]
    asked = ask(ledger, step.name, _kind(value, form, side), marks, caption or caption_of(step.name), [])
    asked.quantity, asked.shape, asked.routes = step, shape(value), routes
    asked.form = side or ("polar" if form == "polar" or (step.style.polar and not _is_real(step)) else "")
    asked.accepted = (value, *(held_in(as_one_value(x), step.unit) for x in also))
    if also and any(shape(x) != asked.shape for x in asked.accepted):
        raise ProblemError(f"Each of also= must have as many values as '{step.name}' has.")
    if form == "range" and not side and ledger.options.exact and not step[0] < step[1]:
        raise ProblemError(f"The range '{step.name}' is empty. Give its lower end first, or use w.require().")
    ledger.latest = [asked]
    return asked


def _is_real(step: Quantity) -> bool:
    return not isinstance(step.value, complex | tuple)


def _kind(value: Value, form: Form, side: str) -> str:
    sides = shape(value)
    if len(sides) == 1 and (form != "range" or side or sides == (2,)):
        return _OF_A_VECTOR[form]
    if form in ("", "polar") and (sides or isinstance(value, complex)):
        return "matrix" if sides else "complex"
    if form:
        needs = {"polar": "a complex step", "range": "a list of two ends"}.get(form, "a vector or a list")
        raise ProblemError(f"form={form!r} is for {needs}.")
    return "numeric"


def _open_side(members: Members, form: Form) -> str:
    """Where the values lie from a range's one end. Empty if it has two, or is no range."""
    missing = [member is None for member in members]
    if form == "range" and missing in ([False, False], [True, False], [False, True]):
        return "below" if missing[0] else "above" if missing[1] else ""
    if form == "range" or any(missing):
        raise ProblemError('A range is [low, high] with form="range". One of its ends may be None.')
    return ""


def as_one_value(value: Any) -> Expr:
    """A list stands for the vector of its values. The open end of a range is left out."""
    return vector(*(x for x in value if x is not None)) if isinstance(value, list | tuple) else as_expr(value)


def _gathered(ledger: Ledger, name: str, symbol: str, members: Members) -> Quantity:
    """One step that holds them all, with no line of working. It takes the unit of the first that has one.

    The working goes on with the members and not with this step. So when a candidate's answer takes its
    place, each member that is a step is made to stand for its own entry of that answer.
    """
    if not name:
        raise ProblemError('A box for several values needs a name: w.answer([a, b], name="roots", marks=2).')
    ledger.declare(name)
    given = [as_expr(x) for x in members if x is not None]
    for x in given:
        if x.free and isinstance(x, Quantity):
            put_solutions_in(ledger, x)
    is_carried = name in ledger.options.overrides
    followers = [
        (place, x)
        for place, x in enumerate(given)
        if is_carried
        and isinstance(x, Quantity)
        and x.role == "step"
        and x.name not in ledger.options.overrides
    ]
    for place, x in followers:
        given[place] = Quantity("step", x.symbol, x.value, x.unit, x.name, x.definition)
    whole = vector(*given)
    units = [x.unit for x in given if isinstance(x, Quantity) and x.unit.dimension is whole.dimension]
    step = Quantity(
        "step", symbol, whole.value, units[0] if units else read_unit(whole.dimension.base_units), name, whole
    )
    step.style = ledger.style
    steps.settle(ledger, step)
    ledger.named[name] = step
    for place, x in followers:
        x.definition = step[place]
        x.value = x.definition.value
    return step


def set_limits(asked: Asked, tolerance: float | None, abs_tolerance: Operand, period: Operand | None) -> None:
    step = asked.quantity
    assert step is not None
    if tolerance is not None and not 0 <= tolerance < 1:
        raise ProblemError(f"A tolerance is a fraction, such as 0.05 for 5%. {tolerance} is not.")
    asked.rel_tol, asked.abs_tol = tolerance, _amount(abs_tolerance, step)
    if step.unit.offset and tolerance is None and not asked.abs_tol:
        asked.abs_tol = _LEAST_DEGREES
    if period is None:
        asked.period = _usual_period(asked, step)
    elif not _is_real(step):
        raise ProblemError("period= is for one real number, such as an angle.")
    else:
        asked.period = float(f"{_amount(period, step):.12g}")


def set_figures(ledger: Ledger, asked: Asked, figures: int | None) -> None:
    """The crib must print enough figures at each step to reach those that the answer needs."""
    asked.significant_figures = figures
    if figures and figures > FIGURES and asked.quantity is not None and ledger.options.printable:
        for x in behind(asked.quantity):
            if x.role == "step":
                x.style = x.style._replace(figures=max(x.style.figures, figures))


def _amount(amount: Operand, step: Quantity) -> float:
    """In the step's unit, which a bare number is in already."""
    if isinstance(amount, Expr):
        common_dimension("compare", step, amount)
        amount = difference(amount) / step.unit.factor
    return abs(float(amount))


def _usual_period(asked: Asked, step: Quantity) -> float | None:
    """A turn for what is plainly a direction or a phase. Of any other angle, the author has not said."""
    if not _is_real(step) or step.unit.plain not in ("°", "rad"):
        return 0
    is_found_as_one = step.definition is not None and step.definition.op in ("arg", "atan2")
    if is_found_as_one or _WRAPS.search(asked.caption):
        return 360 if step.unit.plain == "°" else math.tau
    return None

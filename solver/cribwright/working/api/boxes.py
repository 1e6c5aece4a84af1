"""What lies behind the verbs that ask for answers: which kind of box a call makes, and what it is given."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal, cast

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.api.equations import Equation, put_solutions_in
from cribwright.working.calculus.candidate_calculus import own_formula
from cribwright.working.data.ranges import difference, held_in
from cribwright.working.expr.entries import vector
from cribwright.working.expr.nodes import Expr, J, Operand, Quantity, as_expr, common_dimension, node
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.expr.traverse import behind
from cribwright.working.model.values import Value, shape
from cribwright.working.run.asked import Asked, Routes, Wrong
from cribwright.working.run.ledger import FORMULA_SUFFIX, Ledger, TypedFormula
from cribwright.working.units.number_format import FIGURES
from cribwright.working.units.parse import unit as read_unit

Form = Literal["", "polar", "any order", "any scale", "range"]
Members = Sequence[Operand | None]  # several values, or the ends of a range
Option = str | bool | Sequence[str]

_LEAST_DEGREES = 0.2  # since a share of a temperature near 0 °C would allow nothing
_OF_A_VECTOR = {
    "": "vector",
    "polar": "vector",
    "any order": "any_order",
    "any scale": "mode",
    "range": "range",
}
_WRAPS = re.compile(r"\b(?:direction|heading|azimuth|argument|phase(?! margin))", re.IGNORECASE)
_HAS_CONSTANTS = re.compile(
    r"general solution|complementary function|arbitrary constant|constants? of integration", re.IGNORECASE
)
_CONSTANT = re.compile(r"[A-D]|[ACKck]_?\d")


def check_is_step(step: object) -> Quantity:
    if not (isinstance(step, Quantity) and step.definition is not None and step.name and step.role == "step"):
        raise ProblemError("An answer is the result of a step. Pass what w.step() returned.")
    return step


def ask(ledger: Ledger, name: str, kind: str, marks: float, caption: str, slips: list[Wrong]) -> Asked:
    """Add a box to the present part. The caller fills in what its kind needs."""
    if name in ledger.asked:
        raise ProblemError(f"'{name}' is asked for twice.")
    if not marks > 0 or any(not 0 <= slip.marks <= marks for slip in slips):
        raise ProblemError("A box's marks must be above zero, and no fewer than a mistake's part marks.")
    section = ledger.section
    asked = Asked(
        name, kind, marks, caption, section.path, section.boxes, ledger.authors_line(), wrongs=slips
    )
    ledger.asked[name] = asked
    section.items.append(asked)
    section.boxes.append(name)
    return asked


def caption_of(name: str) -> str:
    return name.replace("_", " ").capitalize()


# Numbers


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
    asked.form = side or (
        "polar" if form == "polar" or (step.style.polar and asked.kind != "numeric") else ""
    )
    asked.accepted = (value, *(held_in(_listed(x), step.unit) for x in also))
    if also and any(shape(x) != asked.shape for x in asked.accepted):
        raise ProblemError(f"Each of also= must have as many values as '{step.name}' has.")
    if form == "range" and not side and ledger.options.exact and not step[0] < step[1]:
        raise ProblemError(f"The range '{step.name}' is empty. Give its lower end first, or use w.require().")
    ledger.latest = [asked]
    return asked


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


def _listed(value: Any) -> Expr:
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
    elif asked.kind != "numeric":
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
    if asked.kind != "numeric" or step.unit.plain not in ("°", "rad"):
        return 0
    is_found_as_one = step.definition is not None and step.definition.op in ("arg", "atan2")
    if is_found_as_one or _WRAPS.search(asked.caption):
        return 360 if step.unit.plain == "°" else math.tau
    return None


# Formulae


def symbolic(
    ledger: Ledger,
    step: Quantity | Equation,
    name: str,
    variables: Sequence[Quantity],
    arbitrary: Sequence[Quantity] | None,
    up_to_constant: bool,
    marks: float,
    caption: str,
) -> Asked:
    """A box for a step's formula, or for an equation."""
    if isinstance(step, Equation):
        kind, step = "equation", _as_step(ledger, name, step)
    elif name:
        raise ProblemError("name= is for an equation. A step has its own.")
    else:
        kind, step = "integral" if up_to_constant else "symbolic", check_is_step(step)
    if isinstance(step.value, tuple):
        raise ProblemError(f"'{step.name}' is a vector or a matrix. Ask for the formula of each entry.")
    names = [typed_name(x.symbol) if isinstance(x, Quantity) else None for x in variables]
    if not names or None in names or len(set(names)) < len(names):
        raise ProblemError(
            "in_terms_of takes inputs, steps or symbols, each with a single symbol of its own."
        )
    if (arbitrary or up_to_constant) and (kind == "equation" or (arbitrary and up_to_constant)):
        raise ProblemError("Give only one of arbitrary= and up_to_constant=, and neither for an equation.")
    ledger.claim(step.name + FORMULA_SUFFIX)
    asked = ask(ledger, step.name + FORMULA_SUFFIX, kind, marks, caption or caption_of(step.name), [])
    asked.quantity, asked.variables = step, tuple(variables)
    if kind == "symbolic":
        _add_constants(asked, f"{ledger.section.prompt} {asked.caption}", arbitrary)
    if isinstance(step.value, complex) or (ledger.options.printable and any(x is J for x in behind(step))):
        asked.form = "complex"
    if step.typed:
        typed = ledger.options.overrides[asked.name]
        if isinstance(typed, TypedFormula) and typed.parse:
            step.open = partial(own_formula, typed, asked.variables)
    ledger.latest = [asked]
    return asked


def _as_step(ledger: Ledger, name: str, equation: Equation) -> Quantity:
    """Its left side less its right. In follow-through, the equation becomes the candidate's own."""
    if not name:
        raise ProblemError('A box for an equation needs a name: w.symbolic(equation, name="motion", ...).')
    ledger.declare(name)
    left, right = equation.left, equation.right
    gap = node("-", (left, right), common_dimension("equate", left, right))
    step = ledger.named[name] = Quantity("step", "", gap.value, read_unit(""), name, gap)
    steps.settle(ledger, step)
    ledger.values.pop(name, None)
    if step.typed:
        equation.left, equation.right = step, as_expr(0)
    return step


def _add_constants(asked: Asked, prose: str, arbitrary: Sequence[Quantity] | None) -> None:
    """Unless the author lists them, they are the likely letters where a general solution is asked for."""
    if arbitrary is None:
        symbols = (x for x in asked.variables if x.role == "symbol") if _HAS_CONSTANTS.search(prose) else ()
        arbitrary = [x for x in symbols if _CONSTANT.fullmatch(typed_name(x.symbol) or "")]
    if not arbitrary:
        return
    if not all(isinstance(x, Quantity) and x.role == "symbol" and typed_name(x.symbol) for x in arbitrary):
        raise ProblemError("arbitrary= lists the constants, each made by w.symbol().")
    constants = {id(x) for x in arbitrary}
    others = [x for x in asked.variables if id(x) not in constants]
    if not others:
        raise ProblemError("in_terms_of needs a variable beside the arbitrary constants.")
    asked.kind, asked.variables = "general_solution", (*others, *arbitrary)
    asked.arbitrary = tuple(typed_name(x.symbol) or "" for x in arbitrary)


# Options and words


def choice(
    ledger: Ledger,
    name: str,
    right: Option,
    options: Sequence[str],
    also: Sequence[Option],
    marks: float,
    caption: str,
    routes: Routes | None,
) -> Any:
    """A box for one option, for all that apply, or with no options for a word. Returns what to go on with."""
    ledger.claim(name)
    is_list, is_truth = isinstance(right, list | tuple | set), not isinstance(right, str | list | tuple | set)
    if isinstance(options, str) or isinstance(also, str):
        raise ProblemError('The options, and also=, are lists: ["steel", "brass"].')
    if is_list and (not options or any(";" in option for option in options)):
        raise ProblemError("A box for all that apply needs its options, and none may hold a semicolon.")
    kind = "tick_all" if is_list else "choice" if options or is_truth else "word"
    asked = ask(ledger, name, kind, marks, caption or caption_of(name), [])
    asked.options, asked.routes = tuple(options or (("yes", "no") if is_truth else ())), routes
    asked.accepted = tuple(_option(asked, x) for x in (right, *also))
    if () in asked.accepted and ledger.options.exact:
        raise ProblemError(f"Nothing is right in '{name}', which a blank would earn. Add 'none of these'.")
    if routes and is_truth:
        asked.routes = lambda: (str(_option(asked, x)) for x in routes())
    ledger.latest = [asked]
    override = ledger.options.overrides.get(name)
    chosen = override if isinstance(override, type(asked.accepted[0])) else asked.accepted[0]
    ledger.named[name] = ledger.values[name] = _in_words(chosen)
    return chosen == "yes" if is_truth else chosen


def _option(asked: Asked, option: object) -> Value:
    """As the box holds it. True and False stand for "yes" and "no", and ticks take the options' order."""
    if asked.kind == "tick_all":
        ticks = list(option) if isinstance(option, list | tuple | set) else [option]
        named = {_one_option(asked, tick) for tick in ticks}
        return tuple(x for x in asked.options if x in named)
    return _one_option(asked, option)


def _one_option(asked: Asked, option: object) -> str:
    if not isinstance(option, str):
        if isinstance(option, Expr) or option not in (True, False):
            raise ProblemError(f"An option is a word in quotes, or True or False. {option!r} is neither.")
        option = "yes" if option else "no"
    if asked.options and option not in asked.options:
        raise ProblemError(f"{option!r} is not among the options: {', '.join(asked.options)}.")
    if not option.strip():
        raise ProblemError("An accepted word cannot be blank.")
    return option


def _in_words(value: Value) -> str:
    return "; ".join(map(str, value)) if isinstance(value, tuple) else str(value)


# Mistakes


def add_mistakes(ledger: Ledger, mistakes: Mapping[str, Any] | None) -> None:
    """Declare the `mistakes=` of the latest box. Each is a wrong answer, or that and its part marks."""
    for advice, wrong in mistakes.items() if mistakes else ():
        is_pair = isinstance(wrong, tuple) and len(wrong) == 2 and not isinstance(wrong[1], str)
        add_mistake(ledger, advice, *(wrong if is_pair else (wrong, 0)))


def add_mistake(ledger: Ledger, advice: str, wrong: Any, marks: float) -> None:
    """Declare a mistake of the latest step, or of the latest boxes, whose first takes the part marks."""
    latest = ledger.latest
    if not isinstance(advice, str):
        raise ProblemError('The sentence comes first: w.mistake("You left out the 2.", F / A).')
    if isinstance(latest, Quantity):
        ledger.slips.append((latest, Wrong(advice, as_expr(wrong), marks)))
        return
    if latest is None or latest[0].scheme:
        raise ProblemError("A mistake comes straight after its step, or after a box that has a key.")
    if not 0 <= marks <= latest[0].marks:
        raise ProblemError("A box's marks must be above zero, and no fewer than a mistake's part marks.")
    for asked in latest:
        asked.wrongs.append(Wrong(advice, _wrong_value(asked, wrong), marks if asked is latest[0] else 0))


def _wrong_value(asked: Asked, wrong: Any) -> Expr | str:
    if asked.quantity is None:
        return _in_words(_option(asked, wrong))
    if asked.kind != "equation":
        return _listed(wrong)
    if not (isinstance(wrong, list) and len(wrong) == 2):
        raise ProblemError("A mistake in an equation is the list of its two sides: [m * a, -k * x].")
    left, right = map(as_expr, wrong)
    return node("-", (left, right), left.dimension)


def share_mistakes(ledger: Ledger, formula: Asked, number: Asked) -> None:
    """Give both boxes of a step its mistakes. Part marks go to the formula alone."""
    number.wrongs = [replace(wrong, marks=0) for wrong in formula.wrongs]
    declared = []
    for place, (step, wrong) in enumerate(ledger.slips):
        if step is formula.quantity:
            declared.append(replace(wrong, marks=min(wrong.marks, formula.marks)))
            ledger.slips[place] = (step, replace(wrong, marks=0))
    formula.wrongs[:0] = declared
    ledger.latest = [formula, number]

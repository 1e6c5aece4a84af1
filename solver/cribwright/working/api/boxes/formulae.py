"""Boxes for formulae, general solutions, integrals and equations."""

import re
from collections.abc import Sequence
from functools import partial

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.api.boxes.asking import ask, caption_of, check_is_step
from cribwright.working.api.equations import Equation
from cribwright.working.calculus.candidate_calculus import own_formula
from cribwright.working.expr.nodes import J, Quantity, as_expr, common_dimension, node
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.expr.traverse import behind
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import FORMULA_SUFFIX, Ledger, TypedFormula
from cribwright.working.units.parse import unit as read_unit

_HAS_CONSTANTS = re.compile(
    r"general solution|complementary function|arbitrary constant|constants? of integration", re.IGNORECASE
)
_CONSTANT = re.compile(r"[A-D]|[ACKck]_?\d")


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
    is_equation = isinstance(step, Equation)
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
    if (arbitrary or up_to_constant) and (is_equation or (arbitrary and up_to_constant)):
        raise ProblemError("Give only one of arbitrary= and up_to_constant=, and neither for an equation.")
    ledger.claim(step.name + FORMULA_SUFFIX)
    asked = ask(ledger, step.name + FORMULA_SUFFIX, kind, marks, caption or caption_of(step.name), [])
    asked.quantity, asked.variables = step, tuple(variables)
    if not (is_equation or up_to_constant):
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

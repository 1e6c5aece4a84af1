"""The other routes to an answer. They are worked out only when marking or `check` needs them."""

import math

from cribwright.errors import CribwrightError, ProblemError
from cribwright.working.expr.nodes import as_expr, common_dimension
from cribwright.working.expr.symbolic_answer import SymbolicAnswer
from cribwright.working.model.keys import Key
from cribwright.working.run.ledger import Asked


def route_results(asked: Asked) -> tuple[list[float | str], str | None]:
    """What each route would put in the box, and why any of them fails."""
    results: list[float | str] = []
    step, failure = asked.quantity, None
    try:
        for route in asked.routes() if asked.routes else ():
            if step is None:
                results.append(str(route))
                continue
            assert not isinstance(route, str)
            if not math.isfinite((formula := as_expr(route)).value):
                failure = f"A route to '{step.name}' has no finite value."
            elif asked.kind == "symbolic":
                results.append(SymbolicAnswer(formula, asked.variables).text)
            else:
                results.append(step.unit.from_si(formula.value))
    except Exception as error:  # an author's slip must not stop the marking of a class
        failure = str(error) if isinstance(error, CribwrightError) else f"A route fails with {error!r}."
    return results, failure


def check_routes(asked: Asked, key: Key) -> None:
    """On the right values, every route must lead to the key."""
    step = asked.quantity
    for place, route in enumerate(asked.routes() if asked.routes else (), 1):
        if step is None or isinstance(route, str):
            agrees = isinstance(route, str) and route in asked.accepted
        else:
            formula = as_expr(route)
            common_dimension("equate", step, formula)
            if asked.kind == "symbolic":
                ours, theirs = (SymbolicAnswer(x, asked.variables) for x in (step, formula))
                theirs.check()
                agrees = all(math.isclose(ours.value_at(x), theirs.value_at(x)) for x in (1, 1.03, 0.95))
            else:
                value = step.unit.from_si(float(formula))
                agrees = math.isclose(
                    value, float(key.value), rel_tol=key.rel_tol or 1e-9, abs_tol=key.abs_tol
                )
        if not agrees:
            raise ProblemError(
                f"Route {place} to '{asked.name}' does not give the key. Check its algebra, and that no "
                "variable in it is assigned again later in the working."
            )

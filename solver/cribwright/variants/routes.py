"""The other routes to an answer. They are worked out only when marking or `check` needs them."""

from cribwright.answers.kinds import kind_of
from cribwright.errors import CribwrightError, ProblemError
from cribwright.working.expr.arrays import is_finite
from cribwright.working.expr.nodes import as_expr, common_dimension
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value
from cribwright.working.run.asked import Asked


def route_results(asked: Asked) -> tuple[list[Value], str | None]:
    """What each route would put in the box, and why any of them fails."""
    results: list[Value] = []
    step, failure = asked.quantity, None
    try:
        for route in asked.routes() if asked.routes else ():
            if step is not None and not isinstance(route, str) and not is_finite(as_expr(route).value):
                failure = f"A route to '{step.name}' has no finite value."
            else:
                results.append(kind_of(asked).by_route(asked, route))
    except Exception as error:  # an author's slip must not stop the marking of a class
        failure = str(error) if isinstance(error, CribwrightError) else f"A route fails with {error!r}."
    return results, failure


def check_routes(asked: Asked, key: Key) -> None:
    """On the right values, every route must lead to the key."""
    step = asked.quantity
    for place, route in enumerate(asked.routes() if asked.routes else (), 1):
        if step is not None and not isinstance(route, str):
            common_dimension("equate", step, as_expr(route))
        if not kind_of(asked).route_fits(asked, route, key):
            raise ProblemError(
                f"Route {place} to '{asked.name}' does not give the key. Check its algebra, and that no "
                "variable in it is assigned again later in the working."
            )

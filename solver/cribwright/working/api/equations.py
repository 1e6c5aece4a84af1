"""What lies behind the verbs that do algebra and calculus, or solve numerically."""

from dataclasses import dataclass
from typing import Literal

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.data.ranges import magnitude
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, common_dimension, quantity
from cribwright.working.model.blocks import Line
from cribwright.working.run.ledger import Ledger
from cribwright.working.run.step_lines import side
from cribwright.working.units.parse import unit as read_unit

Root = Literal["smallest", "largest"]
Limits = tuple[Operand, Operand]


@dataclass(frozen=True, eq=False)
class Equation:
    """A numbered equation of the crib. In an f-string it prints as its number."""

    left: Expr
    right: Expr
    tag: str

    def __str__(self) -> str:
        return self.tag


def equation(ledger: Ledger, left: Operand, right: Operand, why: str) -> Equation:
    a, b = as_expr(left), as_expr(right)
    common_dimension("equate", a, b)
    ledger.equations += 1
    tag = f"({ledger.equations})"
    ledger.data += [a, b]
    ledger.add(lambda placeholders: [Line((side(a), side(b)), placeholders.fill(why), tag=tag)])
    return Equation(a, b, tag)


def unknown_between(symbol: str, limits: Limits, unit: str) -> tuple[Quantity, float, float]:
    read = read_unit(unit)
    low, high = sorted(read.to_si(magnitude(limit, read)) for limit in limits)
    return Quantity("symbol", symbol, (low + high) / 2, read), low, high


def add_found(ledger: Ledger, name: str, x: Quantity, value: float, how: str, accuracy: float) -> Quantity:
    result = quantity(x.unit.from_si(value), x.unit.text)
    return steps.add_step(ledger, name, x.symbol, result, x.unit.text, how, accuracy=accuracy)


def chosen_root(solutions: list[Expr], root: Root | None) -> Expr:
    if root:
        return (min if root == "smallest" else max)(solutions, key=lambda solution: solution.value)
    candidates = solutions if len(solutions) == 1 else [x for x in solutions if x.value > 0]
    if len(candidates) != 1:
        raise ProblemError(
            f"There are {len(solutions)} roots. Choose with root='smallest' or root='largest'."
        )
    return candidates[0]

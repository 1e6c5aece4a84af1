"""What lies behind the verbs that do algebra and calculus, or solve numerically."""

from dataclasses import dataclass
from typing import Literal

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.calculus import algebra
from cribwright.working.data.ranges import magnitude
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, common_dimension, node, quantity
from cribwright.working.expr.traverse import leaves
from cribwright.working.model.blocks import Line, Prose
from cribwright.working.run.asked import Offered
from cribwright.working.run.ledger import Ledger
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.run.step_lines import side
from cribwright.working.units.parse import unit as read_unit
from cribwright.working.units.value_format import value_latex

Root = Literal["smallest", "largest", "positive", "all"]
Limits = tuple[Operand, Operand]


@dataclass(eq=False)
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


def solve(
    ledger: Ledger,
    name: str,
    target: Expr,
    equation: Equation,
    unit: str,
    symbol: str,
    root: Root | None,
    tidy: Operand | None,
    why: str,
) -> Quantity:
    unknowns = [x for x in (target.args if target.op == "/" else [target]) if isinstance(x, Quantity)]
    if len(unknowns) != (2 if target.op == "/" else 1):
        raise ProblemError("solve() finds one symbol, or one symbol over another.")
    solutions = algebra.solutions(equation.left, equation.right, *unknowns)
    found = chosen_root(solutions, root)
    symbol = symbol or "/".join(x.symbol for x in unknowns)
    step = steps.add_step(
        ledger, name, symbol, steps.tidied(ledger, found, tidy), unit, why or f"Solve {equation}:"
    )
    if len(unknowns) == 1:
        ledger.solved[id(target)] = unknowns[0], step
    others = [x for x in solutions if x.value != found.value]
    if others and root is None and not step.free:
        _account_for(ledger, step, unknowns[0], others)
    return step


def _account_for(ledger: Ledger, step: Quantity, unknown: Quantity, others: list[Expr]) -> None:
    """No root was named. A length or a speed is taken to be positive, but a pure number need not be."""
    is_accepted = not step.unit.text and id(unknown) in ledger.signless
    if is_accepted:
        ledger.offered[step.name] = Offered(also=tuple(others))
    fate = "earns the marks too" if is_accepted else "is rejected, as it is not positive"
    ledger.doubts.append(
        (
            ledger.authors_line(),
            f"the equation for '{step.name}' has another root, which {fate}. "
            "Say which you mean, with root='positive' or root='all'.",
        )
    )

    def set_out(_: Placeholders) -> list[Prose]:
        values = " or ".join(f"${value_latex(step.unit.from_si(x.value), step.unit)}$" for x in others)
        return [Prose(f"Another root, {values}, {fate}.", solution=True)]

    ledger.add(set_out)


def put_solutions_in(ledger: Ledger, step: Quantity) -> None:
    """Give a step its number, if every symbol that it holds has since been solved for."""
    if step.definition is None or step.typed:
        return
    solved = {key: found for key, (_, found) in ledger.solved.items() if found is not step}
    waiting = [solved.get(id(x), x) for x in leaves(step.definition) if x.free]
    order = list(ledger.named)
    for earlier in waiting:
        if earlier.free and earlier.name and order.index(earlier.name) < order.index(step.name):
            put_solutions_in(ledger, earlier)
    if any(x.free for x in waiting) or step.dimension is not step.unit.dimension:
        return
    formula = _refreshed(step.definition, solved)
    step.definition, step.value, step.free = formula, formula.value, False
    steps.settle(ledger, step)


def _refreshed(expr: Expr, solved: dict[int, Quantity]) -> Expr:
    if not expr.args:
        return solved.get(id(expr), expr) if expr.free else expr
    return node(expr.op, tuple(_refreshed(arg, solved) for arg in expr.args), expr.dimension)


def chosen_root(solutions: list[Expr], root: Root | None) -> Expr:
    if root not in (None, "smallest", "largest", "positive"):
        raise ProblemError(f"root is 'smallest', 'largest', 'positive' or 'all', not {root!r}.")
    for solution in solutions if len(solutions) > 1 else ():
        solution.check_real("Choosing a root")
    if root in ("smallest", "largest"):
        return (min if root == "smallest" else max)(solutions, key=lambda solution: solution.value)
    candidates = solutions if len(solutions) == 1 and not root else [x for x in solutions if x.value > 0]
    if len(candidates) != 1:
        raise ProblemError(
            f"There are {len(solutions)} roots. Choose with root='smallest' or root='largest'."
        )
    return candidates[0]

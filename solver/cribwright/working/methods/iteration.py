"""Iteration: each value is put back into a formula to give the next."""

from collections.abc import Callable, Iterator

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.data.ranges import magnitude
from cribwright.working.data.tables import Column
from cribwright.working.expr.arrays import NOISE, is_finite
from cribwright.working.expr.entries import subscripted
from cribwright.working.expr.nodes import Operand, Quantity, as_expr, common_dimension
from cribwright.working.expr.traverse import as_function, at, leaves
from cribwright.working.model.blocks import Block, Grid, Line
from cribwright.working.run.ledger import Ledger
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.run.step_lines import side
from cribwright.working.units.number_format import FIGURES, number_latex, round_figures
from cribwright.working.units.parse import unit as read_unit

_MOST_TURNS = 500
_MOST_SHOWN = 8


def iterate(
    ledger: Ledger,
    name: str,
    symbol: str,
    following: Callable[[Quantity], Operand],
    start: Operand,
    unit: str,
    times: int | None,
    why: str,
) -> Quantity:
    read = read_unit(unit)
    if times is not None and not (isinstance(times, int) and 1 <= times <= _MOST_TURNS):
        raise ProblemError(f"times= is a whole number from 1 to {_MOST_TURNS}. Leave it out to converge.")
    x = Quantity("symbol", subscripted(symbol, "n"), read.to_si(magnitude(start, read)), read)
    formula = as_expr(following(x))
    common_dimension("equate", x, formula)
    formula.check_real("An iteration")
    if any(leaf.role == "symbol" and leaf is not x for leaf in leaves(formula)):
        raise ProblemError("An iteration can hold no symbol but its own. Put a value in with at().")
    function, options = as_function(formula, x), ledger.options
    kept = max(options.figures, ledger.style.figures) if options.rounding else 13
    values = [x.value]
    while len(values) <= (times or _MOST_TURNS):
        if not is_finite(value := function(values[-1])):
            raise ledger.impossible(f"the iteration for '{name}' leaves the real numbers; start it nearer")
        if abs(value) < NOISE * abs(x.value):
            value = 0.0
        values.append(read.to_si(round_figures(read.from_si(value), kept)))
        # Rounded values may hop for ever between two neighbours.
        if not times and (
            values[-1] in values[-3:-1] and abs(values[-1] - values[-2]) <= 30 * 0.1**kept * abs(value)
        ):
            break
    else:
        if not times:
            raise ledger.impossible(f"the iteration for '{name}' does not converge; rearrange its formula")
    figures = max(FIGURES, ledger.style.figures)
    printed = [number_latex(read.from_si(value), figures) for value in values] if options.printable else []
    last = times or next(
        (n for n in range(1, len(printed)) if printed[n - 1] == printed[-1]), len(values) - 1
    )

    def set_out(placeholders: Placeholders) -> Iterator[Block]:
        first = (start if isinstance(start, Quantity) else x).value_latex()
        lead = f"{why} Start from ${subscripted(symbol, '0')} = {first}$, and repeat:"
        yield Line(((subscripted(symbol, "n+1"),), side(formula)), placeholders.fill(lead))
        turns = [(f"${n}$", f"${printed[n]}$") for n in range(last + 1)]
        if len(turns) > _MOST_SHOWN:
            turns[_MOST_SHOWN - 3 : -2] = [("…", "…")]
        counts, iterates = zip(*turns, strict=True)
        title = Column(x.symbol, unit).title
        yield Grid(("$n$", *counts), ((title, *iterates),), solution=True)

    ledger.data.append(formula)
    ledger.in_numbers.add(name)
    ledger.add(set_out)
    before = Quantity("step", subscripted(symbol, str(last - 1)), values[-2], read)
    before.style = ledger.style
    how = "The last turn gives:" if times else f"It has settled to {figures} figures:"
    return steps.add_step(ledger, name, symbol, at(formula, x, before), unit, how)

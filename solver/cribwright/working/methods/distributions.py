"""The normal and t distributions, with their tables for the data sheet.

A key is the value that a calculator gives. The careful candidate reads the nearest entry of the
table, so the tolerance allows for both.
"""

from functools import cache
from statistics import NormalDist

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.data.ranges import magnitude
from cribwright.working.expr.functions import apply
from cribwright.working.expr.nodes import Operand, Quantity, as_expr, quantity
from cribwright.working.model.blocks import Datum, Grid
from cribwright.working.run.ledger import Ledger
from cribwright.working.units.number_format import number_latex
from cribwright.working.units.parse import unit as read_unit

_LAST_Z = 3.49
_TAILS = (0.1, 0.05, 0.025, 0.01, 0.005)
_FREEDOMS = (*range(1, 31), 40, 60, 120)


@cache
def _normal_table() -> Datum:
    cdf = NormalDist().cdf
    rows = tuple((f"{z / 10:.1f}", *(f"{cdf(z / 10 + n / 100):.4f}" for n in range(10))) for z in range(35))
    title = r"The normal distribution: $\Phi(z)$ is the probability of a value below $z$"
    return Datum("Statistics", title, Grid(("$z$", *(f"0.0{n}" for n in range(10))), rows))


@cache
def _t(freedom: int, tail: float) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, 1 - tail))


@cache
def _t_table() -> Datum:
    lines = [(str(n), *(f"{_t(n, tail):.3f}" for tail in _TAILS)) for n in _FREEDOMS]
    lines.append((r"$\infty$", *(f"{NormalDist().inv_cdf(1 - tail):.3f}" for tail in _TAILS)))
    half, headings = len(lines) // 2, (r"$\nu$", *(f"{tail:g}" for tail in _TAILS))
    rows = tuple(left + right for left, right in zip(lines[:half], lines[half:], strict=True))
    title = r"Student's $t$: the value that is exceeded with each probability, for $\nu$ degrees of freedom"
    return Datum("Statistics", title, Grid(headings * 2, rows))


def normal(
    ledger: Ledger,
    name: str,
    symbol: str,
    below: Operand | None,
    above: Operand | None,
    probability: Operand | None,
    why: str,
) -> Quantity:
    given = [as_expr(x) for x in (below, above, probability) if x is not None]
    if len(given) != 1:
        raise ProblemError("normal() takes one of below=z, above=z and probability=p.")
    [x], by_table = given, ledger.options.rounding
    number = magnitude(x, read_unit(""))
    if ledger.options.printable:
        ledger.data.append(_normal_table())
    if probability is not None:
        if not 0 < number < 1:
            raise ProblemError(f"A probability lies between 0 and 1, and {number:g} does not.")
        z = NormalDist().inv_cdf(number)
        lead = [(rf"\Phi^{{-1}}({number_latex(number)})",)]
        found = quantity(round(z, 2) if by_table else z)
        return steps.add_step(ledger, name, symbol, found, "", why or "From the table:", lambda: lead)
    if abs(number) > _LAST_Z and ledger.options.enforce == "all":
        raise ledger.reject(f"z lies beyond the table's {_LAST_Z}")
    area = apply("normal", abs(x) if number < 0 else x)
    if by_table:
        area.value = round(NormalDist().cdf(round(abs(number), 2)), 4)
    is_tail = (number < 0) == (above is None)
    # A probability near 1 is copied from the table with all four of its figures.
    style = ledger.style._replace(figures=max(4, ledger.style.figures)) if not is_tail else None
    return steps.add_step(
        ledger, name, symbol, 1 - area if is_tail else area, "", why or "From the table:", style=style
    )


def student_t(ledger: Ledger, name: str, symbol: str, freedom: Operand, tail: Operand, why: str) -> Quantity:
    count, area = (round(magnitude(x, read_unit("")), 9) for x in (freedom, tail))
    if area not in _TAILS or count < 1 or count % 1:
        raise ProblemError(
            "student_t() takes a whole number of degrees of freedom, and a tail= that its table has: "
            f"{', '.join(map(str, _TAILS))}. For a two-sided test, halve the level."
        )
    if ledger.options.printable:
        ledger.data.append(_t_table())
    row = min(_FREEDOMS, key=lambda n: abs(n - count)) if ledger.options.rounding else int(count)
    how = rf"{why} From the table, with $\nu = {count:g}$ and {area:g} in the upper tail:".strip()
    return steps.add_step(ledger, name, symbol, quantity(round(_t(row, area), 3)), "", how)

"""Linear simultaneous equations: the numbers put in, elimination, and then substitution back.

The unknowns are eliminated from the last to the second, so the first is found first. Each later one is a
formula in those before it, and so follows through from a candidate's own values of them.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.api.equations import Equation
from cribwright.working.calculus.polynomials import (
    ONE,
    ZERO,
    NotPolynomial,
    gathered,
    in_numbers,
    measured,
    negative,
    unchecked,
)
from cribwright.working.expr.arrays import Array, determinant, flat
from cribwright.working.expr.entries import entries_of
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.to_latex import Printer
from cribwright.working.expr.traverse import opened
from cribwright.working.model.blocks import Line
from cribwright.working.model.values import shape
from cribwright.working.run.asked import Offered
from cribwright.working.run.ledger import Ledger
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.run.step_lines import side
from cribwright.working.units.value_format import rounded

_FIGURES = 5  # printed, so that a reader who repeats the elimination gets the same four
_MOST_WITH_ROUTES = 4  # with more unknowns there are so many routes that one would fit by chance


class _Row(NamedTuple):
    """Each coefficient times its unknown, summed, equals the last of the numbers."""

    numbers: list[Expr]
    tag: str


def simultaneous(
    ledger: Ledger, unknowns: Mapping[str, Quantity], equations: Sequence[Equation], why: str
) -> tuple[Quantity, ...]:
    symbols = list(unknowns.values()) if isinstance(unknowns, Mapping) else []
    is_sound = symbols and all(isinstance(x, Quantity) and x.role == "symbol" for x in symbols)
    if not (is_sound and isinstance(equations, Sequence) and all(isinstance(x, Equation) for x in equations)):
        raise ProblemError(
            "simultaneous() takes a name for each symbol, then what w.equation() returned: "
            'w.simultaneous({"tension": T, "thrust": C}, [first, second]).'
        )
    rows: list[_Row] = []
    for equation in equations:
        gap = opened(equation.left - equation.right, symbols)
        lead = f"The components of {equation}" if shape(gap.value) else f"Equation {equation}"
        lead = f"{why} {lead}, in SI units:".strip()
        for component in flat(entries_of(gap)):
            numbers = _linear(component, symbols, f"Equation {equation}")
            if any(x.value for x in numbers):
                rows.append(_stated(ledger, numbers, symbols, lead))
                lead = why = ""
    return solved(ledger, dict(unknowns), rows)


def from_conditions(
    ledger: Ledger, unknowns: dict[str, Quantity], conditions: Sequence[tuple[str, Expr]]
) -> tuple[Quantity, ...]:
    """The like for formulae that must vanish, each with the words that lead to it."""
    symbols = list(unknowns.values())
    rows = [_stated(ledger, _linear(gap, symbols, "A condition"), symbols, why) for why, gap in conditions]
    return solved(ledger, unknowns, rows)


def _linear(gap: Expr, symbols: list[Quantity], source: str) -> list[Expr]:
    try:
        terms = gathered(gap, symbols)
        if any(len(powers) > 1 for powers in terms):
            raise NotPolynomial
    except NotPolynomial:
        raise ProblemError(
            f"{source} is not linear in the unknowns. Use w.eliminate() and w.solve(), or w.root()."
        ) from None
    return [*(terms.get((place,), ZERO) for place in range(len(symbols))), negative(terms.get((), ZERO))]


def _stated(ledger: Ledger, numbers: list[Expr], symbols: list[Quantity], why: str) -> _Row:
    """Print a numbered equation. A careful candidate goes on with the figures that they have written."""
    written: list[Expr] = [x if x.free else x.worked_out(_FIGURES) for x in numbers]
    if ledger.options.rounding:
        for number in written:
            if not number.free:
                number.value = rounded(number.value, max(ledger.options.figures, ledger.style.figures))
    ledger.equations += 1
    tag = f"({ledger.equations})"

    def set_out(placeholders: Placeholders) -> list[Line]:
        left = in_numbers(zip(written[:-1], symbols, strict=True), _FIGURES)
        return [Line((side(left), side(written[-1])), placeholders.fill(why), tag=tag)]

    ledger.add(set_out)
    return _Row(written, tag)


def solved(ledger: Ledger, unknowns: dict[str, Quantity], rows: list[_Row]) -> tuple[Quantity, ...]:
    symbols, originals = list(unknowns.values()), list(rows)
    if len(rows) < len(symbols):
        raise ProblemError(f"There are {len(symbols)} unknowns, but {len(rows)} equations. Add another.")
    pivots: list[_Row] = []
    for place in reversed(range(len(symbols))):
        holding = [row for row in rows if row.numbers[place].value]
        if not holding:
            raise ledger.impossible(f"the equations do not fix ${symbols[place].symbol}$")
        pivot = min(holding, key=partial(_awkwardness, place))
        pivots.insert(0, pivot)
        rows = [
            _eliminated(ledger, row, pivot, place, symbols) if row.numbers[place].value else row
            for row in rows
            if row is not pivot and place
        ]
    found: list[Quantity] = []
    for (name, symbol), row in zip(unknowns.items(), pivots, strict=True):
        known = [(negative(a), x) for a, x in zip(row.numbers, found, strict=False)]
        formula, divisor = in_numbers([(row.numbers[-1], ONE), *known], _FIGURES), row.numbers[len(found)]
        if divisor.value != 1 or divisor.free:
            formula = unchecked("/", formula, divisor)
        elif not (formula.free or any(a.value for a, _ in known)):
            formula = formula.worked_out()
        if found and len(symbols) <= _MOST_WITH_ROUTES and not formula.free:
            ledger.offered[name] = Offered(routes=partial(_other_routes, originals, list(found), symbol))
        formula = measured(formula, symbol.dimension)
        if not formula.free:
            ledger.in_numbers.add(name)
        found.append(
            steps.add_step(ledger, name, symbol.symbol, formula, symbol.unit.text, f"From {row.tag}:")
        )
    if ledger.options.exact:
        _check_satisfied(originals, found)
    return tuple(found)


def _awkwardness(place: int, row: _Row) -> tuple[int, float]:
    """The equation with fewest unknowns is used, and of those the one in which this counts for most."""
    sizes = [abs(x.value) for x in row.numbers[:-1]]
    return sum(map(bool, sizes)), -sizes[place] / max(sizes)


def _eliminated(ledger: Ledger, row: _Row, pivot: _Row, place: int, symbols: list[Quantity]) -> _Row:
    ratio = unchecked("/", row.numbers[place], pivot.numbers[place])
    numbers = [_less(a, ratio, b) for a, b in zip(row.numbers, pivot.numbers, strict=True)]
    numbers[place] = ZERO
    why = ""
    if ledger.options.printable:
        tags = [Quantity("symbol", rf"\text{{{x.tag}}}", 1, symbols[0].unit) for x in (row, pivot)]
        recipe = Printer().print(in_numbers([(ONE, tags[0]), (-ratio, tags[1])], _FIGURES)).latex
        recipe = recipe.replace(r"\,\text", r"\times \text")
        why = f"Eliminate ${symbols[place].symbol}$ with ${recipe}$:"
    return _stated(ledger, numbers, symbols, why)


def _less(a: Expr, ratio: Expr, b: Expr) -> Expr:
    """a - ratio b. One that holds a symbol is printed as it stands, so it is tidied."""
    if b.free and not ratio.free:
        ratio, b = (negative(ratio), negative(b)) if b.op == "neg" else (ratio, b)
        return in_numbers([(a, ONE), (negative(ratio), b)], _FIGURES)
    return unchecked("-", a, unchecked("*", ratio, b))


def _check_satisfied(rows: list[_Row], found: list[Quantity]) -> None:
    for row in rows:
        terms = [a.value * x.value for a, x in zip(row.numbers, found, strict=False)]
        if abs(sum(terms) - row.numbers[-1].value) > 1e-7 * sum(map(abs, terms)):
            raise ProblemError("No values satisfy all of these equations. Check them, or leave one out.")


def _other_routes(rows: list[_Row], known: list[Quantity], wanted: Quantity) -> Iterator[Expr]:
    """The next unknown by Cramer's rule, from each set of the equations that is enough to fix it."""
    first, count = len(known), len(rows[0].numbers) - 1
    for chosen in combinations(rows, count - first):
        left = [[x.value for x in row.numbers[first:-1]] for row in chosen]
        right = [
            row.numbers[-1].value - sum(a.value * x.value for a, x in zip(row.numbers, known, strict=False))
            for row in chosen
        ]
        if below := _determinant(left):
            above = _determinant([[b, *row[1:]] for b, row in zip(right, left, strict=True)])
            yield Expr("number", (), above / below, wanted.dimension)


def _determinant(rows: list[list[float]]) -> float:
    return rows[0][0] if len(rows) == 1 else determinant(Array(map(Array, rows)))

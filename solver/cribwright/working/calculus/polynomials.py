"""Gathering a formula's terms by their powers of some unknowns, and printing such a sum with its numbers."""

from collections.abc import Iterable, Sequence
from functools import reduce

from cribwright.working.expr.arrays import NOISE
from cribwright.working.expr.entries import as_arithmetic
from cribwright.working.expr.nodes import Expr, Quantity, Term, as_expr, node
from cribwright.working.model.values import shape
from cribwright.working.units.dimension import DIMENSIONLESS, Dimension

# The coefficient of each product of unknowns, which are given by their places: x²y is (0, 0, 1).
Polynomial = dict[tuple[int, ...], Expr]

ONE, ZERO = as_expr(1), as_expr(0)
_HIGHEST_POWER = 12


class NotPolynomial(Exception):
    """An unknown lies within a function, a denominator or a power that is not whole."""


def unchecked(op: str, *operands: Term, dimension: Dimension = DIMENSIONLESS) -> Expr:
    """An operation with no check of dimensions, for algebra on formulae that have passed theirs."""
    result = node(op, tuple(map(as_expr, operands)), dimension)
    if op in ("+", "-") and abs(result.value) < NOISE * abs(result.args[0].value):
        result.value = 0.0
    return result


def gathered(expr: Expr, unknowns: Sequence[Expr]) -> Polynomial:
    """The steps that hold the unknowns must have been opened."""
    for place, unknown in enumerate(unknowns):
        if expr is unknown:
            return {(place,): ONE}
    if expr.args and shape(expr.args[0].value):
        return gathered(as_arithmetic(expr), unknowns)
    parts = [gathered(arg, unknowns) for arg in expr.args]
    if not any(powers for part in parts for powers in part):
        return {(): expr}
    a, b = parts[0], parts[-1]
    match expr.op:
        case "neg":
            return _negated(a)
        case "+":
            return _added([*a.items(), *b.items()])
        case "-":
            return _added([*a.items(), *_negated(b).items()])
        case "*":
            return _multiplied(a, b)
        case "/" if not any(b):
            return {powers: unchecked("/", x, b[()]) for powers, x in a.items()}
        case "^" if not any(b) and b[()].value in range(1, _HIGHEST_POWER + 1):
            return reduce(_multiplied, [a] * int(b[()].value))
    raise NotPolynomial


def negative(x: Expr) -> Expr:
    return x.args[0] if x.op == "neg" else -x


def _negated(a: Polynomial) -> Polynomial:
    return {powers: negative(x) for powers, x in a.items()}


def _added(terms: Iterable[tuple[tuple[int, ...], Expr]]) -> Polynomial:
    total: Polynomial = {}
    for powers, x in terms:
        total[powers] = unchecked("+", total[powers], x) if powers in total else x
    return total


def _multiplied(a: Polynomial, b: Polynomial) -> Polynomial:
    return _added(
        (tuple(sorted(p + q)), y if x is ONE else x if y is ONE else unchecked("*", x, y))
        for p, x in a.items()
        for q, y in b.items()
    )


def coefficients(expr: Expr, unknown: Quantity) -> list[Expr]:
    """Of a polynomial in one unknown, from its highest power down."""
    by_power = {len(powers): x for powers, x in gathered(expr, [unknown]).items() if x.value}
    return [by_power.get(power, ZERO) for power in range(max(by_power, default=0), -1, -1)]


def in_numbers(
    terms: Iterable[tuple[Expr, Expr]], figures: int = 0, dimension: Dimension = DIMENSIONLESS
) -> Expr:
    """The sum of each coefficient times its factor, to print as 2x - y and never as 2x + (-1)y + 0z."""
    total = None
    for coefficient, factor in terms:
        if coefficient.free:
            is_negative = coefficient.op == "neg"
            size = negative(coefficient) if is_negative else coefficient
        elif not coefficient.value:
            continue
        else:
            is_negative = (coefficient.value.real or coefficient.value.imag) < 0
            size = (-coefficient if is_negative else coefficient).worked_out(figures)
        is_one = abs(size.value - 1) < NOISE and not size.free
        term = size if factor is ONE else factor if is_one else unchecked("*", size, factor)
        if total is None:
            total = -term if is_negative else term
        else:
            total = unchecked("-" if is_negative else "+", total, term)
    return measured(ZERO if total is None else total, dimension)


def measured(expr: Expr, dimension: Dimension) -> Expr:
    """The result of unchecked algebra, with the dimension that it is known to have."""
    if not isinstance(expr, Quantity):
        return Expr(expr.op, expr.args, expr.value, dimension, expr.free)
    if expr.dimension is dimension or expr.free:
        return expr
    number = expr.worked_out()
    number.dimension = dimension
    return number

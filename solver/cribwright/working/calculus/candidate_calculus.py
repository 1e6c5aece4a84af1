"""A candidate's formula as a tree, and calculus on it. SymPy never sees one, so none can make it hang."""

import math
from collections.abc import Sequence
from itertools import islice

from cribwright.errors import ProblemError
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, node
from cribwright.working.expr.operations import OPERATIONS, Slope
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.expr.traverse import NOT_FOLLOWED, behind, leaves, rewrite, walk
from cribwright.working.expr.typed_tree import to_expr
from cribwright.working.run.ledger import FORMULA_SUFFIX, TypedFormula
from cribwright.working.units.dimension import DIMENSIONLESS, Dimension
from cribwright.working.units.parse import unit

_MOST_TYPED = 120  # nodes
_MOST_IN_CALCULUS = 400
_GAUSS_POINTS = (3, 6, 12, 24)


def own_formula(
    typed: TypedFormula, variables: Sequence[Quantity], step: Quantity, targets: set[int]
) -> Expr:
    """The candidate's formula for the step, if it holds the quantities with these ids. Otherwise the step."""
    assert step.definition is not None and typed.parse
    stops = {id(variable) for variable in variables}
    waiting = leaves(step.definition)
    while waiting:
        leaf = waiting.pop()
        if id(leaf) not in stops:
            # The candidate may have typed this quantity as a number, which calculus could not then vary.
            if id(leaf) in targets:
                raise ProblemError(NOT_FOLLOWED)
            stops.add(id(leaf))
            waiting += leaves(leaf.definition) if leaf.definition is not None else []
    if not any(id(x) in targets for variable in variables for x in behind(variable)):
        return step
    names = {typed_name(x.symbol) or "": x for x in variables}
    tree = _limited(to_expr(typed.parse(typed.text, tuple(names)), names), _MOST_TYPED)
    # A factor of 1 that tells later steps whose formula this is, and from which box.
    tag = Quantity("literal", "", 1, unit(""), step.name + FORMULA_SUFFIX)
    tag.typed = "1"
    return node("*", (tree, tag), step.dimension)


def tags(quantities: Sequence[Quantity]) -> list[Quantity]:
    return [x for x in quantities if x.typed and x.definition is None]


def derivative(expr: Expr, variable: Quantity, dimension: Dimension) -> Expr:
    slope = _slope(_limited(expr, _MOST_IN_CALCULUS), variable)
    found = as_expr(0) if slope is None else slope
    for tag in tags(leaves(expr)):
        found = node("*", (found, tag), dimension)
    return found


def integral(expr: Expr, variable: Quantity, low: Expr, high: Expr, dimension: Dimension) -> Expr:
    """A Gauss sum, which is still a formula in the limits and the other symbols."""
    from numpy.polynomial.legendre import leggauss

    for part in (expr, low, high):
        _limited(part, _MOST_IN_CALCULUS)
    width = _op("-", high, low)

    def height(share: float) -> Expr:
        place = _op("+", low, _op("*", share, width))
        return rewrite(expr, lambda leaf: place if leaf is variable else leaf)

    coarser = None
    for count in _GAUSS_POINTS:
        total = as_expr(0)
        for point, weight in zip(*leggauss(count), strict=True):
            total = _op("+", total, _op("*", weight / 2, height((1 + point) / 2)))
        if coarser is not None and math.isclose(coarser.value, total.value, rel_tol=1e-10):
            return node("*", (width, coarser), dimension)
        coarser = total
    raise ProblemError(NOT_FOLLOWED)


def root(gap: Expr, variable: Quantity, dimension: Dimension) -> Expr:
    """Where a gap that is linear in the variable is zero."""

    def at(value: float) -> Expr:
        return rewrite(
            _limited(gap, _MOST_IN_CALCULUS), lambda leaf: as_expr(value) if leaf is variable else leaf
        )

    usual = variable.value or 1
    start, middle, end, beyond = (at(usual * share).value for share in (0, 1, 2, -3.7))
    step, noise = middle - start, 1e-9 * (abs(start) + abs(middle))
    if not (abs(end - start - 2 * step) + abs(beyond - start + 3.7 * step) <= noise < abs(step)):
        raise ProblemError(NOT_FOLLOWED)
    return node("/", (at(0), _op("-", at(0), at(1))), dimension)


def _op(op: str, *operands: Operand) -> Expr:
    """With no check of dimensions, since a wrong formula may well have the wrong ones."""
    return node(op, tuple(map(as_expr, operands)), DIMENSIONLESS)


def _limited(expr: Expr, most: int) -> Expr:
    if next(islice(walk(expr), most, None), None) is not None:
        raise ProblemError(NOT_FOLLOWED)
    return expr


def _filled(slope: Slope, operands: tuple[Expr, ...]) -> Expr:
    """A slope from the table of operations, with the operands in place of its "x" and "y"."""
    if isinstance(slope, tuple):
        return _op(str(slope[0]), *(_filled(part, operands) for part in slope[1:]))
    return operands["xy".index(slope)] if isinstance(slope, str) else as_expr(slope)


def _slope(expr: Expr, variable: Quantity) -> Expr | None:
    """By the chain rule. None where the variable is absent."""
    if expr is variable:
        return as_expr(1)
    total = None
    for place, arg in enumerate(expr.args):
        if (inner := _slope(arg, variable)) is None:
            continue
        if not (slopes := OPERATIONS[expr.op].slopes):
            raise ProblemError(NOT_FOLLOWED)
        outer = _filled(slopes[place], expr.args)
        term = outer if arg is variable else _op("*", outer, inner)
        total = term if total is None else _op("+", total, term)
    return total

"""A candidate's formula as a tree, and calculus on it. SymPy never sees one, so none can make it hang."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import islice
from typing import Protocol

from cribwright.errors import ProblemError
from cribwright.working.expr.functions import pi
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, node
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.expr.traverse import NOT_FOLLOWED, behind, leaves, rewrite, walk
from cribwright.working.run.ledger import FORMULA_SUFFIX, TypedFormula
from cribwright.working.units.dimension import DIMENSIONLESS, Dimension
from cribwright.working.units.parse import unit

_MOST_TYPED = 120  # nodes
_MOST_IN_CALCULUS = 400
_GAUSS_POINTS = (3, 6, 12, 24)
_RECIPROCALS = {"sec": "cos", "cosec": "sin", "cot": "tan"}


class Parsed(Protocol):
    """A node from the reader of typed answers."""

    @property
    def op(self) -> str: ...
    @property
    def args(self) -> Sequence[Parsed]: ...
    @property
    def text(self) -> str: ...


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
            # They may have put in its number, which cannot be told from any other.
            if id(leaf) in targets:
                raise ProblemError(NOT_FOLLOWED)
            stops.add(id(leaf))
            waiting += leaves(leaf.definition) if leaf.definition is not None else []
    if not any(id(x) in targets for variable in variables for x in behind(variable)):
        return step
    names = {typed_name(x.symbol) or "": x for x in variables}
    tree = _limited(_built(typed.parse(typed.text, tuple(names)), names), _MOST_TYPED)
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


def _op(op: str, *operands: Operand) -> Expr:
    """With no check of dimensions, since a wrong formula may well have the wrong ones."""
    return node(op, tuple(map(as_expr, operands)), DIMENSIONLESS)


def _limited(expr: Expr, most: int) -> Expr:
    if next(islice(walk(expr), most, None), None) is not None:
        raise ProblemError(NOT_FOLLOWED)
    return expr


def _built(parsed: Parsed, names: dict[str, Quantity]) -> Expr:
    op, args = parsed.op, [_built(arg, names) for arg in parsed.args]
    if op in _RECIPROCALS:
        return _op("/", 1, _op(_RECIPROCALS[op], *args))
    if op == "cbrt":
        return _op("^", *args, 1 / 3)
    if args:
        return _op(op, *args)
    if op == "name":
        return names[parsed.text]
    return pi if op == "pi" else as_expr(math.e if op == "e" else float(parsed.text))


def _over_root(top: float, square: Expr) -> Expr:
    return _op("/", top, _op("sqrt", square))


_SLOPES: dict[str, Callable[[Expr], Operand]] = {
    "neg": lambda _: -1,
    "abs": lambda x: _op("/", x, _op("abs", x)),
    "sqrt": lambda x: _over_root(0.5, x),
    "exp": lambda x: _op("exp", x),
    "ln": lambda x: _op("/", 1, x),
    "log10": lambda x: _op("/", 1 / math.log(10), x),
    "sin": lambda x: _op("cos", x),
    "cos": lambda x: _op("neg", _op("sin", x)),
    "tan": lambda x: _op("^", _op("cos", x), -2),
    "asin": lambda x: _over_root(1, _op("-", 1, _op("^", x, 2))),
    "acos": lambda x: _over_root(-1, _op("-", 1, _op("^", x, 2))),
    "atan": lambda x: _op("/", 1, _op("+", 1, _op("^", x, 2))),
    "sinh": lambda x: _op("cosh", x),
    "cosh": lambda x: _op("sinh", x),
    "tanh": lambda x: _op("^", _op("cosh", x), -2),
}
# Of each operation on a and b, the slopes against a and against b
_PARTIAL_SLOPES: dict[str, tuple[Callable[[Expr, Expr], Operand], ...]] = {
    "+": (lambda a, b: 1, lambda a, b: 1),
    "-": (lambda a, b: 1, lambda a, b: -1),
    "*": (lambda a, b: b, lambda a, b: a),
    "/": (lambda a, b: _op("/", 1, b), lambda a, b: _op("neg", _op("/", a, _op("^", b, 2)))),
    "^": (
        lambda a, b: _op("*", b, _op("^", a, _op("-", b, 1))),
        lambda a, b: _op("*", _op("^", a, b), _op("ln", a)),
    ),
}


def _slope(expr: Expr, variable: Quantity) -> Expr | None:
    """By the chain rule. None where the variable is absent."""
    if expr is variable:
        return as_expr(1)
    total = None
    for place, arg in enumerate(expr.args):
        if (inner := _slope(arg, variable)) is None:
            continue
        if expr.op in _SLOPES:
            outer = _SLOPES[expr.op](arg)
        elif expr.op in _PARTIAL_SLOPES:
            outer = _PARTIAL_SLOPES[expr.op][place](*expr.args)
        else:
            raise ProblemError(NOT_FOLLOWED)
        term = as_expr(outer) if arg is variable else _op("*", outer, inner)
        total = term if total is None else _op("+", total, term)
    return total

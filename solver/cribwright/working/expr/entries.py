"""Vectors and matrices as formulae: making them, and writing them out entry by entry."""

import re
from typing import Any

from cribwright.errors import ProblemError
from cribwright.working.expr import arrays
from cribwright.working.expr.arrays import Array, each
from cribwright.working.expr.nodes import Expr, Quantity, Term, as_expr, common_dimension, is_zero, node
from cribwright.working.expr.operations import OPERATIONS
from cribwright.working.model.values import shape

_BOLD = re.compile(r"\\(?:mathbf|boldsymbol|bm|vec|underline)\s*(?:\{([^{}]*)\}|(\\?[A-Za-z]+))")
_SUBSCRIPT = re.compile(r"([^_]*)_(?:\{(.*)\}|(\w|\\[A-Za-z]+))")


def vector(*entries: Term) -> Expr:
    """A vector of these quantities or numbers, which share one dimension. A bare 0 suits any."""
    if len(entries) == 1 and isinstance(entries[0], list | tuple):
        entries = tuple(entries[0])
    parts = [as_expr(x) for x in entries]
    if not parts or any(shape(x.value) for x in parts):
        raise ProblemError("vector() takes its entries: vector(a, b, 0). For rows, use matrix().")
    return _joined(parts)


def matrix(*rows: Any) -> Expr:
    """A matrix of these rows: `matrix([a, b], [c, 0])`. Its entries share one dimension."""
    if len(rows) == 1 and _is_row(rows[0]) and all(map(_is_row, rows[0])):
        rows = tuple(rows[0])
    lists = [list(row) if _is_row(row) else [] for row in rows]
    if not lists or not lists[0] or any(len(row) != len(lists[0]) for row in lists):
        raise ProblemError("matrix() takes rows of one length, each a list: matrix([a, b], [c, d]).")
    cells = iter(vector(*(x for row in lists for x in row)).args)
    return _joined([_joined([next(cells) for _ in row]) for row in lists])


def _is_row(row: Any) -> bool:
    return bool(shape(row.value)) if isinstance(row, Expr) else isinstance(row, list | tuple)


def _joined(parts: list[Expr]) -> Expr:
    measure = next((x for x in parts if not is_zero(x)), parts[0])
    for part in parts:
        common_dimension("put in one vector or matrix", measure, part)
    zero = Expr("number", (), 0.0, measure.dimension)
    return node("array", tuple(zero if is_zero(x) else x for x in parts), measure.dimension)


def from_entries(entries: Any) -> Expr:
    """The reverse of `entries_of`."""
    return _joined([from_entries(x) for x in entries]) if isinstance(entries, tuple) else as_expr(entries)


def entries_of(expr: Expr) -> Any:
    """An `Array` of the formula for each entry. A formula for one number is returned as it is."""
    if not shape(expr.value):
        return expr
    if isinstance(expr, Quantity):
        if expr.definition is not None and (expr.free or expr.role == "given"):
            return entries_of(expr.definition)
        return _named_entries(expr, ())
    if expr.op in ("roots", "^", "in", "as"):
        return _named_entries(expr.worked_out(), ())
    return written_out(expr.op, [entries_of(arg) for arg in expr.args])


def written_out(op: str, operands: list[Any]) -> Any:
    """The operation on formulae, or on arrays of them, in ordinary arithmetic."""
    first = operands[0]
    if op == "*" and isinstance(first, Expr):
        return each(lambda x: first * x, operands[1])
    if op in ("+", "-") and isinstance(first, Expr):
        return operands[1] if op == "+" else -operands[1]  # a bare 0 comes first
    if op == "inverse":
        return arrays.adjugate(first) / arrays.determinant(first)
    if op == "abs":
        squares = [(abs(x) if isinstance(x.value, complex) else x) ** 2 for x in arrays.flat(first)]
        return node("sqrt", (sum(squares[1:], squares[0]),), arrays.flat(first)[0].dimension)
    return each(_without_zeros, OPERATIONS[op].value(*operands))


def _without_zeros(expr: Expr) -> Expr:
    """A product with an entry that was written as 0 drops out, as it would by hand."""
    if expr.op not in ("+", "-", "*"):
        return expr
    a, b = map(_without_zeros, expr.args)
    if expr.op == "*" and (is_zero(a) or is_zero(b)):
        return Expr("number", (), 0.0, expr.dimension)
    if is_zero(a) or is_zero(b):
        return a if is_zero(b) else b if expr.op == "+" else -b
    return expr if a is expr.args[0] and b is expr.args[1] else node(expr.op, (a, b), expr.dimension)


def as_arithmetic(expr: Expr) -> Expr:
    """A single number that is made from arrays, such as a dot product, as a formula in their entries."""
    whole = expr.args[0]
    if expr.op == "entry":
        if isinstance(whole, Quantity) or whole.op == "roots":
            raise ProblemError("Algebra cannot pass through a whole vector. Use its entries: v[0].")
        return entry(whole, tuple(int(x) for x in expr.args[1:]))
    return from_entries(written_out(expr.op, [entries_of(arg) for arg in expr.args]))


def _named_entries(whole: Quantity, place: tuple[int, ...]) -> Any:
    sizes = shape(whole.value)
    if len(place) < len(sizes):
        return Array(_named_entries(whole, (*place, index)) for index in range(sizes[len(place)]))
    formula = node("entry", (whole, *map(as_expr, place)), whole.dimension)
    symbol = whole.symbol and subscripted(whole.symbol, "".join(str(index + 1) for index in place))
    entry = Quantity(whole.role, symbol, formula.value, whole.unit, definition=formula)
    entry.style = whole.style
    return entry


def subscripted(symbol: str, subscript: str) -> str:
    r"""The symbol of a part of something: `\mathbf{F}_A` gives `F_{A,1}`."""
    light = _BOLD.sub(lambda bold: bold[1] or bold[2], symbol)
    if parts := _SUBSCRIPT.fullmatch(light):
        return f"{parts[1]}_{{{parts[2] or parts[3]},{subscript}}}"
    return f"{{{light}}}_{{{subscript}}}" if "_" in light else f"{light}_{{{subscript}}}"


def entry(expr: Expr, index: object) -> Expr:
    """What `v[0]` and `A[0, 1]` give. An index past the end is an IndexError, which ends an unpacking."""
    places = index if isinstance(index, tuple) else (index,)
    if len(places) > len(shape(expr.value)) or not all(isinstance(x, int) for x in places):
        raise ProblemError(
            f"This is {arrays.described(expr.value)}, which has no entry {list(places)}. "
            "Write v[0] for the first entry of a vector, and A[0, 1] for a matrix."
        )
    found = entries_of(expr)
    for place in places:
        if not -len(found) <= place < len(found):
            raise IndexError(f"{arrays.described(expr.value)} has no entry {list(places)}. Count from 0.")
        found = found[place]
    return from_entries(found)

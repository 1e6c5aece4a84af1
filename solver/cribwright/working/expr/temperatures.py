"""Telling a temperature from a difference of two, which have the same dimension."""

from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.traverse import terms, walk


def is_on_a_scale(expr: Expr) -> bool:
    """Whether it is a reading in °C or °F, whose zero is not that of its SI value."""
    return isinstance(expr, Quantity) and expr.unit.offset != 0


def net_readings(expr: Expr) -> int | None:
    """1 for a temperature and 0 for a difference. None where the formula does not show which it is."""
    parts = terms(expr)
    if all(_is_spread(term) for _, term in parts):
        return 0
    signs = [sign for sign, term in parts if is_on_a_scale(term)]
    if any(isinstance(term, Quantity) and term.unit.plain == "K" for _, term in parts):
        return None
    if any(is_on_a_scale(x) for _, term in parts if term.args for x in walk(term)):
        return None  # the mean of two readings is a temperature too
    if signs:
        return sum(signs)
    return 0 if all(isinstance(x, Quantity) and "delta" in x.unit.text for _, x in parts) else None


def _is_spread(expr: Expr) -> bool:
    """Whether it is a multiple of a standard deviation, which is the root of Σx² and Σx together."""
    if expr.op in ("*", "/"):
        return any(x.dimension is expr.dimension and _is_spread(x) for x in expr.args)
    return expr.op == "sqrt" and {len(x.args) for x in walk(expr) if x.op == "sum"} == {1, 2}


def celsius_terms(expr: Expr, net: int) -> list[Expr]:
    """The readings of a sum, if it can be worked in °C: they net to `net`, and none is also a factor."""
    signed = [(sign, term) for sign, term in terms(expr) if is_on_a_scale(term)]
    readings = [term for _, term in signed]
    in_celsius = all(isinstance(x, Quantity) and x.unit.factor == 1 for x in readings)
    if not readings or not in_celsius or sum(sign for sign, _ in signed) != net:
        return []
    uses = sum(any(x is reading for reading in readings) for x in walk(expr))
    return readings if uses == len(readings) else []

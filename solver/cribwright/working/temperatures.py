"""Telling a temperature from a difference of two, which have the same dimension."""

from cribwright.working.expression import Expr, Quantity


def is_on_a_scale(expr: Expr) -> bool:
    """Whether it is a reading in °C or °F, whose zero is not that of its SI value."""
    return isinstance(expr, Quantity) and expr.unit.offset != 0


def terms(expr: Expr, sign: int = 1) -> list[tuple[int, Expr]]:
    """The terms of a sum, each with its sign."""
    if expr.op == "neg":
        return terms(expr.args[0], -sign)
    if expr.op in ("+", "-"):
        return terms(expr.args[0], sign) + terms(expr.args[1], sign if expr.op == "+" else -sign)
    return [(sign, expr)]


def net_readings(expr: Expr) -> int | None:
    """1 for a temperature and 0 for a difference. None where the formula does not show which it is."""
    parts = terms(expr)
    signs = [sign for sign, term in parts if is_on_a_scale(term)]
    if any(isinstance(term, Quantity) and term.unit.plain == "K" for _, term in parts):
        return None
    if signs:
        return sum(signs)
    return 0 if all(isinstance(x, Quantity) and "delta" in x.unit.text for _, x in parts) else None


def celsius_terms(expr: Expr, net: int) -> list[Expr]:
    """The readings of a sum that can be worked in °C, because they net to `net`."""
    readings = [term for _, term in terms(expr) if is_on_a_scale(term)]
    in_celsius = all(isinstance(x, Quantity) and x.unit.factor == 1 for x in readings)
    return readings if in_celsius and net_readings(expr) == net else []

"""The middle line of a complex or vector step: what a person writes between the numbers and the result."""

from cribwright.working.expr import arrays
from cribwright.working.expr.entries import entries_of, from_entries, written_out
from cribwright.working.expr.functions import atan2
from cribwright.working.expr.nodes import Expr, Quantity, Style, node
from cribwright.working.model.values import shape

_MOST_ENTRIES = 9  # a larger matrix is work for a calculator


def by_hand(expr: Expr) -> Expr:
    """The formula with each product of arrays, and each size or phase, spelt out in their entries."""
    if not expr.args:
        return expr
    op, first = expr.op, expr.args[0]
    is_polar = first.op == "phasor" or (isinstance(first, Quantity) and first.style.polar)
    if isinstance(first.value, complex) and op in ("abs", "arg") and not is_polar:
        real, imaginary = first.real.worked_out(), first.imag.worked_out()
        return (
            atan2(imaginary, real) if op == "arg" else node("sqrt", (real**2 + imaginary**2,), expr.dimension)
        )
    is_small = all(1 < len(arrays.flat(arg.value)) <= _MOST_ENTRIES for arg in expr.args)
    if is_small and op in ("dot", "cross", "@", "det", "abs"):
        return from_entries(written_out(op, [entries_of(arg.worked_out()) for arg in expr.args]))
    if is_small and op == "inverse":
        adjugate = from_entries(arrays.adjugate(entries_of(first))).worked_out()
        return 1 / first.det().worked_out() * adjugate
    args = tuple(map(by_hand, expr.args))
    return (
        expr if all(a is b for a, b in zip(args, expr.args, strict=True)) else node(op, args, expr.dimension)
    )


def in_polar_form(expr: Expr) -> Expr | None:
    """A product or quotient of complex numbers, each as its size and phase."""
    if expr.op not in ("*", "/") or shape(expr.value):
        return None
    a, b = (complex(x.value) for x in expr.args)
    if not (b.real and b.imag and (expr.op == "/" or (a.real and a.imag))):
        return None  # it is as easy in rectangular form
    return node(expr.op, tuple(map(_polar, expr.args)), expr.dimension)


def _polar(expr: Expr) -> Quantity:
    number = expr.worked_out()
    number.style = Style(polar=True)
    return number

"""An expression as LaTeX with its numbers put in, to as many figures as a calculator needs."""

from collections.abc import Sequence

from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.operations import calculate
from cribwright.working.expr.temperatures import celsius_terms
from cribwright.working.expr.to_latex import (
    Binding,
    Printed,
    Printer,
    bracket_below,
    one_piece,
    printed_number,
)
from cribwright.working.expr.traverse import walk
from cribwright.working.units.number_format import (
    ALL_FIGURES,
    FIGURES,
    is_exact,
    number_latex,
    round_figures,
    with_unit_latex,
)
from cribwright.working.units.parse import Unit

_MOST_FIGURES = 8


def is_in_degrees(expr: Expr) -> bool:
    """Whether the expression is a sum of multiples of angles in degrees, and so can be worked in degrees."""
    if isinstance(expr, Quantity):
        return expr.unit.plain == "°"
    if expr.op in ("+", "-", "neg"):
        return all(map(is_in_degrees, expr.args))
    if expr.op in ("*", "/"):
        a, b = expr.args
        return (is_in_degrees(a) and _is_plain(b)) or (expr.op == "*" and _is_plain(a) and is_in_degrees(b))
    return False


def _is_plain(expr: Expr) -> bool:
    return all(x.op != "pi" and not (isinstance(x, Quantity) and x.unit.text) for x in walk(expr))


class Substitution(Printer):
    """Prints formulae with SI numbers put in, ready for a calculator."""

    def __init__(self, figures: int, in_celsius: Sequence[Expr]) -> None:
        self.figures = figures
        self.converted: list[Quantity] = []  # leaves whose SI number is not the one on the paper
        self._in_celsius = list(in_celsius)  # readings that need no turning into kelvin
        self._degrees = False
        self._as_printed: dict[int, float] = {}  # the SI value that each printed number stands for

    def keyed_in(self, expr: Expr) -> float:
        """What a calculator makes of the numbers that were printed for this formula."""
        if id(expr) in self._as_printed or not expr.args:
            return self._as_printed.get(id(expr), expr.value)
        return calculate(expr.op, *map(self.keyed_in, expr.args))

    def leaf(self, leaf: Quantity) -> Printed:
        if self._degrees and is_in_degrees(leaf):
            latex = with_unit_latex(self._digits(leaf, leaf.unit), leaf.unit)
            return one_piece(latex, Binding.NEGATIVE if leaf.value < 0 else Binding.ATOM)
        if any(leaf is reading for reading in self._in_celsius):
            return printed_number(self._digits(leaf, leaf.unit))
        if leaf.fraction and leaf.unit.factor == 1:
            return printed_number(leaf.number_latex())
        if not leaf.unit.is_decimal and leaf.role != "literal":
            self.converted.append(leaf)
        return printed_number(self._digits(leaf, None))

    def _sum(self, op: str, a: Expr, b: Expr) -> Printed:
        outer = self._in_celsius
        self._in_celsius = outer + celsius_terms(Expr(op, (a, b), 0, a.dimension), net=0)
        printed = super()._sum(op, a, b)
        self._in_celsius = outer
        return printed

    def angle(self, expr: Expr) -> Printed:
        if not is_in_degrees(expr):
            printed = self.print(expr)
            if any(x.op == "pi" for x in walk(expr)):
                return printed
            radians = bracket_below(printed, Binding.PRODUCT).latex + r"\,\mathrm{rad}"
            return one_piece(radians, Binding.PRODUCT)
        outer, self._degrees = self._degrees, True
        printed = self.print(expr)
        self._degrees = outer
        return printed

    def conversion(self, op: str, inside: Expr, one: Quantity) -> Printed:
        if op == "in":
            return printed_number(self._digits(inside, one.unit))
        scaled = inside * one.value if one.value != 1 else inside
        return self.print(scaled + one.unit.offset if one.unit.offset else scaled)

    def times(self, left: Expr, right: str) -> str:
        return "" if left.op == "number" and right.startswith((r"\pi", r"\sqrt")) else r"\times "

    def _digits(self, expr: Expr, unit: Unit | None) -> str:
        """Its number in the unit, or in SI."""
        value = unit.from_si(expr.value) if unit else expr.value
        stated = isinstance(expr, Quantity) and expr.role != "step" and is_exact(value, 7)
        figures = ALL_FIGURES if stated else self.figures
        rounded = round_figures(value, figures)
        self._as_printed[id(expr)] = unit.to_si(rounded) if unit else rounded
        return number_latex(value, figures, smallest_plain=1e-3 if unit else 1e-2)


def substituted(
    expr: Expr, unit: Unit | None = None, *, in_degrees: bool = False, in_celsius: Sequence[Expr] = ()
) -> tuple[Printed, Substitution]:
    """With the fewest figures that still give the result, in `unit` or in SI, to its last figure or so."""
    allowed = 1.2 * (_last_place(unit.from_si(expr.value)) * unit.factor if unit else _last_place(expr.value))
    for figures in range(FIGURES, _MOST_FIGURES + 1):
        numbers = Substitution(figures, in_celsius)
        printed = numbers.angle(expr) if in_degrees else numbers.print(expr)
        if abs(numbers.keyed_in(expr) - expr.value) <= allowed:
            break
    return printed, numbers


def _last_place(value: float) -> float:
    return 10.0 ** (int(f"{value:e}".partition("e")[2]) - FIGURES + 1) if value else 1e-12

"""An expression as LaTeX with its numbers put in, to as many figures as a calculator needs."""

from collections.abc import Sequence
from functools import partial
from operator import add
from typing import Literal

from cribwright.working.expr.arrays import each, flat
from cribwright.working.expr.nodes import USUAL_STYLE, Expr, J, Quantity, Style
from cribwright.working.expr.operations import GIVE_ANGLES, calculate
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
    with_unit_latex,
)
from cribwright.working.units.parse import Unit
from cribwright.working.units.parse import unit as read_unit
from cribwright.working.units.value_format import bare_latex, is_sum, rounded

_MOST_FIGURES = 8
_DIFFERENCES = {"°C": "delta_degC", "°F": "delta_degF"}

Units = Literal["SI", "own", "written"]


def is_in_degrees(expr: Expr) -> bool:
    """Whether the expression is a sum of multiples of angles in degrees, and so can be worked in degrees."""
    if isinstance(expr, Quantity):
        return expr.unit.plain == "°"
    if expr.op in GIVE_ANGLES:
        return True
    if expr.op in ("+", "-", "neg"):
        return all(map(is_in_degrees, expr.args))
    if expr.op in ("*", "/"):
        a, b = expr.args
        return (is_in_degrees(a) and _is_plain(b)) or (expr.op == "*" and _is_plain(a) and is_in_degrees(b))
    return False


def _is_plain(expr: Expr) -> bool:
    return all(
        x.op not in ("pi", *GIVE_ANGLES) and not (isinstance(x, Quantity) and x.unit.text) for x in walk(expr)
    )


class Substitution(Printer):
    """Prints formulae with their numbers put in, ready for a calculator.

    The numbers are in SI, or else each in its own unit, and then perhaps with the unit written after it.
    """

    def __init__(self, figures: int, in_celsius: Sequence[Expr] = (), units: Units = "SI") -> None:
        self.figures = figures
        self.converted: list[Quantity] = []  # leaves whose SI number is not the one on the paper
        self.sums: list[Expr] = []  # of samples, which were put in as their totals
        self._in_celsius = list(in_celsius)  # readings that need no turning into kelvin
        self.units = units
        self._degrees = False
        self._as_printed: dict[int, float] = {}  # the value that each printed number stands for

    def keyed_in(self, expr: Expr) -> float:
        """What a calculator makes of the numbers that were printed for this formula."""
        if id(expr) in self._as_printed or not expr.args:
            return self._as_printed.get(id(expr), expr.value)
        return calculate(expr.op, *map(self.keyed_in, expr.args))

    def print(self, expr: Expr) -> Printed:
        if expr.op not in GIVE_ANGLES:
            return super().print(expr)
        outer, self._degrees = self._degrees, False  # the result is in degrees, but the argument is not
        printed = super().print(expr)
        self._degrees = outer
        return printed

    def leaf(self, leaf: Quantity) -> Printed:
        if self._degrees and is_in_degrees(leaf):
            latex = with_unit_latex(self._digits(leaf, leaf.unit), leaf.unit)
            return one_piece(latex, Binding.NEGATIVE if leaf.value < 0 else Binding.ATOM)
        if self.units != "SI" and leaf.unit.text:
            return self._in_own_unit(leaf, leaf.unit)
        if any(leaf is reading for reading in self._in_celsius):
            return printed_number(self._digits(leaf, leaf.unit))
        if leaf.fraction and leaf.unit.factor == 1:
            return printed_number(leaf.number_latex())
        if not leaf.unit.is_decimal and (leaf.symbol or leaf.role == "literal"):
            self.converted.append(leaf)
        return printed_number(self._digits(leaf, None))

    def _in_own_unit(self, expr: Expr, unit: Unit) -> Printed:
        digits = self._digits(expr, unit)
        if self.units == "own":
            self._as_printed[id(expr)] = unit.from_si(self._as_printed[id(expr)])
            return printed_number(digits)
        written = with_unit_latex(f"({digits})" if is_sum(digits) else digits, unit)
        return one_piece(written, Binding.NEGATIVE if digits[0] == "-" else Binding.PRODUCT)

    def compound(self, expr: Expr) -> Printed:
        if expr.op != "sum":
            return super().compound(expr)
        self.sums.append(expr)
        total = total_of(expr, self.units == "own")
        printed = self.leaf(total)
        self._as_printed[id(expr)] = self._as_printed.pop(id(total))
        return printed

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
        if left is J and right[0].isdigit():
            return ""
        return "" if left.op == "number" and right.startswith((r"\pi", r"\sqrt")) else r"\times "

    def _digits(self, expr: Expr, unit: Unit | None) -> str:
        """Its number in the unit, or in SI."""
        value = unit.from_si(expr.value) if unit else expr.value
        named = expr if isinstance(expr, Quantity) else None
        style = named.style if named is not None else USUAL_STYLE
        stated = named is not None and named.role != "step" and _is_short(value)
        figures = ALL_FIGURES if stated else max(self.figures, style.figures)
        written = rounded(value, figures, style.polar)
        self._as_printed[id(expr)] = unit.to_si(written) if unit else written
        return bare_latex(
            value,
            lambda x: number_latex(x, figures, smallest_plain=1e-3 if unit else 1e-2),
            polar=style.polar,
            column=self._in_columns,
        )


def _is_short(value: float) -> bool:
    if type(value) is float:
        return is_exact(value, 7)
    return all(is_exact(part, 7) for x in flat(value) for part in (x.real, x.imag))


def total_of(expr: Expr, on_scale: bool = True) -> Quantity:
    """A sum over a sample, in its own units. Temperatures are added as they are read, or else in kelvin."""
    units = [x.unit if isinstance(x, Quantity) else read_unit(x.dimension.base_units) for x in expr.args]
    value = expr.value
    if on_scale:
        readings = (
            each(partial(add, -unit.offset), x.value) for x, unit in zip(expr.args, units, strict=True)
        )
        value = calculate("sum", *readings)
    names = [x.text if not x.offset else _DIFFERENCES.get(x.plain, "K") if on_scale else "K" for x in units]
    texts = [f"({name})" for name in names if name]
    unit = read_unit(f"{texts[0]}^2" if len(texts) == 2 and texts[0] == texts[1] else " ".join(texts))
    total = Quantity("step", "", value, unit)
    total.style = Style(_MOST_FIGURES if is_exact(total.magnitude, _MOST_FIGURES) else 0)
    return total


def substituted(
    expr: Expr,
    unit: Unit | None = None,
    *,
    in_degrees: bool = False,
    in_celsius: Sequence[Expr] = (),
    least_figures: int = FIGURES,
) -> tuple[Printed, Substitution]:
    """With the fewest figures that still give the result, in `unit` or in SI, to its last figure or so."""
    result = unit.from_si(expr.value) if unit else expr.value
    allowed = 1.2 * _last_place(result, least_figures) * (unit.factor if unit else 1)
    for figures in _more_and_more(least_figures):
        numbers = Substitution(figures, in_celsius)
        printed = numbers.angle(expr) if in_degrees else numbers.print(expr)
        if abs(numbers.keyed_in(expr) - expr.value) <= allowed:
            break
    return printed, numbers


def in_own_units(expr: Expr, unit: Unit, least_figures: int) -> tuple[Printed, Substitution]:
    """With each number as the paper gives it. The units are written too, unless they cancel to `unit`."""
    result = unit.from_si(expr.value)
    allowed = 1.2 * _last_place(result, least_figures)
    exact = Substitution(15, units="own")
    exact.print(expr)
    cancel = abs(exact.keyed_in(expr) - result) <= allowed / 100
    for figures in _more_and_more(least_figures):
        numbers = Substitution(figures, units="own" if cancel else "written")
        printed = numbers.print(expr)
        keyed = numbers.keyed_in(expr)
        if abs((keyed if cancel else unit.from_si(keyed)) - result) <= allowed:
            break
    return printed, numbers


def _more_and_more(least_figures: int) -> range:
    return range(least_figures, max(_MOST_FIGURES, least_figures + 2) + 1)


def _last_place(value: float, figures: int) -> float:
    size = abs(value)
    return 10.0 ** (int(f"{size:e}".partition("e")[2]) - figures + 1) if size else 1e-12

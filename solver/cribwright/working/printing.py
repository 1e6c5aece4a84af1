"""An expression as LaTeX, in the author's order: with its symbols, or with its numbers put in."""

from __future__ import annotations

import re
from enum import IntEnum
from typing import NamedTuple

from cribwright.working.expression import Expr, Quantity
from cribwright.working.numbers import (
    ALL_FIGURES,
    FIGURES,
    is_exact,
    number_latex,
    round_figures,
    simple_fraction,
    with_unit_latex,
)
from cribwright.working.temperatures import celsius_terms
from cribwright.working.trees import evaluate, walk

_TRIGONOMETRIC = ("sin", "cos", "tan")
_OPERATOR_NAMES = {"asin": r"\arcsin", "acos": r"\arccos", "atan": r"\arctan", "log10": r"\log_{10}"}
_FENCES = {"abs": ("|", "|"), "ceil": (r"\lceil ", r"\rceil "), "floor": (r"\lfloor ", r"\rfloor ")}
_BRACES = re.compile(r"\{[^{}]*\}|\([^()]*\)")
_MOST_FIGURES = 8


class Binding(IntEnum):
    """How tightly a piece of LaTeX holds together, which decides where brackets go."""

    SUM = 1
    NEGATIVE = 2
    SLASH = 3
    PRODUCT = 4
    FUNCTION = 5  # cos θ, which would swallow a factor that followed it
    STACKED = 6  # a fraction, a root or a power
    ATOM = 7


class Printed(NamedTuple):
    pieces: tuple[str, ...]
    binding: Binding

    @property
    def latex(self) -> str:
        return " ".join(self.pieces)


def _one(latex: str, binding: Binding = Binding.ATOM) -> Printed:
    return Printed((latex,), binding)


def _fenced(latex: str, opening: str = "(", closing: str = ")") -> str:
    if r"\frac" in latex or r"\sqrt" in latex or r"\left" in latex:
        return rf"\left{opening}{latex}\right{closing}"
    return rf"\left|{latex}\right|" if opening == "|" else f"{opening}{latex}{closing}"


def _bracket_below(printed: Printed, binding: Binding) -> Printed:
    return printed if printed.binding >= binding else _one(_fenced(printed.latex))


def _symbol(symbol: str) -> Printed:
    outside = symbol
    while _BRACES.search(outside):
        outside = _BRACES.sub("", outside)
    if re.search(r"[-+]", re.sub(r"\^[-+]", "", outside)):
        return _one(symbol, Binding.SUM)
    if "/" in outside:
        return _one(symbol, Binding.SLASH)
    return _one(symbol, Binding.STACKED if r"\frac" in outside else Binding.ATOM)


def _number(latex: str) -> Printed:
    if latex.startswith("-"):
        return _one(latex, Binding.NEGATIVE)
    if "/" in latex:
        return _one(latex, Binding.SLASH)
    return _one(latex, Binding.PRODUCT if r"\times" in latex or r"\mathrm" in latex else Binding.ATOM)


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


class Printer:
    """Prints formulae with their symbols."""

    _within_fraction = False

    def print(self, expr: Expr) -> Printed:
        op, args = expr.op, expr.args
        if isinstance(expr, Quantity):
            return self.leaf(expr)
        if not args:
            return _one(r"\pi") if op == "pi" else self._literal(expr)
        if op in ("+", "-"):
            return self._sum(op, *args)
        if op == "neg":
            return self._negative(self.print(args[0]))
        if op == "*":
            return self._product(*args)
        if op == "/":
            return self._quotient(*args)
        if op == "^":
            return self._power(*args)
        if op == "sqrt":
            return _one(rf"\sqrt{{{self.print(args[0]).latex}}}", Binding.STACKED)
        if op in _FENCES:
            return _one(_fenced(self.print(args[0]).latex, *_FENCES[op]))
        if op in ("in", "as"):
            assert isinstance(args[1], Quantity)
            return self.conversion(op, args[0], args[1])
        if op in ("max", "min"):
            return _one(f"\\{op}" + _fenced(r",\; ".join(self.print(a).latex for a in args)), Binding.STACKED)
        return self._function(op, args[0])

    def factor(self, expr: Expr) -> str:
        return _bracket_below(self.print(expr), Binding.PRODUCT).latex

    def leaf(self, leaf: Quantity) -> Printed:
        return _symbol(leaf.symbol) if leaf.symbol else _number(leaf.value_latex())

    def angle(self, expr: Expr) -> Printed:
        return self.print(expr)

    def conversion(self, op: str, inside: Expr, one: Quantity) -> Printed:
        """The units of an empirical formula are stated in words beside it."""
        return self.print(inside)

    def times(self, left: Expr, right: str) -> str:
        starts_with_number = re.match(r"\d|\\[dt]?frac\{\d+\}\{\d+\}", right)
        return r"\times " if starts_with_number else r"\," if left.op != "number" else ""

    def _literal(self, expr: Expr) -> Printed:
        short = expr.op == "number" and is_exact(expr.value, 6)
        fraction = None if short else simple_fraction(expr.value)
        if fraction is None:
            latex = number_latex(expr.value, ALL_FIGURES if short else 6)
            power_of_ten = latex.removeprefix(r"1 \times ")
            return _number(latex) if power_of_ten == latex else _one(power_of_ten, Binding.STACKED)
        stacked = _one(rf"\frac{{{abs(fraction.numerator)}}}{{{fraction.denominator}}}", Binding.STACKED)
        return self._negative(stacked) if fraction < 0 else stacked

    def _negative(self, printed: Printed) -> Printed:
        first, *rest = _bracket_below(printed, Binding.SLASH).pieces
        return Printed((f"-{first}", *rest), Binding.NEGATIVE)

    def _sum(self, op: str, a: Expr, b: Expr) -> Printed:
        left, right = self.print(a), self.print(b)
        if op == "+" and right.binding is Binding.NEGATIVE and _starts_with_minus(b):
            first, *rest = right.pieces
            first = f"- {first[1:]}"
        else:
            first, *rest = _bracket_below(right, Binding.SLASH).pieces
            first = f"{op} {first}"
        return Printed((*left.pieces, first, *rest), Binding.SUM)

    def _product(self, a: Expr, b: Expr) -> Printed:
        left, right = self.print(a), _bracket_below(self.print(b), Binding.PRODUCT)
        if left.binding is not Binding.NEGATIVE:
            left = _bracket_below(left, Binding.PRODUCT)
        sign = self.times(a, right.latex)
        reads_as_mixed_number = a.op == "number" and right.latex.startswith(r"\frac")
        if reads_as_mixed_number or (_ends_in_function(a) and not _starts_with_function(b)):
            sign = r"\times "
        binding = min(left.binding, Binding.PRODUCT)
        if sign == r"\times " or len(left.pieces[-1]) + len(right.pieces[0]) > 60:
            return Printed((*left.pieces, sign + right.pieces[0], *right.pieces[1:]), binding)
        joined = f"{left.pieces[-1]}{sign or ' '}{right.pieces[0]}"
        return Printed((*left.pieces[:-1], joined, *right.pieces[1:]), binding)

    def _quotient(self, a: Expr, b: Expr) -> Printed:
        if a.op == "neg":
            return self._negative(self._quotient(a.args[0], b))
        nested, self._within_fraction = self._within_fraction, True
        top, bottom = self.print(a), self.print(b)
        self._within_fraction = nested
        # A fraction within a fraction would be set too small to read.
        if nested and Binding.SLASH not in (top.binding, bottom.binding):
            over = _bracket_below(top, Binding.STACKED if _ends_in_function(a) else Binding.PRODUCT)
            under = _bracket_below(bottom, Binding.FUNCTION)
            return _one(f"{over.latex}/{under.latex}", Binding.SLASH)
        return _one(rf"\frac{{{top.latex}}}{{{bottom.latex}}}", Binding.STACKED)

    def _power(self, base: Expr, power: Expr) -> Printed:
        exponent = self._exponent(power)
        if base.op in _TRIGONOMETRIC and exponent.isdigit():
            return self._function(base.op, base.args[0], f"^{{{exponent}}}")
        latex = _bracket_below(self.print(base), Binding.ATOM).latex
        if not latex.endswith(")") and re.search(r"[\^']", latex):
            latex = f"{{{latex}}}"
        return _one(f"{latex}^{{{exponent}}}", Binding.STACKED)

    def _exponent(self, power: Expr) -> str:
        if power.op in ("number", "fraction"):
            fraction = simple_fraction(power.value)
            decimal = power.op == "number" and is_exact(power.value, 4)
            if fraction and (not decimal or fraction.denominator == 2):
                return f"{fraction.numerator}/{fraction.denominator}"
        if power.op == "/":
            top = _bracket_below(self.print(power.args[0]), Binding.NEGATIVE)
            return f"{top.latex}/{_bracket_below(self.print(power.args[1]), Binding.STACKED).latex}"
        return self.print(power).latex

    def _function(self, op: str, argument: Expr, power: str = "") -> Printed:
        name = _OPERATOR_NAMES.get(op, f"\\{op}") + power
        inside = self.angle(argument) if op in _TRIGONOMETRIC else self.print(argument)
        if inside.binding is Binding.ATOM and op != "exp":
            return _one(f"{name} {inside.latex}", Binding.FUNCTION)
        return _one(name + _fenced(inside.latex), Binding.FUNCTION)


def _starts_with_minus(expr: Expr) -> bool:
    return _starts_with_minus(expr.args[0]) if expr.op in ("*", "/") else expr.op == "neg"


def _is_function(expr: Expr) -> bool:
    if expr.op == "^":
        return expr.args[0].op in _TRIGONOMETRIC
    return len(expr.args) == 1 and expr.op not in ("neg", "sqrt", *_FENCES)


def _ends_in_function(expr: Expr) -> bool:
    return _ends_in_function(expr.args[-1]) if expr.op in ("*", "neg") else _is_function(expr)


def _starts_with_function(expr: Expr) -> bool:
    return _starts_with_function(expr.args[0]) if expr.op == "*" else _is_function(expr)


class Substitution(Printer):
    """Prints formulae with SI numbers put in, ready for a calculator."""

    def __init__(self, figures: int) -> None:
        self.figures = figures
        self.converted: list[Quantity] = []  # leaves whose SI number is not the one on the paper
        self.in_celsius: list[Expr] = []  # readings that need no turning into kelvin
        self._degrees = False

    def leaf(self, leaf: Quantity) -> Printed:
        if self._degrees and is_in_degrees(leaf):
            return _one(with_unit_latex(self._digits(leaf.magnitude, leaf), leaf.unit))
        if any(leaf is reading for reading in self.in_celsius):
            return _number(self._digits(leaf.magnitude, leaf))
        if leaf.fraction and leaf.unit.factor == 1:
            return _number(leaf.number_latex())
        if not leaf.unit.is_decimal and leaf.role != "literal":
            self.converted.append(leaf)
        return _number(self._digits(leaf.value, leaf, smallest_plain=1e-2))

    def _sum(self, op: str, a: Expr, b: Expr) -> Printed:
        outer = self.in_celsius
        self.in_celsius = outer + celsius_terms(Expr(op, (a, b), 0, a.dimension), net=0)
        printed = super()._sum(op, a, b)
        self.in_celsius = outer
        return printed

    def angle(self, expr: Expr) -> Printed:
        if not is_in_degrees(expr):
            printed = self.print(expr)
            if any(x.op == "pi" for x in walk(expr)):
                return printed
            return _one(_bracket_below(printed, Binding.PRODUCT).latex + r"\,\mathrm{rad}", Binding.PRODUCT)
        outer, self._degrees = self._degrees, True
        printed = self.print(expr)
        self._degrees = outer
        return printed

    def conversion(self, op: str, inside: Expr, one: Quantity) -> Printed:
        if op == "in":
            return _number(self._digits((inside.value - one.unit.offset) / one.value, inside))
        scaled = inside * one.value if one.value != 1 else inside
        return self.print(scaled + one.unit.offset if one.unit.offset else scaled)

    def times(self, left: Expr, right: str) -> str:
        return "" if left.op == "number" and right.startswith((r"\pi", r"\sqrt")) else r"\times "

    def _digits(self, value: float, expr: Expr, smallest_plain: float = 1e-3) -> str:
        stated = isinstance(expr, Quantity) and expr.role != "step" and is_exact(value, 7)
        return number_latex(value, ALL_FIGURES if stated else self.figures, smallest_plain=smallest_plain)


def formula_latex(expr: Expr) -> str:
    return Printer().print(expr).latex


def figures_needed(expr: Expr) -> int:
    """The fewest figures with which the numbers put in still give the result to its last figure or so."""
    for figures in range(FIGURES, _MOST_FIGURES):

        def as_printed(leaf: Quantity, figures: int = figures) -> float:
            if leaf.fraction or (leaf.role != "step" and is_exact(leaf.value, 7)):
                return leaf.value
            return round_figures(leaf.value, figures)

        if abs(evaluate(expr, as_printed) - expr.value) <= 1.2 * _last_place(expr.value):
            return figures
    return _MOST_FIGURES


def _last_place(value: float) -> float:
    return 10.0 ** (int(f"{value:e}".partition("e")[2]) - FIGURES + 1) if value else 1e-12

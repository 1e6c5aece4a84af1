"""An expression as LaTeX, with its symbols and in the author's order."""

from __future__ import annotations

import re
from enum import IntEnum
from typing import NamedTuple

from cribwright.working.expr.entries import as_arithmetic, entries_of
from cribwright.working.expr.nodes import Expr, J, Quantity, as_expr
from cribwright.working.expr.operations import COMPOUND, FUNCTIONS, TRIGONOMETRIC
from cribwright.working.model.values import shape
from cribwright.working.units.number_format import ALL_FIGURES, is_exact, number_latex, simple_fraction
from cribwright.working.units.value_format import array_latex, is_sum

_ROOTS = [name for name, row in FUNCTIONS.items() if row.latex.startswith(r"\sqrt")]
_BETWEEN = {"dot": r"\cdot ", "cross": r"\times ", "@": r"\,"}
_RAISED = {"conjugate": "*", "inverse": "-1", "transpose": r"\mathsf{T}"}
_TALL = re.compile(r"\\(frac|sqrt|left|begin)")
_BRACES = re.compile(r"\{[^{}]*\}|\([^()]*\)")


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


def one_piece(latex: str, binding: Binding = Binding.ATOM) -> Printed:
    return Printed((latex,), binding)


def _fenced(latex: str, opening: str = "(", closing: str = ")") -> str:
    if _TALL.search(latex):
        return rf"\left{opening}{latex}\right{closing}"
    return rf"\left|{latex}\right|" if opening == "|" else f"{opening}{latex}{closing}"


def bracket_below(printed: Printed, binding: Binding) -> Printed:
    return printed if printed.binding >= binding else one_piece(_fenced(printed.latex))


def _symbol(symbol: str) -> Printed:
    outside = symbol
    while _BRACES.search(outside):
        outside = _BRACES.sub("", outside)
    if re.search(r"[-+]", re.sub(r"\^[-+]", "", outside)):
        return one_piece(symbol, Binding.SUM)
    if "/" in outside:
        return one_piece(symbol, Binding.SLASH)
    return one_piece(symbol, Binding.STACKED if r"\frac" in outside else Binding.ATOM)


def printed_number(latex: str) -> Printed:
    if latex.endswith((")", "matrix}")) and r"\mathrm" not in latex:
        return one_piece(latex)
    if is_sum(latex):
        return one_piece(latex, Binding.SUM)
    if r"\angle" in latex:
        return one_piece(latex, Binding.SLASH)
    if latex.startswith("j") and latex != "j":
        return one_piece(latex, Binding.PRODUCT)
    if latex.startswith("-"):
        return one_piece(latex, Binding.NEGATIVE)
    if "/" in latex:
        return one_piece(latex, Binding.SLASH)
    return one_piece(latex, Binding.PRODUCT if r"\times" in latex or r"\mathrm" in latex else Binding.ATOM)


class Printer:
    """Prints formulae with their symbols."""

    _within_fraction = False
    _in_columns = False  # vectors stand upright, as they must beside a matrix

    def print(self, expr: Expr) -> Printed:
        op, args = expr.op, expr.args
        if isinstance(expr, Quantity):
            return self.leaf(expr)
        if not args:
            return one_piece(r"\pi") if op == "pi" else self._literal(expr)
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
        if op in ("in", "as"):
            assert isinstance(args[1], Quantity)
            return self.conversion(op, args[0], args[1])
        if op in COMPOUND:
            return self.compound(expr)
        row = FUNCTIONS[op]
        if op in _ROOTS:
            return one_piece(f"{row.latex}{{{self.print(args[0]).latex}}}", Binding.STACKED)
        if op == "normal":
            return one_piece(row.latex + _fenced(self.print(args[0]).latex))
        if row.closing:
            return one_piece(_fenced(self.print(args[0]).latex, row.latex, row.closing))
        if len(args) > 1:
            listed = r",\; ".join(self.print(arg).latex for arg in args)
            return one_piece(row.latex + _fenced(listed), Binding.STACKED)
        return self._function(op, args[0])

    def compound(self, expr: Expr) -> Printed:
        """An operation on complex numbers, vectors or matrices."""
        op, args = expr.op, expr.args

        def tight(arg: Expr, binding: Binding = Binding.ATOM) -> str:
            return bracket_below(self.print(arg), binding).latex

        if op == "phasor":
            size, phase = (
                tight(args[0], Binding.PRODUCT),
                bracket_below(self.angle(args[1]), Binding.NEGATIVE),
            )
            return one_piece(rf"{size}\angle{{{phase.latex}}}", Binding.SLASH)
        if op == "array":
            return self._array(args)
        if op in _BETWEEN:
            outer, self._in_columns = self._in_columns, self._in_columns or op == "@"
            left, right = (tight(x, Binding.PRODUCT if op == "@" else Binding.STACKED) for x in args)
            self._in_columns = outer
            if op == "@" and len(shape(args[0].value)) == 1:
                left = rf"{{{left}}}^{{\mathsf{{T}}}}"
            return Printed((left, _BETWEEN[op] + right), Binding.PRODUCT if op == "@" else Binding.SLASH)
        if op in _RAISED:
            return one_piece(f"{{{tight(args[0])}}}^{{{_RAISED[op]}}}", Binding.STACKED)
        if op == "entry" and args[0].args and args[0].op != "roots":
            return self.print(as_arithmetic(expr))
        if op == "entry":
            return one_piece(f"{{{tight(args[0])}}}_{{{''.join(str(int(x) + 1) for x in args[1:])}}}")
        if op == "sum":
            product = args[0] if len(args) == 1 else Expr("*", args, 0, expr.dimension)
            squared = len(args) == 2 and args[0] is args[1]
            inside = self._power(args[0], as_expr(2)).latex if squared else self.factor(product)
            return one_piece(rf"\Sigma {inside}", Binding.PRODUCT)
        listed = r",\; ".join(tight(arg, Binding.ATOM if op == "det" else Binding.SUM) for arg in args)
        return one_piece(
            rf"\det {listed}" if op == "det" else rf"\operatorname{{{op}}}({listed})", Binding.FUNCTION
        )

    def _array(self, entries: tuple[Expr, ...]) -> Printed:
        # Fractions in an array are set small, so they are written with a slash.
        nested, self._within_fraction = self._within_fraction, True
        cells = [
            [self.print(x).latex for x in entries_of(row)] if shape(row.value) else self.print(row).latex
            for row in entries
        ]
        self._within_fraction = nested
        is_long = any(x.args and x.op != "neg" for x in entries)
        return one_piece(array_latex(cells, column=self._in_columns or is_long))

    def factor(self, expr: Expr) -> str:
        return bracket_below(self.print(expr), Binding.PRODUCT).latex

    def leaf(self, leaf: Quantity) -> Printed:
        return _symbol(leaf.symbol) if leaf.symbol else printed_number(leaf.value_latex())

    def angle(self, expr: Expr) -> Printed:
        return self.print(expr)

    def conversion(self, op: str, inside: Expr, one: Quantity) -> Printed:
        """The units of an empirical formula are stated in words beside it."""
        return self.print(inside)

    def times(self, left: Expr, right: str) -> str:
        starts_with_number = re.match(r"\d|\\[dt]?frac\{\d+\}\{\d+\}", right)
        if left is J:
            return ""
        return r"\times " if starts_with_number else r"\," if left.op != "number" else ""

    def _literal(self, expr: Expr) -> Printed:
        short = expr.op == "number" and is_exact(expr.value, 6)
        fraction = None if short else simple_fraction(expr.value)
        if fraction is None:
            latex = number_latex(expr.value, ALL_FIGURES if short else 6)
            power_of_ten = latex.removeprefix(r"1 \times ")
            return (
                printed_number(latex) if power_of_ten == latex else one_piece(power_of_ten, Binding.STACKED)
            )
        stacked = one_piece(rf"\frac{{{abs(fraction.numerator)}}}{{{fraction.denominator}}}", Binding.STACKED)
        return self._negative(stacked) if fraction < 0 else stacked

    def _negative(self, printed: Printed) -> Printed:
        first, *rest = bracket_below(printed, Binding.SLASH).pieces
        return Printed((f"-{first}", *rest), Binding.NEGATIVE)

    def _sum(self, op: str, a: Expr, b: Expr) -> Printed:
        left, right = self.print(a), self.print(b)
        if op == "+" and right.binding is Binding.NEGATIVE and _starts_with_minus(b):
            first, *rest = right.pieces
            first = f"- {first[1:]}"
        else:
            first, *rest = bracket_below(right, Binding.SLASH).pieces
            first = f"{op} {first}"
        return Printed((*left.pieces, first, *rest), Binding.SUM)

    def _product(self, a: Expr, b: Expr) -> Printed:
        left, right = self.print(a), bracket_below(self.print(b), Binding.PRODUCT)
        if left.binding is not Binding.NEGATIVE:
            left = bracket_below(left, Binding.PRODUCT)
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
            over = bracket_below(top, Binding.STACKED if _ends_in_function(a) else Binding.PRODUCT)
            under = bracket_below(bottom, Binding.FUNCTION)
            return one_piece(f"{over.latex}/{under.latex}", Binding.SLASH)
        return one_piece(rf"\frac{{{top.latex}}}{{{bottom.latex}}}", Binding.STACKED)

    def _power(self, base: Expr, power: Expr) -> Printed:
        exponent = self._exponent(power)
        if base.op in TRIGONOMETRIC and exponent.isdigit():
            return self._function(base.op, base.args[0], f"^{{{exponent}}}")
        latex = bracket_below(self.print(base), Binding.ATOM).latex
        if not latex.endswith(")") and re.search(r"[\^']", latex):
            latex = f"{{{latex}}}"
        return one_piece(f"{latex}^{{{exponent}}}", Binding.STACKED)

    def _exponent(self, power: Expr) -> str:
        if power.op in ("number", "fraction"):
            fraction = simple_fraction(power.value)
            decimal = power.op == "number" and is_exact(power.value, 4)
            if fraction and (not decimal or fraction.denominator == 2):
                return f"{fraction.numerator}/{fraction.denominator}"
        if power.op == "/":
            least = Binding.STACKED if _ends_in_function(power.args[0]) else Binding.NEGATIVE
            top = bracket_below(self.print(power.args[0]), least)
            return f"{top.latex}/{bracket_below(self.print(power.args[1]), Binding.STACKED).latex}"
        return self.print(power).latex

    def _function(self, op: str, argument: Expr, power: str = "") -> Printed:
        name = FUNCTIONS[op].latex + power
        inside = self.angle(argument) if op in TRIGONOMETRIC else self.print(argument)
        if inside.binding is Binding.ATOM and op not in ("exp", "real", "imag", "arg"):
            return one_piece(f"{name} {inside.latex}", Binding.FUNCTION)
        return one_piece(name + _fenced(inside.latex), Binding.FUNCTION)


def _starts_with_minus(expr: Expr) -> bool:
    return _starts_with_minus(expr.args[0]) if expr.op in ("*", "/") else expr.op == "neg"


def _is_function(expr: Expr) -> bool:
    if expr.op == "^":
        return expr.args[0].op in TRIGONOMETRIC
    row = FUNCTIONS.get(expr.op)
    return expr.op in ("det", "sum") or bool(
        row and len(expr.args) == 1 and expr.op not in _ROOTS and not row.closing
    )


def _ends_in_function(expr: Expr) -> bool:
    return _ends_in_function(expr.args[-1]) if expr.op in ("*", "neg") else _is_function(expr)


def _starts_with_function(expr: Expr) -> bool:
    return _starts_with_function(expr.args[0]) if expr.op == "*" else _is_function(expr)


def formula_latex(expr: Expr) -> str:
    return Printer().print(expr).latex

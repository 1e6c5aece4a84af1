"""The expression tree. Each node knows its SI value and dimension, and keeps the author's order of terms.

Arithmetic with no real result gives NaN, so that a declared mistake may be impossible for some draws.
A step refuses NaN.

A value may also be complex, or an `Array` whose entries share the node's dimension. These have a float's
operators, so one set of nodes serves them all and a real working pays nothing for them. `value` is annotated
as the float that it nearly always is; `float(x)` and comparisons refuse the others.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, NoReturn, Protocol

from cribwright.errors import DimensionError, ProblemError
from cribwright.working.expr.arrays import NOISE, described
from cribwright.working.expr.operations import NEARLY, calculate
from cribwright.working.model.blocks import Datum
from cribwright.working.model.values import shape
from cribwright.working.units.dimension import DIMENSIONLESS, Dimension
from cribwright.working.units.number_format import (
    ALL_FIGURES,
    FIGURES,
    number_latex,
    simple_fraction,
    with_unit_latex,
)
from cribwright.working.units.parse import Unit
from cribwright.working.units.parse import unit as read_unit
from cribwright.working.units.value_format import bare_latex, value_latex

_NO_NUMBER = "This formula holds a symbol, so it has no number. Put a value in with at()."


class OnDataSheet(Protocol):
    @property
    def datum(self) -> Datum: ...


class Expr:
    """A formula with its value. Combine them with `+ - * / **`; `float(x)` is the SI value."""

    __slots__ = ("args", "dimension", "free", "op", "source", "value")
    __array_ufunc__ = None  # makes a NumPy number on the left defer to the operators below

    def __init__(
        self, op: str, args: tuple[Expr, ...], value: float, dimension: Dimension, free: bool = False
    ) -> None:
        self.op = op
        self.args = args
        self.value = value
        self.dimension = dimension
        self.free = free  # holds a symbol that has no number; `value` is then only a sample
        self.source: OnDataSheet | None = None  # the standard formula that gave it

    def in_(self, unit: str) -> Expr:
        """The pure number of this unit, for an empirical formula: `speed.in_("rpm")`."""
        one = quantity(1, unit)
        if one.dimension is not self.dimension:
            raise DimensionError(f"{self.dimension} cannot be given in '{unit}', which is {one.dimension}.")
        return node("in", (self, *unit_operands(one.unit)), DIMENSIONLESS)

    def worked_out(self, figures: int = 0) -> Quantity:
        """Its bare SI number, which prints in place of the formula and still shows what it rests on."""
        number = Quantity("step", "", self.value, read_unit(""), definition=self)
        number.style = Style(figures)
        return number

    # Complex numbers

    @property
    def real(self) -> Expr:
        return node("real", (self,), self.dimension)

    @property
    def imag(self) -> Expr:
        return node("imag", (self,), self.dimension)

    @property
    def angle(self) -> Expr:
        """The phase, above -180° and up to 180°."""
        return node("arg", (self,), DIMENSIONLESS)

    def conjugate(self) -> Expr:
        return node("conjugate", (self,), self.dimension)

    # Vectors and matrices

    def _product(self, op: str, other: Expr) -> Expr:
        b = as_expr(other)
        return node(op, (self, b), self.dimension * b.dimension)

    def dot(self, other: Expr) -> Expr:
        return self._product("dot", other)

    def cross(self, other: Expr) -> Expr:
        return self._product("cross", other)

    def __matmul__(self, other: Expr) -> Expr:
        return self._product("@", other)

    def det(self) -> Expr:
        return node("det", (self,), self.dimension**self._count)

    def inverse(self) -> Expr:
        return node("inverse", (self,), self.dimension**-1)

    def transpose(self) -> Expr:
        return node("transpose", (self,), self.dimension)

    def __getitem__(self, index: int | tuple[int, int]) -> Expr:
        from cribwright.working.expr.entries import entry  # which is built on this module

        return entry(self, index)

    if TYPE_CHECKING:  # Python iterates by index. A real method would make every number look iterable.

        def __iter__(self) -> Iterator[Expr]: ...

    # Samples

    @property
    def _count(self) -> int:
        return (*shape(self.value), 1)[0]

    def sum(self, times: Expr | None = None) -> Expr:
        """Σx, or with `times` the sum of products: `x.sum(y)` is Σxy, and `x.sum(x)` is Σx²."""
        return node("sum", (self,), self.dimension) if times is None else self._product("sum", times)

    def mean(self) -> Expr:
        return self.sum() / self._count

    def deviation(self) -> Expr:
        """The sample standard deviation, whose divisor is n - 1."""
        spread = self.sum(self) - self.sum() ** 2 / self._count
        return node("sqrt", (spread / (as_expr(self._count) - 1),), self.dimension)

    # Arithmetic

    def __add__(self, other: Term) -> Expr:
        return _sum("+", self, other if isinstance(other, Expr) else as_expr(other))

    def __radd__(self, other: Term) -> Expr:
        return _sum("+", as_expr(other), self)

    def __sub__(self, other: Term) -> Expr:
        return _sum("-", self, other if isinstance(other, Expr) else as_expr(other))

    def __rsub__(self, other: Term) -> Expr:
        return _sum("-", as_expr(other), self)

    def __mul__(self, other: Term) -> Expr:
        b = other if isinstance(other, Expr) else as_expr(other)
        return Expr(
            "*", (self, b), self.value * b.value, self.dimension.times[b.dimension], self.free or b.free
        )

    def __rmul__(self, other: Term) -> Expr:
        return as_expr(other) * self

    def __truediv__(self, other: Term) -> Expr:
        b = other if isinstance(other, Expr) else as_expr(other)
        value = self.value / b.value if b.value else math.nan
        return Expr("/", (self, b), value, self.dimension.over[b.dimension], self.free or b.free)

    def __rtruediv__(self, other: Term) -> Expr:
        return as_expr(other) / self

    def __pow__(self, other: Term) -> Expr:
        power = as_expr(other)
        if power.dimension is not DIMENSIONLESS:
            raise DimensionError(f"A power must be a pure number, but this one is {power.dimension}.")
        value = calculate("^", self.value, power.value)
        if type(value) is not float and self.dimension is not DIMENSIONLESS:
            power.check_real("The power of a quantity with a unit")
        return Expr("^", (self, power), value, self.dimension**power.value, self.free or power.free)

    def __rpow__(self, other: Term) -> Expr:
        return as_expr(other) ** self

    def __pos__(self) -> Expr:
        return self

    def __neg__(self) -> Expr:
        return Expr("neg", (self,), -self.value, self.dimension, self.free)

    def __abs__(self) -> Expr:
        return Expr("abs", (self,), abs(self.value), self.dimension, self.free)

    def _excess(self, other: Operand) -> float:
        """How far this is above the other. Binary rounding does not count: 70 mm is not below 0.07 m."""
        b = other if isinstance(other, Expr) else as_expr(other)
        if b.dimension is not self.dimension:
            common_dimension("compare", self, b)
            if isinstance(self, Quantity) and self.unit.offset:
                raise DimensionError(
                    f"A bare 0 would mean absolute zero. Write quantity(0, '{self.unit.text}')."
                )
        if self.free or b.free:
            raise ProblemError(_NO_NUMBER)
        try:
            return 0.0 if math.isclose(self.value, b.value, rel_tol=1e-12) else self.value - b.value
        except TypeError:
            for side in (self, b):
                side.check_real("A comparison")
            raise

    def check_real(self, user: str) -> None:
        if isinstance(self.value, complex | tuple):
            parts = "v[0]" if shape(self.value) else "z.real, z.imag or z.angle"
            raise ProblemError(
                f"{user} needs a real number, not {described(self.value)}. Take abs() or {parts}."
            )

    def __lt__(self, other: Operand) -> bool:
        return self._excess(other) < 0

    def __le__(self, other: Operand) -> bool:
        return self._excess(other) <= 0

    def __gt__(self, other: Operand) -> bool:
        return self._excess(other) > 0

    def __ge__(self, other: Operand) -> bool:
        return self._excess(other) >= 0

    def __eq__(self, other: object) -> bool:
        """No hash could agree with this, so there is none, and `x in {20, 25}` is an error."""
        if not isinstance(other, Expr | int | float | Fraction):
            return NotImplemented
        return self is other or self._excess(other) == 0

    def __bool__(self) -> bool:
        return float(self) != 0

    def __float__(self) -> float:
        if self.free:
            raise ProblemError(_NO_NUMBER)
        if type(self.value) is not float:
            self.check_real("This")
            return float(self.value)
        return self.value

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __int__(self) -> int:
        return int(float(self) + math.copysign(NEARLY, self.value))

    def __round__(self, digits: int | None = None) -> NoReturn:
        raise ProblemError("Results are rounded as they print. For a whole number, use floor() or ceil().")

    def __format__(self, spec: str) -> str:
        if spec:
            return format(float(self), spec)
        if self.free:
            raise ProblemError(_NO_NUMBER)
        return f"${value_latex(self.value, read_unit(self.dimension.base_units))}$"

    def __repr__(self) -> str:
        digits = self.value if shape(self.value) else f"{self.value:g}"
        return f"<{digits} {self.dimension.base_units}>".replace(" >", ">")


Operand = Expr | int | float | Fraction
Term = Operand | complex
Role = Literal["given", "step", "constant", "symbol", "literal"]


class Style(NamedTuple):
    """How a step is written down."""

    figures: int = 0  # that the candidate is told to keep, if any
    polar: bool = False
    own_units: bool = False  # its numbers are put in as the paper gives them, and not in SI


USUAL_STYLE = Style()


class Quantity(Expr):
    """A leaf that has a unit, and prints as its symbol: an input, a step's result or a constant."""

    __slots__ = (
        "definition",
        "formatted",
        "fraction",
        "name",
        "open",
        "role",
        "style",
        "symbol",
        "typed",
        "unit",
    )
    open: Callable[[Quantity, set[int]], Expr]  # gives the tree of `typed`; unset unless that can be had

    def __init__(
        self,
        role: Role,
        symbol: str,
        value: float,
        unit: Unit,
        name: str = "",
        definition: Expr | None = None,
    ) -> None:
        self.op, self.args, self.value, self.source = "leaf", (), value, None
        if definition is None:
            self.dimension, self.free = unit.dimension, role == "symbol"
        else:
            self.dimension, self.free = definition.dimension, definition.free
        self.role = role
        self.symbol = symbol
        self.unit = unit
        self.name = name
        self.definition = definition
        self.style = USUAL_STYLE
        self.fraction = False  # prints as 2/3
        self.formatted = ""  # as an f-string last printed it, so that a leak can be found
        self.typed = ""  # a candidate's own formula for it, in follow-through

    @property
    def magnitude(self) -> float:
        """The number in its own unit."""
        unit = self.unit
        return unit.from_si(self.value) if unit.offset else self.value / unit.factor  # saves a call per step

    def number_latex(self) -> str:
        """The number in its own unit: whole if it is stated, to four figures if it is worked out."""
        fraction = simple_fraction(self.magnitude) if self.fraction else None
        if fraction:
            return f"{fraction.numerator}/{fraction.denominator}"
        return bare_latex(self.magnitude, lambda x: number_latex(x, self.figures), polar=self.style.polar)

    @property
    def figures(self) -> int:
        return max(FIGURES, self.style.figures) if self.role == "step" else ALL_FIGURES

    def value_latex(self) -> str:
        if isinstance(self.value, complex):
            return value_latex(self.magnitude, self.unit, self.figures, self.style.polar)
        return with_unit_latex(self.number_latex(), self.unit)

    def __format__(self, spec: str) -> str:
        self.formatted = format(self.magnitude, spec) if spec else f"${self.value_latex()}$"
        return self.formatted


def quantity(value: complex, unit: str = "") -> Quantity:
    """A number with a unit and no symbol: `quantity(1.5, "GPa")`."""
    return constant("", value, unit)


def constant(symbol: str, value: complex, unit: str = "") -> Quantity:
    """A value that prints as a symbol in a formula, and is not one of a problem's inputs."""
    if isinstance(value, Expr):
        raise ProblemError(
            "This takes a plain number. To give a formula a unit, use with_unit(formula, unit)."
        )
    read = read_unit(unit)
    size = value if isinstance(value, int) or type(value) is float else as_expr(value).value
    return Quantity("constant" if symbol else "literal", symbol, size * read.factor + read.offset, read)


J = constant("j", 1)
J.value = 1j  # type: ignore[assignment]


@cache
def unit_operands(unit: Unit) -> tuple[Expr, Expr]:
    return Quantity("literal", "", unit.factor, unit), as_expr(unit.offset)


def as_expr(operand: Term | str) -> Expr:
    if isinstance(operand, Expr):
        return operand
    if type(operand) is int:
        return _whole_number(operand)
    if isinstance(operand, float):
        return Expr("number", (), float(operand), DIMENSIONLESS)
    return _other_number(operand)


def _other_number(operand: Any) -> Expr:
    if hasattr(operand, "tolist"):  # float() of a NumPy complex would drop its imaginary part
        operand = operand.tolist()
    if isinstance(operand, complex):
        size = abs(operand.imag)
        imaginary = J if size == 1 else J * size
        if not operand.real:
            return -imaginary if operand.imag < 0 else imaginary
        return operand.real - imaginary if operand.imag < 0 else operand.real + imaginary
    if isinstance(operand, list | tuple):
        raise ProblemError(
            "A list or an array cannot go into a formula. Write vector(a, b, c) or matrix([a, b], [c, d])."
        )
    if isinstance(operand, str) or not hasattr(operand, "__float__"):
        raise ProblemError(f"A formula is made of quantities and numbers, and {operand!r} is neither.")
    return Expr("fraction" if type(operand) is Fraction else "number", (), float(operand), DIMENSIONLESS)


@lru_cache(maxsize=1024)
def _whole_number(value: int) -> Expr:
    return Expr("number", (), float(value), DIMENSIONLESS)


def node(op: str, args: tuple[Expr, ...], dimension: Dimension) -> Expr:
    """An operation whose dimension the caller has already settled."""
    values, free = [], False
    for arg in args:
        values.append(arg.value)
        free |= arg.free
    return Expr(op, args, calculate(op, *values), dimension, free)


def is_zero(expr: Expr) -> bool:
    """A written 0, which suits any dimension."""
    return expr.op == "number" and expr.value == 0


def common_dimension(verb: str, a: Expr, b: Expr) -> Dimension:
    if a.dimension is b.dimension or is_zero(b):
        return a.dimension
    if is_zero(a):
        return b.dimension
    remedy = "Look for a missing factor."
    for number, other in ((a, b), (b, a)):
        if number.op == "number":
            remedy = f"Give the number its unit: quantity({number.value:g}, '{other.dimension.usual_unit}')."
            if 273 <= number.value <= 273.2 and other.dimension.base_units == "K":
                remedy = "Temperatures are in kelvin already, so leave the 273 out."
    raise DimensionError(f"Cannot {verb} {a.dimension} and {b.dimension}. {remedy}")


def _sum(op: str, a: Expr, b: Expr) -> Expr:
    if op == "+" and not a.value and is_zero(a):  # where sum() starts
        return b
    dimension = a.dimension
    if dimension is not b.dimension:
        dimension = common_dimension("add" if op == "+" else "subtract", a, b)
    value = a.value + b.value if op == "+" else a.value - b.value
    if abs(value) < NOISE * abs(a.value):
        value -= value
    return Expr(op, (a, b), value, dimension, a.free or b.free)

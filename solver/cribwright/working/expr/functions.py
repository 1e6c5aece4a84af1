"""The mathematical functions of a working. They check dimensions, and print as they are written."""

import math
from collections.abc import Callable

from cribwright.errors import DimensionError, ProblemError
from cribwright.working.expr.nodes import (
    Expr,
    Operand,
    Term,
    as_expr,
    common_dimension,
    is_zero,
    node,
    quantity,
    unit_operands,
)
from cribwright.working.expr.operations import FUNCTIONS, calculate
from cribwright.working.units.dimension import DIMENSIONLESS
from cribwright.working.units.parse import unit as read_unit

pi = Expr("pi", (), math.pi, DIMENSIONLESS)


def _pure(name: str, x: Term) -> Expr:
    argument = as_expr(x)
    if argument.dimension is not DIMENSIONLESS:
        raise DimensionError(
            f"{name}() needs a pure number or an angle, but this is {argument.dimension}. "
            "For an empirical formula, take the number in its unit: x.in_('mm')."
        )
    return argument


def apply(name: str, *operands: Operand) -> Expr:
    """A function of the table, with its rule for dimensions enforced."""
    if (power := FUNCTIONS[name].power) is None:
        return node(name, tuple([_pure(name, x) for x in operands]), DIMENSIONLESS)
    args = tuple(map(as_expr, operands))
    measure = next((arg for arg in args if not is_zero(arg)), args[0])
    for arg in args:
        common_dimension("compare", measure, arg)
    return node(name, args, measure.dimension**power)


def _of_one(name: str) -> Callable[[Term], Expr]:
    """`apply` for one operand, without its loops: marking makes a great many of these calls."""
    row = FUNCTIONS[name]

    def function(x: Term) -> Expr:
        arg = _pure(name, x) if row.power is None else as_expr(x)
        dimension = DIMENSIONLESS if row.power is None else arg.dimension**row.power
        return Expr(name, (arg,), calculate(name, arg.value), dimension, arg.free)

    function.__name__ = name
    return function


sqrt = _of_one("sqrt")
sin = _of_one("sin")
cos = _of_one("cos")
tan = _of_one("tan")
asin = _of_one("asin")
acos = _of_one("acos")
atan = _of_one("atan")
sinh = _of_one("sinh")
cosh = _of_one("cosh")
tanh = _of_one("tanh")
exp = _of_one("exp")
ln = _of_one("ln")
log10 = _of_one("log10")
ceil = _of_one("ceil")
floor = _of_one("floor")


def atan2(y: Operand, x: Operand) -> Expr:
    """The direction of the point (x, y), above -180° and up to 180°."""
    return apply("atan2", y, x)


def phasor(size: Operand, angle: Operand) -> Expr:
    """The complex number of this size and phase. A bare angle would be in radians, so only 0 may be bare."""
    length, phase = as_expr(size), _pure("phasor", angle)
    for part in (length, phase):
        part.check_real("phasor()")
    if phase.op == "number" and phase.value:
        raise ProblemError(f"Give the angle its unit: quantity({phase.value:g}, 'deg').")
    return node("phasor", (length, quantity(0, "deg") if is_zero(phase) else phase), length.dimension)


def greatest(first: Operand, *others: Operand) -> Expr:
    """Like `max`, but the crib shows every candidate."""
    return apply("max", first, *others) if others else as_expr(first)


def least(first: Operand, *others: Operand) -> Expr:
    """Like `min`, but the crib shows every candidate."""
    return apply("min", first, *others) if others else as_expr(first)


def with_unit(formula: Operand, unit: str) -> Expr:
    """Give an empirical formula the unit that its result is stated to have."""
    read = read_unit(unit)
    return node("as", (_pure("with_unit", formula), *unit_operands(read)), read.dimension)


def number(value: complex) -> Expr:
    """A number that Python will not fold into its neighbours: `number(9) / 16` prints as a fraction."""
    return as_expr(value)

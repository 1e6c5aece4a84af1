"""The mathematical functions of a working. They check dimensions, and print as they are written."""

import math
from collections.abc import Callable

from cribwright.errors import DimensionError
from cribwright.working.expr.nodes import (
    Expr,
    Operand,
    as_expr,
    common_dimension,
    is_zero,
    node,
    unit_operands,
)
from cribwright.working.expr.operations import calculate
from cribwright.working.units.dimension import DIMENSIONLESS
from cribwright.working.units.parse import unit as read_unit

pi = Expr("pi", (), math.pi, DIMENSIONLESS)


def _pure(name: str, x: Operand) -> Expr:
    argument = as_expr(x)
    if argument.dimension is not DIMENSIONLESS:
        raise DimensionError(
            f"{name}() needs a pure number or an angle, but this is {argument.dimension}. "
            "For an empirical formula, take the number in its unit: x.in_('mm')."
        )
    return argument


def _of_a_pure_number(name: str) -> Callable[[Operand], Expr]:
    def function(x: Operand) -> Expr:
        argument = _pure(name, x)
        return Expr(name, (argument,), calculate(name, argument.value), DIMENSIONLESS, argument.free)

    function.__name__ = name
    return function


sin = _of_a_pure_number("sin")
cos = _of_a_pure_number("cos")
tan = _of_a_pure_number("tan")
asin = _of_a_pure_number("asin")
acos = _of_a_pure_number("acos")
atan = _of_a_pure_number("atan")
sinh = _of_a_pure_number("sinh")
cosh = _of_a_pure_number("cosh")
tanh = _of_a_pure_number("tanh")
exp = _of_a_pure_number("exp")
ln = _of_a_pure_number("ln")
log10 = _of_a_pure_number("log10")
ceil = _of_a_pure_number("ceil")
floor = _of_a_pure_number("floor")


def sqrt(x: Operand) -> Expr:
    argument = as_expr(x)
    return Expr(
        "sqrt", (argument,), calculate("sqrt", argument.value), argument.dimension**0.5, argument.free
    )


def _extreme(name: str, operands: tuple[Operand, ...]) -> Expr:
    args = tuple(map(as_expr, operands))
    measure = next((arg for arg in args if not is_zero(arg)), args[0])
    for arg in args:
        common_dimension("compare", measure, arg)
    return node(name, args, measure.dimension) if len(args) > 1 else measure


def greatest(first: Operand, *others: Operand) -> Expr:
    """Like `max`, but the crib shows every candidate."""
    return _extreme("max", (first, *others))


def least(first: Operand, *others: Operand) -> Expr:
    """Like `min`, but the crib shows every candidate."""
    return _extreme("min", (first, *others))


def with_unit(formula: Operand, unit: str) -> Expr:
    """Give an empirical formula the unit that its result is stated to have."""
    read = read_unit(unit)
    return node("as", (_pure("with_unit", formula), *unit_operands(read)), read.dimension)


def number(value: float) -> Expr:
    """A number that Python will not fold into its neighbours: `number(9) / 16` prints as a fraction."""
    return as_expr(value)

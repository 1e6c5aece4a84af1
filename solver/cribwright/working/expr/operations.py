"""The one table of operators and functions. Evaluating, printing, calculus and reading all consult it.

A new function is one row here, and one line in `functions.py` if authors may call it.
"""

import cmath
import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

from cribwright.errors import ProblemError
from cribwright.working.expr import arrays
from cribwright.working.expr.arrays import NOISE, Array

NEARLY = 1e-9  # so that binary rounding does not tip ceil(3.0000000000000004) up to 4


# A formula in the operands "x" and "y": one of them, a number, or an operation followed by its operands
Slope = str | float | tuple["Slope", ...]


class Operation(NamedTuple):
    value: Callable[..., Any]  # raises ArithmeticError or ValueError where there is no real result
    slopes: tuple[Slope, ...] = ()  # against each operand in turn; none if it cannot be differentiated
    latex: str = ""  # its command, or its opening fence
    sympy: str = ""  # the name of SymPy's function, if algebra may pass through it
    typed: str = ""  # the names that candidates may type for it, between spaces
    # The operands share a dimension, and the result has it to this power. With None, all are pure numbers.
    power: float | None = None
    closing: str = ""  # the fence that matches `latex`
    takes_angle: bool = False
    lossy: bool = False  # undoing it in an equation may admit a false root


def _extreme(choose: Callable[[tuple[float, ...]], float]) -> Callable[..., float]:
    return lambda *xs: math.nan if any(map(math.isnan, xs)) else choose(xs)


def _trigonometric(value: Callable[[float], float], slope: Slope, name: str, typed: str = "") -> Operation:
    return Operation(value, (slope,), f"\\{name}", name, f"{name} {typed}", takes_angle=True)


def _inverse(value: Callable[[float], float], slope: Slope, of: str) -> Operation:
    return Operation(value, (slope,), f"\\arc{of}", f"a{of}", f"a{of} arc{of}", lossy=True)


def _typed_only(value: Callable[[float], float], slope: Slope, typed: str) -> Operation:
    return Operation(value, (slope,), rf"\operatorname{{{typed.split()[0]}}}", typed=typed)


_COSINE_OF_INVERSE: Slope = ("sqrt", ("-", 1, ("^", "x", 2)))

FUNCTIONS = {
    "sqrt": Operation(
        math.sqrt, (("/", 0.5, ("sqrt", "x")),), r"\sqrt", "sqrt", "sqrt root", 0.5, lossy=True
    ),
    "cbrt": Operation(math.cbrt, (("/", 1 / 3, ("^", ("cbrt", "x"), 2)),), r"\sqrt[3]", "", "cbrt", 1 / 3),
    "exp": Operation(math.exp, (("exp", "x"),), r"\exp", "exp", "exp"),
    "ln": Operation(math.log, (("/", 1, "x"),), r"\ln", "log", "ln log_e"),
    "log10": Operation(math.log10, (("/", 1 / math.log(10), "x"),), r"\log_{10}", "", "log10 log_10"),
    "abs": Operation(abs, (("/", "x", ("abs", "x")),), "|", "Abs", "abs", 1, closing="|", lossy=True),
    "sin": _trigonometric(math.sin, ("cos", "x"), "sin"),
    "cos": _trigonometric(math.cos, ("neg", ("sin", "x")), "cos"),
    "tan": _trigonometric(math.tan, ("^", ("cos", "x"), -2), "tan"),
    "sec": _trigonometric(lambda x: 1 / math.cos(x), ("*", ("sec", "x"), ("tan", "x")), "sec"),
    "cosec": _trigonometric(
        lambda x: 1 / math.sin(x), ("neg", ("/", ("cot", "x"), ("sin", "x"))), "csc", "cosec"
    ),
    "cot": _trigonometric(lambda x: 1 / math.tan(x), ("neg", ("^", ("sin", "x"), -2)), "cot"),
    "asin": _inverse(math.asin, ("/", 1, _COSINE_OF_INVERSE), "sin"),
    "acos": _inverse(math.acos, ("/", -1, _COSINE_OF_INVERSE), "cos"),
    "atan": _inverse(math.atan, ("/", 1, ("+", 1, ("^", "x", 2))), "tan"),
    "sinh": Operation(math.sinh, (("cosh", "x"),), r"\sinh", "sinh", "sinh"),
    "cosh": Operation(math.cosh, (("sinh", "x"),), r"\cosh", "cosh", "cosh"),
    "tanh": Operation(math.tanh, (("^", ("cosh", "x"), -2),), r"\tanh", "tanh", "tanh"),
    "sech": _typed_only(lambda x: 1 / math.cosh(x), ("neg", ("*", ("sech", "x"), ("tanh", "x"))), "sech"),
    "cosech": _typed_only(
        lambda x: 1 / math.sinh(x), ("neg", ("/", ("coth", "x"), ("sinh", "x"))), "cosech csch"
    ),
    "coth": _typed_only(lambda x: 1 / math.tanh(x), ("neg", ("^", ("sinh", "x"), -2)), "coth"),
    "asinh": _typed_only(math.asinh, ("^", ("+", ("^", "x", 2), 1), -0.5), "arsinh asinh arcsinh"),
    "acosh": _typed_only(math.acosh, ("^", ("-", ("^", "x", 2), 1), -0.5), "arcosh acosh arccosh"),
    "atanh": _typed_only(math.atanh, ("/", 1, ("-", 1, ("^", "x", 2))), "artanh atanh arctanh"),
    "ceil": Operation(lambda x: float(math.ceil(x - NEARLY)), latex=r"\lceil ", closing=r"\rceil "),
    "floor": Operation(lambda x: float(math.floor(x + NEARLY)), latex=r"\lfloor ", closing=r"\rfloor "),
    "atan2": Operation(lambda y, x: math.atan2(y + 0.0, x), latex=r"\operatorname{atan2}", power=0),
    "normal": Operation(lambda z: math.erfc(-z / math.sqrt(2)) / 2, latex=r"\Phi", closing=")"),
    "arg": Operation(lambda z: cmath.phase(z + 0), latex=r"\arg", power=0),
    "real": Operation(lambda z: z.real, latex=r"\operatorname{Re}", power=1),
    "imag": Operation(lambda z: z.imag, latex=r"\operatorname{Im}", power=1),
    "max": Operation(_extreme(max), latex=r"\max", power=1),
    "min": Operation(_extreme(min), latex=r"\min", power=1),
}
# `Expr` settles the dimensions of these, and each printer their layout.
OPERATORS = {
    "+": Operation(operator.add, (1, 1)),
    "-": Operation(operator.sub, (1, -1)),
    "*": Operation(operator.mul, ("y", "x")),
    "/": Operation(operator.truediv, (("/", 1, "y"), ("neg", ("/", "x", ("^", "y", 2))))),
    "^": Operation(
        math.pow, (("*", "y", ("^", "x", ("-", "y", 1))), ("*", ("^", "x", "y"), ("ln", "x"))), lossy=True
    ),
    "neg": Operation(operator.neg, (-1,)),
    # The second operand of these two is one of the unit, and the third is the unit's zero.
    "in": Operation(lambda x, one, zero: (x - zero) / one),
    "as": Operation(lambda x, one, zero: x * one + zero),
}
# These have a layout each, and algebra does not pass through them.
COMPOUND = {
    "phasor": Operation(lambda size, angle: size * complex(calculate("cos", angle), calculate("sin", angle))),
    "conjugate": Operation(lambda z: z.conjugate()),
    "array": Operation(lambda *entries: Array(entries)),
    "entry": Operation(lambda array, *places: reduce(lambda x, place: x[int(place)], places, array)),
    "dot": Operation(arrays.dot),
    "cross": Operation(arrays.cross),
    "@": Operation(arrays.product),
    "det": Operation(arrays.determinant),
    "inverse": Operation(arrays.inverse),
    "transpose": Operation(arrays.transpose),
    "sum": Operation(arrays.sum_of_products),
    "roots": Operation(arrays.roots),
}
OPERATIONS = FUNCTIONS | OPERATORS | COMPOUND
GIVE_ANGLES = ("asin", "acos", "atan", "atan2", "arg")
TYPED_FUNCTIONS = tuple(name for name, row in FUNCTIONS.items() if row.typed)
TRIGONOMETRIC = tuple(name for name, row in FUNCTIONS.items() if row.takes_angle)
INVERSES = {name: f"a{name}" for name in TRIGONOMETRIC if f"a{name}" in FUNCTIONS}


def _crossing_zero(function: Callable[[float], float]) -> Callable[[float], float]:
    return lambda angle: 0.0 if abs(value := function(angle)) < NOISE * abs(angle) else value


_VALUES: dict[str, Callable[..., float]] = {
    op: _crossing_zero(row.value) if row.takes_angle else row.value for op, row in OPERATIONS.items()
}


_OF_COMPLEX: dict[str, Callable[..., complex]] = {
    "^": operator.pow,
    "ln": cmath.log,
    **{op: getattr(cmath, op) for op in FUNCTIONS if hasattr(cmath, op)},
}


def calculate(op: str, *operands: float) -> float:
    """The value in a working: sin(pi) is exactly zero, and real numbers with no real result give NaN."""
    try:
        return _VALUES[op](*operands)
    except (ArithmeticError, ValueError):
        return math.nan
    except (TypeError, AttributeError):
        return _beyond_reals(op, operands)  # type: ignore[no-any-return]


def _beyond_reals(op: str, operands: tuple[Any, ...]) -> Any:
    """Reached only when the function of real numbers has refused, so that real workings pay nothing."""
    name = "A power" if op == "^" else f"{op}()"
    for operand in operands:
        if isinstance(operand, Array):
            remedy = "Write A @ A, or v.dot(v)." if op == "^" else "Take abs(v), or one entry: v[0]."
            raise ProblemError(f"{name} takes a number, not {arrays.described(operand)}. {remedy}")
    if op not in _OF_COMPLEX:
        raise ProblemError(f"{name} takes real numbers. Take abs(z), z.angle, z.real or z.imag.")
    try:
        return _OF_COMPLEX[op](*operands)
    except (ArithmeticError, ValueError):
        return math.nan

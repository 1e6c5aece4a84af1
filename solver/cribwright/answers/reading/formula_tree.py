"""The value of a typed number or formula, in floats or exactly, and its text with one reading."""

import cmath
import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from cribwright.answers.codes import Code
from cribwright.answers.reading.model import UnreadableError
from cribwright.working.expr.operations import FUNCTIONS, OPERATIONS, calculate
from cribwright.working.expr.typed_tree import Node
from cribwright.working.units.table import PI

_OPERATIONS: dict[str, Callable[..., float]] = {op: row.value for op, row in OPERATIONS.items()}
_CONSTANTS = {"pi": math.pi, "e": math.e}
_BINDING = {"+": 1, "-": 1, "neg": 2, "*": 2, "/": 2, "^": 3}
_MOST_BITS = 4000


def value_at(node: Node, point: Mapping[str, float]) -> float | None:
    """The value with these values of the names, or None where it is not a finite real number."""
    value = complex_at(node, point)
    return None if value is None or value.imag else value.real


def complex_at(node: Node, point: Mapping[str, float]) -> complex | None:
    """The like for a formula that may hold j. Without one, the root of a negative number still has none."""
    try:
        try:
            value: complex = _evaluate(node, point)
        except _ImaginaryError:
            value = _evaluate_complex(node, point)
    except (ArithmeticError, ValueError):
        return None
    return value if cmath.isfinite(value) else None


class _ImaginaryError(Exception):
    """The quick evaluation in real numbers has met j."""


def _evaluate_complex(node: Node, point: Mapping[str, float]) -> Any:
    if node.args:
        return calculate(node.op, *[_evaluate_complex(part, point) for part in node.args])
    return 1j if node.op == "j" else _evaluate(node, point)


def _evaluate(node: Node, point: Mapping[str, float]) -> float:
    op, args, text = node
    if len(args) == 2:
        return _OPERATIONS[op](_evaluate(args[0], point), _evaluate(args[1], point))
    if args:
        return _OPERATIONS[op](_evaluate(args[0], point))
    if op == "name":
        return point[text]
    if op == "j":
        raise _ImaginaryError
    return float(text) if op == "number" else _CONSTANTS[op]


def exact_value(node: Node) -> Fraction:
    """The value of an expression with no names: exact, unless a function or a root makes it irrational."""
    try:
        return _exact(node)
    except OverflowError:
        raise out_of_range() from None
    except (ArithmeticError, ValueError):
        raise UnreadableError(Code.MALFORMED, "Its arithmetic has no real value.") from None


def out_of_range() -> UnreadableError:
    return UnreadableError(Code.BEYOND_LIMITS, "It holds a number that is too large or too small.")


def _exact(node: Node) -> Fraction:
    if node.op == "number":
        return decimal(node.text)
    if node.op == "pi":
        return PI
    values = [_exact(argument) for argument in node.args]
    if node.op in ("+", "-", "*", "/", "neg", "abs"):
        return Fraction(_OPERATIONS[node.op](*values))
    if node.op == "^" and values[1].denominator == 1:
        size = values[0].numerator.bit_length() + values[0].denominator.bit_length()
        if size * abs(values[1]) <= _MOST_BITS:
            return values[0] ** values[1].numerator
    rounded = _OPERATIONS[node.op](*map(float, values)) if values else _CONSTANTS[node.op]
    if rounded == 0 and node.op in ("^", "exp") and values[0]:
        raise OverflowError
    return Fraction(repr(rounded))


def decimal(text: str) -> Fraction:
    """The exact value of a numeral such as `-4.73e4`."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, places = mantissa.partition(".")
    power = int(exponent or 0) - len(places)
    if abs(power) > 600:
        raise out_of_range()
    digits = int(whole + places)
    return Fraction(digits * 10**power) if power >= 0 else Fraction(digits, 10**-power)


def is_constant(node: Node) -> bool:
    return node.op != "name" and all(map(is_constant, node.args))


def subtrees(node: Node) -> Iterator[Node]:
    yield node
    for part in node.args:
        yield from subtrees(part)


def renamed(node: Node, replacements: Mapping[str, Node]) -> Node:
    if node.op == "name":
        return replacements.get(node.text, node)
    return node._replace(args=tuple(renamed(part, replacements) for part in node.args))


def is_complex(node: Node) -> bool:
    return node.op == "j" or any(map(is_complex, node.args))


def names_in(node: Node) -> set[str]:
    return {node.text} if node.op == "name" else set().union(*map(names_in, node.args))


def in_radians(degrees: Node) -> Node:
    return Node("/", (Node("*", (degrees, Node("pi"))), Node("number", text="180")))


def written(node: Node) -> str:
    """The expression with every operator shown, in a notation that has only one reading."""
    if not node.args:
        return node.text or node.op
    if node.op in FUNCTIONS:
        return f"{node.op}({written(node.args[0])})"
    binding = _BINDING[node.op]
    if node.op == "neg":
        return "-" + _bracketed(node.args[0], binding + 1)
    left, right = node.args
    is_coefficient = node.op == "*" and left.op == "/"
    first = _bracketed(left, binding + (node.op == "^" or is_coefficient))
    second = _bracketed(right, 3 if right.op == "neg" and binding < 3 else binding + 1)
    return f"{first} {node.op} {second}" if binding == 1 else f"{first}{node.op}{second}"


def _bracketed(node: Node, least_binding: int) -> str:
    return written(node) if _BINDING.get(node.op, 4) >= least_binding else f"({written(node)})"

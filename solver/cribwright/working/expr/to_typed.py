"""An expression in the notation that candidates type, for the key of a symbolic answer."""

import re
from collections.abc import Sequence
from functools import lru_cache

from cribwright.errors import ProblemError
from cribwright.working.expr.entries import as_arithmetic
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.operations import TYPED_FUNCTIONS
from cribwright.working.model.values import shape
from cribwright.working.units.number_format import is_exact, number_text, simple_fraction

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BINARY = {"+": (" + ", _SUM), "-": (" - ", _SUM), "*": ("*", _PRODUCT), "/": ("/", _PRODUCT)}

Names = dict[int, str | None]  # of the variables, by identity


@lru_cache(maxsize=1024)
def typed_name(symbol: str) -> str | None:
    r"""`\omega_s` is typed `omega_s`, and `E^*` is `E_star`. None if the symbol is not a single name."""
    name = re.sub(r"\\(?:mathrm|text|mathit)\b|\\var(?=[a-z])", "", symbol).replace("{var", "{")
    name = re.sub(r"\\(bar|hat|dot|ddot|tilde)\s*(\{[^{}]*\}|\\[A-Za-z]+|\w)", r"\2_\1", name)
    name = re.sub(r"\^\{?(?:\*|\\ast)\}?", "_star", name).replace("'", "_prime")
    name = re.sub(r"[\\{}\s,]", "", name)
    return name if re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) else None


def typed_formula(expr: Expr, variables: Sequence[Quantity]) -> str:
    """Quantities other than the variables become their SI values."""
    return _written(expr, {id(variable): typed_name(variable.symbol) for variable in variables})[0]


def _within(expr: Expr, binding: int, names: Names) -> str:
    text, own = _written(expr, names)
    return text if own >= binding else f"({text})"


def _written(expr: Expr, names: Names) -> tuple[str, int]:
    op, args = expr.op, expr.args
    if shape(expr.value):
        raise ProblemError(
            "A symbolic answer is one formula. Make a step of each entry, v[0], and ask for those."
        )
    if name := names.get(id(expr)):
        return name, _ATOM
    if isinstance(expr, Quantity) and expr.typed:
        return expr.typed, _SUM
    if not args:
        return ("pi", _ATOM) if op == "pi" else _number(expr.value)
    if op in _BINARY:
        sign, binding = _BINARY[op]
        own = _SUM if args[0].op == "neg" else binding
        return _within(args[0], own, names) + sign + _within(args[1], binding + 1, names), own
    if op == "phasor":
        return f"{_within(args[0], _PRODUCT, names)}*exp(j*{_within(args[1], _ATOM, names)})", _PRODUCT
    if op in ("dot", "cross", "det", "entry", "abs") and shape(args[0].value) and not shape(expr.value):
        return _written(as_arithmetic(expr), names)
    if op == "neg":
        return "-" + _within(args[0], _PRODUCT, names), _SUM
    if op == "^":
        return f"{_within(args[0], _ATOM, names)}^{_within(args[1], _ATOM, names)}", _POWER
    if op in TYPED_FUNCTIONS:
        return f"{op}({', '.join(_written(arg, names)[0] for arg in args)})", _ATOM
    raise ProblemError(f"A symbolic answer cannot hold {op}(). It may use {', '.join(TYPED_FUNCTIONS)}.")


def _number(value: float) -> tuple[str, int]:
    if isinstance(value, complex):
        return (
            ("j", _ATOM)
            if value == 1j
            else (f"{_number(value.real)[0]} + j*({_number(value.imag)[0]})", _SUM)
        )
    fraction = None if is_exact(value, 6) else simple_fraction(value)
    text = str(fraction) if fraction else number_text(value, 10)
    return text, _SUM if value < 0 else _PRODUCT if fraction else _ATOM

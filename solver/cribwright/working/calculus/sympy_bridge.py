"""Shapes to SymPy and back. Trees are converted node by node: no text is ever parsed."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from cribwright.errors import ProblemError
from cribwright.working.expr.operations import FUNCTIONS, OPERATORS
from cribwright.working.units.number_format import simple_fraction

Shape = tuple[Any, ...]

_FUNCTIONS = {name: getattr(sympy, row.sympy) for name, row in FUNCTIONS.items() if row.sympy}
_NAMES = {function: name for name, function in _FUNCTIONS.items()}
_OPERATIONS: dict[str, Callable[..., Any]] = {op: row.value for op, row in OPERATORS.items()} | _FUNCTIONS
_OPERATIONS |= {"^": pow, "log10": lambda x: sympy.log(x, 10)}  # SymPy has no function of these names


def work(task: str, shapes: tuple[Shape, ...], positive: tuple[bool, ...]) -> tuple[Shape, ...]:
    """Do the task. The first symbol is the unknown or the variable."""
    solving = task.startswith("solve")
    symbols = [
        # An unknown carries no sign, or SymPy would discard a negative torque.
        sympy.Symbol(f"x{index:03}", positive=True if sign and not (solving and index == 0) else None)
        for index, sign in enumerate(positive)
    ]
    first, *others = (_to_sympy(shape, symbols) for shape in shapes)
    if solving:
        roots = sympy.solve(first - others[0], symbols[0], simplify=False, check=False)
        results = [root / symbols[1] if task == "solve_ratio" else root for root in roots]
        results = [result for result in results if not result.has(sympy.I)]
    elif task == "differentiate":
        results = [sympy.diff(first, symbols[0])]
    else:
        primitive = sympy.integrate(first, symbols[0], conds="none")
        primitive = primitive.subs(symbols[0], others[1]) - primitive.subs(symbols[0], others[0])
        results = [sympy.logcombine(sympy.expand(primitive), force=True)]
    positions = {symbol: index for index, symbol in enumerate(symbols)}
    return tuple(_to_shape(_tidiest(result), positions) for result in results)


def _tidiest(expr: Any) -> Any:
    # Factoring would split a logarithm into logarithms of dimensional quantities.
    logs = {log: sympy.Dummy() for log in expr.atoms(sympy.log)}
    masked = expr.xreplace(logs)
    forms = [sympy.factor(masked), sympy.factor_terms(masked), masked]
    neatest = min(forms, key=lambda form: int(form.count_ops()))
    return neatest.xreplace({mask: log for log, mask in logs.items()})


def _to_sympy(shape: Shape, symbols: list[Any]) -> Any:
    op, *parts = shape
    if op == "leaf":
        return symbols[parts[0]]
    if op == "pi":
        return sympy.pi
    if op == "number":
        exact = simple_fraction(parts[0]) or Fraction(repr(parts[0]))
        return sympy.Rational(exact.numerator, exact.denominator)
    if op not in _OPERATIONS:
        raise ProblemError(f"Algebra cannot pass through {op}(). Make that a step of its own first.")
    return _OPERATIONS[op](*(_to_sympy(part, symbols) for part in parts))


def _to_shape(expr: Any, positions: dict[Any, int]) -> Shape:
    if expr in positions:
        return ("leaf", positions[expr])
    if expr is sympy.pi:
        return ("pi",)
    if expr is sympy.E:
        return ("exp", ("number", 1))
    if expr.is_Rational and expr >= 0:
        return ("number", int(expr) if expr.is_Integer else Fraction(int(expr.p), int(expr.q)))
    if expr.is_Add:
        return _sum(expr, positions)
    if expr.is_Mul or expr.is_Pow or expr.is_Rational:
        return _product(expr, positions)
    if expr.func in _NAMES:
        return (_NAMES[expr.func], *(_to_shape(arg, positions) for arg in expr.args))
    raise ProblemError(
        f"SymPy's result holds {expr.func.__name__}, which a crib cannot show. "
        "Split the algebra into smaller steps, or work it out numerically."
    )


def _is_negative(term: Any) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _sum(expr: Any, positions: dict[Any, int]) -> Shape:
    first, *terms = sorted(expr.as_ordered_terms(), key=lambda term: (_is_negative(term), not term.is_number))
    shape = _to_shape(first, positions)
    for term in terms:
        op, size = ("-", -term) if _is_negative(term) else ("+", term)
        shape = (op, shape, _to_shape(size, positions))
    return shape


def _product(expr: Any, positions: dict[Any, int]) -> Shape:
    """One fraction, with all its square roots under one sign, and (1 - k) preferred to -(k - 1)."""
    coefficient, rest = expr.as_coeff_Mul()
    above, below = [[("number", int(n))] if n != 1 else [] for n in (abs(coefficient.p), coefficient.q)]
    negative = bool(coefficient < 0)
    rooted: tuple[list[Shape], list[Shape]] = ([], [])
    lines: tuple[list[Shape], list[Shape]] = (list(above), list(below))
    for factor in [] if rest == 1 else rest.as_ordered_factors():
        base, power = (factor, sympy.S.One) if factor.func is sympy.exp else factor.as_base_exp()
        side = int(_is_negative(power))
        power = -power if side else power
        if base.is_Add and power == 1 and base.as_coeff_Add()[0] < 0:
            base, negative = -base, not negative
        shape = _to_shape(base, positions)
        if power == sympy.S.Half:
            rooted[side].append(shape)
        else:
            lines[side].append(shape if power == 1 else ("^", shape, _to_shape(power, positions)))
    if rooted[0]:
        lines[0].append(("sqrt", _fraction(*rooted)))
    elif rooted[1]:
        lines[1].append(("sqrt", _fraction(rooted[1], [])))
    return ("neg", _fraction(*lines)) if negative else _fraction(*lines)


def _fraction(above: list[Shape], below: list[Shape]) -> Shape:
    top, bottom = (reduce(lambda a, b: ("*", a, b), line or [("number", 1)]) for line in (above, below))
    return ("/", top, bottom) if below else top

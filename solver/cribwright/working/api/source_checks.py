"""A slip that only the source shows: a quantity handed to the math module, which drops its unit unseen."""

import ast
import math
from collections.abc import Iterator, Mapping

_GIVE_QUANTITIES = {
    "given",
    "step",
    "read",
    "lookup",
    "root",
    "optimum",
    "solve",
    "differentiate",
    "integrate",
    "iterate",
    "normal",
    "student_t",
}
_HARMLESS = (math.isclose, math.isfinite, math.isnan, math.gcd, math.lcm, math.prod)


def misused_math(source: str, namespace: Mapping[str, object]) -> Iterator[tuple[int, str]]:
    """Each such call, with its line."""
    if not any(value is math or _is_from_math(value) for value in namespace.values()):
        return
    for function in ast.parse(source).body:
        nodes = list(ast.walk(function))
        quantities = {name for node in nodes if isinstance(node, ast.Assign) for name in _quantities(node)}
        for node in nodes:
            if isinstance(node, ast.Call) and _is_from_math(_called(node.func, namespace)):
                for name in sorted(quantities & {x for arg in node.args for x in _bare_names(arg)}):
                    yield (
                        node.lineno,
                        f"{ast.unparse(node.func)}() would drop the unit of {name}, and its working. "
                        f"Import sin, sqrt, ln and the rest from cribwright, or pass float({name}).",
                    )


def _is_from_math(value: object) -> bool:
    return getattr(value, "__self__", None) is math and value not in _HARMLESS


def _called(function: ast.expr, namespace: Mapping[str, object]) -> object:
    match function:
        case ast.Name(name):
            return namespace.get(name)
        case ast.Attribute(ast.Name(module), name) if namespace.get(module) is math:
            return getattr(math, name, None)
    return None


def _quantities(assignment: ast.Assign) -> Iterator[str]:
    target, value = assignment.targets[0], assignment.value
    pairs = [(target, value)]
    if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
        pairs = list(zip(target.elts, value.elts, strict=False))
    for pair in pairs:
        match pair:
            case ast.Name(name), ast.Call(ast.Attribute(_, verb)) if verb in _GIVE_QUANTITIES:
                yield name


def _bare_names(expr: ast.expr) -> Iterator[str]:
    """The names in plain arithmetic. One within float() or before .magnitude is a number by intent."""
    match expr:
        case ast.Name(name):
            yield name
        case ast.BinOp(left, _, right):
            yield from (*_bare_names(left), *_bare_names(right))
        case ast.UnaryOp(_, operand):
            yield from _bare_names(operand)

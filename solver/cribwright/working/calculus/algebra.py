"""Algebra by SymPy, done once for each shape of formula and reused for every variant.

A shape is a tree of tuples in which each quantity has become its position in a list.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from cribwright.errors import ProblemError
from cribwright.working.calculus import candidate_calculus
from cribwright.working.expr.arrays import each, is_finite
from cribwright.working.expr.entries import as_arithmetic, entries_of, from_entries
from cribwright.working.expr.functions import pi
from cribwright.working.expr.nodes import Expr, Quantity, as_expr, node
from cribwright.working.expr.operations import OPERATIONS
from cribwright.working.expr.traverse import NOT_FOLLOWED, evaluate, opened, terms
from cribwright.working.model.values import shape
from cribwright.working.units.dimension import Dimension

Shape = tuple[Any, ...]

_LOSSY = {op for op, row in OPERATIONS.items() if row.lossy}


def solutions(left: Expr, right: Expr, unknown: Quantity, over: Quantity | None = None) -> list[Expr]:
    """Each real formula for the unknown, or for its ratio to `over`."""
    variables = [unknown] if over is None else [unknown, over]
    dimension = unknown.dimension if over is None else unknown.dimension / over.dimension
    found, may_be_false = _run(
        "solve" if over is None else "solve_ratio", [left, right], variables, dimension
    )
    real = [solution for solution in found if is_finite(solution.value)]
    if may_be_false:
        gap = opened(left - right, variables)
        real = [x for x in real if _vanishes(gap, unknown, x.value * (1 if over is None else over.value))]
    if not real:
        raise ProblemError(
            f"SymPy finds no real solution for ${unknown.symbol}$. Check that the equation holds it, "
            "give its symbols realistic near= values, or use w.root()."
        )
    return real


def _vanishes(gap: Expr, unknown: Quantity, root: float) -> bool:
    """Whether the gap is nothing beside its own terms, or beside what a small move of the root makes it."""

    def size(expr: Expr, x: float) -> float:
        return abs(evaluate(expr, lambda leaf: x if leaf is unknown else leaf.value))

    left_over = size(gap, root)
    return any(left_over <= 1e-6 * size(term, root) for _, term in terms(gap)) or any(
        left_over <= 1e-3 * size(gap, root * nudge) for nudge in (1.001, 0.999)
    )


def derivative(expr: Expr, variable: Quantity) -> Expr:
    if shape(expr.value):
        return from_entries(each(lambda x: derivative(x, variable), entries_of(opened(expr, [variable]))))
    [found], _ = _run("differentiate", [expr], [variable], expr.dimension / variable.dimension)
    return found


def integral(expr: Expr, variable: Quantity, limits: Sequence[Expr]) -> Expr:
    [found], _ = _run("integrate", [expr, *limits], [variable], expr.dimension * variable.dimension)
    return found


def _run(
    task: str, exprs: list[Expr], variables: list[Quantity], dimension: Dimension
) -> tuple[list[Expr], bool]:
    """The results, and whether they need checking if they are roots."""
    quantities: list[Quantity] = list(variables)
    positions = {id(variable): index for index, variable in enumerate(variables)}
    trees = [opened(expr, variables) for expr in exprs]
    shapes = tuple([_shape_of(tree, quantities, positions) for tree in trees])
    if candidate_calculus.tags(quantities):
        return [_without_sympy(task, trees, variables[0], dimension)], False
    positive = [isinstance(x.value, (float, int)) and x.value > 0 for x in quantities]
    if task == "integrate":
        positive[0] = all(limit.value >= 0 for limit in exprs[1:])
    worked, may_be_false = _worked(task, shapes, tuple(positive))
    results = [
        x if x.dimension is dimension else Expr(x.op, x.args, x.value, dimension, x.free)
        for x in (_built(result, quantities, dimension) for result in worked)
    ]
    return results, may_be_false


def _without_sympy(task: str, trees: list[Expr], variable: Quantity, dimension: Dimension) -> Expr:
    """For a candidate's own formula."""
    if task == "differentiate":
        return candidate_calculus.derivative(trees[0], variable, dimension)
    if task == "integrate":
        return candidate_calculus.integral(trees[0], variable, trees[1], trees[2], dimension)
    if task == "solve":
        return candidate_calculus.root(node("-", tuple(trees), trees[0].dimension), variable, dimension)
    raise ProblemError(NOT_FOLLOWED)


def _shape_of(expr: Expr, quantities: list[Quantity], positions: dict[int, int]) -> Shape:
    """A quantity that is new is added to the list."""
    if isinstance(expr, Quantity):
        if id(expr) not in positions:
            positions[id(expr)] = len(quantities)
            quantities.append(expr)
        return ("leaf", positions[id(expr)])
    if expr.args and shape(expr.args[0].value) and not shape(expr.value):
        return _shape_of(as_arithmetic(expr), quantities, positions)
    if expr.args:
        return (expr.op, *[_shape_of(arg, quantities, positions) for arg in expr.args])
    return ("pi",) if expr.op == "pi" else ("number", expr.value)


def _built(form: Shape, quantities: list[Quantity], dimension: Dimension) -> Expr:
    op, *parts = form
    if op == "leaf":
        return quantities[int(parts[0])]
    if op == "number":
        value: int | float | Fraction = parts[0]
        return as_expr(value)
    # Only the whole result's dimension is known; SymPy may split ln(a/b) into ln a - ln b.
    return pi if op == "pi" else node(op, tuple([_built(x, quantities, dimension) for x in parts]), dimension)


@lru_cache(maxsize=4096)
def _worked(
    task: str, shapes: tuple[Shape, ...], positive: tuple[bool, ...]
) -> tuple[tuple[Shape, ...], bool]:
    from cribwright.working.calculus.sympy_bridge import work

    results = work(task, shapes, positive)
    # SymPy squares roots away and clears fractions, which brings in solutions of another equation.
    return results, len(results) > 1 or any(map(_is_lossy, shapes))


def _is_lossy(form: Shape) -> bool:
    op, *parts = form
    return op in _LOSSY or any(isinstance(part, tuple) and _is_lossy(part) for part in parts)

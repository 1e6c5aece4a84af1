"""A typed formula as it was parsed. Unlike an `Expr` it has no values or dimensions, and can be hashed."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from cribwright.working.expr.functions import pi
from cribwright.working.expr.nodes import Expr, J, as_expr, node
from cribwright.working.units.dimension import DIMENSIONLESS


class Node(NamedTuple):
    """A `number` with its digits as typed, a `name`, `pi`, `e`, or an operation with its arguments."""

    op: str
    args: tuple["Node", ...] = ()
    text: str = ""


def to_expr(tree: Node, names: Mapping[str, Expr]) -> Expr:
    """Dimensions are not checked, since a wrong formula may well have the wrong ones."""
    if tree.args:
        return node(tree.op, tuple([to_expr(arg, names) for arg in tree.args]), DIMENSIONLESS)
    if tree.op == "name":
        return names[tree.text]
    if tree.op == "j":
        return J
    return pi if tree.op == "pi" else as_expr(math.e if tree.op == "e" else float(tree.text))

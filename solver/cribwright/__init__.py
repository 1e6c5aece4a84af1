"""Write a problem's working once; get personal papers, cribs and fair marks.

The names here are the public interface, with those in each `__all__` of `cribwright.figures` and
`cribwright.mechanics`. They load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cribwright.answers.judge import judge
    from cribwright.errors import CribwrightError
    from cribwright.variants.draw import draw, reference
    from cribwright.working.api.loading import load_problem
    from cribwright.working.api.problem import problem
    from cribwright.working.api.working import Working
    from cribwright.working.data.datasheet import data_chart, data_note, formula
    from cribwright.working.data.ranges import between, one_of
    from cribwright.working.data.tables import Column, Table
    from cribwright.working.expr.entries import matrix, vector
    from cribwright.working.expr.functions import (
        acos,
        asin,
        atan,
        atan2,
        ceil,
        cos,
        cosh,
        exp,
        floor,
        greatest,
        least,
        ln,
        log10,
        number,
        phasor,
        pi,
        sin,
        sinh,
        sqrt,
        tan,
        tanh,
        with_unit,
    )
    from cribwright.working.expr.nodes import Expr, Quantity, constant, quantity
    from cribwright.working.expr.traverse import at

__all__ = [
    "Column",
    "CribwrightError",
    "Expr",
    "Quantity",
    "Table",
    "Working",
    "acos",
    "asin",
    "at",
    "atan",
    "atan2",
    "between",
    "ceil",
    "constant",
    "cos",
    "cosh",
    "data_chart",
    "data_note",
    "draw",
    "exp",
    "floor",
    "formula",
    "greatest",
    "judge",
    "least",
    "ln",
    "load_problem",
    "log10",
    "matrix",
    "number",
    "one_of",
    "phasor",
    "pi",
    "problem",
    "quantity",
    "reference",
    "sin",
    "sinh",
    "sqrt",
    "tan",
    "tanh",
    "vector",
    "with_unit",
]

_HOMES = {
    "CribwrightError": "errors",
    "judge": "answers.judge",
    "Working": "working.api.working",
    "load_problem": "working.api.loading",
    "problem": "working.api.problem",
    "at": "working.expr.traverse",
    **dict.fromkeys(["data_chart", "data_note", "formula"], "working.data.datasheet"),
    **dict.fromkeys(["Column", "Table"], "working.data.tables"),
    **dict.fromkeys(["draw", "reference"], "variants.draw"),
    **dict.fromkeys(["Expr", "Quantity", "constant", "quantity"], "working.expr.nodes"),
    **dict.fromkeys(["matrix", "vector"], "working.expr.entries"),
    **dict.fromkeys(["between", "one_of"], "working.data.ranges"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'cribwright' has no attribute '{name}'")
        return getattr(import_module(f"cribwright.{_HOMES.get(name, 'working.expr.functions')}"), name)

    def __dir__() -> list[str]:
        return __all__

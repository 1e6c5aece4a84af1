"""Standard formulae, charts and notes. Each serves both the working and the data sheet."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from functools import cached_property, update_wrapper

from cribwright.errors import DimensionError, ProblemError
from cribwright.working.data.tables import Table
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, constant
from cribwright.working.expr.to_latex import Printer, formula_latex
from cribwright.working.expr.traverse import walk
from cribwright.working.model.blocks import Datum, Figure, Line, Picture, Prose
from cribwright.working.units.parse import unit as read_unit


def stated_units(expr: Expr) -> str:
    """The sentence that makes an empirical formula mean something, or nothing for any other."""
    phrases = []
    for branch in reversed(list(walk(expr))):
        if branch.op in ("in", "as") and isinstance(one := branch.args[1], Quantity):
            is_result = branch is expr and branch.op == "as"
            subject = "its result" if is_result else f"${formula_latex(branch.args[0])}$"
            phrases.append(f"{subject} in ${one.unit.latex}$")
    if not phrases:
        return ""
    *others, last = dict.fromkeys(phrases)
    return f"This formula has {', '.join(others)} and {last}." if others else f"This formula has {last}."


class Formula:
    """A function of quantities that prints with its caller's symbols. Using it puts it on the data sheet."""

    def __init__(
        self,
        function: Callable[..., Expr],
        topic: str,
        title: str,
        symbol: str,
        arguments: Mapping[str, tuple[str, str]],
    ) -> None:
        update_wrapper(self, function)
        self._function = function
        self._topic, self._title, self._symbol = topic, title, symbol
        self._arguments = {name: arguments[name] for name in inspect.signature(function).parameters}
        self._names = tuple(self._arguments)
        self._dimensions = [read_unit(unit).dimension for _, unit in self._arguments.values()]

    def unlisted(self, *args: Operand, **named: Operand) -> Expr:
        """Use the formula and keep it off the data sheet, where the candidate is to derive or recall it."""
        is_complete = not named and len(args) == len(self._names)
        if not is_complete and (
            named.keys() != set(self._names[len(args) :]) or len(args) > len(self._names)
        ):
            raise ProblemError(f"{self._function.__name__}() takes {', '.join(self._names)}.")
        if named:
            args = (*args, *(named[name] for name in self._names[len(args) :]))
        values = [arg if isinstance(arg, Expr) else as_expr(arg) for arg in args]
        for name, value, expected in zip(self._names, values, self._dimensions, strict=True):
            if value.dimension is not expected:
                raise DimensionError(
                    f"'{name}' of {self._function.__name__}() must be {expected}, but is {value.dimension}."
                )
        return self._function(*values)

    def __call__(self, *args: Operand, **named: Operand) -> Expr:
        result = self.unlisted(*args, **named)
        if result.args:  # a bare leaf is shared with other formulae
            result.source = self
        return result

    @cached_property
    def datum(self) -> Datum:
        expr = self.unlisted(*(constant(symbol, 1, unit) for symbol, unit in self._arguments.values()))
        line = Line(((self._symbol,), Printer().print(expr).pieces), why=stated_units(expr))
        return Datum(self._topic, self._title, line)


def formula(
    topic: str, title: str, symbol: str, /, **arguments: tuple[str, str]
) -> Callable[[Callable[..., Expr]], Formula]:
    """Declare a standard formula, with the data sheet's `(symbol, unit)` for each of its arguments."""
    return lambda function: Formula(function, topic, title, symbol, arguments)


def data_chart(topic: str, title: str, picture: Picture, description: str) -> Datum:
    """A chart for the data sheet. `description` is for a reader who cannot see it."""
    return Datum(topic, title, Figure(picture, "", description))


def data_note(topic: str, title: str, text: str) -> Datum:
    """A sentence of Markdown for the data sheet."""
    return Datum(topic, title, Prose(text))


DataItem = Datum | Formula | Table

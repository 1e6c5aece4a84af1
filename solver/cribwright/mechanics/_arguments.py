"""Numerical routines work on plain numbers, but a problem has quantities to hand them."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from cribwright.errors import DimensionError
from cribwright.working.expr.nodes import Expr
from cribwright.working.units.parse import unit as read_unit

Result = TypeVar("Result")


def in_si(**units: str) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """Let each named argument be a quantity like this unit. The routine receives its value in SI."""

    def decorate(routine: Callable[..., Result]) -> Callable[..., Result]:
        names = list(inspect.signature(routine).parameters)
        dimensions = {name: read_unit(unit).dimension for name, unit in units.items()}

        def plain(name: str, value: object) -> object:
            if not isinstance(value, Expr):
                return value
            if value.dimension is not dimensions[name]:
                raise DimensionError(
                    f"'{name}' of {routine.__name__}() must be {dimensions[name]}, but is {value.dimension}."
                )
            return float(value)

        @wraps(routine)
        def converting(*args: object, **named: object) -> Result:
            # Surplus arguments are passed on, for Python to refuse.
            positional = (*map(plain, names, args), *args[len(names) :])
            return routine(*positional, **{name: plain(name, value) for name, value in named.items()})

        return converting

    return decorate

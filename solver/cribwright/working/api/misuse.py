"""Python's own errors, put into words that tell an author what to do.

The verbs do not test the type of every argument, since marking calls them a great many times. When one
fails, its arguments are compared with its annotations to find the one that is at fault.
"""

import inspect
import re
import sys
import traceback
from collections import abc
from numbers import Number
from types import FrameType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from cribwright.errors import nearest_hint
from cribwright.working.api.equations import Equation
from cribwright.working.api.working import Working
from cribwright.working.data.tables import Table
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.model.blocks import Datum

_WORDS: dict[object, str] = {
    Quantity: "an input, step or symbol",
    Expr: "a formula",
    Equation: "what w.equation() returned",
    Table: "a Table",
    Datum: "an item for the data sheet",
    bool: "True or False",
    Number: "a number",
    str: "text",
    abc.Mapping: "a dictionary",
    tuple: "a tuple",
    abc.Sequence: "a list",
    abc.Callable: "a function",
    type(None): "None",
}
_PLAINLY = {
    r"for \^:": "Write a power as x**2. In Python, ^ means something else.",
    r"for (//|%|divmod\(\)):.*'(Quantity|Expr)'": "For a whole quotient write floor(a / b), and for the "
    "remainder a - b * floor(a / b).",
    r"unhashable type: '(Quantity|Expr)'": "A quantity cannot be looked up in a set or a dictionary. "
    "Use int(x) or x.magnitude.",
    r"does not support ufuncs": "NumPy cannot take a quantity. Import sin, ln and the rest from cribwright.",
    r"'(Quantity|Expr)' object is not callable": "A quantity cannot be called. Write a * (b + c) "
    "for a product, and at(f, x, 2) to put a value in.",
    r"'(Quantity|Expr)' object cannot be interpreted|indices must be.*(Quantity|Expr)": "Python "
    "needs a whole number here. Use int(x).",
    r"object of type '(Quantity|Expr)' has no len": "Use len(v.magnitude) for the length of a vector.",
    r"for @:": "Both sides of @ are made with matrix() or vector().",
}


def explained(error: Exception) -> str:
    """For an error that is not one of ours."""
    message = str(error)
    for pattern, plainly in _PLAINLY.items():
        if re.search(pattern, message):
            return plainly
    if isinstance(error, NameError) and error.name:
        offered = "ln" if error.name == "log" else error.name
        if offered in sys.modules["cribwright"].__all__:
            message += f". Import {offered} from cribwright."
    elif frame := _call_that_failed(error):
        return _misused(frame, error)
    elif isinstance(error, AttributeError) and isinstance(error.obj, Working | Expr | Table):
        names = [x for x in dir(error.obj) if x[0] != "_"]
        owner = "w" if isinstance(error.obj, Working) else _named(error.obj).capitalize()
        return f"{owner} has no '{error.name}'. {nearest_hint(error.name or '', names)}"
    elif called := re.match(r"Working\.(\w+)\(\) (.*)", message):
        return f"w.{called[1]}() {called[2].rstrip('.')}. {_form(getattr(Working, called[1]), 'w.')}"
    return f"{type(error).__name__}: {message}"


def _call_that_failed(error: Exception) -> FrameType | None:
    """The last call from the author's code into ours, unless the fault is in the author's own lines."""
    entry = None
    for frame, _ in traceback.walk_tb(error.__traceback__):
        module = str(frame.f_globals.get("__name__"))
        if module.startswith("_cribwright_problem") or module.endswith((".api.problem", ".api.loading")):
            entry = None
        elif entry is None and module.startswith("cribwright."):
            entry = frame
    return entry


def _misused(frame: FrameType, error: Exception) -> str:
    name, own = frame.f_code.co_name, frame.f_locals.get("self")
    function = frame.f_globals.get(name) if own is None else getattr(type(own), name, None)
    detail = "" if isinstance(error, AttributeError) else f" ({error})"
    if not inspect.isfunction(function) or (name[0] == "_" and name != "__init__"):
        return f"This line gives Cribwright a value that it cannot use{detail}. Compare it with the manual."
    prefix = "w." if isinstance(own, Working) else ""
    call = prefix + (type(own).__name__ if name == "__init__" else name)
    try:
        hints = get_type_hints(function)
    except NameError:
        hints = {}
    for parameter in inspect.signature(function).parameters.values():
        given, hint = frame.f_locals.get(parameter.name, parameter.default), hints.get(parameter.name, Any)
        for value in given if parameter.kind is parameter.VAR_POSITIONAL else [given]:
            if fault := _misfit(value, hint):
                return f"In {call}(), {parameter.name} {fault}. {_form(function, prefix, call)}"
    return f"{call}() cannot use these values{detail}. {_form(function, prefix, call)}"


def _misfit(value: Any, hint: Any) -> str:
    """What is wrong with the value for this annotation, or nothing."""
    options = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    faults = []
    for option in options:
        kind, parts = _class_of(option), get_args(option)
        if get_origin(option) is Literal:
            if isinstance(value, str) and value in parts:
                return ""
        elif kind is None or (isinstance(value, kind) and not (isinstance(value, str) and parts)):
            is_pair = kind is tuple and ... not in parts
            if is_pair and len(value) != len(parts):
                faults.append(f"must have {len(parts)} members, not {len(value)}")
            elif fault := next(filter(None, (_misfit(*x) for x in _members(value, kind, parts))), ""):
                faults.append(f"holds a value that {fault}")
            else:
                return ""
    wanted = dict.fromkeys(map(_wanted, (x for x in options if x is not type(None))))
    return faults[0] if faults else f"must be {' or '.join(wanted)}, not {_named(value)}"


def _class_of(hint: Any) -> Any:
    """None where it cannot be tested."""
    kind = get_origin(hint) or hint
    if kind is Any or not isinstance(kind, type) or getattr(kind, "_is_protocol", False):
        return None
    return Number if kind is not bool and issubclass(kind, Number) else kind


def _members(value: Any, kind: Any, parts: tuple[Any, ...]) -> list[tuple[Any, Any]]:
    if kind is abc.Mapping:
        return [pair for item in value.items() for pair in zip(item, parts, strict=True)]
    if kind is tuple and ... not in parts:
        return list(zip(value, parts, strict=True))
    return [(x, parts[0]) for x in value] if kind in (abc.Sequence, tuple) and parts else []


def _wanted(hint: Any) -> str:
    if get_origin(hint) is Literal:
        return " or ".join(map(repr, get_args(hint)))
    return _WORDS.get(_class_of(hint), "a range")


def _named(value: object) -> str:
    known = (words for kind, words in _WORDS.items() if isinstance(value, kind))  # type: ignore[arg-type]
    return next(known, f"a {type(value).__name__}")


def _form(function: Any, prefix: str, call: str = "") -> str:
    parameters = [x for x in inspect.signature(function).parameters.values() if x.name != "self"]
    listed = ", ".join(x.name + "=" * (x.kind is x.KEYWORD_ONLY) for x in parameters)
    return f"Its form is {call or prefix + function.__name__}({listed})."

"""Boxes for one option, for all that apply, and for a typed word."""

from collections.abc import Sequence
from typing import Any

from cribwright.errors import ProblemError
from cribwright.working.api.boxes.asking import ask, caption_of
from cribwright.working.expr.nodes import Expr
from cribwright.working.model.values import Value
from cribwright.working.run.asked import Asked, Routes
from cribwright.working.run.ledger import Ledger

Option = str | bool | Sequence[str]


def choice(
    ledger: Ledger,
    name: str,
    right: Option,
    options: Sequence[str],
    also: Sequence[Option],
    marks: float,
    caption: str,
    routes: Routes | None,
) -> Any:
    """A box for one option, for all that apply, or with no options for a word. Returns what to go on with."""
    ledger.claim(name)
    is_list, is_truth = isinstance(right, list | tuple | set), not isinstance(right, str | list | tuple | set)
    if isinstance(options, str) or isinstance(also, str):
        raise ProblemError('The options, and also=, are lists: ["steel", "brass"].')
    if is_list and (not options or any(";" in option for option in options)):
        raise ProblemError("A box for all that apply needs its options, and none may hold a semicolon.")
    kind = "tick_all" if is_list else "choice" if options or is_truth else "word"
    asked = ask(ledger, name, kind, marks, caption or caption_of(name), [])
    asked.options, asked.routes = tuple(options or (("yes", "no") if is_truth else ())), routes
    asked.accepted = (_ticks(asked, right) if is_list else _one_option(asked, right),)
    asked.accepted += tuple(held_option(asked, x) for x in also)
    if () in asked.accepted and ledger.options.exact:
        raise ProblemError(f"Nothing is right in '{name}', which a blank would earn. Add 'none of these'.")
    if routes and is_truth:
        asked.routes = lambda: (str(held_option(asked, x)) for x in routes())
    ledger.latest = [asked]
    override = ledger.options.overrides.get(name)
    chosen = override if isinstance(override, type(asked.accepted[0])) else asked.accepted[0]
    ledger.named[name] = ledger.values[name] = in_words(chosen)
    return chosen == "yes" if is_truth else chosen


def held_option(asked: Asked, option: object) -> Value:
    """As the box holds it. True and False stand for "yes" and "no", and ticks take the options' order."""
    return _ticks(asked, option) if isinstance(asked.accepted[0], tuple) else _one_option(asked, option)


def _ticks(asked: Asked, ticks: object) -> tuple[str, ...]:
    named = {_one_option(asked, x) for x in (ticks if isinstance(ticks, list | tuple | set) else [ticks])}
    return tuple(x for x in asked.options if x in named)


def _one_option(asked: Asked, option: object) -> str:
    if not isinstance(option, str):
        if isinstance(option, Expr) or option not in (True, False):
            raise ProblemError(f"An option is a word in quotes, or True or False. {option!r} is neither.")
        option = "yes" if option else "no"
    if asked.options and option not in asked.options:
        raise ProblemError(f"{option!r} is not among the options: {', '.join(asked.options)}.")
    if not option.strip():
        raise ProblemError("An accepted word cannot be blank.")
    return option


def in_words(value: Value) -> str:
    return "; ".join(map(str, value)) if isinstance(value, tuple) else str(value)

"""The verbs of a working that set the question: inputs, constraints, prose, figures and parts."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from string import ascii_lowercase

from cribwright.errors import ProblemError
from cribwright.working.data.datasheet import DataItem
from cribwright.working.data.input_sources import Rejected
from cribwright.working.data.ranges import Range, prints_as_fraction
from cribwright.working.data.tables import Table
from cribwright.working.expr.nodes import Operand, Quantity
from cribwright.working.model.blocks import Figure, Picture, Prose
from cribwright.working.run.ledger import Ledger, Section
from cribwright.working.units.number_format import round_figures
from cribwright.working.units.parse import unit as read_unit

_LABELS = (tuple(ascii_lowercase), ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"))


class Setting:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def given(
        self,
        name: str,
        symbol: str,
        values: Range | Operand,
        unit: str = "",
        *,
        reference: Operand | None = None,
    ) -> Quantity:
        """An input: `between(...)`, `one_of(...)`, a fixed number, or a formula rounded to three figures."""
        ledger = self._ledger
        if isinstance(values, str) or not (isinstance(symbol, str) and isinstance(unit, str)):
            raise ProblemError(
                'The order is name, symbol, values, unit: w.given("load", "W", between(1, 9), "kN").'
            )
        ledger.declare(name)
        read = read_unit(unit)
        try:
            value = ledger.source.number(name, values, read, reference)
        except Rejected as empty:
            raise ledger.reject(str(empty)) from None
        if not math.isfinite(value):
            raise ProblemError(f"The input '{name}' is not a finite number. Narrow the ranges before it.")
        ledger.inputs[name] = value
        # A careful candidate turns 2000 rpm into 209 rad/s, but keeps an angle in degrees.
        if ledger.manner.rounding and not read.is_decimal and read.plain != "°":
            value = round_figures(value, 3)
        given = ledger.named[name] = Quantity("given", symbol, value, read, name)
        given.fraction = prints_as_fraction(values)
        return given

    def pick(self, name: str, options: Sequence[str], *, reference: str | None = None) -> str:
        """An input that is a word, such as a material."""
        ledger = self._ledger
        ledger.claim(name)
        if isinstance(options, str) or not options or reference not in (None, *options):
            raise ProblemError("pick() takes a list of words, and its reference must be one of them.")
        option = ledger.inputs[name] = ledger.named[name] = ledger.source.option(
            name, list(options), reference
        )
        return option

    def require(self, condition: bool, reason: str = "") -> None:
        """The question makes sense only if this holds. A draw that breaks it is thrown away."""
        if not condition and self._ledger.manner.enforce != "none":
            raise self._ledger.reject(reason)

    def prefer(self, condition: bool, reason: str = "") -> None:
        """Like `require`, but the reference variant and values fixed by hand are exempt."""
        if not condition and self._ledger.manner.enforce == "all":
            raise self._ledger.reject(reason)

    def text(self, markdown: str) -> None:
        """Prose of the question. `{{ name }}` prints a value or figure number; `{{ name= }}` a symbol too."""
        self._ledger.add(lambda page: [Prose(page.fill(markdown))], solution=False)

    def figure(
        self,
        name: str,
        picture: Picture,
        caption: str,
        *,
        description: str = "",
        shows: Sequence[Quantity] = (),
    ) -> None:
        """A figure of the question. `shows` lists inputs that it gives and the text does not."""
        self._ledger.read_off.update(given.name for given in shows)
        self._picture(name, picture, caption, description, solution=False)

    def _picture(
        self, name: str, picture: Picture, caption: str, description: str, *, solution: bool
    ) -> None:
        if not hasattr(picture, "svg"):
            raise ProblemError(
                "A figure takes its name, then a drawing from cribwright.figures, then a caption."
            )
        self._ledger.claim(name)
        self._ledger.exhibits.append((name, "Fig.", solution))
        self._ledger.add(
            lambda page: [
                Figure(
                    picture,
                    page.fill(caption),
                    page.fill(description or caption),
                    page.labels[name],
                    solution,
                )
            ],
            solution=solution,
        )

    def table(self, name: str, table: Table) -> None:
        """Print a table in the question. One that is only looked up goes on the data sheet instead."""
        self._ledger.claim(name)
        self._ledger.exhibits.append((name, "Table", False))
        self._ledger.tables_shown[table] = name
        self._ledger.add(lambda page: [table.grid(page.fill(table.title), page.labels[name])], solution=False)

    def data(self, *items: DataItem) -> None:
        """Put formulae, tables, charts or notes on the data sheet, beyond those that the steps use."""
        self._ledger.data += items

    def part(self, prompt: str = "") -> AbstractContextManager[None]:
        """A part of the question: (a), (b), and within those (i), (ii)."""
        self._ledger.unopened.append(self._ledger.authors_line())
        return self._within_part(prompt)

    @contextmanager
    def _within_part(self, prompt: str) -> Iterator[None]:
        ledger = self._ledger
        outer = ledger.section
        depth = outer.path.count("(")
        index = sum(isinstance(item, Section) for item in outer.items)
        if depth >= len(_LABELS) or index >= len(_LABELS[depth]):
            raise ProblemError("Parts go two deep, from (a) to (z) and from (i) to (x). Regroup them.")
        label = f"({_LABELS[depth][index]})"
        ledger.section = Section(label, outer.path + label, prompt, ledger.unopened.pop())
        outer.items.append(ledger.section)
        yield
        ledger.section = outer

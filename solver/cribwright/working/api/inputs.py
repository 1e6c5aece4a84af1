"""What lies behind the verbs that set a question: inputs, figures and parts."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from string import ascii_lowercase
from typing import Any

from cribwright.errors import ProblemError
from cribwright.working.data.datasheet import DataItem
from cribwright.working.data.input_sources import Rejected
from cribwright.working.data.ranges import Range, prints_as_fraction
from cribwright.working.expr.entries import matrix, subscripted, vector
from cribwright.working.expr.nodes import Expr, Operand, Quantity, Style
from cribwright.working.expr.traverse import behind
from cribwright.working.model.blocks import Figure
from cribwright.working.pictures.own_picture import AnyPicture, OwnPicture, release
from cribwright.working.run.ledger import Ledger, Section
from cribwright.working.units.number_format import round_figures
from cribwright.working.units.parse import unit as read_unit

_LABELS = (tuple(ascii_lowercase), ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"))


def given(
    ledger: Ledger, name: str, symbol: str, values: Range | Operand, unit: str, reference: Operand | None
) -> Quantity:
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
    if isinstance(values, Expr) and ledger.options.enforce != "none":
        ledger.sets_inputs.update(x.name for x in behind(values))
    # A careful candidate turns 2000 rpm into 209 rad/s, but keeps an angle in degrees.
    if ledger.options.rounding and not read.is_decimal and read.plain != "°":
        value = round_figures(value, max(ledger.options.figures, ledger.style.figures))
    given = ledger.named[name] = Quantity("given", symbol, value, read, name)
    given.fraction = ledger.options.printable and prints_as_fraction(values)
    return given


def given_array(
    ledger: Ledger, name: str, symbol: str, values: Sequence[Any], unit: str, reference: Any
) -> Quantity:
    """A vector, sample or matrix. Each entry is an input of its own: `name_1`, or `name_1_2` in a matrix."""

    def drawn(values: Any, reference: Any, place: tuple[int, ...]) -> Any:
        if not isinstance(values, list | tuple):
            entry = subscripted(symbol, "".join(map(str, place)))
            return given(ledger, "_".join(map(str, (name, *place))), entry, values, unit, reference)
        references = [None] * len(values) if reference is None else reference
        if (
            not values
            or len(place) > 1
            or not isinstance(references, list | tuple)
            or len(references) != len(values)
        ):
            raise ProblemError(
                "A vector is a list, and a matrix a list of rows. A reference has the same shape."
            )
        return [drawn(*pair, (*place, n)) for n, pair in enumerate(zip(values, references, strict=True), 1)]

    entries = drawn(values, reference, ())
    formula = matrix(*entries) if isinstance(entries[0], list) else vector(*entries)
    ledger.claim(name)
    whole = ledger.named[name] = Quantity("given", symbol, formula.value, read_unit(unit), name, formula)
    return whole


def add_data(ledger: Ledger, items: Sequence[DataItem]) -> None:
    if ledger.options.printable and not all(isinstance(item, DataItem | Expr) for item in items):
        raise ProblemError("The data sheet takes a Table, a @formula, a data_chart() or a data_note().")
    ledger.data += items


def add_figure(
    ledger: Ledger,
    name: str,
    picture: AnyPicture,
    caption: str,
    description: str,
    width: float | None,
    *,
    solution: bool,
) -> None:
    release(picture)
    ledger.exhibits.append((name, "Fig.", solution))
    if not ledger.options.printable:
        return
    own = OwnPicture(picture, width, ledger.files)
    if not solution:
        ledger.read_off.update(own.names)
    ledger.claim(name)
    ledger.add(
        lambda placeholders: [
            Figure(
                own.filled(placeholders.fill),
                placeholders.fill(caption),
                placeholders.fill(description or caption),
                placeholders.labels[name],
                solution,
            )
        ],
        solution=solution,
    )


@contextmanager
def within_part(ledger: Ledger, prompt: str, style: Style) -> Iterator[None]:
    ledger.check_no_why_waits()
    outer = ledger.section
    depth = outer.path.count("(")
    index = sum(isinstance(item, Section) for item in outer.items)
    if depth >= len(_LABELS) or index >= len(_LABELS[depth]):
        raise ProblemError("Parts go two deep, from (a) to (z) and from (i) to (x). Regroup them.")
    label = f"({_LABELS[depth][index]})"
    ledger.section = Section(label, outer.path + label, prompt, ledger.unopened.pop())
    outer.items.append(ledger.section)
    ledger.style, outer_style = style, ledger.style
    yield
    ledger.style = outer_style
    ledger.check_no_why_waits()
    ledger.section = outer

"""What lies behind the verbs that set a question: inputs, figures and parts."""

import math
from collections.abc import Sequence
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

_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")
_LABELS = [[f"({x})" for x in level] for level in (ascii_lowercase, _ROMAN)]


def given(
    ledger: Ledger, name: str, symbol: str, values: Range | Operand, unit: str, reference: Operand | None
) -> Quantity:
    if isinstance(values, str) or not (isinstance(symbol, str) and isinstance(unit, str)):
        raise ProblemError(
            'The order is name, symbol, values, unit: w.given("load", "W", between(1, 9), "kN").'
        )
    options = ledger.options
    if options.printable:
        ledger.declare(name)
    read = read_unit(unit)
    try:
        value = ledger.source.number(name, values, read, reference)
    except Rejected as empty:
        raise ledger.reject(str(empty)) from None
    if not math.isfinite(value):
        raise ProblemError(f"The input '{name}' is not a finite number. Narrow the ranges before it.")
    ledger.inputs[name] = value
    if options.enforce != "none" and isinstance(values, Expr):
        ledger.sets_inputs.update(x.name for x in behind(values))
    # A careful candidate turns 2000 rpm into 209 rad/s, but keeps an angle in degrees.
    if options.rounding and not read.is_decimal and read.plain != "°":
        value = round_figures(value, max(options.figures, ledger.style.figures))
    given = ledger.named[name] = Quantity("given", symbol, value, read, name)
    given.fraction = options.printable and prints_as_fraction(values)
    return given


def given_array(
    ledger: Ledger, name: str, symbol: str, values: Sequence[Any], unit: str, reference: Any
) -> Quantity:
    """A vector, sample or matrix. Each entry is an input of its own: `name_1`, or `name_1_2` in a matrix."""

    def drawn(values: Any, reference: Any, place: tuple[int, ...]) -> Any:
        if not isinstance(values, list | tuple):
            entry = subscripted(symbol, "".join(map(str, place)))
            one = given(ledger, "_".join(map(str, (name, *place))), entry, values, unit, reference)
            one.value = float(ledger.inputs[one.name])  # nobody turns each reading into SI and rounds it
            return one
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


class WithinPart:
    """What `with w.part(...)` enters. It is a class because a generator's context manager slows marking."""

    def __init__(self, ledger: Ledger, prompt: str, style: Style) -> None:
        self._ledger, self._prompt, self._style = ledger, prompt, style

    def __enter__(self) -> None:
        ledger = self._ledger
        ledger.check_no_why_waits()
        outer = ledger.section
        self._outer = outer, ledger.style
        try:
            label = _LABELS[outer.path.count("(")][outer.parts]
        except IndexError:
            raise ProblemError(
                "Parts go two deep, from (a) to (z) and from (i) to (x). Regroup them."
            ) from None
        ledger.section = Section(label, outer.path + label, self._prompt, ledger.unopened.pop())
        ledger.style = self._style
        outer.items.append(ledger.section)
        outer.parts += 1

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure is None:
            self._ledger.check_no_why_waits()
            self._ledger.section, self._ledger.style = self._outer

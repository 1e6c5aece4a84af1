"""Looking a value up in a table, by one argument or by two."""

from collections.abc import Sequence

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.data.tables import Table, between_rows
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, quantity
from cribwright.working.run.ledger import Ledger
from cribwright.working.units.number_format import number_text, with_unit_text
from cribwright.working.units.parse import unit as read_unit


def lookup(
    ledger: Ledger,
    name: str,
    table: Table,
    find: str,
    where: str | Sequence[str],
    equals: Operand | Sequence[Operand],
    symbol: str,
    accuracy: float,
    why: str,
) -> Quantity:
    wanted, style = table.column(find), ledger.style._replace(own_units=True)
    symbol = symbol or wanted.symbol
    ledger.data.append(table)

    def along(
        name: str, symbol: str, rows: Table, column: str, x: Expr, lead: str, accuracy: float
    ) -> Quantity:
        fits = rows.fits(find, column, x)
        if len(fits) != 1:
            raise _outside(table, column, x, "fits several rows of" if fits else "lies outside")
        expr, how = fits[0]
        return steps.add_step(
            ledger, name, symbol, expr, wanted.unit, f"{lead} {how}".strip(), None, accuracy, style
        )

    if isinstance(where, str) and not isinstance(equals, Sequence):
        return along(name, symbol, table, where, _as_given(ledger, equals), why, accuracy)
    if isinstance(where, str) or not isinstance(equals, Sequence) or not len(where) == len(equals) == 2:
        raise ProblemError('For two arguments, give two of each: where=("p", "T"), equals=(p, T).')
    outer, (x, y) = table.column(where[0]), (_as_given(ledger, x) for x in equals)
    blocks = table.blocks_round(where[0], x)
    if not blocks:
        raise _outside(table, where[0], x, "lies outside")
    places = [quantity(at, outer.unit) for at, _ in blocks]
    leads = [f"Take ${outer.symbol} = {place.value_latex()}$." for place in places]
    leads[0] = f"{why} {leads[0]}"
    if len(blocks) == 1:
        return along(name, symbol, blocks[0][1], where[1], y, leads[0], accuracy)
    stem = f"{{{symbol}}}" if "^" in symbol or "'" in symbol else symbol
    low, high = (
        along(f"{name}_{end}", stem + primes, rows, where[1], y, lead, 0)
        for end, primes, (_, rows), lead in zip(("low", "high"), ("'", "''"), blocks, leads, strict=True)
    )
    formula, how = (
        between_rows(x, places[0], places[1], low, high),
        f"Interpolate between these in ${outer.symbol}$:",
    )
    return steps.add_step(ledger, name, symbol, formula, wanted.unit, how, None, accuracy, style)


def _as_given(ledger: Ledger, argument: Operand) -> Expr:
    """A careful candidate takes -20 °C for 253 K in a formula, but enters a table with -20 °C."""
    x = as_expr(argument)
    if ledger.options.rounding and isinstance(x, Quantity) and x.role == "given" and x.name in ledger.inputs:
        return Quantity("given", x.symbol, float(ledger.inputs[x.name]), x.unit, x.name)
    return x


def _outside(table: Table, column: str, x: Expr, fault: str) -> ProblemError:
    known = table.column(column)
    unit = read_unit(known.unit)
    value = with_unit_text(number_text(unit.from_si(x.value)), unit.plain)
    return ProblemError(
        f"{known.symbol} = {value} {fault} the table. Keep draws to one stretch of it with w.require()."
    )

"""Lines of working: symbol = formula = numbers put in = result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from cribwright.working.data.datasheet import stated_units
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.symbolic_answer import SymbolicAnswer
from cribwright.working.expr.temperatures import celsius_terms
from cribwright.working.expr.to_latex import Printer
from cribwright.working.expr.to_latex_values import is_in_degrees, substituted
from cribwright.working.model.blocks import Line
from cribwright.working.run.ledger import FORMULA_SUFFIX
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.units.number_format import FIGURES, number_latex, with_unit_latex

Side = tuple[str, ...]
Lead = Callable[[], Sequence[Side]]


def side(expr: Expr) -> Side:
    return Printer().print(expr).pieces


def step_lines(step: Quantity, why: str, lead: Lead | None, placeholders: Placeholders) -> Iterator[Line]:
    """`lead` gives what comes before the formula, such as the integral of which it is the result."""
    formula = step.definition
    assert formula is not None
    why = " ".join(filter(None, [placeholders.fill(why), stated_units(formula)]))
    stated = not formula.args and not (isinstance(formula, Quantity) and formula.symbol)
    sides = [(step.symbol,), *(lead() if lead else ()), *(() if stated else (side(formula),))]
    if asked := placeholders.asked.get(step.name + FORMULA_SUFFIX):
        answer = side(SymbolicAnswer(formula, asked.variables).formula)
        yield Line(_distinct([*sides, answer]), why, final=True, name=asked.name)
        sides, why = sides[:1], ""
        if step.free:
            return
    if not step.free:
        if formula.args:
            numbers, converted = _numbers(step, formula, placeholders)
            sides += numbers
            yield from _conversions(converted, placeholders)
        sides.append((step.value_latex(),))
    yield Line(_distinct(sides), why, final=step.name in placeholders.asked, name=step.name)


def _numbers(step: Quantity, formula: Expr, placeholders: Placeholders) -> tuple[list[Side], list[Quantity]]:
    """The numbers put in, then the SI result if the step's unit hides it; and the inputs turned into SI."""
    unit = step.unit
    if formula.op == "as" and (formula.args[1].value, formula.args[2].value) == (unit.factor, unit.offset):
        # An empirical formula whose unit is the step's own needs no conversion.
        printed, numbers = substituted(formula.args[0])
        return [printed.pieces], numbers.converted
    in_degrees = is_in_degrees(step) and is_in_degrees(formula)
    in_celsius = celsius_terms(formula, net=1) if unit.offset and unit.factor == 1 else []
    result_unit = unit if in_degrees or unit.offset else None
    printed, numbers = substituted(formula, result_unit, in_degrees=in_degrees, in_celsius=in_celsius)
    if unit.is_decimal or in_degrees or in_celsius:
        return [printed.pieces], numbers.converted
    placeholders.converted.add(id(step))
    return [printed.pieces, (_in_si(step),)], numbers.converted


def _in_si(quantity: Quantity) -> str:
    return with_unit_latex(
        number_latex(quantity.value, FIGURES + bool(quantity.unit.offset)), quantity.unit.coherent
    )


def _conversions(quantities: list[Quantity], placeholders: Placeholders) -> Iterator[Line]:
    """Where the paper says 2000 rpm and the working says 209.4, show the step between."""
    why = "In SI units:"
    for quantity in quantities:
        if id(quantity) not in placeholders.converted:
            placeholders.converted.add(id(quantity))
            yield Line(((quantity.symbol,), (quantity.value_latex(),), (_in_si(quantity),)), why)
            why = ""


def _distinct(sides: Sequence[Side]) -> tuple[Side, ...]:
    """Drop an empty side, and one that only repeats its neighbour."""
    runs = groupby(sides, key=lambda pieces: "".join(pieces).replace(" ", "").replace(r"\,", ""))
    return tuple(next(same) for text, same in runs if text)


def value_side(expr: Expr, like: Expr) -> Side:
    """`p_0 = 213.4 MPa`, in the unit of whichever side of a comparison has one."""
    unit = next((x.unit for x in (like, expr) if isinstance(x, Quantity)), None)
    if isinstance(expr, Quantity):
        value = expr.value_latex()
    elif unit:
        value = with_unit_latex(number_latex(unit.from_si(expr.value)), unit)
    else:
        value = format(expr).strip("$")
    named = expr.args or (isinstance(expr, Quantity) and expr.symbol)
    return (*side(expr), f"= {value}") if named else (value,)

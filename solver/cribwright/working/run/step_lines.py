"""Lines of working: symbol = formula = numbers put in = result."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import groupby
from operator import add, mul

from cribwright.working.data.datasheet import stated_units
from cribwright.working.expr.entries import entries_of
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.symbolic_answer import SymbolicAnswer
from cribwright.working.expr.temperatures import celsius_terms, is_on_a_scale
from cribwright.working.expr.to_latex import Printer
from cribwright.working.expr.to_latex_values import (
    Substitution,
    in_own_units,
    is_in_degrees,
    substituted,
    total_of,
)
from cribwright.working.expr.traverse import walk
from cribwright.working.model.blocks import Line
from cribwright.working.run.by_hand import by_hand, in_polar_form
from cribwright.working.run.ledger import FORMULA_SUFFIX
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.units.number_format import FIGURES, number_latex, with_unit_latex
from cribwright.working.units.value_format import value_latex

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
            numbers, used = _numbers(step, formula, placeholders)
            sides += (x for x in numbers if formula.op != "array" or x != (step.number_latex(),))
            before = [*_totals(used, placeholders), *_conversions(used.converted, placeholders)]
            if used.sums and before:
                before[0], why = replace(before[0], why=why), ""
            yield from before
        sides += _results(step, formula)
    yield Line(_distinct(sides), why, final=step.name in placeholders.asked, name=step.name)


def _numbers(step: Quantity, formula: Expr, placeholders: Placeholders) -> tuple[list[Side], Substitution]:
    """The numbers put in, then the SI result if the step's unit hides it."""
    unit, figures = step.unit, step.figures
    if formula.op == "as" and (formula.args[1].value, formula.args[2].value) == (unit.factor, unit.offset):
        # An empirical formula whose unit is the step's own needs no conversion.
        printed, numbers = substituted(formula.args[0], least_figures=figures)
        return [printed.pieces], numbers
    in_degrees = is_in_degrees(step) and is_in_degrees(formula)
    ops = {x.op for x in walk(formula)}
    if (step.style.own_units or "sum" in ops) and not in_degrees and not ops & {"in", "as"}:
        if formula.op == "sum":
            return [_addends(formula, False)], Substitution(figures)
        printed, numbers = in_own_units(formula, unit, figures)
        return [printed.pieces], numbers
    in_celsius = celsius_terms(formula, net=1) if unit.offset and unit.factor == 1 else []
    result_unit = unit if in_degrees or unit.offset else None
    polar, spelt = in_polar_form(formula), by_hand(formula)
    forms = [formula, polar] if polar is not None else [formula] if spelt is formula else [formula, spelt]
    written = [
        substituted(x, result_unit, in_degrees=in_degrees, in_celsius=in_celsius, least_figures=figures)
        for x in forms
    ]
    sides, numbers = [printed.pieces for printed, _ in written], written[0][1]
    if unit.is_decimal or in_degrees or in_celsius:
        return sides, numbers
    placeholders.converted.add(id(step))
    return [*sides, (_in_si(step),)], numbers


def _results(step: Quantity, formula: Expr) -> list[Side]:
    """A complex result comes first in the form that its arithmetic gives, if the other is wanted."""
    sides: list[Side] = [(step.value_latex(),)]
    if isinstance(step.value, complex) and formula.args and formula.op != "phasor":
        is_polar = in_polar_form(formula) is not None
        sides.insert(0, (value_latex(step.magnitude, step.unit, step.figures, is_polar),))
    return sides


def _addends(total: Expr, on_scale: bool) -> Side:
    """Each term of a sum over a sample, in the sample's own units."""
    columns = [entries_of(x) for x in total.args]
    is_squares = len(columns) == 2 and total.args[0] is total.args[1]
    terms = [x[0] ** 2 if is_squares else reduce(mul, x) for x in zip(*columns, strict=True)]
    in_kelvin = not on_scale and any(map(is_on_a_scale, total.args))
    return Substitution(FIGURES, units="SI" if in_kelvin else "own").print(reduce(add, terms)).pieces


def _totals(numbers: Substitution, placeholders: Placeholders) -> Iterator[Line]:
    """The sums that a formula needs, unless the crib has shown them already."""
    on_scale = numbers.units == "own"
    for total in numbers.sums:
        if (name := tuple(map(id, total.args))) not in placeholders.summed:
            placeholders.summed.add(name)
            yield Line((side(total), _addends(total, on_scale), (total_of(total, on_scale).value_latex(),)))


def _in_si(quantity: Quantity) -> str:
    figures = max(FIGURES, quantity.style.figures) + bool(quantity.unit.offset)
    return value_latex(quantity.value, quantity.unit.coherent, figures)


def _conversions(quantities: list[Quantity], placeholders: Placeholders) -> Iterator[Line]:
    """Where the paper says 2000 rpm and the working says 209.4, show the step between."""
    why = "In SI units:"
    for quantity in quantities:
        if id(quantity) not in placeholders.converted:
            placeholders.converted.add(id(quantity))
            yield Line(_distinct([(quantity.symbol,), (quantity.value_latex(),), (_in_si(quantity),)]), why)
            why = ""


def _distinct(sides: Sequence[Side]) -> tuple[Side, ...]:
    """Drop an empty side, and one that only repeats its neighbour."""
    return tuple(next(same) for text, same in groupby(sides, key=_bare) if text)


def _bare(side: Side) -> str:
    """Without spacing, and with a ratio of two symbols written on one line."""
    latex = re.sub(r" |\\,|\\left|\\right", "", "".join(side))
    ratio = re.fullmatch(r"\\frac\{([\w\\]+)\}\{([\w\\]+)\}", latex)
    return f"{ratio[1]}/{ratio[2]}" if ratio else latex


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

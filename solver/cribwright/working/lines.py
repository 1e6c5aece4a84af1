"""Lines of working: symbol = formula = numbers put in = result."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from cribwright.working.content import Line
from cribwright.working.datasheet import stated_units
from cribwright.working.expression import Expr, Quantity
from cribwright.working.ledger import FORMULA_SUFFIX
from cribwright.working.numbers import FIGURES, number_latex, with_unit_latex
from cribwright.working.page import Page
from cribwright.working.printing import Printer, Substitution, figures_needed, is_in_degrees
from cribwright.working.symbolic import SymbolicAnswer
from cribwright.working.temperatures import celsius_terms

Side = tuple[str, ...]
Lead = Callable[[], Sequence[Side]]


def side(expr: Expr) -> Side:
    return Printer().print(expr).pieces


def step_lines(step: Quantity, why: str, lead: Lead | None, page: Page) -> Iterator[Line]:
    """`lead` gives what comes before the formula, such as the integral of which it is the result."""
    formula = step.definition
    assert formula is not None
    why = " ".join(filter(None, [page.fill(why), stated_units(formula)]))
    stated = not formula.args and not (isinstance(formula, Quantity) and formula.symbol)
    sides = [(step.symbol,), *(lead() if lead else ()), *(() if stated else (side(formula),))]
    if asked := page.ledger.asked.get(step.name + FORMULA_SUFFIX):
        answer = side(SymbolicAnswer(formula, asked.variables).formula)
        yield Line(_distinct([*sides, answer]), why, final=True, name=asked.name)
        sides, why = sides[:1], ""
        if step.free:
            return
    if not step.free:
        numbers = Substitution(figures_needed(formula))
        in_degrees = is_in_degrees(step) and is_in_degrees(formula)
        # An empirical formula whose unit is the step's own needs no conversion.
        in_own_unit = formula.op == "as" and formula.args[1].value == step.unit.factor
        if step.unit.offset and step.unit.factor == 1:
            numbers.in_celsius = celsius_terms(formula, net=1)
        if formula.args:
            shown = formula.args[0] if in_own_unit else formula
            sides.append((numbers.angle(shown) if in_degrees else numbers.print(shown)).pieces)
        yield from _conversions(numbers.converted, page)
        if not (step.unit.is_decimal or in_degrees or in_own_unit or numbers.in_celsius or not formula.args):
            page.converted.add(id(step))
            sides.append((_in_si(step),))
        sides.append((step.value_latex(),))
    yield Line(_distinct(sides), why, final=step.name in page.ledger.asked, name=step.name)


def _in_si(quantity: Quantity) -> str:
    return with_unit_latex(
        number_latex(quantity.value, FIGURES + bool(quantity.unit.offset)), quantity.unit.coherent
    )


def _conversions(quantities: list[Quantity], page: Page) -> Iterator[Line]:
    """Where the paper says 2000 rpm and the working says 209.4, show the step between."""
    why = "In SI units:"
    for quantity in quantities:
        if id(quantity) not in page.converted:
            page.converted.add(id(quantity))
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
        value = with_unit_latex(number_latex((expr.value - unit.offset) / unit.factor), unit)
    else:
        value = format(expr).strip("$")
    named = expr.args or (isinstance(expr, Quantity) and expr.symbol)
    return (*side(expr), f"= {value}") if named else (value,)

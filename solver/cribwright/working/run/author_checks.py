"""An author's slips that pass the test of dimension, and would spoil a key or a paper without a word."""

import re
from collections.abc import Iterator

from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.temperatures import is_on_a_scale, net_readings
from cribwright.working.expr.traverse import behind, terms, walk
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Ledger
from cribwright.working.units.dimension import dimension
from cribwright.working.units.parse import Unit

_RATE = dimension(s=-1)
_A_DIFFERENCE = re.compile(r"^\\Delta|(^|_)(rise|drop|difference|change)(_|$)")
_CONTROL = re.compile(r"[\x00-\x1f]")
_BY_HAND = (
    "Units convert themselves, so the {} here would convert {} a second time. "
    "Leave it out, or write it as a constant() if it is no conversion."
)


def pitfalls(ledger: Ledger) -> Iterator[tuple[int, str]]:
    """Each slip, with its line."""
    for line in ledger.unopened:
        yield line, "A part is a block. Write `with w.part(...):` and indent its steps."
    for asked in ledger.asked.values():
        yield from ((asked.line, message) for message in _in_variables(asked, ledger))
    for name, line in ledger.lines.items():
        quantity = ledger.named[name]
        assert isinstance(quantity, Quantity)
        for message in (*_in_symbol(quantity), *_in_temperature(quantity), *_in_formula(quantity)):
            yield line, message


def _in_variables(asked: Asked, ledger: Ledger) -> Iterator[str]:
    if not (ledger.in_numbers and asked.variables and asked.quantity is not None):
        return
    names = list(ledger.named)
    for step in behind(asked.quantity):
        earlier = names[: names.index(step.name)] if step.name in ledger.in_numbers else []
        if any(x is step for x in asked.variables):
            return
        for variable in asked.variables:
            if variable.name in earlier:
                yield (
                    f"'{step.name}' has its numbers put in, so it is no formula in ${variable.symbol}$. "
                    "Leave that out of in_terms_of, or write the formula as a w.step()."
                )


def _in_symbol(quantity: Quantity) -> Iterator[str]:
    if _CONTROL.search(quantity.symbol):
        yield 'Python has eaten a backslash of this symbol. Put r before the string, as in r"\\theta".'
    if "$" in quantity.symbol:
        yield "A symbol is maths already. Leave out its dollars."


def _in_temperature(quantity: Quantity) -> Iterator[str]:
    formula, text = quantity.definition, quantity.unit.text
    net = None if formula is None else net_readings(formula)
    if is_on_a_scale(quantity):
        if net == 0 or _A_DIFFERENCE.search(quantity.symbol) or _A_DIFFERENCE.search(quantity.name):
            yield f"'{quantity.name}' is a difference. Give it in 'K' or 'delta_degC', not '{text}'."
    elif net == 1 and "delta" in text:
        yield f"'{quantity.name}' is a temperature, not a difference. Give it in 'degC' or 'K', not '{text}'."


def _in_formula(step: Quantity) -> Iterator[str]:
    formula = step.definition
    if formula is None:
        return
    nodes = list(_in_si(formula))
    numbers = {x.value for x in nodes if x.op == "number"}
    units = [x.unit for x in nodes if isinstance(x, Quantity)]
    has_pi = any(x.op == "pi" for x in nodes)
    is_empirical = any(x.op in ("in", "as") for x in walk(formula))
    plain = {unit.plain for unit in (units if is_empirical else (*units, step.unit))}
    if "rpm" in plain and (60 in numbers or (30 in numbers and has_pi)):
        yield _BY_HAND.format("60" if 60 in numbers else "30", "rpm")
    if "°" in plain and has_pi and numbers & {180, 360}:
        yield _BY_HAND.format("180" if 180 in numbers else "360", "degrees")
    if "%" in plain and 100 in numbers:
        yield _BY_HAND.format("100", "per cent")
    for branch in nodes:
        if branch.op in ("+", "-") and branch.dimension is dimension(K=1):
            parts = [term for _, term in terms(branch)]
            stated = [
                x for x in parts if isinstance(x, Quantity) and x.role == "literal" and not x.unit.offset
            ]
            if any(273 <= x.value <= 273.2 for x in stated):
                yield _BY_HAND.format("273", "a temperature")
    if step.dimension is _RATE and not has_pi and not is_empirical:
        yield from _across_two_pi(step, formula, units)


def _across_two_pi(step: Quantity, formula: Expr, units: list[Unit]) -> Iterator[str]:
    cyclic, angular = any(map(_is_cyclic, units)), any(map(_is_angular, units))
    # The root of a stiffness over an inertia is an angular frequency.
    if _is_cyclic(step.unit) and not cyclic and (angular or formula.op == "sqrt"):
        yield (
            f"'{step.name}' works out in rad/s, but is asked for in Hz. Divide by 2 * pi. "
            'If it does count cycles, say so with with_unit(formula.in_("1/s"), "Hz").'
        )
    if _is_angular(step.unit) and cyclic and not angular:
        yield f"'{step.name}' works out in Hz, but is asked for in {step.unit.plain}. Multiply by 2 * pi."


def _is_cyclic(unit: Unit) -> bool:
    return unit.plain.endswith("Hz")


def _is_angular(unit: Unit) -> bool:
    return unit.dimension is _RATE and unit.coherent.plain == "rad/s"


def _in_si(expr: Expr) -> Iterator[Expr]:
    """The nodes, but for those that an empirical formula takes in a unit of its own."""
    yield expr
    for arg in () if expr.op == "in" else expr.args[:1] if expr.op == "as" else expr.args:
        yield from _in_si(arg)

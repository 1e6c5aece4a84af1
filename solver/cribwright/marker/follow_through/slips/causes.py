"""The usual ways in which an input or a step comes to have a wrong value, and what to say about each."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from cribwright.working.data.ranges import plain
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.model.values import Value, mapped, scaled, size
from cribwright.working.run.ledger import Ledger
from cribwright.working.units.parse import unit

RPM = math.pi / 30
DEGREE = math.pi / 180
_GREATEST_POWER = 12
_ROUND_PART = re.compile(r"(?:^|_)(radius|diameter|bore)(?:_|$)")


class Cause(NamedTuple):
    kind: str  # its name in `diagnosis.SLIPS`, or "declared" for a mistake that the author lists
    value: Value  # in the quantity's own unit
    remedy: str  # plain text, to follow a colon; for a declared mistake, the author's sentence
    is_in_si: bool = False  # the candidate thought of the value as being in SI units


def particular_causes(quantity: Quantity, ledger: Ledger) -> Iterator[Cause]:
    """The mistakes that the author declared for it, and then the slips that its unit or name invites."""
    for step, wrong in ledger.slips:
        if step is quantity and isinstance(wrong.value, Expr) and math.isfinite(abs(wrong.value.value)):
            yield Cause("declared", mapped(plain(wrong.value.value), quantity.unit.from_si), wrong.advice)
    if isinstance(quantity.value, float):
        yield from _in_its_unit(quantity)


def _in_its_unit(quantity: Quantity) -> Iterator[Cause]:
    own, right = quantity.unit, quantity.magnitude
    unconverted = own.from_si(right)
    if math.isclose(own.factor, RPM):
        for value in (right / math.tau, unconverted, right * 60):
            yield Cause("rpm", value, "convert rpm with 2π/60", is_in_si=True)
    elif math.isclose(own.factor, DEGREE):
        yield Cause("degrees", unconverted, "the angle is in degrees, so convert it with π/180", True)
        yield Cause("degrees", right * DEGREE, "an angle in radians has been taken for degrees")
    elif own.offset:
        yield Cause("kelvin", unconverted, "this needs the absolute temperature, in kelvin", is_in_si=True)
    elif own.text == "rad":
        yield Cause("degrees", right * DEGREE, "an angle in radians has been taken for degrees")
        yield Cause("degrees", right / DEGREE, "this needs the angle in radians")
    elif own.text == "rad/s":
        yield Cause("hertz", right / math.tau, "one revolution or cycle is 2π radians")
        yield Cause("rpm", right / RPM, "this needs rad/s, so convert rpm with 2π/60")
    elif own.plain.endswith("Hz"):
        yield Cause("hertz", right / math.tau, "convert Hz to rad/s with 2π")
        yield Cause("hertz", right * math.tau, "convert rad/s to Hz with 1/2π")
    if own.is_decimal and own.factor != 1:
        remedy = f"convert {own.plain} to {own.coherent.plain or 'a pure number'}"
        yield Cause("power_of_ten", unconverted, remedy, is_in_si=True)
    if part := round_part(quantity.name, own.text):
        if part == "radius":
            yield Cause("diameter", right * 2, "that is the diameter, and this needs the radius")
        else:
            yield Cause("diameter", right / 2, "that is the radius, and this needs the diameter")


def general_causes(quantity: Quantity, value: Value) -> Iterator[Cause]:
    """The slips that can befall any number, and might have given this value."""
    right = plain(quantity.magnitude)
    yield Cause("sign", scaled(right, -1), "check its sign")
    if isinstance(right, complex):
        yield Cause("conjugate", right.conjugate(), "check the sign of its imaginary part")
    if power := power_between(value, right):
        yield Cause("power_of_ten", scaled(right, 10.0**power), "check its power of ten")
    for factor in (2, 0.5):
        yield Cause("factor_of_two", scaled(right, factor), "look for a factor of 2")


def round_part(name: str, its_unit: str) -> str | None:
    """Whether a length is a radius, a diameter or a bore, as far as its name tells."""
    found = _ROUND_PART.search(name)
    return found[1] if found and unit(its_unit).dimension is unit("m").dimension else None


def power_between(value: Value, right: Value) -> int:
    """The power of ten that is nearest to their ratio. 0 if no slip would give so great a one."""
    if not 0 < size(value) < math.inf or not size(right):
        return 0
    power = round(math.log10(size(value)) - math.log10(size(right)))
    return power if abs(power) <= _GREATEST_POWER else 0

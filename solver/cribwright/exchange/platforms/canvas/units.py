"""Canvas rounds a typed number to four decimal places, so a small answer is asked in a smaller unit."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

from cribwright.answers.accepted_ranges import AcceptedRange
from cribwright.errors import UnitError
from cribwright.working.units.parse import unit

LAST_PLACE = -4
_LEAST_MARGIN = Decimal(5).scaleb(LAST_PLACE)  # rounding then adds little to a tolerance
_LEAST_KEY = Decimal("0.01")
_LONGEST_KEY = 12  # digits before the point
_PREFIXES = ("G", "M", "k", "", "m", "u", "n", "p")


def power_for(spans: Sequence[AcceptedRange]) -> int:
    """The power of ten, in threes, of the unit in which Canvas can mark all of a box's answers."""
    power = 0
    largest = max(abs(span.centre) for span in spans)
    while largest.adjusted() - power >= _LONGEST_KEY:
        power += 3
    while not all(_survives(scaled(span, power)) for span in spans):
        power -= 3
    return power


def scaled(span: AcceptedRange, power: int) -> AcceptedRange:
    return AcceptedRange(span.centre.scaleb(-power), span.margin.scaleb(-power))


def _survives(span: AcceptedRange) -> bool:
    if span.margin < abs(span.centre) < _LEAST_KEY:
        return False
    return span.margin >= _LEAST_MARGIN if span.margin else span == span.to_place(LAST_PLACE)


def unit_latex(text: str, power: int) -> str:
    """10**power of the unit: with another prefix where one does it, or else with the power written out."""
    given = unit(text)
    if not power:
        return given.latex
    for stem in (text, re.sub(r"^[GMkmuµnp]", "", text)):
        for prefix in _PREFIXES if text and not given.offset else ():
            try:
                other = unit(prefix + stem)
            except UnitError:
                continue
            if other.dimension == given.dimension and math.isclose(other.factor, given.factor * 10.0**power):
                return other.latex
    return rf"\times 10^{{{power}}}" + (rf"\,{{}}{given.latex}" if text else "")

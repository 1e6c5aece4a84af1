"""The mistake that a wrong answer is consistent with: one that the author declared, or a common slip."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from cribwright.answers.judge import matches
from cribwright.answers.kinds import kind_of
from cribwright.answers.reading.model import Reading
from cribwright.answers.rules import Rules
from cribwright.marker.follow_through.runs import Reworking
from cribwright.marker.results import Diagnosis
from cribwright.variants.rerun import Reworked
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.traverse import evaluate, walk
from cribwright.working.model.keys import Key, Mistake
from cribwright.working.model.values import distance, real
from cribwright.working.units.parse import unit

SLIPS = {
    "rpm": "mixing up rpm and rad/s",
    "hertz": "mixing up Hz and rad/s",
    "kelvin": "mixing up kelvin and degrees Celsius",
    "degrees": "mixing up degrees and radians",
    "diameter": "mixing up a diameter and a radius",
    "sign": "a slip of sign",
    "reciprocal": "a fraction turned upside down",
    "power_of_ten": "a slip in the power of ten, as when a unit's prefix is missed",
}
# A wide tolerance would find slips by chance.
_LEAST_TOLERANCE, _MOST_TOLERANCE = 0.005, 0.015
_GREATEST_POWER = 12
_RPM = math.pi / 30
_DEGREE = math.pi / 180
_ROUND_PART = re.compile(r"(?:^|_)(radius|diameter|bore)(?:_|$)")


def declared_mistake(reading: Reading, key: Key, rules: Rules) -> Mistake | None:
    """Of those that fit, the one that earns most, and then the nearest."""
    fitting = [mistake for mistake in key.mistakes if matches(reading, key, mistake.value, rules)]

    def rank(mistake: Mistake) -> tuple[float, float]:
        value = reading.value
        return -mistake.marks, distance(value, mistake.value) if isinstance(value, float) else 0

    return min(fitting, key=rank, default=None)


def mistake_on_top(reading: Reading, key: Key, rules: Rules, run: Reworked, number: int) -> Mistake | None:
    """A mistake declared for this box, made with the candidate's own earlier values."""
    if not isinstance(key.value, float):
        return None
    asked, box_unit = run.ledger.asked[key.box.name], unit(key.box.unit)
    # A mistake may be written in terms of the step itself, which this run has replaced with the answer.
    worked = run.ledger.worked[key.box.name] * box_unit.factor + box_unit.offset
    mistakes = tuple(
        Mistake(wrong.advice, (value - box_unit.offset) / box_unit.factor, wrong.marks)
        for wrong in asked.wrongs
        if isinstance(wrong.value, Expr)
        and math.isfinite(
            value := evaluate(wrong.value, lambda x: worked if x is asked.quantity else x.value)
        )
    )
    found = declared_mistake(reading, replace(key, mistakes=mistakes), rules)
    return found and replace(found, advice=run.ledger.placeholders(number).fill(found.advice))


def common_slip(reading: Reading, key: Key, rules: Rules, reworking: Reworking | None) -> Diagnosis | None:
    """With no working to go by, only the slips that the key alone shows are tried."""
    kinds: Iterator[str]
    if forms := kind_of(key.box).slips(key):
        kinds = (kind for kind, formula in forms.items() if matches(reading, key, formula, rules))
    elif isinstance(value := reading.value, float) and value and key.value:
        right = real(key.value)
        tolerance = min(max(key.rel_tol, _LEAST_TOLERANCE), _MOST_TOLERANCE)
        kinds = (
            kind
            for kind, slipped in _slipped_values(value, key, reworking)
            if abs(value - slipped) <= tolerance * abs(slipped) < math.inf
            and abs(slipped - right) > (key.rel_tol + tolerance) * abs(right)
        )
    else:
        return None
    kind = next(kinds, None)
    return Diagnosis(kind, f"This is consistent with {SLIPS[kind]}.") if kind else None


def _slipped_values(value: float, key: Key, reworking: Reworking | None) -> Iterator[tuple[str, float]]:
    """What each slip that is possible here would give, the most particular first."""
    name, right, box_unit = key.box.name, real(key.value), unit(key.box.unit)
    yield "sign", -right
    if box_unit.text in ("rad/s", "rad"):
        yield ("rpm", right / _RPM) if box_unit.text == "rad/s" else ("degrees", right / _DEGREE)
    if box_unit.plain.endswith("Hz"):
        yield "hertz", right * math.tau
    elif box_unit.text == "rad/s":
        yield "hertz", right / math.tau
    if box_unit.plain == "°C" and box_unit.offset:
        yield "kelvin", right + box_unit.offset
    if kind := _angular(box_unit.factor):
        yield kind, right * box_unit.factor
    if part := _round_part(name, key.box.unit):
        yield "diameter", right * 2 if part == "radius" else right / 2
    if reworking:
        for quantity in reworking.ancestry(name):
            if kind := _angular(quantity.unit.factor):
                yield (
                    kind,
                    reworking.estimate(name, {quantity.name: quantity.magnitude / quantity.unit.factor}),
                )
            elif _round_part(quantity.name, quantity.unit.text):
                yield "diameter", reworking.estimate(name, {quantity.name: 2.0 * quantity.magnitude})
    if not box_unit.text or (reworking and _has_division(reworking.step(name))):
        yield "reciprocal", 1 / right
        yield "reciprocal", 1 / right / box_unit.factor**2
    power = round(math.log10(abs(value)) - math.log10(abs(right)))
    if 0 < abs(power) <= _GREATEST_POWER:
        yield "power_of_ten", right * 10.0**power


def _angular(factor: float) -> str | None:
    return "rpm" if math.isclose(factor, _RPM) else "degrees" if math.isclose(factor, _DEGREE) else None


def _round_part(name: str, its_unit: str) -> str | None:
    found = _ROUND_PART.search(name)
    return found[1] if found and unit(its_unit).dimension is unit("m").dimension else None


def _has_division(step: Quantity | None) -> bool:
    return (
        step is not None
        and step.definition is not None
        and any(
            branch.op == "/" or (branch.op == "^" and branch.args[1].value < 0)
            for branch in walk(step.definition)
        )
    )

"""The mistake that a wrong answer is consistent with: one that the author declared, or a common slip."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from cribwright.answers.judge import matches
from cribwright.answers.kinds import kind_of
from cribwright.answers.reading.model import Reading
from cribwright.answers.rules import Rules
from cribwright.marker.follow_through.follower import exacting
from cribwright.marker.follow_through.runs import Reworking
from cribwright.marker.follow_through.slips.causes import DEGREE, RPM, power_between, round_part
from cribwright.marker.results import Diagnosis
from cribwright.variants.rerun import Reworked
from cribwright.working.data.ranges import plain
from cribwright.working.expr.arrays import each, is_finite
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.traverse import evaluate, walk
from cribwright.working.model.keys import Key, Mistake
from cribwright.working.model.values import Value, mapped, real, same, scaled, size
from cribwright.working.units.number_format import round_figures
from cribwright.working.units.parse import Unit, unit

SLIPS = {
    "rpm": "mixing up rpm and rad/s",
    "hertz": "mixing up Hz and rad/s",
    "kelvin": "mixing up kelvin and degrees Celsius",
    "degrees": "mixing up degrees and radians",
    "diameter": "mixing up a diameter and a radius",
    "sign": "a slip of sign",
    "conjugate": "a slip in the sign of the imaginary part or of the phase",
    "transpose": "rows and columns exchanged",
    "quadrant": "an angle that is half a turn out, as when an inverse tangent is left in the wrong quadrant",
    "reciprocal": "a fraction turned upside down",
    "power_of_ten": "a slip in the power of ten, as when a unit's prefix is missed",
    "factor_of_two": "a factor of 2 lost or gained",
    "rounding": "rounding to too few figures",
}
# A wide tolerance would find slips by chance.
_LEAST_TOLERANCE, _MOST_TOLERANCE = 0.005, 0.015
_TOO_FEW_FIGURES = (2, 1)
_MOST_ROUNDED = 0.1  # 20 for 16 is more likely a wrong answer than a rough one


def over_rounded(reading: Reading, values: Iterable[Value]) -> int:
    """The one or two figures to which a right value has been rounded in this answer. 0 if it has not."""
    if not (isinstance(typed := reading.value, float) and typed):
        return 0
    # 1.30 claims three figures, and is simply wrong.
    meaning = reading.meanings[0]
    scale = float(meaning.figure or typed) / typed  # it was rounded in the unit in which it was typed
    for value in values:
        for figures in _TOO_FEW_FIGURES:
            is_rounded = math.isclose(round_figures(real(value) * scale, figures), typed * scale)
            if is_rounded and figures in meaning.figures and same(typed, value, _MOST_ROUNDED):
                return figures
    return 0


def declared_mistake(reading: Reading, key: Key, rules: Rules) -> Mistake | None:
    """Where several fit equally, it names them all and earns what the best of them does."""
    fitting = [mistake for mistake in key.mistakes if matches(reading, key, mistake.value, rules)]
    if len(fitting) > 1:
        # A wide tolerance can take in two mistakes, when the answer is plainly one of them.
        fitting = [x for x in fitting if matches(reading, exacting(key), x.value, rules)] or fitting
    best = max(fitting, key=lambda mistake: mistake.marks, default=None)
    advices = dict.fromkeys(mistake.advice for mistake in fitting)
    if best and len(advices) > 1:
        return replace(best, advice=f"More than one mistake gives this. Either: {' Or: '.join(advices)}")
    return best


def mistake_on_top(reading: Reading, key: Key, rules: Rules, run: Reworked, number: int) -> Mistake | None:
    """A mistake declared for this box, made with the candidate's own earlier values."""
    if not kind_of(key.box).is_measured:
        return None
    asked, box_unit = run.ledger.asked[key.box.name], unit(key.box.unit)
    # A mistake may be written in terms of the step itself, which this run has replaced with the answer.
    worked = each(box_unit.to_si, run.ledger.worked[key.box.name])
    mistakes = tuple(
        Mistake(wrong.advice, mapped(plain(value), box_unit.from_si), wrong.marks)
        for wrong in asked.wrongs
        if isinstance(wrong.value, Expr)
        and is_finite(value := evaluate(wrong.value, lambda x: worked if x is asked.quantity else x.value))
    )
    found = declared_mistake(reading, replace(key, mistakes=mistakes), rules)
    return found and replace(found, advice=run.ledger.placeholders(number).fill(found.advice))


def common_slips(reading: Reading, key: Key, rules: Rules, reworking: Reworking | None) -> list[str]:
    """The names of all that fit. With no working to go by, only those that the key alone shows are tried."""
    kind, value = kind_of(key.box), reading.value
    found = [name for name, slipped in kind.slips(key).items() if matches(reading, key, slipped, rules)]
    if kind.is_measured and value is not None and size(value) and size(key.value):
        tolerance = min(max(key.rel_tol, _LEAST_TOLERANCE), _MOST_TOLERANCE)
        found += [
            name
            for name, slipped in _slipped_values(value, key, reworking)
            if kind.gap(value, slipped, key) <= tolerance * size(slipped) < math.inf
            and kind.gap(slipped, key.value, key) > (key.rel_tol + tolerance) * size(key.value)
        ]
    return list(dict.fromkeys(found))


def in_words(kinds: Sequence[str]) -> str:
    return ", or with ".join(SLIPS[kind] for kind in kinds)


def consistent_with(kinds: Sequence[str]) -> Diagnosis:
    return Diagnosis(kinds[0], f"This is consistent with {in_words(kinds)}.")


def _slipped_values(value: Value, key: Key, reworking: Reworking | None) -> Iterator[tuple[str, Value]]:
    """What each slip that is possible here would give, the most particular first."""
    name, box_unit = key.box.name, unit(key.box.unit)
    yield "sign", scaled(key.value, -1)
    for kind, factor in _in_its_unit(name, box_unit):
        yield kind, scaled(key.value, factor)
    if isinstance(right := key.value, float):
        if box_unit.plain == "°C" and box_unit.offset:
            yield "kelvin", right + box_unit.offset
        if key.period:
            yield "quadrant", right + key.period / 2
    for quantity in reworking.ancestry(name) if reworking else ():
        for kind, factor in _on_the_way(quantity):
            assert reworking
            yield kind, reworking.estimate(name, {quantity.name: scaled(plain(quantity.magnitude), factor)})
    if isinstance(right, float) and (
        not box_unit.text or (reworking and _has_division(reworking.step(name)))
    ):
        yield "reciprocal", 1 / right
        yield "reciprocal", 1 / right / box_unit.factor**2
    if power := power_between(value, right):
        yield "power_of_ten", scaled(right, 10.0**power)


def _in_its_unit(name: str, box_unit: Unit) -> Iterator[tuple[str, float]]:
    """The factors by which slips in the last step would change the answer."""
    if box_unit.text in ("rad/s", "rad"):
        yield ("rpm", 1 / RPM) if box_unit.text == "rad/s" else ("degrees", 1 / DEGREE)
    if box_unit.plain.endswith("Hz"):
        yield "hertz", math.tau
    elif box_unit.text == "rad/s":
        yield "hertz", 1 / math.tau
    if kind := _angular(box_unit.factor):
        yield kind, box_unit.factor
    if part := round_part(name, box_unit.text):
        yield "diameter", 2 if part == "radius" else 0.5


def _on_the_way(quantity: Quantity) -> Iterator[tuple[str, float]]:
    """The factors by which slips would change an input or a step that the answer rests on."""
    kind = _angular(quantity.unit.factor)
    if kind:
        yield kind, 1 / quantity.unit.factor
    if kind == "rpm" or quantity.unit.plain.endswith("Hz"):
        yield kind or "hertz", 1 / math.tau
    if round_part(quantity.name, quantity.unit.text):
        yield "diameter", 2


def _angular(factor: float) -> str | None:
    return "rpm" if math.isclose(factor, RPM) else "degrees" if math.isclose(factor, DEGREE) else None


def _has_division(step: Quantity | None) -> bool:
    return (
        step is not None
        and step.definition is not None
        and any(
            branch.op == "/" or (branch.op == "^" and branch.args[1].value < 0)
            for branch in walk(step.definition)
        )
    )

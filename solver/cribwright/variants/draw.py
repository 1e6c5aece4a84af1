"""Drawing a variant that meets its problem's constraints and is fair to mark."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from cribwright.errors import DrawError, InputError, ProblemError, nearest_hint
from cribwright.variants.repeatable import check_repeats
from cribwright.variants.tolerances import LEAST_TOLERANCE, Assessment, assess
from cribwright.variants.variant import Variant
from cribwright.working.api.problem import Problem, located
from cribwright.working.data.input_sources import Chosen, Issued, Rejected, seed_bytes
from cribwright.working.run.author_checks import pitfalls
from cribwright.working.run.ledger import Ledger, RunOptions

_MOST_ATTEMPTS = 3000
_MOST_ASSESSED = 300
# A mistake that this many sound draws all hide is taken to be one that no draw can show.
_PATIENCE = 40
_SURVEYED = 8

Settings = Mapping[str, str | float] | None


@dataclass
class Tally:
    """What drawing had to throw away, and the mistakes that it gave up on."""

    attempts: int = 0
    rejections: Counter[str] = field(default_factory=Counter)
    waived: set[str] = field(default_factory=set)
    seen: set[str] = field(default_factory=set)


def draw(
    problem: Problem,
    seed: int | bytes,
    *,
    settings: Settings = None,
    least_tolerance: float = LEAST_TOLERANCE,
) -> Variant:
    """The seed's variant, the same on every machine. `settings` fixes inputs: `{"torque": "40 N m"}`."""
    tally = Tally()
    try:
        return tallied_draw(problem, seed, tally, settings, least_tolerance)
    except DrawError:
        if not settings:
            raise
    return tallied_draw(problem, seed, Tally(), settings, least_tolerance, "required")


def tallied_draw(
    problem: Problem,
    seed: int | bytes,
    tally: Tally,
    settings: Settings = None,
    least_tolerance: float = LEAST_TOLERANCE,
    enforce: Literal["all", "required"] = "all",
) -> Variant:
    key, options = seed_bytes(seed), RunOptions(enforce)
    sound: list[tuple[Ledger, Assessment]] = []
    assessed = coincidences = 0
    while tally.attempts < _MOST_ATTEMPTS and assessed < _MOST_ASSESSED:
        source = Chosen(settings or {}, key, tally.attempts)
        tally.attempts += 1
        try:
            ledger = problem.run(source, options)
        except Rejected as rejection:
            tally.rejections[str(rejection)] += 1
            continue
        if not assessed:
            _check(problem, ledger, settings)
        assessment = assess(problem, ledger, least_tolerance)
        assessed += 1
        if assessment.objections:
            tally.rejections[assessment.objections[0]] += 1
            continue
        if (twins := _by_chance(problem, assessment.twins)) and coincidences < _PATIENCE:
            coincidences += 1
            tally.rejections[f"'{twins[0]}' and '{twins[1]}' would accept the same number"] += 1
            continue
        tally.seen |= assessment.seen
        sound.append((ledger, assessment))
        if assessment.hidden:
            tally.rejections[f"a mistake would pass for right ({min(assessment.hidden)})"] += 1
            if len(sound) < _PATIENCE:
                continue
        for ledger, assessment in sound:
            if not assessment.hidden or (len(sound) >= _PATIENCE and not assessment.hidden & tally.seen):
                tally.waived = assessment.hidden
                return Variant(problem, ledger, least_tolerance, assessment)
    reason, times = tally.rejections.most_common(1)[0]
    raise DrawError(
        f"{problem.filename}: none of {tally.attempts} draws meets the constraints. "
        f"The one that rejects most ({times}) is {reason}. Widen the ranges or loosen it."
    )


def _by_chance(problem: Problem, twins: list[tuple[str, str]]) -> tuple[str, str] | None:
    """The first pair of boxes that accept one number in this draw, though they need not."""
    return next((pair for pair in twins if pair not in _usual_twins(problem)), None)


@cache
def _usual_twins(problem: Problem) -> set[tuple[str, str]]:
    """The pairs that do so in most draws, as an estimate and its refinement may. No draw is lost for them."""
    counts: Counter[tuple[str, str]] = Counter()
    assessed = 0
    for attempt in range(_MOST_ATTEMPTS):
        try:
            ledger = problem.run(Chosen({}, seed_bytes(0), attempt), RunOptions("all"))
        except (Rejected, ProblemError):
            continue
        counts.update(assess(problem, ledger, LEAST_TOLERANCE).twins)
        if (assessed := assessed + 1) == _SURVEYED:
            break
    return {pair for pair, count in counts.items() if count >= 0.75 * assessed}


def reference(
    problem: Problem, *, settings: Settings = None, least_tolerance: float = LEAST_TOLERANCE
) -> Variant:
    """The variant with each input at its reference value, or as `settings` fixes it."""
    try:
        ledger = problem.run(Chosen(settings or {}), RunOptions("required"))
    except Rejected as rejection:
        values = "the values set" if settings else "the reference values"
        raise DrawError(
            f"{problem.filename}: {values} break a requirement ({rejection}). Change them."
        ) from None
    _check(problem, ledger, settings)
    return Variant(problem, ledger, least_tolerance)


def restore(
    problem: Problem, inputs: Mapping[str, float | str], *, least_tolerance: float = LEAST_TOLERANCE
) -> Variant:
    """The variant with these issued inputs, whatever the constraints now say."""
    return Variant(problem, problem.run(Issued(inputs), RunOptions()), least_tolerance)


def _check(problem: Problem, ledger: Ledger, settings: Settings) -> None:
    for line, message in pitfalls(ledger):
        raise located(ProblemError(message), problem.filename, problem.source, line)
    check_repeats(problem)
    for name in settings or ():
        if name not in ledger.inputs:
            raise InputError(f"{problem.id} has no input '{name}'. {nearest_hint(name, ledger.inputs)}")

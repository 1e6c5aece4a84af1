"""Proving a problem over many variants."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from cribwright.answers.kinds import kind_of
from cribwright.errors import CribwrightError, DrawError
from cribwright.variants.build_question import flattened, texts
from cribwright.variants.draw import Tally, reference, tallied_draw
from cribwright.variants.repeatable import check_repeats_elsewhere
from cribwright.variants.tolerances import WIDEST_TOLERANCE
from cribwright.variants.variant import Variant
from cribwright.working.api.problem import Problem
from cribwright.working.model.blocks import Figure
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value

_WIDE_TOLERANCE = 0.2
_MOST_REJECTED = 0.9


@dataclass
class Spread:
    """One box's keys over all the variants."""

    box: Box
    values: list[Value] = field(default_factory=list)
    tolerances: list[float] = field(default_factory=list)


@dataclass
class Findings:
    """Any failure fails the check. Warnings are for the author's judgement."""

    problem: str
    drawn: int = 0
    attempts: int = 0
    distinct: int = 0
    rejections: Counter[str] = field(default_factory=Counter)
    spreads: dict[str, Spread] = field(default_factory=dict)
    failures: dict[str, list[int | None]] = field(
        default_factory=lambda: defaultdict(list)
    )  # seeds, by fault
    warnings: list[str] = field(default_factory=list)
    typeset: int = 0

    @property
    def rejection_rate(self) -> float:
        return 1 - self.drawn / self.attempts if self.attempts else 0


def check(
    problem: Problem,
    variants: int,
    typeset: Callable[[Variant], object],
    warn: Callable[[Variant], Iterable[str]] = lambda _: (),
) -> Findings:
    """Run the reference variant and seeds 1 to `variants`.

    Those at the extremes are also typeset, and `warn` says what would print badly in them.
    """
    findings = Findings(problem.id)
    sound: dict[int | None, Variant] = {}
    waived: set[str] = set()
    seen: set[str] = set()
    for seed in (None, *range(1, variants + 1)):
        tally = Tally()
        try:
            variant = reference(problem) if seed is None else tallied_draw(problem, seed, tally)
            for fault in _faults(variant, next(iter(sound.values()), variant)):
                findings.failures[fault].append(seed)
        except CribwrightError as error:
            findings.failures[str(error)].append(seed)
            if isinstance(error, DrawError) and seed and findings.drawn < seed / 2:
                break  # each further seed would take as long to fail in the same way
            continue
        sound[seed] = variant
        if seed is not None:
            _record(findings, variant, tally)
            waived |= tally.waived
            seen |= tally.seen
    try:
        check_repeats_elsewhere([problem] if sound else [])
    except CribwrightError as error:
        findings.failures[str(error)] = []
    findings.warnings += dict.fromkeys(doubt for variant in sound.values() for doubt in variant.doubts)
    findings.distinct = len({tuple(variant.inputs.items()) for seed, variant in sound.items() if seed})
    _judge_spreads(findings)
    if findings.rejection_rate > _MOST_REJECTED:
        findings.warnings.append(
            "Nearly every draw is rejected, so those that remain may be odd. Mend the ranges."
        )
    findings.warnings += [
        f"No draw can tell this mistake from the right answer. {x}" for x in sorted(waived - seen)
    ]
    findings.warnings += [
        f"Few draws can tell this mistake from the right answer. {x}" for x in sorted(waived & seen)
    ]
    for seed in _extremes(sound):
        try:
            with problem.typesetting():
                typeset(sound[seed])
            findings.typeset += 1
            findings.warnings += _figure_faults(sound[seed], seed)
            findings.warnings += [x for x in warn(sound[seed]) if x not in findings.warnings]
        except CribwrightError as error:
            findings.failures[f"It does not typeset: {error}"].append(seed)
    return findings


def _record(findings: Findings, variant: Variant, tally: Tally) -> None:
    findings.drawn += 1
    findings.attempts += tally.attempts
    findings.rejections += tally.rejections
    for key in variant.keys:
        if kind_of(key.box).is_automatic:
            spread = findings.spreads.setdefault(key.box.name, Spread(key.box))
            spread.values.append(key.value)
            spread.tolerances.append(key.rel_tol)


def _faults(variant: Variant, first: Variant) -> Iterator[str]:
    def outline(keys: tuple[Key, ...]) -> list[tuple[object, ...]]:
        return [(x.box.name, x.box.place, x.box.kind, x.box.marks, x.box.unit) for x in keys]

    variant.solution()
    variant.check_routes()
    if outline(variant.keys) != outline(first.keys):
        yield "Its boxes differ from those of other variants. Ask for the same answers on every branch."
    printed = " ".join(texts(variant.question().blocks))
    for name, number in variant.stated_inputs().items():
        if number not in printed and not variant.only_sets_inputs(name):
            remedy = f"Print {{{{ {name} }}}}, list it in a figure's shows=, or make it hidden=True."
            yield f"The paper never gives the input '{name}'. {remedy}"
    for key in variant.keys:
        yield from kind_of(key.box).faults(key)
        if key.value == 0 and not key.abs_tol and key.rel_tol:
            yield f"'{key.box.name}' is zero, where a relative tolerance allows nothing. Set abs_tolerance=."


def _judge_spreads(findings: Findings) -> None:
    for name, spread in findings.spreads.items():
        # A formula is expected to be the same for all.
        if len(set(spread.values)) == 1 < findings.drawn and not kind_of(spread.box).is_formula:
            findings.warnings.append(f"'{name}' never varies, so candidates can share it.")
        widest = max(spread.tolerances)
        message = f"The tolerance of '{name}' reaches {widest:.0%}, too wide to tell right from wrong."
        if widest > WIDEST_TOLERANCE:
            findings.failures[message] = []
        elif widest > _WIDE_TOLERANCE:
            findings.warnings.append(message)


def _extremes(variants: dict[int | None, Variant]) -> list[int | None]:
    """The first variant, and those with the least and the greatest value of each input."""
    seeds = list(variants)[:1]
    for name, value in next(iter(variants.values())).inputs.items() if variants else ():
        if isinstance(value, float):
            sizes = {seed: float(x.inputs[name]) for seed, x in variants.items() if name in x.inputs}
            seeds += [min(sizes, key=sizes.__getitem__), max(sizes, key=sizes.__getitem__)]
    return list(dict.fromkeys(seeds))


def _figure_faults(variant: Variant, seed: int | None) -> Iterator[str]:
    for block in flattened(variant.solution().blocks):
        if isinstance(block, Figure):
            for fault in getattr(block.picture, "faults", list)():
                yield f"{block.label} with {repeat_flag(seed)}: {fault}"


def repeat_flag(seed: int | None) -> str:
    """The option of `cribwright solve` that gives this variant."""
    return "--reference" if seed is None else f"--seed {seed}"

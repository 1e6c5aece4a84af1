"""Signs that a key is wrong: the stronger candidates agree against it, miss it, or lose by it."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from statistics import median
from typing import Literal, NamedTuple, TypeVar

from cribwright.answers.codes import Code
from cribwright.answers.comparing.equivalence import key_formula
from cribwright.answers.judge import matches
from cribwright.answers.judge import read as read_answer
from cribwright.answers.kinds import kind_of
from cribwright.answers.reading.formula_tree import value_at
from cribwright.english import joined
from cribwright.errors import CribwrightError
from cribwright.marker.follow_through.diagnosis import SLIPS
from cribwright.marker.messages import shown
from cribwright.marker.results import BoxResult
from cribwright.marker.statistics.significance import chance_of_at_least, chance_of_opposition, ranks
from cribwright.marker.statistics.summary import Uptake, against_the_rest, correlation, is_settled
from cribwright.working.model.values import real, scaled, size
from cribwright.working.units.number_format import number_text

RISK = 0.01  # of a false alarm anywhere in the report, for each of the three signs
# What is expected of the stronger candidates, at worst, when a key is right.
_RIVAL_SHARE = 1 / 3  # of those who give the key or one given wrong answer, that give the wrong one
_MISSING_SHARE = 0.7  # of those who answer, that are wrong
_FEWEST_AGREEING = 4
_NARROWEST, _WIDEST = 0.01, 0.05  # how near to a common value an answer must be, relatively

Trait = TypeVar("Trait")


class Agreement(NamedTuple):
    answers: list[BoxResult]
    words: str  # such as "0.94 times the key"


class KeyDoubt(NamedTuple):
    uptake: Uptake
    label: str
    sign: Literal["agreement", "missed", "negative"]
    evidence: str  # plain text
    chance: float  # of such evidence against any key of the paper, were all of them right
    advice: str = ""  # Markdown: the declared mistake that the agreed answers match


def key_doubts(questions: Sequence[Uptake]) -> list[KeyDoubt]:
    """At most one for a box: the most telling sign that is significant."""
    boxes = [
        (uptake, box.label)
        for uptake in questions
        for box in uptake.boxes
        if uptake.efforts and kind_of(box.key.box).is_automatic
    ]
    doubts = []
    for uptake, label in boxes:
        signs = (sign._replace(chance=sign.chance * len(boxes)) for sign in _signs(uptake, label))
        if doubt := next((sign for sign in signs if sign.chance < RISK), None):
            doubts.append(doubt)
    return doubts


def _signs(uptake: Uptake, label: str) -> Iterator[KeyDoubt]:
    """Each with its chance for this box alone."""
    answers = [(x, own) for x, own in uptake.answers(label) if is_settled(own[0]) and own[0].typed.strip()]
    if not answers:
        return
    strengths = [effort.share_outside(own) or 0 for effort, own in answers]
    middle = median(strengths)
    stronger = [own[0] for (_, own), strength in zip(answers, strengths, strict=True) if strength >= middle]
    wrong = [box for box in stronger if _has_wrong_value(box)]
    # A carried answer says nothing of this key, unless it counts against the idea that nobody can get it.
    right = sum(box.verdict != "carried" for box in stronger) - len(wrong)
    who = f"Of the {len(stronger)} stronger candidates who answered,"

    rivals = list(_agreements(wrong))
    rival = max(rivals, key=lambda x: len(x.answers), default=None)
    if rival and (count := len(rival.answers)) >= max(_FEWEST_AGREEING, right + 1):
        chance = len(rivals) * chance_of_at_least(count, count + right, _RIVAL_SHARE)
        advice, matching = Counter(map(_declared, rival.answers)).most_common(1)[0]
        evidence = f"{who} {count} gave {rival.words}, and {right or 'none'} gave the key."
        yield KeyDoubt(uptake, label, "agreement", evidence, chance, advice if 2 * matching > count else "")

    evidence = f"{who} {len(wrong)} missed the key, without agreeing on another answer."
    chance = chance_of_at_least(len(wrong), len(stronger), _MISSING_SHARE)
    yield KeyDoubt(uptake, label, "missed", evidence, chance)

    inside, outside = against_the_rest(answers)
    if (discrimination := correlation(inside, outside)) is not None and discrimination < 0:
        evidence = (
            f"Among the {len(inside)} candidates who answered, those who did better on the rest of the "
            f"paper did worse here: the correlation is \N{MINUS SIGN}{-discrimination:.2f}."
        )
        yield KeyDoubt(
            uptake, label, "negative", evidence, chance_of_opposition(ranks(inside), ranks(outside))
        )


def _has_wrong_value(box: BoxResult) -> bool:
    return box.verdict == "incorrect" and box.code not in (Code.MISSING_UNIT, Code.WRONG_PRECISION)


def _declared(box: BoxResult) -> str:
    return box.diagnosis.advice if box.diagnosis and box.diagnosis.kind == "declared" else ""


def _agreements(wrong: list[BoxResult]) -> Iterator[Agreement]:
    """For each way in which answers to different numbers can agree, the largest group that does."""
    read = [box for box in wrong if box.value is not None]
    if not read:
        return
    key = read[0].key
    kind = kind_of(key.box)
    if kind.is_measured:
        yield from _numerical_agreements(read)
    elif kind.is_formula:
        values = [(value, box) for box in read if (value := _at_samples(box, key.samples)) is not None]
        # An equation or a complex formula has no one real value by which to sort it.
        is_sortable = values and not kind.is_family
        alike = (
            [box for _, box in _largest_cluster(values, 1e-6)] if is_sortable else _like_the_commonest(read)
        )
        if alike and (formula := alike[0].value) is not None:
            yield Agreement(alike, f"a formula equivalent to {shown(formula, key)}")
    elif kind.several_ticks:
        changed, alike = _commonest(read, _ticks_changed)
        yield Agreement(alike, f"the key but for {joined(f'‘{option}’' for option in changed)}")
    elif len(key.box.options) == 2:
        yield Agreement(read, "the other option")
    else:
        option, alike = _commonest(read, lambda box: str(box.value))
        yield Agreement(alike, f"{'the option ' if key.box.options else ''}‘{option}’")
    if advices := Counter(filter(None, map(_declared, read))):
        advice = advices.most_common(1)[0][0]
        yield Agreement([box for box in read if _declared(box) == advice], "the same wrong answer")


def _numerical_agreements(read: list[BoxResult]) -> Iterator[Agreement]:
    window = min(max(median(box.key.rel_tol for box in read), _NARROWEST), _WIDEST)
    ratios = [(ratio, box) for box in read if (ratio := _multiple(box, window)) is not None]
    if group := _largest_cluster(ratios, window):
        times = number_text(median(ratio for ratio, _ in group), 3).replace("-", "\N{MINUS SIGN}")
        yield Agreement([box for _, box in group], f"{times} times the key")
    if isinstance(read[0].key.value, float):
        if group := _largest_cluster([(_excess(box), box) for box in read], window):
            gap = median(gap for gap, _ in group)
            words = f"{shown(abs(gap), read[0].key)} {'more' if gap > 0 else 'less'} than the key"
            yield Agreement([box for _, box in group], words)
    elif slipped := [box for box in read if box.diagnosis and box.diagnosis.kind in SLIPS]:
        slip, alike = _commonest(slipped, lambda box: box.diagnosis.kind if box.diagnosis else "")
        yield Agreement(alike, f"an answer consistent with {SLIPS[slip]}")


def _multiple(box: BoxResult, window: float) -> float | None:
    """The real number by which the key must be multiplied to give the answer, if there is one."""
    value, key = box.value, box.key
    if value is None or not size(key.value):
        return None
    if isinstance(value, float):
        return value / real(key.value)
    ratio = size(value) / size(key.value)
    gaps = {x: kind_of(key.box).gap(value, scaled(key.value, x), key) for x in (ratio, -ratio)}
    return next((x for x, gap in gaps.items() if gap <= window * size(value) < math.inf), None)


def _excess(box: BoxResult) -> float:
    excess = real(box.value) - real(box.key.value)
    return excess % box.key.period if box.key.period else excess


def _ticks_changed(box: BoxResult) -> tuple[str, ...]:
    ticked, right = (x if isinstance(x, tuple) else () for x in (box.value, box.key.value))
    return tuple(option for option in box.key.box.options if (option in ticked) != (option in right))


def _commonest(boxes: list[BoxResult], trait: Callable[[BoxResult], Trait]) -> tuple[Trait, list[BoxResult]]:
    found = Counter(map(trait, boxes)).most_common(1)[0][0]
    return found, [box for box in boxes if trait(box) == found]


def _like_the_commonest(boxes: list[BoxResult]) -> list[BoxResult]:
    formula, (first, *_) = _commonest(boxes, lambda box: str(box.value))
    key = first.key
    texts = {box.typed for box in boxes}
    try:
        alike = {x for x in texts if matches(read_answer(x, key.box, constants=key.constants), key, formula)}
    except CribwrightError:
        return []
    return [box for box in boxes if box.typed in alike]


def _at_samples(box: BoxResult, samples: dict[str, float]) -> float | None:
    try:
        return value_at(key_formula(str(box.value), box.key), {**box.key.constants, **samples})
    except CribwrightError:
        return None


def _largest_cluster(values: list[tuple[float, BoxResult]], window: float) -> list[tuple[float, BoxResult]]:
    """The most values that lie within the relative window of some centre."""
    ordered = sorted((pair for pair in values if math.isfinite(pair[0])), key=lambda pair: pair[0])
    numbers = [number for number, _ in ordered]
    spans = [(start, bisect_right(numbers, x + 2 * window * abs(x))) for start, x in enumerate(numbers)]
    start, end = max(spans, key=lambda span: span[1] - span[0], default=(0, 0))
    return ordered[start:end]

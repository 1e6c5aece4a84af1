"""Variants that proved harder: a problem of a pool, a branch or a choice, or one end of an input's range."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby
from statistics import fmean, linear_regression
from typing import NamedTuple

from cribwright.answers.kinds import kind_of
from cribwright.errors import CribwrightError
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.marker.messages import shown
from cribwright.marker.statistics.significance import chance_of_opposition, ranks
from cribwright.marker.statistics.summary import Effort, Tally, Uptake
from cribwright.variants.rerun import rework
from cribwright.working.expr.nodes import Quantity
from cribwright.working.units.number_format import number_text

RISK = 0.02  # of a false alarm anywhere in the report
SMALLEST_GROUP = 5
SMALLEST_GAP = 0.05  # of the question's marks


class Trait(NamedTuple):
    """Something in which the variants of a question differ."""

    name: str
    unit: str = ""


Traits = Mapping[Trait, float | str]


class HarderVariant(NamedTuple):
    number: int
    problem_id: str  # empty when the problems of a pool are compared
    where: str  # such as "load is 5 kN or less"
    counts: tuple[int, int]  # candidates with such a variant, and the others
    shares: tuple[float, float]  # their mean shares of the question's marks
    gap: float  # between those, after allowing for how each did in other questions
    chance: float  # of such a gap anywhere in the paper, were all variants equally hard


def traits_of(question: IssuedQuestion) -> Traits:
    traits: dict[Trait, float | str] = {}
    for label, key in question.labelled().items():
        kind = kind_of(key.box)
        if kind.is_automatic and not (kind.is_measured or kind.is_formula):
            traits[Trait(f"the answer to {label}")] = shown(key.value, key)
        elif isinstance(key.value, float):
            traits[Trait(f"the answer to {label}")] = "negative" if key.value < 0 else "not negative"
    try:
        ledger = rework(question.source.problem(), question.inputs, {}).ledger
    except CribwrightError:
        return traits | {Trait(name, "(SI)"): value for name, value in question.inputs.items()}
    for name, given in ledger.named.items():
        if not isinstance(given, Quantity):
            if isinstance(given, str):
                traits[Trait(name)] = given
        elif name in question.inputs:
            traits[Trait(name, given.unit.plain)] = round(given.magnitude, 15)
            traits[Trait(f"the sign of {name}")] = "negative" if given.magnitude < 0 else "not negative"
    for line, outcome in ledger.decisions:
        traits[Trait(f"the comparison at line {line} of the problem")] = "true" if outcome else "false"
    return traits


def harder_variants(questions: Sequence[Uptake], traits: Callable[[str, int], Traits]) -> list[HarderVariant]:
    """The clearest difference in each problem and each pool. `traits` takes a candidate and a question."""
    families = []
    for number, run in groupby(questions, lambda uptake: uptake.number):
        pool = list(run)
        efforts = [effort for uptake in pool for effort in uptake.efforts]
        families.append(
            _compared(number, "", efforts, lambda x: {Trait("the problem"): x.question.problem_id})
        )
        families += [
            _compared(number, x.problem_id, x.efforts, lambda x: traits(x.candidate, x.question.number))
            for x in pool
        ]
    tests = sum(map(len, families))
    found = []
    for family in families:
        if sizeable := [variant for variant in family if variant.gap >= SMALLEST_GAP]:
            clearest = min(sizeable, key=lambda variant: variant.chance)
            if clearest.chance * tests < RISK:
                found.append(clearest._replace(chance=clearest.chance * tests))
    return found


def _compared(
    number: int, problem_id: str, efforts: Sequence[Effort], traits: Callable[[Effort], Traits]
) -> list[HarderVariant]:
    """Every way of splitting these candidates, with its own chance."""
    marked = [(x, share) for x in efforts if (share := Tally.of(x.question.boxes).share) is not None]
    if len(marked) < 2 * SMALLEST_GROUP:
        return []
    shares = [share for _, share in marked]
    surprises = _surprises(shares, [x.share_outside(x.question.boxes) for x, _ in marked])
    ranked = ranks(surprises)
    compared: dict[tuple[bool, ...], HarderVariant] = {}
    for where, inside in _splits([traits(effort) for effort, _ in marked]):
        counts = sum(inside), len(inside) - sum(inside)
        if min(counts) >= SMALLEST_GROUP and inside not in compared:
            theirs, others = _means(surprises, inside)
            chance = chance_of_opposition(inside, ranked)
            compared[inside] = HarderVariant(
                number, problem_id, where, counts, _means(shares, inside), others - theirs, chance
            )
    return list(compared.values())


def _surprises(shares: list[float], elsewhere: list[float | None]) -> list[float]:
    """Each share, less what a straight line predicts from the candidate's other questions."""
    known = [share for share in elsewhere if share is not None]
    if len(set(known)) < 2:
        return shares
    usual = fmean(known)
    abilities = [usual if share is None else share for share in elsewhere]
    slope = linear_regression(abilities, shares).slope
    return [round(share - slope * ability, 9) for share, ability in zip(shares, abilities, strict=True)]


def _means(values: Sequence[float], inside: Sequence[bool]) -> tuple[float, float]:
    pairs = list(zip(values, inside, strict=True))
    return fmean(x for x, is_in in pairs if is_in), fmean(x for x, is_in in pairs if not is_in)


def _splits(variants: Sequence[Traits]) -> Iterator[tuple[str, tuple[bool, ...]]]:
    """Each value of a trait in words against the rest, and the outer thirds of a number likewise."""
    seen: dict[Trait, list[float | str]] = defaultdict(list)
    for traits in variants:
        for trait, value in traits.items():
            seen[trait].append(value)
    for trait, values in seen.items():
        column = [traits.get(trait) for traits in variants]
        for word in sorted({value for value in values if isinstance(value, str)}):
            yield f"{trait.name} is {word}", tuple(value == word for value in column)
        if numbers := sorted(value for value in values if not isinstance(value, str)):
            third = (len(numbers) - 1) // 3
            for edge, side, sign in ((numbers[third], "less", -1), (numbers[-1 - third], "more", 1)):
                limit = f"{number_text(edge)} {trait.unit}".strip()
                inside = tuple(isinstance(x, int | float) and sign * x >= sign * edge for x in column)
                yield f"{trait.name} is {limit} or {side}", inside

"""How well slips outside the boxes are inferred, over the whole bank. Every script is simulated.

Single slips: each input and unboxed step in turn is given a wrong value, the problem is worked on from it,
and every box is answered to three figures. A slip costs one box if just one box is short of its marks.
A box under review counts as short, so a review is never a success.

Unrelated wrong numbers: some boxes get random wrong numbers. One gains a mark if it earns more with
inference than without. Those that inference sends to review are counted apart.
"""

import argparse
import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import product
from random import Random

from cribwright.answers.kinds import kind_of
from cribwright.answers.kinds.measured import rounded
from cribwright.marker.follow_through.runs import Reworking, expected_in
from cribwright.marker.follow_through.slips.reach import suspect_named
from cribwright.marker.results import BoxResult
from cribwright.marker.sitting.mark_question import mark_question
from cribwright.variants.draw import draw
from cribwright.variants.variant import Variant
from cribwright.working.api.loading import bank
from cribwright.working.data.ranges import plain
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value, mapped, scaled
from cribwright.working.run.ledger import Override

Factor = Callable[[Random], float]


def between(least: float, most: float) -> Factor:
    """Too high or too low, by a factor whose logarithm is uniform."""
    return lambda chance: math.exp(chance.uniform(math.log(least), math.log(most)) * chance.choice((1, -1)))


SLIPS: dict[str, Factor] = {
    "out by 3 to 15%": between(1.03, 1.15),
    "out by 15% to a factor of 3": between(1.15, 3),
    "out by 2, 2π, 10, 60 or 1,000": lambda x: x.choice((2, math.tau, 10, 60, 1000)) ** x.choice((1, -1)),
}
STRAYS: dict[str, Factor] = {
    "out by 3 to 30%": between(1.03, 1.3),
    "out by up to a factor of 3": between(1.03, 3),
    "out by up to a factor of 1,000": between(1.03, 1000),
}


def written(value: Value, key: Key) -> str:
    """To three figures, unless the box wants more."""
    return kind_of(key.box).text(
        value, key.box, key.significant_figures or (3 if key.rel_tol >= 0.005 else 9)
    )


def marked(variant: Variant, answers: Mapping[str, str], infer: bool) -> list[BoxResult]:
    result = mark_question(variant.problem, variant.inputs, variant.keys, answers, infer_slips=infer)
    return [box for box in result.boxes if box.label in answers]


def script(
    reworking: Reworking, keys: list[Key], slip: Mapping[str, Override], rounds: bool
) -> dict[str, str]:
    """A candidate who `rounds` works on from what they wrote. Another keeps all in the calculator."""
    answers, overrides = {}, dict(slip)
    for key in keys:
        if expected := expected_in(reworking.run(overrides), key):
            answers[key.box.label(1)] = written(expected[0], key)
            if rounds and kind_of(key.box).is_measured and key.rel_tol >= 0.005:
                overrides[key.box.name] = rounded(expected[0], 3)
    return answers


def single_slips(variant: Variant, factor: Factor, chance: Random) -> Iterator[tuple[str, str]]:
    """The name of each value that was changed, with each thing that is to be counted for it."""
    reworking = Reworking(variant.problem, variant.inputs, variant.keys)
    ledger, order = reworking.exact.ledger, reworking.order
    keys = sorted((x for x in variant.keys if kind_of(x.box).is_automatic), key=lambda x: order[x.box.name])
    for name in ledger.named:
        if name in ledger.asked or (quantity := suspect_named(name, ledger)) is None:
            continue
        slip = {name: scaled(plain(quantity.magnitude), factor(chance))}
        answers = script(reworking, keys, slip, rounds=chance.random() < 0.5)
        before = sum(box.marks < box.out_of for box in marked(variant, answers, False))
        if not before:
            continue  # too small to cost anything, or it makes the question impossible
        short = [box for box in marked(variant, answers, True) if box.marks < box.out_of]
        yield name, "slips"
        yield name, "once before" if before == 1 else "several before"
        if len(short) <= 1:
            yield name, "once"
        else:
            yield name, "review" if sum(box.verdict != "review" for box in short) <= 1 else "again"


def unrelated(variant: Variant, factor: Factor, count: int, chance: Random) -> Iterator[str]:
    """What is to be counted, in some scripts that each have this many wrong numbers."""
    keys = [key for key in variant.keys if kind_of(key.box).is_automatic]
    numbers = [key for key in keys if kind_of(key.box).is_measured]
    for _ in range(max(12 // min(count, len(numbers)), 1) if numbers else 0):
        # The other boxes are blank in half the scripts, since a right answer is evidence against a slip.
        answers = {key.box.label(1): key.text for key in keys} if chance.random() < 0.5 else {}
        for key in chance.sample(numbers, min(count, len(numbers))):
            answers[key.box.label(1)] = written(mapped(key.value, lambda x: x * factor(chance)), key)
        for before, after in zip(
            marked(variant, answers, False), marked(variant, answers, True), strict=True
        ):
            if before.verdict != "correct":
                yield "wrong"
                if after.marks > before.marks:
                    yield "gained"
                elif after.verdict == "review" != before.verdict:
                    yield "review"
                elif before.verdict == "carried":
                    yield "carried anyway"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--variants", type=int, default=5, help="of each problem")
    parser.add_argument("--first-seed", type=int, default=500, help="the limits were set on seeds below 100")
    parser.add_argument("--failures", action="store_true", help="list the slips that cost several boxes")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.variants)
    variants = [draw(problem, seed) for problem in bank() for seed in seeds]
    chance, whole, failures = Random(options.first_seed), Counter[str](), Counter[str]()

    def slip_row(title: str, tally: Counter[str]) -> None:
        shares = (f"{tally[x] / tally['slips']:.1%}" for x in ("once before", "once", "review", "again"))
        print(f"| {title} | {tally['slips']:,} | {' | '.join(shares)} |", flush=True)

    print("| the slip is | slips | cost one box without inference | with it | to review | cost more |")
    print("|---|---|---|---|---|---|")
    for title, factor in SLIPS.items():
        tally = Counter[str]()
        for variant in variants:
            for name, outcome in single_slips(variant, factor, chance):
                tally[outcome] += 1
                if outcome in ("review", "again"):
                    failures[f"{variant.problem.id} {name}: {outcome}"] += 1
        slip_row(title, tally)
        whole += tally
    slip_row("any of these", whole)
    mended = (whole["once"] - whole["once before"]) / whole["several before"]
    print(
        f"\nOf the {whole['several before']:,} that cost several boxes without it, {mended:.1%} cost one.\n"
    )
    print("| unrelated numbers are | in boxes | numbers | gain a mark | go to review | carried anyway |")
    print("|---|---|---|---|---|---|")
    for (title, factor), (boxes, count) in product(STRAYS.items(), {"two": 2, "all": 1000}.items()):
        tally = Counter(x for variant in variants for x in unrelated(variant, factor, count, chance))
        shares = (f"{tally[x] / tally['wrong']:.2%}" for x in ("gained", "review", "carried anyway"))
        print(f"| {title} | {boxes} | {tally['wrong']:,} | {' | '.join(shares)} |", flush=True)
    for failure, count in failures.most_common() if options.failures else ():
        print(count, failure)


if __name__ == "__main__":
    main()

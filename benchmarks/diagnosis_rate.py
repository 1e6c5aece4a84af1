"""How often a random wrong number is given a diagnosis, over the whole bank.

Each numerical box in turn gets wrong answers to three figures, with the other boxes left blank.
"""

import argparse
import random
from collections import Counter

from cribwright.marker.sitting.mark_question import mark_question
from cribwright.variants.draw import draw
from cribwright.working.api.loading import bank

# The most by which an answer is out, as a power of ten
SPREADS = {"within a factor of 3": 0.477, "within a factor of 1,000": 3.0}


def measure(decades: float, variants: int, tries: int) -> Counter[str]:
    chance, tally = random.Random(1), Counter[str]()
    for problem in bank():
        for variant in (draw(problem, seed) for seed in range(variants)):
            for place, key in enumerate(variant.keys):
                for _ in range(tries if key.box.kind == "numeric" else 0):
                    typed = f"{float(key.value) * 10 ** chance.uniform(-decades, decades):.3g}"
                    answers = {key.box.label(1): typed}
                    box = mark_question(problem, variant.inputs, variant.keys, answers).boxes[place]
                    if box.verdict == "incorrect":
                        tally["wrong"] += 1
                        if box.diagnosis:
                            tally["declared" if box.diagnosis.kind == "declared" else "slip"] += 1
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--variants", type=int, default=4, help="of each problem")
    parser.add_argument("--tries", type=int, default=5, help="in each box of each variant")
    options = parser.parse_args()
    for title, decades in SPREADS.items():
        tally = measure(decades, options.variants, options.tries)
        declared, slip = (tally[kind] / tally["wrong"] for kind in ("declared", "slip"))
        print(
            f"{title}: of {tally['wrong']:,} wrong answers, {declared + slip:.1%} were diagnosed "
            f"({declared:.1%} as a declared mistake, {slip:.1%} as a common slip)"
        )


if __name__ == "__main__":
    main()

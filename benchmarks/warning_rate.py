"""How often the report warns of a sound paper, and how often it finds a fault that was planted.

Run with `python -m benchmarks.warning_rate`. A large simulated cohort sits the mixed exam and is marked,
and classes of each size are drawn from it at random.
"""

from functools import cache
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from cribwright.exam.config.roster import numbered_candidates
from cribwright.exam.issue.build import issue
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Entry
from cribwright.files import bundled
from cribwright.marker.results import Results
from cribwright.marker.review.record_decisions import decide
from cribwright.marker.sitting.mark_sitting import mark_sitting
from cribwright.marker.statistics.harder_variants import harder_variants, traits_of
from cribwright.marker.statistics.summary import uptakes
from cribwright.marker.statistics.suspect_keys import key_doubts
from cribwright.simulation.cohort import Quirks, simulate_class

COHORT = 1500
CLASSES = {15: 300, 30: 300, 100: 200, 300: 50}  # how many are drawn of each size
PLANTED = Quirks(
    misled=frozenset({"force"}),
    struggles_with=lambda x: x.problem_id == "journal-bearing" and x.inputs["speed"] >= 220,
    handicap=1.2,
)


def sat(sitting, quirks):
    simulated = simulate_class(sitting, 1, quirks)
    sitting.submissions.record([Entry(*script) for script in simulated.scripts.items()], "simulated")
    decide(sitting, simulated.awards)
    return mark_sitting(sitting).candidates


def warnings(cohort, size, count, traits):
    chance = Random(size)
    for _ in range(count):
        questions = uptakes(Results(tuple(chance.sample(cohort, size))))
        yield key_doubts(questions), harder_variants(questions, traits)


def main():
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "sitting")
        issue(bundled("problems") / "exams" / "mixed.toml", numbered_candidates(COHORT), folder, seed=1)
        with Sitting.open(folder) as sitting:
            traits = cache(lambda who, number: traits_of(sitting.papers.of(who)[number - 1]))
            sound, faulty = sat(sitting, Quirks()), sat(sitting, PLANTED)
            for size, count in CLASSES.items():
                alarms = list(warnings(sound, size, count, traits))
                trials = list(warnings(faulty, size, count // 5, traits))
                agreed = sum(any(x.label == "Q1(b).1" for x in keys) for keys, _ in trials)
                gaps = [x.gap for _, variants in trials for x in variants if x.where.startswith("speed")]
                print(
                    f"class of {size}: false alarms in {sum(map(any, alarms))} of {count} "
                    f"({sum(bool(keys) for keys, _ in alarms)} about keys); of {len(trials)} with faults, "
                    f"agreement found in {agreed}, harder variants in {len(gaps)}"
                    + (f" (median gap {median(gaps):.0%})" if gaps else ""),
                    flush=True,
                )


if __name__ == "__main__":
    main()

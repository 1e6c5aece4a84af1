"""A sheet of simulated answers for any sitting, with a set share of them wrong. For benchmarks and trials."""

from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from random import Random

from cribwright.answers.kinds import kind_of
from cribwright.answers.rules import check_number
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.tabular.csv_writer import write_csv
from cribwright.parallel import in_batches, in_order, job_count
from cribwright.simulation.candidate import Solver

_BATCH = 100
_ROUNDERS = 0.25
_CORRECTION = 0.05  # how much likelier an error becomes for each one that the sheet is short of

Script = tuple[str, Mapping[str, str]]


def write_simulated_sheet(
    sitting: Sitting, path: Path, *, wrong: float = 1 / 3, seed: int = 0, jobs: int | None = None
) -> None:
    """Everybody answers every box. The sheet depends on the seed, and not on `jobs`.

    `wrong` is the share of the numbers, formulae and choices that differ from the key, carried or not.
    """
    check_number("wrong", wrong, most=1)
    ids = [candidate.id for candidate in sitting.roster.all(spares=False)]
    batches = in_batches(ids, _BATCH)
    work = partial(_scripts, sitting.folder, wrong, seed)
    write_scripts(sitting, path, (x for batch in in_order(work, batches, job_count(jobs)) for x in batch))


def write_scripts(sitting: Sitting, path: Path, scripts: Iterable[Script]) -> None:
    labels = sitting.papers.labels()
    rows = ([who, *(answers.get(label, "") for label in labels)] for who, answers in scripts)
    write_csv(path, ["candidate", *labels], rows)


def _scripts(folder: Path, wrong: float, seed: int, ids: list[str]) -> list[Script]:
    scripts: list[Script] = []
    shortfall = 0.0
    with Sitting.open(folder) as sitting:
        rules = sitting.exam.marking.rules
        for who in ids:
            chance, answers = Random(f"{seed} {who}"), {}
            rounds = chance.random() < _ROUNDERS
            for question in sitting.papers.of(who):
                solver = Solver(question, rules, chance, rounds)
                for label, key in question.labelled().items():
                    if not kind_of(key.box).is_automatic:
                        answers[label] = "A simulated written answer."
                        continue
                    # One error spoils an unknown number of later answers, so the rate is steered.
                    entered = solver.answer(key, errs=chance.random() < wrong + _CORRECTION * shortfall)
                    shortfall += wrong - entered.is_wrong
                    answers[label] = entered.text
            scripts.append((who, answers))
    return scripts

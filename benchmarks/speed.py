"""The speed targets, measured on the demo's exam. Commands are timed whole, as a user would wait for them.

python -m benchmarks.speed [start] [draw] [build] [cohort] [mark] [mark-cohort]
"""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from cribwright import draw
from cribwright.exam.config.roster import numbered_candidates
from cribwright.exam.issue.build import issue
from cribwright.exam.store.sitting import Sitting
from cribwright.files import bundled
from cribwright.simulation.sheets import write_simulated_sheet
from cribwright.working.api.loading import bank

EXAM = bundled("problems") / "exams" / "mixed.toml"
JOBS = "2"
ROUNDS = 3
BASELINE_CANDIDATES = 30  # pdflatex's rate does not depend on how many documents follow


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # of the largest process


def timed(*command: object, folder: Path | None = None) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Cost(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def cribwright(*arguments: object) -> Cost:
    return timed(Path(sys.executable).with_name("cribwright"), *arguments)


def row(work: str, measured: str, target: str = "", met: bool = True) -> None:
    print(f"| {work} | {measured} | {target}{'' if met else ' (missed)'} |", flush=True)


def machine_design_ids() -> list[str]:
    exams = "".join(path.read_text(encoding="utf-8") for path in EXAM.parent.glob("*.toml"))
    return [problem.id for problem in bank() if f'"{problem.id}"' in exams]


def start(_: Path) -> None:
    seconds = median(cribwright("--help").seconds for _ in range(7))
    row("`--help`", f"{seconds:.2f} s", "0.3 s", seconds <= 0.3)
    solves = {id: median(cribwright("solve", id).seconds for _ in range(3)) for id in machine_design_ids()}
    slowest = max(solves, key=solves.__getitem__)
    measured = f"median {median(solves.values()):.2f} s; slowest {solves[slowest]:.2f} s (`{slowest}`)"
    row("`solve`", measured, "1.5 s", solves[slowest] <= 1.5)


def drawing(_: Path) -> None:
    costs = {}
    ids = machine_design_ids()
    for problem in (problem for problem in bank() if problem.id in ids):
        for seed in range(-30, 0):
            draw(problem, seed)
        began = time.perf_counter()
        for seed in range(200):
            assert draw(problem, seed).keys
        costs[problem.id] = (time.perf_counter() - began) * 1000 / 200
    slowest, middle = max(costs, key=costs.__getitem__), median(costs.values())
    measured = f"median {middle:.1f} ms; slowest {costs[slowest]:.0f} ms (`{slowest}`)"
    row("a variant with its fairness checks", measured, "median 10 ms", middle < 10)


def built(folder: Path, count: int, *options: str) -> Cost:
    return cribwright("build", EXAM, "--count", count, "--seed", 1, "--jobs", JOBS, "-o", folder, *options)


def build(scratch: Path) -> None:
    built(scratch / "latex", BASELINE_CANDIDATES, "--engine", "latex")
    sources = sorted((scratch / "latex").glob("*/*.tex"))
    once = ("pdflatex", "-no-shell-escape", "-interaction=batchmode")
    costs, baselines = [], []
    # In turn, since a shared machine's speed drifts.
    for number in range(ROUNDS):
        costs.append(built(scratch / f"typst-{number}", 300))
        seconds = sum(timed(*once, tex.name, folder=tex.parent).seconds for tex in sources)
        baselines.append(len(sources) / seconds)
    ratios = sorted(600 / cost.seconds / baseline for cost, baseline in zip(costs, baselines, strict=True))
    cost, ratio = sorted(costs)[ROUNDS // 2], median(ratios)
    measured = f"{cost.seconds:.0f} s, {600 / cost.seconds:.1f} PDFs a second; {cost.megabytes:.0f} MB"
    row("`build`, 300 candidates", measured, "about 60 s", cost.seconds <= 66)
    row("pdflatex, one pass, one after another", f"{median(baselines):.2f} PDFs a second")
    measured = f"{ratio:.2f} times the rate ({ratios[0]:.2f} to {ratios[-1]:.2f})"
    row("`build` against pdflatex", measured, "4 times", ratio >= 4)


def cohort(scratch: Path) -> None:
    cost = built(scratch / "cohort", 3000)
    measured = f"{cost.seconds:.0f} s, {6000 / cost.seconds:.1f} PDFs a second; {cost.megabytes:.0f} MB"
    row("`build`, 3,000 candidates", measured, "the same rate; 1 GB a process", cost.megabytes < 1000)


def marking(count: int, limit: float) -> Callable[[Path], None]:
    def measure(scratch: Path) -> None:
        folder, sheet = scratch / "sitting", scratch / "simulated.csv"
        issue(EXAM, numbered_candidates(count), folder, seed=1)
        with Sitting.open(folder) as sitting:
            write_simulated_sheet(sitting, sheet, wrong=1 / 3)
        cost = cribwright("mark", folder, sheet, "--jobs", JOBS)
        measured = f"{cost.seconds:.1f} s; {cost.megabytes:.0f} MB"
        row(f"`mark`, {count:,} candidates", measured, f"{limit} s", cost.seconds <= limit)

    return measure


PARTS = {
    "start": start,
    "draw": drawing,
    "build": build,
    "cohort": cohort,
    "mark": marking(300, 5),
    "mark-cohort": marking(10_000, 90),
}


def main() -> None:
    names = sys.argv[1:] or list(PARTS)
    if not set(names) <= set(PARTS):
        sys.exit(__doc__)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| work | measured | target |\n|---|---|---|")
    for name in names:
        with TemporaryDirectory() as scratch:
            PARTS[name](Path(scratch))


if __name__ == "__main__":
    main()

"""The speed targets, mostly on the demo's exam. Commands are timed whole, as a user would wait for them.

python -m benchmarks.speed [start] [draw] [build] [build-dear] [papers] [cohort] [mark] [mark-cohort]

With --count N every part takes N candidates, to try the benchmark itself.
--rounds N is how many times each build is timed; the default is 3.
"""

import argparse
import compileall
import inspect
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
DEAR_PROBLEMS = ("spur-gear-sizing", "journal-bearing", "electric-bicycle", "bearing-selection")
JOBS = 2
OPTIONS = argparse.Namespace(rounds=3)  # `main` fills it from the command line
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


def start(*_: object) -> None:
    seconds = median(cribwright("--help").seconds for _ in range(7))
    row("`--help`", f"{seconds:.2f} s", "0.3 s", seconds <= 0.3)
    solves = {id: median(cribwright("solve", id).seconds for _ in range(3)) for id in machine_design_ids()}
    slowest = max(solves, key=solves.__getitem__)
    measured = f"median {median(solves.values()):.2f} s; slowest {solves[slowest]:.2f} s (`{slowest}`)"
    row("`solve`", measured, "1.5 s", solves[slowest] <= 1.5)


def drawing(*_: object) -> None:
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


def built(exam: Path, folder: Path, count: int, *options: str, jobs: int = JOBS) -> Cost:
    return cribwright("build", exam, "--count", count, "--seed", 1, "--jobs", jobs, "-o", folder, *options)


def rate(cost: Cost, count: int) -> str:
    return f"{cost.seconds:.0f} s, {2 * count / cost.seconds:.1f} PDFs a second; {cost.megabytes:.0f} MB"


def against_pdflatex(exam: Path, name: str, count: int, target: int, scratch: Path) -> None:
    built(exam, scratch / "latex", min(count, BASELINE_CANDIDATES), "--engine", "latex")
    sources = sorted((scratch / "latex").glob("*/*.tex"))
    once = ("pdflatex", "-no-shell-escape", "-interaction=batchmode")
    costs, baselines = [], []
    # In turn, since a shared machine's speed drifts.
    for number in range(OPTIONS.rounds):
        costs.append(built(exam, scratch / f"typst-{number}", count))
        seconds = sum(timed(*once, tex.name, folder=tex.parent).seconds for tex in sources)
        baselines.append(len(sources) / seconds)
    alone = built(exam, scratch / "one-core", count, jobs=1)
    ratios = sorted(2 * count / cost.seconds / base for cost, base in zip(costs, baselines, strict=True))
    row(f"`build`, {name}, {count} candidates", rate(sorted(costs)[OPTIONS.rounds // 2], count))
    row("pdflatex, one pass, one after another", f"{median(baselines):.2f} PDFs a second")
    measured = f"{median(ratios):.2f} times the rate ({ratios[0]:.2f} to {ratios[-1]:.2f})"
    row("`build` against pdflatex", measured, f"{target} times", median(ratios) >= target)
    ratio = 2 * count / alone.seconds / baselines[-1]
    row("the same with `--jobs 1`", f"{rate(alone, count)}; {ratio:.2f} times")


def build(scratch: Path, count: int = 300) -> None:
    against_pdflatex(EXAM, "the demo's exam", count, 5, scratch)


def build_dear(scratch: Path, count: int = 100) -> None:
    questions = "".join(f'[[question]]\nproblem = "{id}"\n' for id in DEAR_PROBLEMS)
    (scratch / "dear.toml").write_text(f'title = "Machine design"\n{questions}', encoding="utf-8")
    against_pdflatex(scratch / "dear.toml", "the dear exam", count, 4, scratch)


def papers(scratch: Path, count: int = 300) -> None:
    seconds = median(
        built(EXAM, scratch / str(n), count, "--no-cribs").seconds for n in range(OPTIONS.rounds)
    )
    row(f"`build --no-cribs`, {count} candidates", f"{seconds:.1f} s", "20 s", seconds <= 20)


def cohort(scratch: Path, count: int = 3000) -> None:
    cost = built(EXAM, scratch / "cohort", count)
    target = "the same rate; 1 GB a process"
    row(f"`build`, {count:,} candidates", rate(cost, count), target, cost.megabytes < 1000)


def marking(size: int, limit: float) -> Callable[..., None]:
    def measure(scratch: Path, count: int = size) -> None:
        folder, sheet = scratch / "sitting", scratch / "simulated.csv"
        issue(EXAM, numbered_candidates(count), folder, seed=1)
        with Sitting.open(folder) as sitting:
            write_simulated_sheet(sitting, sheet, wrong=1 / 3)
        cost = cribwright("mark", folder, sheet, "--jobs", JOBS)
        measured = f"{cost.seconds:.1f} s; {cost.megabytes:.0f} MB"
        row(f"`mark`, {count:,} candidates", measured, f"{limit} s", cost.seconds <= limit)

    return measure


PARTS: dict[str, Callable[..., None]] = {
    "start": start,
    "draw": drawing,
    "build": build,
    "build-dear": build_dear,
    "papers": papers,
    "cohort": cohort,
    "mark": marking(300, 5),
    "mark-cohort": marking(10_000, 90),
}


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--count", type=int)
    parser.add_argument("--rounds", type=int, choices=range(1, 100), metavar="N")
    options = parser.parse_args(namespace=OPTIONS)
    names = options.names or list(PARTS)
    if not set(names) <= set(PARTS):
        sys.exit(__doc__)
    # As an install does. Otherwise a checkout may be timed compiling its own source.
    compileall.compile_dir(Path(inspect.getfile(Sitting)).parents[2], quiet=1)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| work | measured | target |\n|---|---|---|")
    for name in names:
        with TemporaryDirectory() as scratch:
            PARTS[name](Path(scratch), *filter(None, [options.count]))


if __name__ == "__main__":
    main()

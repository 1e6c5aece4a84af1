"""The `demo` command: a real exam, sat by a simulated class."""

from __future__ import annotations

from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cribwright.cli.build import build_sitting
from cribwright.cli.console import say
from cribwright.cli.marking import collect_saved, mark_and_write, summary
from cribwright.cli.options import Jobs
from cribwright.cli.reporting import report
from cribwright.errors import InputError
from cribwright.files import bundled, write_whole

if TYPE_CHECKING:
    from cribwright.exam.store.issued_questions import IssuedQuestion
    from cribwright.marker.results import CandidateResult

_SEED = 1
_CLASS = {f"S{number:02}": f"Sample Candidate {number:02}" for number in range(1, 33)}
_NOTICE = "about-this-demo.txt"
_ABOUT = """\
The candidates are made up, and their answers and the marks for their written answers are simulated.
The keys are sound. To give the report something to find, the simulation has:
  nearly everybody take the tangential force for the tooth force in question 1,
  those whose journal turns at 200 rad/s or more struggle with question 2,
  one candidate copy another's numbers, two type something unreadable, and one stay away.
"""


def demo(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="A new folder, or an earlier demo's.")
    ] = Path("output/demo"),
    jobs: Jobs = None,
) -> None:
    """Build a real exam for a made-up class, mark simulated answers, and write the reports."""
    from cribwright.exam.store.sitting import Sitting
    from cribwright.exchange.inbound.intake import take_in
    from cribwright.exchange.inbound.rosters import read_roster
    from cribwright.exchange.tabular.csv_writer import write_csv
    from cribwright.parallel import job_count

    jobs = job_count(jobs)
    _claim(output)
    roster, sheet = output / "roster.csv", output / "simulated-answers.csv"
    write_csv(roster, ["candidate", "name"], _CLASS.items())
    say([f"Building a paper and a crib for each of {len(_CLASS)} made-up candidates."])
    with redirect_stdout(StringIO()):
        exam, candidates = bundled("problems") / "exams" / "mixed.toml", read_roster(roster).candidates
        # An earlier release's demo may have had other problems.
        build_sitting(exam, candidates, output, seed=_SEED, jobs=jobs, reissue=True)
    say(["Simulating their answers, and marking them."])
    _simulate(output, sheet)
    with Sitting.open(output) as sitting:
        collect_saved(sitting)
        say(take_in(sitting, [sheet]))
        results = mark_and_write(sitting, jobs)
        say(summary(sitting, results))
    say(["Writing their feedback and the examiner's report."])
    with redirect_stdout(StringIO()):
        report(output, jobs=jobs)
    shown = f"{max(results.candidates, key=_instructiveness).id}.pdf"
    files = {
        output / "papers" / shown: "one candidate's own paper",
        output / "cribs" / shown: "its worked solution",
        output / "feedback" / shown: "their marks, and where they went wrong",
        output / "report.pdf": "the examiner's report (also report.html)",
        output / "marks.xlsx": "everybody's marks",
        output / "review.xlsx": "the answers that wait for an examiner",
    }
    room = max(len(str(path)) for path in files)
    say(["", _ABOUT, "Open these:", *(f"  {path!s:{room}}  {what}" for path, what in files.items())])


def _claim(folder: Path) -> None:
    """Simulated answers must never enter a real sitting."""
    from cribwright.exam.store.folder import open_for_building

    with open_for_building(folder) as sitting:
        has_strangers = any(_CLASS.get(one.id) != one.name for one in sitting.roster.all())
        if has_strangers or (sitting.facts.get("exam") and not (folder / _NOTICE).exists()):
            raise InputError(f"{folder}: holds a sitting that is not the demo's. Give -o a new folder.")
    write_whole(folder / _NOTICE, _ABOUT)


def _has_fast_journal(question: IssuedQuestion) -> bool:
    return question.problem_id == "journal-bearing" and float(question.inputs["speed"]) >= 200


def _simulate(folder: Path, sheet: Path) -> None:
    from cribwright.exam.store.sitting import Sitting
    from cribwright.marker.review.record_decisions import decide
    from cribwright.simulation.cohort import Quirks, simulate_class
    from cribwright.simulation.sheets import write_scripts

    quirks = Quirks(
        absentee=True,
        copier=True,
        unreadable=True,
        misled=frozenset({"force"}),
        struggles_with=_has_fast_journal,
    )
    with Sitting.open(folder) as sitting:
        simulated = simulate_class(sitting, _SEED, quirks)
        write_scripts(sitting, sheet, simulated.scripts.items())
        # Whoever is trying the demo keeps any decisions that they have made since its last run.
        theirs = {(x.candidate, x.box) for x in sitting.decisions.all() if x.by != "simulated examiner"}
        awards = [award for award in simulated.awards if (award.candidate, award.label) not in theirs]
        decide(sitting, awards, by="simulated examiner")


def _instructiveness(result: CandidateResult) -> tuple[int, int, float]:
    """Highest for somebody who did fairly well, and whose feedback shows diagnosis and follow-through."""
    boxes = list(result.boxes())
    carried, diagnosed = sum(x.verdict == "carried" for x in boxes), sum(bool(x.diagnosis) for x in boxes)
    return min(carried, 2), min(diagnosed, 3), result.total

"""The `demo` command: a real exam, sat by a simulated class."""

from __future__ import annotations

from contextlib import redirect_stdout
from dataclasses import replace
from io import StringIO
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cribwright.cli.console import say
from cribwright.cli.mark.marking import collect_saved, mark_and_write, summary
from cribwright.cli.mark.reporting import report
from cribwright.cli.options import Jobs
from cribwright.cli.sit.build import build_sitting
from cribwright.errors import CribwrightError, InputError
from cribwright.files import bundled, write_whole

if TYPE_CHECKING:
    from cribwright.exam.store.issued_questions import IssuedQuestion
    from cribwright.exam.store.sitting import Sitting
    from cribwright.marker.results import CandidateResult

_SEED = 1
_CLASS = {f"S{number:02}": f"Sample Candidate {number:02}" for number in range(1, 33)}
_ON_PAPER = ("S30", "S31", "S32")
_SCANS = "simulated-scans.pdf"
_EXAMINER = "simulated examiner"
_NOTICE = "about-this-demo.txt"
_ABOUT = """\
The candidates are made up, and their answers, handwriting and written marks are simulated.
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
    on_paper = _simulate(output, sheet, jobs)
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
    if on_paper:
        files[output / _SCANS] = f"the simulated scripts of {', '.join(on_paper)}, as they were scanned"
        files[output / "scripts" / f"{on_paper[0]}.pdf"] = "one of them, with its marks"
    room = max(len(str(path)) for path in files)
    say(["", _ABOUT, "Open these:", *(f"  {path!s:{room}}  {what}" for path, what in files.items())])
    if on_paper:
        say([f"To confirm the boxes of {on_paper[-1]}, run `cribwright serve {output}` and open Scans."])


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


def _simulate(folder: Path, sheet: Path, jobs: int) -> list[str]:
    """Gives those who answered on paper."""
    from cribwright.exam.scans.scripts import scanned_script
    from cribwright.exam.store.sitting import Sitting
    from cribwright.marker.review.record_decisions import decide
    from cribwright.marker.sitting.scanned import scanned_texts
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
        on_paper = _scan(sitting, {x: simulated.scripts[x] for x in _ON_PAPER}, jobs)
        write_scripts(sitting, sheet, (x for x in simulated.scripts.items() if x[0] not in on_paper))
        # Whoever is trying the demo keeps any decisions that they have made since its last run.
        theirs = {(x.candidate, x.box) for x in sitting.decisions.all() if x.by != _EXAMINER}
        awards = [award for award in simulated.awards if (award.candidate, award.label) not in theirs]
        texts = {x: scanned_texts(scanned_script(sitting, x)) for x in on_paper}
        awards = [
            replace(x, typed=texts[x.candidate][x.label]) if x.candidate in texts else x
            for x in awards
            if x.candidate not in on_paper[-1:] and x.label in texts.get(x.candidate, [x.label])
        ]
        decide(sitting, awards, by=_EXAMINER)
    return on_paper


def _scan(sitting: Sitting, scripts: dict[str, dict[str, str]], jobs: int) -> list[str]:
    """Write the scripts, scan them, and confirm all but the last. Gives whose were scanned."""
    from cribwright.scan import require_extra
    from cribwright.scan.printed import printed_pages
    from cribwright.simulation.paper_scripts import confirm_as_written, write_scans

    try:
        require_extra()
        can_be_scanned = scripts.keys() <= printed_pages(sitting.folder).keys()
    except CribwrightError as error:
        say([f"No script is scanned in this demo. {error}"])
        return []
    if not can_be_scanned:
        return []  # an earlier release printed these papers

    from cribwright.scan.intake import take_in_scans

    say([f"Writing {len(scripts)} of the scripts by a simulated hand, and scanning them."])
    if not (sitting.folder / _SCANS).exists():
        write_scans(sitting, scripts, sitting.folder / _SCANS, _SEED)
    take_in_scans(sitting, [sitting.folder / _SCANS], jobs)
    for candidate in list(scripts)[:-1]:
        confirm_as_written(sitting, candidate, scripts[candidate], _EXAMINER)
    return list(scripts)


def _instructiveness(result: CandidateResult) -> tuple[int, int, float]:
    """Highest for somebody who did fairly well, and whose feedback shows diagnosis and follow-through."""
    boxes = list(result.boxes())
    carried, diagnosed = sum(x.verdict == "carried" for x in boxes), sum(bool(x.diagnosis) for x in boxes)
    return min(carried, 2), min(diagnosed, 3), result.total

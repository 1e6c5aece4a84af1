"""The examiner's own commands: `override`, `void`, `log`, `release` and `gradebook`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from cribwright.cli.console import say
from cribwright.cli.mark.marking import collect_saved, mark_and_write, marked, note_old_feedback
from cribwright.cli.options import By, Encoding, Folder, Jobs
from cribwright.cli.platforms.lti import send_released
from cribwright.english import counted, listing
from cribwright.errors import InputError

_OWN_SHEETS = ("answers.csv", "key.csv", "marks.csv", "verdicts.csv", "links.csv", "resemblances.csv")

Label = Annotated[str, typer.Argument(metavar="BOX", help="Its label, such as 'Q2(b).1' or 2b.1.")]
Note = Annotated[str, typer.Option(help="The reason. It is logged, and candidates see it in their feedback.")]


def override(
    folder: Folder,
    candidate: Annotated[str, typer.Argument(help="The candidate's id.")],
    box: Label,
    marks: Annotated[float | None, typer.Argument(help="The marks to give.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Withdraw your marks for the box instead.")] = False,
    note: Note = "",
    by: By = "",
) -> None:
    """Set the marks of one candidate's box. They stand whatever is typed in it later."""
    from cribwright.exam.store.sitting import Sitting
    from cribwright.marker.results import Ruling
    from cribwright.marker.review import record_decisions
    from cribwright.marker.sitting.mark_sitting import mark_candidate

    if undo == (marks is not None):
        raise InputError("Give either the marks or --undo, and not both.")
    with Sitting.open(folder) as sitting:
        collect_saved(sitting)
        candidate = sitting.roster.meant_by(candidate).id
        before = mark_candidate(sitting, candidate)
        if marks is None:
            label = record_decisions.clear(sitting, candidate, box, by)
        else:
            label = record_decisions.override(sitting, candidate, box, marks, note, by)
        mark_and_write(sitting)
        note_old_feedback(sitting)
        after = mark_candidate(sitting, candidate)
    for was, now in zip(before.boxes(), after.boxes(), strict=True):
        if now.label == label or (was.verdict, was.marks) != (now.verdict, now.marks):
            say(
                [f"{now.label}: {was.verdict} {was.marks:g} -> {now.verdict} {now.marks:g} of {now.out_of:g}"]
            )
        if now.label == label and now.code is Ruling.VOID and not undo:
            say([f"{label} is void, so your marks apply only after `cribwright void --undo`."])
    say([f"Total of {after.id}: {before.total:g} -> {after.total:g}"])


def void(
    folder: Folder,
    box: Label,
    problem: Annotated[str, typer.Option(metavar="ID", help="Which problem of a pool has the box.")] = "",
    undo: Annotated[bool, typer.Option("--undo", help="Mark the box as usual again.")] = False,
    note: Note = "",
    by: By = "",
) -> None:
    """Set a faulty box aside: everybody who was present gets its marks."""
    from cribwright.exam.store.sitting import Sitting
    from cribwright.marker.review import record_decisions

    with Sitting.open(folder) as sitting:
        label = record_decisions.void(sitting, box, problem, note, by, undo)
        collect_saved(sitting)
        mark_and_write(sitting)
        note_old_feedback(sitting)
    say([f"{label} is marked as usual." if undo else f"{label} is void: everybody present has its marks."])


def log(
    folder: Folder,
    candidate: Annotated[str | None, typer.Argument(help="Show only what concerns this candidate.")] = None,
) -> None:
    """Show every decision, oldest first."""
    from cribwright.exam.store.sitting import Sitting
    from cribwright.exchange.outbound.log import described

    with Sitting.open(folder) as sitting:
        whose = candidate and sitting.roster.meant_by(candidate).id
        decisions = sitting.decisions.of(whose) if whose else sitting.decisions.all()
    say([f"{x.at:%Y-%m-%d %H:%M} UTC  {described(x)}" for x in decisions] or ["No decision has been made."])


def release(
    folder: Folder,
    undo: Annotated[bool, typer.Option("--undo", help="Hide the results again.")] = False,
    by: By = "",
) -> None:
    """Let candidates see their marks, feedback and crib at their personal links."""
    from cribwright.exam.issue.deadlines import release_results
    from cribwright.exam.store.decisions import Decision
    from cribwright.exam.store.sitting import Sitting
    from cribwright.exchange.inbound.intake import own_sheet_notices

    with Sitting.open(folder) as sitting:
        if undo:
            sitting.decisions.record(Decision("withhold", by=by))
            say(["Results are hidden from candidates."])
            return
        say([*release_results(sitting, by), "Results are released. --undo hides them again."])
        say(own_sheet_notices(sitting))
        results = marked(sitting)
        send_released(sitting, results)
    if waiting := [one.id for one in results.candidates if one.pending]:
        say([f"These candidates will see marks that are still pending: {listing(waiting)}."])


def gradebook(
    folder: Folder,
    file: Annotated[
        Path, typer.Argument(metavar="GRADEBOOK", help="The CSV file that Moodle or Canvas gave.")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The filled copy to write.")],
    column: Annotated[str | None, typer.Option(help="The assignment, if there are several.")] = None,
    maximum: Annotated[
        float | None, typer.Option(help="Its greatest grade, if the file states none.")
    ] = None,
    encoding: Encoding = None,
    jobs: Jobs = None,
) -> None:
    """Fill the totals into a Moodle or Canvas gradebook, ready to upload."""
    from cribwright.exam.store.sitting import STORE, Sitting
    from cribwright.exchange.inbound.intake import own_sheet_notices
    from cribwright.exchange.outbound.gradebooks import fill_gradebook
    from cribwright.files import write_whole

    if output.suffix.lower() not in (".csv", ".tsv", ".txt"):
        raise InputError(f"{output}: the platform takes a CSV file. Give -o a name that ends in .csv.")
    if output.name.lower() in _OWN_SHEETS and (output.parent / STORE).exists():
        raise InputError(f"{output}: is one of the sitting's own files. Give -o another name.")
    with Sitting.open(folder) as sitting:
        collect_saved(sitting)
        say(own_sheet_notices(sitting))
        roster = sitting.roster.all()
        present = [one for one in marked(sitting, jobs).candidates if not one.absent]
    if waiting := [one.id for one in present if one.pending]:
        say([f"Left out, as some of their marks are pending: {listing(waiting)}."])
    settled = [one for one in present if not one.pending]
    if not settled:
        raise InputError(f"{folder}: no total is settled yet. Mark the answers, and clear review.xlsx.")
    # Problems of a pool may be worth different marks.
    out_of = max(one.out_of for one in present)
    totals = {one.id: one.total * (out_of / one.out_of) for one in settled}
    filled = fill_gradebook(file, roster, totals, out_of, column=column, maximum=maximum, encoding=encoding)
    write_whole(output, filled.content)
    done = f"Filled {counted(len(filled.filled), 'grade')} into '{filled.column}'."
    say([*filled.notices, f"{done} Upload to {filled.platform}: {output}"])

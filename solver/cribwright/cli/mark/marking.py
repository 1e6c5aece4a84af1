"""Commands that mark: `mark`, and `remark` with a corrected problem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cribwright.cli.console import progress_bar, say
from cribwright.cli.options import By, Encoding, Folder, Jobs
from cribwright.cli.platforms.lti import send_released
from cribwright.cli.sit.documents import print_with_progress
from cribwright.english import counted, listing
from cribwright.files import remove_outdated

if TYPE_CHECKING:
    from cribwright.exam.store.sitting import Sitting
    from cribwright.marker.results import Results
    from cribwright.marker.sitting.remark import Remark

_BYTES_WORTH_A_PROCESS = 1_000_000  # the papers of about a hundred candidates
_MARKER = "cribwright.marker.sitting.mark_sitting"


def mark(
    folder: Folder,
    answers: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[ANSWERS...]", help="Answer sheets (CSV, TSV, XLSX, ODS), or a filled review.xlsx."
        ),
    ] = None,
    encoding: Encoding = None,
    sheet: Annotated[str | None, typer.Option(help="The worksheet that holds the answers.")] = None,
    jobs: Jobs = None,
    by: By = "",
) -> None:
    """Take in answers or decisions, mark everybody, and write the verdicts, marks and review sheet.

    With no file, it marks the sitting's own answers.xlsx and answers.csv, and whatever is already stored.
    """
    from cribwright.parallel import job_count, same_workers

    jobs = job_count(jobs)
    # Loading takes a second, so for a large class the other processes do theirs while this one does its own.
    stored = sum(store.stat().st_size for store in folder.glob("*.db"))
    early = min(jobs, stored // _BYTES_WORTH_A_PROCESS)
    with ExitStack() as stack:
        if early > 1:
            stack.enter_context(same_workers(early, partial(import_module, _MARKER)))
        from cribwright.exam.backup.location import location_warnings
        from cribwright.exam.store.sitting import Sitting
        from cribwright.exchange.inbound.intake import own_sheet_notices, take_in, take_in_own_sheets

        sitting = stack.enter_context(Sitting.open(folder))
        collect_saved(sitting)
        if answers:
            say(take_in(sitting, answers, encoding=encoding, sheet=sheet, by=by))
            say(own_sheet_notices(sitting, answers))
        else:
            say(take_in_own_sheets(sitting, encoding=encoding))
        results = mark_and_write(sitting, jobs)
        say(summary(sitting, results))
        say(location_warnings(sitting.folder))
        note_old_feedback(sitting)


def remark(
    folder: Folder,
    problem: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FILE", help="A corrected problem. By default, all are read from where they were."
        ),
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Record it without asking.")] = False,
    note: Annotated[str, typer.Option(help="What was wrong, for the log.")] = "",
    jobs: Jobs = None,
) -> None:
    """Apply corrected problems to the issued numbers, and accept marks that an upgrade has changed.

    It shows what would change, and asks first.
    """
    from cribwright.exam.scans.pages import has_scans
    from cribwright.exam.store.sitting import Sitting
    from cribwright.exchange.outbound.issued import write_key_sheet
    from cribwright.marker.sitting.remark import plan_remark

    with Sitting.open(folder) as sitting:
        collect_saved(sitting)
        with progress_bar("Working out the keys again") as progress:
            plan = plan_remark(sitting, problem or (), jobs=jobs, progress=progress)
        say(plan.notices)
        if not (plan.revisions or plan.upgraded):
            read_from = ", ".join(problem or dict.fromkeys(x.origin for x in sitting.papers.sources()))
            say([f"The problems ({read_from}) give the keys in force, so there is nothing to change."])
            return
        say(_changes(plan))
        if not (yes or _confirmed()):
            say(["Nothing was recorded. To record it, run this again with --yes."])
            return
        # First, so that an interruption leaves cribs missing, and never wrong.
        if plan.revisions:
            _remove_cribs(sitting, {effect.candidate for effect in plan.effects})
        plan.record(sitting, note)
        write_key_sheet(sitting)
        say([f"Recorded. The keys as issued are kept in the store.\nKeys: {sitting.folder / 'key.csv'}"])
        if sitting.submissions.latest_id() or has_scans(sitting):
            say(summary(sitting, mark_and_write(sitting, jobs)))
            note_old_feedback(sitting)
        if plan.revisions:
            say(["The cribs are printed again. The papers stay as they were issued."])
            print_with_progress(sitting.folder, sitting.engine, jobs)


def marked(sitting: Sitting, jobs: int | None = None) -> Results:
    from cribwright.marker.sitting.mark_sitting import mark_sitting
    from cribwright.marker.sitting.software_changes import announce_changes

    with progress_bar("Marking") as progress:
        results = mark_sitting(sitting, jobs=jobs, progress=progress)
    say(announce_changes(sitting, results))
    return results


def mark_and_write(sitting: Sitting, jobs: int | None = None) -> Results:
    from cribwright.exchange.outbound.marks import write_results

    results = marked(sitting, jobs)
    say(write_results(sitting, results))
    send_released(sitting, results)
    return results


def note_old_feedback(sitting: Sitting) -> None:
    if (sitting.folder / "report.html").exists():
        say(["The report and feedback were made before this. Run `cribwright report` again."])


def collect_saved(sitting: Sitting) -> None:
    """Answers that were saved in the browser, and never submitted, must not be lost."""
    from cribwright.exam.issue.deadlines import hand_in_saved

    say(hand_in_saved(sitting))


def summary(sitting: Sitting, results: Results) -> Iterator[str]:
    from cribwright.exam.scans.pages import NEEDS_A_PERSON, all_pages, unread_warning
    from cribwright.marker.results import Ruling

    folder, present = sitting.folder, [one for one in results.candidates if not one.absent]
    verdicts = Counter(box.verdict for one in present for box in one.boxes())
    tally = ", ".join(f"{verdicts[x]:,} {x}" for x in ("correct", "carried", "incorrect", "blank", "review"))
    if present:
        yield f"Marked {counted(len(present), 'candidate')}: {tally}."
    else:
        yield f"There are no answers yet. Fill in {folder / 'answers.xlsx'} or answers.csv, or name a sheet."
    if present and (absent := [one.id for one in results.candidates if one.absent]):
        yield f"Absent, with no total ({len(absent):,}): {listing(absent)}."
    yield from unread_warning(sitting)
    handed_in = {one.id for one in present}
    if spares := [one.id for one in sitting.roster.all() if one.spare and one.id in handed_in]:
        yield f"Spare papers with answers: {listing(spares)}. Say who sat them with `cribwright spare`."
    if any(box.code is Ruling.KEY_NOT_REPRODUCED for one in present for box in one.boxes()):
        yield (
            "A stored problem no longer gives the keys that were issued. Those keys still apply, and "
            "follow-through has gone to review. `cribwright remark` shows the difference."
        )
    if overtaken := [f"{label} of {one.id}" for one in present for label in one.overtaken]:
        yield (
            f"An override stands although a later answer has arrived: {listing(overtaken)}. "
            "Withdraw it with `cribwright override --undo`, and then set it again if it should stand."
        )
    if results.resemblances:
        yield (
            f"For you alone: the answers of {counted(len(results.resemblances), 'candidate')} fit another "
            f"paper's keys. No mark was changed. See {folder / 'resemblances.csv'}"
        )
    yield f"Marks: {folder / 'marks.csv'} and marks.xlsx\nEvery verdict: {folder / 'verdicts.csv'}"
    if scanned := sum(box.code is Ruling.UNCONFIRMED for one in present for box in one.boxes()):
        yield f"Boxes that wait for a person or a page ({scanned:,}): run `cribwright serve`, and open Scans."
    if loose := sum(page.state in NEEDS_A_PERSON for page in all_pages(sitting)):
        yield f"Scanned pages that count for nobody yet ({loose:,}): assign them under Scans."
    if to_review := verdicts["review"] - scanned:
        yield (
            f"To review ({to_review:,}): fill in the marks column of {folder / 'review.xlsx'}, "
            "and give that file to `cribwright mark`."
        )


def _changes(plan: Remark) -> Iterator[str]:
    from cribwright.marker.messages import shown
    from cribwright.marker.results import Ruling

    for old, new in plan.revisions.items():
        causes = ["its source has changed"] if old.content != new.content else []
        if old.tolerance != new.tolerance:
            causes.append(f"the tolerance goes from {old.tolerance:.2%} to {new.tolerance:.2%}")
        yield f"Question {old.question} ({old.problem_id}): {'; '.join(causes) or 'it now gives other keys'}."
    if plan.upgraded:
        yield "\n".join(["This version of Cribwright changes these marks:", *plan.upgraded])
    if not plan.revisions:
        return
    rekeyed = moved = 0
    for effect in plan.effects:
        before, after = effect.before, effect.after
        lines = []
        pairs = list(zip(before.boxes(), after.boxes(), strict=True))
        for was, now in pairs:
            parts = []
            if was.key.value != now.key.value:
                parts.append(f"key {shown(was.key.value, was.key, 6)} -> {shown(now.key.value, now.key, 6)}")
            if (was.verdict, was.marks) != (now.verdict, now.marks):
                parts.append(f"{was.verdict} {was.marks:g} -> {now.verdict} {now.marks:g}")
            elif parts and now.code is Ruling.DECIDED:
                parts.append(f"the examiner's {now.marks:g} stands")
            if parts:
                lines.append(f"    {now.label}: {'; '.join(parts)}")
        rekeyed += any(was.key.value != now.key.value for was, now in pairs)
        moved += any(was.marks != now.marks for was, now in pairs)
        if lines:
            totals = "no answers" if after.absent else f"total {before.total:g} -> {after.total:g}"
            yield "\n".join([f"  {effect.candidate}: {totals}", *lines])
    yield f"Keys would change on {counted(rekeyed, 'paper')}, and marks for {counted(moved, 'candidate')}."


def _confirmed() -> bool:
    try:
        return typer.confirm("Record this?")
    except typer.Abort:
        typer.echo()
        return False


def _remove_cribs(sitting: Sitting, candidates: set[str]) -> None:
    """With any source files beside them, and the sheet of answers to a common paper."""
    stems = {candidate.stem for candidate in sitting.roster.all() if candidate.id in candidates}
    stale = [path for path in sitting.folder.glob("cribs/*") if path.stem in stems and path.is_file()]
    for path in (*stale, sitting.folder / "answers.pdf"):
        remove_outdated(path)

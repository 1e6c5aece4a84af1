"""The `scan` command."""

from pathlib import Path
from typing import Annotated

import typer

from cribwright.cli.console import progress_bar, say, warn
from cribwright.cli.mark.marking import marked
from cribwright.cli.options import Folder, Jobs
from cribwright.english import counted, listing


def scan(
    folder: Folder,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE...", help="PDF, TIFF, JPEG or PNG files, or folders of them."),
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Read scanned scripts, and say which pages are missing or need a person.

    The pages may be in any order and any way up. With no file, it finishes an interrupted run.
    """
    from cribwright.scan import require_extra

    require_extra()

    from cribwright.exam.scans.pages import NEEDS_A_PERSON
    from cribwright.exam.store.sitting import Sitting
    from cribwright.marker.results import Ruling
    from cribwright.parallel import job_count
    from cribwright.scan.account import account_of
    from cribwright.scan.intake import take_in_scans

    jobs = job_count(jobs)
    with Sitting.open(folder) as sitting:
        with progress_bar("Reading pages") as progress:
            intake = take_in_scans(sitting, files or [], jobs, progress)
        if intake.skipped:
            warn([f"Not read, as they are not PDF, TIFF, JPEG or PNG: {listing(intake.skipped)}."])
        if intake.known:
            say([f"Already in the sitting: {listing(intake.known, 5)}."])
        account = account_of(sitting)
        say([f"Read {counted(intake.read, 'new page')}.", *account.lines()])
        if spares := [one.id for one in sitting.roster.all() if one.spare and one.id in account.scripts]:
            say([f"Spare papers: {listing(spares)}. Say who sat them with `cribwright spare`."])
        boxes = (box for one in marked(sitting, jobs).candidates for box in one.boxes())
        waiting = sum(box.code is Ruling.UNCONFIRMED for box in boxes)
        if waiting or account.having(*NEEDS_A_PERSON):
            step = f"Run `cribwright serve {sitting.folder}`, and open Scans in the examiner's pages."
            say([f"Boxes that wait for a person or a page: {waiting:,}. {step}"])
        else:
            say([f"No box waits to be confirmed. Run `cribwright mark {sitting.folder}`."])

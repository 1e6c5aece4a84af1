"""The `report` command."""

from typing import Annotated

import typer

from cribwright.cli.console import progress_bar, say, warn
from cribwright.cli.mark.marking import collect_saved, mark_and_write
from cribwright.cli.options import Folder, Jobs
from cribwright.english import counted
from cribwright.errors import InputError


def report(
    folder: Folder,
    feedback: Annotated[bool, typer.Option(help="Write each candidate's feedback too.")] = True,
    engine: Annotated[
        str | None, typer.Option(metavar="typst|latex|html", help="By default, the sitting's own.")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Write the examiner's report, and a feedback PDF for each candidate.

    Run it again after marks change: only the feedback that is out of date is remade.
    """
    from cribwright.exam.scans.pages import has_scans
    from cribwright.exam.store.sitting import Sitting
    from cribwright.exchange.inbound.intake import own_sheet_notices
    from cribwright.marker.statistics.summary import present
    from cribwright.parallel import job_count
    from cribwright.render.documents.report_warnings import findings
    from cribwright.render.engines import engine_named
    from cribwright.render.output.marked_scripts import write_marked_scripts
    from cribwright.render.output.write_reports import write_feedback, write_report

    jobs = job_count(jobs)
    with Sitting.open(folder) as sitting:
        folder, engine = sitting.folder, engine or sitting.engine
        missing = engine_named(engine).missing()
        collect_saved(sitting)
        say(own_sheet_notices(sitting))
        if not (sitting.submissions.latest_id() or has_scans(sitting)) and not any(
            x.marks is not None for x in sitting.decisions.all()
        ):
            raise InputError(f"{folder}: has no answers yet. Take some in with `cribwright mark` first.")
        # The mark sheets are written too, so that they cannot disagree with the feedback.
        results = mark_and_write(sitting, jobs)
        found = findings(sitting, results)
        notes = write_report(sitting, results, found, engine)
        lines = [f"Warning in the report: {finding.headline}." for finding in found.warnings]
        pdf = "" if missing else f"{folder / 'report.pdf'} and "
        lines.append(f"For the examiner only: {pdf}{folder / 'report.html'}")
        if feedback:
            with progress_bar("Printing feedback") as progress:
                printed = write_feedback(sitting, results, engine, jobs=jobs, progress=progress)
            notes += printed.notes
            lines.append(
                f"Feedback ({printed.new:,} made, {printed.unchanged:,} unchanged): {folder / 'feedback'}"
            )
            lines += write_marked_scripts(sitting, results)
    if waiting := sum(box.verdict == "review" for one in present(results) for box in one.boxes()):
        lines.append(f"Still pending: {counted(waiting, 'answer')}. Decide them, and run `report` again.")
    if missing:
        lines.append(f"The sources were written, but no PDFs. {missing}")
    warn(dict.fromkeys(notes))
    say(lines)

"""Commands that issue papers: `build`, and `spare` for a walk-in."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cribwright.cli.console import progress_bar, say
from cribwright.cli.mark.marking import mark_and_write, note_old_feedback
from cribwright.cli.options import ExamPath, Folder, Jobs
from cribwright.cli.sit.documents import print_with_progress
from cribwright.errors import InputError

if TYPE_CHECKING:
    from cribwright.exam.config.roster import Candidate

_LARGE_CLASS = 30


def build(
    exam: ExamPath,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="SITTING", help="The folder to make or add to.")
    ],
    roster: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The class list: CSV, TSV, XLSX or ODS.")
    ] = None,
    count: Annotated[int | None, typer.Option(metavar="N", help="Make N numbered papers instead.")] = None,
    seed: Annotated[
        int | None,
        typer.Option(metavar="N", help="Draw repeatably. Whoever guesses N can compute every key."),
    ] = None,
    engine: Annotated[
        str | None, typer.Option(metavar="typst|latex|html", help="A new sitting takes typst by default.")
    ] = None,
    jobs: Jobs = None,
    reissue: Annotated[
        bool, typer.Option("--reissue", help="Accept changes that alter papers already issued.")
    ] = False,
    encoding: Annotated[str | None, typer.Option(help="The roster's encoding, if it is in doubt.")] = None,
    sheet: Annotated[str | None, typer.Option(help="The worksheet that holds the roster.")] = None,
    cribs: Annotated[
        bool, typer.Option(help="Without them the papers are ready sooner. A later build adds them.")
    ] = True,
) -> None:
    """Make a paper and a crib for each candidate.

    Run it again to add late entrants, or to finish a build that was interrupted.
    """
    from cribwright.exam.config.roster import numbered_candidates

    candidates: Sequence[Candidate]
    if roster is not None and count is None:
        from cribwright.exchange.inbound.rosters import read_roster

        read = read_roster(roster, encoding=encoding, sheet=sheet)
        say(read.notices)
        candidates = read.candidates
    elif count is not None and roster is None:
        candidates = numbered_candidates(count)
    else:
        raise InputError("Give either --roster FILE or --count N, and not both.")
    build_sitting(exam, candidates, output, seed=seed, engine=engine, jobs=jobs, reissue=reissue, cribs=cribs)


def spare(
    folder: Folder,
    paper: Annotated[str, typer.Argument(help="The spare paper, such as SPARE-02 or 2.")],
    candidate: Annotated[str, typer.Argument(help="The id of the person who sat it.")],
    name: Annotated[str, typer.Option(help="Their name, if they are not on the roster.")] = "",
    email: Annotated[str, typer.Option(help="Their email address.")] = "",
    both: Annotated[
        bool, typer.Option("--both", help="Go on, although there are answers under both ids.")
    ] = False,
    undo: Annotated[bool, typer.Option("--undo", help="Take the paper back from them instead.")] = False,
) -> None:
    """Record who sat a spare paper, so that they are marked against it."""
    from cribwright.exam.config.roster import Candidate
    from cribwright.exam.issue.spares import give_spare, take_back_spare
    from cribwright.exam.store.sitting import Sitting

    with Sitting.open(folder) as sitting:
        if undo:
            say(take_back_spare(sitting, paper, candidate))
        else:
            holder = give_spare(sitting, paper, Candidate(candidate, name, email), both=both)
            say([f"{holder.id} is now marked against {holder.paper}. An answer sheet may use either id."])
    _write_documents(sitting.folder, jobs=1, cribs=(sitting.folder / "cribs").is_dir())


def build_sitting(
    exam_path: Path,
    candidates: Sequence[Candidate],
    folder: Path,
    *,
    seed: int | None = None,
    engine: str | None = None,
    jobs: int | None = None,
    reissue: bool = False,
    cribs: bool = True,
) -> None:
    """Issue the papers, print those that are missing, write the sheets and say what to open."""
    from cribwright.exam.issue.build import issue
    from cribwright.parallel import job_count, same_workers

    prepare = partial(_load_ahead, exam_path) if len(candidates) >= _LARGE_CLASS else None
    with same_workers(job_count(jobs), prepare):
        with progress_bar("Drawing variants") as progress:
            done = issue(
                exam_path,
                candidates,
                folder,
                seed=seed,
                engine=engine,
                jobs=jobs,
                reissue=reissue,
                progress=progress,
            )
        say(done.notes)
        _write_documents(folder, jobs, cribs)


def _load_ahead(exam_path: Path) -> None:
    """Loading the problems and their libraries takes a worker a second or two."""
    from cribwright.exam.config.load import load_exam

    load_exam(exam_path)
    import_module("cribwright.render.output.print_sitting")


def _write_documents(folder: Path, jobs: int | None, cribs: bool) -> None:
    from cribwright.exam.store.sitting import Sitting
    from cribwright.exchange.outbound.issued import write_answer_sheets, write_key_sheet
    from cribwright.exchange.outbound.links import write_links
    from cribwright.render.documents.marking_guide import common_key_note

    with Sitting.open(folder) as sitting:
        # First, so that a failure in printing cannot leave the keys of earlier papers in place.
        write_key_sheet(sitting)
        write_links(sitting)
        notes = [*write_answer_sheets(sitting), *common_key_note(sitting)]
        print_with_progress(folder, sitting.engine, jobs, cribs)
        if (folder / "marks.csv").exists():
            mark_and_write(sitting, jobs)
            notes.append(f"The marks were worked out again: {folder / 'marks.csv'}")
            note_old_feedback(sitting)
    say(
        [
            *notes,
            f"Sheet to fill in: {folder / 'answers.xlsx'}, or answers.csv",
            f"Keys: {folder / 'key.csv'}",
            "Give out only the papers: the rest of the folder holds the answers.",
        ]
    )

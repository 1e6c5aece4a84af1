"""The commands that put things right on the day: `extend` and `move`."""

from typing import Annotated

import typer

from cribwright.cli.console import say
from cribwright.cli.options import By, Folder

Reason = Annotated[str, typer.Option("--note", help="The reason, for the log.")]


def extend(
    folder: Folder,
    candidate: Annotated[str, typer.Argument(help="The candidate's id, or 'all'.")],
    minutes: Annotated[float, typer.Argument(help="Added to their time, or to the present if that is up.")],
    reopen: Annotated[
        bool, typer.Option("--reopen", help="Also let them replace a first attempt. MINUTES may then be 0.")
    ] = False,
    undo: Annotated[bool, typer.Option("--undo", help="Take back that many minutes instead.")] = False,
    note: Reason = "",
    by: By = "",
) -> None:
    """Give more time to answer online. A running server follows at once."""
    from cribwright.errors import InputError
    from cribwright.exam.amend import access
    from cribwright.exam.store.sitting import Sitting

    if reopen and undo:
        raise InputError("Give either --reopen or --undo, and not both.")
    with Sitting.open(folder) as sitting:
        whose = access.meant_by(sitting, candidate)
        if reopen:
            say(access.reopen(sitting, whose, minutes, note, by))
        else:
            say(access.extend(sitting, whose, minutes, note, by, undo))


def move(
    folder: Folder,
    submission: Annotated[str, typer.Argument(help="Its receipt, or the wrong id if that has only one.")],
    candidate: Annotated[str, typer.Argument(help="The id of the person whose answers they are.")],
    note: Reason = "",
    by: By = "",
) -> None:
    """Move a submission that came under the wrong id."""
    from cribwright.cli.mark.marking import collect_saved, mark_and_write, note_old_feedback
    from cribwright.exam.amend.moves import move_submission, submission_meant
    from cribwright.exam.store.sitting import Sitting

    with Sitting.open(folder) as sitting:
        whose = sitting.roster.meant_by(candidate).id
        collect_saved(sitting)
        say(move_submission(sitting, submission_meant(sitting, submission), whose, note, by))
        mark_and_write(sitting)
        note_old_feedback(sitting)

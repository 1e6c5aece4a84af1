"""The `backup` command."""

from pathlib import Path
from typing import Annotated

import typer

from cribwright.cli.console import say
from cribwright.cli.options import Folder
from cribwright.english import counted


def backup(
    folder: Folder,
    destination: Annotated[Path, typer.Argument(metavar="DEST", help="A new or empty folder.")],
) -> None:
    """Copy a whole sitting, scans included, and check the copy. It is safe while the sitting is served."""
    from cribwright.exam.backup.copies import back_up
    from cribwright.exam.store.sitting import Sitting

    with Sitting.open(folder) as sitting:
        made = back_up(sitting, destination)
    size = f"{counted(made.files, 'file')}, {made.size / 1e6:,.1f} MB"
    say(
        [
            f"Copied and checked ({size}): {destination}",
            "It is a sitting, and holds the keys. Keep it private.",
        ]
    )

"""What a sitting's server does between requests: keeping `links.csv` whole, and taking backups."""

from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path
from threading import Event

from cribwright.errors import CribwrightError
from cribwright.exam.backup.copies import back_up_in_rotation
from cribwright.exchange.outbound.links import write_links
from cribwright.web.state import LastBackup, ServerState

Warn = Callable[[list[str]], None]

_GLANCE = 2  # seconds


def keep_links(state: ServerState, warn: Warn, stop: Event) -> None:
    """The roster may grow by a `build` or by a launch from a platform."""
    written, has_warned = len(state.sitting.roster.every_id()), False
    while not stop.wait(_GLANCE):
        try:
            if (count := len(state.sitting.roster.every_id())) != written:
                write_links(state.sitting)
                written, has_warned = count, False
        except CribwrightError as error:
            if not has_warned:
                warn([f"{error} The examiner's page also has the links."])
            has_warned = True


def keep_backups(state: ServerState, home: Path, minutes: float, warn: Warn, stop: Event) -> None:
    """Only after a change, so that a quiet night does not push the exam's backups out of the rotation."""
    copied = None
    while not stop.wait(60 * minutes):
        try:
            version = state.sitting.database.value("PRAGMA data_version")  # rises when others commit
            if version != copied:
                back_up_in_rotation(state.sitting, home)
                copied, state.last_backup = version, LastBackup(datetime.now(UTC))
        except CribwrightError as error:
            state.last_backup = LastBackup(datetime.now(UTC), str(error))
            warn([str(error)])

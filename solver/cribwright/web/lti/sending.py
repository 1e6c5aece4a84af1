"""The server's thread that keeps the platform's gradebook in step with the marks."""

import logging
import time
from threading import Event

from cribwright.errors import CribwrightError
from cribwright.exam.issue.deadlines import hand_in_saved
from cribwright.exchange.lti import require_extra
from cribwright.exchange.lti.registration import stored_tool
from cribwright.exchange.lti.totals import may_send, send_totals
from cribwright.web.state import ServerState

_LOOK_EVERY = 2.0  # seconds
_REST = 30.0  # between rounds in which only a retry could be due, and after the platform was unavailable
_log = logging.getLogger(__name__)


def lti_warnings(state: ServerState) -> list[str]:
    """What would stop every launch, for the server to say as it starts."""
    if (tool := stored_tool(state.sitting)) is None:
        return []
    try:
        require_extra()
    except CribwrightError as error:
        return [str(error)]
    if tool.address != state.address:
        return [f"the platform sends its students to {tool.address}. Give that as --address."]
    return []


def keep_sending(state: ServerState, stop: Event) -> None:
    """It watches the store, so it sees a release or a change whether a page or a command made it."""
    sitting, seen, rested = state.sitting, None, 0.0
    while not stop.wait(_LOOK_EVERY):
        try:
            # SQLite changes this whenever another connection has written.
            version = sitting.database.value("PRAGMA data_version")
            if may_send(sitting) and (version != seen or time.monotonic() > rested):
                seen, rested = version, time.monotonic() + _REST
                hand_in_saved(sitting)
                send_totals(sitting, state.marks.current(), stop.is_set)
        except Exception as error:  # no fault may end the thread, or later totals would never go
            is_foreseen = isinstance(error, CribwrightError)
            _log.warning("Totals were not sent, and will be tried again. %s", error, exc_info=not is_foreseen)
            stop.wait(_REST)

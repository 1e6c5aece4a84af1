"""What people have said is written in scanned boxes. The log only grows, and a later word stands."""

from collections.abc import Iterable
from typing import NamedTuple

from cribwright.exam.store.database import stored_time
from cribwright.exam.store.sitting import Sitting


class Confirmation(NamedTuple):
    candidate: str
    label: str
    side: int  # the scanned side that they looked at, or 0 if the page is missing
    text: str
    audited: str | None = None  # in an audit, the reading that had been accepted unaided


def record_confirmations(sitting: Sitting, confirmations: Iterable[Confirmation], by: str = "") -> None:
    """What is said of a spare paper is filed under it, and so goes with it if it is taken back."""
    made = stored_time()
    sitting.database.write_many(
        """INSERT INTO scan_confirmations (made, person, candidate, box, side, text, audited)
        VALUES (?, ?, coalesce((
            SELECT nullif(c.paper, '') FROM candidates AS c
            WHERE c.id = ? AND c.id IS NOT (SELECT p.paper FROM scan_pages AS p WHERE p.id = ?)
        ), ?), ?, ?, ?, ?)""",
        [(made, by, x.candidate, x.side, *x) for x in confirmations],
    )


def all_confirmations(sitting: Sitting) -> list[Confirmation]:
    """Oldest first."""
    return _read(sitting, "1")


def confirmations_of(sitting: Sitting, candidate_id: str) -> list[Confirmation]:
    return _read(sitting, "c.holder = ?", sitting.roster.get(candidate_id).id)


def last_confirmed(sitting: Sitting, by: str) -> list[Confirmation]:
    """Those that this person last recorded together."""
    latest = "SELECT made FROM scan_confirmations WHERE person = ? ORDER BY id DESC LIMIT 1"
    return _read(sitting, f"s.made = ({latest})", by)


def audit_outcome(sitting: Sitting) -> tuple[int, int]:
    """How many readings that were accepted unaided have been audited, and how many of those were changed."""
    log = all_confirmations(sitting)
    final = {x[:3]: x.text for x in log}
    audited = {x[:3]: x.audited for x in log if x.audited is not None}
    return len(audited), sum(final[box] != machine for box, machine in audited.items())


def _read(sitting: Sitting, condition: str, *values: object) -> list[Confirmation]:
    rows = sitting.database.rows(
        f"""SELECT c.holder, s.box, s.side, s.text, s.audited
        FROM scan_confirmations AS s JOIN candidates AS c ON c.id = s.candidate
        WHERE {condition} ORDER BY s.id""",
        *values,
    )
    return [Confirmation(*row) for row in rows]

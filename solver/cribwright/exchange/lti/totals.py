"""Sending totals to the platform's gradebook.

No list of things to send is kept, so none can be lost. The store records the last total that was tried for
each student, and whether the platform confirmed it. What is owed is whatever differs from the marks as they
stand. That one rule covers the release, a later change, a failure, and a crash in the middle of a request.
"""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Literal, NamedTuple

from cribwright.exam.issue.deadlines import results_are_out
from cribwright.exam.store.database import stored_time
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.lti import PlatformError, PlatformUnavailableError, require_extra
from cribwright.exchange.lti.activities import linked_activity
from cribwright.exchange.lti.students import Student, all_students
from cribwright.marker.results import CandidateResult, Results

_FIRST_WAIT = timedelta(seconds=30)  # after a failure; it doubles each time
_MOST_DOUBLINGS = 7
# Moodle refuses a score unless its time, in whole seconds, is later than the last one's.
_TICK = timedelta(seconds=1)

Total = tuple[float, float]  # marks, and their maximum
State = Literal["sent", "to send", "failed", "pending", "unmatched", "absent"]


class Attempt(NamedTuple):
    total: Total | None  # None cleared the grade
    at: datetime
    unconfirmed: int  # tries since the platform last took this total
    error: str
    retry_at: datetime


class Standing(NamedTuple):
    """How one grade stands. A candidate may have no student, and a student may have lost their candidate."""

    result: CandidateResult | None
    student: Student | None
    last: Attempt | None

    @property
    def total(self) -> Total | None:
        return (self.result.total, self.result.out_of) if self.result and not self.result.absent else None

    @property
    def wanted(self) -> Total | None:
        """What to send. A grade that is to be cleared does not wait for a pending total to replace it."""
        is_clearing = self.last and self.last.total is None and self.last.unconfirmed
        return None if is_clearing and self.result and self.result.pending else self.total

    @property
    def state(self) -> State:
        if self.total is None and not (self.last and (self.last.total or self.last.unconfirmed)):
            return "absent"
        if self.student is None:
            return "unmatched"
        if self.result and self.wanted and self.result.pending:
            return "pending"
        if not self.last or self.last.total != self.wanted:
            return "to send"
        return "failed" if self.last.error else "to send" if self.last.unconfirmed else "sent"

    @property
    def who(self) -> str:
        return self.result.id if self.result else str(self.student and self.student.member)

    @property
    def detail(self) -> str:
        """What more the examiner should know of its state."""
        if self.state == "failed" and self.last:
            return self.last.error
        if self.state == "pending" and self.last and self.last.total:
            return f"The gradebook may still show {self.last.total[0]:g}."
        return "The earlier grade is to be cleared." if self.state == "to send" and not self.wanted else ""

    @property
    def is_owed(self) -> bool:
        return self.state in ("to send", "failed")

    def is_due(self, now: datetime) -> bool:
        return self.is_owed and (not self.last or self.last.total != self.wanted or now >= self.last.retry_at)


def may_send(sitting: Sitting) -> bool:
    """Only while the candidates may see their results."""
    return linked_activity(sitting) is not None and results_are_out(sitting)


def standings(sitting: Sitting, results: Results) -> list[Standing]:
    students, attempts = all_students(sitting), _attempts(sitting)
    matched = {student.candidate: student for student in students}
    pairs: list[tuple[CandidateResult | None, Student | None]]
    pairs = [(result, matched.get(result.id)) for result in results.candidates]
    pairs += [(None, x) for x in students if not x.candidate and x.member.user in attempts]
    return [Standing(result, x, attempts.get(x.member.user) if x else None) for result, x in pairs]


def count_failed(sitting: Sitting) -> int:
    return int(sitting.database.value("SELECT count(*) FROM lti_totals WHERE error != ''"))


def hurry(sitting: Sitting, *, everything: bool = False) -> None:
    """Make failures due at once, and with `everything` the totals that the platform has confirmed too."""
    sitting.database.write(
        "UPDATE lti_totals SET retry = ?, unconfirmed = max(unconfirmed, ?)", stored_time(), int(everything)
    )


def send_totals(sitting: Sitting, results: Results, stopped: Callable[[], bool] = lambda: False) -> int:
    """Send those that are due, and give how many went.

    A refusal is recorded against its student. If the platform is unavailable, that is raised as well.
    """
    now = datetime.now(UTC)
    due = [standing for standing in standings(sitting, results) if standing.is_due(now)]
    if not due or not may_send(sitting):
        return 0
    require_extra()
    from cribwright.exchange.lti.services import Services

    sent, activity = 0, linked_activity(sitting)
    with Services(sitting) as services:
        for standing in due:
            if stopped() or not may_send(sitting) or linked_activity(sitting) != activity:
                break
            assert standing.student
            user = standing.student.member.user
            if (at := _begin(sitting, standing.student, standing)) is None:
                continue
            submissions = sitting.submissions.of(standing.result.id) if standing.result else []
            try:
                services.put_total(user, standing.wanted, at, max((x.at for x in submissions), default=None))
            except PlatformError as error:
                _end(sitting, user, standing.wanted, at, str(error))
                if isinstance(error, PlatformUnavailableError):
                    raise
            else:
                _end(sitting, user, standing.wanted, at, "")
                sent += 1
    return sent


def _begin(sitting: Sitting, student: Student, standing: Standing) -> datetime | None:
    """Record the attempt before it is made, and give its time. None if things have moved on meanwhile.

    The server and a command may both be sending, and the examiner may have changed the match.
    """
    user, last = student.member.user, standing.last
    with sitting.transaction():
        candidate = sitting.database.value("SELECT candidate FROM lti_students WHERE user = ?", user)
        if _attempts(sitting, "WHERE user = ?", user).get(user) != last or candidate != student.candidate:
            return None
        at = max(datetime.now(UTC), last.at + _TICK) if last else datetime.now(UTC)
        tries = last.unconfirmed if last and last.total == standing.wanted else 0
        sitting.database.write(
            "INSERT OR REPLACE INTO lti_totals VALUES (?, ?, ?, ?, ?, '', ?)",
            user,
            *(standing.wanted or (None, None)),
            stored_time(at),
            tries + 1,
            stored_time(at + _FIRST_WAIT * (1 << min(tries, _MOST_DOUBLINGS))),
        )
    return at


def _end(sitting: Sitting, user: str, total: Total | None, at: datetime, error: str) -> None:
    """Unless a later attempt, or a change of match, has taken its place."""
    sitting.database.write(
        """UPDATE lti_totals SET error = ?1, unconfirmed = CASE ?1 WHEN '' THEN 0 ELSE unconfirmed END
        WHERE user = ?2 AND tried = ?3 AND marks IS ?4""",
        error,
        user,
        stored_time(at),
        total[0] if total else None,
    )


def _attempts(sitting: Sitting, clause: str = "", *values: object) -> dict[str, Attempt]:
    rows = sitting.database.rows(
        f"SELECT user, marks, out_of, tried, unconfirmed, error, retry FROM lti_totals {clause}", *values
    )
    time = datetime.fromisoformat
    return {
        user: Attempt(None if marks is None else (marks, out_of), time(at), tries, error, time(retry))
        for user, marks, out_of, at, tries, error, retry in rows
    }

"""Matching the platform's students to candidates, one to one.

A student is matched by their student id or their email address, exactly but for capitals. Anything less
certain is left for the examiner with its reason, since a wrong match gives one student another's paper and
marks. Once made, a match rests on the platform's own user id, and outlasts a change of name or address.
"""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from datetime import UTC, datetime
from functools import cached_property
from typing import NamedTuple

from cribwright.english import counted, joined
from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate, checked_roster, folded
from cribwright.exam.issue.deadlines import last_closing
from cribwright.exam.issue.id_checks import check_entrants
from cribwright.exam.issue.plan import Plan
from cribwright.exam.store.database import stored_time
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.inbound.identities import Lookup
from cribwright.exchange.lti import require_extra
from cribwright.exchange.lti.messages import Member

_SELECT = "SELECT user, student_id, name, email, candidate, doubt, by_examiner FROM lti_students"


class Student(NamedTuple):
    member: Member
    candidate: str | None
    doubt: str  # why there is no candidate
    by_examiner: bool  # who matched or unmatched them, which only the examiner may undo

    def __str__(self) -> str:
        return f"{self.member} is {self.candidate}." if self.candidate else f"{self.member}: {self.doubt}"


def all_students(sitting: Sitting) -> list[Student]:
    return _read(sitting, "ORDER BY rowid")


def count_waiting(sitting: Sitting) -> int:
    return int(sitting.database.value("SELECT count(*) FROM lti_students WHERE candidate IS NULL"))


def admits_newcomers(sitting: Sitting) -> bool:
    return sitting.facts.get("lti_newcomers") == "yes"


def set_newcomers(sitting: Sitting, allowed: bool) -> str:
    """Gives a line to show."""
    sitting.facts.set(lti_newcomers="yes" if allowed else "no")
    return f"Students who are not on the roster will be {'issued papers' if allowed else 'turned away'}."


def candidate_for(sitting: Sitting, member: Member) -> str | None:
    """For a student who has launched. None leaves them, with the reason, on the examiner's list."""
    known = _read(sitting, "WHERE user = ?", member.user)
    if not known or not known[0].candidate:
        _match(sitting, [member])
        known = _read(sitting, "WHERE user = ?", member.user)
    return known[0].candidate


def fetch_class(sitting: Sitting) -> list[str]:
    """Match all the students of the platform's class list. Gives lines to show."""
    require_extra()
    from cribwright.exchange.lti.services import Services

    with Services(sitting) as services:
        listed = [member for member in services.members() if member.role == "student"]
    issued = _match(sitting, listed)
    users = {member.user for member in listed}
    unmatched = sum(x.member.user in users and not x.candidate for x in all_students(sitting))
    return [
        f"The class list has {counted(len(listed), 'student')}: {len(listed) - unmatched:,} matched, "
        f"{unmatched:,} not. New papers issued: {issued:,}."
    ]


def match_by_hand(sitting: Sitting, user: str, candidate_id: str | None) -> Student:
    """The examiner's word on who a student is. None takes their candidate away."""
    with sitting.transaction():
        student = _student(sitting, user)
        if candidate_id is None:
            if not student.candidate:
                raise InputError(f"{student.member} has no match to undo.")
            doubt = f"Unmatched from {student.candidate}. If they opened that paper, replace its link."
            _record(sitting, user, None, doubt, by_examiner=True)
            _disown_grade(sitting, user)
            return _student(sitting, user)
        candidate = sitting.roster.meant_by(candidate_id)
        if candidate.spare:
            raise InputError(f"{candidate.id} is a spare paper. Give it out first, with `cribwright spare`.")
        for other in _read(sitting, "WHERE candidate = ? AND user != ?", candidate.id, student.member.user):
            raise InputError(f"{candidate.id} is matched to {other.member}. Undo that match first.")
        _record(sitting, user, candidate.id, by_examiner=True)
        if student.candidate not in (None, candidate.id):
            _disown_grade(sitting, user)
        return _student(sitting, user)


def _disown_grade(sitting: Sitting, user: str) -> None:
    """Any total that they were sent is another candidate's, so clearing it is owed until it is replaced."""
    sitting.database.write(
        """UPDATE lti_totals SET marks = NULL, out_of = NULL, unconfirmed = 1, error = '', retry = ?
        WHERE user = ? AND marks IS NOT NULL""",
        stored_time(),
        user,
    )


def issue_by_hand(sitting: Sitting, user: str) -> Student:
    """The examiner's word that a student is nobody on the roster, and is to have a paper."""
    student = _student(sitting, user)
    if student.candidate:
        raise InputError(f"{student.member} has a paper already, as {student.candidate}.")
    entered = {folded(candidate_id) for candidate_id in sitting.roster.every_id()}
    free = [name for name in _possible_ids(student.member) if folded(name) not in entered]
    if not free:
        raise InputError(f"{student.member} has been issued a paper before. Match them to it.")
    _issue(sitting, student.member, free[0])
    return _student(sitting, user)


def _match(sitting: Sitting, members: Sequence[Member]) -> int:
    """Gives the number of papers issued."""
    newcomers = []
    with sitting.transaction():
        sitting.database.write_many(
            """INSERT INTO lti_students VALUES (?1, ?2, ?3, ?4, NULL, '', 0)
            ON CONFLICT (user) DO UPDATE SET student_id = ?2, name = ?3, email = ?4""",
            [astuple(member)[:4] for member in members],
        )
        users, students = {member.user for member in members}, all_students(sitting)
        roster = _Roster(sitting.roster.all(spares=False), students)
        for student in students:
            if student.member.user not in users or student.candidate or student.by_examiner:
                continue
            candidate, doubt = roster.find(student.member)
            if not candidate and not doubt:
                doubt = _why_no_paper(sitting)
            if not candidate and not doubt:
                newcomers.append(student.member)
                doubt = "Their paper was not issued."  # true if the drawing is interrupted
            _record(sitting, student.member.user, candidate, doubt)
    issued = 0
    for member in newcomers:
        try:
            issued += _issue(sitting, member, next(_possible_ids(member)))
        except InputError as error:
            sitting.database.write(
                "UPDATE lti_students SET doubt = ? WHERE user = ?", str(error), member.user
            )
    return issued


class _Roster:
    def __init__(self, candidates: Sequence[Candidate], students: Sequence[Student]) -> None:
        self._candidates = candidates
        self._holders = {x.candidate: x.member for x in students if x.candidate}
        self._ids = {folded(candidate.id): candidate.id for candidate in candidates}
        self._emails: dict[str, set[str]] = defaultdict(set)
        for candidate in candidates:
            for address in filter(None, (candidate.email, candidate.id if "@" in candidate.id else "")):
                self._emails[folded(address)].add(candidate.id)
        self._waiting = [x.member for x in students if not x.candidate and not x.by_examiner]
        self._claims = Counter(fits[0] for member in self._waiting if len(fits := self._fits(member)) == 1)

    def find(self, member: Member) -> tuple[str | None, str]:
        """Their candidate, or else the doubt. With neither, they are plainly not on the roster."""
        fits = self._fits(member)
        if len(fits) > 1:
            return None, f"Their id and email address fit {joined(fits)}."
        if not fits:
            alike = " or ".join(self._alike(member))
            return None, alike and f"They may be {alike}, but neither id nor email address is the same."
        if holder := self._holders.get(fits[0]):
            return None, f"They fit {fits[0]}, who is matched to {holder}."
        if self._claims[fits[0]] > 1:
            return None, f"Another student fits {fits[0]} too."
        return fits[0], ""

    def _fits(self, member: Member) -> list[str]:
        by_id = self._ids.get(folded(member.student_id))
        by_email = self._emails.get(folded(member.email), set())
        return [by_id] if by_id in by_email else sorted(by_email | ({by_id} if by_id else set()))

    def _alike(self, member: Member) -> list[str]:
        """Unmatched candidates who are probably this student, who must not then be issued a second paper."""
        lookup = self._unmatched
        return sorted(
            lookup.by_id(member.student_id) | lookup.by_id(member.email) | lookup.by_name(member.name)
        )

    @cached_property
    def _unmatched(self) -> Lookup:
        return Lookup([x for x in self._candidates if x.id not in self._holders and not self._claims[x.id]])


def _why_no_paper(sitting: Sitting) -> str:
    closes = last_closing(sitting)
    if not admits_newcomers(sitting):
        return "They are not on the roster."
    if sitting.decisions.released() or (closes and datetime.now(UTC) > closes):
        return "They are not on the roster, and the exam is over."
    return ""


def _possible_ids(member: Member) -> Iterator[str]:
    yield from filter(None, (member.student_id, member.email))
    yield f"LTI-{hashlib.sha256(member.user.encode()).hexdigest()[:8]}"


def _issue(sitting: Sitting, member: Member, candidate_id: str) -> bool:
    """The paper that `build` would have drawn for that id. False if they have been matched meanwhile."""
    [candidate] = checked_roster([(str(member), Candidate(candidate_id, member.name, member.email))])
    plan = Plan.stored_in(sitting)
    [(_, drawn)] = plan.draw([candidate.id], list(plan.slots), jobs=1)
    with sitting.transaction():
        if _student(sitting, member.user).candidate:
            return False
        if sitting.roster.find(candidate.id):
            raise InputError(f"The id '{candidate.id}' is another candidate's.")
        if Plan.stored_in(sitting) != plan:
            raise InputError("The exam was built again while their paper was drawn. Try once more.")
        entered = sitting.roster.all()
        check_entrants([*entered, candidate], entered)
        sitting.roster.add(candidate)
        sitting.papers.add(drawn)
        _record(sitting, member.user, candidate.id)
    return True


def _record(
    sitting: Sitting, user: str, candidate: str | None, doubt: str = "", by_examiner: bool = False
) -> None:
    sitting.database.write(
        "UPDATE lti_students SET candidate = ?, doubt = ?, by_examiner = ? WHERE user = ?",
        candidate,
        doubt,
        by_examiner,
        user,
    )


def _student(sitting: Sitting, user: str) -> Student:
    for student in _read(sitting, "WHERE user = ?", user):
        return student
    raise InputError(f"No student has the user id '{user}'. `cribwright lti status` shows the ids.")


def _read(sitting: Sitting, clause: str, *values: object) -> list[Student]:
    rows = sitting.database.rows(f"{_SELECT} {clause}", *values)
    return [Student(Member(*row[:4]), row[4], row[5], bool(row[6])) for row in rows]

"""All that the store holds for marking one candidate, but for their paper."""

from collections import defaultdict
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from cribwright.exam.config.model import Exam, Marking
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import late_submissions
from cribwright.exam.scans.scripts import ScannedScript, scanned_script, scanned_scripts
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.marks.given import Grounds
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Submission


class Script(NamedTuple):
    candidate: Candidate
    submissions: list[Submission]  # those that can count
    log: list[Decision]  # about them or about everybody, oldest first
    scanned: ScannedScript | None = None
    given: str | None = None  # the record of the marks that they were last given

    @property
    def is_released(self) -> bool:
        """Withholding the results does not make anybody forget their marks."""
        return any(decision.action == "release" for decision in self.log)


def script_of(sitting: Sitting, candidate_id: str) -> Script:
    one = sitting.roster.get(candidate_id)
    submissions = counting_of(sitting, one.id)
    log = [decision for decision in sitting.decisions.of(one.id) if decision.bears_on_marks]
    return Script(one, submissions, log, scanned_script(sitting, one.id), sitting.marks_given.of(one.id))


def counting_of(sitting: Sitting, candidate_id: str) -> list[Submission]:
    """The candidate's submissions, without any that are kept out for being late."""
    return _counting(sitting, {candidate_id: sitting.submissions.of(candidate_id)})[candidate_id]


def scripts(sitting: Sitting) -> list[Script]:
    """Everybody on the roster, and any spare paper that has been used."""
    submissions, given = _counting(sitting, sitting.submissions.all()), sitting.marks_given.all()
    scanned = scanned_scripts(sitting)
    logs: dict[str, list[Decision]] = defaultdict(list)
    for decision in sitting.decisions.all():
        if decision.bears_on_marks:
            logs[decision.candidate].append(decision)
    return [
        Script(
            one,
            submissions.get(one.id, []),
            sorted(chain(logs[""], logs[one.id]), key=lambda x: x.id),
            scanned.get(one.id),
            given.get(one.id),
        )
        for one in sitting.roster.all()
        if not one.spare or one.id in submissions or one.id in scanned or logs[one.id]
    ]


def grounds_of(exam: Exam, script: Script) -> Grounds:
    return Grounds(
        _as_json(exam.marking),
        tuple(submission.id for submission in script.submissions),
        script.log[-1].id if script.log else 0,
        script.scanned.digest if script.scanned else "",
    )


@lru_cache(maxsize=8)
def _as_json(marking: Marking) -> str:
    return marking.model_dump_json()


def _counting(sitting: Sitting, submissions: dict[str, list[Submission]]) -> dict[str, list[Submission]]:
    """A late row never displaces a timely one. With nothing timely it is marked, and `mark` has warned."""
    late = {x.id for x in late_submissions(sitting, chain.from_iterable(submissions.values()))}
    if not late or sitting.exam.marking.count_late:
        return submissions
    return {one: [x for x in theirs if x.id not in late] or theirs for one, theirs in submissions.items()}

"""Which of a candidate's submissions are marked."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cribwright.exam.issue.deadlines import HANDED_IN, SOURCE
from cribwright.exam.store.submissions import Submission

AttemptRule = Literal["last", "first", "best"]


class Attempt(NamedTuple):
    number: int  # from 1, in order of time; 0 if nothing was handed in
    sources: dict[str, Submission]  # the submission that gives each label its text

    @property
    def answers(self) -> dict[str, str]:
        return {label: submission.answers[label] for label, submission in self.sources.items()}


def contenders(submissions: Sequence[Submission], rule: AttemptRule) -> list[Attempt]:
    """The attempts that could count. A box that a submission lacks altogether is taken from the others."""
    in_time = sorted(submissions, key=lambda submission: (submission.at, submission.id))
    if not in_time:
        return [Attempt(0, {})]
    if rule == "first":
        ranked = sorted(in_time, key=lambda submission: _is_replaced(submission, in_time))
        sources = {label: submission for submission in reversed(ranked) for label in submission.answers}
        return [Attempt(in_time.index(ranked[0]) + 1, sources)]
    attempts: list[Attempt] = []
    for number, submission in enumerate(in_time, start=1):
        earlier = attempts[-1].sources if attempts else {}
        attempts.append(Attempt(number, earlier | dict.fromkeys(submission.answers, submission)))
    return attempts if rule == "best" else attempts[-1:]


def _is_replaced(submission: Submission, others: Sequence[Submission]) -> bool:
    """Whether the candidate was let go on after it, by more time or a reopening, and did."""
    if submission.reopened and any(other.received > submission.reopened for other in others):
        return True
    return submission.once == HANDED_IN and any(x.source == SOURCE and x.id > submission.id for x in others)

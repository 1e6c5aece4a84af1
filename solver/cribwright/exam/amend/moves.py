"""Moving a submission that came under the wrong id to the candidate who made it."""

from collections import Counter
from datetime import UTC, datetime

from cribwright.english import joined
from cribwright.errors import InputError
from cribwright.exam.issue.deadlines import SOURCE, latest_online
from cribwright.exam.store.decisions import Decision, standing
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Submission


def submission_meant(sitting: Sitting, typed: str) -> Submission:
    """By its receipt, or by the id that it is under if there is only one."""
    everybody = sitting.submissions.all()
    for submission in (x for theirs in everybody.values() for x in theirs):
        if submission.receipt == typed.strip().upper():
            return submission
    holder = sitting.roster.meant_by(typed).id
    theirs = everybody.get(holder, [])
    if not theirs:
        raise InputError(f"There is no submission under {holder}. Check the id.")
    if len(theirs) > 1:
        listed = "".join(f"\n  {x.receipt}  from {x.source}, {x.at:%Y-%m-%d %H:%M} UTC" for x in theirs)
        raise InputError(f"{holder} has {len(theirs)} submissions. Name one by its receipt:{listed}")
    return theirs[0]


def move_submission(
    sitting: Sitting, submission: Submission, candidate_id: str, note: str = "", by: str = ""
) -> list[str]:
    """Gives lines to show. Moving it back undoes it."""
    source = submission.candidate
    if source == candidate_id:
        raise InputError(f"Submission {submission.receipt} is already that of {candidate_id}.")
    with sitting.transaction():
        numbers = _other_numbers(sitting, submission, candidate_id)
        refile(sitting, submission, candidate_id, numbers)
        details = {"receipt": submission.receipt, "from": source, "to": candidate_id}
        sitting.decisions.record(
            *(Decision("move", one, note=note, by=by, details=details) for one in (source, candidate_id))
        )
    lines = [f"Submission {submission.receipt} is moved from {source} to {candidate_id}."]
    if numbers:
        lines.append(
            f"It was given for other numbers than theirs in {joined(f'Q{x}' for x in numbers)}, "
            "so those answers go to review."
        )
    if len(sitting.submissions.of(candidate_id)) > 1:
        lines.append(f"{candidate_id} has others too, and the {sitting.exam.marking.attempt} counts.")
    return [*lines, *overrides_left(sitting, source)]


def refile(sitting: Sitting, submission: Submission, candidate_id: str, other_numbers: list[int]) -> None:
    """Saved boxes follow the latest online submission, or the close would hand in what they hold."""
    holders = submission.candidate, candidate_id
    before = [latest_online(sitting.submissions.of(one)) for one in holders]
    sitting.submissions.move(submission.id, candidate_id, other_numbers)
    for holder, was in zip(holders, before, strict=True):
        now = latest_online(sitting.submissions.of(holder))
        old, new = (x.answers if x else {} for x in (was, now))
        saved = {label: draft.text for label, draft in sitting.drafts.of(holder).items()}
        # A box that has been changed since is somebody's later work, and stays.
        changed = {label: text for label, text in saved.items() if text != old.get(label, "")}
        if old != new:
            sitting.drafts.replace(holder, new | changed)


def _other_numbers(sitting: Sitting, submission: Submission, candidate_id: str) -> list[int]:
    """A sheet answers the paper in the candidate's hands, but a link shows its own holder's paper."""
    is_online, own = submission.source == SOURCE, sitting.papers.of(candidate_id)
    whose = (submission.filed_under or submission.candidate) if is_online else candidate_id
    seen = _paper_at(sitting, whose, submission.received)
    differing = {
        mine.number
        for theirs, mine in zip(seen, own, strict=True)
        if (theirs.problem_id, theirs.inputs) != (mine.problem_id, mine.inputs)
    }
    if is_online:  # saved answers may be handed in after the reissue that outdated them
        return sorted(differing.union(() if submission.filed_under else submission.redrawn))
    # A spare is recorded after it is sat, so only a reissue outdates a sheet.
    reissues = (x for x in sitting.decisions.having("reissue") if x.at and x.at > submission.received)
    return sorted(differing & {number for x in reissues for number in x.details["questions"]})


def _paper_at(sitting: Sitting, candidate_id: str, moment: datetime) -> list[IssuedQuestion]:
    """As it was before any later reissue or spare."""
    gone = Counter(x.number for x in sitting.papers.replaced(candidate_id, moment))
    replaced = sitting.papers.replaced(candidate_id, datetime.now(UTC))
    return [
        [*(x for x in replaced if x.number == question.number), question][gone[question.number]]
        for question in sitting.papers.of(candidate_id)
    ]


def overrides_left(sitting: Sitting, candidate_id: str) -> list[str]:
    """A warning for when answers leave a candidate, since an override does not go with them."""
    log = sitting.decisions.having("mark", "override", "clear", "reissue", about=candidate_id)
    latest = (x for label in {x.box for x in log} for x in standing(log, label)[-1:])
    if not (labels := sorted(x.box for x in latest if x.action == "override")):
        return []
    return [
        f"Warning: {candidate_id} keeps the marks that you set for {joined(labels)}. "
        "If they were for these answers, undo those overrides."
    ]

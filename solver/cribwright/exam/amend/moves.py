"""Moving a submission that came under the wrong id to the candidate who made it."""

from cribwright.english import joined
from cribwright.errors import InputError
from cribwright.exam.issue.deadlines import SOURCE, latest_online
from cribwright.exam.store.decisions import Decision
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
            f"It was typed at another link, with other numbers in {joined(f'Q{x}' for x in numbers)}, "
            "so those answers go to review."
        )
    if len(sitting.submissions.of(candidate_id)) > 1:
        lines.append(f"{candidate_id} has others too, and the {sitting.exam.marking.attempt} counts.")
    return lines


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
    if submission.source != SOURCE:
        return []
    seen, own = (sitting.papers.of(x) for x in (submission.filed_under or submission.candidate, candidate_id))
    return [
        mine.number
        for theirs, mine in zip(seen, own, strict=True)
        if (theirs.problem_id, theirs.inputs) != (mine.problem_id, mine.inputs)
    ]

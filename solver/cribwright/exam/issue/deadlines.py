"""When a candidate may answer, and what becomes of saved answers when their time is up."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from cribwright.errors import InputError
from cribwright.exam.config.model import Exam
from cribwright.exam.issue.changes import listed
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Draft, Entry, Submission

Phase = Literal["waiting", "open", "closed"]

SOURCE = "web"
HANDED_IN = "closing"  # stands for the nonce in a submission that the candidate did not make themselves
GRACE = timedelta(seconds=5)  # for an answer that was on its way at the closing time


def phase(sitting: Sitting, candidate_id: str) -> Phase:
    online, now = sitting.exam.online, datetime.now(UTC)
    if online.opens and now < online.opens:
        return "waiting"
    if closes := online.closes_for(candidate_id):
        return "open" if now <= closes + GRACE else "closed"
    # Withholding the results does not make anybody forget the crib.
    ever_released = any(decision.action == "release" for decision in sitting.decisions.of(candidate_id))
    return "closed" if ever_released else "open"


def late_submissions(sitting: Sitting, submissions: Iterable[Submission]) -> list[Submission]:
    """Rows of sheets that are dated after their candidate's closing time. The server keeps its own time."""
    dated = [(x, x.stated) for x in submissions if x.stated and x.source != SOURCE]
    online = sitting.exam.online if dated else None
    return [
        submission
        for submission, stated in dated
        if online and (closes := online.closes_for(submission.candidate)) and stated > closes + GRACE
    ]


def last_closing(sitting: Sitting) -> datetime | None:
    """When the candidate with the most extra time must stop."""
    online = sitting.exam.online
    return max(filter(None, [online.closes, *map(online.closes_for, online.extra_minutes)]), default=None)


def local_time(exam: Exam, moment: datetime, day: bool = False) -> str:
    """In the exam's time zone, or else the server's. The day is left out if it is today, unless asked for."""
    stated = exam.online.closes or exam.online.opens
    zone: tzinfo | None = stated.tzinfo if stated else None
    if exam.online.time_zone:
        with suppress(ZoneInfoNotFoundError):
            zone = ZoneInfo(exam.online.time_zone)
    local = moment.astimezone(zone)
    clock = f"{local:%H:%M:%S}" if local.second else f"{local:%H:%M}"
    if day:
        return f"{clock} {local:%Z} on {local:%A} {local.day} {local:%B %Y}"
    today = datetime.now(UTC).astimezone(zone).date()
    return clock if local.date() == today else f"{local.day} {local:%b}, {clock}"


def release_results(sitting: Sitting, by: str = "") -> list[str]:
    """Release them, unless anybody still has time to answer. Gives lines to show."""
    closes, opens, now = last_closing(sitting), sitting.exam.online.opens, datetime.now(UTC)
    if opens and now < opens:
        raise InputError("The exam has not opened yet, so there are no results to release.")
    if closes and now <= closes + GRACE:
        raise InputError(
            f"Candidates may answer until {local_time(sitting.exam, closes, day=True)}. Release the results "
            "after that, or bring `closes` forward in the exam file and build again."
        )
    with sitting.transaction():
        sitting.decisions.record(Decision("release", by=by))
        return hand_in_saved(sitting)


def latest_online(submissions: Sequence[Submission]) -> Submission | None:
    return next((submission for submission in reversed(submissions) if submission.source == SOURCE), None)


def is_unsubmitted(drafts: Mapping[str, Draft], submissions: Sequence[Submission]) -> bool:
    """Whether the boxes hold anything other than what was last submitted from them."""
    submitted = latest.answers if (latest := latest_online(submissions)) else {}
    return any(draft.text.strip() != submitted.get(label, "").strip() for label, draft in drafts.items())


def boxes_as_saved(sitting: Sitting, candidate_id: str) -> dict[str, str]:
    """The text of every box on the paper, so that one which was emptied counts as empty."""
    drafts = sitting.drafts.of(candidate_id)
    labels = (label for question in sitting.papers.of(candidate_id) for label in question.labelled())
    return {label: drafts[label].text if label in drafts else "" for label in labels}


def hand_in(sitting: Sitting, candidate_id: str) -> bool:
    """Submit a candidate's saved answers for them, if there is anything new in them."""
    with sitting.transaction():
        drafts, answers = sitting.drafts.of(candidate_id), boxes_as_saved(sitting, candidate_id)
        on_paper = {label: draft for label, draft in drafts.items() if label in answers}
        if not is_unsubmitted(on_paper, sitting.submissions.of(candidate_id)):
            return False
        saved = max(draft.at for draft in on_paper.values())
        [(_, is_new)] = sitting.submissions.record([Entry(candidate_id, answers, saved, HANDED_IN)], SOURCE)
        if is_new:
            numbers = outdated(sitting, candidate_id, on_paper).values()
            sitting.submissions.note_redrawn({(candidate_id, number) for number in numbers})
        return is_new


def outdated(sitting: Sitting, candidate_id: str, drafts: Mapping[str, Draft]) -> dict[str, int]:
    """The boxes that were filled for numbers which have since been replaced, each with its question."""
    reissues = [x for x in sitting.decisions.of(candidate_id) if x.action == "reissue"]
    if not reissues or not drafts:
        return {}
    last = {number: x.at for x in reissues for number in x.details["questions"]}
    return {
        label: question.number
        for question in sitting.papers.of(candidate_id)
        if (reissued := last.get(question.number))
        for label in question.labelled()
        if label in drafts and drafts[label].text and drafts[label].at < reissued
    }


def hand_in_saved(sitting: Sitting, *, early: bool = False) -> list[str]:
    """Hand in for everybody whose time is up, or with `early` for everybody. Gives lines to show."""
    submissions = sitting.submissions.all()
    handed_in, still_open = [], []
    for candidate_id, drafts in sitting.drafts.all().items():
        if not is_unsubmitted(drafts, submissions.get(candidate_id, ())):
            continue
        if not early and phase(sitting, candidate_id) != "closed":
            still_open.append(candidate_id)
        elif hand_in(sitting, candidate_id):
            handed_in.append(candidate_id)
    notices = []
    if handed_in:
        notices.append(f"Answers saved online but not submitted were handed in for: {listed(handed_in)}.")
    if still_open:
        remedy = (
            "at the closing time" if sitting.exam.online.closes else "from the examiner's page of `serve`"
        )
        notices.append(
            f"Answers saved online but not submitted are not marked yet for: {listed(still_open)}. "
            f"They are handed in {remedy}."
        )
    return notices

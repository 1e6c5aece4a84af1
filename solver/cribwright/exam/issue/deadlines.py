"""When a candidate may answer, and what becomes of saved answers when their time is up."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from cribwright.errors import InputError
from cribwright.exam.config.model import Exam
from cribwright.exam.issue.changes import listed
from cribwright.exam.scans.pages import unread_warning
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Draft, Entry, Submission

Phase = Literal["waiting", "open", "closed"]

SOURCE = "web"
HANDED_IN = "closing"  # stands for the nonce in a submission that the candidate did not make themselves
GRACE = timedelta(seconds=5)  # for an answer that was on its way at the closing time


class Window(NamedTuple):
    """When one candidate may answer. An empty id stands for those with no extra time of their own."""

    exam: Exam
    closes: datetime | None
    phase: Phase


def window(sitting: Sitting, candidate_id: str) -> Window:
    exam, now = sitting.exam, datetime.now(UTC)
    opens, closes = exam.online.opens, exam.online.closes_for(candidate_id)
    if closes:
        closes = _extended(closes, sitting.decisions.having("extend", about=candidate_id))
        is_over = now > closes + GRACE
    else:  # withholding the results does not make anybody forget the crib
        is_over = bool(sitting.decisions.having("release", about=candidate_id))
    return Window(exam, closes, "waiting" if opens and now < opens else "closed" if is_over else "open")


def phase(sitting: Sitting, candidate_id: str) -> Phase:
    return window(sitting, candidate_id).phase


def closing(sitting: Sitting, candidate_id: str) -> datetime | None:
    return window(sitting, candidate_id).closes


def closings(sitting: Sitting) -> dict[str, datetime]:
    """`closing` for the empty id, and for each candidate who has extra time of their own."""
    online, log = sitting.exam.online, sitting.decisions.having("extend")
    return {
        one: _extended(closes, [x for x in log if x.candidate in ("", one)])
        for one in ("", *online.extra_minutes, *(x.candidate for x in log))
        if (closes := online.closes_for(one))
    }


def _extended(stated: datetime, extensions: Sequence[Decision]) -> datetime:
    """Minutes that are given after the close run from when they were given."""
    closes = stated.astimezone(UTC)  # where the clocks never change
    for given, minutes in _not_taken_back(extensions):
        closes = max(closes, given.replace(microsecond=0)) + minutes
    return closes


def _not_taken_back(extensions: Sequence[Decision]) -> list[tuple[datetime, timedelta]]:
    """The latest minutes are taken back first. A grant with none left moves the close no more."""
    owed: dict[str, timedelta] = defaultdict(timedelta)
    grants = []
    for extension in reversed(extensions):
        assert extension.at
        left = timedelta(minutes=extension.details["minutes"]) - owed[extension.candidate]
        owed[extension.candidate] = max(-left, timedelta())
        if left > timedelta():
            grants.append((extension.at, left))
    return grants[::-1]


def late_submissions(sitting: Sitting, submissions: Iterable[Submission]) -> list[Submission]:
    """Rows of sheets that are dated after their candidate's closing time. The server keeps its own time."""
    dated = [(x, x.stated) for x in submissions if x.stated and x.source != SOURCE]
    closes = closings(sitting) if dated else {}
    return [x for x, stated in dated if closes and stated > closes.get(x.candidate, closes[""]) + GRACE]


def last_closing(sitting: Sitting) -> datetime | None:
    """When the candidate with the most extra time must stop."""
    return max(closings(sitting).values(), default=None)


def has_used_attempt(sitting: Sitting, exam: Exam, candidate_id: str) -> bool:
    """Where only the first submission counts, taking a second would mislead.

    What was handed in at a closing time is no attempt of their own, should they be given more time.
    """
    return exam.marking.attempt == "first" and any(
        not submission.reopened and not (submission.once == HANDED_IN and exam.online.closes)
        for submission in sitting.submissions.of(candidate_id)
    )


def results_are_out(sitting: Sitting) -> bool:
    """Not while anybody is still writing, as they are if their time was extended after the release."""
    if not sitting.decisions.released():
        return False
    closes = last_closing(sitting)
    return closes is None or datetime.now(UTC) > closes + GRACE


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
            "after that, or bring `closes` forward in the exam file and take back any time that you added."
        )
    with sitting.transaction():
        sitting.decisions.record(Decision("release", by=by))
        return [*hand_in_saved(sitting), *unread_warning(sitting)]


def latest_online(submissions: Sequence[Submission]) -> Submission | None:
    """Other than one that was typed at the link of a paper with other numbers, and moved."""
    own = (x for x in reversed(submissions) if x.source == SOURCE and not (x.filed_under and x.redrawn))
    return next(own, None)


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
    reissues = sitting.decisions.having("reissue", about=candidate_id)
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

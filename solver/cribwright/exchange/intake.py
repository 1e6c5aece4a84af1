"""Taking answer sheets and filled review sheets into a sitting: all of them, or none."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import PurePath
from zoneinfo import ZoneInfo

from cribwright.errors import InputError
from cribwright.exam.sitting import Sitting
from cribwright.exam.submissions import Entry, Submission
from cribwright.exchange.answer_sheets import AnswerSheet, read_answers
from cribwright.exchange.review_intake import take_in_review
from cribwright.exchange.review_sheet import read_review
from cribwright.exchange.sources import Source, Upload, listing, load
from cribwright.marker.wording import counted

_RULES = {
    "last": "the latest counts",
    "first": "the earliest counts",
    "best": "the one with most marks counts",
}


def take_in(
    sitting: Sitting,
    sources: Sequence[Source],
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    by: str = "",
) -> list[str]:
    """Store what the files hold, and give what the examiner should be told."""
    candidates, labels = sitting.roster.all(), sitting.papers.labels()
    answer_sheets, reviews = [], []
    for file in map(load, sources):
        if review := read_review(file, encoding=encoding, sheet=sheet):
            reviews.append(review)
        else:
            answer_sheets.append(
                (file, read_answers(file, candidates, labels, encoding=encoding, sheet=sheet))
            )
    with sitting.transaction():
        lines = [line for file, answers in answer_sheets for line in _store(sitting, file, answers)]
        return lines + [line for review in reviews for line in take_in_review(sitting, review, by)]


def take_in_own_sheet(sitting: Sitting, *, encoding: str | None = None) -> list[str]:
    """Store the sitting's `answers.csv`, if anything has been typed in it."""
    path = sitting.folder / "answers.csv"
    if not path.exists():
        return []
    file = load(path)
    answers = read_answers(file, sitting.roster.all(), sitting.papers.labels(), encoding=encoding)
    if not (answers.attempts or answers.unmatched):
        return []
    with sitting.transaction():
        return _store(sitting, file, answers)


def _store(sitting: Sitting, file: Upload, sheet: AnswerSheet) -> list[str]:
    if sheet.unmatched and not sheet.attempts:
        remedy = "none of its answers are from a candidate of this sitting. Check the file and its ids."
        raise InputError("\n".join([*sheet.notices, f"{file.name}: {remedy}"]))
    exam = sitting.exam
    zone = ZoneInfo(exam.online.time_zone) if exam.online.time_zone else None
    untimed = {attempt.candidate for attempt in sheet.attempts if attempt.submitted is None}
    entries = [
        Entry(x.candidate, x.answers, None if x.candidate in untimed else _aware(x.submitted, zone))
        for x in sheet.attempts
    ]
    stored = sitting.submissions.record(entries, PurePath(file.name).name)
    new = [submission for submission, is_new in stored if is_new]
    summary = f"{file.name}: {counted(len(new), 'new submission')}"
    summary += f"; {len(stored) - len(new):,} already stored." if len(new) < len(stored) else "."
    return [*sheet.notices, summary, *_strays(sitting, file, new), *_repeats(sitting, new)]


def _aware(time: datetime | None, zone: ZoneInfo | None) -> datetime | None:
    """A form gives the exam's local time. With no zone it is taken as UTC, on every machine alike."""
    return time and time.replace(tzinfo=zone or UTC)


def _strays(sitting: Sitting, file: Upload, new: list[Submission]) -> Iterator[str]:
    """With a pool, the sheet has columns for boxes that are not on everybody's paper."""
    sources = sitting.papers.sources()
    if len({source.question for source in sources}) == len(sources):
        return
    strays = []
    for submission in new:
        theirs = {
            label for question in sitting.papers.of(submission.candidate) for label in question.labelled()
        }
        typed = (label for label, text in submission.answers.items() if text)
        strays += [f"{label} of {submission.candidate}" for label in typed if label not in theirs]
    if strays:
        yield f"{file.name}: not on that candidate's paper, so not marked: {listing(strays)}."


def _repeats(sitting: Sitting, new: list[Submission]) -> Iterator[str]:
    again = {submission.candidate: submission for submission in new if submission.attempt > 1}
    if not again:
        return
    rule = sitting.exam.marking.attempt
    yield f'More than one submission: {listing(again)}. Of these {_RULES[rule]} (attempt = "{rule}").'
    if rule != "last":
        return
    emptied, outdated = [], []
    for candidate, latest in again.items():
        *others, _ = sitting.submissions.of(candidate)
        previous = max(others, key=lambda submission: (submission.at, submission.id))
        if previous.at > latest.at:
            outdated.append(candidate)
        elif any(text and latest.answers.get(label) == "" for label, text in previous.answers.items()):
            emptied.append(candidate)
    if outdated:
        yield f"By its timestamp the new one is not the latest, so it does not count: {listing(outdated)}."
    if emptied:
        yield (
            f"The latest leaves blank some boxes that the one before had filled: {listing(emptied)}. "
            "They now count as blank. To add to earlier answers, leave those columns out of the sheet."
        )

"""Taking answer sheets and filled review sheets into a sitting: all of them, or none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, tzinfo
from pathlib import Path
from zoneinfo import ZoneInfo

from cribwright.english import counted, listing
from cribwright.errors import InputError
from cribwright.exam.issue.deadlines import GRACE, closings, late_submissions, local_time
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Entry, Submission
from cribwright.exchange.inbound.answer_sheets import AnswerSheet, read_answers
from cribwright.exchange.inbound.review_intake import take_in_review
from cribwright.exchange.outbound.issued import ANSWER_SHEETS
from cribwright.exchange.outbound.review_sheet import read_review
from cribwright.exchange.tabular.sources import Source, Upload, load
from cribwright.exchange.tabular.tables import opened
from cribwright.marker.sitting.attempts import contenders
from cribwright.marker.sitting.scripts import counting_of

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
    for source in sources:
        file = opened(source)
        if review := read_review(file, encoding=encoding, sheet=sheet):
            reviews.append(review)
        else:
            answers = read_answers(
                file,
                candidates,
                labels,
                encoding=encoding,
                sheet=sheet,
                zone=_zone(sitting),
                deadlines=_deadlines(sitting),
            )
            answer_sheets.append((file, _origin(sitting, source), answers))
    with sitting.transaction():
        lines = [line for read in answer_sheets for line in _store(sitting, *read)]
        return lines + [line for review in reviews for line in take_in_review(sitting, review, by)]


def take_in_own_sheets(sitting: Sitting, *, encoding: str | None = None) -> list[str]:
    """Store the sitting's `answers.csv` and `answers.xlsx`, if anything has been typed in them."""
    candidates, labels = sitting.roster.all(), sitting.papers.labels()
    filled = []
    for path in _own_sheets(sitting):
        file = load(path)
        answers = read_answers(
            file, candidates, labels, encoding=encoding, zone=_zone(sitting), deadlines=_deadlines(sitting)
        )
        if answers.attempts or answers.unmatched:
            filled.append((file, path.name, answers))
    with sitting.transaction():
        return [line for read in filled for line in _store(sitting, *read)]


def own_sheet_notices(sitting: Sitting, just_read: Sequence[Path] = ()) -> list[str]:
    """A warning for each of the sitting's own sheets that holds answers that are not in the store."""
    unread = (path for path in _own_sheets(sitting) if not any(map(path.samefile, just_read)))
    return [warning for path in unread if (warning := _unmarked(sitting, path))]


def _own_sheets(sitting: Sitting) -> list[Path]:
    return [path for name in ANSWER_SHEETS if (path := sitting.folder / name).exists()]


def _unmarked(sitting: Sitting, path: Path) -> str | None:
    try:
        attempts = read_answers(path, sitting.roster.all(), sitting.papers.labels()).attempts
    except InputError as fault:
        return f"Warning: any answers in the sitting's own sheet were not checked. {fault}"
    stored = sitting.submissions.all() if attempts else {}
    waiting = dict.fromkeys(
        x.candidate
        for x in attempts
        if all(x.answers != known.answers for known in stored.get(x.candidate, ()))
    )
    if not waiting:
        return None
    return (
        f"Warning: {path} holds answers that are not marked, from {listing(waiting)}. "
        f"Take them in with `cribwright mark {sitting.folder}`."
    )


def _origin(sitting: Sitting, source: Source) -> str:
    """What the store calls a file. A corrected copy of the same name must not pass for the original."""
    if isinstance(source, Upload):
        name = Path(source.name).name
        return f"upload/{name}" if name in ANSWER_SHEETS else name
    path = Path(source).resolve()
    return path.name if path.parent.samefile(sitting.folder) else f"{path.parent.name}/{path.name}"


def _store(sitting: Sitting, file: Upload, origin: str, sheet: AnswerSheet) -> list[str]:
    if sheet.unmatched and not sheet.attempts:
        remedy = "none of its answers are from a candidate of this sitting. Check the file and its ids."
        raise InputError("\n".join([*sheet.notices, f"{file.name}: {remedy}"]))
    untimed = {attempt.candidate for attempt in sheet.attempts if attempt.submitted is None}
    entries = [
        Entry(x.candidate, x.answers, None if x.candidate in untimed else x.submitted) for x in sheet.attempts
    ]
    if sitting.facts.get("migrated") and sitting.decisions.having("release"):
        entries = _as_first_dated(sitting, entries, origin)
    stored = sitting.submissions.record(entries, origin)
    new = [submission for submission, is_new in stored if is_new]
    rows = [submission for submission, _ in stored]
    late = set() if sitting.exam.marking.count_late else {x.id for x in late_submissions(sitting, rows)}
    summary = f"{file.name}: {counted(len(new), 'new submission')}"
    summary += f"; {len(stored) - len(new):,} already stored." if len(new) < len(stored) else "."
    return [
        *sheet.notices,
        summary,
        *_overtaken(sitting, file, origin, rows, new),
        *_late(sitting, file, rows),
        *_strays(sitting, file, new),
        *_repeats(sitting, [x for x in new if x.id not in late]),
    ]


def _as_first_dated(sitting: Sitting, entries: list[Entry], origin: str) -> list[Entry]:
    """Format 1 read some times otherwise. Its rows must not pass for new ones, and move a released mark."""
    dates = {
        (x.candidate, frozenset(x.answers.items())): x.stated
        for theirs in sitting.submissions.all().values()
        for x in theirs
        if x.source == origin
    }
    return [replace(x, at=dates.get((x.candidate, frozenset(x.answers.items())), x.at)) for x in entries]


def _overtaken(
    sitting: Sitting, file: Upload, origin: str, rows: list[Submission], new: list[Submission]
) -> Iterator[str]:
    """Where what is marked is not what the file now says, though the file brought nothing new."""
    everybody, rule = sitting.submissions.all(), sitting.exam.marking.attempt
    latest, fresh = {row.candidate: row for row in rows}, {row.candidate for row in new}
    overtaken = [
        candidate
        for candidate, row in latest.items()
        if rule == "last"
        and candidate not in fresh
        and not row.answers.items() <= contenders(everybody[candidate], rule)[0].answers.items()
        and not row.answers.items() <= contenders(counting_of(sitting, candidate), rule)[0].answers.items()
    ]
    if overtaken:
        yield f"{file.name}: a later submission counts in place of these rows: {listing(overtaken)}."
    dropped = [
        candidate
        for candidate, theirs in everybody.items()
        if candidate not in latest and any(submission.source == origin for submission in theirs)
    ]
    if dropped:
        yield f"{file.name}: the answers that it once had for these are still kept: {listing(dropped)}."


def _zone(sitting: Sitting) -> tzinfo:
    """A form gives the exam's local time. With no zone at all it is taken as UTC, on every machine alike."""
    online = sitting.exam.online
    if online.time_zone:
        return ZoneInfo(online.time_zone)
    return (online.closes and online.closes.tzinfo) or UTC


def _deadlines(sitting: Sitting) -> dict[str, datetime]:
    if sitting.exam.marking.count_late:
        return {}
    return {one: closes + GRACE for one, closes in closings(sitting).items()}


def _late(sitting: Sitting, file: Upload, rows: list[Submission]) -> Iterator[str]:
    exam = sitting.exam
    kept_out: list[str] = []
    marked: list[str] = []
    for candidate, row in {x.candidate: x for x in late_submissions(sitting, rows)}.items():
        theirs = sitting.submissions.of(candidate)
        has_timely = len(late_submissions(sitting, theirs)) < len(theirs)
        whose = f"{candidate} ({local_time(exam, row.at)})"
        (kept_out if has_timely and not exam.marking.count_late else marked).append(whose)
    if kept_out:
        yield (
            f"{file.name}: late, being dated after the exam closes: {listing(kept_out)}. Their timely "
            "answers count instead. To accept a late row, give the time with `cribwright extend`."
        )
    if marked:
        yield f"{file.name}: late, being dated after the exam closes, but marked: {listing(marked)}."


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
        if not (others := [x for x in counting_of(sitting, candidate) if x.id != latest.id]):
            continue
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

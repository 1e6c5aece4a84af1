"""Reading candidates' answers: a column for each box, or one answer a row."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, tzinfo

from cribwright.english import capped, listing
from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exchange.inbound import headings, timestamps
from cribwright.exchange.inbound.box_labels import BoxLabels
from cribwright.exchange.inbound.identities import Identity, identify
from cribwright.exchange.tabular.csv_writer import unguard
from cribwright.exchange.tabular.damage import damage_notices
from cribwright.exchange.tabular.sources import Source, load, quoted, rows_named
from cribwright.exchange.tabular.tables import ImportedTable, Row, plain, read_table

_BOX_HEADINGS = ("box", "answer box", "label", "part", "question")
_ANSWER_HEADINGS = ("answer", "typed", "response", "value")
_KEY_HEADINGS = ("problem", "name", "kind", "unit", "marks")  # the rest of key.csv
_BARE_NUMBER = re.compile(r"[-+−]?[\d.,][-+−\d.,/eEx×*^ ]*")


@dataclass(frozen=True, slots=True)
class Attempt:
    """One set of answers. A blank cell is an empty text; a box that the sheet lacks is left out."""

    candidate: str
    answers: dict[str, str]
    submitted: datetime | None
    row: int


@dataclass(frozen=True, slots=True)
class AnswerSheet:
    attempts: tuple[Attempt, ...]  # each candidate's are together, the earliest first
    unmatched: tuple[Attempt, ...]  # their `candidate` is what the sheet says
    absent: tuple[str, ...]
    notices: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class _Layout:
    """What each row answers."""

    answers: list[dict[str, str]]
    columns: set[int]
    notices: list[str]
    one_answer_a_row: bool = False


def read_answers(
    source: Source,
    candidates: Sequence[Candidate],
    labels: Sequence[str],
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    zone: tzinfo = UTC,
    deadlines: Mapping[str, datetime] | None = None,
) -> AnswerSheet:
    """The attempts in a sheet, with a notice for every row or column that does not fit the exam.

    A time that names no zone is taken to be in `zone`. `deadlines` are the times after which rows are
    kept out, by candidate, with the empty id for all the rest.
    """
    deadlines = deadlines or {}
    file, boxes = load(source), BoxLabels(labels)
    table = read_table(file, lambda cells: _header_score(cells, boxes), encoding=encoding, sheet=sheet)
    if table is None:
        raise InputError(
            f"{file.name}: no header was found. It needs a column 'candidate', and either one for each "
            f"answer box ({listing(labels, most=4)}) or the two columns 'box' and 'answer'."
        )
    is_wide = any(map(boxes.matches, table.header))
    layout = _wide_layout(table, boxes) if is_wide else _long_layout(table, boxes)
    identities = identify(table, table.rows, candidates)
    clock = timestamps.Clock(table, zone, deadlines.get(""))

    owned: dict[Identity, list[tuple[Row, dict[str, str]]]] = defaultdict(list)
    for row, identity, answers in zip(table.rows, identities.rows, layout.answers, strict=True):
        if answers and (layout.one_answer_a_row or any(answers.values())):
            owner = Identity("", identity.candidate) if identity.candidate else identity
            owned[owner].append((row, answers))

    attempts: list[Attempt] = []
    unmatched: list[Attempt] = []
    repeats = []
    for owner, entries in owned.items():
        whose = owner.candidate or owner.written
        deadline = deadlines.get(whose, deadlines.get(""))
        theirs = _attempts(whose, entries, clock, layout.one_answer_a_row, deadline)
        (attempts if owner.candidate else unmatched).extend(theirs)
        if owner.candidate and len(theirs) > 1:
            repeats.append(
                f"{table.name}: {owner.candidate} has {len(theirs)} submissions; from the earliest, "
                f"they are in {rows_named(attempt.row for attempt in theirs)}."
            )

    present = {attempt.candidate for attempt in attempts}
    absent = tuple(one.id for one in candidates if one.id not in present and not one.spare)
    notices = [
        *table.notices,
        *layout.notices,
        *_column_notices(table, layout, labels, identities.columns),
        *identities.notices,
        *damage_notices(table, layout.answers),
        *clock.notices,
        *capped(repeats, "candidates with several submissions"),
    ]
    if absent:
        notices.append(f"{table.name}: has no answers from {listing(absent)}.")
    return AnswerSheet(tuple(attempts), tuple(unmatched), absent, tuple(notices))


def _header_score(cells: Sequence[str], boxes: BoxLabels) -> int:
    if not (headings.id_columns(cells) or headings.email_columns(cells) or headings.name_columns(cells)):
        return 0
    found = set(map(plain, cells))
    is_long = found & set(map(plain, _BOX_HEADINGS)) and found & set(_ANSWER_HEADINGS)
    return len(cells) if is_long else len(set(filter(None, map(boxes.matches, cells))))


def _one_box(table: ImportedTable, boxes: BoxLabels, text: str, row: int, column: int) -> str | None:
    found = boxes.matches(text)
    if len(found) > 1:
        raise InputError(
            f"{table.place(row, column)}: {quoted(text)} could mean {' or '.join(found)}. "
            "Write the label as the paper has it."
        )
    return found[0] if found else None


def _wide_layout(table: ImportedTable, boxes: BoxLabels) -> _Layout:
    columns: dict[str, int] = {}
    for column, heading in enumerate(table.header):
        if label := _one_box(table, boxes, heading, table.header_row, column):
            if label in columns:
                raise table.repeated_columns((columns[label], column), f"both stand for {label}")
            columns[label] = column
    answers = [{label: unguard(row.cells[column]) for label, column in columns.items()} for row in table.rows]
    return _Layout(answers, set(columns.values()), [])


def _long_layout(table: ImportedTable, boxes: BoxLabels) -> _Layout:
    box, answer = table.column(*_BOX_HEADINGS), table.column(*_ANSWER_HEADINGS)
    assert box is not None and answer is not None  # the header was recognised by them
    question, part = table.column("question"), table.column("part")
    label_columns = [question, box] if question is not None and box == part else [box]
    # In key.csv the unit is the box's own, and the answer is complete without it.
    unit = table.column("unit", "units") if table.column("kind") is None else None

    answers, unknown = [], defaultdict(list)
    for row in table.rows:
        text = " ".join([row.cells[column] for column in label_columns]).strip()
        label = _one_box(table, boxes, text, row.number, box)
        typed = unguard(row.cells[answer])
        if unit is not None and _BARE_NUMBER.fullmatch(typed):
            typed = f"{typed} {row.cells[unit]}".strip()
        answers.append({label: typed} if label else {})
        if not label:
            unknown[text].append(row.number)
    notices = [
        f"{table.name}, {rows_named(numbers)}: {quoted(text)} is not a box of this exam, and was not read."
        for text, numbers in unknown.items()
    ]
    notices = capped(notices, f"labels in {table.name} that are not boxes")
    extras = {column for column, heading in enumerate(table.header) if plain(heading) in _KEY_HEADINGS}
    return _Layout(answers, {*label_columns, answer, *extras, *filter(None, [unit])}, notices, True)


def _column_notices(
    table: ImportedTable, layout: _Layout, labels: Sequence[str], identifying: set[int]
) -> list[str]:
    notices = []
    unknown = [
        quoted(heading)
        for column, heading in enumerate(table.header)
        if heading
        and column not in layout.columns | identifying
        and not headings.is_bookkeeping(heading)
        and plain(heading) not in map(plain, timestamps.HEADINGS)
        and not (plain(heading) == "id" and headings.is_microsoft_form(table.header))
    ]
    if unknown:
        notices.append(f"{table.name}: these columns match no box and were not read: {listing(unknown, 60)}.")
    answered = {label for answers in layout.answers for label in answers}
    if table.rows and (missing := [label for label in labels if label not in answered]):
        kind = "row" if layout.one_answer_a_row else "column"
        notices.append(f"{table.name}: has no {kind} for {listing(missing, 60)}.")
    return notices


def _attempts(
    candidate: str,
    entries: list[tuple[Row, dict[str, str]]],
    clock: timestamps.Clock,
    one_answer_a_row: bool,
    deadline: datetime | None,
) -> list[Attempt]:
    """With one answer a row, a box answered again begins a new attempt, which keeps the other answers.

    So does the first late row, or it would make the timely ones late with it.
    """
    attempts: list[Attempt] = []
    seen: set[str] = set()
    for index in clock.in_order([row for row, _ in entries]):
        row, answers = entries[index]
        submitted = clock.submitted(row)
        before = attempts[-1].submitted if attempts else None
        turns_late = deadline and before and submitted and before <= deadline < submitted
        if one_answer_a_row and attempts and seen.isdisjoint(answers) and not turns_late:
            attempts[-1].answers.update(answers)
            if submitted:
                attempts[-1] = replace(attempts[-1], submitted=submitted)
        else:
            earlier = attempts[-1].answers if one_answer_a_row and attempts else {}
            attempts.append(Attempt(candidate, earlier | answers, submitted, row.number))
            seen = set()
        seen.update(answers)
    return [attempt for attempt in attempts if any(attempt.answers.values())]

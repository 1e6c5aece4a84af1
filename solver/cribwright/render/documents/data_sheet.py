"""What a document gathers from all its questions: the data sheet and the list of answers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from cribwright.answers.kinds import kind_of
from cribwright.render.document import (
    Block,
    Columns,
    DisplayMaths,
    Heading,
    Paragraph,
    PrintedTable,
    Text,
    plain,
)
from cribwright.render.documents.answers import key_text, listed
from cribwright.render.documents.questions import answers_in, content_blocks
from cribwright.render.layout.blocks import table, working
from cribwright.render.layout.measure import Measure
from cribwright.render.markdown import inline, text_to_plain
from cribwright.working.model.blocks import Datum, Figure, Grid, Line, Question

_MOST_KEPT_WHOLE = 6  # questions, in a list of answers

AnswerRow = tuple[Text, Text, Text]


def data_sheet(questions: Iterable[Question], measure: Measure) -> tuple[Block, ...]:
    """Each entry once, under its topic; nothing when the questions need no data."""
    topics: dict[str, list[Datum]] = {}
    for question in questions:
        for datum in question.data:
            entries = topics.setdefault(datum.topic, [])
            if not any(_same(datum, entry) for entry in entries):
                entries.append(datum)
    blocks: list[Block] = [Heading(plain("Data sheet"))] if topics else []
    for topic, entries in topics.items():
        blocks += [Heading(inline(topic), level=2), *_entries(entries, measure)]
    return tuple(blocks)


def _same(first: Datum, second: Datum) -> bool:
    """Two entries that share a title but say different things are both needed."""
    if first.title != second.title:
        return False
    if isinstance(first.body, Figure) and isinstance(second.body, Figure):
        return first.body.picture.svg() == second.body.picture.svg()
    return first.body == second.body


def _entries(entries: Sequence[Datum], measure: Measure) -> Iterator[Block]:
    """Short formulae go two abreast."""
    waiting: DisplayMaths | None = None
    for datum in entries:
        short = _short(datum, measure.column(2))
        if waiting:
            yield Columns(((waiting,), (short,))) if short else waiting
        elif short:
            waiting = short
            continue
        if not short:
            yield from _entry(datum, measure)
        waiting = None
    if waiting:
        yield waiting


def _titled(title: str, line: Line) -> Line:
    return replace(line, why=". ".join(filter(None, [title.rstrip(".") if line.why else title, line.why])))


def _short(datum: Datum, measure: Measure) -> DisplayMaths | None:
    if not isinstance(datum.body, Line):
        return None
    formula = working(_titled(datum.title, datum.body), measure)
    return formula if len(formula.rows) == 1 and formula.scale == 1 else None


def _entry(datum: Datum, measure: Measure) -> tuple[Block, ...]:
    body = datum.body
    if isinstance(body, Line):
        return content_blocks(_titled(datum.title, body), measure)
    if isinstance(body, Figure) and body.caption in ("", datum.title):
        # A chart is often overleaf from its topic's heading.
        caption = ". ".join(filter(None, [f"**{datum.topic.rstrip('.')}**", datum.title]))
        return content_blocks(replace(body, caption=caption), measure)
    if isinstance(body, Grid) and body.caption in ("", datum.title):
        return content_blocks(replace(body, caption=datum.title), measure)
    blocks = content_blocks(body, measure)
    if not datum.title:
        return blocks
    if blocks and isinstance(first := blocks[0], Paragraph):
        return (
            replace(first, text=inline(f"{datum.title.rstrip('.')}.") + plain(" ") + first.text),
            *blocks[1:],
        )
    return (Paragraph(inline(datum.title), keep_with_next=True), *blocks)


def answer_rows(solutions: Iterable[Question]) -> list[AnswerRow]:
    """The label, caption and answer of every box but the written ones."""
    return [
        (plain(answer.label), inline(answer.box.caption), key_text(answer.key))
        for question in solutions
        for answer in answers_in(question.blocks)
        if answer.key is not None and kind_of(answer.box).is_automatic
    ]


def answer_table(rows: Sequence[AnswerRow], measure: Measure, captions: bool = True) -> PrintedTable:
    headings = (plain("Box"), plain("Quantity"), plain("Answer"))
    kept = (0, 1, 2) if captions and any(caption for _, caption, _ in rows) else (0, 2)
    cells = [[row[column] for column in kept] for row in (headings, *rows)]
    return table(cells[0], cells[1:], measure, aligns=["left"] * len(kept))


def answers_in_brief(solutions: Iterable[Question], measure: Measure) -> tuple[Block, ...]:
    """A paragraph for each question, as a textbook gives them."""
    paragraphs = []
    for question in solutions:
        if rows := answer_rows([question]):
            entries = [
                plain(text_to_plain(label), bold=True) + plain("\N{NO-BREAK SPACE}") + answer
                for label, _, answer in rows
            ]
            paragraphs.append(Paragraph(listed(entries, ";\N{EN SPACE}", ";\N{EN SPACE}"), small=True))
    if len(paragraphs) <= _MOST_KEPT_WHOLE:
        paragraphs[:-1] = [replace(paragraph, keep_with_next=True) for paragraph in paragraphs[:-1]]
    return (Heading(plain("Numerical answers")), *paragraphs) if paragraphs else ()


def closing_answers(solutions: Iterable[Question], measure: Measure) -> tuple[Block, ...]:
    rows = answer_rows(solutions)
    return (
        (Heading(plain("Numerical answers")), replace(answer_table(rows, measure), breakable=len(rows) > 12))
        if rows
        else ()
    )

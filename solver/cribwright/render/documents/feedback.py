"""A candidate's feedback: what they typed, how it was read and marked, and the working that they missed.

It is made from that candidate's result alone, so nothing about copying can reach it.
"""

from collections.abc import Iterator
from dataclasses import replace

from cribwright.answers.kinds import kind_of
from cribwright.english import counted, joined
from cribwright.errors import CribwrightError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.follow_through.runs import Reworking
from cribwright.marker.results import BoxResult, CandidateResult, QuestionResult, Ruling
from cribwright.marker.sitting.mark_sitting import mark_candidate
from cribwright.render.document import Align, Block, Callout, Document, Heading, Items, Paragraph, Text, plain
from cribwright.render.documents.answers import key_text, marks_in_words, value_text
from cribwright.render.documents.covers import titled_document
from cribwright.render.documents.excerpts import Excerpts
from cribwright.render.documents.from_sitting import front_of, style_of
from cribwright.render.documents.questions import crib_blocks
from cribwright.render.layout.blocks import table
from cribwright.render.layout.measure import Measure
from cribwright.render.layout.quoting import in_a_cell, quotation, wrappable
from cribwright.render.markdown import inline
from cribwright.working.model.keys import Key

_SEE_BELOW = plain("see below", italic=True)
_NONE = plain("–")


def feedback_of(sitting: Sitting, candidate: Candidate, result: CandidateResult | None = None) -> Document:
    """`result` saves marking the candidate again."""
    result = result or mark_candidate(sitting, candidate.id)
    front, style = front_of(sitting, candidate), style_of(sitting, candidate)
    measure = Measure.of(style)
    blocks = list(_overview(result, measure))
    for issued, question in zip(sitting.papers.of(candidate.id), result.questions, strict=True):
        if question.attempted or question.marks:
            blocks += _question(issued, question, measure)
    return titled_document("feedback", "Feedback", front, blocks, style)


def _overview(result: CandidateResult, measure: Measure) -> Iterator[Block]:
    if result.absent:
        yield Paragraph(plain("No answers were received from you. If you sent some, tell the examiner."))
        return
    so_far = " so far" if result.pending else ""
    yield Paragraph(
        plain(f"Your mark{so_far}: {result.total:g} out of {result.out_of:g}", bold=True), centred=True
    )
    rows = [
        [*map(plain, (str(x.number), f"{x.marks:g} of {x.out_of:g}", _standing(x)))] for x in result.questions
    ]
    yield table([*map(plain, ("Question", "Marks", "In your total"))], rows, measure)
    if notes := list(_notes(result)):
        yield Paragraph(plain(" ".join(notes)), small=True)


def _standing(question: QuestionResult) -> str:
    if not (question.attempted or question.marks):
        return "not attempted"
    pending = f"; {marks_in_words(question.pending)} pending" if question.pending else ""
    return ("counted" if question.counted else "not counted") + pending


def _notes(result: CandidateResult) -> Iterator[str]:
    if any(question.attempted and not question.counted for question in result.questions):
        count = sum(question.counted for question in result.questions)
        yield f"Your total is that of your best {counted(count, 'question')}."
    if pending := [box.label for box in result.boxes() if box.verdict == "review"]:
        yield f"The examiner has still to mark {joined(pending)}."
        yield f"That could add up to {result.pending:g}." if result.pending else "Your total will not change."
    if any(box.verdict == "carried" for box in result.boxes()):
        yield "‘Carried’ means that your answer differs from ours, but follows from your own earlier answers."
    if result.attempts > 1:
        yield f"You handed in {result.attempts} times, and attempt {result.attempt} was marked."


def _question(issued: IssuedQuestion, question: QuestionResult, measure: Measure) -> Iterator[Block]:
    aside = f"{question.marks:g} of {marks_in_words(question.out_of)}"
    title = f"Question {question.number}: {issued.source.title}"
    yield Heading(plain(title), aside=aside if question.counted else f"{aside}, not counted")
    headings = ("Box", "You typed", "Read as", "Our answer", "Verdict", "Marks")
    aligns: tuple[Align, ...] = ("left", "left", "left", "left", "left", "right")
    yield table([*map(plain, headings)], [*map(_row, question.boxes)], measure, aligns=aligns)
    for box in question.boxes:
        if remarks := tuple(_remarks(box)):
            yield Callout(_named(box, remarks), "note")
    yield from _working(issued, question, measure)


def _named(box: BoxResult, remarks: tuple[Block, ...]) -> tuple[Block, ...]:
    """With the box's label and caption run in."""
    first, caption = remarks[0], box.key.box.caption
    assert isinstance(first, Paragraph)
    stop = " " if caption.endswith(("?", ":", ".")) else ". " * bool(caption)
    name = plain(box.label, bold=True) + plain("\N{EN SPACE}") + inline(caption) + plain(stop)
    return (replace(first, text=name + first.text), *remarks[1:])


def _row(box: BoxResult) -> list[Text]:
    is_written, is_given = not kind_of(box.key.box).is_automatic, bool(box.typed.strip())
    typed = None if is_written else in_a_cell(box.typed)
    return [
        plain(box.label),
        (typed or _SEE_BELOW) if is_given else _NONE,
        _reading(box) or _SEE_BELOW,
        plain("in words", italic=True) if is_written else _our_answer(box.key),
        plain(_verdict(box), bold=box.marks < box.out_of),
        plain(f"{'?' if box.verdict == 'review' else format(box.marks, 'g')}/{box.out_of:g}"),
    ]


def _our_answer(key: Key) -> Text:
    """A formula needs all the room that there is, so it goes without its symbol."""
    return value_text(key.value, key.box) if kind_of(key.box).is_formula else key_text(key)


def _reading(box: BoxResult) -> Text | None:
    """None if it is too long for the table."""
    if not box.reading:
        return (
            plain("not read", italic=True)
            if box.typed.strip() and kind_of(box.key.box).is_automatic
            else _NONE
        )
    if kind_of(box.key.box).is_formula and box.value and box.verdict != "review":
        return value_text(box.value, box.key.box) if in_a_cell(box.reading) else None
    return in_a_cell(box.reading)


def _verdict(box: BoxResult) -> str:
    if box.code is Ruling.VOID:
        return "voided"
    if box.verdict == "incorrect" and box.marks:
        return "in part"
    return "pending" if box.verdict == "review" else box.verdict


def _remarks(box: BoxResult) -> Iterator[Block]:
    """Whatever the table cannot say."""
    if box.typed.strip() and (not kind_of(box.key.box).is_automatic or not in_a_cell(box.typed)):
        first, *rest = quotation(box.typed) or (Paragraph(()),)
        yield Paragraph(plain("You typed: ", italic=True) + first.text)
        yield from rest
    if _reading(box) is None:
        yield Paragraph(plain("Read as: ", italic=True) + wrappable(box.reading))
    if box.verdict not in ("correct", "blank") or isinstance(box.code, Ruling):
        advice = plain(" ") + inline(box.diagnosis.advice) if box.diagnosis else ()
        yield Paragraph(wrappable(box.feedback) + advice)
    if box.key.scheme and box.verdict != "review" and box.marks < box.out_of:
        # With no points ticked, there is no telling which of them the marks were for.
        lead = "Points that you could have added:" if box.points else "A full answer draws on these points:"
        missed = [point for place, point in enumerate(box.key.scheme) if place not in box.points]
        if missed:
            yield Paragraph(plain(lead, italic=True), keep_with_next=True)
            yield Items(tuple((Paragraph(inline(point.text)),) for point in missed))


def _working(issued: IssuedQuestion, question: QuestionResult, measure: Measure) -> Iterator[Block]:
    astray = [
        box.label
        for box in question.boxes
        if kind_of(box.key.box).is_automatic and box.verdict in ("incorrect", "carried", "blank")
    ]
    if not astray:
        return
    try:
        is_sound = Reworking(issued.source.problem(), issued.inputs, issued.keys).reproduces_keys
        solution = issued.variant().solution(issued.number) if is_sound else None
    except CribwrightError:
        solution = None
    if solution is None:
        yield Paragraph(
            plain("The working cannot be shown here. Ask the examiner for your crib."), small=True
        )
    elif blocks := crib_blocks(Excerpts(solution).leading_to(astray), measure):
        yield Heading(plain(f"The working from {astray[0]}, with your paper’s numbers"), level=2)
        note = "Numbers go into formulae in SI units, unless a line names others."
        yield Paragraph(plain(note), small=True, keep_with_next=True)
        yield from blocks

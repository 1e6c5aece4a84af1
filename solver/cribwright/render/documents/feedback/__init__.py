"""A candidate's feedback: first what went wrong, and then how every answer was read and marked.

It is made from that candidate's result alone, so nothing about copying can reach it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cribwright.answers.kinds import kind_of
from cribwright.english import counted, joined
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.results import BoxResult, CandidateResult, QuestionResult, Ruling
from cribwright.marker.sitting.mark_sitting import mark_candidate
from cribwright.parallel import in_batches
from cribwright.render.document import (
    Align,
    Block,
    Columns,
    Document,
    Heading,
    Paragraph,
    Text,
    plain,
)
from cribwright.render.documents.answers import marks_in_words
from cribwright.render.documents.covers import titled_document
from cribwright.render.documents.feedback.given import (
    Crops,
    at_length,
    crops_of,
    is_written,
    name_of,
    our_answer,
    pictures,
    reading,
    remark,
)
from cribwright.render.documents.feedback.lost_marks import LostMarks, has_entry
from cribwright.render.documents.from_sitting import front_of, style_of
from cribwright.render.layout.blocks import table
from cribwright.render.layout.measure import Measure, word_widths
from cribwright.render.layout.quoting import in_a_cell

_NONE = plain("–")
_WIDEST_CELL = 11  # ems


def feedback_of(sitting: Sitting, candidate: Candidate, result: CandidateResult | None = None) -> Document:
    """`result` saves marking the candidate again."""
    result = result or mark_candidate(sitting, candidate.id)
    front, style = front_of(sitting, candidate), style_of(sitting, candidate).compact()
    measure, crops = Measure.of(style), crops_of(sitting, result)
    lost: list[Block] = []
    record: list[Block] = []
    for issued, question in zip(sitting.papers.of(candidate.id), result.questions, strict=True):
        if question.attempted or question.marks:
            if entries := list(LostMarks(issued, question, crops, measure).blocks()):
                lost += [_heading(issued, question), *entries]
            record += [_heading(issued, question), *_answers(question, crops, measure)]
    blocks = list(_overview(result, measure))
    for title, section in (("Where you lost marks", lost), ("All your answers", record)):
        blocks += [Heading(plain(title)), *section] if section else []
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


def _heading(issued: IssuedQuestion, question: QuestionResult) -> Heading:
    aside = f"{question.marks:g} of {marks_in_words(question.out_of)}"
    title = f"Question {question.number}: {issued.source.title}"
    return Heading(plain(title), 2, aside if question.counted else f"{aside}, not counted")


def _answers(question: QuestionResult, crops: Crops, measure: Measure) -> Iterator[Block]:
    headings = ("Box", "You gave", "Read as", "Our answer", "Verdict", "Marks")
    aligns: tuple[Align, ...] = ("left", "left", "left", "left", "left", "right")
    rows = table([*map(plain, headings)], [*map(_row, question.boxes)], measure, aligns=aligns)
    yield replace(rows, breakable=rows.breakable or len(rows.rows) > 14)
    yield from _as_scanned([box for box in question.boxes if not is_written(box)], crops, measure)
    explained = {box.label for box in question.boxes if has_entry(box)}
    for box in question.boxes:
        if box.label not in explained and (remarks := tuple(_remarks(box, explained, crops, measure))):
            yield from _named(box, remarks)


def _as_scanned(boxes: Sequence[BoxResult], crops: Crops, measure: Measure) -> Iterator[Block]:
    """Several abreast. A formula's box is long, and could not be read in a third of the width."""
    for are_long, most in ((False, 3), (True, 2)):
        abreast = most if measure.ems > 40 else 1
        chosen = (box for box in boxes if (kind_of(box.key.box).control == "line") is are_long)
        small = [x for box in chosen for x in pictures(box, crops, measure.column(abreast))]
        for row in in_batches(small, abreast):
            yield Columns((*((picture,) for picture in row), *[()] * (abreast - len(row))))


def _named(box: BoxResult, remarks: tuple[Block, ...]) -> Iterator[Block]:
    """In small type with the box's name run in, so that a remark does not look like an error."""
    for place, block in enumerate(remarks):
        if isinstance(block, Paragraph):
            name = () if place else name_of(box) + plain("\N{EM SPACE}")
            block = replace(block, text=name + block.text, small=True)
        yield block


def _row(box: BoxResult) -> list[Text]:
    elsewhere = plain("see above" if has_entry(box) else "see below", italic=True)
    typed = None if is_written(box) else in_a_cell(box.typed)
    return [
        plain(box.label),
        (typed or elsewhere) if box.typed.strip() else _NONE,
        read if (read := reading(box)) and not _is_wide(read) else elsewhere,
        elsewhere if _is_wide(ours := _ours(box)) else ours,
        plain(_verdict(box), bold=box.marks < box.out_of),
        plain(f"{'?' if box.verdict == 'review' else format(box.marks, '.3g')}/{box.out_of:.3g}"),
    ]


def _ours(box: BoxResult) -> Text:
    return plain("in words", italic=True) if is_written(box) else our_answer(box.key)


def _is_wide(cell: Text) -> bool:
    """A formula cannot wrap in its cell, so a long one would shrink the whole table."""
    return max(word_widths(cell), default=0) > _WIDEST_CELL


def _verdict(box: BoxResult) -> str:
    if box.code is Ruling.VOID:
        return "voided"
    if box.verdict == "incorrect" and box.marks:
        return "in part"
    return "pending" if box.verdict == "review" else box.verdict


def _remarks(box: BoxResult, explained: set[str], crops: Crops, measure: Measure) -> Iterator[Block]:
    """Whatever neither the table nor an entry has said."""
    if is_written(box):
        yield from pictures(box, crops, measure)
    yield from at_length(box, crops)
    for lead, cell in (("Read as: ", reading(box)), ("Our answer: ", _ours(box))):
        if cell and _is_wide(cell):
            yield Paragraph(plain(lead, italic=True) + cell)
    if box.verdict == "carried" and explained.intersection(box.began):
        return
    is_routine = box.verdict in ("correct", "blank") or (box.verdict == "review" and is_written(box))
    if not is_routine or (isinstance(box.code, Ruling) and box.verdict != "review"):
        yield Paragraph(remark(box))

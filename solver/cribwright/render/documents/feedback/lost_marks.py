"""One entry for each thing that went wrong in a question, with the working that puts it right."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from cribwright.english import joined
from cribwright.errors import CribwrightError
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.marker.follow_through.runs import Reworking
from cribwright.marker.results import BoxResult, QuestionResult, total
from cribwright.render.document import Block, Callout, Items, Paragraph, Part, Text, plain
from cribwright.render.documents.answers import marks_in_words
from cribwright.render.documents.feedback.excerpts import Excerpts
from cribwright.render.documents.feedback.given import (
    Crops,
    at_length,
    is_written,
    name_of,
    our_answer,
    pictures,
    reading,
    remark,
)
from cribwright.render.documents.questions import crib_blocks
from cribwright.render.layout.measure import Measure
from cribwright.render.layout.quoting import in_a_cell
from cribwright.render.markdown import inline
from cribwright.render.style import INDENT, INSET


def has_entry(box: BoxResult) -> bool:
    """It lost marks by a fault of its own, and not by being blank or by carrying an earlier error."""
    return box.marks < box.out_of and box.verdict not in ("review", "blank", "carried")


@dataclass
class LostMarks:
    issued: IssuedQuestion
    question: QuestionResult
    crops: Crops
    measure: Measure

    def blocks(self) -> Iterator[Block]:
        boxes = self.question.boxes
        for box in filter(has_entry, boxes):
            yield Callout(tuple(self._entry(box)), "note", name_of(box), _marks([box]))
            yield from self._working([box], box.slip.names if box.slip else ())
        if blanks := [box for box in boxes if box.verdict == "blank"]:
            labels = joined(box.label for box in blanks)
            yield Callout((), "note", plain("Left blank: ", bold=True) + plain(labels), _marks(blanks))
            yield from self._working(blanks, ())

    def _entry(self, box: BoxResult) -> Iterator[Block]:
        yield from pictures(box, self.crops, self.measure.less(INSET + 1))
        yield from at_length(box, self.crops)
        advice = plain(" ") + inline(box.diagnosis.advice) if box.diagnosis else ()
        yield Paragraph(_comparison(box) + remark(box) + advice)
        # With no points ticked, there is no telling which of them the marks were for.
        lead = "Points that you could have added:" if box.points else "A full answer draws on these points:"
        if missed := [point for place, point in enumerate(box.key.scheme) if place not in box.points]:
            yield Paragraph(plain(lead, italic=True), keep_with_next=True)
            yield Items(tuple((Paragraph(inline(point.text)),) for point in missed))
        if carried := [x for x in self.question.boxes if x.verdict == "carried" and box.label in x.began]:
            kept, out_of = total(x.marks for x in carried), total(x.out_of for x in carried)
            credit = "with full marks" if kept == out_of else f"keeping {kept:g} of {marks_in_words(out_of)}"
            labels = joined(x.label for x in carried)
            yield Paragraph(plain(f"Carried from this, {credit}: ", italic=True) + plain(f"{labels}."))

    def _working(self, boxes: Sequence[BoxResult], steps: Sequence[str]) -> Iterator[Block]:
        if self._excerpts is None:
            note = "The working cannot be shown here. Ask the examiner for your crib."
            yield Paragraph(plain(note), small=True)
            return
        excerpt = self._excerpts.leading_to([box.label for box in boxes], steps)
        if blocks := crib_blocks(excerpt, self.measure.less(INDENT), notes=False):
            yield Part("", blocks)

    @cached_property
    def _excerpts(self) -> Excerpts | None:
        """None if the working no longer gives the keys that the candidate was marked against."""
        issued = self.issued
        try:
            if Reworking(issued.source.problem(), issued.inputs, issued.keys).reproduces_keys:
                return Excerpts(issued.variant().solution(issued.number))
        except CribwrightError:
            pass
        return None


def _marks(boxes: Sequence[BoxResult]) -> str:
    return f"{total(box.marks for box in boxes):.3g}/{total(box.out_of for box in boxes):.3g}"


def _comparison(box: BoxResult) -> Text:
    if is_written(box):
        return ()
    given = reading(box) if box.reading else in_a_cell(box.typed)
    ours = our_answer(box.key) + plain(". ")
    return (
        plain("You gave ") + given + plain("; ours is ") + ours if given else plain("Our answer is ") + ours
    )

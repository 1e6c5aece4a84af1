"""What a candidate gave in a box, and how it was read."""

from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence

from cribwright.answers.kinds import kind_of
from cribwright.exam.attachments import attached, photograph_images
from cribwright.exam.scans.images import AnswerImage, answer_crops
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.messages import shown
from cribwright.marker.results import BoxResult, CandidateResult
from cribwright.render.document import Block, Image, Paragraph, Text, plain
from cribwright.render.documents.answers import key_text, value_text
from cribwright.render.layout.measure import Measure
from cribwright.render.layout.quoting import in_a_cell, quotation, wrappable
from cribwright.render.markdown import inline
from cribwright.working.model.keys import Key

Crops = Mapping[str, Sequence[AnswerImage]]  # by label: cut from a scanned script, or photographed


def crops_of(sitting: Sitting, result: CandidateResult) -> Crops:
    photographed = {x.label: photograph_images(sitting, x.typed) for x in result.boxes() if is_written(x)}
    return answer_crops(sitting, result.id) | {label: found for label, found in photographed.items() if found}


def is_written(box: BoxResult) -> bool:
    return not kind_of(box.key.box).is_automatic


def name_of(box: BoxResult) -> Text:
    caption = box.key.box.caption
    return plain(box.label, bold=True) + plain("\N{EN SPACE}" if caption else "") + inline(caption)


def our_answer(key: Key) -> Text:
    """A formula needs all the room that there is, so it goes without its symbol."""
    return value_text(key.value, key.box) if kind_of(key.box).is_formula else key_text(key)


def reading(box: BoxResult) -> Text | None:
    """Typeset, and in the box's unit, where it has a value. None if it is too long for a table or a line."""
    if not box.reading:
        return plain("not read", italic=True) if box.typed.strip() and not is_written(box) else plain("–")
    if len(box.reading) > 60 and kind_of(box.key.box).is_formula:
        return None
    if box.value is not None and not is_written(box):
        return value_text(box.value, box.key.box)
    return in_a_cell(box.reading)


def remark(box: BoxResult) -> Text:
    """The marker's words, in which the value that the candidate's own answers lead to is typeset."""
    if box.expected is not None:
        before, found, after = box.feedback.rpartition(f" leads to {shown(box.expected, box.key)}")
        if found:
            return wrappable(f"{before} leads to ") + value_text(box.expected, box.key.box) + wrappable(after)
    return wrappable(box.feedback)


def at_length(box: BoxResult, crops: Crops) -> Iterator[Block]:
    """Whatever is too long for a table."""
    text = _words(box, crops) if is_written(box) else "" if in_a_cell(box.typed) else box.typed
    if text.strip():
        first, *rest = quotation(text) or (Paragraph(()),)
        yield Paragraph(plain("You gave: ", italic=True) + first.text)
        yield from rest
    if reading(box) is None:
        yield Paragraph(plain("Read as: ", italic=True) + wrappable(box.reading))


def _words(box: BoxResult, crops: Crops) -> str:
    """Without what only stands for a picture that is printed."""
    if box.label not in crops:
        return box.typed
    given = attached(box.typed)
    return given.words if given.photographs else ""


def pictures(box: BoxResult, crops: Crops, measure: Measure) -> tuple[Image, ...]:
    """The box as it was scanned or photographed, at no more than its own size, over what it was read as."""
    images = []
    for crop in crops.get(box.label, ()):
        scale = min(1, measure.width / crop.width, 0.6 * measure.style.text_height / crop.height)
        width, height = round(scale * crop.width, 2), round(scale * crop.height, 2)
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
            f'viewBox="0 0 {width} {height}"><image width="{width}" height="{height}" '
            f'href="data:image/jpeg;base64,{b64encode(crop.read()).decode()}"/></svg>'
        )
        caption = plain(box.label, bold=True)
        if not is_written(box):
            read = reading(box) if box.reading else in_a_cell(box.typed)
            caption += plain(f"\N{EN SPACE}{crop.caption}{': ' if read else ''}") + (read or ())
        images.append(Image(svg, width, height, f"Your answer to {box.label}, as handed in", caption))
    return tuple(images)

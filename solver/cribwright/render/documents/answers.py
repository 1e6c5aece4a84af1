"""An answer as a paper asks for it, and as a crib gives it."""

import re
from collections.abc import Sequence

from cribwright.answers.kinds import kind_of
from cribwright.english import counted
from cribwright.latex import width_of
from cribwright.render.document import (
    AnswerBox,
    Block,
    Callout,
    Items,
    Maths,
    Paragraph,
    Span,
    Text,
    plain,
)
from cribwright.render.layout.measure import Measure
from cribwright.render.markdown import inline
from cribwright.render.style import RULING
from cribwright.working.model.blocks import Answer, Line
from cribwright.working.model.keys import Box, Key, Mistake
from cribwright.working.model.values import Value
from cribwright.working.units.number_format import FIGURES
from cribwright.working.units.parse import unit

_TALLEST_BOX = 0.72  # of the page's text
_ROW_OF_WRITING = 2.4  # ems, for each row of a matrix
_NARROWEST_FOR_ONE_LINE = 32  # ems: for a caption, a symbol, a box and a unit side by side
_RELATION = re.compile(r"[=<>]|\\[lg]eq?(?![a-z])")
_SHORT_OPTION = re.compile(r"(?:[^\W_]|[ ,;.()/+-]){1,48}")


def marks_in_words(marks: float) -> str:
    return counted(marks, "mark").replace(" ", "\N{NO-BREAK SPACE}")


def margin_marks(marks: float) -> str:
    return f"[{marks:g}]"


def answer_box(
    answer: Answer, measure: Measure, marks: str = "", share: str = "", typed: bool = True
) -> AnswerBox:
    """`marks` go in the margin. `share` is for a box that has only some of its part's marks.

    The hints suit a keyboard if the answer is `typed`, and otherwise a pen.
    """
    box = answer.box
    control = kind_of(box).control
    notes = [inline(hint) for hint in kind_of(box).hints(box, typed)]
    if share:
        notes.append(plain(share))
    caption = inline(box.caption)
    if notes:
        caption += plain(" (" if caption else "(") + listed(notes, "; ", "; ") + plain(")")
    if control == "options":
        return AnswerBox(answer.label, caption, marks, options=tuple(map(plain, box.options)))
    style = measure.style
    if box.sketch:
        return AnswerBox(answer.label, caption, marks, clear=min(100, 52 + 6 * box.marks))
    if control == "text":
        most = int(_TALLEST_BOX * style.text_height / (RULING * style.em))
        return AnswerBox(answer.label, caption, marks, lines=min(most, round(2 + 1.5 * box.marks)))
    is_named = box.symbol and not kind_of(box).is_statement
    symbol, written_unit = _legible(f"{box.symbol} =").latex if is_named else "", unit(box.unit).latex
    is_cramped = measure.ems < _NARROWEST_FOR_ONE_LINE or width_of(symbol) > 8 or width_of(written_unit) > 4.4
    if not typed and (rows := kind_of(box).rows(box)) > 1:
        clear = round(
            min(_ROW_OF_WRITING * rows + 0.6, _TALLEST_BOX * style.text_height / style.em) * style.em, 1
        )
        return AnswerBox(answer.label, caption, marks, symbol, written_unit, clear=clear)
    return AnswerBox(answer.label, caption, marks, symbol, written_unit, wide=control == "line" or is_cramped)


def listed(items: Sequence[Text], last: str = " and ", between: str = ", ") -> Text:
    text = items[0]
    for index, item in enumerate(items[1:], 2):
        text += plain(last if index == len(items) else between) + item
    return text


def _legible(latex: str) -> Maths:
    """An answer's fractions and matrices are set at full size, even in a line of text."""
    return Maths(rf"\displaystyle {latex}" if r"\frac" in latex or r"\begin" in latex else latex)


def value_text(value: Value, box: Box) -> Text:
    """A number in the box's unit, an option, or a formula in the notation that is typed."""
    latex = kind_of(box).latex(value, box)
    return (
        _legible(latex)
        if latex
        else Span(kind_of(box).text(value, box, FIGURES), code=kind_of(box).is_formula),
    )


def _subject(key: Key) -> str:
    """The symbol to put before the answer. A range or an equation is a statement already."""
    return "" if _RELATION.search(key.latex) else key.box.symbol


def key_text(key: Key) -> Text:
    """The answer with its symbol, for a list of answers."""
    if not key.latex:
        return value_text(key.value, key.box)
    return (_legible(f"{_subject(key)} = {key.latex}" if _subject(key) else key.latex),)


def stated_answer(key: Key) -> Line | None:
    """The answer, double-underlined, where no line of working ends in it."""
    if key.latex:
        return Line(((_subject(key),) if _subject(key) else (), (key.latex,)), final=True)
    if _SHORT_OPTION.fullmatch(option := key.text):
        return Line(((r"\text{Answer:}",), (rf"\text{{{option}}}",)), relation=r"\;", final=True)
    return None


def marking_note(label: str, key: Key) -> Callout:
    """What earns the marks, and the usual ways of losing them."""
    box = key.box
    title = plain(label, bold=True) + plain("\N{EN SPACE}") + inline(box.caption)
    if not kind_of(box).is_automatic:
        title += plain(" (mark scheme)" if box.caption else "Mark scheme")
        if sum(point.marks for point in key.scheme) > box.marks + 1e-9:
            title += plain(f": at most {marks_in_words(box.marks)} in all")
    else:
        colon = " " if box.caption.endswith(("?", ":", ".")) else ": "
        title += plain(colon if box.caption else "") + accepted(key)
    blocks: list[Block] = []
    if key.scheme:
        blocks.append(scheme_items(key))
    if key.mistakes:
        heading = "Usual mistake" if len(key.mistakes) == 1 else "Usual mistakes"
        blocks.append(Paragraph(plain(heading, italic=True), keep_with_next=True))
        blocks.append(Items(tuple((Paragraph(_mistake(mistake, box)),) for mistake in key.mistakes)))
    return Callout(tuple(blocks), "note", title, margin_marks(box.marks))


def scheme_items(key: Key) -> Items:
    points = (inline(p.text) + plain(f" ({marks_in_words(p.marks)})", italic=True) for p in key.scheme)
    return Items(tuple((Paragraph(point),) for point in points))


def accepted(key: Key) -> Text:
    answer = (_legible(key.latex),) if key.latex else value_text(key.value, key.box)
    text = listed([answer, *(value_text(other, key.box) for other in key.also)], last=" or ")
    conditions = [inline(words) for words in kind_of(key.box).conditions(key)]
    return listed([text, *conditions], ", ")


def _mistake(mistake: Mistake, box: Box) -> Text:
    credit = f" ({marks_in_words(mistake.marks)})" if mistake.marks else ""
    return value_text(mistake.value, box) + plain(credit, italic=True) + plain(": ") + inline(mistake.advice)

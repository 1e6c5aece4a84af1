"""An answer as a paper asks for it, and as a crib gives it."""

import re

from cribwright.render.blocks import working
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
from cribwright.render.markdown import inline
from cribwright.render.maths.symbols import SYMBOLS
from cribwright.render.measure import Measure
from cribwright.render.style import NORMAL_PRINT
from cribwright.working.content import Answer, Line
from cribwright.working.keys import Box, Key, Mistake
from cribwright.working.numbers import number_latex, with_unit_latex
from cribwright.working.units import unit

_LINES_PER_MARK = 2
_LONGEST_UNDERLINED_OPTION = 32


def marks_in_words(marks: float) -> str:
    return f"{marks:g} mark" if marks == 1 else f"{marks:g} marks"


def margin_marks(marks: float) -> str:
    return f"[{marks:g}]"


def answer_box(answer: Answer, measure: Measure, marks: str = "") -> AnswerBox:
    box = answer.box
    caption = inline(box.caption)
    if box.kind == "choice":
        return AnswerBox(
            answer.label,
            _with_note(caption, plain("tick one")),
            marks,
            options=tuple(map(plain, box.options)),
        )
    if box.kind == "written":
        most = 20 * NORMAL_PRINT / measure.style.font_size  # a box must fit on one page
        return AnswerBox(
            answer.label, caption, marks, lines=round(min(most, max(3, _LINES_PER_MARK * box.marks + 1)))
        )
    if box.variables:
        caption = _with_note(
            caption, plain("in terms of ") + listed([(Maths(_variable(v)),) for v in box.variables])
        )
    symbol = f"{box.symbol} =" if box.symbol else ""
    return AnswerBox(answer.label, caption, marks, symbol, unit(box.unit).latex, wide=box.kind == "symbolic")


def _with_note(caption: Text, note: Text) -> Text:
    return caption + plain(", ") + note if caption else plain("Answer, ") + note


def listed(items: list[Text], last: str = " and ") -> Text:
    text = items[0]
    for index, item in enumerate(items[1:], 2):
        text += plain(last if index == len(items) else ", ") + item
    return text


def _variable(name: str) -> str:
    """`omega_s`, as a candidate types it, in LaTeX."""
    name = re.sub(r"(?<=[^\W\d_])(\d+)$", r"_\1", name) if "_" not in name else name
    base, *below = (
        rf"\{word} "
        if word in SYMBOLS and SYMBOLS[word].role == "letter"
        else word
        if len(word) == 1
        else rf"\mathrm{{{word}}}"
        for word in name.split("_")
    )
    return f"{base}_{{{','.join(below)}}}" if below else base


def value_text(value: float | str, box: Box) -> Text:
    """A number in the box's unit, an option, or a formula as it is typed."""
    if isinstance(value, str):
        return (Span(value, code=box.kind == "symbolic"),)
    return (Maths(_with_unit(number_latex(value), box)),)


def _with_unit(number: str, box: Box) -> str:
    return with_unit_latex(number, unit(box.unit))


def key_text(key: Key) -> Text:
    """The answer with its symbol, for a list of answers."""
    if not key.latex:
        return value_text(key.value, key.box)
    return (Maths(f"{key.box.symbol} = {key.latex}" if key.box.symbol else key.latex),)


def stated_answer(key: Key, measure: Measure) -> tuple[Block, ...]:
    """The answer, double-underlined, where no line of working ends in it."""
    if key.latex:
        sides = ((key.box.symbol,), (key.latex,)) if key.box.symbol else ((key.latex,),)
    elif key.box.kind == "choice" and re.fullmatch(
        rf"[\w ,.()/+-]{{1,{_LONGEST_UNDERLINED_OPTION}}}", str(key.value)
    ):
        sides = ((r"\text{" + str(key.value).replace("_", r"\_") + "}",),)
    else:
        return ()
    return (working(Line(sides, final=True), measure),)


def marking_note(label: str, key: Key) -> Callout:
    """What earns the marks, and the usual ways of losing them."""
    box = key.box
    title = plain(label, bold=True) + plain("\N{EN SPACE}") + inline(box.caption)
    if box.kind == "written":
        title += plain(": mark scheme" if box.caption else "Mark scheme")
    else:
        title += plain(": " if box.caption else "") + _accepted(key)
    blocks: list[Block] = []
    if key.scheme:
        points = (inline(p.text) + plain(f" ({_unbroken(p.marks)})", italic=True) for p in key.scheme)
        blocks.append(Items(tuple((Paragraph(point),) for point in points)))
    if key.mistakes:
        heading = "Usual mistake" if len(key.mistakes) == 1 else "Usual mistakes"
        blocks.append(Paragraph(plain(heading, italic=True), keep_with_next=True))
        blocks.append(Items(tuple((Paragraph(_mistake(mistake, box)),) for mistake in key.mistakes)))
    return Callout(tuple(blocks), "note", title, margin_marks(box.marks))


def _unbroken(marks: float) -> str:
    return marks_in_words(marks).replace(" ", "\N{NO-BREAK SPACE}")


def _accepted(key: Key) -> Text:
    answer = (Maths(key.latex),) if key.latex else value_text(key.value, key.box)
    text = listed([answer, *(value_text(other, key.box) for other in key.also)], last=" or ")
    if key.box.kind == "symbolic":
        return text + plain(", or any equivalent form")
    limits: list[Text] = []
    if key.box.kind == "numeric" and key.rel_tol:
        limits.append(plain(f"{100 * key.rel_tol:.3g}%"))
    if key.box.kind == "numeric" and key.abs_tol:
        limits.append((Maths(_with_unit(number_latex(float(f"{key.abs_tol:.3g}")), key.box)),))
    if limits:
        text += plain(", within ") + listed(limits, last=" or ")
    if key.significant_figures:
        text += plain(f", to {key.significant_figures} significant figures")
    return text + plain(", of either sign" if key.ignore_sign else "")


def _mistake(mistake: Mistake, box: Box) -> Text:
    credit = f" ({_unbroken(mistake.marks)})" if mistake.marks else ""
    return value_text(mistake.value, box) + plain(credit, italic=True) + plain(": ") + inline(mistake.advice)

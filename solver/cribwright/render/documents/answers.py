"""An answer as a paper asks for it, and as a crib gives it."""

import re
from collections.abc import Sequence

from cribwright.answers.reading.formula_latex import formula_latex, is_spelt_out, name_latex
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
from cribwright.render.layout.blocks import working
from cribwright.render.layout.measure import Measure
from cribwright.render.markdown import inline
from cribwright.working.model.blocks import Answer, Line
from cribwright.working.model.keys import Box, Key, Mistake
from cribwright.working.units.number_format import number_latex, with_unit_latex
from cribwright.working.units.parse import unit

_MOST_LINES = 24
_NARROWEST_FOR_ONE_LINE = 32  # ems: for a caption, a symbol, a box and a unit side by side
_SHORT_OPTION = re.compile(r"(?:[^\W_]|[ ,.()/+-]){1,32}")


def marks_in_words(marks: float) -> str:
    return counted(marks, "mark").replace(" ", "\N{NO-BREAK SPACE}")


def margin_marks(marks: float) -> str:
    return f"[{marks:g}]"


def answer_box(answer: Answer, measure: Measure, marks: str = "", share: str = "") -> AnswerBox:
    """`marks` go in the margin. `share` is for a box that has only some of its part's marks."""
    box = answer.box
    notes = [plain("tick one")] if box.kind == "choice" else []
    if box.variables:
        notes.append(plain("in terms of ") + listed([(Maths(x),) for x in _symbols(box).values()]))
    if spelt := [(Span(name, code=True),) for name in box.variables if is_spelt_out(name)]:
        notes.append(plain("type ") + listed(spelt))
    if share:
        notes.append(plain(share))
    caption = inline(box.caption)
    if notes:
        caption += plain(" (" if caption else "(") + listed(notes, "; ", "; ") + plain(")")
    if box.kind == "choice":
        return AnswerBox(answer.label, caption, marks, options=tuple(map(plain, box.options)))
    if box.sketch:
        return AnswerBox(answer.label, caption, marks, clear=min(125, 70 + 6 * box.marks))
    if box.kind == "written":
        return AnswerBox(answer.label, caption, marks, lines=min(_MOST_LINES, round(2 + 1.5 * box.marks)))
    symbol, written_unit = _legible(f"{box.symbol} =").latex if box.symbol else "", unit(box.unit).latex
    is_cramped = measure.ems < _NARROWEST_FOR_ONE_LINE or width_of(symbol) > 8 or width_of(written_unit) > 4.4
    return AnswerBox(
        answer.label, caption, marks, symbol, written_unit, wide=box.kind == "symbolic" or is_cramped
    )


def _symbols(box: Box) -> dict[str, str]:
    """The LaTeX of each variable, by its typed name."""
    return dict(zip(box.variables, box.variable_symbols or map(name_latex, box.variables), strict=True))


def listed(items: Sequence[Text], last: str = " and ", between: str = ", ") -> Text:
    text = items[0]
    for index, item in enumerate(items[1:], 2):
        text += plain(last if index == len(items) else between) + item
    return text


def _legible(latex: str) -> Maths:
    """An answer's fractions are set at full size, even in a line of text."""
    return Maths(rf"\displaystyle {latex}" if r"\frac" in latex else latex)


def value_text(value: float | str, box: Box) -> Text:
    """A number in the box's unit, an option, or a formula in the notation that is typed."""
    if isinstance(value, str):
        latex = formula_latex(value, _symbols(box)) if box.kind == "symbolic" else None
        return (_legible(latex) if latex else Span(value, code=box.kind == "symbolic"),)
    return (Maths(_with_unit(number_latex(value), box)),)


def _with_unit(number: str, box: Box) -> str:
    return with_unit_latex(number, unit(box.unit))


def key_text(key: Key) -> Text:
    """The answer with its symbol, for a list of answers."""
    if not key.latex:
        return value_text(key.value, key.box)
    return (_legible(f"{key.box.symbol} = {key.latex}" if key.box.symbol else key.latex),)


def stated_answer(key: Key, measure: Measure) -> tuple[Block, ...]:
    """The answer, double-underlined, where no line of working ends in it."""
    if key.latex:
        return (
            working(Line(((key.box.symbol,) if key.box.symbol else (), (key.latex,)), final=True), measure),
        )
    if key.box.kind == "choice" and _SHORT_OPTION.fullmatch(option := str(key.value)):
        line = Line(((r"\text{Answer:}",), (rf"\text{{{option}}}",)), relation=r"\;", final=True)
        return (working(line, measure),)
    return ()


def marking_note(label: str, key: Key) -> Callout:
    """What earns the marks, and the usual ways of losing them."""
    box = key.box
    title = plain(label, bold=True) + plain("\N{EN SPACE}") + inline(box.caption)
    if box.kind == "written":
        title += plain(" (mark scheme)" if box.caption else "Mark scheme")
        if sum(point.marks for point in key.scheme) > box.marks + 1e-9:
            title += plain(f": at most {marks_in_words(box.marks)} in all")
    else:
        colon = " " if box.caption.endswith(("?", ":", ".")) else ": "
        title += plain(colon if box.caption else "") + _accepted(key)
    blocks: list[Block] = []
    if key.scheme:
        points = (inline(p.text) + plain(f" ({marks_in_words(p.marks)})", italic=True) for p in key.scheme)
        blocks.append(Items(tuple((Paragraph(point),) for point in points)))
    if key.mistakes:
        heading = "Usual mistake" if len(key.mistakes) == 1 else "Usual mistakes"
        blocks.append(Paragraph(plain(heading, italic=True), keep_with_next=True))
        blocks.append(Items(tuple((Paragraph(_mistake(mistake, box)),) for mistake in key.mistakes)))
    return Callout(tuple(blocks), "note", title, margin_marks(box.marks))


def _accepted(key: Key) -> Text:
    answer = (_legible(key.latex),) if key.latex else value_text(key.value, key.box)
    text = listed([answer, *(value_text(other, key.box) for other in key.also)], last=" or ")
    if key.box.kind == "symbolic":
        return text + plain(", or any equivalent form")
    limits: list[Text] = []
    if key.box.kind == "numeric" and key.rel_tol:
        limits.append(plain(f"{100 * key.rel_tol:.3g}%"))
    if key.box.kind == "numeric" and key.abs_tol:
        limits.append((Maths(_with_unit(number_latex(float(f"{key.abs_tol:.3g}")), key.box)),))
    if limits:
        text += plain(", within\N{NO-BREAK SPACE}") + listed(limits, last=" or ")
    if key.significant_figures:
        text += plain(f", to {key.significant_figures} significant figures")
    if key.unit_required and key.box.unit:
        text += plain(", with its unit")
    return text + plain(", of either sign" if key.ignore_sign else "")


def _mistake(mistake: Mistake, box: Box) -> Text:
    credit = f" ({marks_in_words(mistake.marks)})" if mistake.marks else ""
    return value_text(mistake.value, box) + plain(credit, italic=True) + plain(": ") + inline(mistake.advice)

"""What differs between the places that HTML goes to: how maths, figures and styles are written."""

import re
from base64 import b64encode
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from markupsafe import Markup, escape

from cribwright.latex import to_mathml, width_of
from cribwright.latex.parser import parse
from cribwright.render.document import (
    AnswerBox,
    Columns,
    Heading,
    Image,
    Inline,
    LineBreak,
    Maths,
    PrintedTable,
    Row,
    Text,
)

FigureHook = Callable[[Image], str]
ControlHook = Callable[[AnswerBox], str | None]

FORMULA = re.compile(r'<span class="formula" data-latex="([^"]*)">.*?</span><!--/-->', re.DOTALL)

_FORMULA = Markup('<span class="formula" data-latex="{}">{}</span><!--/-->')
# A browser may break a line on either side of a formula, even before a comma.
_PUNCTUATED = re.compile(r'(\(?)(?<!">)(<math\b(?:(?!</math>).)*</math>)([,.;:?!)]*)')
_PHONE_LINE = 15  # ems
_MATHS_OPENING = re.compile(r"(?<=\\)(?=[(\[])|(?<=\$)(?=\$)")
_NOTE = "margin:0.6em 0;padding:0.3em 0.9em;background-color:#f2f2f2"
_INLINE_STYLES = {
    "aside": "font-weight:normal",
    "blank": "display:inline-block;width:9em;height:1.6em;border:1px solid;vertical-align:middle",
    "callout-note": _NOTE,
    "callout-question": "margin:0.6em 0;padding-left:0.9em;border-left:3px solid #9e9e9e",
    "callout-warning": f"{_NOTE};border:1px solid",
    "caption": "text-align:center",
    "cell": "padding:0.2em 0.6em",
    "center": "text-align:center",
    "centred": "text-align:center",
    "data": "margin:0 auto 1em;border-collapse:collapse;border-top:1px solid;border-bottom:1px solid",
    "data-table": "overflow-x:auto",
    "display": "margin:0.3em 0 0.8em 1.5em;overflow-x:auto;overflow-y:hidden",
    "figure": "text-align:center",
    "head": "border-bottom:1px solid",
    "left": "text-align:left",
    "option": "display:block",
    "part-body": "margin-left:2em",
    "part-label": "float:left",
    "picture": "max-width:100%;height:auto",
    "right": "text-align:right",
    "rows": "display:inline-block",
    "shaded": "background-color:#e0e0e0",
    "tag": "margin-left:2em",
}


def data_address(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def embedded(image: Image) -> str:
    """In an <img>, an SVG can run no script and fetch nothing."""
    return data_address(image.svg.encode(), "image/svg+xml")


def box_id(label: str) -> str:
    """The id of the element that holds a box's label and caption, for a control's aria-labelledby."""
    return "name-" + re.sub(r"[^A-Za-z0-9]", lambda found: f"-{ord(found[0]):x}-", label)


@dataclass(frozen=True)
class Web:
    """MathML, and classes for blocks.css: no style attribute and no script."""

    figure: FigureHook = embedded
    control_hook: ControlHook | None = None
    top_heading: int = 2

    def look(self, *names: object) -> Markup:
        """The attribute that gives an element these looks. A name that is empty or false is left out."""
        chosen = " ".join(str(name) for name in names if name)
        return Markup(' class="{}"').format(chosen) if chosen else Markup()

    def scaled(self, scale: float) -> Markup:
        """A screen scrolls what a page must shrink."""
        return Markup()

    def columns(self, table: PrintedTable) -> Markup:
        return Markup()

    def height(self, mm: float) -> Markup:
        return Markup()

    def share(self, columns: Columns, place: int) -> Markup:
        return Markup()

    def rank(self, heading: Heading) -> int:
        return min(6, self.top_heading + heading.level - 1)

    def control(self, box: AnswerBox) -> Markup | None:
        control = self.control_hook(box) if self.control_hook else None
        return None if control is None else Markup(control)

    def box_id(self, box: AnswerBox) -> str:
        return box_id(box.label)

    def text(self, text: Text) -> Markup:
        html = Markup().join(map(self._run, text))
        return Markup(_PUNCTUATED.sub(_unbroken, html))

    def maths(self, latex: str) -> Markup:
        formula = Markup(to_mathml(latex))
        if width_of(latex, display=False) > _PHONE_LINE:
            return Markup('<span class="long-formula">{}</span>').format(formula)
        return formula

    def rows(self, rows: Sequence[Row]) -> Markup:
        line = Markup('<span class="row"><span class="side">{}</span><span class="side">{}{}</span></span>')
        return Markup("\n").join(
            line.format(
                _displayed(row.left),
                # The empty groups keep the space on each side of a relation.
                _displayed(row.right and f"{{}}{row.right}{'{}' if row.answer else ''}"),
                _displayed(row.answer, ' class="final"'),
            )
            for row in rows
        )

    def _words(self, words: str) -> Markup:
        return escape(words)

    def _run(self, run: Inline) -> Markup:
        if isinstance(run, LineBreak):
            return Markup("<br>")
        if isinstance(run, Maths):
            return self.maths(run.latex)
        html = self._words(run.text)
        for applies, tag in ((run.code, "code"), (run.bold, "strong"), (run.italic, "em")):
            html = Markup(f"<{tag}>{html}</{tag}>") if applies else html
        return html


class Platform(Web):
    """LaTeX for a learning platform's own MathJax, and a little inline style in place of a stylesheet."""

    def look(self, *names: object) -> Markup:
        style = ";".join(
            _INLINE_STYLES[name] for name in map(str, filter(None, names)) if name in _INLINE_STYLES
        )
        return Markup(f' style="{style}"' if style else "")

    def box_id(self, box: AnswerBox) -> str:
        """None, since several questions may share a page."""
        return ""

    def maths(self, latex: str) -> Markup:
        parse(latex)  # an unknown command is an error here, and not in front of a student
        return escape(rf"\({latex}\)")

    def rows(self, rows: Sequence[Row]) -> Markup:
        return self.maths(_as_one_formula(rows))

    def _words(self, words: str) -> Markup:
        """A word joiner stops MathJax from reading prose as the start of a formula."""
        return escape(_MATHS_OPENING.sub("\N{WORD JOINER}", words))


def _unbroken(formula: re.Match[str]) -> str:
    return f'<span class="unbroken">{formula[0]}</span>' if formula[1] or formula[3] else formula[0]


def _displayed(latex: str, attributes: str = "") -> Markup:
    if not latex:
        return Markup()
    return Markup(to_mathml(latex).replace("<math", f'<math displaystyle="true"{attributes}', 1))


class Printable(Web):
    """A whole document. Each formula keeps its LaTeX, from which it is set again for printing."""

    def scaled(self, scale: float) -> Markup:
        return Markup(f' style="font-size: {scale:g}em"' if scale != 1 else "")

    def columns(self, table: PrintedTable) -> Markup:
        columns = "".join(f'<col style="width: {width:g}mm">' for width in table.widths)
        return Markup(f"<colgroup>{columns}</colgroup>")

    def height(self, mm: float) -> Markup:
        return Markup(f' style="height: {mm:g}mm"' if mm else "")

    def share(self, columns: Columns, place: int) -> Markup:
        shares = columns.shares
        return Markup(f' style="width: {shares[place] / sum(shares):.1%}"' if shares else "")

    def maths(self, latex: str) -> Markup:
        return _FORMULA.format(latex, super().maths(latex))

    def rows(self, rows: Sequence[Row]) -> Markup:
        return _FORMULA.format(_as_one_formula(rows), super().rows(rows))


def _as_one_formula(rows: Sequence[Row]) -> str:
    joint = " &" if len(rows) > 1 else " "
    lines = r" \\ {}".join(
        f"{row.left}{joint}{row.right}" + (row.answer and rf" \underline{{\underline{{{row.answer}}}}}")
        for row in rows
    )
    return r"\displaystyle " + (rf"\begin{{aligned}} {lines} \end{{aligned}}" if len(rows) > 1 else lines)

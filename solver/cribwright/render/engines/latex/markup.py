"""A document's blocks as the commands and environments of cribwright.sty."""

import re
from collections.abc import Iterable, Sequence
from textwrap import indent

from cribwright.render.document import (
    LEAST_SPARE,
    AnswerBox,
    Block,
    Callout,
    Columns,
    DisplayMaths,
    Heading,
    Image,
    Inline,
    Items,
    LineBreak,
    Maths,
    PageBreak,
    Paragraph,
    Part,
    PrintedTable,
    Row,
    Text,
    WorkingSpace,
)
from cribwright.render.engines.latex.maths import Formulae
from cribwright.render.engines.latex.text import Pictures
from cribwright.render.layout.page_breaks import stays_with

_HEADINGS = ("mainheading", "subheading", "minorheading")
_CALLOUTS = {"question": "questiontext", "note": "markingnote", "warning": "warningnote"}
_SOURCE_WIDTH = 88
_WORD = re.compile(r"(?:\\.|\$(?:\\.|[^$\\])*\$|\{ |[^ ])+")


class Writer:
    """Writes one document, and gathers the pictures that it needs."""

    def __init__(self) -> None:
        self.pictures = Pictures()
        self._formulae = Formulae(self.pictures.text)

    def body(self, blocks: Sequence[Block], boxed: bool = False) -> str:
        """`boxed` blocks are inside a callout or a column, where a table cannot run over the page."""
        written = []
        for block, following in zip(blocks, [*blocks[1:], None], strict=False):
            stays = stays_with(block, following) and not isinstance(block, Heading)
            ends_box = boxed and following is None
            written.append(self._block(block, boxed) + ("\n\\staywithnext" if stays and not ends_box else ""))
        return "\n\n".join(written)

    def _block(self, block: Block, boxed: bool) -> str:
        words = self.pictures.text
        match block:
            case Heading(text, level, aside):
                return _command(_HEADINGS[level - 1], self._text(text, bold=True), option=words(aside))
            case Paragraph(text, marks, centred, small):
                line = _wrapped(self._text(text)) + self._marks(marks)
                line = _command("smallprint", line) if small else line
                return _command("centred", line) if centred else line
            case Items(items, start):
                labels = [r"\item" if start is None else rf"\item[{start + n}.]" for n in range(len(items))]
                entries = (
                    f"{label} {_guarded(self.body(item, boxed))}"
                    for label, item in zip(labels, items, strict=True)
                )
                return _environment("points", "\n".join(entries))
            case PrintedTable():
                return self._table(block, block.breakable and not boxed)
            case Image(svg, width, _, _, caption):
                path = self.pictures.picture(svg.encode())
                figure = _command("examfigure", f"{width:g}mm", path, self._text(caption))
                return _environment("floating", figure) if block.floats and not boxed else figure
            case DisplayMaths(rows, reason, tag):
                formula = " \\\\\n".join(map(self._row, rows))
                lines = _environment("working", formula, _option(words(tag)))
                lines += block.marks and "\n" + _command(
                    "workingmarks", words(block.marks), f"{block.depth:g}em"
                )
                return f"{_command('reason', self._text(reason))}\n{lines}" if reason else lines
            case Callout():
                return _environment(_CALLOUTS[block.tone], self.body(block.contents, boxed=True))
            case WorkingSpace(caption, _, height):
                spare = _command("sparespace", words(caption), f"{LEAST_SPARE}mm")
                return _command("workingspace", words(caption), f"{height:g}mm") * bool(height) + spare
            case Part(label, blocks):
                return _environment("exampart", self.body(blocks, boxed), f"{{{words(label)}}}")
            case AnswerBox():
                return self._answer_box(block)
            case Columns(columns, shares) if shares:
                entries = (
                    _command("sharecolumn", f"{share / sum(shares):.4f}", self.body(column, boxed=True))
                    for column, share in zip(columns, shares, strict=True)
                )
                return _environment("unequalcolumns", "\n".join(entries))
            case Columns(columns):
                count = f"{{{len(columns)}}}"
                inside = "\n\\nextcolumn\n".join(self.body(column, boxed=True) for column in columns)
                return _environment("sidebyside", inside, count)
            case PageBreak():
                return r"\clearpage"

    def _table(self, table: PrintedTable, long: bool) -> str:
        def line(cells: Iterable[Text]) -> str:
            return _guarded(" & ".join(map(self._text, cells))) + r" \\"

        columns = "".join(
            f"{side[0].upper()}{{{width:g}mm}}"
            for side, width in zip(table.aligns, table.widths, strict=True)
        )
        lines = [r"\toprule", *([line(table.headings), r"\midrule"] if table.headings else [])]
        if long:
            lines = [r"\tablecaption", *lines, r"\endfirsthead", *lines, r"\endhead"]
        for index, row in enumerate(table.rows):
            lines.append((r"\shadedrow " if index == table.marked_row else "") + line(row))
        arguments = (
            f"[{table.scale:g}]" * (table.scale != 1) + f"{{{self._text(table.caption)}}}{{{columns}}}"
        )
        return _environment(
            "longdatatable" if long else "datatable", "\n".join([*lines, r"\bottomrule"]), arguments
        )

    def _answer_box(self, box: AnswerBox) -> str:
        name = (self.pictures.text(box.label, bold=True), self._text(box.caption))
        marks = self.pictures.text(box.marks)
        sides = (self._maths(box.symbol), self._maths(box.unit))
        match box.shape:
            case "choice":
                options = "".join(f"\n  {_command('option', self._text(option))}" for option in box.options)
                return _command("choicebox", *name, marks, options)
            case "sketch" if any(sides):
                return _command("tallanswerbox", *name, marks, *sides, f"{box.clear:g}mm")
            case "sketch":
                return _command("sketchbox", *name, marks, f"{box.clear:g}mm")
            case "written":
                return _command("writingbox", *name, marks, str(box.lines))
        return _command("wideanswerbox" if box.shape == "wide" else "answerbox", *name, marks, *sides)

    def _row(self, row: Row) -> str:
        left, right, answer = (
            self._formulae.rewrite(side) if side else "" for side in (row.left, row.right, row.answer)
        )
        return _guarded(f"{left} &{right}".lstrip()) + (answer and " " + _command("finalanswer", answer))

    def _marks(self, marks: str) -> str:
        return marks and _command("marginmarks", self.pictures.text(marks))

    def _maths(self, latex: str) -> str:
        return latex and f"${self._formulae.rewrite(latex) or '{}'}$"

    def _text(self, text: Text, bold: bool = False) -> str:
        return "".join(self._run(run, bold) for run in text)

    def _run(self, run: Inline, bold: bool) -> str:
        if isinstance(run, LineBreak):
            return r"\nextline{}"
        if isinstance(run, Maths):
            return self._maths(run.latex)
        latex = self.pictures.text(run.text, bold or run.bold, run.italic)
        for applies, name in ((run.code, "texttt"), (run.bold, "textbf"), (run.italic, "textit")):
            latex = _command(name, latex) if applies else latex
        return latex


def _command(name: str, *arguments: str, option: str = "") -> str:
    return f"\\{name}{_option(option)}" + "".join(f"{{{argument}}}" for argument in arguments)


def _option(latex: str) -> str:
    return f"[{{{latex}}}]" if "]" in latex else latex and f"[{latex}]"


def _guarded(latex: str) -> str:
    """So that the command before it cannot take an opening bracket or a star as its own."""
    return "{}" + latex if latex.lstrip().startswith(("[", "(", "*")) else latex


def _wrapped(paragraph: str) -> str:
    """In lines short enough to edit, none of which ends inside a formula."""
    lines = [""]
    for word in _WORD.findall(paragraph):
        if lines[-1] and len(lines[-1]) + len(word) > _SOURCE_WIDTH:
            lines.append("")
        lines[-1] += f" {word}" if lines[-1] else word
    return "\n".join(lines)


def _environment(name: str, inside: str, arguments: str = "") -> str:
    return f"\\begin{{{name}}}{arguments}\n{indent(inside, '  ')}\n\\end{{{name}}}"

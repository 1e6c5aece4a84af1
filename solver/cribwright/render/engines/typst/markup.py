"""A document's blocks as calls to the functions of templates/typst/document.typ.

A house template may define those afresh, so they never gain an argument that it could lack. Anything
else comes from templates/typst/pages.typ, which each call imports for itself.

Text appears only inside strings, so it can never become Typst code.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from cribwright.latex import to_typst, width_of
from cribwright.latex.typst import string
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
from cribwright.render.engines.typst.page_marks import LIBRARY
from cribwright.render.layout.page_breaks import stays_with
from cribwright.render.style import INDENT, INSET

# The labels that wait for a first line, each with how many ems to the left of that line it hangs.
Labels = tuple[tuple[str, float], ...]

_LONGEST_QUANTITY = 9  # ems
_BREAKABLE = re.compile(r"=|\\times|\([^)]+[-+]")


def body(blocks: Sequence[Block]) -> str:
    return "\n".join(calls(blocks))


def calls(blocks: Sequence[Block]) -> list[str]:
    return list(_flow(blocks, 0, ()))


def _flow(blocks: Sequence[Block], indent: float, labels: Labels) -> Iterator[str]:
    """Parts are flattened into indents: Typst keeps blocks together only within one container."""
    for previous, block, following in zip([None, *blocks], blocks, [*blocks[1:], None], strict=False):
        if isinstance(block, Part):
            if not labels and previous is not None and not isinstance(previous, Heading):
                yield "#part-gap"
            waiting = (*_further(labels, INDENT), (block.label, INDENT))
            yield from _flow(block.blocks or (Paragraph(()),), indent + INDENT, waiting)
        else:
            if labels and not _takes_labels(block):
                yield _call("paragraph", _text((), labels), indent=_ems(indent), sticky=True)
                labels = ()
            yield _block(block, indent, labels, following)
        labels = ()


def _takes_labels(block: Block) -> bool:
    if isinstance(block, Columns):
        return bool(block.shares and block.columns[0]) and _takes_labels(block.columns[0][0])
    return isinstance(block, Paragraph | Callout | AnswerBox) or (
        isinstance(block, DisplayMaths) and bool(block.reason)
    )


def _further(labels: Labels, ems: float) -> Labels:
    return tuple((label, distance + ems) for label, distance in labels)


def _block(block: Block, indent: float, labels: Labels, following: Block | None) -> str:
    left, sticky = _ems(indent), stays_with(block, following)
    match block:
        case Heading(text, level, aside):
            return _call("title-line", _text(text), level=str(level), aside=_words(aside), indent=left)
        case Paragraph(text, marks, centred, small):
            options = {"marks": _words(marks), "centred": centred, "small": small, "sticky": sticky}
            return _call("paragraph", _text(text, labels), indent=left, **options)
        case Items(items, start):
            return _call("items", *map(_group, items), start="" if start is None else str(start), indent=left)
        case PrintedTable():
            return _kept(_table(block, left), sticky)
        case Image(svg, width, height, description, caption):
            size = f"width: {width}mm, height: {height}mm"
            picture = f"image(bytes({_long_string(svg)}), {size}, alt: {string(description)})"
            figure = _call("picture", picture, caption=caption and _text(caption), indent=left)
            if block.floats:
                return _own("floating", "bottom" if block.floats == "below" else "auto", f"[{figure}]")
            return _kept(figure, sticky)
        case DisplayMaths(rows, reason, tag, scale):
            formula = "$ " + " \\\n  ".join(_row(row, len(rows) > 1) for row in rows) + " $"
            options = {"tag": _words(tag), "scale": "" if scale == 1 else str(scale), "sticky": sticky}
            line = _call("working", formula, reason=reason and _text(reason, labels), indent=left, **options)
            if not block.marks:
                return line
            return _own("with-marks", string(block.marks), f"[{line}]", lift=_ems(block.depth))
        case Callout():
            inside = _group(block.contents, _further(labels, INSET))
            return _call(block.tone, inside, indent=left, sticky=sticky)
        case WorkingSpace(caption, question, height, stretch):
            room = {"height": f"{height:g}mm", "stretch": f"{stretch:g}", "least": f"{LEAST_SPARE}mm"}
            whose = str(question or "none")
            return _own("working-space", string(caption), whose, sticky=sticky, indent=left, **room)
        case AnswerBox():
            return _answer_box(block, left, labels)
        case Columns((first, *others), shares, level) if shares:
            groups = (_group(first, labels), *map(_group, others))
            return _own("beside", _array(map(str, shares)), level, *groups, sticky=sticky, indent=left)
        case Columns(columns):
            return _call("side-by-side", *map(_group, columns), indent=left)
        case PageBreak(filler):
            return "#pagebreak(weak: true)" + (filler and _own("even-ending", string(filler)))
        case Part():
            return "\n".join(_flow([block], indent, labels))


def _kept(call: str, sticky: bool) -> str:
    return _own("kept-with-next", f"[{call}]") if sticky else call


def _own(function: str, *arguments: str, **options: object) -> str:
    return f'#{{import "/{LIBRARY}": {function}; {_call(function, *arguments, **options)[1:]}}}'


_long_string = lru_cache(maxsize=256)(string)


@lru_cache(maxsize=256)
def _table(table: PrintedTable, left: str) -> str:
    return _call(
        "data-table",
        _array(map(_text, table.headings)),
        _array(_array(map(_text, row)) for row in table.rows),
        widths=_array(f"{width}mm" for width in table.widths),
        aligns=_array(table.aligns),
        caption=table.caption and _text(table.caption),
        marked="" if table.marked_row is None else str(table.marked_row),
        scale=str(table.scale),
        breakable=table.breakable,
        indent=left,
    )


def _answer_box(box: AnswerBox, left: str, labels: Labels) -> str:
    return _call(
        "answer-box",
        string(box.label),
        _text(box.caption),
        hanging=labels and _text((), labels),
        marks=_words(box.marks),
        symbol=box.symbol and f"${to_typst(box.symbol)}$",
        unit=box.unit and f"${to_typst(box.unit)}$",
        options=box.options and _array(map(_text, box.options)),
        lines=str(box.lines),
        clear=box.clear and f"{box.clear:g}mm",
        wide=box.wide,
        sticky=box.keep_with_next,
        indent=left,
    )


def _row(row: Row, aligned: bool) -> str:
    cells = [
        to_typst(row.left) if row.left else "",
        "&" if aligned else "",
        to_typst(row.right) if row.right else "",
    ]
    return "/**/".join(filter(None, [*cells, row.answer and f"final({to_typst(row.answer)})"]))


def _group(blocks: Sequence[Block], labels: Labels = ()) -> str:
    return "[" + "\n".join(_flow(blocks, 0, labels)) + "]"


@lru_cache(maxsize=4096)
def _text(text: Text, labels: Labels = ()) -> str:
    hanging = "".join(f"#hang({string(label)}, {distance:g}em)" for label, distance in labels)
    return f"[{hanging}{''.join(map(_run, text))}]"


@lru_cache(maxsize=8192)
def _run(run: Inline) -> str:
    if isinstance(run, LineBreak):
        return "#linebreak()"
    if isinstance(run, Maths):
        formula = f"${to_typst(run.latex)}$"
        if run.latex.startswith(r"\displaystyle") and width_of(run.latex) < 4 * _LONGEST_QUANTITY:
            inset = (
                0.4 if "frac" in run.latex or "begin" in run.latex else 0.15
            )  # or Typst lets it overlap the next line
            return f"#box(inset: (y: {inset}em), {formula})"
        return f"#box({formula})" if _is_one_quantity(run.latex) else formula
    code = string(run.text)
    for applies, function in ((run.code, "raw"), (run.bold, "strong"), (run.italic, "emph")):
        code = f"{function}({code})" if applies else code
    is_label = run.bold and ")(" in run.text and " " not in run.text  # or it would break between the brackets
    return f"#box({code})" if is_label else f"#{code}"


def _is_one_quantity(latex: str) -> bool:
    """Such as "T = 40 N m" or "(1 - k)/2", which should not be broken over two lines."""
    return bool(_BREAKABLE.search(latex)) and width_of(latex, display=False) < _LONGEST_QUANTITY


def _words(text: str) -> str:
    return text and string(text)


def _ems(ems: float) -> str:
    return f"{ems:g}em" if ems else ""


def _array(items: Iterable[str]) -> str:
    return f"({''.join(item + ', ' for item in items)})"


def _call(function: str, *arguments: str, **options: object) -> str:
    """An option that is empty or false is left to its default."""
    named = [f"{name}: {'true' if value is True else value}" for name, value in options.items() if value]
    return f"#{function}({', '.join([*arguments, *named])})"

"""Prose, tables, images and working, each fitted to the room that it has."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from markdown_it.tree import SyntaxTreeNode

from cribwright.errors import RenderError
from cribwright.latex import width_of
from cribwright.latex.width import text_width
from cribwright.render.document import (
    Align,
    Block,
    Callout,
    DisplayMaths,
    Heading,
    Image,
    Items,
    LineBreak,
    Maths,
    Paragraph,
    PrintedTable,
    Span,
    Text,
)
from cribwright.render.layout.line_breaks import fit_line
from cribwright.render.layout.measure import Measure, word_widths
from cribwright.render.markdown import inline, syntax_tree, text_of
from cribwright.render.style import CELL_PADDING, INDENT, INSET, MM_PER_POINT, SMALLEST_PRINT
from cribwright.working.model.blocks import Line

_TALLEST_IMAGE = 0.8  # of the page's text, which leaves room for a caption and a heading
_LONGEST_WHOLE_TABLE = 0.68  # likewise
_LEAST_ENLARGEMENT = 1.3
_ROW_HEIGHT = 1.6  # ems
_MM_PER_UNIT = {"mm": 1, "cm": 10, "in": 25.4, "pt": MM_PER_POINT, "px": 25.4 / 96, "": 25.4 / 96}


@lru_cache(maxsize=2048)
def prose(markdown: str, measure: Measure) -> tuple[Block, ...]:
    return tuple(_blocks(syntax_tree(markdown), measure))


def _blocks(nodes: Iterable[SyntaxTreeNode], measure: Measure) -> Iterator[Block]:
    for node in nodes:
        match node.type:
            case "paragraph":
                yield from _paragraph(node.children[0].children, measure)
            case "heading":
                yield Heading(text_of(node.children), level=3)
            case "bullet_list" | "ordered_list":
                items = tuple(tuple(_blocks(item.children, measure.less(INDENT))) for item in node.children)
                yield Items(items, int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None)
            case "math_block":
                yield working(Line(((node.content.strip(),),)), measure)
            case "blockquote":
                yield Callout(tuple(_blocks(node.children, measure.less(INSET))), "question")
            case "table":
                headings, *rows = (
                    [text_of(c.children) for c in row.children] for s in node.children for row in s.children
                )
                yield table(headings, rows, measure)
            case "fence":
                runs = [
                    run for line in node.content.splitlines() for run in (LineBreak(), Span(line, code=True))
                ]
                yield Paragraph(tuple(runs[1:]))


def _paragraph(nodes: Sequence[SyntaxTreeNode], measure: Measure) -> Iterator[Block]:
    """Maths between double dollars is displayed, even in the middle of a paragraph."""
    start = 0
    for end, node in enumerate([*nodes, None]):
        if node is None or node.type == "math_inline_double":
            text = _trimmed(text_of(nodes[start:end]))
            if text:
                yield Paragraph(text, keep_with_next=node is not None or _leads_on(text))
            if node is not None:
                yield working(Line(((node.content.strip(),),)), measure)
            start = end + 1


def _leads_on(text: Text) -> bool:
    return isinstance(text[-1], Span) and text[-1].text.endswith(":")


def _trimmed(text: Text) -> Text:
    if text and isinstance(first := text[0], Span):
        words = first.text.lstrip(" ")
        return ((Span(words, first.bold, first.italic, first.code),) if words else ()) + text[1:]
    return text


@lru_cache(maxsize=2048)
def working(line: Line, measure: Measure) -> DisplayMaths:
    room = measure.ems - INDENT - (text_width(line.tag) + 1 if line.tag else 0)
    least = SMALLEST_PRINT / measure.style.font_size
    rows, scale, named = fit_line(line.sides, line.relation, line.final, room, least)
    return DisplayMaths(rows, inline(line.why), line.tag, scale, has_named_parts=named)


def run_in(line: DisplayMaths, measure: Measure) -> DisplayMaths | Paragraph:
    """A short formula goes on the same line as a short reason."""
    if not line.reason or len(line.rows) != 1 or line.tag or line.scale != 1:
        return line
    (row,) = line.rows
    answer = row.answer and rf"\underline{{\underline{{{row.answer}}}}}"
    formula = rf"\displaystyle {row.left} {row.right} {answer}".strip()
    if sum(word_widths(line.reason)) + width_of(formula) + 3 > measure.ems:
        return line
    return Paragraph((*line.reason, Span("\N{EM SPACE}"), Maths(formula)))


def table(
    headings: Sequence[Text],
    rows: Sequence[Sequence[Text]],
    measure: Measure,
    caption: Text = (),
    aligns: Sequence[Align] | None = None,
    marked_row: int | None = None,
) -> PrintedTable:
    """Columns take the width of their widest cells. Failing that their text wraps, and then it shrinks."""
    count = max(map(len, [headings, *rows]))
    head = (*headings, *[()] * (count - len(headings))) if any(headings) else ()
    body = tuple((*row, *[()] * (count - len(row))) for row in rows)
    columns = [[word_widths(row[i]) for row in (head, *body) if row] or [(0.0,)] for i in range(count)]
    padding = 2 * CELL_PADDING + 0.2
    full = [padding + 1.02 * max(map(sum, column)) for column in columns]
    least = [padding + 1.02 * max(map(max, column)) for column in columns]
    scale = 1.0
    if sum(full) <= measure.ems:
        widths = full
    elif sum(least) <= measure.ems:
        share = (measure.ems - sum(least)) / (sum(full) - sum(least))
        widths = [low + share * (high - low) for low, high in zip(least, full, strict=True)]
    else:
        scale = int(100 * measure.ems / sum(least)) / 100
        widths = [scale * width for width in least]
    lines = sum(
        max(sum(cell) // width + 1 for cell, width in zip(row, widths, strict=True))
        for row in zip(*columns, strict=True)
    )
    return PrintedTable(
        head,
        body,
        tuple(aligns or [_alignment(row[i] for row in body) for i in range(count)]),
        tuple(round(width * measure.style.em, 2) for width in widths),
        caption,
        marked_row,
        scale,
        breakable=lines * _ROW_HEIGHT * measure.style.em > _LONGEST_WHOLE_TABLE * measure.style.text_height,
    )


def _alignment(cells: Iterable[Text]) -> Align:
    """Words are set to the left; numbers, symbols and codes are centred."""
    spans = (run.text for cell in cells for run in cell if isinstance(run, Span))
    return "left" if any(re.search(r"[^\W\d]{4}", text) for text in spans) else "center"


def image(svg: str, description: str, measure: Measure, caption: Text = ()) -> Image:
    """At the SVG's own size, enlarged with the type, and shrunk if the page is too small for it.

    In large print, a figure that the width of the page would hold back is turned on its side.
    """
    width, height = _length(svg, "width", description), _length(svg, "height", description)
    wanted, tallest = measure.style.figure_scale, _TALLEST_IMAGE * measure.style.text_height
    scale = min(wanted, measure.width / width, tallest / height)
    turned = min(wanted, measure.width / height, tallest / width)
    if wanted > 1 and scale < _LEAST_ENLARGEMENT and turned > 1.15 * scale:
        svg, width, height, scale = _on_its_side(svg, width, height), height, width, turned
    return Image(svg, round(width * scale, 2), round(height * scale, 2), description, caption)


def _on_its_side(svg: str, width: float, height: float) -> str:
    """To be read from the right. Inside the new SVG a unit is a pixel, which is how the old one is sized."""
    across, down = height / _MM_PER_UNIT["px"], width / _MM_PER_UNIT["px"]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{height:g}mm" height="{width:g}mm" '
        f'viewBox="0 0 {across:g} {down:g}"><g transform="translate(0 {down:g}) rotate(-90)">'
        f"{svg[svg.index('<svg') :]}</g></svg>"
    )


def _length(svg: str, attribute: str, description: str) -> float:
    found = re.search(rf"""<svg\b[^>]*?\s{attribute}=["'](\d*\.?\d+)\s*(mm|cm|in|pt|px|)["']""", svg)
    if not found or not float(found[1]):
        raise RenderError(f"The figure '{description}' has no {attribute}. Give its <svg> one, in mm.")
    return float(found[1]) * _MM_PER_UNIT[found[2]]

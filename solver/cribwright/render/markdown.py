"""Markdown with `$LaTeX$` maths, read once. Raw HTML in it is only text."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from cribwright.latex import to_plain
from cribwright.render.document import Inline, LineBreak, Maths, Span, Text

_FORMULA = re.compile(r"\\[\\$]|\$\$.+?\$\$|\$(?:(?!\n\s*\n)[^$])+\$", re.DOTALL)


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False, "typographer": True}).enable(["table", "smartquotes"])
    # Prose is often indented to match the Python around it, which must not make it a block of code.
    parser.disable(["code", "lheading", "reference"])
    parser.use(dollarmath_plugin, allow_labels=False, double_inline=True)
    # It lists its rules at the first parse, during which another thread would parse by half the list.
    parser.parse("Ready")
    return parser


def syntax_tree(markdown: str) -> list[SyntaxTreeNode]:
    # A line of a formula may begin with + or -, which would otherwise start a list.
    unfolded = _FORMULA.sub(lambda formula: formula[0].replace("\n", " "), markdown)
    return SyntaxTreeNode(_parser().parse(unfolded)).children


@lru_cache(maxsize=8192)
def inline(markdown: str) -> Text:
    """One paragraph's worth, such as a caption or a cell: nothing in it starts a list or a heading."""
    tokens = _parser().parseInline(markdown.strip())
    return text_of(SyntaxTreeNode(tokens).children)


def text_of(nodes: Iterable[SyntaxTreeNode], bold: bool = False) -> Text:
    runs: list[Inline] = []
    for run in _runs(nodes, bold, italic=False):
        last = runs[-1] if runs else None
        if (
            isinstance(run, Span)
            and isinstance(last, Span)
            and Span(run.text, last.bold, last.italic, last.code) == run
        ):
            runs[-1] = Span(last.text + run.text, run.bold, run.italic, run.code)
        else:
            runs.append(run)
    return tuple(runs)


def _runs(nodes: Iterable[SyntaxTreeNode], bold: bool, italic: bool) -> Iterator[Inline]:
    for node in nodes:
        if node.type.startswith("math_inline"):
            yield Maths(node.content.strip())
        elif node.type == "hardbreak":
            yield LineBreak()
        elif node.type == "softbreak":
            yield Span(" ", bold, italic)
        elif node.children:
            yield from _runs(node.children, bold or node.type == "strong", italic or node.type == "em")
            if node.type == "link" and node.markup != "autolink":
                yield Span(f" ({node.attrs['href']})", bold, italic)
        elif node.token and node.content:
            yield Span(node.content, bold, italic, code=node.type == "code_inline")


def text_to_plain(text: Text) -> str:
    return "".join(
        run.text if isinstance(run, Span) else to_plain(run.latex) if isinstance(run, Maths) else "\n"
        for run in text
    )


@lru_cache(maxsize=4096)
def markdown_to_plain(markdown: str) -> str:
    return "\n\n".join(map(_plain_block, syntax_tree(markdown)))


def _plain_block(node: SyntaxTreeNode) -> str:
    if node.type == "inline":
        return text_to_plain(text_of(node.children))
    if node.type == "math_block":
        return to_plain(node.content)
    if node.type == "list_item":
        return f"{node.info}{node.markup} " + "\n".join(map(_plain_block, node.children))
    if node.type == "fence":
        return node.content.rstrip()
    return (" | " if node.type == "tr" else "\n").join(map(_plain_block, node.children))

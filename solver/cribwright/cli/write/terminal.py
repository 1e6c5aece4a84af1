"""A question and its working, as text for a terminal."""

from collections.abc import Iterator

from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Column, Table
from rich.text import Text

from cribwright.answers.kinds import kind_of
from cribwright.english import counted
from cribwright.latex import to_plain
from cribwright.render.markdown import markdown_to_plain
from cribwright.working.model.blocks import Answer, Block, Figure, Grid, Line, Part, Prose, Question

_INDENT = 4


def print_solution(question: Question) -> None:
    console = Console(highlight=False, markup=False, emoji=False)
    console.width = min(console.width, 110)
    console.print(Text(f"{question.title}  [{counted(question.marks, 'mark')}]\n", "bold"))
    for depth, shown in _blocks(question.blocks, 0, console.width):
        console.print(Padding(shown, (0, 0, 0, depth * _INDENT), expand=False))


def _blocks(blocks: tuple[Block, ...], depth: int, width: int) -> Iterator[tuple[int, RenderableType]]:
    for block in blocks:
        match block:
            case Part():
                yield (
                    depth,
                    Text(f"\n{block.label} {markdown_to_plain(block.prompt)}  [{block.marks:g}]", "bold"),
                )
                yield from _blocks(block.blocks, depth + 1, width)
            case Prose():
                yield depth, Text(markdown_to_plain(block.text), "" if block.solution else "bold")
            case Line():
                if block.why:
                    yield depth, Text(markdown_to_plain(block.why))
                yield depth + 1, _line(block, width - (depth + 1) * _INDENT)
            case Figure():
                yield depth, Text(f"[{block.label}: {markdown_to_plain(block.caption)}]", "dim")
            case Grid():
                yield depth, _table(block, width - depth * _INDENT)
            case Answer():
                yield from ((depth, text) for text in _answer(block))


def _line(line: Line, width: int) -> Text:
    first, *rest = (to_plain(" ".join(side)) for side in line.sides)
    relation = to_plain(line.relation).strip()
    fits = sum(len(side) + 3 for side in (first, *rest)) < width
    text = Text(first, "cyan")
    for index, side in enumerate(rest):
        text.append(" " if fits or index == 0 else "\n" + " " * min(len(first) + 1, 12))
        text.append(f"{relation} ")
        text.append(side, "bold underline" if line.final and index == len(rest) - 1 else "")
    return text.append(f"   {line.tag}" if line.tag else "")


def _table(grid: Grid, width: int) -> Table:
    lines = [tuple(map(markdown_to_plain, cells)) for cells in (grid.headings, *grid.rows)]
    columns = list(zip(*lines, strict=True))
    is_too_wide = sum(max(map(len, column)) + 3 for column in columns) >= width
    headings, *rows = (
        columns if is_too_wide and grid.marked_row is None and len(columns) > len(lines) else lines
    )
    title = f"{grid.label} {markdown_to_plain(grid.caption)}".strip()
    table = Table(*(Column(heading, overflow="fold") for heading in headings), title=title or None)
    for index, row in enumerate(rows):
        table.add_row(*row, style="bold" if index == grid.marked_row else "")
    return table


def _answer(answer: Answer) -> Iterator[Text]:
    key = answer.key
    assert key is not None
    value = to_plain(key.latex) if key.latex else key.text
    if kind_of(key.box).is_measured and key.rel_tol:
        value += f" ± {100 * key.rel_tol:g}%"
    yield Text(f"{answer.label}  {value or 'written answer'}  [{counted(key.box.marks, 'mark')}]", "green")
    for point in key.scheme:
        yield Text(f"  • {markdown_to_plain(point.text)} [{point.marks:g}]")
    for mistake in key.mistakes:
        yield Text(f"  ✗ {markdown_to_plain(mistake.advice)}", "dim")

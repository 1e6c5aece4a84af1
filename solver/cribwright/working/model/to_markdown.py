"""A crib as Markdown with LaTeX maths, which is what Jupyter displays."""

from base64 import b64encode
from collections.abc import Iterator
from html import escape

from cribwright.working.model.blocks import Answer, Block, Figure, Grid, Line, Part, Prose, Question


def as_markdown(question: Question) -> str:
    return "\n\n".join([f"### {question.title}", *_paragraphs(question.blocks)])


def _paragraphs(blocks: tuple[Block, ...]) -> Iterator[str]:
    for block in blocks:
        match block:
            case Part():
                yield f"**{block.label}** {block.prompt}"
                yield from _paragraphs(block.blocks)
            case Prose():
                yield block.text
            case Line():
                first, *rest = (" ".join(side) for side in block.sides)
                rows = r" \\ ".join(f"&{block.relation} {side}" for side in rest)
                tag = rf"\qquad\text{{{block.tag}}}" if block.tag else ""
                yield f"{block.why}\n\n$$\\begin{{aligned}}{first} {rows}{tag}\\end{{aligned}}$$".strip()
            case Figure():
                address = "data:image/svg+xml;base64," + b64encode(block.picture.svg().encode()).decode()
                yield f'<img src="{address}" alt="{escape(block.description)}" style="background:white">'
                yield f"**{block.label}** {block.caption}"
            case Grid():
                lines = [block.headings, ("---",) * len(block.headings), *block.rows]
                yield "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
            case Answer(key=key) if key:
                value = f"${key.latex}$" if key.latex else key.text
                yield from filter(None, [block.model])
                points = "".join(f"\n> - {point.text}" for point in key.scheme)
                yield f"> **{block.label}** {value} [{key.box.marks:g}]{points}"

"""What a box's question asked, for the examiner who is marking it."""

from collections.abc import Iterable, Sequence

from markupsafe import Markup

from cribwright.exam.papers import IssuedQuestion
from cribwright.render.blocks import prose
from cribwright.render.engines.html.fragments import web_html
from cribwright.render.measure import Measure
from cribwright.render.questions import answers_in
from cribwright.render.style import Style
from cribwright.working.content import Block, Part


def prompt_of(paper: Sequence[IssuedQuestion], label: str) -> Markup | None:
    """The prompts of the parts that the box is in."""
    question = next(question for question in paper if label in question.labelled())
    prompts = _prompts(question.variant().question(question.number).blocks, label)
    return web_html(prose("\n\n".join(prompts), Measure.of(Style()))) if any(prompts) else None


def _prompts(blocks: Iterable[Block], label: str) -> list[str]:
    for block in blocks:
        if isinstance(block, Part) and any(answer.label == label for answer in answers_in(block.blocks)):
            return [block.prompt, *_prompts(block.blocks, label)]
    return []

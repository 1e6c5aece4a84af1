"""What a box's question asked, for the examiner who is marking it."""

from collections.abc import Iterable, Sequence

from markupsafe import Markup

from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.render.documents.questions import answers_in
from cribwright.render.engines.html.fragments import web_html
from cribwright.render.layout.blocks import prose
from cribwright.render.layout.measure import Measure
from cribwright.render.style import Style
from cribwright.working.model.blocks import Block, Part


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

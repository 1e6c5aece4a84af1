"""The stretch of a worked solution that leads to particular boxes."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from cribwright.answers.kinds import kind_of
from cribwright.render.documents.questions import answers_in
from cribwright.working.model.blocks import Answer, Block, Line, Part, Question


@dataclass(slots=True)
class _Stage:
    """Some working, and the boxes that it ends in."""

    working: list[Block] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)


def excerpt(solution: Question, labels: Collection[str]) -> Question:
    """From the working for the first of these boxes to that for the last, under its parts' prompts.

    The question's own text and figures, the marking notes and the written parts are left out.
    """
    stages = [_Stage()]
    _divide(solution.blocks, stages)
    wanted = [n for n, stage in enumerate(stages) if any(x.label in labels for x in stage.answers)]
    kept = {
        id(block)
        for stage in (stages[wanted[0] : wanted[-1] + 1] if wanted else ())
        if any(kind_of(answer.box).is_automatic for answer in stage.answers)
        for block in stage.working
    }
    return replace(solution, blocks=tuple(_only(solution.blocks, kept)))


def _divide(blocks: Sequence[Block], stages: list[_Stage]) -> None:
    for place, block in enumerate(blocks):
        if isinstance(block, Part):
            _divide(block.blocks, stages)
        elif isinstance(block, Answer):
            stages[-1].answers.append(block)
        elif isinstance(block, Line) or block.solution:
            # A remark after a part's last box belongs with that box.
            if stages[-1].answers and any(answers_in(blocks[place:])):
                stages.append(_Stage())
            stages[-1].working.append(block)


def _only(blocks: Sequence[Block], kept: set[int]) -> Iterator[Block]:
    for block in blocks:
        if id(block) in kept:
            yield block
        elif isinstance(block, Part) and (inner := tuple(_only(block.blocks, kept))):
            yield replace(block, blocks=inner)

"""Cutting a solution short, so that the server reveals it one step at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cribwright.working.model.blocks import Answer, Block, Line, Part, Prose, Question


def step_count(solution: Question) -> int:
    return _count(_working(solution.blocks))


def first_steps(solution: Question, count: int) -> Question:
    """With the parts' prompts, but not the rest of the question, which the page shows already."""
    left = count

    def cut(blocks: Sequence[Block]) -> Iterator[Block]:
        nonlocal left
        for place, block in enumerate(blocks):
            if left <= 0:
                return
            if isinstance(block, Part):
                yield replace(block, blocks=tuple(cut(block.blocks)))
            else:
                left -= _ends_step(blocks, place)
                yield block

    return replace(solution, blocks=tuple(cut(_working(solution.blocks))))


def _working(blocks: Sequence[Block]) -> tuple[Block, ...]:
    return tuple(
        replace(block, blocks=_working(block.blocks)) if isinstance(block, Part) else block
        for block in blocks
        if isinstance(block, Part | Line | Answer) or block.solution
    )


def _count(blocks: Sequence[Block]) -> int:
    return sum(
        _count(block.blocks) if isinstance(block, Part) else _ends_step(blocks, place)
        for place, block in enumerate(blocks)
    )


def _ends_step(blocks: Sequence[Block], place: int) -> bool:
    """Words go with what they lead to, and an answer's marks with the line that reaches it."""
    block, following = blocks[place], blocks[place + 1] if place + 1 < len(blocks) else None
    if following is None or isinstance(block, Answer):
        return True
    return not isinstance(block, Prose) and not isinstance(following, Answer)

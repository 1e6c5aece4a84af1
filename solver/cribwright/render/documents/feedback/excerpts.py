"""The stretches of a worked solution that lead to particular boxes, with whatever they cite."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from cribwright.render.documents.questions import answers_in
from cribwright.working.model.blocks import Answer, Block, Figure, Grid, Line, Part, Prose, Question


@dataclass(slots=True)
class _Stage:
    """Some working, and the boxes that it ends in."""

    working: list[Block] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)


class Excerpts:
    """Nothing is given twice, but for a table, chart or equation that is cited again."""

    def __init__(self, solution: Question) -> None:
        self._solution = solution
        self._stages = [_Stage()]
        self._divide(solution.blocks)
        self._given: set[int] = set()

    def leading_to(self, labels: Collection[str], steps: Collection[str] = ()) -> Question:
        """The working for these boxes, from the first of the named steps if that comes earlier."""
        wanted = [stage for stage in self._stages if any(x.label in labels for x in stage.answers)]
        kept = [block for stage in wanted for block in stage.working]
        working = [block for stage in self._stages for block in stage.working]
        places = {id(block): place for place, block in enumerate(working)}
        slipped = [places[id(line)] for line in working if isinstance(line, Line) and line.name in steps]
        if slipped and kept:
            kept = working[slipped[0] : places[id(kept[0])]] + kept
        kept = [block for block in kept if id(block) not in self._given]
        self._given.update(map(id, kept))
        return replace(self._solution, blocks=(*self._cited(kept), *kept))

    def _cited(self, kept: Sequence[Block]) -> Iterator[Block]:
        """Charts, tables and numbered equations, from the question, earlier working or the data sheet."""
        words = " ".join(
            x.why if isinstance(x, Line) else x.text for x in kept if isinstance(x, Line | Prose)
        )

        def is_cited(name: str) -> bool:
            pattern = r"\s".join(map(re.escape, name.split()))
            return bool(name and re.search(rf"{pattern}(?!\d)", words, re.IGNORECASE))

        for block in _flattened(self._solution.blocks):
            name = (
                block.label
                if isinstance(block, Figure | Grid)
                else block.tag
                if isinstance(block, Line)
                else ""
            )
            if is_cited(name) and not any(block is other for other in kept):
                yield replace(block, why="") if isinstance(block, Line) else block
        for datum in self._solution.data:
            if isinstance(body := datum.body, Figure | Grid) and is_cited(datum.title):
                yield replace(body, caption=body.caption or datum.title)

    def _divide(self, blocks: Sequence[Block]) -> None:
        stages = self._stages
        for place, block in enumerate(blocks):
            if isinstance(block, Part):
                self._divide(block.blocks)
            elif isinstance(block, Answer):
                if block.model:
                    stages += [_Stage()] if stages[-1].answers else []
                    stages[-1].working.append(Prose(block.model, solution=True))
                stages[-1].answers.append(block)
            elif isinstance(block, Line) or block.solution:
                # A remark after a part's last box belongs with that box.
                if stages[-1].answers and any(answers_in(blocks[place:])):
                    stages.append(_Stage())
                stages[-1].working.append(block)


def _flattened(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        yield from _flattened(block.blocks) if isinstance(block, Part) else [block]

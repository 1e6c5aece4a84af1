"""The stretches of a worked solution that lead to particular boxes, with whatever they cite."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from cribwright.render.documents.questions import answers_in
from cribwright.working.model.blocks import Answer, Block, Figure, Grid, Line, Part, Prose, Question

_A_CHART = re.compile(r"\b(chart|map)s?\b")
_A_TABLE = re.compile(r"\b(Interpolat|Look up|tables?\b)")


@dataclass(slots=True)
class _Stage:
    """Some working, and the boxes that it ends in."""

    working: list[Block] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    prompt: Prose | None = None  # of the part that the boxes are in


class Excerpts:
    """Nothing is given twice."""

    def __init__(self, solution: Question) -> None:
        self._solution = solution
        self._stages = [_Stage()]
        self._divide(solution.blocks)
        self._given: set[int] = set()
        tables = (x for x in _flattened(solution.blocks) if isinstance(x, Grid) and not x.solution)
        self._data: list[Block] = [*tables]
        self._data += [
            replace(datum.body, caption=datum.body.caption or datum.title)
            for datum in solution.data
            if isinstance(datum.body, Figure | Grid)
        ]

    def leading_to(self, labels: Collection[str], steps: Collection[str] = ()) -> Question:
        """The working for these boxes, from the first of the named steps if that comes earlier."""
        wanted = [stage for stage in self._stages if any(x.label in labels for x in stage.answers)]
        kept = [block for stage in wanted for block in stage.working]
        working = [block for stage in self._stages for block in stage.working]
        places = {id(block): place for place, block in enumerate(working)}
        slipped = [places[id(line)] for line in working if isinstance(line, Line) and line.name in steps]
        if slipped and kept:
            kept = working[slipped[0] : places[id(kept[0])]] + kept
        prompts = [stage.prompt for stage in wanted[:1] if stage.prompt]
        if not any(id(block) not in self._given for block in kept):
            return replace(self._solution, blocks=())
        blocks = []
        for block in (*prompts, *self._cited([*prompts, *kept]), *kept):
            if id(block) not in self._given:
                self._given.add(id(block))
                blocks.append(block)
        return replace(self._solution, blocks=tuple(blocks))

    def _cited(self, kept: Sequence[Block]) -> Iterator[Block]:
        """Charts, tables and numbered equations, from the question, earlier working or the data sheet."""
        words = " ".join(
            x.why if isinstance(x, Line) else x.text for x in kept if isinstance(x, Line | Prose)
        )
        own = {id(block) for block in kept}
        others = [block for block in _flattened(self._solution.blocks) if id(block) not in own]
        named = [block for block in others if _is_named(block, words)]
        yield from named
        # A reading says only "From the chart", so without a number it is one of the question's data.
        for sort, mention in ((Figure, _A_CHART), (Grid, _A_TABLE)):
            if mention.search(words) and not any(isinstance(x, sort) for x in named):
                yield from (body for body in self._data if isinstance(body, sort))

    def _divide(self, blocks: Sequence[Block], prompt: Prose | None = None) -> None:
        stages = self._stages
        for place, block in enumerate(blocks):
            if isinstance(block, Part):
                self._divide(block.blocks, Prose(block.prompt) if block.prompt.strip() else prompt)
            elif isinstance(block, Answer):
                if block.model:
                    stages += [_Stage()] if stages[-1].answers else []
                    stages[-1].working.append(Prose(block.model, solution=True))
                stages[-1].answers.append(block)
                stages[-1].prompt = stages[-1].prompt or prompt
            elif isinstance(block, Line) or block.solution:
                # A remark after a part's last box belongs with that box.
                if stages[-1].answers and any(answers_in(blocks[place:])):
                    stages.append(_Stage())
                stages[-1].working.append(block)


def _is_named(block: Block, words: str) -> bool:
    name = block.label if isinstance(block, Figure | Grid) else block.tag if isinstance(block, Line) else ""
    pattern = r"\s".join(map(re.escape, name.split()))
    return bool(name and re.search(rf"{pattern}(?!\d)", words))


def _flattened(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        yield from _flattened(block.blocks) if isinstance(block, Part) else [block]

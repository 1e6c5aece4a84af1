"""Setting a run out as a question for a paper, or with its working and keys for a crib."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from cribwright.variants.build_keys import box_of
from cribwright.working.api.problem import Problem
from cribwright.working.data.tables import Table
from cribwright.working.expr.nodes import Expr
from cribwright.working.expr.traverse import walk
from cribwright.working.model.blocks import Answer, Block, Datum, Figure, Grid, Part, Prose, Question
from cribwright.working.model.keys import Key, Point
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Ledger, Section
from cribwright.working.run.placeholders import Placeholders


def set_out(problem: Problem, ledger: Ledger, number: int, keys: Mapping[str, Key] | None) -> Question:
    """With no keys, nothing of the solution is so much as evaluated."""
    blocks = tuple(_Compositor(problem, ledger.placeholders(number), number, keys).blocks(ledger.whole))
    return Question(number, problem.title, _marks(ledger.whole), blocks, _data(ledger))


@dataclass
class _Compositor:
    problem: Problem
    placeholders: Placeholders
    number: int
    keys: Mapping[str, Key] | None
    advised: set[str] = field(default_factory=set)

    def blocks(self, section: Section) -> Iterator[Block]:
        for item in section.items:
            if isinstance(item, Section):
                yield self._part(item)
            elif isinstance(item, Asked):
                with self.problem.at_line(item.line):
                    yield self._answer(item)
            elif self.keys is not None or not item.solution:
                self.placeholders.in_question = not item.solution
                with self.problem.at_line(item.line):
                    yield from item.set_out(self.placeholders)

    def _part(self, section: Section) -> Part:
        self.placeholders.in_question = True
        with self.problem.at_line(section.line):
            prompt = self.placeholders.fill(section.prompt)
        return Part(section.label, prompt, _marks(section), tuple(self.blocks(section)))

    def _answer(self, asked: Asked) -> Answer:
        box = box_of(asked, self.placeholders)
        if self.keys is None:
            return Answer(box, box.label(self.number))
        self.placeholders.in_question = False
        key = self.keys[asked.name]
        # A mistake that spoils several answers is explained at the first.
        explained = self.advised - {wrong.advice for wrong in asked.wrongs}
        fresh = tuple(mistake for mistake in key.mistakes if mistake.advice not in explained)
        self.advised.update(mistake.advice for mistake in fresh)
        scheme = tuple(Point(self.placeholders.fill(point.text), point.marks) for point in asked.scheme)
        model = self.placeholders.fill(asked.model)
        return Answer(box, box.label(self.number), replace(key, mistakes=fresh, scheme=scheme), model)


def flattened(blocks: tuple[Block, ...]) -> Iterator[Block]:
    for block in blocks:
        yield block
        if isinstance(block, Part):
            yield from flattened(block.blocks)


def texts(blocks: tuple[Block, ...]) -> Iterator[str]:
    """All the words and numbers that a paper prints, but for those within its pictures."""
    for block in flattened(blocks):
        match block:
            case Prose(text=text) | Part(prompt=text) | Figure(caption=text):
                yield text
            case Grid():
                yield from (block.caption, *block.headings, *(cell for row in block.rows for cell in row))
            case Answer():
                yield block.box.caption


def _marks(section: Section) -> float:
    return sum(
        item.marks if isinstance(item, Asked) else _marks(item) if isinstance(item, Section) else 0
        for item in section.items
    )


def _data(ledger: Ledger) -> tuple[Datum, ...]:
    found: list[Datum] = []
    for item in ledger.data:
        if isinstance(item, Expr):
            found += [branch.source.datum for branch in walk(item) if branch.source]
        elif isinstance(item, Datum):
            found.append(item)
        elif not (isinstance(item, Table) and item in ledger.tables_shown):
            found.append(item.datum)
    return tuple({(datum.topic, datum.title): datum for datum in found}.values())

"""Setting a run out as a question for a paper, or with its working and keys for a crib."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from cribwright.working.content import Answer, Block, Datum, Part, Question
from cribwright.working.expression import Expr
from cribwright.working.keying import box_of
from cribwright.working.keys import Key, Point
from cribwright.working.ledger import Asked, Ledger, Section
from cribwright.working.page import Page
from cribwright.working.problem import Problem
from cribwright.working.tables import Table
from cribwright.working.trees import walk


def set_out(problem: Problem, ledger: Ledger, number: int, keys: Mapping[str, Key] | None) -> Question:
    """With no keys, nothing of the solution is so much as evaluated."""
    page = Page(ledger, number)
    advised: set[str] = set()

    def answer(asked: Asked) -> Answer:
        box = box_of(asked, page)
        if keys is None:
            return Answer(box, box.label(number))
        page.in_question = False
        key = keys[asked.name]
        # A mistake that spoils several answers is explained at the first.
        fresh = tuple(
            x
            for x in key.mistakes
            if x.advice not in advised or any(x.advice == y.advice for y in asked.wrongs)
        )
        advised.update(mistake.advice for mistake in fresh)
        scheme = tuple(Point(page.fill(point.text), point.marks) for point in asked.scheme)
        return Answer(box, box.label(number), replace(key, mistakes=fresh, scheme=scheme))

    def part(section: Section) -> Part:
        page.in_question = True
        with problem.at_line(section.line):
            prompt = page.fill(section.prompt)
        return Part(section.label, prompt, _marks(section), tuple(blocks(section)))

    def blocks(section: Section) -> Iterator[Block]:
        for item in section.items:
            if isinstance(item, Section):
                yield part(item)
            elif isinstance(item, Asked):
                with problem.at_line(item.line):
                    yield answer(item)
            elif keys is not None or not item.solution:
                page.in_question = not item.solution
                with problem.at_line(item.line):
                    yield from item.set_out(page)

    whole = ledger.whole
    return Question(number, problem.title, _marks(whole), tuple(blocks(whole)), _data(ledger))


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

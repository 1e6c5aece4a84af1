"""A simulated class with a spread of ability, and the simulated examiner who marks its written answers."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

from cribwright.answers.kinds import kind_of
from cribwright.answers.rules import Rules
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.review.record_decisions import Award
from cribwright.render.markdown import markdown_to_plain
from cribwright.simulation.candidate import Solver
from cribwright.working.model.keys import Key

_EASE = 2.0  # the log-odds that an average candidate gets a box right
_MISLED = 0.95
_UNREADABLE = ("see my working", "about 40 or 50, not sure")
_LEFT_FOR_REVIEW = 0.08


@dataclass(frozen=True, slots=True)
class Quirks:
    """What is unusual about a class. With none, its report should hold no warning."""

    absentee: bool = False
    copier: bool = False
    unreadable: bool = False
    # Nearly everybody makes the first declared mistake of these boxes, which are given by name.
    misled: frozenset[str] = frozenset()
    struggles_with: Callable[[IssuedQuestion], bool] = lambda question: False
    handicap: float = 4.5  # taken from the log-odds of success on those variants


@dataclass(slots=True)
class SimulatedClass:
    scripts: dict[str, dict[str, str]] = field(default_factory=dict)  # by candidate, then label
    awards: list[Award] = field(default_factory=list)  # for most of the written answers


def simulate_class(sitting: Sitting, seed: int, quirks: Quirks | None = None) -> SimulatedClass:
    quirks, exam, chance = quirks or Quirks(), sitting.exam, Random(seed)
    rules = exam.marking.rules
    papers = {candidate.id: paper for candidate, paper in sitting.papers.all() if not candidate.spare}
    abilities = {who: chance.gauss(0, 1) for who in papers}
    if quirks.absentee:
        del papers[chance.choice(list(papers))]
    simulated = SimulatedClass()
    for who, paper in papers.items():
        sitter = _Sitter(who, abilities[who], Random(f"{seed} {who}"), rules, quirks, simulated)
        sitter.sit(paper, exam.choose or len(paper))
    ranked = sorted(papers, key=abilities.__getitem__)
    if quirks.copier and len(ranked) > 1:
        weakest, source = ranked[0], simulated.scripts[ranked[-1]]
        simulated.scripts[weakest] |= {x: source[x] for x in _numeric(papers[weakest]) if x in source}
    if quirks.unreadable:
        for who, text in zip(ranked[1:], _UNREADABLE, strict=False):
            if numbers := [x for x in _numeric(papers[who]) if x in simulated.scripts[who]]:
                simulated.scripts[who][numbers[-1]] = text
    return simulated


def _numeric(paper: tuple[IssuedQuestion, ...]) -> list[str]:
    return [label for x in paper for label, key in x.labelled().items() if isinstance(key.value, float)]


class _Sitter:
    def __init__(
        self, who: str, ability: float, chance: Random, rules: Rules, quirks: Quirks, into: SimulatedClass
    ) -> None:
        self._who, self._ability, self._chance, self._rules, self._quirks = (
            who,
            ability,
            chance,
            rules,
            quirks,
        )
        self._answers, self._awards = into.scripts.setdefault(who, {}), into.awards
        self._rounds = chance.random() < 0.5

    def sit(self, paper: tuple[IssuedQuestion, ...], needed: int) -> None:
        """Questions with many boxes are less popular, and a few candidates try one more than they need."""
        liking = {x.number: self._chance.gauss(-len(x.keys) / 20, 1) for x in paper}
        chosen = sorted(paper, key=lambda x: -liking[x.number])[: needed + (self._chance.random() < 0.25)]
        for question in chosen:
            self._answer(
                question, self._ability - self._quirks.handicap * self._quirks.struggles_with(question)
            )

    def _answer(self, question: IssuedQuestion, ability: float) -> None:
        solver = Solver(question, self._rules, self._chance, self._rounds)
        for place, (label, key) in enumerate(question.labelled().items()):
            if place > 1 and not self._succeeds(ability + 4.5):
                return  # out of time, or of ideas
            if not kind_of(key.box).is_automatic:
                self._write(label, key, ability)
            elif key.box.name in self._quirks.misled and key.mistakes and self._chance.random() < _MISLED:
                self._answers[label] = solver.answer(key, True, lambda key: key.mistakes[0].value).text
            elif self._succeeds(ability + 4.5):
                errs = not self._succeeds(ability + _EASE - 0.3 * (min(key.box.marks, 4) - 1))
                self._answers[label] = solver.answer(key, errs).text

    def _write(self, label: str, key: Key, ability: float) -> None:
        points = tuple(place for place in range(len(key.scheme)) if self._succeeds(ability + 0.5))
        made = [markdown_to_plain(key.scheme[place].text) for place in points] or ["I do not remember."]
        text = self._answers[label] = " ".join(["(Simulated answer.)", *made])
        if self._chance.random() >= _LEFT_FOR_REVIEW:
            self._awards.append(Award(self._who, label, text, points=points))

    def _succeeds(self, log_odds: float) -> bool:
        return self._chance.random() < 1 / (1 + math.exp(-log_odds))

"""A simulated candidate's way through one question: careful work, mistakes, slips, and what follows."""

from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import NamedTuple

from cribwright.answers.judge import judge_key
from cribwright.answers.kinds import kind_of
from cribwright.answers.kinds.symbolic import Symbolic
from cribwright.answers.rules import Rules
from cribwright.exam.store.issued_questions import IssuedQuestion
from cribwright.marker.follow_through.carried_values import carried_answer
from cribwright.marker.follow_through.runs import expected_in
from cribwright.simulation.habits import typed
from cribwright.variants.rerun import Reworked, rework
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value, real, size
from cribwright.working.run.ledger import Override, TypedFormula

_DECLARED = 0.6  # the share of errors that are declared mistakes, where a box has any
_SLIPS = (1e3, 1e-3, 10, 0.1, -1, 2, 0.5)


class Entered(NamedTuple):
    text: str
    is_wrong: bool  # it differs from the key, by a fresh error or a carried one


class Solver:
    """Answers a question's boxes in turn, working on from its own errors."""

    def __init__(self, question: IssuedQuestion, rules: Rules, chance: Random, rounds: bool) -> None:
        """A candidate who `rounds` cuts every step to three figures."""
        self._question, self._rules, self._chance, self._rounds = question, rules, chance, rounds
        self._errors: dict[str, Override] = {}
        self._run: Reworked | None = None

    def answer(self, key: Key, errs: bool, error: Callable[[Key], Value] | None = None) -> Entered:
        """If it `errs`, it gives the `error` of the key, or else one of its own."""
        value = self._worked(key)
        if errs or value is None:
            value = error(key) if error else self._error(key, key.value if value is None else value)
            text = typed(value, key, self._rules, self._chance)
            self._carry(key, value, text)
        else:
            text = typed(value, key, self._rules, self._chance)
        return Entered(text, not _is_accepted(value, key))

    def _worked(self, key: Key) -> Value | None:
        """None if the earlier errors have made the working impossible."""
        if not (self._errors or self._rounds):
            return key.value
        if self._run is None:
            problem, inputs = self._question.source.problem(), self._question.inputs
            self._run = rework(problem, inputs, dict(self._errors), rounding=self._rounds)
        if kind_of(key.box).is_formula and not self._errors:
            return key.value
        return next(iter(expected_in(self._run, key)), None)

    def _error(self, key: Key, worked: Value) -> Value:
        chance = self._chance
        if key.mistakes and chance.random() < _DECLARED:
            # Authors put the likeliest mistake first.
            weights = [1 / place for place in range(1, len(key.mistakes) + 1)]
            return chance.choices(key.mistakes, weights)[0].value
        kind = kind_of(key.box)
        if isinstance(kind, Symbolic):
            return chance.choice(kind.spoilt(str(worked), key.box))
        if kind.control != "number":
            own = replace(key, value=worked) if kind.is_measured else key
            others = [*kind.slips(own).values(), *kind.probes(own, None)]
            wrong = [x for x in others if not isinstance(x, TypedFormula) and not _is_accepted(x, key)]
            return chance.choice(wrong or [worked])
        if chance.random() < 0.35:
            return (real(worked) or 1) * chance.choice(_SLIPS)
        return (real(worked) or 1) * chance.uniform(1.12, 1.9) ** chance.choice((1, -1))

    def _carry(self, key: Key, value: Value, text: str) -> None:
        if kind_of(key.box).is_formula:
            own = carried_answer(key, judge_key(text, key, self._rules), self._rules, None, [])
            if not own.values:
                return
            self._errors[key.box.name] = own.values[0]
        else:
            self._errors[key.box.name] = value
        self._run = None


def _is_accepted(value: Value, key: Key) -> bool:
    return any(
        kind_of(key.box).gap(value, right, key) <= max(key.rel_tol * size(right), key.abs_tol)
        for right in (key.value, *key.also)
    )

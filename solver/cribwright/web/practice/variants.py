"""What practice may show: no problem of an exam that is not over, and no reference or issued variant."""

import threading
from collections.abc import Mapping, Sequence
from functools import lru_cache

from cribwright.errors import DrawError
from cribwright.exam.issue.deadlines import results_are_out
from cribwright.exam.store.sitting import Sitting
from cribwright.variants.draw import draw, reference
from cribwright.variants.variant import Variant
from cribwright.working.api.loading import bank
from cribwright.working.api.problem import Problem

_MOST_DRAWS = 200
_KEPT = 256
# Lets an input that has been through JSON, or was set in other units, match the one drawn.
_FIGURES = 9

Identity = tuple[str, frozenset[tuple[str, str]]]


class Variants:
    def __init__(self, avoided: Sequence[Sitting] = ()) -> None:
        self._bank = {problem.id: problem for problem in bank()}
        self._avoided = avoided
        self._issued: set[Identity] = set()
        self._read_at: list[tuple[int, int]] = []
        self._lock = threading.Lock()

    def on_offer(self) -> dict[str, Problem]:
        """By id. Practice gives away a problem's formulae and mark schemes, whatever its numbers."""
        unreleased = (sitting for sitting in self._avoided if not results_are_out(sitting))
        hidden = {source.problem_id for sitting in unreleased for source in sitting.papers.sources()}
        return {problem_id: x for problem_id, x in self._bank.items() if problem_id not in hidden}

    def of(self, problem: Problem, code: str) -> Variant:
        """The same for the same code, so that a page can be reloaded, kept or shared."""
        issued = self._issued_now()
        for attempt in range(_MOST_DRAWS):
            # A sitting's seeds are keyed digests and `solve --seed` takes numbers, so neither has this form.
            variant = _drawn(problem, f"practice {code} {attempt}".encode())
            identity = _identity(problem.id, variant.inputs)
            if identity not in issued and identity != _reference(problem):
                return variant
        raise DrawError(f"{problem.id} has no variant left that is not on somebody's paper.")

    def _issued_now(self) -> set[Identity]:
        """Read again when `build` adds an entrant or reissues a question."""
        with self._lock:
            state = [(len(x.roster.every_id()), x.decisions.latest_id()) for x in self._avoided]
            if state != self._read_at:
                questions = (q for x in self._avoided for _, paper in x.papers.all() for q in paper)
                self._issued = {_identity(question.problem_id, question.inputs) for question in questions}
                self._read_at = state
            return self._issued


def _identity(problem_id: str, inputs: Mapping[str, float | str]) -> Identity:
    stated = ((name, x if isinstance(x, str) else f"{x:.{_FIGURES}g}") for name, x in inputs.items())
    return problem_id, frozenset(stated)


@lru_cache(maxsize=_KEPT)
def _drawn(problem: Problem, seed: bytes) -> Variant:
    return draw(problem, seed)


@lru_cache(maxsize=_KEPT)
def _reference(problem: Problem) -> Identity:
    return _identity(problem.id, reference(problem).inputs)

"""One set of inputs to a problem, with all that follows from it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from cribwright.answers.kinds import kind_of
from cribwright.answers.kinds.base import Allowance
from cribwright.errors import CribwrightError
from cribwright.variants.build_keys import key_of
from cribwright.variants.build_question import set_out
from cribwright.variants.routes import check_routes
from cribwright.variants.tolerances import Assessment, assess
from cribwright.working.api.problem import Problem, located
from cribwright.working.data.input_sources import Issued
from cribwright.working.expr.nodes import Quantity
from cribwright.working.model.blocks import Question
from cribwright.working.model.keys import Key
from cribwright.working.model.to_markdown import as_markdown
from cribwright.working.run.ledger import Ledger, RunOptions


class Variant:
    """`inputs` and `values` hold numbers in SI, and choices as words."""

    def __init__(
        self, problem: Problem, ledger: Ledger, least_tolerance: float, assessment: Assessment | None = None
    ) -> None:
        self.problem = problem
        self.inputs = ledger.inputs
        self.values = ledger.values
        self._ledger = ledger
        self._least_tolerance = least_tolerance
        self._assessment = assessment

    @property
    def marks(self) -> float:
        return sum(asked.marks for asked in self._ledger.asked.values())

    @cached_property
    def keys(self) -> tuple[Key, ...]:
        """In the paper's order."""
        problem, ledger = self.problem, self._ledger
        assessment = self._assessment or assess(problem, ledger, self._least_tolerance)
        keys = []
        for asked in ledger.asked.values():
            with problem.at_line(asked.line):
                keys.append(key_of(asked, ledger, assessment))
        return tuple(keys)

    def check_routes(self) -> None:
        for asked, key in zip(self._ledger.asked.values(), self.keys, strict=True):
            try:
                check_routes(asked, key)
            except Exception as error:
                raise located(error, self.problem.filename, self.problem.source, asked.line) from error

    def with_keys(self, keys: Iterable[Key]) -> Variant:
        """The same variant with keys that were issued earlier."""
        variant = Variant(self.problem, self._ledger, self._least_tolerance)
        variant.keys = tuple(keys)
        return variant

    def gives(self, keys: Iterable[Key]) -> bool:
        """Whether this run of the working, the one that is set out, has led to these stored keys."""
        asked, keys = self._ledger.asked, tuple(keys)
        if [key.box.name for key in keys] != list(asked):
            return False
        for key in keys:
            box, kind = asked[key.box.name], kind_of(key.box)
            if kind.is_automatic:
                value = box.accepted[0] if box.accepted else kind.key(box, key.box, Allowance()).value
                if not kind.reproduces(value, key):
                    return False
        return True

    def question(self, number: int = 1) -> Question:
        """As a paper shows it: no working and no keys."""
        return set_out(self.problem, self._ledger, number, None)

    def solution(self, number: int = 1) -> Question:
        """As a crib shows it."""
        return set_out(self.problem, self._ledger, number, {key.box.name: key for key in self.keys})

    def stated_inputs(self) -> dict[str, str]:
        """The numbers, as LaTeX, that the question's text has to give. A sign may be given in words."""
        named = self._ledger.named
        return {
            name: given.number_latex().lstrip("-")
            for name in self.inputs
            if isinstance(given := named[name], Quantity)
            and name not in self._ledger.read_off | self._ledger.hidden
        }

    def only_sets_inputs(self, name: str) -> bool:
        """Whether this input serves only to draw others, so that a candidate has no need of it."""
        ledger, problem = self._ledger, self.problem
        for factor in (1.37, 0.71):
            changed = float(self.inputs[name]) * factor or factor
            try:
                run = problem.run(Issued({**self.inputs, name: changed}), RunOptions(printable=False))
            except CribwrightError:
                return False
            if run.worked != ledger.worked or run.values != ledger.values:
                return False
        return name in ledger.sets_inputs

    @property
    def doubts(self) -> list[str]:
        return [f"Line {line}: {doubt}" for line, doubt in self._ledger.doubts]

    def _repr_markdown_(self) -> str:
        return as_markdown(self.solution())

    def __repr__(self) -> str:
        return f"<Variant of {self.problem.id}: {self.inputs}>"

"""Follow-through: the working run again, with a candidate's own answers put in at their steps."""

from collections.abc import Mapping

from cribwright.answers.kinds.symbolic import symbolic_answer
from cribwright.errors import CribwrightError
from cribwright.working.api.problem import Problem
from cribwright.working.data.input_sources import Issued
from cribwright.working.expr.traverse import behind, leaves
from cribwright.working.run.ledger import FORMULA_SUFFIX, Ledger, Override, RunOptions


class Reworked:
    def __init__(self, ledger: Ledger, failure: str | None) -> None:
        self.ledger = ledger
        self.failure = failure  # why the working stopped early
        # What each numeric or choice box that was reached should hold, given the answers before it.
        self.expected = {name: asked.accepted for name, asked in ledger.asked.items() if asked.accepted}
        self._formulae: dict[str, str | None] = {}

    def expected_formula(self, name: str) -> str | None:
        """The like for a symbolic box, in the notation of keys."""
        if name not in self._formulae:
            asked = self.ledger.asked.get(name)
            try:
                self._formulae[name] = symbolic_answer(asked).text if asked else None
            except CribwrightError:
                self._formulae[name] = None
        return self._formulae[name]

    def written_in(self, name: str) -> set[str]:
        """The boxes whose formulae, as the candidate typed them, stand in this symbolic box's formula."""
        asked = self.ledger.asked.get(name)
        used = (
            leaves(symbolic_answer(asked).formula)
            if asked and asked.variables and self.expected_formula(name)
            else []
        )
        variables = {id(x) for x in asked.variables} if asked else set()
        return {x.name + FORMULA_SUFFIX for x in used if x.typed and id(x) not in variables}

    def inputs_of(self, name: str) -> frozenset[str]:
        """The boxes that this one's formula uses, near or far. Branches and floats leave no trace."""
        asked = self.ledger.asked
        step = asked[name].quantity if name in asked else None
        reached = behind(step) if step is not None else []
        boxes = {box for x in reached for box in (x.name, x.name + FORMULA_SUFFIX) if box in asked}
        return frozenset(boxes - {name, name.removesuffix(FORMULA_SUFFIX)})


def rework(
    problem: Problem,
    inputs: Mapping[str, float | str],
    overrides: Mapping[str, Override],
    *,
    rounding: bool = False,
    misreading: Mapping[str, int] | None = None,
) -> Reworked:
    """`overrides` gives each box's number in its own unit, its option, or its `TypedFormula`."""
    ledger = Ledger(
        problem.filename,
        Issued(inputs),
        RunOptions(overrides=overrides, printable=False, rounding=rounding, misreading=misreading or {}),
    )
    try:
        problem.fill(ledger)
    except CribwrightError as error:
        return Reworked(ledger, str(error))
    return Reworked(ledger, None)

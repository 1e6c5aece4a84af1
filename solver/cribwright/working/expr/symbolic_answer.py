"""A symbolic answer in its forms: as the crib prints it, as a candidate types it, and as sample values."""

from collections.abc import Sequence

from cribwright.errors import ProblemError
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.expr.to_typed import typed_formula, typed_name
from cribwright.working.expr.traverse import behind, evaluate, leaves, opened


class SymbolicAnswer:
    def __init__(self, formula: Expr, variables: Sequence[Quantity]) -> None:
        self._variables = variables
        self._ids = {id(variable) for variable in variables}
        self.formula = opened(formula, variables, keep_typed=True)
        self._others = [leaf for leaf in leaves(self.formula) if id(leaf) not in self._ids]

    def check(self) -> None:
        for leaf in self._others:
            if leaf.free and not leaf.typed:
                raise ProblemError(
                    f"The answer still holds ${leaf.symbol}$. Eliminate it, or add it to in_terms_of."
                )

    @property
    def text(self) -> str:
        return typed_formula(self.formula, self._variables)

    @property
    def samples(self) -> dict[str, float]:
        return _by_typed_name(self._variables)

    @property
    def constants(self) -> dict[str, float]:
        """The data that have become numbers in the key, which a candidate may leave as symbols.

        A step is not among them, since its symbol would stand for working that the answer is meant to show.
        """
        behind_variables = {id(x) for variable in self._variables for x in behind(variable)}
        earlier = [x for leaf in self._others for x in behind(leaf) if id(x) not in behind_variables]
        found = _by_typed_name(
            [x for x in (*earlier, *self._others) if x.role != "step" and isinstance(x.value, float | int)]
        )
        return {name: value for name, value in found.items() if name not in self.samples}

    def value_at(self, scale: float) -> float:
        """The value with each variable moved by its own power of `scale`, to tell formulae apart."""
        moved = {id(x): x.value * scale ** (index + 1) for index, x in enumerate(self._variables)}
        return evaluate(self.formula, lambda leaf: moved.get(id(leaf), leaf.value))


def _by_typed_name(quantities: Sequence[Quantity]) -> dict[str, float]:
    return {
        name: x.value
        for x in quantities
        if isinstance(x.value, float | int) and (name := typed_name(x.symbol))
    }

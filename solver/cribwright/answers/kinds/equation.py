"""An equation, in any arrangement. Its step holds the left side less the right."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from cribwright.answers.comparing.equations import equation_agreement, has_values_put_in
from cribwright.answers.comparing.equivalence import Agreement, key_formula, names_of
from cribwright.answers.kinds.base import Allowance, Grade
from cribwright.answers.kinds.symbolic import Symbolic, as_asked, symbolic_answer
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.formula_tree import written
from cribwright.answers.reading.formulae import read_equation
from cribwright.answers.reading.model import Meanings
from cribwright.answers.rules import Rules
from cribwright.errors import ProblemError
from cribwright.working.expr.to_latex import formula_latex
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value
from cribwright.working.run.asked import Asked


class Equation(Symbolic):
    name = "equation"
    is_family = True
    is_statement = True

    def key(self, asked: Asked, box: Box, allowance: Allowance) -> Key:
        key = super().key(asked, box, allowance)
        latex = " = ".join(map(formula_latex, as_asked(symbolic_answer(asked).formula, asked).args))
        return replace(key, text=self.text(key.value, box, 0), latex=latex)

    def key_for(self, value: object, box: Box) -> Key | None:
        return self._given_key(value, box) if isinstance(value, str) and "=" in value else None

    def compare(self, typed: Node, expected: Node, key: Key) -> Agreement:
        found = Agreement.SAME if typed == expected else equation_agreement(typed, expected, key)
        if found is Agreement.DIFFERENT and has_values_put_in(typed, expected, key):
            return Agreement.PARTLY
        return found

    def is_same(self, typed: Node, expected: Node, key: Key) -> bool:
        return typed == expected or equation_agreement(typed, expected, key) is Agreement.SAME

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        return read_equation(clean(typed), names_of(box, constants), rules.decimal_comma)

    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        if grade.is_undecided:
            return "it shares some of the key's solutions, or comes near them, but is not the same equation"
        return "the key in some arrangement" if grade.credit else "not the key in any arrangement"

    def slips(self, key: Key) -> Mapping[str, Value]:
        left, right = map(written, key_formula(str(key.value), key).args)
        return {"sign": f"{left} = -({right})"}

    def spoilt(self, formula: str, box: Box) -> Sequence[str]:
        """A multiple is as right as the key."""
        return [f"({formula}) + {box.variables[0]}"]

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        return ["an equation", *super().hints(box, typed)]

    def text(self, value: Value, box: Box, figures: int) -> str:
        return " = ".join(_sides(str(value), box))

    def latex(self, value: Value, box: Box) -> str | None:
        sides = [Symbolic.latex(self, side, box) for side in _sides(str(value), box)]
        return " = ".join(filter(None, sides)) if all(sides) else None

    def conditions(self, key: Key) -> list[str]:
        return ["in any arrangement"]

    def spread(self, values: Sequence[Value], box: Box) -> str:
        return "an equation"


def _sides(value: str, box: Box) -> list[str]:
    """It may be written as an equation, or as the difference of its sides."""
    if "=" in value:
        return [side.strip() for side in value.split("=")]
    try:
        tree = key_formula(value, Key(box, value, value))
    except ProblemError:
        return [value, "0"]
    return list(map(written, tree.args)) if tree.op == "-" else [value, "0"]

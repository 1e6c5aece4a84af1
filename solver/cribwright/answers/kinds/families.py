"""Formulae that are right up to their arbitrary constants: a general solution, and an indefinite integral."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from cribwright.answers.comparing.equivalence import Agreement
from cribwright.answers.comparing.families import family_agreement, own_constants
from cribwright.answers.kinds.base import Allowance, Grade
from cribwright.answers.kinds.symbolic import Symbolic
from cribwright.answers.reading.formula_tree import renamed, written
from cribwright.answers.reading.model import Meaning, Meanings, Reading, UnreadableError
from cribwright.answers.rules import Rules
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Override

# What candidates call their constants
_USUAL = (*"ABCDKcab", "k", "phi", "alpha", "beta", *(f"{x}_{n}" for x in "ACKack" for n in "01234"), "const")


class GeneralSolution(Symbolic):
    name = "general_solution"
    is_family = True
    spare_names: tuple[str, ...] = (*_USUAL, *"EFPQRM", "psi", "delta", "theta")

    def key_for(self, value: object, box: Box) -> None:
        return None

    def compare(self, typed: Node, expected: Node, key: Key) -> Agreement:
        return Agreement.SAME if typed == expected else family_agreement(typed, expected, key)

    def is_same(self, typed: Node, expected: Node, key: Key) -> bool:
        return self.compare(typed, expected, key) is Agreement.SAME

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        """A name that is one of the question's in another case is a slip, and no constant."""
        typed = re.sub(r"(?:,| where| with| for)[\w ,&]* constants?\.?$", "", typed)
        taken = {name.casefold() for name in box.variables if name not in box.arbitrary}
        spare = [name for name in self.spare_names if name.casefold() not in taken]
        try:
            return super().read(typed, box, rules, (*constants, *spare))
        except UnreadableError as fault:
            own = ", ".join(name for name in box.variables if name not in box.arbitrary)
            advice = f"Use only {own}, and constants such as C."
            head, listed, _ = str(fault).partition("Use only")
            raise UnreadableError(fault.code, head + (advice if listed else "")) from None

    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        if grade.is_undecided:
            return "it may be the key with other constants, but that could not be shown"
        return f"{super().finding(grade, key, rules)}, for any naming of its constants"

    def slips(self, key: Key) -> Mapping[str, Value]:
        return {"sign": f"-({key.value})"}

    def spoilt(self, formula: str, box: Box) -> Sequence[str]:
        """A multiple may be as right as the key."""
        return [f"({formula}) + {box.variables[0]}"]

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        """Its constants take the names of the key's, in order. Any that are left over are zero."""

        def in_key_names(meaning: Meaning) -> Meaning:
            assert meaning.formula
            own = own_constants(meaning.formula, key)
            spare = [Node("name", text=name) for name in key.box.arbitrary if name not in own]
            spare += [Node("number", text="0")] * len(own)
            strangers = [name for name in own if name not in key.box.arbitrary]
            formula = renamed(meaning.formula, dict(zip(strangers, spare, strict=False)))
            return meaning._replace(value=written(formula), formula=formula)

        meanings = tuple(map(in_key_names, reading.meanings))
        return super().carry(replace(reading, meanings=meanings), key, rules, is_right, earlier)

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        return [*super().hints(box, typed), "the constants may have other names"]

    def conditions(self, key: Key) -> list[str]:
        return ["or any equivalent form, with any names for the constants"]


class Integral(GeneralSolution):
    """Its key shows no constant of integration, and an answer may show one or not."""

    name = "integral"
    spare_names = (*"CcKkAD", "C_0", "C_1", "C_2", "c_1", "c_2", "const", "constant")

    def key(self, asked: Asked, box: Box, allowance: Allowance) -> Key:
        key = super().key(asked, box, allowance)
        return replace(key, latex=rf"{key.latex} + \text{{constant}}")

    def compare(self, typed: Node, expected: Node, key: Key) -> Agreement:
        return (
            Agreement.SAME if typed == expected else family_agreement(typed, expected, key, add_constant=True)
        )

    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        if grade.is_undecided:
            return "it may differ from the key by a constant, but that could not be shown"
        return "the key, up to a constant" if grade.credit else "not the key, even up to a constant"

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        return Symbolic.hints(self, box, typed)

    def conditions(self, key: Key) -> list[str]:
        return ["or any form that differs by a constant"]

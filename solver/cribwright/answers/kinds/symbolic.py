"""A formula in the box's variables. Its value is its text, in the notation that candidates type."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import cast

from cribwright.answers.codes import Code
from cribwright.answers.comparing.equivalence import (
    Agreement,
    agreement,
    is_same,
    key_formula,
    mutations,
    names_of,
)
from cribwright.answers.comparing.sample_points import places
from cribwright.answers.kinds.base import CORRECT, Allowance, Grade, Kind
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.formula_latex import formula_latex as typed_latex
from cribwright.answers.reading.formula_latex import is_spelt_out, name_latex
from cribwright.answers.reading.formula_tree import complex_at, written
from cribwright.answers.reading.formulae import read_formula
from cribwright.answers.reading.framing import refuse_spreadsheet_damage, with_plain_heading
from cribwright.answers.reading.model import Meaning, Meanings, Reading, UnreadableError
from cribwright.answers.reading.parser import parse
from cribwright.answers.reading.tokens import IMAGINARY
from cribwright.answers.rules import Rules, ignores_sign
from cribwright.english import joined
from cribwright.errors import InputError, ProblemError
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr
from cribwright.working.expr.operations import TYPED_FUNCTIONS
from cribwright.working.expr.symbolic_answer import SymbolicAnswer
from cribwright.working.expr.to_latex import formula_latex
from cribwright.working.expr.traverse import rewrite
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.keys import Box, Key, Mistake
from cribwright.working.model.values import Value
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Override, TypedFormula
from cribwright.working.units.number_format import FIGURES
from cribwright.working.units.value_format import rounded

_COEFFICIENTS = 0.01  # the tolerance, for coefficients written to three figures
_NOISE = 1e-12  # a formula this much smaller than the key's has cancelled to zero
_WRITTEN_NOISE = 1e-6  # a key's numbers are written to ten figures, and may cancel
_GRADES = {
    Agreement.SAME: CORRECT,
    Agreement.PARTLY: Grade(0, Code.PARTLY_EQUIVALENT),
    Agreement.UNDEFINED: Grade(0, Code.UNUSABLE_KEY),
    Agreement.DIFFERENT: Grade(0, Code.WRONG_FORMULA),
}


class Symbolic(Kind):
    name = "symbolic"
    control = "line"
    is_formula = True

    def key(self, asked: Asked, box: Box, allowance: Allowance) -> Key:
        right = symbolic_answer(asked)
        key = Key(
            box,
            right.text,
            right.text,
            formula_latex(as_asked(right.formula, asked)),
            rel_tol=_COEFFICIENTS,
            samples=right.samples,
            constants=right.constants,
        )
        return replace(key, mistakes=tuple(self._different_formulae(asked, key)))

    def _different_formulae(self, asked: Asked, key: Key) -> Iterator[Mistake]:
        for wrong in asked.wrongs:
            assert isinstance(wrong.value, Expr)
            formula = SymbolicAnswer(wrong.value, asked.variables)
            formula.check()
            if not self._is_key(formula.text, key):
                yield Mistake(wrong.advice, formula.text, wrong.marks)

    def _is_key(self, text: str, key: Key) -> bool:
        try:
            return self.is_same(key_formula(text, key), key_formula(str(key.value), key), key)
        except ProblemError:
            return False

    def compare(self, typed: Node, expected: Node, key: Key) -> Agreement:
        return agreement(typed, expected, key)

    def is_same(self, typed: Node, expected: Node, key: Key) -> bool:
        return is_same(typed, expected, key)

    def key_for(self, value: object, box: Box) -> Key | None:
        if not isinstance(value, str) or "=" in value:
            return None
        return self._given_key(value, box)

    def _given_key(self, value: str, box: Box) -> Key:
        named = set(re.findall(r"(?<![\w.])[^\W\d]\w*", value)) - {*TYPED_FUNCTIONS, "pi", "π"}
        named -= {*re.findall(r"\blog_?\d+", value)}
        if "j" not in box.variables and re.search(r"(?<![^\W\d])(?<!_)j\b", value):
            named, box = named - {"j"}, replace(box, form="complex")
        if not re.search(r"\be\b(?! ?(?:\^|\*\*) ?[-(A-Za-z])", value):
            named -= {"e"}  # it stands only as the base of an exponential
        key = Key(
            replace(box, kind=self.name, variables=tuple(sorted({*named, *box.variables}))), value, value
        )
        try:
            key_formula(value, key)
        except ProblemError as fault:
            raise InputError(str(fault)) from None
        return key

    def by_route(self, asked: Asked, route: Operand | str) -> Value:
        assert not isinstance(route, str)
        return SymbolicAnswer(as_expr(route), asked.variables).text

    def route_fits(self, asked: Asked, route: Operand | str, key: Key) -> bool:
        if isinstance(route, str) or asked.quantity is None:
            return False
        theirs = SymbolicAnswer(as_expr(route), asked.variables)
        theirs.check()
        return self._is_key(theirs.text, replace(key, rel_tol=_WRITTEN_NOISE))

    def reproduces(self, value: Value, key: Key) -> bool:
        return value == key.value or self._is_key(str(value), key)

    def faults(self, key: Key) -> Iterator[str]:
        formula = key_formula(str(key.value), key)
        remedy = "Give its symbols near= values at which every term matters, or simplify it."
        if agreement(formula, formula, key) is Agreement.UNDEFINED:
            yield f"The key of '{key.box.name}' has no value where formulae are compared. {remedy}"
            return
        for spoilt in mutations(formula, places(formula, key).centre):
            if is_same(spoilt, formula, replace(key, rel_tol=0)):
                yield f"The key of '{key.box.name}' cannot be told from {written(spoilt)}. {remedy}"
                return

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        text = with_plain_heading(clean(typed, may_have_unit=False), box.caption)
        refuse_spreadsheet_damage(text, month_names=False)
        return read_formula(text, names_of(box, constants), box, rules.decimal_comma)

    def grade(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> Grade:
        assert meaning.formula
        expected = key_formula(str(value), key)
        found = self.compare(meaning.formula, expected, key)
        if found is not Agreement.SAME and ignores_sign(key, rules):
            opposite = self.compare(Node("neg", (meaning.formula,)), expected, key)
            found = found if opposite is Agreement.DIFFERENT else opposite
        return _GRADES[found]

    def has_value(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> bool:
        if meaning.formula is None or ignores_sign(key, rules):
            return super().has_value(meaning, key, value, rules)
        return self.is_same(meaning.formula, key_formula(str(value), key), key)

    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        if grade.code == Code.PARTLY_EQUIVALENT:
            return "it agrees with the key near the question's values, but not everywhere"
        return "equivalent to the key" if grade.credit else "not equivalent to the key"

    def slips(self, key: Key) -> Mapping[str, Value]:
        return {"sign": f"-({key.value})", "reciprocal": f"1/({key.value})"}

    def spoilt(self, formula: str, box: Box) -> Sequence[str]:
        """Some ways in which a simulated candidate gets it wrong."""
        return f"-({formula})", f"1/({formula})", f"2*({formula})"

    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        """The formula with the candidate's own numbers for its symbols, and with the right ones."""
        if is_right:
            return ()
        right = {**key.constants, **key.samples}
        usual = abs(complex_at(key_formula(str(key.value), key), right) or 0)
        found = [
            TypedFormula(
                0.0 if abs(value) < _NOISE * usual else cast(float, value),
                _with_numbers(str(meaning.value), key, point),
                _parsed,
            )
            for point in ({name: earlier.get(name, x) for name, x in right.items()}, right)
            for meaning in reading.meanings
            if meaning.formula and (value := complex_at(meaning.formula, point)) is not None
        ]
        return tuple(dict.fromkeys(found))

    def probes(self, key: Key, step: Quantity | None) -> list[Override]:
        assert step is not None
        return [TypedFormula(step.value * x, f"{x}*({key.value})") for x in self.probing_factors]

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        hints = [f"in terms of {joined(f'${x.strip()}$' for x in symbols_of(box).values())}"]
        if typed and (spelt := [f"`{name}`" for name in box.variables if is_spelt_out(name)]):
            hints.append(f"type {joined(spelt)}")
        return hints if box.variables else []

    def latex(self, value: Value, box: Box) -> str | None:
        return typed_latex(str(value), symbols_of(box))

    def conditions(self, key: Key) -> list[str]:
        return ["or any equivalent form"]

    def spread(self, values: Sequence[Value], box: Box) -> str:
        return "a formula"


def symbolic_answer(asked: Asked) -> SymbolicAnswer:
    assert asked.quantity is not None and asked.quantity.definition is not None
    answer = SymbolicAnswer(asked.quantity.definition, asked.variables)
    answer.check()
    return answer


def as_asked(formula: Expr, asked: Asked) -> Expr:
    """With numbers for the steps that the box does not offer, so that the crib's answer earns the marks."""
    offered = {id(variable) for variable in asked.variables}

    def shown(leaf: Quantity) -> Expr:
        is_hidden = leaf.role == "step" and id(leaf) not in offered and not leaf.free
        return as_expr(rounded(leaf.value, FIGURES)) if is_hidden else leaf

    return rewrite(formula, shown)


def symbols_of(box: Box) -> dict[str, str]:
    """The LaTeX of each variable, by its typed name."""
    return dict(zip(box.variables, box.variable_symbols or map(name_latex, box.variables), strict=True))


def _parsed(formula: str, names: tuple[str, ...]) -> Node:
    try:
        return parse(clean(formula), (*names, IMAGINARY))[0][0]
    except UnreadableError as fault:
        raise ProblemError(str(fault)) from None


def _with_numbers(formula: str, key: Key, point: Mapping[str, float]) -> str:
    """A later box need not know the constants that this one allows."""
    return re.sub(
        r"(?<![\w.])[A-Za-z]\w*",
        lambda name: f"({point[name[0]]!r})" if name[0] in key.constants else name[0],
        formula,
    )

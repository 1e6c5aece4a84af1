"""From the boxes that a run asked for to the keys that they are marked against."""

import math
from collections.abc import Iterator
from dataclasses import replace

from cribwright.variants.tolerances import Assessment
from cribwright.working.expr.nodes import Expr
from cribwright.working.expr.symbolic_answer import SymbolicAnswer
from cribwright.working.expr.to_latex import formula_latex
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.model.keys import Box, Key, Mistake, Point
from cribwright.working.run.ledger import Asked, Ledger
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.units.number_format import number_text, round_figures

_KEY_FIGURES = 12  # drops binary rounding, so that an exact answer equals its key
_TEXT_FIGURES = 6


def box_of(asked: Asked, page: Placeholders) -> Box:
    neighbours = asked.neighbours
    place = asked.part if len(neighbours) == 1 else f"{asked.part}.{neighbours.index(asked.name) + 1}"
    step = asked.quantity
    page.in_question = True
    return Box(
        asked.name,
        asked.kind,
        asked.marks,
        asked.part,
        place,
        page.fill(asked.caption),
        step.symbol if step is not None else "",
        step.unit.text if step is not None and asked.kind == "numeric" else "",
        asked.options,
        tuple(typed_name(variable.symbol) or "" for variable in asked.variables),
        asked.sketch,
        tuple(variable.symbol for variable in asked.variables),
    )


def key_of(asked: Asked, ledger: Ledger, assessment: Assessment, number: int = 1) -> Key:
    page = Placeholders(ledger, number)
    box = box_of(asked, page)
    page.in_question = False
    if asked.kind == "numeric":
        key = _numeric(asked, box, assessment)
    elif asked.kind == "symbolic":
        key = _symbolic(asked, box)
    elif asked.kind == "choice":
        right, *also = map(str, asked.accepted)
        slips = [
            Mistake(x.advice, str(x.value), x.marks) for x in asked.wrongs if x.value not in asked.accepted
        ]
        key = Key(box, right, right, also=tuple(also), mistakes=tuple(slips))
    else:
        return Key(box, "", "", scheme=tuple(Point(page.fill(x.text), x.marks) for x in asked.scheme))
    return replace(key, mistakes=tuple(replace(x, advice=page.fill(x.advice)) for x in key.mistakes))


def _numeric(asked: Asked, box: Box, assessment: Assessment) -> Key:
    step = asked.quantity
    assert step is not None
    value, *also = (round_figures(float(x), _KEY_FIGURES) for x in asked.accepted)
    rel_tol = assessment.tolerances[asked.name]
    if asked.significant_figures:
        text = f"{round_figures(value, asked.significant_figures):.{asked.significant_figures - 1}e}"
    else:
        text = number_text(value, _TEXT_FIGURES if rel_tol >= 1e-4 else _KEY_FIGURES)
    return Key(
        box,
        value,
        f"{text} {step.unit.plain}".strip() if asked.unit_required else text,
        step.value_latex(),
        tuple(also),
        rel_tol,
        asked.abs_tol,
        tuple(assessment.mistakes[asked.name]),
        significant_figures=asked.significant_figures,
        unit_required=asked.unit_required,
        ignore_sign=asked.ignore_sign,
    )


def symbolic_answer(asked: Asked) -> SymbolicAnswer:
    assert asked.quantity is not None and asked.quantity.definition is not None
    answer = SymbolicAnswer(asked.quantity.definition, asked.variables)
    answer.check()
    return answer


def _symbolic(asked: Asked, box: Box) -> Key:
    answer = symbolic_answer(asked)
    return Key(
        box,
        answer.text,
        answer.text,
        formula_latex(answer.formula),
        rel_tol=0.01,  # for coefficients written to three figures
        mistakes=tuple(_different_formulae(asked, answer)),
        samples=answer.samples,
        constants=answer.constants,
    )


def _different_formulae(asked: Asked, right: SymbolicAnswer) -> Iterator[Mistake]:
    for wrong in asked.wrongs:
        assert isinstance(wrong.value, Expr)
        formula = SymbolicAnswer(wrong.value, asked.variables)
        formula.check()
        if not all(
            math.isclose(formula.value_at(x), right.value_at(x), rel_tol=0.01) for x in (1, 1.03, 0.95)
        ):
            yield Mistake(wrong.advice, formula.text, wrong.marks)

"""Fair tolerances: wide enough for careful working by hand, and narrow enough to catch declared mistakes.

A variant is worked again as a careful candidate would, with every result rounded to three figures and
every chart misread by its stated accuracy. How far an answer then strays from its key, with some
headroom, is rounded up to give its tolerance. Each declared mistake is worked through as well. One that
lands within the tolerance would pass for right, so it is noted as hidden and another draw can be tried.

For example, a = 12.34 and b = 11.96 give d = a - b = 0.38. The careful candidate has 12.3 - 12.0 = 0.3,
which strays by 21%. With headroom that is 26%, wider than any that we allow, so the draw is objected to.
Had b been 10.56, then 12.3 - 10.6 = 1.7 strays from 1.78 by 4.5%, and the tolerance would be 6%.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from cribwright.answers.kinds import kind_of
from cribwright.answers.kinds.base import Allowance
from cribwright.errors import ProblemError
from cribwright.working.api.problem import Problem
from cribwright.working.data.input_sources import Issued
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.model.keys import Mistake
from cribwright.working.model.values import real
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Ledger, RunOptions

LEAST_TOLERANCE = 0.01
WIDEST_TOLERANCE = 0.25
_ROUND_TOLERANCES = [x / 100 for x in (0.1, 0.2, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25)]
# Only one careful candidate is simulated. Real ones round at other places, and may stray further.
HEADROOM = 1.25
# A mistake must clear the tolerance even when it is written to three figures.
_MISTAKE_CLEARANCE = 0.005


@dataclass
class Assessment:
    tolerances: dict[str, float] = field(default_factory=dict)
    mistakes: dict[str, list[Mistake]] = field(default_factory=dict)  # those that each box can tell apart
    hidden: set[str] = field(default_factory=set)  # mistakes that would pass for right
    seen: set[str] = field(default_factory=set)
    objections: list[str] = field(default_factory=list)  # why a careful candidate could lose marks

    def allowance(self, name: str) -> Allowance:
        return Allowance(self.tolerances.get(name, 0), tuple(self.mistakes.get(name, ())))


def assess(problem: Problem, ledger: Ledger, least_tolerance: float) -> Assessment:
    assessment = Assessment()
    numeric = {name: asked for name, asked in ledger.asked.items() if kind_of(asked).is_measured}
    strays = _careful_strays(problem, ledger, numeric, assessment.objections)
    for name, asked in numeric.items():
        assessment.tolerances[name] = _tolerance(asked, strays[name], least_tolerance, assessment.objections)
        assessment.mistakes[name] = []
    for title, outcomes in _mistaken_answers(problem, ledger, numeric):
        clear = {
            name: mistake
            for name, mistake in outcomes.items()
            if _is_clear(real(mistake.value), numeric[name], assessment.tolerances[name])
        }
        (assessment.seen if clear else assessment.hidden).add(title)
        for index, (name, mistake) in enumerate(clear.items()):
            # Part marks are given once, at the first box that a mistake spoils.
            assessment.mistakes[name].append(replace(mistake, marks=0) if index else mistake)
    return assessment


def _careful_strays(
    problem: Problem, ledger: Ledger, numeric: dict[str, Asked], objections: list[str]
) -> dict[str, float]:
    """How far each answer can stray, with rounding and every chart misread the worst way."""

    def shifts(misreading: dict[str, int]) -> dict[str, float]:
        try:
            run = problem.run(
                Issued(ledger.inputs), RunOptions(printable=False, rounding=True, misreading=misreading)
            )
        except ProblemError:
            objections.append("the working fails when its results are rounded to three figures")
            return dict.fromkeys(numeric, 0)
        objections.extend(_near_ties(ledger, run))
        return {name: run.worked.get(name, ledger.worked[name]) - ledger.worked[name] for name in numeric}

    rounded = shifts({})
    runs = [rounded]
    if ledger.readings:
        runs += [shifts(dict.fromkeys(ledger.readings, sign)) for sign in (1, -1)]
    # Errors of opposite effect cancel in those two runs, so the readings are also taken one at a time.
    singly = [shifts({reading: 1}) for reading in ledger.readings] if len(ledger.readings) > 1 else []
    return {
        name: max(
            *(abs(run[name]) for run in runs),
            abs(rounded[name]) + sum(abs(run[name] - rounded[name]) for run in singly),
        )
        for name in numeric
    }


def _near_ties(exact: Ledger, careful: Ledger) -> Iterator[str]:
    for name, asked in exact.asked.items():
        other = careful.asked.get(name)
        if other is None or (asked.options and other.accepted[0] not in asked.accepted):
            yield f"'{name}' hangs on a near tie"
    for (line, outcome), (_, other_outcome) in zip(exact.decisions, careful.decisions, strict=False):
        if outcome != other_outcome:
            yield f"line {line}: a near tie"


def _tolerance(asked: Asked, stray: float, least: float, objections: list[str]) -> float:
    size = abs(real(asked.accepted[0]))
    needed = stray / size if size else math.inf
    if stray <= max(asked.abs_tol, size * 1e-12):
        needed = 0
    if asked.rel_tol is not None:
        if needed > asked.rel_tol:
            objections.append(f"careful working misses the tolerance set for '{asked.name}'")
        return asked.rel_tol
    if needed * HEADROOM <= least:
        return least
    if needed * HEADROOM > WIDEST_TOLERANCE:
        objections.append(f"'{asked.name}' is too sensitive to rounding; see abs_tolerance=")
        return math.ceil(min(needed * HEADROOM, 1) * 20) / 20
    return next(x for x in _ROUND_TOLERANCES if x >= needed * HEADROOM)


def _in_unit_of(step: Quantity, wrong: Expr | str) -> float:
    """A mistake may have the wrong dimension too, as when a torque is given for a power."""
    assert isinstance(wrong, Expr)
    return step.unit.from_si(wrong.value)


def _mistaken_answers(
    problem: Problem, ledger: Ledger, numeric: dict[str, Asked]
) -> Iterator[tuple[str, dict[str, Mistake]]]:
    """Each declared mistake that gives numbers, with what it puts in each box."""
    for name, asked in numeric.items():
        assert asked.quantity is not None
        for wrong in asked.wrongs:
            if math.isfinite(value := _in_unit_of(asked.quantity, wrong.value)):
                yield f"{name}: {wrong.advice}", {name: Mistake(wrong.advice, value, wrong.marks)}
    for step, wrong in ledger.slips:
        value = _in_unit_of(step, wrong.value)
        if not math.isfinite(value):
            continue
        run = Ledger(
            problem.filename, Issued(ledger.inputs), RunOptions(overrides={step.name: value}, printable=False)
        )
        try:
            problem.fill(run)
        except ProblemError:
            if run.asked.keys() <= _before(step.name, ledger):
                continue  # the mistake leads to no answer at all
        results = {name: run.worked[name] for name in numeric if name in run.asked}
        if step.name in numeric:
            results[step.name] = value
        outcomes = {
            name: Mistake(wrong.advice, x, min(wrong.marks, numeric[name].marks))
            for name, x in results.items()
        }
        yield f"{step.name}: {wrong.advice}", outcomes


def _before(name: str, ledger: Ledger) -> set[str]:
    """The boxes that a mistake at this step cannot spoil: those before it, and those with no number."""
    names = list(ledger.named)
    return set(names[: names.index(name)]) | {
        x for x, asked in ledger.asked.items() if not kind_of(asked).is_measured
    }


def _is_clear(value: float, asked: Asked, rel_tol: float) -> bool:
    for accepted in map(real, asked.accepted):
        gap = abs(abs(value) - abs(accepted)) if asked.ignore_sign else abs(value - accepted)
        if gap <= max(rel_tol * abs(accepted), asked.abs_tol) + _MISTAKE_CLEARANCE * abs(value):
            return False
    return True

"""Fair tolerances: wide enough for careful working by hand, and narrow enough to catch declared mistakes.

A variant is worked again as a careful candidate would, with every result rounded to three figures and
every chart misread by its stated accuracy. How far an answer then strays from its key, with some
headroom, is rounded up to give its tolerance. Each declared mistake is worked through as well. One that
lands within the tolerance would pass for right, so it is noted as hidden and another draw can be tried.

For example, a = 12.34 and b = 11.96 give d = a - b = 0.38. The careful candidate has 12.3 - 12.0 = 0.3,
which strays by 21%. With headroom that is 26%, wider than any that we allow, so the draw is objected to.
Had b been 10.56, then 12.3 - 10.6 = 1.7 strays from 1.78 by 4.5%, and the tolerance would be 6%.

A box that asks for more than three figures is judged by a candidate who keeps that many.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations

from cribwright.answers.kinds import kind_of
from cribwright.answers.kinds.base import Allowance
from cribwright.errors import ProblemError
from cribwright.working.api.problem import Problem
from cribwright.working.data.input_sources import Issued
from cribwright.working.data.ranges import plain
from cribwright.working.expr.arrays import described, is_finite
from cribwright.working.expr.nodes import Expr, Quantity
from cribwright.working.model.keys import Mistake
from cribwright.working.model.values import Value, shape, size
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import CAREFUL_FIGURES, Ledger, RunOptions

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
    twins: list[tuple[str, str]] = field(default_factory=list)  # boxes of one part that accept one number

    def allowance(self, name: str) -> Allowance:
        return Allowance(self.tolerances.get(name, 0), tuple(self.mistakes.get(name, ())))


def assess(problem: Problem, ledger: Ledger, least_tolerance: float) -> Assessment:
    assessment = Assessment()
    numeric = {name: asked for name, asked in ledger.asked.items() if kind_of(asked).is_measured}
    groups: dict[int, dict[str, Asked]] = {CAREFUL_FIGURES: {}}
    for name, asked in numeric.items():
        groups.setdefault(max(CAREFUL_FIGURES, asked.significant_figures or 0), {})[name] = asked
    strays: dict[str, float] = {}
    for figures, group in groups.items():
        strays |= _careful_strays(problem, ledger, group, figures, assessment.objections)
    for name, asked in numeric.items():
        assessment.tolerances[name] = _tolerance(asked, strays[name], least_tolerance, assessment.objections)
        assessment.mistakes[name] = []
    for title, outcomes in _mistaken_answers(problem, ledger, numeric):
        clear = {
            name: mistake
            for name, mistake in outcomes.items()
            if _is_clear(mistake.value, numeric[name], assessment.tolerances[name])
        }
        # The box for a reading must itself refuse the wrong curve, whatever the later boxes make of it.
        step = title.partition(":")[0]
        is_seen = step in clear if step in ledger.readings and step in numeric else bool(clear)
        (assessment.seen if is_seen else assessment.hidden).add(title)
        for index, (name, mistake) in enumerate(clear.items()):
            # Part marks are given once, at the first box that a mistake spoils.
            assessment.mistakes[name].append(replace(mistake, marks=0) if index else mistake)
    assessment.twins = list(_twins(numeric, assessment.tolerances))
    return assessment


def _twins(numeric: dict[str, Asked], tolerances: dict[str, float]) -> Iterator[tuple[str, str]]:
    """Pairs of boxes for which one number, written twice, would earn the marks of both."""
    reach = [
        (asked, value, max(tolerances[name] * abs(value), asked.abs_tol))
        for name, asked in numeric.items()
        if isinstance(value := asked.accepted[0], float)
    ]
    for (first, a, a_reach), (second, b, b_reach) in combinations(reach, 2):
        if first.part == second.part and abs(a - b) <= a_reach + b_reach:
            yield first.name, second.name


def _careful_strays(
    problem: Problem, ledger: Ledger, numeric: dict[str, Asked], figures: int, objections: list[str]
) -> dict[str, float]:
    """How far each answer can stray, with rounding and every chart misread the worst way."""
    exact = ledger.worked

    def results(misreading: dict[str, int]) -> dict[str, Value]:
        options = RunOptions(printable=False, rounding=True, misreading=misreading, figures=figures)
        try:
            run = problem.run(Issued(ledger.inputs), options)
        except ProblemError:
            objections.append("the working fails when its results are rounded to three figures")
            return exact
        objections.extend(_near_ties(ledger, run))
        return exact | run.worked

    rounded = results({})
    runs = [rounded]
    if ledger.readings:
        runs += [results(dict.fromkeys(ledger.readings, sign)) for sign in (1, -1)]
    # Errors of opposite effect cancel in those two runs, so the readings are also taken one at a time.
    singly = [results({reading: 1}) for reading in ledger.readings] if len(ledger.readings) > 1 else []
    strays = {}
    for name, asked in numeric.items():
        gap = kind_of(asked).gap
        together = [gap(run[name], exact[name], asked) for run in runs]
        apart = together[0] + sum(gap(run[name], rounded[name], asked) for run in singly)
        strays[name] = max(*together, apart)
    return strays


def _near_ties(exact: Ledger, careful: Ledger) -> Iterator[str]:
    for name, asked in exact.asked.items():
        other = careful.asked.get(name)
        if other is None or (asked.quantity is None and not set(other.accepted[:1]) <= set(asked.accepted)):
            yield f"'{name}' hangs on a near tie"
    for (line, outcome), (_, other_outcome) in zip(exact.decisions, careful.decisions, strict=False):
        if outcome != other_outcome:
            yield f"line {line}: a near tie"


def _tolerance(asked: Asked, stray: float, least: float, objections: list[str]) -> float:
    scale = size(asked.accepted[0])
    needed = stray / scale if scale else math.inf
    if stray <= max(asked.abs_tol, scale * 1e-12):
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


def _in_unit_of(step: Quantity, wrong: Expr | str) -> Value | None:
    """A mistake may have the wrong dimension too, as when a torque is given for a power."""
    assert isinstance(wrong, Expr)
    if not is_finite(wrong.value):
        return None
    value = plain(step.unit.from_si(wrong.value))
    if shape(value) != shape(step.value):
        raise ProblemError(
            f"'{step.name}' is {described(step.value)}, but a mistake of it is {described(value)}."
        )
    return complex(wrong.value / step.unit.factor) if isinstance(step.value, complex) else value


def _mistaken_answers(
    problem: Problem, ledger: Ledger, numeric: dict[str, Asked]
) -> Iterator[tuple[str, dict[str, Mistake]]]:
    """Each declared mistake that gives numbers, with what it puts in each box."""
    for name, asked in numeric.items():
        assert asked.quantity is not None
        for wrong in asked.wrongs:
            if (value := _in_unit_of(asked.quantity, wrong.value)) is not None:
                yield f"{name}: {wrong.advice}", {name: Mistake(wrong.advice, value, wrong.marks)}
    for step, wrong in ledger.slips:
        value = _in_unit_of(step, wrong.value)
        if value is None:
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


def _is_clear(value: Value, asked: Asked, rel_tol: float) -> bool:
    gap = kind_of(asked).gap
    for accepted in asked.accepted:
        apart = gap(value, accepted, asked)
        if asked.ignore_sign and isinstance(value, float | complex):
            apart = min(apart, gap(-value, accepted, asked))
        if apart <= max(rel_tol * size(accepted), asked.abs_tol) + _MISTAKE_CLEARANCE * min(
            size(value), 2 * size(accepted)
        ):
            return False
    return True

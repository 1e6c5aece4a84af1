"""Follow-through: whether a wrong answer is right, given the candidate's own earlier answers."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from cribwright.answers.judge import Judgement, judge_reading
from cribwright.answers.kinds import kind_of
from cribwright.answers.rules import Rules
from cribwright.marker.follow_through.carried_values import CarriedAnswer, right_values
from cribwright.marker.follow_through.runs import Overrides, Reworking, Values, expected_in
from cribwright.marker.follow_through.slips.fitting import nudged
from cribwright.variants.rerun import Reworked
from cribwright.variants.tolerances import HEADROOM, WIDEST_TOLERANCE
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value, real, same, size
from cribwright.working.run.ledger import Override, TypedFormula
from cribwright.working.units.number_format import ALL_FIGURES, is_exact

THREE_FIGURES = 0.005
_FAR = 2.5
_MOST_COMBINED = 4  # with more errors than this, the candidate may have gone back on just one


class Trail(NamedTuple):
    """Where the candidate's own answers lead."""

    run: Reworked
    expected: Value | None  # None if the working fails on them
    sources: tuple[CarriedAnswer, ...]  # the earlier answers that take it away from the key
    judgement: Judgement | None = None  # against `expected`, if that is better than against the key


class Follower:
    """Follows one box. `before` are the answers that precede it in the working, and `own` are all."""

    def __init__(
        self, reworking: Reworking, key: Key, before: Sequence[CarriedAnswer], own: Overrides, rules: Rules
    ) -> None:
        self._reworking, self._key, self._before, self._own, self._rules = reworking, key, before, own, rules
        self._name, self._is_measured = key.box.name, kind_of(key.box).is_measured
        if key.also:  # these may be written in terms of the step itself, so it must keep its worked value
            self._own = {name: value for name, value in own.items() if name != self._name}
        self._wrong = [answer for answer in before if answer.is_wrong]
        self._unbranched: Reworked | None = None  # a run whose formulae can stand in for further runs
        self._own_sources: tuple[CarriedAnswer, ...] = ()
        self._estimates: dict[frozenset[tuple[str, Override]], Values] = {}

    def trail(self, plain: Judgement, carried: Collection[str]) -> Trail | None:
        """None if the earlier answers make no difference. `carried` names those that were carried."""
        if not self._wrong and not self._may_follow_accepted(plain):
            return None
        run = self._reworking.run(self._own)
        if not expected_in(run, self._key):
            run = self._without_bystanders()
        expected = expected_in(run, self._key)
        if not expected:
            return Trail(run, None, tuple(self._wrong)) if self._wrong else None
        if not self._key.also and self._reworking.is_unbranched(self._name, run):
            self._unbranched = run
        sources = self._own_sources = self._sources(self._own)
        for overrides in self._ways(sources, carried):
            if found := self._try(overrides, plain):
                return found
        if not sources:
            return None
        return Trail(run, expected[0], sources, self._with_rounding(expected, sources, plain))

    def _may_follow_accepted(self, plain: Judgement) -> bool:
        """Whether earlier answers, all accepted, could be far enough from their keys to explain this one."""
        furthest = 1e-4 if _is_near(plain.value, self._key.value, self._key) else 0.005
        return any(x.values and not same(_bare(x.values[0]), x.key.value, furthest) for x in self._before)

    def _without_bystanders(self) -> Reworked:
        """The working may have stopped on an answer that has nothing to do with this box."""
        self._wrong = [x for x in self._wrong if self._reworking.depends(self._key, x.key)]
        kept = {answer.key.box.name for answer in self._wrong}
        self._own = {name: value for name, value in self._own.items() if name in kept}
        return self._reworking.run(self._own)

    def _ways(self, sources: Sequence[CarriedAnswer], carried: Collection[str]) -> Iterator[Overrides]:
        """The values that the candidate may have worked with, the likeliest first."""
        own = self._own
        yield own
        # Trying several ways would hand a guess between two options its marks.
        if len(self._key.box.options) == 2:
            return
        for answer in self._wrong:
            for other in answer.values[1:]:
                yield {**own, answer.key.box.name: other}
        if not sources:
            return
        if any(answer.key.box.name in carried for answer in sources):
            yield {name: value for name, value in own.items() if name not in carried}
        # They may have gone round a wrong answer, and worked from the ones behind it.
        for bypassed in dict.fromkeys([*((x.key.box.name,) for x in sources), _names(sources)]):
            if len(self._wrong) > len(bypassed):
                yield {name: value for name, value in own.items() if name not in bypassed}
        if blanks := [x for x in self._before if not x.values and right_values(x.key)]:
            yield corrected(own, blanks)
        for count in range(1, len(sources) if len(sources) <= _MOST_COMBINED else 2):
            for abandoned in combinations(sources, count):
                yield corrected(own, abandoned)

    def _try(self, overrides: Overrides, plain: Judgement) -> Trail | None:
        # An estimate is quicker than a run, but the run for the candidate's own values has been made.
        is_own = overrides is self._own
        if self._unbranched and not is_own:
            estimate = self._leads_to(overrides)
            if estimate == (self._key.value,) or not better(plain, self._key, self._rules, estimate):
                return None
        run = self._reworking.run(overrides)
        expected = expected_in(run, self._key)
        if expected == (self._key.value,) or not (
            judgement := better(plain, self._key, self._rules, expected)
        ):
            return None
        if sources := self._own_sources if is_own else self._sources(overrides):
            return Trail(run, expected[0], sources, judgement)
        judgement = better(plain, exacting(self._key), self._rules, expected)
        sources = self._sources(overrides, [x for x in self._before if x.is_right_but_inexact])
        return Trail(run, expected[0], sources, judgement) if judgement and sources else None

    def _leads_to(self, overrides: Overrides) -> Values:
        if self._unbranched and self._is_measured and overrides is not self._own:
            return self._estimated(overrides, self._unbranched)
        return expected_in(self._reworking.run(overrides), self._key)[:1]

    def _estimated(self, overrides: Overrides, run: Reworked) -> Values:
        signature = frozenset(overrides.items())
        if signature not in self._estimates:
            estimate = self._reworking.estimate(self._name, overrides, run)
            self._estimates[signature] = (estimate,) if size(estimate) < math.inf else ()
        return self._estimates[signature]

    def _sources(
        self, overrides: Overrides, suspects: Sequence[CarriedAnswer] | None = None
    ) -> tuple[CarriedAnswer, ...]:
        """Those of the suspects, by default the wrong answers, that reach this box directly."""
        suspects = [x for x in (self._wrong if suspects is None else suspects) if x.key.box.name in overrides]
        outcome = self._leads_to(overrides)

        def differs(other: Values) -> bool:
            return not (other and outcome and same(other[0], outcome[0]))

        if not suspects or not differs((self._key.value,)):
            return ()
        if self._unbranched and kind_of(self._key.box).is_formula:
            used = self._unbranched.inputs_of(self._name)
            # A variable of the formula stays a symbol, whatever was typed for it.
            variables = self._key.box.variables
            suspects = [
                x
                for x in suspects
                if x.key.box.name in used and typed_name(x.key.box.symbol) not in variables
            ]
        found = tuple(
            x
            for x in suspects
            if self._is_in_formula(x, overrides) or differs(self._leads_to(corrected(overrides, [x])))
        )
        if found or not differs(self._leads_to(corrected(overrides, suspects))):
            return found
        # Either of two errors may be enough to turn a choice.
        return tuple(x for x in suspects if self._reworking.depends(self._key, x.key))

    def _is_in_formula(self, answer: CarriedAnswer, overrides: Overrides) -> bool:
        """Whether the formulae alone show that the answer matters here, which saves a run."""
        if self._is_measured and not self._unbranched:
            run = self._reworking.run(overrides)
            ways = (overrides, corrected(overrides, [answer])) if self._name in run.ledger.asked else ()
            estimates = [self._reworking.estimate(self._name, way, run) for way in ways]
            return bool(ways) and size(tuple(estimates)) < math.inf and not same(estimates[0], estimates[1])
        if not self._is_measured and isinstance(answer.values[0], TypedFormula):
            written = self._reworking.run(overrides).written_in(self._name)
            return answer.key.box.name in written
        return False

    def _with_rounding(
        self, expected: Values, sources: Sequence[CarriedAnswer], plain: Judgement
    ) -> Judgement | None:
        """Judge with the tolerance that these values need, as the key has the one that its values need."""
        key, centre = self._key, expected[0]
        if not key.rel_tol or not _is_near(plain.value, centre, key):
            return None

        def shift(outcome: Values) -> float:
            """Nothing for a jump to another branch, which is no small error."""
            return _gap(outcome[0], centre, key) if outcome and _is_near(outcome[0], centre, key) else 0

        unwritten = sensitivity = 0.0
        for answer in sources:
            if not isinstance(written := answer.values[0], TypedFormula) and size(written):
                nudge = max(answer.slack, THREE_FIGURES * size(written))
                others = ({**self._own, answer.key.box.name: x} for x in nudged(written, nudge))
                moved = sum(shift(self._leads_to(other)) for other in others)
                sensitivity += moved
                unwritten += moved * answer.slack / nudge
        # The careful runs are costly, and cannot close a gap that is far beyond every sign of sensitivity.
        usual = key.rel_tol * max(size(centre), size(key.value))
        if _gap(plain.value, centre, key) > _FAR * (usual + sensitivity):
            return None
        stray = max(shift(expected_in(run, key)) for run in self._reworking.careful_runs(self._own))
        allowed = max(key.abs_tol, HEADROOM * (stray + unwritten) + THREE_FIGURES * size(centre))
        return better(plain, replace(key, abs_tol=allowed), self._rules, expected)


def better(plain: Judgement, key: Key, rules: Rules, expected: Values) -> Judgement | None:
    """The judgement against these values, if it could earn more than the one against the key."""
    if not expected:
        return None
    judgement = judge_reading(plain.reading, _writable(key, expected[0]), rules, expected)
    return judgement if judgement.credit > plain.credit or judgement.verdict == "review" else None


def _writable(key: Key, expected: Value) -> Key:
    """A key of 2 may be asked for exactly, but the √5 that an earlier error leads to has to be rounded.

    It then needs as many figures as the key has, and at least three. A whole number is not rounded.
    """
    if key.rel_tol >= THREE_FIGURES or not isinstance(expected, float) or _is_whole(expected):
        return key
    needed = next((n for n in range(3, ALL_FIGURES) if is_exact(real(key.value), n)), None)
    if needed is None and key.rel_tol:
        return key  # the key had to be rounded too, and its tolerance allows for that
    half_unit = 10.0 ** (math.floor(math.log10(abs(expected))) - (needed or 3) + 1) / 2
    return replace(key, abs_tol=max(key.abs_tol, half_unit * (1 + 1e-9)))


def exacting(key: Key) -> Key:
    """For what follows from accepted figures, in which the tolerance has been allowed once already."""
    return replace(key, rel_tol=min(key.rel_tol, THREE_FIGURES))


def _is_whole(number: float) -> bool:
    return not math.isfinite(number) or math.isclose(number, round(number), rel_tol=1e-11)


def _names(answers: Sequence[CarriedAnswer]) -> tuple[str, ...]:
    return tuple(answer.key.box.name for answer in answers)


def _bare(value: Override) -> Value:
    return value.text if isinstance(value, TypedFormula) else value


def _gap(value: Value | None, target: Value, key: Key) -> float:
    return kind_of(key.box).gap(value, target, key)


def _is_near(value: Value | None, target: Value, key: Key) -> bool:
    """Near enough for rounding to explain, even where the target is a small difference of large numbers."""
    reach = max(WIDEST_TOLERANCE * size(target), 2 * key.rel_tol * size(key.value))
    return not isinstance(target, str) and _gap(value, target, key) <= reach


def corrected(overrides: Overrides, answers: Sequence[CarriedAnswer]) -> Overrides:
    """With the right value in each of these boxes."""
    mended = dict(overrides)
    for answer in answers:
        if kind_of(answer.key.box).is_formula:
            mended.pop(answer.key.box.name, None)
        else:
            mended[answer.key.box.name] = answer.key.value
    return mended

"""Follow-through by the other routes that an author declares, where the crib's route does not fit."""

from collections.abc import Sequence
from dataclasses import replace

from cribwright.answers.judge import Judgement
from cribwright.answers.kinds import kind_of
from cribwright.answers.rules import Rules
from cribwright.marker.follow_through.carried_values import CarriedAnswer
from cribwright.marker.follow_through.follower import THREE_FIGURES, Trail, better, corrected, exacting
from cribwright.marker.follow_through.runs import Overrides, Reworking, Values, routes_in
from cribwright.variants.rerun import Reworked
from cribwright.variants.tolerances import WIDEST_TOLERANCE
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value, distance, same, size

_STEEPEST = 4  # no route is taken to magnify a rounding more than this


def by_another_route(
    reworking: Reworking,
    key: Key,
    before: Sequence[CarriedAnswer],
    own: Overrides,
    plain: Judgement,
    rules: Rules,
) -> Trail | None:
    """The trail of a route that fits the answer, or else of one that fails on the candidate's values."""
    if not reworking.exact.ledger.asked[key.box.name].routes:
        return None
    wrong = [x for x in before if x.is_wrong]
    is_near = _is_within(plain.value, key.value, WIDEST_TOLERANCE, key)
    accepted = [x for x in before if is_near and x.is_right_but_inexact]
    if not wrong and not accepted:
        return None
    run = reworking.run(own)
    if key.box.name not in run.ledger.asked:
        wrong = [x for x in wrong if reworking.depends(key, x.key)]
        own = {x.key.box.name: x.values[0] for x in wrong}
        run = reworking.run(own)
    outcomes, failure = routes_in(run, key)

    def given(overrides: Overrides) -> Values:
        return routes_in(reworking.run(overrides), key)[0]

    def behind(outcome: Value, suspects: list[CarriedAnswer]) -> list[CarriedAnswer]:
        def needs(answers: list[CarriedAnswer]) -> bool:
            return not any(same(outcome, other) for other in given(corrected(own, answers)))

        if (found := [x for x in suspects if needs([x])]) or not needs(suspects):
            return found
        # A formula and the one that it was carried from each lead here without the other.
        return [x for x in suspects if reworking.depends(key, x.key)]

    def unwritten(outcome: Value, source: CarriedAnswer) -> float:
        """How far the figures that stayed in their calculator could move the outcome."""
        written = source.values[0]
        if not (source.slack and isinstance(written, float) and isinstance(outcome, float)):
            return 0
        moved = given({**own, source.key.box.name: written + source.slack})
        return min((distance(x, outcome) for x in moved), default=0)

    blur = _STEEPEST * sum(x.slack / abs(v) for x in wrong if isinstance(v := x.values[0], float) and v)
    for outcome in outcomes:
        if not (
            better(plain, key, rules, (outcome,)) or _is_within(plain.value, outcome, key.rel_tol + blur, key)
        ):
            continue
        if sources := behind(outcome, wrong):
            slack = sum(unwritten(outcome, x) for x in sources) if key.rel_tol else 0
            allowed = slack + THREE_FIGURES * size(outcome) if slack else 0
            against = replace(key, abs_tol=max(key.abs_tol, allowed))
        else:
            sources, against = behind(outcome, accepted), exacting(key)
        if sources and (judgement := better(plain, against, rules, (outcome,))):
            return Trail(run, outcome, tuple(sources), judgement)
    if failure and (sources := [x for x in wrong if reworking.depends(key, x.key)]):
        return Trail(Reworked(run.ledger, failure), None, tuple(sources))
    return None


def _is_within(value: Value | None, target: Value, share: float, key: Key) -> bool:
    return not isinstance(target, str) and kind_of(key.box).gap(value, target, key) <= share * size(target)

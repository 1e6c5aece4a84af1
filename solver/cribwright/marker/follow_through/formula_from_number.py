"""A wrong formula that may follow from a slip whose box holds only its number."""

from collections.abc import Sequence

from cribwright.answers.kinds import kind_of
from cribwright.marker.follow_through.carried_values import CarriedAnswer
from cribwright.marker.follow_through.follower import corrected
from cribwright.marker.follow_through.runs import Overrides, Reworking
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.model.keys import Key
from cribwright.working.model.values import mapped, same
from cribwright.working.run.ledger import TypedFormula

_NEAR = 0.01


def numbers_behind(
    reworking: Reworking, key: Key, before: Sequence[CarriedAnswer], own: Overrides
) -> list[CarriedAnswer]:
    """The wrong numbers that lead to the value of the candidate's formula, on this paper at least."""
    name, typed = key.box.name, own.get(key.box.name)
    if not isinstance(typed, TypedFormula):
        return []
    suspects = [
        x
        for x in before
        if x.is_wrong and kind_of(x.key.box).is_measured
        if typed_name(x.key.box.symbol) not in key.box.variables
    ]
    step = reworking.step(name)
    if not suspects or step is None or name not in (run := reworking.run(own)).ledger.asked:
        return []
    earlier = {other: value for other, value in own.items() if other != name}

    def fits(overrides: Overrides) -> bool:
        return same(mapped(reworking.estimate(name, overrides, run), step.unit.to_si), typed.value, _NEAR)

    return [x for x in suspects if not fits(corrected(earlier, [x]))] if fits(earlier) else []

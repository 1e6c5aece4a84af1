"""Whether a candidate's wrong value has taken the work out of a later part."""

from cribwright.answers.kinds import kind_of
from cribwright.marker.follow_through.follower import Trail
from cribwright.marker.follow_through.runs import Reworking
from cribwright.variants.rerun import Reworked
from cribwright.working.expr.nodes import Quantity
from cribwright.working.model.keys import Key
from cribwright.working.model.values import real, same, size
from cribwright.working.run.ledger import FORMULA_SUFFIX


def trivial_cause(reworking: Reworking, key: Key, trail: Trail) -> str | None:
    """What makes the box trivial, in words that follow "since"."""
    is_measured = kind_of(key.box).is_measured
    if is_measured and trail.expected is not None and not size(trail.expected) and size(key.value):
        return "the result is then zero"
    for source in trail.sources:
        name = source.key.box.name.removesuffix(FORMULA_SUFFIX)
        step = trail.run.ledger.named.get(name)
        if not isinstance(step, Quantity) or source.is_right:
            continue
        if not abs(step.value):
            return "the earlier value is zero"
        is_one = 1 in (abs(step.value), abs(step.magnitude))
        if isinstance(key.value, float) and (is_one or _repeats(step, trail.run)):
            used = [quantity.name for quantity in reworking.ancestry(key.box.name)]
            if _collapses(key, used, trail.run) and not _collapses(key, used, reworking.exact):
                return (
                    f"the earlier value {'is 1' if is_one else 'repeats another'} and the formula collapses"
                )
    return None


def _written_down(run: Reworked) -> list[Quantity]:
    """The numbers that stand on the paper or in its boxes."""
    ledger = run.ledger
    return [
        x for name in (*ledger.inputs, *ledger.asked) if isinstance(x := ledger.named.get(name), Quantity)
    ]


def _repeats(step: Quantity, run: Reworked) -> bool:
    return any(
        other is not step and other.dimension is step.dimension and same(other.value, step.value)
        for other in _written_down(run)
    )


def _collapses(key: Key, used: list[str], run: Reworked) -> bool:
    """Whether the answer is 1, or can be copied from a number that it is worked from."""
    step = run.ledger.asked[key.box.name].quantity
    assert step is not None
    magnitude = real(run.ledger.worked[key.box.name])
    results = abs(magnitude), abs(magnitude * step.unit.factor + step.unit.offset)
    copies = [abs(x) for q in _written_down(run) if q.name in used for x in (q.value, q.magnitude)]
    return any(same(result, easy) for result in results for easy in (1, *copies))

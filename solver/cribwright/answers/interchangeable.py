"""Boxes that accept each other's value, as for two roots in either order. One value earns one of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from cribwright.answers.codes import Code
from cribwright.answers.judge import Judgement
from cribwright.answers.kinds import kind_of
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value, same, size


def are_interchangeable(key: Key, other: Key) -> bool:
    """Whether each accepts the other's key as an alternative, and the two keys can be told apart."""
    if not (key.also and other.also and kind_of(key.box).is_measured and key.box.unit == other.box.unit):
        return False
    is_mutual = all(any(same(a.value, x) for x in b.also) for a, b in ((key, other), (other, key)))
    return is_mutual and not _is_near(other.value, key.value, key, tolerances=2)


def repeats(keys: Sequence[Key], judged: Mapping[str, Judgement]) -> dict[str, Judgement]:
    """By name, a new judgement for each box whose value has been given in an interchangeable one too.

    The value counts in the box whose own key it is, or else in the first.
    """
    found: dict[str, Judgement] = {}
    for key, other in combinations([key for key in keys if key.also], 2):
        first, second = judged[key.box.name], judged[other.box.name]
        if first.value is None or second.value is None or not are_interchangeable(key, other):
            continue
        if first.credit and second.credit:
            is_repeat = _nearest(first.value, key) == _nearest(second.value, key)
        else:
            is_repeat = not (first.credit or second.credit) and _is_near(first.value, second.value, key)
        if is_repeat:
            is_the_others = second.credit and same(_nearest(second.value, other), other.value)
            name, loser = (key.box.name, first) if is_the_others else (other.box.name, second)
            reason = f"Read as {loser.reading}: the same value is given in another box, and counts once."
            found[name] = replace(
                loser, verdict="incorrect", code=Code.REPEATED_VALUE, reason=reason, credit=0
            )
    return found


def _nearest(value: Value, key: Key) -> Value:
    return min((key.value, *key.also), key=lambda right: kind_of(key.box).gap(value, right, key))


def _is_near(value: Value, other: Value, key: Key, tolerances: float = 1) -> bool:
    return kind_of(key.box).gap(value, other, key) <= tolerances * max(key.rel_tol * size(other), key.abs_tol)

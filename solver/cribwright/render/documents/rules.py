"""The rules that marking applies, in words for candidates. Whatever can cost marks is said on the cover."""

from collections.abc import Iterator, Mapping

from cribwright.answers.kinds import kind_of
from cribwright.english import counted, joined
from cribwright.working.model.keys import Key

BARE_NUMBERS = "A number is taken to be in the unit printed beside its box, unless you write another."


def marking_rules(keys: Mapping[str, Key], decimal_comma: bool | None, typed: bool) -> tuple[str, ...]:
    """A paragraph for numbers and one for formulae, if the paper has such boxes. `keys` are by label."""
    numbers = {label: key for label, key in keys.items() if kind_of(key.box).is_measured}
    rules = [" ".join([*_units(numbers), *_figures(numbers), _signs(decimal_comma)])] if numbers else []
    if any(kind_of(key.box).is_formula for key in keys.values()):
        stroke = "as in 1/(2a)" if typed else "as in 1/(2a), unless it is under a fraction bar"
        power = ", and round a power, as in e^(-t/T)" if typed else ""
        rules.append(
            "In a formula, use only the symbols named beside its box, and numbers in SI units. "
            f"Put brackets round a denominator, {stroke}{power}. Write ln or log10, and not log."
        )
    return tuple(rules)


def _units(keys: Mapping[str, Key]) -> list[str]:
    with_units = [label for label, key in keys.items() if key.box.unit]
    demanding = [label for label in with_units if keys[label].unit_required]
    if not demanding:
        return [BARE_NUMBERS] if with_units else []
    if demanding == with_units:
        return ["Write the unit after every number that has one, even if it is printed beside the box."]
    return [f"In {joined(demanding)} you must write the unit.", f"Elsewhere {BARE_NUMBERS.lower()}"]


def _figures(keys: Mapping[str, Key]) -> Iterator[str]:
    counts = {key.significant_figures for key in keys.values()}
    for figures in sorted(filter(None, counts)):
        labels = [label for label, key in keys.items() if key.significant_figures == figures]
        which = "every number" if len(labels) == len(keys) else joined(labels)
        yield f"Give {which} to {counted(figures, 'significant figure')}."
    if None in counts:
        yield f"Give {'other ' * (len(counts) > 1)}numbers to at least three significant figures."


def _signs(decimal_comma: bool | None) -> str:
    if decimal_comma:
        return "Use a decimal comma, as in 2,5, and no points or commas between thousands."
    if decimal_comma is None:
        return "Put no commas between thousands: write 12500."
    return "Use a decimal point, as in 2.5, and no commas between thousands."

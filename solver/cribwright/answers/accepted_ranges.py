"""The marker's rules for a number, as the absolute limits that a platform understands."""

from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Decimal

from cribwright.answers.rules import Rules, ignores_sign, required_figures
from cribwright.working.model.keys import Key
from cribwright.working.model.values import real
from cribwright.working.units.number_format import ALL_FIGURES, is_exact, round_figures

STAND_IN_FIGURES = 3  # for an exact answer, such as a third, that no decimal gives


@dataclass(frozen=True, slots=True)
class AcceptedRange:
    """A number within `margin` of `centre` earns `credit`, a fraction of the box's marks."""

    centre: Decimal
    margin: Decimal
    credit: float = 1
    advice: str = ""  # Markdown

    def to_place(self, power: int) -> "AcceptedRange":
        """With no digit below that power of ten. It only ever grows, so no right answer is lost."""
        place = Decimal(1).scaleb(power)
        centre = (self.centre / place).to_integral_value() * place
        reach = (self.margin + abs(centre - self.centre)) / place
        return AcceptedRange(centre, reach.to_integral_value(ROUND_CEILING) * place, self.credit, self.advice)

    def covers(self, other: "AcceptedRange") -> bool:
        return abs(other.centre - self.centre) + other.margin <= self.margin


def has_no_decimal(key: Key, rules: Rules) -> bool:
    """Whether the answer must be exact, and yet cannot be typed without arithmetic."""
    return any(
        not _margin(real(value), key.rel_tol, key, rules) and not is_exact(real(value), ALL_FIGURES)
        for value in (key.value, *key.also)
    )


def right_ranges(key: Key, rules: Rules) -> list[AcceptedRange]:
    """Those that earn full marks, the key's own first."""
    return _distinct([w for value in (key.value, *key.also) for w in _around(real(value), key, rules)])


def all_ranges(key: Key, rules: Rules) -> list[AcceptedRange]:
    """With near misses and declared mistakes, the most credit first: the first that fits is to count."""
    mistaken = []
    for mistake in key.mistakes:
        credit = min(1, mistake.marks / key.box.marks) if mistake.marks else 0
        mistaken += _around(real(mistake.value), key, rules, credit, mistake.advice)
    ranges = right_ranges(key, rules) + [_own_part(span, mistaken) for span in mistaken]
    if rules.near_tol:
        advice = "This is near the answer, but outside its tolerance."
        for value in (key.value, *key.also):
            ranges += _around(real(value), key, rules, rules.near_credit, advice, rules.near_tol)
    return _distinct(sorted(ranges, key=lambda span: -span.credit))


def _own_part(span: AcceptedRange, mistaken: list[AcceptedRange]) -> AcceptedRange:
    """Less any numbers that another mistake's range holds too, and that are nearer to that mistake."""
    low, high = span.centre - span.margin, span.centre + span.margin
    for other in mistaken:
        halfway = (span.centre + other.centre) / 2
        if other.centre > span.centre and other.centre + other.margin >= high:
            high = min(high, max(halfway, other.centre - other.margin))
        elif other.centre < span.centre and other.centre - other.margin <= low:
            low = max(low, min(halfway, other.centre + other.margin))
    return replace(span, centre=(low + high) / 2, margin=(high - low) / 2)


def _decimal(value: float) -> Decimal:
    """Free of binary rounding: 82.99999999999999 is 83."""
    return Decimal(f"{value:.12g}")


def _margin(value: float, rel_tol: float, key: Key, rules: Rules) -> Decimal:
    return max(_decimal(rel_tol) * abs(_decimal(value)), _decimal(key.abs_tol), _decimal(rules.abs_tol))


def _around(
    value: float, key: Key, rules: Rules, credit: float = 1, advice: str = "", least_tol: float = 0
) -> list[AcceptedRange]:
    centre, margin = _decimal(value), _margin(value, max(key.rel_tol, least_tol), key, rules)
    if not margin and not is_exact(value, ALL_FIGURES):
        margin = Decimal(5).scaleb(centre.adjusted() - STAND_IN_FIGURES)
    spans = [(centre, margin)]
    if figures := required_figures(key, rules):
        spans.append((_decimal(round_figures(value, figures)), Decimal(0)))
    for turn in (value - key.period, value + key.period) if key.period else ():
        spans.append((_decimal(turn), margin))
        # 350 must do for -10.4, being 349.6 to three figures.
        if abs(turn) <= abs(turn - value) and (kept := figures or (3 if key.rel_tol >= 0.005 else 0)):
            spans.append((_decimal(round_figures(turn, kept)), Decimal(0)))
    if ignores_sign(key, rules):
        spans += [(-middle, reach) for middle, reach in spans]
    return [AcceptedRange(middle, reach, credit, advice) for middle, reach in spans]


def _distinct(ranges: list[AcceptedRange]) -> list[AcceptedRange]:
    kept: list[AcceptedRange] = []
    for span in ranges:
        if not any(earlier.covers(span) for earlier in kept):
            kept.append(span)
    return kept

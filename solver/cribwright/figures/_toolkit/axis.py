"""A chart's axis: its range, its ticks and the grid between them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from cribwright.errors import RenderError
from cribwright.working.units.number_format import number_latex, round_step

_LEAST_TICK_GAP, _LEAST_GRID_GAP = 9.0, 1.4  # mm
# How a step may be divided, by its leading digits, so that each division is a round number.
_DIVISIONS = {
    1: (10, 5, 2),
    2: (10, 4, 2),
    3: (6, 3),
    4: (8, 4),
    4.5: (9, 3),
    5: (10, 5),
    6: (6, 3),
    9: (9, 3),
}


@dataclass(frozen=True)
class Axis:
    """An end that is left out is taken from the data, and rounded outwards.

    `step` is the distance between numbered ticks, and `minor` the number of divisions in each.
    `ticks` replaces the numbering: a list of values, or a mapping from values to their labels.
    """

    label: str = ""
    low: float | None = None
    high: float | None = None
    _: KW_ONLY
    log: bool = False
    step: float | None = None
    minor: int | None = None
    ticks: Mapping[float, str] | Sequence[float] | None = None


def numeral(value: float, decimals: int | None = None) -> str:
    """A tick's number, with a true minus sign, and a power of ten if it would be long."""
    if value and not 1e-4 <= abs(value) < 1e6:
        return "$" + number_latex(value, 6).replace(r" \times ", r"{\times}") + "$"
    text = f"{value:g}" if decimals is None else f"{value:.{decimals}f}"
    return text.replace("-", "−") if value else "0"


def _multiples(step: float, low: float, high: float) -> list[float]:
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    if last - first > 1000:
        raise RenderError(f"A step of {step:g} is too fine for an axis from {low:g} to {high:g}.")
    return [count * step for count in range(first, last + 1)]


class Scale:
    """An axis with its range settled, `length` mm long."""

    def __init__(self, axis: Axis, data: Sequence[float], length: float, rounded: bool) -> None:
        self.axis, self.length = axis, length
        given = [float(end) for end in (axis.low, axis.high) if end is not None]
        values = [*given, *data]
        if axis.log and min(values, default=1) <= 0:
            raise RenderError(f"The logarithmic axis '{axis.label}' cannot show {min(values):g}.")
        low = min(values, default=1) if axis.low is None else given[0]
        high = max(values, default=1) if axis.high is None else given[-1]
        if low == high and len(given) < 2:
            high += (abs(high) or 1) * (axis.high is None)
            low -= (abs(low) or 1) / 2 * (axis.low is None)
        if not (low < high and math.isfinite(high - low)) or (axis.step is not None and axis.step <= 0):
            raise RenderError(f"The axis '{axis.label}' must run from low to high, by a positive step.")
        self._step = axis.step or round_step((high - low) * min(0.5, _LEAST_TICK_GAP / length))
        start, end = self._warp(low), self._warp(high)
        grain = 1 if axis.log else self._step
        if rounded and axis.low is None:
            start = math.floor(start / grain + 1e-9) * grain
        if rounded and axis.high is None:
            end = math.ceil(end / grain - 1e-9) * grain
        self._start, self._end, self._rate = start, end, length / (end - start)

    def _warp(self, value: float) -> float:
        return math.log10(value) if self.axis.log else value

    def place(self, value: float) -> float:
        return (self._warp(value) - self._start) * self._rate

    def shows(self, value: float) -> bool:
        return (value > 0 or not self.axis.log) and -1e-6 <= self.place(value) <= self.length + 1e-6

    def ticks(self) -> dict[float, str]:
        """The labelled values."""
        given = self.axis.ticks
        if given is not None:
            named = given.items() if isinstance(given, Mapping) else ((v, numeral(float(v))) for v in given)
            return {float(value): text for value, text in named if self.shows(float(value))}
        if self.axis.log:
            return self._log_ticks()
        decimals = len(f"{self._step:.10f}".rstrip("0").partition(".")[2])
        return {value: numeral(value, decimals) for value in _multiples(self._step, self._start, self._end)}

    def _in_each_decade(self, digits: Sequence[float]) -> list[float]:
        powers = range(math.floor(self._start), math.floor(self._end + 1e-9) + 1)
        return [value for power in powers for digit in digits if self.shows(value := digit * 10.0**power)]

    def _log_ticks(self) -> dict[float, str]:
        if self._end - self._start < 0.5:
            low, high = 10**self._start, 10**self._end
            return {value: numeral(value) for value in _multiples(self._step, low, high)}
        plain = self._start >= -3 and self._end <= 4
        if self._rate > 24 and (plain or self._end - self._start < 2):
            digits = (1, 2, 3, 4, 6, 8) if self._rate > 75 else (1, 2, 5)
            return {value: numeral(value) for value in self._in_each_decade(digits)}
        powers = _multiples(math.ceil(7 / self._rate), self._start, self._end)
        return {10.0**power: numeral(10.0**power) if plain else f"$10^{{{power}}}$" for power in powers}

    def major_lines(self) -> list[float]:
        """Where a decade is finely ruled, its whole numbers must stand out to be counted."""
        return sorted({*self.ticks(), *(self._in_each_decade(range(1, 10)) if self._finely_ruled else ())})

    @property
    def _finely_ruled(self) -> bool:
        return self.axis.log and self._rate > 35 and self.axis.minor not in (0, 1)

    def minor_lines(self) -> list[float]:
        if self.axis.minor in (0, 1):
            return []
        if self.axis.log:
            digits: list[float] = []
            for digit in range(1, 10):
                room = self._rate * math.log10(1 + 1 / digit)
                parts = next((n for n in (10, 5, 2) if self._finely_ruled and room / n >= 1), 1)
                digits += [digit + part / parts for part in range(parts)]
            return self._in_each_decade(digits if self._rate > 9 else (1, 2, 5))
        leading = round(self._step / 10 ** math.floor(math.log10(self._step) + 1e-9), 6)
        fitting = _DIVISIONS.get(leading, (5,))
        room = self._step * self._rate
        parts = self.axis.minor or next((n for n in fitting if room / n >= _LEAST_GRID_GAP), 1)
        return _multiples(self._step / parts, self._start, self._end)

"""Where a run's inputs come from: a seeded draw, the reference values, or what was issued."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Mapping, Sequence
from typing import Protocol

from cribwright.errors import InputError, ProblemError, UnitError, nearest_hint
from cribwright.working.data.ranges import Range, Scattered, magnitude
from cribwright.working.expr.nodes import Expr, Operand
from cribwright.working.units.number_format import round_figures
from cribwright.working.units.parse import Unit
from cribwright.working.units.parse import unit as read_unit

_SETTING = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?:\s*/\s*([1-9]\d*))?\s*(.*?)\s*")
_COMPUTED_INPUT_FIGURES = 3


class Rejected(Exception):
    """This draw breaks a constraint; try another."""


class InputSource(Protocol):
    def number(self, name: str, values: Range | Operand, unit: Unit, reference: Operand | None) -> float:
        """The input's SI value."""

    def option(self, name: str, options: Sequence[str], reference: str | None) -> str: ...


class Chosen:
    """Settings first. Then a draw that depends on the seed, attempt and name alone, or else the reference."""

    def __init__(
        self, settings: Mapping[str, str | float], seed: bytes | None = None, attempt: int = 0
    ) -> None:
        self._settings = {name: str(value) for name, value in settings.items()}
        self._seed = seed
        self._attempt = attempt

    def _index(self, name: str, count: int) -> int:
        if count == 0:
            raise Rejected(f"no value is left in the range of '{name}'")
        if self._seed is None:
            return count // 2
        digest = hashlib.blake2b(f"{self._attempt}:{name}".encode(), key=self._seed, digest_size=16).digest()
        return int.from_bytes(digest, "big") % count

    def number(self, name: str, values: Range | Operand, unit: Unit, reference: Operand | None) -> float:
        if name in self._settings:
            return _read_setting(name, self._settings[name], unit)
        if self._seed is None and reference is not None:
            value = magnitude(reference, unit)
        elif isinstance(values, Scattered) and self._seed is None:
            value = values[Chosen({}, b"reference")._index(name, len(values))]  # the middle has no scatter
        elif isinstance(values, Range):
            candidates = values.values(unit)
            value = candidates[self._index(name, len(candidates))]
        else:
            value = magnitude(values, unit)
            # A whole number, such as a count of teeth, is already as the paper prints it.
            if isinstance(values, Expr) and math.isfinite(value):
                whole = math.isclose(value, round(value), rel_tol=1e-12)
                value = round(value) if whole else round_figures(value, _COMPUTED_INPUT_FIGURES)
        return round_figures(unit.to_si(value), 15)

    def option(self, name: str, options: Sequence[str], reference: str | None) -> str:
        if name in self._settings:
            setting = self._settings[name]
            if setting not in options:
                raise InputError(f"'{name}' cannot be set to '{setting}'. {nearest_hint(setting, options)}")
            return setting
        if self._seed is None and reference is not None:
            return reference
        return options[self._index(name, len(options))]


class Issued:
    """The inputs of a variant that has already been drawn."""

    def __init__(self, inputs: Mapping[str, float | str]) -> None:
        self._inputs = inputs

    def _input(self, name: str) -> float | str:
        if name not in self._inputs:
            raise ProblemError(
                f"The input '{name}' was not issued with this paper. Keep the inputs' names, "
                "ask for every input before any branch, and make a new fixed value a constant()."
            )
        return self._inputs[name]

    def number(self, name: str, values: Range | Operand, unit: Unit, reference: Operand | None) -> float:
        return float(self._input(name))

    def option(self, name: str, options: Sequence[str], reference: str | None) -> str:
        return str(self._input(name))


def seed_bytes(seed: int | bytes) -> bytes:
    return hashlib.sha256(seed if isinstance(seed, bytes) else str(seed).encode()).digest()


def _read_setting(name: str, text: str, expected: Unit) -> float:
    """A number, or a fraction, and a unit. With no unit it is in the one that the paper prints."""
    example = f'Write a number and its unit, such as {name}="{f"40 {expected.text}".strip()}".'
    match = _SETTING.fullmatch(text.replace("−", "-"))
    if not match or not math.isfinite(float(match[1])) or re.match(r"[\d,.]", match[3]):
        raise InputError(f"'{name}' cannot be set to '{text}'. {example}")
    try:
        unit = read_unit(match[3]) if match[3] else expected
    except UnitError as error:
        raise InputError(f"'{name}' cannot be set to '{text}'. {error}") from error
    if unit.dimension is not expected.dimension:
        raise InputError(f"'{name}' is {expected.dimension}, but '{text}' is {unit.dimension}. {example}")
    if ("Hz" in unit.text) != ("Hz" in expected.text):
        raise InputError(f"'{name}' is in {expected.text}, and '{text}' could be out by 2π. {example}")
    size = float(match[1]) / int(match[2] or 1)
    # The paper prints a difference as °C too.
    return round_figures(size * unit.factor if "delta" in expected.text else unit.to_si(size), 15)

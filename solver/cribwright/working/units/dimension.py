"""Physical dimensions. Each exists once, so comparing two is an identity test."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import TypeVar

BASE_UNITS = ("kg", "m", "s", "A", "K", "mol", "cd")

Operand = TypeVar("Operand")


class _Known(dict[Operand, "Dimension"]):
    """Results that are worked out once. Every operation of a working looks one up, so it must be quick."""

    def __init__(self, exponents_with: Callable[[Operand], Iterable[Fraction]]) -> None:
        self._exponents_with = exponents_with

    def __missing__(self, operand: Operand) -> Dimension:
        result = self[operand] = _interned(tuple(self._exponents_with(operand)))
        return result


class Dimension:
    """Powers of the SI base units. Make one with `dimension`."""

    __slots__ = ("_powers", "exponents", "over", "times")

    def __init__(self, exponents: tuple[Fraction, ...]) -> None:
        self.exponents = exponents
        self.times = _Known[Dimension](lambda other: map(operator.add, exponents, other.exponents))
        self.over = _Known[Dimension](lambda other: map(operator.sub, exponents, other.exponents))
        self._powers = _Known[float | Fraction](
            lambda power: (n * Fraction(power).limit_denominator(10_000) for n in exponents)
        )

    def __mul__(self, other: Dimension) -> Dimension:
        return self.times[other]

    def __truediv__(self, other: Dimension) -> Dimension:
        return self.over[other]

    def __pow__(self, power: float | Fraction) -> Dimension:
        return self if self is DIMENSIONLESS else self._powers[power]

    def __reduce__(self) -> tuple[object, ...]:
        return _interned, (self.exponents,)

    @property
    def base_units(self) -> str:
        """The coherent SI unit, such as `kg m s^-2`."""
        pairs = zip(BASE_UNITS, self.exponents, strict=True)
        return " ".join(name if n == 1 else f"{name}^{float(n):g}" for name, n in pairs if n)

    @property
    def usual_unit(self) -> str:
        return _NAMES[self][1] if self in _NAMES else self.base_units

    def __str__(self) -> str:
        return _NAMES[self][0] if self in _NAMES else f"a quantity in {self.base_units}"

    def __repr__(self) -> str:
        return f"<Dimension {self.base_units or 1}>"


@cache
def _interned(exponents: tuple[Fraction, ...]) -> Dimension:
    return Dimension(exponents)


def dimension(**powers: int | Fraction) -> Dimension:
    """The dimension with these powers of the base units: `dimension(m=1, s=-2)`."""
    return _interned(tuple(Fraction(powers.get(name, 0)) for name in BASE_UNITS))


DIMENSIONLESS = dimension()

_NAMES = {
    DIMENSIONLESS: ("a pure number", ""),
    dimension(m=1): ("a length", "mm"),
    dimension(m=2): ("an area", "mm^2"),
    dimension(m=3): ("a volume", "m^3"),
    dimension(kg=1): ("a mass", "kg"),
    dimension(s=1): ("a time", "s"),
    dimension(s=-1): ("a rate or angular speed", "rad/s"),
    dimension(A=1): ("a current", "A"),
    dimension(A=1, s=1): ("a charge (for Celsius, write degC)", "C"),
    dimension(K=1): ("a temperature", "degC"),
    dimension(m=1, s=-1): ("a speed", "m/s"),
    dimension(m=1, s=-2): ("an acceleration", "m/s^2"),
    dimension(kg=1, m=-3): ("a density", "kg/m^3"),
    dimension(kg=1, m=1, s=-2): ("a force", "N"),
    dimension(kg=1, s=-2): ("a force per length", "N/m"),
    dimension(kg=1, m=-1, s=-2): ("a pressure or stress", "MPa"),
    dimension(kg=1, m=-1, s=-1): ("a dynamic viscosity", "Pa s"),
    dimension(kg=1, m=2, s=-2): ("a torque or energy", "N m"),
    dimension(kg=1, m=2, s=-3): ("a power", "W"),
    dimension(kg=1, m=2, s=-3, A=-1): ("a voltage", "V"),
    dimension(kg=1, m=2, s=-3, A=-2): ("a resistance", "ohm"),
}

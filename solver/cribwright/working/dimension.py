"""Physical dimensions. Each exists once, so comparing two is an identity test."""

from __future__ import annotations

from fractions import Fraction
from functools import cache

BASE_UNITS = ("kg", "m", "s", "A", "K", "mol", "cd")


class Dimension:
    """Powers of the SI base units. Make one with `dimension`."""

    __slots__ = ("_powers", "_products", "_quotients", "exponents")

    def __init__(self, exponents: tuple[Fraction, ...]) -> None:
        self.exponents = exponents
        self._products: dict[Dimension, Dimension] = {}
        self._quotients: dict[Dimension, Dimension] = {}
        self._powers: dict[float | Fraction, Dimension] = {}

    def __mul__(self, other: Dimension) -> Dimension:
        if other not in self._products:
            pairs = zip(self.exponents, other.exponents, strict=True)
            self._products[other] = _interned(tuple(a + b for a, b in pairs))
        return self._products[other]

    def __truediv__(self, other: Dimension) -> Dimension:
        if other not in self._quotients:
            self._quotients[other] = self * other**-1
        return self._quotients[other]

    def __pow__(self, power: float | Fraction) -> Dimension:
        if self is DIMENSIONLESS:
            return self
        if power not in self._powers:
            exact = Fraction(power).limit_denominator(10_000)
            self._powers[power] = _interned(tuple(a * exact for a in self.exponents))
        return self._powers[power]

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

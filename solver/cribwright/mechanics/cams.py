"""Disc cams with radial roller followers."""

import math
from functools import lru_cache
from typing import NamedTuple, Self

from cribwright.mechanics._arguments import in_si
from cribwright.working.data.datasheet import formula
from cribwright.working.expr.nodes import Expr, Operand

__all__ = ["HarmonicCam", "polar_curvature"]

_INTERVALS = 90  # enough to find a smooth peak to about one part in 10,000


@formula(
    "Cams",
    r"Curvature of the path $r(\theta)$ that a roller's centre takes round a cam, positive where convex; "
    r"a prime denotes $\mathrm{d}/\mathrm{d}\theta$",
    r"\chi",
    radius=("r", "m"),
    first=("r'", "m"),
    second=("r''", "m"),
)
def polar_curvature(radius: Expr, first: Expr, second: Expr) -> Expr:
    """From the radius and its first and second derivatives with respect to angle."""
    return (radius**2 + 2 * first**2 - radius * second) / (radius**2 + first**2) ** (3 / 2)


class _Station(NamedTuple):
    """The pitch curve at one cam angle, with the derivatives of its radius."""

    angle: float
    radius: float
    first: float
    second: float

    @property
    def pressure_angle(self) -> float:
        return math.atan2(self.first, self.radius)

    @property
    def curvature(self) -> float:
        _, r, first, second = self
        return (r**2 + 2 * first**2 - r * second) / math.hypot(r, first) ** 3


class _CamSizes(NamedTuple):
    base_radius: float
    roller_radius: float
    lift: float
    rise_angle: float


class HarmonicCam(_CamSizes):
    """A cam that rises harmonically from angle 0, dwells, returns likewise from angle pi, and dwells.

    It holds plain numbers in SI units. The follower is a roller that moves along a radius, without friction.
    """

    __slots__ = ()

    def __new__(
        cls, base_radius: Operand, roller_radius: Operand, lift: Operand, rise_angle: Operand
    ) -> Self:
        return cls._make(map(float, (base_radius, roller_radius, lift, rise_angle)))

    def displacement(self, angle: float) -> float:
        """How far the follower has risen."""
        return _station(self, angle).radius - self.base_radius - self.roller_radius

    def pressure_angle(self, angle: float) -> float:
        """From the follower's axis to the normal at the contact. It is negative on the return."""
        return _station(self, angle).pressure_angle

    def greatest_pressure_angle(self) -> float:
        """The greatest pressure angle of the cycle."""
        return _extremes(self)[0]

    def sharpest_curvature(self) -> float:
        """The greatest curvature of the pitch curve. The cam is undercut if it exceeds the roller's."""
        return _extremes(self)[1]

    @in_si(speed="rad/s", mass="kg", spring_force="N", width="m", modulus="Pa")
    def pressures(
        self, speed: float, mass: float, spring_force: float, width: float, modulus: float
    ) -> tuple[tuple[float, float], ...]:
        """Pairs of cam angle and peak Hertz pressure, from the base dwell up the rise to the top dwell.

        Angles 0 and `rise_angle` come twice, for the two sides of a jump. The return mirrors the rise.
        The cam must not be undercut, nor the follower leave it.
        """
        return _pressures(self, mass * speed**2, spring_force, modulus / (math.pi * width))


def _station(cam: HarmonicCam, angle: float) -> _Station:
    returning, into = divmod(angle % math.tau, math.pi)
    rate = math.pi / cam.rise_angle
    swing = cam.lift / 2 * (-1 if returning else 1)
    mean = cam.base_radius + cam.roller_radius + cam.lift / 2
    if into > cam.rise_angle:
        return _Station(angle, mean + swing, 0, 0)
    cos, sin = math.cos(rate * into), math.sin(rate * into)
    return _Station(angle, mean - swing * cos, swing * rate * sin, swing * rate**2 * cos)


@lru_cache(maxsize=8)
def _rise(cam: HarmonicCam) -> tuple[_Station, ...]:
    flank = [_station(cam, cam.rise_angle * (n / _INTERVALS)) for n in range(_INTERVALS + 1)]
    return (flank[0]._replace(first=0, second=0), *flank, flank[-1]._replace(first=0, second=0))


# A variant is worked many times over with the same inputs, so the scans are remembered.
@lru_cache(maxsize=8)
def _extremes(cam: HarmonicCam) -> tuple[float, float]:
    return max(at.pressure_angle for at in _rise(cam)), max(at.curvature for at in _rise(cam))


@lru_cache(maxsize=8)
def _pressures(
    cam: HarmonicCam, inertia: float, spring_force: float, stiffness: float
) -> tuple[tuple[float, float], ...]:
    def pressure(at: _Station) -> float:
        force = (spring_force + inertia * at.second) / math.cos(at.pressure_angle)
        reduced_radius = cam.roller_radius * (1 - cam.roller_radius * at.curvature)
        return math.sqrt(force * stiffness / reduced_radius)

    return tuple((at.angle, pressure(at)) for at in _rise(cam))

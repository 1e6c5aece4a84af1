"""Torque against speed for sources of power. The curves take and give plain numbers in SI units."""

from typing import NamedTuple, Self

from cribwright.working.expr.nodes import Operand

__all__ = ["AssistedRider"]


class _Ratings(NamedTuple):
    stall_torque: float
    free_speed: float
    motor_torque: float
    motor_power: float


class AssistedRider(_Ratings):
    """A cyclist and a motor on one crank.

    At full effort the rider's torque falls along a straight line from `stall_torque` to nothing at
    `free_speed`. The motor gives `motor_torque` until it reaches `motor_power`, and that power thereafter.
    """

    __slots__ = ()

    def __new__(
        cls, stall_torque: Operand, free_speed: Operand, motor_torque: Operand, motor_power: Operand
    ) -> Self:
        return cls._make(map(float, (stall_torque, free_speed, motor_torque, motor_power)))

    def rider(self, speed: float) -> float:
        """The rider's torque at full effort."""
        return self.stall_torque * max(0, 1 - speed / self.free_speed)

    def motor(self, speed: float) -> float:
        """The motor's torque."""
        return (
            self.motor_torque if speed * self.motor_torque <= self.motor_power else self.motor_power / speed
        )

    def torque(self, speed: float) -> float:
        """The torque of the two together."""
        return self.rider(speed) + self.motor(speed)

    def best_speed(self) -> float:
        """Where the two together give most power, provided that the rider can reach the motor's corner."""
        # The power follows one parabola below the corner and another above it. These are their summits.
        below = self.free_speed / 2 * (1 + self.motor_torque / self.stall_torque)
        above = self.free_speed / 2
        return min(below, max(above, self.motor_power / self.motor_torque))

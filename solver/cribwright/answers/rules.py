"""The options that an exam sets for judging its answers."""

import math
from dataclasses import dataclass

from cribwright.errors import InputError
from cribwright.working.model.keys import Key


@dataclass(frozen=True, slots=True)
class Rules:
    """How strictly answers are judged. Each credit is a fraction of the box's marks."""

    abs_tol: float = 0  # in the box's unit; an answer within either tolerance is right
    significant_figures: int | None = None
    unit_required: bool = False
    ignore_sign: bool = False
    decimal_comma: bool | None = None  # None leaves 16,380 with two readings
    missing_unit_credit: float = 0
    wrong_unit_credit: float = 0  # the right figure with a unit of another dimension
    precision_credit: float = 0
    near_tol: float = 0  # a wider relative tolerance, which earns near_credit
    near_credit: float = 0

    def __post_init__(self) -> None:
        for name in ("abs_tol", "near_tol"):
            check_number(name, getattr(self, name))
        for name in ("missing_unit_credit", "wrong_unit_credit", "precision_credit", "near_credit"):
            check_number(name, getattr(self, name), most=1)
        if self.significant_figures not in (None, *range(1, 16)):
            raise InputError(
                f"significant_figures is {self.significant_figures!r}. Give a whole number from 1 to 15."
            )
        if self.decimal_comma not in (None, True, False):
            raise InputError(f"decimal_comma is {self.decimal_comma!r}. Give true or false, or leave it out.")
        if bool(self.near_tol) != bool(self.near_credit):
            raise InputError("near_tol and near_credit work only as a pair. Give both or neither.")


def check_number(name: str, value: object, most: float = math.inf) -> None:
    """Refuse a tolerance or credit that is not a finite number from 0 to `most`."""
    if not (isinstance(value, int | float) and math.isfinite(value) and 0 <= value <= most):
        allowed = "0 or more" if most == math.inf else f"from 0 to {most:g}"
        raise InputError(f"{name} is {value!r}. Give a number that is {allowed}.")


DEFAULT_RULES = Rules()


def required_figures(key: Key, rules: Rules) -> int | None:
    return rules.significant_figures if key.significant_figures is None else key.significant_figures


def requires_unit(key: Key, rules: Rules) -> bool:
    return rules.unit_required if key.unit_required is None else key.unit_required


def ignores_sign(key: Key, rules: Rules) -> bool:
    return rules.ignore_sign if key.ignore_sign is None else key.ignore_sign

"""Outcomes, values and lists as plain text."""

from cribwright.answers.codes import Code
from cribwright.answers.kinds import kind_of
from cribwright.working.model.keys import Key
from cribwright.working.model.values import Value
from cribwright.working.units.number_format import FIGURES

FEEDBACK = {
    Code.CORRECT: "Correct.",
    Code.BLANK: "You gave no answer.",
    Code.WRONG_VALUE: "This is not the right value.",
    Code.WRONG_DIMENSION: "Your unit is not a unit of this quantity.",
    Code.WRONG_FORMULA: "This is not equivalent to the right formula.",
    Code.WRONG_CHOICE: "This is not the right option.",
    Code.MISSING_UNIT: "The unit had to be given.",
    Code.WRONG_PRECISION: "It does not have the number of significant figures that was asked for.",
    Code.NEAR_MISS: "It is close, but outside the tolerance.",
    Code.PARTLY_RIGHT: "Part of this is right.",
    Code.REPEATED_VALUE: "You gave the same value in another box, and it earns its marks once.",
    Code.WRITTEN: "This needs an examiner's judgement.",
}


def shown(value: Value, key: Key, figures: int = FIGURES) -> str:
    """A value for the key's box, such as `47.3 kN`."""
    return kind_of(key.box).text(value, key.box, figures)


def odds(chance: float) -> str:
    """Rounded towards the likelier, since the figure is an estimate."""
    if chance < 1e-6:
        return "less than 1 in 1,000,000"
    return f"less than 1 in {10 ** (len(str(int(1 / chance))) - 1):,}"

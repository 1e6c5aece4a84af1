"""Outcomes, values and lists as plain text."""

from cribwright.answers.codes import Code
from cribwright.working.model.keys import Key
from cribwright.working.units.number_format import FIGURES, number_text, with_unit_text
from cribwright.working.units.parse import unit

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
    Code.WRITTEN: "This needs an examiner's judgement.",
}


def shown(value: float | str, key: Key, figures: int = FIGURES) -> str:
    """A value for the key's box, such as `47.3 kN`."""
    if isinstance(value, str):
        return value
    return with_unit_text(number_text(value, figures), unit(key.box.unit).plain)


def odds(chance: float) -> str:
    """Rounded towards the likelier, since the figure is an estimate."""
    if chance < 1e-6:
        return "less than 1 in 1,000,000"
    return f"less than 1 in {10 ** (len(str(int(1 / chance))) - 1):,}"

"""A complex number or a phasor. Rectangular and polar forms are both accepted, whichever the crib prints."""

import cmath
import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from numbers import Complex, Real

from cribwright.answers.comparing.components import polar_error
from cribwright.answers.kinds.compound.base import (
    Compound,
    Numeral,
    given_key,
    given_number,
    members_text,
    with_box_unit,
)
from cribwright.answers.reading.cleaning import clean
from cribwright.answers.reading.compound.complex_numbers import read_complex
from cribwright.answers.reading.framing import refuse_spreadsheet_damage, with_plain_heading
from cribwright.answers.reading.model import Meaning, Meanings
from cribwright.answers.rules import Rules, required_figures
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, entries, scaled
from cribwright.working.units.number_format import round_figures
from cribwright.working.units.parse import unit


class ComplexNumber(Compound):
    name = "complex"

    def key_for(self, value: object, box: Box) -> Key | None:
        if isinstance(value, str) and re.search(r"\dj", value) and not box.variables:
            with suppress(ValueError):
                value = complex(value.replace(" ", ""))
        is_complex = isinstance(value, Complex) and not isinstance(value, Real)
        return given_key(self, given_number(value), box) if is_complex else None

    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        text = with_plain_heading(clean(typed, may_have_unit=True), box.caption)
        refuse_spreadsheet_damage(text, month_names=True)
        return read_complex(text, box, rules.decimal_comma)

    def is_right_as_written(self, meaning: Meaning, right: Value, key: Key, rules: Rules) -> bool:
        """In polar form, the size and the angle each have the whole tolerance."""
        if not meaning.is_polar or meaning.value is None:
            return super().is_right_as_written(meaning, right, key, rules)
        (given,), (wanted,) = entries(meaning.value), entries(right)
        if polar_error(given, wanted) <= key.rel_tol * (1 + 1e-9):
            return True
        figures, angle = required_figures(key, rules), math.degrees(cmath.phase(wanted))
        return figures is not None and any(
            cmath.isclose(
                given,
                cmath.rect(round_figures(abs(wanted), figures), math.radians(round_figures(x, figures))),
            )
            for x in (angle, angle % 360)
        )

    def slips(self, key: Key) -> Mapping[str, Value]:
        (number,) = entries(key.value)
        inverse = {"reciprocal": scaled(1 / number, unit(key.box.unit).factor ** -2)} if number else {}
        return {**super().slips(key), **inverse}

    def for_working(self, value: Value, key: Key) -> Value:
        return complex(*entries(value))

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        if typed:
            return ["rectangular or polar, such as `3+4j` or `5<53.1 deg`"]
        return ["rectangular or polar"]

    def written(self, value: Value, box: Box, numeral: Numeral) -> str:
        (number,) = entries(value)
        if box.form == "polar":
            return with_box_unit(f"{numeral(abs(number))}∠{numeral(math.degrees(cmath.phase(number)))}°", box)
        text = members_text(number, numeral)
        return with_box_unit(f"({text})" if " " in text and unit(box.unit).plain else text, box)

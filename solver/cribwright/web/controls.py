"""The fields that stand in a question's answer boxes, and what they say of the text in them."""

from typing import NamedTuple

from flask import get_template_attribute
from markupsafe import Markup

from cribwright.answers.judge import read
from cribwright.answers.kinds import kind_of
from cribwright.answers.rules import Rules
from cribwright.exam.attachments import MOST_IN_A_BOX
from cribwright.render.engines.html.fragments import box_id
from cribwright.working.model.keys import Box
from cribwright.working.model.values import Value

_MOST_ROWS = 12


class Note(NamedTuple):
    """How a text is read. It is made without the key, so it cannot hint at the verdict."""

    text: str = ""
    trouble: bool = False


class Field(NamedTuple):
    """An exam's fields have no `constants`, whose names would tell what a formula is made from."""

    label: str
    box: Box
    constants: tuple[str, ...] = ()

    @property
    def separator(self) -> str:
        """What joins the form's fields for this box into its text: ticks, or words and attachments."""
        return "; " if kind_of(self.box).several_ticks else "\n"

    def ticked(self, typed: str, rules: Rules) -> tuple[Value, ...]:
        """The options that the text chooses."""
        if not kind_of(self.box).several_ticks:
            return (typed,)
        value = read(typed, self.box, rules).value
        return value if isinstance(value, tuple) else ()

    def note(self, typed: str, rules: Rules) -> Note:
        reading = read(typed, self.box, rules, self.constants)
        if reading.status == "unreadable":
            return Note(f"This cannot be read. {reading.message}", trouble=True)
        if reading.status == "blank" or kind_of(self.box).control in ("text", "options"):
            return Note()
        return Note(
            f"Read as {reading.text}{'. ' if reading.message else ''}{reading.message}", bool(reading.message)
        )

    def control(self, typed: str, rules: Rules, **extras: object) -> Markup:
        """`extras` are the optional arguments of the macro in controls.html."""
        macro = get_template_attribute("controls.html", "control")
        return Markup(
            macro(
                label=self.label,
                style=kind_of(self.box).control,
                options=self.box.options,
                several=kind_of(self.box).several_ticks,
                chosen=self.ticked(typed, rules),
                sketch=bool(self.box.sketch),
                unit=self.box.unit,
                name_id=box_id(self.label),
                rows=min(_MOST_ROWS, round(3 + self.box.marks)),
                longest=kind_of(self.box).longest,
                most_photographs=MOST_IN_A_BOX,
                typed=typed,
                note=self.note(typed, rules),
                **extras,
            )
        )

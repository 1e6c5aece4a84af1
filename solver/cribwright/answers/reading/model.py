"""What reading a typed answer gives."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from cribwright.answers.codes import Code
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.values import Value

LONGEST_ANSWER = 300
LONGEST_WRITTEN = 20_000


class UnreadableError(Exception):
    """The text has no reading. The message is for the candidate, and `read` never lets it escape."""

    def __init__(self, code: Code, message: str) -> None:
        super().__init__(message)
        self.code = code


class Meaning(NamedTuple):
    """One way to understand a typed answer."""

    text: str
    value: Value | None  # in the box's unit; None if it has another dimension
    cause: Code | None = None  # what gives the text more than one meaning
    exact: Fraction | None = None  # the value, free of binary rounding
    figure: Fraction | None = None  # the number before any change of unit
    figures: range = range(0)  # how many significant figures it may have
    has_unit: bool = False
    formula: Node | None = None
    is_polar: bool = False


@dataclass(frozen=True, slots=True)
class Reading:
    """How a typed answer is understood, with no knowledge of the key."""

    typed: str
    status: Literal["blank", "read", "unreadable"]
    meanings: tuple[Meaning, ...] = ()  # equally good
    slips: tuple[Meaning, ...] = ()  # not what was typed, but perhaps what was meant
    code: Code | None = None
    message: str = ""  # safe to show to the candidate

    @property
    def text(self) -> str:
        """The answer as it was read, such as `47.3 kN`."""
        if len(self.meanings) == 1:
            return self.meanings[0].text
        return " or ".join(dict.fromkeys(meaning.text for meaning in self.meanings))

    @property
    def values(self) -> tuple[Value, ...]:
        """Each equally good value: a number in the box's unit, an option or a formula."""
        return tuple(dict.fromkeys(meaning.value for meaning in self.meanings if meaning.value is not None))

    @property
    def value(self) -> Value | None:
        """The value, if there is exactly one."""
        values = self.values
        return values[0] if len(values) == 1 else None

    def __str__(self) -> str:
        return self.text


Meanings = tuple[list[Meaning], list[Meaning]]  # the equally good ones, and the slips

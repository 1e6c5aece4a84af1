"""Answer boxes as a paper shows them, and the keys that they are marked against. Plain data."""

from dataclasses import dataclass, field
from functools import cache
from operator import attrgetter
from typing import Any

from cribwright.working.model.values import Value


class _Plain:
    """Pickled as its arguments, which is several times quicker. Workers send back a whole class's keys."""

    __slots__: tuple[str, ...] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), _getter(self.__slots__)(self)


_getter = cache(lambda names: attrgetter(*names))


@dataclass(frozen=True, slots=True)
class Box(_Plain):
    """All that a candidate may know about an answer box."""

    name: str
    kind: str  # the name of one of `answers.kinds`
    marks: float
    part: str  # "(b)(i)", or "" outside any part
    place: str  # the part, numbered when it has several boxes: "(b)(i).2"
    caption: str = ""  # Markdown: what goes in the box, such as "Peak pressure"
    symbol: str = ""  # LaTeX
    unit: str = ""  # as `units.unit` reads it; a bare number is in this unit
    options: tuple[str, ...] = ()  # of a choice
    variables: tuple[str, ...] = ()  # of a symbolic answer, as typed: "alpha", "omega_s"
    sketch: bool = False  # a written answer that needs clear space for drawing
    variable_symbols: tuple[str, ...] = ()  # LaTeX: each of `variables` as its author wrote it
    # "polar" for a phasor, "complex" for a formula with j, and "below" or "above" for a range with one end
    form: str = ""
    shape: tuple[int, ...] = ()  # the length of a vector, or the rows and columns of a matrix
    arbitrary: tuple[str, ...] = ()  # those of `variables` that are arbitrary constants

    def label(self, question: int) -> str:
        """The name on the paper and on the answer sheet. The Q stops a spreadsheet taking it for a number."""
        return f"Q{question}{self.place}"


@dataclass(frozen=True, slots=True)
class Mistake(_Plain):
    """The answer that a declared wrong formula leads to."""

    advice: str  # Markdown: a sentence for the student
    value: Value  # of the same sort as the key's value
    marks: float = 0


@dataclass(frozen=True, slots=True)
class Point(_Plain):
    """One line of a written answer's mark scheme."""

    text: str  # Markdown
    marks: float


@dataclass(frozen=True, slots=True)
class Key(_Plain):
    """What earns a box's marks.

    `value` is a number in the box's unit, an option, a formula in the notation that candidates type
    (`-0.95/(alpha + 0.05)`), a tuple of numbers, rows or options, or empty for a written answer.
    """

    box: Box
    value: Value
    text: str  # typing this earns the marks
    latex: str = ""  # the answer as a crib prints it, with its unit; empty for choices and written answers
    also: tuple[Value, ...] = ()  # other answers that earn the marks
    rel_tol: float = 0
    abs_tol: float = 0  # in the box's unit; an answer within either tolerance is right
    mistakes: tuple[Mistake, ...] = ()
    scheme: tuple[Point, ...] = ()
    # A symbolic answer is compared near these SI values of its variables.
    samples: dict[str, float] = field(default_factory=dict)
    # Inputs that a symbolic answer may name in place of their SI values.
    constants: dict[str, float] = field(default_factory=dict)
    # None leaves the rule to the exam file.
    significant_figures: int | None = None
    unit_required: bool | None = None
    ignore_sign: bool | None = None
    # After which a number wraps round, in the box's unit. None for an angle of which its author has not said.
    period: float | None = 0

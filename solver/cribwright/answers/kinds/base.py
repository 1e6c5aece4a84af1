"""The verbs that every kind of answer has. Nothing outside this package asks for a kind by its name."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Literal, NamedTuple

from cribwright.answers.accepted_ranges import AcceptedRange
from cribwright.answers.codes import Code
from cribwright.answers.reading.model import LONGEST_ANSWER, Meaning, Meanings, Reading
from cribwright.answers.rules import Rules
from cribwright.working.expr.nodes import Operand, Quantity
from cribwright.working.model.keys import Box, Key, Mistake
from cribwright.working.model.values import Value, distance
from cribwright.working.run.asked import Asked
from cribwright.working.run.ledger import Override

_UNDECIDED = (Code.PARTLY_EQUIVALENT, Code.WHOLE_TURNS, Code.UNLISTED_WORD, Code.UNUSABLE_KEY)


class Grade(NamedTuple):
    """What one meaning of an answer earns against one expected value."""

    credit: float
    code: Code

    @property
    def is_undecided(self) -> bool:
        return self.code in _UNDECIDED


CORRECT = Grade(1, Code.CORRECT)


class Allowance(NamedTuple):
    """What `variants.tolerances` found for a measured box: its tolerance, and the mistakes outside it."""

    rel_tol: float = 0
    mistakes: tuple[Mistake, ...] = ()


class NumberGap(NamedTuple):
    """For a platform: one number. The first of the `ranges` that holds it gives its credit."""

    ranges: list[AcceptedRange]
    right: list[AcceptedRange]  # for a platform that has no part marks


class OptionGap(NamedTuple):
    """For a platform: one of the box's options, or with `several`, all that are right."""

    right: tuple[str, ...]
    several: bool = False


class Kind(ABC):
    name: ClassVar[str]  # as `Box.kind`, the store and key.csv give it
    control: ClassVar[Literal["number", "line", "options", "text"]]  # the place that it is written in
    longest: ClassVar[int] = LONGEST_ANSWER
    probing_factors: ClassVar = (1.02, 0.5, 2, 0.05, 20)  # the wide ones find branches
    is_automatic: ClassVar[bool] = True  # it has a key, and needs no person to mark it
    is_measured: ClassVar[bool] = False  # it holds its step's numbers, in the box's unit, with a tolerance
    is_formula: ClassVar[bool] = False  # it holds its step's formula
    is_family: ClassVar[bool] = False  # formulae of different values are right, as for an equation
    is_exportable: ClassVar[bool] = False  # a learning platform can mark it
    is_statement: ClassVar[bool] = False  # it names its own subject, as 2 < K < 5 does, and needs no "K ="
    several_ticks: ClassVar[bool] = False  # any number of its options may be ticked

    # Making its key

    @abstractmethod
    def key(self, asked: Asked, box: Box, allowance: Allowance) -> Key:
        """The key of a box in a working. Its prose still holds placeholders."""

    def key_for(self, value: object, box: Box) -> Key | None:
        """The key that `judge` was given, or None if it is of another kind."""
        return None

    def by_route(self, asked: Asked, route: Operand | str) -> Value:
        """What one of the author's other routes would put in the box."""
        return str(route)

    def route_fits(self, asked: Asked, route: Operand | str, key: Key) -> bool:
        return isinstance(route, str) and route in asked.accepted

    def reproduces(self, value: Value, key: Key) -> bool:
        """Whether a fresh run of the working, perhaps on another machine, has given the stored key."""
        return value == key.value

    def faults(self, key: Key) -> Iterator[str]:
        """Why the key could not mark fairly, for `check`."""
        return iter(())

    def gap(self, value: Value | None, right: Value, limits: Key | Asked) -> float:
        """How far a value is from a right one, to be set against the tolerance times the right one's size.

        It takes no account of what does not matter in this box, such as order, scale or whole turns.
        """
        return distance(value, right)

    # Reading and judging

    @abstractmethod
    def read(self, typed: str, box: Box, rules: Rules, constants: Iterable[str]) -> Meanings:
        """Every way to understand a text that is not blank, or else `UnreadableError`. It sees no key."""

    @abstractmethod
    def grade(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> Grade:
        """Against `value`: the key's own, a mistake's, or what the candidate's earlier answers lead to."""

    def has_value(self, meaning: Meaning, key: Key, value: Value, rules: Rules) -> bool:
        """Whether it is this value, even if the way that it is written would lose marks."""
        return self.grade(meaning, key, value, rules).code == Code.CORRECT

    @abstractmethod
    def finding(self, grade: Grade, key: Key, rules: Rules) -> str:
        """The grade in words for the examiner, to follow "Read as …:"."""

    def slips(self, key: Key) -> Mapping[str, Value]:
        """What some common slips would make of the key, by their names in `diagnosis.SLIPS`."""
        return {}

    # Carrying it into later boxes

    @abstractmethod
    def carry(
        self, reading: Reading, key: Key, rules: Rules, is_right: bool, earlier: Mapping[str, float]
    ) -> tuple[Override, ...]:
        """What the candidate may have worked on with, the likeliest first.

        `earlier` has the SI values of their wrong numbers so far, by the typed names of the symbols.
        """

    def slack(self, reading: Reading, key: Key, carried: Override) -> float:
        """How far the value in their calculator may be from the one that they wrote."""
        return 0

    @abstractmethod
    def probes(self, key: Key, step: Quantity | None) -> list[Override]:
        """Some wrong answers, near and far, with which to learn what depends on this box."""

    # Storing it

    def to_json(self, value: Value) -> Any:
        return value

    def from_json(self, stored: Any) -> Any:
        return stored

    # Describing it

    def hints(self, box: Box, typed: bool = True) -> list[str]:
        """Markdown: what the paper says beside the box about how to answer, at a keyboard or with a pen."""
        return []

    def rows(self, box: Box) -> int:
        """The lines of handwriting that an answer needs."""
        return 1

    def text(self, value: Value, box: Box, figures: int) -> str:
        """Plain text, with the unit."""
        return str(value)

    def latex(self, value: Value, box: Box) -> str | None:
        """With the unit. None for what is not maths."""
        return None

    def conditions(self, key: Key) -> list[str]:
        """Markdown: what else earns the marks or is needed for them, such as "within 1%"."""
        return []

    def earning_text(self, key: Key, rules: Rules) -> str:
        """What to type for full marks. `Key.text` meets the problem's rules, and this the exam's as well."""
        return key.text

    @abstractmethod
    def spread(self, values: Sequence[Value], box: Box) -> str:
        """The keys of many variants in a few words, for `check`."""

    # Exporting it

    def export(self, key: Key, rules: Rules) -> NumberGap | OptionGap | None:
        """None unless it `is_exportable`."""
        return None

"""The record of one run of a working: its inputs, results, boxes, and entries waiting to be printed.

A problem's function is run many times: to draw a variant, to find its tolerances, and to follow a
candidate's own answers. Each run fills a fresh ledger, and its `RunOptions` say how it departs from the
exact working. Nothing is typeset during a run. An entry holds a function that is called only if a
document needs it, which keeps marking quick.

For example, take `a = w.step("a", "a", 2 * x)` and then `b = w.step("b", "b", 3 * a)`, with x = 1. The
exact run leaves a = 2 and b = 6. To follow a candidate who wrote a = 5, the marker runs it again with
`overrides={"a": 5}`. Then `worked["a"]` is still 2, the step's own result, but later steps see 5, and
so `worked["b"]` is 15: the answer that this candidate should reach.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from types import FrameType
from typing import Any, Literal, NamedTuple

from cribwright.errors import ProblemError
from cribwright.working.data.datasheet import DataItem
from cribwright.working.data.input_sources import InputSource, Rejected
from cribwright.working.data.tables import Table
from cribwright.working.expr.nodes import USUAL_STYLE, Expr, Quantity
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.blocks import Block
from cribwright.working.model.values import Value
from cribwright.working.pictures.files import Files
from cribwright.working.run.asked import Asked, Offered, Wrong
from cribwright.working.run.placeholders import Exhibit, Placeholders

CAREFUL_FIGURES = 3
FORMULA_SUFFIX = "_formula"
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


class TypedFormula(NamedTuple):
    """A candidate's symbolic answer: its value at the key's samples, and its text in the keys' notation."""

    value: float
    text: str
    parse: Callable[[str, tuple[str, ...]], Node] | None = None  # of the text, given its variables


Override = Value | TypedFormula


@dataclass(frozen=True, slots=True)
class RunOptions:
    """How a run departs from the exact working, and which constraints stop it."""

    enforce: Literal["all", "required", "none"] = "none"
    overrides: Mapping[str, Override] = field(default_factory=dict)  # numbers in each step's own unit
    printable: bool = True  # False for a run of which only the numbers are wanted
    rounding: bool = False  # every result is cut to `figures`
    misreading: Mapping[str, int] = field(default_factory=dict)  # chart readings to take high or low
    figures: int = CAREFUL_FIGURES

    @property
    def exact(self) -> bool:
        return not (self.overrides or self.rounding or self.misreading)


@dataclass(slots=True)
class Entry:
    """Something to print. It is set out only when a document needs it."""

    solution: bool
    line: int
    set_out: Callable[[Placeholders], Iterable[Block]]


@dataclass(slots=True)
class Section:
    """A part of the question, or the whole of it."""

    label: str = ""
    path: str = ""
    prompt: str = ""
    line: int = 0
    items: list[Entry | Section | Asked] = field(default_factory=list)
    boxes: list[str] = field(default_factory=list)
    parts: int = 0


class Ledger:
    def __init__(self, filename: str, source: InputSource, options: RunOptions) -> None:
        self.filename = filename
        self.source = source
        self.files: Files | None = None
        self.options = options
        self.inputs: dict[str, float | str] = {}
        self.values: dict[str, Any] = {}
        self.named: dict[str, Quantity | str] = {}  # all that {{ name }} can print
        self.worked: dict[str, Any] = {}  # each step's own result, before any override, in its unit
        self.lines: dict[str, int] = {}  # where each input and step is declared
        self.unopened: list[int] = []  # the lines of parts that no `with` has entered
        self.readings: list[str] = []
        self.slips: list[tuple[Quantity, Wrong]] = []  # mistakes declared on steps
        self.decisions: list[tuple[int, bool]] = []  # the outcome of each comparison, by line
        self.asked: dict[str, Asked] = {}
        self.offered: dict[str, Offered] = {}  # by the name of the step
        self.in_numbers: set[str] = set()  # steps whose method has put in the numbers of all before them
        self.solved: dict[
            int, tuple[Quantity, Quantity]
        ] = {}  # by its id, a symbol and the step that found it
        self.doubts: list[tuple[int, str]] = []  # for `check` to warn of, each with its line
        self.exhibits: list[Exhibit] = []
        self.tables_shown: dict[Table, str] = {}
        self.read_off: set[str] = set()  # inputs that a figure gives
        self.hidden: set[str] = set()  # inputs that the paper does not give
        self.sets_inputs: set[str] = set()  # inputs from which others are worked out
        self.style = USUAL_STYLE  # of the steps of the present part
        self.data: list[DataItem | Expr] = []  # with formulae that may hold standard ones
        self.waiting_why = ("", 0)  # a reason for the next line of working, and where it was given
        self.latest: Quantity | list[Asked] | None = None  # the step or boxes that a mistake would belong to
        self.equations = 0
        self.symbols = 0
        self.signless: dict[int, Quantity] = {}  # by id, the symbols that have no typical value
        self.whole = Section()
        self.section = self.whole
        self._taken: set[str] = set()

    def claim(self, name: str) -> None:
        if not self.options.printable:
            return
        if name in self._taken:
            raise ProblemError(f"The name '{name}' is used twice. Give each input, step and figure its own.")
        if not (isinstance(name, str) and _NAME.fullmatch(name)):
            raise ProblemError(f"{name!r} cannot be a name. Use letters, digits and _, such as 'peak_load'.")
        self._taken.add(name)

    def declare(self, name: str) -> None:
        """Claim the name of an input or a step."""
        self.claim(name)
        if self.options.enforce != "none":
            self.lines[name] = self.authors_line()

    def authors_line(self) -> int:
        frame: FrameType | None = sys._getframe(2) if self.options.printable else None
        while frame and frame.f_code.co_filename != self.filename:
            frame = frame.f_back
        return frame.f_lineno if frame else 0

    def add(self, set_out: Callable[[Placeholders], Iterable[Block]], *, solution: bool = True) -> None:
        if self.options.printable:
            self.section.items.append(Entry(solution, self.authors_line(), set_out))

    def why(self, own: str) -> str:
        """The reason for a line of working: any that waits for it, and then its own."""
        if not self.waiting_why[0]:
            return own
        waiting, self.waiting_why = self.waiting_why[0], ("", 0)
        return f"{waiting} {own}".strip()

    def check_no_why_waits(self) -> None:
        if self.waiting_why[0]:
            raise ProblemError(
                f"No line of working follows the w.why() of line {self.waiting_why[1]} in its part. "
                "For prose that stands alone, use w.note()."
            )

    def placeholders(self, number: int) -> Placeholders:
        placeholders = Placeholders(self.named, self.asked, self.exhibits, number)
        placeholders.is_issued, placeholders.hidden = self.options.enforce == "none", self.hidden
        return placeholders

    def impossible(self, reason: str) -> Exception:
        """A method cannot go on with these numbers. A draw is thrown away, and any other run fails."""
        if self.options.enforce == "all":
            return self.reject(reason)
        return ProblemError(f"With these values, {reason}.")

    def reject(self, reason: str) -> Rejected:
        line = self.authors_line()
        return Rejected(f"line {line}: {reason}" if reason else f"the condition at line {line}")

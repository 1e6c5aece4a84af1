"""What one run of a working leaves behind: its inputs, results, boxes, and entries waiting to be printed."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from types import FrameType
from typing import TYPE_CHECKING, Literal, NamedTuple

from cribwright.errors import ProblemError
from cribwright.working.data.datasheet import DataItem
from cribwright.working.data.input_sources import InputSource, Rejected
from cribwright.working.data.tables import Table
from cribwright.working.expr.nodes import Expr, Operand, Quantity
from cribwright.working.expr.typed_tree import Node
from cribwright.working.model.blocks import Block
from cribwright.working.model.keys import Point
from cribwright.working.model.values import Value

if TYPE_CHECKING:
    from cribwright.working.run.placeholders import Placeholders

FORMULA_SUFFIX = "_formula"
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")

Mistakes = Mapping[str, Operand | tuple[Operand, float]]
Routes = Callable[[], Iterable[Operand | str]]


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
    rounding: bool = False  # every result is cut to three figures
    misreading: Mapping[str, int] = field(default_factory=dict)  # chart readings to take high or low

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


@dataclass(slots=True)
class Wrong:
    advice: str
    value: Expr | str
    marks: float


@dataclass(slots=True)
class Asked:
    """An answer box, as the author declared it."""

    name: str
    kind: str
    marks: float
    caption: str
    part: str
    neighbours: list[str]  # the names of all its part's boxes
    line: int
    quantity: Quantity | None = None
    accepted: tuple[Value, ...] = ()  # the key first; numbers in the box's unit
    wrongs: list[Wrong] = field(default_factory=list)
    rel_tol: float | None = None
    abs_tol: float = 0
    options: tuple[str, ...] = ()
    variables: tuple[Quantity, ...] = ()
    scheme: tuple[Point, ...] = ()
    sketch: bool = False
    significant_figures: int | None = None
    unit_required: bool | None = None
    ignore_sign: bool | None = None
    routes: Routes | None = None


class Ledger:
    def __init__(self, filename: str, source: InputSource, manner: RunOptions) -> None:
        self.filename = filename
        self.source = source
        self.manner = manner
        self.inputs: dict[str, float | str] = {}
        self.values: dict[str, float | str] = {}
        self.named: dict[str, Quantity | str] = {}  # all that {{ name }} can print
        self.worked: dict[str, float] = {}  # each step's own result, before any override, in its unit
        self.lines: dict[str, int] = {}  # where each input and step is declared
        self.unopened: list[int] = []  # the lines of parts that no `with` has entered
        self.readings: list[str] = []
        self.slips: list[tuple[Quantity, Wrong]] = []  # mistakes declared on steps
        self.decisions: list[tuple[int, bool]] = []  # the outcome of each comparison, by line
        self.asked: dict[str, Asked] = {}
        self.exhibits: list[tuple[str, str, bool]] = []  # name, "Fig." or "Table", whether in the solution
        self.tables_shown: dict[Table, str] = {}
        self.read_off: set[str] = set()  # inputs that a figure gives
        self.data: list[DataItem | Expr] = []  # with formulae that may hold standard ones
        self.equations = 0
        self.symbols = 0
        self.whole = Section()
        self.section = self.whole
        self._taken: set[str] = set()

    def claim(self, name: str) -> None:
        if not self.manner.printable:
            return
        if name in self._taken:
            raise ProblemError(f"The name '{name}' is used twice. Give each input, step and figure its own.")
        if not (isinstance(name, str) and _NAME.fullmatch(name)):
            raise ProblemError(f"{name!r} cannot be a name. Use letters, digits and _, such as 'peak_load'.")
        self._taken.add(name)

    def declare(self, name: str) -> None:
        """Claim the name of an input or a step."""
        self.claim(name)
        if self.manner.enforce != "none":
            self.lines[name] = self.authors_line()

    def authors_line(self) -> int:
        frame: FrameType | None = sys._getframe(2) if self.manner.printable else None
        while frame and frame.f_code.co_filename != self.filename:
            frame = frame.f_back
        return frame.f_lineno if frame else 0

    def add(self, set_out: Callable[[Placeholders], Iterable[Block]], *, solution: bool = True) -> None:
        if self.manner.printable:
            self.section.items.append(Entry(solution, self.authors_line(), set_out))

    def reject(self, reason: str) -> Rejected:
        line = self.authors_line()
        return Rejected(f"line {line}: {reason}" if reason else f"the condition at line {line}")

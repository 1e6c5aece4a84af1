"""An answer box as its author declared it, before it has a key or a tolerance."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from cribwright.working.expr.nodes import Expr, Operand, Quantity
from cribwright.working.model.keys import Point
from cribwright.working.model.values import Value

Mistakes = Mapping[str, Operand | tuple[Operand, float]]
Routes = Callable[[], Iterable[Operand | str]]


@dataclass(slots=True)
class Wrong:
    advice: str
    value: Expr | str
    marks: float


@dataclass(frozen=True, slots=True)
class Offered:
    """What a method knows about a box for its step, so that the author need not say it."""

    also: tuple[Expr, ...] = ()
    routes: Routes | None = None
    form: str = ""


@dataclass(slots=True)
class Asked:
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
    model: str = ""
    significant_figures: int | None = None
    unit_required: bool | None = None
    ignore_sign: bool | None = None
    routes: Routes | None = None
    period: float | None = 0  # as for `Key`
    form: str = ""  # this and the next two as for `Box`
    shape: tuple[int, ...] = ()
    arbitrary: tuple[str, ...] = ()

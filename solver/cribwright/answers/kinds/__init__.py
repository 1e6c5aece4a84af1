"""The kinds of answer. To add one, write a module with a subclass of `Kind`, and list it here."""

from cribwright.answers.kinds.base import Kind
from cribwright.answers.kinds.choice import Choice
from cribwright.answers.kinds.compound.any_order import AnyOrder
from cribwright.answers.kinds.compound.arrays import Matrix, ModeShape, Vector
from cribwright.answers.kinds.compound.complex_number import ComplexNumber
from cribwright.answers.kinds.compound.interval import Interval
from cribwright.answers.kinds.equation import Equation
from cribwright.answers.kinds.families import GeneralSolution, Integral
from cribwright.answers.kinds.numeric import Numeric
from cribwright.answers.kinds.symbolic import Symbolic
from cribwright.answers.kinds.tick_all import TickAll
from cribwright.answers.kinds.word import Word
from cribwright.answers.kinds.written import Written
from cribwright.working.model.keys import Box
from cribwright.working.run.asked import Asked

# `judge` offers its key to each of these in turn.
KINDS: dict[str, Kind] = {
    kind.name: kind
    for kind in (
        TickAll(),
        Choice(),
        Word(),
        ComplexNumber(),
        Matrix(),
        Vector(),
        ModeShape(),
        AnyOrder(),
        Interval(),
        Numeric(),
        Symbolic(),
        GeneralSolution(),
        Integral(),
        Equation(),
        Written(),
    )
}


def kind_of(box: Box | Asked) -> Kind:
    return KINDS[box.kind]

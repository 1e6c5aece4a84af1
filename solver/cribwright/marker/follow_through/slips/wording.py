"""An inferred slip as follow-through takes it, and as the candidate and the examiner are told of it."""

from collections.abc import Sequence
from typing import NamedTuple

from cribwright.answers.kinds import KINDS
from cribwright.errors import RenderError
from cribwright.latex import to_plain
from cribwright.marker.follow_through.carried_values import CarriedAnswer
from cribwright.marker.follow_through.diagnosis import consistent_with
from cribwright.marker.follow_through.slips.inference import CONVINCING, Fit
from cribwright.marker.messages import shown
from cribwright.marker.results import Diagnosis, Slip
from cribwright.working.data.ranges import plain
from cribwright.working.expr.nodes import Quantity
from cribwright.working.model.keys import Box, Key
from cribwright.working.model.values import Value, mapped
from cribwright.working.run.ledger import Ledger
from cribwright.working.units.parse import Unit

_MOST_NAMED = 3


class InferredSlip(NamedTuple):
    answer: CarriedAnswer  # as if the wrong value had been written in a box of its own
    charged: str  # the name of the first box that it spoils
    is_convincing: bool
    slip: Slip
    values: str  # "ω = 41.7 rad/s"
    diagnosis: Diagnosis | None


def described(fits: Sequence[Fit], ledger: Ledger, number: int) -> InferredSlip:
    """The fits are equally good, so all are named or none is. Any one of them serves to carry it."""
    fit = fits[0]
    quantity, cause = fit.quantity, fit.cause
    answer = CarriedAnswer(_key(quantity, plain(quantity.magnitude), quantity.unit), (fit.value,), False)
    is_named = len(fits) <= _MOST_NAMED
    values = " or ".join(map(_stated, fits)) if is_named else "slip in the working"
    words, diagnosis = values if is_named else f"a single {values}", None
    if cause and cause.kind == "declared":
        if len(fits) == 1:
            diagnosis = Diagnosis(cause.kind, ledger.placeholders(number).fill(cause.remedy))
    elif cause and all(other.cause and other.cause.kind == cause.kind for other in fits):
        diagnosis = consistent_with([cause.kind])
        if all(other.cause and other.cause.remedy == cause.remedy for other in fits):
            words += f": {cause.remedy}"
    elif len(fits) == 1:
        right = _text(quantity, plain(quantity.magnitude), quantity.unit, quantity.figures)
        words += f": {_source(quantity, ledger)} gives {right}"
    slip = Slip(tuple(x.quantity.name for x in fits), words)
    return InferredSlip(answer, fit.boxes[0], fit.chance <= CONVINCING, slip, values, diagnosis)


def _stated(fit: Fit) -> str:
    own = fit.quantity.unit
    stated = own.coherent if fit.cause and fit.cause.is_in_si else own
    value = mapped(fit.value, lambda number: stated.from_si(own.to_si(number)))
    return f"{_symbol(fit.quantity)} = {_text(fit.quantity, value, stated)}"


def _key(quantity: Quantity, value: Value, unit: Unit) -> Key:
    """The key of a box that would ask for it."""
    box = Box(quantity.name, "", 0, "", "", symbol=quantity.symbol, unit=unit.text)
    return next(key for kind in KINDS.values() if (key := kind.key_for(value, box)))


def _text(quantity: Quantity, value: Value, unit: Unit, figures: int = 3) -> str:
    return shown(value, _key(quantity, value, unit), figures)


def _symbol(quantity: Quantity) -> str:
    try:
        return to_plain(quantity.symbol) or quantity.name.replace("_", " ")
    except RenderError:
        return quantity.name.replace("_", " ")


def _source(quantity: Quantity, ledger: Ledger) -> str:
    if quantity.name in ledger.read_off:
        return "the figure"
    return "the question" if quantity.role == "given" else "the working"

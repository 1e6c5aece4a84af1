"""Adding a box of any kind to the present part."""

from collections.abc import Sequence

from cribwright.errors import ProblemError
from cribwright.working.expr.nodes import Quantity
from cribwright.working.run.asked import Asked, Wrong
from cribwright.working.run.ledger import Ledger


def check_is_step(step: object) -> Quantity:
    if not (isinstance(step, Quantity) and step.definition is not None and step.name and step.role == "step"):
        raise ProblemError("An answer is the result of a step. Pass what w.step() returned.")
    return step


def ask(
    ledger: Ledger, name: str, kind: str, marks: float, caption: str, slips: Sequence[Wrong] = ()
) -> Asked:
    """Add a box to the present part. The caller fills in what its kind needs."""
    if name in ledger.asked:
        raise ProblemError(f"'{name}' is asked for twice.")
    if not marks > 0 or any(not 0 <= slip.marks <= marks for slip in slips):
        raise ProblemError("A box's marks must be above zero, and no fewer than a mistake's part marks.")
    section = ledger.section
    asked = Asked(
        name, kind, marks, caption, section.path, section.boxes, ledger.authors_line(), wrongs=list(slips)
    )
    ledger.asked[name] = asked
    section.items.append(asked)
    section.boxes.append(name)
    return asked


def caption_of(name: str) -> str:
    return name.replace("_", " ").capitalize()

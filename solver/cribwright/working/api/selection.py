"""Choosing from a catalogue: the smallest item that is good enough."""

from collections.abc import Mapping, Sequence

from cribwright.errors import ProblemError
from cribwright.working.api import steps
from cribwright.working.expr.nodes import Operand, as_expr, common_dimension
from cribwright.working.run.ledger import Ledger


def shortlist(sizes: Sequence[float], spares: Sequence[float], margin: float) -> list[int]:
    """The place of the smallest item that is good enough, then those of any with as good a claim.

    An item's spare is the fraction by which it exceeds the need. Its rivals are its equals in size, and
    those that would win if the spares were out by `margin`. If none is good enough, the best comes first.
    """
    places = sorted(range(len(sizes)), key=sizes.__getitem__)
    best = next((x for x in places if spares[x] >= 0), max(places, key=spares.__getitem__))
    sure = next((x for x in places if spares[x] >= margin), places[-1])
    return [best, *(x for x in places if x != best and spares[x] >= -margin and sizes[x] <= sizes[sure])]


def tried_in_turn(
    ledger: Ledger,
    columns: Mapping[str, str],
    rows: Mapping[str, Sequence[Operand]],
    at_least: Operand,
    margin: float,
    why: str,
) -> list[str]:
    """Print the trials as far as the right item, and return its name followed by those of its rivals."""
    if not isinstance(rows, Mapping) or not rows or any(len(x) != len(columns) - 1 for x in rows.values()):
        raise ProblemError(
            "select() takes rows as {name: cells}, with a cell for each column after the first. "
            "The first cell is the item's size, and the last is what must reach at_least."
        )
    need, names = as_expr(at_least), list(rows)
    if not need.value > 0:
        raise ProblemError("select() needs at_least to be above zero.")
    capacities = [as_expr(cells[-1]) for cells in rows.values()]
    for capacity in capacities:
        common_dimension("compare", capacity, need)
    sizes = [float(cells[0]) for cells in rows.values()]
    spares = [0 if x == need else float(x / need) - 1 for x in capacities]
    best, *rivals = shortlist(sizes, spares, margin)
    if spares[best] < 0 and ledger.options.enforce != "none":
        raise ledger.reject("nothing in the catalogue is good enough")
    if (rivals or spares[best] < margin) and ledger.options.enforce == "all":
        raise ledger.reject("a near tie; see select's margin=")
    shown = sorted((x for x, size in enumerate(sizes) if size <= sizes[best]), key=sizes.__getitem__)
    steps.trials(ledger, columns, [(names[x], *rows[names[x]]) for x in shown], shown.index(best), why)
    return [names[x] for x in (best, *rivals)]

"""What lies behind the verbs that reach a number. Every result enters the ledger through `add_step`."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from cribwright.errors import DimensionError, ProblemError
from cribwright.working.data.ranges import difference, magnitude
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, common_dimension
from cribwright.working.expr.temperatures import is_on_a_scale
from cribwright.working.expr.traverse import behind
from cribwright.working.model.blocks import Grid, Prose
from cribwright.working.run.asked import Asked, Mistakes, Wrong
from cribwright.working.run.ledger import FORMULA_SUFFIX, Ledger, TypedFormula
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.run.step_lines import Lead, step_lines
from cribwright.working.units.dimension import DIMENSIONLESS
from cribwright.working.units.number_format import number_latex, number_text, round_figures
from cribwright.working.units.parse import unit as read_unit

CAREFUL_FIGURES = 3


def wrongs(mistakes: Mistakes | None) -> list[Wrong]:
    return [
        Wrong(advice, as_expr(x[0]), x[1]) if isinstance(x, tuple) else Wrong(advice, as_expr(x), 0)
        for advice, x in (mistakes.items() if mistakes else ())
    ]


def add_mistake(ledger: Ledger, advice: str, wrong: Operand | str, marks: float) -> None:
    """Declare a mistake of the latest step, or of the latest boxes, whose first takes the part marks."""
    latest = ledger.latest
    if not isinstance(advice, str):
        raise ProblemError('The sentence comes first: w.mistake("You left out the 2.", F / A).')
    if isinstance(latest, Quantity):
        ledger.slips.append((latest, Wrong(advice, as_expr(wrong), marks)))
        return
    if latest is None or latest[0].scheme:
        raise ProblemError("A mistake comes straight after its step, or after a box that has a key.")
    if not 0 <= marks <= latest[0].marks:
        raise ProblemError("A mistake's part marks must lie between zero and the marks of its box.")
    for asked in latest:
        value = option_word(wrong) if asked.options else as_expr(wrong)
        if asked.options and value not in asked.options:
            raise ProblemError(f"{value!r} is not among the options: {', '.join(asked.options)}.")
        asked.wrongs.append(Wrong(advice, value, marks if asked is latest[0] else 0))


def share_mistakes(ledger: Ledger, formula: Asked, number: Asked) -> None:
    """Give both boxes of a step its mistakes. Part marks go to the formula alone."""
    number.wrongs = [replace(wrong, marks=0) for wrong in formula.wrongs]
    declared = []
    for place, (step, wrong) in enumerate(ledger.slips):
        if step is formula.quantity:
            declared.append(replace(wrong, marks=min(wrong.marks, formula.marks)))
            ledger.slips[place] = (step, replace(wrong, marks=0))
    formula.wrongs[:0] = declared
    ledger.latest = [formula, number]


def option_word(option: object) -> str:
    """True and False stand for "yes" and "no"."""
    if isinstance(option, str):
        return option
    if isinstance(option, Expr) or option not in (True, False):
        raise ProblemError(f"An option is a word in quotes, or True or False. {option!r} is neither.")
    return "yes" if option else "no"


def tidied(ledger: Ledger, expr: Expr, tidy: Operand | None) -> Expr:
    if tidy is None:
        return expr
    neat = as_expr(tidy)
    common_dimension("equate", expr, neat)
    ledger.data.append(expr)
    overrides = ledger.options.overrides
    if overrides:
        skipped = {x.name for x in behind(expr)} - {x.name for x in behind(neat)}
        # The tidy form would bypass an answer that the candidate is carrying forward.
        if any(name in overrides or name + FORMULA_SUFFIX in overrides for name in skipped):
            return Expr(expr.op, expr.args, expr.value, expr.dimension, neat.free) if expr.args else expr
    # Rounded or borrowed values need not satisfy an identity.
    if ledger.options.exact and not math.isclose(expr.value, neat.value, rel_tol=1e-7, abs_tol=1e-300):
        raise ProblemError(
            f"The tidy form is not the same formula: it gives {number_text(neat.value, 6)} where the "
            f"working gives {number_text(expr.value, 6)}. Check its algebra."
        )
    return neat


def add_step(
    ledger: Ledger,
    name: str,
    symbol: str,
    expr: Expr,
    unit: str,
    why: str,
    lead: Lead | None = None,
    accuracy: float = 0,
) -> Quantity:
    options = ledger.options
    ledger.declare(name)
    read = read_unit(unit)
    if expr.dimension is not read.dimension and (unit or not expr.free):
        wanted = f"'{unit}' is for {read.dimension}" if unit else "it has no unit"
        remedy = f"Correct the formula, or give a unit such as '{expr.dimension.usual_unit}'."
        raise DimensionError(f"'{name}' works out as {expr.dimension}, but {wanted}. {remedy}")
    if not math.isfinite(expr.value):
        remedy = "Give its symbols realistic near= values." if expr.free else "Narrow the inputs' ranges."
        raise ProblemError(
            f"'{name}' has no finite value: look for a division by zero, or a root or logarithm of a "
            f"negative number. {remedy}"
        )
    step = Quantity("step", symbol, expr.value, read, name, expr)
    if accuracy:
        ledger.readings.append(name)
        step.value += (step.value - read.offset) * accuracy * options.misreading.get(name, 0)
    # Nobody rounds a count.
    if options.rounding and not step.free and (unit or not step.value.is_integer()):
        step.value = read.to_si(round_figures(step.magnitude, CAREFUL_FIGURES))
    if options.overrides and isinstance(typed := options.overrides.get(name + FORMULA_SUFFIX), TypedFormula):
        step.value, step.typed = typed.value, typed.text
    ledger.worked[name] = step.magnitude
    if isinstance(override := options.overrides.get(name), float | int):
        step.value = read.to_si(override)
    ledger.named[name] = ledger.latest = step
    if not step.free:
        ledger.values[name] = step.value
    ledger.data.append(expr)
    ledger.add(partial(step_lines, step, why, lead))
    return step


def trials(
    ledger: Ledger,
    columns: Mapping[str, str],
    rows: Sequence[Sequence[Operand | str]],
    chosen: int | None,
    why: str,
) -> None:
    units = [read_unit(unit) for unit in columns.values()]
    if any(len(row) != len(units) for row in rows):
        raise ProblemError(f"Each row of trials needs {len(units)} cells, one for each column.")
    cells = [
        [
            cell if isinstance(cell, str) else magnitude(cell, unit)
            for cell, unit in zip(row, units, strict=True)
        ]
        for row in rows
    ]
    ledger.data += [cell for row in rows for cell in row if isinstance(cell, Expr)]

    def set_out(placeholders: Placeholders) -> Iterator[Prose | Grid]:
        if why:
            yield Prose(placeholders.fill(why), solution=True)
        headings = [
            f"{text} (${u.latex}$)" if u.latex else text for text, u in zip(columns, units, strict=True)
        ]
        printed = [tuple(x if isinstance(x, str) else f"${number_latex(x)}$" for x in row) for row in cells]
        yield Grid(tuple(headings), tuple(printed), marked_row=chosen, solution=True)

    ledger.add(set_out)


def least_gap(a: Expr, b: Expr, margin: Operand) -> float:
    if isinstance(margin, Expr) and margin.dimension is not DIMENSIONLESS:
        common_dimension("compare", a, margin)
        return difference(margin)
    # 3% of a temperature in kelvin would be nine degrees.
    zero = next((x.unit.offset for x in (a, b) if isinstance(x, Quantity) and is_on_a_scale(x)), 0)
    return float(margin) * max(abs(a.value - zero), abs(b.value - zero))

"""What lies behind the verbs that reach a number. Every result enters the ledger through `add_step`."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from cribwright.errors import DimensionError, ProblemError
from cribwright.working.data.ranges import difference, held_in, plain
from cribwright.working.expr.arrays import described, each, without_noise
from cribwright.working.expr.nodes import Expr, Operand, Quantity, Style, as_expr, common_dimension
from cribwright.working.expr.temperatures import is_on_a_scale
from cribwright.working.expr.traverse import behind
from cribwright.working.model.blocks import Grid, Prose
from cribwright.working.model.values import same, shape
from cribwright.working.run.asked import Mistakes, Wrong
from cribwright.working.run.ledger import FORMULA_SUFFIX, Ledger, TypedFormula
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.run.step_lines import Lead, step_lines
from cribwright.working.units.dimension import DIMENSIONLESS
from cribwright.working.units.number_format import column_latex, number_latex, number_text
from cribwright.working.units.parse import unit as read_unit
from cribwright.working.units.value_format import bare_latex, rounded


def wrongs(mistakes: Mistakes | None) -> list[Wrong]:
    return [
        Wrong(advice, as_expr(x[0]), x[1]) if isinstance(x, tuple) else Wrong(advice, as_expr(x), 0)
        for advice, x in (mistakes.items() if mistakes else ())
    ]


def tidied(ledger: Ledger, expr: Expr, tidy: Operand | None) -> Expr:
    if tidy is None:
        return expr
    neat = as_expr(tidy)
    common_dimension("equate", expr, neat)
    ledger.data.append(expr)
    overrides = ledger.options.overrides
    carried = {
        x.name
        for x in (behind(expr) if overrides else ())
        if x.name in overrides or x.name + FORMULA_SUFFIX in overrides
    }
    # The tidy form would bypass an answer that the candidate is carrying forward.
    if carried and not carried <= {x.name for x in behind(neat)}:
        return Expr(expr.op, expr.args, expr.value, expr.dimension, neat.free) if expr.args else expr
    # Rounded or borrowed values need not satisfy an identity.
    if ledger.options.exact and not same(expr.value, neat.value, 1e-7):
        ours, theirs = (number_text(x, 6) if isinstance(x, float) else x for x in (expr.value, neat.value))
        raise ProblemError(
            f"The tidy form is not the same formula: it gives {theirs} where the working gives {ours}. "
            "Check its algebra."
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
    style: Style | None = None,
) -> Quantity:
    if printable := ledger.options.printable:
        ledger.declare(name)
    read = read_unit(unit)
    if expr.dimension is not read.dimension and (unit or not expr.free):
        wanted = f"'{unit}' is for {read.dimension}" if unit else "it has no unit"
        remedy = f"Correct the formula, or give a unit such as '{expr.dimension.usual_unit}'."
        raise DimensionError(f"'{name}' works out as {expr.dimension}, but {wanted}. {remedy}")
    if not math.isfinite(abs(expr.value)):
        remedy = "Give its symbols realistic near= values." if expr.free else "Narrow the inputs' ranges."
        raise ProblemError(
            f"'{name}' has no finite value: look for a division by zero, or a root or logarithm of a "
            f"negative number. {remedy}"
        )
    step = Quantity("step", symbol, expr.value, read, name, expr)
    step.style = style or ledger.style
    if accuracy:
        ledger.readings.append(name)
        step.value += (step.value - read.offset) * accuracy * ledger.options.misreading.get(name, 0)
    settle(ledger, step)
    ledger.named[name] = ledger.latest = step
    if printable:
        ledger.data.append(expr)
        ledger.add(partial(step_lines, step, why, lead))
    return step


def settle(ledger: Ledger, step: Quantity) -> None:
    """Record the step's own result, and leave it holding what this run is to go on with."""
    options, name, read = ledger.options, step.name, step.unit
    is_real = not isinstance(step.value, (complex, tuple))
    if not is_real:
        # Several temperatures, such as a range's ends, may be on a scale if each is listed.
        listed = step.definition.args if step.definition is not None and step.definition.op == "array" else ()
        if read.offset and not (listed and all(map(is_on_a_scale, listed))):
            raise ProblemError(
                f"'{name}' is {described(step.value)}, so it cannot be in '{read.text}'. Use 'K'."
            )
        step.value = without_noise(step.value)
    # Nobody rounds a count.
    if options.rounding and not step.free and (read.text or not is_real or step.value % 1):
        figures = max(options.figures, step.style.figures)
        step.value = read.to_si(rounded(step.magnitude, figures, step.style.polar))
    overrides = options.overrides
    if isinstance(typed := overrides.get(name + FORMULA_SUFFIX), TypedFormula):
        step.value, step.typed = typed.value, typed.text
    ledger.worked[name] = step.magnitude if is_real else plain(step.magnitude)
    if name in overrides:
        override = overrides[name]
        if is_real and isinstance(override, (float, int)):
            step.value = read.to_si(override)
        elif not is_real and not isinstance(override, str | TypedFormula):
            if shape(override) != shape(step.value):
                raise ProblemError(f"'{name}' is {described(step.value)}, not {described(override)}.")
            step.value = read.to_si(
                each(complex if isinstance(step.value, complex) else lambda x: x, override)
            )
    if not step.free:
        ledger.values[name] = step.value if is_real else plain(step.value)


def styled(style: Style, figures: int, polar: bool, own_units: bool) -> Style:
    """The style of a part or a step that lies within one of this style."""
    if figures and not (isinstance(figures, int) and 3 <= figures <= 12):
        raise ProblemError(f"figures= is a whole number from 3 to 12, not {figures!r}.")
    return Style(figures or style.figures, polar or style.polar, own_units or style.own_units)


def trials(
    ledger: Ledger,
    columns: Mapping[str, str],
    rows: Sequence[Sequence[Operand | str]],
    chosen: int | None,
    why: str,
) -> None:
    if not ledger.options.printable:
        return
    units = [read_unit(unit) for unit in columns.values()]
    if any(len(row) != len(units) for row in rows):
        raise ProblemError(f"Each row of trials needs {len(units)} cells, one for each column.")
    cells = [
        [
            cell if isinstance(cell, str) else held_in(cell, unit)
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
        printed = zip(*map(_trial_column, zip(*cells, strict=True)), strict=True)
        yield Grid(tuple(headings), tuple(printed), marked_row=chosen, solution=True)

    ledger.add(set_out)


def least_gap(a: Expr, b: Expr, margin: Operand) -> float:
    if isinstance(margin, Expr) and margin.dimension is not DIMENSIONLESS:
        common_dimension("compare", a, margin)
        return difference(margin)
    # 3% of a temperature in kelvin would be nine degrees.
    zero = next((x.unit.offset for x in (a, b) if isinstance(x, Quantity) and is_on_a_scale(x)), 0)
    return float(margin) * max(abs(a.value - zero), abs(b.value - zero))


def _trial_column(cells: Sequence[object]) -> list[str]:
    reals = [x for x in cells if isinstance(x, int | float)]
    matched = dict(zip(reals, column_latex(reals), strict=True))

    def latex(value: object) -> str:
        return matched[value] if isinstance(value, int | float) else bare_latex(value, number_latex)

    return [x if isinstance(x, str) else f"${latex(x)}$" for x in cells]

"""Samples of data: drawing one, printing it as a table, and fitting a straight line to two."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from cribwright.errors import ProblemError
from cribwright.working.api import inputs, steps
from cribwright.working.data.ranges import Scattered, difference, magnitude
from cribwright.working.data.tables import Column, Table
from cribwright.working.expr.arrays import flat
from cribwright.working.expr.nodes import Expr, Operand, Quantity, Style, common_dimension, quantity
from cribwright.working.expr.to_latex import formula_latex
from cribwright.working.expr.to_latex_values import total_of
from cribwright.working.expr.traverse import behind
from cribwright.working.model.blocks import Block, Grid, Prose
from cribwright.working.model.values import shape
from cribwright.working.run.ledger import Ledger
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.units.number_format import ALL_FIGURES, number_latex
from cribwright.working.units.parse import unit as read_unit

_ACROSS = 10  # readings in one row of a table
_MOST_DECIMALS = 6
_SUMS = Style(figures=6)  # sums of squares nearly cancel, so nobody rounds them to three figures


def sample(
    ledger: Ledger,
    name: str,
    symbol: str,
    mean: Operand | Sequence[Operand],
    unit: str,
    scatter: Operand,
    step: float,
    size: int | None,
    reference: Sequence[float] | None,
) -> Quantity:
    read = read_unit(unit)
    if isinstance(mean, Expr) and shape(mean.value):
        mean = [mean[place] for place in range(shape(mean.value)[0])]
    means = list(mean) if isinstance(mean, Sequence) else [mean] * (size or 0)
    if len(means) < 2 or size not in (None, len(means)):
        raise ProblemError("sample() takes one mean and size=, or a list with a mean for each reading.")
    if isinstance(scatter, Expr):
        common_dimension("compare", quantity(1, unit), scatter)
        scatter = difference(scatter) / read.factor
    if isinstance(step, Expr) or not (step > 0 and scatter > 0):
        raise ProblemError(
            "sample() needs scatter= and step= above zero. The step is a plain number, in its unit."
        )
    ranges = [Scattered(magnitude(x, read), float(scatter), step) for x in means]
    return inputs.given_array(ledger, name, symbol, ranges, unit, reference)


def check_samples(verb: str, samples: Sequence[Quantity]) -> int:
    """Their common size."""
    shapes = {shape(x.value) if isinstance(x, Quantity) and x.symbol and not x.free else () for x in samples}
    if len(shapes) != 1 or len(size := shapes.pop()) != 1:
        raise ProblemError(
            f"{verb} samples of one size, each from w.sample(), or from w.given() with a list."
        )
    return size[0]


def _cells(numbers: Sequence[float], figures: int) -> list[str]:
    """Stated numbers, and their products, have one number of decimals all the way along."""
    decimals = max(-min(0, int(Decimal(f"{x:.{figures}g}").as_tuple().exponent)) for x in numbers)
    if figures == ALL_FIGURES and decimals <= _MOST_DECIMALS and max(map(abs, numbers)) < 10**ALL_FIGURES:
        return [f"${x:.{decimals}f}$" for x in numbers]
    return [f"${number_latex(x, figures)}$" for x in numbers]


def add_table(ledger: Ledger, name: str, table: Table | Sequence[Quantity], caption: str) -> None:
    grid: Callable[[str, str], Grid]
    if isinstance(table, Table):
        ledger.tables_shown[table] = name
        grid, caption = table.grid, caption or table.title
    else:
        columns = list(table) if isinstance(table, Sequence) else [table]
        check_samples("table() takes a Table, or a list of", columns)
        grid = partial(_grid, columns)
        ledger.read_off.update(x.name for column in columns if column.role == "given" for x in behind(column))
    ledger.claim(name)
    ledger.exhibits.append((name, "Table", False))
    ledger.add(
        lambda placeholders: [grid(placeholders.fill(caption), placeholders.labels[name])], solution=False
    )


def _grid(samples: Sequence[Quantity], caption: str, label: str) -> Grid:
    size = shape(samples[0].value)[0]
    lines = [("Reading", [str(n + 1) for n in range(size)])]
    lines += [(Column(x.symbol, x.unit.text).title, _cells(flat(x.magnitude), x.figures)) for x in samples]
    width = size if size <= _ACROSS + 2 else _ACROSS
    headings, *rows = (
        (title, *(cells + [""] * width)[start : start + width])
        for start in range(0, size, width)
        for title, cells in lines
    )
    return Grid(headings, tuple(rows), caption, label)


@dataclass(frozen=True)
class Fit:
    """The steps of a least-squares line. The last three are sums about the means."""

    slope: Quantity
    intercept: Quantity
    sxx: Quantity
    sxy: Quantity
    syy: Quantity


def regression(
    ledger: Ledger, name: str, x: Quantity, y: Quantity, symbols: tuple[str, str], unit: str, why: str
) -> Fit:
    count = check_samples("regression() takes two", [x, y])
    if x.unit.offset or y.unit.offset:
        raise ProblemError(
            "A line would be fitted in kelvin. Give the sample in 'delta_degC', which prints as °C."
        )
    pairs = {"xx": (x, x), "xy": (x, y), "yy": (y, y)}
    totals = [x.sum(), y.sum(), *(a.sum(b) for a, b in pairs.values())]

    def set_out(placeholders: Placeholders) -> Iterator[Block]:
        yield Prose(placeholders.fill(why or f"Tabulate the sums, with $n = {count}$:"), solution=True)
        headings, columns = [""], [[*(str(n + 1) for n in range(count)), r"$\Sigma$"]]
        for total in totals:
            placeholders.summed.add(tuple(map(id, total.args)))
            samples = [flat(arg.magnitude) for arg in total.args if isinstance(arg, Quantity)]
            numbers = [math.prod(factors) for factors in zip(*samples, strict=True)]
            headings.append(
                Column(formula_latex(total).removeprefix(r"\Sigma "), total_of(total).unit.text).title
            )
            columns.append(_cells([*numbers, math.fsum(numbers)], ALL_FIGURES))
        yield Grid(tuple(headings), tuple(zip(*columns, strict=True)), solution=True)

    ledger.add(set_out)
    sxx, sxy, syy = (
        steps.add_step(
            ledger,
            f"{name}_s{letters}",
            f"S_{{{a.symbol} {b.symbol}}}",
            a.sum(b) - (a.sum() ** 2 if a is b else a.sum() * b.sum()) / count,
            total_of(a.sum(b)).unit.text,
            "",
            style=_SUMS,
        )
        for letters, (a, b) in pairs.items()
    )
    if not sxx.value:
        raise ledger.impossible(f"every ${x.symbol}$ is the same, so no line can be fitted")
    own = ledger.style._replace(own_units=True)
    unit = unit or (f"({y.unit.text or 1})/({x.unit.text})" if x.unit.text else y.unit.text)
    slope = steps.add_step(ledger, f"{name}_slope", symbols[1], sxy / sxx, unit, "The slope is:", style=own)
    formula, how = y.mean() - slope * x.mean(), "The line passes through the means:"
    intercept = steps.add_step(ledger, f"{name}_intercept", symbols[0], formula, y.unit.text, how, style=own)
    return Fit(slope, intercept, sxx, sxy, syy)

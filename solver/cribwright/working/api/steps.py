"""The verbs of a working that reach a number: formulae, readings, look-ups, trials and comparisons."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from cribwright.errors import DimensionError, ProblemError
from cribwright.working.api.inputs import Setting
from cribwright.working.data.ranges import difference, magnitude
from cribwright.working.data.tables import Table
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, common_dimension, quantity
from cribwright.working.expr.temperatures import is_on_a_scale
from cribwright.working.expr.traverse import behind
from cribwright.working.model.blocks import Datum, Grid, Line, Picture, Prose
from cribwright.working.run.ledger import FORMULA_SUFFIX, Mistakes, TypedFormula, Wrong
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.run.step_lines import Lead, side, step_lines, value_side
from cribwright.working.units.dimension import DIMENSIONLESS
from cribwright.working.units.number_format import number_latex, round_figures
from cribwright.working.units.parse import unit as read_unit

CAREFUL_FIGURES = 3


def wrongs(mistakes: Mistakes | None) -> list[Wrong]:
    return [
        Wrong(advice, as_expr(x[0]), x[1]) if isinstance(x, tuple) else Wrong(advice, as_expr(x), 0)
        for advice, x in (mistakes.items() if mistakes else ())
    ]


class Stepping(Setting):
    def step(
        self,
        name: str,
        symbol: str,
        formula: Operand,
        unit: str = "",
        *,
        why: str = "",
        tidy: Operand | None = None,
        mistakes: Mistakes | None = None,
        accuracy: float = 0,
    ) -> Quantity:
        """Work out a formula. `tidy` is the same thing in a neater form, which is checked and printed next.

        A mistake declared here is followed through to the answers that it spoils.
        """
        if isinstance(formula, str) or not (isinstance(symbol, str) and isinstance(unit, str)):
            raise ProblemError(
                'The order is name, symbol, formula, unit: w.step("area", "A", b * d, "mm^2").'
            )
        expr = as_expr(formula)
        lead = None if tidy is None else lambda: [side(expr)]
        step = self._step(name, symbol, self._tidied(expr, tidy), unit, why, lead, accuracy)
        if mistakes:
            self._ledger.slips += [(step, wrong) for wrong in wrongs(mistakes)]
        return step

    def _tidied(self, expr: Expr, tidy: Operand | None) -> Expr:
        if tidy is None:
            return expr
        neat = as_expr(tidy)
        common_dimension("equate", expr, neat)
        self._ledger.data.append(expr)
        overrides = self._ledger.manner.overrides
        if overrides:
            skipped = {x.name for x in behind(expr)} - {x.name for x in behind(neat)}
            # The tidy form would bypass an answer that the candidate is carrying forward.
            if any(name in overrides or name + FORMULA_SUFFIX in overrides for name in skipped):
                return Expr(expr.op, expr.args, expr.value, expr.dimension, neat.free) if expr.args else expr
        # Rounded or borrowed values need not satisfy an identity.
        if self._ledger.manner.exact and not math.isclose(
            expr.value, neat.value, rel_tol=1e-7, abs_tol=1e-300
        ):
            raise ProblemError(
                f"The tidy form is not the same formula: it gives {neat.value:.6g} where the working gives "
                f"{expr.value:.6g}. Check its algebra."
            )
        return neat

    def _step(
        self,
        name: str,
        symbol: str,
        expr: Expr,
        unit: str,
        why: str,
        lead: Lead | None = None,
        accuracy: float = 0,
    ) -> Quantity:
        ledger, manner = self._ledger, self._ledger.manner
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
            step.value += (step.value - read.offset) * accuracy * manner.misreading.get(name, 0)
        # Nobody rounds a count.
        if manner.rounding and not step.free and (unit or not step.value.is_integer()):
            step.value = read.to_si(round_figures(step.magnitude, CAREFUL_FIGURES))
        if manner.overrides and isinstance(
            typed := manner.overrides.get(name + FORMULA_SUFFIX), TypedFormula
        ):
            step.value, step.typed = typed.value, typed.text
        ledger.worked[name] = step.magnitude
        if isinstance(override := manner.overrides.get(name), float | int):
            step.value = read.to_si(override)
        ledger.named[name] = step
        if not step.free:
            ledger.values[name] = step.value
        ledger.data.append(expr)
        ledger.add(partial(step_lines, step, why, lead))
        return step

    def read(
        self,
        name: str,
        symbol: str,
        value: Operand,
        unit: str = "",
        *,
        accuracy: float,
        chart: Datum | None = None,
        why: str = "",
    ) -> Quantity:
        """A value that is read by eye, to within the fraction `accuracy`. Tolerances allow for that.

        `chart` goes on the data sheet; leave it out if the chart is a figure of the question.
        """
        if chart:
            self._ledger.data.append(chart)
        reading = quantity(magnitude(value, read_unit(unit)), unit)
        return self._step(name, symbol, reading, unit, why or "From the chart:", accuracy=accuracy)

    def lookup(
        self,
        name: str,
        table: Table,
        *,
        find: str,
        where: str,
        equals: Operand,
        symbol: str = "",
        accuracy: float = 0,
        why: str = "",
    ) -> Quantity:
        """Interpolate along a straight line between two printed rows of a table."""
        x, wanted = as_expr(equals), table.column(find)
        self._ledger.data.append(table)
        fits = table.fits(find, where, x)
        if len(fits) != 1:
            fault = "fits several rows of" if fits else "lies outside"
            raise ProblemError(
                f"{table.column(where).symbol} = {x.value:.4g} {fault} the table. "
                "Keep draws to one stretch of it with w.require()."
            )
        expr, how = fits[0]
        why = f"{why} {how}".strip()
        return self._step(name, symbol or wanted.symbol, expr, wanted.unit, why, accuracy=accuracy)

    def trials(
        self,
        columns: Mapping[str, str],
        rows: Sequence[Sequence[Operand | str]],
        *,
        chosen: int | None = None,
        why: str = "",
    ) -> None:
        """A table of tries in the crib. `columns` maps each Markdown heading to its unit."""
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
        self._ledger.data += [cell for row in rows for cell in row if isinstance(cell, Expr)]

        def set_out(page: Placeholders) -> Iterator[Prose | Grid]:
            if why:
                yield Prose(page.fill(why), solution=True)
            headings = [
                f"{text} (${u.latex}$)" if u.latex else text for text, u in zip(columns, units, strict=True)
            ]
            printed = [
                tuple(x if isinstance(x, str) else f"${number_latex(x)}$" for x in row) for row in cells
            ]
            yield Grid(tuple(headings), tuple(printed), marked_row=chosen, solution=True)

        self._ledger.add(set_out)

    def compare(
        self,
        first: Operand,
        second: Operand,
        *,
        above: str,
        below: str,
        margin: Operand = 0.03,
        why: str = "",
    ) -> bool:
        """Print the comparison and the sentence that fits it. True if the first is the greater.

        A draw is thrown away if the two are within `margin` of each other: a fraction, or a quantity.
        """
        a, b = as_expr(first), as_expr(second)
        greater = a > b
        self.prefer(abs(a.value - b.value) > _least_gap(a, b, margin), "a near tie; see compare's margin=")
        self._ledger.decisions.append((self._ledger.authors_line(), greater))
        relation = ">" if greater else "=" if a == b else "<"
        self._ledger.add(
            lambda page: [
                Line((value_side(a, b), value_side(b, a)), page.fill(why), relation),
                Prose(page.fill(above if greater else below), solution=True),
            ]
        )
        return greater

    def note(self, markdown: str) -> None:
        """Prose of the crib."""
        self._ledger.add(lambda page: [Prose(page.fill(markdown), solution=True)])

    def sketch(self, name: str, picture: Picture, caption: str, *, description: str = "") -> None:
        """A figure of the crib."""
        self._picture(name, picture, caption, description, solution=True)

    def keep(self, name: str, value: Operand | str, unit: str = "") -> None:
        """Name a result without a line of working, for `{{ name }}` and for `solve --json`."""
        self._ledger.claim(name)
        if isinstance(value, str):
            self._ledger.named[name] = self._ledger.values[name] = value
            return
        read = read_unit(unit)
        kept = Quantity("step", "", read.to_si(magnitude(value, read)), read, name)
        self._ledger.named[name], self._ledger.values[name] = kept, kept.value


def _least_gap(a: Expr, b: Expr, margin: Operand) -> float:
    if isinstance(margin, Expr) and margin.dimension is not DIMENSIONLESS:
        common_dimension("compare", a, margin)
        return difference(margin)
    # 3% of a temperature in kelvin would be nine degrees.
    zero = next((x.unit.offset for x in (a, b) if isinstance(x, Quantity) and is_on_a_scale(x)), 0)
    return float(margin) * max(abs(a.value - zero), abs(b.value - zero))

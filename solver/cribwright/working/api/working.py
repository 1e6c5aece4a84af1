"""The author's `w`: every verb of a working. What verbs share is in the modules beside this one."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any, Literal

from cribwright.errors import ProblemError
from cribwright.working.api import boxes, equations, inputs, selection, steps
from cribwright.working.api.equations import Equation, Limits, Root
from cribwright.working.calculus import algebra
from cribwright.working.calculus.numerics import check_sign_of_integral, peak_between, root_between
from cribwright.working.data.datasheet import DataItem
from cribwright.working.data.ranges import Range, held_in, magnitude, plain
from cribwright.working.data.tables import Table
from cribwright.working.expr.arrays import each
from cribwright.working.expr.nodes import Expr, Operand, Quantity, Term, as_expr, common_dimension, quantity
from cribwright.working.expr.to_latex import Printer, formula_latex
from cribwright.working.expr.traverse import as_function, at, behind, opened
from cribwright.working.methods import distributions, linear_ode, lookups, roots, samples
from cribwright.working.methods.iteration import iterate
from cribwright.working.methods.simultaneous import simultaneous
from cribwright.working.model.blocks import Datum, Line, Prose
from cribwright.working.model.keys import Point
from cribwright.working.pictures.own_picture import AnyPicture
from cribwright.working.run.asked import Mistakes, Routes
from cribwright.working.run.ledger import Ledger
from cribwright.working.run.step_lines import Side, side, value_side
from cribwright.working.units.parse import unit as read_unit


class Working:
    """What a problem's function is handed. Its calls, in order, are the question and the crib."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    # Setting the question

    def given(
        self,
        name: str,
        symbol: str,
        values: Range | Operand | Sequence[Any],
        unit: str = "",
        *,
        reference: Operand | Sequence[Any] | None = None,
        hidden: bool = False,
    ) -> Quantity:
        """An input: `between(...)`, `one_of(...)`, a fixed number, or a formula rounded to three figures.

        A list of those is a vector, and a list of rows a matrix. The paper does not give a `hidden` input.
        """
        ledger = self._ledger
        if isinstance(values, (list, tuple)):
            given = inputs.given_array(ledger, name, symbol, values, unit, reference)
        else:
            given = inputs.given(ledger, name, symbol, values, unit, reference)  # type: ignore[arg-type]
        if hidden:
            ledger.hidden.update(x.name for x in behind(given))
        return given

    def sample(
        self,
        name: str,
        symbol: str,
        mean: Operand | Sequence[Operand],
        unit: str = "",
        *,
        scatter: Operand,
        step: float,
        size: int | None = None,
        reference: Sequence[float] | None = None,
    ) -> Quantity:
        """Readings drawn round one mean, or round a mean for each, with the standard deviation `scatter`."""
        return samples.sample(self._ledger, name, symbol, mean, unit, scatter, step, size, reference)

    def pick(self, name: str, options: Sequence[str], *, reference: str | None = None) -> str:
        """An input that is a word, such as a material."""
        ledger = self._ledger
        ledger.claim(name)
        if isinstance(options, str) or not options or reference not in (None, *options):
            raise ProblemError("pick() takes a list of words, and its reference must be one of them.")
        option = ledger.inputs[name] = ledger.named[name] = ledger.source.option(
            name, list(options), reference
        )
        return option

    def require(self, condition: bool, reason: str = "") -> None:
        """The question makes sense only if this holds. A draw that breaks it is thrown away."""
        if not condition and self._ledger.options.enforce != "none":
            raise self._ledger.reject(reason)

    def prefer(self, condition: bool, reason: str = "") -> None:
        """Like `require`, but the reference variant and values fixed by hand are exempt."""
        if not condition and self._ledger.options.enforce == "all":
            raise self._ledger.reject(reason)

    def text(self, markdown: str) -> None:
        """Prose of the question. `{{ name }}` prints a value or figure number; `{{ name= }}` a symbol too."""
        self._ledger.add(lambda placeholders: [Prose(placeholders.fill(markdown))], solution=False)

    def figure(
        self,
        name: str,
        picture: AnyPicture,
        caption: str,
        *,
        description: str = "",
        shows: Sequence[Quantity] = (),
        width: float | None = None,
    ) -> None:
        """A figure of the question. `shows` lists inputs that it gives and the text does not.

        The picture is a drawing, the name of a file beside the problem, or a Matplotlib figure or a function
        that returns one. `width` is in mm.
        """
        self._ledger.read_off.update(given.name for given in shows)
        inputs.add_figure(self._ledger, name, picture, caption, description, width, solution=False)

    def table(self, name: str, table: Table | Sequence[Quantity], caption: str = "") -> None:
        """Print a table, or a list of samples, in the question. One that is only looked up needs no call."""
        samples.add_table(self._ledger, name, table, caption)

    def data(self, *items: DataItem) -> None:
        """Put formulae, tables, charts or notes on the data sheet, beyond those that the steps use."""
        inputs.add_data(self._ledger, items)

    def part(
        self, prompt: str = "", *, figures: int = 0, own_units: bool = False
    ) -> AbstractContextManager[None]:
        """A part of the question: (a), (b), and within those (i), (ii). The options are for all its steps."""
        ledger = self._ledger
        ledger.unopened.append(ledger.authors_line())
        style = (
            steps.styled(ledger.style, figures, False, own_units) if figures or own_units else ledger.style
        )
        return inputs.WithinPart(ledger, prompt, style)

    # Reaching a number

    def why(self, sentence: str) -> None:
        """The reasoning for the next line of working, in place of that call's `why=`."""
        ledger = self._ledger
        if ledger.options.printable:
            ledger.waiting_why = (ledger.why(sentence), ledger.authors_line())

    def mistake(self, advice: str, wrong: Term | boxes.Option | boxes.Members, *, marks: float = 0) -> None:
        """One entry of `mistakes=` for the step or the box that comes just before."""
        boxes.add_mistake(self._ledger, advice, wrong, marks)

    def step(
        self,
        name: str,
        symbol: str,
        formula: Term,
        unit: str = "",
        *,
        why: str = "",
        tidy: Operand | None = None,
        mistakes: Mistakes | None = None,
        accuracy: float = 0,
        figures: int = 0,
        polar: bool = False,
        own_units: bool = False,
    ) -> Quantity:
        """Work out a formula. `tidy` is the same thing in a neater form, which is checked and printed next.

        A mistake declared here is followed through to the answers that it spoils. `figures` is how many the
        candidate is told to keep, `polar` prints a complex result as a phasor, and `own_units` puts each
        number in as the paper gives it and not in SI.
        """
        if isinstance(formula, str) or not (isinstance(symbol, str) and isinstance(unit, str)):
            raise ProblemError(
                'The order is name, symbol, formula, unit: w.step("area", "A", b * d, "mm^2").'
            )
        expr = formula if isinstance(formula, Expr) else as_expr(formula)
        ledger, lead, neat, style = self._ledger, None, expr, None
        if tidy is not None:
            lead, neat = lambda: [side(expr)], steps.tidied(ledger, expr, tidy)
        if figures or polar or own_units:
            style = steps.styled(ledger.style, figures, polar, own_units)
        step = steps.add_step(ledger, name, symbol, neat, unit, ledger.why(why), lead, accuracy, style)
        if mistakes:
            ledger.slips += [(step, wrong) for wrong in steps.wrongs(mistakes)]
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
        if chart is not None:
            inputs.add_data(self._ledger, [chart])
        why = self._ledger.why(why)
        reading = quantity(magnitude(value, read_unit(unit)), unit)
        return steps.add_step(
            self._ledger, name, symbol, reading, unit, why or "From the chart:", accuracy=accuracy
        )

    def lookup(
        self,
        name: str,
        table: Table,
        *,
        find: str,
        where: str | Sequence[str],
        equals: Operand | Sequence[Operand],
        symbol: str = "",
        accuracy: float = 0,
        why: str = "",
    ) -> Quantity:
        """Interpolate along a straight line between two printed rows of a table, in one argument or two."""
        ledger = self._ledger
        return lookups.lookup(ledger, name, table, find, where, equals, symbol, accuracy, ledger.why(why))

    def trials(
        self,
        columns: Mapping[str, str],
        rows: Sequence[Sequence[Operand | str]],
        *,
        chosen: int | None = None,
        why: str = "",
    ) -> None:
        """A table of tries in the crib. `columns` maps each Markdown heading to its unit."""
        steps.trials(self._ledger, columns, rows, chosen, self._ledger.why(why))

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
        greater, why = a > b, self._ledger.why(why)
        self.prefer(
            abs(a.value - b.value) > steps.least_gap(a, b, margin), "a near tie; see compare's margin="
        )
        self._ledger.decisions.append((self._ledger.authors_line(), greater))
        relation = ">" if greater else "=" if a == b else "<"
        self._ledger.add(
            lambda placeholders: [
                Line((value_side(a, b), value_side(b, a)), placeholders.fill(why), relation),
                Prose(placeholders.fill(above if greater else below), solution=True),
            ]
        )
        return greater

    def note(self, markdown: str) -> None:
        """Prose of the crib."""
        self._ledger.add(lambda placeholders: [Prose(placeholders.fill(markdown), solution=True)])

    def sketch(
        self,
        name: str,
        picture: AnyPicture,
        caption: str,
        *,
        description: str = "",
        width: float | None = None,
    ) -> None:
        """A figure of the crib."""
        inputs.add_figure(self._ledger, name, picture, caption, description, width, solution=True)

    def keep(self, name: str, value: Operand | str, unit: str = "") -> None:
        """Name a result without a line of working, for `{{ name }}` and for `solve --json`."""
        self._ledger.claim(name)
        if isinstance(value, str):
            self._ledger.named[name] = self._ledger.values[name] = value
            return
        read = read_unit(unit)
        kept = Quantity("step", "", read.to_si(each(lambda x: x, held_in(value, read))), read, name)
        self._ledger.named[name], self._ledger.values[name] = kept, plain(kept.value)

    # Algebra, calculus and numerical solutions

    def symbol(self, symbol: str, unit: str = "", *, near: float | None = None) -> Quantity:
        """A quantity with no number. `near` is a typical value, round which formulae are compared."""
        read = read_unit(unit)
        self._ledger.symbols += 1
        # Unrelated irrational samples, so that two different formulae do not agree by chance.
        sample = 1.1 + (math.sqrt(2) * self._ledger.symbols**1.5) % 0.8 if near is None else near
        free = Quantity("symbol", symbol, read.to_si(float(sample)), read)
        if near is None:
            self._ledger.signless[id(free)] = free
        return free

    def equation(self, left: Operand, right: Operand, *, why: str = "") -> Equation:
        """State an equation, for `eliminate` and `solve`."""
        return equations.equation(self._ledger, left, right, self._ledger.why(why))

    def eliminate(self, unknown: Quantity, *, using: Equation, into: Equation, why: str = "") -> Equation:
        """Rearrange one equation for the unknown, and put that into another."""
        if not any(x is unknown for x in behind(into.left) + behind(into.right)):
            raise ProblemError(
                f"Equation {into} does not hold ${unknown.symbol}$, so it cannot be eliminated."
            )
        if using.left is unknown:
            value = using.right
        else:
            value = equations.chosen_root(algebra.solutions(using.left, using.right, unknown), None)
            self._ledger.add(lambda _: [Line((side(unknown), side(value)), f"From {using}:")])
        why = self._ledger.why(why) or f"Eliminate ${unknown.symbol}$ from {into} with {using}:"
        return self.equation(at(into.left, unknown, value), at(into.right, unknown, value), why=why)

    def solve(
        self,
        name: str,
        target: Expr,
        equation: Equation,
        unit: str = "",
        *,
        symbol: str = "",
        root: Root | None = None,
        tidy: Operand | None = None,
        why: str = "",
    ) -> Quantity:
        """Solve for a symbol, or the ratio of two. `root="all"` gives a polynomial's roots as a vector."""
        ledger = self._ledger
        if root == "all" and isinstance(target, Quantity):
            return roots.all_roots(
                ledger, name, target, equation, symbol or target.symbol, unit, ledger.why(why)
            )
        return equations.solve(ledger, name, target, equation, unit, symbol, root, tidy, ledger.why(why))

    def simultaneous(
        self, unknowns: Mapping[str, Quantity], equations: Sequence[Equation], *, why: str = ""
    ) -> tuple[Quantity, ...]:
        """Solve linear equations. Each symbol gives a step, with the name beside it and its own unit."""
        return simultaneous(self._ledger, unknowns, equations, self._ledger.why(why))

    def differentiate(
        self,
        name: str,
        symbol: str,
        formula: Expr,
        variable: Quantity,
        unit: str = "",
        *,
        tidy: Operand | None = None,
        why: str = "",
    ) -> Quantity:
        """The derivative, following the variable through the steps that the formula names."""

        def lead() -> list[Side]:
            operand = formula_latex(opened(formula, [variable]))
            return [(rf"\frac{{\mathrm{{d}}}}{{\mathrm{{d}}{variable.symbol}}}\left[{operand}\right]",)]

        found = algebra.derivative(formula, variable)
        return steps.add_step(
            self._ledger,
            name,
            symbol,
            steps.tidied(self._ledger, found, tidy),
            unit,
            self._ledger.why(why),
            lead,
        )

    def integrate(
        self,
        name: str,
        symbol: str,
        formula: Expr,
        variable: Quantity,
        limits: Limits,
        unit: str = "",
        *,
        tidy: Operand | None = None,
        why: str = "",
    ) -> Quantity:
        """The integral between two limits, which may be formulae."""
        ledger = self._ledger
        low, high = bounds = [as_expr(limit) for limit in limits]
        for bound in bounds:
            common_dimension("equate", variable, bound)

        def lead() -> list[Side]:
            integrand = Printer().factor(formula)
            sign = rf"\int_{{{formula_latex(low)}}}^{{{formula_latex(high)}}}"
            return [(rf"{sign} {integrand}\,\mathrm{{d}}{variable.symbol}",)]

        found = algebra.integral(formula, variable, bounds)
        if ledger.options.enforce != "none":
            check_sign_of_integral(as_function(formula, variable), low.value, high.value, found.value)
        return steps.add_step(
            ledger, name, symbol, steps.tidied(ledger, found, tidy), unit, self._ledger.why(why), lead
        )

    def root(
        self,
        name: str,
        symbol: str,
        sides: Callable[[Quantity], tuple[Operand, Operand]],
        limits: Limits,
        unit: str = "",
        *,
        accuracy: float = 0,
        why: str = "",
        how: str = "Solving numerically:",
    ) -> Quantity:
        """Find numerically where the two formulae that `sides(x)` returns are equal."""
        ledger = self._ledger
        x, low, high = equations.unknown_between(symbol, limits, unit)
        left, right = map(as_expr, sides(x))
        why = ledger.why(why)
        found = root_between(as_function(left - right, x), low, high)
        ledger.data += [left, right]
        ledger.add(lambda placeholders: [Line((side(left), side(right)), placeholders.fill(why))])
        return equations.add_found(ledger, name, x, found, how, accuracy)

    def optimum(
        self,
        name: str,
        symbol: str,
        objective: Callable[[Quantity], Expr],
        limits: Limits,
        unit: str = "",
        *,
        seek: Literal["greatest", "least"] = "greatest",
        of: str = "f",
        accuracy: float = 0,
        why: str = "",
        how: str = "",
    ) -> Quantity:
        """Find numerically the `x` at which `objective(x)`, whose symbol is `of`, is greatest or least."""
        ledger = self._ledger
        if seek not in ("greatest", "least"):
            raise ProblemError(f"seek is 'greatest' or 'least', not {seek!r}.")
        x, low, high = equations.unknown_between(symbol, limits, unit)
        expr, why = as_expr(objective(x)), ledger.why(why)
        found = peak_between(as_function(expr if seek == "greatest" else -expr, x), low, high)
        ledger.data.append(expr)
        ledger.add(lambda placeholders: [Line(((f"{of}({symbol})",), side(expr)), placeholders.fill(why))])
        return equations.add_found(
            ledger, name, x, found, how or f"A numerical search finds ${of}$ {seek} at:", accuracy
        )

    def iterate(
        self,
        name: str,
        symbol: str,
        following: Callable[[Quantity], Operand],
        start: Operand,
        unit: str = "",
        *,
        times: int | None = None,
        why: str = "",
    ) -> Quantity:
        """Put each value into `following(x)` to get the next, until it settles or for so many `times`."""
        return iterate(self._ledger, name, symbol, following, start, unit, times, self._ledger.why(why))

    def ode(
        self,
        name: str,
        symbol: str,
        variable: Quantity,
        coefficients: Sequence[Operand],
        forcing: Operand = 0,
        unit: str = "",
        *,
        initial: Sequence[Operand] = (),
        through: Sequence[tuple[Operand, Operand]] = (),
        constants: Sequence[str] = ("A", "B"),
        why: str = "",
    ) -> linear_ode.Solved:
        """Solve a y'' + b y' + c y = forcing, given [a, b, c], or the like of first order, given two.

        `initial` lists y and then y' at zero. `through` lists points (t, y) on the solution.
        """
        y = Quantity("symbol", symbol, 1.0, read_unit(unit))
        conditions: list[tuple[int, Operand, Operand]] = [(order, 0, x) for order, x in enumerate(initial)]
        conditions += [(0, when, value) for when, value in through]
        return linear_ode.ode(
            self._ledger,
            name,
            y,
            variable,
            coefficients,
            forcing,
            conditions,
            constants,
            self._ledger.why(why),
        )

    def eigenvalues(
        self, name: str, symbol: str, matrix: Expr, unit: str = "", *, mass: Expr | None = None, why: str = ""
    ) -> Quantity:
        """The roots of det(matrix - λ mass) = 0, as a vector from the least up."""
        return roots.eigenvalues(self._ledger, name, symbol, matrix, mass, unit, self._ledger.why(why))

    def mode_shape(
        self,
        name: str,
        symbol: str,
        matrix: Expr,
        eigenvalue: Term,
        *,
        mass: Expr | None = None,
        why: str = "",
    ) -> Quantity:
        """The eigenvector of this eigenvalue. Its box accepts any scale."""
        return roots.mode_shape(self._ledger, name, symbol, matrix, eigenvalue, mass, self._ledger.why(why))

    # Statistics

    def regression(
        self,
        name: str,
        x: Quantity,
        y: Quantity,
        unit: str = "",
        *,
        symbols: tuple[str, str] = ("a", "b"),
        why: str = "",
    ) -> samples.Fit:
        """Fit y = a + b x by least squares, with its table of sums. `unit` is the slope's."""
        return samples.regression(self._ledger, name, x, y, symbols, unit, self._ledger.why(why))

    def normal(
        self,
        name: str,
        symbol: str,
        *,
        below: Operand | None = None,
        above: Operand | None = None,
        probability: Operand | None = None,
        why: str = "",
    ) -> Quantity:
        """The standard normal probability `below` or `above` a z, or the z with a `probability` below it."""
        return distributions.normal(
            self._ledger, name, symbol, below, above, probability, self._ledger.why(why)
        )

    def student_t(
        self, name: str, symbol: str, freedom: Operand, *, tail: Operand, why: str = ""
    ) -> Quantity:
        """The t that is exceeded with the probability `tail`, for these degrees of freedom."""
        return distributions.student_t(self._ledger, name, symbol, freedom, tail, self._ledger.why(why))

    # Asking for answers

    def answer(
        self,
        step: Quantity | boxes.Members,
        *,
        marks: float,
        name: str = "",
        symbol: str = "",
        form: boxes.Form = "",
        caption: str = "",
        mistakes: Mistakes | None = None,
        also: Sequence[Operand | boxes.Members] = (),
        tolerance: float | None = None,
        abs_tolerance: Operand = 0,
        period: Operand | None = None,
        significant_figures: int | None = None,
        unit_required: bool | None = None,
        ignore_sign: bool | None = None,
        routes: Routes | None = None,
    ) -> None:
        """A box for a step's number, complex number, vector or matrix.

        A list of steps, with a `name`, is one box for their values in any order. `form` may be "polar",
        "any order", "any scale" for a mode shape, or "range" for a list of two ends. A number with a `period`
        wraps round. `mistakes` maps a sentence for the student to a wrong formula, or to
        `(formula, part marks)`. `also` lists other right results. With no `tolerance`, each variant gets a
        fair one. `routes` is a function that lists other formulae for the result, which follow-through also
        tries.
        """
        ledger = self._ledger
        asked = boxes.measured(ledger, step, name, symbol, form, marks, caption, also, routes)
        boxes.set_limits(asked, tolerance, abs_tolerance, period)
        if significant_figures is not None:
            boxes.set_figures(ledger, asked, significant_figures)
        asked.unit_required, asked.ignore_sign = unit_required, ignore_sign
        if mistakes:
            boxes.add_mistakes(ledger, mistakes)

    def symbolic(
        self,
        step: Quantity | Equation,
        *,
        in_terms_of: Sequence[Quantity],
        marks: float,
        value_marks: float = 0,
        name: str = "",
        arbitrary: Sequence[Quantity] | None = None,
        up_to_constant: bool = False,
        caption: str = "",
        mistakes: Mistakes | None = None,
        routes: Routes | None = None,
    ) -> None:
        """A box for a step's formula. Other inputs may be given as their numbers or their symbols.

        With `value_marks` a box for its number follows, and the two share all that is declared. `arbitrary`
        lists constants that may take any names, and `up_to_constant` suits an indefinite integral. An
        equation, with a `name`, is right in any arrangement.
        """
        ledger = self._ledger
        asked = boxes.symbolic(ledger, step, name, in_terms_of, arbitrary, up_to_constant, marks, caption)
        asked.routes = routes
        boxes.add_mistakes(ledger, mistakes)
        if value_marks:
            step = boxes.check_is_step(step)
            self.answer(step, marks=value_marks, caption=asked.caption, routes=routes)
            boxes.share_mistakes(ledger, asked, ledger.asked[step.name])

    def choice(
        self,
        name: str,
        right: boxes.Option,
        options: Sequence[str] = (),
        *,
        marks: float,
        caption: str = "",
        mistakes: Mapping[str, boxes.Option | tuple[boxes.Option, float]] | None = None,
        also: Sequence[boxes.Option] = (),
        routes: Routes | None = None,
    ) -> Any:
        """A box for one of `options`. Go on with what it returns: in follow-through, the candidate's.

        True and False stand for "yes" and "no", and then it returns one of them too. A list asks for all
        that apply, and returns a tuple. A word with no options is to be typed.
        """
        chosen = boxes.choice(self._ledger, name, right, options, also, marks, caption, routes)
        boxes.add_mistakes(self._ledger, mistakes)
        return chosen

    def select(
        self,
        name: str,
        columns: Mapping[str, str],
        rows: Mapping[str, Sequence[Operand]],
        *,
        at_least: Operand,
        marks: float,
        margin: float = 0.03,
        options: Sequence[str] = (),
        caption: str = "",
        routes: Routes | None = None,
        why: str = "",
    ) -> str:
        """Choose from a catalogue: the row of least first cell whose last cell reaches `at_least`.

        It prints the trials, asks for the choice among the rows or `options`, and returns it as `choice`
        does. Within `margin` of the need a draw is thrown away, and follow-through accepts either row.
        """
        why = self._ledger.why(why)
        right, *also = selection.tried_in_turn(self._ledger, columns, rows, at_least, margin, why)
        options = options or list(rows)
        return str(self.choice(name, right, options, marks=marks, caption=caption, also=also, routes=routes))

    def written(
        self,
        name: str,
        points: Sequence[str | tuple[str, float]],
        *,
        marks: float | None = None,
        caption: str = "",
        sketch: bool = False,
        model: str = "",
    ) -> None:
        """A box for words or a sketch, with its mark scheme. A point is worth 1, or is `(point, marks)`.

        Give `marks` where fewer than all the points earn full marks. `sketch` leaves the space unruled.
        `model` is an answer in prose, which the crib prints.
        """
        ledger = self._ledger
        ledger.claim(name)
        if isinstance(points, str) or not points:
            raise ProblemError("A written answer needs a list of marking points.")
        scheme = tuple(Point(point, 1) if isinstance(point, str) else Point(*point) for point in points)
        available = sum(point.marks for point in scheme)
        if marks is not None and marks > available:
            raise ProblemError(f"The points add up to {available:g}, so {marks:g} marks cannot be earned.")
        asked = boxes.ask(ledger, name, "written", available if marks is None else marks, caption, [])
        asked.scheme, asked.sketch, asked.model = scheme, sketch, model
        ledger.latest = [asked]

"""The verbs of a working that ask for answers. With those that it inherits, this is the author's `w`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from cribwright.errors import ProblemError
from cribwright.working.api.equations import Deriving
from cribwright.working.api.steps import wrongs
from cribwright.working.calculus.candidate_calculus import own_formula
from cribwright.working.data.ranges import difference, magnitude
from cribwright.working.expr.nodes import Expr, Operand, Quantity, common_dimension
from cribwright.working.expr.to_typed import typed_name
from cribwright.working.model.keys import Point
from cribwright.working.run.ledger import FORMULA_SUFFIX, Asked, Mistakes, Routes, TypedFormula, Wrong

_LEAST_DEGREES = 0.2  # since a share of a temperature near 0 °C would allow nothing


class Working(Deriving):
    """What a problem's function is handed. Its calls, in order, are the question and the crib."""

    def answer(
        self,
        step: Quantity,
        *,
        marks: float,
        caption: str = "",
        mistakes: Mistakes | None = None,
        also: Sequence[Operand] = (),
        tolerance: float | None = None,
        abs_tolerance: Operand = 0,
        significant_figures: int | None = None,
        unit_required: bool | None = None,
        ignore_sign: bool | None = None,
        routes: Routes | None = None,
    ) -> None:
        """A box for a step's number.

        `mistakes` maps a sentence for the student to a wrong formula, or to `(formula, part marks)`.
        `also` lists other right results. With no `tolerance`, each variant gets a fair one.
        `routes` is a function that lists other formulae for the result, which follow-through also tries.
        """
        self._check_is_step(step)
        if step.free:
            raise ProblemError(f"'{step.name}' holds a symbol, so it has no number. Ask with w.symbolic().")
        if tolerance is not None and not 0 <= tolerance < 1:
            raise ProblemError(f"A tolerance is a fraction, such as 0.05 for 5%. {tolerance} is not.")
        asked = self._ask(step.name, "numeric", marks, caption or _caption(step.name), wrongs(mistakes))
        asked.quantity, asked.routes = step, routes
        asked.accepted = (self._ledger.worked[step.name], *(magnitude(x, step.unit) for x in also))
        asked.rel_tol = tolerance
        if isinstance(abs_tolerance, Expr):
            common_dimension("compare", step, abs_tolerance)
            abs_tolerance = difference(abs_tolerance) / step.unit.factor
        asked.abs_tol = abs(float(abs_tolerance))
        if step.unit.offset and tolerance is None and not asked.abs_tol:
            asked.abs_tol = _LEAST_DEGREES
        asked.significant_figures = significant_figures
        asked.unit_required, asked.ignore_sign = unit_required, ignore_sign

    def symbolic(
        self,
        step: Quantity,
        *,
        in_terms_of: Sequence[Quantity],
        marks: float,
        caption: str = "",
        mistakes: Mistakes | None = None,
        routes: Routes | None = None,
    ) -> None:
        """A box for a step's formula. Other inputs may be given as their numbers or their symbols."""
        self._check_is_step(step)
        names = [typed_name(x.symbol) if isinstance(x, Quantity) else None for x in in_terms_of]
        if not names or None in names or len(set(names)) < len(names):
            raise ProblemError(
                "in_terms_of takes inputs, steps or symbols, each with a single symbol of its own."
            )
        self._ledger.claim(step.name + FORMULA_SUFFIX)
        caption = caption or _caption(step.name)
        asked = self._ask(step.name + FORMULA_SUFFIX, "symbolic", marks, caption, wrongs(mistakes))
        asked.quantity, asked.variables, asked.routes = step, tuple(in_terms_of), routes
        if step.typed:
            typed = self._ledger.manner.overrides[asked.name]
            if isinstance(typed, TypedFormula) and typed.parse:
                step.open = partial(own_formula, typed, asked.variables)

    def choice(
        self,
        name: str,
        right: str,
        options: Sequence[str],
        *,
        marks: float,
        caption: str = "",
        mistakes: Mapping[str, str | tuple[str, float]] | None = None,
        also: Sequence[str] = (),
        routes: Routes | None = None,
    ) -> str:
        """A box for one of `options`. Go on with what it returns: in follow-through, the candidate's."""
        ledger = self._ledger
        ledger.claim(name)
        slips = [
            Wrong(advice, *((x, 0) if isinstance(x, str) else x)) for advice, x in (mistakes or {}).items()
        ]
        for option in (right, *also, *(slip.value for slip in slips)):
            if option not in options:
                raise ProblemError(f"{option!r} is not among the options: {', '.join(options)}.")
        asked = self._ask(name, "choice", marks, caption or _caption(name), slips)
        asked.accepted, asked.options, asked.routes = (right, *also), tuple(options), routes
        override = ledger.manner.overrides.get(name)
        chosen = ledger.named[name] = ledger.values[name] = override if isinstance(override, str) else right
        return chosen

    def written(
        self,
        name: str,
        points: Sequence[str | tuple[str, float]],
        *,
        marks: float | None = None,
        caption: str = "",
        sketch: bool = False,
    ) -> None:
        """A box for words or a sketch, with its mark scheme. A point is worth 1, or is `(point, marks)`.

        Give `marks` where fewer than all the points earn full marks. `sketch` leaves the space unruled.
        """
        self._ledger.claim(name)
        if isinstance(points, str) or not points:
            raise ProblemError("A written answer needs a list of marking points.")
        scheme = tuple(Point(point, 1) if isinstance(point, str) else Point(*point) for point in points)
        available = sum(point.marks for point in scheme)
        if marks is not None and marks > available:
            raise ProblemError(f"The points add up to {available:g}, so {marks:g} marks cannot be earned.")
        asked = self._ask(name, "written", available if marks is None else marks, caption, [])
        asked.scheme, asked.sketch = scheme, sketch

    def _check_is_step(self, step: Quantity) -> None:
        if not (isinstance(step, Quantity) and step.definition is not None):
            raise ProblemError("An answer is the result of a step. Pass what w.step() returned.")

    def _ask(self, name: str, kind: str, marks: float, caption: str, slips: list[Wrong]) -> Asked:
        ledger = self._ledger
        if name in ledger.asked:
            raise ProblemError(f"'{name}' is asked for twice.")
        if not marks > 0 or any(not 0 <= slip.marks <= marks for slip in slips):
            raise ProblemError("A box's marks must be above zero, and no fewer than a mistake's part marks.")
        section = ledger.section
        asked = Asked(
            name, kind, marks, caption, section.path, section.boxes, ledger.authors_line(), wrongs=slips
        )
        ledger.asked[name] = asked
        section.items.append(asked)
        section.boxes.append(name)
        return asked


def _caption(name: str) -> str:
    return name.replace("_", " ").capitalize()

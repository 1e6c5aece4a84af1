"""The verbs of a working that do algebra and calculus, or solve numerically."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from cribwright.errors import ProblemError
from cribwright.working.api.steps import Stepping
from cribwright.working.calculus import algebra
from cribwright.working.calculus.numerics import check_sign_of_integral, peak_between, root_between
from cribwright.working.data.ranges import magnitude
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, common_dimension, quantity
from cribwright.working.expr.to_latex import Printer, formula_latex
from cribwright.working.expr.traverse import as_function, at, behind, opened
from cribwright.working.model.blocks import Line
from cribwright.working.run.step_lines import Side, side
from cribwright.working.units.parse import unit as read_unit

Root = Literal["smallest", "largest"]
Limits = tuple[Operand, Operand]


@dataclass(frozen=True, eq=False)
class Equation:
    """A numbered equation of the crib. In an f-string it prints as its number."""

    left: Expr
    right: Expr
    tag: str

    def __str__(self) -> str:
        return self.tag


class Deriving(Stepping):
    def symbol(self, symbol: str, unit: str = "", *, near: float | None = None) -> Quantity:
        """A quantity with no number. `near` is a typical value, round which formulae are compared."""
        read = read_unit(unit)
        self._ledger.symbols += 1
        # Unrelated irrational samples, so that two different formulae do not agree by chance.
        sample = 1.1 + (math.sqrt(2) * self._ledger.symbols**1.5) % 0.8 if near is None else near
        return Quantity("symbol", symbol, read.to_si(sample), read)

    def equation(self, left: Operand, right: Operand, *, why: str = "") -> Equation:
        """State an equation, for `eliminate` and `solve`."""
        a, b = as_expr(left), as_expr(right)
        common_dimension("equate", a, b)
        ledger = self._ledger
        ledger.equations += 1
        tag = f"({ledger.equations})"
        ledger.data += [a, b]
        ledger.add(lambda page: [Line((side(a), side(b)), page.fill(why), tag=tag)])
        return Equation(a, b, tag)

    def eliminate(self, unknown: Quantity, *, using: Equation, into: Equation, why: str = "") -> Equation:
        """Rearrange one equation for the unknown, and put that into another."""
        if not any(x is unknown for x in behind(into.left) + behind(into.right)):
            raise ProblemError(
                f"Equation {into} does not hold ${unknown.symbol}$, so it cannot be eliminated."
            )
        if using.left is unknown:
            value = using.right
        else:
            value = _chosen(algebra.solutions(using.left, using.right, unknown), None)
            self._ledger.add(lambda _: [Line((side(unknown), side(value)), f"From {using}:")])
        why = why or f"Eliminate ${unknown.symbol}$ from {into} with {using}:"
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
        """Solve for a symbol, or for the ratio of two. Of several roots, the one positive root is taken."""
        unknowns = [x for x in (target.args if target.op == "/" else [target]) if isinstance(x, Quantity)]
        if len(unknowns) != (2 if target.op == "/" else 1):
            raise ProblemError("solve() finds one symbol, or one symbol over another.")
        found = _chosen(algebra.solutions(equation.left, equation.right, *unknowns), root)
        symbol = symbol or "/".join(x.symbol for x in unknowns)
        return self._step(name, symbol, self._tidied(found, tidy), unit, why or f"Solve {equation}:")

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
        return self._step(name, symbol, self._tidied(found, tidy), unit, why, lead)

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
        low, high = bounds = [as_expr(limit) for limit in limits]
        for bound in bounds:
            common_dimension("equate", variable, bound)

        def lead() -> list[Side]:
            integrand = Printer().factor(formula)
            sign = rf"\int_{{{formula_latex(low)}}}^{{{formula_latex(high)}}}"
            return [(rf"{sign} {integrand}\,\mathrm{{d}}{variable.symbol}",)]

        found = algebra.integral(formula, variable, bounds)
        if self._ledger.manner.enforce != "none":
            check_sign_of_integral(as_function(formula, variable), low.value, high.value, found.value)
        return self._step(name, symbol, self._tidied(found, tidy), unit, why, lead)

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
        x, low, high = self._unknown(symbol, limits, unit)
        left, right = map(as_expr, sides(x))
        found = root_between(as_function(left - right, x), low, high)
        self._ledger.data += [left, right]
        self._ledger.add(lambda page: [Line((side(left), side(right)), page.fill(why))])
        return self._found(name, x, found, how, accuracy)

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
        if seek not in ("greatest", "least"):
            raise ProblemError(f"seek is 'greatest' or 'least', not {seek!r}.")
        x, low, high = self._unknown(symbol, limits, unit)
        expr = objective(x)
        found = peak_between(as_function(expr if seek == "greatest" else -expr, x), low, high)
        self._ledger.data.append(expr)
        self._ledger.add(lambda page: [Line(((f"{of}({symbol})",), side(expr)), page.fill(why))])
        return self._found(name, x, found, how or f"A numerical search finds ${of}$ {seek} at:", accuracy)

    def _unknown(self, symbol: str, limits: Limits, unit: str) -> tuple[Quantity, float, float]:
        read = read_unit(unit)
        low, high = sorted(read.to_si(magnitude(limit, read)) for limit in limits)
        return Quantity("symbol", symbol, (low + high) / 2, read), low, high

    def _found(self, name: str, x: Quantity, value: float, how: str, accuracy: float) -> Quantity:
        result = quantity(x.unit.from_si(value), x.unit.text)
        return self._step(name, x.symbol, result, x.unit.text, how, accuracy=accuracy)


def _chosen(solutions: list[Expr], root: Root | None) -> Expr:
    if root:
        return (min if root == "smallest" else max)(solutions, key=lambda solution: solution.value)
    candidates = solutions if len(solutions) == 1 else [x for x in solutions if x.value > 0]
    if len(candidates) != 1:
        raise ProblemError(
            f"There are {len(solutions)} roots. Choose with root='smallest' or root='largest'."
        )
    return candidates[0]

"""All the roots of a polynomial, and so the eigenvalues of a matrix and its mode shapes."""

from collections.abc import Iterator, Sequence

from cribwright.english import joined
from cribwright.errors import DimensionError, ProblemError
from cribwright.working.api import steps
from cribwright.working.api.equations import Equation
from cribwright.working.calculus.polynomials import ONE, NotPolynomial, coefficients, in_numbers, unchecked
from cribwright.working.expr import arrays
from cribwright.working.expr.entries import entries_of, from_entries, matrix, subscripted, vector
from cribwright.working.expr.nodes import Expr, Quantity, Term, as_expr, node
from cribwright.working.expr.to_latex import Printer, formula_latex
from cribwright.working.expr.to_latex_values import Substitution
from cribwright.working.expr.traverse import opened
from cribwright.working.model.blocks import Line
from cribwright.working.model.values import shape
from cribwright.working.run.asked import Offered
from cribwright.working.run.ledger import Ledger
from cribwright.working.run.placeholders import Placeholders
from cribwright.working.run.step_lines import Side, side
from cribwright.working.units.number_format import FIGURES
from cribwright.working.units.parse import unit as read_unit
from cribwright.working.units.value_format import array_latex, rounded


def all_roots(
    ledger: Ledger, name: str, x: Quantity, equation: Equation, symbol: str, unit: str, why: str
) -> Quantity:
    try:
        numbers = coefficients(opened(equation.left - equation.right, [x]), x)
    except NotPolynomial:
        raise ProblemError(
            f"root='all' is for a polynomial in ${x.symbol}$. Multiply out any fraction, or use w.root()."
        ) from None
    return polynomial_roots(
        ledger, name, x, numbers, symbol, unit, why or f"Equation {equation}, in numbers:"
    )


def polynomial_roots(
    ledger: Ledger, name: str, x: Quantity, numbers: Sequence[Expr], symbol: str, unit: str, why: str
) -> Quantity:
    """Print the equation with these coefficients, and make a vector step of its roots."""
    if any(number.free for number in numbers):
        raise ProblemError("These roots would hold a symbol. Put a value in for it with at().")
    if len(numbers) < 3 or not numbers[0].value:
        raise ledger.impossible(f"the equation for ${x.symbol}$ has fewer than two roots")
    if not numbers[0].value.imag and numbers[0].value.real < 0:
        numbers = [-number for number in numbers]
    written = [number.worked_out() for number in numbers]
    for number in written if ledger.options.rounding else ():
        number.value = rounded(number.value, max(ledger.options.figures, ledger.style.figures))
    powers = [ONE, x, *(unchecked("^", x, n) for n in range(2, len(numbers)))][::-1]
    ledger.add(
        lambda placeholders: [
            Line(
                (side(in_numbers(zip(written, powers, strict=True), FIGURES + 1)), ("0",)),
                placeholders.fill(why),
            )
        ]
    )
    ledger.in_numbers.add(name)
    found = node("roots", tuple(written), x.dimension).worked_out()
    if len(written) > 3:
        return steps.add_step(ledger, name, symbol, found, unit, "Its roots are:")
    return steps.add_step(ledger, name, symbol, found, unit, "", lambda: [_quadratic_formula(*written)])


def _quadratic_formula(a: Expr, b: Expr, c: Expr) -> Side:
    numbers = Substitution(FIGURES + 1)
    square = unchecked("-", unchecked("^", b, 2), unchecked("*", unchecked("*", 4, a), c))
    first, root, below = (numbers.print(x).latex for x in ((-b).worked_out(), square, unchecked("*", 2, a)))
    return (rf"\frac{{{first} \pm \sqrt{{{root}}}}}{{{below}}}",)


def _shifted(verb: str, stiffness: Expr, eigenvalue: Expr, mass: Expr | None) -> Expr:
    """K - λM, where M is the identity if there is no other."""
    arrays.check_square(verb, stiffness.value)
    if mass is None:
        places = range(shape(stiffness.value)[0])
        identity = matrix(*([int(i == j) for j in places] for i in places))
        mass = Quantity("constant", r"\mathbf{I}", identity.value, read_unit(""))
    if eigenvalue.dimension is not (wanted := stiffness.dimension / mass.dimension):
        raise DimensionError(
            f"An eigenvalue of these matrices is in '{wanted.base_units}'. "
            "For a vibration it is the square of the frequency, in '1/s^2'."
        )
    return stiffness - eigenvalue * mass


def eigenvalues(
    ledger: Ledger, name: str, symbol: str, stiffness: Expr, mass: Expr | None, unit: str, why: str
) -> Quantity:
    x = Quantity("symbol", symbol, 1.0, read_unit(unit))
    shifted = _shifted("eigenvalues", as_expr(stiffness), x, mass)
    ledger.data.append(shifted)
    first, second = (entries_of(part.worked_out()) for part in (shifted.args[0], shifted.args[1].args[1]))

    def set_out(placeholders: Placeholders) -> list[Line]:
        cells = [
            [formula_latex(in_numbers([(k, ONE), (-m, x)])) for k, m in zip(*rows, strict=True)]
            for rows in zip(first, second, strict=True)
        ]
        determinant = array_latex(cells).replace("bmatrix", "vmatrix")
        return [Line((side(shifted.det()), (determinant,), ("0",)), placeholders.fill(why))]

    ledger.add(set_out)
    numbers = coefficients(arrays.determinant(entries_of(shifted)), x)
    ledger.offered[name] = Offered(form="any order")
    return polynomial_roots(ledger, name, x, numbers, symbol, unit, "Expand the determinant:")


def mode_shape(
    ledger: Ledger, name: str, symbol: str, stiffness: Expr, eigenvalue: Term, mass: Expr | None, why: str
) -> Quantity:
    """Each column of the adjugate of K - λM solves all of its rows but one, whether λ is exact or not."""
    shifted = _shifted("mode_shape", as_expr(stiffness), as_expr(eigenvalue), mass)
    cells = entries_of(shifted.worked_out())
    count, scale = len(cells), abs(shifted.args[0].value) + abs(shifted.args[1].value)
    if ledger.options.exact and abs(shifted.det().value) > 1e-7 * scale**count:
        raise ProblemError("That is not an eigenvalue of these matrices. For a vibration, pass omega**2.")
    columns = list(arrays.transpose(arrays.adjugate(cells)))
    sizes = [abs(from_entries(column).value) for column in columns]
    if max(sizes) <= 1e-7 * scale ** (count - 1):
        raise ledger.impossible("a repeated eigenvalue has no one mode shape")
    usable = [place for place in reversed(range(count)) if sizes[place] > 0.05 * max(sizes)]
    column = columns[usable[0]]
    pinned = next(place for place, x in enumerate(column) if abs(x.value) > 0.05 * sizes[usable[0]])
    mode: Expr = vector(*(ONE if x is column[pinned] else x / column[pinned] for x in column)).worked_out()
    unknowns = [subscripted(symbol, str(place + 1)) for place in range(count)]

    def set_out(placeholders: Placeholders) -> list[Line]:
        numbers = f"{formula_latex(shifted.worked_out())} {array_latex(unknowns, column=True)}"
        left = f"{Printer().factor(shifted)}\\,{symbol}"
        return [Line(((left,), (numbers,), ("0",)), placeholders.fill(why))]

    def other_rows() -> Iterator[Expr]:
        for other in (columns[place] for place in usable[1:]):
            yield from_entries(other) / other[pinned]

    ledger.add(set_out)
    ledger.offered[name] = Offered(form="any scale", routes=other_rows)
    rows = [str(place + 1) for place in range(count) if place != usable[0]]
    how = f"Put ${unknowns[pinned]} = 1$ in row{'s' * (count > 2)} {joined(rows)}:"
    if count == 2 and not pinned:
        a, b = cells[1 - usable[0]]
        mode = vector(1, -a / b) if a.value and b.value != 1 else mode
    return steps.add_step(ledger, name, symbol, mode, "", how)

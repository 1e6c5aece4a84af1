"""A linear differential equation of first or second order with constant coefficients.

It is solved as a first course does: the auxiliary equation and its roots, a particular integral by trial,
and then the constants from the conditions. Each stage works from the steps before it, so it follows through.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cribwright.errors import ProblemError
from cribwright.working.api import equations, steps
from cribwright.working.calculus import candidate_calculus
from cribwright.working.calculus.polynomials import (
    ONE,
    ZERO,
    NotPolynomial,
    gathered,
    in_numbers,
    measured,
    unchecked,
)
from cribwright.working.expr.entries import subscripted
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, common_dimension, is_zero
from cribwright.working.expr.traverse import at, leaves, opened, walk
from cribwright.working.methods.roots import polynomial_roots
from cribwright.working.methods.simultaneous import from_conditions
from cribwright.working.model.blocks import Line
from cribwright.working.run.asked import Offered
from cribwright.working.run.ledger import Ledger
from cribwright.working.run.step_lines import side
from cribwright.working.units.dimension import DIMENSIONLESS
from cribwright.working.units.parse import Unit
from cribwright.working.units.parse import unit as read_unit

Terms = list[tuple[Expr, Expr]]  # each coefficient, with the function of time that it multiplies

_FORCING = (
    "The forcing may be a sum of multiples of 1, t, exp(k*t), sin(k*t) and cos(k*t). Expand it into those."
)


@dataclass(frozen=True)
class Solved:
    """The steps of a differential equation, any of which may be asked for."""

    roots: Quantity  # a vector of two, or for first order the one root
    general: Quantity
    constants: tuple[Quantity, ...]  # the symbols in `general`
    solution: Quantity  # `general` if there are no conditions


def ode(
    ledger: Ledger,
    name: str,
    y: Quantity,
    t: Quantity,
    coefficients: Sequence[Operand],
    forcing: Operand,
    conditions: Sequence[tuple[int, Operand, Operand]],
    letters: Sequence[str],
    why: str,
) -> Solved:
    """A condition is the order of a derivative, a time, and the derivative's value then."""
    if not (isinstance(t, Quantity) and t.role == "symbol" and len(coefficients) in (2, 3)):
        raise ProblemError(
            "ode() takes a symbol for the variable, then two or three coefficients from the highest "
            'derivative down: w.ode("motion", "x", t, [m, c, k], F, "mm", initial=[x0, 0]).'
        )
    order, given, right = len(coefficients) - 1, [as_expr(x) for x in coefficients], as_expr(forcing)
    for part in (*given, right):
        part.check_real("ode()")
    if any(x.free for x in given):
        raise ProblemError("The coefficients must be constant, and hold no symbol.")
    if len(conditions) not in (0, order) or len(letters) < order:
        raise ProblemError(
            f"An equation of order {order} takes {order} conditions or none, and {order} constants."
        )
    rates = [_derivative(y, t, n) for n in range(order, -1, -1)]
    terms = [x if _is_one(a) else a * x for a, x in zip(given, rates, strict=True) if not is_zero(a)]
    equations.equation(ledger, sum(terms, ZERO), right, why)
    roots = _auxiliary_roots(ledger, name, t, given)
    parts = _complementary(roots, t)
    constants = tuple(
        Quantity("symbol", letter, 1.3 + 0.4 * place, _unit_of_constant(y, t, part))
        for place, (letter, part) in enumerate(zip(letters, parts, strict=False))
    )
    particular = list(_particular(opened(right, [t]), t, [ZERO, *given][-3:]))
    how = "The general solution is:"
    if any(x.value for x, _ in particular):
        integral = in_numbers(particular, dimension=y.dimension)
        trial = "Try a particular integral of the forcing's form, and match coefficients in SI units:"
        ledger.add(lambda _: [Line(((subscripted(y.symbol, "p"),), side(integral)), trial)])
        how = "Add it to the complementary function:"
    whole = in_numbers([*zip(constants, parts, strict=True), *particular], dimension=y.dimension)
    ledger.in_numbers.update([name, f"{name}_general"])
    general = steps.add_step(ledger, f"{name}_general", y.symbol, whole, "", how)
    if not conditions:
        return Solved(roots, general, constants, general)
    unknowns = {f"{name}_{place}": constant for place, constant in enumerate(constants, 1)}
    found = from_conditions(ledger, unknowns, [_condition(whole, y, t, *x) for x in conditions])
    fitted = in_numbers([*zip(found, parts, strict=True), *particular], dimension=y.dimension)
    fitted.free = True  # it is still a function of time when every term in time has vanished
    units = f"With ${y.symbol}$ and ${t.symbol}$ in SI units:" if y.unit.text or t.unit.text else "So:"
    return Solved(roots, general, constants, steps.add_step(ledger, name, y.symbol, fitted, "", units))


def _is_one(x: Expr) -> bool:
    return x.op == "number" and x.value == 1


def _derivative(y: Quantity, t: Quantity, order: int) -> Quantity:
    power = "^2" * (order == 2)
    symbol = (
        rf"\frac{{\mathrm{{d}}{power} {y.symbol}}}{{\mathrm{{d}} {t.symbol}{power}}}" if order else y.symbol
    )
    return Quantity("symbol", symbol, 1.0, read_unit((y.dimension / t.dimension**order).base_units))


def _auxiliary_roots(ledger: Ledger, name: str, t: Quantity, given: list[Expr]) -> Quantity:
    unit = f"1/({t.unit.coherent.text})" if t.dimension.base_units else ""
    if len(given) == 3:
        x = Quantity("symbol", r"\lambda", 1.0, read_unit(unit))
        ledger.offered[f"{name}_roots"] = Offered(form="any order")
        return polynomial_roots(
            ledger, f"{name}_roots", x, given, x.symbol, unit, "The auxiliary equation is:"
        )
    root = measured(-given[1] if _is_one(given[0]) else -given[1] / given[0], t.dimension**-1)
    return steps.add_step(
        ledger, f"{name}_roots", r"\lambda", root, unit, "The auxiliary equation has one root:"
    )


def _of_time(op: str, rate: Expr, t: Quantity) -> Expr:
    return unchecked(op, in_numbers([(rate, t)])) if rate.value else ONE


def _times(a: Expr, b: Expr) -> Expr:
    return b if a is ONE else a if b is ONE else unchecked("*", a, b)


def _complementary(roots: Quantity, t: Quantity) -> list[Expr]:
    if not isinstance(roots.value, tuple):
        return [_of_time("exp", roots, t)]
    first, second = roots[0], roots[1]
    decay = _of_time("exp", first.real, t)
    if first.value.imag:
        return [_times(decay, _of_time(op, abs(first.imag), t)) for op in ("cos", "sin")]
    return [decay, _times(t, decay) if first.value == second.value else _of_time("exp", second.real, t)]


def _unit_of_constant(y: Quantity, t: Quantity, part: Expr) -> Unit:
    if part is t or (part.op == "*" and part.args[0] is t):
        return read_unit((y.dimension / t.dimension).base_units)
    return y.unit.coherent if y.unit.offset else y.unit


def _particular(forcing: Expr, t: Quantity, given: list[Expr]) -> Iterator[tuple[Expr, Expr]]:
    """The terms of a particular integral of a y'' + b y' + c y, for each term of the forcing in turn."""
    waves = [x for x in walk(forcing) if x.op in ("exp", "sin", "cos") and any(v is t for v in leaves(x))]
    try:
        for powers, size in gathered(forcing, [t, *waves]).items():
            if len(powers) > 1 or size.free:
                raise NotPolynomial
            if not size.value:
                continue
            if not powers:
                yield from _exponential(size, ZERO, t, given)
            elif powers == (0,):
                yield from _ramp(size, t, given)
            else:
                wave = waves[powers[0] - 1]
                inside = gathered(wave.args[0], [t])
                if list(inside) != [(0,)] or inside[0,].free:
                    raise NotPolynomial
                if wave.op == "exp":
                    yield from _exponential(size, inside[0,], t, given)
                else:
                    yield from _harmonic(size, inside[0,], wave.op, t, given)
    except NotPolynomial:
        raise ProblemError(_FORCING) from None


def _pure(given: Sequence[Expr]) -> list[Expr]:
    """As numbers with no dimension, since the equation as a whole has been checked."""
    return [measured(x, DIMENSIONLESS) for x in given]


def _exponential(size: Expr, rate: Expr, t: Quantity, given: list[Expr]) -> Terms:
    """Each time that the rate is a root of the auxiliary equation, the trial gains a factor of t."""
    k, s, a, b, c = _pure([size, rate, *given])
    divisors = [(a * s * s + b * s + c, ONE), (2 * a * s + b, t), (2 * a, unchecked("^", t, 2))]
    divisor, power = next((x for x in divisors if x[0].value), divisors[0])
    return [(k / divisor, _times(power, _of_time("exp", s, t)))]


def _ramp(size: Expr, t: Quantity, given: list[Expr]) -> Terms:
    k, a, b, c = _pure([size, *given])
    if c.value:
        return [(k / c, t), (-k * b / c**2, ONE)]
    if b.value:
        return [(k / (2 * b), unchecked("^", t, 2)), (-k * a / b**2, t)]
    return [(k / (6 * a), unchecked("^", t, 3))]


def _harmonic(size: Expr, frequency: Expr, op: str, t: Quantity, given: list[Expr]) -> Terms:
    k, w, a, b, c = _pure([size, frequency, *given])
    cosine, sine = (unchecked(x, in_numbers([(w, t)])) for x in ("cos", "sin"))
    same, other, sign = (cosine, sine, 1) if op == "cos" else (sine, cosine, -1)
    p, q = c - a * w**2, b * w
    if not (p.value or q.value):
        return [(sign * k / (2 * a * w), _times(t, other))]
    return [(k * p / (p**2 + q**2), same), (sign * k * q / (p**2 + q**2), other)]


def _condition(
    whole: Expr, y: Quantity, t: Quantity, order: int, when: Operand, value: Operand
) -> tuple[str, Expr]:
    """Its words, and the formula that it makes vanish."""
    rate, time, wanted = _derivative(y, t, order), as_expr(when), as_expr(value)
    common_dimension("equate", rate, wanted)
    curve = candidate_calculus.derivative(whole, t, rate.dimension) if order else whole
    shown = [format(x).strip("$") if not is_zero(x) else "0" for x in (wanted, time)]
    why = f"${rate.symbol} = {shown[0]}$ at ${t.symbol} = {shown[1]}$ gives:"
    return why, unchecked("-", at(curve, t, time), wanted)

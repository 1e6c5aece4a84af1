"""Complex numbers, vectors and matrices as an engineer writes them."""

import cmath
import math
from collections.abc import Callable, Sequence
from typing import Any

from cribwright.working.units.number_format import FIGURES, number_latex, round_figures, with_unit_latex
from cribwright.working.units.parse import Unit

Digits = Callable[[float], str]


def rounded(value: Any, figures: int, polar: bool = False) -> Any:
    """Every number that would be written down is rounded: for a phasor, its size and its degrees."""
    if isinstance(value, tuple):
        return type(value)(rounded(x, figures, polar) for x in value)
    if not isinstance(value, complex):
        return round_figures(value, figures)
    if polar:
        return cmath.rect(
            round_figures(abs(value), figures), math.radians(round_figures(_degrees(value), figures))
        )
    return complex(round_figures(value.real, figures), round_figures(value.imag, figures))


def _degrees(value: complex) -> float:
    return round(
        math.degrees(cmath.phase(value + 0)), 10
    )  # adding 0 turns -0.0 into 0.0, and -180° into 180°


def array_latex(cells: Sequence[Any], *, column: bool = False) -> str:
    """A matrix, given rows of LaTeX. A vector runs along the line unless it is to be a column."""
    if isinstance(cells[0], str) and not column:
        return "(" + r",\; ".join(cells) + ")"
    rows = [row if isinstance(row, str) else " & ".join(row) for row in cells]
    return r"\begin{bmatrix}" + r" \\ ".join(rows) + r"\end{bmatrix}"


def bare_latex(value: Any, digits: Digits, *, polar: bool = False, column: bool = False) -> str:
    """Without a unit. `digits` prints one real number."""

    def cells(x: Any) -> Any:
        return [cells(entry) for entry in x] if isinstance(x, tuple) else bare_latex(x, digits, polar=polar)

    if isinstance(value, tuple):
        return array_latex(cells(value), column=column)
    if not isinstance(value, complex):
        return digits(value)
    if polar:
        return digits(abs(value)) + r"\angle{" + digits(_degrees(value)) + r"^{\circ}}"
    if abs(value.imag) <= 1e-13 * abs(value):
        return digits(value.real)
    imaginary = "j" if abs(value.imag) == 1 else "j" + digits(abs(value.imag))
    if abs(value.real) <= 1e-13 * abs(value):
        return imaginary if value.imag > 0 else f"-{imaginary}"
    return f"{digits(value.real)} {'+' if value.imag > 0 else '-'} {imaginary}"


def is_sum(latex: str) -> bool:
    """Whether `bare_latex` gave a complex number of two terms."""
    return latex[0] not in "(\\" and (" + " in latex or " - " in latex)


def value_latex(value: Any, unit: Unit, figures: int = FIGURES, polar: bool = False) -> str:
    """Any value, given in the unit, followed by the unit."""
    latex = bare_latex(value, lambda x: number_latex(x, figures), polar=polar)
    return with_unit_latex(f"({latex})" if unit.latex and is_sum(latex) else latex, unit)

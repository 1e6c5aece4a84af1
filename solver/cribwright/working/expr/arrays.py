"""The arithmetic of vectors and matrices.

An entry is a number when a value is wanted, and a formula when the sum is to be written out. Each rule is
stated once and serves both, so what a crib shows is what was calculated.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from cribwright.errors import ProblemError
from cribwright.working.model.values import shape

NOISE = 1e-13  # a result this much smaller than its operand is a zero, blurred by binary rounding
_LARGEST_DETERMINANT = 6  # the work of expanding by cofactors grows as a factorial


class Array(tuple[Any, ...]):
    """A vector, or a matrix as its rows. Unlike a tuple's, its `+` and `*` are arithmetic."""

    __slots__ = ()

    def __add__(self, other: Any) -> Array:
        return self._paired(other, 1)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Array:
        return self._paired(other, -1)

    def __rsub__(self, other: Any) -> Array:
        return (-self)._paired(other, 1)

    def _paired(self, other: Any, sign: int) -> Array:
        if not isinstance(other, Array) and other == 0:
            return self
        if isinstance(other, float) and math.isnan(other):
            return self * other
        if shape(self) != shape(other):
            raise ProblemError(f"Cannot add or subtract {described(self)} and {described(other)}.")
        return Array(_total([(1, a), (sign, b)]) for a, b in zip(self, other, strict=True))

    def __mul__(self, other: Any) -> Array:
        if isinstance(other, Array):
            raise ProblemError("Say which product is meant: a.dot(b), a.cross(b), or A @ b for a matrix.")
        return Array(x * other for x in self)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Array:
        if isinstance(other, Array):
            self.__rtruediv__(other)
        return Array(x / other for x in self)

    def __rtruediv__(self, other: Any) -> NoReturn:
        raise ProblemError("Nothing can be divided by a vector or a matrix. Use abs(v), or A.inverse() @ b.")

    def __neg__(self) -> Array:
        return Array(-x for x in self)

    def __abs__(self) -> float:
        return math.hypot(*map(abs, self))


def described(value: Any) -> str:
    match shape(value):
        case (count,):
            return f"a vector of {count}"
        case (rows, columns):
            return f"a {rows} by {columns} matrix"
    return "a complex number" if isinstance(value, complex) else "a single number"


def each(function: Callable[[Any], Any], value: Any, kind: Callable[[Any], Any] = Array) -> Any:
    """The function of every entry, in the same shape."""
    return kind([each(function, x, kind) for x in value]) if isinstance(value, tuple) else function(value)


def flat(value: Any) -> list[Any]:
    return [entry for x in value for entry in flat(x)] if isinstance(value, tuple) else [value]


def is_finite(value: Any) -> bool:
    return math.isfinite(abs(value))


def without_noise(value: Any) -> Any:
    """Zero for each entry, or part of a complex one, that is nothing beside the whole."""
    least = NOISE * abs(value)

    def cleaned(x: Any) -> Any:
        if isinstance(x, complex):
            return complex(cleaned(x.real), cleaned(x.imag))
        return 0.0 if abs(x) <= least else x

    return each(cleaned, value)


def _total(terms: Iterable[tuple[int, Any]]) -> Any:
    """The sum of terms with these signs, of which the first is positive."""
    (_, total), *others = terms
    for sign, term in others:
        total = total + term if sign > 0 else total - term
        if isinstance(total, float | complex) and abs(total) < NOISE * abs(term):
            total -= total
    return total


def _refuse(rule: str, *operands: object) -> NoReturn:
    raise ProblemError(f"{rule}, but was given {' and '.join(map(described, operands))}.")


def dot(a: Array, b: Array) -> Any:
    if len(shape(a)) != 1 or shape(a) != shape(b):
        _refuse("dot() takes two vectors of one length", a, b)
    return _total((1, x * y) for x, y in zip(a, b, strict=True))


def cross(a: Array, b: Array) -> Any:
    """Of two vectors in a plane, it is the one component that stands out of the plane."""
    if shape(a) != shape(b) or shape(a) not in ((2,), (3,)):
        _refuse("cross() takes two vectors of 3, or two of 2", a, b)
    pairs = [(1, 2), (2, 0), (0, 1)] if len(a) == 3 else [(0, 1)]
    components = Array(_total([(1, a[i] * b[j]), (-1, a[j] * b[i])]) for i, j in pairs)
    return components if len(a) == 3 else components[0]


def transpose(matrix: Array) -> Array:
    if len(shape(matrix)) != 2:
        _refuse("transpose() takes a matrix", matrix)
    return Array(map(Array, zip(*matrix, strict=True)))


def product(a: Array, b: Array) -> Any:
    if not shape(a) or not shape(b) or shape(a)[-1] != len(b):
        _refuse("@ needs as many columns on its left as rows on its right", a, b)
    if len(shape(a)) == 2:
        return Array(product(row, b) for row in a)
    return Array(dot(a, column) for column in transpose(b)) if len(shape(b)) == 2 else dot(a, b)


def check_square(verb: str, matrix: Any) -> None:
    size = shape(matrix)
    if len(size) != 2 or not 2 <= size[0] == size[1] <= _LARGEST_DETERMINANT:
        _refuse(f"{verb}() takes a square matrix of 2 to {_LARGEST_DETERMINANT} rows", matrix)


def _minor(matrix: Array, row: int, column: int) -> Any:
    rest = Array(Array(x[:column] + x[column + 1 :]) for place, x in enumerate(matrix) if place != row)
    return rest[0][0] if len(rest) == 1 else determinant(rest)


def determinant(matrix: Array) -> Any:
    check_square("det", matrix)
    return _total(((-1) ** place, x * _minor(matrix, 0, place)) for place, x in enumerate(matrix[0]))


def adjugate(matrix: Array) -> Array:
    check_square("inverse", matrix)
    places = range(len(matrix))
    return Array(
        Array(-_minor(matrix, j, i) if (i + j) % 2 else _minor(matrix, j, i) for j in places) for i in places
    )


def inverse(matrix: Array) -> Array:
    return adjugate(matrix) / (determinant(matrix) or math.nan)


def sum_of_products(*columns: Array) -> Any:
    """Σx of one sample, and Σxy of two."""
    if len(shape(columns[0])) != 1:
        _refuse("A sum, mean or deviation takes a sample or a vector", columns[0])
    return dot(*columns) if len(columns) == 2 else _total((1, x) for x in columns[0])


def roots(*coefficients: Any) -> Array:
    """Of a polynomial, given its highest power first. They rise by real part, and then by imaginary part."""
    from numpy import roots as numpy_roots

    if not all(map(is_finite, coefficients)) or not coefficients[0]:
        raise ValueError("not a polynomial of this degree")
    found = [complex(x) for x in numpy_roots(coefficients)]
    # Rounding splits a root that occurs n times by the nth root of its own size, but hardly moves their mean.
    for count in range(len(found), 1, -1):
        for root in list(found):
            close = [x for x in found if abs(x - root) <= 4 * NOISE ** (1 / count) * abs(root)]
            if len(close) == count:
                found = [sum(close) / count if x in close else x for x in found]
    cleaned = sorted(without_noise(Array(found)), key=lambda x: (float(f"{x.real:.9e}"), x.imag))
    return Array(cleaned if any(x.imag for x in cleaned) else [x.real for x in cleaned])

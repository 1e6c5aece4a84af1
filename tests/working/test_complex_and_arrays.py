"""Complex numbers, vectors and matrices. The expected values are worked by hand, or by NumPy."""

import math

import numpy as np
import pytest
from tests.working.support import crib_of, followed, sides_of, worked

from cribwright import CribwrightError, atan2, constant, exp, matrix, phasor, quantity, sin, sqrt, vector
from cribwright.working.expr.arrays import roots

CIRCUIT = """
    R, X = w.given("r", "R", 3, "ohm"), w.given("x", "X", 4, "ohm")
    Z = w.step("z", "Z", R + 1j * X, "ohm")
    I = w.step("i", "I", phasor(quantity(10, "V"), 0) / Z, "A", polar=True)
    w.step("size", "I_m", abs(I), "A")
    w.step("phase", r"\\phi", I.angle, "deg")
"""
MOMENT = """
    r, F = w.given("r", r"\\mathbf{r}", [1, 2, 3], "m"), w.given("f", r"\\mathbf{F}", [4, 5, 6], "N")
    M = w.step("moment", r"\\mathbf{M}", r.cross(F), "N m")
    w.step("work", "W", F.dot(r), "J")
    w.step("double", "D", 2 * M[1], "N m")
"""


def test_a_circuit_is_set_out_in_both_forms():
    variant = worked(CIRCUIT)
    assert variant.values["i"] == pytest.approx(1.2 - 1.6j)
    assert sides_of(variant, "z")[1:] == ["R + j X", "3 + j 4", r"(3 + j4)\,\mathrm{\Omega}"]
    assert sides_of(variant, "i")[-2:] == [
        r"\frac{10\angle{0^{\circ}}}{5\angle{53.13^{\circ}}}",
        r"2\angle{-53.13^{\circ}}\,\mathrm{A}",
    ]
    assert sides_of(variant, "phase")[-1] == r"-53.13^{\circ}"
    crib_of(variant)


def test_a_complex_value_follows_through():
    results = followed(worked(CIRCUIT), z=6 - 8j)
    assert (results["size"], results["phase"]) == pytest.approx((1, 53.130102))
    assert followed(worked(CIRCUIT), z=5.0)["i"] == 2 + 0j


@pytest.mark.parametrize("number", [np.complex128(3 + 4j), np.complex64(3 + 4j), np.array(3 + 4j), 3 + 4j])
def test_a_numpy_complex_keeps_its_imaginary_part(number):
    x = constant("x", 2, "A")
    assert complex(x * number) == complex(number * x) == 6 + 8j
    assert complex(quantity(number, "kV")) == 3000 + 4000j


def test_functions_of_a_complex_number():
    assert complex(sqrt(constant("z", -4) + 0j)) == 2j
    assert math.isnan(sqrt(-4).value)
    assert complex(exp(1j * quantity(90, "deg"))) == pytest.approx(1j)
    assert complex(constant("z", 1 + 1j) ** 2) == 2j
    assert complex(phasor(2, quantity(90, "deg")).conjugate()) == -2j
    assert float((-constant("z", 1 + 0j)).angle) == math.pi
    assert float(atan2(quantity(-1, "m"), quantity(-1000, "mm"))) == pytest.approx(-0.75 * math.pi)


def test_products_are_written_out():
    variant = worked(MOMENT)
    assert variant.values["moment"] == (-3, 6, -3)
    assert r"2\times 6 - 3\times 5" in sides_of(variant, "moment")[3].replace(" \\times", r"\times")
    assert sides_of(variant, "work")[-2].replace(" ", "") == r"4\times1+5\times2+6\times3"
    assert sides_of(variant, "double")[1] == "2 M_{2}"
    assert followed(variant, moment=(3.0, -6.0, 3.0))["double"] == -12
    assert variant.inputs["r_2"] == 2
    crib_of(variant)


@pytest.mark.parametrize("size", [2, 3, 4])
def test_matrices_agree_with_numpy(size):
    a, b = np.random.default_rng(size).normal(size=(2, size, size))
    A, B, v = matrix(a.tolist()) * quantity(1, "m"), matrix(*b.tolist()), vector(*b[0])
    assert float(A.det() / quantity(1, f"m^{size}")) == pytest.approx(np.linalg.det(a))
    assert np.array(A.inverse().value) == pytest.approx(np.linalg.inv(a))
    assert np.array((A @ B.transpose()).value) == pytest.approx(a @ b.T)
    assert (A @ v).value == pytest.approx(a @ b[0])
    assert float((v @ A @ v).in_("m")) == pytest.approx(b[0] @ a @ b[0])
    assert float((A @ B)[1, 0].in_("m")) == pytest.approx((a @ b)[1, 0])


def test_repeated_roots_stay_real():
    assert roots(1, 0.6, 0.09) == pytest.approx((-0.3, -0.3))
    assert [type(x) for x in roots(1, 6, 12, 8)] == [float] * 3
    assert roots(1, -2.001, 1.001) == pytest.approx((1, 1.001))


def test_a_vector_is_differentiated_entry_by_entry():
    variant = worked("""
        t, a = w.symbol("t", "s"), w.given("a", "a", 3, "m/s^2")
        v = w.differentiate("v", "v", vector(a * t**2, 0, -a * t**2 / 2), t)
        w.step("then", "u", at(v, t, quantity(2, "s")), "m/s")
    """)
    assert variant.values["then"] == (12, 0, -6)
    crib_of(variant)


V, M = vector(1, 2, 3), quantity(1, "m")


@pytest.mark.parametrize(
    ("slip", "remedy"),
    [
        (lambda: V * V, "a.dot"),
        (lambda: V + 1, "a vector of 3 and a single number"),
        (lambda: V - vector(1, 2), "a vector of 3 and a vector of 2"),
        (lambda: V + V * M, "Cannot add a pure number and a length"),
        (lambda: 1 / V, "inverse"),
        (lambda: V**2, "v.dot"),
        (lambda: sin(V), "one entry"),
        (lambda: V.det(), "square matrix"),
        (lambda: V.dot(2), "two vectors"),
        (lambda: M.mean(), "a sample"),
        (lambda: M[0], "no entry"),
        (lambda: vector(M, 1), "Give the number its unit"),
        (lambda: matrix([1, 2], [3]), "rows of one length"),
        (lambda: M * [1, 2], r"vector\(a, b, c\)"),
        (lambda: M * np.ones(2), r"vector\(a, b, c\)"),
        (lambda: V > 0, "needs a real number"),
        (lambda: float(1j * M), "z.real"),
        (lambda: phasor(M, 30), r"quantity\(30, 'deg'\)"),
        (lambda: atan2(M, 1), "Cannot compare"),
    ],
)
def test_a_slip_is_refused_with_its_remedy(slip, remedy):
    with pytest.raises(CribwrightError, match=remedy):
        slip()

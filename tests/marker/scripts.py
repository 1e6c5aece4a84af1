"""Small problems whose answers can be worked by hand, and a way to mark answers given by box name."""

from functools import cache

from cribwright.marker.sitting.mark_question import mark_question
from cribwright.variants.draw import reference
from cribwright.working.api.loading import problem_from_source

_TOP = """
from cribwright import *

@problem("sample", title="A sample")
def working(w):
"""
# force 200 N, area 50 mm², stress 4 MPa, strain 0.002, safe, length 0.3 m, extension 0.6 mm
TIE = """
    m = w.given("mass", "m", 20, "kg")
    g = w.given("gravity", "g", 10, "m/s^2")
    b = w.given("width", "b", 10, "mm")
    t = w.given("thickness", "t", 5, "mm")
    E = w.given("modulus", "E", 2, "GPa")
    a = w.given("half", "a", 0.15, "m")
    F = w.step("force", "F", m * g, "N")
    w.answer(F, marks=1)
    A = w.step("area", "A", b * t, "mm^2")
    w.answer(A, marks=1)
    s = w.step("stress", "s", F / A, "MPa")
    w.answer(s, marks=2, mistakes={"Only one bar takes the load.": (s / 2, 1)})
    compliance = w.step("compliance", "c", 1 / E, "GPa^-1")
    e = w.step("strain", "e", s * compliance)
    w.answer(e, marks=2)
    w.choice("safe", "yes" if s < quantity(5, "MPa") else "no", ["yes", "no"], marks=1)
    L = w.step("length", "L", 2 * a, "m")
    w.answer(L, marks=1)
    w.answer(w.step("extension", "x", e * L, "mm"), marks=2)
"""
# load 30 N, factor 1.3 from the table, size "small", capacity 52 N, tag 6
CATALOGUE = """
    FACTORS = Table("Data", "Factors", {"load": Column("P", "N"), "factor": Column("k")}, [(0, 1), (100, 2)])
    P = w.step("load", "P", 3 * w.given("unit_load", "Q", 10, "N"), "N")
    w.answer(P, marks=1)
    k = w.lookup("factor", FACTORS, find="factor", where="load", equals=P)
    w.answer(k, marks=1)
    size = w.choice("size", "small" if float(P) < 50 else "large", ["small", "large", "huge"], marks=1)
    rating = quantity({"small": 40, "large": 90, "huge": 200}[size], "N")
    w.answer(w.step("capacity", "C", k * rating, "N"), marks=1)
    w.answer(w.step("tag", "n", 2 * w.given("count", "c", 3)), marks=1)
"""
# gain 1 + a/b = 4, output 20, double 2 + 2a/b
LEVER = """
    a, b = w.given("long", "a", 6), w.given("short", "b", 2)
    G = w.step("gain", "G", 1 + a / b)
    w.symbolic(G, in_terms_of=[a, b], marks=1)
    w.answer(w.step("output", "y", G * w.given("input", "x", 5)), marks=1)
    w.symbolic(w.step("double", "D", 2 * G), in_terms_of=[a, b], marks=1)
"""
# first 12, second 3, ratio 4, cube 27, margin 36 - 10 = 26
RATIOS = """
    x = w.given("base", "x", 6)
    p, q = w.step("first", "p", 2 * x), w.step("second", "q", x / 2)
    w.answer(p, marks=1)
    w.answer(q, marks=1)
    w.answer(w.step("ratio", "r", p / q), marks=1)
    w.answer(w.step("cube", "c", q**3), marks=1)
    triple = w.step("triple", "t", 3 * p)
    w.answer(w.step("margin", "m", triple - w.given("limit", "l", 10)), marks=1)
"""
# power 10 N m at 600 rpm = 628.3 W, rise 2 sin 30° = 1 m, area of 20 mm diameter = 314.2 mm²
SHAFT = """
    n, T = w.given("speed", "n", 600, "rpm"), w.given("torque", "T", 10, "N m")
    w.answer(w.step("power", "P", T * n, "W"), marks=1)
    L, slope = w.given("span", "L", 2, "m"), w.given("slope", "q", 30, "deg")
    w.answer(w.step("rise", "h", L * sin(slope), "m"), marks=1)
    w.answer(w.step("area", "A", pi * w.given("diameter", "d", 20, "mm") ** 2 / 4, "mm^2"), marks=1)
    w.answer(w.step("ratio", "r", w.given("teeth", "z", 20) / 8), marks=1)
"""


@cache
def variant_of(body):
    return reference(problem_from_source(_TOP + body, "sample.py"))


def marked(body, answers, *, keyed_by=None, **options):
    """Each box's result by name. `keyed_by` is the working that issued the keys, if it was another."""
    variant, keys = variant_of(body), variant_of(keyed_by or body).keys
    labels = {key.box.name: key.box.label(1) for key in keys}
    typed = {labels[name]: str(text) for name, text in answers.items()}
    result = mark_question(variant.problem, variant.inputs, keys, typed, **options)
    return {box.key.box.name: box for box in result.boxes}

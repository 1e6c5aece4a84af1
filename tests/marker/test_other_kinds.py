"""Follow-through, slips and diagnosis for answers that are more than one real number. Worked by hand."""

import pytest
from tests.marker.scripts import marked

# X = 314.2 × 0.12 = 37.7 Ω, so Z = 30 + 37.7j, I = 2.973 − 3.735j A, P = 683.7 W and V_L = 140.8 + 112.1j V
CIRCUIT = """
    V, R = w.given("supply", "V", 230, "V"), w.given("resistance", "R", 30, "ohm")
    f, L = w.given("frequency", "f", 50, "Hz"), w.given("inductance", "L", 120, "mH")
    X = w.step("reactance", "X", 2 * pi * f * L, "ohm")
    Z = w.step("impedance", "Z", R + 1j * X, "ohm")
    w.answer(Z, marks=2)
    I = w.step("current", "I", V / Z, "A")
    w.answer(I, marks=2, mistakes={"Use the r.m.s. voltage.": (sqrt(2) * I, 1)})
    w.answer(w.step("power", "P", abs(I) ** 2 * R, "W"), marks=1)
    w.answer(w.step("drop", "V_L", 1j * X * I, "V"), marks=1)
"""
UNBOXED = CIRCUIT.replace("    w.answer(Z, marks=2)\n", "") + (
    '    w.answer(w.step("admittance", "Y", 1 / Z, "mS"), marks=1)\n'
)
# r = (2, 3, 6) m and F = (10, 20, 40) N, so M = (0, −20, 10) N m, |M| = 22.36 N m, and r·F = 320 J
MOMENT = """
    a, P = w.given("reach", "a", 2, "m"), w.given("load", "P", 10, "N")
    r = w.step("arm", "r", vector(a, quantity(3, "m"), quantity(6, "m")), "m")
    F = w.step("force", "F", P * vector(1, 2, 4), "N")
    w.answer(F, marks=1)
    M = w.step("moment", "M", r.cross(F), "N m")
    w.answer(M, marks=2)
    w.answer(w.step("size", "M_0", abs(M), "N m"), marks=1)
    w.answer(w.step("work", "W", r.dot(F), "J"), marks=1)
"""
# K = [10 −3; −6 3], with a determinant of 12, and K (1, 2) = (4, 0). The mode is (1, 2.33), giving 6.44
SPRINGS = """
    k, c = w.given("first", "k", 7), w.given("second", "c", 3)
    K = w.step("stiffness", "K", matrix([k + c, -c], [-2 * c, c]))
    w.answer(K, marks=2)
    w.answer(w.step("determinant", "D", K.det()), marks=1)
    w.answer(w.step("load", "F", K @ vector(1, 2)), marks=1)
    u = w.step("mode", "u", vector(1, k / c))
    w.answer(u, marks=1, form="any scale")
    w.answer(w.step("modal_mass", "m", u.dot(u)), marks=1)
"""
# Roots 3.7 and 11.1, a period of 1.698 from the lower, a range of 0 to 25.9, and its middle 12.95
ROOTS = """
    p = w.given("rate", "p", 3.7)
    low, high = w.step("low", "w_1", 1 * p), w.step("high", "w_2", 3 * p)
    w.answer([low, high], name="roots", marks=2)
    w.answer(w.step("period", "T", 2 * pi / low), marks=1)
    top = w.step("top", "K_1", 7 * p)
    w.answer([0, top], name="stable", symbol="K", form="range", marks=2)
    w.answer(w.step("middle", "K_0", top / 2), marks=1)
"""
# A bearing of atan2(−3, 17) = −10.0°, turned by 25° to 15.0°, and a length of 17.26
HEADING = """
    x, y = w.given("east", "x", 17), w.given("north", "y", -3.0)
    q = w.step("heading", "q", atan2(y, x), "deg")
    w.answer(q, marks=1, period=360)
    w.answer(w.step("turned", "t", q + quantity(25, "deg"), "deg"), marks=1, period=360)
    w.answer(w.step("length", "L", sqrt(x**2 + y**2)), marks=1)
"""
# Re = 1500, which is laminar, under both limits, and gives a factor of 0.04267
FLOW = """
    Re = w.step("reynolds", "Re", 500 * w.given("speed", "u", 3))
    w.answer(Re, marks=1)
    right, other = ("laminar", "turbulent") if Re < 2300 else ("turbulent", "laminar")
    regime = w.choice("regime", right, marks=1, mistakes={"Compare it with 2300.": other})
    w.answer(w.step("factor", "f", 64 / Re if regime == "laminar" else 0.316 / Re**0.25), marks=1)
    limits = {"A": 1000, "B": 2000, "C": 4000, "D": 8000}
    fits = w.choice("fits", [x for x, most in limits.items() if Re < most], list(limits), marks=3)
    w.answer(w.step("cost", "c", 7 * len(fits)), marks=1)
"""
# 3 a + 12 x = 0, so a = −4 x, which is −8 at x = 2
MOTION = """
    m, k = w.given("mass", "m", 3), w.given("rate", "k", 4)
    K = w.step("stiffness", "K", 3 * k)
    w.answer(K, marks=1)
    a, x = w.symbol("a"), w.symbol("x")
    w.symbolic(w.equation(m * a, -K * x), name="motion", in_terms_of=[a, x], marks=2)
"""


@pytest.mark.parametrize(
    ("body", "wrong", "following", "fresh"),
    [
        (CIRCUIT, {"impedance": "30+40j"}, {"current": "4.6∠-53.1°", "power": 635}, {"current": "3-3j"}),
        (CIRCUIT, {"current": "3-2j"}, {"power": 390, "drop": "75.4+113j"}, {"drop": "113+75.4j"}),
        (MOMENT, {"force": "(10, 20, 30)"}, {"moment": "-30i + 10k", "size": 31.6}, {"work": 300}),
        (SPRINGS, {"stiffness": "[10 -3; -3 3]"}, {"determinant": 21, "load": "(4, 3)"}, {"load": "(4, 5)"}),
        (SPRINGS, {"mode": "(2, 6)"}, {"modal_mass": 10}, {"modal_mass": 12}),
        (ROOTS, {"roots": "11.1, 5"}, {"period": 1.26}, {"period": 1.1}),
        (ROOTS, {"stable": "0 < K < 30"}, {"middle": 15}, {"middle": 17}),
        (HEADING, {"heading": 320}, {"turned": -15}, {"turned": 165}),
        (FLOW, {"reynolds": 3000}, {"regime": "Turbulent", "fits": "C; D"}, {"fits": "A"}),
        (FLOW, {"regime": "turbulent"}, {"factor": 0.0508}, {"factor": 0.06}),
        (FLOW, {"fits": "D"}, {"cost": 7}, {"cost": 14}),
        (MOTION, {"stiffness": 15}, {"motion_formula": "a + 5x = 0"}, {"motion_formula": "a = 5x"}),
    ],
    ids=lambda value: next(iter(value)) if isinstance(value, dict) else "",
)
def test_what_follows_from_an_error_is_carried_and_a_fresh_error_is_not(body, wrong, following, fresh):
    boxes = marked(body, wrong | following)
    (first,) = wrong
    assert boxes[first].verdict == "incorrect"
    for name in following:
        box = boxes[name]
        assert (box.verdict, box.marks, box.began) == ("carried", box.out_of, (boxes[first].label,)), (
            box.reason
        )
    (name,) = fresh
    assert marked(body, wrong | fresh)[name].verdict == "incorrect"


def test_a_value_that_is_partly_right_from_an_error_earns_that_part():
    box = marked(FLOW, {"reynolds": 5000, "fits": "C; D"})["fits"]  # two of three right, or D but not C
    assert (box.verdict, box.marks) == ("incorrect", 2)
    assert marked(FLOW, {"reynolds": 3000, "fits": "D"})["fits"].marks == 1.5


def test_a_mode_at_another_scale_is_no_error():
    box = marked(SPRINGS, {"mode": "(3, 7)", "modal_mass": 58})["modal_mass"]
    assert (box.verdict, box.marks, box.began) == ("carried", 1, ())


def test_an_answer_of_the_wrong_shape_is_passed_over():
    boxes = marked(MOMENT, {"force": "(10, 20, 30, 40)", "moment": "(1, 2, 3)", "work": 320})
    assert [boxes[name].verdict for name in ("moment", "work")] == ["incorrect", "correct"]


def test_a_vector_of_zeros_makes_what_follows_trivial():
    assert marked(MOMENT, {"force": "(0, 0, 0)", "moment": "(0, 0, 0)"})["moment"].code == "trivial"


@pytest.mark.parametrize(
    ("body", "answers", "words"),
    [
        # X = 6 Ω
        (CIRCUIT, {"impedance": "30+6j", "drop": "8.85+44.2j"}, "f = 7.96 Hz: convert Hz to rad/s with 2π"),
        (UNBOXED, {"current": "4.49-2.99j", "admittance": "19.5-13j"}, "Z = (35.5 + 23.7j) Ω"),
        (UNBOXED, {"current": "2.97+3.74j", "admittance": "12.9+16.2j"}, "sign"),
        (MOMENT, {"moment": "(0, -76, 38)", "work": 334}, "r = (3.40, 3.00, 6.00) m"),
        (SPRINGS, {"stiffness": "[11.2 -3; -6 3]", "mode": "(3, 8.2)"}, "k = 8.2"),
        (ROOTS, {"roots": "14.1, 4.7", "stable": "0<K<32.9"}, "p = 4.7"),
        (HEADING, {"heading": 335.6, "length": 18.7}, "y = -7.7"),
    ],
    ids=lambda value: next(iter(value)) if isinstance(value, dict) else "",
)
def test_a_slip_outside_the_boxes_is_inferred(body, answers, words):
    boxes = marked(body, answers)
    first, later = (boxes[name] for name in answers)
    assert (first.verdict, later.verdict) == ("incorrect", "carried"), later.reason
    assert words in first.slip.words
    assert marked(body, answers, infer_slips=False)[later.key.box.name].verdict == "incorrect"


def test_a_word_ticks_and_an_equation_follow_an_inferred_slip():
    flow = FLOW.replace("    w.answer(Re, marks=1)\n", "    w.answer(w.step('drag', 'D', 2 * Re), marks=1)\n")
    boxes = marked(flow, {"drag": 6400, "regime": "turbulent", "factor": 0.0420, "fits": "C; D"})
    assert [box.verdict for box in boxes.values()][:4] == ["incorrect", "carried", "carried", "carried"]
    motion = MOTION.replace("    w.answer(K, marks=1)\n", "") + (
        "    w.answer(w.step('y', 'y', K**2), marks=1)\n"
    )
    assert marked(motion, {"motion_formula": "a + 4.7x = 0", "y": 199})["y"].verdict == "carried"


def test_unrelated_vectors_gain_nothing():
    assert marked(MOMENT, {"moment": "(5, -76, 30)", "work": 334})["work"].verdict == "incorrect"


@pytest.mark.parametrize(
    ("body", "name", "typed", "kind"),
    [
        (CIRCUIT, "impedance", "30-37.7j", "conjugate"),
        (CIRCUIT, "impedance", "30+6j", "hertz"),
        (CIRCUIT, "current", "2973-3735j", "power_of_ten"),
        (CIRCUIT, "current", "4.2-5.28j", "declared"),
        (MOMENT, "moment", "(0, 20, -10)", "sign"),
        (SPRINGS, "stiffness", "[10 -6; -3 3]", "transpose"),
        (SPRINGS, "mode", "(7, 3)", "reciprocal"),
        (ROOTS, "roots", "-11.1, -3.7", "sign"),
        (ROOTS, "stable", "0 < K < 25900", "power_of_ten"),
        (HEADING, "heading", 170, "quadrant"),
        (HEADING, "heading", 10, "sign"),
        (FLOW, "regime", "turbulent", "declared"),
    ],
    ids=lambda value: str(value)[:14].strip(),
)
def test_a_mistake_is_diagnosed(body, name, typed, kind):
    assert marked(body, {name: typed})[name].diagnosis.kind == kind


def test_a_declared_mistake_is_found_on_top_of_an_earlier_error():
    box = marked(CIRCUIT, {"impedance": "30+40j", "current": "3.9-5.2j"})["current"]
    assert (box.marks, box.diagnosis.advice) == (1, "Use the r.m.s. voltage.")

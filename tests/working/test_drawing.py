import hashlib
import math

import pytest
from tests.working.support import FIRST_LINE, sample

from cribwright import draw, reference
from cribwright.errors import DrawError, InputError, ProblemError
from cribwright.variants.check import check
from cribwright.variants.draw import restore
from cribwright.variants.rerun import rework
from cribwright.working.run.ledger import TypedFormula

SHAFT = """
T = w.given("torque", "T", between(50, 400, step=10), "N m", reference=5)
n = w.given("speed", "n", one_of(600, 1200), "rpm", reference=600)
d = w.given("bore", "d", between(0.1, 0.9, step=0.1), "m", reference=0.5)
D = w.given("outside", "D", between(1.13 * d, 2 * d, step=50), "mm", reference=700)
w.given("third", "t", d / 3, "mm")
w.pick("metal", ["steel", "brass"], reference="brass")
w.require(T < quantity(300, "N m"), "too much torque")
w.prefer(T > quantity(100, "N m"))
w.answer(w.step("power", "P", T * n, "kW"), marks=1)
"""


def test_inputs_are_round_dependent_and_constrained():
    drawn = [draw(sample(SHAFT), seed).inputs for seed in range(150)]
    assert {x["torque"] for x in drawn} == set(range(110, 300, 10))
    assert {x["metal"] for x in drawn} == {"steel", "brass"}
    for x in drawn:
        assert x["bore"] == round(x["bore"], 1)
        assert 1.13 * x["bore"] <= x["outside"] <= 2 * x["bore"] + 1e-12
        assert x["outside"] * 20 == pytest.approx(round(x["outside"] * 20))
        assert x["third"] == float(f"{x['bore'] / 3:.3g}") or x["bore"] in (0.3, 0.6, 0.9)


def test_a_draw_is_a_keyed_hash_and_so_the_same_everywhere():
    problem = sample('w.answer(w.step("y", "y", w.given("x", "x", between(1, 900))), marks=1)')
    digest = hashlib.blake2b(b"0:x", key=hashlib.sha256(b"42").digest(), digest_size=16).digest()
    assert draw(problem, 42).inputs == {"x": 1 + int.from_bytes(digest, "big") % 900}


def test_impossible_constraints_name_the_one_that_rejects_most():
    problem = sample("""
        x = w.given("x", "x", between(1, 10))
        w.require(x > 1, "rarely broken")
        w.require(x > 20, "x must be huge")""")
    with pytest.raises(DrawError, match=f"line {FIRST_LINE + 2}: x must be huge"):
        draw(problem, 1)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("torque", "40 N m", 40),
        ("torque", "0.04 kN m", 40),
        ("outside", "650", 0.65),
        ("bore", "1/4 m", 0.25),
        ("speed", "60 rpm", 2 * math.pi),
        ("metal", "steel", "steel"),
    ],
)
def test_any_input_can_be_set(name, text, value):
    assert reference(sample(SHAFT), settings={name: text}).inputs[name] == pytest.approx(value)
    assert draw(sample(SHAFT), 3, settings={name: text}).inputs[name] == pytest.approx(value)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("torqe", "4", "Did you mean 'torque'"),
        ("torque", "4 kg", "is a mass"),
        ("torque", "4,5", "cannot be set"),
        ("torque", "1e999", "cannot be set"),
        ("speed", "10 Hz", "2π"),
        ("metal", "steal", "Did you mean 'steel'"),
    ],
)
def test_a_bad_setting_is_refused(name, text, words):
    with pytest.raises(InputError, match=words):
        reference(sample(SHAFT), settings={name: text})


def test_a_setting_cannot_break_a_requirement():
    with pytest.raises(DrawError, match="too much torque"):
        reference(sample(SHAFT), settings={"torque": "500"})


def test_issued_inputs_are_restored_whatever_the_constraints():
    inputs = reference(sample(SHAFT)).inputs | {"torque": 1000.0}
    assert restore(sample(SHAFT), inputs).values["power"] == pytest.approx(1000 * 20 * math.pi)
    with pytest.raises(ProblemError, match="'torque' was not issued"):
        restore(sample(SHAFT), {})


def tolerance(body):
    return reference(sample(body)).keys[-1].rel_tol


def test_the_tolerance_covers_rounding_to_three_figures():
    # 10/9 rounds to 1.11, so the gap is 0.06 against 0.0611: 1.8% low.
    body = 'x = w.step("x", "x", number(10) / 9)\nw.answer(w.step("y", "y", {}), marks=1{})'
    assert tolerance(body.format("x - 1.05", "")) == 0.025
    assert tolerance(body.format("2 * x", "")) == 0.01
    assert tolerance(body.format("x - 1.05", ", tolerance=0.1")) == 0.1


def test_chart_errors_add_even_where_their_effects_are_opposite():
    # 3% high over 3% low is 6.2% out.
    assert (
        tolerance("""
        a, b = w.read("a", "a", 2, accuracy=0.03), w.read("b", "b", 4, accuracy=0.03)
        w.answer(w.step("y", "y", a / b), marks=1)""")
        == 0.08
    )


ANGLED = """
angle = w.given("angle", "a", between(1, 30), "deg", reference=1)
w.text("{{ angle }}")
w.answer(w.step("y", "y", cos(angle)), marks=1, mistakes={"No cosine.": 1, EXTRA})
"""


def test_a_draw_that_hides_a_mistake_is_rejected_but_the_reference_is_not():
    problem = sample(ANGLED.replace("EXTRA", ""))
    angles = {round(math.degrees(draw(problem, seed).inputs["angle"])) for seed in range(200)}
    assert angles == set(range(10, 31))  # cos 9° is within 1.5% of 1
    assert reference(problem).keys[0].mistakes == ()


def test_a_mistake_that_no_draw_can_show_is_reported_instead():
    problem = sample(ANGLED.replace("EXTRA", '"Too fine.": 1.001 * cos(angle)'))
    assert [mistake.advice for mistake in draw(problem, 1).keys[0].mistakes] == ["No cosine."]
    findings = check(problem, 3, lambda variant: None)
    assert not findings.failures
    assert "No draw can tell this mistake from the right answer. y: Too fine." in findings.warnings


def test_a_choice_that_rounding_would_turn_is_never_drawn():
    problem = sample("""
        x = w.step("x", "x", w.given("n", "n", between(995, 1010)) / 1000)
        w.choice("over", "yes" if x > 1 else "no", ["yes", "no"], marks=1)""")
    drawn = {draw(problem, seed).inputs["n"] for seed in range(150)}
    assert drawn == set(range(995, 1011)) - {1001, 1002, 1003, 1004}


CHAIN = """
d = w.given("d", "d", 4, "mm")
r = w.step("radius", "r", d / 2, "mm", mistakes={"Diameter for radius.": d})
A = w.step("area", "A", 3 * r**2, "mm^2")
w.symbolic(A, in_terms_of=[d], marks=1)
w.answer(A, marks=1)
size = w.choice("size", "big" if A > quantity(20, "mm^2") else "small", ["big", "small"], marks=1)
V = w.step("volume", "V", A * d * (2 if size == "big" else 1), "mm^3")
w.symbolic(V, in_terms_of=[d], marks=1)
w.answer(V, marks=1)
w.answer(w.step("side", "s", sqrt(A), "mm"), marks=1)
"""


def test_a_mistake_on_a_step_is_followed_to_the_boxes():
    keys = {key.box.name: key for key in reference(sample(CHAIN)).keys}
    assert [x.value for x in keys["area"].mistakes] == pytest.approx([48])
    assert [x.value for x in keys["volume"].mistakes] == pytest.approx([384])


def test_follow_through_goes_through_branches():
    reworked = rework(sample(CHAIN), {"d": 0.004}, {"area": 25})
    assert reworked.expected == {
        "area": pytest.approx((12,)),
        "size": ("big",),
        "volume": pytest.approx((200,)),
        "side": pytest.approx((5,)),
    }
    assert reworked.inputs_of("side") == {"area", "area_formula"}
    assert rework(sample(CHAIN), {"d": 0.004}, {"size": "big"}).expected["volume"] == pytest.approx((96,))


def test_follow_through_takes_a_candidates_formula():
    reworked = rework(sample(CHAIN), {"d": 0.004}, {"area_formula": TypedFormula(16e-6, "d^2")})
    assert reworked.expected["area"] == pytest.approx((16,))
    assert reworked.expected_formula("volume_formula") == "(d^2)*d*1"


def test_a_failed_rework_keeps_what_it_reached():
    reworked = rework(sample(CHAIN), {"d": 0.004}, {"area": -1})
    assert "'side' has no finite value" in reworked.failure
    assert list(reworked.expected) == ["area", "size", "volume"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('w.answer(w.step("y", "y", 1 / (x - 2)), marks=1)', "no finite value"),
        ('w.answer(w.step("y", "y", x - 2), marks=1)', "is zero"),
        ('w.answer(w.step("y", "y", x), marks=1 + (x == 2))', "boxes differ"),
    ],
)
def test_check_reports_a_failure_with_the_seed_that_repeats_it(line, words):
    given = 'x = w.given("x", "x", one_of(1, 2, 3), reference=1)\nw.text("{{ x }}")\n'
    [(fault, seeds)] = check(sample(given + line), 20, lambda variant: None).failures.items()
    assert words in fault
    harmless = sample(given + 'w.written("a", ["b"])')
    assert seeds == [seed for seed in range(1, 21) if draw(harmless, seed).inputs["x"] == 2]


def test_check_finds_an_input_that_the_paper_omits_and_an_answer_that_never_varies():
    problem = sample('x = w.given("x", "x", between(2, 9))\nw.answer(w.step("y", "y", x / x), marks=1)')
    findings = check(problem, 60, lambda variant: None)
    assert ["never gives the input 'x'" in fault for fault in findings.failures] == [True]
    assert findings.warnings == ["'y' never varies, so candidates can share it."]
    assert findings.distinct == 8


def test_a_tidy_form_does_not_cut_follow_through():
    problem = sample("""
        d = w.given("d", "d", 4)
        r = w.step("radius", "r", d / 2)
        w.answer(r, marks=1)
        w.answer(w.step("square", "s", r**2, tidy=d**2 / 4), marks=1)""")
    assert rework(problem, {"d": 4}, {"radius": 3}).expected["square"] == (9,)


def test_a_candidates_formula_is_not_taken_for_a_constant_in_calculus():
    problem = sample("""
        t = w.symbol("t")
        x = w.step("x", "x", t**2)
        w.symbolic(x, in_terms_of=[t], marks=1)
        w.symbolic(w.differentiate("v", "v", x, t), in_terms_of=[t], marks=1)""")
    assert "cannot be followed" in rework(problem, {}, {"x_formula": TypedFormula(2, "t^3")}).failure


def test_a_steps_mistake_earns_its_part_marks_once():
    keys = reference(sample(CHAIN.replace('radius.": d}', 'radius.": (d, 0.5)}'))).keys
    assert [x.marks for key in keys for x in key.mistakes] == [0.5, 0, 0]

"""A call that is wrong says what to do, and the shorter verbs do what the longer ones did."""

import re

import pytest
from tests.working.support import crib_of, sample, sides_of, worked

from cribwright import CribwrightError, reference
from cribwright.errors import RenderError
from cribwright.variants.draw import restore
from cribwright.working.api.problem import located

SETTING = """
a, x, v = w.given("a", "a", 2), w.symbol("x"), w.given("v", "v", [1, 2, 4])
s, e, A = w.step("s", "s", 2 * a), w.equation(x, a), matrix([2, 1], [1, 2])
T = Table("t", "t", {"p": Column("p"), "q": Column("q")}, [(1, 2), (3, 4)])
"""
# Each call is sound, and each <argument> is spoiled in turn.
CALLS = """
w.given(<"n">, <"n">, <between(<1>, <9>)>, <"m">, reference=<2>)
w.given("n", "n", one_of(<1>, 2))
w.pick("n", <["p", "q"]>)
w.text(<"Words">)
w.table("n", <T>, <"Caption">)
w.data(<T>)
w.step("n", <"n">, <a + sin(<a>)>, <"">, why=<"So">, tidy=<None>, mistakes=<{"m": <a>}>)
w.step("n", "n", at(<x + 1>, <x>, <a>) * quantity(<1>, <"">) * greatest(<a>, 1))
w.read("n", "n", <2>, accuracy=<0.1>, chart=<None>)
w.lookup("n", <T>, find=<"q">, where=<"p">, equals=<a>)
w.trials(<{"n": ""}>, <[[a]]>)
w.compare(<a>, <s>, above="", below=<"">, margin=<0.1>)
w.keep("n", <a>)
w.eliminate(<x>, using=<e>, into=<e>)
w.solve("n", <x>, <e>, root=<None>)
w.simultaneous(<{"n": <x>}>, <[<e>]>)
w.differentiate("n", "n", <x * a>, <x>)
w.integrate("n", "n", <x * a>, <x>, <(0, 1)>)
w.root("n", "n", <lambda y: <(y, a)>>, <(0, 9)>)
w.iterate("n", "n", <lambda y: <y / 2 + 1>>, <1>)
w.ode("n", "n", <x>, <[1, <a>]>, <1>, initial=<[0]>)
w.mode_shape("n", "n", <A>, <3>, mass=<None>)
w.eigenvalues("n", "n", <A>, mass=<None>)
w.sample("n", "n", <5>, scatter=<1>, step=<1>, size=<3>)
w.regression("n", <v>, <v>)
w.student_t("n", "n", <3>, tail=<0.05>)
w.answer(<s>, marks=<1>, caption=<"">, also=<[]>, mistakes=<None>, tolerance=<None>)
w.symbolic(<s>, in_terms_of=<[a]>, marks=1)
w.choice("n", <"p">, <["p", "q"]>, marks=1)
w.written("n", <[<"Point">]>, model=<"">)
w.mistake(<"m">, <a>)
"""


def spoiled(call):
    opened = []
    for place, character in enumerate(call):
        if character == "<":
            opened.append(place)
        elif character == ">":
            start = opened.pop()
            for wrong in ("[a, s]", "object()", "v"):
                yield re.sub("[<>]", "", call[:start] + wrong + call[place + 1 :])


@pytest.mark.parametrize("call", CALLS.strip().splitlines(), ids=lambda call: call.partition("(")[0])
def test_no_wrong_argument_shows_pythons_own_error(call):
    crib_of(worked(SETTING + re.sub("[<>]", "", call)))
    raw = {}
    for line in spoiled(call):
        try:
            worked(SETTING + line).solution()
        except CribwrightError as error:
            if re.search(r"object has no attribute|\w+Error", str(error)):
                raw[line] = str(error)
        except Exception as error:
            raw[line] = repr(error)
    assert not raw


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ('w.solve("n", [x], e)', "In w.solve(), target must be a formula, not a list."),
        ('w.integrate("n", "n", x, x, 3)', "limits must be a tuple, not a number"),
        ('w.stpe("n")', "'step'"),
        ('w.note("n", marks=2)', "Its form is w.note(markdown)."),
        ("a % 2", "floor(a / b)"),
        ("a(2 + s)", "a * (b + c)"),
        ('w.why("So:")', "No line of working follows"),
        ('w.text("![A circuit](c.png)")', 'w.figure(name, "file.png", caption)'),
    ],
)
def test_the_remedy(line, remedy):
    with pytest.raises(CribwrightError, match=re.escape(remedy)):
        worked(SETTING + line)


def test_a_paper_that_was_issued_with_a_markdown_image_still_prints():
    assert restore(sample('w.text("![A](c.png)")\nw.written("n", ["p"])'), {}).question().blocks


def test_the_short_verbs_give_the_keys_and_crib_of_the_long():
    start = 'a = w.given("a", "a", 3)\n'
    long = """k = w.step("k", "k", 2 * a, why="Double it.")
w.symbolic(k, in_terms_of=[a], marks=2, caption="K", mistakes={"Half.": (a, 1)})
w.answer(k, marks=1, caption="K", mistakes={"Half.": a})
w.choice("big", "yes" if k > 5 else "no", ["yes", "no"], marks=1, mistakes={"Look.": "no"})"""
    short = """w.why("Double it.")
k = w.step("k", "k", 2 * a)
w.symbolic(k, in_terms_of=[a], marks=2, value_marks=1, caption="K")
w.mistake("Half.", a, marks=1)
assert w.choice("big", k > 5, marks=1) is True
w.mistake("Look.", False)"""
    assert reference(sample(start + short)).solution() == reference(sample(start + long)).solution()


def test_at_puts_several_values_in_at_once():
    assert worked(SETTING + 'w.step("n", "n", at(a - 2 * s, [a, s], [s, a]))').values["n"] == 0


def test_a_model_answer_is_in_the_crib_alone():
    variant = reference(sample('w.given("a", "a", 3, "m")\nw.written("n", ["p"], model="It is {{ a }}.")'))
    assert (variant.question().blocks[0].model, variant.solution().blocks[0].model) == (
        "",
        r"It is $3\,\mathrm{m}$.",
    )


@pytest.mark.parametrize(
    ("written", "printed"),
    [
        ("y + B x", "y - 7 x"),
        ("y' - B", "y' + 7"),
        (r"\theta + B", r"\theta - 7"),
        ("y = B x", "y = -7 x"),
        ("y = -B", "y = -(-7)"),
        ("1 - B^2", "1 - (-7)^2"),
        (r"2 \times B", r"2 \times (-7)"),
        (r"x \le B", r"x \le -7"),
        ("e^{ B t}", "e^{ -7 t}"),
    ],
)
def test_a_negative_value_in_maths(written, printed):
    variant = worked(f'w.given("b", "b", -7)\nw.text(r"${written.replace("B", "{{ b }}")}$")')
    assert variant.question().blocks[0].text == f"${printed}$"


def test_degrees_and_a_tables_units_are_kept():
    variant = worked("""
        x, h, g = w.given("x", "x", 1), w.given("h", "h", 3069.3, "kJ/kg"), w.given("g", "g", 2, "MJ/kg")
        w.step("d", "d", quantity(180, "deg") + atan(x), "deg")
        w.step("half", "w", h / 2, "kJ/kg", own_units=True)
        w.step("mixed", "w", h - g, "kJ/kg", own_units=True)
    """)
    assert sides_of(variant, "d")[2:] == [r"180^{\circ} + \arctan 1", r"225^{\circ}"]
    assert sides_of(variant, "half")[2] == r"\frac{3069.3}{2}"
    assert sides_of(variant, "mixed")[2] == r"3069.3\,\mathrm{kJ/kg} - 2\,\mathrm{MJ/kg}"


def test_an_error_that_knows_its_line_names_the_file_once():
    error = RenderError("rig.py, line 5: the figure cannot be drawn.")
    assert str(located(error, "rig.py", "")) == "rig.py, line 5: the figure cannot be drawn."

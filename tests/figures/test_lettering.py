import pytest
from tests.figures.reading import characters, size

from cribwright.errors import RenderError
from cribwright.figures import Sketch
from cribwright.latex import symbols, to_plain


def label(text, **options):
    s = Sketch()
    s.label((0, 0), text, "c", **options)
    return s


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("$r_1$", "𝑟1"),
        (r"$h_\min$", "ℎmin"),
        (r"$\mathrm{d}p/\mathrm d x$", "d𝑝/d𝑥"),
        (r"$\omega_s\Omega\phi$", "𝜔𝑠Ω𝜙"),
        ("$E^*P'$", "𝐸∗𝑃′"),
        (r"$10^{-3}$ $20^\circ$", "10−320°"),
        (r"$\text{in}\,\mathrm{\mu m}$", "inμm"),
        (r"$\oiint\upmu\varDelta\bm{v}\unicode{x2300}$", "∯μ𝛥𝒗⌀"),
        (r"$\textcolor{red}{a}\color{red}\large b\kern-2mu\text{5%}$", "𝑎𝑏5%"),
        (r"$\newcommand{\pair}[2]{#2,#1}\pair{1}{2}$", "2,1"),
        (r"$\begin{pmatrix}1&2\\3&4\end{pmatrix}\binom56\phantom{7}$", "(1234)(56)"),
        (r"$a&b\\c$", "𝑎&𝑏𝑐"),
        (r"\$5 <b>&", "$5<b>&"),
    ],
)
def test_variables_are_italic_and_the_rest_upright(text, shown):
    assert characters(label(text)) == shown


@pytest.mark.parametrize(("text", "ems"), [("$1+1$", 0.5 + 0.778 + 8 / 18), ("$1=1$", 0.5 + 0.778 + 10 / 18)])
def test_operators_are_spaced_as_in_tex(text, ems):
    extra = size(label(text, size=72))[0] - size(label("$1$", size=72))[0]
    assert extra == pytest.approx(ems * 25.4, abs=0.03)


def test_a_sign_is_not_spaced_like_a_subtraction():
    assert size(label("$-1$")) == size(label("−1"))


def test_rotation_exchanges_width_and_height():
    assert size(label("Torque", rotate=90)) == pytest.approx(size(label("Torque"))[::-1], abs=0.011)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (r"$\omgea$", r"\omgea"),
        ("歯", "U+6B6F"),
        ("$\bar u$", "Put r before"),
        ("$x", "not closed"),
        (r"\omega", "outside maths"),
        (r"$\frac{1}{2$", "} is missing"),
        ("$x^$", "argument is missing"),
        (r"$\frac{1}$", r"\frac"),
        (r"$\def\a{\a}\a$", "without end"),
    ],
)
def test_a_bad_label_is_explained(text, named):
    with pytest.raises(RenderError) as caught:
        label(text)
    assert named in str(caught.value)


def test_every_command_of_prose_is_drawn_in_a_label():
    with_argument = (*symbols.ACCENTS, *symbols.FONTS, *symbols.TEXT_FONTS, *symbols.ROLES, "boxed")
    formulae = [rf"\{name}" for name in symbols.SYMBOLS] + [rf"\{name}{{Ab1}}" for name in with_argument]
    formulae += [rf"\begin{{{name}}}{{c}} a & b \\ c \end{{{name}}}" for name in symbols.ENVIRONMENTS]
    for formula in formulae:
        assert characters(label(f"${formula}$")), formula


def test_an_underline_lies_below_its_letter():
    (width, height), (lined_width, lined_height) = size(label("$x$")), size(label(r"$\underline{x}$"))
    assert lined_height > height + 0.3 and lined_width == pytest.approx(width, abs=0.2)


def test_prose_takes_the_rare_signs_but_refuses_what_a_label_ignores():
    assert to_plain(r"\oiint\upmu\cosec x") == "∯ μ cosec x"
    with pytest.raises(RenderError, match="color"):
        to_plain(r"\color{red} x")

import pytest
from tests.figures.reading import characters, size

from cribwright.errors import RenderError
from cribwright.figures import Sketch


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
        ("$\bar u$", "raw string"),
        ("$x", "not closed"),
        (r"\omega", "outside maths"),
        (r"$\frac{1}{2$", "braces"),
        ("$x^$", "not complete"),
        (r"$\frac{1}$", r"\frac"),
        (r"$\begin{matrix}1&2\end{matrix}$", "cannot show"),
    ],
)
def test_a_bad_label_is_explained(text, named):
    with pytest.raises(RenderError) as caught:
        label(text)
    assert named in str(caught.value)

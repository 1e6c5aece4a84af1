import json
from xml.etree import ElementTree

import pytest
import typst

from cribwright.answers.reading.formula_latex import formula_latex
from cribwright.errors import RenderError
from cribwright.latex import to_mathml, to_plain, to_typst, width_of
from cribwright.latex.symbols import ACCENTS, FONTS, SYMBOLS

READINGS = {
    r"\frac{5}{50 \times 10^{-3} \times \cos 20^{\circ}}": "5/(50 × 10⁻³ × cos 20°)",
    r"213.4\,\mathrm{MPa}": "213.4 MPa",
    r"\left(\frac{a}{b}\right)^{1/3}": "(a/b)^(1/3)",
    r"3\,\mathrm{\mu m}": "3 μm",
    r"\tfrac12 m V^2": "(1/2)mV²",
    r"\frac{a+b}{2c}": "(a + b)/(2c)",
    r"\frac{1}{\frac{a}{b}}": "1/(a/b)",
    r"\sqrt[3]{x+1} - \sqrt{2}": "∛(x + 1) − √2",
    r"-x + (-y)": "−x + (−y)",
    r"E'^2 + E^{\prime} + E^*": "E′² + E′ + E*",
    r"h_{\min} = h_\text{min}": "h_min = h_min",
    r"e^{-\alpha t}": "e^(−αt)",
    r"\operatorname{sgn}(x) \ne 0": "sgn(x) ≠ 0",
    r"\dot\theta": "θ\u0307",
    r"40\,^\circ\mathrm{C}": "40 °C",
    r"\begin{cases} 1 & \text{if $x > 0$} \\ 0 & \text{otherwise} \end{cases}": "{1, if x > 0; 0, otherwise",
    r"\begin{aligned} a &= b \\ &= c \end{aligned}": "a = b; = c",
}
OTHERS = [
    r"\sum_{i=1}^n x_i \int_0^\infty f(x)\,\mathrm{d}x",
    r"\left.\frac{\partial p}{\partial x}\right|_{x=0} + y\big|_0",
    r"\begin{pmatrix} 1 & 2 \\ 3 & 44 \end{pmatrix} \binom{n}{k} \boxed{x = 1} \underbrace{a+b}_{c}",
    r"2.65 R \left(\frac{\bar u \eta_0}{2 E^* R}\right)^{0.7} \hspace{2em} {a \over b}",
    r"\mathrm{kW\,h} \times WM \approx 12\,570\,\mathrm{N\,m^{-1}}",
]


def measured_by_typst(formulae):
    sizes = ", ".join(f"measure($display({to_typst(latex)})$).width / 11pt" for latex in formulae)
    source = f"#context [#metadata(({sizes},)) <sizes>]".encode()
    return json.loads(
        typst.Compiler(source, ignore_system_fonts=True).query("<sizes>", field="value", one=True)
    )


@pytest.mark.parametrize(("latex", "text"), READINGS.items())
def test_plain_text_keeps_the_meaning(latex, text):
    assert to_plain(latex) == text


def test_estimated_widths_are_close_to_those_that_typst_sets():
    formulae = [*READINGS, *OTHERS]
    for latex, actual in zip(formulae, measured_by_typst(formulae), strict=True):
        assert 0.97 * actual - 0.1 < width_of(latex) < 1.2 * actual + 0.4, latex


def test_every_known_command_sets_in_typst_and_gives_well_formed_mathml():
    formulae = [f"x \\{name} y" for name in SYMBOLS] + [f"x \\{name}{{A}}" for name in (*ACCENTS, *FONTS)]
    assert min(measured_by_typst(formulae)) > 1
    for latex in [*formulae, *READINGS, *OTHERS]:
        assert ElementTree.fromstring(to_mathml(latex)).tag.endswith("math")


def test_mathml_has_the_structure_of_the_formula():
    expected = "<mfrac><mrow><msub><mi>p</mi><mn>0</mn></msub></mrow><msqrt><mn>2.5</mn></msqrt></mfrac>"
    assert expected in to_mathml(r"\frac{p_0}{\sqrt{2.5}}")
    assert "<mtext>&lt;b&gt;</mtext>" in to_mathml(r"\text{<b>}")


def test_formulae_of_one_shape_keep_their_own_digits():
    assert to_typst(r"x^{12}_{34} \sqrt[5]{6.7}") == "attach(x, b: 34, t: 12)root(5, 6.7)"
    assert to_typst(r"x^{98}_{76} \sqrt[3]{2.1}") == "attach(x, b: 76, t: 98)root(3, 2.1)"


@pytest.mark.parametrize(
    ("latex", "said"),
    [
        (r"12\alpa", r"$12\alpa$: \alpa is not a LaTeX command that Cribwright knows. Did you mean \alpha?"),
        (r"\input{notes}", r"\input is not"),
        (r"\text{\input{notes}}", r"\input cannot stand in text"),
        (r"\frac{1}", "an argument is missing"),
        (r"\frac{1}{2", "} is missing"),
        (r"\left( x", r"\right is missing"),
        (r"x^2^3", "^ twice"),
        (r"5 %", r"Write \%"),
        (r"a & b", r"Write \&"),
        ("\beta", "Put r before"),
        (r"\begin{tabular} x \end{tabular}", "tabular} is not known"),
        ("{" * 2000, "nested too deeply"),
    ],
    ids=lambda text: repr(text[:20]),
)
@pytest.mark.parametrize("convert", [to_typst, width_of])
def test_a_fault_is_named(convert, latex, said):
    with pytest.raises(RenderError) as caught:
        convert(latex)
    assert said in str(caught.value)


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("6*eta*U*B/h_0^2", "6 η U B/h₀²"),
        ("(-1)/(eta*alpha)", "−1/(η α)"),
        ("a - (b - lambda)", "a − (b − λ)"),
        ("sqrt(p_bar/E_star)*2.5e-7", "√(p\u0304/E*) × 250 × 10⁻⁹"),
        ("(x + 1)^2*log10(x)", "(x + 1)² log₁₀ x"),
    ],
)
def test_a_typed_formula_becomes_latex(typed, text):
    assert to_plain(formula_latex(typed)).replace(" ", "") == text.replace(" ", "")


@pytest.mark.parametrize("typed", ["2 x", "open(x)", "a.b", "x[0]", "(" * 300 + "x", ""])
def test_other_text_is_not_taken_for_a_formula(typed):
    assert formula_latex(typed) is None

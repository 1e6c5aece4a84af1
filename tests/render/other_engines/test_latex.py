import shutil

import pytest
from tests.render.other_engines.support import note, printed, require
from tests.render.samples import page_texts, solution

from cribwright.errors import RenderError
from cribwright.latex import symbols
from cribwright.render.document import Maths, Paragraph
from cribwright.render.documents.papers import Front, crib
from cribwright.render.engines.latex import engine as latex
from cribwright.render.engines.latex.maths import Formulae
from cribwright.render.engines.latex.text import Pictures
from cribwright.render.output.print_sitting import write_document
from cribwright.render.style import Style


def styled(folder, extra):
    (folder / "latex").mkdir()
    (folder / "latex" / "document.tex").write_text(
        f'<% extends "cribwright/document.tex" %><% block extra %>{extra}\n<% endblock %>'
    )
    return note("Body", templates=folder)


@pytest.mark.parametrize(
    ("given", "written"),
    [
        (r"p_0=\sqrt{\frac{P'E^*}{\pi R}}", r"p_0 = \sqrt{\frac{P'E^*}{\pi R}}"),
        (r"-1.5\times10^{-3}\,\mathrm{N\,m}", r"-1.5 \times 10^{-3}\,\mathrm{N}\,\mathrm{m}"),
        ("α≤20°", r"\alpha \le 20{}^\circ"),
        (r"\cos 20^{\circ}", r"\cos 20^\circ"),
        (r"2\,\mathrm{\mu m}", r"2\,\textup{\textmu}\mathrm{m}"),
        (r"\left\langle x\right|^2", r"\left\langle x\right|^2"),
        (r"{x^2}^3", r"{x^2}^3"),
        (r"1{,}5", r"1{,}5"),
        (r"\mathrel{é}", r"\mathrel{\text{é}}"),
        (r"\text{5\% \& more}", r"\text{5\% \& more}"),
        # What the parser skips never reaches TeX.
        (r"\begin{array}{\def\x{}} a \\[\def] b \end{array}", r"\begin{array}{@{}c@{}} a \\ b \end{array}"),
        (r"\begin{array}{c} a \\ {}[b] \end{array}", r"\begin{array}{@{}c@{}} a \\ {}[b] \end{array}"),
        # TeX would space a minus as a subtraction after {} or an angle sign.
        (r"\begin{array}{c} 1 \\ -2 \end{array}", r"\begin{array}{@{}c@{}} 1 \\ -2 \end{array}"),
        (r"5\angle{-53^{\circ}}", r"5\angle{-53^\circ}"),
    ],
)
def test_a_formula_is_rewritten_readably(given, written):
    assert Formulae(Pictures().text).rewrite(given) == written


def test_every_command_that_the_parser_accepts_compiles():
    formulae = [
        *(f"a \\{name} b_1" for name in [*symbols.SYMBOLS, *symbols.SPACES]),
        *(
            f"a {character} b"
            for character in [*symbols.CHARACTERS, *'°′!?/@"`.é']
            if character not in "{}\\%&#$_"
        ),
        *(
            f"\\{name}{{A}}^2"
            for name in [*symbols.FONTS, *symbols.TEXT_FONTS, *symbols.ACCENTS, *symbols.ROLES]
        ),
        *(f"a \\{name}{{1em}} b" for name in [*symbols.MACROS, "oiint", "upmu", "varDelta", "bigoplus"]),
        *(f"\\{name}( x" for name in symbols.SIZES),
        *(rf"\left{sign} x \big{sign} \right." for sign in symbols.DELIMITERS if sign not in "{}\\"),
        *(rf"\begin{{{name}}}{{cc}} [a] \\ *b \end{{{name}}}" for name in symbols.ENVIRONMENTS),
        r"\left\{ x \middle| y \right\backslash \not\approx \not\subset \sqrt[n]{x} \binom12 \boxed{x}",
        r"\overset{!}{=} \underbrace{a}_b \sum\limits_1^2 \int\limits_0",
        r"\operatorname*{arg\,max}_x x\limits_1",
        r"{}^{14}C \theta'^2 {20^\circ}^2 °^2 x^2° \mathbf{\alpha} \hspace{1cm} \sum_{\substack{a \\ b}} x\ ",
        r"\begin{aligned} a &= -b \\ &+ c \end{aligned} \begin{cases} 1 & x \\ 0 & y \end{cases}",
    ]
    document = note(*(Paragraph((Maths(formula),)) for formula in formulae), "The end")
    assert "The end" in page_texts(printed(document, "latex"))[-1]


def test_every_character_that_is_left_to_tex_compiles():
    pictures = Pictures()
    pictures._foreign = lambda *_: "?"
    characters = [chr(code) for code in range(0x2C00) if pictures.text(chr(code)) != "?"]
    assert len(characters) > 500
    assert "The end" in page_texts(printed(note(" ".join(characters), "The end"), "latex"))[-1]


def test_without_tex_the_sources_are_written_and_the_remedy_is_given(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    write_document(crib(Front("Gears"), [solution()], Style()), tmp_path / "A017.pdf", "latex")
    [figure] = (tmp_path / "figures").iterdir()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["A017.tex", "cribwright.sty", "figures"]
    assert figure.read_bytes().startswith(b"%PDF")
    assert f"{{figures/{figure.name}}}" in (tmp_path / "A017.tex").read_text(encoding="utf-8")
    assert "texlive-latex-recommended and lmodern" in latex.missing()


def test_a_document_like_the_last_takes_one_pass(monkeypatch):
    require("latex")
    passes, run = [], latex._run
    monkeypatch.setattr(latex, "_run", lambda *arguments: passes.append(1) or run(*arguments))
    counts = []
    for words in ("word " * 1200, "ward " * 1200):
        passes.clear()
        assert "Page 1 of 2" in page_texts(printed(note(words), "latex"))[0]
        counts.append(len(passes))
    assert counts == [2, 1]


def test_shell_escape_is_off(tmp_path):
    document = styled(tmp_path, r"\AtBeginDocument{Shell escape: \the\pdfshellescape.}")
    assert "Shell escape: 0." in page_texts(printed(document, "latex"))[0]


def test_a_house_package_is_used_and_goes_with_the_sources(tmp_path):
    document = styled(tmp_path, r"\usepackage{house}")
    (tmp_path / "latex" / "house.sty").write_text(r"\AtBeginDocument{Our house}")
    assert "Our house" in page_texts(printed(document, "latex"))[0]


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (r"\nonsense", r"note\.tex, line \d+: Undefined control sequence.*\\nonsense"),
        (r"\usepackage{absent}", r"absent\.sty' not found"),
    ],
)
def test_a_fault_in_a_template_is_explained(tmp_path, extra, message):
    with pytest.raises(RenderError, match=message):
        printed(styled(tmp_path, extra), "latex")


def test_an_endless_template_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(latex, "_TIME_LIMIT", 0.5)
    with pytest.raises(RenderError, match="did not finish"):
        printed(styled(tmp_path, r"\def\again{\again}\again"), "latex")


def test_an_overfull_box_is_reported():
    with pytest.warns(UserWarning, match="into the margin"):
        printed(note(Paragraph((Maths("1234567890" * 12),))), "latex")

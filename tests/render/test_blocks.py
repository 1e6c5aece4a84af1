import pytest
from tests.render.samples import LONG_SUM, Disc

from cribwright.errors import RenderError
from cribwright.render.blocks import image, prose, table, working
from cribwright.render.document import Items, Maths, Paragraph, Row, Span, Table, Working, plain
from cribwright.render.markdown import inline, markdown_to_plain
from cribwright.render.measure import Measure
from cribwright.render.style import Style
from cribwright.working.content import Line

PAGE = Measure.of(Style())


def test_inline_markdown():
    assert inline("1. *Find* $x_1$, **then** `y`") == (
        Span("1. "),
        Span("Find", italic=True),
        Span(" "),
        Maths("x_1"),
        Span(", "),
        Span("then", bold=True),
        Span(" "),
        Span("y", code=True),
    )


def test_html_and_escaped_dollars_are_text():
    assert inline(r"<b>It</b> costs \$5 & \$6") == (Span("<b>It</b> costs $5 & $6"),)


def test_prose_has_paragraphs_lists_displays_and_tables():
    blocks = prose("Show that $$x = 1$$ holds.\n\n3. one\n4. two\n\n| a | b |\n|---|---|\n| 1 | 2 |", PAGE)
    assert [type(block) for block in blocks] == [Paragraph, Working, Paragraph, Items, Table]
    assert blocks[0].keep_with_next
    assert blocks[2].text == plain("holds.")
    assert blocks[3].start == 3
    assert blocks[4].rows == ((plain("1"), plain("2")),)


def test_markdown_as_plain_text():
    assert markdown_to_plain("Use $\\omega^2 r$.\n\n- *one*\n- two") == "Use ω²r.\n\n- one\n- two"


def test_a_line_that_fits_is_one_row():
    line = Line((("F",), ("m a",), (r"2 \times 3",), ("6",)), final=True)
    assert working(line, PAGE).rows == (Row("F", r"= m a = 2 \times 3 =", "6"),)


def test_a_long_line_breaks_between_pieces_and_loses_none():
    broken = working(Line((("p",), ("a", "+ b"), LONG_SUM, ("7",)), final=True), PAGE)
    assert broken.scale == 1
    assert broken.rows[0] == Row("p", "= a + b")
    assert len(broken.rows) > 2
    assert (
        " ".join(row.right.removeprefix(r"\qquad {} ") for row in broken.rows[1:])
        == f"= {' '.join(LONG_SUM)} ="
    )
    assert [row.answer for row in broken.rows if row.answer] == ["7"]


def test_one_long_piece_breaks_at_its_operators():
    broken = working(Line((("p",), (" ".join(LONG_SUM),))), PAGE)
    assert broken.scale == 1
    assert broken.rows[1].right.startswith(r"\qquad {} + \frac")


def test_factors_on_different_rows_are_joined_by_a_sign():
    factor = r"\left(a + b + c + d + e + f + g + h + i + j + k + l + m\right)"
    assert working(Line((("p",), (factor, factor))), PAGE).rows[1].right == rf"\qquad {{}} \times {factor}"


def test_what_cannot_break_shrinks():
    assert working(Line((("p",), (rf"\sqrt{{{' '.join(LONG_SUM)}}}",))), PAGE).scale < 0.75


def test_a_wide_table_wraps_its_words_before_it_shrinks():
    wordy = table([plain("Why"), plain("Marks")], [[plain("many words " * 30), plain("2")]], PAGE)
    numbers = table([], [[plain("123456")] * 20], PAGE)
    assert (wordy.scale, wordy.aligns) == (1, ("left", "center"))
    assert numbers.scale < 1
    assert max(sum(wordy.widths), sum(numbers.widths)) <= 160.1


def test_an_image_grows_with_the_type_but_stays_on_the_page():
    assert image(Disc().svg(), "", PAGE).width == 70
    assert image(Disc().svg(), "", Measure.of(Style(font_size=22))).width == 140
    wide = image(Disc(320, 80).svg(), "", PAGE)
    assert (wide.width, wide.height) == (160, 40)
    with pytest.raises(RenderError, match="'A disc' has no width"):
        image("<svg/>", "A disc", PAGE)

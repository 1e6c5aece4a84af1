from dataclasses import replace

import pytest
from tests.render.samples import FORCE, LONG_SUM, RATIO, REASON, Disc

from cribwright.errors import RenderError
from cribwright.marker.results import BoxResult
from cribwright.render.document import DisplayMaths, Items, Maths, Paragraph, PrintedTable, Row, Span, plain
from cribwright.render.documents.answers import answer_box, marking_note
from cribwright.render.documents.feedback.excerpts import Excerpts
from cribwright.render.documents.feedback.given import remark
from cribwright.render.documents.questions import content_blocks, paper_blocks
from cribwright.render.layout.blocks import image, prose, table, working
from cribwright.render.layout.measure import Measure
from cribwright.render.layout.writing_room import with_working
from cribwright.render.markdown import inline, markdown_to_plain, text_to_plain
from cribwright.render.style import Style
from cribwright.working.model.blocks import Answer, Grid, Line, Part, Prose, Question
from cribwright.working.model.keys import Box
from cribwright.working.units.number_format import column_latex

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
    assert [type(block) for block in blocks] == [Paragraph, DisplayMaths, Paragraph, Items, PrintedTable]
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


@pytest.mark.parametrize("count", range(6, 14))
def test_a_sum_of_products_breaks_between_its_terms(count):
    pieces = ("1", *(x for n in range(count) for x in (f"+ {2**n}", r"\times \cos 25^{\circ}")))
    later = working(Line((("p",), pieces)), PAGE).rows[1:]
    assert later and all(row.right.startswith(r"\qquad {} +") for row in later)


def test_factors_on_different_rows_are_joined_by_a_sign():
    factor = r"\left(a + b + c + d + e + f + g + h + i + j + k + l + m\right)"
    assert working(Line((("p",), (factor, factor))), PAGE).rows[1].right == rf"\qquad {{}} \times {factor}"


def test_what_cannot_break_has_its_parts_named():
    top = " ".join(LONG_SUM)
    line = working(Line((("p",), (rf"2 \frac{{{top}}}{{\sqrt{{1 + {top}}}}}",), ("7",)), final=True), PAGE)
    assert (line.scale, line.has_named_parts) == (1, True)
    printed = "".join(row.left + row.right + row.answer for row in line.rows).replace(" ", "")
    assert printed.startswith(r"p=2\frac{\mathcal{A}}{\mathcal{B}}=7\text{where}\;\mathcal{A}=1.234")
    assert r"\mathcal{B}=\sqrt{\mathcal{C}}" in printed
    assert [printed.count(f"{n}.875") for n in range(1, 9)] == [2] * 8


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


def test_a_formula_may_run_on_to_a_line_that_starts_with_a_sign():
    _, displayed, inline_too = prose("So $$x = a\n+ b\n- c$$ and $y\n- z$.", PAGE)
    assert displayed.rows == (Row("x = a + b - c", ""),)
    assert Maths("y - z") in inline_too.text
    assert isinstance(prose("Pay \\$5:\n- or \\$6", PAGE)[1], Items)


def test_a_table_too_wide_for_the_page_is_set_in_sections():
    numbers = tuple(str(10_000 + n) for n in range(16))
    first, second = content_blocks(Grid(("x", *numbers), (("y", *numbers),), "Data"), PAGE)
    assert first.scale == second.scale == 1
    assert (first.caption, second.caption) == (plain("Data"), ())
    assert first.rows[0] + second.rows[0] == tuple(map(plain, ("y", *numbers[:8], "y", *numbers[8:])))


def test_a_box_says_how_to_type_a_symbol_that_has_a_mark():
    box = Box("p", "symbolic", 1, "", "", variables=("omega_s", "E_star"))
    caption = answer_box(Answer(box, "Q1"), PAGE).caption
    assert text_to_plain(caption) == "(in terms of ω_s and E*; type E_star)"


def test_a_scheme_with_spare_points_says_how_many_count():
    title = marking_note("Q1", replace(REASON, scheme=REASON.scheme * 2)).title
    assert text_to_plain(title).split()[-6:] == ["at", "most", "2", "marks", "in", "all"]


def test_a_parts_marks_follow_the_last_of_its_words():
    part = Part("(a)", "Read this.", 2, (Prose("Now explain it."), Answer(REASON.box, "Q1(a)")))
    (printed,) = paper_blocks(Question(1, "", 2, (part,), ()), PAGE)
    assert [block.marks for block in printed.blocks] == ["", "[2]", ""]


def test_a_sketch_has_clear_space():
    box = answer_box(Answer(replace(REASON.box, marks=1, sketch=True), "Q1"), PAGE)
    assert box.lines == 0
    assert box.clear >= 55


def test_a_few_boxes_stay_with_their_prompt():
    part = Part("(a)", "Find both.", 4, (Answer(FORCE.box, "Q1(a).1"), Answer(FORCE.box, "Q1(a).2")))
    asked = paper_blocks(Question(1, "", 4, (part,), ()), PAGE)
    (printed,) = with_working(asked, {"Q1(a).1": FORCE.box, "Q1(a).2": FORCE.box}, 1, PAGE)
    assert [type(block).__name__ for block in printed.blocks] == [
        "Paragraph",
        "WorkingSpace",
        *["AnswerBox"] * 2,
    ]
    assert [block.keep_with_next for block in printed.blocks] == [True, True, True, False]


def test_a_tall_narrow_table_is_folded():
    (folded,) = content_blocks(Grid(("n", "2n"), tuple((str(n), str(2 * n)) for n in range(1, 14))), PAGE)
    rows = [[text_to_plain(cell) for cell in row] for row in folded.rows]
    assert (rows[0], rows[-1]) == (["1", "2", "", "8", "16"], ["7", "14", "", "", ""])
    assert not folded.breakable


def test_an_excerpt_brings_the_table_that_it_cites_once():
    ratings, sizes = (Grid(("C",), (("1",),), label=f"Table 1.{n}") for n in (1, 12))
    steps = [Line((("x",), (str(n),)), f"From Table 1.1, row {n}:") for n in (1, 2)]
    boxes = [Answer(FORCE.box, label, FORCE) for label in ("Q1.1", "Q1.2")]
    excerpts = Excerpts(Question(1, "", 4, (sizes, ratings, steps[0], boxes[0], steps[1], boxes[1]), ()))
    assert excerpts.leading_to(["Q1.2"]).blocks == (ratings, steps[1])
    assert excerpts.leading_to(["Q1.1"]).blocks == (steps[0],)


@pytest.mark.parametrize(
    ("column", "printed"),
    [
        ([0.3, 0.35, 1], ["0.30", "0.35", "1.00"]),
        ([1.09, 2 / 3], ["1.090", "0.6667"]),
        ([0.001, 10], ["0.001", "10"]),
        ([60, 65], ["60", "65"]),
    ],
)
def test_a_column_keeps_the_trailing_zeros_that_match_its_numbers(column, printed):
    assert column_latex(column) == printed


def test_feedback_typesets_the_formula_that_an_earlier_answer_leads_to():
    words = "Your own answer to Q1(a) leads to 2/alpha. Check it."
    box = BoxResult("Q1(b)", RATIO, "1", "1", "1", "incorrect", None, 0, "", words, expected="2/alpha")
    before, formula, after = remark(box)
    assert (before.text, after.text) == ("Your own answer to Q1(a) leads to ", ". Check it.")
    assert r"\frac{2}{\alpha}" in formula.latex.replace(" ", "")

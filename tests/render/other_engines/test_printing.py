"""What both engines must do with a whole document."""

import re
from dataclasses import replace

import pypdfium2
import pytest
from PIL import Image as Picture
from tests.render.other_engines.support import glyphs, note, printed, squeezed
from tests.render.samples import page_texts, rightmost_ink, solution

from cribwright.errors import RenderError
from cribwright.render.document import (
    AnswerBox,
    Callout,
    Columns,
    Cover,
    DisplayMaths,
    Heading,
    Items,
    LineBreak,
    Maths,
    PageBreak,
    Paragraph,
    Part,
    PrintedTable,
    Row,
    Span,
    plain,
)
from cribwright.render.documents.papers import Front, crib, paper
from cribwright.render.engines import engine_named
from cribwright.render.style import LARGE_PRINT, Style

pytestmark = [
    pytest.mark.parametrize("engine", ["latex", "html"]),
    pytest.mark.filterwarnings("error::UserWarning"),
]

AWKWARD = r"""[*] R&D 5% a_b #1 $x$ \input{y} <b>@ ~ ^ "q" it's `t` -- ,, <<z>> | Zoë Łódź Ångström Ştefan"""
FRONT = Front("Machine Design", "Sample University", "Part II", candidate="A017", name="Sample Candidate 07")


def test_text_prints_as_typed_wherever_it_stands(engine):
    text = plain(AWKWARD)
    blocks = (
        Heading(text),
        Paragraph(text),
        Paragraph((Span(AWKWARD, code=True), LineBreak(), Span(AWKWARD, bold=True, italic=True))),
        Items(((Paragraph(text),),)),
        PrintedTable((text,), ((text,),), ("left",), (155,), text),
        DisplayMaths((Row("x", "= 1"),), text),
        Callout((), "warning", text),
        AnswerBox("Q1", text, options=(text,)),
    )
    cover = Cover(AWKWARD, fields=(("Name", AWKWARD),))
    pdf = printed(replace(note(*blocks), title=AWKWARD, cover=cover, footer=AWKWARD), engine)
    assert squeezed(page_texts(pdf)[0]).count(squeezed(AWKWARD)) == 15
    assert pypdfium2.PdfDocument(pdf).get_metadata_dict()["Title"] == AWKWARD


def test_other_scripts_and_signs_are_printed(engine):
    words = ["Иван", "Петров", "Νίκος", "Nguyễn", "20°", "3×4", "5–6", "≤"]
    formula = Maths(r"α ≤ 5\,\mathrm{µm} × 20° + \text{сила}")
    [text] = page_texts(printed(note(" ".join(words), Paragraph((formula,))), engine))
    assert [word for word in [*words, "сила"] if word not in text] == []


def test_chinese_is_printed_or_else_reported(engine, recwarn):
    [text] = page_texts(printed(note("王小明"), engine))
    assert "王小明" in text or any("王" in str(caution.message) for caution in recwarn)


def test_a_character_that_no_font_has_is_reported(engine):
    with pytest.warns(UserWarning, match=r"U\+10FFFD"):
        printed(note("A \U0010fffd"), engine)


def test_pages_are_numbered_and_headed_and_never_empty(engine):
    blocks = (PageBreak(), "One", PageBreak(), PageBreak(), "Two", PageBreak())
    cover = Cover("Title", whole_page=True)
    pages = page_texts(printed(replace(note(*blocks), cover=cover, header="Running", footer="A017"), engine))
    assert [re.search(r"Page \d+ of \d+", page)[0] for page in pages] == [f"Page {n} of 3" for n in (1, 2, 3)]
    assert ["Running" in page for page in pages] == [False, True, True]
    assert all("A017" in page for page in pages)


def test_maths_stands_on_the_baseline_and_marks_in_the_margin(engine):
    line = (Span("L "), Maths(r"\mathrm{E}"), Span(" and "), Maths(r"\mathrm{Z} + \frac{a}{b_j}"))
    boxes = dict(glyphs(printed(note(Part("(a)", (Paragraph(line, "[4]"),))), engine)))
    assert [boxes[letter][1] for letter in "EZ4"] == pytest.approx([boxes["L"][1]] * 3, abs=0.15)
    assert boxes["L"][2] < boxes["E"][0] < boxes["L"][2] + 6
    assert boxes["["][0] * 25.4 / 72 > Style().page_width - Style().margin_right


def test_long_blocks_run_over_pages_and_lose_nothing(engine):
    rows = tuple((plain(f"row{n}."),) for n in range(40))
    long_table = PrintedTable((plain("Heading"),), rows, ("left",), (60,), breakable=True)
    blocks = (
        Part("(a)", (long_table,)),
        Callout(tuple(Paragraph(plain(f"line{n}.")) for n in range(40)), "note"),
        AnswerBox("Q1", lines=12),
        Columns(((Paragraph(plain("Left")),), (Paragraph(plain("Right")),))),
    )
    pages = page_texts(printed(note(*blocks, font_size=LARGE_PRINT), engine))
    expected = [f"{word}{n}." for word in ("row", "line") for n in range(40)]
    assert re.findall(r"(?:row|line)\d+\.", " ".join(pages)) == expected
    assert all("Heading" in page for page in pages if "row" in page)
    assert "Left Right" in pages[-1]


def test_an_answer_stays_on_the_page_with_its_marks(engine):
    blocks = []
    for n in range(1, 14):
        pair = (
            DisplayMaths((Row("x", "=", rf"\text{{answer{n}.}}"),)),
            Callout((), "note", plain(f"marks{n}."), "[1]"),
        )
        blocks += [*["Filler"] * (n % 4), *pair]
    for page in page_texts(printed(note(*blocks, font_size=LARGE_PRINT, margin_bottom=150), engine)):
        assert re.findall(r"answer(\d+)", page) == re.findall(r"marks(\d+)", page)


def test_the_space_for_a_sketch_is_clear_and_moves_whole_to_the_next_page(engine):
    pdf = printed(note(AnswerBox("Q1", clear=180), AnswerBox("Q2", clear=90)), engine)
    assert ["Q2" in page for page in page_texts(pdf)] == [False, True]
    page = pypdfium2.PdfDocument(pdf)[1].render(scale=4 * 25.4 / 72).to_pil().convert("L")  # 4 pixels a mm
    inked = [y / 4 for y in range(page.height) if page.getpixel((page.width // 2, y)) < 230]
    assert inked[-1] - inked[0] == pytest.approx(90, abs=1)
    assert all(min(y - inked[0], inked[-1] - y) < 1 for y in inked)


def test_a_formula_that_is_too_wide_is_shrunk(engine):
    wide = DisplayMaths((Row("x", "= " + "1234567890" * 12),))
    right = max(box[2] for character, box in glyphs(printed(note(wide), engine)) if character == "0")
    assert 0 <= Style().page_width - Style().margin_right - right * 25.4 / 72 < 4


@pytest.mark.parametrize("compose", [paper, crib])
def test_large_print_on_letter_paper(engine, compose):
    pdf = printed(compose(FRONT, [solution()], Style("letter", LARGE_PRINT)), engine)
    assert pypdfium2.PdfDocument(pdf)[0].get_size() == pytest.approx((612, 792), abs=0.1)
    assert rightmost_ink(pdf) < 215.9 - 8


def test_large_print_is_large(engine):
    [(_, foot, _, top)] = [
        box for letter, box in glyphs(printed(note("T", font_size=18), engine)) if letter == "T"
    ]
    assert top - foot == pytest.approx(0.68 * 18, rel=0.02)  # Latin Modern's capitals


@pytest.mark.parametrize("suffix", ["png", "jpg", "svg"])
def test_the_logo_is_on_the_cover(engine, suffix, tmp_path):
    logo = tmp_path / f"crest & co.{suffix}"
    if suffix == "svg":
        logo.write_text(
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2">'
            '<path fill="red" d="M0 0h4v2H0z"/></svg>'
        )
    else:
        Picture.new("RGB", (40, 20), "red").save(logo)
    pdf = printed(replace(note("Text", logo=logo), cover=Cover("Title", whole_page=True)), engine)
    page = pypdfium2.PdfDocument(pdf)[0].render(scale=25.4 / 72).to_pil().convert("RGB")  # a pixel a mm
    red = sum(count for count, (r, g, _) in page.getcolors(10**6) if r > 200 and g < 130)
    assert red == pytest.approx(44 * 22, rel=0.1)


def test_a_damaged_logo_is_an_error(engine, tmp_path):
    (tmp_path / "logo.png").write_bytes(b"not a picture")
    with pytest.raises(RenderError, match="logo"):
        printed(replace(note("Text", logo=tmp_path / "logo.png"), cover=Cover("Title")), engine)


def test_a_house_style_replaces_one_block_of_one_kind_of_document(engine, tmp_path):
    name, template = {
        "latex": (
            "note.tex",
            r'<% extends "cribwright/document.tex" %><% block footer %>'
            r"\renewcommand{\pagefooter}{Exams office << document.title | tex >>}<% endblock %>",
        ),
        "html": (
            "note.html",
            '{% extends "cribwright/document.html" %}'
            "{% block footer %}Exams office {{ document.title }}{% endblock %}",
        ),
    }[engine]
    (tmp_path / engine).mkdir()
    (tmp_path / engine / name).write_text(template)
    document = note("Body", templates=tmp_path)
    [page] = page_texts(printed(document, engine))
    assert "Exams office Note" in page and "Body" in page
    main, *_ = engine_named(engine).sources(replace(document, kind="crib"), "x").values()
    assert b"Exams office" not in main


def test_the_same_document_gives_the_same_bytes(engine):
    document = note(Paragraph((Span("Force "), Maths("F = ma"))))
    assert printed(document, engine) == printed(document, engine)


def test_an_unknown_command_is_an_error_that_names_it(engine):
    with pytest.raises(RenderError, match=r"\\input is not"):
        engine_named(engine).sources(note(Paragraph((Maths(r"\input{secret}"),))), "x")


def test_a_tall_working_parts_from_its_marks_rather_than_overrun_the_page(engine):
    asked = Callout((Paragraph(plain("Find the film thickness. " * 12), keep_with_next=True),), "question")
    working = DisplayMaths(tuple(Row("h", rf"= \frac{{{n}}}{{x}}") for n in range(9)))
    advice = tuple(Paragraph(plain(f"Mistake {n}")) for n in range(8))
    pdf = printed(
        note(asked, working, Callout(advice, "note", plain("Key"), "[3]"), font_size=LARGE_PRINT), engine
    )
    first, *_, last = page_texts(pdf)
    assert "Find the film" in first
    assert "Mistake 7" in last

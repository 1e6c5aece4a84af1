from io import BytesIO

import pytest
from PIL import Image
from pypdf import PdfReader
from tests.render.samples import page_texts, solution

from cribwright.errors import InputError, RenderError
from cribwright.render.document import Document
from cribwright.render.documents.papers import Front, crib, paper
from cribwright.render.engines import engine_named, to_pdf
from cribwright.render.layout.blocks import prose
from cribwright.render.layout.measure import Measure
from cribwright.render.style import Style

AWKWARD = r"""R&D 50% a_b #let $x$ \n <b> @me "q" [*1*] // `c` {{ 7 }} --"""


def printed(compose=paper, style=None, **front):
    return to_pdf(compose(Front(**{"title": "Statics"} | front), [solution()], style or Style()))


def house(folder, name, text):
    (folder / "typst").mkdir()
    (folder / "typst" / name).write_text(text, encoding="utf-8")
    return Style(templates=folder)


@pytest.mark.parametrize("name", [AWKWARD, "Zoë Łukasiewicz-Nguyễn", "Иван Петров"])
def test_names_and_titles_print_as_typed(name):
    pdf = printed(title=name, name=name)
    assert page_texts(pdf)[0].replace(" ", "").count(name.replace(" ", "")) == 2
    assert PdfReader(BytesIO(pdf)).metadata.title == name


def test_chinese_prints_or_is_warned_of(recwarn):
    cover = page_texts(printed(name="王小明"))[0]
    assert ("王小明" in cover and not recwarn) or "U+738B" in "".join(str(w.message) for w in recwarn)


def test_a_character_that_no_font_has_is_warned_of():
    with pytest.warns(UserWarning, match="No font on this computer has .*U\\+0378"):
        printed(name="A\u0378")


def test_typst_code_in_prose_and_maths_is_only_text():
    blocks = prose(r'#panic() $\text{") \#panic("} \#x; "$', Measure.of(Style()))
    (page,) = page_texts(to_pdf(Document("note", "T", blocks, Style())))
    assert page.count("#panic(") == 2


def test_a_pdf_is_tagged_with_language_bookmarks_and_descriptions():
    reader = PdfReader(BytesIO(printed(style=Style(language="de-CH"))))

    def descriptions(node):
        node = node.get_object()
        if isinstance(node, list):
            return [text for child in node for text in descriptions(child)]
        if not isinstance(node, dict):
            return []
        return [node["/Alt"]] if "/Alt" in node else descriptions(node["/K"]) if "/K" in node else []

    assert reader.root_object["/Lang"] == "de-CH"
    assert descriptions(reader.root_object["/StructTreeRoot"]) == ["A disc seen from the side"]
    assert [entry.title for entry in reader.outline[:2]] == ["Question 1", "Data sheet"]
    assert "/CreationDate" not in reader.metadata


def test_letter_paper_with_a_logo_and_a_link(tmp_path):
    Image.new("RGB", (30, 10), "navy").save(tmp_path / "logo.png")
    pdf = printed(style=Style("letter", logo=tmp_path / "logo.png"), link="https://exams.example.org/c/abc")
    cover = PdfReader(BytesIO(pdf)).pages[0]
    assert (round(cover.mediabox.width), round(cover.mediabox.height)) == (612, 792)
    assert [found.image.size for found in cover.images] == [(30, 10)]
    assert "https://exams.example.org/c/abc" in page_texts(pdf)[0]


def test_a_damaged_logo_is_explained(tmp_path):
    (tmp_path / "logo.png").write_text("not a picture")
    with pytest.raises(RenderError, match="the logo"):
        printed(style=Style(logo=tmp_path / "logo.png"))


def test_one_block_of_one_kind_of_document_is_overridden(tmp_path):
    override = '{% extends "document.typ" %}{% block header %}#let page-header = [Turn over]{% endblock %}'
    style = house(tmp_path, "paper.typ", override)
    assert all("Turn over" in page and "Page" in page for page in page_texts(printed(paper, style)))
    assert "Turn over" not in " ".join(page_texts(printed(crib, style)))


def test_the_shipped_template_is_extended_for_every_document(tmp_path):
    override = '{% extends "cribwright/document.typ" %}{% block cover %}{{ super() }}Good luck{% endblock %}'
    assert "Statics Crib Good luck" in page_texts(printed(crib, house(tmp_path, "document.typ", override)))[0]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("\n{% block %}", r"document.typ, line 2"),
        ("\n\n{{ documnet }}", r"document.typ, line 3: 'documnet' is undefined"),
        ("\n{{ 1 + document.title }}", r"document.typ, line 2: unsupported operand"),
        ('{% extends "document.typ" %}', "extends itself"),
        ('{% extends "base.typ" %}', "no template 'base.typ'"),
        ("#nonesuch()", "unknown variable: nonesuch"),
    ],
)
def test_a_faulty_template_is_explained(tmp_path, text, said):
    with pytest.raises(RenderError, match=said):
        printed(style=house(tmp_path, "document.typ", text))


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "cp1252"])
def test_a_template_in_another_encoding_is_named(tmp_path, encoding):
    style = house(tmp_path, "document.typ", '{% include "crest.typ" %}')
    (tmp_path / "typst" / "crest.typ").write_text("Université", encoding=encoding)
    with pytest.raises(RenderError, match=r"crest\.typ: is not UTF-8"):
        printed(style=style)


def test_a_misspelt_engine_gets_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'typst'"):
        engine_named("typts")

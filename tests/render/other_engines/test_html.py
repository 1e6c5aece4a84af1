import io
import re
import subprocess
import sys
from base64 import b64decode
from io import BytesIO

import lxml.html
import pypdfium2
import pytest
from fontTools.ttLib import TTFont
from PIL import Image as Bitmap
from PIL import Image as Picture
from tests.render.other_engines.support import glyphs, note, printed
from tests.render.samples import page_texts, solution

from cribwright.errors import RenderError
from cribwright.render.document import (
    AnswerBox,
    DisplayMaths,
    Heading,
    Image,
    Maths,
    Paragraph,
    Row,
    Span,
    plain,
)
from cribwright.render.documents.papers import Front, crib
from cribwright.render.documents.questions import crib_blocks, paper_blocks
from cribwright.render.engines.html import engine as html
from cribwright.render.engines.html.fragments import box_id, platform_html, platform_text, web_html
from cribwright.render.layout.measure import Measure
from cribwright.render.style import Style

MEASURE = Measure.of(Style())
MARKUP = '"><script>alert(1)</script> & {{ 7 * 7 }}'


def styled(folder, blocks, *body):
    (folder / "html").mkdir(exist_ok=True)
    (folder / "html" / "document.html").write_text('{% extends "cribwright/document.html" %}' + blocks)
    return note(*body or ["Body"], templates=folder)


def test_a_web_fragment_suits_a_strict_content_policy():
    page = lxml.html.fromstring(
        web_html((*paper_blocks(solution(), MEASURE), *crib_blocks(solution(), MEASURE)))
    )
    assert page.xpath("//@style | //style | //script") == []
    assert page.xpath("//math//mfrac") and page.xpath("//thead//th/text()")[0] == "Bearing"
    assert set(page.xpath("//img/@alt")) == {"A disc seen from the side"}


@pytest.mark.parametrize("write", [web_html, platform_html])
def test_text_stays_text(write):
    text = plain(MARKUP)
    blocks = (
        Heading(text, aside=MARKUP),
        Paragraph((Span(MARKUP, code=True), Maths(r"\text{<script>}")), MARKUP),
        Image("<svg><script/></svg>", 10, 10, MARKUP, text),
        AnswerBox(MARKUP, text, options=(text,)),
    )
    page = lxml.html.fromstring(f"<div>{write(blocks)}</div>")
    assert page.xpath("//script") == []
    assert page.text_content().count(MARKUP) == 8
    assert page.xpath("//img/@alt") == [MARKUP]


def test_a_control_stands_between_the_symbol_and_the_unit_and_can_be_named():
    boxes = (AnswerBox("Q1(a).1", plain("Force"), symbol="F =", unit=r"\mathrm{N}"), AnswerBox("Q1(a)1"))
    page = lxml.html.fromstring(web_html(boxes, control=lambda box: "<input>" if box.unit else None))
    [entry] = page.xpath("//*[@class='answer-entry'][.//input]")
    assert [(part.text_content(), len(part.xpath("input"))) for part in entry] == [
        ("F=", 0),
        ("", 1),
        ("N", 0),
    ]
    assert page.get_element_by_id(box_id("Q1(a).1")).text_content().split() == ["Q1(a).1", "Force"]
    assert len(set(page.xpath("//@id"))) == 2


def test_a_platform_gets_latex_and_its_own_figures():
    rows = (Row("x", "= a < b"), Row("", "=", "2"))
    fragment = platform_html(
        (DisplayMaths(rows), Image("<svg/>", 10, 10, "")), figure=lambda _: "@@FILE@@/1.svg"
    )
    page = lxml.html.fromstring(f"<div>{fragment}</div>")
    assert page.text_content().strip() == (
        r"\(\displaystyle \begin{aligned} x &= a < b \\ {} &= \underline{\underline{2}} \end{aligned}\)"
    )
    assert page.xpath("//img/@src") == ["@@FILE@@/1.svg"]


def test_prose_cannot_open_a_formula_on_a_platform():
    assert not re.search(r"\\\(|\\\[|\$\$", platform_text(plain(r"\(x\) \[y\] $$z$$")))


def test_a_document_holds_everything_that_it_needs():
    [source] = html.sources(crib(Front("Łódź"), [solution()], Style()), "A017").values()
    page = lxml.html.fromstring(source)
    addresses = [*page.xpath("//@src | //@href"), *re.findall(r"url\((.*?)\)", source.decode())]
    assert all(address.startswith("data:") for address in addresses)
    fonts = [TTFont(BytesIO(b64decode(a.partition(",")[2]))) for a in addresses if a.startswith("data:font")]
    assert len(fonts) == 5
    assert ord("Ł") in fonts[0].getBestCmap() and "MATH" in fonts[-1]


def test_a_page_gets_a_picture_by_embedding_it_and_never_from_the_disk(tmp_path):
    picture = tmp_path / "html" / "crest.png"
    picture.parent.mkdir()
    Picture.new("RGB", (8, 8), "red").save(picture)

    def pictures(address):
        document = styled(tmp_path, f'{{% block cover %}}<img src="{address}">{{% endblock %}}')
        page = pypdfium2.PdfDocument(printed(document, "html"))[0]
        return sum(isinstance(item, pypdfium2.PdfImage) for item in page.get_objects())

    assert pictures("{{ embed('crest.png') }}") == 1
    with pytest.warns(UserWarning, match="crest.png.*embed"):
        assert pictures(picture.as_uri()) == 0
    with pytest.raises(RenderError, match=r"Did you mean 'crest\.png'"):
        pictures("{{ embed('crests.png') }}")


def test_a_house_style_reaches_one_kind_of_block_and_the_size_of_maths(tmp_path):
    blocks = (
        "{% block heading %}<h2>Task: {{ out.text(node.text) }}</h2>{% endblock %}"
        "{% block extra %}main p { font-size: 40pt }{% endblock %}"
    )
    pdf = printed(
        styled(tmp_path, blocks, Heading(plain("Gears")), Paragraph((Maths(r"\mathrm{Z}"),))), "html"
    )
    assert "Task: Gears" in page_texts(pdf)[0]
    _, foot, _, top = dict(glyphs(pdf))["Z"]
    assert top - foot == pytest.approx(0.683 * 40, rel=0.02)


def test_no_line_ends_early_when_only_a_space_overflows():
    """The lines grow by less than a space, so one of them ends within a space of the margin."""
    lines = [Paragraph((Span(f"A {'m' * 40} {'i' * n} "), Maths("x"))) for n in range(10, 40)]
    text = pypdfium2.PdfDocument(printed(note(*lines), "html"))[0].get_textpage().get_text_bounded()
    assert "A m" in text and "A" not in [line.strip() for line in text.splitlines()]


def test_without_pango_the_default_engine_works_and_the_remedy_is_given(tmp_path):
    (tmp_path / "weasyprint.py").write_text("print('noise'); raise OSError('cannot load library pango')")
    script = (
        "from cribwright.render.engines import to_pdf\n"
        "from cribwright.render.engines.html import engine as html\n"
        "from cribwright.render.document import Document, Style\n"
        "print(to_pdf(Document('note', 'Note', (), Style()))[:4].decode(), html.missing())"
    )
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert re.match("%PDF WeasyPrint cannot start.*libpango-1.0-0", run.stdout)


def test_loading_weasyprint_does_not_make_half_a_picture_acceptable():
    html.missing()
    whole = io.BytesIO()
    Bitmap.effect_noise((100, 100), 50).save(whole, "JPEG")
    with pytest.raises(OSError, match="truncated"):
        Bitmap.open(io.BytesIO(whole.getvalue()[:2000])).load()

"""Booklets and answer sheets, and whether boxes.csv and the codes agree with the ink on their pages."""

import csv
import re

import numpy as np
import pypdfium2
import pytest
from tests.exam.samples import CLASS, LEVER, Office
from tests.render.samples import Disc, page_texts
from typer.testing import CliRunner

from cribwright.cli.app import app
from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.page_codes import CORNERS, PageCode, code_place, paper_code
from cribwright.exam.issue.spares import give_spare
from cribwright.exam.store.sitting import Sitting
from cribwright.render.document import Document, PageBreak, Paragraph, plain
from cribwright.render.documents.from_sitting import screen_paper_of
from cribwright.render.engines import to_pdf
from cribwright.render.layout.blocks import image
from cribwright.render.layout.measure import Measure
from cribwright.render.output.print_sitting import print_sitting
from cribwright.render.style import LARGE_PRINT, Style

SHEET = '[style]\nlayout = "sheet"\n'
PLACES = [
    ("Q1(a)", ""),
    ("Q1(b)", ""),
    ("Q2(a).1", ""),
    ("Q2(a).2", ""),
    ("Q2(b)", "pull"),
    ("Q2(b)", "push"),
]
PIXELS = 8  # a millimetre


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


def printed(office, **options):
    return print_sitting(office.folder, jobs=1, cribs=False, **options)


def rows(office, name):
    with (office.folder / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def ink(pdf, page):
    picture = pypdfium2.PdfDocument(pdf)[page - 1].render(scale=PIXELS * 25.4 / 72).to_pil()
    return np.array(picture.convert("L")) < 128


def code_at(page, corner):
    left, top = code_place(corner, 210, 297)
    centres = (np.arange(21) + 0.5) * 12 / 21
    return page[
        np.ix_(((top + centres) * PIXELS).astype(int), ((left + centres) * PIXELS).astype(int))
    ].tolist()


@pytest.mark.parametrize(
    "style", ["", SHEET, '[style]\nlarge_print = ["a1"]', f'{SHEET}large_print = ["a1"]']
)
def test_every_row_is_a_frame_with_clear_paper_round_it_on_a_coded_page(office, style):
    office.issue(CLASS[:1], bottom=style)
    printed(office)
    boxes, pages = rows(office, "boxes.csv"), rows(office, "pages.csv")
    assert sorted((row["box"], row["option"]) for row in boxes) == PLACES
    path = office.folder / pages[0]["file"]
    assert len(pages) == len(pypdfium2.PdfDocument(path)) and len(pages) % 2 == 0
    inks = {number: ink(path, number) for number in range(1, len(pages) + 1)}
    for row in boxes:
        x, y, width, height = (round(float(row[name]) * PIXELS) for name in ("x", "y", "width", "height"))
        page = inks[int(row["page"])].copy()
        for edge in (y, y + height):
            assert page[edge - 2 : edge + 3, x : x + width].any(axis=0).all()
        for edge in (x, x + width):
            assert page[y : y + height, edge - 2 : edge + 3].any(axis=1).all()
        assert not page[y + 3 : y + height - 3, x + 3 : x + width - 3].any()
        page[y - 3 : y + height + 3, x - 3 : x + width + 3] = False
        assert not page[y - 8 : y + height + 16, x - 16 : x + width + 16].any()
        assert float(row["height"]) >= (4.5 if row["option"] else 10)
    with Sitting.open(office.folder) as sitting:
        code = paper_code(sitting, "a1")
    for number, page in inks.items():
        for corner in CORNERS:
            assert code_at(page, corner) == code._replace(page=number, corner=corner).modules()


def test_a_very_long_paper_has_codes_to_its_end():
    code, side = PageCode(987654321, 12345, 87654321), (Paragraph(plain("Text")), PageBreak())
    pdf = to_pdf(Document("paper", "Long", side * 101, Style(), code=code))
    for number in (99, 100, 102):
        assert code_at(ink(pdf, number), 2) == code._replace(page=number, corner=2).modules()


def test_a_sheet_has_a_paper_without_boxes_and_numbers_apart_from_words(office):
    office.issue(CLASS[:1], bottom=SHEET)
    printed(office)
    cover, questions = page_texts((office.folder / "papers/a1.pdf").read_bytes())
    assert "Write only on your answer sheets" in cover and "Q1(a)" not in questions
    assert [row["role"] for row in rows(office, "pages.csv")][::2] == ["answers", "written"]
    joined = page_texts((office.folder / "print/papers.pdf").read_bytes())
    assert len(joined) == 6 and "Answer sheet" in joined[2]
    with Sitting.open(office.folder) as sitting:
        online = screen_paper_of(sitting, CLASS[0])
    assert [type(block).__name__ for block in online.walk()].count("AnswerBox") == 5


def test_the_index_follows_interruptions_late_entrants_spares_and_reissues(office):
    def owners():
        boxes = rows(office, "boxes.csv")
        assert all((office.folder / row["file"]).exists() for row in boxes)
        assert {row["candidate"] for row in rows(office, "pages.csv")} == {row["candidate"] for row in boxes}
        return [row["candidate"] for row in boxes[:: len(PLACES)]]

    def interrupt(done, total):
        raise KeyboardInterrupt

    office.issue(CLASS[:1], top="spares = 1")
    printed(office)
    office.issue(CLASS[:2], top="spares = 1")
    with pytest.raises(KeyboardInterrupt):
        printed(office, progress=interrupt)
    assert not (office.folder / "boxes.csv").exists()  # sooner than one that lacks a2
    printed(office)
    assert owners() == ["a1", "SPARE-01", "a2"]
    with Sitting.open(office.folder) as sitting:
        give_spare(sitting, "1", Candidate("walk-in"))
    printed(office)
    assert owners() == ["a1", "SPARE-01", "a2", "walk-in"]
    office.issue(CLASS[:2], top="spares = 1", bottom=SHEET, reissue=True)
    printed(office)
    assert owners() == ["a1", "a2", "walk-in"]
    assert all(row["file"].startswith("answer-sheets/") for row in rows(office, "boxes.csv"))


@pytest.mark.parametrize(
    ("block", "fault"),
    [
        (
            "{% block answer_box %}#let answer-box(label, ..rest) = rect(label){% endblock %}",
            "own answer boxes",
        ),
        ("{% block extra %}#set page(margin: 12mm){% endblock %}", "no room for the page codes"),
    ],
)
def test_a_house_template_that_cannot_be_scanned_still_prints_and_says_so(office, block, fault):
    (office.root / "house/typst").mkdir(parents=True)
    (office.root / "house/typst/paper.typ").write_text('{% extends "document.typ" %}' + block)
    office.issue(CLASS[:1], bottom='[style]\ntemplates = "house"')
    (note,) = printed(office).notes
    assert fault in note and not rows(office, "boxes.csv")
    assert "Q2(a).1" in " ".join(page_texts((office.folder / "papers/a1.pdf").read_bytes()))


def test_cribs_can_wait_and_build_gives_the_share_of_common_marks(office):
    def build(*options):
        arguments = ["build", office.write(), "--count", 3, "--seed", 1, "--jobs", 1, "-o", office.folder]
        return CliRunner().invoke(app, [*map(str, arguments), *options], catch_exceptions=False).output

    # The written answer's 3 marks, and 1 for "pull".
    assert "4 of 10 marks (40%), of which 3 are for written answers" in build("--no-cribs")
    assert not (office.folder / "cribs").exists()
    before = (office.folder / "print/papers.pdf").read_bytes()
    assert "Printed 4 PDFs" in build()
    assert (office.folder / "print/papers.pdf").read_bytes() == before
    guide = " ".join(page_texts((office.folder / "marking-guide.pdf").read_bytes()))
    assert re.search(r"0\.5 ?× ?the answer: Use the whole arm\.", guide)
    assert "Say what a moment is. [3] • A turning effect. (3 marks)" in guide
    assert "Use the whole arm" not in " ".join(page_texts((office.folder / "cribs/C001.pdf").read_bytes()))


def test_a_paper_whose_working_no_longer_gives_its_keys_is_not_printed(office):
    factor = office.root / "factor.txt"
    factor.write_text("1")
    reading = f'"M", F * a * float(open({str(factor)!r}).read()),'
    (office.root / "lever.py").write_text(LEVER.replace('"M", F * a,', reading))
    office.issue(CLASS[:1])
    factor.write_text("3")
    with pytest.raises(InputError, match=r"Question 1 \(lever\) does not give the keys stored for a1"):
        printed(office)
    assert not (office.folder / "papers").exists()


def test_large_print_enlarges_even_a_figure_as_wide_as_the_page():
    large = Measure.of(Style(font_size=LARGE_PRINT))
    assert image(Disc(66, 44).svg(), "", large).width == 108
    turned = image(Disc(150, 60).svg(), "", large)
    assert turned.height / 150 == pytest.approx(turned.width / 60, rel=0.01) and turned.height > 1.3 * 150

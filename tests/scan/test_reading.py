"""One box at a time. Figures here are set in a typeface, and so owe nothing to the simulated hand."""

from collections import defaultdict
from itertools import groupby, product
from math import prod

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from cribwright.exam.issue.page_codes import PageCode
from cribwright.exam.scans.pages import Area
from cribwright.scan.boxes import read_box
from cribwright.scan.cleaning import evenly_lit, without_streaks
from cribwright.scan.ink import AlignedPage
from cribwright.scan.printed import Place
from cribwright.scan.recogniser import likeliest_number
from cribwright.working.model.keys import Box

LINE = [Place("Q1", "", Area(20, 15, 45, 11))]
TICKS = [Place("Q1", option, Area(x, 15, 5, 5)) for option, x in (("yes", 20), ("no", 45))]
FONT = ImageFont.load_default(52)


def text(words, x=200, tone=30):
    return lambda pen: pen.text((x, 130), words, tone, FONT)


def line(*points, tone=30, width=3):
    return lambda pen: pen.line(points, tone, width)


def tick(x):
    return line((x + 8, 140), (x + 17, 152), (x + 48, 108))


def seen(*marks, kind="numeric", places=LINE, comma=False):
    blank = Image.new("L", (800, 400), 255)
    for x, y, width, height in ([8 * length for length in place.area] for place in places):
        ImageDraw.Draw(blank).rectangle((x - 1, y - 1, x + width, y + height), outline=0, width=2)
    page = blank.copy()
    for mark in marks:
        mark(ImageDraw.Draw(page))
    # It lies a little off its printed place, as on a curled page.
    noisy = np.roll(page, (5, -7), (0, 1)) * 0.9 + np.random.default_rng(1).normal(0, 4, (400, 800))
    scan, hidden = without_streaks(evenly_lit(noisy.clip(0, 255).astype(np.uint8)))
    aligned = AlignedPage(scan, np.array(blank), hidden, [place.area for place in places])
    box = Box("answer", kind, 1, "", "", options=tuple(place.option for place in places if place.option))
    return read_box(aligned, box, places, comma)[1]


@pytest.mark.parametrize("number", ["47.3", "-0.0815", "1260", "2.9e-4", "7"])
def test_a_plain_number_is_read(number):
    reading = seen(text(number))
    assert (reading.text, reading.doubt) == (number, "")
    assert reading.confidence > 0.5


def test_a_decimal_comma_is_kept_where_the_exam_uses_one():
    assert seen(text("47,3"), comma=True).text == "47,3"


def test_a_streak_is_not_a_figure():
    streak = line((440, 0), (440, 400))
    assert (seen(text("47.3"), streak).text, seen(streak).inked) == ("47.3", False)


@pytest.mark.parametrize(
    ("marks", "doubt"),
    [
        ([text("47.3"), line((195, 166), (305, 162))], "crossed out"),
        ([text("47.3"), line((195, 166), (305, 162), tone=180, width=2)], "crossed out"),
        ([text("47.3"), line((195, 185), (305, 140))], "crossed out"),
        ([text("47.3"), line(*((198 + 13 * n, 145 + 36 * (n % 2)) for n in range(9)))], "crossed out"),
        ([text("473 512"), line((195, 166), (292, 162))], "crossed out"),
        ([text("47.3 kN")], "unit"),
        ([text("47.3"), text("MN", 560)], "outside"),
        ([text("47.3"), line((120, 165), (145, 165))], "outside"),
        ([text("47.3", tone=215)], "faint"),
        ([text("47.3", tone=236)], "faint"),
        ([text("47", 560)], "outside"),
        ([lambda pen: pen.rectangle((140, 100, 540, 230), 255)], "frame"),
        ([lambda pen: pen.point([(200 + 9 * n, 150 + 7 * (n % 5)) for n in range(14)], 0)], "faint"),
    ],
)
def test_what_is_doubtful_goes_to_a_person_and_is_never_blank(marks, doubt):
    reading = seen(*marks)
    assert reading.inked
    assert doubt in reading.doubt


def test_neither_a_struck_number_nor_a_blank_is_offered_where_it_would_mislead():
    struck, beside = seen(text("473 512"), line((195, 166), (292, 162))), seen(text("47", 560))
    assert [(x.text, x.confidence) for x in (struck, beside)] == [("", 0)] * 2


def test_a_speck_of_dust_leaves_a_box_empty():
    assert not seen(lambda pen: pen.ellipse((300, 160, 302, 162), 0)).inked


@pytest.mark.parametrize(
    ("marks", "kind", "answer", "doubt"),
    [
        ([tick(360)], "choice", "no", ""),
        ([line((164, 124), (196, 156)), line((196, 124), (164, 156))], "choice", "yes", ""),
        ([tick(160), tick(360)], "choice", "", "More than one"),
        ([tick(160), tick(360)], "tick_all", "yes; no", ""),
        ([lambda pen: pen.rectangle((162, 122, 198, 158), 20), tick(360)], "choice", "no", "cancelled"),
        (
            [tick(160), line(*((160 + 40 * (n % 2), 122 + 6 * n) for n in range(7)))],
            "choice",
            "",
            "cancelled",
        ),
        ([lambda pen: pen.ellipse((215, 115, 300, 165), outline=30, width=3)], "choice", "", "outside"),
    ],
)
def test_ticks(marks, kind, answer, doubt):
    reading = seen(*marks, kind=kind, places=TICKS)
    assert (reading.inked, reading.text, bool(reading.doubt)) == (True, answer, bool(doubt))
    assert doubt in reading.doubt


@pytest.mark.parametrize("kind", ["complex", "vector", "word", "symbolic"])
def test_other_kinds_are_always_shown_to_a_person(kind):
    assert "Only a person" in seen(text("3+4j"), kind=kind).doubt


def test_the_beam_search_agrees_with_adding_up_every_path():
    columns = {0: "", 2: "1", 8: "7", 11: "."}
    chances = np.random.default_rng(3).dirichlet([0.4] * 4, size=(20, 3))
    for rows in chances:
        totals = defaultdict(float)
        for path in product(range(4), repeat=3):
            spelt = "".join(list(columns.values())[step] for step, _ in groupby(path))
            if spelt.count(".") < 2 and spelt.strip("."):
                totals[spelt] += prod(row[step] for row, step in zip(rows, path, strict=True))
        slices = np.zeros((3, 16))
        slices[:, list(columns)] = rows
        number, confidence = likeliest_number(slices)
        assert (number, confidence) == (
            max(totals, key=totals.get),
            pytest.approx(max(totals.values()), abs=0.01),
        )


def test_page_codes():
    assert PageCode.parse("140073184200017402913850032") == PageCode(400731842, 17, 40291385, 3, 2)
    for other in (
        "https://exams.example.edu/c/abc",
        "240073184200017402913850032",
        "140073184200017402913850037",
    ):
        assert PageCode.parse(other) is None

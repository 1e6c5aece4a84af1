"""`cribwright scan`, from files to the closing account."""

import struct
import zlib
from random import Random

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageDraw, ImageOps
from tests.scan.samples import MEANING, TORQUE, Hall

import cribwright.scan
from cribwright.errors import CribwrightError, InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.scans.pages import all_pages
from cribwright.exam.store.sitting import Sitting
from cribwright.scan import files, intake
from cribwright.simulation.paper_scripts import scanned, write_pdf

READ = ["correct", "correct", "correct", "correct", "blank"]


def places(hall):
    with Sitting.open(hall.folder) as sitting:
        return [(page.state, page.candidate, page.page) for page in all_pages(sitting)]


def test_spoiled_pages_in_every_format_reach_their_candidates(hall):
    chance, (first, second, third) = Random(5), (hall.pages(hall.right(x), x) for x in ("a1", "a2", "a3"))
    (hall.root / "tray").mkdir()
    write_pdf(
        hall.root / "tray/a.pdf",
        [
            scanned(first[1], chance, ["torn", "shrunk"], 150),
            scanned(second[0], chance, ["turned", "streaked"]),
        ],
    )
    hall.save(
        "tray/b.TIF", *(scanned(x, chance, ["black and white", "skewed"]) for x in (first[0], third[1]))
    )
    hall.save("tray/c.jpg", scanned(third[0], chance, ["photographed"]).convert("RGB"))
    hall.save("tray/d.png", Image.fromarray(np.asarray(second[1]).astype(np.uint16) * 200))
    (hall.root / "tray/e.heic").write_bytes(b"from a phone")
    said = hall.scan(hall.root / "tray")
    assert [x[1:] for x in places(hall)] == [("a1", 3), ("a2", 1), ("a1", 1), ("a3", 3), ("a3", 1), ("a2", 3)]
    assert "Placed: 6 of 6 pages, in 3 scripts." in said
    assert "e.heic" in said
    assert [hall.verdicts(x) for x in ("a1", "a2", "a3")] == [[*READ, "blank"]] * 3
    kept = {path.read_bytes() for path in (hall.folder / "scans/originals").iterdir()}
    assert kept == {path.read_bytes() for path in (hall.root / "tray").glob("[a-d].*")}


def test_the_account_names_every_page_that_is_amiss(hall, tmp_path):
    chance, right = Random(2), hall.right()
    page, twice = hall.pages(right)[0], hall.pages(hall.right("a2"), "a2")[0]
    rival = hall.pages(hall.right("a2") | {TORQUE: "81.5"}, "a2", hand=2)[0]
    foreign = Hall(tmp_path / "other").build().pages(right)[0]
    earlier = hall.pages({}, "a3")[0]
    roster = [
        Candidate(f"a{n}", f"Sample Candidate {name}") for n, name in enumerate(("01", "02", "Three"), 1)
    ]
    hall.build(candidates=roster, top="spares = 1", reissue=True)
    white = Image.new("L", page.size, 255)
    pile = [page, scanned(page, chance, ["streaked", "turned"]), twice, rival, foreign, earlier]
    said = hall.scan(hall.save("pile.tif", *pile, page.crop((200, 200, 1400, 1400)), white))
    for expected in (
        "counted once: 1 page",
        "a1, a2: page 3",
        "a2 page 1: pile.tif page 3 and pile.tif page 4",
        "Pages of another sitting (1):\n  pile.tif page 5",
        "Pages of a superseded issue (1):\n  pile.tif page 6",
        "could not be placed (1):\n  pile.tif page 7",
        "Empty sides (1): pile.tif page 8",
        "No pages yet (1): a3",
    ):
        assert expected in said
    assert hall.verdicts() == [*READ, "unconfirmed"]
    assert set(hall.verdicts("a2")) == {"unconfirmed"}


def test_a_run_resumes_and_nothing_is_done_twice(hall, monkeypatch):
    path = hall.save("script.tif", *hall.pages(hall.right() | {MEANING: "It turns things."}))
    read_page, calls = intake.read_page, []

    def interrupted(sitting, file, number):
        calls.append(number)
        if len(calls) == 2:
            raise InputError("The disk is full.")
        return read_page(sitting, file, number)

    monkeypatch.setattr(intake, "_BATCH", 1)
    monkeypatch.setattr(intake, "read_page", interrupted)
    with pytest.raises(InputError):
        hall.scan(path)
    assert "Read 1 new page." in hall.scan()
    assert "Read 0 new pages." in hall.scan(path.rename(hall.root / "renamed.tif"))
    assert calls == [1, 2, 2]
    assert hall.verdicts() == [*READ, "review"]


def test_a_spare_paper_follows_whoever_sat_it(hall):
    [spare] = hall.papers().keys() - {"a1", "a2", "a3"}
    first, second = hall.pages(hall.right(spare) | {MEANING: "It turns things."}, spare)
    assert f"Spare papers: {spare}" in hall.scan(hall.save("first.png", first))
    hall.run("spare", spare, "a2")
    hall.scan(hall.save("second.png", second))
    assert hall.verdicts("a2") == [*READ, "review"]


def test_one_code_is_enough_but_two_whole_pages_are_left_to_a_person(hall):
    page, other = hall.pages(hall.right())[0], hall.pages({}, "a2")[0]
    spread = Image.new("L", (2 * page.width, page.height))
    spread.paste(page)
    spread.paste(other, (page.width, 0))
    for x, y in ((60, 60), (60, 2210), (1515, 2210)):
        ImageDraw.Draw(page).rectangle((x, y, x + 105, y + 105), 255)
    hall.scan(hall.save("two.tif", scanned(page, Random(1), ["skewed", "shrunk"]), spread))
    assert places(hall) == [("placed", "a1", 1), ("unplaced", "", 0)]
    assert hall.verdicts()[:5] == READ


def test_codes_that_show_through_from_the_other_side_place_nothing(hall):
    back = ImageOps.mirror(hall.pages(hall.right())[0]).point(lambda level: 215 + level * 40 // 255)
    hall.scan(hall.save("back.png", back))
    assert places(hall)[0][1:] == ("", 0)


def png_header(width, height):
    chunks = (b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0), b"IDAT")
    framed = (struct.pack(">I", len(x) - 4) + x + struct.pack(">I", zlib.crc32(x)) for x in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def test_bad_files_are_refused_and_nothing_is_kept(hall, monkeypatch):
    small = Image.new("L", (300, 400), 255)
    good, long = hall.save("good.png", small), hall.save("long.tif", *[small] * 4)
    (document := pypdfium2.PdfDocument.new()).new_page(100, 100)
    document.import_pages(pypdfium2.PdfDocument(hall.save("three.pdf", *[small] * 3)))
    document.save(hall.root / "long.pdf")
    monkeypatch.setattr(files, "MOST_PAGES", 3)
    contents = {
        "big.png": png_header(9000, 9000),
        "huge.png": png_header(60000, 60000),
        "empty.pdf": b"",
        "cut.pdf": (hall.root / "three.pdf").read_bytes()[:300],
        "cut.tif": long.read_bytes()[:200_000],
    }
    for name, content in contents.items():
        (hall.root / name).write_bytes(content)
    complaints = {"big.png": "80 million pixels", "huge.png": "80 million pixels", "absent.pdf": "not exist"}
    complaints |= dict.fromkeys(["long.tif", "long.pdf"], "more than 3 pages") | {".": "holds the sitting"}
    for name, complaint in (dict.fromkeys(contents, "is damaged") | complaints).items():
        with pytest.raises(InputError, match=complaint):
            hall.scan(good, hall.root / name)
    assert not (hall.folder / "scans").exists()


def test_a_page_that_cannot_be_decoded_is_named(hall):
    path = hall.save("cut.jpg", hall.pages({})[0])
    path.write_bytes(path.read_bytes()[:20_000])
    assert "cut.jpg: Its image is damaged" in hall.scan(path, hall.save("dot.png", Image.new("L", (1, 1))))


def test_without_the_extra_one_line_says_how_to_install_it(hall, monkeypatch):
    monkeypatch.setattr(cribwright.scan, "find_spec", lambda name: None)
    with pytest.raises(CribwrightError, match=r"\A.*pip install 'cribwright\[scan\]'\Z"):
        hall.scan(hall.root)

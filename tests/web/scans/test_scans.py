"""From a pile of scripts to a returned one."""

import json
from contextlib import contextmanager
from random import Random

import pypdfium2
from axe_playwright_python.sync_playwright import Axe
from lxml import html
from PIL import Image, ImageDraw
from playwright.sync_api import expect
from tests.scan.samples import HALF, MEANING, POWER, ROPE, TORQUE
from tests.web.samples import settle, words

from cribwright.exam.scans.images import answer_images
from cribwright.exam.scans.pages import all_pages
from cribwright.scan.printed import PrintedPage
from cribwright.simulation.paper_scripts import scanned

WAITS = "unconfirmed"


def without_codes(page):
    for x in (60, 1515):
        for y in (60, 2210):
            ImageDraw.Draw(page).rectangle((x, y, x + 105, y + 105), 255)
    return page


def pdf_text(content):
    return " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content))


def test_the_journey_in_a_browser(office, room, site, device):
    right = office.right()
    wrong = {x: f"{float(right[x]) * 1.37:.4g}" for x in (TORQUE, POWER)}
    first = office.pages(right | wrong | {HALF: "F r", MEANING: "It turns things."})
    second = office.pages(office.right("a2") | {TORQUE: "5.5", POWER: "", HALF: "r F/2"}, "a2")
    loose = scanned(without_codes(second[0]).rotate(180), Random(1))
    office.scan(office.save("pile.tif", *first, loose, second[1]))

    page = device(f"{site}/examiner")
    keys = page.keyboard

    @contextmanager
    def next_page():
        with page.expect_navigation():
            yield
        settle(page)
        expect(page.locator("button:disabled")).to_have_count(0)

    def follow(name):
        with next_page():
            page.get_by_role("link", name=name).click()

    def accept():
        with next_page():
            keys.press("Enter")

    page.fill("[name=secret]", room.state.secret)
    accept()
    follow("Scans")
    follow("pile.tif page 3")
    keys.type("a2")
    keys.press("Tab")
    keys.type("1")
    accept()
    expect(page.get_by_role("status")).to_contain_text("is page 1 of the script of a2")

    follow("Start confirming")
    fields = page.locator("[name=text]")
    assert [x.input_value() for x in fields.all()] == [wrong[TORQUE], "5.5"]
    assert Axe().run(page).response["violations"] == []
    keys.press("?")
    expect(page.locator("#whole img")).to_have_js_property("naturalWidth", first[0].width)
    keys.press("?")
    keys.press("ArrowRight")
    keys.type("55\n")  # this Enter only ends the correction
    assert office.verdicts()[0] == WAITS
    accept()

    # The power follows from the torque, so nobody is asked to read it.
    expect(page.locator("h1")).to_contain_text(HALF)
    keys.press("2")
    accept()
    expect(page.locator(".why")).to_contain_text("a2")  # it was passed over, and not taken for blank
    keys.type("tr F/2\n")
    accept()
    expect(page.get_by_role("status")).to_contain_text("No box waits")
    assert office.verdicts() == ["incorrect", "carried", "correct", "correct", "incorrect", "review"]
    assert (office.boxes()[HALF].diagnosis.advice, office.boxes("a2")[HALF].marks) == ("Halve it.", 2)
    assert office.boxes("a2")[TORQUE].typed == "55"

    follow("Start the audit")
    expect(fields).to_have_count(6)
    page.get_by_label(f"Reading for a1 {ROPE}").fill("0.01")
    keys.press("Enter")
    accept()
    assert office.verdicts()[2] == "incorrect"

    page.goto(f"{site}/examiner/review")
    settle(page)
    assert page.locator(".case img").first.evaluate("image => image.naturalWidth") > 1000
    keys.type("1\n")
    expect(page.locator(".recorded").first).to_contain_text("3 of 3")
    page.goto(f"{site}/examiner/report")
    expect(page.locator("main")).to_contain_text("An audit of 6 unaided readings disagreed with 1")

    assert room.client.get(f"{room.link()}/script.pdf").status_code == 403
    office.run("release")
    page.goto(site + room.link())
    expect(page.locator(".marked-box img")).to_have_count(6)
    with page.expect_download() as download:
        page.get_by_role("link", name="Your marked script").click()
    returned = pdf_text(download.value.path())
    for expected in ("a1: 6 out of 11", "0/2", "2/2, carried", "3/3"):
        assert expected in returned
    assert "Marked scripts (2)" in office.run("report", "--jobs", 1)
    assert pdf_text(office.folder / "scripts/a1.pdf") == returned


def test_one_paper_sat_by_two_people(office, room, examiner):
    right, own = office.right(), office.right("a2")
    theirs, others = office.pages(right)[0], office.pages(right | {ROPE: "", POWER: ""}, hand=2)[0]
    office.scan(office.save("pile.tif", theirs, others))
    office.run("release")
    assert room.client.get(f"{room.link()}/script.pdf").status_code == 404
    assert "Duplicates that differ" in words(examiner.get("/scans"))
    place = f"/scans/page/{all_pages(room.sitting)[1].id}"
    assert "has the numbers of the paper of a1" in words(examiner.post(place, candidate="a2", page=1))
    room.sitting.drafts.save("a3", {TORQUE: "12"}, 1)
    assert "already has answers" in words(examiner.post(place, candidate="a3", page=1, their_copy="on"))
    examiner.post(place, candidate="a2", page=1, their_copy="on")
    assert office.verdicts()[:3] == ["correct"] * 3
    assert office.verdicts("a2") == ["correct", "blank", "blank", "correct", "blank", WAITS]
    examiner.post("/scans/missing", candidate="a2", page=3)
    assert office.verdicts("a2")[5] == "blank"
    assert examiner.get(place).status_code == 404
    examiner.post(f"/scans/page/{all_pages(room.sitting)[1].id}", do="set aside")
    assert office.right("a2") == own != right


def test_a_superseded_page_is_not_marked_against_other_numbers(office, room, examiner):
    earlier = office.pages({TORQUE: office.right()[TORQUE]})[0]
    office.build(seed=2, reissue=True)
    office.scan(office.save("old.png", earlier))
    examiner.post(f"/scans/page/{all_pages(room.sitting)[0].id}", candidate="a1", page=1)
    [card] = html.fromstring(examiner.get("/scans/confirm").text).xpath("//input[@name='card']/@value")
    stale = json.dumps(["a1", TORQUE, 99, "1"])
    assert "Not recorded" in words(examiner.post("/scans/confirm", card=stale, text="1"))
    assert examiner.post("/scans/confirm", card="[1]", text="1").status_code == 400
    examiner.post("/scans/confirm", card=card, text="12.5")
    assert office.boxes()[TORQUE].code == "redrawn"


def test_a_continuation_sheet_brings_an_empty_written_box_to_review(office, room, examiner):
    spare = office.folder / "print/continuation.pdf"
    used, unused = (Image.fromarray(PrintedPage(spare, side, "").blank()) for side in (1, 2))
    ImageDraw.Draw(used).text((300, 700), "1(f) It turns things.", 30, font_size=50)
    said = office.scan(office.save("pile.tif", office.pages({})[1], used, unused))
    assert "pile.tif page 2: It is a continuation sheet." in said
    assert "Empty sides (1): pile.tif page 3" in said
    assert office.verdicts()[5] == "blank"
    examiner.post(f"/scans/page/{all_pages(room.sitting)[1].id}", candidate="a1", do="working")
    assert office.verdicts()[5] == "review"
    images = answer_images(room.sitting, "a1", MEANING)
    assert [x.caption for x in images if x.whole_page] == ["Page 3", "Continuation sheet"]
    examiner.post(f"/scans/page/{all_pages(room.sitting)[1].id}", do="set aside")
    assert office.verdicts()[5] == "blank"

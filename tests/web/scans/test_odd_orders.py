"""Second thoughts, second scans and second windows."""

from random import Random

import pypdfium2
from lxml import html
from PIL import Image, ImageDraw
from tests.scan.samples import HALF, MEANING, QUESTION, ROPE, TORQUE, Hall
from tests.web.samples import Examiner, Room, words
from tests.web.scans.test_scans import WAITS, without_codes

from cribwright.cli.mark.marking import summary
from cribwright.exam.issue.deadlines import release_results
from cribwright.exam.issue.spares import take_back_spare
from cribwright.exam.scans.images import answer_images
from cribwright.exam.scans.pages import all_pages, record_file
from cribwright.exam.store.decisions import Decision
from cribwright.marker.review.queue import review_queue
from cribwright.marker.sitting.mark_sitting import mark_sitting
from cribwright.render.output.print_sitting import print_sitting
from cribwright.scan.printed import PrintedPage, printed_pages
from cribwright.simulation.paper_scripts import scanned


def screenful(examiner, path):
    """The form as it was loaded, to be posted later."""
    page = html.fromstring(examiner.get(path).text)
    return {name: page.xpath(f"//input[@name='{name}']/@value") for name in ("view", "card", "text")}


def place(examiner, room, index, **form):
    return examiner.post(f"/scans/page/{all_pages(room.sitting)[index].id}", **form)


def owners(room):
    return [page.candidate for page in all_pages(room.sitting)]


def continuation(office):
    sides = [
        Image.fromarray(PrintedPage(office.folder / "print/continuation.pdf", x, "").blank()) for x in (1, 2)
    ]
    for side in sides:
        ImageDraw.Draw(side).text((300, 700), "1(f) It turns things.", 30, font_size=50)
    return sides


def test_an_older_window_does_not_undo_what_was_confirmed_since(office, examiner):
    office.scan(office.save("one.png", office.pages({TORQUE: "5.5", HALF: "F r"})[0]))
    for label, text in ((TORQUE, "55"), (HALF, "F r/2")):
        form = screenful(examiner, "/scans/confirm")
        examiner.post("/scans/confirm", **form | {"text": text})
        said = words(examiner.post("/scans/confirm", **form))
        assert office.boxes()[label].typed == text
        assert ("confirmed otherwise" in said) is (label == TORQUE)
    examiner.post("/scans/confirm", **form | {"text": "F r"})
    assert office.boxes()[HALF].typed == "F r"


def test_illegible_boxes_are_reviewed_each_with_its_own_picture(office, room, examiner):
    office.scan(office.save("two.tif", *(office.pages({HALF: "F r"}, x)[0] for x in ("a1", "a2"))))
    examiner.post("/scans/confirm", **screenful(examiner, "/scans/confirm") | {"text": ["illegible"] * 2})
    assert [case.candidates for case in review_queue(mark_sitting(room.sitting))] == [("a1",), ("a2",)]


def test_both_sides_of_a_continuation_sheet_leave_the_wrong_candidate(office, room, examiner):
    office.scan(office.save("sheet.tif", *continuation(office)))
    place(examiner, room, 0, candidate="a1", do="working")
    place(examiner, room, 0, candidate="a2", do="working")
    assert owners(room) == ["a2", "a2"]


def test_a_continuation_sheet_that_comes_after_the_marking_is_pointed_out(office, room, examiner):
    office.scan(office.save("pile.tif", office.pages({MEANING: "See sheet."})[1], continuation(office)[0]))
    typed = office.boxes()[MEANING].typed
    room.sitting.decisions.record(Decision("mark", "a1", MEANING, marks=0, typed=typed))
    assert f"Marked without it: {MEANING}." in words(place(examiner, room, 1, candidate="a1", do="working"))


def test_a_page_that_is_moved_leaves_no_copy_behind(office, room, examiner):
    page = office.pages({MEANING: "It turns things."})[1]
    office.scan(office.save("twice.tif", page, scanned(page, Random(1), ["turned"])))
    place(examiner, room, 0, candidate="a2", do="working")
    assert owners(room) == ["a2", ""]


def test_a_third_scan_follows_the_page_to_whoever_sat_the_copy(office, room, examiner):
    page = office.pages(office.right())[0]
    office.scan(office.save("twice.tif", page, scanned(page, Random(1), ["turned"])))
    place(examiner, room, 0, candidate="a2", page=1, their_copy="on")
    office.scan(office.save("again.png", page))
    assert owners(room) == ["a2", "", "a2"]


def test_the_cover_of_a_borrowed_paper_is_not_returned(tmp_path):
    (hall := Hall(tmp_path)).issue(questions=QUESTION)
    print_sitting(hall.folder, jobs=1, cribs=False)
    cover = Image.fromarray(printed_pages(hall.folder)["a1"][1].blank())
    hall.scan(hall.save("copy.tif", cover, hall.pages(hall.right())[0]))
    room = Room(hall)
    with room.sitting:
        examiner = Examiner(room)
        place(examiner, room, 0, candidate="a2", page=1, their_copy="on")
        hall.run("report", "--jobs", 1)
        place(examiner, room, 1, candidate="a2", page=2)
        assert owners(room) == ["a2", "a2"]
        assert [x.caption for x in answer_images(room.sitting, "a2", TORQUE) if x.whole_page] == ["Page 2"]
        hall.run("report", "--jobs", 1)
    assert len(pypdfium2.PdfDocument(hall.folder / "scripts/a2.pdf")) == 1


def test_pages_that_an_interrupted_run_left_are_counted(office, room, examiner):
    office.scan(office.save("one.png", office.pages({})[0]))
    record_file(room.sitting, "digest", "rest.pdf", "rest.pdf", 5)
    assert "Not read yet: 5 pages." in words(examiner.get("/scans"))
    for lines in (summary(room.sitting, mark_sitting(room.sitting)), release_results(room.sitting)):
        assert "(5 pages unread)" in " ".join(lines)


def with_a_spare(tmp_path):
    hall = Hall(tmp_path).build(top="spares = 1")
    [spare] = hall.papers().keys() - {"a1", "a2", "a3"}
    return hall, spare, Room(hall)


def test_all_that_was_done_to_a_spare_goes_back_with_it(tmp_path):
    hall, spare, room = with_a_spare(tmp_path)
    own = hall.pages(hall.right("a2"), "a2")[0]
    first, second = hall.pages(hall.right(spare) | {ROPE: "5.5"}, spare)
    hall.run("spare", spare, "a2")
    hall.scan(hall.save("first.png", first))
    hall.scan(hall.save("again.tif", first, without_codes(second)))
    with room.sitting:
        examiner = Examiner(room)
        examiner.post("/scans/confirm", **screenful(examiner, "/scans/confirm") | {"text": "55"})
        examiner.post("/scans/missing", candidate="a2", page=3)
        place(examiner, room, 2, candidate="a2", page=3)
        hall.run("spare", spare, "a2", "--undo")
        assert owners(room) == [spare] * 3
    hall.run("spare", spare, "a3")
    assert hall.boxes("a3")[ROPE].typed == "55"
    hall.scan(hall.save("own.png", own))
    assert hall.verdicts("a2") == [*["correct"] * 4, "blank", WAITS]


def test_a_continuation_sheet_that_stays_behind_a_spare_is_named(tmp_path):
    hall, spare, room = with_a_spare(tmp_path)
    hall.run("spare", spare, "a2")
    hall.scan(hall.save("sheet.tif", *continuation(hall)))
    with room.sitting:
        place(Examiner(room), room, 0, candidate="a2", do="working")
        assert "stay with a2: sheet.tif" in take_back_spare(room.sitting, spare, "a2")[-1]


def test_an_unused_paper_does_not_stand_in_for_a_missing_page_of_the_spare(tmp_path):
    hall, spare, room = with_a_spare(tmp_path)
    with room.sitting:
        hall.scan(hall.save("pile.tif", hall.pages({}, "a2")[1], hall.pages(hall.right(spare), spare)[0]))
    hall.run("spare", spare, "a2")
    assert hall.verdicts("a2") == [*["correct"] * 4, "blank", WAITS]
    assert "a2: page 3" in hall.scan()

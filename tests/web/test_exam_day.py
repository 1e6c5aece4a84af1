"""More time, reopening, new links, moved submissions and photographs."""

import io
import threading
from datetime import UTC, datetime, timedelta

import pytest
from PIL import Image
from tests.exam.samples import CLASS, LEVER
from tests.render.samples import page_texts
from tests.web.samples import (
    CASE,
    FORCE,
    JSON,
    MEANING,
    MOMENT,
    form_of,
    picture,
    right_answers,
    times,
    words,
)

from cribwright.cli.mark import examining
from cribwright.cli.sit import exam_day
from cribwright.errors import InputError
from cribwright.exam import attachments
from cribwright.exam.backup.copies import back_up, back_up_in_rotation
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import hand_in_saved
from cribwright.exam.issue.spares import give_spare, take_back_spare
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Entry
from cribwright.exchange.outbound.links import write_links
from cribwright.marker.review.record_decisions import override, void
from cribwright.marker.sitting.mark_sitting import mark_candidate
from cribwright.render.document import Image as PrintedImage
from cribwright.render.documents.feedback import feedback_of
from cribwright.render.engines import to_pdf
from cribwright.web.examiner import frame
from cribwright.web.serving import upkeep

FIRST = '[marking]\nattempt = "first"\n'


def total(room, candidate="a1"):
    return mark_candidate(room.sitting, candidate).total


def minutes_left(room, candidate="a1"):
    return round(room.save({}, candidate).json["seconds"] / 60)


@pytest.mark.parametrize("how", ["extend", "extend all", "closes", "extra_minutes"])
@pytest.mark.parametrize("submits", [True, False])
def test_time_given_after_the_close_counts_where_the_first_attempt_does(room, office, how, submits):
    room.save({MOMENT: "0.001"})
    office.issue(bottom=FIRST + times(closes=-60))
    assert "were handed in" in words(room.open())
    if how.startswith("extend"):
        exam_day.extend(office.folder, "all" if "all" in how else "A1", 20)
    else:
        later = times(closes=20) if how == "closes" else times(closes=-60, more="extra_minutes = { a1 = 80 }")
        office.issue(bottom=FIRST + later)
    assert minutes_left(room) == 20
    assert (room.save({}, "a2").status_code == 200) == (how in ("extend all", "closes"))
    right = {MOMENT: right_answers(room.sitting, "a1")[MOMENT]}
    if submits:
        room.submit(right)
        assert room.save({MOMENT: "5"}, seen=9).status_code == 403
    else:
        room.save(right, seen=1)
        hand_in_saved(room.sitting, early=True)
    assert total(room) == 2


def test_minutes_add_up_are_logged_shown_and_can_be_taken_back(room, office, examiner, capsys):
    office.issue(bottom=times(closes=30, more="extra_minutes = { a1 = 5 }"))
    page = examiner.post("/access", do="extend", candidate="a1", minutes="100", note="Fire alarm")
    assert "extend a1 +100 minutes by Sample Examiner (Fire alarm)" in words(page)
    examiner.post("/access", do="extend", candidate="all", minutes="7")
    examiner.post("/access?id=a1", do="take-back", minutes="90")
    assert [minutes_left(room, x) for x in ("a1", "a2")] == [52, 37]
    assert "22 minutes after the usual time" in room.save({}).json["until"]
    assert "Only 10 minutes can be" in words(examiner.post("/access?id=a1", do="take-back", minutes="11"))
    examining.log(office.folder, "a2")
    assert capsys.readouterr().out.endswith("extend  +7 minutes  by Sample Examiner\n")


def test_time_taken_back_after_the_close_makes_no_late_row_timely(room, office):
    office.issue(bottom=times(closes=-60))
    now, right = datetime.now(UTC), right_answers(room.sitting, "a1")
    timely = Entry("a1", right | {MOMENT: ""}, now - timedelta(minutes=70))
    room.sitting.submissions.record([timely, Entry("a1", right, now - timedelta(minutes=30))], "form.csv")
    exam_day.extend(office.folder, "all", 15)
    exam_day.extend(office.folder, "a2", 20)
    exam_day.extend(office.folder, "all", 5, undo=True)
    assert [minutes_left(room, x) for x in ("a1", "a2")] == [10, 30]
    exam_day.extend(office.folder, "all", 10, undo=True)
    assert (total(room), minutes_left(room, "a2")) == (5, 20)


@pytest.mark.parametrize(
    ("who", "minutes", "fault"),
    [("a1", x, "above 0") for x in (0, -5, float("nan"), 1e12)]
    + [("", 5, "or the word all"), ("a1", 5, "no closing")],
)
def test_time_that_cannot_be_given_is_refused(room, office, who, minutes, fault):
    with pytest.raises(InputError, match=fault):
        exam_day.extend(office.folder, who, minutes)
    assert room.sitting.decisions.all() == []


def test_a_reopened_first_attempt_stands_until_it_is_replaced(room, office, examiner):
    office.issue(bottom=FIRST)
    right = right_answers(room.sitting, "a1")
    room.submit({MOMENT: right[MOMENT]})
    for answers, expected in (({}, 2), ({FORCE: right[FORCE]}, 3)):
        examiner.post("/access", do="reopen", candidate="a1")
        assert total(room) == 2
        room.submit(answers)
        assert (total(room), room.save({}).status_code) == (expected, 403)
    office.issue(bottom=FIRST + times(closes=-1))
    assert "say how many minutes" in words(examiner.post("/access", do="reopen", candidate="a1"))
    assert len(room.sitting.decisions.having("reopen")) == 2


def test_a_replaced_link_is_dead_and_the_new_one_has_the_answers(room, office, examiner):
    write_links(room.sitting, "http://localhost")
    room.save({MOMENT: "7"})
    old, other = room.link(), room.link("a2")
    assert "Tick the box" in words(examiner.post("/access", do="relink", candidate="a1"))
    page = examiner.post("/access", do="relink", candidate="a1", sure="on")
    assert (room.client.get(old).status_code, room.link("a2")) == (404, other)
    assert form_of(room.open())[MOMENT] == "7"
    assert room.link() in words(page)
    assert room.link() in (office.folder / "links.csv").read_text()
    examiner.post("/access", do="relink", candidate="all", sure="on")
    assert room.client.get(other).status_code == 404


def test_a_row_under_the_wrong_id_is_moved_for_good(room, office):
    row = Entry("a1", right_answers(room.sitting, "a2"))
    room.sitting.submissions.record([row], "form.csv")
    exam_day.move(office.folder, "a1", "a2")
    room.sitting.submissions.record([row], "form.csv")
    assert (mark_candidate(room.sitting, "a1").absent, total(room, "a2")) == (True, 7)
    with pytest.raises(InputError, match="no submission under a1"):
        exam_day.move(office.folder, "a1", "a2")


def test_answers_typed_at_anothers_link_go_to_review_and_can_be_moved_back(room, office, examiner):
    room.submit({MOMENT: right_answers(room.sitting, "a1")[MOMENT]})
    receipt = room.sitting.submissions.of("a1")[0].receipt
    assert "go to review" in words(examiner.post("/move?id=a1", receipt=receipt, candidate="a2"))
    office.issue(bottom=times(closes=-1))
    assert (hand_in_saved(room.sitting), room.submitted()) == ([], [])
    assert mark_candidate(room.sitting, "a2").pending == 2
    examiner.post("/move?id=a2", receipt=receipt, candidate="a1")
    assert (hand_in_saved(room.sitting), total(room), room.submitted("a2")) == ([], 2, [])


def test_what_was_only_saved_at_the_close_can_be_moved(room, office):
    room.save({MOMENT: "7"})
    office.issue(bottom=times(closes=-1))
    exam_day.move(office.folder, "a1", "a2")
    assert (hand_in_saved(room.sitting), room.submitted(), room.submitted("a2")) == ([], [], [{MOMENT: "7"}])


@pytest.mark.parametrize("how", ["sheet", "submitted", "saved"])
def test_answers_moved_after_a_reissue_go_to_review(room, office, how):
    top = "" if how == "sheet" else 'papers = "common"'
    office.issue(top=top, reissue=True)
    right = right_answers(room.sitting, "a2")
    if how == "sheet":
        room.sitting.submissions.record([Entry("a1", right)], "form.csv")
    else:
        (room.submit if how == "submitted" else room.save)(right)
    (office.root / "lever.py").write_text(LEVER.replace("100, 900", "20000, 90000"))
    office.issue(top=top, bottom=times(closes=-1), reissue=True)
    exam_day.move(office.folder, "a1", "a2")
    assert (total(room, "a2"), mark_candidate(room.sitting, "a2").pending) == (5, 2)


def test_a_row_is_moved_to_the_holder_of_a_spare_that_was_recorded_later(room, office):
    office.issue(top="spares = 1")
    room.sitting.submissions.record([Entry("a1", right_answers(room.sitting, "SPARE-01"))], "form.csv")
    give_spare(room.sitting, "SPARE-01", Candidate("a2"))
    exam_day.move(office.folder, "a1", "a2")
    assert total(room, "a2") == 7


def test_an_answer_saved_on_a_page_from_before_a_reissue_goes_to_review(room, office):
    edition, right = form_of(room.open())["edition"], right_answers(room.sitting, "a1")[MOMENT]
    (office.root / "lever.py").write_text(LEVER.replace("100, 900", "20000, 90000"))
    office.issue(reissue=True)
    assert room.save({MOMENT: right, "edition": edition}).json["edition"] != edition
    hand_in_saved(room.sitting, early=True)
    assert (total(room), mark_candidate(room.sitting, "a1").pending) == (0, 2)


def test_a_save_is_kept_after_a_spare_with_fewer_saves_joins_their_own(room, office):
    office.issue(top="spares = 1")
    for count in range(5):
        room.save({MOMENT: str(count)}, seen=count)
    room.save({MOMENT: "70"}, "SPARE-01")
    give_spare(room.sitting, "SPARE-01", Candidate("a1"), both=True)
    assert room.saved() == {MOMENT: "70"}
    room.post(form_of(room.open()) | {MOMENT: "80"}, do="save")
    assert room.saved() == {MOMENT: "80"}


def test_taking_back_a_spare_warns_of_an_override_that_stays_behind(room, office):
    office.issue(top="spares = 1")
    give_spare(room.sitting, "SPARE-01", Candidate("a1"))
    room.submit({MEANING: "It turns."})
    override(room.sitting, "a1", MEANING, 3)
    assert "a1 keeps the marks that you set for Q1(b)." in take_back_spare(room.sitting, "1", "a1")[-1]


def test_a_move_warns_of_an_override_that_stays_behind(room, office, capsys):
    room.submit({MEANING: "It turns."})
    override(room.sitting, "a1", MEANING, 3)
    exam_day.move(office.folder, "a1", "a2")
    assert "a1 keeps the marks that you set for Q1(b)." in "".join(capsys.readouterr())


@pytest.mark.parametrize(
    ("typed", "hint"),
    [("Q1(a).1", "Question 1 has Q1(a), Q1(b)."), ("3b", "The questions are 1, 2."), ("b", "or 2b.1.")],
)
def test_the_hint_for_an_unknown_box_keeps_to_its_question(room, typed, hint):
    with pytest.raises(InputError) as fault:
        void(room.sitting, typed)
    assert str(fault.value).endswith(hint)


def test_the_warnings_beside_the_release_are_spaced(room, examiner):
    room.submit({MEANING: "It turns."})
    assert "1 case still to review. 1 total still pending." in words(examiner.get(""))


def test_a_busy_class_is_watched_without_being_marked(room, examiner, monkeypatch):
    monkeypatch.setattr(frame, "_MANY", 1)
    room.submit({MOMENT: "1"})
    room.save({MOMENT: "1"}, "a2")
    page = words(examiner.get(""))
    assert ("Totals are left out" in page, "1 saved" in page, "/10" in page) == (True, True, False)
    assert "0 out of 10" in words(examiner.get("/candidate?id=a1"))


class Turns(threading.Event):
    """Stands for the server's stop signal, and does something between each of the turns that it allows."""

    def __init__(self, *between):
        super().__init__()
        self.between = list(between)

    def wait(self, _):
        return not self.between or (self.between.pop(0)() and False)


def test_the_links_follow_a_late_entrant(room, office):
    write_links(room.sitting, "https://exams.example.edu")
    upkeep.keep_links(room.state, print, Turns(lambda: office.issue([*CLASS, Candidate("z9")])))
    assert f"z9,,,https://exams.example.edu{room.link('z9')}" in (office.folder / "links.csv").read_text()


def test_a_backup_is_taken_after_a_change_and_a_failure_is_shown(room, office, examiner):
    room.save({MOMENT: "7"})
    upkeep.keep_backups(room.state, office.root / "copies", 1, pytest.fail, Turns(list, list))
    [copy] = (office.root / "copies").glob("*/*")
    with Sitting.open(copy) as sitting:
        assert sitting.drafts.of("a1")[MOMENT].text == "7"
    assert "Last backed up" in words(examiner.get(""))
    upkeep.keep_backups(room.state, office.path, 1, print, Turns(list))
    assert "no backup was made" in words(examiner.get(""))


def test_a_backup_that_is_being_served_is_not_rotated_away(room, office):
    room.save({MOMENT: "7"})
    home = office.root / "copies" / room.sitting.id
    served = back_up(room.sitting, home / "2020-01-01T00-00-00Z").folder
    for day in range(2, 8):
        (home / f"2020-01-0{day}T00-00-00Z").mkdir()
    with Sitting.open(served) as sitting:
        back_up_in_rotation(sitting, home.parent)
    with Sitting.open(served) as sitting:
        assert sitting.drafts.of("a1")[MOMENT].text == "7"


def upload(room, content, candidate="a1"):
    file = {"photograph": (io.BytesIO(content), "any.jpg")}
    return room.client.post(f"{room.link(candidate)}/photograph", data=file, headers=JSON)


def test_a_photograph_is_turned_shrunk_stripped_and_reaches_review(room, examiner):
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x013B: "Sample Owner"})  # taken sideways, and by whom
    line = upload(room, picture((3000, 1500), exif=exif)).json["line"]
    room.submit({MEANING: ["", line]})
    assert room.submitted() == [{MEANING: line}]
    address = examiner.get("/review").text.split('<img src="')[1].split('"')[0].replace("&amp;", "&")
    shown = examiner.client.get(address).data
    assert (Image.open(io.BytesIO(shown)).size, b"Sample Owner" in shown) == ((1000, 2000), False)
    assert room.client.get(f"{room.link()}/photograph/{line[12:-1]}").data == shown


def test_feedback_prints_a_photograph_after_its_words(room):
    line = upload(room, picture((600, 400))).json["line"]
    room.submit({MEANING: ["See my sketch.", line]})
    document = feedback_of(room.sitting, CLASS[0])
    [photograph] = (block for block in document.walk() if isinstance(block, PrintedImage))
    assert photograph.width / photograph.height == pytest.approx(1.5)
    text = " ".join(page_texts(to_pdf(document)))
    assert "See my sketch." in text and "[Photograph" not in text


def test_what_is_no_photograph_or_too_much_is_refused(room, office, monkeypatch):
    for bad in (b"<svg/>", picture(kind="GIF"), picture((600, 400))[:900]):
        assert "not a whole JPEG" in upload(room, bad).json["error"]
    assert "over 15 MB" in upload(room, bytes(15_000_001)).json["error"]
    monkeypatch.setattr(attachments, "_MOST_PIXELS", 3000)
    monkeypatch.setattr(attachments, "_MOST_EACH", 1)
    assert "megapixels" in upload(room, picture((60, 60), "PNG")).json["error"]
    assert [upload(room, picture()).status_code for _ in range(2)] == [200, 400]
    office.issue(bottom=times(closes=-1))
    assert upload(room, picture(), "a2").status_code == 403
    assert len(list((office.folder / "photographs").iterdir())) == 1


def test_answers_on_paper_reach_review_one_by_one(room, examiner):
    for candidate in ("a1", "a2"):
        room.submit({MEANING: ["", "[On paper]"]}, candidate)
    examiner.post("/review", **form_of(examiner.get("/review"), CASE), give="3")
    assert [(x.total, x.pending) for x in room.state.marks.current().candidates[:2]] == [(3, 0), (0, 3)]

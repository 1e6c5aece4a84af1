from datetime import UTC, datetime, timedelta
from threading import Event, Thread

import pytest
from tests.cli.desk import RIGHT, WORDY
from tests.web.samples import Examiner, words

from cribwright.errors import CribwrightError
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.lti import services, totals
from cribwright.exchange.lti.students import match_by_hand
from cribwright.marker.sitting.mark_sitting import mark_sitting
from cribwright.web.lti import sending

# Of 10 marks, RIGHT earns 7 and this 2.
FIRST_ONLY = ["100", "", "", "", ""]


@pytest.fixture
def marked(course):
    course.run("roster")
    course.desk.mark(a1=RIGHT, a2=FIRST_ONLY)
    return course


def send_due(course):
    """As a server would that had only just been started."""
    with Sitting.open(course.desk.folder) as sitting:
        return totals.send_totals(sitting, mark_sitting(sitting))


def test_the_release_sends_the_totals_and_a_change_is_sent_again(marked):
    platform = marked.platform
    with pytest.raises(CribwrightError, match="only once released"):
        marked.run("send")
    assert platform.scores == []
    assert "Sent 2 totals" in marked.desk.run("release")
    assert platform.gradebook() == {"1": (7, 10), "2": (2, 10)}
    first = platform.scores[0]
    assert (first["activityProgress"], first["gradingProgress"]) == ("Completed", "FullyGraded")
    handed_in = datetime.fromisoformat(first["submission"]["submittedAt"])
    assert abs(handed_in - marked.sitting.submissions.of("a1")[0].at) < timedelta(seconds=0.01)

    for marks in (0.5, 1):  # within the same second
        marked.desk.run("override", "a2", "Q2(b)", marks)
    assert [x["scoreGiven"] for x in platform.scores] == [7, 2, 2.5, 3]
    marked.desk.run("release", "--undo")
    marked.desk.run("override", "a2", "Q2(b)", 0)
    assert platform.gradebook()["2"] == (3, 10)
    marked.desk.run("release")
    assert platform.gradebook()["2"] == (2, 10)
    assert "Sent 0 totals" in marked.run("send")
    assert "Sent 2 totals" in marked.run("send", "--all")


def test_a_pending_or_unmatched_total_is_held_back_until_it_is_settled(course):
    course.launch("1")
    course.desk.mark(a1=WORDY, a2=RIGHT)
    told = course.desk.run("release")
    assert "some marks are pending: a1." in told
    assert "`cribwright lti roster`: a2." in told
    assert course.platform.scores == []
    course.desk.run("override", "a1", "Q1(b)", 3)
    course.run("roster")
    assert course.platform.gradebook() == {"1": (5, 10), "2": (7, 10)}


def test_a_refused_total_is_shown_and_retried_and_stops_no_other(marked, monkeypatch):
    marked.platform.refused = {"1"}
    assert "to be tried again: a1. The platform refused (403" in marked.desk.run("release")
    assert marked.platform.gradebook() == {"2": (2, 10)}
    examiner = Examiner(marked.room)
    assert "Platform 1" in words(examiner.get(""))
    assert "7/10 Failed The platform refused (403" in words(examiner.get("/platform"))
    with pytest.raises(CribwrightError, match="Not every total was sent"):
        marked.run("send")

    marked.platform.refused = set()
    assert send_due(marked) == 0

    class Later(datetime):
        @classmethod
        def now(cls, zone):
            return datetime.now(UTC) + timedelta(minutes=2)

    monkeypatch.setattr(totals, "datetime", Later)
    assert send_due(marked) == 1
    assert marked.platform.gradebook()["1"] == (7, 10)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (("Down", 503), "refused (503"),
        (("", 302, {"Location": "/sign-in"}), "redirected"),
        (("<html>Sign in</html>", 200), "not what LTI specifies"),
        ("nothing", "did not answer in time"),
    ],
)
def test_nothing_is_lost_while_the_platform_is_out_of_order(marked, monkeypatch, answer, message):
    marked.platform.answer = answer
    with monkeypatch.context() as patch:
        patch.setattr(services, "TIMEOUT", (5, 0.05 if answer == "nothing" else 20))
        assert message in marked.desk.run("release")
    assert marked.platform.requests.count("/columns/exam/scores") <= 1
    marked.platform.answer = None
    marked.run("send")
    assert marked.platform.gradebook() == {"1": (7, 10), "2": (2, 10)}


def test_a_total_whose_sending_was_cut_short_is_sent_again(marked, monkeypatch):
    def killed(*_):
        raise SystemExit

    with monkeypatch.context() as patch:
        patch.setattr(services.Services, "put_total", killed)
        marked.desk.run("release")
    assert "Still to send: a1, a2" in marked.run("status")
    assert "Sent 2 totals" in marked.run("send")


def test_a_platform_that_has_another_key_says_so(marked):
    marked.platform.get_registration().set_tool_key_set(marked.platform.get_jwks())
    assert "gave no access token" in marked.desk.run("release")


def test_mending_a_match_moves_the_grade(marked):
    marked.platform.enrol("5")
    marked.run("roster")
    marked.desk.run("release")
    marked.run("match", "2", "--undo")
    marked.run("match", "5", "a2")
    assert marked.platform.gradebook() == {"1": (7, 10), "5": (2, 10)}
    assert "Sent 0 totals" in marked.run("send")


@pytest.mark.parametrize("steps", [[("1", "007")], [("1", "--undo"), ("1", "007")]])
def test_another_candidates_grade_is_cleared_though_the_right_one_is_pending(marked, steps):
    marked.desk.mark(**{"007": WORDY})
    marked.desk.run("release")
    marked.platform.answer = "Down", 503
    for step in steps:
        marked.run("match", *step)
    marked.platform.answer = None
    assert "some marks are pending: 007." in marked.run("send")
    assert marked.platform.gradebook() == {"2": (2, 10)}
    marked.desk.run("override", "007", "Q1(b)", 3)
    assert marked.platform.gradebook() == {"1": (5, 10), "2": (2, 10)}


def test_a_match_undone_while_its_total_is_on_the_way_is_still_cleared(marked, monkeypatch):
    put_total = services.Services.put_total

    def overtaken(self, user, *rest):
        put_total(self, user, *rest)
        match_by_hand(marked.sitting, user, None)

    with monkeypatch.context() as patch:
        patch.setattr(services.Services, "put_total", overtaken)
        marked.desk.run("release")
    send_due(marked)
    assert marked.platform.gradebook() == {}


def test_an_activity_with_no_column_is_given_one_and_every_total(marked):
    marked.desk.run("release")
    marked.platform.has_column = False
    marked.launch("9", "course-1/other")
    marked.run("link", 2)
    marked.desk.run("override", "a2", "Q2(b)", 1)
    assert marked.platform.gradebook("made") == {"1": (7, 10), "2": (3, 10)}
    assert [(x["label"], x["scoreMaximum"]) for x in marked.platform.columns] == [("Statics", 10)]


def test_the_server_sends_what_is_released_or_changed_in_the_browser(marked, monkeypatch):
    monkeypatch.setattr(sending, "_LOOK_EVERY", 0.02)
    stop, examiner = Event(), Examiner(marked.room)
    thread = Thread(target=sending.keep_sending, args=(marked.room.state, stop))
    thread.start()

    def arrives(gradebook):
        return any(stop.wait(0.02) or marked.platform.gradebook() == gradebook for _ in range(1000))

    try:
        examiner.post("/results", do="release")
        assert arrives({"1": (7, 10), "2": (2, 10)})
        examiner.post("/platform", do="unmatch", user="2")
        assert arrives({"1": (7, 10)})
    finally:
        stop.set()
        thread.join()

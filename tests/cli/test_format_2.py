"""A sitting stored in format 2, which every release must open whole. Its answers and scan are simulated."""

import io
import shutil
from datetime import UTC, datetime
from pathlib import Path

import pytest
from PIL import Image
from tests.cli.test_format_1 import text_of
from tests.web.samples import Room, words

from cribwright.exam.attachments import attached, photograph_path
from cribwright.exam.issue.deadlines import closing
from cribwright.exam.scans.confirmations import audit_outcome
from cribwright.exam.scans.images import answer_images
from cribwright.exchange.lti.activities import linked_activity
from cribwright.exchange.lti.students import all_students
from cribwright.exchange.lti.totals import standings
from cribwright.exchange.tabular.csv_writer import unguard
from cribwright.marker.review.second_marking import pairs
from cribwright.marker.sitting.mark_sitting import mark_sitting
from cribwright.render.documents.from_sitting import crib_of
from cribwright.render.output.print_sitting import write_document

STORED = Path(__file__).parents[1] / "data" / "sitting-v2"

# Every paper has R = 3 Ω, X = 4 Ω, V = 10 V, k = 400 N/m and m = 4 kg. Its five shafts have a mean of
# 20.2 mm, and their squared deviations add up to 0.1 mm². Boxes that are not listed are blank.
BY_HAND = {
    "001": [  # from the browser, in extra time
        ("Q1(a).1", "3+4j", "correct", "2"),
        ("Q1(a).2", "2∠-53.1°", "correct", "2"),  # 10 V over 5∠53.1° Ω
        ("Q1(a).3", "413.1", "correct", "1"),  # a whole turn more than 53.1°
        ("Q1(a).4", "R - j/(omega*C)", "correct", "1"),
        ("Q1(b).1", "[800 -400; -400 400]", "correct", "2"),
        ("Q1(b).2", "(3, 4)", "correct", "1"),  # three times (1, X/R)
        ("Q1(b).3", "(4, -8)", "incorrect", "1"),  # not (-4, 8), but overridden after a query
        ("Q1(c).1", "30, 10", "correct", "2"),  # √(400/4) and three times that
        ("Q1(c).2", "20", "correct", "1"),
        ("Q1(c).3", "4 < M < 16", "correct", "2"),
        ("Q1(c).4", "W < 5", "correct", "1"),
        ("Q1(d).1", "m*a + k*x = 0", "correct", "2"),
        ("Q1(d).2", "-k*x/m", "correct", "1"),
        ("Q1(d).3", "C*sin(10*t) + D*cos(10*t)", "correct", "2"),
        ("Q1(d).4", "200*x^2 + c", "correct", "1"),
        ("Q1(e).1", "linear", "incorrect", "1"),  # one of the two right ticks
        ("Q1(e).2", "sinusoidal", "correct", "1"),
        ("Q2(a).1", "0.158", "correct", "2"),  # √(0.1/4)
        ("Q2(a).2", "2.83", "correct", "2"),  # 0.2 √5 / 0.158
        ("Q2(a).3", "yes", "correct", "1"),  # the table has 2.776
        ("Q2(b)", "", "incorrect", "1.5"),  # a photograph: a point of 2, less a deduction of 0.5
    ],
    "002": [  # from the one page that was scanned
        ("Q1(c).2", "20", "correct", "1"),
        ("Q2(a).1", "0.141", "incorrect", "0"),  # √(0.1/5)
        ("Q2(a).2", "3.17", "carried", "2"),  # 0.2 √5 / 0.141
        ("Q2(a).3", "yes", "correct", "1"),
        ("Q2(b)", "", "review", "0"),  # its page is missing, so 3 marks wait
    ],
    "003": [  # from a sheet, on which it had the id 004
        ("Q1(a).1", "3-4j", "incorrect", "1"),  # a declared mistake with a part mark
        ("Q1(a).2", "2∠53.1°", "carried", "2"),
        ("Q1(d).1", "m*a = k*x", "incorrect", "1"),  # another
    ],
}


@pytest.fixture
def old(desk):
    shutil.copytree(STORED, desk.folder)
    room = Room(desk)
    with room.sitting:
        yield room


def test_it_is_marked_as_by_hand_and_as_it_was_released(old, desk):
    assert "This version of Cribwright changes" not in desk.run("mark")
    rows = [x for x in desk.rows("verdicts.csv") if x["verdict"] != "blank"]
    for who, boxes in BY_HAND.items():
        theirs = [(x, attached(unguard(x["typed"])).words) for x in rows if x["candidate"] == who]
        assert [(x["box"], typed, x["verdict"], x["marks"]) for x, typed in theirs] == boxes
    assert desk.totals() == {"001": ("30.5", "0"), "002": ("4", "3"), "003": ("4", "0"), "004": ("", "0")}


def test_it_holds_its_times_markers_and_grades(old):
    sitting, team = old.sitting, old.state.team
    assert set(sitting.marks_given.all()) >= set(BY_HAND)
    assert closing(sitting, "001") == datetime(2025, 5, 12, 11, 15, tzinfo=UTC)
    assert [(x.name, bool(x.token), x.questions) for x in team.markers()] == [
        ("Sample Marker A", True, (2,)),
        ("Sample Marker B", False, ()),
    ]
    assert (team.is_anonymous, team.second_marking) == (True, 10)
    results = mark_sitting(sitting)
    assert [(x.first, x.second) for x in pairs(results, sitting.decisions.all())] == [(1.5, 3)]
    assert linked_activity(sitting).course_title == "Sample Course"
    assert [x.candidate for x in all_students(sitting)] == ["001", None]
    assert standings(sitting, results)[0].state == "sent"


def test_it_holds_its_photograph_and_its_scan(old):
    [name] = attached(old.sitting.submissions.of("001")[0].answers["Q2(b)"]).photographs
    with Image.open(photograph_path(old.sitting, name)) as photograph:
        assert photograph.size == (160, 100)
    crop, _ = answer_images(old.sitting, "002", "Q2(a).1")
    assert Image.open(io.BytesIO(crop.read())).getextrema()[0] < 64
    assert audit_outcome(old.sitting) == (1, 0)
    assert old.client.get(f"{old.link('002')}/script.pdf").data.startswith(b"%PDF")


def test_a_link_shows_the_results_and_the_answered_query(old):
    page = words(old.open("001"))
    expected = ["30.5 out of 34", "The axes have no labels (−0.5)", "The examiner: That is worth a mark."]
    assert [text for text in expected if text not in page] == []


def test_its_documents_are_printed_from_the_stored_problems(old, desk):
    write_document(crib_of(old.sitting, old.sitting.roster.get("003")), crib := desk.root / "crib.pdf")
    assert [text for text in ("A shaft.", "20.3", "0.1581", "2.828") if text not in text_of(crib)] == []
    desk.run("report", "--jobs", 1)
    assert "Sample Marker B: 3" in text_of(desk.folder / "report.pdf")
    assert "30.5 out of 34" in text_of(desk.folder / "feedback" / "001.pdf")

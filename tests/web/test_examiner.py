import csv
import io

import pytest
from lxml import html
from openpyxl import load_workbook
from tests.web.samples import CASE, JSON, MEANING, MOMENT, form_of, right_answers, times, words

from cribwright.marker.review.record_decisions import override
from cribwright.marker.sitting.mark_sitting import mark_sitting


def totals(examiner):
    rows = csv.DictReader(io.StringIO(examiner.get("/download/marks.csv").data.decode("utf-8-sig")))
    return {row["candidate"]: float(row["total"] or 0) for row in rows}


def test_the_class_page_shows_who_has_submitted_and_who_is_writing(room, examiner):
    room.submit(right_answers(room.sitting, "a1"))
    room.save({MOMENT: "1"}, "a2")
    rows = [
        " ".join(x.text_content().split()) for x in html.fromstring(examiner.get("").text).xpath("//tbody/tr")
    ]
    assert ["Submitted" in rows[0], "7/10" in rows[0], "1 saved" in rows[1], "Nothing yet" in rows[2]] == [
        True
    ] * 4


def test_an_upload_shows_its_notices_and_counts_once(room, examiner):
    sheet = f"candidate,{MOMENT}\na1,{right_answers(room.sitting, 'a1')[MOMENT]}\nstranger,5\n".encode()
    for _ in range(2):
        assert "stranger" in words(examiner.post("/upload", sheets=(io.BytesIO(sheet), "a.csv")))
    assert [x.source for x in room.sitting.submissions.of("a1")] == ["a.csv"]
    assert totals(examiner)["a1"] == 2


@pytest.mark.parametrize(("content", "fault"), [(b"", "is empty"), (b"PK\x03\x04\x00\x00", "bad.xlsx")])
def test_a_bad_upload_is_explained(room, examiner, content, fault):
    assert fault in words(examiner.post("/upload", sheets=(io.BytesIO(content), "bad.xlsx")))
    assert room.sitting.submissions.all() == {}


def test_one_decision_settles_identical_cases_with_new_lines_in_them(room, examiner):
    for candidate, text in (("a1", "It\r\n'turns'."), ("a2", "It\r\n'turns'."), ("a3", "No idea")):
        room.submit({MEANING: text}, candidate)
    queue = examiner.get("/review")
    assert "2 identical answers" in words(queue)
    assert "Say what a moment is." in words(queue)
    left = examiner.post("/review", **form_of(queue, CASE), points="0")
    assert totals(examiner) == {"a1": 3, "a2": 3, "a3": 0}
    assert {x.by for x in room.sitting.decisions.all()} == {"Sample Examiner"}
    assert "Nothing waits" in words(examiner.post("/review", **form_of(left, CASE), give="0"))


@pytest.mark.parametrize(
    "given", [{}, {"marks": "4"}, {"marks": "nan"}, {"marks": "-1"}, {"points": "7"}, {"typed": "{"}]
)
def test_a_decision_that_makes_no_sense_is_refused(room, examiner, given):
    room.submit({MEANING: "It turns."})
    form = form_of(examiner.get("/review"), CASE) | given
    response = examiner.client.post("/examiner/review", data=form, headers=JSON)
    assert (response.status_code, bool(response.json["error"])) == (400, True)
    assert room.sitting.decisions.all() == []


def test_override_and_void_can_be_undone(room, examiner):
    room.submit({MOMENT: "0.001"})
    assert "1.5 out of 10" in words(examiner.post("/candidate?id=a1", label=MOMENT, marks="1,5"))
    assert "0 out of 10" in words(examiner.post("/candidate?id=a1", label=MOMENT, do="clear"))
    assert f"Mark {MOMENT} again" in words(examiner.post("/void", label=MOMENT, problem="lever"))
    assert totals(examiner)["a1"] == 2
    examiner.post("/void", label=MOMENT, problem="lever", do="restore")
    assert totals(examiner)["a1"] == 0


def test_the_kept_marks_follow_changes_made_elsewhere(room, office):
    changes = [
        lambda: room.submit({MOMENT: right_answers(room.sitting, "a1")[MOMENT]}),
        lambda: override(room.sitting, "a2", MOMENT, 1),
        lambda: office.issue(bottom="[marking]\nunit_required = true"),
    ]
    for change in changes:
        before = room.state.marks.current()
        change()
        assert (
            before.candidates
            != room.state.marks.current().candidates
            == mark_sitting(room.sitting).candidates
        )


def test_results_cannot_be_released_while_anybody_may_write(room, office, examiner):
    office.issue(bottom=times(closes=-1, more="extra_minutes = { a2 = 25 }"))
    assert "Candidates may answer until" in words(examiner.post("/results", do="release"))
    assert not room.sitting.decisions.released()


@pytest.mark.parametrize("action", ["hand-in", "release"])
def test_with_no_closing_time_the_examiner_hands_in_saved_answers(room, examiner, action):
    room.save({MOMENT: right_answers(room.sitting, "a1")[MOMENT]})
    assert totals(examiner)["a1"] == 0
    assert "handed in for: a1" in words(examiner.post("/results", do=action))
    assert totals(examiner)["a1"] == 2


def test_the_review_sheet_can_be_downloaded_filled_and_uploaded(room, examiner):
    room.submit({MEANING: "It turns."})
    book = load_workbook(io.BytesIO(examiner.get("/download/review.xlsx").data))
    heading = next(cell for row in book.active for cell in row if str(cell.value).lower() == "marks")
    book.active.cell(heading.row + 1, heading.column, 2)
    book.save(filled := io.BytesIO())
    examiner.post("/upload", sheets=(io.BytesIO(filled.getvalue()), "review.xlsx"))
    assert mark_sitting(room.sitting).candidates[0].total == 2


def test_more_time_after_a_release_is_warned_of(office, examiner):
    office.issue(bottom=times(closes=-1))
    assert "Candidates can see their marks" in words(examiner.post("/results", do="release"))
    office.issue(bottom=times(closes=-1, more="extra_minutes = { a2 = 25 }"))
    assert "may have seen their crib" in words(examiner.get(""))


def test_downloads_and_the_report(room, examiner):
    assert examiner.get("/report").status_code == 200
    room.submit(right_answers(room.sitting, "a1"))
    assert MOMENT in words(examiner.get("/report"))
    assert examiner.get("/download/report.pdf").data.startswith(b"%PDF")
    assert examiner.get("/download/marks.xlsx").data.startswith(b"PK")
    assert f"a1,{MOMENT}," in examiner.get("/download/verdicts.csv").text
    assert (
        f"a2,Sample Candidate 02,,http://localhost{room.link('a2')}"
        in examiner.get("/download/links.csv").text
    )

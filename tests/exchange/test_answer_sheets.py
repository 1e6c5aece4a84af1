from datetime import UTC, datetime

import pytest
from tests.exchange.sample_sheets import CLASS, said, saved, text_file, workbook_of

from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exchange.inbound.answer_sheets import Attempt, read_answers
from cribwright.exchange.inbound.box_labels import BoxLabels
from cribwright.exchange.tabular.csv_writer import csv_bytes

LABELS = ["Q1(a)", "Q1(b).1", "Q1(b).2", "Q1(c)(i).2", "Q2", "Q3.1", "Q11(a)", "Q31"]


def read(text, candidates=CLASS, labels=("Q1(a)", "Q2")):
    return read_answers(text_file(text), candidates, labels)


def answers(attempts):
    return [(attempt.candidate, attempt.answers) for attempt in attempts]


@pytest.mark.parametrize(
    ("label", "headings"),
    [
        (
            "Q1(a)",
            ["q1a", "1A", "Q1（a）", "Question 1 (a)", "Q1 part a", "Q1(a) F (N)", "Q1(a) (V)", "1a) Force"],
        ),
        ("Q1(b).1", ["Q1(b).1 Peak pressure (MPa)", "Q1_b_1", "q1 b 1 - pressure"]),
        ("Q1(c)(i).2", ["q1 c i 2", "1(c)(i).2", "Q1ci2"]),
        ("Q2", ["2", "Q2. Explain why", "Q2 A shaft turns"]),
        ("Q3.1", ["3.1", "q3 1"]),
        ("Q31", ["q31"]),
        ("Q11(a)", ["11a"]),
        (
            None,
            ["Q1", "Q1(b)", "Q1(b).12", "Q1(a)(ii)", "Q1(a) (ii)", "Q1(a).2", "Q2(a)", "q2 b", "Q2.1", "Q21"],
        ),
        (None, ["Q1 A shaft turns", "Q1(b) 2 gears mesh", "2. Your name", "Q1(a) marks", "Q1(a) [Score]"]),
    ],
)
def test_headings(label, headings):
    found = {heading: BoxLabels(LABELS).matches(heading) for heading in headings}
    assert found == dict.fromkeys(headings, (label,) if label else ())


@pytest.mark.parametrize(
    ("text", "labels", "message"),
    [
        ("candidate,q1ii\n", ["Q1(ii)", "Q1(i)(i)"], "could mean"),
        ("candidate,Q2,q2 unit\n", ["Q2"], "columns B and C both stand for Q2"),
        ("who,Q2\n", ["Q2"], "no header was found"),
        ("candidate,Q2,Timestamp\n00123,1,3/4/2026\n00123,2,4/3/2026\n", ["Q2"], "day or the month first"),
    ],
)
def test_refusals(text, labels, message):
    with pytest.raises(InputError, match=message):
        read(text, labels=labels)


def test_a_clean_sheet_has_no_notices():
    sheet = read("candidate,Q1(a),Q2\n00123,47.3 kN,\n", CLASS[:1])
    assert (sheet.attempts, sheet.notices) == (
        (Attempt("00123", {"Q1(a)": "47.3 kN", "Q2": ""}, None, 2),),
        (),
    )


def test_all_that_does_not_fit_is_reported():
    sheet = read("candidate,Q1(a),Q9\n00123,1,x\n999,2,x\n,3,x\n00124,,\n00123,4,x\n")
    assert answers(sheet.attempts) == [("00123", {"Q1(a)": "1"}), ("00123", {"Q1(a)": "4"})]
    assert answers(sheet.unmatched) == [("999", {"Q1(a)": "2"}), ("", {"Q1(a)": "3"})]
    assert sheet.absent == ("00124", "ab125")
    for notice in (
        "were not read: 'Q9'",
        "no column for Q2",
        "row 3: '999' is not on the roster",
        "row 4: no candidate is named",
        "00123 has 2 submissions; from the earliest, they are in rows 2, 6",
        "no answers from 00124, ab125",
    ):
        assert notice in said(sheet)


@pytest.mark.parametrize(
    ("written", "candidate"),
    [
        *((text, "00123") for text in ("123", "123.0", "'00123", "００１２３", "SZ1@example.org", "sz1")),
        *((text, "ab125") for text in ("AB125", "ab 125", "ab125@example.org")),
    ],
)
def test_inexact_ids_are_matched_and_reported(written, candidate):
    sheet = read(f"candidate,Q2\n{written},1\n")
    assert answers(sheet.attempts) == [(candidate, {"Q2": "1"})]
    assert f"'{written}' as {candidate} (row 2)" in said(sheet)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("candidate,Q2\n123,1\n", "'123' fits 00123 and 0123"),
        ("candidate,email,Q2\n00124,sz1@example.org,1\n", "fits 00124 but 'sz1@example.org' fits 00123"),
        ("candidate,name,Q2\n00123,Sample Two,1\n", "fits 00123 but 'Sample Two' fits 00124"),
        ("candidate,name,Q2\n777,Sample Two,1\n", "Is it 00124"),
    ],
)
def test_a_doubtful_row_goes_to_nobody(text, doubt):
    sheet = read(text, [*CLASS, Candidate("0123")])
    assert (sheet.attempts, len(sheet.unmatched)) == ((), 1)
    assert doubt in said(sheet)


def test_spare_papers():
    candidates = [Candidate("w1", paper="SPARE-01"), Candidate("SPARE-02", spare=True)]
    sheet = read("candidate,Q2\nSPARE-01,1\n", candidates)
    assert (answers(sheet.attempts), sheet.absent) == ([("w1", {"Q2": "1"})], ())


def test_the_key_file_reads_back():
    header = ["candidate", "box", "problem", "name", "kind", "answer", "unit", "marks"]
    rows = [
        ["-x", "Q1", "p", "n", "choice", "no", "", 2],
        ["-x", "Q2", "p", "m", "numeric", "-63.8 MPa", "MPa", 1],
    ]
    sheet = read(csv_bytes(header, rows).decode(), [Candidate("-x")], ["Q1", "Q2"])
    assert (answers(sheet.attempts), sheet.notices) == ([("-x", {"Q1": "no", "Q2": "-63.8 MPa"})], ())


def test_one_answer_a_row():
    sheet = read(
        "ID,Question,Part,Answer,Unit\n00123,1,a,4.7,kN\n00124,2,,5,\n00123,2,,x,\n00123,1,a,47,kN\n00124,7,,1,\n"
    )
    assert answers(sheet.attempts) == [
        ("00123", {"Q1(a)": "4.7 kN", "Q2": "x"}),
        ("00123", {"Q1(a)": "47 kN", "Q2": "x"}),
        ("00124", {"Q2": "5"}),
    ]
    assert "row 6: '7' is not a box of this exam" in said(sheet)


def test_microsoft_forms_id_counts_responses():
    start, end = datetime(2026, 3, 4, 10), datetime(2026, 3, 4, 11)
    header = ["ID", "Start time", "Completion time", "Email", "Name", "Total points", "Your candidate number"]
    header += [
        "Points - Your candidate number",
        "Q2 Force (kN)",
        "Points - Q2 Force (kN)",
        "Feedback - Q2 Force",
    ]
    rows = [
        [1, start, end, "anonymous", None, 0, 2, 0, "4.7", 0],
        [2, start, end, "anonymous", None, 0, 1, 0, "5"],
    ]
    sheet = read_answers(saved(workbook_of(Form=[header, *rows])), [Candidate("1"), Candidate("2")], ["Q2"])
    assert sheet.attempts == (
        Attempt("2", {"Q2": "4.7"}, end.replace(tzinfo=UTC), 2),
        Attempt("1", {"Q2": "5"}, end.replace(tzinfo=UTC), 3),
    )
    assert sheet.notices == ()


@pytest.mark.parametrize(
    ("later", "earlier", "recorded"),
    [
        ("2026/03/04 1:05:00 PM GMT+1", "2026/03/04 12:30:00 PM GMT+1", datetime(2026, 3, 4, 12, 5)),
        ("2026-03-04T13:05:00Z", "2026-03-04T13:30:00+01:00", datetime(2026, 3, 4, 13, 5)),
        ("02/04/2026 09:00:00", "14/03/2026 10:00:00", datetime(2026, 4, 2, 9)),
        ("4/2/26 9:00", "3/14/26 10:00", datetime(2026, 4, 2, 9)),
        ("02.04.2026 09:00", "04.03.2026 10:00", datetime(2026, 4, 2, 9)),
        ("2 April 2026 9:00 am", "Mar 4 2026 10:00", datetime(2026, 4, 2, 9)),
        ("11/1/2026 1:10:00 AM EST", "11/1/2026 1:50:00 AM EDT", None),
        ("2026-11-01 1:10 AM EST", "2026-11-01 1:50 AM EDT", datetime(2026, 11, 1, 6, 10)),
        ("2026-10-25 02:10 CET", "2026-10-25 02:50 CEST", datetime(2026, 10, 25, 1, 10)),
        ("14/3/2026 1:05:00 p. m.", "14/3/2026 11:00:00 a. m.", datetime(2026, 3, 14, 13, 5)),
        ("14/3/2026 1:05 p.\xa0m.", "14/3/2026 12:30\u202fPM", datetime(2026, 3, 14, 13, 5)),
        ("2026/3/14 下午1:05:00", "2026/3/14 11:00:00 午前", datetime(2026, 3, 14, 13, 5)),
        ("14.03.2026 13:05 Uhr", "14.03.2026 9:05 Uhr", datetime(2026, 3, 14, 13, 5)),
        ("46023.5", "46023.25", datetime(2026, 1, 1, 12)),
        ("03/04/2026 11:00", "03/04/2026 10:00", None),
    ],
)
def test_google_forms_attempts_are_in_order_of_time(later, earlier, recorded):
    sheet = read(
        "Timestamp,Username,Total score,Q2 Force,Q2 Force [Score],Q2 Force [Feedback]\n"
        f"{later},sz1@example.org,0,second,0,\n{earlier},sz1@example.org,0,first,0,\n"
    )
    assert [attempt.answers["Q2"] for attempt in sheet.attempts] == ["first", "second"]
    assert sheet.attempts[-1].submitted == (recorded and recorded.replace(tzinfo=UTC))


def test_an_unreadable_time_leaves_the_order_of_rows():
    sheet = read("candidate,Q2,Timestamp\n00123,1,2026-03-04 10:00\n00123,2,after lunch\n")
    assert [attempt.row for attempt in sheet.attempts] == [2, 3]
    assert "row 3: the time ('after lunch') cannot be read" in said(sheet)

"""Files that LibreOffice Calc 7.4 saved, after a script typed into its window through the keyboard."""

from pathlib import Path

import pytest
from tests.cli.desk import WORDY, Desk
from tests.exchange.sample_sheets import CLASS, said, saved, table_of, text_file, workbook_of

from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exchange.inbound.answer_sheets import read_answers
from cribwright.exchange.outbound.gradebooks import fill_gradebook
from cribwright.exchange.outbound.review_sheet import Entry, entries, read_review
from cribwright.exchange.tabular.xlsx_writer import Sheet, xlsx_bytes

FOLDER = Path(__file__).parents[1] / "data" / "saved-by-calc"
# What was typed, with commas for points in the German locale.
TYPED = {
    "Q1(b).1": "6.13949e3",
    "Q1(b).3": "21.2",
    "Q1(c)(i)": "12:30",
    "Q2(b).1": "78.9%",
    "Q2(b).3": "25:1",
    "Q3(a).2": "-x1",
    "Q3(a).3": "3/8",
    "Q3(b)(i).1": "-0.95/(alpha+0.05)",
    "Q3(b)(i).2": "-1.95^2",
    "Q3(b)(ii).3": "-R1/R2",
    "Q3(b)(ii).4": "=-SUM(0.4;0.07)",
}


def answers_in(name):
    sheet = read_answers(FOLDER / name, [Candidate("007", "Sample Candidate 07")], list(TYPED))
    (attempt,) = sheet.attempts
    assert attempt.candidate == "007"
    return {TYPED[label]: text for label, text in attempt.answers.items()}, said(sheet)


@pytest.mark.parametrize("name", ["en-GB.xlsx", "en-GB.xls", "en-GB.ods", "de-DE.ods"])
def test_a_workbook_keeps_every_figure(name):
    read, _ = answers_in(f"answers-{name}")
    assert [read[x] for x in ("6.13949e3", "21.2", "78.9%", "25:1", "=-SUM(0.4;0.07)")] == (
        ["6139.49", "21.2", "78.9%", "25:01:00", "-0.47"]
    )


@pytest.mark.parametrize("name", ["en-GB.xlsx", "en-GB.ods", "de-DE.ods"])
def test_an_answer_that_became_a_formula_is_read_as_typed(name):
    read, notices = answers_in(f"answers-{name}")
    assert [read[x] for x in ("-1.95^2", "-R1/R2", "-x1")] == ["-1.95^2", "-R1/R2", "-X1"]
    assert read["-0.95/(alpha+0.05)"].replace(",", ".") == "-0.95/(alpha+0.05)"
    assert "check their capitals: T2, AA2." in notices


def test_the_formulae_of_an_xls_file_are_named():
    assert "XLSX or ODS: T2, W2, X2, AA2, AB2." in answers_in("answers-en-GB.xls")[1]


@pytest.mark.parametrize("name", ["en-GB.csv", "en-GB.xlsx", "en-GB.xls", "en-GB.ods"])
def test_dates_and_times_are_named(name):
    read, notices = answers_in(f"answers-{name}")
    assert f"'12:30:00' (row 2, Q1(c)(i)), '25:01:00' (row 2, Q2(b).3), '{read['3/8']}' (row 2" in notices


@pytest.mark.parametrize(("name", "shown"), [("en-GB.csv", "6.14E+03"), ("de-DE.csv", "6,14E+03")])
def test_figures_that_csv_lost_are_named(name, shown):
    assert f"XLSX or ODS instead: '{shown}' (row 2, Q1(b).1)." in answers_in(f"answers-{name}")[1]


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("=-eta/alpha", "-eta/alpha"),
        ("=-k*PI()", "-k*pi"),
        ("=-SQRT(x)/2", "-SQRT(x)/2"),
        ("=-(1+2)^2", "-(1+2)^2"),
        # A calculation stays one, and these have no saved result.
        *((x, x) for x in ("=-2*PI()", "=-2E-3*4", "=-SUM(B1,B2)", "=-Other!A1", "=-$A$1", "=A1-B1")),
    ],
)
def test_only_signed_algebra_is_taken_for_typed_text(formula, text):
    assert table_of(saved(workbook_of(A=[["candidate"], [formula]]))).rows[0].cells == (text,)


def test_a_sorted_and_filtered_review_sheet_keeps_its_hidden_rows():
    found = {(x.candidate, x.label): x for x in entries(read_review(FOLDER / "review-sorted.xlsx"))}
    assert len(found) == 9
    assert [found[who, "Q1(a)"].marks for who in ("007", "008", "009")] == [0.5, 2.5, 3]
    assert found["007", "Q2(a)(i)"].marks == 1.5
    assert found["008", "Q1(a)"].note == "=good, but 1/2 missing"


def entry_of(written, out_of):
    return Entry("", "007", "Q1", "", out_of, written, "", "")


@pytest.mark.parametrize(
    ("written", "out_of", "marks"),
    [("½", "3", 0.5), ("1 ½", "2", 1.5), ("2¾", "4", 2.75), ("1 1/2", "2", 1.5), ("1/2", "2", 1)],
)
def test_fractions_of_a_mark(written, out_of, marks):
    assert entry_of(written, out_of).marks == marks


@pytest.mark.parametrize(
    ("written", "out_of", "cause"),
    [("½", "2", "made of 1/2"), ("¾", "4", "made of 3/4"), ("03/08/26", "8", "is a date")],
)
def test_a_mark_that_a_spreadsheet_may_have_changed_is_not_guessed(written, out_of, cause):
    assert entry_of(written, out_of).marks is None
    assert cause in entry_of(written, out_of).why_no_marks


def test_sorting_without_the_seals_is_named(tmp_path):
    desk = Desk(tmp_path).start()
    desk.mark(a1=WORDY, a2=WORDY)
    first, second = (row | {"marks": "2"} for row in desk.review())
    rows = [second | {"seal": first["seal"]}, first | {"seal": second["seal"]}]
    path = tmp_path / "sorted.xlsx"
    path.write_bytes(xlsx_bytes([Sheet("Review", list(first), [list(row.values()) for row in rows])]))
    with pytest.raises(InputError, match="sorted without the hidden column"):
        desk.run("mark", path)


@pytest.mark.parametrize(("written", "is_named"), [("123", True), ("00123", False)])
def test_a_gradebook_that_lost_its_zeros_is_named(written, is_named):
    file = text_file(
        f"Student,ID,SIS User ID,SIS Login ID,Section,Exam (5)\nSample Zoë,71,{written},sz1,A,\n"
    )
    assert ("leading zeros" in said(fill_gradebook(file, CLASS, {"00123": 5}, 10))) == is_named

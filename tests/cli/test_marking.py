import shutil

import openpyxl
import pytest
from pypdf import PdfReader
from tests.cli.desk import LABELS, RIGHT, WORDY, Desk
from tests.exam.samples import LEVER, POOL

from cribwright.errors import InputError
from cribwright.exam.config.roster import numbered_candidates
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.tabular.csv_writer import write_csv
from cribwright.marker.sitting import mark_sitting

# The moment is doubled in a later box, which therefore follows from it.
CHAINED = f"""{LEVER}
    with w.part("Double it."):
        w.answer(w.step("twice", "T", 2 * M, "N m"), marks=1)
"""


def test_a_sheet_is_marked_and_absentees_have_no_total(desk):
    said = desk.start().mark(a1=RIGHT, a2=["50", "It turns.", "10", "125 mJ", "push"], zz=RIGHT)
    assert desk.totals() == {"a1": ("7", "0"), "a2": ("3", "3"), "a3": ("", "0")}
    assert desk.verdicts("a2") == ["incorrect", "review", "incorrect", "correct", "incorrect"]
    assert "Use the whole arm." in desk.rows("verdicts.csv")[5]["reason"]
    assert "'zz'" in said and "Absent, with no total (1): a3" in said
    assert desk.review("marks.xlsx")[1]["Q2"] == 3


def test_marking_twice_changes_nothing(desk):
    desk.start().mark(a1=RIGHT, a2=WORDY)
    files = sorted(path for path in desk.folder.rglob("*") if path.suffix in (".csv", ".xlsx"))
    before = [path.read_bytes() for path in files], desk.stored()
    assert "0 new submissions; 2 already stored" in desk.mark(a1=RIGHT, a2=WORDY)
    desk.run("mark")
    assert ([path.read_bytes() for path in files], desk.stored()) == before


def test_with_no_file_the_sittings_own_sheet_is_marked(desk):
    assert "no answers yet" in desk.start().run("mark")
    write_csv(desk.folder / "answers.csv", ["candidate", *LABELS], [["a1", *RIGHT]])
    desk.run("mark")
    assert desk.totals()["a1"] == ("7", "0")


def test_the_sittings_own_workbook_is_marked_once_however_it_is_named(desk):
    path = desk.start().folder / "answers.xlsx"
    workbook = openpyxl.Workbook()
    for row in (["candidate", *LABELS], ["a1", *RIGHT]):
        workbook.active.append(row)
    workbook.save(path)
    assert "answers.xlsx holds answers that are not marked, from a1" in desk.mark(a2=RIGHT)
    assert "1 new submission" in desk.run("mark")
    assert "1 already stored" in desk.run("mark", path)
    assert desk.totals()["a1"] == ("7", "0")


def test_one_bad_file_stops_them_all(desk):
    write_csv(desk.root / "good.csv", ["candidate", *LABELS], [["a1", *RIGHT]])
    write_csv(desk.root / "other.csv", ["candidate", *LABELS], [["nobody", *RIGHT]])
    with pytest.raises(InputError, match=r"other\.csv"):
        desk.start().run("mark", desk.root / "good.csv", desk.root / "other.csv")
    assert desk.stored() == (0, 0)


@pytest.mark.parametrize(("rule", "total"), [("first", "2"), ("best", "7"), ("last", "1")])
def test_the_exam_says_which_attempt_counts(desk, rule, total):
    desk.start(bottom=f'[marking]\nattempt = "{rule}"')
    for answers in (["100", "", "", "", ""], RIGHT, ["", "", "-10", "", ""]):
        said = desk.mark(a1=answers)
    assert desk.totals()["a1"] == (total, "0")
    assert f'attempt = "{rule}"' in said


def test_sheets_for_different_questions_add_up(desk):
    desk.start().mark(LABELS[:2], "first.csv", a1=RIGHT[:2])
    desk.mark(LABELS[2:], "second.csv", a1=RIGHT[2:])
    assert desk.totals()["a1"] == ("7", "0")


def test_the_best_questions_count_and_pending_is_what_could_be_gained(desk):
    desk.start("choose = 1").mark(a1=["100", "It turns.", "-10", "0.125", ""], a2=["", "Hm.", *RIGHT[2:]])
    assert desk.totals() == {"a1": ("4", "1"), "a2": ("5", "0"), "a3": ("", "0")}
    desk.run("mark", desk.fill(3, ""))
    assert [desk.rows("marks.csv")[0][x] for x in ("total", "counted", "out_of")] == ["5", "Q1", "5"]


@pytest.mark.parametrize("drop", [(), ("seal",)])
def test_review_marks_are_logged_and_survive_marking_again(desk, drop):
    desk.start().mark(a1=WORDY, a2=WORDY)
    assert desk.review()[0]["mark scheme"] == "[3] A turning effect."
    desk.run("mark", desk.fill("1,5", "", drop=drop), "--by", "AB")
    desk.mark(a1=WORDY, a2=WORDY)
    assert desk.totals() == {"a1": ("3.5", "0"), "a2": ("2", "3"), "a3": ("", "0")}
    assert [row["candidate"] for row in desk.review()] == ["a2"]
    assert "a1  Q1(b)  marks 1.5  for 'It turns things.'  by AB" in desk.run("log")


@pytest.mark.parametrize("bad", [4, -1, "yes", "nan", "2/5", "2026-03-04"])
def test_one_bad_mark_stops_the_whole_review_sheet(desk, bad):
    desk.start().mark(a1=WORDY, a2=WORDY)
    with pytest.raises(InputError, match=r"review\.xlsx, row 3.*from 0 to 3"):
        desk.run("mark", desk.fill(2, bad))
    assert desk.stored()[1] == 0


def test_a_stale_review_sheet_does_not_mark_a_newer_answer(desk):
    desk.start().mark(a1=WORDY)
    old = desk.fill(3, to=desk.root / "filled.xlsx")
    desk.mark(a1=["100", "No idea.", "", "", ""])
    assert "answer has changed" in desk.run("mark", old)
    assert desk.totals()["a1"] == ("2", "3")


def test_the_review_sheet_of_another_sitting_is_refused(desk):
    other = Desk(desk.root / "other").start()
    other.mark(a1=WORDY)
    desk.start().mark(a1=WORDY)
    with pytest.raises(InputError, match="no such answer"):
        desk.run("mark", other.fill(3))


def test_an_old_review_sheet_does_not_undo_a_later_override(desk):
    desk.start().mark(a1=WORDY)
    old = desk.fill(1, to=desk.root / "filled.xlsx")
    desk.run("mark", old)
    desk.run("override", "a1", "1b", 3)
    assert "a later decision stands" in desk.run("mark", old)
    assert desk.totals()["a1"] == ("5", "0")


def test_entries_that_have_not_been_taken_in_are_never_overwritten(desk):
    desk.start().mark(a1=WORDY)
    filled = desk.fill(2).read_bytes()
    (desk.folder / "marks.csv").write_text("my own totals")
    assert "not been taken in" in desk.mark(a2=WORDY)
    assert (desk.folder / "review.xlsx").read_bytes() == filled
    assert len(desk.review("review-2.xlsx")) == 2
    assert (desk.folder / "superseded" / "marks.csv").read_text() == "my own totals"
    desk.run("mark", desk.folder / "review.xlsx")
    assert [row["candidate"] for row in desk.review()] == ["a2"]
    assert not (desk.folder / "review-2.xlsx").exists()


def test_a_note_waits_with_its_row(desk):
    desk.start().mark(a1=WORDY)
    desk.run("mark", desk.fill("", note="Ask a colleague"))
    assert desk.review()[0]["note to candidate"] == "Ask a colleague"


@pytest.mark.parametrize(
    ("first", "marks", "second", "verdict"),
    [
        ("60 or 70", 0, "120", "carried"),
        ("60 or 70", 0, "130", "incorrect"),
        ("100 or 60", 2, "120", "incorrect"),
    ],
)
def test_a_decision_on_an_earlier_box_feeds_follow_through(desk, first, marks, second, verdict):
    (desk.root / "lever.py").write_text(CHAINED)
    desk.start().mark(["Q1(a)", "Q1(c)"], a1=[first, second])
    assert desk.verdicts("a1")[:3] == ["review", "blank", "review"]
    desk.run("mark", desk.fill(marks, ""))
    assert desk.verdicts("a1")[2] == verdict


def test_an_override_stands_until_it_is_withdrawn(desk):
    desk.start().mark(a1=RIGHT)
    assert "Total of a1: 7 -> 5.5" in desk.run("override", "a1", "Q1(a)", 0.5)
    desk.mark(a1=["99.9", *RIGHT[1:]])
    assert desk.totals()["a1"] == ("5.5", "0")
    desk.run("override", "a1", "1a", "--undo")
    assert desk.totals()["a1"] == ("7", "0")
    with pytest.raises(InputError, match="from 0 to 2"):
        desk.run("override", "a1", "1a", 3)


def test_a_voided_box_gives_its_marks_to_everybody_present(desk):
    desk.start().mark(a1=RIGHT, a2=WORDY)
    desk.run("void", "Q1(b)")
    assert desk.totals() == {"a1": ("10", "0"), "a2": ("5", "0"), "a3": ("", "0")}
    desk.run("void", "Q1(b)", "--undo")
    assert desk.totals()["a2"] == ("2", "3")


def test_voiding_in_a_pool_needs_the_problem(desk):
    desk.start(questions=POOL)
    with pytest.raises(InputError, match="--problem"):
        desk.run("void", "Q1(b)")


def test_answers_to_numbers_that_were_reissued_go_to_review(desk):
    desk.issue()
    desk.mark(a1=RIGHT)
    desk.run("override", "a1", "1a", 2)
    desk.issue(seed=2, reissue=True)
    desk.run("mark")
    assert desk.verdicts("a1") == ["review", "blank", "review", "review", "review"]
    desk.run("mark", desk.fill(1, 1, 1, 1))
    assert desk.totals()["a1"] == ("4", "0")


def test_remark_shows_the_changes_and_records_them_only_when_confirmed(desk):
    desk.start().mark(a1=RIGHT, a2=["300", *RIGHT[1:]])
    assert "nothing to change" in desk.run("remark", "--jobs", 1)
    (desk.root / "lever.py").write_text(LEVER.replace('F * a, "N m"', '3 * F * a, "N m"'))
    for reply in ("n\n", ""):
        said = desk.run("remark", "--jobs", 1, reply=reply)
        assert "a1: total 7 -> 5" in said and "a2: total 5 -> 7" in said and "key 100 N m -> 300 N m" in said
    desk.run("mark")
    assert (desk.totals()["a1"], desk.stored()[1]) == (("7", "0"), 0)

    desk.run("remark", "--jobs", 1, reply="y\n")
    assert desk.totals() == {"a1": ("5", "0"), "a2": ("7", "0"), "a3": ("", "0")}
    assert desk.rows("key.csv")[0]["answer"] == "300"
    assert "remark  Q1 lever" in desk.run("log")

    corrected = shutil.move(desk.root / "lever.py", desk.root / "again.py")
    corrected.write_text(LEVER.replace('F * a, "N m"', '7.77 * F * a, "N m"'))
    assert "was not found" in desk.run("remark", "--jobs", 1)
    desk.run("remark", "--problem", corrected, "--yes", "--jobs", 1)
    assert "777" in "".join(page.extract_text() for page in PdfReader(desk.folder / "cribs" / "a1.pdf").pages)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("marks=2", "marks=4", r"changes the answer boxes.*Q1\(a\)"),
        ('F * a, "N m"', 'F * a, "kN m"', "changes the answer boxes"),
        ("F * a, ", 'F * a * w.given("factor", "k", 2), ', "was not issued"),
        ('"lever"', '"crowbar"', "does not use"),
    ],
)
def test_remark_refuses_what_was_not_issued(desk, old, new, cause):
    (desk.root / "new.py").write_text(LEVER.replace(old, new))
    with pytest.raises(InputError, match=cause):
        desk.start().run("remark", "--problem", desk.root / "new.py", "--yes", "--jobs", 1)
    assert desk.stored() == (0, 0)


def test_release_warns_of_pending_marks(desk):
    desk.start().mark(a1=WORDY)
    assert "still pending: a1" in desk.run("release")
    with Sitting.open(desk.folder) as sitting:
        assert sitting.decisions.released()
        desk.run("release", "--undo")
        assert not sitting.decisions.released()


def test_a_gradebook_gets_only_settled_totals(desk):
    desk.start().mark(a1=RIGHT, a2=WORDY)
    top = "Student,ID,SIS User ID,SIS Login ID,Section,Statics (12)\nPoints Possible,,,,,100\n"
    (desk.root / "canvas.csv").write_text(top + "".join(f"Sample,{n},a{n},a{n},A,\n" for n in (1, 2, 3)))
    assert "pending: a2" in desk.run("gradebook", desk.root / "canvas.csv", "-o", desk.folder / "filled.csv")
    assert [row["Statics (12)"] and float(row["Statics (12)"]) for row in desk.rows("filled.csv")] == [
        100,
        70,
        "",
        "",
    ]


def test_results_do_not_depend_on_the_number_of_processes(desk, monkeypatch):
    candidates = numbered_candidates(6)
    desk.issue(candidates)
    desk.mark(**{candidate.id: RIGHT for candidate in candidates})
    monkeypatch.setattr(mark_sitting, "_WORTH_A_PROCESS", 1)
    monkeypatch.setattr(mark_sitting, "_BATCH", 2)
    with Sitting.open(desk.folder) as sitting:
        alone = mark_sitting.mark_sitting(sitting, jobs=1)
        assert mark_sitting.mark_sitting(sitting, jobs=2) == alone
        assert mark_sitting.mark_candidate(sitting, candidates[3].id) == alone.candidates[3]

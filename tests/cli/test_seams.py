"""One command after another, as on the days after an exam."""

from datetime import UTC, datetime, timedelta

import pytest
from tests.cli.desk import LABELS, RIGHT, WORDY
from tests.exam.samples import CLASS, LEVER
from typer.testing import CliRunner

from cribwright.cli.app import app
from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.tabular.csv_writer import write_csv

WRONG = ["1", "", "", "", ""]


def closing_in(hours):
    return f"[online]\ncloses = {datetime.now(UTC) + timedelta(hours=hours):%Y-%m-%dT%H:%M:%SZ}"


def fill_own_sheet(desk, **answers):
    write_csv(desk.folder / "answers.csv", ["candidate", *LABELS], [[x, *row] for x, row in answers.items()])


def test_results_are_not_released_while_time_is_running(desk):
    desk.start(bottom=closing_in(1))
    with pytest.raises(InputError, match="Candidates may answer until"):
        desk.run("release")
    assert desk.stored() == (0, 0)


def test_a_release_hands_in_what_was_only_saved(desk):
    desk.start()
    with Sitting.open(desk.folder) as sitting:
        sitting.drafts.save("a2", {"Q1(a)": "100"}, 1)
    assert "handed in for: a2" in desk.run("release")
    desk.run("mark")
    assert desk.totals()["a2"] == ("2", "0")


def test_opening_the_exam_again_after_a_release_is_warned_of(desk):
    desk.start(bottom=closing_in(-1)).run("release")
    notes = desk.issue(top='papers = "reference"', bottom=closing_in(1)).notes
    assert any("may have seen their cribs" in note for note in notes)


@pytest.mark.parametrize(("typed", "meant"), [(" AB1 ", "ab1"), ("7", "007"), ("08", "08"), ("008", "008")])
def test_an_override_finds_the_one_id_that_fits(desk, typed, meant):
    desk.start(candidates=[Candidate(x) for x in ("ab1", "007", "08", "008")])
    desk.run("override", typed, "1a", 1)
    assert [who for who, (total, _) in desk.totals().items() if total] == [meant]
    assert "marks 1" in desk.run("log", typed)
    with pytest.raises(InputError, match="no candidate '8'"):
        desk.run("override", "8", "1a", 1)


@pytest.mark.parametrize("words", [("override", "a1", "1a"), ("void", "1a")])
def test_undoing_what_was_never_done_is_refused(desk, words):
    desk.start()
    with pytest.raises(InputError, match="nothing to undo"):
        desk.run(*words, "--undo")


def test_the_verdicts_are_never_taken_for_decisions(desk):
    desk.start(candidates=CLASS[:1]).mark(a1=["100", "It turns things.", *RIGHT[2:]])
    with pytest.raises(InputError, match="holds verdicts"):
        desk.run("mark", desk.folder / "verdicts.csv")
    assert desk.stored() == (1, 0)


def test_a_corrected_copy_of_the_sittings_own_sheet_is_not_undone_by_marking_again(desk):
    fill_own_sheet(desk.start(), a1=WRONG)
    desk.run("mark")
    desk.mark(name="answers.csv", a1=RIGHT)
    assert "a later submission counts in place of these rows: a1" in desk.run("mark")
    assert desk.totals()["a1"] == ("7", "0")


def test_a_row_that_a_corrected_file_has_dropped_is_reported(desk):
    desk.start().mark(a1=RIGHT)
    assert "once had for these are still kept: a1" in desk.mark(a2=RIGHT)


def test_answers_left_in_the_sittings_own_sheet_are_not_passed_over_in_silence(desk):
    fill_own_sheet(desk.start(), a3=RIGHT)
    warning = "holds answers that are not marked, from a3"
    assert warning in desk.mark(a1=RIGHT)
    assert warning in desk.run("release")
    desk.run("mark")
    assert warning not in desk.mark(a1=RIGHT)


def test_a_spare_given_after_marking_takes_its_marks_and_its_review_rows(desk):
    desk.start("spares = 1", candidates=CLASS[:1]).mark(**{"SPARE-01": WORDY})
    filled = desk.fill(2, to=desk.root / "filled.xlsx")
    desk.run("spare", "1", "w9")
    assert desk.totals() == {"a1": ("", "0"), "w9": ("2", "3")}
    desk.run("mark", filled)
    assert desk.totals()["w9"] == ("4", "0")


def test_a_spare_does_not_swallow_somebody_who_sat_their_own_paper(desk):
    desk.start("spares = 1", candidates=CLASS[:1]).mark(**{"a1": RIGHT, "SPARE-01": WRONG})
    with pytest.raises(InputError, match="may be two people"):
        desk.run("spare", "1", "a1")
    desk.run("mark")
    assert desk.totals() == {"a1": ("7", "0"), "SPARE-01": ("0", "0")}
    desk.run("spare", "1", "a1", "--both")
    assert list(desk.totals()) == ["a1"]


def test_building_again_leaves_no_marks_from_the_old_rules(desk):
    desk.start(candidates=[Candidate("C001")]).mark(C001=["100", "", "10", "", ""])
    assert desk.totals() == {"C001": ("2", "0")}
    exam = desk.write('papers = "reference"', bottom="[marking]\nignore_sign = true")
    words = ["build", str(exam), "--count", "2", "--jobs", "1", "-o", str(desk.folder)]
    CliRunner().invoke(app, words, catch_exceptions=False)
    assert desk.totals() == {"C001": ("3", "0"), "C002": ("", "0")}


def test_a_changed_mark_says_that_the_feedback_is_out_of_date(desk):
    assert "report` again" not in desk.start().mark(a1=RIGHT)
    (desk.folder / "report.html").touch()
    assert "report` again" in desk.run("override", "a1", "1a", 1)


@pytest.mark.parametrize("name", ["sitting.db", "answers.csv"])
def test_a_gradebook_is_not_written_over_the_sitting(desk, name):
    desk.start().mark(a1=RIGHT)
    with pytest.raises(InputError, match="Give -o"):
        desk.run("gradebook", desk.root / "sheet.csv", "-o", desk.folder / name)


def test_a_pdf_is_not_written_over_its_problem(desk):
    lever = desk.root / "lever.py"
    with pytest.raises(InputError, match=r"ends in \.pdf"):
        CliRunner().invoke(app, ["solve", str(lever), "--pdf", str(lever)], catch_exceptions=False)
    assert lever.read_text() == LEVER


def test_a_decision_that_lapsed_with_a_redraw_can_be_made_again(desk):
    desk.issue(CLASS[:1])
    desk.mark(a1=["", "It turns things.", "", "", ""])
    for seed in (2, 3):
        desk.run("void", "2b")
        desk.run("override", "a1", "1a", 0.5)
        desk.run("mark", desk.fill(2, to=desk.root / "filled.xlsx"))
        assert desk.totals() == {"a1": ("3.5", "0")}
        desk.issue(CLASS[:1], seed=seed, reissue=True)
        desk.run("mark")
        assert desk.totals() == {"a1": ("0", "3")}

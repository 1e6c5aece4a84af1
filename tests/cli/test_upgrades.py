"""An upgrade never changes a mark unseen. The upgrade here is a marker that accepts half the key."""

import os
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime

import pytest
from tests.cli.test_format_1 import STORED

from cribwright.answers.kinds import numeric
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.sitting.mark_sitting import mark_candidate

HALVED = ["100", "", "-5", "0.125", "pull"]  # the force is -10 N, so this earns 6 of the 7 automatic marks
LISTED = "a1 Q2(a).1: incorrect 0 -> correct 1"


@pytest.fixture
def upgrade(monkeypatch):
    is_right = numeric._is_right
    return lambda: monkeypatch.setattr(
        numeric, "_is_right", lambda x, *rest: is_right(x, *rest) or is_right(2 * x, *rest)
    )


def test_before_release_a_change_is_listed_once_and_used(desk, upgrade):
    assert "This version" not in desk.start().mark(a1=HALVED)
    upgrade()
    with Sitting.open(desk.folder) as sitting:
        assert mark_candidate(sitting, "a1").total == 7  # marking unseen does not use up the notice
    assert LISTED in desk.run("mark")
    assert desk.totals()["a1"] == ("7", "0")
    assert "This version" not in desk.run("mark")


def test_released_marks_stand_until_a_remark(desk, upgrade):
    desk.start().mark(a1=HALVED)
    desk.run("release")
    upgrade()
    for _ in range(2):
        assert LISTED in desk.run("mark")
        assert desk.totals()["a1"] == ("6", "0")
    assert LISTED in desk.run("remark", reply="n\n")
    assert desk.totals()["a1"] == ("6", "0")
    desk.run("remark", "--yes")
    assert desk.totals()["a1"] == ("7", "0")
    assert "This version" not in desk.run("mark")


def test_new_answers_count_at_once_and_carry_no_upgrade_with_them(desk, upgrade):
    desk.start().mark(a1=HALVED)
    desk.run("release")
    upgrade()
    said = desk.mark(["Q2(b)"], "later.csv", a1=["push"])
    assert "changes 1 mark," in said and LISTED in said
    assert desk.verdicts("a1") == ["correct", "blank", "incorrect", "correct", "incorrect"]


def test_new_rules_and_decisions_are_not_blamed_on_the_software(desk):
    desk.start().mark(a1=["100", "", "10", "0.125", "pull"])
    desk.run("release")
    desk.start(bottom="[marking]\nignore_sign = true")
    assert "This version" not in desk.run("mark") + desk.run("override", "a1", "Q1(a)", "1")
    assert desk.totals()["a1"] == ("6", "0")


@pytest.mark.parametrize("separator", ",;")
def test_format_1_keeps_its_rules_and_the_marks_in_its_sheet(desk, separator):
    shutil.copytree(STORED, desk.folder)
    marks = desk.folder / "marks.csv"
    # By hand, 001 has 6 and 7: see test_format_1.
    marks.write_text("candidate,Q1,Q2,total\n001,6,5,11\n002,,,\n".replace(",", separator))
    os.utime(marks, (2**32, 2**32))
    with Sitting.open(desk.folder) as sitting:
        assert (sitting.exam.marking.infer_slips, sitting.exam.marking.count_late) == (False, True)
    said = desk.run("release") + desk.run("mark")
    assert "changes 1 mark," in said and "001 Q2: 5 -> 7" in said
    assert desk.totals()["001"][0] == "11"
    desk.run("remark", "--yes")
    assert desk.totals()["001"][0] == "13"


def test_an_unreadable_old_sheet_is_reported(desk):
    shutil.copytree(STORED, desk.folder)
    (desk.folder / "marks.csv").write_text("who,what\n001,6\n")
    assert "marks.csv could not be read" in desk.run("mark")


@pytest.mark.parametrize(
    ("ruling", "undo", "total"),
    [
        (["void", "2a.1"], ["void", "2a.1"], "7"),
        (["override", "a1", "2a.1", "0.5"], ["override", "a1", "2a.1"], "6.5"),
    ],
)
def test_undoing_a_decision_brings_back_the_released_mark(desk, upgrade, ruling, undo, total):
    desk.start().mark(a1=HALVED)
    desk.run("release")
    upgrade()
    assert "This version" not in desk.run(*ruling) + desk.run("mark")
    assert desk.totals()["a1"] == (total, "0")
    assert LISTED in desk.run(*undo, "--undo")
    assert desk.totals()["a1"] == ("6", "0")
    desk.run("remark", "--yes")
    assert desk.totals()["a1"] == ("7", "0")


def test_a_new_right_answer_is_not_held_at_the_old_answers_mark(desk, upgrade):
    desk.start().mark(a1=HALVED)
    desk.run("release")
    upgrade()
    assert "This version" not in desk.mark(a1=["100", "", "-10", "0.125", "pull"])
    assert desk.totals()["a1"] == ("7", "0")


@pytest.mark.parametrize("early", [0, 5 * 3600])
def test_an_archive_that_backdates_the_old_marks_hides_no_change(desk, early):
    shutil.copytree(STORED, desk.folder)
    with closing(sqlite3.connect(desk.folder / "sitting.db")) as store:
        [(last,)] = store.execute("SELECT max(received) FROM submissions WHERE candidate = '001'")
    marks, date = desk.folder / "marks.csv", datetime.fromisoformat(last).timestamp() // 2 * 2 - early
    marks.write_text("candidate,Q1,Q2,total\n001,6,5,11\n")
    os.utime(marks, (date, date))
    assert "001 Q2: 5 -> 7" in desk.run("mark")


def test_times_that_format_1_misread_do_not_move_a_released_mark(desk):
    form = desk.start().root / "form.csv"
    rows = "Timestamp,candidate,Q1(a)\n2025-11-02 1:10 AM {},a1,100\n2025-11-02 1:50 AM {},a1,7\n"
    form.write_text(rows.format("", ""))  # format 1 ignored the zones
    desk.run("mark", form)
    desk.run("release")
    with Sitting.open(desk.folder) as sitting:
        sitting.facts.set(migrated="yes")
    form.write_text(rows.format("EST", "EDT"))
    assert "0 new submissions" in desk.run("mark", form)
    assert desk.totals()["a1"] == ("0", "0")

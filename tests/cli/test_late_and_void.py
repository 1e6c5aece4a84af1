"""Rows after the close, voids on questions left out, and overrides that an answer has overtaken."""

import pytest
from tests.cli.desk import RIGHT

ONLINE = '[online]\ntime_zone = "America/New_York"\ncloses = 2026-03-04 12:00:00\n'


def sent(desk, *rows):
    (desk.root / "form.csv").write_text("\n".join(["Timestamp,candidate,Q1(a)", *rows]))
    return desk.run("mark", desk.root / "form.csv")


@pytest.mark.parametrize(
    ("second", "total"),
    [("12:20", "2"), ("11:59", "0"), ("16:59 UTC", "0"), ("17:20Z", "2"), ("5:59 PM GMT+1", "0")],
)
def test_a_late_row_is_named_and_does_not_displace_a_timely_one(desk, second, total):
    said = sent(desk.start(bottom=ONLINE), "2026-03-04 11:00,a1,100", f"2026-03-04 {second},a1,7")
    assert desk.totals()["a1"][0] == total
    assert ("late, being dated after" in said) == (total == "2")


def test_a_late_row_that_is_marked_is_named_too(desk):
    desk.start(bottom=f"{ONLINE}extra_minutes = {{ a2 = 30 }}")
    said = sent(desk, "2026-03-04 12:20,a1,100", "2026-03-04 12:20,a2,100")
    assert "but marked: a1 (4 Mar, 12:20)." in said
    assert desk.totals()["a1"][0] == "2"


def test_count_late_lets_it_count(desk):
    desk.start(bottom=f"{ONLINE}[marking]\ncount_late = true")
    assert "but marked: a1" in sent(desk, "2026-03-04 11:00,a1,100", "2026-03-04 12:20,a1,7")
    assert desk.totals()["a1"][0] == "0"


def test_an_unknown_zone_is_not_guessed(desk):
    assert "cannot be read" in sent(desk.start(), "2026-03-04 11:00 IST,a1,100")


def test_unknown_ids_take_a_few_lines(desk):
    said = sent(desk.start(), ",a1,100", *(f",stranger{n},1" for n in range(500)))
    assert said.count("is not on the roster") == 20 and "480 more" in said


def test_a_void_gives_nothing_in_a_question_that_was_left_out(desk):
    desk.start("choose = 1").mark(a1=["100", "", "", "", ""], a2=["", "", "", "", "push"])
    desk.run("void", "Q2(a).2")
    assert [desk.totals()[who][0] for who in ("a1", "a2")] == ["2", "3"]


def test_an_override_is_named_when_a_later_answer_arrives(desk):
    desk.start().mark(a1=["99999", *RIGHT[1:]])
    desk.run("override", "a1", "Q1(a)", "1")
    assert "later answer" not in desk.mark(["Q2(b)"], "other.csv", a1=["push"])
    assert "a later answer has arrived: Q1(a) of a1." in desk.mark(name="late.csv", a1=RIGHT)
    desk.run("override", "a1", "Q1(a)", "--undo")
    desk.run("override", "a1", "Q1(a)", "1")
    assert "later answer" not in desk.run("mark")


@pytest.mark.parametrize("day", ["3/4/2026", "04/03/2026"])
def test_the_closing_date_tells_the_day_from_the_month(desk, day):
    said = sent(desk.start(bottom=ONLINE), f"{day} 11:00:00,a1,100", f"{day} 12:30:00,a1,7")
    assert "late, being dated after the exam closes: a1 (4 Mar, 12:30)" in said
    assert desk.totals()["a1"][0] == "2"


def test_a_late_answer_to_one_box_does_not_make_the_others_late(desk):
    rows = ["11:00,a1,Q1(a),7", "11:30,a1,Q1(a),100", "12:30,a1,Q2(b),pull"]
    form = desk.start(bottom=ONLINE).root / "form.csv"
    form.write_text("\n".join(["Timestamp,candidate,box,answer", *(f"2026-03-04 {row}" for row in rows)]))
    desk.run("mark", form)
    assert desk.verdicts("a1") == ["correct", "blank", "blank", "blank", "blank"]


def test_a_timely_row_is_not_said_to_lose_to_a_late_one(desk):
    sent(desk.start(bottom=ONLINE), "2026-03-04 12:30,a1,7")
    said = sent(desk, "2026-03-04 11:00,a1,100") + sent(desk, "2026-03-04 11:00,a1,100")
    assert "does not count" not in said and "a later submission counts" not in said
    assert desk.totals()["a1"][0] == "2"


def test_an_untimed_last_row_counts_though_it_repeats_an_earlier_one(desk):
    desk.start()
    for middle in ("7", "7", "8"):
        sent(desk, ",a1,100", f",a1,{middle}", ",a1,100")
        assert desk.totals()["a1"][0] == "2"
    assert desk.stored()[0] == 5  # three rows, nothing, and then the 8 and the row after it


def test_an_override_of_a_void_box_is_said_to_wait(desk):
    desk.start().mark(a1=RIGHT)
    desk.run("void", "1a")
    assert "Q1(a) is void" in desk.run("override", "a1", "1a", "0")


def test_a_reissue_names_the_decisions_that_lapse(desk):
    desk.start().mark(a1=RIGHT)
    for words in ("override a1 1b 3", "void 1a", "void 2b", "override a2 1b 1", "override a2 1b --undo"):
        desk.run(*words.split())
    with (desk.root / "lever.py").open("a") as source:
        source.write("# Checked.\n")
    notes = desk.issue(top='papers = "reference"', reissue=True).notes
    assert any(note.endswith("have lapsed: Q1(b) of a1, Q1(a).") for note in notes)

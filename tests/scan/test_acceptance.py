"""What marking makes of readings. They are put straight into the store, so no image is needed."""

import pytest
from openpyxl import load_workbook
from tests.scan.samples import HALF, MEANING, POWER, ROPE, SENSE, TORQUE, WINCH, Hall

from cribwright.exam.scans.confirmations import Confirmation, audit_outcome, record_confirmations
from cribwright.exam.scans.pages import Area, BoxReading, ScannedPage, record_file, record_page
from cribwright.exam.scans.scripts import numbers_asked, scanned_script
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Entry

WAITS = "unconfirmed"


@pytest.fixture
def hall(tmp_path):
    return Hall(tmp_path).build(printed=False)


def read(hall, texts, page=1, confidence=0.95, doubts=None, name="first"):
    labels, doubts = [TORQUE, POWER, ROPE, SENSE, HALF] if page == 1 else [MEANING], doubts or {}
    with Sitting.open(hall.folder) as sitting:
        place = numbers_asked(sitting, "a1")[1], Area(0, 0, 50, 20), (0, 0)
        readings = tuple(
            BoxReading(x, 1, *place, x in texts | doubts, texts.get(x, ""), confidence, doubts.get(x, ""))
            for x in labels
        )
        file = record_file(sitting, name, name, name, 2)
        record_page(sitting, ScannedPage(file, page, "placed", "", "a1", "a1", page, readings=readings))


def confirm(hall, texts, audited=None):
    with Sitting.open(hall.folder) as sitting:
        script = scanned_script(sitting, "a1")
        record_confirmations(
            sitting, [Confirmation("a1", x, script.box(x).side, texts[x], audited) for x in texts]
        )


def times(text, factor):
    return f"{float(text) * factor:.4g}"


def test_only_a_confident_right_reading_is_accepted_and_a_missing_page_is_not_blank(hall):
    right = hall.right()
    read(hall, right | {ROPE: times(right[ROPE], 1.7), SENSE: "push"}, doubts={POWER: "Crossed out."})
    assert hall.verdicts() == ["correct", WAITS, WAITS, WAITS, "blank", WAITS]
    assert hall.boxes()[POWER].reason == "Crossed out."
    assert "not been scanned" in hall.boxes()[MEANING].reason


@pytest.mark.parametrize(
    ("marking", "confidence", "verdicts"),
    [
        ("", 0.55, ["correct", "blank"]),
        ("", 0.45, [WAITS, "blank"]),
        ("scan_confidence = 0.9", 0.85, [WAITS, "blank"]),
        ("scan_confirm_all = true", 1, [WAITS, WAITS]),
    ],
)
def test_the_settings_apply_to_what_has_been_scanned(hall, marking, confidence, verdicts):
    read(hall, {TORQUE: hall.right()[TORQUE]}, confidence=confidence)
    assert hall.build(marking, printed=False).verdicts()[:2] == verdicts


def test_part_marks_are_not_given_on_a_reading_alone(hall):
    near = times(hall.build("near_tolerance = 0.1\nnear_credit = 0.5", printed=False).right()[TORQUE], 1.06)
    read(hall, {TORQUE: near})
    assert hall.verdicts()[0] == WAITS
    confirm(hall, {TORQUE: near})
    assert hall.boxes()[TORQUE].marks == 1


@pytest.mark.parametrize(("marking", "verdict"), [("", "carried"), ("follow_through = 0.5", WAITS)])
def test_a_reading_follows_through_only_from_a_confirmed_one(hall, marking, verdict):
    wrong = {x: times(hall.build(marking, printed=False).right()[x], 1.37) for x in (TORQUE, POWER)}
    read(hall, wrong)
    assert hall.verdicts()[:2] == [WAITS, WAITS]
    confirm(hall, {TORQUE: wrong[TORQUE]})
    assert hall.verdicts()[:2] == ["incorrect", verdict]


@pytest.mark.parametrize("voided", [False, True])
def test_a_misreading_as_the_right_answer_cannot_cost_follow_through(hall, voided):
    right = hall.right()
    written = {x: times(right[x], 1.37) for x in (TORQUE, POWER)}
    read(hall, right | {POWER: written[POWER]})
    if voided:
        hall.run("void", TORQUE)
    confirm(hall, {POWER: written[POWER]})
    assert hall.verdicts()[:3] == [WAITS, "review", "correct"]
    confirm(hall, {TORQUE: written[TORQUE]})
    assert hall.verdicts()[:3] == ["correct" if voided else "incorrect", "carried", "correct"]


def test_a_corrected_key_sends_an_accepted_reading_back_to_a_person(hall):
    read(hall, hall.right())
    hall.run("mark")
    (hall.root / "winch.py").write_text(WINCH.replace('r * s, "m/s"', '2 * r * s, "m/s"'))
    assert "correct 1 -> review 0" in hall.run("remark", "--yes", "--jobs", 1)
    assert hall.verdicts()[:3] == ["correct", "correct", WAITS]


def test_readings_for_numbers_since_redrawn_are_never_marked_against_the_new(hall):
    read(hall, right := hall.right())
    confirm(hall, {TORQUE: right[TORQUE]})
    hall.build(printed=False, seed=2, reissue=True)
    assert hall.boxes()[TORQUE].code == "redrawn"
    assert hall.verdicts()[1:4] == [WAITS] * 3


def test_a_paper_sat_twice_waits_as_a_whole(hall):
    read(hall, hall.right())
    confirm(hall, {TORQUE: hall.right()[TORQUE]})
    read(hall, {}, page=2)
    read(hall, {}, page=2, doubts={MEANING: "Written."}, name="second")
    assert hall.verdicts() == [WAITS] * 6


def test_what_was_typed_stands_and_the_scan_fills_its_blanks(hall):
    right = hall.right()
    read(hall, right | {TORQUE: "1"})
    with Sitting.open(hall.folder) as sitting:
        sitting.submissions.record([Entry("a1", {TORQUE: right[TORQUE], POWER: "", ROPE: "0.001"})], "sheet")
    assert hall.verdicts()[:3] == ["correct", "correct", "incorrect"]


def test_a_written_answer_can_be_marked_in_the_review_sheet(hall):
    read(hall, {})
    read(hall, {}, page=2, doubts={MEANING: "Written."})
    assert "To review (1)" in hall.run("mark")
    book = load_workbook(hall.folder / "review.xlsx")
    book.active.cell(2, [cell.value for cell in book.active[1]].index("marks") + 1, 2)
    book.save(hall.root / "filled.xlsx")
    hall.run("mark", hall.root / "filled.xlsx")
    assert hall.boxes()[MEANING].marks == 2


def test_a_confirmation_after_release_is_not_taken_for_an_upgrade(hall):
    read(hall, {TORQUE: "1"})
    hall.run("mark")
    hall.run("release")
    confirm(hall, {TORQUE: hall.right()[TORQUE]})
    assert "This version" not in hall.run("mark")
    assert hall.boxes()[TORQUE].marks == 2


def test_the_audit_counts_disagreements(hall):
    read(hall, right := hall.right())
    confirm(hall, {TORQUE: right[TORQUE]}, audited=right[TORQUE])
    confirm(hall, {ROPE: "77"}, audited=right[ROPE])
    with Sitting.open(hall.folder) as sitting:
        assert audit_outcome(sitting) == (2, 1)
    assert hall.verdicts()[2] == "incorrect"

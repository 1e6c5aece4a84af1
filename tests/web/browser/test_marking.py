"""Markers at their keyboards, in a real browser."""

import pytest
from playwright.sync_api import expect
from tests.exam.samples import LEVER
from tests.web.samples import MEANING, settle, sign_in

from cribwright.web.examiner.sessions import Sessions


@pytest.fixture
def answered(room, office):
    (office.root / "lever.py").write_text(
        LEVER.replace('("A turning effect.", 3)', '("Turns.", 6), ("Arm.", 4)')
    )
    office.issue(reissue=True)
    for candidate in ("a1", "a2", "a3"):
        room.submit({MEANING: f"The view of {candidate}."}, candidate)
    return room


def totals(room):
    return [None if x.pending else x.total for x in room.state.marks.current().candidates]


def marking(room, site, device, name):
    page = device(f"{site}/m/{room.state.team.appoint(name).token}")
    expect(page.locator(".current")).to_be_focused()
    return page


def test_a_marker_types_ten_adds_a_deduction_reuses_a_note_and_goes_back(answered, site, device):
    page = marking(answered, site, device, "Marker A")
    page.keyboard.type("20\n")
    expect(page.locator(".current")).to_contain_text("Give a mark from 0 to 10")
    page.keyboard.type("10\n1nNo arm.\npNo sketch")
    page.keyboard.press("Tab")
    page.keyboard.type("-1.5\n")
    expect(page.locator(".current")).to_be_focused()
    expect(page.locator(".recorded").nth(1)).to_have_text("Recorded: 6 of 10")
    page.keyboard.type("12ac")
    expect(page.locator(".current .mark")).to_have_attribute("placeholder", "8.5")
    page.keyboard.type("\n\n")
    expect(page.get_by_role("heading", name="Nothing waits")).to_be_visible()
    assert totals(answered) == [10, 6, 8.5]

    page.get_by_role("link", name=MEANING).click()
    expect(page.locator(".current .mark")).to_have_value("10")
    settle(page)
    page.keyboard.type("\n")
    expect(page.locator(".current").get_by_label("Turns.")).to_be_checked()
    page.keyboard.type("a\n")
    expect(page.locator(".current .note")).to_have_value("No arm.")
    expect(page.locator(".recorded").nth(1)).to_have_text("Recorded: 4.5 of 10")
    assert (totals(answered), len(answered.sitting.decisions.having("mark"))) == ([10, 4.5, 8.5], 4)


def test_a_late_deduction_comes_off_a_mark_that_was_given_without_ticks(answered, site, device):
    page = marking(answered, site, device, "Marker A")
    page.keyboard.type("f7,5\n0.5\n\n")
    page.get_by_role("heading", name="Nothing waits").wait_for()
    page.get_by_role("link", name=MEANING).click()
    expect(page.locator(".current")).to_be_focused()
    page.keyboard.type("pNo sketch")
    page.keyboard.press("Tab")
    page.keyboard.type("-1\n")
    expect(page.locator(".current")).to_be_focused()
    page.keyboard.type("a\na\naa")
    expect(page.locator(".recorded").nth(1)).to_contain_text("Recorded")
    assert totals(answered) == [9, 6.5, 0.5]
    expect(page.locator(".current .mark")).to_have_value("0.5")


def test_adding_a_note_keeps_the_full_marks_or_none_that_were_just_given(answered, site, device):
    page = marking(answered, site, device, "Marker A")
    page.keyboard.type("1fknWell put.\n2xknNot so.\nf")
    expect(page.locator(".case .recorded")).to_have_text([f"Recorded: {x} of 10" for x in (10, 0, 10)])
    assert totals(answered) == [10, 0, 10]


def test_digits_that_could_be_ticks_or_a_mark_are_asked_about(answered, office, site, device):
    (office.root / "lever.py").write_text(LEVER.replace('effect.", 3)', 'effect.", 9), ("Arm.", 6)'))
    office.issue(reissue=True)
    page = marking(answered, site, device, "Marker A")
    page.keyboard.type("12\n")
    expect(page.locator(".current")).to_contain_text("Those ticks give 15")
    page.keyboard.type("m12\n12\n\n14\n")
    expect(page.locator(".case .recorded")).to_have_text([f"Recorded: {x} of 15" for x in (12, 15, 14)])


def test_a_decimal_comma_is_part_of_the_mark(answered, site, device):
    page = marking(answered, site, device, "Marker A")
    page.keyboard.type("1,5\n2,25\n1,0\n")
    expect(page.locator(".case .recorded")).to_have_text([f"Recorded: {x} of 10" for x in (1.5, 2.25, 1)])


def test_two_markers_who_meet_at_one_case_must_choose(answered, site, device):
    first, second = (marking(answered, site, device, name) for name in ("Marker A", "Marker B"))
    expect(second.locator(".current")).to_contain_text("a3")
    second.route("**/news*", lambda route: route.abort())
    expect(first.locator(".case")).to_have_count(2)
    answered.state.shares._holds.clear()
    first.reload()
    expect(first.locator(".current")).to_be_focused()
    first.keyboard.type("xxf")
    expect(first.locator(".recorded").nth(2)).to_have_text("Recorded: 10 of 10")
    second.keyboard.type("1\n")
    expect(second.locator(".current .clash")).to_contain_text("Marker A gave it 10")
    second.keyboard.type("f")
    assert totals(answered) == [0, 0, 10]
    second.keyboard.type("r")
    expect(first.locator(".clash:visible")).to_contain_text("Marker B gave it 6")
    assert totals(answered) == [0, 0, 6]


def test_review_stops_after_a_restart_and_loses_no_mark(answered, site, device):
    page = device(f"{site}/examiner")
    sign_in(page, answered.state.secret)
    page.goto(f"{site}/examiner/review")
    expect(page.locator(".current")).to_be_focused()
    answered.state.sessions = Sessions()
    page.keyboard.type("f")
    expect(page.locator("#stalled")).to_contain_text("Not recorded: case 1. You have been signed out")
    page.keyboard.type("ff")
    with page.context.expect_page() as tab:
        page.get_by_role("link", name="Sign in again").click()
    sign_in(tab.value, answered.state.secret)
    expect(page.locator(".recorded").first).to_have_text("Recorded: 10 of 10")
    assert totals(answered) == [10, None, None]


def test_an_override_comes_back_to_its_box(answered, site, device):
    page = device(f"{site}/examiner", viewport={"width": 900, "height": 400})
    sign_in(page, answered.state.secret)
    page.goto(f"{site}/examiner/candidate?id=a1")
    page.get_by_text("Override Q2(b)").click()
    page.get_by_label("Marks for Q2(b)").fill("1")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Q2(b) now has 1")).to_be_in_viewport()

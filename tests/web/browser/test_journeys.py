"""The candidate, the examiner and the student who practises, in a real browser."""

import re
import shutil
import sqlite3
import time
from contextlib import closing
from dataclasses import replace

import pytest
from benchmarks.server_load import serving
from playwright.sync_api import expect
from tests.web.samples import (
    ENERGY,
    FORCE,
    MEANING,
    MOMENT,
    PHONE,
    SENSE,
    picture,
    right_answers,
    settle,
    sign_in,
    times,
)

from cribwright.exam.amend.access import extend


def box(page, label):
    return page.get_by_role("textbox", name=label)


def expect_saved(page):
    expect(page.locator("#save-state")).to_have_text("All saved")


def fits(page):
    settle(page)
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_candidate_answers_through_a_dropped_connection_and_gets_a_receipt(room, office, device):
    office.issue(bottom=times(closes=30))
    with serving(office.folder) as server:
        page = device(f"http://127.0.0.1:{server.port}{room.link()}", viewport=PHONE)
        expect(page.get_by_role("timer")).to_have_text("29 min left")
        assert fits(page)
        box(page, FORCE).fill("47.3kN")
        page.keyboard.press("Enter")
        expect(box(page, ENERGY)).to_be_focused()
        expect(page.get_by_text("Read as 47.3 kN")).to_be_visible()
        expect_saved(page)

        page.route("**/save", lambda route: route.abort())
        box(page, MEANING).fill("It turns.\nAbout a point.")
        page.get_by_label("push").check()
        expect(page.locator("#save-state")).to_have_text("Not saved: retrying")
        page.evaluate("() => { fetch = () => Promise.reject(); }")  # a leaving page's save escapes the route
        page.reload()
        expect(box(page, MEANING)).to_have_value("It turns.\nAbout a point.")
        assert room.saved() == {FORCE: "47.3kN"}
        page.unroute("**/save")
        expect_saved(page)
        assert page.evaluate("localStorage.length") == 0

        box(page, MOMENT).fill("12")
        page.get_by_role("button", name="Submit my answers").click()
        receipt = page.locator("#receipt").inner_text()
    assert [x.receipt for x in room.sitting.submissions.of("a1")] == [receipt]
    assert room.submitted() == [
        {FORCE: "47.3kN", MEANING: "It turns.\nAbout a point.", SENSE: "push", MOMENT: "12"}
    ]


def test_two_devices_lose_nothing_and_a_lost_reply_is_no_clash(room, site, device):
    laptop, phone = device(site + room.link()), device(site + room.link())
    box(phone, MOMENT).fill("1")
    box(phone, FORCE).fill("2")
    expect_saved(phone)
    box(laptop, MOMENT).fill("3")
    expect(laptop.locator(".clash:visible .typed")).to_have_text("1")
    expect(box(laptop, FORCE)).to_have_value("2")
    laptop.get_by_role("button", name="Submit my answers").click()
    expect(box(laptop, MOMENT)).to_be_focused()
    assert (room.saved(), room.submitted()) == ({MOMENT: "1", FORCE: "2"}, [])
    laptop.get_by_role("button", name="Keep mine").click()
    expect_saved(laptop)

    laptop.route("**/save", lambda route: (route.fetch(), route.abort()), times=1)
    with laptop.expect_event("requestfailed"):
        box(laptop, ENERGY).fill("4")
    box(laptop, ENERGY).fill("45")
    expect_saved(laptop)
    assert room.saved() == {MOMENT: "3", FORCE: "2", ENERGY: "45"}


def test_at_the_close_saved_answers_count_and_the_rest_are_shown(room, office, site, device):
    page = device(site + room.link())
    box(page, MOMENT).fill("in time")
    expect_saved(page)
    office.issue(bottom=times(closes=-1))
    box(page, FORCE).fill("too late")
    expect(page.get_by_role("heading", name="Your saved answers were handed in")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text("too late")
    assert room.submitted() == [{MOMENT: "in time"}]


def test_an_idle_page_turns_to_its_receipt_after_the_closing_time(room, office, site, device):
    office.issue(bottom=times(closes=0.75))
    page = device(site)
    page.clock.install()
    room.save({MOMENT: "1"})
    page.goto(site + room.link())
    expect_saved(page)
    office.issue(bottom=times(closes=-1))
    page.clock.fast_forward(65_000)
    expect(page.locator("#receipt")).to_be_visible()


def test_the_last_keys_are_saved_when_the_page_is_left_at_once(room, site, device):
    page = device(site + room.link())
    page.evaluate("() => { setTimeout = () => {}; }")  # so that the pause after a key never ends
    box(page, FORCE).fill("47.3")
    page.goto(site)
    patience = time.monotonic() + 20
    while not room.saved() and time.monotonic() < patience:
        page.wait_for_timeout(20)
    assert room.saved() == {FORCE: "47.3"}


def test_a_submission_that_failed_says_so_until_it_is_made(room, site, device):
    page = device(site + room.link())
    page.route("**/save", lambda route: route.abort())
    box(page, FORCE).fill("1 or 2")
    page.get_by_role("button", name="Submit my answers").click()
    expect(page.locator("#refusal")).to_contain_text("Not submitted")
    page.unroute("**/save")
    expect_saved(page)
    expect(page.locator("#refusal")).to_contain_text("Not submitted")
    page.locator("#progress").get_by_role("link", name=FORCE).press("Enter")
    expect(box(page, FORCE)).to_be_focused()


def test_the_waiting_page_outlasts_a_dropped_connection_and_follows_a_new_time(room, office, site, device):
    office.issue(bottom=times(opens=60, closes=120))
    page = device(site)
    page.clock.install()
    page.goto(site + room.link())
    page.context.set_offline(True)
    # The clock must not jump again until the page has met the failure, and set the time of its next look.
    page.evaluate("""() => {
        const later = setTimeout;
        setTimeout = (...call) => { document.body.dataset.willLook = "again"; return later(...call); };
    }""")
    with page.expect_event("requestfailed", lambda request: request.resource_type == "fetch"):
        page.clock.fast_forward(40_000)
    expect(page.locator("body")).to_have_attribute("data-will-look", "again")
    expect(page.get_by_role("heading", name="not open yet")).to_be_visible()
    page.context.set_offline(False)
    office.issue(bottom=times(opens=-1, closes=120))
    page.clock.fast_forward(40_000)
    expect(box(page, MOMENT)).to_be_visible()


def test_a_mark_with_a_decimal_point_goes_to_one_candidate(room, site, device):
    for candidate in ("a1", "a2", "a3"):
        room.submit({MEANING: f"The view of {candidate}."}, candidate)
    page = device(f"{site}/examiner")
    sign_in(page, room.state.secret)
    page.get_by_role("navigation").get_by_role("link", name="Review").click()
    expect(page.locator(".current")).to_be_focused()
    page.keyboard.type("0.5\n1.5\n")
    expect(page.locator(".groups [aria-current]")).to_contain_text("1 case")
    assert [(x.total, x.pending) for x in room.state.marks.current().candidates] == [
        (0.5, 0),
        (1.5, 0),
        (0, 3),
    ]


def test_a_photograph_from_the_phone_joins_the_words_from_the_laptop(room, site, device):
    laptop, phone = device(site + room.link()), device(site + room.link(), viewport=PHONE)
    files = [
        {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": x} for x in (picture(), picture(), b"text")
    ]
    phone.get_by_label("Attach a photograph").set_input_files(files)
    expect(phone.locator(".sending")).to_contain_text("Not attached. That is not a whole")
    phone.get_by_role("button", name="Remove photograph 1").click()
    expect_saved(phone)
    line = room.saved()[MEANING]
    laptop.evaluate("dispatchEvent(new Event('focus'))")
    expect(laptop.get_by_role("img", name="Photograph")).to_have_count(1)
    box(laptop, MEANING).fill("See the sketch.")
    laptop.get_by_label("on paper").check()
    laptop.get_by_role("button", name="Submit my answers").click()
    expect(laptop.get_by_role("img", name="Photograph 1")).to_have_js_property("naturalWidth", 60)
    expect(laptop.locator("#receipt")).to_be_visible()
    assert room.submitted() == [{MEANING: f"See the sketch.\n{line}\n[On paper]"}]


def test_offline_after_the_close_the_page_says_to_stop_and_then_follows_more_time(room, office, site, device):
    office.issue(bottom=times(closes=2))
    page = device(site)
    page.clock.install()
    page.goto(site + room.link())
    page.context.set_offline(True)
    box(page, FORCE).fill("47.3")
    expect(page.locator("#alarm")).to_contain_text("carry on")
    page.clock.fast_forward(125_000)
    expect(page.locator("#alarm")).to_contain_text(f"changes to {FORCE} were not saved. Stop")
    extend(room.sitting, "a1", 15)
    page.context.set_offline(False)
    expect_saved(page)
    expect(page.locator("#until")).to_contain_text("15 minutes after the usual time")


def test_an_open_page_makes_good_what_a_restored_backup_lacks(room, site, device):
    page = device(site + room.link())
    box(page, MOMENT).fill("12")
    expect_saved(page)
    room.sitting.database.write("DELETE FROM drafts")
    with page.expect_response(lambda response: "=12" in (response.request.post_data or "")):
        page.evaluate("dispatchEvent(new Event('focus'))")
    assert room.saved() == {MOMENT: "12"}


@pytest.mark.parametrize("scripts", [True, False])
def test_several_options_are_ticked_and_all_taken_back(room, site, device, scripts):
    *numbers, sense = room.sitting.papers.of("a1")[1].keys
    several = replace(sense, box=replace(sense.box, kind="tick_all"), value=("pull", "push"))
    room.sitting.papers.revise([], {("a1", 2): (*numbers, several)})
    page = device(site + room.link(), java_script_enabled=scripts)
    for ticked, text in ((True, "pull; push"), (False, "")):
        for option in ("push", "pull"):
            expect(page.get_by_role("checkbox", name=option)).to_be_checked(checked=not ticked)
            page.get_by_role("checkbox", name=option).set_checked(ticked)
        page.get_by_role("button", name="Submit my answers").click()
        page.get_by_role("link", name="Back to the paper").click()
        assert room.saved() == {SENSE: text}
        page.wait_for_load_state()


def test_the_form_works_without_javascript(room, site, device):
    page = device(site + room.link(), java_script_enabled=False)
    box(page, FORCE).fill("47.3kN")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Read as 47.3 kN")).to_be_visible()
    assert room.submitted() == []
    page.get_by_role("button", name="Submit my answers").click()
    expect(page.locator("#receipt")).to_be_visible()
    assert room.submitted() == [{FORCE: "47.3kN"}]


def test_the_examiner_watches_reviews_by_keyboard_and_releases(room, office, device):
    with serving(office.folder) as server:
        site = f"http://127.0.0.1:{server.port}"
        page = device(f"{site}/examiner")
        sign_in(page, server.said(r"secret: (\S+)")[1])
        expect(page.locator("#arrivals")).to_contain_text("None yet")
        room.submit(right_answers(room.sitting, "a1") | {MEANING: "It turns."})
        expect(page.locator("#arrivals")).to_contain_text("a1")

        sheet = f"candidate,{MOMENT},{MEANING}\na2,1 or 2,It turns.\na3,,No idea\n"
        page.get_by_label("Answers, or").set_input_files(
            {"name": "state.csv", "mimeType": "text/csv", "buffer": sheet.encode()}
        )
        page.get_by_role("button", name="Upload").click()
        expect(page.get_by_role("status")).to_contain_text("state.csv")
        settle(page)

        page.get_by_role("navigation").get_by_role("link", name="Review").click()
        expect(page.locator(".current .answer")).to_have_text("1 or 2")
        page.keyboard.type("1.5\n\n")
        expect(page.locator(".current")).to_contain_text("2 identical answers")
        page.keyboard.type("\n")
        expect(page.locator(".current")).to_contain_text("Give a mark first")
        page.keyboard.type("1\nfkx\n")
        expect(page.get_by_role("heading", name="Nothing waits for review")).to_be_visible()
        assert [x.total for x in room.state.marks.current().candidates] == [10, 4.5, 0]

        page.get_by_role("link", name="Class", exact=True).click()
        expect(page.locator("#arrivals")).to_be_visible()
        settle(page)
        with page.expect_download() as download:
            page.get_by_role("link", name="marks.csv").click()
        assert "4.5" in download.value.path().read_text(encoding="utf-8")
        page.get_by_label("Show candidates").check()
        page.get_by_role("button", name="Release results").click()
        expect(page.get_by_role("status")).to_contain_text("Results are released")
        results = device(site + room.link(), viewport=PHONE)
        expect(results.locator(".score")).to_have_text("10 out of 10")
        assert fits(results)


def test_a_student_practises(office, device):
    damaged = shutil.copytree(office.folder, office.root / "damaged")
    with closing(sqlite3.connect(damaged / "sitting.db")) as store, store:
        store.execute("UPDATE questions SET inputs = '{'")
    with serving(cwd=office.root) as server:
        assert "is damaged" in "".join(server.printed)
        assert "No variant of sitting will be shown" in "".join(server.printed)
        page = device(f"http://127.0.0.1:{server.port}", viewport=PHONE)
        held = []
        page.route("**/practice.js*", lambda route: held.append(route), times=1)
        page.get_by_role("link", name="Oil film between gear teeth").first.click()
        box(page, "Tooth force").fill("1e9N")  # before the page's script has arrived
        while not held:
            page.wait_for_timeout(20)
        held[0].continue_()
        expect(page.get_by_text("Read as 1")).to_be_visible()
        page.locator("textarea").fill("The oil stiffens.")
        settle(page)
        assert page.evaluate("""document.fonts.ready.then(fonts =>
            [...fonts].some(font => font.family.includes("Math") && font.status === "loaded"))""")
        assert page.locator("figure img").first.evaluate("image => image.naturalWidth") > 0
        page.get_by_role("button", name="Mark my answers").click()
        expect(page.locator(".outcome.incorrect")).to_have_count(1)
        settle(page)
        page.get_by_role("checkbox").first.check()
        expect(page.locator("output")).to_contain_text("You give yourself 1 of")

        page.get_by_role("button", name="Show the first step").click()
        expect(page.get_by_role("button", name="Show the next step")).to_be_focused()
        page.keyboard.press("Enter")
        expect(page.locator("#crib h2")).to_contain_text("2 of")
        expect(page.get_by_role("checkbox").first).to_be_checked()
        page.get_by_role("button", name="Show it all").click()
        expect(page.locator("#crib h2")).to_contain_text(re.compile(r"(\d+) of \1 steps"))
        expect(page.locator("#crib h2")).to_be_in_viewport()
        assert fits(page)
        address = page.url
        page.get_by_role("link", name="Try another").click()
        expect(box(page, "Tooth force")).to_have_value("")
        assert page.url != address

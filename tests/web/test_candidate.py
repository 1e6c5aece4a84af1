from dataclasses import replace
from datetime import timedelta

import pytest
from lxml import html
from tests.exam.samples import CLASS, QUESTIONS, SPRING
from tests.web.samples import (
    ENERGY,
    FORCE,
    JSON,
    MEANING,
    MOMENT,
    SENSE,
    form_of,
    right_answers,
    times,
    words,
)

from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue import deadlines
from cribwright.exam.issue.deadlines import hand_in_saved
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.sitting.mark_sitting import mark_candidate
from cribwright.web.candidate import paper_cache

REFERENCE = QUESTIONS.replace('"lever.py"', '"lever.py"\nreference = true')


def test_the_page_has_the_candidates_own_numbers_and_a_named_control_for_each_box(room):
    response = room.open("a2")
    page = html.fromstring(response.text)
    force = room.sitting.papers.of("a2")[0].inputs["force"]
    assert f"{force:g}" in page.xpath("//mn/text()")
    assert set(form_of(response)) >= {MOMENT, FORCE, ENERGY, SENSE}
    named = page.xpath("//*[@aria-labelledby]")
    assert len(named) == 5
    assert all(page.get_element_by_id(x) is not None for e in named for x in e.get("aria-labelledby").split())


def test_the_page_does_not_depend_on_the_keys(room):
    room.save({MOMENT: "100", SENSE: "push"})
    before = room.open().text.replace(form_of(room.open())["once"], "")
    other = {
        ("a1", question.number): tuple(
            replace(key, value=100.0, text="100") if key.box.kind == "numeric" else key
            for key in question.keys
        )
        for question in room.sitting.papers.of("a1")
    }
    room.sitting.papers.revise([], other)
    after = room.open().text
    differing = {a.strip() for a, b in zip(before.splitlines(), after.splitlines(), strict=True) if a != b}
    assert all('name="once"' in line for line in differing)
    assert "A turning effect" not in after
    assert "sense" not in after


@pytest.mark.parametrize(
    ("typed", "note", "trouble"),
    [("47.3 kN", "Read as 47.3 kN", False), ("", "", False), ("plenty", "This cannot be read.", True)],
)
def test_a_save_says_how_the_text_is_read(room, typed, note, trouble):
    box = room.save({FORCE: typed}).json["boxes"][FORCE]
    assert box["note"]["text"].startswith(note)
    assert box["note"]["trouble"] is trouble


def test_a_right_and_a_wrong_answer_get_the_same_reply(room):
    right = right_answers(room.sitting, "a1")[MOMENT]
    assert right != right_answers(room.sitting, "a2")[MOMENT]
    assert room.save({MOMENT: right}, "a1").json["boxes"] == room.save({MOMENT: right}, "a2").json["boxes"]


def test_a_late_request_does_not_undo_a_newer_one(room):
    room.save({MOMENT: "4"})
    room.save({MOMENT: "47"}, seen=1)
    box = room.save({MOMENT: "4"}).json["boxes"][MOMENT]
    assert (box["clash"], box["text"], box["sequence"]) == (True, "47", 2)
    assert room.saved() == {MOMENT: "47"}


def test_a_save_tells_of_boxes_changed_elsewhere(room):
    room.save({MOMENT: "4"})
    assert room.save({FORCE: "5"}).json["boxes"][MOMENT]["text"] == "4"


def test_the_plain_form_saves_and_submits_with_a_receipt(room):
    written = '\nIt turns.\n</textarea><b>"é"'
    room.post(form_of(room.open()) | {MEANING: written.replace("\n", "\r\n"), MOMENT: "12"}, do="save")
    assert room.saved() == {MEANING: written, MOMENT: "12"}
    assert room.submitted() == []
    assert "<b>" not in room.open().text
    receipt = room.client.get(room.submit({MEANING: written, SENSE: "push"}).location)
    assert room.submitted() == [{MEANING: written, MOMENT: "12", SENSE: "push"}]
    assert room.sitting.submissions.of("a1")[0].receipt in words(receipt)


def test_a_doubled_post_counts_once_even_after_another_and_after_the_close(room, office):
    first = form_of(room.open()) | {MOMENT: "1"}
    receipt = room.post(first).location
    room.submit({MOMENT: "2"})
    assert room.post(first).location == receipt
    office.issue(bottom=times(closes=-1))
    assert room.post(first).location == receipt
    assert room.submitted() == [{MOMENT: "1"}, {MOMENT: "2"}]


def test_going_back_to_an_earlier_answer_counts(room):
    for text in "121":
        room.submit({MOMENT: text})
    assert room.submitted() == [{MOMENT: text} for text in "121"]


def test_a_stale_form_loses_nothing_and_submits_nothing_until_it_is_seen(room):
    stale = form_of(room.open())
    room.save({MOMENT: "from the phone", FORCE: "also from the phone"})
    warned = room.post(stale | {MOMENT: "from the laptop", ENERGY: "3"})
    assert warned.status_code == 409
    assert "saved this here: from the phone" in words(warned)
    assert room.saved() == {MOMENT: "from the phone", FORCE: "also from the phone", ENERGY: "3"}
    assert room.submitted() == []
    room.post(form_of(warned))
    assert room.submitted() == [{MOMENT: "from the laptop", FORCE: "also from the phone", ENERGY: "3"}]


def test_a_reissued_paper_is_shown_before_it_can_be_submitted(room, office):
    stale = form_of(room.open())
    office.issue(questions=REFERENCE, reissue=True)
    warned = room.post(stale | {MOMENT: "7"})
    assert "has changed your paper" in words(warned)
    assert "200" in html.fromstring(warned.text).xpath("//mn/text()")
    assert (room.saved(), room.submitted()) == ({MOMENT: "7"}, [])


def test_a_submission_that_waited_for_a_reissue_is_not_taken_for_the_new_paper(room, office, monkeypatch):
    stale, transaction = form_of(room.open()), room.sitting.transaction

    def after_a_reissue():
        monkeypatch.undo()
        office.issue(questions=REFERENCE, reissue=True)
        return transaction()

    monkeypatch.setattr(room.sitting, "transaction", after_a_reissue)
    assert room.post(stale | {MOMENT: "7"}).status_code == 409
    assert (room.saved(), room.submitted()) == ({MOMENT: "7"}, [])


def test_a_paper_that_is_reissued_while_it_is_typeset_shows_the_new_numbers(room, office, monkeypatch):
    typeset = paper_cache._typeset

    def overtaken(*paper):
        monkeypatch.undo()
        old = typeset(*paper)
        office.issue(questions=REFERENCE, reissue=True)
        return old

    assert room.sitting.papers.of("a1")[0].inputs["force"] != 200
    monkeypatch.setattr(paper_cache, "_typeset", overtaken)
    page = room.open()
    assert html.fromstring(page.text).xpath("//*[@id='section-1']//mn/text()")[0] == "200"
    assert room.post(form_of(page)).status_code == 303


@pytest.mark.parametrize("path", ["/save", ""])
def test_a_post_that_the_closing_of_the_store_overtakes_is_not_acknowledged(room, office, monkeypatch, path):
    form, transaction = form_of(room.open()) | {MOMENT: "7", "do": "submit"}, room.sitting.transaction
    monkeypatch.setattr(room.sitting, "transaction", lambda: room.sitting.close() or transaction())
    reply = room.client.post(room.link() + path, data=form, headers=JSON if path else {})
    assert (reply.status_code, "Try again in a moment" in reply.text) == (500, True)
    assert str(office.folder) not in reply.text
    with Sitting.open(office.folder) as again:
        assert (again.drafts.all(), again.submissions.all()) == ({}, {})


def test_a_candidate_who_comes_back_is_told_which_answers_are_to_replaced_numbers(room, office):
    room.save({MOMENT: "7", FORCE: "8"})
    assert "has changed your paper" not in words(room.open())
    office.issue(questions=REFERENCE, reissue=True)
    assert f"has changed your paper since you answered {MOMENT}. Check that answer" in words(room.open())
    room.save({MOMENT: "100"}, seen=1)
    assert "has changed your paper" not in words(room.open())


def test_a_reading_does_not_tell_what_a_formula_is_made_from(room, office):
    formula = "w.symbolic(U, in_terms_of=[x], marks=3)"
    (office.root / "spring.py").write_text(SPRING.replace("w.answer(U, marks=3)", formula))
    office.issue(reissue=True)
    used, unused = (room.save({ENERGY: f"{name} x"}, seen=9).json["boxes"][ENERGY]["note"] for name in "kq")
    assert used["text"].replace("'k'", "'q'") == unused["text"]
    assert unused["text"].endswith("Use only x.")


def test_no_results_show_during_the_last_seconds_of_grace(room, office, monkeypatch):
    monkeypatch.setattr(deadlines, "GRACE", timedelta(minutes=30))  # which no slow machine will outlast
    office.issue(bottom=times(closes=-60, more="extra_minutes = { a2 = 59 }"))
    room.sitting.decisions.record(Decision("release"))
    assert [deadlines.phase(room.sitting, x) for x in ("a1", "a2")] == ["closed", "open"]
    assert "A turning effect" not in words(room.open("a1"))


def test_before_opening_there_is_no_paper(room, office):
    office.issue(bottom=times(opens=5, closes=60))
    assert "not open yet" in words(room.open())
    assert "acts on an arm" not in words(room.open())
    assert room.save({MOMENT: "1"}).status_code == 403
    assert room.post({MOMENT: "1"}).status_code == 403
    assert room.client.get(f"{room.link()}/paper.pdf").status_code == 403
    assert room.saved() == {}


def test_extra_time_is_for_the_named_candidate_alone(room, office):
    office.issue(bottom=times(closes=-1, more="extra_minutes = { a2 = 25 }"))
    assert room.save({MOMENT: "1"}, "a1").status_code == 403
    assert room.save({MOMENT: "1"}, "a2").json["seconds"] == pytest.approx(24 * 60, abs=60)
    late = room.post({MOMENT: "too late"})
    assert late.status_code == 403
    assert "too late" in words(late)
    assert (room.saved(), room.submitted()) == ({}, [])


def test_saved_answers_are_handed_in_once_when_time_is_up(room, office):
    right = right_answers(room.sitting, "a1")
    room.submit({MOMENT: "1"})
    room.save({MOMENT: right[MOMENT]}, seen=1)
    room.save({MOMENT: "5"}, "a2")
    room.submit({MOMENT: "6"}, "a3")
    office.issue(bottom=times(closes=-1, more="extra_minutes = { a2 = 25 }"))
    handed_in, still_open = hand_in_saved(room.sitting)
    assert ("for: a1." in handed_in, "for: a2." in still_open) == (True, True)
    assert "were handed in" in words(room.open())
    assert [len(room.submitted(x)) for x in ("a1", "a2", "a3")] == [2, 0, 1]
    assert mark_candidate(room.sitting, "a1").total == 2


def test_a_saved_answer_to_replaced_numbers_goes_to_review(room, office):
    room.save({MOMENT: "0.001", FORCE: "0.001"})
    office.issue(questions=REFERENCE, reissue=True, bottom=times(closes=-1))
    hand_in_saved(room.sitting)
    verdicts = {box.label: box.verdict for box in mark_candidate(room.sitting, "a1").boxes()}
    assert (verdicts[MOMENT], verdicts[FORCE]) == ("review", "incorrect")


def test_where_the_first_attempt_counts_there_is_no_second(room, office):
    office.issue(bottom='[marking]\nattempt = "first"')
    stale = form_of(room.open())
    room.submit({MOMENT: "1"})
    assert room.post(stale | {MOMENT: "2"}).status_code == 403
    assert room.submitted() == [{MOMENT: "1"}]


def test_results_appear_only_while_released_and_a_release_ends_the_exam(room):
    room.submit(right_answers(room.sitting, "a1"))
    assert "out of" not in words(room.open())
    room.sitting.decisions.record(Decision("release"))
    assert "7 out of 10" in words(room.open())
    assert "A turning effect" in words(room.open())
    for kind in ("paper", "crib", "feedback"):
        assert room.client.get(f"{room.link()}/{kind}.pdf").data.startswith(b"%PDF")
    room.sitting.decisions.record(Decision("withhold"))
    assert "out of" not in words(room.open())
    assert room.client.get(f"{room.link()}/crib.pdf").status_code == 403
    assert room.save({MOMENT: "from the crib"}, seen=1).status_code == 403


def test_a_release_shows_nothing_while_anybody_is_still_writing(room, office):
    office.issue(bottom=times(closes=-1, more="extra_minutes = { a2 = 25 }"))
    room.sitting.decisions.record(Decision("release"))
    assert all("A turning effect" not in words(room.open(x)) for x in ("a1", "a2"))
    assert room.client.get(f"{room.link()}/crib.pdf").status_code == 403


def test_a_late_entrant_needs_no_restart_and_their_name_stays_text(room, office):
    office.issue([*CLASS, Candidate("z/9", "<i>Sample</i> & Co")])
    assert "<i>Sample</i> & Co" in words(room.open("z/9"))

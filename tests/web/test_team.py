"""Several people marking one sitting, and candidates' queries."""

import re

import pytest
from lxml import html
from tests.exam.samples import LEVER
from tests.web.samples import CASE, JSON, MEANING, MOMENT, Examiner, Room, form_of, words

from cribwright.marker.review.added_points import AddedPoint, marks_for
from cribwright.marker.review.record_decisions import override
from cribwright.working.model.keys import Box, Key, Point

MARKED = {"view": "marked", "box": MEANING, "problem": "lever"}


class Marker:
    def __init__(self, room, name, questions=()):
        self.link = f"/m/{room.state.team.appoint(name, questions).token}"
        self.client = room.app.test_client()

    def page(self, **query):
        return self.client.get(self.link, query_string=query)

    def cases(self, **query):
        """Each one's form, by its answer."""
        forms = html.fromstring(self.page(**query).text).xpath(CASE)
        return {form.find_class("answer")[0].text: dict(form.form_values()) for form in forms}

    def post(self, form, path="", **fields):
        return self.client.post(self.link + path, data=form | fields, headers=JSON)


@pytest.fixture
def team(room):
    for candidate, text in (("a1", "One"), ("a2", "Two"), ("a3", "Three")):
        room.submit({MEANING: text}, candidate)
    return Marker(room, "Marker A"), Marker(room, "Marker B")


def totals(room):
    return [x.total for x in room.state.marks.current().candidates]


def test_cases_are_shared_out_and_the_first_page_hears_of_it(team):
    first, second = team
    forms = first.cases()
    assert (list(forms), list(second.cases()), list(first.cases())) == (
        ["One", "Two", "Three"],
        ["Three"],
        ["One", "Two"],
    )
    alias = forms["Three"]["candidates"][2:-2]
    asked = {"view": "waiting", "box": MEANING, "case": alias, "seen": forms["Three"]["seen"]}
    assert first.client.get(f"{first.link}/news", query_string=asked).json["taken"] == [alias]


def test_no_mark_is_overwritten_unseen(room, team, examiner):
    first, second = team
    form, script = (
        first.cases()["One"],
        form_of(examiner.get("/candidate?id=a1"), "//form[input[@value='Q1(b)']]"),
    )
    assert [first.post(form, marks="2").status_code for _ in range(2)] == [200, 200]
    refused = second.post(form, marks="1")
    assert (refused.status_code, "Marker A gave it 2" in refused.json["error"]) == (409, True)
    assert "Marker A gave it 2" in words(examiner.post("/candidate?id=a1", **script | {"marks": "3"}))
    assert totals(room)[0] == 2
    second.post(form, marks="1", seen=refused.json["seen"])
    assert totals(room)[0] == 1
    override(room.sitting, "a1", MEANING, 3)
    assert "only they can" in second.post(form, marks="0", seen=10**6).json["error"]


def test_an_override_that_lapsed_with_a_reissue_does_not_bar_a_marker(room, office, team):
    override(room.sitting, "a1", MEANING, 3)
    (office.root / "lever.py").write_text(LEVER.replace("between(100, 900", "between(110, 800"))
    office.issue(reissue=True)
    assert team[0].post(team[0].cases()["One"], marks="1").json.get("marks") == 1
    assert totals(room)[0] == 1


def test_full_marks_can_be_given_for_a_box_worth_two_thirds(room, office, team):
    (office.root / "lever.py").write_text(LEVER.replace('effect.", 3)', 'effect.", 2 / 3)'))
    office.issue(reissue=True)
    [full, *_] = html.fromstring(team[0].page().text).xpath("//button[@data-key='f']/@value")
    assert team[0].post(team[0].cases()["One"], give=full).json.get("marks") == 2 / 3


def test_an_override_of_a_void_box_is_not_said_to_change_it(room, team, examiner):
    examiner.post("/void", label=MOMENT)
    told = words(examiner.post("/candidate?id=a1", label=MOMENT, marks="0"))
    assert ("Q1(a) is void, so it keeps full marks" in told, totals(room)[0]) == (True, 2)


def test_a_link_and_an_open_page_outlast_a_restart_but_not_revoking(room, office, team):
    marker, restarted = team[0], Room(office)
    form = marker.cases()["One"]
    with restarted.sitting:
        marker.client = restarted.client
        assert marker.post(form, points="0").json["marks"] == 3
        Examiner(restarted).post("/markers", do="revoke", name="Marker A")
        assert (marker.page().status_code, marker.post(form, marks="0").status_code) == (404, 404)
        assert restarted.client.get("/m/None").status_code == 404
    assert [(x.by, x.marks) for x in room.sitting.decisions.having("mark")] == [("Marker A", 3)]


def test_a_marker_reaches_only_their_own_cases(room, team):
    form, other = team[0].cases()["One"], Marker(room, "Marker C", [2])
    assert other.cases() == {}
    assert other.post(form, marks="1").status_code == 400
    assert team[0].post(form, marks="1", candidates='["a1"]').status_code == 400
    assert team[0].post(form, marks="1", label=MOMENT).status_code == 400
    assert "/examiner/" not in team[0].page().text
    assert room.sitting.decisions.having("mark") == []


def test_anonymous_pages_hold_no_name_or_id(room, team, examiner):
    room.submit({MEANING: ["", "[On paper]"]}, "a3")
    named = re.compile(r"\ba[123]\b|Sample Candidate")
    assert named.search(team[0].page().text)
    examiner.post("/markers", do="arrange", anonymous="on", second_marking="100")
    assert set(team[0].cases()) == {"One", "Two"}
    team[0].post(team[0].cases()["One"], marks="2")
    pages = [team[0].page(), team[0].page(**MARKED), team[1].page(**MARKED | {"view": "second"})]
    pages += [examiner.get("/review"), examiner.client.get("/examiner/review", query_string=MARKED)]
    assert [("Case 1 of" in x.text, named.search(x.text)) for x in pages] == [(True, None)] * 5


def test_going_back_shows_ticks_notes_and_points_added_since(room, team):
    first, second = team
    forms = first.cases()
    first.post(forms["One"], points="0", note="Well put.")
    added = second.post(
        forms["Two"], "/point", case=forms["Two"]["candidates"][2:-2], text="No <unit>", marks="-1"
    )
    [point] = added.json["added"]
    assert second.post(forms["Two"], points="0", added=point).json["marks"] == 2
    [(answer, again)] = first.cases(**MARKED).items()
    assert (answer, again["points"], again["note"]) == ("One", "0", "Well put.")
    assert "No <unit> Added since this was marked" in words(first.page(**MARKED))
    assert second.cases(**MARKED)["Two"]["added"] == point
    assert '<option value="Well put.">' in second.page(**MARKED).text
    first.post(again, added=point)
    assert totals(room) == [2, 2, 0]
    feedback = room.state.marks.of("a1").questions[0].boxes[1].feedback
    assert feedback == "The examiner gave 2 of 3. No <unit> (−1). Well put."


@pytest.mark.parametrize(
    ("scheme", "points", "added", "marks"),
    [
        ((3, 3), (0, 1), (-1,), 3),
        ((3, 3), (), (-1,), 0),
        ((3,), (0,), (0.5,), 3.5),
        ((), (), (-1,), 3),
        ((), (), (2, -1), 1),
    ],
)
def test_deductions_come_off_the_ticked_points_or_else_full_marks(scheme, points, added, marks):
    key = Key(Box("x", "written", 4, "", ""), "", "", scheme=tuple(Point("", x) for x in scheme))
    assert marks_for(key, points, [AddedPoint(1, "", x) for x in added]) == marks


def test_a_sample_is_marked_again_blind_and_reported(room, team, examiner):
    first, second = team
    for form in first.cases().values():
        first.post(form, marks="2.5", note="Nearly.")
    examiner.post("/markers", do="arrange", second_marking="50")
    assert (first.cases(), second.cases(**MARKED).keys()) == ({}, second.cases().keys())
    assert not re.search(r"\b2\.5|Marker A|Nearly", second.page().text)
    one, other = second.cases().values()
    second.post(one, marks="2.5")
    second.post(other, marks="1")
    assert (second.cases(), totals(room)) == ({}, [2.5] * 3)
    report = html.fromstring(examiner.get("/report").text)
    rows = [[cell.text_content() for cell in row] for row in report.xpath("//tr")]
    assert ["Marker A", "3", "83%", "2", "+0.75"] in rows
    assert ["Marker B", "0", "–", "2", "−0.75"] in rows
    assert [MEANING, "Marker A: 2.5", "Marker B: 1", "2.5 of 3"] in [row[1:] for row in rows]
    assert "differ for 1 of 2 answers" in words(examiner.get("/markers"))


def test_a_query_is_answered_from_the_queue_and_logged(room, examiner):
    def ask(text):
        return room.client.post(f"{room.link()}/query", data={"label": MOMENT, "text": text}).status_code

    room.submit({MOMENT: "0.001"})
    assert ask("Too soon") == 403
    examiner.post("/results", do="release")
    assert [ask(" "), ask("I <meant> kN m"), ask("I <meant> kN m"), ask("And another")] == [
        400,
        303,
        303,
        400,
    ]
    form = form_of(examiner.get("/queries"), "//form[input[@name='query']]") | {"reply": "So you did."}
    assert "You wrote: So you did." in words(examiner.post("/queries", **form | {"marks": "9"}))
    assert "It now has 1" in words(examiner.post("/queries", **form | {"marks": "1"}))
    assert "answered already" in words(examiner.post("/queries", **form | {"marks": "2"}))
    page = words(room.open())
    assert ("1 out of 10" in page, "I <meant> kN m The examiner: So you did." in page) == (True, True)
    assert "meant" not in words(room.open("a2"))
    assert [x.action for x in room.sitting.decisions.of("a1")] == ["release", "query", "reply", "override"]

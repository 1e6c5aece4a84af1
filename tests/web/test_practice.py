from itertools import pairwise

import pytest
from lxml import html
from tests.exam.samples import SPRING, Office
from tests.web.samples import form_of, words

from cribwright.exam.config.roster import numbered_candidates
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.sitting import Sitting
from cribwright.render.documents.questions import answers_in
from cribwright.variants.draw import reference
from cribwright.web.app import practice_app
from cribwright.web.practice import variants as practice_variants
from cribwright.web.practice.crib_steps import first_steps, step_count
from cribwright.working.api.loading import bank, load_problem, problem_from_source

PAGE = "/practice/spring/0123456789"
FORCE, ENERGY, MEANING = "Q1(a).1", "Q1(a).2", "Q1(c)"
CHAINED = (
    SPRING.replace("k * x**2 / 2", "-F * x / 2")
    + '    with w.part("Why?"):\n        w.written("why", [("It is stretched.", 2)])\n'
)
FEW = SPRING.replace("between(100, 900, step=10)", "between(100, 400, step=100)").replace(
    "between(10, 90)", "between(25, 50, step=25)"
)


def practising(monkeypatch, source, avoided=()):
    problem = problem_from_source(source, "spring.py")
    monkeypatch.setattr(practice_variants, "bank", lambda: [problem])
    app = practice_app(avoided)
    return app.test_client(), lambda code="0123456789": app.extensions["variants"].of(problem, code).inputs


def test_every_problem_of_the_bank_is_listed_under_a_topic():
    page = html.fromstring(practice_app().test_client().get("/").text)
    assert set(page.xpath("//section[h2]//a/@href")) == {f"/practice/{problem.id}" for problem in bank()}


def test_each_try_is_fresh_and_its_address_outlives_the_server(monkeypatch):
    client, _ = practising(monkeypatch, CHAINED)
    addresses = [client.get("/practice/spring").location for _ in range(4)]
    assert len({words(client.get(address)) for address in addresses}) > 1
    assert practising(monkeypatch, CHAINED)[0].get(addresses[0]).text == client.get(addresses[0]).text


def test_marking_follows_through_diagnoses_and_shows_the_scheme(monkeypatch):
    client, inputs = practising(monkeypatch, CHAINED)
    stiffness, stretch = inputs()["stiffness"], inputs()["stretch"]
    assert "It is stretched." not in words(client.get(PAGE))
    force = -1000 * stiffness * stretch
    typed = {FORCE: f"{force:.5g}", ENERGY: f"{-force * stretch / 2:.5g}", MEANING: "Because."}
    marked = client.post(PAGE, data=typed | {"do": "mark"})
    wrong, carried, scheme = html.fromstring(marked.text).find_class("outcome")
    assert "power of ten" in wrong.text_content()
    assert "Follows through" in carried.text_content()
    assert "It is stretched." in scheme.text_content()
    assert "3 out of 7" in words(marked)


def test_a_step_is_not_in_the_page_until_it_is_asked_for(monkeypatch):
    client, _ = practising(monkeypatch, CHAINED)
    page, shown = client.get(PAGE), []
    for _ in range(6):
        shown.append(len(html.fromstring(page.text).find_class("callout-note")))
        page = client.post(PAGE, data=form_of(page) | {"do": "step", FORCE: "kept"})
    assert shown == [0, 1, 2, 3, 4, 4]
    assert form_of(page)[FORCE] == "kept"


def test_the_last_step_completes_a_real_crib():
    solution = reference(load_problem("gear-ehl-film")).solution()
    cuts = [first_steps(solution, count) for count in range(step_count(solution) + 2)]
    assert cuts[0].blocks == ()
    assert all(shorter != longer for shorter, longer in pairwise(cuts[:-1]))
    assert cuts[-2] == cuts[-1]
    assert list(answers_in(cuts[-2].blocks)) == list(answers_in(solution.blocks))


@pytest.mark.parametrize(
    "path", ["own.py", "own.py/0123456789", "..%2Fown.py/0123456789", "spring/1", "spring/reference"]
)
def test_only_bank_ids_and_practice_codes_are_taken(monkeypatch, tmp_path, path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(SPRING)
    assert practising(monkeypatch, SPRING)[0].get(f"/practice/{path}").status_code == 404


def test_practice_keeps_clear_of_an_exams_problems_and_then_of_its_numbers(monkeypatch, tmp_path):
    office, question = Office(tmp_path), '[[question]]\nproblem = "spring.py"\n'
    (tmp_path / "spring.py").write_text(FEW)
    everything = {(stiffness, stretch) for stiffness in (100, 200, 300, 400) for stretch in (0.025, 0.05)}
    office.issue(numbered_candidates(1), questions=question)
    with Sitting.open(office.folder) as sitting:
        client, inputs = practising(monkeypatch, FEW, [sitting])
        for action, status in (("withhold", 404), ("release", 200)):
            sitting.decisions.record(Decision(action))
            assert client.get(PAGE).status_code == client.post(f"{PAGE}/read").status_code == status
            assert ("A spring" in client.get("/").text) == (status == 200)
        for count in (1, 4):
            office.issue(numbered_candidates(count), questions=question)
            issued = {tuple(paper[0].inputs.values()) for paper in office.papers().values()}
            offered = {tuple(inputs(f"{code:010x}").values()) for code in range(60)}
            assert offered == everything - issued - {(400, 0.025)}
        office.issue(numbered_candidates(60), questions=question)
        assert client.get(PAGE).status_code == 404

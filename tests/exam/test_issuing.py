import re
from dataclasses import replace

import pytest
from tests.exam.samples import CLASS, LEVER, POOL, QUESTIONS, Office

from cribwright.errors import InputError
from cribwright.exam.config.load import load_exam
from cribwright.exam.config.roster import Candidate, numbered_candidates
from cribwright.exam.config.seeds import new_secret, pick
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Entry

LATE = Candidate("a0", "Sample Candidate 00")


def answer(office, candidate_id="a1"):
    with Sitting.open(office.folder) as sitting:
        sitting.submissions.record([Entry(candidate_id, {"Q1(a)": "12"})], "answers.csv")


def submission(office):
    with Sitting.open(office.folder) as sitting:
        (only,) = sitting.submissions.of("a1")
    assert only.answers == {"Q1(a)": "12"}
    return only


def test_each_key_follows_from_its_own_inputs(office):
    office.issue()
    levers = [paper[0] for paper in office.papers().values()]
    assert len({tuple(lever.inputs.values()) for lever in levers}) == len(CLASS)
    for lever in levers:
        assert lever.labelled()["Q1(a)"].value == pytest.approx(lever.inputs["force"] * lever.inputs["arm"])


def test_seeds_are_those_that_the_format_describes(office):
    # From: printf 'variant\n2\na1' | openssl dgst -sha256 -mac HMAC -macopt hexkey:SECRET
    exam = load_exam(office.write()).exam
    assert new_secret(1).hex().startswith("15bf92fbf67ab99c")
    assert pick(exam, 2, ["only"], new_secret(1), "a1")[1].hex().startswith("fc09f963e3a345bd")


def test_a_paper_depends_on_neither_the_class_nor_the_jobs(office, tmp_path):
    everybody = numbered_candidates(110)
    office.issue(everybody, questions=POOL + QUESTIONS, jobs=2)
    other = Office(tmp_path / "other")
    other.issue(everybody[::-7], questions=POOL + QUESTIONS, jobs=1)
    papers = office.papers()
    assert other.papers() == {candidate.id: papers[candidate.id] for candidate in everybody[::-7]}
    assert {paper[0].problem_id for paper in papers.values()} == {"lever", "spring"}
    assert load_exam(office.path).variant(1, new_secret(1), "C009").inputs == papers["C009"][0].inputs


def test_the_secret_is_random_without_a_seed_and_is_then_kept(office, tmp_path):
    other = Office(tmp_path / "other")
    office.issue(seed=None), other.issue(seed=None)
    before = office.papers()
    assert before != other.papers()
    assert office.issue(seed=None).added == ()
    assert office.papers() == before


def test_common_and_reference_papers(office, tmp_path):
    office.issue(top='papers = "common"', questions=POOL + QUESTIONS)
    assert office.papers()["a1"] == office.papers()["a2"] == office.papers()["a3"]
    past = Office(tmp_path / "past")
    past.issue(top='papers = "reference"')
    assert past.papers()["a2"][0].inputs == pytest.approx({"force": 200, "arm": 0.5})


def test_a_question_can_fix_inputs(office):
    lever = '[[question]]\nproblem = "lever.py"\n'
    office.issue(questions=f'{lever}set = {{ force = "0.3 kN" }}\n{lever}reference = true\n')
    papers = office.papers().values()
    for paper in papers:
        assert [question.inputs["force"] for question in paper] == pytest.approx([300, 200])
    assert len({first.inputs["arm"] for first, _ in papers}) > 1


@pytest.mark.parametrize(
    ("exam", "message"),
    [
        ({"questions": '[[question]]\nproblem = "gear-ehl-flim"'}, "line 4: .*Did you mean 'gear-ehl-film'"),
        ({"questions": '[[question]]\npool = ["lever.py", "heavy.py"]'}, "lever has 5, heavy has 9"),
        ({"questions": '[[question]]\npool = ["lever.py", "lever.py"]'}, "same id"),
        ({"questions": QUESTIONS + "set = { stifness = 3 }"}, "line 7: .*Did you mean 'stiffness'"),
        ({"bottom": '[style]\nlarge_print = ["a11"]'}, "names 'a11', who is not on the roster"),
        ({"bottom": '[style]\nlogo = "crest.png"'}, "there is no file"),
        ({"bottom": '[style]\ntemplates = "house"'}, "there are no templates"),
        ({"top": "spares = 1", "candidates": [Candidate("spare-01")]}, "that of a spare paper"),
        ({"engine": "word"}, "not an engine"),
        ({"jobs": 0}, "1 or more"),
    ],
)
def test_a_build_that_is_refused_leaves_no_folder(office, exam, message):
    (office.root / "heavy.py").write_text(LEVER.replace('"lever"', '"heavy"').replace("marks=2", "marks=6"))
    with pytest.raises(InputError, match=message):
        office.issue(**exam)
    assert not office.folder.exists()


def test_a_folder_that_holds_something_else_is_refused(office):
    office.folder.mkdir()
    (office.folder / "thesis.tex").write_text("mine")
    with pytest.raises(InputError, match=r"thesis\.tex"):
        office.issue()
    assert [path.name for path in office.folder.iterdir()] == ["thesis.tex"]


@pytest.mark.parametrize("is_listed", [False, True])
def test_a_new_id_with_the_email_of_an_unlisted_candidate_is_pointed_out(office, is_listed):
    first, second = Candidate("x1", email="sample@example.org"), Candidate("x2", email="Sample@example.org")
    office.issue([first])
    notes = office.issue([first, second] if is_listed else [second]).notes
    assert any("x2 has the email address of x1" in note for note in notes) is not is_listed


def test_a_late_entrant_changes_nothing_else_and_a_leaver_is_kept(office):
    office.issue()
    answer(office)
    before = office.papers()
    done = office.issue([LATE, *CLASS[1:]])
    assert done.added == ("a0",)
    assert "Not on this roster, but kept with their papers and answers: a1." in done.notes
    assert office.papers() == before | {"a0": office.papers()["a0"]}
    assert not submission(office).redrawn


@pytest.mark.parametrize("changed", ["417", "A1"])
def test_an_id_that_a_spreadsheet_changed_is_not_a_late_entrant(office, changed):
    office.issue([Candidate("00417"), Candidate("a1")])
    with pytest.raises(InputError, match=f"The roster has '{changed}' where the sitting has"):
        office.issue([Candidate(changed)])


@pytest.mark.parametrize(
    ("change", "message", "redrawn"),
    [
        ({"top": 'course = "ME301"'}, "'course' was not set and is now 'ME301'", set()),
        ({"top": "choose = 1"}, "'choose' was not set and is now 1", set()),
        ({"engine": "latex"}, "the engine was typst and is now latex", set()),
        ({"bottom": '[online]\naddress = "https://example.edu"'}, "'address' was not set", set()),
        ({"bottom": '[style]\nlarge_print = ["a2"]'}, "large print has changed for a2", set()),
        ({"candidates": [replace(CLASS[0], name="X")]}, "a1 ('Sample Candidate 01' to 'X')", set()),
        ({"seed": 2}, "--seed is not the one", {1, 2}),
        ({"top": 'papers = "common"'}, "'papers' was 'personal'", {1, 2}),
        ({"questions": QUESTIONS + "reference = true"}, "question 2: 'reference' was false", {2}),
        ({"questions": QUESTIONS.replace("spring", "lever")}, "it was spring and is now lever", {2}),
        ({"questions": '[[question]]\nproblem = "lever.py"'}, "number of questions was 2", set()),
    ],
)
def test_a_change_to_issued_papers_must_be_asked_for(office, tmp_path, change, message, redrawn):
    office.issue()
    answer(office)
    before = office.papers()
    with pytest.raises(InputError, match=re.escape(message)):
        office.issue(**change)
    assert office.papers() == before

    office.issue(**change, reissue=True)
    assert submission(office).redrawn == redrawn
    fresh = Office(tmp_path / "fresh")
    fresh.issue(**change)
    assert office.papers()["a1"] == fresh.papers()["a1"]
    office.issue(**change)


def test_a_reissue_sets_aside_only_the_documents_that_it_outdates(office):
    office.issue()
    for name in ("papers/a1.pdf", "papers/a1.tex", "cribs/a1.pdf", "papers/a2.pdf", "print/papers.pdf"):
        (office.folder / name).parent.mkdir(exist_ok=True)
        (office.folder / name).write_text(name)
    office.issue([replace(CLASS[0], name="X"), *CLASS[1:]], reissue=True)
    assert [path.name for path in office.folder.glob("*/*.*")] == ["a2.pdf"]
    assert (office.folder / "superseded/1/papers/a1.tex").read_text() == "papers/a1.tex"


def test_changes_that_alter_no_paper_are_accepted_and_reported(office, tmp_path):
    office.issue()
    before = office.papers()
    with Sitting.open(office.folder) as running:
        bottom = '[marking]\ntolerance = "5%"\nunit_required = true\n[online]\ncloses = 2027-05-12T10:00:00Z'
        notes = "\n".join(office.issue([*CLASS, LATE], bottom=bottom).notes)
        assert running.exam.online.closes.hour == 10
    assert "'tolerance' was 0.01 and is now 0.05" in notes
    assert "'unit_required' was false and is now true (tell the candidates" in notes
    assert "keep their tolerance until you run `cribwright remark`" in notes
    assert office.papers()["a1"] == before["a1"]
    assert office.papers()["a0"][0].keys[0].rel_tol < 0.05
    wide = Office(tmp_path / "wide")
    wide.issue(bottom=bottom)
    assert wide.papers()["a1"][0].keys[0].rel_tol == 0.05


def test_a_remark_keeps_the_issued_keys_and_reaches_late_entrants(office):
    office.issue()
    before = office.papers()
    corrected = LEVER.replace("F * a,", "2 * F * a,")
    (office.root / "lever.py").write_text(corrected)
    with pytest.raises(InputError, match="the source of lever, or one of its figures, has changed"):
        office.issue()

    with Sitting.open(office.folder) as sitting:
        old = sitting.papers.sources()[0]
        keys = {(name, 1): (replace(paper[0].keys[0], value=7.0),) for name, paper in before.items()}
        sitting.papers.revise([(old, replace(old, text=corrected))], keys, "Both ends push")
    office.issue([*CLASS, LATE])
    with Sitting.open(office.folder) as sitting:
        assert sitting.papers.of("a1", issued=True) == before["a1"]
        assert sitting.papers.of("a1")[0].keys[0].value == 7
        assert sitting.papers.of("a1")[0].source.text == sitting.papers.sources()[0].text == corrected
        issued, in_force = (sitting.papers.of("a0", issued=flag)[0].keys[0].value for flag in (True, False))
        assert in_force == pytest.approx(2 * issued)
        assert [(entry.action, entry.note) for entry in sitting.decisions.all()] == [
            ("remark", "Both ends push")
        ]


@pytest.mark.parametrize("mended", [{}, {"top": 'course = "ME301"', "seed": 2}])
def test_an_interrupted_build_goes_on_from_where_it_was(office, tmp_path, mended):
    def interrupt(done, total):
        raise KeyboardInterrupt

    everybody = numbered_candidates(30)
    with pytest.raises(KeyboardInterrupt):
        office.issue(everybody, progress=interrupt)
    with pytest.raises(InputError, match="did not finish"):
        Sitting.open(office.folder)
    assert 0 < len(office.issue(everybody, **mended).added) < 30
    whole = Office(tmp_path / "whole")
    whole.issue(everybody, **mended)
    assert office.papers() == whole.papers()


def test_the_labels_of_a_pool_are_merged_in_paper_order(office):
    office.issue(numbered_candidates(12), questions=POOL)
    with Sitting.open(office.folder) as sitting:
        assert sitting.papers.labels() == ["Q1(a)", "Q1(a).1", "Q1(a).2", "Q1(b)"]

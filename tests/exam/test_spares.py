import pytest
from tests.exam.samples import CLASS

from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.deadlines import hand_in_saved
from cribwright.exam.issue.spares import give_spare, take_back_spare
from cribwright.exam.store.decisions import Decision
from cribwright.exam.store.submissions import Entry

WALK_IN = Candidate("w9", "Sample Walk-in")


def test_a_walk_in_takes_over_the_paper_its_link_and_its_answers(sitting):
    paper, token = sitting.papers.of("SPARE-02"), sitting.roster.token("SPARE-02")
    entry = Entry("SPARE-02", {"Q1(a)": "12"})
    sitting.submissions.record([entry], "answers.csv")
    sitting.drafts.save("SPARE-02", {"Q1(b)": "3"}, 1)
    sitting.decisions.record(Decision("override", "SPARE-02", "Q1(a)", marks=1))

    assert give_spare(sitting, "2", WALK_IN) == give_spare(sitting, "spare-02", WALK_IN)

    assert [candidate.id for candidate in sitting.roster.all()] == ["a1", "a2", "a3", "w9", "SPARE-01"]
    assert sitting.papers.of("w9") == paper
    assert sitting.roster.by_token(token) == sitting.roster.find("SPARE-02") == sitting.roster.get("w9")
    [(stored, is_new)] = sitting.submissions.record([entry], "answers.csv")
    assert (stored.candidate, is_new) == ("w9", False)
    assert sitting.drafts.of("w9")["Q1(b)"].text == "3"
    assert [(d.action, d.candidate) for d in sitting.decisions.of("w9")] == [
        ("override", "w9"),
        ("spare", "w9"),
    ]


def test_a_later_build_leaves_a_spare_with_its_holder(sitting, office):
    paper = sitting.papers.of("SPARE-01")
    give_spare(sitting, "SPARE-01", Candidate("a2"))
    assert office.issue(top="spares = 3").added == ("SPARE-03",)
    assert sitting.papers.of("a2") == paper
    assert sitting.roster.get("a2").name == CLASS[1].name
    lever = office.root / "lever.py"
    lever.write_text(lever.read_text() + "# reworded\n")
    office.issue(top="spares = 3", reissue=True)
    assert sitting.papers.of("a2")[0].inputs == paper[0].inputs


@pytest.mark.parametrize(
    ("paper", "candidate", "message"),
    [
        ("1", Candidate("w8"), "already been given to w9"),
        ("2", WALK_IN, "already been given SPARE-01"),
        ("7", Candidate("w8"), "Those not yet given are: SPARE-02"),
        ("a1", Candidate("w8"), "no spare paper 'a1'"),
        ("2", Candidate("a1", "Somebody Else"), "on the roster as 'Sample Candidate 01'"),
        ("2", Candidate("A1"), "the sitting has 'a1'"),
        ("2", Candidate("SPARE-02"), "that of a spare paper"),
    ],
)
def test_a_doubtful_hand_over_is_refused(sitting, paper, candidate, message):
    give_spare(sitting, "1", WALK_IN)
    before = list(sitting.papers.all())
    with pytest.raises(InputError, match=message):
        give_spare(sitting, paper, candidate)
    assert list(sitting.papers.all()) == before


@pytest.mark.parametrize("candidate", [Candidate("a2"), WALK_IN])
def test_a_spare_is_taken_back_with_what_was_typed_for_it(sitting, candidate):
    before = {one.id: paper for one, paper in sitting.papers.all()}
    give_spare(sitting, "1", candidate)
    sitting.drafts.save("SPARE-01", {"Q1(a)": "12"}, 1)
    hand_in_saved(sitting, early=True)
    [(row, _)] = sitting.submissions.record([Entry(candidate.id, {"Q1(a)": "3"})], "answers.csv")

    assert row.receipt in take_back_spare(sitting, "1", candidate.id)[1]

    after = {one.id: paper for one, paper in sitting.papers.all()}
    assert (before.items() <= after.items(), len(after[candidate.id])) == (True, 2)
    assert hand_in_saved(sitting, early=True) == []
    answers = {one: [x.answers["Q1(a)"] for x in theirs] for one, theirs in sitting.submissions.all().items()}
    assert answers == {"SPARE-01": ["12"], candidate.id: ["3"]}
    with pytest.raises(InputError, match="nothing to undo"):
        take_back_spare(sitting, "1", candidate.id)
    assert give_spare(sitting, "1", Candidate("a3")).paper == "SPARE-01"

"""A sitting stored in format 1, which every release must open whole. Its answers are simulated."""

import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

from cribwright.exam.store.sitting import Sitting
from cribwright.render.documents.from_sitting import crib_of
from cribwright.render.output.print_sitting import write_document

STORED = Path(__file__).parents[1] / "data" / "sitting-v1"

# Follow-through earns half marks, and Q2(a).2 is void.
BY_HAND = {
    "001": [  # from a sheet
        ("Q1(a).1", "W D/2", "correct", "2"),  # only since the remark: the issued key was W D
        ("Q1(a).2", "80 N·m", "correct", "2"),  # 800 N on a radius of 0.1 m
        ("Q1(b)", "Tension", "correct", "1"),
        ("Q1(c)", "The load would run back.", "incorrect", "1"),  # one point of two was ticked
        ("Q2(a).1", "3300 µs", "correct", "1"),  # 1.5 kΩ with 2.2 µF
        ("Q2(a).2", "9 V", "correct", "2"),
        ("Q2(b)", "2.56", "correct", "3"),  # 3.3 ms times ln(5/2.3)
        ("Q2(c)", "303", "incorrect", "1"),  # 1/(3.3 ms), a declared mistake with a part mark
    ],
    "002": [  # from the browser
        ("Q1(a).1", "5.83 kN", "incorrect", "0"),  # 14 kN times 2.5/6 is the other reaction
        ("Q1(a).2", "14.6", "carried", "1"),  # 5.83 kN at 2.5 m
        ("Q1(b)", "19.0 MPa", "carried", "1.5"),  # 14.6 kN m on a section modulus of 768 cm³
        ("Q2(a).1", "0.001 s", "correct", "1"),  # 1 kΩ with 1 µF
        ("Q2(a).2", "", "correct", "2"),
        ("Q2(b)", "0.3 or 0.4", "review", "0"),  # 3 marks wait
        ("Q2(c)", "150", "incorrect", "0.5"),  # not 159 Hz, but overridden
    ],
}


@pytest.fixture
def old(desk):
    shutil.copytree(STORED, desk.folder)
    return desk


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_it_holds_its_papers_keys_and_decisions(old):
    with Sitting.open(old.folder) as sitting:
        drawn = {one.id: paper[0].problem_id for one, paper in sitting.papers.all()}
        torques = [sitting.papers.of("001", issued=x)[0].labelled()["Q1(a).2"].value for x in (True, False)]
        actions = [decision.action for decision in sitting.decisions.all()]
    assert drawn == {"001": "hoist", "002": "beam-bending", "003": "hoist", "SPARE-01": "hoist"}
    assert torques == [160, 80]
    assert actions == ["mark", "override", "void", "remark"]


def test_it_is_marked_as_by_hand(old):
    assert "not marked yet for: 003" in old.run("mark")
    rows = old.rows("verdicts.csv")
    for who, boxes in BY_HAND.items():
        assert [
            (x["box"], x["typed"], x["verdict"], x["marks"]) for x in rows if x["candidate"] == who
        ] == boxes
    assert old.totals() == {"001": ("13", "0"), "002": ("6", "3"), "003": ("", "0")}


def test_its_draft_is_handed_in(old):
    old.run("release")
    old.run("mark")
    assert old.totals()["003"] == ("4", "0")  # 200 N on 0.1 m is the 20 that was saved, and the void box


@pytest.mark.parametrize(
    ("who", "printed"),
    [("001", ["A hoist", "80 N m", "2.563"]), ("002", ["A simply supported beam", "8.167", "26.58"])],
)
def test_its_cribs_are_printed_from_the_stored_problems(old, who, printed):
    crib = old.root / "crib.pdf"
    with Sitting.open(old.folder) as sitting:
        write_document(crib_of(sitting, sitting.roster.get(who)), crib)
    text = text_of(crib).replace(" ", "")
    assert [words for words in printed if words.replace(" ", "") not in text] == []


def test_its_report_and_feedback_are_made(old):
    old.run("report", "--jobs", 1)
    assert "Charging a capacitor" in text_of(old.folder / "report.pdf")
    feedback = text_of(old.folder / "feedback" / "001.pdf")
    assert "13 out of 15" in feedback and "One point of the two." in feedback

import re

import pytest
from pypdf import PdfReader
from tests.cli.test_marking import CHAINED, LABELS, RIGHT, Desk
from tests.exam.samples import LEVER, POOL, Office

from cribwright.errors import InputError
from cribwright.exam.config.roster import numbered_candidates
from cribwright.exam.store.sitting import Sitting
from cribwright.exam.store.submissions import Entry
from cribwright.marker.review.record_decisions import Award, clear, decide, override, void
from cribwright.marker.sitting.remark import plan_remark
from cribwright.render.document import Paragraph, PrintedTable
from cribwright.render.documents.feedback import feedback_of
from cribwright.render.engines import engine_named
from cribwright.render.engines.html.fragments import web_html


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


def words(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def page(desk, who):
    with Sitting.open(desk.folder) as sitting:
        return str(web_html(feedback_of(sitting, sitting.roster.get(who)).blocks))


def feedback(desk, who):
    return " ".join(re.sub("<[^>]*>", " ", page(desk, who)).split())


def report(desk, *options):
    return desk.run("report", "--jobs", 1, *options)


def test_feedback_explains_an_error_and_shows_only_the_working_that_was_missed(desk):
    (desk.root / "lever.py").write_text(CHAINED)
    desk.start().mark([*LABELS, "Q1(c)"], a1=["0.05 kN m", "It turns.", *RIGHT[2:], "100"])
    text = feedback(desk, "a1")
    for expected in (
        "Your mark so far: 6 out of 11",
        "The examiner has still to mark Q1(b). That could add up to 3.",
        "Q1(a) 0.05 kN m 50",
        "incorrect 0/2",
        "Use the whole arm.",
        "carried 1/1",
        "Carried from this, with full marks: Q1(c).",
        "You gave: It turns.",
        "Find its moment.",
    ):
        assert expected in text
    assert "Double it." not in text and "spring of" not in text
    assert (
        text.index("Use the whole arm.") < text.index("All your answers")
        and "follows from" not in text.split("Where you")[1]
    )
    assert "A turning effect" not in text


def test_the_working_starts_at_the_first_error(desk):
    desk.start().mark(a1=["100", "", "-10", "7", "pull"])
    working = feedback(desk, "a1").split("Q2(a).2")[1].split("All your answers")[0]
    assert "0.125" in working
    assert "400 × 0.025 =" not in working and "pull or push" not in working


SHAFT = """
from cribwright import between, problem

@problem("lever", title="A shaft")
def working(w):
    n = w.given("speed", "n", between(1000, 3000, step=100), "rpm", reference=3000)
    T = w.given("torque", "T", between(20, 90), "N m", reference=50)
    w.text("It turns at {{ speed }} against {{ torque }}.")
    with w.part("Find twice the torque."):
        omega = w.step("omega", "omega", n, "rad/s", why="Convert the speed.")
        w.answer(w.step("twice", "T_2", 2 * T, "N m"), marks=1)
    with w.part("Find the power."):
        w.answer(w.step("power", "P", T * omega, "W"), marks=1)
    with w.part("Find the speed at a radius of 0.37 m."):
        w.answer(w.step("rim", "v", omega * w.given("r", "r", 0.37, "m"), "m/s"), marks=1)
"""


def test_the_working_goes_back_to_the_step_where_a_slip_began(desk):
    (desk.root / "lever.py").write_text(SHAFT)
    # 3000 rpm taken as 50 rad/s.
    desk.start().mark(["Q1(a)", "Q1(b)", "Q1(c)"], a1=["100", "2500", "18.5"])
    lost = feedback(desk, "a1").split("Where you lost marks")[1].split("All your answers")[0]
    assert "Convert the speed." in lost and "Carried from this, with full marks: Q1(c)." in lost


def test_feedback_says_what_counted_and_what_the_examiner_decided(desk):
    desk.start("choose = 1").mark(a1=["100", "Twist.", "1", "", ""])
    with Sitting.open(desk.folder) as sitting:
        decide(sitting, [Award("a1", "Q1(b)", "Twist.", 1, note="Say about *what*.")])
        void(sitting, "Q2(b)")
    text = feedback(desk, "a1")
    assert "Your mark: 3 out of 5" in text
    assert "1 3 of 5 counted 2 1 of 5 not counted" in text
    assert "Say about *what*." in text and "A turning effect." in text and "voided 1/1" in text
    assert "No answers were received" in feedback(desk, "a2")


@pytest.mark.parametrize("engine", ["typst", "latex", "html"])
def test_typed_text_stays_text_on_every_engine(desk, engine):
    if missing := engine_named(engine).missing():
        pytest.skip(missing)
    awkward = r"#panic() \input{x} <b>$a$</b> *b* & 5%"
    essay = "\n".join([awkward, "m" * 900, "bell\a\u202e", *["A line of an essay."] * 70, "Its end."])
    desk.start().mark(a1=[awkward, essay, "9" * 300, "x " * 9000, "push"])
    report(desk, "--engine", engine)
    text = words(desk.folder / "feedback" / "a1.pdf").replace("\u200b", "").replace(" ", "")
    assert text.count(awkward.replace(" ", "")) >= 2
    assert text.count("m") >= 900 and text.count("x") >= 9000
    assert text.count("Alineofanessay.") == 70 and "Itsend." in text and "[U+0007][U+202E]" in text
    assert "Facility" in words(desk.folder / "report.pdf")
    assert "<b>$a$" not in page(desk, "a1")


def test_only_stale_feedback_is_remade_and_absentees_have_none(desk):
    desk.start().mark(a1=RIGHT, a2=RIGHT)
    folder = desk.folder / "feedback"
    assert "2 made, 0 unchanged" in report(desk)
    assert "0 made, 2 unchanged" in report(desk)
    (folder / "notes.pdf").write_text("mine")
    with Sitting.open(desk.folder) as sitting:
        override(sitting, "a1", "Q1(a)", 0)
        override(sitting, "a3", "Q1(a)", 1)
        assert "2 made, 1 unchanged" in report(desk)
        assert "5 out of 10" in words(folder / "a1.pdf") and desk.totals()["a1"][0] == "5"
        clear(sitting, "a3", "Q1(a)")
    report(desk)
    assert sorted(path.name for path in folder.glob("*.pdf")) == ["a1.pdf", "a2.pdf", "notes.pdf"]


def test_a_report_needs_answers(desk):
    with pytest.raises(InputError, match="no answers yet"):
        report(desk.start())


def test_a_pool_with_one_candidate_gives_a_self_contained_report(desk):
    desk.start(questions=POOL).mark(["Q1(b)"], a1=["pull"])
    report(desk, "--no-feedback")
    html = (desk.folder / "report.html").read_text(encoding="utf-8")
    assert "1 of 3 candidates" in html and "a2 and a3" in html
    assert not re.search(r"""(src|href)=["'](?!data:|#)|url\(["']?(?!["']?data:)""", html)
    assert not (desk.folder / "feedback").exists()


def test_a_wrong_key_is_reported_until_it_is_corrected(desk):
    (desk.root / "lever.py").write_text(LEVER.replace('"M", F * a,', '"M", F * a * 0.8,'))
    desk.issue(numbered_candidates(16))
    inputs = {who: paper[0].inputs for who, paper in desk.papers().items()}
    desk.mark(["Q1(a)"], **{who: [f"{x['force'] * x['arm']:.4g}"] for who, x in inputs.items()})
    assert "Check the key of Q1(a)" in report(desk, "--no-feedback")
    assert "16 gave 1.25 times the key" in words(desk.folder / "report.pdf")
    (desk.root / "lever.py").write_text(LEVER)
    with Sitting.open(desk.folder) as sitting:
        plan_remark(sitting, (), jobs=1).record(sitting, "")
    assert "Check the key" not in report(desk, "--no-feedback")


@pytest.mark.parametrize("typed", ["+".join(f"a^{n}" for n in range(1, 13)), "a", ""])
def test_a_long_formula_stands_outside_the_table_of_answers(tmp_path, typed):
    office = Office(tmp_path)
    (tmp_path / "series.py").write_text(
        "from cribwright import problem\n"
        '@problem("series", title="A series")\n'
        "def working(w):\n"
        '    a = w.given("a", "a", 1.1)\n'
        '    w.text("Sum the first twelve powers of {{ a= }}.")\n'
        "    w.answer(w.step('square', 's', a**2), marks=1)\n"
        "    total = w.step('total', 'S', sum((a**n for n in range(2, 13)), a))\n"
        "    w.symbolic(total, in_terms_of=[a], marks=1)\n"
    )
    office.issue(questions='[[question]]\nproblem = "series.py"')
    with Sitting.open(office.folder) as sitting:
        sitting.submissions.record([Entry("a1", {"Q1.1": "1.21", "Q1.2": typed})], "form.csv")
        blocks = list(feedback_of(sitting, sitting.roster.get("a1")).walk())
    assert [block.scale for block in blocks if isinstance(block, PrintedTable)] == [1, 1]
    assert any("{12}" in repr(block) for block in blocks if isinstance(block, Paragraph))

"""What the pages say, read back from the default engine's PDFs."""

import re
from dataclasses import replace
from functools import partial

import pytest
from tests.render.samples import BEARING, FORCE, LONG_SUM, REASON, Disc, page_texts, rightmost_ink, solution

from cribwright import draw
from cribwright.render.document import Columns
from cribwright.render.documents.answer_sheets import answer_sheets
from cribwright.render.documents.papers import Front, answers_sheet, crib, examples_sheet, paper
from cribwright.render.engines import to_pdf
from cribwright.render.style import LARGE_PRINT, Style
from cribwright.working.api.loading import load_problem
from cribwright.working.model.blocks import Answer, Datum, Figure, Grid, Line, Part, Prose, Question

FRONT = Front(
    "Machine design", "Sample University", "3C8", "4 May 2027", "90 minutes", "No *notes*.", 2, "A017"
)
THREE = [solution(number) for number in (1, 2, 3)]


def pages(compose, questions=THREE, front=FRONT):
    return page_texts(to_pdf(compose(front, questions, Style())))


def test_the_cover_has_the_rubric_and_the_candidate():
    cover = pages(paper)[0]
    for words in (
        "4 May 2027",
        "Time allowed: 90 minutes",
        "any two of the three questions",
        "No notes.",
        "A017",
    ):
        assert words in cover
    assert "all three questions. • The paper carries 30 marks" in pages(paper, front=Front("T"))[0]


def test_every_page_is_numbered_and_each_question_starts_one():
    printed = pages(paper)
    for number, page in enumerate(printed, 1):
        assert page.endswith(f"Candidate A017 Page {number} of {len(printed)}")
    assert sum(page.startswith("3C8 · Machine design Question") for page in printed) == 3
    assert "Q3(c)" in printed[-2].partition("END OF PAPER")[0]


def test_a_paper_has_its_boxes_and_no_answer_even_when_given_the_solution():
    text = " ".join(pages(paper))
    for words in ("Q2(a).1 Tooth force (2 marks)", "in terms of", "tick one", "NU 1009", "[5]", "Fig. 2.1"):
        assert words in text
    for secret in ("106.4", "213.4", "0.95", "line of action", "strong enough", "thickens", "Oil film"):
        assert secret not in text


def test_the_data_sheet_has_each_entry_once_but_keeps_those_that_differ():
    steels = [
        replace(q, data=(*q.data, Datum("Steel", "Modulus", Prose(f"{200 + q.number} GPa")))) for q in THREE
    ]
    sheet = pages(paper, steels)[-1]
    assert sheet.count("Hertz line contact") == sheet.count("Reduced radius") == 1
    assert re.findall(r"(\d+) GPa", sheet) == ["201", "202", "203"]


def test_a_crib_has_marks_in_the_margin_and_leaves_the_notes_to_the_guide():
    text = " ".join(pages(crib, THREE[:1]))
    assert re.findall(r"\[\d\]", text) == ["[2]", "[3]", "[2]", "[1]", "[2]"]
    assert "The oil thickens under pressure." in text  # the scheme stands in for a model answer
    assert "within" not in text and "Usual mistake" not in text


def test_the_crib_can_keep_its_tolerances_schemes_and_mistakes():
    working, _, closing = " ".join(pages(partial(crib, notes=True))).partition("Numerical answers")
    for words in ("line of action.", "within 1.5%", "Usual mistake", "pressure. (1 mark)", "Answer: 6309"):
        assert words in working
    assert re.search(r"100 ?N \(1 mark\): The force acts", working)
    assert closing.count("213.4") == 3
    assert "Q1(c)" not in closing


def test_an_examples_sheet_has_answers_only_at_its_end():
    questions, _, answers = " ".join(pages(examples_sheet)).partition("Numerical answers")
    assert "Choose a bearing" in questions
    assert not re.search("106.4|tick one|line of action", questions)
    assert answers.count("106.4") == 3


@pytest.mark.parametrize("count", [1, 7, 8, 12, 25])
def test_the_answers_sheet_is_one_page(count):
    (page,) = pages(answers_sheet, [solution(number + 1) for number in range(count)])
    assert page.count("213.4") == count


@pytest.mark.parametrize("style", [Style(), Style("letter", LARGE_PRINT)], ids=["normal", "large"])
def test_nothing_runs_into_the_margin(style):
    wide = (
        Line((("p",), LONG_SUM, LONG_SUM), final=True),
        Line((LONG_SUM, ("0",)), tag="(1)"),
        Line((("p",), (rf"\sqrt{{{' '.join(LONG_SUM)}}}",))),
        Grid(("Heading",) * 14, (("$123.45$",) * 14,)),
        Prose(f"Then ${' '.join(LONG_SUM)}$ and $${' '.join(LONG_SUM)}$$"),
    )
    question = Question(1, "Wide", 1, (Part("(a)", "", 1, (Part("(i)", "Go on.", 1, wide),)),), ())
    edge = style.page_width - style.compact().margin_right
    assert edge - 1 < rightmost_ink(to_pdf(crib(FRONT, [question], style))) < edge + 0.5


def test_a_written_part_has_its_model_answer_and_a_small_figure_beside_it():
    sketch = Figure(Disc(50, 30), "The film", "A film", "Fig. 1.1", solution=True)
    answer = Answer(REASON.box, "Q1(a)", REASON, model="The oil is trapped between the teeth. " * 6)
    question = Question(1, "Film", 2, (Part("(a)", "Explain.", 2, (sketch, answer)),), ())
    (columns,) = [block for block in crib(FRONT, [question], Style()).walk() if isinstance(block, Columns)]
    (figure,), (prose,) = columns.columns
    assert (figure.description, prose.marks) == ("A film", "[2]")
    assert "thickens" not in pages(crib, [question])[0]


def test_the_longest_problems_of_the_bank_fit_their_pages():
    def solutions(*ids):
        return [draw(load_problem(id), 1).solution(number) for number, id in enumerate(ids, 1)]

    longest = solutions("contact-scaling", "bearing-selection", "wheel-rail-contact", "roller-follower-cam")
    assert len(pages(crib, longest)) <= 11
    charted = solutions("bearing-selection", "spur-gear-sizing", "cam-lubrication", "toroidal-drive")
    assert len(pages(partial(paper, layout="sheet"), charted)) <= 8
    assert "Written answers and working" in pages(answer_sheets, charted)[2]


def test_an_answer_is_stated_even_under_the_underlined_line_of_another_box():
    force = Line((("F",), (FORCE.latex,)), final=True, name="force")
    boxes = [Answer(key.box, f"Q1.{n}", key) for n, key in enumerate((BEARING, FORCE), 1)]
    (page,) = pages(crib, [Question(1, "", 3, (force, *boxes), ())])
    assert re.search(r"106\.4 ?N \[2\] Answer: 6309 \[1\]", page)

"""Every problem of the bank, on every engine."""

import re
import unicodedata
from collections import Counter

import pytest
from tests.render.other_engines.support import printed, squeezed
from tests.render.samples import page_texts, rightmost_ink

from cribwright.render.document import DisplayMaths, Document
from cribwright.render.documents.data_sheet import data_sheet
from cribwright.render.documents.papers import Front, paper
from cribwright.render.documents.questions import crib_blocks
from cribwright.render.engines import ENGINES
from cribwright.render.layout.measure import Measure
from cribwright.render.style import Style
from cribwright.variants.draw import reference
from cribwright.working.api.loading import bank

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # such as an overfull box

STYLE = Style()
DECIMAL = re.compile(r"\d\.\d")


def text_of(pdf):
    pages = (re.sub(r"Page ?\d+ ?of ?\d+", "", page) for page in page_texts(pdf))
    return squeezed(unicodedata.normalize("NFKC", " ".join(pages)))


def numbers_in(variant, document):
    """Those of the answers, and of every line of working."""
    rows = [row for block in document.walk() if isinstance(block, DisplayMaths) for row in block.rows]
    formulae = [*(key.latex for key in variant.keys), *(f"{row.right} {row.answer}" for row in rows)]
    return set(re.findall(r"\d+(?:\.\d+)?", " ".join(formulae)))


@pytest.mark.parametrize("problem", bank(), ids=lambda problem: problem.id)
def test_every_engine_prints_the_same_numbers_inside_the_margins(problem):
    variant, measure = reference(problem), Measure.of(STYLE)
    solution = variant.solution()
    blocks = (*crib_blocks(solution, measure), *data_sheet([solution], measure))
    document = Document("crib", "Crib", blocks, STYLE)
    numbers = numbers_in(variant, document)
    assert numbers
    pdfs = {engine: printed(document, engine) for engine in ENGINES}
    texts = {engine: text_of(pdf) for engine, pdf in pdfs.items()}

    # Engines store a fraction's parts in different orders, so the comparison is of what they hold.
    def figures(text):
        return Counter(re.findall("[0-9]", text)) + Counter(DECIMAL.findall(text))

    for engine, text in texts.items():
        assert [number for number in numbers if number not in text] == [], engine
        assert figures(text) == figures(texts["typst"]), engine
        assert rightmost_ink(pdfs[engine]) < STYLE.page_width - 10, engine


@pytest.mark.parametrize("engine", ENGINES)
def test_a_paper_of_the_whole_bank_has_every_box(engine):
    variants = [reference(problem) for problem in bank()]
    questions = [variant.question(number) for number, variant in enumerate(variants, 1)]
    text = text_of(printed(paper(Front("The bank"), questions, STYLE), engine))
    labels = [key.box.label(number) for number, variant in enumerate(variants, 1) for key in variant.keys]
    assert [label for label in labels if label not in text] == []

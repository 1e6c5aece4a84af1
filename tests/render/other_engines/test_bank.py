"""Every problem of the bank, on every engine."""

import re
import unicodedata
from collections import Counter

import pytest

from cribwright.render.document import Document
from cribwright.render.engines import ENGINES
from cribwright.render.measure import Measure
from cribwright.render.questions import crib_blocks
from cribwright.render.sheets import data_sheet
from cribwright.render.style import Style
from cribwright.working.drawing import reference
from cribwright.working.loading import bank
from tests.render.other_engines.support import printed, squeezed
from tests.render.samples import page_texts, rightmost_ink

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # such as an overfull box

STYLE = Style()
DECIMAL = re.compile(r"\d\.\d")


def text_of(pdf):
    pages = (re.sub(r"Page ?\d+ ?of ?\d+", "", page) for page in page_texts(pdf))
    return squeezed(unicodedata.normalize("NFKC", " ".join(pages)))


def answers_in(problem):
    keys = reference(problem).keys
    numbers = (re.match(r"-?(\d+\.\d+)", key.latex) for key in keys if key.box.kind == "numeric")
    return [number[1] for number in numbers if number]


@pytest.mark.parametrize("problem", bank(), ids=lambda problem: problem.id)
def test_every_engine_prints_the_same_numbers_inside_the_margins(problem):
    solution, measure = reference(problem).solution(), Measure.of(STYLE)
    blocks = (*crib_blocks(solution, measure), *data_sheet([solution], measure))
    pdfs = {engine: printed(Document("crib", "Crib", blocks, STYLE), engine) for engine in ENGINES}
    texts = {engine: text_of(pdf) for engine, pdf in pdfs.items()}

    # Engines store a fraction's parts in different orders, so the comparison is of what they hold.
    def figures(text):
        return Counter(re.findall("[0-9]", text)) + Counter(DECIMAL.findall(text))

    for engine, text in texts.items():
        assert [answer for answer in answers_in(problem) if answer not in text] == [], engine
        assert figures(text) == figures(texts["typst"]), engine
        assert rightmost_ink(pdfs[engine]) < STYLE.page_width - 10, engine

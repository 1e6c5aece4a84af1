"""What the tests of the LaTeX and HTML engines share."""

import os

import pypdfium2
import pytest

from cribwright.render.document import Document, Paragraph, plain
from cribwright.render.engines import engine_named, to_pdf
from cribwright.render.style import Style


def require(engine):
    """CI installs every engine, so there a missing one is a failure."""
    if missing := engine_named(engine).missing():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(missing)


def printed(document, engine):
    require(engine)
    return to_pdf(document, engine)


def note(*blocks, **style):
    """A document of these blocks; a string is a paragraph."""
    blocks = tuple(Paragraph(plain(block)) if isinstance(block, str) else block for block in blocks)
    return Document("note", "Note", blocks, Style(**style))


def glyphs(pdf, page=0):
    """Each character of a page with its (left, bottom, right, top), in points from the foot of the page."""
    text = pypdfium2.PdfDocument(pdf)[page].get_textpage()
    return [(text.get_text_range(index, 1), text.get_charbox(index)) for index in range(text.count_chars())]


def squeezed(text):
    return "".join(text.split())

"""Maths and parts as Chromium lays them out, against the rules of print."""

import pytest

from cribwright.render.document import Paragraph, Part
from cribwright.render.engines.html.fragments import web_html
from cribwright.render.markdown import inline

EM = 16.96  # pixels, on a phone


@pytest.fixture
def laid_out(site, device):
    """Gives the rectangle of each element that a selector finds in these blocks."""
    page = device(site, viewport={"width": 390, "height": 740})
    page.evaluate("document.fonts.load('1em \"Latin Modern Math\"')")

    def rectangles(block, selector):
        page.evaluate("html => document.body.innerHTML = html", str(web_html([block])))
        return page.locator(selector).evaluate_all("all => all.map(x => x.getBoundingClientRect().toJSON())")

    return rectangles


def maths(latex):
    return Paragraph(inline(f"${latex}$"))


def test_maths_is_set_as_in_print(laid_out):
    for line, side in (("overline", "top"), ("underline", "bottom")):
        ruled, *letters = laid_out(maths(rf"\{line}{{abcd}}"), f".{line}, mi")
        assert ruled["width"] >= sum(letter["width"] for letter in letters) - 1
        assert all(abs(ruled[side] - letter[side]) > 0.15 * EM for letter in letters)
    tailed, plain = laid_out(maths("p_0 + a_0"), "mn")
    assert abs(tailed["top"] - plain["top"]) < 0.06 * EM
    (slanted,) = laid_out(maths("V"), "mi")
    assert slanted["width"] > 0.65 * EM  # the italic V has 0.58 em of its own


def test_a_long_part_label_keeps_clear_of_its_words_on_a_phone(laid_out):
    part = Part("(viii)", (Paragraph(inline("**Find** it.")),))
    (words,) = laid_out(part, "strong")
    (label,) = laid_out(Paragraph(inline("(viii) *x*")), "em")
    assert words["left"] > label["left"] - 0.1 * EM

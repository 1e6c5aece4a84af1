from cribwright.render.engines.html.fragments import platform_text, web_text
from cribwright.render.markdown import inline


def test_punctuation_stays_on_the_line_of_its_formula():
    html = web_text(inline("Take $x$, and ($y$) with $z$ too."))
    assert html.count('<span class="unbroken">') == 2
    assert "</math>,</span>" in html
    assert '<span class="unbroken">(<math' in html
    assert "unbroken" not in platform_text(inline("Take $x$, then."))

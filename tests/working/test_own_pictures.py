"""Figures from files and from Matplotlib."""

import io
import re
from xml.etree import ElementTree

import pypdfium2
import pytest
from PIL import Image, ImageDraw
from tests.exam.samples import Office

from cribwright import CribwrightError, load_problem, reference
from cribwright.exam.store.sitting import Sitting
from cribwright.render.engines.typst.pieces import picture_pdf
from cribwright.variants.check import check
from cribwright.working.model.blocks import Figure

PROBLEM = """
from cribwright import *
from matplotlib.figure import Figure

@problem("rig", title="A rig")
def working(w):
    R = w.given("load", "R_L", 4.7, "kohm")
    def plot():
        figure = Figure(figsize=(2, 1))
        figure.subplots().fill([0, 1, 1], [0, 0, 1], "red")
        return figure
    w.figure("rig", %s, "The rig.")
    w.answer(w.step("double", "R", 2 * R, "kohm"), marks=1)
"""
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="4in" height="1in">%s</svg>'


def problem_with(folder, picture, **files):
    for suffix, content in files.items():
        (folder / f"rig.{suffix}").write_bytes(content.encode() if isinstance(content, str) else content)
    (folder / "rig.py").write_text(PROBLEM % picture)
    return load_problem(folder / "rig.py")


def svg_in(variant):
    return next(x for x in variant.question().blocks if isinstance(x, Figure)).picture.svg()


def saved(form, **options):
    """600 by 300 pixels: a white page with a red block on its left."""
    bitmap, file = Image.new("RGB", (600, 300), "white"), io.BytesIO()
    ImageDraw.Draw(bitmap).rectangle((0, 0, 299, 299), "red")
    bitmap.save(file, form, **options)
    return file.getvalue()


def size_and_red(svg):
    """The printed size in mm, and the share of the print that is red."""
    size = [float(ElementTree.fromstring(svg).get(x).removesuffix("mm")) for x in ("width", "height")]
    printed = pypdfium2.PdfDocument(picture_pdf(svg.encode()))[0].render(0.5).to_pil().convert("RGB")
    red = sum(n for n, (r, g, _) in printed.getcolors(10**6) if r > 200 and g < 60)
    return *size, red / printed.width / printed.height


def turned():
    (exif := Image.Exif())[0x0112] = 6  # a phone held upright
    return saved("JPEG", exif=exif)


@pytest.mark.parametrize(
    ("picture", "files", "expected"),
    [
        ('"rig.png"', {"png": saved("PNG", dpi=(300, 300))}, (50.8, 25.4, 0.5)),
        ('"rig.jpg"', {"jpg": turned()}, (50.8, 101.6, 0.5)),
        ('"rig.pdf"', {"pdf": saved("PDF", resolution=150)}, (51.5, 51.5, 0.97)),  # without its white half
        ('"rig.svg"', {"svg": SVG % '<rect width="96" height="96" fill="red"/>'}, (101.6, 25.4, 0.25)),
    ],
    ids=["png", "jpeg", "pdf", "svg"],
)
def test_a_file_prints_at_its_own_size(tmp_path, picture, files, expected):
    svg = svg_in(reference(problem_with(tmp_path, picture, **files)))
    assert size_and_red(svg) == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize("picture", ["plot", "plot()", "plot().axes[0]"])
def test_a_matplotlib_figure_prints_the_same_each_time(tmp_path, picture):
    first, second = (svg_in(reference(problem_with(tmp_path, picture))) for _ in range(2))
    assert first == second and 0.1 < size_and_red(first)[2] < 0.5


def test_labels_take_values_and_count_as_giving_the_input(tmp_path):
    label = '<text><tspan x="5" y="20">A &amp; {{ lo<tspan>ad= }}</tspan></tspan></text>'
    hidden = "<!-- 9.4 --><title>9.4</title><script>9.4</script><g onload='9.4'/>"
    problem = problem_with(tmp_path, '"rig.svg"', svg=SVG % (label + hidden))
    svg = svg_in(reference(problem))
    assert "".join(ElementTree.fromstring(svg).itertext()).split() == ["A", "&", "RL", "=", "4.7", "kΩ"]
    assert "9.4" not in svg
    assert not check(problem, 1, lambda variant: None).failures


@pytest.mark.parametrize(
    ("picture", "files", "fault"),
    [
        ('"rig.svg"', {}, "line 12: The figure 'rig.svg' was not found"),
        ('"rig.gif"', {"gif": b"GIF"}, "Give a PNG, JPEG, SVG or PDF"),
        ('"rig.png"', {"png": saved("PNG")[:200]}, "'rig.png' cannot be used. It is damaged"),
        ('"rig.pdf"', {"pdf": b"%PDF-1.4"}, "It is damaged"),
        ('"rig.svg"', {"svg": "<svg"}, "not valid SVG"),
        ('"rig.svg"', {"svg": SVG % '<image href="photo.png"/>'}, "Embed that picture"),
        ('"rig.svg"', {"svg": SVG % "<text>{{ lead }}</text>"}, "'rig.svg': {{ lead }} names no input"),
        ('"rig.svg"', {"svg": SVG % "<text>{{ double }}</text>"}, "would print an answer"),
        ("lambda: 3", {}, "must return a Matplotlib Figure"),
        ("3", {}, "then a picture"),
    ],
    ids=range(10),
)
def test_a_bad_picture_is_explained(tmp_path, picture, files, fault):
    with pytest.raises(CribwrightError, match=re.escape(fault)):
        svg_in(reference(problem_with(tmp_path, picture, **files)))


def test_a_sitting_keeps_the_file_as_it_was_issued(tmp_path):
    office, question = Office(tmp_path), '[[question]]\nproblem = "rig.py"'
    problem_with(tmp_path, '"rig.svg"', svg=SVG % "<text>issued</text>")
    office.issue(questions=question)
    (tmp_path / "rig.svg").write_text(SVG % "<text>edited</text>")
    with pytest.raises(CribwrightError, match="or one of its figures, has changed"):
        office.issue(questions=question)
    (tmp_path / "rig.svg").unlink()
    with Sitting.open(office.folder) as sitting:
        assert "issued" in svg_in(sitting.papers.of("a1")[0].variant())

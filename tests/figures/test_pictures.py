import io
import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import typst
from PIL import Image, ImageOps
from tests.figures.reading import SVG, size
from tests.figures.samples import SAMPLES, beam

from cribwright.errors import RenderError
from cribwright.figures import Sketch, drawing, panels


def recorder():
    calls = []

    @drawing
    def figure(value):
        calls.append(value)
        s = Sketch()
        s.dot((0, 0))
        return s

    return figure, calls


def test_a_drawing_waits_and_is_drawn_once_for_each_value():
    figure, calls = recorder()
    waiting = [figure(20), figure(20), figure(20.0), figure([1, 2]), figure([1, 2])]
    assert calls == []
    for each in waiting:
        each.svg()
    assert list(map(repr, calls)) == ["20", "20.0", "[1, 2]"]


def test_quantities_arrive_as_floats_and_other_things_as_they_are():
    figure, calls = recorder()
    figure((Fraction(1, 2), [Fraction(1, 4), "ball", True], {"a": Fraction(2)}, {3})).svg()
    assert repr(calls) == "[(0.5, [0.25, 'ball', True], {'a': 2.0}, {3})]"


def test_a_failure_names_the_figure_and_its_line():
    @drawing
    def broken(ratio):
        return 1 / ratio

    with pytest.raises(RenderError, match=r"test_pictures.py, line \d+: the figure broken .*ZeroDivision"):
        broken(0).svg()
    with pytest.raises(RenderError, match="must return a Sketch"):
        broken(1).svg()


def test_panels_keep_the_sizes_and_faults_of_their_parts():
    s = Sketch(40, 20)
    s.rectangle((0, 0), (2, 1))
    bare = size(s)
    assert size(panels(s, s, gap=5)) == pytest.approx((bare[0] + 45, bare[1]))
    s.label((0, 0), "A", "c")
    assert panels(s, s, columns=1, captions=["(a)", "(b)"]).faults() == s.faults() * 2 != []


@pytest.mark.parametrize("sample", SAMPLES)
def test_the_printed_ink_fills_the_canvas_and_none_is_cut_off(sample, tmp_path):
    figure = sample()
    assert figure.faults() == []
    (tmp_path / "a.svg").write_text(figure.svg(), encoding="utf-8")
    (tmp_path / "a.typ").write_text('#set page(width: auto, height: auto, margin: 0mm)\n#image("a.svg")')
    png = typst.compile(str(tmp_path / "a.typ"), format="png", ppi=254, ignore_system_fonts=True)
    image = ImageOps.invert(Image.open(io.BytesIO(png)).convert("L")).point(lambda ink: ink > 60)
    left, top, right, bottom = image.getbbox()
    assert image.size == pytest.approx([10 * side for side in size(figure)], abs=1)
    assert all(1 <= margin <= 9 for margin in (left, top, image.width - right, image.height - bottom))


def test_an_id_means_the_same_outline_in_every_figure():
    roots = [ElementTree.fromstring(sample().svg()) for sample in SAMPLES]
    shapes = {(path.get("id"), path.get("d")) for root in roots for path in root.find(f"{SVG}defs")}
    assert len(dict(shapes)) == len(shapes) > 50


def test_another_process_draws_the_same_bytes_without_numpy(request):
    script = "import sys, tests.figures.samples as s; print(s.beam().svg(), 'numpy' in sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=request.config.rootpath, text=True)
    assert printed == f"{beam().svg()} False\n"

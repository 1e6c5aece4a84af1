import math

import pytest
from tests.figures.reading import size, strokes

from cribwright.errors import RenderError
from cribwright.figures import Sketch, shifted


@pytest.mark.parametrize("scale", [1e-6, 1, 5e3])
def test_any_scale_is_fitted_with_equal_axes(scale):
    s = Sketch(80, 30)
    s.line((0, 0), (2 * scale, scale))
    s.line((0, 0), shifted((0, 0), up=4))
    assert strokes(s, 0.35) == [[(0, 0), (60, 30)], [(0, 0), (0, 4)]]


def test_hatching_stays_within_a_ring():
    s = Sketch(40, 40)
    s.circle((0, 0), 2, bore=1, fill="hatch")
    lines = strokes(s, 0.13)
    for (x0, y0), (x1, y1) in lines:
        assert x1 - x0 == pytest.approx(y1 - y0, abs=0.03)
        assert 9.9 < math.dist(((x0 + x1) / 2, (y0 + y1) / 2), (20, 20)) < 20
    # Lines 1.3 mm apart have a total length of the area over 1.3.
    assert sum(math.dist(*line) for line in lines) == pytest.approx(math.pi * 300 / 1.3, rel=0.02)


def test_a_window_cuts_shapes_off():
    s = Sketch(50, 50, window=((0, 0), (1, 1)))
    s.circle((0, 0), 0.8, fill="grey")
    [arc] = strokes(s, 0.35)
    assert (*arc[0], *arc[-1]) == pytest.approx((40, 0, 0, 40), abs=0.02)
    assert max(size(s)) < 42


def test_a_smooth_curve_through_points_of_a_circle_is_round():
    s = Sketch(40, 40)
    s.polygon([(math.cos(n * math.pi / 6), math.sin(n * math.pi / 6)) for n in range(12)], smooth=True)
    assert all(math.dist(point, (20, 20)) == pytest.approx(20, abs=0.1) for point in strokes(s, 0.35)[0])


@pytest.mark.parametrize(("gap", "outside"), [(0.5, False), (0.02, True)])
def test_the_arrows_of_a_small_dimension_go_outside(gap, outside):
    s = Sketch(100, 100, window=((0, 0), (1, 1)))
    s.dimension((0, 0), (gap, 0), "$d$")
    assert (min(x for line in strokes(s, 0.18) for x, _ in line) < -2) == outside


def crossed_at_the_middle():
    s = Sketch(50, 50)
    s.line((-1, -1), (1, 1))
    return s


def test_a_crossed_label_is_a_fault_unless_backed_or_the_line_is_hidden():
    plain, backed, hidden = (crossed_at_the_middle() for _ in range(3))
    plain.label((0, 0), "A", "c")
    backed.label((0, 0), "A", "c", backed=True)
    hidden.circle((0, 0), 0.5, fill="white")
    hidden.label((0, 0), "A", "c")
    assert plain.faults() == ["The label 'A' is crossed by a line."]
    assert backed.faults() == hidden.faults() == []


def test_overlapping_labels_are_a_fault_even_when_one_holds_the_other():
    s = Sketch()
    s.label((0, 0), ".", "c")
    s.label((0, 0), "wide", "c", rotate=30)
    assert s.faults() == ["The label 'wide' overlaps the label '.'."]


def test_automatic_labels_avoid_lines_and_each_other():
    s = crossed_at_the_middle()
    for text in ("one", "two", "three", "four"):
        s.label((0, 0), text)
    assert s.faults() == []
    assert s.labels() == ["one", "two", "three", "four"]


def test_a_figure_wider_than_the_page_is_a_fault():
    s = Sketch(170, 20)
    s.line((0, 0), (1, 0))
    assert "170 mm wide" in s.faults()[0]


@pytest.mark.parametrize(
    ("draw", "named"),
    [
        (lambda s: s.line((0, 0), (1, 1), style="dashd"), "Did you mean 'dashed'"),
        (lambda s: s.circle((0, 0), 1, fill="gray"), "Did you mean 'grey'"),
        (lambda s: s.label((0, 0), "A", "up"), "not a side"),
        (lambda s: s.line((0, 0), (1, math.nan)), "finite"),
        (lambda s: s.circle((0, 0), -1), "negative"),
        (lambda s: None, "empty"),
    ],
)
def test_a_bad_sketch_is_explained(draw, named):
    with pytest.raises(RenderError, match=named):
        draw(s := Sketch())
        s.svg()

import math

import pytest
from tests.figures.reading import strokes

from cribwright.errors import RenderError
from cribwright.figures import Axis, Chart


def x_numbers(axis, *points):
    c = Chart(axis, Axis("", 0, 1, ticks=[]))
    if points:
        c.curve(points)
    return c.labels()


@pytest.mark.parametrize(
    ("axis", "numbers"),
    [
        (Axis("", -0.3, 0.3), ["−0.3", "−0.2", "−0.1", "0", "0.1", "0.2", "0.3"]),
        (Axis("", 0, 1, step=0.25), ["0", "0.25", "0.50", "0.75", "1.00"]),
        (Axis("", 1, 100, log=True), ["1", "2", "5", "10", "20", "50", "100"]),
        (Axis("", 1e-5, 1e-2, log=True), ["$10^{-5}$", "$10^{-4}$", "$10^{-3}$", "$10^{-2}$"]),
        (Axis("", 0, 2, ticks={1: "$T$", 3: "beyond"}), ["$T$"]),
    ],
)
def test_ticks_are_round_numbers(axis, numbers):
    assert x_numbers(axis) == numbers


def test_missing_ends_are_rounded_out_from_the_data():
    assert x_numbers(Axis(), (3, 0), (47, 1)) == [str(n) for n in range(0, 51, 5)]


def test_values_are_plotted_where_the_axes_say_and_cut_at_the_frame():
    c = Chart(Axis("", 1, 100, log=True), Axis("", 0, 50), width=100, height=50)
    c.curve(lambda x: x, style="heavy")
    [curve] = strokes(c, 0.6)
    assert all(y == pytest.approx(10 ** (x / 50), abs=0.03) for x, y in curve)
    assert curve[-1] == pytest.approx((50 * math.log10(50), 50), abs=0.02)


def test_the_grid_can_be_read_to_two_per_cent():
    c = Chart(Axis("", 0, 300), Axis("", 0, 1))
    assert [a[0] for a, b in strokes(c, 0.08) if a[0] == b[0]][:3] == [0, 1.67, 3.33]


def test_a_pole_leaves_a_gap():
    c = Chart(Axis("", -1, 1), Axis("", -500, 500))
    c.curve(lambda x: 1 / x, style="heavy")
    assert len(strokes(c, 0.6)) == 2


def test_what_falls_outside_the_frame_is_a_fault():
    c = Chart(Axis("", 0, 1), Axis("", 0, 1))
    c.curve(lambda x: x + 2, "load")
    c.point((1.5, 0.5))
    assert c.faults() == [
        "The line labelled 'load' lies wholly outside the figure.",
        "The point (1.5, 0.5) lies outside the chart.",
    ]


@pytest.mark.parametrize("axis", [Axis("x", 2, 1), Axis("x", 0, 1, log=True), Axis("x", 0, 1, step=0)])
def test_an_impossible_axis_is_named(axis):
    with pytest.raises(RenderError, match="axis 'x'"):
        Chart(axis).svg()

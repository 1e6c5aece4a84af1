"""Sketches and charts, drawn as SVG from a variant's values."""

from cribwright.figures.axis import Axis
from cribwright.figures.chart import Chart
from cribwright.figures.geometry import (
    Point,
    arc_points,
    direction,
    part_way,
    polar,
    rotated,
    shifted,
    spaced,
)
from cribwright.figures.pictures import Drawing, drawing, panels
from cribwright.figures.sketch import Sketch

__all__ = [
    "Axis",
    "Chart",
    "Drawing",
    "Point",
    "Sketch",
    "arc_points",
    "direction",
    "drawing",
    "panels",
    "part_way",
    "polar",
    "rotated",
    "shifted",
    "spaced",
]

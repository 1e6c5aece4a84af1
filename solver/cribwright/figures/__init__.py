"""Sketches and charts, drawn as SVG from a variant's values."""

from cribwright.figures._toolkit.axis import Axis
from cribwright.figures._toolkit.chart import Chart
from cribwright.figures._toolkit.drawing import Drawing, drawing, panels
from cribwright.figures._toolkit.geometry import (
    Point,
    arc_points,
    direction,
    part_way,
    polar,
    rotated,
    shifted,
    spaced,
)
from cribwright.figures._toolkit.sketch import Sketch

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

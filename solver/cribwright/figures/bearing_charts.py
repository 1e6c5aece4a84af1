"""The charts from which a rolling bearing's lubrication factor is read."""

import math
from functools import partial

from cribwright.figures import Axis, Chart, Drawing, drawing
from cribwright.mechanics.bearings import lubrication_factor, required_viscosity

__all__ = ["lubrication_factor_chart", "required_viscosity_chart"]

_SPEEDS = (100, 150, 200, 250, 350, 500, 700, 950, 1450, 2000)


def _in_chart_units(rpm: float, millimetres: float) -> float:
    return 1e6 * required_viscosity(rpm * math.pi / 30, millimetres / 1e3)


@drawing
def required_viscosity_chart() -> Drawing:
    """The viscosity that a bearing needs, against its mean diameter, with a line for each speed."""
    # Each of these lies on a minor line, so that every band is evenly divided.
    ticks = [10, 15, 20, 25, *range(30, 101, 10), 150]
    chart = Chart(
        Axis("Mean diameter, $d_m$ (mm)", 40, 100, step=10, minor=4),
        Axis(r"Required viscosity, $\nu_1$ (mm$^2$/s)", 10, 160, log=True, ticks=ticks),
        width=105,
        height=95,
    )
    for rpm in _SPEEDS:
        chart.curve(partial(_in_chart_units, rpm), style="outline")
        chart.label((100, _in_chart_units(rpm, 100)), f"{rpm} rpm", "e")
    return chart


@drawing
def lubrication_factor_chart() -> Drawing:
    """The life factor a23 against the viscosity ratio."""
    chart = Chart(
        Axis(r"Viscosity ratio, $\kappa = \nu/\nu_1$", 0, 4.5, step=0.5, minor=5),
        Axis("Lubrication factor, $a_{23}$", 0, 3, step=0.5, minor=5),
        width=105,
        height=58,
    )
    chart.curve(lubrication_factor, over=(0.25, 4.5), style="heavy")
    return chart

"""Flywheels, and the vehicles that they accelerate."""

from cribwright.figures import Axis, Chart, Drawing, Sketch, drawing, panels, shifted

__all__ = ["disc_flywheel", "flywheel_energy", "uniform_acceleration"]


@drawing
def disc_flywheel() -> Drawing:
    """A uniform solid disc, in face view and in section."""
    s = Sketch(70, 32)
    s.circle((0, 0), 1, fill="light")
    s.centre_line((-1, 0), (2.5, 0))
    s.centre_line((0, -1), (0, 1))
    s.radius((0, 0), 1, 40, "$R$")
    s.rotation((0, 0), 110, 160, r"$\omega$", radius=19)
    s.rectangle((1.9, -1), (2.25, 1), fill="hatch")
    s.dimension((1.9, 1), (2.25, 1), "$b$", offset=4)
    return s


@drawing
def uniform_acceleration(resistance_share: float) -> Drawing:
    """Force, speed and power against time. The resistance takes `resistance_share` of the force."""
    time = Axis("$t$", 0, 1.05, ticks={1: "$T$"})
    force, speed, power = charts = [
        Chart(time, Axis(name, 0, 1.1, ticks=ticks), width=28, height=32, schematic=True)
        for name, ticks in (
            ("Force", {resistance_share: "$C$", 1: "$F$"}),
            ("Speed", {1.0: "$V$"}),
            ("Power", {resistance_share: "$CV$", 1: "$FV$"}),
        )
    ]
    force.line((0, 1), (1, 1), style="heavy")
    force.line((0, resistance_share), (1, resistance_share), style="dashed")
    force.dimension((0.35, resistance_share), (0.35, 1), "$mV/T$", offset=0)
    power.shade([(0, 0), (1, 1)])
    power.line((0, 0), (1, resistance_share), style="dashed")
    power.label((0.75, 0.2 + 0.5 * resistance_share + 0.15), "$E$", "c")
    for chart in (speed, power):
        chart.line((0, 0), (1, 1), style="heavy")
        chart.line((0, 1), (1, 1), style="hidden")
    for chart in charts:
        chart.line((1, 0), (1, 1), style="hidden")
    return panels(*charts, gap=5)


@drawing
def flywheel_energy(speed_ratio: float) -> Drawing:
    """The energy that a flywheel gives up as it slows by the factor `speed_ratio`."""
    slow = 1 / speed_ratio
    chart = Chart(
        Axis("Flywheel speed", 0, 1.4, ticks={slow: r"$\omega/n$", 1: r"$\omega$"}),
        Axis("Stored energy", 0, 1.15, ticks={slow**2: "$U/n^2$", 1: "$U$"}),
        width=72,
        height=36,
        schematic=True,
    )
    chart.curve(lambda speed: speed**2, over=(0, 1.06), style="heavy")
    chart.point((1, 1), guides=True)
    chart.point((slow, slow**2), guides=True)
    chart.dimension((slow, slow**2), (1, 1), "", offset=9, along="y")
    chart.label(shifted((1, (1 + slow**2) / 2), right=9), r"$\frac{1}{2}mV^2$", "e")
    return chart

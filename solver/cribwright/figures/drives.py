"""Sources of power, their loads, and the transmissions that match them."""

import math

from cribwright.figures import Axis, Chart, Drawing, Point, Sketch, drawing, panels, polar, rotated, spaced
from cribwright.mechanics.drives import AssistedRider

__all__ = [
    "assisted_operating_point",
    "cutter_drive",
    "cutter_operating_points",
    "engine_map",
    "hydrostatic_circuit",
    "rider_and_motor",
    "rider_operating_points",
]


def _crank_chart(bicycle: AssistedRider, torque: float, *, to_read: bool = False) -> Chart:
    """A chart that is to be read is large and finely ruled."""
    return Chart(
        Axis(
            r"Crank speed, $\omega$ (rad/s)",
            0,
            bicycle.free_speed // 2 * 2 + 2,
            step=2,
            minor=4 if to_read else 1,
        ),
        Axis("Torque at the crank, $T$ (N m)", 0, torque // 10 * 10 + 10, step=10, minor=5 if to_read else 1),
        width=125 if to_read else 105,
        height=82 if to_read else 58,
    )


def _effort_line(chart: Chart, bicycle: AssistedRider, effort: float, label: str, style: str) -> None:
    ends = (0, effort * bicycle.stall_torque), (bicycle.free_speed, 0)
    chart.line(*ends, style=style, label=label, at=0.14, sloped=True)


@drawing
def rider_and_motor(bicycle: AssistedRider) -> Drawing:
    """The torque of a rider at four levels of effort, and of a motor, on a grid for reading."""
    chart = _crank_chart(bicycle, max(bicycle.stall_torque, bicycle.motor_torque), to_read=True)
    _effort_line(chart, bicycle, 1, "rider, 100%", "heavy")
    for effort in (0.75, 0.5, 0.25):
        _effort_line(chart, bicycle, effort, f"{effort:.0%}", "outline")
    chart.curve(bicycle.motor, "motor", style="heavy", at=0.88)
    return chart


@drawing
def rider_operating_points(
    bicycle: AssistedRider, load_coefficient: float, top_speed: float, cruise_speed: float, power: float
) -> Drawing:
    """The load line across the rider's, and the least effort that gives `power`. Speeds are the crank's."""
    chart = _crank_chart(bicycle, bicycle.stall_torque)
    best = bicycle.free_speed / 2
    effort = power / (best * bicycle.rider(best))
    _effort_line(chart, bicycle, 1, "100% effort", "heavy")
    _effort_line(chart, bicycle, effort, f"{effort:.0%}", "outline")
    limit = math.sqrt(bicycle.stall_torque / load_coefficient)
    chart.curve(lambda speed: load_coefficient * speed**2, "load", over=(0, limit), style="heavy", at=0.9)
    chart.curve(
        lambda speed: power / speed, f"{power:.3g} W", style="dashed", over=(best / 2, 2.1 * best), at=0.9
    )
    ends = (cruise_speed, load_coefficient * cruise_speed**2), (cruise_speed, bicycle.rider(cruise_speed))
    chart.dimension(*ends, r"$\Delta T$", offset=0)
    chart.point((top_speed, bicycle.rider(top_speed)), "A")
    chart.point((best, power / best), "B")
    return chart


@drawing
def assisted_operating_point(bicycle: AssistedRider) -> Drawing:
    """The sum of the two torques, and the highest curve of constant power that it touches."""
    chart = _crank_chart(bicycle, bicycle.torque(0) + 5)
    best = bicycle.best_speed()
    power = best * bicycle.torque(best)
    _effort_line(chart, bicycle, 1, "rider", "outline")
    chart.curve(bicycle.motor, "motor", style="outline", at=0.1)
    chart.curve(bicycle.torque, "rider + motor", style="heavy", at=0.12, sloped=True)
    start = power / (bicycle.torque(0) + 5)
    chart.curve(
        lambda speed: power / speed,
        f"{power:.3g} W",
        over=(start, 2.1 * bicycle.free_speed),
        style="dashed",
        at=0.05,
    )
    chart.point((best, bicycle.torque(best)), "D", guides=True)
    return chart


@drawing
def engine_map() -> Drawing:
    """A typical engine's map, with one load seen through three gear ratios. It is not computed."""

    def full_throttle(speed: float) -> float:
        return 0.9 - 1.25 * (speed - 0.5) ** 2

    chart = Chart(
        Axis("Engine speed", 0, 1.12), Axis("Engine torque", 0, 1.05), width=100, height=58, schematic=True
    )
    chart.curve(full_throttle, "full throttle", over=(0.12, 1), style="heavy", at=0.1)
    economy, power = (0.42, 0.68), (0.85, full_throttle(0.85))
    for size in (0.5, 1, 1.5):
        ring = [
            (economy[0] + 0.16 * x, economy[1] + 0.11 * y)
            for x, y in (polar(size, a) for a in spaced(0, 360))
        ]
        chart.curve(ring, style="thin")
    chart.leader((0.42 - 0.24, 0.68), "contours of\nefficiency", 260, length=9)
    for (speed, torque), label, end in (
        (economy, "high gear", 0.515),
        (power, "middle gear", 0.96),
        ((1, 0.3), "low gear", 1.08),
    ):
        chart.curve([(at, torque * (at / speed) ** 2) for at in spaced(0, end)], style="dashed")
        chart.label((end, torque * (end / speed) ** 2), label, "n e")
    chart.dot(economy)
    chart.line(economy, (0.5, 0.48), style="thin")
    chart.label((0.5, 0.48), "best economy", "s", gap=0.6)
    chart.dot(power)
    chart.leader(power, "most power", 0, length=6, tip="none")
    return chart


def _hydraulic_machine(s: Sketch, x: float, name: str, *, pump: bool) -> None:
    """The standard symbol: the triangle points out of a pump and into a motor."""
    s.circle((x, 0), 7, fill="white")
    point, base = (7, 3.5) if pump else (3.5, 7)
    s.polygon([(x, point), (x - 2, base * 0.96), (x + 2, base * 0.96)], fill="black")
    s.label((x + (8 if pump else -8), -2), name, "e" if pump else "w")


def _box(s: Sketch, centre: Point, half_width: float, name: str) -> None:
    x, y = centre[0], centre[1]
    s.rectangle((x - half_width, y - 6), (x + half_width, y + 6), fill="light")
    s.label(centre, name, "c")


def _shaft(s: Sketch, start: float, end: float) -> None:
    s.rectangle((start, -0.7), (end, 0.7), fill="white")


@drawing
def hydrostatic_circuit() -> Drawing:
    """An engine that drives a cutter through a variable pump and a fixed motor."""
    s = Sketch(136, 40)
    _shaft(s, -52, -30)
    _shaft(s, 30, 52)
    _box(s, (-59, 0), 9, "engine")
    _box(s, (59, 0), 9, "cutter")
    s.rectangle((-30, -15), (30, 15))
    s.arrow((-6, 15), (6, 15))
    s.arrow((6, -15), (-6, -15))
    s.label((0, 16), "high pressure", "n")
    s.label((0, -16), "low pressure", "s")
    _hydraulic_machine(s, -30, "variable\npump", pump=True)
    _hydraulic_machine(s, 30, "fixed\nmotor", pump=False)
    s.arrow((-38, -8), (-21.5, 8.5))
    s.leader((-37, -7), "swash-plate\ncontrol", 225, length=8, tip="none")
    return s


@drawing
def cutter_drive() -> Drawing:
    """An engine, a variable transmission, and a cutter at work."""
    s = Sketch(84, 40)
    _shaft(s, -48, 24)
    _box(s, (-51, 0), 8, "engine")
    _box(s, (-14, 0), 19, "continuously variable\ntransmission")
    s.label((-38, 1), "$P$", "n")
    s.rectangle((14, -11.5), (21, 11.5), fill="grey")
    for angle in range(-60, 61, 30):
        edge = polar(11.5, angle)[1]
        s.line((14, edge), (21, edge), style="thin")
    s.label((17.5, 11.5), "cutter", "n")
    return panels(s, _cut(), captions=["(a) The drive", "(b) The cut, seen along the shaft"], gap=10)


def _cut() -> Drawing:
    s = Sketch(44, 40)
    floor, surface = -11.5, -5.5
    cut = [polar(11.5, angle, (40, 0)) for angle in spaced(-90, -math.degrees(math.asin(5.5 / 11.5)), 12)]
    s.polygon([(20, -16), (20, floor), *cut, (64, surface), (64, -16)], fill="hatch")
    tooth = [polar(9, 0, (40, 0)), polar(11.5, 30, (40, 0))]
    s.polygon([corner for n in range(12) for corner in rotated(tooth, 30 * n, (40, 0))], fill="grey")
    s.dot((40, 0), hollow=True)
    s.rotation((40, 0), 50, 130, r"$\omega$", radius=14.5)
    s.line((40, floor), (64, floor), style="hidden")
    s.dimension((64, floor), (64, surface), "$h$", offset=-5)
    return s


@drawing
def cutter_operating_points(power: float, torque_per_depth: float, droop: float, depth: float) -> Drawing:
    """The torque of a constant-power drive, across a cutter's at this depth, the critical one and less."""
    stall = torque_per_depth * depth
    spread = math.sqrt(stall**2 - 4 * droop * power)
    stable, unstable = ((stall + sign * spread) / (2 * droop) for sign in (-1, 1))
    touching = math.sqrt(power / droop)
    critical = 2 * droop * touching / torque_per_depth
    fastest = 1.08 * stall / droop
    chart = Chart(
        Axis(r"Cutter speed, $\omega$ (rad/s)", 0, fastest, minor=1),
        Axis("Torque (N m)", 0, 1.3 * stall, minor=1),
        width=115,
        height=68,
        grid=False,
    )
    slowest = power / (1.3 * stall)
    chart.curve(
        lambda speed: power / speed, r"drive, $P/\omega$", over=(slowest, fastest), style="heavy", at=0.04
    )
    for h, style, at in (
        (depth, "outline", 0.45),
        (critical, "dashed", 0.1),
        (0.6 * critical, "chain", 0.35),
    ):
        torque = torque_per_depth * h
        label = f"$h$ = {1e3 * h:.3g} mm" if style == "outline" else f"{1e3 * h:.3g} mm"
        chart.line((0, torque), (torque / droop, 0), style=style, label=label, at=at, sloped=True)
    chart.point((stable, power / stable), "stable", "ne")
    chart.point((unstable, power / unstable), "unstable", "ne", hollow=True)
    chart.point((touching, power / touching), "C", "ne sw")
    return chart

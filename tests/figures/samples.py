"""Figures that between them use every part of the toolkit."""

import math

from cribwright.figures import Axis, Chart, Sketch, arc_points, panels, polar, shifted

LABELS = [
    r"$r_1$, $h_\min$, $\bar u$, $\omega_s$, $E^*$, $P'$, $P''_1$, Torque, $T$ (N m)",
    r"$10^{-3}$ $\frac{R}{2}$ $\sqrt{\delta}$ $\sqrt[3]{x^2+1}$ $\left(\frac{a}{b}\right)^2$",
    r"$20^\circ$ 5 µm 20° $2\times10^{5}\,\mathrm{\mu m}$",
    r"$\dot\theta \ddot x \hat n \vec v \overline{AB}$ $\mathrm{d}p/\mathrm{d}x = -12\eta\bar u(h - h^*)$",
    r"$r\sin\phi \le \Omega_\text{in}\,\lambda\epsilon$ $\mathbf{F}\cdot\boldsymbol\omega$",
    "two lines\nof $x_1^2, f(y)$ text",
]


def lettering():
    s = Sketch(100, 40)
    for row, text in enumerate(LABELS):
        s.label((0, -row), text, "e")
    return s


def beam():
    s = Sketch(100, 50)
    s.rectangle((0, 0), (2, 0.06), fill="light")
    s.pin_support((0, 0))
    s.roller_support((1.5, 0))
    s.distributed_load((0, 0.06), (0.9, 0.06), "$w$", heights=(3, 8))
    s.force((1.2, 0.06), -90, "$W$")
    s.spring((2, 0.06), (2, 0.5), "$k$")
    s.ground((2.12, 0.5), (1.88, 0.5))
    s.dimension(shifted((0, 0), up=-7), shifted((1.5, 0), up=-7), "$L$", offset=-5)
    s.dimension((2, 0), (2, 0.06), "$t$", along="y")
    s.rotation((1.6, 0.2), 160, 20, "$M$", radius=5)
    s.axes((-0.35, 0.2))
    return s


def shaft():
    s = Sketch(80, 50)
    s.line((0, 10), (100, 10), (100, -10), (0, -10))
    s.shaft_break((0, -10), (0, 10))
    s.rectangle((15, 24), (90, 32), fill="back-hatch")
    for x, kind in ((25, "ball"), (52, "roller"), (80, "located-roller")):
        s.bearing((x, 0), 20, 48, 14, kind=kind)
    s.centre_line((0, 0), (100, 0))
    s.leader((60, 28), "housing", tip="dot")
    s.label((35, 28), "$A$", "c")
    s.break_line((108, -20), (108, 20))
    return s


def wheel():
    s = Sketch(70, 55)
    s.circle((0, 0), 1, fill="hatch", bore=0.8)
    s.centre_mark((0, 0))
    s.radius((0, 0), 0.8, 140, "$R$")
    s.radius((0, 0), 1, 120, "$R_o$", outside=True)
    s.angle((0, 0), -40, 10, r"$\alpha$", arms=True, radius=9)
    s.angle((0, 0), 230, 245, r"$\beta$", arms=True, radius=9)
    s.ellipse((1.9, 0.6), 0.6, 0.3, angle=20, fill="stipple")
    s.circle((1.9, -0.6), 0.5, style="dashed")
    s.diameter((1.9, -0.6), 0.5, 30, "$d$")
    s.ground(*arc_points((0, 0), 1.15, 200, 300))
    s.dot(polar(1, 60), "P")
    s.arc((0, 0), 1.45, 60, 130, style="centre", label="path", sloped=True, heads="end")
    s.polygon([(3, 0), (3.5, 0.3), (3.2, 1), (2.9, 0.6)], smooth=True, fill="grey")
    s.arrow((2.7, -1), (3.4, -0.4), "$v$")
    s.right_angle((2.7, -1), 40)
    return s


def linear_chart():
    c = Chart(Axis(r"Speed, $\omega$ (rad/s)", 0, 300), Axis("Torque, $T$ (N m)", -10, 60))
    for h in (10, 15, 20, 25):
        c.curve(lambda w, h=h: 3 * h - 0.2 * w, f"$h = {h}$ mm", sloped=True)
    c.curve(lambda w: 2000 / w, "2 kW", over=(10, 300), style="heavy")
    c.point((100, 20), "A", guides=True)
    c.shade([(200, 40), (300, 40)], 60)
    return c


def log_chart():
    c = Chart(Axis("$g_3$", 0.1, 100, log=True), Axis("$g_1$", log=True), width=80, height=60)
    for n in (1, 2):
        c.curve(lambda x, n=n: 30 * x**n + 5, f"$n = {n}$")
    return c


def schematics():
    charts = []
    for name, shape in (("$F$", math.sin), ("Power", lambda t: math.sin(t) ** 2)):
        ticks = {math.pi: "$T$", 2 * math.pi: "$2T$"}
        c = Chart(Axis("$t$", 0, 2 * math.pi, ticks=ticks), name, width=50, height=25, schematic=True)
        c.curve(shape, "drive")
        c.shade(shape, over=(0, math.pi), fill="hatch")
        charts.append(c)
    return panels(*charts, captions=["(a) Force", "(b) Power"])


SAMPLES = [lettering, beam, shaft, wheel, linear_chart, log_chart, schematics]

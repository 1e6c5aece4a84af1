from cribwright import Working, between, one_of, pi, problem, quantity
from cribwright.figures import Sketch, drawing


@drawing
def circuit() -> Sketch:
    s = Sketch(70, 32)
    s.line((6, 2.2), (6, 4), (4, 4))
    s.line((2, 4), (0, 4), (0, 0), (6, 0), (6, 1.8), (6, 0), (9, 0), (9, 4), (6, 4))
    for centre in (2.25, 2.75, 3.25, 3.75):
        s.arc((centre, 4), 0.25, 0, 180, style="outline")
    for plate in (1.8, 2.2):
        s.line((5.4, plate), (6.6, plate), style="heavy")
    s.rectangle((8.7, 1.2), (9.3, 2.8), fill="white")
    s.circle((0, 2), 0.6, fill="white")
    s.line((-0.35, 2), (-0.17, 2.18), (0.17, 1.82), (0.35, 2), smooth=True)
    s.arrow((0, 4), (1.2, 4), "$I$", style="outline")
    for point, name in (((-1.1, 2), "$V$"), ((3, 4.8), "$L$"), ((4.9, 2), "$C$"), ((9.8, 2), "$R$")):
        s.label(point, name, "c")
    return s


@problem("ac-network", title="An AC network", topics=["circuits", "phasors"])
def working(w: Working) -> None:
    V = w.given("supply", "V", one_of(110, 120, 230, 240), "V", reference=230)
    f = w.given("frequency", "f", one_of(50, 60), "Hz", reference=50)
    R = w.given("resistance", "R", between(40, 120, step=10), "ohm", reference=100)
    L = w.given("inductance", "L", between(30, 300, step=10), "mH", reference=250)
    C = w.given("capacitance", "C", one_of(22, 33, 47, 68), "uF", reference=33)
    w.text("""The supply in {{ circuit }} has an r.m.s. voltage {{ supply= }}, with zero phase, at
        {{ frequency= }}. The components are {{ inductance= }}, {{ capacitance= }} and {{ resistance= }}.""")
    w.figure("circuit", circuit(), "An inductor feeds a capacitor and a resistor in parallel.")

    with w.part(r"""Express the impedance $Z_p$ of the parallel pair in terms of $R$, $C$ and the angular
        frequency $\omega$. Evaluate it, and the impedance $Z$ that the supply sees."""):
        omega = w.step("angular_frequency", r"\omega", 2 * pi * f, "rad/s")
        w.why(r"The admittances $1/R$ and $j\omega C$ add, so")
        Zp = w.step("pair", "Z_p", R / (1 + 1j * omega * R * C), "ohm")
        w.symbolic(Zp, in_terms_of=[R, C, omega], marks=2, value_marks=1, caption="Parallel pair")
        w.mistake("A capacitor's reactance is negative.", R / (1 - 1j * omega * R * C), marks=1)
        w.mistake("$R$ and $C$ are in parallel, not in series.", R + 1 / (1j * omega * C))
        Z = w.step("impedance", "Z", 1j * omega * L + Zp, "ohm", why="The inductor is in series with them:")
        w.answer(Z, marks=2, caption="Total impedance")
        w.mistake("An inductor's reactance is positive.", Zp - 1j * omega * L, marks=1)

    with w.part("Find the current as a phasor, and the mean power. Does the current lead the voltage?"):
        I = w.step("current", "I", V / Z, "A", polar=True)
        w.answer(I, marks=2, form="polar")
        P = w.step("power", "P", abs(I) ** 2 * Z.real, "W", why="Only the real part of $Z$ takes power:")
        w.answer(P, marks=2, routes=lambda: [V * I.real])
        w.mistake("That is the apparent power. Multiply by the power factor.", V * abs(I), marks=1)
        phase = w.step("phase", r"\phi", I.angle, "deg", why="The phase of the current is")
        leads = w.compare(phase, 0, above="So it leads.", below="So it lags.", margin=quantity(15, "deg"))
        w.choice("leads", leads, marks=1, caption="Does it lead?")

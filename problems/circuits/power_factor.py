"""Correcting the power factor of a balanced three-phase load."""

from cribwright import Working, acos, between, one_of, pi, problem, sqrt, tan


@problem("power-factor", title="Correcting a three-phase power factor", topics=["circuits", "phasors"])
def working(w: Working) -> None:
    V = w.given("voltage", "V_L", one_of(400, 415, 690), "V", reference=400)
    f = w.given("frequency", "f", 50, "Hz")
    P1 = w.given("motor_power", "P_1", between(60, 150, step=5), "kW", reference=80)
    k1 = w.given("motor_factor", "k_1", between(0.6, 0.75, step=0.01), reference=0.6)
    P2 = w.given("heater_power", "P_2", between(10, 30, step=2), "kW", reference=20)
    k = w.given("target", "k", between(0.9, 0.97, step=0.01), reference=0.95)
    w.text("""A workshop has a three-phase supply, with {{ voltage= }} between lines at {{ frequency= }}. Its
        motors take {{ motor_power= }} at a lagging power factor {{ motor_factor= }}, and its heaters take
        {{ heater_power= }} at unity power factor. Both loads are balanced.""")

    with w.part("Find the total complex power, and the line current relative to its phase voltage."):
        Q1 = w.step("motor_reactive", "Q_1", P1 * tan(acos(k1)), "kvar")
        S = w.step("complex_power", "S", P1 + P2 + 1j * Q1, "kVA", why="The heaters add only real power.")
        w.answer(S, marks=2, mistakes={"A lagging load has a positive $Q$.": (S.conjugate(), 1)})
        w.why(r"Each phase takes $S/3 = V I^*$, at $V = V_L/\sqrt{3}$.")
        current = w.step("line_current", "I", S.conjugate() / (sqrt(3) * V), "A", polar=True)
        w.answer(current, marks=2, mistakes={"The current lags its voltage.": (current.conjugate(), 1)})

    with w.part("""Three equal capacitors in delta are to raise the power factor to {{ target= }} lagging.
        Find the reactive power that they supply, and the capacitance of each."""):
        Qk = w.step("allowed", "Q_k", S.real * tan(acos(k)), "kvar", why="The real power is unchanged.")
        Qc = w.step("reactive_power", "Q_C", S.imag - Qk, "kvar")
        w.answer(Qc, marks=2)
        w.why("In delta, each capacitor has the whole line voltage across it.")
        C = w.step("capacitance", "C", Qc / (3 * 2 * pi * f * V**2), "uF")
        w.answer(C, marks=2, mistakes={"That is the capacitance for a star connection.": (3 * C, 1)})

    with w.part("For what range of their reactive power is the power factor above $k$, lagging or leading?"):
        most = w.step("most", r"Q_{\max}", S.imag + Qk, "kvar", why="Beyond this it is below $k$, leading.")
        w.answer([Qc, most], name="range", symbol="Q_C", form="range", marks=2)

    with w.part("Which of these fall when the capacitors are connected?"):
        options = ["current in the motors", "supply current", "power of the heaters", "loss in the cable"]
        w.note("The loads keep their voltage, so they take the same current and power as before.")
        w.choice("falling", ["supply current", "loss in the cable"], options, marks=2, caption="These fall")

from cribwright import Working, between, exp, ln, one_of, pi, problem


@problem("rc-charging", title="Charging a capacitor", topics=["circuits"])
def working(w: Working) -> None:
    V = w.given("supply", "V", one_of(5, 9, 12, 15, 24), "V", reference=12)
    R = w.given("resistance", "R", one_of(1, 1.5, 2.2, 3.3, 4.7, 6.8, 10, 15, 22), "kohm", reference=10)
    C = w.given("capacitance", "C", one_of(1, 2.2, 3.3, 4.7, 10, 22, 47), "uF", reference=10)
    t = w.given("time", "t", between(0.3 * R * C, 2.5 * R * C, step=0.5), "ms", reference=150)
    Vt = w.given("threshold", "V_t", between(0.3 * V, 0.85 * V, step=0.1), "V", reference=8)

    w.text("""An uncharged capacitor {{ capacitance= }} is in series with a resistor {{ resistance= }}.
        The pair is switched across a steady supply {{ supply= }}.""")

    with w.part("Find the time constant, and the capacitor's voltage after {{ time= }}."):
        tau = w.step("time_constant", r"\tau", R * C, "ms")
        w.answer(tau, marks=1)
        v = w.step("voltage", "v", V * (1 - exp(-t / tau)), "V", why="The gap to $V$ decays exponentially.")
        w.answer(v, marks=2)
        w.mistake("That is the resistor's voltage.", V * exp(-t / tau), marks=1)

    with w.part("How long after switching does the capacitor reach {{ threshold= }}?"):
        delay = w.step("delay", "t_d", tau * ln(V / (V - Vt)), "ms", why="Invert the charging curve.")
        w.answer(delay, marks=3)
        w.mistake("That is the curve for discharge.", tau * ln(V / Vt))

    with w.part("The same pair is used as a low-pass filter. Find its half-power frequency."):
        f = w.step("corner_frequency", "f_c", 1 / (2 * pi * tau), "Hz")
        w.answer(f, marks=2)
        w.mistake(r"That is in rad/s: divide by $2\pi$.", 1 / tau, marks=1)

from cribwright import Working, atan, between, log10, problem, quantity, sqrt, with_unit
from cribwright.figures import Sketch, drawing


@drawing
def loop() -> Sketch:
    s = Sketch(100, 22)
    s.line((-3, 0), (-0.5, 0), heads="end", label="$r$")
    s.line((0.5, 0), (3, 0), heads="end", label="$e$")
    s.line((13, 0), (18, 0), heads="end", label="$y$", at=0.8)
    s.line((15, 0), (15, -2.6), (0, -2.6), (0, -0.5), heads="end")
    s.circle((0, 0), 0.5)
    s.label((-0.5, -0.9), "$-$", "c")
    s.rectangle((3, -1.4), (13, 1.4))
    s.label((8, 0), r"$\frac{K}{s(1 + sT_1)(1 + sT_2)}$", "c", size=13)
    return s


@problem("stability-margins", title="Stability margins of a servo", topics=["control"])
def working(w: Working) -> None:
    T1 = w.given("slow_lag", "T_1", between(0.2, 1, step=0.05), "s", reference=1)
    T2 = w.given("fast_lag", "T_2", between(0.1 * T1, 0.4 * T1, step=0.01), "s", reference=0.2)
    K = w.given("gain", "K", between(0.15 / T2, 0.45 / T2, step=0.1), "1/s", reference=2)
    w.text("The position servo in {{ loop }} has time constants {{ slow_lag= }} and {{ fast_lag= }}.")
    w.figure("loop", loop(), "A loop with unity negative feedback.")

    with w.part(r"""Find an expression for the frequency at which the open loop's phase is $-180^\circ$, and
        its value. For what range of $K$ is the closed loop stable?"""):
        w.why(r"The integrator lags by $90^\circ$, and the rest do so too when $\omega^2 T_1 T_2 = 1$:")
        wp = w.step("phase_crossover", r"\omega_p", 1 / sqrt(T1 * T2), "rad/s")
        w.symbolic(wp, in_terms_of=[T1, T2], marks=2, value_marks=1)
        w.why(r"There the open loop is $-K/(\omega_p^2(T_1 + T_2))$, which reaches $-1$ at")
        most = w.step("greatest_gain", r"K_{\max}", wp**2 * (T1 + T2), "1/s")
        w.note("A negative $K$ would make the feedback positive, and the integrator would run away.")
        w.answer([0, most], name="stable_gains", symbol="K", form="range", marks=2)

    with w.part("For {{ gain= }}, find the gain margin, the gain crossover frequency and the phase margin."):
        GM = w.step("gain_margin", "G_m", with_unit(20 * log10(most / K), "dB"), "dB")
        w.answer(GM, marks=2)
        w.mistake("A gain is a ratio of amplitudes, so it takes 20 log, not 10 log.", GM / 2, marks=1)
        w.why("At the gain crossover the open loop has a magnitude of 1:")
        wg = w.root(
            "gain_crossover",
            r"\omega_g",
            lambda x: (x * sqrt(1 + (x * T1) ** 2) * sqrt(1 + (x * T2) ** 2), K),
            (0, K),
            "rad/s",
            accuracy=0.01,
        )
        w.answer(wg, marks=1)
        w.mistake("The lags have cut the gain by then, so the crossover is below $K$.", K)
        w.why(r"The margin is what is left of $180^\circ$ after the integrator and the two lags:")
        PM = w.step("phase_margin", r"\phi_m", quantity(90, "deg") - atan(wg * T1) - atan(wg * T2), "deg")
        w.answer(PM, marks=2)
        w.mistake(r"The integrator lags by $90^\circ$ too.", PM + quantity(90, "deg"))

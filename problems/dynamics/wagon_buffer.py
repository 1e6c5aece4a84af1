from cribwright import Working, at, atan, between, pi, problem, sqrt
from cribwright.figures import Sketch, drawing


@drawing
def wagon() -> Sketch:
    s = Sketch(75, 28)
    s.ground((-0.5, -0.6), (10, -0.6), (10, 2.8))
    s.rectangle((0, 0), (5, 2.2), fill="light")
    s.label((2.5, 1.1), "$m$", "c")
    for wheel in (1, 4):
        s.circle((wheel, -0.15), 0.45, fill="white")
    s.arrow((1.5, 2.7), (3.5, 2.7), "$x$", style="thin")
    s.line((5.05, 0.2), (5.05, 2.1), style="heavy")
    s.spring((5.05, 1.8), (10, 1.8), "$k$")
    s.line((5.05, 0.5), (7.5, 0.5), (7.5, 0.75), (7.5, 0.25))
    s.line((7, 0.85), (8.2, 0.85), (8.2, 0.15), (7, 0.15))
    s.line((8.2, 0.5), (10, 0.5), label="$c$")
    return s


@problem("wagon-buffer", title="A wagon meets a buffer", topics=["dynamics", "differential equations"])
def working(w: Working) -> None:
    m = w.given("mass", "m", between(10, 40, step=2), "t", reference=20)
    k = w.given("stiffness", "k", between(300, 900, step=50), "kN/m", reference=500)
    c = w.given(
        "damping", "c", between(0.5 * sqrt(k * m), 1.3 * sqrt(k * m), step=5), "kN s/m", reference=120
    )
    v = w.given("speed", "v", between(0.8, 2.5, step=0.1), "m/s", reference=2)
    w.require(c**2 < 4 * k * m, "the motion must be underdamped")
    w.text("""At $t = 0$ a wagon of mass {{ mass= }}, rolling freely at {{ speed= }}, meets the light buffer
        in {{ buffer }} and couples to it. The buffer has a stiffness {{ stiffness= }} and a viscous damping
        rate {{ damping= }}. Its compression is $x$. In formulae, take $x$ in metres and $t$ in seconds.""")
    w.figure("buffer", wagon(), "The wagon as it meets the buffer.")
    t = w.symbol("t", "s", near=0.2)

    with w.part("""Find the roots of the auxiliary equation. Write the general solution for $x$, with
        constants $A$ and $B$, and then the solution for this wagon."""):
        w.why("The spring and the damper both resist the motion:")
        motion = w.ode("compression", "x", t, [m, c, k], 0, "m", initial=[0, v])
        w.answer(motion.roots, marks=2, caption="Roots")
        w.mistake("Damping makes the motion decay, so the real part is negative.", -motion.roots, marks=1)
        A, B = motion.constants
        w.symbolic(motion.general, in_terms_of=[t, A, B], arbitrary=[A, B], marks=2, caption="In general")
        w.symbolic(motion.solution, in_terms_of=[t], marks=2, caption="For this wagon")

    with w.part("Find when the wagon first stops, and the greatest compression."):
        decay = w.step("decay", r"\sigma", -motion.roots[0].real, "1/s", why="The motion decays at the rate")
        wd = w.step("frequency", r"\omega_d", abs(motion.roots[0].imag), "rad/s", why="and oscillates at")
        w.why(r"$\dot x \propto \omega_d\cos\omega_d t - \sigma\sin\omega_d t$, which is first zero at")
        stop = w.step("stopping_time", "t_1", atan(wd / decay) / wd, "s")
        w.mistake("Damping brings the peak earlier than a quarter of a cycle.", pi / (2 * wd))
        w.answer(stop, marks=2)
        peak = w.step("greatest_compression", r"x_{\max}", at(motion.solution, t, stop), "mm")
        w.answer(peak, marks=2)
        w.mistake(
            "The damper takes some of the energy, so not all of it reaches the spring.", v * sqrt(m / k)
        )

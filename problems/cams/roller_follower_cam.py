"""After Cambridge Engineering Tripos 3C4, 2007, question 2."""

from cribwright import Working, at, between, cos, pi, problem, quantity
from cribwright.figures.cams import cam_construction, cam_pressures, lift_diagram, roller_follower
from cribwright.mechanics import hertz
from cribwright.mechanics.cams import HarmonicCam, polar_curvature


@problem("roller-follower-cam", title="A cam with a roller follower", topics=["cams", "contact"])
def working(w: Working) -> None:
    rb = w.given("base_radius", "r_b", between(16, 40, step=2), "mm", reference=20)
    rf = w.given("roller_radius", "r_f", between(0.35 * rb, 0.6 * rb, step=1), "mm", reference=10)
    L = w.given("lift", "L", between(0.3 * rb, 0.65 * rb, step=1), "mm", reference=10)
    beta = w.given("rise_angle", r"\beta", between(75, 120, step=5), "deg", reference=90)
    omega = w.given("speed", r"\omega", between(100, 200, step=10), "rad/s", reference=150)
    m = w.given("mass", "m", between(0.15, 0.5, step=0.05), "kg", reference=0.2)
    width = w.given("width", "w", between(8, 16, step=2), "mm", reference=10)
    E = w.given("e_star", "E^*", 115, "GPa")
    cam = HarmonicCam(rb, rf, L, beta)
    w.require(beta < pi, "the cam must dwell between rise and return")
    w.require(cam.sharpest_curvature() * cam.roller_radius < 1, "the cam must not be undercut")
    w.require(cam.greatest_pressure_angle() <= quantity(30, "deg"), "the pressure angle must not exceed 30°")

    w.text(r"""A cam with a base circle of radius {{ base_radius= }} turns at a steady {{ speed= }}. Its
        follower, of mass {{ mass= }}, moves along a line through the axis of the cam and carries a roller of
        radius {{ roller_radius= }} ({{ follower }}). A spring holds the roller against the cam with a force
        $F$, which may be taken as constant. Neglect friction and gravity.

        The cam angle $\theta$ is measured from the start of the rise, during which the lift is
        $$x = \frac{L}{2}\left(1 - \cos\frac{\pi\theta}{\beta}\right), \qquad 0 \le \theta \le \beta,$$
        where {{ lift= }} and {{ rise_angle= }}. The follower dwells until the cam has made half a turn,
        returns in the mirror image of the rise, and dwells again.""")
    w.figure(
        "follower",
        roller_follower(cam),
        "The follower and its motion. Only the base circle of the cam is drawn. Points A and B lie just "
        "before and just after the start of the rise.",
        description="A sprung roller on a base circle, and a graph of its rise, dwell, return and dwell.",
    )

    with w.part("""Explain how the profile of the cam can be constructed from the lift diagram. Sketch the
        construction and the profile roughly to scale, and mark the radii of any circular arcs."""):
        w.sketch("construction", cam_construction(cam), "The cam is the inner envelope of the roller.")
        w.keep("top_radius", rb + L, "mm")
        w.written(
            "profile",
            [
                "Hold the cam still, and swing the follower round it against the direction of rotation.",
                "The roller's centre traces the pitch curve, $r = r_b + r_f + x$.",
                "Draw the roller at several places along that curve.",
                "The cam is the inner envelope of those circles. It is not the pitch curve itself.",
                "The dwells are arcs about the shaft, of radii {{ base_radius }} and {{ top_radius }}.",
                r"Two mirror-image flanks, each taking the angle $\beta$, join the arcs with no corner.",
            ],
            caption="Construction and profile",
            sketch=True,
            model="""Hold the cam still, and swing the follower round it against the rotation
                ({{ construction }}). The roller's centre traces the pitch curve, $r = r_b + r_f + x$. Draw
                the roller at several places along it: the cam is the inner envelope of those circles. The
                dwells are arcs of radii {{ base_radius }} and {{ top_radius }} about the shaft, joined
                smoothly by mirror-image flanks.""",
        )

    with w.part(r"""Find an expression for the greatest magnitude $a$ of the follower's acceleration, with
        $\beta$ in radians, and its value. Where in the rise is the roller most likely to leave the cam, and
        what is the least spring force that prevents this?"""):
        theta = w.symbol(r"\theta", "rad", near=0.4)
        x = w.step("displacement", "x", L / 2 * (1 - cos(pi * theta / beta)))
        w.why(r"Differentiate twice with respect to $\theta$:")
        x1 = w.differentiate("lift_slope", "x'", x, theta)
        x2 = w.differentiate(
            "lift_bend", "x''", x1, theta, tidy=L / 2 * (pi / beta) ** 2 * cos(pi * theta / beta)
        )
        w.why(r"At a steady speed $\ddot x = \omega^2 x''$, which is largest at the ends of the rise:")
        neat = L / 2 * (pi * omega / beta) ** 2
        a = w.step("peak_acceleration", "a", omega**2 * at(x2, theta, 0), "m/s^2", tidy=neat)
        chain_rule = r"Each differentiation brings out a factor $\pi/\beta$; you have lost"
        w.mistake(f"{chain_rule} both.", L / 2 * omega**2, marks=1.5)
        w.mistake(f"{chain_rule} one.", L / 2 * pi / beta * omega**2, marks=1.5)
        w.mistake("The amplitude of the motion is half the lift.", L * (pi * omega / beta) ** 2, marks=1.5)
        w.symbolic(a, in_terms_of=[L, omega, beta], marks=3, value_marks=1, caption="Greatest acceleration")
        w.sketch("acceleration", lift_diagram(cam, acceleration=True), "The follower's acceleration.")
        w.note(r"""The cam can only push, so the spring alone must supply any acceleration towards the shaft.
            That is greatest next to the top dwell, where $\ddot x = -a$ ({{ acceleration }}).""")
        places = ["at the start", "half way", "at the end"]
        w.choice("lift_off", "at the end", places, marks=1, caption="Where in the rise?")
        w.mistake("There the cam drives the follower outwards, so the force is greatest.", "at the start")
        least = w.step("least_spring_force", r"F_{\min}", m * a, "N")
        w.answer(least, marks=1)

    F = w.given("spring_force", "F", between(1.1 * least, 2 * least, step=10), "N", reference=120)
    w.require(least <= F, "the roller must stay on the cam")
    with w.part("""The spring force is {{ spring_force= }}. The cam and roller are steel, with a contact
        modulus {{ e_star= }}, and touch over a width {{ width= }}."""):
        with w.part("Find the peak Hertz pressure at the point A on the base circle, just before the rise."):
            RA = w.step("base_reduced_radius", "R_A", hertz.reduced_radius(rb, rf), "mm")
            w.mistake("The roller is curved too: combine its radius with the cam's.", rb)
            w.mistake("The cam is curved too: combine its radius with the roller's.", rf)
            w.why("The follower is at rest, so the contact bears only the spring force:")
            PA = w.step("base_line_load", "P'_A", F / width, "kN/m")
            pA = w.step("base_pressure", "p_A", hertz.line_pressure(PA, RA, E), "MPa")
            w.answer(pA, marks=2, caption="Pressure at A")

        with w.part("""Find the contact force, the reduced radius of the contact and the peak Hertz pressure
            at the point B, just after the rise begins."""):
            w.why("The normal is still along the follower's axis, and the cam must now accelerate it too:")
            N = w.step("peak_force", "N_B", F + m * a, "N")
            w.mistake("The cam must accelerate the follower as well as resist the spring.", F)
            w.mistake("The follower accelerates outwards here, so its inertia adds to the force.", F - m * a)
            w.answer(N, marks=1, caption="Contact force", routes=lambda: [F + least])
            w.why("At B the path of the roller's centre has $r' = 0$,")
            r = w.step("pitch_radius", "r", rb + rf, "mm")
            r2 = w.step("pitch_bend", "r''", L / 2 * (pi / beta) ** 2, "mm", why="and, since $r'' = x''$,")
            w.data(polar_curvature)
            w.why("With $r' = 0$ its curvature is")
            chi = w.step("pitch_curvature", r"\chi", (r - r2) / r**2, "1/m")
            if chi <= 0:
                w.note(
                    f"So the flank starts {'concave' if chi < 0 else 'straight'}, which eases the contact."
                )
            w.why(r"""The cam lies $r_f$ inside that path, so its radius of curvature is $1/\chi - r_f$. So
                $1/R_B = 1/r_f + 1/(1/\chi - r_f)$, which simplifies to""")
            RB = w.step("rise_start_reduced_radius", "R_B", rf * (1 - rf * chi), "mm")
            w.mistake("The cam's curvature jumps as the rise begins: it is no longer the base circle's.", RA)
            w.answer(RB, marks=2, caption="Reduced radius", routes=lambda: [at(RB, r2, a / omega**2)])
            PB = w.step("rise_start_line_load", "P'_B", N / width, "kN/m")
            pB = w.step("rise_start_pressure", "p_B", hertz.line_pressure(PB, RB, E), "MPa")
            w.prefer(abs(pB / pA - 1) > 0.03, "one number must not pass for both pressures")
            w.answer(pB, marks=1, caption="Pressure at B")
            w.why("The force at B with the radius at A would give a quick overestimate of both pressures:")
            w.step("pressure_bound_crib", r"p_{\mathrm{safe}}", hertz.line_pressure(PB, RA, E), "MPa")

        with w.part("""Explain why the greatest pressure of the cycle need not be at A or B, and outline how
            you would find it. No further calculation is needed."""):
            pressures = cam.pressures(omega, m, F, width, E)
            angle, peak = max(pressures, key=lambda point: point[1])
            w.keep("peak_pressure", quantity(peak, "Pa"), "MPa")
            w.prefer(quantity(peak, "Pa") < quantity(1.5, "GPa"), "hardened steel must bear the pressure")
            if angle > quantity(1, "deg"):
                where = rf"at about $\theta = {quantity(angle, 'rad').in_('deg'):.0f}^\circ$"
            else:
                where = "at B" if pB > pA else "on the base circle"
            w.sketch(
                "scan", cam_pressures(pressures), "Peak pressure through the rise. The return mirrors it."
            )
            w.note("For this cam a scan ({{ scan }}) gives {{ peak_pressure }}, " + where + ".")
            w.written(
                "search",
                [
                    "The pressure follows $N/R$, and both the force and the radius change up the flank.",
                    r"Scan the rise, with $R$ from the curvature at each angle, and the force along the "
                    r"normal: $N = (F + m\ddot x)/\cos\psi$, where $\tan\psi = r'/r$.",
                ],
                model=r"""The pressure follows $N/R$, and both change up the flank. So step through the rise,
                    finding $R$ from the curvature and $N = (F + m\ddot x)/\cos\psi$, where $\tan\psi = r'/r$,
                    and take the greatest pressure.""",
            )

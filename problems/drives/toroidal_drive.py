"""After Cambridge Engineering Tripos 3C8, 2011, question 1."""

from cribwright import Expr, Working, at, between, cos, one_of, pi, problem, quantity, sin, tan
from cribwright.figures.toroidal import spin_chart, spin_vectors, toroidal_section
from cribwright.mechanics import hertz, traction


@problem("toroidal-drive", title="Spin loss in a toroidal drive", topics=["contact", "traction drives"])
def working(w: Working) -> None:
    n = w.given("rollers", "n", one_of(2, 3), reference=3)
    # Each roller fills a sector of 180° - α round the main axis, so three fit only when α is large.
    alpha = w.given("angle", r"\alpha", between(45 if n < 3 else 64, 70), "deg", reference=60)
    w.prefer(n * (pi - alpha) < 2 * pi, "the rollers must clear each other")
    r_d = w.given("cavity_radius", "r_d", between(40, 80, step=5), "mm", reference=50)
    I_F = w.given("traction_fraction", "I_F", between(0.4, 0.85, step=0.05), reference=0.75)
    w.require(I_F < 1, "the contacts must not skid")
    mu = w.given("friction", r"\mu", between(0.05, 0.1, step=0.01), reference=0.08)
    E = w.given("e_star", "E^*", 115, "GPa")
    capacity = quantity(10, "MPa") * n * mu * I_F * (r_d * (1 - cos(alpha))) ** 3  # at about 3 GPa
    T = w.given("torque", "T", between(capacity / 5, capacity, step=1), "N m", reference=10)

    w.text(r"""{{ section }} shows a traction drive. The coaxial input and output discs form a toroidal
        cavity, whose section is a circle of radius $r_d$ with its centre O at a distance $r_d$ from the main
        axis. Between them run {{ rollers= }} equally spaced rollers, each with a crown radius $r_i$. The
        drive is set to a ratio of 1:1, so that each roller's axis is radial and passes through O. The normal
        at each contact makes an angle {{ angle= }} with the roller's axis, and the contacts run on a track of
        radius $r_c$ on each disc. The input disc turns at a speed $\Omega$.""")
    w.figure(
        "section",
        toroidal_section(alpha),
        "Half of an axial section through the drive. The crown is not to scale.",
        description="A roller touches two hollowed discs, at an angle alpha on each side of its own axis.",
    )

    with w.part(r"""Assume that there is no slip at the centre of a contact. Evaluate the ratio of the
        roller's speed $\omega$ to $\Omega$. The spin $\omega_z$ is the magnitude of the angular velocity of
        the disc relative to the roller about the contact normal. Find $\omega_z/\Omega$ in terms of $\alpha$,
        and evaluate it."""):
        w.why(r"""The track radii are $r_c = r_d(1 - \cos\alpha)$ on a disc and $r_s = r_d\sin\alpha$ on a
            roller. With no slip $\omega r_s = \Omega r_c$, so""")
        speed = w.step("roller_speed_ratio", r"\omega/\Omega", (1 - cos(alpha)) / sin(alpha))
        w.answer(speed, marks=1, caption="Roller speed ratio")
        w.sketch(
            "vectors",
            spin_vectors(alpha),
            "The angular velocities at the input contact, resolved along its normal.",
            description="The disc's and the roller's angular velocities both have components towards O.",
        )
        w.why(r"""The components along the normal, $\Omega\sin\alpha$ and $\omega\cos\alpha$, point the same
            way ({{ vectors }}), so the spin is their difference:""")
        spin = w.step("spin_ratio", r"\omega_z/\Omega", sin(alpha) - speed * cos(alpha), tidy=tan(alpha / 2))
        # The speed's box holds only a number, so its value has to show which formula lay behind it.
        speeds = [x for x in (1, 1 - cos(alpha), sin(alpha) / (1 - cos(alpha))) if abs(speed / x - 1) < 0.01]
        w.symbolic(
            spin,
            in_terms_of=[alpha],
            marks=2,
            value_marks=1,
            caption="Spin ratio",
            routes=lambda: [sin(alpha) - own * cos(alpha) for own in speeds],
        )
        w.mistake(
            "The disc and the roller turn the same way about the normal: subtract the components.",
            sin(alpha) + tan(alpha / 2) * cos(alpha),
            marks=1,
        )
        w.mistake(r"The roller turns about the normal too: take away $\omega\cos\alpha$.", sin(alpha))
        w.note(r"""The two ratios are equal at every $\alpha$, since $(1 - \cos\alpha)/\sin\alpha$ is also
            $\tan(\alpha/2)$. In this drive the spin is always as fast as the roller itself.""")

    with w.part(r"""In fact there is a small slip $\Delta V = e\omega_z$ at the centre of each contact, where
        $e$ is the distance from there to the spin pole. Each contact is a circle of radius $a$, with a normal
        force $N$ and a friction coefficient $\mu$. It carries a traction force $F = \mu N I_F$, and a moment
        $M = \mu N a I_M$ about its centre. Treat all the contacts as alike, with the spin found in (a), and
        neglect the share of the input torque that is due to $M$. The fraction of the input power that is lost
        can be written as $k(e + \ell)/r_d$, where $k$ depends on $\alpha$ alone. Find expressions for $k$ and
        for the length $\ell$, and evaluate $k$."""):
        w.note(r"""Each of the $2n$ contacts dissipates $F\Delta V + M\omega_z$. The input disc drives $n$ of
            them, so the input power is $nF\Omega r_c$, and the fraction lost is

            $$\frac{2n(Fe\omega_z + M\omega_z)}{nF\Omega r_c}
            = \frac{2\,\omega_z/\Omega}{1 - \cos\alpha}\,\frac{e + M/F}{r_d}$$""")
        k = w.step("loss_prefactor", "k", 2 * spin / (1 - cos(alpha)), tidy=2 / sin(alpha))
        w.symbolic(k, in_terms_of=[alpha], marks=2, value_marks=1, caption="Prefactor")
        w.mistake("Each roller has two contacts, and both lose power.", 1 / sin(alpha), marks=1)
        patch, moment = w.symbol("a", "mm"), w.symbol("I_M", near=0.33)
        arm = w.step("spin_arm", r"\ell", patch * moment / I_F, why=r"The length is $M/F$:")
        w.symbolic(arm, in_terms_of=[patch, I_F, moment], marks=1, caption="Length")

    def own_loss(radius: Expr) -> Expr:
        """The loss times the cavity's radius, with the candidate's own formula for the length."""
        return k * (offset * radius + at(arm, [patch, moment], [radius, I_M]))

    with w.part("The drive runs with {{ traction_fraction= }}. {{ chart }} gives $I_F$ and $I_M$."):
        w.figure(
            "chart",
            spin_chart(),
            "Force and moment in a circular Hertz contact with spin.",
            description="As e/a goes from 0 to 2, I F rises from 0 to 0.97 and I M falls from 0.59 to 0.10.",
        )
        with w.part("Find $e/a$ and $I_M$. The fraction of the power lost is $c\\,a/r_d$: find $c$."):
            w.why("From {{ chart }}, at {{ traction_fraction= }}:")
            offset = w.read("pole_offset", "e/a", traction.pole_offset(I_F), accuracy=0.025)
            w.answer(offset, marks=0.5)
            w.why("At the same $e/a$:")
            I_M = w.read("moment_integral", "I_M", traction.moment_integral(offset), accuracy=0.015)
            w.answer(I_M, marks=0.5, caption="Moment factor", tolerance=0.05)
            w.mistake("That is the curve of $I_F$. Read the other one.", I_F)
            w.why(r"Take the factor $a$ out of $k(e + \ell)/r_d$:")
            c = w.step("loss_coefficient", "c", k * (offset + I_M / I_F))
            w.mistake(r"The moment does work too: include $M\omega_z$.", k * offset)
            w.mistake(r"The slip loses power too: include $F\Delta V$.", k * I_M / I_F)
            metre = quantity(1, "m")
            w.answer(c, marks=1, tolerance=0.05, routes=lambda: [own_loss(metre) / metre])

        with w.part(r"""For a given torque, and with $\alpha$, $\mu$, $I_F$ and $r_i/r_d$ fixed, how should
            the size and the material of the drive be chosen to keep the loss low? Give your reasons."""):
            w.written(
                "low_loss",
                [
                    ("The loss goes with $a/r_d$, so the contact should be small beside the cavity.", 0.5),
                    (r"A bigger drive has $R \propto r_d$, but needs less force, $N \propto T/r_d$.", 0.5),
                    (
                        r"These cancel in $a \propto (NR/E^*)^{1/3}$, so $a/r_d \propto (T/E^*)^{1/3}/r_d$.",
                        0.5,
                    ),
                    ("So choose a large cavity radius and a high contact modulus.", 0.5),
                ],
                model=r"""The loss goes with $a/r_d$. A bigger drive has $R \propto r_d$, but needs only
                    $N \propto T/r_d$, and these cancel in $a \propto (NR/E^*)^{1/3}$. So
                    $a/r_d \propto (T/E^*)^{1/3}/r_d$: make the drive large, and of a stiff material.""",
            )

    with w.part(
        r"Find, in terms of $\alpha$, the ratio $r_i/r_d$ that makes the contacts circular. Evaluate it."
    ):
        r_i = w.symbol("r_i", "mm", near=17)
        w.note(r"""In the section, the crown lies inside the hollow of the disc, so $1/R_1 = 1/r_i - 1/r_d$.
            In the rolling direction both bodies are convex, and the radius of each is the distance along the
            normal to its own axis: $r_d$ for the roller and $r_c/\cos\alpha$ for the disc.""")
        w.why("The contact is a circle when $1/R_1 = 1/R_2$:")
        circular = w.equation(1 / r_i - 1 / r_d, 1 / r_d + cos(alpha) / (r_d * (1 - cos(alpha))))
        w.why(f"Multiply {circular} by $r_d$, and invert:")
        crown = w.step(
            "crown_radius_ratio",
            "r_i/r_d",
            1 / (2 + cos(alpha) / (1 - cos(alpha))),
            tidy=(1 - cos(alpha)) / (2 - cos(alpha)),
        )
        w.symbolic(crown, in_terms_of=[alpha], marks=2, value_marks=1, caption="Crown ratio")
        w.mistake(
            r"The disc's radius in the rolling direction is $r_c/\cos\alpha$, along the normal, not $r_c$.",
            (1 - cos(alpha)) / (3 - 2 * cos(alpha)),
            marks=1,
        )
        w.mistake(
            "The disc is concave in the section, so its curvature is subtracted.", 1 / cos(alpha) - 1, marks=1
        )

    with w.part("""A steel drive with circular contacts has {{ cavity_radius= }}, {{ e_star= }} and
        {{ friction= }}. It runs as in (c), with an input torque {{ torque= }}. Find the normal force, the
        radius and the peak pressure of a contact, and the percentage of the power that is lost."""):
        r_c = w.step("track_radius", "r_c", r_d * (1 - cos(alpha)), "mm")
        w.why(r"The torque is $nFr_c$, with $F = \mu N I_F$:")
        N = w.step("normal_force", "N", T / (n * r_c * mu * I_F), "N")
        w.mistake("Only one contact of each roller is on the input disc.", T / (2 * n * r_c * mu * I_F))
        w.mistake(r"The traction is $\mu N I_F$, which is less than $\mu N$.", T / (n * r_c * mu))
        w.answer(N, marks=1)
        w.why("By (d) both reduced radii are $R_1 = r_i r_d/(r_d - r_i)$, which works out equal to $r_c$:")
        R = w.step("reduced_radius", "R", r_d * crown / (1 - crown), "mm")
        a = w.step("contact_radius", "a", hertz.circle_radius(N, R, E), "mm")
        crown_alone = hertz.circle_radius(N, crown * r_d, E)
        w.answer(a, marks=2)
        w.mistake("Use the reduced radius of the two bodies, not the crown radius.", crown_alone)
        w.require(a < 0.1 * crown * r_d, "the contact must be small beside the crown")
        p0 = w.step("peak_pressure", "p_0", hertz.circle_pressure(N, R, E), "GPa")
        w.answer(p0, marks=1, routes=lambda: [3 * N / (2 * pi * a**2), 2 * E * a / (pi * R)])
        w.prefer(p0 < quantity(3, "GPa"), "hardened steel must bear the pressure")
        loss = w.step("loss_fraction", r"\text{loss}", c * a / r_d, "%", why="From (c):")
        w.answer(loss, marks=1, caption="Power lost", tolerance=0.05, routes=lambda: [own_loss(a) / r_d])

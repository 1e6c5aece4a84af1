"""After Cambridge Engineering Tripos 3C8, 2011, question 4."""

from cribwright import Expr, Working, between, cos, data_chart, one_of, pi, problem, quantity, sin, sqrt
from cribwright.figures.meshing import geometry_factor_chart, path_of_contact, pressure_along_path
from cribwright.mechanics import gears, hertz

MATES = (18, 25, 35, 50, 80, 150)  # the curves of the chart
J_CHART = data_chart(
    gears.TOPIC,
    "Geometry factor $J$, with the load at the highest point of single contact. Computed for a dedendum of "
    "1.25 modules and a cutter tip radius of 0.25 modules; teaching data, not for design",
    geometry_factor_chart(quantity(20, "deg")),
    "J rises with the number of teeth on the gear, and with the number on its mate.",
)


@problem("spur-gear-sizing", title="Choosing the module of a spur pair", topics=["gears", "contact"])
def working(w: Working) -> None:
    H = w.given("power", "H", one_of(5, 7.5, 10, 12, 15, 20, 25, 30, 40, 50, 60, 75), "kW", reference=10)
    omega = w.given("speed", r"\omega", between(600, 3000, step=100), "rpm", reference=2000)
    Np = w.given("pinion_teeth", "N_p", between(18, 30), reference=20)
    Nw = w.given("wheel_teeth", "N_w", between(2 * Np, 5 * Np, step=1), reference=80)
    k = w.given("width_ratio", "k", between(0.6, 1.2, step=0.1), reference=1)
    sigma_c = w.given("contact_limit", r"\sigma_c", between(1100, 1600, step=50), "MPa", reference=1500)
    sigma_b = w.given("bending_limit", r"\sigma_b", between(240, 450, step=10), "MPa", reference=400)
    phi = w.given("phi", r"\phi", 20, "deg")
    E = w.given("e_star", "E^*", 115, "GPa")
    w.require(18 <= Np <= Nw, "the pinion must be the smaller gear, and not undercut")

    w.text(r"""A steel spur pinion with {{ pinion_teeth= }} teeth turns at {{ speed= }}, and transmits a power
        {{ power= }} to a steel wheel with {{ wheel_teeth= }} teeth. The module $m$ is to be chosen. The face
        width is $k$ times the pitch diameter of the pinion, with {{ width_ratio= }}. The pressure angle is
        {{ phi= }} and the contact modulus is {{ e_star= }}. Neglect friction and dynamic loads.""")
    w.text("""{{ path }} shows the path of contact, from A to D. Where two pairs of teeth are in contact
        (*double contact*), they share the load equally. Elsewhere one pair takes it all (*single
        contact*).""")
    w.figure(
        "path",
        path_of_contact(Np, Nw, phi),
        "The teeth as a new pair meets at A. The line of action touches the pinion's base circle at T$_1$.",
        description="On the line of action lie T1, first contact A, then B, the pitch point P, C, and last "
        "contact D. Two pairs are in contact from A to B and from C to D, and one pair from B to C.",
    )
    w.data(gears.PROPORTIONS, hertz.reduced_radius)
    m = w.symbol("m", "mm")

    with w.part("""Find the torque on the pinion. The total force between the teeth, per unit face width, can
        be written as $P' = K/m^2$, and its tangential component as $P'_t = K_t/m^2$. Find $K$ and $K_t$."""):
        T = w.step("torque", "T", H / omega, "N m")
        w.mistake("Convert the speed from rpm to rad/s.", H / omega.in_("rpm"))
        w.answer(T, marks=1)
        w.why(r"""The force acts along the line of action, so its arm is the base radius,
            $\frac{1}{2}mN_p\cos\phi$. It is spread over the width $kmN_p$:""")
        w.equation(w.symbol("P'", "N/m"), 2 * T / (m * Np * cos(phi) * (k * m * Np)))
        K = w.step("line_load_coefficient", "K", 2 * T / (k * Np**2 * cos(phi)), "N m")
        w.mistake(
            r"The force's arm is the base radius: a $\cos\phi$ is missing.", 2 * T / (k * Np**2), marks=1
        )
        w.answer(K, marks=2, caption="Load coefficient")
        Kt = w.step("tangential_coefficient", "K_t", K * cos(phi), "N m")
        w.mistake(r"Only the tangential component, $P'\cos\phi$, goes into the bending formula.", K)
        w.answer(Kt, marks=1, caption="Tangential coefficient")

    with w.part(r"""The peak contact pressure must not exceed {{ contact_limit= }}, and the bending stress at
        the root of a tooth must not exceed {{ bending_limit= }}."""):
        with w.part(
            """Find the contact ratio, which is the length of the path over the base pitch. The
            reduced radius of the contact is $R_d$ at the worst point of double contact, and $R_s$ at the
            worst point of single contact. Find the ratios $R_d/m$ and $R_s/m$. Keep at least five figures in
            your working.""",
            figures=5,
        ):
            w.why("""Work with lengths divided by $m$. The wheel's tip circle sets AP, and the pinion's sets
                PD:""")
            approach = w.step("approach", "l_w", gears.path_to_tip(Nw, phi))
            recess = w.step("recess", "l_p", gears.path_to_tip(Np, phi))
            pitch = w.step("base_pitch", "p_b", gears.base_pitch(phi))
            overlap = w.step("contact_ratio", r"\epsilon", (approach + recess) / pitch)
            w.answer(overlap, marks=1)
            w.require(1 < overlap < 2, "one or two pairs must be in contact")
            w.why(r"""At a distance $\rho$ from T$_1$, the flanks have radii $\rho$ and $L - \rho$, where $L$
                is the length of the line of action between the base circles:""")
            L = w.step("tangent_length", "L", (Np + Nw) / 2 * sin(phi))
            w.why(r"""The reduced radius $\rho(L - \rho)/L$ is greatest midway along that line. The path lies
                nearer to T$_1$, so the worst point of each kind of contact is its first. P is at
                $\frac{1}{2}N_p\sin\phi$, and double contact starts $l_w$ before it, at A:""")
            rho_d = w.step("curvature_double", r"\rho_d", Np / 2 * sin(phi) - approach)
            w.require(rho_d > 0, "the teeth must not interfere")

            def reduced(rho: Expr) -> Expr:
                return rho * (L - rho) / L

            R_d = w.step("radius_double", "R_d/m", reduced(rho_d))
            rho_p = Np / 2 * sin(phi)
            R_p = reduced(rho_p)
            w.answer(
                R_d,
                marks=3,
                caption="Double contact",
                routes=lambda: [reduced(rho_p + recess - overlap * pitch)],
            )
            w.why("Single contact starts at B, when the pair one base pitch ahead parts at D:")
            rho_s = w.step("curvature_single", r"\rho_s", rho_p + recess - pitch)
            R_s = w.step("radius_single", "R_s/m", reduced(rho_s))
            w.answer(
                R_s,
                marks=3,
                caption="Single contact",
                routes=lambda: [reduced(rho_d + (overlap - 1) * pitch)],
            )
            w.mistake("That is at the pitch point. One pair takes the whole load from B onwards.", R_p)

        with w.part("""Which of these two points has the higher pressure? Find the least module that keeps the
            contact pressure within its limit."""):
            w.why("""The pressure depends on load over radius. The pair at A takes half the load, which is the
                same as taking all of it on twice the radius:""")
            single = w.compare(
                2 * R_d,
                R_s,
                above="So the pressure is highest at B, in single contact, as {{ pressures }} shows.",
                below="So the pressure is highest at A, in double contact, as {{ pressures }} shows.",
                margin=0.06,
            )
            w.sketch(
                "pressures",
                pressure_along_path(Np, Nw, phi),
                "The peak pressure on one pair of teeth as it moves along the path of contact.",
                description="The pressure falls from A, jumps up at B, and drops again at C.",
            )
            kinds, caption = ["double", "single"], "Contact with the higher pressure"
            critical = w.choice("critical_contact", kinds[single], kinds, marks=1, caption=caption)

            def module_for(radius: Expr) -> Expr:
                """The module at which the whole load, on this radius in modules, reaches the limit."""
                return (K * E / (pi * radius * sigma_c**2)) ** (1 / 3)

            radius, load = (2 * R_d, "K/(2m^2)") if critical == "double" else (R_s, "K/m^2")
            w.data(hertz.line_pressure)
            w.why(f"That pair carries ${load}$ per unit width. Set its Hertz pressure to the limit:")
            w.equation(sigma_c, sqrt(K * E / (pi * radius * m**3)))
            m_c = w.step("module_contact", "m_c", module_for(radius), "mm")
            w.answer(m_c, marks=3, caption="Least module for contact")
            w.mistake("The pitch point is not the worst point of the path.", module_for(R_p))
            if critical == "double":
                w.mistake(
                    "You checked single contact only, but first contact is worse.", module_for(R_s), marks=1.5
                )
                w.mistake("At first contact two pairs share the load.", module_for(R_d), marks=1.5)
            else:
                w.mistake(
                    "You checked first contact only, but single contact is worse.",
                    module_for(2 * R_d),
                    marks=1.5,
                )
                w.mistake("At B one pair takes the whole load.", module_for(2 * R_s), marks=1.5)

        with w.part("""Read the geometry factor $J$ of the pinion from the data sheet, and find the least
            module that keeps its bending stress within the limit."""):
            w.why("From the chart, for {{ pinion_teeth }} teeth that mesh with {{ wheel_teeth }}:")
            J = w.read("j_factor", "J", gears.geometry_factor(Np, Nw, phi), accuracy=0.01, chart=J_CHART)
            w.answer(J, marks=1, caption="Geometry factor")
            # Either curve beside the wheel's teeth may be read. The next one out must not pass.
            for mate in [x for x in MATES if x <= Nw][-2:-1] + [x for x in MATES if x >= Nw][1:2]:
                w.mistake(
                    f"That is the curve for a mate with {mate} teeth.", gears.geometry_factor(Np, mate, phi)
                )
            w.data(gears.bending_stress)
            w.why("$J$ is for one pair that takes the whole load, $K_t/m^2$. Set the stress to the limit:")
            w.equation(sigma_b, Kt / (J * m**3))
            m_b = w.step("module_bending", "m_b", (Kt / (J * sigma_b)) ** (1 / 3), "mm")
            w.answer(m_b, marks=2, caption="Least module for bending")

        with w.part("Which limit decides the size of the gears? Choose a preferred module."):
            by_contact = w.compare(
                m_c,
                m_b,
                above="Contact pressure needs the larger module, so it decides.",
                below="Bending needs the larger module, so it decides.",
                margin=0.04,
            )
            limits = ["contact", "bending"]
            deciding = w.choice("deciding_limit", "contact" if by_contact else "bending", limits, marks=1)
            least = m_c if deciding == "contact" else m_b
            w.require(least < quantity(25, "mm"), "a preferred module must be large enough")
            clear = gears.module_above(least * 0.975) == gears.module_above(least * 1.025)
            w.prefer(clear, "the least module must be clear of a preferred size")
            w.data(gears.PREFERRED_MODULES)
            w.why("Round up to the next preferred size:")
            module = w.step("module", "m", gears.module_above(least), "mm")
            w.answer(module, marks=1, tolerance=0, caption="Preferred module")
            w.mistake("Round up: a smaller module would be overstressed.", gears.module_below(least))

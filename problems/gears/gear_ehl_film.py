"""After Cambridge Engineering Tripos 3C3, 2004, question 4."""

from cribwright import Working, between, cos, one_of, problem, quantity, sin
from cribwright.figures.films import ehl_profiles
from cribwright.figures.gears import gear_mesh, pitch_point_cylinders
from cribwright.mechanics import ehl, hertz


@problem("gear-ehl-film", title="Oil film between gear teeth", topics=["gears", "lubrication"])
def working(w: Working) -> None:
    N1 = w.given("pinion_teeth", "N_1", between(18, 30), reference=20)
    N2 = w.given("wheel_teeth", "N_2", between(N1, 4 * N1, step=1), reference=20)
    m = w.given("module", "m", one_of(3, 4, 5, 6), "mm", reference=5)
    b = w.given("width", "w", between(10, 50, step=5), "mm", reference=10)
    phi = w.given("phi", r"\phi", 20, "deg")
    T = w.given("torque", "T", between(50, 600, step=10), "N m", reference=5)
    E = w.given("e_star", "E^*", 115, "GPa")
    u = w.given("entraining_speed", r"\bar u", between(1, 8, step=0.5), "m/s", reference=5)
    eta = w.given("viscosity", r"\eta_0", between(0.02, 0.12, step=0.01), "Pa s", reference=0.1)
    alpha = w.given("pressure_coefficient", r"\alpha", between(14, 24), "GPa^-1", reference=20)
    sigma = w.given("roughness", r"\sigma", one_of(0.2, 0.3, 0.4, 0.5, 0.6, 0.8), "um", reference=0.4)

    w.text(r"""A steel spur pinion with {{ pinion_teeth= }} teeth drives a steel wheel with {{ wheel_teeth= }}
        teeth, as shown in {{ mesh }}. The module is {{ module= }}, the face width is {{ width= }} and the
        pressure angle is {{ phi= }}. The pinion carries a torque {{ torque= }}. Consider the instant when
        one pair of teeth takes the whole load, at the pitch point. Neglect friction, and take the contact
        modulus to be {{ e_star= }}.""")
    w.figure("mesh", gear_mesh(N1, N2, phi), "The teeth in contact at the pitch point.")

    with w.part("""Explain what is meant by elastohydrodynamic lubrication, and outline how the film is
        calculated. Sketch the pressure and the film thickness through a line contact, and say where in
        machines such films occur."""):
        w.sketch("profiles", ehl_profiles(), "Pressure and film shape in an elastohydrodynamic line contact.")
        w.written(
            "ehl_theory",
            [
                "The film pressure is high enough to flatten the surfaces elastically.",
                r"The viscosity climbs steeply with pressure, roughly as $\eta = \eta_0 e^{\alpha p}$.",
                "The Reynolds equation gives the pressure from the shape of the film.",
                "The elastic deflection under that pressure gives the shape of the film.",
                "The elastic and flow equations are solved together for $p$ and $h$.",
                "Sketch: a near-Hertz pressure with a spike towards the exit.",
                "Sketch: a near-parallel film with a constriction at the exit.",
                "It occurs in gears, cams and rolling bearings.",
            ],
            sketch=True,
            model=r"""In a concentrated contact, such as in gears, cams and rolling bearings, the pressure is
                high enough to flatten the surfaces elastically and to thicken the oil greatly, roughly as
                $\eta = \eta_0 e^{\alpha p}$. The Reynolds equation gives the pressure from the film's shape,
                and the elastic deflection under that pressure gives the shape, so the two are solved together
                by iteration. The pressure is close to Hertz's ({{ profiles }}), with a spike towards the
                exit. The film is nearly parallel, with a constriction there.""",
        )

    with w.part("""Find the force between the teeth, the load per unit face width, the reduced radius of the
        contact and the peak Hertz pressure."""):
        r1 = w.step("pinion_radius", "r_1", m * N1 / 2, "mm", why="The pitch radii are")
        r2 = w.step("wheel_radius", "r_2", m * N2 / 2, "mm")
        w.why(r"The force acts along the line of action, at the base radius $r_1\cos\phi$ from the axis.")
        F = w.step("force", "F", T / (r1 * cos(phi)), "N")
        w.answer(F, marks=2, caption="Tooth force")
        w.mistake(r"$T/r_1$ is only the tangential part of the force: divide by $\cos\phi$.", T / r1, marks=1)
        P = w.step("line_load", "P'", F / b, "kN/m")
        w.answer(P, marks=1, caption="Load per unit width")

        w.sketch("cylinders", pitch_point_cylinders(N1, N2, phi), "The flanks as two cylinders.")
        w.why("A flank is centred where the line of action touches its base circle ({{ cylinders }}).")
        rho1 = w.step("pinion_curvature", r"\rho_1", r1 * sin(phi), "mm")
        rho2 = w.step("wheel_curvature", r"\rho_2", r2 * sin(phi), "mm")
        R = w.step("reduced_radius", "R", hertz.reduced_radius(rho1, rho2), "mm")
        w.answer(R, marks=3)
        w.mistake(
            r"A flank's radius is $r\sin\phi$, not the pitch radius.", hertz.reduced_radius(r1, r2), marks=1.5
        )
        w.mistake("Both flanks are curved: combine their radii.", rho1)
        p0 = w.step("peak_pressure", "p_0", hertz.line_pressure(P, R, E), "MPa")
        w.answer(p0, marks=2)
        w.mistake(
            "The formula takes the load per unit width, not the whole force.",
            hertz.line_pressure(F / quantity(1, "m"), R, E),
            marks=1,
        )
        w.require(p0 < quantity(1.5, "GPa"), "hardened teeth must bear the pressure")
        w.note("Case-hardened gear steel, good for about 1.5 GPa, can bear this.")

    with w.part(r"""The oil has a viscosity {{ viscosity= }} at ambient pressure and a pressure–viscosity
        coefficient {{ pressure_coefficient= }}. The entraining speed, which is the mean of the speeds of the
        two flanks relative to the contact, is {{ entraining_speed= }}."""):
        with w.part("Use the elastohydrodynamic formula on the data sheet to find the least film thickness."):
            h = w.step("film", r"h_{\min}", ehl.least_film(P, R, u, eta, alpha, E), "um")
            w.answer(h, marks=3, caption="Least film thickness")
            w.mistake(
                "The constant is 2.65 for the mean speed; 1.6 goes with the sum of the speeds.",
                h * 1.6 / 2.65,
                marks=1.5,
            )
            w.mistake(
                "Each group holds $2E^*$, not $E^*$.", ehl.least_film(P, R, u, eta, alpha, E / 2), marks=1.5
            )
            w.mistake(
                r"$\bar u$ is given: the pitch-line speed $\bar u/\sin\phi$ does not entrain the oil.",
                ehl.least_film(P, R, u / sin(phi), eta, alpha, E),
                marks=1.5,
            )
            w.mistake(
                "The last group takes the load per unit width, not the whole force.",
                ehl.least_film(F / quantity(1, "m"), R, u, eta, alpha, E),
                marks=1.5,
            )
            g1, g3 = ehl.viscosity_parameter(P, R, u, eta, alpha), ehl.elasticity_parameter(P, R, u, eta, E)
            films = ehl.regime_films(g1, g3)
            w.prefer(films["elastic-piezoviscous"] >= 0.9 * max(films.values()), "the formula must apply")

        with w.part("""The combined r.m.s. roughness of the flanks is {{ roughness= }}. They are fully
            separated only if the film is more than three times this. Are they?"""):
            ratio = w.step("film_ratio", r"\lambda", h / sigma)
            separated = w.compare(
                ratio,
                3,
                above="The film clears the roughness, so the teeth should run with little wear.",
                below="The highest peaks will touch, so expect wear unless the flanks are ground finer.",
                margin=0.08,
            )
            w.choice("separated", separated, marks=1, caption="Fully separated?")

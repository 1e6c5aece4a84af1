"""After Cambridge Engineering Tripos 4C16, 2011, question 3."""

from cribwright import Expr, Working, at, between, one_of, problem, quantity
from cribwright.figures.flywheels import disc_flywheel, flywheel_energy, uniform_acceleration

# Density in kg/m^3, and a range of allowable stress in MPa. They are teaching data, not for design.
MATERIALS = {
    "steel": (7800, between(300, 700, step=50)),
    "aluminium alloy": (2700, between(120, 320, step=20)),
    "titanium alloy": (4500, between(300, 600, step=50)),
}


@problem(
    "flywheel-hybrid", title="A flywheel for a hybrid vehicle", topics=["energy storage", "power matching"]
)
def working(w: Working) -> None:
    m = w.given("mass", "m", between(900, 2400, step=100), "kg", reference=1500)
    V = w.given("speed", "V", between(10, 25), "m/s", reference=15)
    T = w.given("duration", "T", between(6, 15), "s", reference=10)
    C = w.given("resistance", "C", between(200, 600, step=50), "N", reference=300)
    n = w.given("speed_ratio", "n", one_of(1.5, 1.6, 1.8, 2, 2.2, 2.5, 3), reference=2)
    k = w.given("stress_factor", "k", one_of(0.4, 0.42, 0.45, 0.5), reference=0.5)
    material = w.pick("material", list(MATERIALS), reference="steel")
    rho = w.given("density", r"\rho", MATERIALS[material][0], "kg/m^3")
    sigma = w.given("stress", r"\sigma", MATERIALS[material][1], "MPa")
    rival = w.pick("rival", [other for other in MATERIALS if other != material])
    rho2 = w.given("rival_density", r"\rho_2", MATERIALS[rival][0], "kg/m^3")
    sigma2 = w.given("rival_stress", r"\sigma_2", MATERIALS[rival][1], "MPa")
    w.require(n > 1, "the flywheel must slow down")
    w.require(quantity(3, "m/s^2") >= V / T, "the acceleration must be within a road vehicle's reach")

    with w.part("""A hybrid vehicle of mass {{ mass= }} accelerates uniformly on a level road, from rest to a
        speed {{ speed= }} in a time {{ duration= }}. A constant force {{ resistance= }} resists its motion.
        Neglect losses in the transmission, and the rotary inertia of the wheels."""):
        with w.part("""Sketch the driving force, the speed and the driving power against time. Find the force
            and the greatest power. Find an expression for the total energy $E$ that the drive supplies, and
            its value."""):
            w.why("The force gives the acceleration $V/T$ and overcomes the resistance:")
            F = w.step("force", "F", m * V / T + C, "N")
            w.mistake("The drive must overcome the resistance as well.", m * V / T)
            w.sketch("histories", uniform_acceleration(C / F), "Force, speed and power while accelerating.")
            w.written(
                "sketches",
                [
                    "The force is constant, and includes $C$.",
                    "The speed rises in a straight line from zero to $V$.",
                    "The power, which is their product, rises in a straight line from zero to $FV$.",
                ],
                caption="Force, speed and power",
                sketch=True,
                model="""The acceleration is uniform, so the force is constant and the speed rises in a
                    straight line ({{ histories }}). The power is their product, so it too rises in a straight
                    line, to $FV$.""",
            )
            w.answer(F, marks=1, caption="Driving force")
            power = w.step("peak_power", r"P_{\max}", F * V, "kW", why="The power is greatest at the end:")
            w.answer(power, marks=1, caption="Greatest power")
            t = w.symbol("t", "s")
            w.why("The energy is the area under the graph of power:")
            E = w.integrate("energy", "E", F * V * t / T, t, (0, T), "kJ", tidy=(m * V + C * T) * V / 2)
            kinetic_only = "That is only the kinetic energy. Add the work done against $C$."
            full_speed = "The mean speed is $V/2$, so the distance covered is $VT/2$."
            # The force's box holds only a number, so its value has to show which formula lay behind it.
            likely = [x * V * T / 2 for x in (m * V / T, m * V / T - C) if abs(F - x) < 0.01 * abs(x)]
            w.symbolic(E, in_terms_of=[m, V, C, T], marks=2, caption="Energy supplied", routes=lambda: likely)
            w.mistake(kinetic_only, m * V**2 / 2)
            w.mistake(full_speed, m * V**2 / 2 + C * V * T, marks=1)
            w.answer(E, marks=1, caption="Energy supplied", routes=lambda: [power * T / 2, F * V * T / 2])
            w.mistake(kinetic_only, m * V**2 / 2)
            w.mistake(full_speed, m * V**2 / 2 + C * V * T)

        with w.part(r"""The engine overcomes the resistance, and a flywheel supplies all of the vehicle's
            kinetic energy. As it does so, the flywheel slows from an angular speed $\omega$ to $\omega/n$,
            where {{ speed_ratio= }}. Find an expression for the energy $U$ that the flywheel must hold at the
            start, and its value."""):
            w.sketch("store", flywheel_energy(n), "The flywheel gives up only part of its energy.")
            w.note(r"""Stored energy goes as the square of speed, so $U/n^2$ is left at the end
                ({{ store }}). The rest becomes the vehicle's kinetic energy, and $C$ plays no part.""")
            unknown = w.symbol("U", "J")
            balance = w.equation(unknown - unknown / n**2, m * V**2 / 2)
            U = w.solve("stored_energy", unknown, balance, "kJ", tidy=m * V**2 / (2 * (1 - 1 / n**2)))
            w.symbolic(U, in_terms_of=[m, V, n], marks=2, value_marks=1)
            w.mistake("Stored energy goes as the square of the speed.", m * V**2 / (2 * (1 - 1 / n)))
            w.mistake("The flywheel is still turning at the end, so it must start with more.", m * V**2 / 2)
            w.mistake("The engine covers the resistance, so leave $C$ out.", E / (1 - 1 / n**2))
            w.keep("stored_coefficient", U / (m * V**2))
            w.note("That is ${{ stored_coefficient }}\\,mV^2$.")

    with w.part(r"""The flywheel is a uniform solid disc of radius $R$, thickness $b$ and density $\rho$
        ({{ disc }}). Take its greatest stress to be $\sigma = k\rho R^2\omega^2$, where {{ stress_factor= }}.
        The disc is made of {{ material }}, with {{ density= }}, and at full speed it reaches its allowable
        stress {{ stress= }}."""):
        w.figure(
            "disc",
            disc_flywheel(),
            "The flywheel.",
            description="A solid disc of radius R and thickness b, turning about its axis.",
        )
        with w.part(r"""Find an expression for the energy $e$ that the flywheel holds per unit of its own mass
            at full speed, and its value. Hence find the mass of the flywheel for part (a)(ii)."""):
            R, M, omega = w.symbol("R", "m"), w.symbol("M", "kg"), w.symbol(r"\omega", "rad/s")
            held = w.symbol("U", "J")
            w.why(r"A disc of mass $M$ has $J = \frac{1}{2}MR^2$ and holds $\frac{1}{2}J\omega^2$:")
            energy = w.equation(held, M * R**2 * omega**2 / 4)
            w.why("The stress limits the speed of the rim:")
            limit = w.equation(sigma, k * rho * R**2 * omega**2)
            limited = w.equation(held / sigma, M / (4 * k * rho), why=f"Divide {energy} by {limit}:")
            e = w.solve("specific_energy", held / M, limited, "kJ/kg", symbol="e", tidy=sigma / (4 * k * rho))
            w.symbolic(e, in_terms_of=[sigma, rho, k], marks=3, value_marks=1, caption="Energy per unit mass")
            w.mistake(
                "A solid disc has $J = MR^2/2$; $MR^2$ is for a thin ring.", sigma / (2 * k * rho), marks=1.5
            )
            w.keep("specific_energy_coefficient", 1 / (4 * k))
            w.note(
                r"That is ${{ specific_energy_coefficient }}\,\sigma/\rho$, whatever the size of the disc."
            )
            mass = w.step("flywheel_mass", "M", U / e, "kg")
            w.answer(mass, marks=1)

        with w.part(r"""Express the energy $u$ that the flywheel holds per unit volume in terms of $\sigma$,
            $\rho$ and $k$, as needed. Find the flywheel's volume. A disc of {{ rival }}, with
            {{ rival_density= }}, an allowable stress {{ rival_stress= }} and the same $k$, is designed to
            hold the same energy. Would it be lighter? Would it be smaller in volume?"""):
            w.why("The density cancels:")
            u = w.step("energy_density", "u", rho * e, "MJ/m^3", tidy=sigma / (4 * k))
            w.symbolic(u, in_terms_of=[sigma, rho, k], marks=1, caption="Energy per unit volume")
            volume = w.step("flywheel_volume", "v", mass / rho, "cm^3")
            w.answer(volume, marks=1, routes=lambda: [U / u])

            def rival_holds_more(formula: Expr) -> list[bool]:
                """By the candidate's own formula for the energy held."""
                return [at(formula, [sigma, rho], [sigma2, rho2]) > at(formula, sigma, sigma)]

            w.why(r"The lightest flywheel has the greatest $\sigma/\rho$:")
            own = w.step("specific_strength", "s", sigma / rho, "kJ/kg")
            lighter = w.compare(
                w.step("rival_specific_strength", "s_2", sigma2 / rho2, "kJ/kg"),
                own,
                above="So the disc of {{ rival }} would be lighter.",
                below="So the disc of {{ rival }} would be heavier.",
            )
            w.choice("lighter", lighter, marks=1, caption="Lighter?", routes=lambda: rival_holds_more(e))
            w.why(r"The smallest has the greatest $\sigma$, whatever its density:")
            smaller = w.compare(
                sigma2,
                sigma,
                above="So the disc of {{ rival }} would be smaller.",
                below="So the disc of {{ rival }} would be no smaller.",
            )
            w.choice("smaller", smaller, marks=1, caption="Smaller?", routes=lambda: rival_holds_more(u))

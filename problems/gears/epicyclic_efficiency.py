"""After Cambridge Engineering Tripos 3C8, 2021, question 4."""

from cribwright import Working, between, ceil, cos, floor, one_of, problem, sin, sqrt
from cribwright.figures.epicyclics import epicyclic_end_view
from cribwright.figures.meshing import interference_limit
from cribwright.mechanics import epicyclics, gears


@problem(
    "epicyclic-efficiency", title="Interference, and an epicyclic with losses", topics=["gears", "epicyclics"]
)
def working(w: Working) -> None:
    fewest_teeth(w)
    choice_of_gearing(w)
    epicyclic(w)


def fewest_teeth(w: Working) -> None:
    G = w.given("gear_ratio", "G", between(1, 6, step=0.5), reference=3)
    phi = w.given("phi", r"\phi", one_of(14.5, 17.5, 20, 22.5, 25), "deg", reference=20)
    w.require(G >= 1, "the pinion is the smaller gear")
    w.data(gears.PROPORTIONS)

    with w.part(r"""An involute spur pinion with $N$ teeth drives a wheel with $GN$ teeth. The pressure angle
        is $\phi$, and the addendum of both gears is one module."""):
        with w.part("Explain why there is a least number of teeth that the pinion should have."):
            w.written(
                "interference",
                [
                    """There is no involute inside the base circle. If the pinion is too small, the wheel's
                    tips reach past the point where the line of action touches that circle.""",
                    """The tips then dig into the pinion's flanks, or the flanks must be undercut, which
                    weakens them. Conjugate action is lost there.""",
                ],
                caption="Explanation",
                model="""There is no involute inside the base circle. If the pinion has too few teeth, the
                    wheel's tips reach past the point where the line of action touches that circle. They then
                    dig into the pinion's flanks, unless those are undercut, which weakens the teeth and loses
                    conjugate action there.""",
            )

        with w.part(r"""Treating $N$ as continuous, express its limiting value in terms of $G$ and $\phi$.
            Evaluate it for {{ gear_ratio= }} and {{ phi= }}, keeping at least four figures in your working,
            and state the fewest teeth that the pinion can have."""):
            w.sketch(
                "limit",
                interference_limit(G, phi),
                "At the limit, the wheel's tip circle passes through T$_1$.",
                description="The line of action touches the base circles at T1 and T2. With the wheel's "
                "centre O2 they make a right-angled triangle, whose hypotenuse is the wheel's tip radius.",
            )
            N = w.symbol("N")
            w.why("""The pinion's pitch radius is $r = mN/2$, so the addendum is $m = 2r/N$. Apply Pythagoras
                to the triangle O$_2$T$_2$T$_1$ in {{ limit }}, and divide by $r^2$:""")
            triangle = w.equation((G + 2 / N) ** 2, (1 + G) ** 2 * sin(phi) ** 2 + G**2 * cos(phi) ** 2)
            w.why(rf"The right side of {triangle} is $G^2 + (1 + 2G)\sin^2\phi$. Take its positive root:")
            limit = w.step("teeth_limit", "N", 2 / (sqrt(G**2 + (1 + 2 * G) * sin(phi) ** 2) - G))
            w.symbolic(limit, in_terms_of=[G, phi], marks=2, value_marks=1, caption="Limiting value")
            w.mistake("That is the limit for a rack. A wheel's tips curve away sooner.", 2 / sin(phi) ** 2)
            w.require(abs(limit - round(float(limit))) > 0.01, "the limit must be clear of a whole number")
            w.why("Any fewer would interfere, so round up:")
            fewest = w.step("fewest_teeth", r"N_{\min}", ceil(limit))
            w.answer(fewest, marks=1, tolerance=0)
            w.mistake("Round up: with fewer teeth than the limit, the gears interfere.", floor(limit))
            w.prefer(fewest > 1.012 * limit, "one number must not pass for both answers")
            w.prefer(float(G * fewest).is_integer(), "the wheel must have whole teeth too")


def choice_of_gearing(w: Working) -> None:
    with w.part("""Propose gearing for each device. Consider the ratio, any change in the direction or kind of
        motion, and the materials."""):
        with w.part("A sliding gate, out of doors, that is opened by a small electric motor."):
            w.written(
                "gate",
                [
                    "A rack on the gate, driven by a pinion, turns rotation into straight-line motion.",
                    "The motor is far too fast, so a reduction comes first, such as a worm and wheel.",
                    "A galvanised or polymer rack resists corrosion, and the reducer is sealed in grease.",
                ],
                marks=2,
                caption="Sliding gate",
                model="""A pinion drives a rack on the gate, to give straight-line motion. The motor is far
                    too fast, so a worm and wheel, sealed in grease, comes first. A galvanised or polymer rack
                    resists the weather.""",
            )
        with w.part("A motorised timer in a damp greenhouse, whose dial turns once a day."):
            w.written(
                "timer",
                [
                    "The very large reduction needs several spur stages in series.",
                    "Polymer suits the fast, lightly loaded stages: it is cheap and needs no oil.",
                    "Brass suits the slow stages, which carry more torque, and does not rust.",
                ],
                marks=2,
                caption="Timer",
                model="""The very large reduction needs several spur stages. Polymer, which is cheap and needs
                    no oil, suits the fast, lightly loaded ones. Brass carries the greater torque of the slow
                    ones, and does not rust.""",
            )
        with w.part("A lawn sprinkler, in which a small water turbine sweeps the spray slowly to and fro."):
            w.written(
                "sprinkler",
                [
                    "The turbine is fast and weak, so it needs a large reduction in several stages.",
                    "A crank and rocker, or a reversing gear, turns rotation into oscillation.",
                    "Nylon or acetal gears run in water with no lubricant, and do not corrode.",
                ],
                marks=2,
                caption="Sprinkler",
                model="""The turbine is fast and weak, so reduce its speed in several stages, and let the last
                    drive a crank and rocker to sweep the spray. Nylon or acetal gears run in water with no
                    lubricant, and do not corrode.""",
            )


def epicyclic(w: Working) -> None:
    S = w.given("sun_teeth", "S", between(18, 36), reference=20)
    P = w.given("planet_teeth", "P", between(18, 40), reference=25)
    planets = epicyclics.planet_count(S, P)
    w.require(planets >= 2, "equally spaced planets must fit")
    w.prefer(planets >= 3, "three or four planets must fit")
    w.keep("planets", planets)
    eta = w.given("efficiency", r"\eta", between(0.86, 0.96, step=0.01), reference=0.95)
    to_hold = S / (S + 2 * P)  # the backward speed of the annulus that would stop the carrier
    k = w.given("annulus_speed", "k", between(-0.75 * to_hold, -0.35 * to_hold, step=0.01), reference=-0.2)
    w.require(0 < -k < eta * to_hold, "the annulus and the carrier must both deliver power")

    with w.part(r"""The simple epicyclic in {{ train }} has a sun with {{ sun_teeth= }} teeth, and
        {{ planets }} planets with {{ planet_teeth= }} teeth each. The sun is the input, and the carrier
        drives a load. Subscripts $i$, $c$ and $a$ denote the input, the carrier and the annulus. Speeds
        $\omega$ and the torques $T$ applied to these members from outside are all positive in the same sense,
        so power is positive when it flows in."""):
        w.figure(
            "train",
            epicyclic_end_view(S, P, planets),
            "End view of the epicyclic, with the gears drawn as their pitch circles.",
            description="A central sun meshes with equally spaced planets on a carrier, inside an annulus.",
        )
        wi, wc = w.symbol(r"\omega_i", "rad/s"), w.symbol(r"\omega_c", "rad/s")
        Ti, Tc = w.symbol("T_i", "N m"), w.symbol("T_c", "N m")

        with w.part("""Find the number of teeth on the annulus. Then find $T_c/T_i$ and $T_a/T_i$ when the
            annulus is held still and there are no losses."""):
            w.why("Teeth are in proportion to diameter, and the annulus spans the sun and two planets:")
            A = w.step("annulus_teeth", "A", S + 2 * P)
            w.mistake("A diameter of the annulus crosses two planets, so $A = S + 2P$.", S + P)
            w.answer(A, marks=1, tolerance=0)
            R = w.step("tooth_ratio", "R", A / S)
            w.why(r"With $\omega_a = 0$ the data sheet gives $\omega_i = (1 + R)\omega_c$. With no loss:")
            balance = w.equation(Ti * (1 + R) * wc + Tc * wc, 0)
            lossless = w.solve("carrier_torque_ratio", Tc / Ti, balance, tidy=-(1 + R))
            w.answer(lossless, marks=1, caption="Carrier torque")
            w.why("The three torques sum to zero:")
            annulus = w.step("annulus_torque_ratio", "T_a/T_i", -1 - lossless)
            w.answer(annulus, marks=1, caption="Annulus torque")

        with w.part(r"""The annulus now turns backwards against a second load, at $\omega_a = k\omega_i$ with
            {{ annulus_speed= }}. The two loads together receive a fraction {{ efficiency= }} of the input
            power. All the loss is due to drag between the carrier and the fixed casing, so $T_a/T_i$ is
            unchanged. Find $\omega_i/\omega_c$, the power ratio $T_a\omega_a/(T_i\omega_i)$, and $T_c/T_i$,
            where $T_c$ is the torque from the carrier's load alone."""):
            rule = w.equation(wi, epicyclics.sun_speed(R, wc, k * wi), why="The speed rule becomes")
            speed = w.solve("speed_ratio", wi / wc, rule, tidy=(1 + R) / (1 + R * k))
            w.answer(speed, marks=2, routes=lambda: [-lossless / (1 + annulus * k)])
            w.mistake("The annulus turns backwards, so $k$ is negative.", (1 + R) / (1 - R * k), marks=1)
            w.why("The annulus moves against the torque on it, so power leaves there:")
            share = w.step("annulus_power_ratio", r"\frac{T_a\omega_a}{T_i\omega_i}", annulus * k)
            w.answer(share, marks=1, caption="Annulus power")
            w.mistake("Power leaves through the annulus, so it counts as negative.", -share)
            w.why("With losses, virtual power no longer gives $T_c$. Add up the power to the loads:")
            efficiency = w.equation(eta, -(Tc * wc) / (Ti * wi) - share)
            w.why(f"Rearrange {efficiency}:")
            lossy = w.step("lossy_carrier_torque_ratio", "T_c/T_i", -(eta + share) * speed)
            w.answer(lossy, marks=2, caption="Carrier torque")
            w.mistake("The torque ratio of (i) holds only when no power is lost.", lossless)
            w.mistake(
                r"$\eta$ applies to the power of both loads together, not to the carrier's torque.",
                eta * lossless,
            )
            w.mistake("The annulus delivers power too: include it in the output.", -eta * speed)
            w.mistake(
                "The annulus delivers power; you have counted it as an input.",
                -(eta - share) * speed,
                marks=1,
            )
            w.why("The three torques no longer sum to zero. The casing's drag, $T_d$, is the rest:")
            drag = w.step("drag_ratio", "T_d/T_i", -(1 + annulus + lossy))
            w.keep("lossy_carrier_torque_ratio_free_casing", -(eta - k) / (1 / speed - k))
            w.note(f"""It takes {-drag / speed:.0%} of the input power, as it should. Had the casing taken no
                torque, $T_a$ would have changed as well, and $T_c/T_i$ would have been
                {{{{ lossy_carrier_torque_ratio_free_casing }}}}.""")

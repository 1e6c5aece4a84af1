"""After Cambridge Engineering Tripos 3C8, 2011, question 3."""

from cribwright import Working, between, number, problem
from cribwright.figures.epicyclics import stepped_planet_train
from cribwright.mechanics import epicyclics

WRONG_SIDE = r"The output is $\eta$ times the input: you have put $\eta$ on the wrong side."
NO_CARRIER_POWER = "The carrier now turns under torque, so its power belongs in the balance too."


@problem("compound-epicyclic", title="A compound epicyclic with two inputs", topics=["gears", "epicyclics"])
def working(w: Working) -> None:
    A = w.given("teeth_a", "A", between(18, 36), reference=24)
    D = w.given("teeth_d", "D", between(18, 30), reference=20)
    B = w.given("teeth_b", "B", between(D + 4, D + 22, step=1), reference=36)
    E = w.given("teeth_e", "E", A + B - D)
    w.require(A + B == D + E, "both meshes must have the same centre distance")
    w.require(min(A, B, D, E) >= 18, "no gear may be undercut")
    w.require(A * D != B * E, "the suns must not be locked together")
    planets = epicyclics.stepped_planet_count(A, B, D, E)
    w.require(planets >= 2, "equally spaced planets must fit")
    w.prefer(planets >= 3, "three or four planets must fit")
    k = w.given("carrier_ratio", "k", between(0.2, 0.6, step=0.05), reference=0.5)
    eta = w.given("efficiency", r"\eta", between(0.9, 0.98, step=0.01), reference=0.95)
    w.keep("planets", planets)

    w.text(r"""In the gearbox of {{ train }}, the input shaft drives the sun A. The carrier holds
        {{ planets }} stepped planets, each made of two gears, B and D, fixed together. B meshes with A, and
        D meshes with a second sun, E, on the output shaft. The letters also stand for the numbers of teeth:
        {{ teeth_a= }}, {{ teeth_b= }}, {{ teeth_d= }} and {{ teeth_e= }}.""")
    w.text(r"""Subscripts $s$, $c$ and $o$ denote the input sun, the carrier and the output. Speeds $\omega$
        and the torques $T$ applied to the three shafts from outside are all positive in the same sense, so a
        power $P = T\omega$ is positive when it flows into the gearbox.""")
    w.figure(
        "train",
        stepped_planet_train(A, B, D, E),
        "Half-section of the gearbox.",
        description="Sun A on the input shaft meshes with planet B. Planet D, fixed to B, meshes with sun E "
        "on the output shaft. The planets turn on the carrier, whose hollow shaft surrounds the input.",
    )
    ws, wc, wo = (w.symbol(rf"\omega_{member}", "rad/s") for member in "sco")
    Ts, Tc, To = (w.symbol(f"T_{member}", "N m") for member in "sco")

    with w.part(r"""Show that $\omega_o = \alpha\omega_s + (1 - \alpha)\omega_c$. Express the constant
        $\alpha$ in terms of $A$, $B$, $D$ and $E$, and find its value."""):
        spin = w.symbol(r"\Omega", "rad/s")
        w.why(r"""Seen from the carrier every axis is fixed, as in an ordinary train. Let the planets spin at
            $\Omega$ relative to the carrier. An external mesh reverses the direction, so between A and B""")
        first = w.equation(spin, -(A / B) * (ws - wc))
        second = w.equation(wo - wc, -(D / E) * spin, why="and between D and E")
        w.equation(wo - wc, A * D / (B * E) * (ws - wc), why=f"Put {first} into {second}:")
        w.written(
            "speed_rule",
            [
                r"Uses speeds relative to the carrier, $\omega_s - \omega_c$ and $\omega_o - \omega_c$.",
                "Follows both meshes, each with its reversal, and rearranges to the form given.",
            ],
            caption="Derivation",
            model=r"""Adding $\omega_c$ to both sides gives
                $\omega_o = \alpha\omega_s + (1 - \alpha)\omega_c$, as required.""",
        )
        alpha = w.step("alpha", r"\alpha", A * D / (B * E), why="The constant is")
        w.symbolic(alpha, in_terms_of=[A, B, D, E], marks=2, value_marks=1, caption="Constant")
        w.mistake(
            r"Each mesh's speed ratio is the driver's teeth over the driven gear's: $\alpha$ is inverted.",
            B * E / (A * D),
            marks=1,
        )
        w.mistake(
            "Each external mesh reverses the direction, and there are two, so the suns turn the same way.",
            -(A * D) / (B * E),
            marks=1,
        )

    with w.part("Neglect all losses."):
        with w.part(r"""The carrier is held still. Express $T_o/T_s$ in terms of $\alpha$, and find its value
            and that of $P_s/P_o$."""):
            held = w.step("speed_ratio_fixed", r"\omega_o/\omega_s", alpha, why=r"With $\omega_c = 0$:")
            w.why("The carrier does no work, so the other two powers sum to zero:")
            balance = w.equation(Ts * ws + To * alpha * ws, 0)
            torque_ratio = w.solve("torque_ratio", To / Ts, balance)
            w.symbolic(torque_ratio, in_terms_of=[alpha], marks=2, value_marks=1)
            w.mistake(
                "Power leaves at the output, so the torque there opposes the motion.", 1 / alpha, marks=1
            )
            w.why("All the power that enters at the sun leaves at the output:")
            power = w.step("power_ratio_fixed", "P_s/P_o", 1 / (torque_ratio * held))
            w.answer(power, marks=1, caption="Power ratio")

        with w.part(r"""A second motor now drives the carrier at $\omega_c = k\omega_s$. Express
            $\omega_o/\omega_s$ and $P_s/P_o$ in terms of $\alpha$ and $k$, and find their values for
            {{ carrier_ratio= }}."""):
            w.why(r"Put $\omega_c = k\omega_s$ into the result of (a):")
            driven = w.step("speed_ratio_driven", r"\omega_o/\omega_s", alpha + (1 - alpha) * k)
            w.symbolic(driven, in_terms_of=[alpha, k], marks=1, value_marks=1, caption="Speed ratio")
            w.why("""With no losses the torques follow from the statics of the teeth and do not depend on the
                speeds, so $T_o/T_s$ is as in (i). Only the speed ratio has changed:""")
            power = w.step(
                "power_ratio_driven",
                "P_s/P_o",
                1 / (torque_ratio * driven),
                tidy=-(alpha / (alpha + (1 - alpha) * k)),
            )
            w.symbolic(power, in_terms_of=[alpha, k], marks=2, value_marks=1, caption="Power ratio")
            w.mistake(NO_CARRIER_POWER, number(-1))
            w.note("The rest of the output power enters through the carrier.")

    with w.part(r"""In fact the power that leaves at the output is only a fraction $\eta$ of the total that
        enters through the input sun and the carrier. No outside torque acts but $T_s$, $T_c$ and $T_o$.
        Express $T_o/T_s$ in terms of $\alpha$, $\eta$ and $k$, as needed, and find its value for
        {{ efficiency= }}, when:"""):
        with w.part("the carrier is held still;"):
            w.why(r"""With losses the torques of (b) no longer hold. Use $\eta(P_s + P_c) + P_o = 0$, in which
                $P_c = 0$:""")
            balance = w.equation(eta * Ts * ws + To * alpha * ws, 0)
            fixed = w.solve("lossy_torque_ratio_fixed", To / Ts, balance)
            w.symbolic(
                fixed,
                in_terms_of=[alpha, eta],
                marks=1,
                value_marks=1,
                caption="Torque ratio",
                routes=lambda: [eta * torque_ratio],
            )
            w.mistake(WRONG_SIDE, -1 / (eta * alpha))

        with w.part(r"the carrier is driven at $\omega_c = k\omega_s$, with {{ carrier_ratio= }}."):
            w.why(r"Now both inputs supply power. Divide $\eta(P_s + P_c) + P_o = 0$ by $\omega_s$:")
            balance = w.equation(eta * (Ts + Tc * k) + To * driven, 0)
            w.why("The three torques are in equilibrium, losses or not:")
            equilibrium = w.equation(Tc, -(Ts + To))
            combined = w.eliminate(Tc, using=equilibrium, into=balance)
            speeds = alpha + (1 - alpha) * k
            neat = -(eta * (1 - k)) / (speeds - eta * k)
            lossy = w.solve("lossy_torque_ratio_driven", To / Ts, combined, tidy=neat)
            w.symbolic(lossy, in_terms_of=[alpha, eta, k], marks=3, value_marks=1, caption="Torque ratio")
            w.mistake(
                "With losses the torque ratio depends on the speeds: (c)(i) does not carry over.",
                -eta / alpha,
            )
            w.mistake(NO_CARRIER_POWER, -eta / speeds)
            w.mistake(WRONG_SIDE, -(1 - k) / (eta * speeds - k), marks=1.5)
            w.why("As a check, find the carrier's torque:")
            carrier = w.step("carrier_torque_ratio", "T_c/T_s", -1 - lossy)
            w.require(carrier > 0 and k > 0, "the carrier must be an input")
            w.note("It acts in the direction of rotation, so the carrier is an input, as was assumed.")
            w.note(r"""A fixed $\eta$ is only a model. The loss at the teeth depends on the speeds relative to
                the carrier, so a real gearbox's efficiency changes with $k$. At $k = 1$ it would turn as one
                body, with no such loss.""")

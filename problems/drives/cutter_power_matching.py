"""After Cambridge Engineering Tripos 3C4, 2007, question 4."""

from cribwright import Working, between, problem, sqrt
from cribwright.figures.drives import cutter_drive, cutter_operating_points, engine_map, hydrostatic_circuit


@problem("cutter-power-matching", title="Matching an engine to a cutter", topics=["power matching"])
def working(w: Working) -> None:
    P = w.given("power", "P", between(1.5, 6, step=0.1), "kW", reference=2)
    c = w.given("torque_per_depth", "c", between(2, 6, step=0.5), "N m/mm", reference=3)
    k = w.given("droop", "k", between(0.1, 0.4, step=0.05), "N m s", reference=0.2)
    shallowest = 2 * sqrt(k * P) / c
    h = w.given("depth", "h", between(1.15 * shallowest, 2 * shallowest, step=1), "mm", reference=20)
    w.require(h >= 1.15 * shallowest, "the cut must be well clear of the critical depth")

    with w.part("""Explain, with a sketch of an engine's torque against its speed, why a source of power must
        be matched to its load, and how the ratio of a gearbox between them is chosen."""):
        w.sketch(
            "map",
            engine_map(),
            "An engine's map. The broken lines are one load, seen through three gear ratios.",
        )
        w.written(
            "matching",
            [
                "Sketch: an engine has one best point for economy, and another for power.",
                "With a fixed ratio the load sets the speed, and may drag the engine far from both.",
                r"""Refer the load, $T$ at $\omega$, to the engine. If the load turns $G$ times as fast as the
                engine, the engine sees a torque $GT$ at a speed $\omega/G$.""",
                "Overlay the two curves. The engine runs where they cross.",
                "Choose $G$ to put the crossing at the best point. A changing load needs a changing ratio.",
            ],
            sketch=True,
            model=r"""An engine has one best point for economy and another for power ({{ map }}). With a fixed
                ratio the load sets its speed, perhaps far from both. If the load needs $T$ at $\omega$, and
                turns $G$ times as fast as the engine, the engine sees $GT$ at $\omega/G$. Overlay that curve
                on the engine's: it runs where they cross. Choose $G$ to put the crossing at the best point,
                and change $G$ as the load changes.""",
        )

    with w.part(r"""An engine gives a constant power {{ power= }} to a rotary cutter, through a continuously
        variable transmission whose losses may be neglected ({{ drive }}). At a depth of cut $h$ and an
        angular speed $\omega$ (in rad/s), the cutter needs a torque
        $$T_c = ch - k\omega,$$
        where {{ torque_per_depth= }} and {{ droop= }}."""):
        w.figure(
            "drive",
            cutter_drive(),
            "The drive to the cutter.",
            description="An engine and a variable transmission turn a toothed cutter in a cut of depth h.",
        )
        with w.part("""Describe, with a sketch, a hydrostatic transmission that would suit this duty. Explain
            how its ratio is varied, and comment on its merits."""):
            w.sketch("circuit", hydrostatic_circuit(), "A hydrostatic transmission.")
            w.written(
                "transmission",
                [
                    "The engine drives a positive-displacement pump, whose oil drives a motor on the cutter.",
                    "One of them has a variable displacement, set for example by tilting a swash plate.",
                    r"The displacements set the ratio, so torque trades against speed along $T\omega = P$.",
                    "The ratio is easily and smoothly controlled, down to rest and under load.",
                    "Its efficiency and weight are fair, though worse than those of gears.",
                ],
                marks=4,
                sketch=True,
                model=r"""The engine drives a positive-displacement pump, whose oil drives a motor on the
                    cutter ({{ circuit }}). The same flow passes through both, so their displacements set the
                    ratio. Tilting a swash plate varies one of them, and trades torque for speed along
                    $T\omega = P$. Control is easy and smooth, down to rest and under load, but the drive is
                    heavier and less efficient than gears.""",
            )

        with w.part("""The cutter starts from rest with {{ depth= }}. Find the speed at which it settles, and
            the torque, keeping at least four figures in your working. Show on a sketch of torque against
            speed that this operating point is stable."""):
            omega = w.symbol(r"\omega", "rad/s", near=40)
            w.why("At a steady speed the drive's torque equals the cutter's:")
            w.equation(P / omega, c * h - k * omega)
            quadratic = w.equation(k * omega**2 - c * h * omega + P, 0, why=r"Multiply by $\omega$:")
            w.why(r"The roots are $(ch \pm S)/(2k)$, where")
            # The lower root is a small difference, which magnifies the rounding of this.
            spread = w.step("spread", "S", sqrt((c * h) ** 2 - 4 * k * P), "N m", accuracy=0.005)
            w.why("Starting from rest, the cutter comes first to the lower root:")
            speed = w.step("speed", r"\omega_1", (c * h - spread) / (2 * k), "rad/s")
            w.mistake("That is the upper root, which is unstable.", (c * h + spread) / (2 * k), marks=1)
            w.mistake(r"The cutter's torque falls with speed: keep the term $k\omega$.", P / (c * h))
            w.mistake(
                r"The term $k\omega$ is taken from the torque, not added to it.",
                (sqrt((c * h) ** 2 + 4 * k * P) - c * h) / (2 * k),
                marks=1,
            )
            w.answer(speed, marks=2)
            torque = w.step("torque", "T", P / speed, "N m")
            w.answer(torque, marks=1, routes=lambda: [c * h - k * speed])
            w.why("The other root is")
            w.step("unstable_speed", r"\omega_2", (c * h + spread) / (2 * k), "rad/s")
            w.sketch(
                "overlay",
                cutter_operating_points(P, c, k, h),
                "The drive's torque, and the cutter's at three depths of cut.",
            )
            w.written(
                "stability",
                [
                    r"Sketch: the cutter's falling line crosses the drive's hyperbola, $P/\omega$, twice.",
                    r"Just above $\omega_1$ the cutter needs more torque than it gets, and slows; just "
                    r"below, it speeds up. At $\omega_2$ the reverse is true.",
                ],
                caption="Sketch and reasoning",
                sketch=True,
                model=r"""The cutter's line crosses the drive's hyperbola twice ({{ overlay }}). Just above
                    $\omega_1$ the cutter needs more torque than it gets, and slows; just below, it speeds up.
                    So $\omega_1$ is stable. At $\omega_2$ the reverse is true.""",
            )

        with w.part("""The depth of cut is slowly reduced. Find an expression for the least depth $h_c$ at
            which the cutter can run steadily, its value, and the speed there. What happens in a shallower
            cut, and what should be done about it?"""):
            w.why(f"""As $h$ falls the cutter's line drops, until it only touches the hyperbola, at C in
                {{{{ overlay }}}}. The roots of {quadratic} then merge, so $(ch_c)^2 = 4kP$:""")
            critical = w.step("critical_depth", "h_c", 2 * sqrt(k * P) / c, "mm")
            w.mistake("The discriminant is $(ch)^2 - 4kP$: you have lost the 4.", sqrt(k * P) / c, marks=1)
            w.symbolic(critical, in_terms_of=[c, k, P], marks=2, value_marks=1, caption="Least depth")
            merged = w.step("critical_speed", r"\omega_c", c * critical / (2 * k), "rad/s")
            w.answer(merged, marks=1, caption="Speed there", routes=lambda: [2 * P / (c * critical)])
            w.note("In a shallower cut the curves do not meet: the drive has torque to spare at every speed.")
            fates = ["it stalls", "it runs away", "it holds the same speed"]
            w.choice("shallow_cut", "it runs away", fates, marks=1, caption="The cutter in a shallower cut")
            w.mistake("The drive's curve lies above the cutter's, so the cutter speeds up.", "it stalls")
            w.written(
                "remedy",
                ["The engine's power must be cut back, for example by a governor that limits the speed."],
                caption="What should be done?",
                model="The engine's power must be cut back, say by a governor that limits the speed.",
            )

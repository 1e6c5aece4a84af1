"""After Cambridge Engineering Tripos 3C4, 2007, question 1."""

from cribwright import Quantity, Working, between, problem
from cribwright.figures.epicyclics import coupled_train
from cribwright.mechanics import epicyclics


def stage(w: Working, number: int, reference: float) -> Quantity:
    """The ratio of one epicyclic, and whole numbers of teeth that give it."""
    R = w.given(f"r{number}", f"R_{number}", between(2, 4.5, step=0.1), reference=reference)
    teeth = epicyclics.teeth_for_ratio(R)
    w.require(teeth is not None, "whole teeth, with three or four planets, must give the ratio")
    for member, count in zip(("sun", "planet", "annulus"), teeth or (), strict=False):
        w.keep(f"{member}{number}_teeth", count)
    return R


@problem("coupled-epicyclics", title="Three coupled epicyclics", topics=["gears", "epicyclics"])
def working(w: Working) -> None:
    R1, R2, R3 = stage(w, 1, reference=2.5), stage(w, 2, reference=3.5), stage(w, 3, reference=3)

    with w.part("Why does a car need a gearbox, and why are epicyclic gears suited to an automatic one?"):
        w.written(
            "why_epicyclics",
            [
                "An engine works well over a narrow range of speed; gearing matches it to a varying load.",
                "Epicyclics are efficient, and compact and reliable because several planets share the load.",
                "The gears stay in mesh. Brake bands and clutches select the ratio, even under load.",
            ],
            caption="Reasons",
            model="""An engine works well over only a narrow range of speed, while the wheels need anything
                from a large torque at rest to a high speed. Gearing matches the two. Epicyclics are
                efficient, and are compact and reliable because several planets share the load. Their gears
                stay in mesh, so brakes and clutches can change the ratio automatically, even under load.""",
        )

    with w.part(r"""{{ train }} shows an automatic gearbox that is built from three simple epicyclics. In the
        ratio selected, a brake holds sun 1 still. Carrier 1 is joined to annulus 2. Annulus 1, carrier 2 and
        annulus 3 are joined together, and turn at $\omega_x$. The input shaft turns suns 2 and 3 at
        $\omega_i$, and carrier 3 turns the output shaft at $\omega_o$. The ratios of annulus teeth to sun
        teeth are {{ r1= }} ({{ annulus1_teeth }} to {{ sun1_teeth }}), {{ r2= }} ({{ annulus2_teeth }} to
        {{ sun2_teeth }}) and {{ r3= }} ({{ annulus3_teeth }} to {{ sun3_teeth }})."""):
        w.figure(
            "train",
            coupled_train(R1, R2, R3),
            "Half-section of the gearbox. S is a sun, C a carrier and A an annulus.",
            description="Three epicyclics side by side. S1 is braked, C1 is joined to A2, and a drum joins "
            "A1, C2 and A3. The input shaft carries S2 and S3, and C3 drives the output shaft.",
        )
        wi, wo, wx, wy = (w.symbol(rf"\omega_{member}", "rad/s") for member in "ioxy")

        with w.part(r"""Express $\omega_x/\omega_i$ and $\omega_i/\omega_o$ in terms of $R_1$, $R_2$ and
            $R_3$ as needed, and find their values."""):
            w.why(r"""Let carrier 1 and annulus 2 turn at $\omega_y$, and write the speed rule for each
                epicyclic in turn. In the first, the sun is still:""")
            first = w.equation(0, epicyclics.sun_speed(R1, wy, wx))
            w.why("In the second, the two links change places:")
            second = w.equation(wi, epicyclics.sun_speed(R2, wx, wy))
            linked = w.eliminate(wy, using=first, into=second)
            link = w.solve("link_ratio", wx / wi, linked, tidy=(1 + R1) / (1 + R1 + R2))
            w.symbolic(link, in_terms_of=[R1, R2], marks=4, value_marks=1, caption="Speed of annulus 3")
            w.mistake(
                "It is carrier 1 that is joined to annulus 2, and annulus 1 to carrier 2.", R1 / (R1 - R2)
            )
            w.mistake("Annulus 2 is not still: it turns with carrier 1.", 1 / (1 + R2))

            third = w.equation(wi, epicyclics.sun_speed(R3, wo, wx), why="In the third epicyclic:")
            w.why(rf"Collect the terms of {third} as $\omega_i + R_3\omega_x = (1 + R_3)\omega_o$, so that")
            ratio = w.step("speed_ratio", r"\omega_i/\omega_o", (1 + R3) / (1 + R3 * link))
            w.symbolic(ratio, in_terms_of=[R1, R2, R3], marks=4, value_marks=1, caption="Overall ratio")
            w.mistake(
                r"That is $\omega_o/\omega_i$: the ratio is inverted.", (1 + R3 * link) / (1 + R3), marks=2
            )
            w.mistake("Annulus 3 is not still: the first two epicyclics drive it.", 1 + R3)

        with w.part("""Neglect losses. Find the magnitude of the torque on sun 3 as a fraction of the output
            torque, and hence the fraction of the input power that enters the third epicyclic through its
            sun."""):
            Ts, Tc = w.symbol("T_{s3}", "N m"), w.symbol("T_o", "N m")
            w.why(r"""With no losses the torques on an epicyclic do not depend on its speeds. So imagine
                annulus 3 held, when sun 3 would turn at $(1 + R_3)\omega_o$, and sum the powers going in:""")
            w.equation(Ts * (1 + R3) * wo + Tc * wo, 0)
            torque = w.step("sun3_torque_fraction", "T_{s3}/|T_o|", 1 / (1 + R3))
            w.answer(torque, marks=2, caption="Torque fraction", ignore_sign=True)
            w.why(r"""In fact sun 3 turns at $\omega_i$. The input power equals the output power
                $|T_o|\omega_o$, so""")
            share = w.step("sun3_power_fraction", "P_{s3}/P_i", torque * ratio)
            w.prefer(abs(share - 0.5) > 0.04, "the sun and the annulus must take clearly different shares")
            w.answer(share, marks=3, caption="Power fraction")
            w.mistake(
                "That is the fraction which enters through annulus 3. The sun takes the rest.",
                1 - share,
                marks=1.5,
            )
            w.mistake("That is the fraction of the torque. Power is torque times speed.", torque)
            w.note(f"The other {1 - share:.1%} enters at sun 2, and reaches the output through annulus 3.")

        with w.part("""The whole gearbox may be redesigned, or replaced by another kind. Suggest two changes
            that would make the car use less fuel, and say why each would."""):
            w.written(
                "better_efficiency",
                [
                    "More ratios keep the engine nearer to its most efficient speed and load.",
                    """A continuously variable unit loses more power itself, but can hold the engine at its
                    best point.""",
                    "Locking up the torque converter, or using fewer meshes when cruising, cuts the losses.",
                ],
                marks=2,
                caption="Improvements",
                model="""Add more ratios, so that the engine stays nearer to its most efficient speed and
                    load. Or use a continuously variable unit: it loses more power than gears do, but can hold
                    the engine at its best point all the time.""",
            )

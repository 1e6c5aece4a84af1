"""After Cambridge Engineering Tripos 3C8, 2011, question 2."""

from cribwright import Working, between, one_of, pi, problem, sin
from cribwright.figures.mountings import doubly_located_shaft, singly_located_shaft
from cribwright.figures.rollers import roller_bearing, roller_loads
from cribwright.mechanics import bearings, hertz, load_sharing


@problem("roller-bearing-capacity", title="Capacity of a roller bearing", topics=["bearings", "contact"])
def working(w: Working) -> None:
    Z = w.given("rollers", "Z", between(10, 20), reference=14)
    d_i = w.given("track_diameter", "d_i", between(45, 100, step=5), "mm", reference=65)
    touching = d_i * sin(pi / Z) / (1 - sin(pi / Z))
    d = w.given("roller_diameter", "d", between(0.7 * touching, 0.9 * touching, step=1), "mm", reference=16)
    w.require((d_i + d) * sin(pi / Z) > d, "the rollers must fit round the track")
    length = w.given("roller_length", r"\ell", between(d, 1.5 * d, step=1), "mm", reference=19)
    p0 = w.given("pressure_limit", "p_0", between(3, 4.2, step=0.1), "GPa", reference=4)
    E = w.given("e_star", "E^*", 115, "GPa")

    with w.part("""{{ mounting }} shows a long shaft that carries radial and axial loads, and warms up in
        service. Both rings of both ball bearings are clamped axially."""):
        w.figure(
            "mounting",
            doubly_located_shaft(),
            "A shaft in its housing.",
            description="A shaft in two ball bearings, with every ring held between shoulders or clamps.",
        )
        with w.part("Explain why this is a poor arrangement."):
            w.written(
                "mounting_faults",
                [
                    "The shaft and the housing expand by different amounts.",
                    "Both bearings locate the shaft, so the difference sets up a large axial load.",
                    "That load shortens the life of the bearings sharply.",
                    "Seats that are out of line add tilting moments.",
                ],
                marks=3,
                model="""The shaft and the housing expand by different amounts. Both bearings locate the
                    shaft, so the difference sets up a large axial load, which shortens their lives sharply.
                    Any misalignment of the seats adds tilting moments.""",
            )
        with w.part("""Sketch a better one, with two cylindrical roller bearings and one ball bearing. Say
            what load each bearing takes, and how its rings are held."""):
            w.sketch(
                "better",
                singly_located_shaft(),
                "Only the ball bearing locates the shaft.",
                description="A roller bearing at each end, and a ball bearing with a gap round it.",
            )
            w.written(
                "better_mounting",
                [
                    "The roller bearings take the radial load, with both rings fixed radially and axially.",
                    "Their rollers can slide on one ring, so they pass no thrust and the shaft can expand.",
                    "The ball bearing takes the thrust, with both of its rings clamped axially.",
                    "Radial clearance round the ball bearing keeps it free of radial load.",
                ],
                sketch=True,
                model="""In {{ better }} the roller bearings take the radial load. Both of their rings are
                    fixed, but the rollers can slide on one, so they pass no thrust and the shaft is free to
                    expand. The ball bearing takes the thrust. Both of its rings are clamped axially, and a
                    gap round the outer one keeps it free of radial load.""",
            )

    with w.part("""The steel bearing in {{ bearing }} has {{ rollers= }} cylindrical rollers of diameter
        {{ roller_diameter= }} and length {{ roller_length= }}, on an inner track of diameter
        {{ track_diameter= }}. It has no clearance, and the line of the radial load $W$ passes through a
        roller. The contact modulus is {{ e_star= }}."""):
        w.figure(
            "bearing",
            roller_bearing(Z, d / d_i),
            "End view of the bearing, without its cage.",
            description="Equally spaced rollers between two rings. The load on the inner ring points at one.",
        )
        with w.part("""Assume that the rings stay round, and that the force on a roller is proportional to its
            compression. Find $W/F_0$, where $F_0$ is the greatest roller force. The peak Hertz pressure is
            limited to {{ pressure_limit= }}. Find the reduced radius of the contact that governs, the load
            per unit length and the force $F_0$ that it can bear, and hence the static capacity $W$."""):
            w.sketch(
                "forces",
                roller_loads(Z),
                "The forces of the rollers on the inner ring.",
                description="The forces fall away from the load line, to nothing at a right angle to it.",
            )
            pitch = w.step("pitch", r"\beta", 2 * pi / Z, "deg", why="The angle between rollers is")
            w.why(r"""If the inner ring shifts by $\delta$, a roller at $\theta$ to the load line is
                compressed by $\delta\cos\theta$, so it carries $F_0\cos\theta$ ({{ forces }}). Only rollers
                within $90^\circ$ are loaded. Resolving along the load line brings in a second
                $\cos\theta$:""")
            sharing = w.step("sharing_factor", "W/F_0", load_sharing.cosine_sum(Z, pitch, 2))
            w.mistake(r"The loaded rollers do not share equally: each carries $F_0\cos\theta$.", Z / 2)
            w.mistake(
                r"Resolve each force along the load line, which gives $\cos^2\theta$.",
                load_sharing.cosine_sum(Z, pitch, 1),
                marks=1,
            )
            w.answer(sharing, marks=2, caption="Sharing factor")
            r = w.step("roller_radius", "r", d / 2, "mm")
            r_i = w.step("track_radius", "r_i", d_i / 2, "mm")
            w.why("Both tracks bear the same force. The inner is convex, so its pressure is higher:")
            R = w.step("reduced_radius", "R", hertz.reduced_radius(r, r_i), "mm")
            w.mistake(
                "The outer track conforms to the roller: the inner track governs.",
                hertz.reduced_radius(r, -r_i - d),
            )
            w.mistake("The reduced radius takes radii, not diameters.", hertz.reduced_radius(d, d_i))
            w.answer(R, marks=1)
            w.data(hertz.line_pressure)
            w.why("Rearrange the formula for a line contact:")
            line_load = w.step("line_load", "P'", pi * R * p0**2 / E, "MN/m")
            w.answer(line_load, marks=1, caption="Load per unit length")
            F0 = w.step("roller_load", "F_0", line_load * length, "kN")
            w.answer(F0, marks=1, caption="Greatest roller force")
            W = w.step("static_capacity", "W", sharing * F0, "kN")
            w.answer(W, marks=1)

        C0 = w.given("static_rating", "C_0", between(0.5 * W, 0.7 * W, step=1), "kN", reference=112)
        with w.part("The maker gives a static rating {{ static_rating= }}. Suggest why your answer differs."):
            w.compare(
                W,
                C0,
                above="The calculation promises more than the maker does.",
                below="The maker must allow a higher pressure, which outweighs the effects below.",
            )
            w.written(
                "rating_gap",
                [
                    "Real rollers are crowned to relieve their ends, which shortens the working length.",
                    "With clearance fewer rollers share the load, so the maker may assume a harsher sharing.",
                    "The maker may work to a different limit of pressure.",
                ],
                marks=2,
                model="""Real rollers are crowned to relieve their ends, which shortens the working length. A
                    real bearing also has clearance, so fewer rollers share the load. Both lower the capacity,
                    and the maker may work to another limit of pressure too.""",
            )

    life = w.given("life", "L_{10}", one_of(2e5, 3e5, 4e5, 5e5, 6e5, 2e6, 3e6), "rev", reference=1e5)
    # The life and the ratings pull opposite ways, so the verdict cannot be seen without the calculation.
    low, high = (0.7, 0.95) if float(life) < 1e6 else (1.05, 1.35)
    C = w.given("dynamic_rating", "C", between(low * C0, high * C0, step=1), "kN", reference=110)
    with w.part("""The bearing has a dynamic rating {{ dynamic_rating= }}. Find the radial load at which it
        has a life {{ life= }}. Does this exceed the maker's static rating? Say what damage, if any, this load
        would do to the tracks, first with the bearing at rest and then with it turning."""):
        w.data(bearings.basic_life)
        millions = life.in_("Mrev")
        w.why("For rollers the life is $(C/P)^{10/3}$ million revolutions.")
        P = w.step("load_for_life", "P", C / millions ** (1 / bearings.ROLLER_EXPONENT), "kN")
        w.answer(P, marks=2, caption="Load for this life")
        w.mistake("The exponent 3 is for balls: rollers take 10/3.", C / millions ** (1 / 3), marks=1)
        w.mistake(
            "The formula takes the life in millions of revolutions.", C / life.in_("rev") ** 0.3, marks=1
        )
        w.mistake("Life depends on the dynamic rating $C$, not on $C_0$.", C0 / millions**0.3, marks=1)
        overloaded = w.compare(
            P, C0, above="The load exceeds the static rating.", below="The load is within the static rating."
        )
        w.choice("overloaded", overloaded, marks=1, caption="Above $C_0$?")
        if overloaded:
            comments = [
                "At rest, the rollers would dent the tracks (brinelling), and it would then run roughly.",
                "Turning spreads the plastic set evenly round the tracks, so it may run until they fatigue.",
            ]
        else:
            comments = [
                "At rest, any dents (brinelling) are too small to matter, unless shocks raise the load.",
                "Turning, the tracks pit by fatigue: one bearing in ten fails within this life.",
            ]
        w.written(
            "use_at_load", comments, caption="Damage at rest, and when turning", model=" ".join(comments)
        )

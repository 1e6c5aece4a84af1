"""After Cambridge Engineering Tripos 3C3, 2004, question 3."""

from cribwright import (
    CribwrightError,
    Expr,
    Quantity,
    Working,
    at,
    between,
    cos,
    pi,
    problem,
    quantity,
    sin,
    sqrt,
)
from cribwright.figures.rollers import full_bearing, roller_loads, roller_springs, touching_rollers
from cribwright.mechanics import hertz, load_sharing


@problem("roller-load-sharing", title="Load sharing between rollers", topics=["bearings", "contact"])
def working(w: Working) -> None:
    N = w.given("rollers", "N", between(6, 16, step=2), reference=6)
    places = load_sharing.loaded_places(N)
    R_o = w.given("outer_radius", "R_o", between(20, 60, step=5), "mm", reference=30)
    largest = sin(pi / N) / (1 + sin(pi / N))
    L = w.given("length", "L", between(largest * R_o, 3 * largest * R_o, step=1), "mm", reference=10)
    W = w.given("load", "W", between(2, 40), "kN", reference=5)
    E = w.given("e_star", "E^*", 115, "GPa")

    w.text("""The bearing in {{ bearing }} has {{ rollers= }} cylindrical rollers of radius $r$ and length
        $L$, between an inner track of radius $R_i$ and an outer track of radius $R_o$. The rollers are as
        large as will fit, so that each just touches its neighbours, and there is no clearance. The line of
        the radial load $W$ passes through a roller. All parts are of steel, with a contact modulus $E^*$.
        Neglect friction, and assume that the rings stay round.""")
    w.figure(
        "bearing",
        full_bearing(N),
        "End view of the bearing.",
        description="Touching rollers fill the space between two rings. The load points at one of them.",
    )

    with w.part("""Assume that the force on a roller is proportional to its compression. What fraction of $W$
        is the greatest roller force, $F_1$?"""):
        w.sketch(
            "forces",
            roller_loads(N, "F_1"),
            "The forces of the rollers on the inner ring.",
            description="The forces fall away from the load line, to nothing at a right angle to it.",
        )
        pitch = w.step("pitch", r"\beta", 2 * pi / N, "deg", why="The angle between rollers is")
        w.why(r"""A shift $\delta$ of the inner ring compresses a roller at $\theta$ to the load line by
            $\delta\cos\theta$, so it carries $F_1\cos\theta$ ({{ forces }}). Resolving along the load line
            gives $W = F_1\sum\cos^2\theta$, over the rollers within $90^\circ$ of it:""")
        share = w.step("peak_load_fraction", "F_1/W", 1 / load_sharing.cosine_sum(N, pitch, 2))
        w.mistake(r"The loaded rollers do not share equally: each carries $F_1\cos\theta$.", 1 / len(places))
        w.mistake(
            r"Resolve each force along the load line, which gives $\cos^2\theta$.",
            1 / load_sharing.cosine_sum(N, pitch, 1),
            marks=1.5,
        )
        w.answer(share, marks=3, caption="Greatest share")

    with w.part():
        with w.part("""Find $r/R_o$ in terms of $N$, with any angle in radians. For the contact with the
            highest pressure, evaluate the reduced radius $R$ as a fraction of $R_o$."""):
            w.sketch(
                "touching",
                touching_rollers(N),
                "Two neighbouring rollers.",
                description="A triangle joins the axis, a roller's centre and the touching point.",
            )
            w.why(r"In {{ touching }}, $r = (R_o - r)\sin(\pi/N)$, so")
            size = w.step("roller_radius_ratio", "r/R_o", largest)
            w.symbolic(size, in_terms_of=[N], marks=2, caption="Roller radius")
            w.mistake(
                "The rollers' centres are at $R_o - r$ from the axis, not at $R_o$.", sin(pi / N), marks=1
            )
            track = w.step("inner_radius_ratio", "R_i/R_o", 1 - 2 * size)
            w.data(hertz.reduced_radius)
            w.why("The worst contact is between the most loaded roller and the convex inner track:")
            reduced = w.step("reduced_radius_ratio", "R/R_o", size * track / (size + track))
            w.mistake(
                "The outer track conforms to the roller: the inner track governs.", size / (1 - size), marks=1
            )
            w.mistake("The track is curved too: combine its radius with the roller's.", size)
            w.answer(reduced, marks=2, caption="Reduced radius")

        with w.part(r"""The peak Hertz pressure there can be written as $p_0 = k\sqrt{WE^*/(R_o L)}$. Find
            $k$. Evaluate $p_0$ for {{ outer_radius= }}, {{ length= }}, {{ load= }} and {{ e_star= }}."""):
            w.data(hertz.line_pressure)
            w.why(r"This is a line contact with $P' = F_1/L$, so $p_0 = \sqrt{F_1 E^*/(\pi R L)}$ and")
            k = w.step("pressure_coefficient", "k", sqrt(share / (pi * reduced)))
            w.answer(k, marks=2)
            scale = sqrt(W * E / (R_o * L))
            p0 = w.step("peak_pressure", "p_0", k * scale, "GPa")
            w.answer(p0, marks=1)
            w.mistake(
                "A roller touches along a line: the formula for a circular contact does not apply.",
                hertz.circle_pressure(share * W, reduced * R_o, E),
            )
            w.require(p0 <= quantity(4, "GPa"), "bearing steel must bear the pressure")

    with w.part("""A second bearing has the same $R_o$, $L$, $W$ and $E^*$, but a very large number $n$ of
        rollers, again as large as will fit. Find the simplest expressions, for large $n$, for its greatest
        roller force and its peak pressure, using the symbols listed as needed. Evaluate the ratio of this
        pressure to that in (b)."""):
        n, theta = w.symbol("n", near=400), w.symbol(r"\theta", near=0.5)
        w.why(r"There are $n/2\pi$ rollers to the radian, so $S = \sum\cos^2\theta$ becomes an integral:")
        total = w.integrate("many_roller_sum", "S", n / (2 * pi) * cos(theta) ** 2, theta, (-pi / 2, pi / 2))
        F = w.step("many_roller_force", r"F_\infty", W / total, tidy=4 * W / n)
        w.symbolic(F, in_terms_of=[W, n], marks=2, caption="Greatest force")
        w.mistake("The loaded half of the rollers do not share equally.", 2 * W / n)
        w.why(r"The rollers shrink, with $r \to \pi R_o/n$ and $R_i \to R_o$, so $R$ tends to $r$:")
        R = w.step("many_roller_radius", r"R_\infty", pi * R_o / n)
        w.why("The force and the radius both fall as $1/n$, so $n$ cancels:")
        limit = w.step(
            "many_roller_pressure", r"p_\infty", sqrt(F * E / (pi * R * L)), "GPa", tidy=2 / pi * scale
        )
        w.symbolic(
            limit,
            in_terms_of=[W, E, R_o, L, n],
            marks=3,
            caption="Peak pressure",
            routes=lambda: [sqrt(F * E * n / (pi * own_slope(size, N) * R_o * L))],
        )
        fixed = sqrt(4 * W * E / (round(float(size), 3) * pi * n * R_o * L))
        w.mistake("The rollers must shrink as their number grows: $r$ is not fixed.", fixed)
        w.keep("many_roller_coefficient", limit / scale)
        ratio = w.step("many_roller_pressure_ratio", r"p_\infty/p_0", limit / p0)
        w.answer(ratio, marks=1, caption="Pressure ratio")

    with w.part("""The force on a roller is not quite proportional to its compression. Explain why, and
        outline how you would find the true sharing of the load. No calculation is needed."""):
        w.sketch(
            "springs",
            roller_springs(N),
            "Each roller and its two contacts as a spring.",
            description="Radial springs join the rings. The shift compresses those on one side.",
        )
        w.written(
            "true_sharing",
            [
                r"The sharing depends on the contacts' stiffness: a shift $\delta$ compresses each by "
                r"$\delta\cos\theta$.",
                "The approach formula for a line contact, added for the two tracks, links that to the force.",
                "The contact widens with load, so the law is nonlinear and must be inverted numerically.",
                r"Guess $\delta$, find each force $F$, and adjust $\delta$ until $\sum F\cos\theta = W$.",
            ],
            model=r"""A contact widens as its load rises, so it is a spring that stiffens ({{ springs }}). A
                shift $\delta$ of the ring still compresses each roller by $\delta\cos\theta$, and the
                approach formula for a line contact, added for the two tracks, links that to its force $F$.
                The formula is nonlinear, so guess $\delta$, find each $F$ numerically, and adjust $\delta$
                until $\sum F\cos\theta = W$.""",
        )
        r = largest * R_o
        forces = load_sharing.roller_forces(N, W, radius=r, inner_radius=R_o - 2 * r, length=L, modulus=E)
        w.keep("nonlinear_load_fraction", quantity(forces[0], "N") / W)
        w.note("""For interest, that calculation gives $F_1/W$ = {{ nonlinear_load_fraction }} for the first
            bearing, against {{ peak_load_fraction }} in (a). The stiffness rises only slowly with load.""")


def own_slope(size: Expr, N: Quantity) -> float:
    """The limit of N r/R_o by the candidate's own formula for the radius, for follow-through."""
    slope, further = (many * at(size, N, many) for many in (1e12, 1e13))
    if not abs(further / slope - 1) < 1e-6:
        raise CribwrightError("This roller's radius does not fall as 1/n.")
    return float(slope)

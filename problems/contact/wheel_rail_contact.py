"""After Cambridge Engineering Tripos 3C8, 2021, question 1."""

from fractions import Fraction

from cribwright import Working, between, ln, number, one_of, pi, problem, quantity
from cribwright.figures.contacts import contact_patches, rail_sections, surface_stresses
from cribwright.mechanics import ellipse, hertz

# Young's modulus in GPa, Poisson's ratio, and the compressive yield stress of a strong grade in MPa.
RAILS = {
    "aluminium alloy": (70, 0.33, 500),
    "titanium alloy": (114, 0.34, 900),
    "cast iron": (130, 0.26, 650),
}
CROWNS = [Fraction(ratio) ** power for ratio in (2, 3, 4, 5) for power in (1, -1)]


@problem("wheel-rail-contact", title="A wheel on a rail", topics=["contact"])
def working(w: Working) -> None:
    n = w.given("wheels", "n", one_of(4, 6, 8, 12), reference=12)
    m = w.given("mass", "m", between(n * quantity(4, "t"), n * quantity(10, "t"), step=2), "t", reference=100)
    g = w.given("gravity", "g", 9.81, "m/s^2")
    r_w = w.given("wheel_radius", "r_w", between(0.35, 0.6, step=0.05), "m", reference=0.5)
    L = w.given("length", "L", between(50, 100, step=5), "mm", reference=100)
    ratio = w.given("radius_ratio", "r_c/r_w", one_of(*CROWNS), reference=3)
    w.require(ratio > 0 and ratio != 1, "rail C must be convex, and differ from rail B")
    E = w.given("e_star", "E^*", 115, "GPa")
    rail = w.pick("other_rail", list(RAILS), reference="aluminium alloy")
    E_r = w.given("other_rail_modulus", "E_r", RAILS[rail][0], "GPa")
    nu_r = w.given("other_rail_poisson", r"\nu_r", RAILS[rail][1])

    w.text("""A locomotive of mass {{ mass= }} rests on {{ wheels= }} wheels, which share its weight equally.
        Each wheel is a plain cylinder of radius {{ wheel_radius= }}. The rails are straight and {{ length= }}
        wide, and {{ rails }} shows three shapes for their heads. Wheel and rail are of the same steel, with a
        contact modulus {{ e_star= }}. Take {{ gravity= }}, and neglect friction, yield and edge effects.""")
    w.figure(
        "rails",
        rail_sections(ratio),
        "The wheel, and sections across the three rails. Not to scale.",
        description="Rail A is flat, B is crowned to the wheel's radius, and C to another radius.",
    )

    with w.part():
        with w.part("""Rail A is flat. Find the load $P$ on a wheel, and the half-width and peak pressure of
            its contact."""):
            P = w.step("wheel_load", "P", m * g / n, "kN")
            w.mistake("The weight is shared between all the wheels.", m * g)
            w.answer(P, marks=0.5)
            w.why("A cylinder on a flat touches along a strip, with $R = r_w$.")
            line_load = w.step("line_load", "P'", P / L, "kN/m")
            b = w.step("line_half_width", "b", hertz.line_half_width(line_load, r_w, E), "mm")
            w.require(b < L / 10, "the strip must be narrow beside its length")
            w.answer(b, marks=1, caption="Half-width")
            p_line = w.step("line_pressure", "p_0", hertz.line_pressure(line_load, r_w, E), "MPa")
            w.answer(
                p_line,
                marks=1,
                caption="Peak pressure",
                routes=lambda: [2 * line_load / (pi * b), E * b / (2 * r_w)],
            )

        with w.part("""Rail B is crowned to the radius $r_w$. Find half the length of the contact, measured
            along the rail, and the peak pressure."""):
            halved = "Each body is curved in one plane only, so $R$ is $r_w$, not $r_w/2$."
            w.why("""Equal crossed cylinders have the same gap as a sphere of radius $r_w$ on a flat. So the
                contact is a circle, with $R = r_w$.""")
            a = w.step("circle_radius", "a", hertz.circle_radius(P, r_w, E), "mm")
            w.answer(a, marks=1, caption="Half-length")
            w.mistake(halved, hertz.circle_radius(P, r_w / 2, E))
            p_circle = w.step("circle_pressure", "p_0", hertz.circle_pressure(P, r_w, E), "MPa")
            w.answer(
                p_circle,
                marks=1,
                caption="Peak pressure",
                routes=lambda: [3 * P / (2 * pi * a**2), 2 * E * a / (pi * r_w)],
            )
            w.mistake(halved, hertz.circle_pressure(P, r_w / 2, E))

        with w.part("""Rail C is crowned to a radius $r_c$, where {{ radius_ratio= }}. Which way does the
            contact stretch furthest? Estimate the ratio of its length in that direction to its breadth, and
            the peak pressure."""):
            r_c = w.step("crown_radius", "r_c", ratio * r_w, "m")
            w.why("The reduced radii are $r_c$ across the rail and $r_w$ along it.")
            across = w.compare(
                r_c,
                r_w,
                above="The gap opens more slowly across the rail, so the contact is an ellipse across it.",
                below="The gap opens more slowly along the rail, so the contact is an ellipse along it.",
            )
            ways = ["along the rail", "across the rail"]
            w.choice("long_axis", ways[across], ways, marks=0.5, caption="Longest direction")
            larger, smaller = (r_c, r_w) if across else (r_w, r_c)
            exact = ellipse.exact(P, r_c, r_w, E)
            exact_ratio = exact.semi_major / exact.semi_minor
            exact_pressure = quantity(exact.peak_pressure, "Pa")
            w.require(max(quantity(exact.semi_major, "m"), a) < L / 2, "the contact must fit on the rail")
            q = w.step("ellipse_ratio", "q", ellipse.axis_ratio(larger, smaller))
            w.answer(q, marks=1, caption="Length over breadth", also=[exact_ratio])
            R_e = w.step("equivalent_radius", "R_e", ellipse.equivalent_radius(larger, smaller), "m")
            w.keep("ellipse_radius_ratio", R_e / r_w)
            p_ellipse = w.step("ellipse_pressure", "p_0", hertz.circle_pressure(P, R_e, E), "MPa")
            w.prefer(p_ellipse < quantity(1.5, "GPa"), "rail steel must bear the pressure")
            w.answer(
                p_ellipse,
                marks=1,
                caption="Peak pressure",
                also=[exact_pressure],
                routes=lambda: [p_circle * (r_w / R_e) ** (2 / 3)],
            )
            w.keep("ellipse_ratio_exact", exact_ratio)
            w.keep("ellipse_pressure_exact", exact_pressure, "MPa")
            w.note("""The exact solution, by elliptic integrals, gives {{ ellipse_ratio_exact }} and
                {{ ellipse_pressure_exact }}. Those earn the marks too.""")

        with w.part("""Sketch the outline of each contact, seen from above. On one set of axes, sketch the
            pressure along the rail through the middle of each."""):
            axes = sorted((exact.semi_major, exact.semi_minor), reverse=not across)
            patches = {"A": (b, None, p_line), "B": (a, a, p_circle), "C": (*axes, exact_pressure)}
            w.sketch(
                "patches",
                contact_patches(L, patches),
                "The three contacts to one scale, and their pressures. That of rail C is the exact solution.",
                description="A strip, a circle and an ellipse. The pressure on each is a semi-ellipse.",
            )
            highest = "B" if across else "C"
            w.written(
                "contact_shapes",
                [
                    f"A strip across the whole of rail A, a circle on B, and an ellipse {ways[across]} on C.",
                    "The pressure is semi-elliptical in all three, falling steeply to nothing at the edges.",
                    f"The peak is lowest on rail A, and highest on rail {highest}.",
                ],
                sketch=True,
                model=f"""The contact is a strip on A, a circle on B, and an ellipse {ways[across]} on C
                    ({{{{ patches }}}}). Each pressure is a semi-ellipse, whose peak is lowest on A and
                    highest on {highest}.""",
            )

    with w.part("""Rail B is now made of {{ other_rail }}, with Young's modulus {{ other_rail_modulus= }} and
        Poisson's ratio {{ other_rail_poisson= }}, in a grade that is strong enough to stay elastic. By what
        factors are the half-length of the contact and its peak pressure multiplied?

        Say whether the radial stress in the surface is tensile or compressive at the centre of the contact,
        and at its rim. How do the normal and radial stresses in the wheel's surface compare with those in the
        rail's, for the steel rail and for this one? Poisson's ratio for steel is 0.3."""):
        w.data(hertz.contact_modulus)
        w.why(r"Two like bodies gave $E^*$, so for the wheel alone $(1 - \nu^2)/E = 1/(2E^*)$.")
        E_new = w.step("other_contact_modulus", "E_2^*", 1 / (1 / (2 * E) + (1 - nu_r**2) / E_r), "GPa")
        w.mistake("The wheel is still of steel: only the rail's term changes.", E_r / (2 * (1 - nu_r**2)))
        w.why(r"At the same load and radius, $a \propto (E^*)^{-1/3}$ and $p_0 \propto (E^*)^{2/3}$.")
        growth = w.step("other_rail_radius_ratio", "a_2/a", (E / E_new) ** (1 / 3))
        w.answer(growth, marks=1, caption="Factor on half-length")
        easing = w.step("other_rail_pressure_ratio", "p_2/p_0", (E_new / E) ** (2 / 3))
        w.answer(easing, marks=1, caption="Factor on pressure", routes=lambda: [1 / growth**2])
        strength = easing * p_circle / 1.6
        w.keep("least_yield_stress", strength, "MPa")
        w.prefer(strength < quantity(0.7 * RAILS[rail][2], "MPa"), "the new rail must be well short of yield")
        w.note("""Yield starts when the peak pressure is about 1.6 times the yield stress, so this rail needs
            a yield stress above {{ least_yield_stress }}.""")
        w.sketch(
            "stresses",
            surface_stresses({"Steel": 0.3, rail.capitalize(): nu_r}),
            "Surface stresses, with tension positive. In each case $a$ and $p_0$ are those of the contact.",
            description="All are compressive at the centre. The radial stress is tensile round the rim.",
        )
        w.written(
            "surface_stresses",
            [
                (r"Compressive at the centre. (It is $-(1 + 2\nu)p_0/2$, which is not asked for.)", 0.5),
                (r"Tensile at the rim. (It is $(1 - 2\nu)p_0/3$.)", 0.5),
                ("Wheel and rail feel the same normal pressure, whatever their materials.", 0.5),
                (r"The radial stresses are equal for steel on steel, but otherwise differ with $\nu$.", 0.5),
            ],
            caption="Surface stresses",
            model=r"""As {{ stresses }} shows, the radial stress is compressive at the centre,
                $-(1 + 2\nu)p_0/2$, and tensile at the rim, $(1 - 2\nu)p_0/3$. Wheel and rail always feel the
                same normal pressure. Their radial stresses are equal for steel on steel, but differ a little
                with this rail, since its $\nu$ is not that of steel.""",
        )

    with w.part(r"""Two parallel cylinders of radii $R_1$ and $R_2$, pressed together by a load $P'$ per unit
        length, touch over a half-width $b$. Their centres approach by

        $$\delta = \frac{2P'}{\pi}\sum_{i=1}^{2}\frac{1 - \nu_i^2}{E_i}
        \left(\ln\frac{4R_i}{b} - \frac{1}{2}\right)$$"""):
        with w.part("Why can this not be applied as it stands to the wheel on rail A?"):
            w.written(
                "flat_has_no_centre",
                [r"It measures to each body's centre. A flat has none, and $\ln(4R/b)$ grows without limit."],
                model=r"""The formula measures to each body's centre. A flat has none: as $R \to \infty$,
                    $\ln(4R/b)$ grows without limit.""",
            )

        with w.part(r"""Keep the wheel's term in this formula, and assume that the steel rail A deflects by
            as much as the wheel. Find the stiffness $k$ of one contact for small changes of load, in terms of
            $L$, $E^*$, $r_w$ and $b$. Evaluate it at the wheel load of part (a)."""):
            spread = ln(4 * r_w / b)
            w.why(r"Double the wheel's term, in which $(1 - \nu^2)/E = 1/(2E^*)$:")
            delta = w.step("approach", r"\delta", 2 * P / (pi * L * E) * (spread - number(1) / 2), "um")
            w.why(r"""Since $b \propto \sqrt{P}$, $\mathrm{d}b/\mathrm{d}P = b/(2P)$, and the logarithm has
                the derivative $-1/(2P)$. By the product rule,""")
            slope = 2 / (pi * L * E) * (spread - number(1) / 2) - 2 * P / (pi * L * E) * (1 / (2 * P))
            neat = 2 / (pi * L * E) * (spread - 1)
            compliance = w.step("compliance", r"\mathrm{d}\delta/\mathrm{d}P", slope, "m/N", tidy=neat)
            w.why("The stiffness is the reciprocal:")
            k = w.step("stiffness", "k", 1 / compliance, "GN/m", tidy=pi * L * E / (2 * (spread - 1)))
            inverted = "That is the compliance: the stiffness is its reciprocal."
            secant = r"$P/\delta$ is the secant. The contact widens with load, so differentiate."
            fourfold = r"For each body $(1 - \nu^2)/E$ is $1/(2E^*)$, not $2/E^*$."
            one_body = "The rail deflects as well as the wheel."
            w.symbolic(k, in_terms_of=[L, E, r_w, b], marks=3, caption="Stiffness")
            w.mistake(inverted, compliance, marks=1.5)
            w.mistake(secant, pi * L * E / (2 * spread - 1))
            w.mistake(fourfold, pi * L * E / (8 * (spread - 1)), marks=1.5)
            w.mistake(one_body, pi * L * E / (spread - 1), marks=1.5)
            slips = {
                inverted: quantity(1, "GN/m") ** 2 / k,
                secant: P / delta,
                fourfold: k / 4,
                one_body: 2 * k,
            }
            w.answer(k, marks=1, caption="Its value", mistakes=slips)

        with w.part("""The locomotive rounds an unbanked curve at speed. Say how load is transferred between
            the inner and outer rails, and what that does to the stiffness of the contacts on each."""):
            w.written(
                "on_a_curve",
                [
                    ("Load moves to the outer rail, where the contacts widen and so stiffen.", 0.5),
                    ("The contacts on the inner rail narrow and soften.", 0.5),
                ],
                model="""The sideways force acts at the rails, below the centre of mass, so load moves to the
                    outer rail. The contacts there widen and stiffen, and those on the inner rail narrow and
                    soften.""",
            )

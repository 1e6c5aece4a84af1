"""After Cambridge Engineering Tripos 3C8, 2021, question 2."""

from cribwright import Expr, Working, at, between, number, one_of, pi, problem, quantity, sin, sqrt
from cribwright.figures.indentation import curved_bodies, indentation_curve, shear_below_contact
from cribwright.figures.meshing import first_contact
from cribwright.mechanics import gears, hertz


@problem("contact-scaling", title="Hertz contact, and the size of gears", topics=["contact", "gears"])
def working(w: Working) -> None:
    indentation(w)
    scaling(w)


def indentation(w: Working) -> None:
    nu = w.given("poisson", r"\nu", between(0.24, 0.36, step=0.01), reference=0.3)
    w.require(0 <= nu <= 0.5, "Poisson's ratio must be that of an ordinary solid")

    with w.part("Two smooth elastic spheres touch as shown in {{ bodies }}, and are then pressed together."):
        w.figure(
            "bodies",
            curved_bodies(),
            "Two spheres before they are loaded.",
            description="Spheres of radii R1 and R2 touch at a point. At a distance r from it the gap is h.",
        )
        with w.part("""Explain why their radii enter Hertz's results only through a reduced radius $R$, and
            their elastic constants only through a contact modulus $E^*$."""):
            w.written(
                "equivalent_contact",
                [
                    "The contact is small, so only the gap matters, not the shape of each surface.",
                    "The gap is $h = r^2/(2R_1) + r^2/(2R_2)$, so curvatures add: $1/R = 1/R_1 + 1/R_2$.",
                    r"""Both bodies bear the same pressure, and their deflections add to close the gap. So
                    compliances add: $1/E^* = (1 - \nu_1^2)/E_1 + (1 - \nu_2^2)/E_2$.""",
                ],
                caption="Explanation",
                model=r"""The contact is small, so the bodies' shapes matter only through the gap between
                    them, $h = r^2/(2R_1) + r^2/(2R_2)$. That is the gap between a flat and one sphere with
                    $1/R = 1/R_1 + 1/R_2$. Both bodies bear the same pressure, each deflects in proportion to
                    its $(1 - \nu^2)/E$, and only the sum of the deflections closes the gap. So
                    $1/E^* = (1 - \nu_1^2)/E_1 + (1 - \nu_2^2)/E_2$ is all that counts.""",
            )

        with w.part(r"""A hard ball is pressed into a flat metal block. Express their approach $\delta$ in
            terms of the mean contact pressure $\bar p$, $R$ and $E^*$ while both are elastic. Your result is
            a number $C$ multiplied by powers of those three quantities: evaluate $C$."""):
            P, a, R = w.symbol("P", "N"), w.symbol("a", "m"), w.symbol("R", "m")
            p, E = w.symbol(r"\bar p", "Pa"), w.symbol("E^*", "Pa")
            w.data(hertz.circle_radius, hertz.circle_mean_pressure)
            size = w.equation(a**3, 3 * P * R / (4 * E), why="From the data sheet:")
            mean = w.equation(P, pi * a**2 * p)
            w.eliminate(P, using=mean, into=size)
            patch = w.step("patch", "a", 3 * pi * R * p / (4 * E), why="Divide by $a^2$:")
            neat = 9 * pi**2 / 16 * (R * p**2 / E**2)
            delta = w.step("approach", r"\delta", hertz.circle_approach(patch, R), tidy=neat)
            peak_for_mean = r"That holds for the peak pressure. The mean is $\bar p = 2p_0/3$."
            w.symbolic(delta, in_terms_of=[p, R, E], marks=2)
            w.mistake(peak_for_mean, pi**2 * R * p**2 / (4 * E**2), marks=1)
            C = w.step("indentation_coefficient", "C", 9 * pi**2 / 16)
            ones = quantity(1, "Pa"), quantity(1, "Pa"), quantity(1, "m")
            w.answer(C, marks=1, caption="Coefficient", routes=lambda: [at(delta, (p, E, R), ones) / ones[2]])
            w.mistake(peak_for_mean, pi**2 / 4)

        with w.part(r"""The block has Poisson's ratio {{ poisson= }} and a yield stress $Y$ in tension, and
            does not work-harden. Use {{ shear }} and Tresca's criterion to find $\tau_{\max}/p_0$, and the
            value of $\bar p/Y$ at first yield. Sketch $\bar p$ against $\delta$ from first touch until the
            contact is fully plastic, and explain the shape."""):
            w.figure(
                "shear",
                shear_below_contact(nu),
                r"""The principal shear stress $\tau$ at a depth $z$ below the centre of a contact of radius
                $a$ and peak pressure $p_0$.""",
                description="The shear stress rises from the surface to a peak, and then dies away.",
            )
            depth, peak = hertz.circle_peak_shear(nu)
            w.why(f"Yield starts below the surface, at $z = {depth:.2f}a$, where the curve peaks:")
            shear = w.read("peak_shear_ratio", r"\tau_{\max}/p_0", peak, accuracy=0.025)
            w.answer(shear, marks=1, caption="Greatest shear stress")
            w.why(r"By Tresca's criterion $\tau_{\max} = Y/2$ at yield, and $\bar p = 2p_0/3$:")
            first_yield = w.step("yield_pressure_ratio", r"\bar p/Y", number(2) / 3 * (1 / (2 * shear)))
            w.answer(first_yield, marks=1, caption="Mean pressure at first yield")
            w.mistake("That is the peak pressure. The mean is two thirds of it.", 1 / (2 * shear))
            w.mistake("The shear stress at yield is $Y/2$, not $Y$.", 2 / (3 * shear))
            w.sketch(
                "curve",
                indentation_curve(first_yield),
                "Mean pressure against approach (schematic).",
                description="The pressure rises as a square root to first yield, then levels off near 3Y.",
            )
            w.written(
                "indentation_sketch",
                [
                    r"At first $\bar p \propto \sqrt\delta$, until yield begins below the surface.",
                    "A gradual transition, while elastic material still surrounds the growing plastic zone.",
                    r"A plateau near $\bar p = 3Y$, once the plastic zone has reached the free surface.",
                ],
                caption="Sketch and explanation",
                sketch=True,
                model=r"""By (ii), $\bar p \propto \sqrt\delta$ until yield begins below the surface
                    ({{ curve }}). Elastic material surrounds the plastic zone, so the curve bends over only
                    gradually. Once that zone reaches the free surface, metal can flow out round the ball, and
                    $\bar p$ levels off near $3Y$.""",
            )


def scaling(w: Working) -> None:
    n = w.given("torque_factor", "n", between(1.4, 3.6, step=0.1), reference=2)
    N1 = w.given("small_pinion", r"N_\mathrm{old}", between(17, 22), reference=17)
    N2 = w.given("large_pinion", r"N_\mathrm{new}", between(N1 + 1, 24, step=1), reference=19)
    whole = [x / 4 for x in range(8, 17) if int(N1) * x % 4 == 0 and int(N2) * x % 4 == 0]
    G = w.given("gear_ratio", "G", one_of(*whole), reference=3)
    phi = w.given("phi", r"\phi", 20, "deg")
    w.require(all(round(float(G * N)) == G * N for N in (N1, N2)), "the wheels must have whole teeth")
    w.require(G >= 1 and N2 > N1, "each pinion must be the smaller gear, and the second the larger pinion")
    w.data(gears.PROPORTIONS, hertz.line_pressure, hertz.reduced_radius)

    with w.part(r"""The torque that a pair of involute spur gears can carry is limited by the peak contact
        pressure. A new pair, of the same material and the same ratio, is wanted to carry {{ torque_factor= }}
        times the torque of an old pair."""):
        with w.part("Every dimension, including the module, is multiplied by a factor $s$. Find $s$."):
            T, base = w.symbol("T", "N m"), w.symbol("r_b", "m")
            width, R = w.symbol("w", "m"), w.symbol("R", "m")
            w.why("""A pinion of base radius $r_b$ and face width $w$ has a line load $P' = T/(r_b w)$, so the
                Hertz pressure is given by""")
            w.equation(w.symbol("p_0", "Pa") ** 2, T * w.symbol("E^*", "Pa") / (pi * base * width * R))
            w.why(r"At the limiting pressure $T \propto r_b w R$. All three lengths grow, so $s^3 = n$:")
            s = w.step("scale_factor", "s", n ** (1 / 3))
            w.answer(s, marks=2)
            w.mistake("The lever arm, the face width and the radius of the flanks all grow.", n)
            w.mistake("Three lengths grow, not two: lever arm, face width and radius of the flanks.", sqrt(n))

        with w.part(
            r"""Instead the module is kept, and the pinion's teeth are increased from
            {{ small_pinion= }} to {{ large_pinion= }}. Each wheel has {{ gear_ratio= }} times as many teeth
            as its pinion, the pressure angle is {{ phi= }}, and the face width is in proportion to the
            pinion's diameter. Assume that one pair of teeth takes the whole load wherever it is on the path
            of contact.""",
            figures=5,
        ):
            w.text(r"""For the old gears and for the new, find $\rho$, the radius of curvature of the pinion's
                flank divided by the module, at the point of highest pressure. Hence find the ratio of the
                reduced radii $R$ at those points, and the ratio of the torque capacities $T$. Are the new
                gears strong enough? Keep at least five figures in your working.""")
            w.sketch(
                "worst",
                first_contact(N1, G * N1, phi),
                "The old gears. The pressure is highest at A, where the wheel's tip meets the pinion.",
                description="Point A lies on the line of action, a distance l from the pitch point P and a "
                "short distance rho from T1, where the line touches the pinion's base circle.",
            )
            w.note(r"""The pinion's flank has a radius $\rho$, its distance from T$_1$ in {{ worst }}. The two
                flank radii have a fixed sum $L$, so the reduced radius $\rho(L - \rho)/L$ is least at A, the
                end of the path nearest to T$_1$. The wheel's tip circle puts A at a distance $l$ from the
                pitch point. Lengths are in modules.""")
            R1 = worst_radius(w, "small", "old", N1, G, phi, marks=2)
            R2 = worst_radius(w, "large", "new", N2, G, phi, marks=1)
            radii = w.step("radius_ratio", r"\frac{R_\mathrm{new}}{R_\mathrm{old}}", R2 / R1)
            at_pitch_point = "The pair does not scale as a whole, and the pitch point is not its worst point."
            w.answer(radii, marks=1)
            w.mistake(at_pitch_point, N2 / N1)
            w.why(r"Again $T \propto r_b w R$, and both $r_b$ and $w$ are in proportion to the teeth:")
            torques = w.step("torque_ratio", r"\frac{T_\mathrm{new}}{T_\mathrm{old}}", (N2 / N1) ** 2 * radii)
            w.answer(torques, marks=2)
            w.mistake(at_pitch_point, (N2 / N1) ** 3)
            w.mistake("The face width grows with the diameter too.", N2 / N1 * radii, marks=1)
            w.prefer(0.75 < torques / n < 1.33, "the verdict must need the calculation")
            enough = w.compare(
                torques,
                n,
                above="The new gears are strong enough: the extra teeth move A away from the base circle.",
                below="The new gears are not strong enough. They need more teeth, or a larger module.",
                margin=0.05,
            )
            w.choice("strong_enough", enough, marks=1, caption="Strong enough?")


def worst_radius(w: Working, size: str, age: str, N: Expr, G: Expr, phi: Expr, marks: int) -> Expr:
    """The reduced radius at first contact, in modules, for a pinion with N teeth."""
    index = rf"\mathrm{{{age}}}"
    Nw = w.step(f"{size}_wheel", "N_w", G * N, why=f"For the {age} gears:")
    path = w.step(f"path_{size}", f"l_{index}", gears.path_to_tip(Nw, phi))
    at_pitch_point = N / 2 * sin(phi)
    rho = w.step(f"curvature_{size}", rf"\rho_{index}", at_pitch_point - path)
    w.require(rho > 0.2, "first contact must be clear of the pinion's base circle")
    w.answer(rho, marks=marks, caption=f"Flank radius, {age} gears")
    w.mistake(
        "That is at the pitch point. The flank is more sharply curved at first contact.", at_pitch_point
    )
    own_tip = at_pitch_point - gears.path_to_tip(N, phi)
    w.mistake(
        "Find $l$ from the wheel's teeth: its tip circle fixes the worst point.", own_tip, marks=marks // 2
    )
    L = w.step(f"tangent_length_{size}", "L", (N + Nw) / 2 * sin(phi))
    return w.step(f"radius_{size}", f"R_{index}", rho * (L - rho) / L)

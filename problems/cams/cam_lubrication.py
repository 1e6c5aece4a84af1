"""After Cambridge Engineering Tripos 4C16, 2011, question 1."""

from cribwright import Expr, Working, between, cos, data_chart, greatest, one_of, problem, quantity
from cribwright.figures.cams import flat_follower_cam, slotted_crank
from cribwright.figures.films import regime_map
from cribwright.mechanics import ehl, hertz

MAP = data_chart(
    ehl.TOPIC,
    "Regime map, with contours of the film parameter $h^*$",
    regime_map(),
    """Contours on logarithmic axes. The film parameter is the greatest of 4.9 (rigid-isoviscous),
    1.66 g1^(2/3) (rigid-piezoviscous), 3.01 g3^0.8 (elastic-isoviscous) and 2.65 g1^0.54 g3^0.06
    (elastic-piezoviscous).""",
)
SOFT_STEEL = quantity(500, "MPa")


@problem("cam-lubrication", title="Lubrication of a cam", topics=["cams", "lubrication"])
def working(w: Working) -> None:
    rb = w.given("base_radius", "r_b", between(15, 25), "mm", reference=20)
    rt = w.given("tip_radius", "r_t", between(5, 0.4 * rb, step=1), "mm", reference=5)
    shortest = greatest(1.35 * rb - rt, 3 * rt)
    d = w.given("tip_offset", "d", between(shortest, 1.8 * rb - rt, step=1), "mm", reference=30)
    width = w.given("width", "w", between(10, 20, step=2), "mm", reference=10)
    omega = w.given("speed", r"\omega", between(1400, 2800, step=100), "rpm", reference=2000)
    m = w.given("mass", "m", between(0.06, 0.16, step=0.02), "kg", reference=0.1)
    Fs = w.given("tip_spring_force", "F_s", between(250, 650, step=50), "N", reference=600)
    Fb = w.given("base_force", "F_b", between(0.25 * Fs, 0.55 * Fs, step=10), "N", reference=50)
    E = w.given("e_star", "E^*", 115, "GPa")
    eta = w.given("viscosity", r"\eta_0", between(0.03, 0.12, step=0.01), "Pa s", reference=0.1)
    alpha = w.given("pressure_coefficient", r"\alpha", between(14, 24), "GPa^-1", reference=20)
    finishes = one_of(0.08, 0.1, 0.12, 0.15, 0.3, 0.5, 0.8, 1)
    sigma = w.given("roughness", r"\sigma", finishes, "um", reference=1)
    w.require(rt < rb < d + rt, "the tip must be smaller than the base circle, and stand outside it")
    w.require(d > 1.5 * rt, "oil must be drawn in at the tip")

    w.text("""The steel cam in {{ cam }} turns at a steady {{ speed= }}, and lifts a flat-faced steel follower
        of mass {{ mass= }}. Its profile is made of circular arcs. The base circle has a radius
        {{ base_radius= }}. The tip has a radius {{ tip_radius= }}, and its centre is {{ tip_offset= }} from
        the axis of the shaft. The contact has a width {{ width= }} along that axis. The spring presses on the
        follower with a force {{ base_force= }} on the base circle, and {{ tip_spring_force= }} at full lift.
        The follower does not spin. Neglect friction and gravity, and take the contact modulus to be
        {{ e_star= }}.

        This question compares two contacts: on the *base* circle, and on the *tip* at full lift.""")
    w.figure(
        "cam",
        flat_follower_cam(rb, rt, d),
        "The cam and its follower.",
        description="A pear-shaped cam under a flat, sprung follower, with its tip aside and then upright.",
    )

    with w.part("""Sketch a mechanism that is equivalent to the cam and follower while the contact is on the
        tip arc. Hence find, at full lift, the deceleration of the follower and the contact force."""):
        w.sketch("crank", slotted_crank(), "The equivalent mechanism: a crank that works in a slot.")
        w.written(
            "mechanism",
            ["A crank of length $d$ reaches the centre of the tip, and works in a slot across the follower."],
            caption="Equivalent mechanism",
            sketch=True,
            model="""The face stays $r_t$ from the centre of the tip, so the follower moves as if a crank of
                length $d$ worked in a slot across it ({{ crank }}).""",
        )
        theta = w.symbol(r"\theta", "rad", near=0.3)
        w.why(r"At an angle $\theta = \omega t$ from full lift ({{ crank }}), the face is at a height")
        w.step("height", "y", rt + d * cos(theta))
        w.why(r"So $\ddot y = -d\omega^2\cos\theta$, and at full lift the deceleration is")
        a = w.step("tip_deceleration", "a", d * omega**2, "m/s^2")
        w.mistake("The crank reaches to the centre of the tip: its length is $d$.", (d + rt) * omega**2)
        w.answer(a, marks=1, caption="Deceleration", ignore_sign=True)
        w.why("Part of the spring's force accelerates the follower towards the shaft. The rest is")
        Ft = w.step("tip_force", "F_t", Fs - m * a, "N")
        w.mistake(
            "The follower accelerates towards the shaft, so its inertia lightens the contact.", Fs + m * a
        )
        w.mistake("Allow for the follower's inertia.", Fs)
        w.require(Ft > 0, "the follower must stay on the cam")
        w.prefer(0.35 * Fs < Ft < 0.95 * Fs, "inertia must matter, but not rule")
        w.answer(Ft, marks=1, caption="Contact force")

    with w.part("Find the peak Hertz pressure at each contact."):
        w.why("On the base circle the follower is at rest, so")
        Pb = w.step("base_line_load", "P'_b", Fb / width, "kN/m")
        w.why("The follower is flat, so the reduced radius is the cam's own radius of curvature:")
        pb = w.step("base_pressure", "p_b", hertz.line_pressure(Pb, rb, E), "MPa")
        w.answer(pb, marks=1)
        Pt = w.step("tip_line_load", "P'_t", Ft / width, "kN/m", why="On the tip:")
        pt = w.step("tip_pressure", "p_t", hertz.line_pressure(Pt, rt, E), "MPa")
        w.answer(pt, marks=1)
        w.mistake(
            "The tip's radius of curvature is $r_t$, not $d + r_t$.", hertz.line_pressure(Pt, d + rt, E)
        )
        w.require(pt < quantity(1.5, "GPa"), "hardened steel must bear the pressure")

    with w.part(r"""The entraining speed $\bar u$ is the magnitude of the mean of the velocities of the two
        surfaces, each measured relative to the point of contact. Find it at each contact."""):
        w.why(r"At the base the contact and the follower are still, and the cam passes at $\omega r_b$:")
        ub = w.step("base_entraining_speed", r"\bar u_b", omega * rb / 2, "m/s")
        w.mistake("Only the cam moves, so the mean of the two velocities is half its speed.", omega * rb)
        w.answer(ub, marks=1, caption="On the base circle")
        w.note(r"""On the tip the contact stays directly above the centre of the tip arc, so at full lift it
            sweeps along the face at $\omega d$. The cam's surface moves the same way at $\omega(d + r_t)$,
            and the follower's does not move along the face at all.""")
        u1 = w.step("cam_velocity", "u_1", omega * rt, "m/s", why="Relative to the contact, the cam moves at")
        u2 = w.step("follower_velocity", "u_2", -omega * d, "m/s", why="and the follower at")
        ut = w.step("tip_entraining_speed", r"\bar u_t", abs(u1 + u2) / 2, "m/s")
        w.mistake(
            "That is half the sliding speed. The contact moves too: measure from it.", omega * (d + rt) / 2
        )
        w.mistake(
            "The contact sweeps along the face, so the follower moves relative to it too.", omega * rt / 2
        )
        w.mistake(
            "The entraining speed is the mean of the two velocities: halve their sum.",
            omega * (d - rt),
            marks=1,
        )
        w.answer(ut, marks=2, caption="On the tip", ignore_sign=True)
        w.note("""The mean velocity is in the direction of the cam's surface at the base, but against it at
            the tip. So it changes sign between them. There little oil is drawn in, and the film can be
            thinner than at either of these contacts.""")

    films, places = {}, {}
    with w.part("""The oil has a viscosity {{ viscosity= }} at ambient pressure, and a pressure–viscosity
        coefficient {{ pressure_coefficient= }}. Use the regime map on the data sheet."""):
        for at, where, P, R, u in (("base", "base circle", Pb, rb, ub), ("tip", "tip", Pt, rt, ut)):
            with w.part(f"On the {where}, find $g_1$ and $g_3$, the regime and the least film thickness."):
                g1 = w.step(f"{at}_g1", "g_1", ehl.viscosity_parameter(P, R, u, eta, alpha))
                w.answer(g1, marks=1, caption="Viscosity parameter")
                g3 = w.step(f"{at}_g3", "g_3", ehl.elasticity_parameter(P, R, u, eta, E))
                w.answer(g3, marks=1, caption="Elasticity parameter")
                places[at] = float(g1), float(g3)
                w.require(0.1 < g1 < 1000 and 0.01 < g3 < 100, "the contact must lie on the map")
                regime, *near = ehl.regimes_at(g1, g3)
                border = f", so near the {' and '.join(near)} that either name will do" if near else ""
                w.note(f"On the map ({{{{ map }}}}) this point lies in the {regime} regime{border}.")
                w.choice(f"{at}_regime", regime, ehl.REGIMES, marks=0.5, caption="Regime", also=near)
                h_star = ehl.film_parameter(g1, g3)
                reading = w.read(f"{at}_h_star", "h^*", h_star, accuracy=by_eye(g1, g3), chart=MAP)
                film = ehl.film_from_parameter(reading, P, R, u, eta)
                films[at] = w.step(f"{at}_film", f"h_{at[0]}", film, "um")
                w.answer(films[at], marks=1.5, caption="Least film thickness")
        w.prefer("elastic-piezoviscous" in ehl.regimes_at(*places["tip"]), "the tip must be called elastic")
        w.sketch("map", regime_map(places), "The two contacts on the regime map.")

    with w.part(f"""The combined r.m.s. roughness of the surfaces is {{{{ roughness= }}}}. They are fully
        separated only if the film is more than three times this. Are they, at each contact? A soft steel
        yields at a Hertz pressure of about {SOFT_STEEL}. Say whether the cam needs to be hardened, whether
        you expect wear at either contact, and how any wear could be reduced."""):
        rubbing = []
        for at, film in films.items():
            clear = w.compare(
                w.step(f"{at}_lambda", rf"\lambda_{at[0]}", film / sigma),
                3,
                above=f"At the {at} the film clears the roughness.",
                below=f"At the {at} the highest peaks will touch.",
                margin=0.15,
            )
            if not w.choice(f"{at}_separated", clear, marks=1, caption=f"Fully separated at the {at}?"):
                rubbing.append(at)

        w.prefer(abs(pt / SOFT_STEEL - 1) > 0.03, "a near tie with the strength of soft steel")
        base = "is harmless" if pb < SOFT_STEEL else "would yield a soft steel"
        if pt > SOFT_STEEL:
            tip = "would yield a soft steel, so the cam and follower must be hardened"
        else:
            tip = "would not yield a soft steel, so hardening is not essential, though it resists wear"
        pressures = f"The pressure at the base {base}. That at the tip {tip}."
        if rubbing:
            wear = (
                f"Expect wear at the {' and the '.join(rubbing)}. A finer finish or thicker oil would help."
            )
        else:
            wear = "Both films clear the roughness, so expect little wear at either, except on starting."
        w.written("discussion", [pressures, wear], caption="Hardening and wear", model=f"{pressures} {wear}")


def by_eye(g1: Expr, g3: Expr) -> float:
    """Contours are read to 14%. The floor's value is printed, so it is in doubt only near its border."""
    floor, *contoured = ehl.regime_films(g1, g3).values()
    return min(0.14, max(0, 1.14 * max(contoured) / floor - 1))

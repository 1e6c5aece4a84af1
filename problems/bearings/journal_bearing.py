"""After Cambridge Engineering Tripos 4C16, 2011, question 2."""

from cribwright import Working, between, greatest, least, one_of, pi, problem, quantity, sqrt
from cribwright.figures.journal import (
    film_against_eccentricity,
    half_bearing,
    journal_geometry,
    pressure_curves,
)
from cribwright.mechanics import journal


@problem("journal-bearing", title="A plain journal bearing", topics=["bearings", "lubrication"])
def working(w: Working) -> None:
    R = w.given("radius", "R", between(25, 75, step=5), "mm", reference=50)
    L = w.given("length", "L", between(6 * R, 8 * R, step=10), "mm", reference=400)
    c = w.given("clearance", "c", between(0.0008 * R, 0.002 * R, step=5), "um", reference=50)
    oils = one_of(0.015, 0.02, 0.025, 0.03, 0.04, 0.05, 0.06)
    eta = w.given("viscosity", r"\eta", oils, "Pa s", reference=0.05)
    omega = w.given("speed", r"\omega", between(60, 300, step=10), "rad/s", reference=200)
    w.prefer(2 * pi * eta * L * R**3 * omega**2 / c < quantity(15, "kW"), "the heat must be manageable")
    area = 2 * R * L
    pressure_scale = eta * omega * (R / c) ** 2
    lightest = area * greatest(0.7 * pressure_scale, quantity(1, "MPa"))
    heaviest = area * least(3.5 * pressure_scale, quantity(13, "MPa"))
    W = w.given("load", "W", between(lightest, heaviest, step=5), "kN", reference=500)
    w.require(L / R > 5.999, "the bearing must be long: at least three diameters")

    table = journal.half_bearing_table()
    rows = list(zip(table.quantities("eccentricity"), table.quantities("load_number"), strict=True))

    w.text(r"""A journal of radius {{ radius= }} turns at {{ speed= }} under a steady load {{ load= }}. It
        runs in the 180° bearing of {{ bearing }}, whose length is {{ length= }} and whose radial clearance is
        {{ clearance= }}. The oil has a viscosity {{ viscosity= }}. Neglect leakage from the ends.""")
    w.figure("bearing", half_bearing(), "The journal and its bearing. The clearance is much exaggerated.")

    with w.part():
        with w.part(r"""With a sketch, define the eccentricity ratio $\varepsilon$ and the attitude angle
            $\psi$ of a journal bearing."""):
            w.sketch(
                "geometry",
                journal_geometry(),
                "The journal's centre J is displaced from the bearing's centre O.",
            )
            w.written(
                "definitions",
                [
                    r"$\varepsilon = e/c$, where $e$ is the distance between the two centres.",
                    r"$\psi$ is the angle from the load line to the line of centres.",
                ],
                sketch=True,
                model=r"""In {{ geometry }}, $\varepsilon = e/c$, where $e$ is the distance OJ and $c$ the
                    radial clearance. $\psi$ is the angle from the load line to OJ.""",
            )

        with w.part(r"Outline how the load that a bearing carries at a given $\varepsilon$ is calculated."):
            w.written(
                "load_method",
                [
                    ("Solve the Reynolds equation, in one or two dimensions, for the pressure.", 0.5),
                    ("Integrate its components along and across the line of centres, and combine them.", 0.5),
                ],
                model=r"""The film is $h = c(1 + \varepsilon\cos\theta)$. Solve the Reynolds equation for its
                    pressure, in one dimension for a long bearing or else in two. Integrate the components
                    along and across the line of centres, and combine them to give the load and $\psi$.""",
            )

        with w.part("""Sketch the pressure round a complete bearing by the full Sommerfeld, half Sommerfeld
            and Reynolds conditions. Say in a line how realistic each is."""):
            w.sketch(
                "pressures",
                pressure_curves(0.6),
                r"The pressure round a long, complete bearing at $\varepsilon = 0.6$, from the widest gap.",
            )
            w.written(
                "end_conditions",
                [
                    "Full Sommerfeld keeps the sub-ambient pressure: tolerable for a gas, but oil cavitates.",
                    "Half Sommerfeld discards that part, which is simple but breaks the continuity of flow.",
                    r"The Reynolds condition ends the film where $p = \mathrm{d}p/\mathrm{d}\theta = 0$,"
                    " so the flow is continuous. It is the most realistic for oil.",
                ],
                sketch=True,
                model=r"""Full Sommerfeld keeps the pressure below ambient ({{ pressures }}), which is
                    tolerable for a gas, but oil would cavitate. Half Sommerfeld discards it, which is simple
                    but breaks the continuity of flow. The Reynolds condition ends the film where
                    $p = \mathrm{d}p/\mathrm{d}\theta = 0$, so the flow is continuous: it is the most
                    realistic for oil.""",
            )

    with w.part(r"""{{ performance }} gives the load number $W^* = \dfrac{W}{L\eta\omega D}\left(\dfrac{c}{R}
        \right)^2$ of this bearing, where $D$ is the journal's diameter. Find $W^*$. Interpolate
        linearly for the eccentricity ratio, and find the least thickness of the film."""):
        w.table("performance", table)
        D = w.step("diameter", "D", 2 * R, "mm")
        load_number = W / (L * eta * omega * D) * (c / R) ** 2
        W_star = w.step("w_star", "W^*", load_number)
        w.answer(W_star, marks=2, caption="Load number")
        w.mistake("$D$ is the diameter, not the radius.", 2 * load_number, marks=1)
        w.mistake("$c$ is the radial clearance, as given: do not double it.", 4 * load_number, marks=1)
        w.mistake("$c$ is the radial clearance, as given: do not halve it.", load_number / 4, marks=1)
        w.require(0.6731 <= W_star <= 6.285, "the eccentricity ratio must be between 0.15 and 0.8")
        eps = w.lookup(
            "eccentricity", table, find="eccentricity", where="load_number", equals=W_star, accuracy=0.005
        )
        w.prefer(not 0.29 < eps < 0.4, "the clearance must not be the best already")
        nearest, _ = min(rows, key=lambda row: abs(float(row[1] - W_star)))
        w.prefer(abs(nearest - eps) > 0.016 * eps, "the load must fall between rows of the table")
        w.answer(eps, marks=2, caption="Eccentricity ratio")
        w.mistake("Interpolate between the rows: the nearest is not close enough.", nearest, marks=1)
        w.why("The film is thinnest on the line of centres.")
        h = w.step("least_film", r"h_{\min}", c * (1 - eps), "um")
        w.answer(h, marks=1, caption="Least film thickness")
        w.mistake(r"$c\varepsilon$ is how far the journal moves. The film is what remains of $c$.", c * eps)
        w.require(h > quantity(5, "um"), "the film must clear the roughness")

    with w.part("""The clearance is to be changed to make the least film as thick as possible, with all
        else as before. Which eccentricity ratio in {{ performance }} is best, and what clearance will give
        that ratio? Keep four figures when you compare rows."""):
        w.note(r"""There is no need for trial and error on $c$. Since $W^* \propto c^2$, the film is
            $h_{\min} = c(1 - \varepsilon) \propto (1 - \varepsilon)\sqrt{W^*}$, which depends on
            $\varepsilon$ alone.""")
        merits = [(ratio, load, (1 - ratio) * sqrt(load)) for ratio, load in rows]
        best = max(range(len(rows)), key=lambda row: float(merits[row][2]))
        columns = {r"$\varepsilon$": "", "$W^*$": "", r"$(1 - \varepsilon)\sqrt{W^*}$": ""}
        w.trials(columns, merits[best - 2 : best + 3], chosen=2)
        best_eps = w.step("best_eccentricity", r"\varepsilon_1", rows[best][0].magnitude)
        without_root, _ = max(rows, key=lambda row: float((1 - row[0]) * row[1]))
        w.answer(best_eps, marks=2, caption="Best eccentricity ratio", tolerance=0.05)
        w.mistake(r"$c \propto \sqrt{W^*}$, so do not maximise $(1 - \varepsilon)W^*$.", without_root)
        w.mistake("The next row gives a slightly thicker film.", rows[best - 1][0], marks=1)
        w.mistake("The row before gives a slightly thicker film.", rows[best + 1][0], marks=1)
        best_W = w.lookup(
            "best_w_star", table, find="load_number", where="eccentricity", equals=best_eps, symbol="W_1^*"
        )
        w.why(r"Scale the clearance by $c \propto \sqrt{W^*}$:")
        best_c = w.step("best_clearance", "c_1", c * sqrt(best_W / W_star), "um")
        w.answer(best_c, marks=3, tolerance=0.05)
        w.mistake(
            "$W^*$ goes as $c^2$, so take the square root of the ratio.", c * best_W / W_star, marks=1.5
        )
        w.step("best_film", "h_1", best_c * (1 - best_eps), "um", why="The least film is then")
        w.sketch(
            "optimum",
            film_against_eccentricity(round(float(eps), 2)),
            "The least film at a fixed duty. The peak is flat, so the clearance is not critical.",
        )

    with w.part("""The bearing, with its original clearance, is now completed to a 360° bush, and oil fills
        the whole of the gap."""):
        with w.part("Estimate the power lost in friction, treating the journal as concentric with the bush."):
            w.why(r"This is Petrov's estimate. The oil is sheared at the rate $\omega R/c$ everywhere.")
            tau = w.step("shear_stress", r"\tau", eta * omega * R / c, "kPa")
            w.why(r"It acts on an area $2\pi RL$, at radius $R$.")
            T = w.step("torque", "T", 2 * pi * R**2 * L * tau, "N m")
            power = w.step("petrov_power", "P", T * omega, "kW")
            w.answer(power, marks=2, caption="Power lost")
            w.mistake(r"That is the torque: multiply by $\omega$ for the power.", T, marks=1)
            w.mistake("Oil fills the whole gap, not only half of it.", power / 2, marks=1)

        with w.part("What effect will this loss have on the running of the bearing?"):
            w.written(
                "heating",
                [
                    "The power becomes heat, so the oil warms and its viscosity falls.",
                    r"$W^*$ and $\varepsilon$ then rise, and the film is thinner than calculated.",
                ],
                model=r"""The power becomes heat, so the oil warms and its viscosity falls. $W^*$ and
                    $\varepsilon$ then rise, and the film is thinner than calculated.""",
            )

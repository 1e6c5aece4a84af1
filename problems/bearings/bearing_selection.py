"""After Cambridge Engineering Tripos 3C4, 2007, question 3."""

from collections.abc import Callable

from cribwright import (
    CribwrightError,
    Expr,
    Quantity,
    Working,
    between,
    data_chart,
    greatest,
    one_of,
    pi,
    problem,
    quantity,
    with_unit,
)
from cribwright.figures.bearing_charts import lubrication_factor_chart, required_viscosity_chart
from cribwright.figures.shafts import loaded_shaft, shaft_free_body
from cribwright.mechanics import bearings
from cribwright.mechanics.bearings import BORE, CATALOGUE, Bearing, Trial, adjusted_life, smallest_lasting

BALL = [bearing for bearing in CATALOGUE.values() if bearing.kind == "ball"]
ROLLER = [bearing for bearing in CATALOGUE.values() if bearing.kind == "roller"]
MARGIN = 0.12  # a life from the charts is uncertain by a little less than this
ENDURANCE = quantity(120, "MPa")  # a safe stress for a steel shaft in rotating bending
TRIAL_COLUMNS = {
    "Bearing": "",
    "$d_m$": "mm",
    r"$\nu_1$": "mm^2/s",
    r"$\kappa$": "",
    "$a_{23}$": "",
    "Life": "Mrev",
}

VISCOSITY_CHART = data_chart(
    bearings.TOPIC,
    "Viscosity needed for an adequate film, where $d_m$ is the mean of the bore and outside diameter",
    required_viscosity_chart(),
    "Required viscosity against mean diameter, with a falling line for each speed.",
)
FACTOR_CHART = data_chart(
    bearings.TOPIC,
    "Lubrication factor $a_{23}$ (teaching data, not for design)",
    lubrication_factor_chart(),
    "The lubrication factor rises with the viscosity ratio, and is level beyond a ratio of 4.",
)


@problem("bearing-selection", title="Choosing rolling bearings for a shaft", topics=["bearings"])
def working(w: Working) -> None:
    span = w.given("span", "s", between(180, 320, step=10), "mm", reference=840)
    F1 = w.given("load_1", "F_1", between(3, 12, step=0.5), "kN", reference=12)
    x1 = w.given("position_1", "x_1", between(0.3 * span, 0.6 * span, step=10), "mm", reference=420)
    F2 = w.given("load_2", "F_2", between(-13, -6, step=0.5), "kN", reference=-10)
    x2 = w.given("position_2", "x_2", between(1.22 * span, 1.4 * span, step=10), "mm", reference=1040)
    n = w.given("speed", "n", one_of(150, 200, 250, 350, 500, 700, 950, 1450), "rpm", reference=350)
    t = w.given("duration", "t", between(4000, 20000, step=1000), "h", reference=10000)
    S = w.given("reliability", "S", one_of(90, 95, 96, 97, 98, 99), "%", reference=95)

    def needed_viscosity(diameter: Expr) -> Quantity:
        return quantity(bearings.required_viscosity(float(n), float(diameter)), "m^2/s")

    thinnest = needed_viscosity(quantity(60, "mm"))  # the smallest bearing needs the thickest oil
    nu = w.given(
        "viscosity", r"\nu", between(1.4 * thinnest, 3.3 * thinnest, step=5), "mm^2/s", reference=100
    )
    guess = w.given("first_a23", "a_{23}", one_of(1.5, 2), reference=1.5)
    w.require(0 < x1 < span < x2, "the first load must lie between the bearings, and the second beyond B")
    w.require(nu >= thinnest, "the oil must give an adequate film")

    w.keep("bore", BORE, "mm")
    w.text(r"""A shaft of diameter {{ bore }} runs in dirty surroundings, in two rolling bearings A and B that
        are {{ span= }} apart. It carries a load {{ load_1= }} at {{ position_1= }} from A, and an overhung
        load {{ load_2= }} at {{ position_2= }} from A. Loads count positive downwards: {{ shaft }} shows the
        way that each acts. The shaft turns at {{ speed= }}, and each bearing must have a probability
        {{ reliability= }} of surviving for {{ duration= }}. At its running temperature the oil has a
        viscosity {{ viscosity= }}.

        Choose bearings from {{ catalogue }}, taking the *smallest* to be the one of least outside diameter.
        Throughout, *life* means the life that is reached with the stated probability. The lubrication factor
        $a_{23}$ is charted on the data sheet, and no further factor is needed for dirt.""")
    w.figure(
        "shaft",
        loaded_shaft(span, [(x1, F1), (x2, F2)]),
        "The shaft and its loads. Dimensions are in mm.",
        description="A shaft in bearings A and B, with one load between them and another beyond B.",
    )
    w.table("catalogue", bearings.CATALOGUE_TABLE)
    w.text(bearings.CONSTRUCTION)

    def tried(among: list[Bearing], load: Expr) -> list[Trial]:
        return [bearings.trial(bearing, load, n, nu, a1) for bearing in among]

    def choose(
        name: str,
        caption: str,
        trials: list[Trial],
        options: list[str],
        slip: dict[str, str],
        marks: int,
        routes: Callable[[], list[str]] | None = None,
    ) -> Bearing:
        best, *rivals = smallest_lasting(trials, L, MARGIN)
        w.require(best.life >= L, "some bearing must last")
        w.prefer(best.life > (1 + MARGIN) * L and not rivals, "the choice must be clear")
        shown = [x for x in trials if x.bearing.outside <= best.bearing.outside]
        shown.sort(key=lambda x: float(x.bearing.outside))
        w.trials(
            TRIAL_COLUMNS,
            [(x.bearing.designation, *x[1:]) for x in shown],
            chosen=[x.bearing for x in shown].index(best.bearing),
            why="Try each size in turn, with its own $a_{23}$, until the life reaches {{ required_life }}.",
        )
        right, *also = (x.bearing.designation for x in (best, *rivals))
        return CATALOGUE[
            w.choice(
                name, right, options, marks=marks, caption=caption, also=also, mistakes=slip, routes=routes
            )
        ]

    def pick_of(among: list[Bearing], load: Expr) -> str:
        return smallest_lasting(tried(among, load), L)[0].bearing.designation

    def read_charts(case: str, bearing: Bearing) -> tuple[Quantity, Quantity]:
        why = f"In full, for the {bearing.designation}:"
        mean = w.step(f"{case}_mean_diameter", "d_m", (BORE + bearing.outside) / 2, "mm", why=why)
        nu1 = w.read(
            f"{case}_nu1", r"\nu_1", needed_viscosity(mean), "mm^2/s", accuracy=0.05, chart=VISCOSITY_CHART
        )
        kappa = w.step(f"{case}_kappa", r"\kappa", nu / nu1)
        factor = bearings.lubrication_factor(float(kappa))
        return nu1, w.read(f"{case}_a23", "a_{23}", factor, accuracy=0.035, chart=FACTOR_CHART)

    def ask_life(
        name: str, symbol: str, bearing: Bearing, load: Expr, a23: Expr, marks: int, *, again: bool = True
    ) -> Quantity:
        C, p = bearing.rating, bearing.exponent
        life = w.step(name, symbol, adjusted_life(C, load, p, a1, a23), "Mrev")
        swapped = bearings.ROLLER_EXPONENT if bearing.kind == "ball" else bearings.BALL_EXPONENT
        mistakes = {
            f"The exponent for a {bearing.kind} bearing is {p}.": adjusted_life(C, load, swapped, a1, a23),
            "The life must be multiplied by $a_{23}$.": life / a23,
        }
        if a1 < 1:
            mistakes["More than 90% must survive, so multiply by $a_1$."] = life / a1

        def from_first_choice() -> list[Expr]:
            """A candidate may scale the life found in (a), or keep its factor for a bearing of that size."""
            if bearing is first:
                return [first_life * (RA / load) ** p]
            return [adjusted_life(C, load, p, a1, first_a23)] if bearing.outside == first.outside else []

        w.answer(
            life, marks=marks, caption="Life", mistakes=mistakes, routes=from_first_choice if again else None
        )
        return life

    with w.part("At first there is no axial load, and A is to be a deep groove ball bearing."):
        with w.part("Find the magnitude of the radial load on each bearing."):
            moment_about_b, moment_about_a = F1 * (span - x1) - F2 * (x2 - span), F1 * x1 + F2 * x2
            w.sketch("free_body", shaft_free_body(span, [(x1, F1), (x2, F2)]), "The forces on the shaft.")
            RA = w.step("reaction_a", "R_A", abs(moment_about_b) / span, "kN", why="Take moments about B:")
            RB = w.step("reaction_b", "R_B", abs(moment_about_a) / span, "kN", why="Take moments about A:")
            w.require(RA > 0 and RB > 0, "both bearings must carry load")
            w.prefer(quantity(2.5, "kN") < RB, "B must carry a fair load")
            bending = greatest(RA * x1, abs(F2) * (x2 - span)) / (pi * BORE**3 / 32)
            w.prefer(bending < ENDURANCE, "the shaft must not fail by fatigue")
            w.prefer(abs(RA / RB - 1) > 0.03, "one number must not pass for both loads")
            upwards_at_a = RA if moment_about_b > 0 else -RA
            for reaction, bearing_name, wrong, routes in (
                (RA, "A", F1 * (span - x1) + F2 * (x2 - span), None),
                (RB, "B", F1 * x1 - F2 * x2, lambda: [abs(F1 + F2 - upwards_at_a)]),
            ):
                w.answer(
                    reaction,
                    marks=1,
                    caption=f"Load on {bearing_name}",
                    ignore_sign=True,
                    mistakes={"Check the sense of the overhung load's moment.": abs(wrong) / span},
                    routes=routes,
                )

        with w.part("""Find the life that is required, in millions of revolutions. Taking {{ first_a23= }} as
            a first guess, estimate the dynamic rating that A needs."""):
            L = w.step(
                "required_life", "L", with_unit(60 * n.in_("rpm") * t.in_("h") / 10**6, "Mrev"), "Mrev"
            )
            w.answer(
                L, marks=1, mistakes={"The speed is per minute and the time in hours: you need a 60.": L / 60}
            )
            a1 = w.lookup(
                "a1", bearings.RELIABILITY, find="a1", where="survival", equals=S, why="Look up $a_1$."
            )

            def rating(factors: Expr, exponent: float = 3) -> Expr:
                return RA * (L.in_("Mrev") / factors) ** (1 / exponent)

            why = "Rearrange the life formula, with $p = 3$ for a ball bearing."
            C = w.step("first_rating", "C", rating(a1 * guess), "kN", why=why)
            mistakes = {
                "The exponent for a ball bearing is 3.": rating(a1 * guess, 10 / 3),
                "Allow for the lubrication factor $a_{23}$.": rating(a1),
            }
            if a1 < 1:
                mistakes["More than 90% must survive, so allow for $a_1$."] = rating(guess)
            w.answer(C, marks=2, caption="Rating needed", mistakes=mistakes)

        with w.part(r"""Using the charts on the data sheet, choose the smallest ball bearing that lasts at A.
            For that bearing give the required viscosity $\nu_1$, the factor $a_{23}$ and the life."""):
            w.note("The estimate is only a guide, because $a_{23}$ depends on the size of the bearing.")
            first = choose(
                "radial_choice", "Bearing A", tried(BALL, RA), [x.designation for x in BALL], {}, marks=1
            )
            w.prefer(first is not BALL[-1], "a larger ball bearing must be left for the thrust")
            nu1, first_a23 = read_charts("radial", first)
            w.answer(
                nu1,
                marks=1,
                caption="Required viscosity",
                mistakes={"Enter the chart at the mean diameter, not at the bore.": needed_viscosity(BORE)},
            )
            inverted = bearings.lubrication_factor(float(nu1 / nu))
            w.answer(
                first_a23,
                marks=1,
                caption="Lubrication factor",
                mistakes={r"$\kappa$ is the oil's viscosity over that required, not the inverse.": inverted},
            )
            first_life = ask_life("radial_life", "L_A", first, RA, first_a23, marks=1, again=False)

    # The thrust is enough to overload the first choice.
    overload = RA * (first_life / ((1 - MARGIN) * L)) ** (1 / 3)
    P = w.given("combined_load", "P", between(overload, 1.3 * overload, step=0.2), "kN", reference=9.6)
    w.prefer(P > RA, "a thrust must raise the equivalent load")

    with w.part("""The shaft must now carry an axial thrust as well. A takes all of it, which makes the
        equivalent load there {{ combined_load= }}. The load on B is unchanged. Either bearing may now be of
        any type in {{ catalogue }} that suits its duty."""):
        with w.part("Find the life that the bearing chosen in (a) would now have."):
            w.note("The speed and the oil are the same, so $a_{23}$ is too.")
            new_life = ask_life("radial_choice_combined_life", "L_A", first, P, first_a23, marks=1)
            w.compare(new_life, L, above="It still lasts.", below="It no longer lasts.")

        with w.part("""Choose the smallest suitable bearing for A, whether that is the same one or another,
            and give its life."""):
            w.note("""The inner ring of an NU bearing has no ribs, so it slides through the rollers and takes
                no thrust. A must stay a ball bearing. (A taper roller would serve, but none is listed.)""")
            slip = {"An NU roller bearing cannot carry thrust.": pick_of(ROLLER, P)}

            def unless_it_lasts() -> list[str]:
                if new_life >= L:
                    raise CribwrightError("The first bearing still lasts, which leaves nothing to choose.")
                return []

            second = choose(
                "combined_choice", "Bearing A", tried(BALL, P), list(CATALOGUE), slip, 2, unless_it_lasts
            )
            _, a23 = read_charts("combined", second)
            ask_life("combined_life", "L_A", second, P, a23, marks=2)

        with w.part("Choose the smallest suitable bearing for B, and find its life."):
            w.note("""B carries no thrust, so it can be a roller bearing. That has a higher rating than a ball
                bearing of its size, and lets the shaft expand.""")
            slip = {"B carries no thrust, so a smaller roller bearing will do.": pick_of(BALL, RB)}
            third = choose(
                "roller_choice", "Bearing B", tried(BALL + ROLLER, RB), list(CATALOGUE), slip, marks=2
            )
            _, a23 = read_charts("roller", third)
            ask_life("roller_life", "L_B", third, RB, a23, marks=2)

    with w.part("Give two other things that the designer of this shaft and its bearings should check."):
        w.keep("bending_stress", bending, "MPa")
        verdict = "" if bending < ENDURANCE else " That is too high for a shaft that turns."
        w.written(
            "other_checks",
            [
                "The bending stress in the shaft, which reaches {{ bending_stress }} here." + verdict,
                "Fatigue: the stress reverses as the shaft turns, and the loads may vary.",
                "The local contact stress where each load is applied.",
                "Vibration and whirling of the shaft.",
                "Seals and a supply of clean oil, to keep the dirt out.",
            ],
            marks=2,
        )

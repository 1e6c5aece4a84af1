"""After Cambridge Engineering Tripos 3C4, 2007, question 3."""

from functools import partial
from typing import Any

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
from cribwright.mechanics.bearings import BORE, CATALOGUE, Bearing, adjusted_life, smallest_lasting, trial

BALL = [bearing for bearing in CATALOGUE.values() if bearing.kind == "ball"]
ROLLER = [bearing for bearing in CATALOGUE.values() if bearing.kind == "roller"]
MARGIN = 0.12  # a life from the charts is uncertain by a little less than this
ENDURANCE = quantity(120, "MPa")  # a safe stress for a steel shaft in rotating bending
TRIALS = {"Bearing": "", "$d_m$": "mm", r"$\nu_1$": "mm^2/s", r"$\kappa$": "", "$a_{23}$": "", "Life": "Mrev"}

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
    thin = needed_viscosity(n, quantity(60, "mm"))  # the smallest bearing needs the thickest oil
    nu = w.given("viscosity", r"\nu", between(1.4 * thin, 3.3 * thin, step=5), "mm^2/s", reference=100)
    guess = w.given("first_a23", "a_{23}", one_of(1.5, 2), reference=1.5)
    w.require(0 < x1 < span < x2, "the first load must lie between the bearings, and the second beyond B")
    w.require(nu >= thin, "the oil must give an adequate film")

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

    with w.part("At first there is no axial load, and A is to be a deep groove ball bearing."):
        with w.part("Find the magnitude of the radial load on each bearing."):
            about_b, about_a = F1 * (span - x1) - F2 * (x2 - span), F1 * x1 + F2 * x2
            w.sketch("free_body", shaft_free_body(span, [(x1, F1), (x2, F2)]), "The forces on the shaft.")
            RA = w.step("reaction_a", "R_A", abs(about_b) / span, "kN", why="Take moments about B:")
            RB = w.step("reaction_b", "R_B", abs(about_a) / span, "kN", why="Take moments about A:")
            w.require(RA > 0 and RB > 0, "both bearings must carry load")
            w.prefer(quantity(2.5, "kN") < RB, "B must carry a fair load")
            bending = greatest(RA * x1, abs(F2) * (x2 - span)) / (pi * BORE**3 / 32)
            w.prefer(bending < ENDURANCE, "the shaft must not fail by fatigue")
            sense = "Check the sense of the overhung load's moment."
            w.answer(RA, marks=1, caption="Load on A", ignore_sign=True)
            w.mistake(sense, abs(F1 * (span - x1) + F2 * (x2 - span)) / span)
            resolved = abs(F1 + F2 - (RA if about_b > 0 else -RA))
            w.answer(RB, marks=1, caption="Load on B", ignore_sign=True, routes=lambda: [resolved])
            w.mistake(sense, abs(F1 * x1 - F2 * x2) / span)

        with w.part("""Find the life that is required, in millions of revolutions. Taking {{ first_a23= }} as
            a first guess, estimate the dynamic rating that A needs."""):
            turns = with_unit(60 * n.in_("rpm") * t.in_("h") / 10**6, "Mrev")
            L = w.step("required_life", "L", turns, "Mrev")
            w.answer(L, marks=1)
            w.mistake("The speed is per minute and the time in hours: you need a 60.", L / 60)
            w.why("Look up $a_1$.")
            a1 = w.lookup("a1", bearings.RELIABILITY, find="a1", where="survival", equals=S)
            millions = L.in_("Mrev")
            w.why("Rearrange the life formula, with $p = 3$ for a ball bearing.")
            C = w.step("first_rating", "C", RA * (millions / (a1 * guess)) ** (1 / 3), "kN")
            w.answer(C, marks=2, caption="Rating needed")
            w.mistake("The exponent for a ball bearing is 3.", RA * (millions / (a1 * guess)) ** 0.3, marks=1)
            w.mistake("Allow for the lubrication factor $a_{23}$.", C * guess ** (1 / 3), marks=1)
            if a1 < 1:
                w.mistake("More than 90% must survive, so allow for $a_1$.", C * a1 ** (1 / 3), marks=1)

        with w.part(r"""Using the charts on the data sheet, choose the smallest ball bearing that lasts at A.
            For that bearing give the required viscosity $\nu_1$, the factor $a_{23}$ and the life."""):
            w.note("The estimate is only a guide, because $a_{23}$ depends on the size of the bearing.")
            duty = Duty(w, n, nu, a1, L)
            first = duty.choose(
                "radial_choice", "A", BALL, RA, marks=1, options=[x.designation for x in BALL]
            )
            w.prefer(first is not BALL[-1], "a larger ball bearing must be left for the thrust")
            nu1, first_a23 = duty.read_charts("radial", first)
            w.answer(nu1, marks=1, caption="Required viscosity", tolerance=0.05)
            w.mistake("Enter the chart at the mean diameter, not at the bore.", needed_viscosity(n, BORE))
            w.answer(first_a23, marks=1, caption="Lubrication factor", tolerance=0.05)
            inverted = bearings.lubrication_factor(nu1 / nu)
            w.mistake(r"$\kappa$ is the oil's viscosity over that required, not the inverse.", inverted)
            first_life = duty.ask_life("radial_life", "L_A", first, RA, first_a23, marks=1)
            duty.first = first, RA, first_a23, first_life

    # The thrust is enough to overload the first choice.
    overload = RA * (first_life / ((1 - MARGIN) * L)) ** (1 / 3)
    P = w.given("combined_load", "P", between(overload, 1.3 * overload, step=0.2), "kN", reference=9.6)
    w.prefer(P > RA, "a thrust must raise the equivalent load")

    with w.part("""The shaft must now carry an axial thrust as well. A takes all of it, which makes the
        equivalent load there {{ combined_load= }}. The load on B is unchanged. Either bearing may now be of
        any type in {{ catalogue }} that suits its duty."""):
        with w.part("Find the life that the bearing chosen in (a) would now have."):
            w.note("The speed and the oil are the same, so $a_{23}$ is too.")
            new_life = duty.ask_life("radial_choice_combined_life", "L_A", first, P, first_a23, marks=1)
            w.compare(new_life, L, above="It still lasts.", below="It no longer lasts.")

        with w.part("""Choose the smallest suitable bearing for A, whether that is the same one or another,
            and give its life."""):
            w.note("""The inner ring of an NU bearing has no ribs, so it slides through the rollers and takes
                no thrust. A must stay a ball bearing. (A taper roller would serve, but none is listed.)""")
            second = duty.choose("combined_choice", "A", BALL, P, marks=2, routes=lambda: moot(new_life >= L))
            w.mistake("An NU roller bearing cannot carry thrust.", duty.best(ROLLER, P))
            _, a23 = duty.read_charts("combined", second)
            duty.ask_life("combined_life", "L_A", second, P, a23, marks=2)

        with w.part("Choose the smallest suitable bearing for B, and find its life."):
            w.note("""B carries no thrust, so it can be a roller bearing. That has a higher rating than a ball
                bearing of its size, and lets the shaft expand.""")
            third = duty.choose("roller_choice", "B", BALL + ROLLER, RB, marks=2)
            w.mistake("B carries no thrust, so a smaller roller bearing will do.", duty.best(BALL, RB))
            _, a23 = duty.read_charts("roller", third)
            duty.ask_life("roller_life", "L_B", third, RB, a23, marks=2)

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
            model=f"""Check the shaft for fatigue, since its bending stress reverses with every turn, and
                reaches {{{{ bending_stress }}}}.{verdict} Also check the seals and the supply of clean oil,
                since dirt would cut the bearings' lives far below those found here.""",
        )


class Duty:
    """The working that each of the three choices repeats, at one speed, oil, reliability and life."""

    def __init__(self, w: Working, n: Expr, nu: Expr, a1: Expr, life: Expr) -> None:
        self.w, self.n, self.nu, self.a1, self.life = w, n, nu, a1, life
        self.first: tuple[Bearing, Expr, Expr, Expr] | None = None  # with its load, a23 and life

    def tried(self, among: list[Bearing], load: Expr) -> list[bearings.Trial]:
        return [trial(bearing, load, self.n, self.nu, self.a1) for bearing in among]

    def best(self, among: list[Bearing], load: Expr) -> str:
        return smallest_lasting(self.tried(among, load), self.life)[0].bearing.designation

    def choose(self, name: str, place: str, among: list[Bearing], load: Expr, **box: Any) -> Bearing:
        rows = {x.bearing.designation: x[1:] for x in self.tried(among, load)}
        box = {"options": list(CATALOGUE), "caption": f"Bearing {place}", **box}
        self.w.why(
            "Try each size in turn, with its own $a_{23}$, until the life reaches {{ required_life }}."
        )
        return CATALOGUE[self.w.select(name, TRIALS, rows, at_least=self.life, margin=MARGIN, **box)]

    def read_charts(self, case: str, bearing: Bearing) -> tuple[Quantity, Quantity]:
        w = self.w
        w.why(f"In full, for the {bearing.designation}:")
        mean = w.step(f"{case}_mean_diameter", "d_m", (BORE + bearing.outside) / 2, "mm")
        needed = needed_viscosity(self.n, mean)
        nu1 = w.read(f"{case}_nu1", r"\nu_1", needed, "mm^2/s", accuracy=0.035, chart=VISCOSITY_CHART)
        factor = bearings.lubrication_factor(w.step(f"{case}_kappa", r"\kappa", self.nu / nu1))
        return nu1, w.read(f"{case}_a23", "a_{23}", factor, accuracy=0.02, chart=FACTOR_CHART)

    def ask_life(
        self, name: str, symbol: str, bearing: Bearing, load: Expr, a23: Expr, marks: int
    ) -> Quantity:
        w, a1, C, p = self.w, self.a1, bearing.rating, bearing.exponent
        life = w.step(name, symbol, adjusted_life(C, load, p, a1, a23), "Mrev")
        routes = partial(self.from_first, bearing, load, *self.first) if self.first else None
        w.answer(life, marks=marks, caption="Life", tolerance=0.1, routes=routes)
        swapped = adjusted_life(C, load, 10 / 3 if bearing.kind == "ball" else 3, a1, a23)
        w.mistake(f"The exponent for a {bearing.kind} bearing is {p}.", swapped, marks=marks // 2)
        w.mistake("The life must be multiplied by $a_{23}$.", life / a23, marks=marks // 2)
        if a1 < 1:
            w.mistake("More than 90% must survive, so multiply by $a_1$.", life / a1, marks=marks // 2)
        return life

    def from_first(
        self, bearing: Bearing, load: Expr, first: Bearing, RA: Expr, a23: Expr, life: Expr
    ) -> list[Expr]:
        """A candidate may scale the life found in (a), or keep its factor for a bearing of that size."""
        if bearing is first:
            return [life * (RA / load) ** bearing.exponent]
        same_size = bearing.outside == first.outside
        return [adjusted_life(bearing.rating, load, bearing.exponent, self.a1, a23)] if same_size else []


def needed_viscosity(speed: Expr, diameter: Expr) -> Quantity:
    return quantity(bearings.required_viscosity(speed, diameter), "m^2/s")


def moot(still_lasts: bool) -> list[str]:
    if still_lasts:
        raise CribwrightError("The first bearing still lasts, which leaves nothing to choose.")
    return []

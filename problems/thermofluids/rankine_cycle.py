from cribwright import Column, Table, Working, between, one_of, problem
from cribwright.figures import Axis, Chart, drawing

H, S = "kJ/kg", "kJ/(kg K)"
HOT = {  # h and s by pressure, at 400, 450 and 500 °C. All the steam data are from IAPWS-IF97.
    3: ((3231.6, 6.923), (3344.7, 7.085), (3457.0, 7.236)),
    4: ((3214.4, 6.771), (3331.0, 6.938), (3445.8, 7.092)),
    5: ((3196.6, 6.648), (3317.0, 6.821), (3434.5, 6.978)),
}
ROWS = [(p, 400 + 50 * n, *HOT[p][n]) for p in HOT for n in range(3)]
HEADS = [Column("p", "MPa"), Column("T", "degC"), Column("h", H, figures=5), Column("s", S)]
STEAM = Table("Steam", "Superheated steam", {x.symbol: x for x in HEADS}, ROWS, two_way=True)


@drawing
def cycle() -> Chart:
    chart = Chart(Axis("$s$", -0.5, 9.5), Axis("$T$", -20, 540), width=62, height=42, schematic=True)
    dome = [(0.4, 25), (1.5, 115), (3.25, 300), (4.4, 374), (5.7, 300), (6.5, 200), (7.4, 110), (8.9, 25)]
    chart.line(*dome, style="thin", smooth=True)
    states = {"3": (6.9, 480), "4": (7.6, 55), "4s": (6.9, 55), "1": (0.78, 55), "2": (0.78, 95)}
    chart.polygon([*states.values(), (2.72, 250), (6.12, 250)], style="heavy")
    chart.line(states["3"], states["4s"], style="dashed")
    for (name, point), side in zip(states.items(), ("n", "s", "nw", "se", "nw"), strict=True):
        chart.dot(point, name, side)
    return chart


@problem("rankine-cycle", title="A steam power cycle", topics=["thermodynamics", "tables"])
def working(w: Working) -> None:
    p = w.given("boiler", "p_3", between(3.2, 4.8, step=0.2), "MPa", reference=4.5)
    w.prefer(p.magnitude != 4, "the pressure must lie between rows of the table")
    T = w.given("inlet", "T_3", one_of(410, 420, 430, 440, 460, 470, 480, 490), "degC", reference=480)
    eta = w.given("turbine", r"\eta_t", between(0.8, 0.9, step=0.01), reference=0.85)
    pc, v = w.given("condenser", "p_1", 10, "kPa"), w.given("volume", "v", 0.00101, "m^3/kg")
    hf, hfg = w.given("hf", "h_f", 191.8, H), w.given("hfg", "h_{fg}", 2392, H)
    sf, sfg = w.given("sf", "s_f", 0.649, S), w.given("sfg", "s_{fg}", 7.5, S)
    w.text("""In {{ cycle }}, steam at {{ boiler= }} and {{ inlet= }} enters an adiabatic turbine of
        isentropic efficiency {{ turbine= }}. It condenses at {{ condenser= }}, where {{ hf= }}, {{ hfg= }},
        {{ sf= }} and {{ sfg= }}. An ideal pump returns the saturated water, for which {{ volume= }}. Use the
        steam table on the data sheet, and keep four figures in your working.""")
    w.figure("cycle", cycle(), "The cycle on axes of temperature and entropy. Not to scale.")

    with w.part("Find $h_3$, and the dryness after an isentropic expansion.", figures=4, own_units=True):
        h3 = w.lookup("enthalpy", STEAM, find="h", where=("p", "T"), equals=(p, T), symbol="h_3")
        w.answer(h3, marks=3, tolerance=0.002)
        s3 = w.lookup("entropy", STEAM, find="s", where=("p", "T"), equals=(p, T), symbol="s_3")
        x = w.step("dryness", "x_{4s}", (s3 - sf) / sfg, why="The entropy is unchanged:")
        w.answer(x, marks=2, mistakes={"Take $s_f$ from the entropy first.": s3 / sfg})

    with w.part("Find the turbine's specific work, and the cycle's efficiency.", figures=4, own_units=True):
        ideal = w.step("ideal_exit", "h_{4s}", hf + x * hfg, H)
        work = w.step("turbine_work", "w_t", eta * (h3 - ideal), H)
        w.answer(work, marks=2)
        w.mistake(r"A real turbine gives less work: multiply by $\eta_t$.", (h3 - ideal) / eta, marks=1)
        pump = w.step("pump_work", "w_p", v * (p - pc), H, why="The pump takes")
        w.why("The efficiency is the net work over the heat supplied, $h_3 - h_2$:")
        w.answer(w.step("efficiency", r"\eta", (work - pump) / (h3 - hf - pump), "%"), marks=3)
        w.mistake("The water enters the boiler with some enthalpy already.", (work - pump) / h3)

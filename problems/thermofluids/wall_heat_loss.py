from cribwright import Working, between, one_of, problem


@problem("wall-heat-loss", title="Heat loss through a wall", topics=["heat transfer"])
def working(w: Working) -> None:
    Ti = w.given("inside", "T_i", between(18, 24), "degC", reference=20)
    To = w.given("outside", "T_o", between(-15, 5), "degC", reference=-5)
    Td = w.given("dew_point", "T_d", between(12, 17), "degC", reference=14)
    L1 = w.given("board", "L_1", between(10, 50, step=5), "mm", reference=25)
    k1 = w.given("board_conductivity", "k_1", one_of(0.04, 0.08, 0.16), "W/(m K)", reference=0.04)
    L2 = w.given("brick", "L_2", between(100, 220, step=10), "mm", reference=100)
    k2 = w.given("brick_conductivity", "k_2", between(0.6, 0.9, step=0.05), "W/(m K)", reference=0.7)
    hi = w.given("inside_film", "h_i", between(5, 10), "W/(m^2 K)", reference=8)
    ho = w.given("outside_film", "h_o", between(15, 30), "W/(m^2 K)", reference=25)
    w.text("""A wall has an inner board ({{ board= }}, {{ board_conductivity= }}) on brick ({{ brick= }},
        {{ brick_conductivity= }}). The room air is at {{ inside= }} and the outside air at {{ outside= }}.
        The convection coefficients are {{ inside_film= }} and {{ outside_film= }}. Conduction is steady.""")

    with w.part("Write an expression for the thermal resistance of unit area, and find the heat flux."):
        w.why("They are in series.")
        R = w.step("resistance", "R", 1 / hi + L1 / k1 + L2 / k2 + 1 / ho, "m^2 K/W")
        w.symbolic(R, in_terms_of=[hi, L1, k1, L2, k2, ho], marks=2)
        q = w.step("heat_flux", "q", (Ti - To) / R, "W/m^2", why="The same flux crosses every layer.")
        w.answer(q, marks=2)
        w.mistake("You left out the convection.", (Ti - To) / (L1 / k1 + L2 / k2))

    with w.part("Find the temperature of the inner surface."):
        Ts = w.step("surface_temperature", "T_s", Ti - q / hi, "degC", why="The flux crosses the inner film.")
        w.answer(Ts, marks=2)
        w.mistake("The surface is colder than the room.", Ti + q / hi, marks=1)

    with w.part("The dew point of the room air is {{ dew_point= }}. Does condensation form on the wall?"):
        wet = w.compare(Td, Ts, above="Condensation forms.", below="The surface stays dry.")
        w.choice("condensation", wet, marks=1)

from cribwright import Expr, Working, between, formula, one_of, pi, problem, quantity


@formula("Pipe flow", "Darcy friction factor of a smooth pipe (Blasius)", "f", reynolds=("Re", ""))
def blasius(reynolds: Expr) -> Expr:
    return 0.316 * reynolds**-0.25


@problem("pipe-flow", title="Pressure drop in a pipe", topics=["fluids"])
def working(w: Working) -> None:
    D = w.given("bore", "D", one_of(20, 25, 32, 40, 50), "mm", reference=25)
    L = w.given("length", "L", between(10, 80, step=5), "m", reference=40)
    Q = w.given("flow", "Q", between(0.3, 3, step=0.1), "L/s", reference=1)
    rho = w.given("density", r"\rho", between(820, 1000, step=20), "kg/m^3", reference=1000)
    mu = w.given("viscosity", r"\mu", one_of(1, 2, 5, 20, 40, 80), "mPa s", reference=1)

    w.text("""A liquid of density {{ density }} and viscosity {{ viscosity }} flows at {{ flow }} along a
        smooth, level pipe of bore {{ bore }} and length {{ length }}.""")

    with w.part("Find the Reynolds number. Is the flow laminar or turbulent?"):
        u = w.step("speed", "u", 4 * Q / (pi * D**2), "m/s", why="The mean speed is flow over area.")
        w.require(u < quantity(3, "m/s"), "a sensible speed for a liquid")
        Re = w.step("reynolds_number", "Re", rho * u * D / mu)
        w.answer(Re, marks=2)
        w.mistake("The length in $Re$ is the bore, not the radius.", Re / 2, marks=1)
        w.require(Re < 1800 or 4000 < Re < 1e5, "the flow must be clearly laminar, or within Blasius's fit")
        fast = w.compare(Re, 2300, above="The flow is turbulent.", below="The flow is laminar.")
        regime = w.choice("regime", "turbulent" if fast else "laminar", ["laminar", "turbulent"], marks=1)

    with w.part("Find the pressure drop."):
        w.data(blasius)  # on every paper, so that it gives no hint
        f = w.step("friction_factor", "f", blasius(Re) if regime == "turbulent" else 64 / Re)
        drop = w.step("pressure_drop", r"\Delta p", f * (L / D) * rho * u**2 / 2, "kPa")
        w.answer(drop, marks=4)
        w.mistake("The Darcy factor takes no extra 4.", 4 * drop, marks=2)

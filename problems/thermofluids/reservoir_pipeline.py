from cribwright import Expr, Working, between, formula, log10, one_of, pi, problem, quantity, sqrt
from cribwright.figures import Sketch, drawing


@formula("Pipe flow", "Darcy friction factor (Colebrook)", "f", f=("f", ""), r=("r", ""), Re=("Re", ""))
def colebrook(f: Expr, r: Expr, Re: Expr) -> Expr:
    return 0.25 / log10(r / 3.7 + 2.51 / (Re * sqrt(f))) ** 2


@drawing
def reservoirs() -> Sketch:
    s = Sketch(90, 32)
    s.line((3, 3.4), (13, 0.4), style="heavy", label="$L$, $D$")
    for x, y in ((0, 3), (13, 0)):
        s.rectangle((x, y), (x + 3, y + 1.5), style="none", fill="light")
        s.line((x, y + 2), (x, y), (x + 3, y), (x + 3, y + 2))
        s.line((x, y + 1.5), (x + 3, y + 1.5), style="thin")
    s.dimension((16, 1.5), (3, 4.5), "$H$", along="y")
    return s


@problem("reservoir-pipeline", title="A pipe between two reservoirs", topics=["fluids", "iteration"])
def working(w: Working) -> None:
    D = w.given("bore", "D", one_of(80, 100, 125, 150, 200), "mm", reference=100)
    L = w.given("length", "L", between(300 * D, 1200 * D, step=10), "m", reference=100)
    e = w.given("roughness", r"\varepsilon", one_of(0.01, 0.03, 0.045, 0.12, 0.15), "mm", reference=0.045)
    gentle = quantity(0.7, "m/s") * D**2
    Q = w.given("flow", "Q", between(gentle, 3 * gentle, step=1), "L/s", reference=15)
    nu = w.given("viscosity", r"\nu", one_of(1, 1.14, 1.31), "mm^2/s", reference=1)
    g = w.given("gravity", "g", 9.81, "m/s^2")
    w.text("""Water of kinematic viscosity {{ viscosity= }} flows at {{ flow= }} between the reservoirs in
        {{ pipe }}. The pipe has a length {{ length= }}, a bore {{ bore= }} and a roughness {{ roughness= }}.
        Its entry and exit together lose 1.5 velocity heads. Take {{ gravity= }}.""")
    w.figure("pipe", reservoirs(), "The pipe, and the difference $H$ between the water levels.")

    with w.part(r"""Find the Reynolds number. Use Colebrook's equation on the data sheet, in which
        $r = \varepsilon/D$, to find the friction factor by iteration."""):
        u = w.step("speed", "u", 4 * Q / (pi * D**2), "m/s", why="The mean speed is flow over area:")
        Re = w.step("reynolds_number", "Re", u * D / nu)
        w.require(Re > 4000, "the flow must be turbulent")
        w.answer(Re, marks=2, caption="Reynolds number")
        w.mistake("The length in $Re$ is the bore, not the radius.", Re / 2, marks=1)
        r = w.step("relative_roughness", "r", e / D)
        w.why("The flow is turbulent, and $f$ stands on both sides of the equation.")
        f = w.iterate("friction_factor", "f", lambda f: colebrook(f, r, Re), 0.03)
        w.answer(f, marks=4)
        w.mistake("That is for a fully rough pipe. Viscosity still counts here.", 0.25 / log10(r / 3.7) ** 2)
        w.mistake("That is the Fanning factor, a quarter of Darcy's.", f / 4, marks=2)

    with w.part("Find the difference in level that drives this flow."):
        w.why("Both surfaces are still and at one pressure, so all of $H$ is lost:")
        H = w.step("head", "H", (f * L / D + 1.5) * u**2 / (2 * g), "m")
        w.answer(H, marks=4, caption="Difference in level")
        w.mistake("Add the losses at the entry and the exit.", f * L / D * u**2 / (2 * g))

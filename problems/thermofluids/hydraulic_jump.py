"""Uniform flow down a chute, and the jump at its foot."""

from cribwright import Working, between, one_of, problem, sqrt


@problem("hydraulic-jump", title="A chute and a hydraulic jump", topics=["fluids", "iteration"])
def working(w: Working) -> None:
    Q = w.given("flow", "Q", between(6, 20, step=0.5), "m^3/s", reference=12)
    b = w.given("width", "b", between(3, 6, step=0.5), "m", reference=4)
    S = w.given("slope", "S", between(0.04, 0.1, step=0.005), reference=0.06)
    n = w.given("roughness", "n_M", one_of(0.012, 0.013, 0.014), "s/m^(1/3)", reference=0.013)
    g = w.given("gravity", "g", 9.81, "m/s^2")
    w.text("""Water flows at {{ flow= }} down a long concrete chute, of rectangular section and width
        {{ width= }}. The bed has a slope {{ slope= }}, and Manning's coefficient is {{ roughness= }}.
        Take {{ gravity= }}, and keep four significant figures in your working.""")

    with w.part("Find the depth of uniform flow. Do not assume that the chute is wide."):
        w.why(r"""Manning's equation is $Q = A R^{2/3} \sqrt{S}/n_M$, with $A = by$ and $R = by/(b + 2y)$.
            The first guess is the depth in a wide channel.""")
        wide = w.step("wide_depth", "y_w", (n * Q / (b * sqrt(S))) ** (3 / 5), "m")
        y1 = w.iterate("depth", "y_1", lambda y: wide * (1 + 2 * y / b) ** (2 / 5), wide, "m")
        w.answer(y1, marks=3, mistakes={"That leaves out the friction of the walls.": wide})

    with w.part("Find the Froude number, and give the name for flow of this kind."):
        V = w.step("speed", "V", Q / (b * y1), "m/s")
        Fr = w.step("froude_number", r"\mathit{Fr}", V / sqrt(g * y1))
        w.answer(Fr, marks=2, mistakes={"That is the square of the Froude number.": (Fr**2, 1)})
        w.choice("kind_of_flow", "supercritical", also=["rapid", "shooting", "torrential"], marks=1)
        w.mistake("Flow is subcritical when the Froude number is below 1.", "subcritical")

    with w.part("""The chute ends on a level apron of the same width, where the flow jumps. Write the
        balance of momentum between the depths $y_1$ and $y_2$, for a flow $q$ per unit width."""):
        before, after, q = w.symbol("y_1", "m"), w.symbol("y_2", "m"), w.symbol("q", "m^2/s")
        w.why("The difference of the hydrostatic thrusts slows the stream.")
        balance = w.equation(g * (after**2 - before**2) / 2, q**2 * (1 / before - 1 / after))
        w.symbolic(balance, name="momentum", in_terms_of=[before, after, q, g], marks=2)

    with w.part("Find the depth after the jump, and the head that is lost in it."):
        w.why(r"Divide out $y_2 - y_1$, and take the positive root of the quadratic that is left.")
        y2 = w.step("depth_after", "y_2", y1 / 2 * (sqrt(1 + 8 * Fr**2) - 1), "m")
        w.answer(y2, marks=2)
        w.answer(w.step("head_lost", "h_L", (y2 - y1) ** 3 / (4 * y1 * y2), "m"), marks=2)
        w.mistake("The speed changes too, so the loss is not the change of depth.", y2 - y1)

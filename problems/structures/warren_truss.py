from cribwright import Working, atan, between, cos, problem, sin
from cribwright.figures import Sketch, drawing


@drawing
def truss(a: float, h: float) -> Sketch:
    s = Sketch(85, 38)
    A, B, C, D, E = joints = (0, 0), (2 * a, 0), (4 * a, 0), (a, h), (3 * a, h)
    s.line(D, A, B, C, E, B, D, E, style="heavy")
    s.pin_support(A)
    s.roller_support(C)
    s.force(B, -90, "$W$", side="e", pull=True, length=9)
    s.force(D, 0, "$P$")
    s.dimension(A, C, "$4a$", offset=-17)
    s.dimension(C, E, "$h$", along="y", offset=12)
    for name, joint, side in zip("ABCDE", joints, ("nw", "sw", "ne", "n", "n"), strict=True):
        s.dot(joint, name, side, hollow=True)
    return s


@problem("warren-truss", title="A pin-jointed truss", topics=["statics", "structures"])
def working(w: Working) -> None:
    a = w.given("half_bay", "a", between(1, 2, step=0.25), "m", reference=1.5)
    h = w.given("height", "h", between(1.2 * a, 2 * a, step=0.1), "m", reference=2)
    W = w.given("load", "W", between(10, 60, step=5), "kN", reference=40)
    P = w.given("side_load", "P", between(10, 70, step=5), "kN", reference=15)
    w.text("""The light, pin-jointed truss in {{ truss }} has two bays of length $2a$, and its four diagonals
        are of equal length. It has {{ half_bay= }} and {{ height= }}, and carries {{ load= }} and
        {{ side_load= }}. Count tension as positive.""")
    w.figure("truss", truss(a, h), "The truss, on a pin at A and a roller at C.")

    with w.part("Find the upward reaction at C, and the force in DE."):
        R = w.step("reaction", "R_C", (2 * a * W + h * P) / (4 * a), "kN", why="Take moments about A:")
        w.mistake("$P$ has a moment about A too.", W / 2)
        w.mistake("$W$ and $P$ both turn the truss clockwise about A.", W / 2 - h * P / (4 * a), marks=1)
        w.answer(R, marks=2)
        w.why("Cut DE, BD and AB. For the piece on the right, take moments about B:")
        DE = w.step("top_force", "T_{DE}", -(2 * a * R / h), "kN")
        w.answer(DE, marks=2, caption="Force in DE")
        w.mistake("DE is in compression, so its force is negative.", -DE, marks=1)

    with w.part("Find the forces in AD and BD. Which of the members listed are in compression?"):
        theta = w.step("slope", r"\theta", atan(h / a), "deg", why="Every diagonal slopes at")
        AD, BD = w.symbol("T_{AD}", "kN"), w.symbol("T_{BD}", "kN")
        across = w.equation(P + DE + (BD - AD) * cos(theta), 0, why="At joint D, resolve horizontally:")
        down = w.equation((AD + BD) * sin(theta), 0, why="and vertically:")
        AD, BD = w.simultaneous({"left_force": AD, "inner_force": BD}, [across, down])
        w.prefer(abs(AD) > 0.3 * abs(DE), "the forces in AD and BD must not be small differences")
        w.answer(AD, marks=2, caption="Force in AD")
        w.answer(BD, marks=2, caption="Force in BD")
        CE = w.step("right_force", "T_{CE}", -R / sin(theta), "kN", why="At joint C, resolve vertically:")
        BE = w.step("other_inner_force", "T_{BE}", -CE, "kN", why="and at joint E:")
        forces = {"AD": AD, "BD": BD, "BE": BE, "CE": CE, "DE": DE}
        w.choice("struts", [x for x in forces if forces[x] < 0], list(forces), marks=2, caption="Compressed")

from cribwright import Working, between, problem, vector
from cribwright.figures import Sketch, drawing


@drawing
def boom(L: float, b: float, c: float, h: float) -> Sketch:
    s = Sketch(65, 48)
    A, B, C = (L, 0), (-0.6 * b, h - 0.4 * b), (0.6 * c, h + 0.4 * c)  # x comes obliquely out of the page
    for name, end in (("$x$", (-0.6 * b - 0.6, -0.4 * b - 0.4)), ("$y$", (L + 1, 0)), ("$z$", (0, h + 1.5))):
        s.arrow((0, 0), end, style="thin")
        s.label(end, name, "e nw")
    s.polygon([B, C, (0.6 * c, 0.4 * c), (-0.6 * b, -0.4 * b)], style="hidden")
    s.line((0, 0), A, style="heavy")
    s.line(B, A, C)
    s.force(A, -90, "$W$", pull=True)
    for name, point, side in (("O", (0, 0), "s"), ("A", A, "ne"), ("B", B, "nw"), ("C", C, "ne")):
        s.dot(point, name, side)
    return s


@problem("boom-and-cables", title="A boom held by two cables", topics=["statics", "vectors"])
def working(w: Working) -> None:
    L = w.given("length", "L", between(3, 6, step=0.5), "m", reference=6)
    b = w.given("first_offset", "b", between(1, 2, step=0.2), "m", reference=2)
    c = w.given("second_offset", "c", between(b * 1.3, b * 2, step=0.1), "m", reference=3)
    h = w.given("height", "h", between(2.5, 4, step=0.5), "m", reference=3)
    W = w.given("load", "W", between(4, 20), "kN", reference=10)
    w.text("""The light boom OA in {{ boom }} has a length {{ length= }} and a ball joint at O. It carries
        {{ load= }} at A. Cables run from A to B at $(b, 0, h)$ and to C at $(-c, 0, h)$, where
        {{ first_offset= }}, {{ second_offset= }} and {{ height= }}.""")
    w.figure("boom", boom(L, b, c, h), "The boom lies along the $y$ axis, and the wall in the plane $y = 0$.")

    with w.part("Find the unit vector from A towards B, and the moment about O of a unit tension in AB."):
        AB = w.step("to_b", r"\mathbf{r}_{AB}", vector(b, -L, h), "m", why="Take A from B:")
        uB = w.step("direction", r"\mathbf{u}_B", AB / abs(AB), why="Divide by its length:")
        w.answer(uB, marks=2, caption="Unit vector")
        w.mistake("That points from B towards A.", -uB, marks=1)
        r = w.step("arm", r"\mathbf{r}", vector(0, L, 0), "m", why="The force acts at A:")
        mB = w.step("moment", r"\mathbf{m}_B", r.cross(uB), "m")
        w.answer(mB, marks=2, caption="Moment per unit tension")
        w.mistake(r"A moment is $\mathbf{r} \times \mathbf{F}$, in that order.", -mB, marks=1)

    with w.part("Find the tension in each cable, and the compression in the boom."):
        AC = w.step("to_c", r"\mathbf{r}_{AC}", vector(-c, -L, h), "m", why="Likewise for the other cable:")
        uC = w.step("other_direction", r"\mathbf{u}_C", AC / abs(AC))
        mC = w.step("other_moment", r"\mathbf{m}_C", r.cross(uC), "m")
        TB, TC = w.symbol("T_B", "kN"), w.symbol("T_C", "kN")
        about_x = w.equation(TB * mB[0] + TC * mC[0], W * L, why="Take moments about the $x$ axis:")
        about_z = w.equation(TB * mB[2] + TC * mC[2], 0, why="and about the $z$ axis:")
        TB, TC = w.simultaneous({"tension_b": TB, "tension_c": TC}, [about_x, about_z])
        w.answer(TB, marks=2, caption="Tension in AB")
        w.mistake("The cables are not symmetrical, so they do not share the load equally.", W / (2 * uB[2]))
        w.answer(TC, marks=2, caption="Tension in AC")
        N = w.step("thrust", "N", -(TB * uB[1] + TC * uC[1]), "kN", why="Resolve along the boom at A:")
        w.answer(N, marks=2, caption="Compression", ignore_sign=True)

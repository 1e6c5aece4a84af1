from cribwright import Working, between, problem, quantity
from cribwright.figures import Sketch, drawing


@drawing
def beam(load_at: float) -> Sketch:
    s = Sketch(100, 20)
    s.rectangle((0, 0), (1, 0.03), fill="light")
    s.pin_support((0, 0))
    s.roller_support((1, 0))
    s.force((load_at, 0.03), -90, "$W$")
    s.dimension((0, 0), (load_at, 0), "$a$", offset=-11)
    s.dimension((0, 0), (1, 0), "$L$", offset=-18)
    return s


@problem("beam-bending", title="A simply supported beam", topics=["structures"])
def working(w: Working) -> None:
    L = w.given("span", "L", between(2, 6, step=0.5), "m", reference=4)
    a = w.given("position", "a", between(0.2 * L, 0.8 * L, step=0.1), "m", reference=1)
    W = w.given("load", "W", between(4, 30), "kN", reference=12)
    b = w.given("breadth", "b", between(40, 80, step=10), "mm", reference=50)
    d = w.given("depth", "d", between(1.5 * b, 3 * b, step=10), "mm", reference=100)

    w.text("""The light beam of {{ beam }} spans {{ span= }} and carries {{ load= }} at {{ position= }} from
        its left end. Its section is a rectangle {{ breadth }} wide and {{ depth }} deep.""")
    w.figure("beam", beam(a / L), "A beam on simple supports.")

    with w.part("Find the reaction at the left end, and the greatest bending moment."):
        R = w.step("reaction", "R", W * (L - a) / L, "kN", why="Take moments about the right end.")
        w.answer(R, marks=2)
        w.mistake("That is the reaction at the other end.", W * a / L, marks=1)
        M = w.step("moment", "M", R * a, "kN m", why="The moment peaks under the load.")
        w.answer(M, marks=2)

    with w.part("Find the greatest bending stress."):
        I = w.step("second_moment", "I", b * d**3 / 12, "mm^4")
        stress = w.step("stress", r"\sigma", M * (d / 2) / I, "MPa", why="It is greatest at the surface.")
        w.answer(stress, marks=3)
        w.mistake("The surface is $d/2$ from the neutral axis.", M * d / I, marks=1.5)
        w.require(stress < quantity(275, "MPa"), "the beam must stay elastic")

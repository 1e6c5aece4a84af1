"""Principal stresses from three strain gauges."""

from cribwright import Working, atan2, between, matrix, one_of, problem, quantity
from cribwright.figures import Sketch, drawing, polar, rotated


@drawing
def rosette() -> Sketch:
    s = Sketch(40, 40)
    for angle, name in ((0, "$a$"), (45, "$b$"), (90, "$c$")):
        s.line((0, 0), polar(1.2, angle), style="centre")
        outline = [(0.6, -0.06), (1, -0.06), (1, 0.06), (0.6, 0.06)]
        s.polygon(rotated(outline, angle), fill="grey")
        s.label(polar(0.8, angle + 5), name, side=angle + 90)
    s.label((1.2, 0), "$x$", side="e")
    s.label((0, 1.2), "$y$", side="n")
    s.angle((0, 0), 0, 45, "45°")
    return s


@problem("strain-rosette", title="Stresses from a strain rosette", topics=["structures", "matrices"])
def working(w: Working) -> None:
    a = w.given("strain_a", r"\varepsilon_a", between(300, 800, step=10), "microstrain", reference=600)
    b = w.given("strain_b", r"\varepsilon_b", between(-400, 700, step=10), "microstrain", reference=500)
    c = w.given("strain_c", r"\varepsilon_c", between(-600, -250, step=10), "microstrain", reference=-400)
    E = w.given("modulus", "E", one_of(200, 205, 210), "GPa", reference=200)
    nu = w.given("poisson", r"\nu", 0.3)
    w.text("""The gauges of {{ gauges }} are bonded to a free surface of a steel bracket. They read
        {{ strain_a= }}, {{ strain_b= }} and {{ strain_c= }}. Take {{ modulus= }} and {{ poisson= }}.""")
    w.figure("gauges", rosette(), "A rectangular rosette.")

    with w.part("Find the engineering shear strain, and the matrix of stresses in the $x$, $y$ axes."):
        w.why(r"At 45°, $\varepsilon_b = (\varepsilon_a + \varepsilon_c + \gamma_{xy})/2$.")
        shear = w.step("shear_strain", r"\gamma_{xy}", 2 * b - a - c, "microstrain")
        w.require(abs(shear) > quantity(200, "microstrain"), "the gauges must not lie on the principal axes")
        w.answer(shear, marks=2, mistakes={"That is the tensor strain, which is half.": (shear / 2, 1)})
        w.why("A free surface is in plane stress.")
        sx = w.step("stress_x", r"\sigma_x", E * (a + nu * c) / (1 - nu**2), "MPa")
        sy = w.step("stress_y", r"\sigma_y", E * (c + nu * a) / (1 - nu**2), "MPa")
        tau = w.step("shear_stress", r"\tau_{xy}", E * shear / (2 * (1 + nu)), "MPa")
        S = w.step("stresses", r"\mathbf{S}", matrix([sx, tau], [tau, sy]), "MPa")
        w.answer(S, marks=3)

    with w.part("""Find both principal stresses in the plane, and the angle anticlockwise from $x$ to the
        tensile one."""):
        principal = w.eigenvalues("principal_stresses", r"\sigma", S, "MPa")
        w.answer(principal, marks=3)
        angle = w.step("angle", r"\theta", atan2(2 * S[0, 1], S[0, 0] - S[1, 1]) / 2, "deg")
        w.answer(angle, marks=2, period=180)
        w.mistake("Angles on Mohr's circle are twice those on the part.", 2 * angle, marks=1)

    with w.part("Find the Tresca equivalent stress."):
        low, high = principal
        w.require(low < 0, "the principal stresses must differ in sign")
        w.why("They differ in sign, so the third principal stress, which is zero, lies between them.")
        w.answer(w.step("equivalent_stress", r"\sigma_e", high - low, "MPa"), marks=2)
        w.mistake("That is the greatest shear stress, which is half of it.", (high - low) / 2, marks=1)

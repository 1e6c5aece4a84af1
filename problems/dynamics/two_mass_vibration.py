from cribwright import Working, between, matrix, pi, problem, sqrt, vector
from cribwright.figures import Sketch, drawing


@drawing
def trolleys() -> Sketch:
    s = Sketch(85, 25)
    s.ground((0, 2.2), (0, -0.3), (11, -0.3))
    for n, left in ((1, 3), (2, 8)):
        s.spring((left - 3, 0.8), (left, 0.8), f"$k_{n}$")
        s.rectangle((left, 0), (left + 2, 1.6), fill="light")
        s.label((left + 1, 0.8), f"$m_{n}$", "c")
        s.arrow((left + 1, 2), (left + 2.2, 2), f"$x_{n}$", style="thin")
        for wheel in (0.4, 1.6):
            s.circle((left + wheel, -0.15), 0.15)
    return s


@problem("two-mass-vibration", title="Vibration of two masses", topics=["vibration", "matrices"])
def working(w: Working) -> None:
    m1 = w.given("first_mass", "m_1", between(2, 8), "kg", reference=2)
    m2 = w.given("second_mass", "m_2", between(1, 5), "kg", reference=1)
    k1 = w.given("first_spring", "k_1", between(200, 900, step=100), "N/m", reference=200)
    k2 = w.given("second_spring", "k_2", between(100, 600, step=50), "N/m", reference=100)
    w.text("""The trolleys in {{ trolleys }} have masses {{ first_mass= }} and {{ second_mass= }}, and roll
        without friction. The light springs have stiffnesses {{ first_spring= }} and {{ second_spring= }}.""")
    w.figure("trolleys", trolleys(), "Two trolleys, joined to each other and to a wall.")

    with w.part(r"""With $\mathbf{x} = (x_1, x_2)$ and a diagonal mass matrix, the free motion obeys
        $\mathbf{M}\ddot{\mathbf{x}} + \mathbf{K}\mathbf{x} = 0$. Find $\mathbf{K}$."""):
        w.why("Each column holds the forces needed to move one trolley by a unit while the other is held:")
        K = w.step("stiffness", r"\mathbf{K}", matrix([k1 + k2, -k2], [-k2, k2]), "N/m")
        w.answer(K, marks=2, caption="Stiffness matrix")
        w.mistake("The coupling terms are negative.", matrix([k1 + k2, k2], [k2, k2]), marks=1)
        w.mistake("Both springs act on the first trolley.", matrix([k1, -k2], [-k2, k2]))

    with w.part("Find the two natural frequencies, in hertz."):
        M = w.step("masses", r"\mathbf{M}", matrix([m1, 0], [0, m2]), "kg")
        w.why(r"Try $\mathbf{x} = \mathbf{u}\cos\omega t$, and write $\lambda = \omega^2$:")
        lam = w.eigenvalues("squares", r"\lambda", K, "1/s^2", mass=M)
        f1 = w.step("lower", "f_1", sqrt(lam[0]) / (2 * pi), "Hz")
        f2 = w.step("higher", "f_2", sqrt(lam[1]) / (2 * pi), "Hz")
        w.answer([f1, f2], name="frequencies", symbol="f", marks=4)
        w.mistake(r"Those are in rad/s: divide by $2\pi$.", 2 * pi * vector(f1, f2), marks=2)

    with w.part(r"Find the mode shape $\mathbf{u}$, to any scale, at the lower frequency and at the higher."):
        for n, (name, f) in enumerate((("lower_mode", f1), ("higher_mode", f2)), 1):
            u = w.mode_shape(name, rf"\mathbf{{u}}_{n}", K, (2 * pi * f) ** 2, mass=M)
            w.prefer(0.3 < abs(u[1] / u[0]) < 4, "both trolleys must take part in each mode")
            w.answer(u, marks=2)
            w.mistake("The two amplitudes are exchanged.", vector(u[1], u[0]), marks=1)
        w.note("The trolleys move together in the lower mode, and against each other in the higher.")

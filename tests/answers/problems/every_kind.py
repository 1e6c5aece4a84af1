from cribwright import atan2, between, cos, matrix, problem, sin, sqrt, vector


@problem("every-kind", title="Every kind of answer")
def working(w):
    R = w.given("resistance", "R", between(2, 6), "ohm", reference=3)
    X = w.given("reactance", "X", between(7, 12), "ohm", reference=4)
    V = w.given("supply", "V", between(20, 40), "V", reference=10)
    k = w.given("stiffness", "k", between(200, 900, step=50), "N/m", reference=400)
    m = w.given("mass", "m", between(2, 5), "kg", reference=4)
    w.text("Take {{ resistance= }}, {{ reactance= }}, {{ supply= }}, {{ stiffness= }} and {{ mass= }}.")
    with w.part("Find the impedance, the current and its lag."):
        Z = w.step("impedance", "Z", R + 1j * X, "ohm")
        w.answer(Z, marks=2, mistakes={"The reactance is inductive.": (R - 1j * X, 1)})
        w.answer(w.step("current", "I", V / Z, "A"), marks=2, form="polar")
        w.answer(w.step("lag", r"\phi", atan2(X, R), "deg"), marks=1)
        omega, C = w.symbol(r"\omega", "rad/s"), w.symbol("C", "F")
        w.symbolic(w.step("series", "Z_s", R + 1 / (1j * omega * C)), in_terms_of=[R, omega, C], marks=1)
    with w.part("Find the stiffness matrix, a mode and the force."):
        K = w.step("matrix", "K", matrix([2 * k, -k], [-k, k]), "N/m")
        w.answer(K, marks=2)
        w.answer(w.step("mode", "u", vector(1, X / R)), marks=1, form="any scale")
        w.answer(w.step("load", "f", K @ vector(m / k * V / V, 3 * m / k), "kg"), marks=2)
    with w.part("Find both frequencies, their sum and the range of safe masses."):
        low = w.step("low", r"\omega_1", sqrt(k / m), "rad/s")
        high = w.step("high", r"\omega_2", 3 * sqrt(k / m), "rad/s")
        w.answer([low, high], name="frequencies", symbol=r"\omega", marks=2)
        w.mistake("Take the root.", [low * 10, high * 30])
        w.answer(w.step("spacing", "s", high - low, "rad/s"), marks=1)
        heaviest = w.step("heaviest", "M", 4 * k / low**2, "kg")
        w.answer([m, heaviest], name="safe", symbol="M", form="range", marks=2)
        w.answer(
            [None, w.step("slow", "W", low / 2, "rad/s")], name="under", symbol="W", form="range", marks=1
        )
    with w.part("Write the equation of motion, its solution and an integral."):
        x, a, t = w.symbol("x", "m"), w.symbol("a", "m/s^2"), w.symbol("t", "s")
        motion = w.equation(m * a, -k * x)
        w.symbolic(motion, name="motion", in_terms_of=[m, k, a, x], marks=2)
        w.mistake("The spring pulls back.", [m * a, k * x], marks=1)
        w.symbolic(w.solve("acceleration", a, motion), in_terms_of=[m, k, x], marks=1)
        A, B = w.symbol("A", "m"), w.symbol("B", "m")
        free = w.step("free", "x", A * cos(low * t) + B * sin(low * t))
        w.symbolic(free, in_terms_of=[t], arbitrary=[A, B], marks=2)
        w.symbolic(w.step("energy", "U", k * x**2 / 2), in_terms_of=[x], up_to_constant=True, marks=1)
    with w.part("Describe it."):
        ticks = w.choice("nature", ["linear", "stable"], ["linear", "damped", "stable", "forced"], marks=2)
        w.mistake("It has no damper.", ["linear", "damped", "stable"], marks=1.5)
        word = "decaying" if "damped" in ticks else "harmonic"
        w.choice("response", word, also=["sinusoidal"] * (word == "harmonic"), marks=1)
        w.mistake("Nothing takes its energy.", "decaying")

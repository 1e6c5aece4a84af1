from cribwright import Working, between, problem, sqrt


@problem("modes", title="Two masses")
def working(w: Working) -> None:
    m1, m2 = (w.given(f"m{i}", f"m_{i}", between(1, 5), "kg", reference=r) for i, r in ((1, 1), (2, 2)))
    k1, k2, k3 = (
        w.given(f"k{i}", f"k_{i}", between(1, 9), "N/m", reference=r) for i, r in ((1, 1), (2, 2), (3, 2))
    )
    w.text("Two masses between walls have {{ m1= }}, {{ m2= }}, {{ k1= }}, {{ k2= }} and {{ k3= }}.")
    with w.part("Find the two natural frequencies."):
        B = w.step(
            "trace",
            "B",
            (k1 + k2) / m1 + (k2 + k3) / m2,
            "s^-2",
            why=r"$\det(K - \omega^2 M) = 0$ is $\omega^4 - B\omega^2 + C = 0$.",
        )
        C = w.step("det", "C", ((k1 + k2) * (k2 + k3) - k2**2) / (m1 * m2), "s^-4")
        w1 = w.step("one_frequency", r"\omega_1", sqrt((B - sqrt(B**2 - 4 * C)) / 2), "rad/s")
        w2 = w.step("other_frequency", r"\omega_2", sqrt((B + sqrt(B**2 - 4 * C)) / 2), "rad/s")
        w.answer(w1, marks=2, also=[w2])
        w.answer(w2, marks=2, also=[w1])
    with w.part("Find the ratio $X_2/X_1$ in the lower mode and in the higher mode."):
        w.answer(w.step("lower_mode", "r_1", (k1 + k2 - m1 * w1**2) / k2, ""), marks=1)
        w.answer(w.step("higher_mode", "r_2", (k1 + k2 - m1 * w2**2) / k2, ""), marks=1)

from cribwright import Working, between, one_of, problem, quantity, sqrt
from cribwright.figures import Axis, Chart, drawing


@drawing
def fitted(times: list[float], wear: list[float], intercept: float, slope: float) -> Chart:
    chart = Chart(Axis("$x$ (min)", 0, 45, step=10), Axis("$y$ (µm)", 0), width=62, height=40, grid=False)
    chart.line((0, 1e6 * intercept), (45, 1e6 * (intercept + slope * 45 * 60)))
    for x, y in zip(times, wear, strict=True):
        chart.point((x / 60, 1e6 * y))
    return chart


@problem("tool-wear", title="Testing a claim about tool wear", topics=["statistics", "regression"])
def working(w: Working) -> None:
    claim = w.given("claim", r"\beta_0", between(2, 4, step=0.1), "um/min", reference=3)
    rate = w.given(
        "true_rate", r"\beta", between(1.05 * claim, 1.3 * claim, step=0.05), "um/min", hidden=True
    )
    x = w.given("times", "x", [5, 10, 15, 20, 25, 30, 35, 40], "min")
    means = [quantity(40, "um") + rate * x[n] for n in range(8)]
    y = w.sample("wear", "y", means, "um", scatter=8, step=1, reference=[55, 82, 88, 118, 123, 154, 160, 187])
    level = w.given("level", r"\alpha", one_of(1, 5), "%", reference=5)
    w.text("""{{ readings }} gives the flank wear $y$ of eight cutting tools, each run for a different time
        $x$. Assume that wear grows linearly, with independent normal errors of one variance. Keep six
        figures in your working.""")
    w.table("readings", [x, y], "Wear against cutting time (simulated readings).")

    with w.part("Fit the line $y = a + bx$ by least squares.", figures=6, own_units=True):
        fit = w.regression("line", x, y, "um/min")
        w.answer(fit.slope, marks=3, caption="Slope")
        w.mistake("Take the sums about the means: the line need not pass through zero.", x.sum(y) / x.sum(x))
        w.answer(fit.intercept, marks=1, caption="Intercept")
        points = [[sample[n] for n in range(8)] for sample in (x, y)]
        w.sketch("plot", fitted(*points, fit.intercept, fit.slope), "The readings and the fitted line.")

    with w.part(
        """The maker claims a wear rate of no more than {{ claim= }}. Find the standard error of the slope,
        the test statistic, and its critical value at the {{ level }} level. Is the claim rejected?""",
        figures=6,
        own_units=True,
    ):
        w.why("Two constants were fitted, which leaves six degrees of freedom for the scatter:")
        s = w.step("scatter", "s", sqrt((fit.syy - fit.sxy**2 / fit.sxx) / 6), "um")
        error = w.step("standard_error", "s_b", s / sqrt(fit.sxx), "um/min")
        w.answer(error, marks=2)
        w.mistake("Divide the residual sum of squares by $n - 2$, not $n$.", error * sqrt(6 / 8), marks=1)
        t = w.step("statistic", "t", (fit.slope - claim) / error)
        w.prefer(t > 1, "the readings must cast some doubt on the claim")
        w.answer(t, marks=2, caption="Test statistic")
        w.mistake("That tests for no wear at all. Take the claimed rate from the slope.", fit.slope / error)
        critical = w.student_t(
            "critical_value", "t_c", 6, tail=level, why="Only faster wear counts: one tail."
        )
        w.answer(critical, marks=1)
        rejected = w.compare(
            t, critical, above="The claim is rejected.", below="The claim may stand.", margin=0.1
        )
        w.choice("rejected", rejected, marks=1, caption="Claim rejected?")

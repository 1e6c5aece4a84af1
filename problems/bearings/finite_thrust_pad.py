"""After Cambridge Engineering Tripos 3C3, 2004, question 2."""

from collections.abc import Callable

from cribwright import (
    Column,
    CribwrightError,
    Expr,
    Table,
    Working,
    at,
    between,
    ln,
    one_of,
    problem,
    quantity,
    sqrt,
)
from cribwright.figures.pads import plane_pad
from cribwright.mechanics import pads


@problem("finite-thrust-pad", title="A thrust pad of finite width", topics=["bearings", "lubrication"])
def working(w: Working) -> None:
    p = w.given("mean_pressure", r"\bar p", between(2, 6, step=0.5), "MPa", reference=5)
    h0 = w.given("outlet_film", "h_0", one_of(12, 15, 18, 20, 25, 30), "um", reference=15)
    oils = one_of(0.04, 0.05, 0.06, 0.08, 0.1, 0.12, 0.15, 0.2)
    eta = w.given("viscosity", r"\eta", oils, "Pa s", reference=0.2)
    U = w.given("speed", "U", between(3, 12), "m/s", reference=5)
    aspect = w.given("aspect", "L/B", one_of(0.5, 0.75, 1, 1.25, 1.5, 2), reference=1)
    k = w.given("viscosity_factor", "k", between(0.15, 0.4, step=0.05), reference=0.2)
    w.require(0 < k < 1, "the viscosity must fall")

    w.text(r"""{{ pad }} shows a fixed plane pad of length $B$ and width $L$. It carries a load $W$ on a
        runner that slides at speed $U$, in oil of viscosity $\eta$. The film thickness $h$ falls from $h_1$
        at the inlet to $h_0$ at the outlet, and the film ratio is $H = h_1/h_0$. The pressure $p$ is zero at
        the edges of the pad, and obeys
        $$\frac{\partial}{\partial x}\left(h^3\frac{\partial p}{\partial x} \right) +
        \frac{\partial}{\partial y}\left(h^3\frac{\partial p}{\partial y}\right)
        = 6\eta U\frac{\mathrm{d}h}{\mathrm{d}x}.$$""")
    w.figure("pad", plane_pad(aspect), "The pad. The film is much exaggerated.")

    with w.part(r"""With $X = x/B$, $Y = y/L$, $\lambda = h/h_0$ and $P = p/p_s$, the equation becomes
        $$\frac{\partial}{\partial X}\left(\lambda^3\frac{\partial P}{\partial X} \right) +
        \frac{B^2}{L^2}\frac{\partial}{\partial Y}\left(\lambda^3\frac{\partial P}{\partial Y}\right)
        = 6\frac{\mathrm{d}\lambda}{\mathrm{d}X}.$$"""):
        W, L = w.symbol("W", "N", near=1300), w.symbol("L", "m", near=0.023)
        B, unknown = w.symbol("B", "m", near=0.017), w.symbol("p_s", "Pa", near=7e7)

        with w.part("Find the pressure scale $p_s$."):
            w.why("Substitution takes a constant factor out of each side, and the two must cancel:")
            match = w.equation(h0**3 * unknown / B**2, eta * U * h0 / B)
            scale = w.solve("pressure_scale", unknown, match, tidy=eta * U * B / h0**2)
            w.symbolic(scale, in_terms_of=[eta, U, B, h0], marks=3)
            w.mistake(
                "The 6 stays in the equation, so it is not part of $p_s$.", 6 * eta * U * B / h0**2, marks=1.5
            )

        with w.part("The load number $W^*$ is the mean of $P$ over the pad. Find an expression for it."):
            w.why(r"The load is the integral of $p$, so $W = LB\,p_s\iint P\,\mathrm{d}X\,\mathrm{d}Y$.")
            group = w.step("load_number", "W^*", W / (L * B * scale), tidy=W * h0**2 / (eta * U * L * B**2))
            w.symbolic(group, in_terms_of=[W, h0, eta, U, L, B], marks=2)

        with w.part("Explain why $W^*$ depends only on $H$ and $L/B$."):
            w.written(
                "similarity",
                [
                    r"The film is $\lambda = H - (H - 1)X$, so the scaled equation holds only $H$ and $L/B$.",
                    "The scaled pad is always the unit square, with $P = 0$ round it: nothing else enters.",
                ],
                model=r"""The film is $\lambda = H - (H - 1)X$, so the scaled equation holds only $H$ and
                    $L/B$. It is always solved on the unit square, with $P = 0$ round the edge. So $P$, and
                    its mean $W^*$, can depend on nothing else.""",
            )

    def own_number(size: Expr, film: Expr, oil: Expr) -> Expr:
        """By the candidate's formula, for a pad of this shape and mean pressure."""
        return at(group, [B, L, W, h0, eta], [size, aspect * size, p * aspect * size**2, film, oil])

    table = pads.finite_pad_table(aspect)
    rows = list(zip(table.quantities("film_ratio"), table.quantities("load_number"), strict=True))

    with w.part(r"""A pad with {{ aspect= }} must carry a mean pressure $W/(LB) = {{ mean_pressure= }}$,
        with {{ outlet_film= }}, {{ viscosity= }} and {{ speed= }}. {{ loads }} gives $W^*$ for this
        shape."""):
        w.table("loads", table)

        with w.part("""Choose the film ratio in the table that gives the smallest pad. For that pad find the
            height $h_1 - h_0$ of the taper, and the length $B$."""):
            best, _ = max(rows, key=lambda row: float(row[1]))
            w.why(r"From (a), $B = \bar p h_0^2/(\eta U W^*)$, so the smallest pad has the largest $W^*$.")
            H = w.step("film_ratio", "H", best.magnitude)
            w.answer(H, marks=1, tolerance=0)
            taper = w.step("taper_height", "h_1 - h_0", (H - 1) * h0, "um")
            w.answer(taper, marks=1, caption="Height of the taper")
            w.mistake("That is the inlet film $h_1$. Take $h_0$ from it.", H * h0)
            W_star = w.lookup("w_star", table, find="load_number", where="film_ratio", equals=H)
            w.why(r"Put $W = \bar p LB$ into (a)(ii):")
            length = w.step("breadth", "B", p * h0**2 / (eta * U * W_star), "mm")
            w.answer(
                length,
                marks=3,
                caption="Length of the pad",
                routes=lambda: [own_length(own_number, W_star, h0, eta)],
            )
            no_leakage = length * W_star / pads.wide_pad_load(best)
            w.mistake("That is for an infinitely wide pad. Side leakage lowers $W^*$.", no_leakage)
            w.mistake(
                "The 6 of the Reynolds equation does not belong in $p_s$ or $W^*$.", length / 6, marks=1.5
            )
            w.prefer(quantity(15, "mm") < length < quantity(150, "mm"), "the pad must be of a practical size")
            optimum, most = pads.best_finite_pad(aspect)
            w.keep("optimum_film_ratio", optimum)
            w.keep("optimum_w_star", most)
            w.note("""The peak is flat. Its true top, $W^* = {{ optimum_w_star }}$ at
                $H = {{ optimum_film_ratio }}$, would make the pad hardly any smaller.""")

        with w.part("""That pad is made. In service the oil runs hot, and its viscosity falls to a fraction
            {{ viscosity_factor= }} of the design value. The load and speed are unchanged. Explain how the
            table can be used to find the new film ratio, although the new outlet film is not known. Find that
            ratio, interpolating linearly. Find the factor by which the outlet film is multiplied, and the new
            outlet film."""):
            w.written(
                "hot_method",
                [
                    "The taper is machined into the pad, so $h_1 - h_0$ stays the same while $H$ changes.",
                    r"The group $G = W^*(H - 1)^2$ is free of $h_0$: it is $W(h_1 - h_0)^2/(\eta ULB^2)$, and"
                    r" varies as $1/\eta$. A sound iteration on $h_0$ or $H$ also earns this mark.",
                ],
                caption="Method",
                model=r"""The taper is machined in, so $h_1 - h_0$ is fixed while $H$ changes. The group
                    $G = W^*(H - 1)^2 = W(h_1 - h_0)^2/(\eta ULB^2)$ is free of the unknown $h_0$, and varies
                    as $1/\eta$. So find the new $G$, and the $H$ in the table that gives it.""",
            )
            w.why("As designed, and then with the hot oil:")
            G = w.step("taper_number", "G", W_star * (H - 1) ** 2)
            new_G = w.step("new_taper_number", "G'", G / k)
            groups = against_ratio(table, lambda ratio: (ratio - 1) ** 2)
            tabled = groups.quantities("G")
            w.require(tabled[0] <= new_G <= tabled[-1], "the new film ratio must lie within the table")
            above = next((row for row in range(1, len(rows)) if tabled[row] >= new_G), len(rows) - 1)
            w.why("Work out $G$ along the table. These two entries lie on either side of $G'$:")
            w.trials(
                {"$H$": "", "$W^*$": "", "$G$": ""}, [(*rows[row], tabled[row]) for row in (above - 1, above)]
            )
            w.why("Interpolate between them.")
            new_H = w.step("new_film_ratio", "H'", groups.interpolate(find="H", where="G", equals=new_G))
            w.answer(
                new_H,
                marks=4,
                tolerance=0.015,
                routes=lambda: own_ratios(own_number, table, H, (length, h0, eta), taper, k),
            )
            w.mistake("The taper is fixed, not the film ratio: as the film thins, $H$ rises.", H)
            inlet_fixed = against_ratio(table, lambda ratio: ratio**2)
            w.mistake(
                "It is $h_1 - h_0$ that is fixed, not $h_1$: use $W^*(H - 1)^2$, not $W^*H^2$.",
                inlet_fixed.interpolate(find="H", where="G", equals=W_star * H**2 / k),
                marks=2,
            )
            new_W = load_number(table, new_H)
            if rows[0][0] <= new_H <= rows[-1][0]:  # a candidate's own H' may lie outside
                w.step("new_w_star", "W^*", new_W, why="For interest, the load number has fallen to")
            w.why("Since $h_0 = (h_1 - h_0)/(H - 1)$:")
            factor = w.step("film_factor", "r", (H - 1) / (new_H - 1))
            w.answer(
                factor,
                marks=1,
                caption="Factor on the outlet film",
                tolerance=0.02,
                routes=lambda: [taper / ((new_H - 1) * h0), sqrt(k * new_W / W_star)],
            )
            w.mistake(r"$h_0 \propto \sqrt{\eta}$ only if $H$ is fixed, as for a tilting pad.", sqrt(k))
            w.mistake(r"The film is not proportional to the viscosity: $W^*$ holds $h_0^2/\eta$.", k)
            new_film = w.step("new_film", "h_0'", factor * h0, "um")
            w.answer(
                new_film,
                marks=1,
                caption="New outlet film",
                tolerance=0.02,
                routes=lambda: [taper / (new_H - 1)],
            )
            w.require(new_film > quantity(3, "um"), "the hot film must clear the roughness")


def load_number(table: Table, ratio: Expr) -> Expr:
    return table.interpolate(find="load_number", where="film_ratio", equals=ratio)


def against_ratio(table: Table, factor: Callable[[Expr], Expr]) -> Table:
    """The group W* × factor(H), worked out along the table."""
    rows = zip(table.quantities("film_ratio"), table.quantities("load_number"), strict=True)
    cells = [(ratio.magnitude, float(load * factor(ratio))) for ratio, load in rows]
    return Table("", "", {"H": Column("H"), "G": Column("G")}, cells)


# The rest follows a candidate's own formula for the load number through part (b). None of it is printed.
LoadNumber = Callable[[Expr, Expr, Expr], Expr]  # of the pad's length, the film and the viscosity


def power_in(scaled: Callable[[int], Expr]) -> Expr:
    """The power of whichever quantity is being multiplied."""
    power = ln(scaled(2) / scaled(1)) / ln(2)
    if not abs(scaled(1) * 3**power / scaled(3) - 1) < 1e-9:
        raise CribwrightError("This load number is not a product of powers.")
    return power


def own_length(own: LoadNumber, W_star: Expr, h0: Expr, eta: Expr) -> Expr:
    trial = quantity(20, "mm")
    return trial * (W_star / own(trial, h0, eta)) ** (1 / power_in(lambda times: own(times * trial, h0, eta)))


def own_ratios(
    own: LoadNumber, table: Table, H: Expr, design: tuple[Expr, Expr, Expr], taper: Expr, k: Expr
) -> list[Expr]:
    """By scaling the group, or by working it out afresh from the candidate's own pad."""
    B, h0, eta = design
    of_film = power_in(lambda times: own(B, times * h0, eta))
    of_oil = power_in(lambda times: own(B, h0, times * eta))
    groups = against_ratio(table, lambda ratio: (ratio - 1) ** of_film)
    targets = [load_number(table, H) * (H - 1) ** of_film * k**of_oil]
    if groups.quantities("G")[0] <= (afresh := own(B, taper, k * eta)) <= groups.quantities("G")[-1]:
        targets.append(afresh)
    return [groups.interpolate(find="H", where="G", equals=target) for target in targets]

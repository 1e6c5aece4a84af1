"""After Cambridge Engineering Tripos 3C3, 2004, question 1."""

from collections.abc import Callable
from fractions import Fraction

from cribwright import CribwrightError, Expr, Working, at, between, number, one_of, problem, quantity
from cribwright.figures.pads import film_element, taper_land_pad, taper_land_pressure
from cribwright.mechanics import pads

FILM_RATIOS = (Fraction(3, 2), 2, Fraction(5, 2), 3, 4)
TAPERS = (Fraction(1, 2), Fraction(3, 5), Fraction(2, 3), Fraction(3, 4), Fraction(4, 5))
NO_LAND = "That is for a plain wedge. The pressure also falls along the land."


@problem("taper-land-pad", title="A taper-land thrust pad", topics=["bearings", "lubrication"])
def working(w: Working) -> None:
    H = w.given("film_ratio", "H", one_of(*FILM_RATIOS), reference=2)
    f = w.given("taper_fraction", "f", one_of(*TAPERS), reference=0.5)
    h0 = w.given("outlet_film", "h_0", between(15, 40, step=5), "um", reference=20)
    B = w.given("breadth", "B", between(30, 100, step=5), "mm", reference=50)
    U = w.given("speed", "U", between(3, 12), "m/s", reference=5)
    eta = w.given("viscosity", r"\eta", between(0.02, 0.08, step=0.01), "Pa s", reference=0.05)
    w.require(H > 1 and 0 < f < 1, "the film must converge, and the pad must have both a taper and a land")
    scale = eta * U * B / h0**2
    w.prefer(quantity(5, "MPa") < scale < quantity(60, "MPa"), "the pressure must suit a white-metal pad")

    w.text(r"""A runner slides at speed $U$ in the $x$ direction beneath a fixed pad, as in {{ pad }}.
        Between them is a film of oil of viscosity $\eta$, thickness $h(x)$ and gauge pressure $p$. At a
        height $z$ above the runner the oil moves at speed $u$. The pad is so wide that no oil leaks from its
        sides.""")
    w.figure("pad", taper_land_pad(H, f), "A taper-land pad. The film is much exaggerated.")

    with w.part():
        with w.part(r"""Sketch the stresses on an element of the oil, and show that
            $\mathrm{d}p/\mathrm{d}x = \eta\,\partial^2 u/\partial z^2$. State your assumptions."""):
            w.sketch("element", film_element(), "The stresses that act along the film on an element of oil.")
            w.written(
                "element_balance",
                [
                    r"The forces balance, so $\mathrm{d}p/\mathrm{d}x = \partial\tau/\partial z$.",
                    r"The oil is Newtonian, with $\tau = \eta\,\partial u/\partial z$ and $\eta$ constant,"
                    " which gives the result.",
                    ("The flow is laminar, and the oil's inertia and weight are negligible.", 0.5),
                    ("The film is thin, so the pressure is uniform through its thickness.", 0.5),
                ],
                sketch=True,
                model=r"""Assume laminar flow with negligible inertia and weight, in a film so thin that $p$
                    does not vary with $z$. The forces on the element ({{ element }}) then balance, so
                    $\mathrm{d}p/\mathrm{d}x = \partial\tau/\partial z$. For a Newtonian oil of constant
                    viscosity $\tau = \eta\,\partial u/\partial z$, which gives the result.""",
            )

        with w.part(r"""Hence find the volume flow $q$ per unit width, where the film thickness is $h$ and the
            pressure gradient is $G = \mathrm{d}p/\mathrm{d}x$."""):
            h, z = w.symbol("h", "um", near=31), w.symbol("z", "um", near=13)
            G = w.symbol("G", "Pa/m", near=float(2 * eta * U / quantity(31, "um") ** 2))
            w.why("Integrate twice. The oil does not slip, so $u = U$ at $z = 0$ and $u = 0$ at $z = h$.")
            u = w.step("velocity", "u", U * (1 - z / h) - G * z * (h - z) / (2 * eta))
            dragged, pushed = U * h / 2, G * h**3 / (12 * eta)
            q = w.integrate("flow", "q", u, z, (0, h), tidy=dragged - pushed)
            w.symbolic(q, in_terms_of=[U, h, G, eta], marks=3, caption="Flow per unit width")
            w.mistake("Only one surface moves, so the mean speed is $U/2$.", U * h - pushed, marks=1.5)
            w.mistake(
                "Oil is pushed down the pressure gradient, so that term is negative.",
                dragged + pushed,
                marks=1.5,
            )

    def own_flow(film: Expr, gradient: float = 0) -> Expr:
        """By the candidate's formula, over U h0. The gradient is in units of eta U / h0^2."""
        return at(q, [h, G], [film * h0, gradient * eta * U / h0**2]) / (U * h0)

    with w.part("""The pad has length $B$. Its film tapers from $Hh_0$ to $h_0$ over the first $fB$, and is
        then parallel along the *land*. The pressure is zero at both ends. Let $h^*$ be the film thickness at
        which the pressure gradient is zero."""):
        with w.part("Sketch the pressure along the pad, and give reasons for its shape."):
            w.sketch("pressure", taper_land_pressure(H, f), "The pressure along the pad.")
            w.written(
                "pressure_shape",
                [
                    ("It rises from zero in the converging film, and is zero again at the outlet.", 0.5),
                    "It peaks within the taper, where $h = h^*$, and not at the junction with the land.",
                    ("On the land $h$ and $q$ are constant, so it falls along a straight line.", 0.5),
                ],
                sketch=True,
                model="""The pressure rises from zero as the film converges ({{ pressure }}). Along the land
                    $h$ and $q$ are constant, so it falls in a straight line to zero at the outlet. The
                    gradient is continuous at the junction, so the peak lies before it, where $h = h^*$.""",
            )

        with w.part(r"""Find $\lambda^* = h^*/h_0$ in terms of $H$ and $f$, and evaluate it for a pad with
            {{ film_ratio= }} and {{ taper_fraction= }}."""):
            w.note(r"""The flow is the same at every section, and by (a) it is $Uh^*/2$ where $G = 0$. So
                $\mathrm{d}p/\mathrm{d}x = 6\eta U(h - h^*)/h^3$. With $X = x/B$, $\lambda = h/h_0$ and
                $P = ph_0^2/(\eta UB)$, this is
                $\mathrm{d}P/\mathrm{d}X = 6(\lambda - \lambda^*)/\lambda^3$.""")
            lam, star = w.symbol(r"\lambda", near=1.4), w.symbol(r"\lambda^*", near=1.1)
            gradient = 6 * f * (star - lam) / ((H - 1) * lam**3)
            neat = 6 * f / H * (1 - star * (H + 1) / (2 * H))
            w.why(r"In the taper $\mathrm{d}X = -f\,\mathrm{d}\lambda/(H - 1)$. So at the junction:")
            rise = w.integrate("rise_in_taper", "P_j", gradient, lam, (H, 1), tidy=neat)
            w.why(r"On the land $\lambda = 1$, and this pressure must fall to zero in a length $1 - f$:")
            junction = w.equation(rise, 6 * (star - 1) * (1 - f))
            neat = 2 * H * (f + (1 - f) * H) / (f * (H + 1) + 2 * (1 - f) * H**2)
            ratio = w.solve("h_star_ratio", star, junction, tidy=neat)
            caption, wedge = "Film at the peak", 2 * H / (H + 1)
            w.symbolic(
                ratio, in_terms_of=[H, f], marks=5, caption=caption, routes=lambda: unmoved(own_flow, ratio)
            )
            w.mistake(NO_LAND, wedge)
            w.mistake(
                r"$h$ falls as $x$ rises, so $\mathrm{d}x$ and $\mathrm{d}h$ have opposite signs.",
                2 * H * ((1 - f) * H - f) / (2 * (1 - f) * H**2 - f * (H + 1)),
                marks=2.5,
            )
            w.answer(ratio, marks=1, caption=caption)
            w.mistake(NO_LAND, wedge)
            w.mistake("The pressure falls along the land, so $h^*$ is more than $h_0$.", number(1))

        with w.part(r"""For that pad find the flow coefficient $q/(Uh_0)$, and the position $x/B$ of the peak
            pressure, measured from the inlet."""):
            w.why("Where $G = 0$, $q = Uh^*/2$.")
            coefficient = w.step("flow_coefficient", "q/(Uh_0)", ratio / 2)
            w.answer(coefficient, marks=1, routes=lambda: [own_flow(ratio)])
            w.mistake("Only one surface moves, so the mean speed is $U/2$.", ratio)
            w.why(r"The peak is where the taper has $\lambda = \lambda^*$.")
            position = w.step("peak_position", "x/B", f * (H - ratio) / (H - 1))
            w.prefer(abs(position / coefficient - 1) > 0.03, "one number must not pass for both answers")
            w.answer(position, marks=1, caption="Position of the peak")
            w.mistake("The peak is where $h = h^*$, which comes before the junction.", f)

        with w.part("""The same pad has {{ breadth= }} and runs with {{ outlet_film= }}, {{ speed= }} and
            {{ viscosity= }}. Find the flow per unit width and the peak pressure."""):
            flow = w.step("flow_per_width", "q", coefficient * U * h0, "mm^2/s")
            w.answer(flow, marks=1, caption="Flow per unit width", routes=lambda: [own_flow(ratio) * U * h0])
            # the terms nearly cancel, so their rounding counts
            w.why(r"Take the integral in (ii) only as far as $\lambda = \lambda^*$.")
            peak = w.step(
                "peak_pressure_coefficient",
                r"P_{\max}",
                6 * f / (H - 1) * (1 / ratio - 1 / H - ratio / 2 * (1 / ratio**2 - 1 / H**2)),
                tidy=3 * f * (H - ratio) ** 2 / ((H - 1) * H**2 * ratio),
                accuracy=0.025 if H < 2 else 0.01,
            )
            at_junction = 6 * (ratio - 1) * (1 - f)
            pressure = w.step("peak_pressure", r"p_{\max}", peak * eta * U * B / h0**2, "MPa")
            allowed = 0.05 if H < 2 else None
            w.answer(
                pressure, marks=3, tolerance=allowed, routes=lambda: [own_factor(own_flow) * peak * scale]
            )
            w.mistake("That is the pressure at the junction. The peak comes before it.", at_junction * scale)
            load = pads.taper_land_load(H, f)
            w.keep("junction_pressure_coefficient", at_junction)
            w.keep("load_coefficient", load)
            w.keep("load_per_width", load * scale * B, "kN/m")
            w.note(r"""The area under the pressure curve, which is not asked for, is a load per unit width of
                ${{ load_coefficient }}\,\eta UB^2/h_0^2$, or {{ load_per_width }}.""")


# The rest follows a candidate's own formula for the flow through part (b). None of it is printed.
def own_factor(flow: Callable[[Expr, float], Expr]) -> Expr:
    """The factor that the coefficients of the flow put on every pressure."""
    drag = flow(number(1), 0)
    push = drag - flow(number(1), 1)
    if abs(flow(number(2), 3) - (2 * drag - 24 * push)) > 1e-9 * (abs(drag) + abs(push)):
        raise CribwrightError("This flow has other powers of h or G, so the pressure has another shape.")
    return drag / (6 * push)


def unmoved(flow: Callable[[Expr, float], Expr], peak: Expr) -> list[Expr]:
    """Wrong coefficients in the flow do not move the peak, but wrong powers do."""
    own_factor(flow)
    return [peak]

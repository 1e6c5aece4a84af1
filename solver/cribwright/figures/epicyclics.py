"""Epicyclic gear trains, in end view and in half-section."""

from cribwright.figures import Drawing, Point, Sketch, drawing, polar, rotated

__all__ = ["coupled_train", "epicyclic_end_view", "stepped_planet_train"]

# Half-sections are laid out in millimetres on the paper, with the main axis at y = 0.
_FACE = 3.0  # half the width of a gear
_CLEARANCE = 0.3  # between two gears at a mesh, so that they read as separate parts


@drawing
def epicyclic_end_view(sun_teeth: float, planet_teeth: float, planets: float = 3) -> Drawing:
    """The pitch circles of a simple epicyclic, to scale, with its carrier."""
    sun = sun_teeth / (sun_teeth + 2 * planet_teeth)
    planet, centre = (1 - sun) / 2, (0, 0)
    orbit, spacing = sun + planet, 360 / round(planets)
    places = [spacing / 2 + spacing * each for each in range(round(planets))]
    s = Sketch(54, 54)
    s.circle(centre, 1.1, bore=1, fill="hatch")
    s.circle(centre, sun, fill="grey")
    for place in places:
        s.circle(polar(orbit, place), planet, fill="light")
    arm = [polar(0.055 / polar(1, spacing / 2)[1], -spacing / 2)]
    arm += [polar(0.055, angle, (orbit, 0)) for angle in range(-90, 91, 20)]
    s.polygon([point for place in places for point in rotated(arm, place, centre)], fill="white")
    for point in (centre, *(polar(orbit, place) for place in places)):
        s.dot(point)
    for point, words, height in (
        (polar(0.6 * planet, 0, polar(orbit, places[0])), "planet", 0.85),
        (polar(0.75 * sun, 0), r"sun, $\omega_i$", 0.0),
        (polar(orbit - 0.45 * planet, places[-1]), r"carrier, $\omega_c$", -0.45),
        (polar(1.05, -65), r"annulus, $\omega_a$", -1.0),
    ):
        s.line(point, (1.3, height), style="thin")
        s.label((1.3, height), words, "e")
    s.arc(centre, 1.22, 130, 165, heads="end", label="positive sense", style="outline")
    return s


def _gear(s: Sketch, x: float, low: float, high: float, fill: str, bore_at: float | None = None) -> None:
    """A gear seen edge on, between two heights. A planet has a bore, for its pin to pass through."""
    spans = [(low, high)] if bore_at is None else [(low, bore_at - 1), (bore_at + 1, high)]
    for bottom, top in spans:
        s.rectangle((x - _FACE, bottom), (x + _FACE, top), fill=fill)


def _link(s: Sketch, *points: Point) -> None:
    s.line(*points, style="heavy")


@drawing
def stepped_planet_train(a: float, b: float, d: float, e: float) -> Drawing:
    """Sun A drives planet B, and planet D, fixed to B, drives sun E. The arguments are their teeth."""
    pin = 31.0
    scale = pin / (a + b)
    s = Sketch(104, 75)
    s.centre_line((-46, 0), (58, 0))
    for x, sun, planet, names in ((0, a, b, "AB"), (20, e, d, "ED")):
        _gear(s, x, 0, sun * scale, "grey")
        s.label((x + _FACE, (sun * scale + 2) / 2), names[0], "e")
        s.label((x + _FACE, pin + 0.65 * planet * scale), names[1], "e")
    for way in (1, -1):
        first, second = (pin + way * teeth * scale for teeth in (b, d))
        bore, sleeve = pin + way, pin + 3 * way
        s.polygon(
            [
                *[(-_FACE, bore), (-_FACE, first), (_FACE, first), (_FACE, sleeve)],
                *[(20 - _FACE, sleeve), (20 - _FACE, second), (20 + _FACE, second), (20 + _FACE, bore)],
            ],
            fill="light",
        )
    s.rectangle((-44, 0), (-_FACE, 1.8), fill="grey")
    s.rectangle((20 + _FACE, 0), (56, 1.8), fill="grey")
    _link(s, (-30, 4.2), (-11, 4.2), (-11, pin), (26, pin))
    s.label((-44, 1.8), "input\n$\\omega_s$, $T_s$", "n")
    s.label((-22, 4.2), "carrier\n$\\omega_c$, $T_c$", "n")
    s.label((49, 1.8), "output\n$\\omega_o$, $T_o$", "n")
    s.leader((-_FACE, pin + 0.6 * b * scale), "stepped planet", 160, length=7)
    return s


@drawing
def coupled_train(first: float, second: float, third: float) -> Drawing:
    """Three simple epicyclics, each given by its ratio of annulus teeth to sun teeth.

    Sun 1 is braked, carrier 1 drives annulus 2, and annulus 1, carrier 2 and annulus 3 are joined. The input
    drives suns 2 and 3, and carrier 3 is the output.
    """
    ring, rim, drum = 38.0, 41.0, 50.0
    xs = (0, 34, 68)
    pins = [ring * (1 + 1 / ratio) / 2 for ratio in (first, second, third)]
    s = Sketch(138, 70)
    s.centre_line((-36, 0), (102, 0))
    for number, (x, pin) in enumerate(zip(xs, pins, strict=True), 1):
        sun = 2 * pin - ring
        _gear(s, x, 4 if number == 1 else 1.2, sun - _CLEARANCE, "grey")
        _gear(s, x, sun + _CLEARANCE, ring - _CLEARANCE, "light", bore_at=pin)
        _gear(s, x, ring + _CLEARANCE, rim, "grey")
        s.label((x + _FACE, (sun + 4) / 2), f"S{number}", "e")
        s.label((x + _FACE, rim - 1.5), f"A{number}", "e")
        s.label((x + 9, pin), f"C{number}", "s")
    _link(s, (-35, 1.2), (68, 1.2))
    _link(s, (-5, pins[0]), (17, pins[0]), (17, 45), (34, 45), (34, rim))
    _link(s, (0, rim), (0, drum), (68, drum), (68, rim))
    _link(s, (29, pins[1]), (51, pins[1]), (51, drum))
    _link(s, (63, pins[2]), (85, pins[2]), (85, 1.2), (101, 1.2))
    s.dot((51, drum))
    _link(s, (-_FACE, 5), (-14, 5), (-14, 22))
    _link(s, (-18, 22), (-10, 22))
    s.rectangle((-18, 22.6), (-10, 24.6), fill="black")
    s.ground((-8, 24.6), (-20, 24.6))
    s.label((-14, 26.5), "brake", "n")
    s.label((-28, 1.2), r"input, $\omega_i$", "n")
    s.label((96, 1.2), r"output, $\omega_o$", "n")
    s.label((34, drum), r"$\omega_x$", "n")
    return s

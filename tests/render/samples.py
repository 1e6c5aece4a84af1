"""Questions made by hand, with one of every kind of block."""

from dataclasses import dataclass

import pypdfium2

from cribwright.working.model.blocks import Answer, Datum, Figure, Grid, Line, Part, Prose, Question
from cribwright.working.model.keys import Box, Key, Mistake, Point


@dataclass(frozen=True)
class Disc:
    width: float = 70
    height: float = 40

    def svg(self):
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}mm" height="{self.height}mm" '
            'viewBox="0 0 70 40"><circle cx="35" cy="20" r="18" fill="grey"/></svg>'
        )


FORCE = Key(
    Box("force", "numeric", 2, "(a)", "(a).1", "Tooth force", "F", "N"),
    106.4,
    "106.4 N",
    r"106.4\,\mathrm{N}",
    rel_tol=0.015,
    mistakes=(Mistake("The force acts along the line of action, so divide by $\\cos\\phi$.", 100.0, 1),),
)
PRESSURE = Key(
    Box("pressure", "numeric", 3, "(a)", "(a).2", "Peak pressure", "p_0", "MPa"),
    213.4,
    "213.4 MPa",
    r"213.4\,\mathrm{MPa}",
    rel_tol=0.01,
)
RATIO = Key(
    Box("ratio", "symbolic", 2, "(b)(i)", "(b)(i)", "Speed ratio", "G", variables=("alpha", "omega_s")),
    "-0.95/(alpha + 0.05)",
    "-0.95/(alpha + 0.05)",
    r"-\frac{0.95}{\alpha + 0.05}",
)
BEARING = Key(
    Box("bearing", "choice", 1, "(b)(ii)", "(b)(ii)", "Bearing", options=("6209", "6309", "NU 1009")),
    "6309",
    "6309",
)
REASON = Key(
    Box("reason", "written", 2, "(c)", "(c)"),
    "",
    "",
    scheme=(Point("The oil thickens under pressure.", 1), Point("The teeth flatten *elastically*.", 1)),
)
LONG_SUM = (
    r"1.234 \times 10^{-3}",
    *(rf"+ \frac{{{n}.875 \times 4321}}{{\cos 20^{{\circ}}}}" for n in range(1, 9)),
)
HERTZ = Datum("Hertz line contact", "Peak pressure", Line((("p_0",), (r"\sqrt{\frac{P' E^*}{\pi R}}",))))
RADIUS = Datum(
    "Hertz line contact", "Reduced radius", Line(((r"\frac{1}{R}",), (r"\frac{1}{R_1}", r"+ \frac{1}{R_2}")))
)


def solution(number=1):
    def answer(key):
        return Answer(key.box, key.box.label(number), key)

    force = (
        ("F",),
        (r"\frac{T}{r \cos\phi}",),
        (r"\frac{5}{50 \times 10^{-3} \times \cos 20^{\circ}}",),
        (FORCE.latex,),
    )
    catalogue = Grid(
        ("Bearing", "$C$ (kN)"), (("6209", "33.2"), ("6309", "52.7")), "Ratings", f"Table {number}.1"
    )
    blocks = (
        Prose("Two steel spur gears carry a torque of $5\\,\\mathrm{N\\,m}$. They are **identical**."),
        Figure(Disc(), "The pinion", "A disc seen from the side", f"Fig. {number}.1"),
        Part(
            "(a)",
            "Find the force on a tooth and the peak pressure at the pitch point.",
            5,
            (
                Line(force, "The force acts along the line of action.", final=True, name="force"),
                answer(FORCE),
                Line(
                    (("p_0",), ("a", "+ b"), LONG_SUM, (PRESSURE.latex,)),
                    "Add the terms.",
                    final=True,
                    name="pressure",
                ),
                answer(PRESSURE),
            ),
        ),
        Part(
            "(b)",
            "",
            3,
            (
                Part(
                    "(i)",
                    "Find the speed ratio.",
                    2,
                    (Line(((r"\omega_s",), (r"\alpha \omega_c",)), tag="(1)"), answer(RATIO)),
                ),
                Part(
                    "(ii)",
                    "Choose a bearing.",
                    1,
                    (catalogue, Prose("Only the second is strong enough.", solution=True), answer(BEARING)),
                ),
            ),
        ),
        Part("(c)", "Explain why the teeth do not touch.", 2, (answer(REASON),)),
    )
    return Question(number, "Oil film between gear teeth", 10, blocks, (HERTZ, RADIUS))


def page_texts(pdf):
    return [" ".join(page.get_textpage().get_text_bounded().split()) for page in pypdfium2.PdfDocument(pdf)]


def rightmost_ink(pdf):
    """In mm from the left of the page, for the characters of any page."""
    pages = [page.get_textpage() for page in pypdfium2.PdfDocument(pdf)]
    return max(page.get_charbox(i)[2] for page in pages for i in range(page.count_chars())) * 25.4 / 72

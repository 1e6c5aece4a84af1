"""Conventional symbols, drawn on the paper."""

import math

from cribwright.errors import RenderError, nearest_hint
from cribwright.figures._toolkit import paths
from cribwright.figures._toolkit.paths import Bounds, Path, unit
from cribwright.figures._toolkit.svg import SvgBuilder


def ground(svg: SvgBuilder, surface: Path) -> None:
    """A fixed surface, with strokes on its right-hand side."""
    total = paths.length(surface)
    count = max(2, round(total / 1.5))
    feet = (paths.along(surface, total * (step + 0.999) / count) for step in range(count))
    svg.stroke([[foot, foot + way * (-1.5 - 1.8j)] for foot, way in feet])
    svg.stroke([surface], "outline")


def support(svg: SvgBuilder, point: complex, down: complex, rolling: bool) -> None:
    def placed(*points: complex) -> Path:
        return [point + each * down * 1j for each in points]

    base = 3.4 if rolling else 4.4
    svg.region([placed(0, -2.6 - base * 1j, 2.6 - base * 1j)], "outline", "white")
    if rolling:
        for centre in placed(-1.5 - 4.2j, 1.5 - 4.2j):
            svg.disc(centre, 0.75, "white")
        base += 1.6
    ground(svg, placed(-4.2 - base * 1j, 4.2 - base * 1j))
    svg.disc(point, 0.7, "white")


def spring(svg: SvgBuilder, start: complex, end: complex, coils: int, width: float) -> None:
    way, lead = unit(end - start), min(3.0, 0.15 * abs(end - start))
    first, last = start + way * lead, end - way * lead
    corners = [
        first + (last - first) * (step + 0.5) / (2 * coils) + way * 0.5j * width * (-1) ** step
        for step in range(2 * coils)
    ]
    svg.stroke([[start, first, *corners, last, end]], "outline")


def distributed_load(svg: SvgBuilder, start: complex, end: complex, rises: tuple[complex, complex]) -> Path:
    """Arrows that end on a line. Gives the line that joins their tails."""
    count = max(2, round(abs(end - start) / 4))
    for step in range(count + 1):
        foot, rise = (a + (b - a) * step / count for a, b in ((start, end), rises))
        if abs(rise) > 1.5:
            svg.arrow([foot + rise, foot])
    tails = [start + rises[0], end + rises[1]]
    svg.stroke([tails])
    return tails


def bearing(
    svg: SvgBuilder, centre: complex, width: float, depth: float, outwards: complex, kind: str
) -> None:
    """One side of a rolling bearing in section: two hatched rings and the element between them."""
    if kind not in (kinds := ("ball", "roller", "located-roller")):
        raise RenderError(f"'{kind}' is not a kind of bearing. {nearest_hint(kind, kinds)}")

    def placed(points: Path) -> list[Path]:
        return [[centre + point * outwards / 1j for point in points]]

    x, y = width / 2, depth / 2
    radius = min(0.29 * depth, 0.36 * width)
    shoulder = 0.55 * radius
    svg.region(placed(Bounds(-x, -y, x, y).corners()), "outline", "white")
    svg.region(placed(Bounds(-x, shoulder, x, y).corners()), "outline", "hatch")
    # A plain roller bearing has no lips on its inner ring, so the shaft can slide through it.
    svg.region(
        placed(Bounds(-x, -y, x, -radius if kind == "roller" else -shoulder).corners()), "outline", "hatch"
    )
    roller = Bounds(-0.6 * x, -radius, 0.6 * x, radius).corners()
    svg.region(placed(paths.arc(0, radius, 0, 360)[:-1] if kind == "ball" else roller), "outline", "white")


def shaft_break(svg: SvgBuilder, start: complex, end: complex) -> None:
    """The S-shaped end of a round bar, with its hatched loop."""

    def wave(first: float, last: float, hand: int) -> Path:
        steps = (first + (last - first) * step / 12 for step in range(13))
        return [start + (end - start) * complex(t, 0.11 * hand * math.sin(2 * math.pi * t)) for t in steps]

    svg.region([wave(0, 0.5, 1) + wave(0.5, 0, -1)], "outline", "hatch")
    svg.stroke([wave(0.5, 1, 1)], "outline")


def break_line(svg: SvgBuilder, start: complex, end: complex) -> None:
    way, middle = unit(end - start), (start + end) / 2
    kink = [middle + way * point for point in (-1.2, -0.5 + 1.5j, 0.5 - 1.5j, 1.2)]
    svg.stroke([[start - way, *kink, end + way]])

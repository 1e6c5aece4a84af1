"""Dimension lines, drawn on the paper."""

from collections.abc import Iterator
from itertools import chain

from cribwright.figures._text.lettering import Lettering
from cribwright.figures._toolkit import paths
from cribwright.figures._toolkit.paths import Path, heading, unit
from cribwright.figures._toolkit.placing import Spot, beside, clear_of, touching
from cribwright.figures._toolkit.svg import HEAD, SvgBuilder

_TAIL = HEAD + 2  # the length of an arrow that stands outside a small dimension


def _measure(svg: SvgBuilder, line: Path, leaving: complex, arriving: complex) -> float:
    """Draw the arrows, outside if there is no room between. Gives how far they stand out."""
    if paths.length(line) > 2 * HEAD + 1.2:
        svg.arrow(line, heads="both")
        return 0.0
    svg.stroke([line])
    svg.arrow([line[0] - leaving * _TAIL, line[0]])
    svg.arrow([line[-1] + arriving * _TAIL, line[-1]])
    return _TAIL


def linear(svg: SvgBuilder, start: complex, end: complex, words: Lettering, offset: float, axis: str) -> None:
    way = {"x": 1 + 0j, "y": -1j}.get(axis) or unit(end - start)
    ends = sorted((start / way, end / way), key=lambda point: point.real)
    hand = 1 if offset >= 0 else -1
    level = hand * max(hand * point.imag for point in ends) + offset
    line = [complex(point.real, level) * way for point in ends]
    for point, foot in zip(ends, line, strict=True):
        if abs(foot - point * way) > 1:
            outwards = unit(foot - point * way)
            svg.stroke([[point * way + 0.8 * outwards, foot + 1.3 * outwards]])
    tail = _measure(svg, line, way, way)
    beyond = [touching(words, line[1], way, tail + 1), touching(words, line[0], -way, tail + 1)]
    middle = [clear_of(words, sum(line) / 2, way * 1j * side, 0.9) for side in (hand, -hand)]
    along = beside(words, line, 0.5, 0.9, hand)
    raised = clear_of(words, sum(line) / 2, way * 1j * hand, 2)
    svg.label(chain(middle[:1], [raised], beyond, along) if tail else chain(middle, [raised], along, beyond))


def radial(
    svg: SvgBuilder, centre: complex, radius: float, angle: float, words: Lettering, outside: bool
) -> None:
    way = heading(angle)
    rim = centre + way * radius
    if outside or radius < 2.5 * HEAD:
        svg.arrow([rim + way * 6, rim])
        svg.label(chain([touching(words, rim, way, 6.8)], beside(words, [rim, rim + way * 6], 0.9, 0.9, 1)))
    else:
        svg.arrow([centre, rim])
        svg.label(beside(words, [centre, rim], 0.55, 0.9, 1 if way.real >= 0 else -1))


def angular(
    svg: SvgBuilder, vertex: complex, start: float, end: float, words: Lettering, radius: float
) -> None:
    start, end = sorted((start, end))
    line = paths.arc(vertex, radius, start, end)
    leaving, arriving = 1j * heading(start), 1j * heading(end)
    tail = _measure(svg, line, leaving, arriving)

    def spots() -> Iterator[Spot]:
        for fraction in (0.5, 0.3, 0.7):
            way = heading(start + fraction * (end - start))
            yield from (clear_of(words, vertex + way * radius, way, gap) for gap in (0.8, 2.2))
        yield touching(words, line[-1], arriving, tail + 1)
        yield touching(words, line[0], -leaving, tail + 1)
        yield from beside(words, line, 0.5, 0.8, -1)

    svg.label(spots())

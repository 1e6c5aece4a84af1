"""A shaft in two bearings, A and B, under transverse loads.

Each load is a pair: its distance from A in metres, and its force in newtons, positive downwards.
"""

from collections.abc import Sequence

from cribwright.figures import Drawing, Sketch, drawing, shifted

__all__ = ["loaded_shaft", "shaft_free_body"]

_Loads = Sequence[tuple[float, float]]
_LENGTH = 115  # mm on the paper
_RADIUS = 2.5


def _on_paper(span: float, loads: _Loads) -> tuple[Sketch, float]:
    """A sketch of the bare shaft, whose units are mm of paper, and the scale to those from metres."""
    places = [0, span, *(place for place, _ in loads)]
    scale = _LENGTH / (max(places) - min(places))
    s = Sketch(_LENGTH + 12, 200)
    left, right = min(places) * scale - 6, max(places) * scale + 6
    s.rectangle((left, -_RADIUS), (right, _RADIUS), fill="light")
    s.centre_line((left, 0), (right, 0))
    return s, scale


def _push(s: Sketch, x: float, downwards: float, label: str) -> None:
    """An arrow above the shaft, which leaves the space below for dimensions."""
    s.force((x, _RADIUS), -90 if downwards > 0 else 90, label, "n", length=12, pull=downwards <= 0)


@drawing
def loaded_shaft(span: float, loads: _Loads) -> Drawing:
    """The shaft in its bearings, with each load's size and distance from A."""
    s, scale = _on_paper(span, loads)
    for x, name in ((0, "A"), (span * scale, "B")):
        s.rectangle((x - 2.5, _RADIUS), (x + 2.5, _RADIUS + 5), fill="white")
        s.rectangle((x - 2.5, -_RADIUS), (x + 2.5, -_RADIUS - 5), fill="white")
        for side in (1, -1):
            # The plain symbol for a rolling bearing does not say which type it is.
            for way in (1, -1):
                s.line((x - 2.5 * way, side * _RADIUS), (x + 2.5 * way, side * (_RADIUS + 5)), style="thin")
            s.ground((x + 4.5 * side, side * (_RADIUS + 5)), (x - 4.5 * side, side * (_RADIUS + 5)))
        s.label(shifted((x, _RADIUS + 5), up=2.5), name, "n")
    for place, force in loads:
        _push(s, place * scale, force, f"{abs(force) / 1e3:g} kN")
    level = -_RADIUS - 7
    for row, place in enumerate(sorted([span, *(place for place, _ in loads)], key=abs)):
        end = (place * scale, level if place == span else -_RADIUS)
        s.dimension((0, level), end, f"{abs(place) * 1e3:g}", offset=-6 - 6 * row, along="x")
    return s


@drawing
def shaft_free_body(span: float, loads: _Loads) -> Drawing:
    """The loads and the two reactions, each drawn the way that it acts."""
    s, scale = _on_paper(span, loads)
    for number, (place, force) in enumerate(loads, 1):
        _push(s, place * scale, force, f"$F_{number}$" if force > 0 else f"$|F_{number}|$")
    up_at_b = sum(place * force for place, force in loads) / span
    up_at_a = sum(force for _, force in loads) - up_at_b
    for x, name, upwards in ((0, "A", up_at_a), (span * scale, "B", up_at_b)):
        s.force((x, -_RADIUS), 90 if upwards > 0 else -90, f"$R_{name}$", "s", length=12, pull=upwards <= 0)
        s.label((x, _RADIUS), name, "n")
    return s

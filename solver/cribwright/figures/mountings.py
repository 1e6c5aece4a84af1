"""Ways to mount a shaft in rolling bearings, in section. Lengths are close to millimetres on the paper."""

from collections.abc import Sequence

from cribwright.figures import Drawing, Sketch, drawing

__all__ = ["doubly_located_shaft", "singly_located_shaft"]

# Radii of the shaft's seats and shoulders, and of the housing's shoulders, seats and outside.
_SEAT, _SHOULDER, _LIP, _BORE, _OUTSIDE = 6, 8, 14, 16, 22
_END, _OVERHANG = 48, 62
_Steps = Sequence[tuple[float, float]]


def _assembly(housing: _Steps, collars: _Steps, shoulders: tuple[float, float]) -> Sketch:
    """`housing` gives each axial position where its bore changes, and the new radius."""
    s = Sketch(124, 46)
    bore = [(-_END + 3.0, housing[0][1])]
    for x, radius in housing[1:]:
        bore += [(x, bore[-1][1]), (x, radius)]
    bore += [(_END - 3, bore[-1][1]), (_END - 3, _OUTSIDE), (-_END + 3, _OUTSIDE)]
    left, right = shoulders
    shaft = [(-_OVERHANG, _SEAT), (left, _SEAT), (left, _SHOULDER), (right, _SHOULDER), (right, _SEAT)]
    shaft.append((_OVERHANG, _SEAT))
    cap = [(_END, _OUTSIDE), (_END, 10), (_END - 3, 10), (_END - 3, _LIP), (_END - 6, _LIP)]
    cap += [(_END - 6, _BORE), (_END - 3, _BORE), (_END - 3, _OUTSIDE)]
    for up in (1, -1):
        s.polygon([(x, up * y) for x, y in bore], fill="back-hatch")
        s.line(*((x, up * y) for x, y in shaft))
        for hand in (1, -1):
            s.polygon([(hand * x, up * y) for x, y in cap], fill="grey")
        for start, end in collars:
            s.rectangle((start, up * _SEAT), (end, up * _SHOULDER), fill="dark")
    for x in shoulders:
        s.line((x, -_SEAT), (x, _SEAT))
    for x in (-_OVERHANG, _OVERHANG):
        s.shaft_break((x, -_SEAT), (x, _SEAT))
    s.centre_line((-_OVERHANG, 0), (_OVERHANG, 0))
    return s


@drawing
def doubly_located_shaft() -> Drawing:
    """A shaft that both of its ball bearings locate axially."""
    s = _assembly([(-45, _BORE), (-33, _LIP), (33, _BORE)], [(-46, -42), (42, 46)], (-33, 33))
    for x in (-37.5, 37.5):
        s.bearing((x, 0), 2 * _SEAT, 2 * _BORE, 9)
    s.leader((0, _OUTSIDE), "housing", 60, length=5)
    s.leader((_END - 1.5, _OUTSIDE), "end cap", 60, length=5)
    s.leader((45.5, -_SHOULDER), "nut", -20, length=8)
    s.label((0, 3.5), "shaft", "c")
    return s


@drawing
def singly_located_shaft() -> Drawing:
    """A shaft in two roller bearings, located by a ball bearing that has radial clearance."""
    housing = [(-45, _BORE), (-33, _LIP), (21, _BORE + 1.5), (30, _BORE)]
    s = _assembly(housing, [(-46, -42), (30, 33), (42, 46)], (-33, 21))
    for up in (1, -1):
        s.rectangle((30, up * _LIP), (33, up * _BORE), fill="dark")
    for x in (-37.5, 37.5):
        s.bearing((x, 0), 2 * _SEAT, 2 * _BORE, 9, kind="roller")
        s.leader((x, -_BORE), "roller bearing:\nradial load only", -90, length=9)
    s.bearing((25.5, 0), 2 * _SEAT, 2 * _BORE, 9)
    s.leader((21, 11), "ball bearing: thrust only", 180, length=6)
    s.leader((25.5, _BORE + 0.75), "radial clearance", 70, length=8)
    s.leader((-41, _SHOULDER), "no lips: rollers can slide", 75, length=17)
    return s

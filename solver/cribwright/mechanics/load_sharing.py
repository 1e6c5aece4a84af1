"""How the rollers of a bearing with no clearance share a radial load that passes through one of them."""

import math
from functools import lru_cache

from cribwright.errors import ProblemError
from cribwright.mechanics import hertz
from cribwright.mechanics._arguments import in_si
from cribwright.working.expr.functions import cos, number
from cribwright.working.expr.nodes import Expr, quantity

__all__ = ["cosine_sum", "loaded_places", "roller_forces"]

_PASSES = 12  # each gains more than a figure, since the stiffness depends on the load only by a logarithm


@in_si(rollers="")
def loaded_places(rollers: float) -> range:
    """The rollers that carry load, counted in pitches either way from the one on the load line."""
    if rollers < 3 or rollers != round(rollers):
        raise ProblemError(f"A bearing needs a whole number of rollers, three or more, not {rollers:g}.")
    each_side = (round(rollers) - 1) // 4
    return range(-each_side, each_side + 1)


def cosine_sum(rollers: Expr, pitch: Expr, power: int) -> Expr:
    """The sum of a power of cos θ over the loaded rollers, term by term. `pitch` is the angle between two."""
    total = number(1)
    for place in range(1, loaded_places(rollers).stop):
        cosine = cos(place * pitch if place > 1 else pitch)
        total += 2 * (cosine**power if power > 1 else cosine)
    return total


@in_si(rollers="", load="N", radius="m", inner_radius="m", length="m", modulus="Pa")
@lru_cache(maxsize=256)
def roller_forces(
    rollers: float, load: float, *, radius: float, inner_radius: float, length: float, modulus: float
) -> tuple[float, ...]:
    """The force on each roller from the load line round to the last that is loaded, all in SI.

    Each is squeezed by δ cos θ, which is the sum of the approaches of two cylinders at its two tracks.
    The rollers and rings are of one material. `radius` is a roller's, and `modulus` is the contact modulus.
    """
    # A half-width goes with the root of the force, so each is found once, for one newton.
    unit_load, roller = quantity(1 / length, "N/m"), quantity(radius, "m")
    spans = []
    for track in (inner_radius, -inner_radius - 2 * radius):
        reduced = hertz.reduced_radius(roller, quantity(track, "m"))
        half_width = float(hertz.line_half_width(unit_load, reduced, quantity(modulus, "Pa")))
        spans += [4 * radius / half_width, 4 * abs(track) / half_width]

    def compliance(force: float) -> float:
        return sum(math.log(span / math.sqrt(force)) - 0.5 for span in spans)

    places = loaded_places(rollers)
    forces = cosines = [math.cos(2 * math.pi * place / rollers) for place in places]
    for _ in range(_PASSES):
        shares = [cosine / compliance(force) for cosine, force in zip(cosines, forces, strict=True)]
        carried = sum(share * cosine for share, cosine in zip(shares, cosines, strict=True))
        forces = [load * share / carried for share in shares]
    return tuple(forces[places.index(0) :])

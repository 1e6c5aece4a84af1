import math
from itertools import pairwise

import pytest
from tests.figures.reading import size

from cribwright.figures.gears import gear_mesh, involute_outline, pitch_point_cylinders


@pytest.mark.parametrize("teeth", [18, 45, 120])
def test_flanks_cut_the_line_of_action_at_the_pitch_point_and_a_base_pitch_apart(teeth):
    phi = math.radians(20)
    outline = involute_outline(teeth, phi, centre=(-teeth / 2, 0), tooth_at=-90 / teeth, either_side=1)
    # Distances along and across the line of action, from the pitch point.
    turned = [
        (x * math.sin(phi) + y * math.cos(phi), x * math.cos(phi) - y * math.sin(phi)) for x, y in outline
    ]
    cuts = [u0 + (u1 - u0) * v0 / (v0 - v1) for (u0, v0), (u1, v1) in pairwise(turned) if v0 > 0 >= v1]
    base_pitch = math.pi * math.cos(phi)
    to_tip = math.sqrt((teeth / 2 + 1) ** 2 - (teeth / 2 * math.cos(phi)) ** 2) - teeth / 2 * math.sin(phi)
    cuts = [cut for cut in cuts if -teeth / 2 * math.sin(phi) < cut < to_tip - 0.01]
    assert len(cuts) == 2
    assert cuts == pytest.approx([round(cut / base_pitch) * base_pitch for cut in cuts], abs=0.01)
    assert min(map(abs, cuts)) < 0.01


def test_teeth_reach_from_the_root_circle_to_the_tip_circle():
    radii = [math.hypot(*point) for point in involute_outline(20, module=5)]
    assert (min(radii), max(radii)) == pytest.approx((43.75, 55))


@pytest.mark.parametrize("figure", [gear_mesh, pitch_point_cylinders])
@pytest.mark.parametrize("degrees", [20, 25])
def test_labels_are_clear_at_every_ratio(figure, degrees):
    for pinion in (18, 29, 120):
        for step in range(13):
            picture = figure(pinion, round(pinion * (1 + step / 4)), math.radians(degrees))
            assert picture.faults() == [], (pinion, step)
            assert size(picture)[0] <= 150

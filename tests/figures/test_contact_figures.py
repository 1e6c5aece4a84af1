import math

import pytest

from cribwright.figures import contacts, mountings, rollers, toroidal

SWEEPS = [
    (toroidal.toroidal_section, [(math.radians(angle),) for angle in range(45, 71, 5)]),
    (toroidal.spin_vectors, [(math.radians(angle),) for angle in range(45, 71, 5)]),
    (toroidal.spin_chart, [()]),
    (contacts.rail_sections, [(0.2,), (0.5,), (2,), (5,)]),
    (contacts.surface_stresses, [({"Steel": 0.3, "Titanium alloy": 0.34},)]),
    (mountings.doubly_located_shaft, [()]),
    (mountings.singly_located_shaft, [()]),
    (rollers.roller_bearing, [(10, 0.4), (15, 0.2), (20, 0.13)]),
    (rollers.roller_loads, [(count,) for count in range(6, 21)]),
    (rollers.full_bearing, [(count,) for count in range(6, 17, 2)]),
    (rollers.touching_rollers, [(count,) for count in range(6, 17, 2)]),
    (rollers.roller_springs, [(6,), (16,)]),
]


@pytest.mark.parametrize(("figure", "sweep"), SWEEPS)
def test_labels_stay_clear_over_the_range(figure, sweep):
    assert [(arguments, fault) for arguments in sweep for fault in figure(*arguments).faults()] == []

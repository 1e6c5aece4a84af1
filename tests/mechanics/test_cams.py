import math

import pytest

from cribwright import quantity
from cribwright.mechanics.cams import HarmonicCam, polar_curvature

CAM = HarmonicCam(base_radius=0.02, roller_radius=0.01, lift=0.01, rise_angle=math.pi / 2)


def curvature(*lengths):
    return float(polar_curvature(*(quantity(length, "m") for length in lengths)))


def test_a_circle_through_the_pole_and_a_straight_line_have_their_own_curvatures():
    cos, sin = math.cos(0.4), math.sin(0.4)
    assert curvature(6 * cos, -6 * sin, -6 * cos) == pytest.approx(1 / 3)
    assert curvature(1 / cos, sin / cos**2, (1 + sin**2) / cos**3) == pytest.approx(0, abs=1e-12)


def test_the_follower_rises_dwells_returns_and_dwells():
    lifts = [CAM.displacement(math.radians(angle)) for angle in (0, 30, 90, 135, 180, 210, 270, 315, 390)]
    assert lifts == pytest.approx([0, 0.0025, 0.01, 0.01, 0.01, 0.0075, 0, 0, 0.0025])


def test_the_pressure_angle_is_reversed_on_the_return():
    assert CAM.pressure_angle(math.radians(45)) == pytest.approx(math.atan(10 / 35))
    assert CAM.pressure_angle(math.radians(225)) == pytest.approx(-math.atan(10 / 35))


def test_the_extremes_have_their_closed_forms():
    assert CAM.greatest_pressure_angle() == pytest.approx(math.atan(10 / math.sqrt(30 * 40)), rel=1e-4)
    assert CAM.sharpest_curvature() == pytest.approx((0.04 + 0.02) / 0.04**2)


def test_the_pressure_jumps_as_the_rise_begins_and_peaks_a_little_later():
    pressures = [pressure / 1e6 for _, pressure in CAM.pressures(150, 0.2, 120, 0.01, 115e9)]
    assert [pressures[0], pressures[1], max(pressures)] == pytest.approx([256.69, 294.08, 294.57], rel=5e-5)
    assert pressures[-1] == pytest.approx(math.sqrt(12000 * 115e9 / (math.pi * 0.0075)) / 1e6)

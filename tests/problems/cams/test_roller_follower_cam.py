import numpy as np
import pytest

from cribwright import CribwrightError, draw, load_problem, reference

PROBLEM = load_problem("roller-follower-cam")


def traced(given):
    """Trace the cam's own surface through the rise, and measure it by finite differences."""
    rb, rf = given["base_radius"], given["roller_radius"]
    step = given["rise_angle"] / 2000
    theta = np.arange(-3, 2004) * step
    lift = given["lift"] * np.sin(np.pi * theta / (2 * given["rise_angle"])) ** 2
    centre = (rb + rf + lift) * np.exp(1j * theta)
    normal = -1j * np.gradient(centre) / np.abs(np.gradient(centre))
    first = np.gradient(centre - rf * normal)
    curvature = (first.conj() * np.gradient(first)).imag / np.abs(first) ** 3
    acceleration = given["speed"] ** 2 * np.gradient(np.gradient(lift)) / step**2
    slant = np.angle(normal / centre)
    force = (given["spring_force"] + given["mass"] * acceleration) / np.cos(slant)
    assert ((first / np.gradient(centre)).real[3:-3] > 0).all(), "undercut"
    return acceleration[3:-3], force[3:-3], 1 / (1 / rf + curvature[3:-3]), slant[3:-3]


@pytest.mark.parametrize("seed", range(1, 11))
def test_a_variant_agrees_with_its_traced_profile(seed):
    variant = draw(PROBLEM, seed)
    given = variant.inputs
    acceleration, force, radius, slant = traced(given)
    stiffness = given["e_star"] / (np.pi * given["width"])
    flank = np.sqrt(force * stiffness / radius)
    base = np.sqrt(
        given["spring_force"] * stiffness * (1 / given["base_radius"] + 1 / given["roller_radius"])
    )
    expected = {
        "peak_acceleration": acceleration.max(),
        "least_spring_force": -given["mass"] * acceleration.min(),
        "peak_force": force[0],
        "base_pressure": base,
        "rise_start_reduced_radius": radius[0],
        "rise_start_pressure": flank[0],
        "peak_pressure": max(base, flank.max()),
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected, rel=1e-4)
    assert force.min() > 0
    assert np.degrees(np.abs(slant)).max() <= 30
    assert variant.marks == 20


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"spring_force": "80"}, "stay on the cam"),
        ({"rise_angle": "30"}, "undercut"),
        ({"lift": "30"}, "pressure angle"),
    ],
)
def test_an_unworkable_cam_is_refused(settings, reason):
    with pytest.raises(CribwrightError, match=reason):
        reference(PROBLEM, settings=settings)

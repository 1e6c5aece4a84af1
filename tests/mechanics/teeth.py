"""Spur-gear geometry, in modules, by coordinates and brute force: a check on the closed forms."""

import math

import numpy as np


def contact_limits(pinion, wheel, phi):
    """Where the tip circles cut the line of action, and its whole length, from the pinion's base circle."""
    along = np.array([math.sin(phi), math.cos(phi)])
    centres = np.array([-pinion / 2, 0]), np.array([wheel / 2, 0])
    cuts = [
        sorted(np.roots([1, -2 * along @ centre, centre @ centre - (teeth / 2 + 1) ** 2]))
        for teeth, centre in zip((pinion, wheel), centres, strict=True)
    ]
    origin = along @ centres[0]
    return cuts[1][0] - origin, cuts[0][1] - origin, along @ centres[1] - origin


def hobbed_geometry_factor(teeth, mate, phi):
    """J, from the fillet that a rolling cutter leaves, sampled point by point."""
    r, tip, depth = teeth / 2, 0.25, 1.0
    offset = math.pi / 4 + depth * math.tan(phi) + tip / math.cos(phi)
    turns = np.linspace(offset, offset + depth / math.tan(phi), 4000) / r
    centre = (offset - r * turns + 1j * (r - depth)) * np.exp(-1j * turns)
    heading = np.gradient(centre)
    fillet = centre + 1j * tip * heading / abs(heading)

    base = r * math.cos(phi)
    roll = (contact_limits(teeth, mate, phi)[0] + math.pi * math.cos(phi)) / base
    half = math.pi / (2 * teeth) + math.tan(phi) - phi - (roll - math.atan(roll))
    radius, slope = base * math.hypot(1, roll), math.atan(roll) - half
    apex = radius * (math.cos(half) - math.sin(half) * math.tan(slope))

    point = fillet[np.argmax((apex - fillet.imag) / fillet.real**2)]
    s, h = 2 * point.real, apex - point.imag
    stress = (6 * h * math.cos(slope) / s**2 - math.sin(slope) / s) / math.cos(phi)
    least_radius = tip + depth**2 / (r + depth)
    notch = (s / least_radius) ** (0.324 - 0.492 * phi) * (s / h) ** (0.261 + 0.545 * phi)
    return 1 / (stress * (0.331 - 0.436 * phi + notch))

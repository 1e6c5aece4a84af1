import math

import pytest

from cribwright import draw, load_problem, reference
from cribwright.variants.rerun import rework

PROBLEM = load_problem("flywheel-hybrid")


def disc(given, stress, density):
    """The energy, mass and volume of a disc 0.4 m across that is just thick enough."""
    fast = math.sqrt(stress / (given["stress_factor"] * density)) / 0.2
    inertia = given["mass"] * given["speed"] ** 2 / (fast**2 - (fast / given["speed_ratio"]) ** 2)
    volume = inertia / (density * math.pi * 0.2**4 / 2) * math.pi * 0.2**2
    return inertia * fast**2 / 2, density * volume, volume


def test_variants_agree_with_a_disc_of_a_chosen_size():
    verdicts = set()
    for seed in range(1, 13):
        variant = draw(PROBLEM, seed)
        given = variant.inputs
        m, V, T, C = (given[name] for name in ("mass", "speed", "duration", "resistance"))
        work = m * V**2 / 2 + C * V * T / 2
        energy, mass, volume = disc(given, given["stress"], given["density"])
        _, rival_mass, rival_volume = disc(given, given["rival_stress"], given["rival_density"])
        expected = {
            "force": work / (V * T / 2),
            "peak_power": 2 * work / T,
            "energy": work,
            "stored_energy": energy,
            "stored_coefficient": energy / (m * V**2),
            "specific_energy": energy / mass,
            "specific_energy_coefficient": energy / (volume * given["stress"]),
            "flywheel_mass": mass,
            "flywheel_volume": volume,
            "lighter": "yes" if rival_mass < mass else "no",
            "smaller": "yes" if rival_volume < volume else "no",
        }
        assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
        assert given["speed_ratio"] > 1
        assert V / T <= 3
        assert variant.marks == 20
        verdicts |= {(name, expected[name]) for name in ("lighter", "smaller")}
    assert len(verdicts) == 4


def test_wrong_results_are_followed_through():
    overrides = {"force": 2250, "stored_energy": 200, "specific_energy": 50}
    expected = rework(PROBLEM, reference(PROBLEM).inputs, overrides).expected
    assert expected["energy"][0] == pytest.approx(2.25 * 75)
    assert expected["flywheel_mass"][0] == pytest.approx(4)

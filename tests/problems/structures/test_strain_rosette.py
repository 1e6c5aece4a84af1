import numpy as np
import pytest

from cribwright import draw, load_problem


@pytest.mark.parametrize("seed", range(5))
def test_the_principal_stresses_give_the_gauges_their_readings(seed):
    variant = draw(load_problem("strain-rosette"), seed)
    E, nu = variant.inputs["modulus"], variant.inputs["poisson"]
    low, high = variant.values["principal_stresses"]
    turn = np.radians([0, 45, 90]) - variant.values["angle"]
    readings = ((high - nu * low) * np.cos(turn) ** 2 + (low - nu * high) * np.sin(turn) ** 2) / E
    assert readings == pytest.approx([variant.inputs[f"strain_{gauge}"] for gauge in "abc"], abs=1e-12)
    assert variant.values["equivalent_stress"] == pytest.approx(np.ptp([low, 0, high]))

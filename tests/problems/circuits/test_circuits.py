import numpy as np
import pytest

from cribwright import draw, load_problem, reference


def test_the_network_agrees_with_its_state_equations():
    verdicts = set()
    for seed in range(10):
        variant = draw(load_problem("ac-network"), seed)
        V, f, R, L, C = map(
            variant.inputs.get, ("supply", "frequency", "resistance", "inductance", "capacitance")
        )
        rates = np.array([[0, -1 / L], [1 / C, -1 / (R * C)]])
        current, voltage = np.linalg.solve(2j * np.pi * f * np.eye(2) - rates, [V / L, 0])
        expected = {
            "pair": voltage / current,
            "impedance": V / current,
            "current": current,
            "power": abs(voltage) ** 2 / R,
            "leads": "yes" if current.imag > 0 else "no",
        }
        assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
        verdicts.add(expected["leads"])
    assert verdicts == {"yes", "no"}


def test_the_amplifier_agrees_with_values_worked_by_hand():
    # The gains are -4.7 and -47/22, so the second input adds 1.0682 V to the output.
    values = reference(load_problem("summing-amplifier")).values
    assert values["output"] == pytest.approx(-5.64 + 1.0682, rel=1e-4)
    assert values["linear_range"] == pytest.approx((-10.9318 / 4.7, 13.0682 / 4.7), rel=1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_the_amplifiers_output_reaches_a_limit_at_each_end_of_the_range(seed):
    variant = draw(load_problem("summing-amplifier"), seed)
    R1, R2, Rf, v2 = map(
        variant.inputs.get, ("first_resistor", "second_resistor", "feedback", "second_input")
    )

    def output(v1, gain=1e9):
        node = (v1 / R1 + v2 / R2) / (1 / R1 + 1 / R2 + (1 + gain) / Rf)
        return -gain * node

    limit = variant.inputs["limit"]
    assert variant.values["output"] == pytest.approx(output(variant.inputs["first_input"]))
    assert [output(v1) for v1 in variant.values["linear_range"]] == pytest.approx([limit, -limit])

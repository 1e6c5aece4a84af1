"""The short problems from other subjects, against values worked by hand."""

import pytest

from cribwright import load_problem, reference

BY_HAND = {
    "beam-bending": {"reaction": 9e3, "moment": 9e3, "stress": 108e6},
    "rc-charging": {"time_constant": 0.1, "voltage": 9.3224, "delay": 0.10986, "corner_frequency": 1.5915},
    "wall-heat-loss": {"heat_flux": 26.799, "surface_temperature": 289.80},
    "pipe-flow": {"reynolds_number": 50930, "pressure_drop": 69838},
}


@pytest.mark.parametrize("id", BY_HAND)
def test_reference_answers(id):
    values = reference(load_problem(id)).values
    assert {name: values[name] for name in BY_HAND[id]} == pytest.approx(BY_HAND[id], rel=1e-4)


def test_laminar_pipe_flow_obeys_poiseuille():
    values = reference(load_problem("pipe-flow"), settings={"viscosity": "80"}).values
    assert values["pressure_drop"] == pytest.approx(128 * 0.08 * 40 * 1e-3 / (3.14159265 * 0.025**4))


def test_a_variant_displays_itself_in_jupyter():
    shown = reference(load_problem("beam-bending"))._repr_markdown_()
    assert "data:image/svg+xml;base64," in shown
    assert r"&= 108\,\mathrm{MPa}\end{aligned}$$" in shown

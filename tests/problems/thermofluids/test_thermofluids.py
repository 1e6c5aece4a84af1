import math

import pytest
from scipy.special import wrightomega

from cribwright import draw, load_problem, reference

# Pressure, temperature and turbine efficiency; then the answers from IAPWS-IF97 itself, with no table.
CYCLES = [
    ((4.5, 480, 0.85), (3393.9e3, 0.8430, 1007.7e3, 0.3137)),
    ((3.4, 430, 0.8), (3293.7e3, 0.8412, 871.7e3, 0.2802)),
    ((4.0, 410, 0.9), (3237.9e3, 0.8209, 974.2e3, 0.3189)),
]


@pytest.mark.parametrize(("inputs", "answers"), CYCLES)
def test_the_steam_cycle_agrees_with_the_formulation_behind_its_table(inputs, answers):
    settings = dict(zip(("boiler", "inlet", "turbine"), inputs, strict=True))
    values = reference(load_problem("rankine-cycle"), settings=settings).values
    found = [values[name] for name in ("enthalpy", "dryness", "turbine_work", "efficiency")]
    assert found[0] == pytest.approx(answers[0], rel=1e-4)
    assert found == pytest.approx(answers, rel=2e-3)


@pytest.mark.parametrize("seed", range(5))
def test_the_iteration_reaches_the_closed_form_of_colebrooks_equation(seed):
    variant = draw(load_problem("reservoir-pipeline"), seed)
    D, L, e, Q, nu = map(variant.inputs.get, ("bore", "length", "roughness", "flow", "viscosity"))
    Re = 4 * Q / (math.pi * D * nu)
    a, b, c = e / (3.7 * D), 2.51 / Re, 2 / math.log(10)
    f = (c * wrightomega(a / (b * c) - math.log(b * c)) - a / b) ** -2
    head = 8 * Q**2 * (f * L + 1.5 * D) / (math.pi**2 * 9.81 * D**5)
    found = [variant.values[name] for name in ("reynolds_number", "friction_factor", "head")]
    assert found == pytest.approx([Re, f, head])

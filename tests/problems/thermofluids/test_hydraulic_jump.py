import pytest
from scipy.optimize import brentq

from cribwright import draw, load_problem


@pytest.mark.parametrize("seed", range(5))
def test_the_depths_agree_with_the_roots_of_manning_and_momentum(seed):
    variant = draw(load_problem("hydraulic-jump"), seed)
    Q, b, S, n = map(variant.inputs.get, ("flow", "width", "slope", "roughness"))
    before = brentq(lambda y: b * y * (b * y / (b + 2 * y)) ** (2 / 3) * S**0.5 / n - Q, 0.01, 10)
    critical = (Q**2 / (9.81 * b**2)) ** (1 / 3)

    def thrust(y):
        return 9.81 * b * y**2 / 2 + Q**2 / (b * y)

    def head(y):
        return y + (Q / (b * y)) ** 2 / (2 * 9.81)

    after = brentq(lambda y: thrust(y) - thrust(before), critical, 20)
    expected = {
        "depth": before,
        "froude_number": (critical / before) ** 1.5,
        "depth_after": after,
        "head_lost": head(before) - head(after),
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected)
    assert before < critical

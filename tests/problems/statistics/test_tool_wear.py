import pytest
from scipy import stats

from cribwright import draw, load_problem


def test_the_line_and_the_verdict_agree_with_scipy():
    verdicts = set()
    for seed in range(10):
        variant = draw(load_problem("tool-wear"), seed)
        given, values = variant.inputs, variant.values
        x, y = ([given[f"{name}_{n}"] for n in range(1, 9)] for name in ("times", "wear"))
        fit = stats.linregress(x, y)
        t = (fit.slope - given["claim"]) / fit.stderr
        found = [values[name] for name in ("line_slope", "line_intercept", "standard_error", "statistic")]
        assert found == pytest.approx([fit.slope, fit.intercept, fit.stderr, t], rel=1e-6, abs=0)
        assert values["critical_value"] == pytest.approx(stats.t.isf(given["level"], 6), abs=5e-4)
        assert values["rejected"] == ("yes" if stats.t.sf(t, 6) < given["level"] else "no")
        verdicts.add(values["rejected"])
    assert verdicts == {"yes", "no"}

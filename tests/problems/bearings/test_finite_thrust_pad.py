from functools import cache

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import spsolve

from cribwright import draw, load_problem

PROBLEM = load_problem("finite-thrust-pad")


def mean_pressure(H, aspect, n):
    """Central differences on a square grid."""
    at_nodes, between = ((H - (H - 1) * x / n) ** 3 for x in (np.arange(1, n), np.arange(n) + 0.5))
    along = sparse.diags([between[1:-1], -between[1:] - between[:-1], between[1:-1]], [-1, 0, 1])
    across = sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=along.shape) / aspect**2
    matrix = sparse.kron(along, sparse.identity(n - 1)) + sparse.kron(sparse.diags(at_nodes), across)
    return spsolve(matrix.tocsc(), np.full((n - 1) ** 2, -6 * (H - 1) / n**2)).sum() / n**2


@cache
def load_number(H, aspect):
    return (4 * mean_pressure(H, aspect, 32) - mean_pressure(H, aspect, 16)) / 3


@pytest.mark.parametrize("seed", range(10))
def test_a_variant_agrees_with_a_plain_recomputation(seed):
    variant = draw(PROBLEM, seed)
    names = ("mean_pressure", "outlet_film", "viscosity", "speed", "aspect", "viscosity_factor")
    p, h0, eta, U, aspect, factor = (variant.inputs[name] for name in names)
    H = max((1.5, 2, 2.2, 2.5, 3), key=lambda ratio: load_number(ratio, aspect))
    length = p * h0**2 / (eta * U * load_number(H, aspect))

    def spare_pressure(ratio):
        film = (H - 1) * h0 / (ratio - 1)
        return load_number(ratio, aspect) * factor * eta * U * length / film**2 - p

    new_H = brentq(spare_pressure, H, 6, xtol=1e-4)
    expected = {
        "film_ratio": H,
        "w_star": load_number(H, aspect),
        "taper_height": (H - 1) * h0,
        "breadth": length,
        "new_film_ratio": new_H,
        "new_w_star": load_number(new_H, aspect),
        "film_factor": (H - 1) / (new_H - 1),
        "new_film": h0 * (H - 1) / (new_H - 1),
    }
    assert {name: variant.values[name] for name in expected} == pytest.approx(expected, rel=5e-3)
    assert expected["new_film"] > 3e-6
    assert variant.marks == 20


def test_the_best_film_ratio_follows_the_shape_of_the_pad():
    best = [draw(PROBLEM, 1, settings={"aspect": aspect}).values["film_ratio"] for aspect in ("0.5", "2")]
    assert best == [2.5, 2.2]

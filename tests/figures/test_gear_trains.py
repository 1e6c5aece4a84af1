import math
from itertools import product

import pytest
from tests.figures.reading import size

from cribwright.figures import epicyclics, indentation, meshing

PHI = math.radians(20)
PAIRS = [(pinion, pinion * ratio, PHI) for pinion, ratio in product((18, 24, 30), (2, 3.5, 5))]
EXTREMES = {
    epicyclics.stepped_planet_train: [
        (a, d + step, d, a + step) for a, d, step in product((18, 36), (18, 30), (4, 22))
    ],
    epicyclics.coupled_train: list(product((2, 4.5), repeat=3)),
    epicyclics.epicyclic_end_view: list(product((18, 36), (18, 40), (2, 3, 4))),
    meshing.path_of_contact: PAIRS,
    meshing.pressure_along_path: PAIRS,
    meshing.first_contact: [(pinion, pinion * ratio, PHI) for pinion, ratio in product((17, 22), (2, 4))],
    meshing.interference_limit: list(product((1, 1.5, 3, 6), map(math.radians, (14.5, 20, 25)))),
    meshing.geometry_factor_chart: [(PHI,), (math.radians(25),)],
    indentation.curved_bodies: [()],
    indentation.shear_below_contact: [(0.24,), (0.36,)],
    indentation.indentation_curve: [(1.0,), (1.15,)],
}


@pytest.mark.parametrize("figure", EXTREMES, ids=lambda figure: figure.__name__)
def test_labels_are_clear_and_the_figure_fits_at_the_extremes(figure):
    for arguments in EXTREMES[figure]:
        picture = figure(*arguments)
        assert picture.faults() == [], arguments
        assert size(picture)[0] <= 150, arguments

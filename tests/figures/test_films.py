from itertools import pairwise

import pytest
from tests.figures.reading import strokes

from cribwright.figures import part_way
from cribwright.figures.films import ehl_profiles, regime_map
from cribwright.mechanics.ehl import film_parameter


def test_the_film_is_narrowest_just_after_the_pressure_spike():
    figure = ehl_profiles()
    pressure, film = strokes(figure, 0.6)
    spike, narrowest = max(pressure, key=lambda p: p[1]), min(film, key=lambda p: p[1])
    assert 60 < spike[0] < narrowest[0] < pressure[-1][0]
    assert figure.faults() == []


def test_the_regime_maps_contours_show_the_film_that_the_key_uses():
    # The frame is 128 mm by 120 mm, and four decades each way from g3 = 0.01 and g1 = 0.1.
    lines = strokes(regime_map(), 0.35)
    frame = next(
        line for line in lines if len(line) >= 4 and extent(line) == pytest.approx((128, 120), abs=0.1)
    )
    left, bottom = min(x for x, _ in frame), min(y for _, y in frame)
    levels = []
    for line in lines:
        if line is not frame and line[0][0] == pytest.approx(left, abs=0.05):
            places = [*line, *(part_way(a, b) for a, b in pairwise(line))]
            films = [
                film_parameter(0.1 * 10 ** ((y - bottom) / 30), 0.01 * 10 ** ((x - left) / 32))
                for x, y in places
            ]
            assert films == pytest.approx([films[0]] * len(films), rel=0.005)
            levels.append(round(films[0]))
    assert levels == [7, 10, 15, 20, 30, 40, 50, 70, 100, 150]
    assert regime_map().faults() == []


def extent(line):
    return tuple(max(axis) - min(axis) for axis in zip(*line, strict=True))

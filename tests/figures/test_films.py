from tests.figures.reading import strokes

from cribwright.figures.films import ehl_profiles


def test_the_film_is_narrowest_just_after_the_pressure_spike():
    figure = ehl_profiles()
    pressure, film = strokes(figure, 0.6)
    spike, narrowest = max(pressure, key=lambda p: p[1]), min(film, key=lambda p: p[1])
    assert 60 < spike[0] < narrowest[0] < pressure[-1][0]
    assert figure.faults() == []

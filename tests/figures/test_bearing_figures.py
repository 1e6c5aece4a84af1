import pytest

from cribwright.figures import bearing_charts, journal, pads, shafts

SHAFTS = [(0.84, [(0.42, 12e3), (1.04, -1e4)]), (0.4, [(0.24, 3500), (0.46, 12.5e3)])]
PICTURES = [
    bearing_charts.lubrication_factor_chart(),
    bearing_charts.required_viscosity_chart(),
    journal.half_bearing(),
    journal.journal_geometry(),
    journal.pressure_curves(0.6),
    *(journal.film_against_eccentricity(ratio) for ratio in (0.15, 0.29, 0.4, 0.8)),
    pads.film_element(),
    *(pads.plane_pad(aspect) for aspect in (0.5, 2)),
    *(
        draw(H, f)
        for draw in (pads.taper_land_pad, pads.taper_land_pressure)
        for H in (1.5, 4)
        for f in (0.5, 0.8)
    ),
    *(draw(*shaft) for draw in (shafts.loaded_shaft, shafts.shaft_free_body) for shaft in SHAFTS),
]


@pytest.mark.parametrize("picture", PICTURES)
def test_labels_are_clear_at_the_extremes(picture):
    assert picture.faults() == []


def test_a_shaft_is_labelled_with_its_own_values():
    assert set(shafts.loaded_shaft(*SHAFTS[0]).labels()) == {"A", "B", "12 kN", "10 kN", "420", "840", "1040"}
